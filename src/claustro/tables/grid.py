"""A sheet's cells as a host found them, before any of them is interpreted."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import TypeAlias

from claustro.tables.number_text import spanish_number
from claustro.tables.text import tidy


@dataclass(frozen=True)
class ErrorValue:
    """#DIV/0!, #N/A and their kin."""

    code: str


@dataclass(frozen=True)
class UnsavedFormula:
    """A formula whose result the file does not hold."""

    formula: str


@dataclass(frozen=True)
class Percent:
    """A number formatted as a percentage: the cell shows 71.24 % and holds 0.7124."""

    fraction: float


@dataclass(frozen=True)
class Merged:
    """A cell covered by the merged cell above it."""

    value: "Cell"


Cell: TypeAlias = (
    str | float | date | time | timedelta | ErrorValue | UnsavedFormula | Percent | Merged | None
)

_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_ERROR_TEXT = re.compile(
    r"#[¡¿]?(N/[AD]|(DIV/0|REF|VALUE|VALOR|NUM|NULL|NULO|SPILL|DESBORDAMIENTO|CALC)!"
    r"|(NAME|NOMBRE)\?|#+)|Err:5\d\d",
    re.IGNORECASE,
)


def error_in(text: str) -> ErrorValue | None:
    """Return the error that a CSV export or a paste left as text."""
    return ErrorValue(text) if _ERROR_TEXT.fullmatch(text) else None


def is_percent_format(code: str) -> bool:
    """Return whether a format scales by 100, as `0.0%` does. `0.0"%"` only prints a sign."""
    return "%" in _FORMAT_LITERALS.sub("", code)


def is_time_format(code: str) -> bool:
    """Return whether a format shows hours and no date, as `h:mm` and `[h]:mm` do."""
    letters = _FORMAT_LITERALS.sub("", re.sub(r"\[h+\]", "h", code.lower())).replace("am/pm", "")
    return "h" in letters and not {"d", "y", "a"} & set(letters)  # a year is «aaaa» in Spanish


def is_blank(cell: Cell) -> bool:
    return cell is None or cell == "" or (isinstance(cell, str) and not tidy(cell))


def shown(cell: Cell) -> str:
    """Return the cell as its owner would recognise it in a message."""
    if type(cell) is str:  # most are, and the cases below take a while to rule out
        return tidy(cell)
    match cell:
        case None:
            return ""
        case bool():
            return "VERDADERO" if cell else "FALSO"
        case int() | float():
            return str(int(cell)) if cell % 1 == 0 and abs(cell) < 1e16 else spanish_number(cell)
        case date() | time() | timedelta():
            return _date_or_time(cell)
        case ErrorValue(code):
            return code
        case UnsavedFormula(formula):
            return f"={formula}"
        case Percent(fraction):
            return f"{spanish_number(100 * fraction)} %"
        case Merged(value):
            return shown(value)
    return tidy(str(cell))


def _date_or_time(cell: date | time | timedelta) -> str:
    if isinstance(cell, date):
        return f"{cell.day:02}/{cell.month:02}/{cell.year}"
    if isinstance(cell, time):
        return f"{cell.hour}:{cell.minute:02}"
    hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
    return f"{hours}:{minutes:02}"


def unwrapped(text: str) -> str:
    """Return the text of «="001"», which exports write to keep Excel from making it a number."""
    found = _TEXT_FORMULA.fullmatch(text)
    return found[1].strip() if found else text


def day_of(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def column_letters(column: int) -> str:
    """Return a column's letters: 0 is A, and 26 is AA."""
    high, low = divmod(column, 26)
    return (column_letters(high - 1) if high else "") + chr(ord("A") + low)


def address(row: int, column: int) -> str:
    """Return the address, such as «C5», of a row and a column counted from 0."""
    return f"{column_letters(column)}{row + 1}"


def position(cell_address: str) -> tuple[int, int]:
    """Return the row and the column of an address such as «C5», from 0."""
    letters = cell_address.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(cell_address[len(letters) :]) - 1, column - 1


@dataclass(frozen=True)
class Grid:
    """The rows of a sheet, from A1 down. They may differ in length."""

    rows: Sequence[Sequence[Cell]]
    delimiter: str | None = None  # of a CSV file, where a stray one shifts the cells after it
    notices: Sequence[str] = ()  # what its reader had to assume, to become warnings
    is_1904: bool = False  # its workbook counts days from 1904, as Excel for Mac once did
    broken_rows: Collection[int] = ()  # of a CSV file: those whose quotes cannot be made out


@dataclass(frozen=True)
class Source:
    """A named sheet. Its cells are fetched only if a job wants them."""

    name: str
    load: Callable[[], Grid]
    file: str = ""  # named in messages when the input is more than one file
    alias: str = ""  # its file's name, which counts where the sheet is just «Hoja1»
    load_top: Callable[[], Grid] | None = None  # its first rows alone, where that is cheaper
    is_spare: bool = False  # it only lay in the folder, and counts if Equivalencias names it

    @property
    def names(self) -> list[str]:
        return [self.name, self.alias] if self.alias else [self.name]

    @property
    def has_default_name(self) -> bool:
        return bool(re.fullmatch(r"(hoja|sheet) ?1", self.name, re.IGNORECASE))

    @property
    def own_name(self) -> str:
        """What its owner would call it: the file's name, where the sheet is just «Hoja1»."""
        return self.alias if self.alias and self.has_default_name else self.name

    @classmethod
    def of(cls, name: str, rows: Sequence[Sequence[Cell]]) -> "Source":
        return cls(name, lambda: Grid(rows))


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, and where its first one stands."""

    rows: Sequence[Sequence[Cell]]
    top: int = 0
    left: int = 0

    def grid(self) -> Grid:
        """Return the cells as a sheet that is blank above and to the left, so addresses hold."""
        margin: list[Cell] = [None] * self.left
        return Grid([*[()] * self.top, *([*margin, *row] for row in self.rows)])


STAMP_ROW = 1  # the stamp stands in the first column, under the title
# In that cell, a live workbook's sheets of formulas end with this. No button replaces them.
LIVE_MARK = "Hoja de fórmulas del libro vivo."
_SEAL = re.compile(r"Control de la hoja: (\w{6})\.$")


def seal_in(cell: Cell) -> str | None:
    """Return the code of the sheet's contents with which a stamp ends."""
    found = _SEAL.search(shown(cell))
    return found[1] if found else None


def is_stamp(cell: Cell) -> bool:
    return seal_in(cell) is not None
