"""A live workbook in the making: its steps, their columns, and the checks on them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from claustro.engines.cells.calculator import Calculator
from claustro.engines.cells.values import DAY_ZERO, FormulaError, Scalar
from claustro.reports.live_book import (
    FIRST_ROW,
    ROW_ABOVE,
    THIS_ROW,
    Computed,
    LiveColumn,
    LiveSheet,
    Shown,
)
from claustro.reports.page import HEADER_ROW
from claustro.reports.styles import number_format
from claustro.tables.grid import column_letters
from claustro.tables.problems import Location
from claustro.tables.schema.sheet import Value

BLANK = '""'
DATE_FORMAT = "dd/mm/yyyy"
NO_ZEROS = "0.000;-0.000;"  # so that what holds stands out
AGAIN = "vuelva a crear el libro vivo con Claustro"


def literal(text: str) -> str:
    """Return the text as a formula writes it."""
    return '"{}"'.format(text.replace('"', '""'))


def as_cell(value: Value) -> Scalar:
    return value.toordinal() - DAY_ZERO if isinstance(value, date) else value


@dataclass(frozen=True)
class Ref:
    """A column of a step. In an f-string, it is its cell in the formula's own row."""

    sheet: str
    column: int
    rows: int

    def __str__(self) -> str:
        return f"{self._start}{THIS_ROW}"

    @property
    def _start(self) -> str:
        return f"'{self.sheet}'!${column_letters(self.column)}"

    @property
    def all(self) -> str:
        return self.through(self)

    @property
    def above(self) -> str:
        """The cells above the formula's own, from the header down."""
        return f"{self._start}${FIRST_ROW - 1}:${column_letters(self.column)}{ROW_ABOVE}"

    def through(self, last: "Ref") -> str:
        """Return the range of this column, the last one, and those between."""
        end = f"${column_letters(last.column)}${FIRST_ROW + self.rows - 1}"
        return f"{self.cell(0)}:{end}"

    def across(self, last: "Ref", record: int) -> str:
        """Return one row of the range that `through` gives."""
        return f"{self.cell(record)}:${column_letters(last.column)}${FIRST_ROW + record}"

    def cell(self, record: int) -> str:
        return f"{self._start}${FIRST_ROW + record}"

    def at(self, position: object) -> str:
        """Return the cell at a position that a formula gives, from 1."""
        return f"INDEX({self.all},{position})"

    def position_of(self, sought: object) -> str:
        """Return the first position of a key or a number in the column, or else an error.

        LibreOffice 7 remembers what MATCH found in a range, and after an undo it may answer with
        an old position. It remembers nothing about an array, such as that of a comparison.
        """
        return f"MATCH(TRUE,INDEX({self.all}={sought},0),0)"

    def find(self, sought: object) -> str:
        """Return the same as `position_of`, but 0 for what is not there."""
        return f"IFERROR({self.position_of(sought)},0)"

    def total(self, group: "Ref", number: object) -> str:
        """Return the sum over the rows in which `group` has this number."""
        return f"SUMIF({group.all},{number},{self.all})"


@dataclass(frozen=True, kw_only=True)
class Check:
    """A condition on the data. If it fails, no workbook is made, or its table goes blank."""

    sheet: str  # where the reader mends it
    message: str
    remedy: str
    cases: str  # a formula that counts them
    place: str = BLANK  # a formula for the first: its row, or its department
    locate: Callable[[Scalar], Location] | None = None  # from that, where the user's data have it


class Draft:
    """The steps and the checks so far. A formula is computed as soon as it is added."""

    def __init__(self) -> None:
        self.cells = Calculator()
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.room: dict[str, int] = {}
        self.read: dict[str, list[int]] = {}

    def step(self, name: str, title: str, lead: str, rows: int) -> "Step":
        """Add a sheet, whose name is numbered."""
        self.steps.append(Step(self, f"{len(self.steps) + 1}. {name}", title, lead, rows))
        return self.steps[-1]

    def forbid(self, condition: str, sheet: str, message: str, remedy: str) -> None:
        """Add a check of a condition on the workbook as a whole, and not on a row."""
        cases = f"IF({condition},1,0)"
        self.checks.append(Check(sheet=sheet, message=message, remedy=remedy, cases=cases))


class Step:
    """A sheet of formulas, each filling a column."""

    def __init__(self, draft: Draft, name: str, title: str, lead: str, rows: int) -> None:
        self.draft = draft
        self.name = name
        self.rows = rows
        self.unused = ""  # the condition under which a row stays blank
        self._title = title
        self._lead = lead
        self._columns: list[LiveColumn] = []
        self._pending: list[tuple[str, Check]] = []

    @property
    def next(self) -> Ref:
        """The column that will be added next, for a formula that looks at those above it."""
        return Ref(self.name, len(self._columns), self.rows)

    def values(self, column: Ref) -> list[Scalar]:
        return self.draft.cells.column(self.name, column.column)[FIRST_ROW - 1 :]

    def given(self, header: str, values: Sequence[Value], width: float = 0) -> Ref:
        """Add a column of plain values."""
        column, cells = self._open(header)
        cells += map(as_cell, values)
        are_numbers = all(isinstance(value, int) for value in values)
        code = number_format(0) if are_numbers else None
        return self._close(column, header, [None] * self.rows, code, width=width)

    def numbered(self, header: str = "N.º", first: int = 1) -> Ref:
        return self.given(header, range(first, first + self.rows))

    def add(
        self,
        header: str | Computed,
        formula: str,
        decimals: int | None = None,
        *,
        code: str | None = None,
        strong: bool = False,
        otherwise: str = BLANK,
    ) -> Ref:
        """Add a column. Without `decimals` or a format's `code`, it is laid out as text."""
        if self.unused:
            formula = f"IF({self.unused},{otherwise},{formula})"
        column, _ = self._open(header)
        self.draft.cells.fill(self.name, column.column, formula, self.rows)
        code = code if decimals is None else number_format(decimals)
        return self._close(column, header, [formula] * self.rows, code, strong=strong)

    def each(
        self,
        header: str,
        cells: Sequence[str | float | None],
        code: str | None = None,
        *,
        strong: bool = False,
        editable: bool = False,
    ) -> Ref:
        """Add a column with a formula of its own in each row, or else a number or a blank."""
        column, values = self._open(header)
        for cell in cells:
            if isinstance(cell, str):
                self.draft.cells.fill(self.name, column.column, cell)
            else:
                values.append(cell)
        formulas = [cell if isinstance(cell, str) else None for cell in cells]
        return self._close(column, header, formulas, code, strong=strong, editable=editable)

    def count_off(self, header: str, condition: str, after: str = "0") -> Ref:
        """Add a column that numbers the rows which meet a condition, going on from `after`."""
        return self.add(header, f"IF({condition},MAX({after},{self.next.above})+1,{BLANK})", 0)

    def forbid(self, condition: str, check: Check) -> None:
        """Note a condition that no row in use may meet. `close_checks` writes it."""
        self._pending.append((condition, check))

    def close_checks(self, place: Ref, unexpected: Check) -> Ref:
        """Add a column with the number of the first check that each row fails, or 0.

        `place` tells a row to the reader, and `unexpected` is the check that any error fails.
        """
        first = len(self.draft.checks) + 1
        chain = "0"
        for number, (condition, _) in reversed(list(enumerate(self._pending, start=first))):
            chain = f"IF({condition},{number},{chain})"
        last = first + len(self._pending)
        unused, self.unused = self.unused, ""
        chain = f"IF({unused},0,{chain})" if unused else chain
        failed = self.add("Comprobación que falla", f"IFERROR({chain},{last})", code="0;;")
        self.unused = unused
        checks = [*(check for _, check in self._pending), unexpected]
        for number, check in enumerate(checks, start=first):
            where = place.at(failed.position_of(number))
            cases = f"COUNTIF({failed.all},{number})"
            self.draft.checks.append(replace(check, cases=cases, place=where))
        self._pending = []
        return failed

    def finished(self) -> LiveSheet:
        assert not self._pending, f"{self.name} has checks that were never written"
        return LiveSheet(self.name, self._title, self._lead, self._columns)

    def _open(self, header: str | Computed) -> tuple[Ref, list[Scalar]]:
        cells = self.draft.cells.column(self.name, len(self._columns))
        cells += [None] * HEADER_ROW
        cells.append(header if isinstance(header, str) else header.value)
        return self.next, cells

    def _close(
        self,
        column: Ref,
        header: str | Computed,
        formulas: Sequence[str | None],
        code: str | None,
        width: float = 0,
        strong: bool = False,
        editable: bool = False,
    ) -> Ref:
        self._columns.append(
            LiveColumn(
                header=header,
                values=list(map(shown_value, self.values(column))),
                formulas=formulas,
                number_format=code,
                width=width,
                strong=strong,
                editable=editable,
            )
        )
        return column


def shown_value(value: Scalar) -> Shown:
    return "#N/A" if isinstance(value, FormulaError) else value
