"""A sheet once read: typed columns that remember the cells they came from."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar, cast

from claustro.tables.grid import Cell, address, shown
from claustro.tables.problems import Location, Problem
from claustro.tables.schema.sheet import AnyColumn, Column, Sheet, Value
from claustro.tables.sentence import say

T = TypeVar("T")


@dataclass(frozen=True)
class UnusedColumn:
    """A column that no declared one claimed, which may still explain the others."""

    header: Location
    cells: Sequence[Cell]  # one for each record


@dataclass(frozen=True)
class Origin:
    """One of the user's sheets that were stacked into a table."""

    name: str
    file: str
    places: Mapping[str, int]


@dataclass(frozen=True)
class Table:
    """The records of a sheet, by column.

    `table[COLUMN]` lists a column's values, with None for a blank or a faulty cell. A table
    without records is false.
    """

    sheet: Sheet
    name: str  # as the user spelt it
    values: Mapping[str, Sequence[Value]]
    rows: Sequence[int]  # where each record stands in the sheet, from 0
    places: Mapping[str, int]  # where each column that is present stands, from 0
    cells: Mapping[str, Sequence[Cell]] = field(default_factory=dict)  # before parsing
    faulty: frozenset[tuple[str, int]] = frozenset()  # column and record
    file: str = ""
    header_row: int = 0
    origins: Sequence[Origin] = ()  # one for each record, where several sheets were stacked
    unused: Mapping[str, UnusedColumn] = field(default_factory=dict)  # by header
    left_out: Mapping[str, Sequence[Cell]] = field(default_factory=dict)  # by Equivalencias
    supplied: Collection[str] = ()  # columns that have values and no place
    is_1904: bool = False

    @classmethod
    def of(cls, sheet: Sheet, records: Sequence[Sequence[Value]]) -> "Table":
        """Return a table of values known to be right, each record in the sheet's column order.

        A short record takes the defaults.
        """
        values = {
            column.name: [
                record[place] if place < len(record) else column.default for record in records
            ]
            for place, column in enumerate(sheet.columns)
        }
        places = {name: place for place, name in enumerate(values)}
        return cls(sheet, sheet.name, values, range(1, len(records) + 1), places)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: Column[T]) -> Sequence[T | None]:
        return cast("Sequence[T | None]", self.values[column.name])

    def valid(self, column: Column[T]) -> Sequence[T]:
        """Return a column typed as without blanks, as a required one is once no errors remain."""
        return cast("Sequence[T]", self.values[column.name])

    def has(self, column: AnyColumn) -> bool:
        """Return whether the user's sheet has this column, or Equivalencias fills it."""
        return column.name in self.places or column.name in self.supplied

    def is_sound(self, *columns: AnyColumn) -> bool:
        """Return whether these columns have no faulty cell, so that checks may rely on them."""
        names = {column.name for column in columns}
        return not any(name in names for name, _ in self.faulty)

    def is_blank(self, record: int, column: AnyColumn) -> bool:
        """Return whether a cell has no value for being empty, and not for being faulty."""
        return self[column][record] is None and (column.name, record) not in self.faulty

    def records(self) -> Iterator[tuple[Value, ...]]:
        return zip(*self.values.values(), strict=True)

    def subset(self, records: Sequence[int]) -> "Table":
        """Return the table with only these records."""

        def picked(column: Sequence[T]) -> list[T]:
            return [column[record] for record in records]

        new_record = {old: new for new, old in enumerate(records)}
        return replace(
            self,
            values={name: picked(values) for name, values in self.values.items()},
            rows=picked(self.rows),
            cells={name: picked(cells) for name, cells in self.cells.items()},
            faulty=frozenset((name, new_record[r]) for name, r in self.faulty if r in new_record),
            origins=picked(self.origins) if self.origins else (),
            unused={
                label: replace(column, cells=picked(column.cells))
                for label, column in self.unused.items()
            },
        )

    @property
    def source_names(self) -> set[str]:
        """The names under which problems speak of this table."""
        return {self.name, *(origin.name for origin in self.origins)}

    def cell(self, record: int, column: AnyColumn) -> str:
        """Return how a message names a value's cell: «B4», with its sheet if there are several."""
        location = self.location(record, column)
        return say("{} de «{}»", location.cell, location.sheet) if self.origins else location.cell

    def location(self, record: int, column: AnyColumn) -> Location:
        """Return where a value stands, or where its row starts if the column is absent."""
        origin = self.origins[record] if self.origins else self
        place = origin.places.get(column.name, min(origin.places.values(), default=0))
        value = shown(self.cells.get(column.name, self.values[column.name])[record])
        cell = address(self.rows[record], place)
        return Location(origin.name, cell, column.name, value, origin.file)

    def at(self, record: int, column: AnyColumn, message: str, remedy: str = "") -> Problem:
        """Return a problem placed at a record's cell."""
        return self.location(record, column).problem(message, remedy)

    def repeated(
        self,
        keys: Iterable[Hashable | None],
        column: AnyColumn,
        opening: str,
        remedy: str = "Deje una sola fila.",
    ) -> list[Problem]:
        """Return a problem for each record whose key was met before: «`opening` en B4»."""
        return [
            self.at(record, column, opening + say(" en {}.", self.cell(first, column)), remedy)
            for record, first in repeats(keys)
        ]

    def sheet_location(self) -> Location:
        return Location(self.name, file=self.file)

    def overall(self, message: str, remedy: str = "") -> Problem:
        """Return a problem of the whole sheet."""
        return self.sheet_location().problem(message, remedy)


def with_faults_as_text(table: Table) -> Table:
    """Return the table with each faulty cell as it was written, to be mended in the workbook."""
    values = {name: list(column) for name, column in table.values.items()}
    for name, cells in table.cells.items():
        for record, cell in enumerate(cells):
            # A blank stays blank too: some get a warning that their default would not.
            if (name, record) in table.faulty or not shown(cell):
                values[name][record] = shown(cell) or None
    return replace(table, values=values)


def repeats(keys: Iterable[Hashable | None]) -> Iterator[tuple[int, int]]:
    """Yield each record whose key was met before, with the first that had it. None is no key."""
    every = list(keys)
    if len(set(every)) == len(every):  # the usual case, and quick to tell
        return
    first: dict[Hashable, int] = {}
    for record, key in enumerate(every):
        if key is not None and first.setdefault(key, record) != record:
            yield record, first[key]
