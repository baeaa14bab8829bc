"""A matrix of preferences whose corner is blank, and so has no header that the reader knows."""

from dataclasses import replace
from itertools import pairwise

from claustro.faculty.sheets.teaching import PREFERENCES, WHO
from claustro.tables.cleaning.header import ROWS_SEARCHED, columns_by_key
from claustro.tables.grid import Grid, Source, is_blank, shown
from claustro.tables.text import label_key


def with_corner(source: Source) -> Source:
    """Return the source, with «Profesor» over the names if it is such a matrix."""
    if not any(label_key(name) in PREFERENCES.spellings() for name in source.names):
        return source
    return replace(source, load=lambda: _labelled(source.load()))


def _labelled(grid: Grid) -> Grid:
    known, top = columns_by_key(PREFERENCES), grid.rows[:ROWS_SEARCHED]
    if any(label_key(shown(cell)) in known for row in top for cell in row):
        return grid
    filled = [[column for column, cell in enumerate(row) if not is_blank(cell)] for row in top]
    for row, (places, below) in enumerate(pairwise(filled)):
        if places and below and below[0] < places[0]:
            header = list(grid.rows[row])
            header[below[0]] = WHO.name
            return replace(grid, rows=[*grid.rows[:row], header, *grid.rows[row + 1 :]])
    return grid
