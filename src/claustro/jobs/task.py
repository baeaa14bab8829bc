"""What every job offers its hosts: a pure function from sheets to a report, and a template."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from claustro.faculty.records.derived import Derivation
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.reports.report import Report, SetsChart
from claustro.reports.result_table import ResultTable
from claustro.tables.constants import ConstantsSheet
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import InputError, Problem
from claustro.tables.progress import Progress
from claustro.tables.schema.sheet import Sheet, by_key
from claustro.tables.schema.table import Table
from claustro.tables.text import label_key


@dataclass(frozen=True)
class Template:
    title: str
    introduction: str
    steps: Sequence[str]
    cautions: Sequence[str]
    tables: Sequence[Table]
    sets_chart: SetsChart | None = None
    kind: str = ""  # `jobs.template` fills it in from the manifest

    @property
    def all_tables(self) -> list[Table]:
        """Return its tables with Equivalencias, which every kind of workbook takes."""
        if any(table.sheet is EQUIVALENCES for table in self.tables):
            return list(self.tables)
        return [*self.tables, Table.of(EQUIVALENCES, [])]


@dataclass(frozen=True, kw_only=True)
class Started:
    """A workbook begun from the records of Asignar cargos. It holds no name and no cédula."""

    template: Template
    derivations: Sequence[Derivation]
    warnings: Sequence[Problem]
    reading_warnings: Sequence[Problem]  # they may quote a person, so the workbook leaves them out
    workings: Sequence[ResultTable] = ()
    assumption: str = ""  # a sentence that the user must see at once


@dataclass(frozen=True, kw_only=True)
class NextWorkbook(Report):
    """A report whose file is a new workbook for Asignar cargos, and not its tables."""

    sources: Sequence[Source]  # its sheets; any results among them are left out
    renamed: Mapping[str, str]  # the sheet that takes each one's place, for Equivalencias
    introduction: str
    steps: Sequence[str]


@dataclass(frozen=True)
class Checked:
    """Data without errors."""

    inputs: Sequence[Table]  # as a report would hold them
    warnings: Sequence[Problem]


@dataclass(frozen=True)
class Task:
    """A function from sheets to a report, and what its hosts must know of both."""

    sheets: Sequence[Sheet]
    result_names: Sequence[str]  # the tables that it owns in a workbook, the main one first
    run: Callable[[Sequence[Source], Mapping[str, Cell], Progress], Report]  # with overrides
    export_suffixes: Sequence[str] = ()  # the formats that its reports can give their model in
    optional_names: Sequence[str] = ()  # made on request, and kept until the data change
    lasting_names: Sequence[str] = ()  # tables that later runs read, so no run empties them
    # By table: the name of its sheet, where another job's table already has the usual one.
    sheet_titles: Mapping[str, str] = field(default_factory=dict)

    def has_sheet(self, name: str) -> bool:
        return label_key(name) in by_key([*self.sheets, EQUIVALENCES])

    def recognises(self, sheet_names: Iterable[str]) -> int:
        """Count the sheets that are this task's, but for Constantes, which every job has."""
        own = by_key([sheet for sheet in self.sheets if not isinstance(sheet, ConstantsSheet)])
        return sum(label_key(name) in own for name in sheet_names)


@dataclass(frozen=True, kw_only=True)
class Job(Task):
    """A task with a kind of workbook of its own."""

    template: Callable[[bool], Template]  # with the example, or blank
    check: Callable[[Sequence[Source]], Checked]  # reads, and solves nothing slow
    # Where a sheet decides other sheets' columns: the job as these sources declare it.
    for_sources: "Callable[[Sequence[Source]], Job] | None" = None

    def as_declared_by(self, sources: Sequence[Source]) -> "Job":
        """Return the job as these sources declare it, or as it is if that sheet has a fault."""
        if self.for_sources:
            with suppress(InputError):
                return self.for_sources(sources)
        return self
