"""The largest input that is taken. Each limit is far above what a university has."""

from claustro.tables.grid import address
from claustro.tables.number_text import money
from claustro.tables.problems import FileError, InputError, Problem
from claustro.tables.sentence import say

MEGABYTE = 2**20
LARGEST_FILE = 100 * MEGABYTE
LARGEST_TEXT_FILE = 50 * MEGABYTE
LARGEST_MODEL = 20 * MEGABYTE  # .mps, .lp and .fis
LARGEST_UNPACKED = 600 * MEGABYTE  # formatting down to a sheet's last row takes about half
MOST_TEXT = 200 * MEGABYTE  # characters in one sheet
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000  # from A1 to the last row and the last column with a value
MOST_RULES = 20_000
MOST_TERMS = 30  # per variable
MOST_FAULTS = 1000  # reported per column

_LESS = "Guarde una copia con solo las hojas y las filas que hagan falta."


def too_heavy(file: str, limit: int, state: str = "") -> FileError:
    """Return the error for a file of over `limit` bytes. `state` follows «ocupa»."""
    megabytes = limit // MEGABYTE
    fault = say("«{}» ocupa{} más de {} MB, que es el límite. ", file, state, megabytes)
    return FileError(fault + _LESS)


def too_large(sheet: str) -> InputError:
    """Return the error for a sheet with too much text or too many cells."""
    return InputError([Problem("La hoja pasa del límite de texto o de celdas.", _LESS, sheet)])


class Extent:
    """How far a sheet's values reach. Raises InputError as soon as that is too far."""

    def __init__(self, sheet: str) -> None:
        self._sheet = sheet
        self._widest = (0, 0)  # the row and column of the value furthest to the right
        self.height = 0
        self.width = 0

    def include(self, row: int, column: int) -> None:
        """Take note of a value at this row and column, from 0."""
        if row < self.height and column < self.width:
            return
        if column >= self.width:
            self.width = column + 1
            self._widest = (row, column)
        self.height = max(self.height, row + 1)
        if self.height > MOST_ROWS or self.height * self.width > MOST_CELLS:
            # Of a very wide sheet, the stray value is more likely the one on the right.
            place = self._widest if self.width > 1000 else (row, column)
            message = say(
                "Los datos llegan hasta aquí, y el límite es de {} filas y {} celdas por hoja.",
                money(MOST_ROWS),
                money(MOST_CELLS),
            )
            remedy = "Si es un dato suelto, bórrelo. Si no, quite lo que el cálculo no usa."
            raise InputError([Problem(message, remedy, self._sheet, address(*place))])
