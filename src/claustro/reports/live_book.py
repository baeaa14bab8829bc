"""The description of a workbook whose results are formulas, each with the value that it gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from claustro.reports.page import HEADER_ROW
from claustro.reports.report import Report
from claustro.reports.result_table import ResultTable

# What a formula that fills a column has for its row's number, and for the one before. They are
# control characters, which reading removes from every text.
THIS_ROW = "\x01"
ROW_ABOVE = "\x02"
FIRST_ROW = HEADER_ROW + 2  # of a table's body, as formulas count rows

Shown = str | float | bool | None


@dataclass(frozen=True)
class Computed:
    """A formula, in English and without its «=», and its value."""

    formula: str
    value: Shown


@dataclass(frozen=True, kw_only=True)
class LiveColumn:
    header: str | Computed
    values: Sequence[Shown]
    formulas: Sequence[str | None]  # one for each value; None where the value stands alone
    number_format: str | None = None  # None for text, or for a column of mixed values
    width: float = 0  # in characters; 0 fits the contents
    strong: bool = False  # what the step is for
    editable: bool = False  # the reader may change those of its cells that are no formulas


@dataclass(frozen=True)
class LiveSheet:
    """One step of the calculation, laid out as a result table is."""

    name: str
    title: str
    lead: str
    columns: Sequence[LiveColumn]


@dataclass(frozen=True, kw_only=True)
class LiveBook:
    main: ResultTable  # with a blank row for each that there is room for
    main_formulas: Sequence[str]  # one for each of its columns
    lead_formula: str  # of the line above it, which has the verdict of the checks
    checks: LiveSheet
    steps: Sequence[LiveSheet]
    room: Mapping[str, int] = field(default_factory=dict)  # the rows read, by sheet of input
    read: Mapping[str, Sequence[int]] = field(default_factory=dict)  # likewise, the columns
    read_constants: Sequence[int] = ()  # the rows of Constantes that formulas follow, from 0
    idle: Mapping[str, str] = field(default_factory=dict)  # the index's words for an unread input


@dataclass(frozen=True, kw_only=True)
class LiveReport(Report):
    """A report whose file is a live workbook."""

    live: LiveBook


def on_sheet(formula: str, sheet: str) -> str:
    """Return the formula without the name of its own sheet."""
    return formula.replace(f"'{sheet}'!", "")


def formula_at(formula: str, sheet: str, row: int) -> str:
    """Return the formula as it stands in a row of a sheet. The row counts from 0."""
    in_row = formula.replace(THIS_ROW, str(row + 1)).replace(ROW_ABOVE, str(row))
    return "=" + on_sheet(in_row, sheet)
