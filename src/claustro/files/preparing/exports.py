"""A sheet as an office sent it, and which sheet of an earlier term it supersedes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from claustro.tables.cleaning import guessing
from claustro.tables.cleaning.header import Labels, possible_headers
from claustro.tables.grid import Cell, Grid, Source, shown
from claustro.tables.reading.claiming import name_key, sheet_title
from claustro.tables.schema.numbers import readings
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.text import fold, label_key

_LEAST_SHARED_HEADERS = 0.8
_LEAST_OVERLAP = 0.3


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
        if self.header is None:
            return []
        return [row for row in self.grid.rows[self.header.row + 1 :] if any(row)]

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


def successors(exports: Sequence[Export]) -> dict[Export, Export]:
    """Return, for each sheet of an earlier workbook that is superseded, the one that does so.

    That is the new sheet of the same name but for its digits, or else one with the same headers
    and many of the same people or courses.
    """
    earlier = [export for export in exports if export.is_earlier]
    fresh = [export for export in exports if not export.is_earlier]
    pairs = [(_likeness(old, new), old, new) for old in earlier for new in fresh]
    found: dict[Export, Export] = {}
    for likeness, old, new in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness and old not in found and new not in found.values():
            found[old] = new
    return found


def _likeness(old: Export, new: Export) -> float:
    """Return 4 for the same name, 3 if only its digits differ, or else a share of like values."""
    names = name_key(sheet_title(old.name)), name_key(sheet_title(new.name))
    if names[0] == names[1]:
        return 4
    ours, theirs = (set(map(label_key, each.labels.values())) for each in (old, new))
    if len({re.sub(r"\d", "", name) for name in names}) == 1 and ours & theirs:
        return 3
    if len(ours & theirs) < _LEAST_SHARED_HEADERS * len(ours | theirs):
        return 0
    overlap = old.overlap(new)
    return overlap if overlap >= _LEAST_OVERLAP else 0
