"""What the readers of all formats share."""

from collections.abc import Iterator
from contextlib import contextmanager

from claustro.tables.grid import Cell, Grid, Merged, is_blank
from claustro.tables.limits import Extent
from claustro.tables.problems import FileError, InputError
from claustro.tables.sentence import say

RESAVE = "Ábralo en su hoja de cálculo y guárdelo como .xlsx."


def has_password(file: str) -> FileError:
    return FileError(say("«{}» tiene contraseña. Guarde una copia sin ella y use esa copia.", file))


@contextmanager
def reading(file: str) -> Iterator[None]:
    """Turn whatever a parser raises into a FileError that calls the file damaged."""
    try:
        yield
    except (FileError, InputError, KeyboardInterrupt, SystemExit):
        raise
    # Each parser has errors of its own, and Rust's panic is no Exception.
    except BaseException as error:
        raise FileError(
            say("«{}» está dañado o no es un libro que se pueda leer. ", file) + RESAVE
        ) from error


class GridBuilder:
    """Builds a grid from cells given in any order. Blanks cost nothing, however far they go."""

    def __init__(self, sheet: str, rows: list[list[Cell]] | None = None) -> None:
        self.rows = rows or []
        self._extent = Extent(sheet)

    def get(self, row: int, column: int) -> Cell:
        is_inside = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if is_inside else None

    def put(self, row: int, column: int, cell: Cell) -> None:
        """Set a cell. Raises InputError if it lies beyond the limits."""
        if cell is None or cell == "":
            return
        self._extent.include(row, column)
        if row >= len(self.rows):
            self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        cells.extend([None] * (column + 1 - len(cells)))
        cells[column] = cell

    def merge_down(self, top: int, last: int, column: int) -> None:
        """Mark the cells under a value, down to the row `last`, as merged with it."""
        value = self.get(top, column)
        if not is_blank(value) and not isinstance(value, Merged):
            covered = Merged(value)
            for row in range(top + 1, min(last + 1, len(self.rows))):
                self.put(row, column, covered)

    def grid(self, is_1904: bool = False) -> Grid:
        return Grid(self.rows, is_1904=is_1904)
