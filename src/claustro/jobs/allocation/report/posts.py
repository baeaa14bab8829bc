"""The table of real posts, each with the area that it would best go to."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from math import fsum
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation, Standing, standings
from claustro.faculty.posts.nearest import Counts, real_posts
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number
from claustro.tables.text import counted, listed, quoted

POSTS = "Cargos"
_KINDS_ALWAYS_SHOWN = ("DE", "MT", "TCV")


class _Offer(NamedTuple):
    """The posts that one department can advertise."""

    standing: Standing
    posts: Counts
    equivalent: float  # what they add up to, in full positions

    @property
    def difference(self) -> float:
        return round(self.equivalent - self.standing.assigned, 12) + 0.0  # never -0.0


def posts_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Cargos, which turns each department's share into whole posts."""
    factors = parameters.post_kinds(allocation.constants)
    offers = _offers(allocation, factors)

    def count_column(kind: str) -> ResultColumn[_Offer]:
        return ResultColumn(kind, lambda offer: offer.posts.get(kind, 0), decimals=0, strong=True)

    columns: list[ResultColumn[_Offer]] = [
        ResultColumn("Departamento", lambda offer: offer.standing.name),
        *map(count_column, dict.fromkeys([*_KINDS_ALWAYS_SHOWN, *factors])),
        ResultColumn("Equivalente", lambda offer: offer.equivalent, decimals=2),
        ResultColumn("Asignados", lambda offer: offer.standing.assigned, decimals=2),
        ResultColumn("Diferencia", lambda offer: offer.difference, decimals=2),
    ]
    worth = listed([f"{kind} = {spanish_number(factor, 2)}" for kind, factor in factors.items()])
    notes = [
        f"Cada cargo equivale a: {worth}. Se elige lo más cercano a Asignados sin pasar de lo "
        "disponible; a igual cercanía, menos cargos; y después, la mayor prioridad.",
        *_unbroken_ties(offers),
    ]
    if allocation.faculty.from_records:
        columns.append(ResultColumn("Áreas", lambda offer: _areas(offer, factors), width=44))
        notes.append(
            "Cada cargo se sugiere para el área a la que más profesores le siguen faltando."
        )
    total = counted(sum(sum(offer.posts.values()) for offer in offers), "cargo", "cargos")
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


def _offers(allocation: Allocation, factors: Mapping[str, float]) -> list[_Offer]:
    shares = allocation.shares
    ranks = [float(rank) for rank in allocation.ranks]
    posts = real_posts(shares.assigned, ranks, shares.available, factors)
    offers = []
    for standing in standings(allocation):
        own = posts[standing.at]
        equivalent = round(fsum(factors[kind] * count for kind, count in own.items()), 12)
        offers.append(_Offer(standing, own, equivalent))
    return offers


def _areas(offer: _Offer, factors: Mapping[str, float]) -> str | None:
    """Return where the posts go, in words: each, largest first, to the area that lacks most."""
    workings = offer.standing.department.workings
    assert workings is not None
    # A heap gives its least entry, so each area enters with minus what it lacks.
    balances = [(-round(area.gap, 9), area.name) for area in workings.deficit.areas]
    heapq.heapify(balances)
    given: dict[str, Counter[str]] = {}
    for kind in sorted(offer.posts, key=lambda kind: -factors[kind]):
        for _ in range(offer.posts[kind]):
            balance, area = balances[0]
            heapq.heapreplace(balances, (round(balance + factors[kind], 9), area))
            given.setdefault(area, Counter())[kind] += 1
    parts = []
    for area, posts in given.items():
        counts = [f"{count} {kind}" for kind, count in posts.items()]
        parts.append(f"{area}: {listed(counts)}")
    return "; ".join(parts) or None


def _unbroken_ties(offers: Sequence[_Offer]) -> list[str]:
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
