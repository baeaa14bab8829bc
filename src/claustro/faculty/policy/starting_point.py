"""A faculty's own indicators in words, and the sets and points that Claustro proposes for them."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.terms import term_records
from claustro.faculty.sheets.methods import INFERENCE, POINT_SUM, RULE_ORIGIN
from claustro.faculty.sheets.policy import OUTPUT, POINTS, SCORE, SHAPE, TERM, VARIABLE, sets_chart
from claustro.reports.report import SetsChart
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.schema.sheet import AnyColumn

STARTING_POINT = "Política propuesta"


class _ProposedTerm(NamedTuple):
    record: int  # of Conjuntos
    points: float | None


def own_sets_chart(policy: Policy) -> SetsChart | None:
    """Return the chart of the sets, where they are not those of I1 to I4 that a template draws."""
    if policy.baremo or not policy.criteria.are_own:
        return None
    return sets_chart(policy.sets.sheet, policy.criteria.names)


def starting_point_tables(policy: Policy) -> list[ResultTable]:
    """Return the sheet Política propuesta, or nothing if the policy is the faculty's own."""
    if not policy.proposed:
        return []
    sets = policy.sets

    def set_column(column: AnyColumn, decimals: int | None = None) -> ResultColumn[_ProposedTerm]:
        return ResultColumn(column.name, lambda row: sets[column][row.record], decimals)

    columns = [
        *map(set_column, (VARIABLE, TERM, SHAPE)),
        *(set_column(column, FIT) for column in POINTS),
    ]
    notes = [
        "Para cambiarla, copie las columnas de Variable a d en la hoja Conjuntos, en lugar de lo "
        "que tenga."
    ]
    if policy.scores:
        columns.append(ResultColumn(SCORE.name, lambda row: row.points, decimals=2, strong=True))
        notes.append(
            f"Copie Variable, Término y Puntos en la hoja Puntuación, y ponga en Constantes "
            f"«{INFERENCE.name}» en «{policy.method}» y «{RULE_ORIGIN.name}» en «Puntuación»."
        )
    lead = "Es solo un punto de partida: la facultad debe revisarlo antes de adoptarlo."
    if policy.method == POINT_SUM:
        lead += " La prioridad es la suma de los puntos que da cada indicador."
    title = "Conjuntos y puntos para sus indicadores"
    return [ResultTable.of(STARTING_POINT, title, columns, _terms(policy), lead=lead, notes=notes)]


def _terms(policy: Policy) -> Sequence[_ProposedTerm]:
    sets, scores = policy.sets, policy.scores
    names = policy.criteria.names if policy.points else [*policy.criteria.names, OUTPUT]
    rows = []
    for record, (variable, term) in enumerate(zip(sets.valid(VARIABLE), sets[TERM], strict=True)):
        if variable in names:
            found = term_records(scores, variable).find(term) if scores else None
            points = scores[SCORE][found] if scores and found is not None else None
            rows.append(_ProposedTerm(record, points))
    return rows
