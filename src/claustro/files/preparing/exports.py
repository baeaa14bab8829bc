"""A sheet as an office sent it, of which nothing is known yet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from claustro.tables.cleaning import guessing
from claustro.tables.cleaning.header import Labels, possible_headers
from claustro.tables.grid import Cell, Grid, Source, shown
from claustro.tables.schema.numbers import readings
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.text import fold, label_key


@dataclass(frozen=True, eq=False)
class Export:
    name: str  # of its tab in the new workbook
    grid: Grid
    header: Labels | None
    file: str
    is_earlier: bool  # it comes from the workbook of an earlier term

    @classmethod
    def of(
        cls, name: str, grid: Grid, file: str, is_earlier: bool, columns: Sequence[AnyColumn]
    ) -> "Export":
        """Find the header: the row most like any of these columns, or else the fullest of words."""
        names = {
            label_key(spelling)
            for column in columns
            for spelling in (column.name, *column.aliases, *column.fallbacks, *column.clues.names)
        }

        def likeness(labels: Labels) -> tuple[int, int]:
            words = {label_key(text) for text in labels.written.values() if not readings(text)}
            is_pair = labels.top != labels.row
            return len(words & names), 0 if is_pair else len(words)

        candidates = possible_headers(grid.rows, lambda label: label_key(label) in names)
        return cls(name, grid, max(candidates, key=likeness, default=None), file, is_earlier)

    @property
    def source(self) -> Source:
        """The sheet as the new workbook will give it."""
        return Source(self.name, lambda: self.grid)

    @property
    def labels(self) -> dict[int, str]:
        return self.header.written if self.header else {}

    @cached_property
    def body(self) -> Sequence[Sequence[Cell]]:
        return (
            [row for row in self.grid.rows[self.header.row + 1 :] if any(row)]
            if self.header
            else []
        )

    @cached_property
    def samples(self) -> dict[int, list[Cell]]:
        return {place: guessing.sample_of(self.column(place)) for place in self.labels}

    def column(self, place: int) -> list[Cell]:
        return [row[place] if place < len(row) else None for row in self.body]

    def values(self, place: int) -> set[str]:
        """Return a column's distinct texts, folded."""
        return {fold(shown(cell)) for cell in set(self.column(place))} - {""}

    def overlap(self, other: "Export") -> float:
        """Return the share of values that both have, in the column of names that varies most."""
        places = {label_key(label): place for place, label in other.labels.items()}
        columns = [
            (self.values(place), other.values(places[label_key(label)]))
            for place, label in self.labels.items()
            if label_key(label) in places
        ]
        # Counts and percentages coincide, or differ, by chance.
        named = [pair for pair in columns if any(map(_may_be_a_name, pair[0]))]
        ours, theirs = max(named, key=lambda pair: len(pair[0]), default=(set(), set()))
        return len(ours & theirs) / max(min(len(ours), len(theirs)), 1)

    def renamed(self, name: str) -> "Export":
        return replace(self, name=name)


def _may_be_a_name(text: str) -> bool:
    return len(text) > 3 and (text.isdecimal() or not readings(text))
