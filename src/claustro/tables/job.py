"""What every job offers its hosts: a pure function from sheets to a report, and a template."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from claustro.tables.grid import Cell, Source
from claustro.tables.report import Report, SetsChart
from claustro.tables.schema import Sheet
from claustro.tables.table import Table


@dataclass(frozen=True)
class Template:
    title: str
    introduction: str
    steps: Sequence[str]
    cautions: Sequence[str]
    tables: Sequence[Table]
    sets_chart: SetsChart | None = None


@dataclass(frozen=True)
class Job:
    sheets: Sequence[Sheet]
    run: Callable[[Sequence[Source], Mapping[str, Cell]], Report]  # sheets, overridden constants
    template: Callable[[bool], Template]  # with the example, or blank
