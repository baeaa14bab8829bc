"""Resultados as a report shows it: Tabla 4, with the whole posts and where they run out."""

from dataclasses import replace

from claustro.faculty.allocation import Allocation, Offer
from claustro.faculty.results import results_table
from claustro.jobs.allocation.report.decision_wording import positions_in_words, why_some_are_left
from claustro.reports.result_table import CHANGED, FIT, GAIN, ResultColumn, ResultTable
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.text import listed

_MOST_NAMED = 4
_POSTS_NOTE = (
    "Cargos enteros son los que se convocan, contados a dedicación exclusiva; la hoja Cargos da su "
    "detalle. Asignados es la parte de cada uno antes de redondear."
)


def answer_table(allocation: Allocation) -> ResultTable:
    """Return Tabla 4 under a sentence, with the whole posts in a column that only its sheet has."""
    table, offers = results_table(allocation), allocation.offers
    last = _last_to_receive(allocation)
    columns: list[ResultColumn[Offer]] = [
        ResultColumn("Cargos enteros", lambda offer: offer.equivalent, FIT, strong=True),
    ]
    gains = {(row, len(table.fields)): GAIN for row, offer in enumerate(offers) if offer.posts}
    cut = {
        (row, column): CHANGED
        for row, offer in enumerate(offers)
        if offer is last
        for column in range(len(table.fields) + len(columns))
    }
    return replace(
        table,
        lead=f"{_answer(allocation, last)}\n{table.lead}",
        notes=[_POSTS_NOTE, *table.notes],
        fills=gains | cut,
        sheet_only=ResultTable.of(table.name, table.title, columns, offers),
    )


def _last_to_receive(allocation: Allocation) -> Offer | None:
    """Return the last department with a post, if one after it has a deficit and gets none."""
    is_anyone_left_out = False
    for offer in reversed(allocation.offers):
        if offer.posts:
            return offer if is_anyone_left_out else None
        is_anyone_left_out |= offer.standing.department.deficit > 0
    return None


def _answer(allocation: Allocation, last: Offer | None) -> str:
    sentences = [_who_receives(allocation)]
    if last:
        sentences.append(f"Llegan hasta «{last.standing.name}», en la fila resaltada.")
    if following := next((queued for queued in allocation.queue if not queued.is_given), None):
        if last and following.standing.at == last.standing.at:
            sentences.append("El próximo también sería suyo.")
        else:
            sentences.append(f"El próximo sería para «{following.standing.name}».")
    return " ".join([*sentences, why_some_are_left(allocation.decision)]).strip()


def _who_receives(allocation: Allocation) -> str:
    receiving = [offer for offer in allocation.offers if offer.posts]
    if not receiving:
        return "Ningún departamento recibe un cargo entero."
    total = allocation.decision.total
    opening = f"{'Se da' if total == 1 else 'Se dan'} {positions_in_words(total)}"
    if len(receiving) == 1:
        return f"{opening}, a «{receiving[0].standing.name}»."
    receiving.sort(key=lambda offer: -offer.equivalent)
    parts = [f"{up_to_two_decimals(o.equivalent)} a «{o.standing.name}»" for o in receiving]
    if len(parts) > _MOST_NAMED:
        rest = receiving[_MOST_NAMED - 1 :]
        amount = up_to_two_decimals(sum(offer.equivalent for offer in rest))
        parts[_MOST_NAMED - 1 :] = [f"{amount} entre otros {len(rest)} departamentos"]
    return f"{opening}: {listed(parts)}."
