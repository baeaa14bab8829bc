"""A workbook that is ready to be written: a template, and the user's sheets as they came."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.jobs.task import Template
from claustro.reports.result_table import Field, ResultTable
from claustro.tables.grid import Cell
from claustro.tables.problems import Problem
from claustro.tables.schema.table import Table
from claustro.tables.text import counted

LISTS = "Listas de Equivalencias"


class DropDown(NamedTuple):
    """The options for one cell of Equivalencias."""

    record: int
    column: str
    options: Sequence[str]


class RawSheet(NamedTuple):
    name: str
    rows: Sequence[Sequence[Cell]]
    header_row: int
    marks: Mapping[int, str]  # by row: why its cells may not stand under their headers
    file: str


@dataclass(frozen=True)
class Prepared:
    template: Template
    raw_sheets: Sequence[RawSheet]
    drop_downs: Sequence[DropDown]
    proposed: int
    waiting: int  # of those proposals, the ones that need an answer
    notices: Sequence[Problem]

    @property
    def equivalences(self) -> Table:
        return next(each for each in self.template.all_tables if each.sheet is EQUIVALENCES)

    def equivalences_table(self) -> ResultTable:
        fields = [Field(column.name) for column in EQUIVALENCES.columns]
        rows = list(self.equivalences.records())
        return ResultTable(EQUIVALENCES.name, EQUIVALENCES.name, fields, rows)

    @property
    def advice(self) -> str:
        """What to do next in Equivalencias, if anything."""
        if not self.proposed:
            return ""
        text = f"En la hoja Equivalencias hay {counted(self.proposed, 'propuesta', 'propuestas')}"
        if not self.waiting:
            return f"{text}, que ya se aplican: revíselas." if self.proposed > 1 else f"{text}."
        waiting = counted(self.waiting, "espera", "esperan")
        return f"{text}, y {waiting} su respuesta: vea las filas resaltadas."
