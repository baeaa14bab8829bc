"""Cells of the open workbook, read in blocks."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from claustro.excel import com_values, mac_values, native
from claustro.excel.boxes import Box
from claustro.excel.library import xw
from claustro.tables.grid import Area, Cell, Merged, Percent, is_percent_format, is_time_format
from claustro.tables.limits import Extent

_CELLS_PER_BLOCK = 200_000
_USUAL_WIDTH = 100


def used_box(sheet: xw.Sheet) -> Box:
    return Box.of(native.used_address(sheet))


def read_values(sheet: xw.Sheet, box: Box) -> list[list[Cell]]:
    """Read hidden and filtered rows too. Raises InputError if the values reach too far."""
    if box.height * box.width > _CELLS_PER_BLOCK:
        return _filled_part(sheet, box)
    return _block(sheet, box)


def read_area(sheet: xw.Sheet, box: Box) -> Area:
    """Read values, percentages, times and merges. Formats cost a call a column, or more."""
    rows = read_values(sheet, box)
    box = box._replace(bottom=box.top + len(rows) - 1, right=box.left + len(rows[0]) - 1)
    has_merges = len(rows) > 1 and _merge_state(sheet, box) is not False
    for column in range(box.left, box.right + 1):
        _mark_formats(sheet, box, rows, column)
        if has_merges:
            _mark_merges(sheet, box, rows, column)
    return Area(rows, box.top, box.left)


def _mark_formats(sheet: xw.Sheet, box: Box, rows: list[list[Cell]], column: int) -> None:
    """In one column of the box's `rows`, replace the numbers shown as percentages or times."""
    offset = column - box.left
    cells = [values[offset] for values in rows]
    numbers = {
        row: float(cell)
        for row, cell in enumerate(cells, start=box.top)
        if isinstance(cell, int | float) and not isinstance(cell, bool)
    }
    for row, code in _special_formats(sheet, column, list(numbers)):
        convert = Percent if is_percent_format(code) else _time
        rows[row - box.top][offset] = convert(numbers[row])


def _mark_merges(sheet: xw.Sheet, box: Box, rows: list[list[Cell]], column: int) -> None:
    """In one column of the box's `rows`, give a merged cell's value to the blanks beneath it."""
    offset = column - box.left
    blanks = [
        row for row, values in enumerate(rows[1:], start=box.top + 1) if values[offset] is None
    ]
    for row, anchor in _merged_rows(sheet, column, blanks):
        if anchor < box.top:
            continue
        value = rows[anchor - box.top][offset]
        if value is not None:
            rows[row - box.top][offset] = Merged(value)


def _block(sheet: xw.Sheet, box: Box) -> list[list[Cell]]:
    return mac_values.read(sheet, box) if native.is_mac(sheet) else com_values.read(sheet, box)


def _filled_part(sheet: xw.Sheet, box: Box) -> list[list[Cell]]:
    """Read as far as the values go. Formatting can stretch a used range to the last row."""
    top, left, used = box.top, box.left, used_box(sheet)
    bottom = max(top, min(box.bottom, used.bottom))
    right = max(left, min(box.right, used.right))
    beyond = left + _USUAL_WIDTH
    if right >= beyond and native.is_known_empty(sheet, Box(top, beyond, bottom, right)):
        right = beyond - 1
    rows: list[list[Cell]] = []
    extent, blank = Extent(sheet.name), [None] * (right - left + 1)
    step = max(1, _CELLS_PER_BLOCK // len(blank))
    for first in range(top, bottom + 1, step):
        if first > top and native.is_known_empty(sheet, Box(first, left, bottom, right)):
            break
        block = Box(first, left, min(bottom, first + step - 1), right)
        for offset, values in enumerate(_block(sheet, block), start=first - top):
            if values != blank:
                last = max(column for column, cell in enumerate(values) if cell is not None)
                extent.include(top + offset, left + last)
                rows.extend([] for _ in range(offset - len(rows)))  # the blank rows above it
                rows.append(values[: last + 1])
    width = max(map(len, rows), default=1)
    return [[*row, *blank[len(row) : width]] for row in rows or [[]]]


def _special_formats(
    sheet: xw.Sheet, column: int, rows: Sequence[int]
) -> Iterator[tuple[int, str]]:
    """Yield the rows shown as a percentage or a time, halving the range until it has one format.

    Excel gives 4:00 as the number 0.1667, and only the format says that it is hours.
    """
    if not rows:
        return
    code = sheet.range(Box(rows[0], column, rows[-1], column).address).number_format
    if code is None and len(rows) > 1:
        yield from _special_formats(sheet, column, rows[: len(rows) // 2])
        yield from _special_formats(sheet, column, rows[len(rows) // 2 :])
    elif code and (is_percent_format(code) or is_time_format(code)):
        yield from ((row, code) for row in rows)


def _time(days: float) -> Cell:
    return timedelta(days=days) if abs(days) < timedelta.max.days else days


def _merge_state(sheet: xw.Sheet, box: Box) -> bool | None:
    """Return None if only some of the cells are merged."""
    state = sheet.range(box.address).merge_cells
    return state if isinstance(state, bool) else None


def _merged_rows(sheet: xw.Sheet, column: int, blanks: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield each blank row that is part of a merged cell, with the row where that cell starts."""
    if not blanks:
        return
    state = _merge_state(sheet, Box(blanks[0], column, blanks[-1], column))
    if state:
        merged = Box.of(sheet.range(Box.cell(blanks[0], column).address).merge_area.address)
        yield from ((row, merged.top) for row in blanks if row <= merged.bottom)
        rest = [row for row in blanks if row > merged.bottom]
    elif state is None and len(blanks) > 1:
        rest = list(blanks)
    else:
        return
    yield from _merged_rows(sheet, column, rest[: len(rest) // 2])
    yield from _merged_rows(sheet, column, rest[len(rest) // 2 :])
