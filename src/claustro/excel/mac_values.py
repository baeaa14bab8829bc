"""Values as Excel for Mac delivers them.

Asked for a range that holds an error, it leaves that cell out, which shifts the rest of the row,
or it crashes. So the text that the cells show is read first, and errors are read around.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

from claustro.excel.boxes import Box
from claustro.excel.library import xw
from claustro.tables.grid import Cell, ErrorValue, error_in

_MAY_BE_AN_ERROR = re.compile(r"#+|#[¡¿]?[^\W\d_a-z][^a-z]*")  # in any language, or too narrow


def read(sheet: xw.Sheet, box: Box) -> list[list[Cell]]:
    texts = _fetch(sheet, box, "string_value")
    rows: list[list[Cell]] = [[None] * box.width for _ in range(box.height)]
    doubtful = _doubtful_places(sheet, box, texts)
    blocks = list(_blocks_around(doubtful, box))
    for row, column in doubtful:
        text = texts[row][column]
        if text.strip("#") and error_in(text):
            rows[row][column] = ErrorValue(text)
        else:  # alone, a cell is safe to ask for
            blocks.append(Box.cell(box.top + row, box.left + column))
    for block in blocks:
        left = block.left - box.left
        for row, values in enumerate(_fetch(sheet, block, "value"), start=block.top - box.top):
            rows[row][left : left + block.width] = map(_cell_of, values)
    return rows


def _cell_of(value: Any) -> Cell:
    if isinstance(value, str):
        return value or None
    # A blank is an empty text, so «missing value», or no answer at all, is an error.
    return value if isinstance(value, int | float | datetime) else ErrorValue("#ERROR")


def _doubtful_places(
    sheet: xw.Sheet, box: Box, texts: Sequence[Sequence[Any]]
) -> set[tuple[int, int]]:
    places = {
        (row, column)
        for row, line in enumerate(texts)
        for column, text in enumerate(line)
        if isinstance(text, str) and _MAY_BE_AN_ERROR.fullmatch(text)
    }
    too_narrow = {(row, column) for row, column in places if not texts[row][column].strip("#")}
    if too_narrow:
        # A whole column of dates may show ####. What was typed tells them from errors.
        typed = _fetch(sheet, box, "formula")
        for row, column in too_narrow:
            if not str(typed[row][column]).startswith(("=", "#")):
                places.remove((row, column))
    return places


def _blocks_around(places: set[tuple[int, int]], box: Box) -> Iterator[Box]:
    """Cover the box but for these places, with whole columns wherever that can be done."""
    spoilt = {column for _, column in places}
    for is_spoilt, run in groupby(range(box.width), spoilt.__contains__):
        columns = list(run)
        if not is_spoilt:
            yield box._replace(left=box.left + columns[0], right=box.left + columns[-1])
            continue
        for column in columns:
            start = 0
            skipped_rows = sorted(row for row, its_column in places if its_column == column)
            for end in [*skipped_rows, box.height]:
                if start < end:
                    left = box.left + column
                    yield Box(box.top + start, left, box.top + end - 1, left)
                start = end + 1


def _fetch(sheet: xw.Sheet, box: Box, name: str) -> list[list[Any]]:
    """Read a property of every cell. An answer of the wrong shape is asked for again, in halves."""
    answer = getattr(sheet.range(box.address).api, name).get()
    rows = answer if isinstance(answer, list) else [answer]
    rows = rows if rows and isinstance(rows[0], list) else [rows]
    if len(rows) == box.height and all(len(row) == box.width for row in rows):
        return rows
    if box.height == box.width == 1:
        return [[None]]
    first, second = (_fetch(sheet, half, name) for half in box.halves())
    if box.height > 1:
        return first + second
    return [first[0] + second[0]]
