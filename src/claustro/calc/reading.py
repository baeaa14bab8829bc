"""Cells of the open workbook, read in blocks."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache, partial
from itertools import product
from typing import TypeAlias

from claustro.calc.link import Struct, Uno
from claustro.files.readers.grids import GridBuilder
from claustro.tables.grid import Cell, ErrorValue, Grid, Percent, is_percent_format
from claustro.tables.limits import Extent

Rows: TypeAlias = list[list[Cell]]
_Conversion: TypeAlias = Callable[[float], Cell]

_CELLS_PER_BLOCK = 20_000  # Calc attends to the user only between two calls
_MOST_NAMED_ERRORS = 200  # in a block, since each costs two calls
_ANY_CONTENT = 1 | 2 | 4 | 16  # CellFlags: numbers, dates, texts and formulas
_DATE, _TIME, _LOGICAL = 2, 4, 1024  # of NumberFormat


def read_values(sheet: Uno) -> Rows:
    """Read from A1, hidden and filtered rows too. Raises InputError if the values reach too far."""
    height, width = _size(sheet)
    step = max(1, _CELLS_PER_BLOCK // width)
    rows: Rows = []
    for top in range(0, height, step):
        rows += read_block(sheet, top, 0, min(step, height - top), width)
    return rows


def read_block(sheet: Uno, top: int, left: int, height: int, width: int) -> Rows:
    cells = sheet.getCellRangeByPosition(left, top, left + width - 1, top + height - 1)
    rows: Rows = cells.getDataArray()
    errors = 0
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if value == "":
                values[column] = None
            elif value is None:  # as Calc gives an error
                errors += 1
                is_named = errors <= _MOST_NAMED_ERRORS
                code = cells.getCellByPosition(column, row).String if is_named else "#ERROR"
                values[column] = ErrorValue(code)
    return rows


def with_formats(document: Uno, sheet: Uno, values: Rows) -> Grid:
    """Mark the percentages, dates, times, truth values and merges, which only formats tell."""
    rows = [list(row) for row in values]
    zero = document.NullDate
    day_zero = datetime(zero.Year, zero.Month, zero.Day)
    conversion_of = cache(partial(_conversion, document.NumberFormats, day_zero))
    cells = sheet.getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1)
    has_merges = cells.getIsMerged()
    merges: list[tuple[range, range]] = []
    groups = cells.getUniqueCellFormatRanges()
    for index in range(groups.Count):
        group = groups.getByIndex(index)
        if convert := conversion_of(group.NumberFormat):
            for row, column in _positions(group.RangeAddresses):
                if type(value := rows[row][column]) is float:
                    rows[row][column] = convert(value)
        if has_merges:
            merges += _merges(sheet, group.RangeAddresses)
    builder = GridBuilder(sheet.Name, rows)
    for down, across in merges:
        # Calc can keep values beneath a merged cell, where nobody sees them.
        for row, column in product(down[: len(rows) - down.start], across):
            if (row, column) != (down.start, across.start) and column < len(rows[row]):
                rows[row][column] = None
        builder.merge_down(down.start, down[-1], across.start)
    return builder.grid(is_1904=zero.Year == 1904)


def _size(sheet: Uno) -> tuple[int, int]:
    """Return the height and the width to read. Formatting can stretch the used area very far."""
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = cursor.RangeAddress
    if (end.EndRow + 1) * (end.EndColumn + 1) <= _CELLS_PER_BLOCK:
        return end.EndRow + 1, end.EndColumn + 1
    extent = Extent(sheet.Name)
    for area in sheet.queryContentCells(_ANY_CONTENT).RangeAddresses:
        extent.include(area.EndRow, area.EndColumn)
    return max(1, extent.height), max(1, extent.width)


def _conversion(formats: Uno, day_zero: datetime, key: int) -> _Conversion | None:
    number_format = formats.getByKey(key)
    kind = number_format.Type
    if is_percent_format(number_format.FormatString):
        return Percent
    if kind & _LOGICAL:
        return bool
    if kind & _DATE:
        return partial(_moment, day_zero)
    if kind & _TIME:
        return partial(_moment, timedelta())
    return None


def _moment(start: datetime | timedelta, days: float) -> Cell:
    try:
        return start + timedelta(days=days)
    except OverflowError:
        return days


def _positions(areas: list[Struct]) -> Iterator[tuple[int, int]]:
    for area in areas:
        rows = range(area.StartRow, area.EndRow + 1)
        yield from product(rows, range(area.StartColumn, area.EndColumn + 1))


def _merges(sheet: Uno, areas: list[Struct]) -> Iterator[tuple[range, range]]:
    """Yield the rows and columns of each merged cell that starts in these areas of one format.

    The size of a merge is part of its first cell's format, so one cell answers for all.
    """
    first = sheet.getCellByPosition(areas[0].StartColumn, areas[0].StartRow)
    if not first.getIsMerged():
        return
    cursor = sheet.createCursorByRange(first)
    cursor.collapseToMergedArea()
    merged = cursor.RangeAddress
    height, width = merged.EndRow - merged.StartRow + 1, merged.EndColumn - merged.StartColumn + 1
    for row, column in _positions(areas):
        yield range(row, row + height), range(column, column + width)
