"""The description of a report, which the workbook, the terminal and JSON each render."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from itertools import chain
from typing import TypeAlias, cast

from claustro.reports.document import Document
from claustro.reports.result_table import (
    ResultTable,
)
from claustro.reports.shared_tables import (
    warnings_table,
)
from claustro.tables.problems import Problem
from claustro.tables.schema.sheet import Sheet, Value
from claustro.tables.schema.table import Table

JsonTables: TypeAlias = dict[str, list[dict[str, str | float | None]]]

_JSON_TYPES = {str, int, float, type(None)}


@dataclass(frozen=True)
class SetsChart:
    """A chart of the membership functions in a sheet of (variable, term, shape, a, b, c, d)."""

    sheet: Sheet
    titles: Mapping[str, str]  # by variable


@dataclass(frozen=True)
class Report:
    """All that a job returns: its result tables, the inputs that it used and its warnings."""

    title: str
    results: Sequence[ResultTable]  # the first is the one to show
    inputs: Sequence[Table]  # as used, so that the report can be run again
    warnings: Sequence[Problem] = field(default_factory=list)
    has_result: bool = True  # False where it only says why there is none
    export: Callable[[str], str] | None = None  # its model as text, given a file's suffix
    opening: Sequence[str] = ()  # the tables that its file starts with, if not just the first
    highlights: Sequence[str] = ()  # the tables asked for besides the usual ones
    file_label: str = "informe"  # in its file's default name, so that no other kind replaces it
    sets_chart: SetsChart | None = None  # drawn after the inputs, one of which is its sheet
    workings: Collection[str] = ()  # the tables that only show where the others come from
    document: "Callable[[Report, datetime], Document] | None" = None  # it, told in a few pages
    fingerprinted: Sequence[Table] = ()  # what decided the result, where `inputs` do not say it all

    @property
    def deciding_inputs(self) -> Sequence[Table]:
        return self.fingerprinted or self.inputs

    @property
    def tables(self) -> list[ResultTable]:
        """The result tables, followed by the table of warnings."""
        results = [
            replace(table, is_workings=True) if table.name in self.workings else table
            for table in self.results
        ]
        return [*results, warnings_table(self.warnings)]

    def as_json(self) -> JsonTables:
        """Return each table under its name, as a list of rows from header to unrounded value."""
        return {table.name: as_records(table) for table in self.tables}


def as_records(table: ResultTable) -> list[dict[str, str | float | None]]:
    """Return each row as a dictionary by header, with values that JSON can hold."""
    names = [column.name for column in table.fields]
    rows = table.rows
    if not set(map(type, chain.from_iterable(rows))) <= _JSON_TYPES:
        rows = [list(map(_plain, row)) for row in rows]
    return cast(
        "list[dict[str, str | float | None]]", [dict(zip(names, row, strict=True)) for row in rows]
    )


def _plain(value: Value) -> Value:
    """Return a date as ISO text, and a subclass such as Money or Sentence as its plain value."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()
    return float(value) if isinstance(value, float) else value
