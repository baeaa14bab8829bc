"""Writing the plain cells of long columns as XML, several times faster than XlsxWriter does.

XlsxWriter still writes the whole workbook, with every cell that needs any care. The plain ones are
kept aside, and then merged into the rows of its sheets.
"""

import io
import math
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import islice
from typing import Any, NamedTuple

from claustro.reports.page import LONGEST_TEXT
from claustro.tables.grid import column_letters, position
from claustro.tables.schema.sheet import Value

RISKY_STARTS = "=+-@'"  # a spreadsheet would take such a text for a formula once it is edited
_FIRST_CELLS = 50  # stay with XlsxWriter, which copies into a chart the cells that it draws
_PLAIN_TYPES = {str, int, float, date, type(None)}
_DAY_ZERO = date(1899, 12, 30)
_FIRST_TRUE_DAY = date(1900, 3, 1)  # Excel counts a 29 February before it
_ROWS_AT_A_TIME = 2000
_COMPRESSION = 2  # of 9; the usual 6 takes three times as long
_ROW_START = re.compile(r'<row r="(\d+)"(?: spans="[^"]*")?([^>]*?)/?>')


class _Run(NamedTuple):
    """Cells down a column, each as the XML that follows its attributes `r` and `s`."""

    top: int
    column: int
    endings: Sequence[str | None]  # None where there is no cell, or XlsxWriter has it
    look: Any  # XlsxWriter's format, which has its number once the workbook is closed


class _WrittenRow(NamedTuple):
    attributes: str
    cells: dict[int, str]  # by column


class LongColumns:
    """The cells of one sheet that are kept aside. One that XlsxWriter is also given, it keeps."""

    def __init__(self) -> None:
        self._runs: list[_Run] = []

    def take(
        self, top: int, column: int, values: Sequence[Value], look: Any, with_blanks: bool
    ) -> list[tuple[int, Value]]:
        """Keep the plain cells, and return the others with their rows, for XlsxWriter."""
        if not set(map(type, values)) <= _PLAIN_TYPES:  # a formula equals its value
            return list(enumerate(values, start=top))
        by_value = {value: _ending(value) for value in set(values)}
        by_value[None] = "/>" if with_blanks else None
        endings = list(map(by_value.__getitem__, values))
        endings[:_FIRST_CELLS] = [None] * _FIRST_CELLS
        last = next((offset for offset in reversed(range(len(endings))) if endings[offset]), None)
        if last is not None:
            endings[last] = None  # so that XlsxWriter knows the sheet's size, and uses the format
            self._runs.append(_Run(top, column, endings, look))
        return [
            (top + offset, values[offset])
            for offset, ending in enumerate(endings)
            if ending is None
        ]

    def merged_into(self, sheet_xml: str) -> Iterator[str]:
        """Yield, in pieces, a sheet that XlsxWriter wrote with these cells added."""
        if not self._runs:
            yield sheet_xml
            return
        before, opening, rest = sheet_xml.partition("<sheetData>")
        rows_xml, closing, after = rest.partition("</sheetData>")
        yield before + opening
        rows = self._rows(_written_rows(rows_xml))
        while piece := "".join(islice(rows, _ROWS_AT_A_TIME)):
            yield piece
        yield closing + after

    def _rows(self, written: Mapping[int, _WrittenRow]) -> Iterator[str]:
        height = max(written) + 1
        by_column: dict[int, list[str]] = defaultdict(lambda: [""] * height)
        for run in self._runs:
            cells, letters = by_column[run.column], column_letters(run.column)
            style = run.look.xf_index
            for row, ending in enumerate(run.endings, start=run.top):
                if ending:
                    cells[row] = f'<c r="{letters}{row + 1}" s="{style:d}"{ending}'
        for row, each in written.items():
            for column, cell in each.cells.items():
                by_column[column][row] = cell
        in_order = [by_column[column] for column in sorted(by_column)]
        for row, row_cells in enumerate(zip(*in_order, strict=True)):
            attributes = written[row].attributes if row in written else ""
            yield f'<row r="{row + 1}"{attributes}>{"".join(row_cells)}</row>'


def with_long_columns(workbook: bytes, by_sheet: Mapping[int, LongColumns]) -> bytes:
    """Return the workbook with the cells that were kept aside, given by their sheet's position."""
    by_part = {f"xl/worksheets/sheet{index + 1}.xml": cells for index, cells in by_sheet.items()}
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as target,
    ):
        for entry in source.infolist():
            content = source.read(entry)
            if entry.filename not in by_part:
                target.writestr(entry, content)
                continue
            with target.open(entry.filename, "w") as part:  # dated 1980, as XlsxWriter's are
                for piece in by_part[entry.filename].merged_into(content.decode()):
                    part.write(piece.encode())
    return buffer.getvalue()


def _ending(value: Value) -> str | None:
    """Return a plain cell's XML from after its attributes, or None if the cell needs care."""
    if isinstance(value, str):
        if not _is_plain(value):
            return None
        text = value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        return f' t="inlineStr"><is><t>{text}</t></is></c>'
    if isinstance(value, int | float) and math.isfinite(value):
        return f"><v>{value:.16G}</v></c>"
    if isinstance(value, date) and value >= _FIRST_TRUE_DAY:
        return f"><v>{(value - _DAY_ZERO).days}</v></c>"
    return None


def _is_plain(text: str) -> bool:
    return (
        0 < len(text) <= LONGEST_TEXT
        and text.isprintable()
        and text[0] not in RISKY_STARTS
        and text == text.strip()
        and "_x" not in text  # Excel reads _x0041_ as «A»
    )


def _written_rows(xml: str) -> dict[int, _WrittenRow]:
    """Return the rows of a sheet's XML by number, from 0. No text can hold a bare «<»."""
    pieces = _ROW_START.split(xml.replace("</row>", ""))
    rows = {}
    for number, attributes, content in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        cells = {}
        for cell in content.split('<c r="')[1:]:
            _, column = position(cell.partition('"')[0])
            cells[column] = f'<c r="{cell}'
        rows[int(number) - 1] = _WrittenRow(attributes, cells)
    return rows
