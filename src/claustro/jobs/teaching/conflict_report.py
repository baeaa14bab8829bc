"""The tables of a run whose fixed sections cannot hold."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from claustro.engines.lp.model import Status
from claustro.jobs.teaching.assignments import TITLE, Names
from claustro.jobs.teaching.conflicts import Conflict
from claustro.jobs.teaching.wording import sections_text
from claustro.lp_reports.solving import STATES
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.reports.shared_tables import summary_table
from claustro.tables.problems import Location

CONFLICT = "Conflicto"


class _Row(NamedTuple):
    number: int
    what: str
    cell: Location
    conflict: Conflict | None = None  # in its first row


def stranded_conflict(cell: Location) -> Conflict:
    reason = "Hay secciones fijas para quien está jubilado o queda fuera del cálculo."
    return Conflict([], reason, "Bórrelas, o corrija su Estado.", [("Secciones fijas", cell)])


def conflict_tables(conflicts: Sequence[Conflict], names: Names) -> list[ResultTable]:
    columns: list[ResultColumn[_Row]] = [
        ResultColumn("Conflicto", lambda row: row.number, decimals=0),
        ResultColumn("Restricción", lambda row: row.what, width=46),
        ResultColumn("Hoja", lambda row: row.cell.sheet or row.cell.file),
        ResultColumn("Celda", lambda row: row.cell.cell),
        ResultColumn("Motivo", lambda row: row.conflict.reason if row.conflict else None, width=44),
        ResultColumn(
            "Qué hacer", lambda row: row.conflict.remedy if row.conflict else None, width=32
        ),
    ]
    rows = [
        row for number, each in enumerate(conflicts, start=1) for row in _rows(number, each, names)
    ]
    lead = "No hay reparto. Las filas de un mismo conflicto no se pueden cumplir a la vez."
    facts = [
        ("Estado", STATES[Status.INFEASIBLE]),
        ("Motivo", f"Las secciones fijas no se pueden cumplir. Vea la hoja {CONFLICT}."),
    ]
    return [
        ResultTable.of(
            CONFLICT, "Secciones fijas que no se pueden cumplir", columns, rows, lead=lead
        ),
        summary_table(TITLE, facts),
    ]


def _rows(number: int, conflict: Conflict, names: Names) -> Iterator[_Row]:
    parts = []
    for holding in conflict.holdings:
        what = sections_text(holding.count, holding.activity)
        if len(holding.offerings) == 1 and holding.count == 1 and holding.offerings[0].label:
            what = f"la sección {holding.offerings[0].label}"
        parts.append(
            (f"{names[holding.professor]}: {what} de {holding.activity.code}", holding.cell)
        )
    for at, (what, cell) in enumerate([*parts, *conflict.limits]):
        yield _Row(number, what, cell, None if at else conflict)
