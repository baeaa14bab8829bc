"""Cells of the open workbook, read in blocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from itertools import chain
from typing import Any

import xlwings as xw

from claustro.excel import native
from claustro.tables.grid import Cell, ErrorValue, Grid, Merged, Percent, Source, is_percent_format
from claustro.tables.limits import Extent

# COM delivers every number as a float, and an error as one of these integers. xlwings names
# the classic ones, but lets #SPILL!, #CALC! and the like through.
_ERROR_CODES = range(-2146826288, -2146826200)
_CELLS_PER_BLOCK = 200_000
_USUAL_WIDTH = 100


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, and where its first one stands."""

    rows: Sequence[Sequence[Cell]]
    top: int = 0
    left: int = 0

    def grid(self) -> Grid:
        margin: list[Cell] = [None] * self.left
        return Grid([*[()] * self.top, *([*margin, *row] for row in self.rows)])


def cell_of(value: Any) -> Cell:
    if type(value) is int and value in _ERROR_CODES:
        return ErrorValue("#ERROR")
    cell: Cell = float(value) if isinstance(value, Decimal) else value  # a currency format
    return cell


def cells_of(rows: Sequence[Sequence[Any]]) -> list[list[Cell]]:
    if {int, Decimal}.isdisjoint(map(type, chain.from_iterable(rows))):
        return list(map(list, rows))
    return [list(map(cell_of, row)) for row in rows]


def book_sources(book: xw.Book, progress: Callable[[str], None]) -> list[Source]:
    def load(sheet: xw.Sheet) -> Grid:
        progress(f"leyendo {sheet.name}")
        return read_area(sheet.used_range).grid()

    return [Source(sheet.name, cache(partial(load, sheet))) for sheet in book.sheets]


def read_area(cells: xw.Range) -> Area:
    """Hidden and filtered rows are read too. Formats cost a call a column, more where they vary."""
    sheet, top, left = cells.sheet, cells.row, cells.column
    height, width = cells.shape
    if height * width > _CELLS_PER_BLOCK:
        rows = _filled_part(cells)
        width = len(rows[0])
        cells = sheet.range((top, left), (top + len(rows) - 1, left + width - 1))
    else:
        rows = cells_of(native.values(cells))
    has_merges = len(rows) > 1 and cells.merge_cells in (True, None)
    for column in range(width):

        def span(first: int, last: int, column: int = column) -> xw.Range:
            return sheet.range((top + first, left + column), (top + last, left + column))

        numbers = [at for at, row in enumerate(rows) if type(row[column]) in (int, float)]
        for at in _percent_rows(span, numbers):
            rows[at][column] = Percent(float(rows[at][column]))  # type: ignore[arg-type]
        if has_merges:
            blanks = [at for at, row in enumerate(rows) if at and row[column] is None]
            for at, anchor in _merged_rows(span, blanks):
                value = rows[anchor - top][column] if anchor >= top else None
                rows[at][column] = None if value is None else Merged(value)
    return Area(rows, top - 1, left - 1)


def _filled_part(cells: xw.Range) -> list[list[Cell]]:
    """Formatting alone can stretch a used range to the sheet's last row. Raises InputError."""
    sheet, top, left, used = cells.sheet, cells.row, cells.column, cells.sheet.used_range.last_cell
    bottom = max(top, min(cells.last_cell.row, used.row))
    right = max(left, min(cells.last_cell.column, used.column))
    beyond = left + _USUAL_WIDTH
    if right >= beyond and native.is_known_empty(sheet.range((top, beyond), (bottom, right))):
        right = beyond - 1
    rows: list[list[Cell]] = []
    extent, blank = Extent(sheet.name), [None] * (right - left + 1)
    step = max(1, _CELLS_PER_BLOCK // len(blank))
    for first in range(top, bottom + 1, step):
        if first > top and native.is_known_empty(sheet.range((first, left), (bottom, right))):
            break
        block = sheet.range((first, left), (min(bottom, first + step - 1), right))
        for at, row in enumerate(cells_of(native.values(block)), start=first - top):
            if row != blank:
                last = max(column for column, cell in enumerate(row) if cell is not None)
                extent.include(top - 1 + at, left - 1 + last)
                rows += [*([] for _ in range(at - len(rows))), row[: last + 1]]
    width = max(map(len, rows), default=1)
    return [[*row, *blank[len(row) : width]] for row in rows or [[]]]


_Span = Callable[[int, int], xw.Range]


def _percent_rows(span: _Span, rows: Sequence[int]) -> Iterator[int]:
    """A range of mixed formats has none, so it is halved until each part has one."""
    if not rows:
        return
    code = span(rows[0], rows[-1]).number_format
    if code is None and len(rows) > 1:
        yield from _percent_rows(span, rows[: len(rows) // 2])
        yield from _percent_rows(span, rows[len(rows) // 2 :])
    elif is_percent_format(code or ""):
        yield from rows


def _merged_rows(span: _Span, blanks: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Each blank that is part of a merged cell, with the sheet row where that cell starts."""
    if not blanks:
        return
    cells = span(blanks[0], blanks[-1])
    state = cells.merge_cells
    if state:
        merged = span(blanks[0], blanks[0]).merge_area
        anchor = merged.row
        end = blanks[0] + anchor + merged.shape[0] - cells.row
        yield from ((at, anchor) for at in blanks if at < end)
        rest = [at for at in blanks if at >= end]
    else:
        rest = list(blanks) if state is None and len(blanks) > 1 else []
    yield from _merged_rows(span, rest[: len(rest) // 2])
    yield from _merged_rows(span, rest[len(rest) // 2 :])
