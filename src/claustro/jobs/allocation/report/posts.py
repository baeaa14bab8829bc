"""The table of real posts, each with the area that it would best go to."""

from collections import defaultdict
from collections.abc import Sequence
from math import fsum

from claustro.faculty.allocation import Allocation, Offer
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number
from claustro.tables.text import counted, listed, quoted

POSTS = "Cargos"
_KINDS_ALWAYS_SHOWN = ("DE", "MT", "TCV")


def posts_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Cargos, which turns each department's share into whole posts."""
    factors = allocation.post_kinds
    offers = allocation.offers

    def count_column(kind: str) -> ResultColumn[Offer]:
        return ResultColumn(kind, lambda offer: offer.counts[kind], decimals=0, strong=True)

    columns: list[ResultColumn[Offer]] = [
        ResultColumn("Departamento", lambda offer: offer.standing.name),
        *map(count_column, dict.fromkeys([*_KINDS_ALWAYS_SHOWN, *factors])),
        ResultColumn("Equivalente", lambda offer: offer.equivalent, decimals=2),
        ResultColumn("Asignados", lambda offer: offer.standing.assigned, decimals=2),
        ResultColumn("Diferencia", _difference, decimals=2),
    ]
    worth = listed([f"{kind} = {spanish_number(factor, 2)}" for kind, factor in factors.items()])
    notes = [
        f"Cada cargo equivale a: {worth}. Se elige lo más cercano a Asignados sin pasar de lo "
        "disponible; a igual cercanía, menos cargos; y después, la mayor prioridad.",
        *_unbroken_ties(offers),
    ]
    if allocation.faculty.from_records:
        columns.append(ResultColumn("Áreas", areas_in_words, width=44))
        notes.append(
            "Cada cargo se sugiere para el área a la que más profesores le siguen faltando."
        )
    total = counted(sum(len(offer.posts) for offer in offers), "cargo", "cargos")
    used = spanish_number(fsum(offer.equivalent for offer in offers), 2)
    available = spanish_number(allocation.shares.available, 2)
    return ResultTable.of(
        POSTS,
        "Cargos que se pueden convocar",
        columns,
        offers,
        lead=f"En total, {total}: {used} de los {available} disponibles a dedicación exclusiva.",
        notes=notes,
    )


def _difference(offer: Offer) -> float:
    return round(offer.equivalent - offer.standing.assigned, 12) + 0.0  # never -0.0


def areas_in_words(offer: Offer) -> str | None:
    """Return where a department's posts go, as «Redes: 2 DE y 1 MT; Datos: 1 DE», or None."""
    parts = []
    for area, posts in offer.by_area.items():
        counts = [f"{count} {kind}" for kind, count in posts.items()]
        parts.append(f"{area}: {listed(counts)}")
    return "; ".join(parts) or None


def _unbroken_ties(offers: Sequence[Offer]) -> list[str]:
    """Return a note for each group of departments that only the alphabet sets apart."""
    equals = defaultdict(list)
    for offer in sorted(offers, key=lambda offer: offer.standing.at):
        equals[offer.standing.rank, round(offer.standing.assigned, 9)].append(offer)
    return [
        f"{quoted(offer.standing.name for offer in group)} empatan en todo, y no alcanza para "
        "darles lo mismo. Aquí decide el orden alfabético: debe resolverlo el consejo."
        for group in equals.values()
        if len({offer.equivalent for offer in group}) > 1
    ]
