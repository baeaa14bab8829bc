"""The rows under a header, by column, while they are sorted into records and the rest."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from claustro.tables.causes import summed_up
from claustro.tables.cleaning.header import Header
from claustro.tables.grid import Cell, Grid, Source, address, is_blank, shown
from claustro.tables.problems import Location, ProblemKind, Problems


class Body:
    """The cells of the rows that may still be records.

    A column that the sheet lacks, and that is filled in, gets a negative place.
    """

    def __init__(self, grid: Grid, header: Header) -> None:
        self.rows = list(range(header.row + 1, len(grid.rows)))  # where each stands in the sheet
        self.places = dict(header.places)
        self.columns = _columns(grid.rows[header.row + 1 :], header.labels)
        self._distinct: dict[int, set[Cell]] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def blanks(self, place: int) -> list[int]:
        """Return the positions of a column's blank cells."""
        return self.where(place, blanks_among(self.distinct(place)))

    def distinct(self, place: int) -> set[Cell]:
        if place not in self._distinct:
            self._distinct[place] = set(self.columns[place])
        return self._distinct[place]

    def put(self, place: int, position: int, cell: Cell) -> None:
        self.columns[place][position] = cell
        self._distinct.pop(place, None)

    def where(self, place: int, cells: Collection[Cell]) -> list[int]:
        """Return the positions at which a column has one of these cells."""
        if not cells:
            return []
        return [position for position, cell in enumerate(self.columns[place]) if cell in cells]

    def drop(self, positions: Collection[int]) -> None:
        if not positions:
            return
        kept = [position for position in range(len(self)) if position not in positions]
        self._distinct = {}
        self.rows = [self.rows[position] for position in kept]
        self.columns = {
            place: [cells[position] for position in kept] for place, cells in self.columns.items()
        }

    def ensure(self, column_name: str) -> int:
        """Return a declared column's place, after adding it blank if the sheet lacks it."""
        if column_name not in self.places:
            place = self.places[column_name] = min(-1, min(self.columns) - 1)
            self.columns[place] = [None] * len(self)
        return self.places[column_name]


def blanks_among(cells: Iterable[Cell]) -> set[Cell]:
    # Most start with a letter or a digit, and need no closer look.
    odd = [cell for cell in cells if cell is None or (type(cell) is str and not cell[:1].isalnum())]
    return set(filter(is_blank, odd))


def _columns(rows: Sequence[Sequence[Cell]], places: Collection[int]) -> dict[int, list[Cell]]:
    """Return the cells of each column. A row that is too short gives blanks."""
    shortest = min(map(len, rows), default=0)
    columns: dict[int, list[Cell]] = {}
    for place in places:
        if place < shortest:
            columns[place] = list(map(itemgetter(place), rows))
        else:
            columns[place] = [row[place] if place < len(row) else None for row in rows]
    return columns


class SheetCell(NamedTuple):
    source: Source
    row: int
    place: int
    cell: Cell

    def location(self) -> Location:
        cell = address(self.row, max(self.place, 0))
        return Location(self.source.name, cell, value=shown(self.cell), file=self.source.file)


@dataclass
class Remarks:
    """The rows that were left out, by reason, to be told in one warning for each."""

    _cells: dict[tuple[str, ProblemKind], list[SheetCell]] = field(default_factory=dict)
    _unlisted: set[str] = field(default_factory=set)

    def add(
        self,
        cell: SheetCell,
        message: str,
        is_listed: bool = True,
        kind: ProblemKind = ProblemKind.GENERAL,
    ) -> None:
        """Note a row. One that only repeats another loses nothing, and need not be listed."""
        self._cells.setdefault((message, kind), []).append(cell)
        if not is_listed:
            self._unlisted.add(message)

    def report(self, problems: Problems) -> None:
        for (message, kind), cells in self._cells.items():
            problems.warn(summed_up(cells, SheetCell.location, message).as_kind(kind))
            if message not in self._unlisted:
                problems.set_aside += [cell.location().problem(message) for cell in cells]


def filled_cells(row: Sequence[Cell]) -> Mapping[int, Cell]:
    return {place: cell for place, cell in enumerate(row) if not is_blank(cell)}
