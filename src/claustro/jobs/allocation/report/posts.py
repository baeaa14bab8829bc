"""The table of real posts, each with the area that it would best go to."""

from collections import defaultdict
from functools import partial

from claustro.faculty.allocation import Allocation, Offer
from claustro.jobs.allocation.report.decision_wording import (
    agreement_in_words,
    change_by_agreements,
    cost_in_words,
    tie_at_cut,
    who_gave_way,
    why_some_are_left,
)
from claustro.reports.result_table import GAIN, LOSS, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number, two_decimals
from claustro.tables.text import counted, listed, quoted

POSTS = "Cargos"
NEAREST_METHOD = (
    "Se elige lo más cercano a Asignados sin pasar de lo disponible; a igual cercanía, menos "
    "cargos; y después, la mayor prioridad."
)
AREA_METHOD = "Cada cargo se sugiere para el área a la que más profesores le siguen faltando."
_EQUIVALENT = "Equivalente"
_KINDS_ALWAYS_LISTED = ("DE", "MT", "TCV")
_PLAIN_NAMES = {"DE": "Exclusiva", "TC": "Completo", "MT": "Medio tiempo", "TCV": "Convencional"}


def posts_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Cargos: each department's approved posts, beside its share."""
    offers = allocation.offers
    columns = _columns(allocation)
    worth = [
        f"{kind} = {spanish_number(factor, 2)}" for kind, factor in allocation.post_kinds.items()
    ]
    notes = [f"Cada cargo equivale a: {listed(worth)}. {_method(allocation)}"]
    notes += [*tie_at_cut(allocation), *unbroken_ties(allocation)]
    if allocation.faculty.from_records:
        notes.append(AREA_METHOD)
    equivalent = [column.name for column in columns].index(_EQUIVALENT)
    return ResultTable.of(
        POSTS,
        "Cargos que se pueden convocar",
        columns,
        offers,
        lead=_lead(allocation),
        notes=notes,
        quiet_zeros=True,
        fills={
            (row, equivalent): GAIN if offer.equivalent > offer.proposed else LOSS
            for row, offer in enumerate(offers)
            if offer.equivalent != offer.proposed
        },
    )


def _columns(allocation: Allocation) -> list[ResultColumn[Offer]]:
    terms = allocation.decision.terms

    def count_column(kind: str) -> ResultColumn[Offer]:
        return ResultColumn(
            kind,
            lambda offer: offer.counts[kind],
            decimals=0,
            strong=True,
            caption=_PLAIN_NAMES.get(kind, ""),
            hidden=kind not in terms.factors,
        )

    columns: list[ResultColumn[Offer]] = [
        ResultColumn("Departamento", lambda offer: offer.standing.name),
        *map(count_column, dict.fromkeys([*_KINDS_ALWAYS_LISTED, *terms.factors])),
        ResultColumn(_EQUIVALENT, lambda offer: offer.equivalent, decimals=2, caption="(aprobado)"),
        ResultColumn("Asignados", lambda offer: offer.standing.assigned, decimals=2),
        ResultColumn("Diferencia", _difference, decimals=2),
    ]
    if terms.are_by_turns:
        columns.append(
            ResultColumn(
                "Propuestos", lambda offer: offer.proposed, decimals=2, caption="(sin acuerdos)"
            )
        )
    if terms.costs:
        columns.append(ResultColumn("Costo", lambda offer: offer.cost, decimals=2, is_money=True))
    if allocation.faculty.from_records:
        columns.append(ResultColumn("Áreas", areas_in_words, width=44))
    if terms.agreements:
        columns.append(ResultColumn("Acuerdo", partial(_agreement, allocation), width=44))
    return columns


def _lead(allocation: Allocation) -> str:
    decision = allocation.decision
    total = counted(sum(len(offer.posts) for offer in allocation.offers), "cargo", "cargos")
    used, available = two_decimals(decision.total), two_decimals(decision.available)
    sentences = [
        f"En total, {total}: {used} de los {available} disponibles a dedicación exclusiva."
    ]
    sentences.append(cost_in_words(decision))
    lines = [" ".join(sentences).strip(), why_some_are_left(decision), who_gave_way(allocation)]
    return "\n".join(filter(None, lines))


def _method(allocation: Allocation) -> str:
    terms = allocation.decision.terms
    if not terms.are_by_turns:
        return NEAREST_METHOD
    return (
        "Se dan de uno en uno, en el orden de la hoja Turnos. Equivalente es lo que se aprueba; "
        "Propuestos, lo que saldría sin Acuerdos; y Diferencia, Equivalente menos Asignados."
    )


def _agreement(allocation: Allocation, offer: Offer) -> str | None:
    """Return what the agreements did to a department, and those that bind it."""
    sentences = [change_by_agreements(offer)]
    sentences += map(agreement_in_words, allocation.decision.agreements_of(offer.standing.at))
    return " ".join(filter(None, sentences)) or None


def _difference(offer: Offer) -> float:
    return round(offer.equivalent - offer.standing.assigned, 12) + 0.0  # never -0.0


def areas_in_words(offer: Offer) -> str | None:
    """Return where a department's posts go, as «Redes: 2 DE y 1 MT; Datos: 1 DE», or None."""
    parts = []
    for area, posts in offer.by_area.items():
        counts = [f"{count} {kind}" for kind, count in posts.items()]
        parts.append(f"{area}: {listed(counts)}")
    return "; ".join(parts) or None


def unbroken_ties(allocation: Allocation) -> list[str]:
    """Return a note for each group that only the alphabet sets apart, rounding to the nearest."""
    if allocation.decision.terms.are_by_turns:
        return []
    equals = defaultdict(list)
    for offer in sorted(allocation.offers, key=lambda offer: offer.standing.at):
        equals[offer.standing.rank, round(offer.standing.assigned, 9)].append(offer)
    return [
        f"{quoted(offer.standing.name for offer in group)} empatan en todo, y no alcanza para "
        "darles lo mismo. Aquí decide el orden alfabético: debe resolverlo el consejo."
        for group in equals.values()
        if len({offer.equivalent for offer in group}) > 1
    ]
