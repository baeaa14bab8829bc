"""The workbook of Preparar datos: a template, with the user's sheets as they came."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from functools import partial
from itertools import groupby
from pathlib import Path

from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.files.preparing.prepared import LISTS, DropDown, Prepared, RawSheet
from claustro.files.writers.canvas import DATE_FORMAT, Canvas, Worksheet
from claustro.files.writers.index_sheet import IndexEntry
from claustro.files.writers.template_file import Additions, save_template
from claustro.reports.page import LONGEST_TEXT, text_height
from claustro.reports.result_table import CHANGED
from claustro.reports.roles import Role
from claustro.reports.styles import HEADER, Style
from claustro.tables.cleaning.row_shapes import TO_REVIEW
from claustro.tables.grid import Cell, Merged, Percent, column_letters, shown
from claustro.tables.schema.equivalence_sheet import (
    MEANING,
    OWN,
    PROPOSAL,
    REASON,
    TO_COMPLETE,
    TO_CONFIRM,
)
from claustro.tables.schema.numbers import hours_in
from claustro.tables.schema.sheet import Value

_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,9}")  # no other text reads the same as a number
_PLAIN = Style()
_DATE = Style(number_format=DATE_FORMAT)
_TIME = Style(number_format="[h]:mm")
_PERCENT = Style(number_format="0.00%")
_WIDTHS = (9, 40)


def save_prepared(prepared: Prepared, path: Path) -> None:
    """Write the workbook to a new .xlsx file. Raises FileError if it exists or cannot be made."""
    entries = [
        IndexEntry(
            sheet.name, Role.DATA, f"Sus datos, tal como llegaron en «{sheet.file or sheet.name}»."
        )
        for sheet in prepared.raw_sheets
    ]
    save_template(prepared.template, path, Additions(entries, partial(_write_additions, prepared)))


def _write_additions(prepared: Prepared, canvas: Canvas) -> None:
    for raw in prepared.raw_sheets:
        _write_raw(canvas, raw)
    if prepared.proposed:
        _mark_proposals(canvas, prepared)
    if prepared.drop_downs:
        _write_drop_downs(canvas, prepared.drop_downs)


def _write_raw(canvas: Canvas, raw: RawSheet) -> None:
    sheet = canvas.add_sheet(raw.name, landscape=True)
    sheet.set_tab_color(Role.DATA.colour)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if raw.header_row < 10:
        sheet.freeze_panes(raw.header_row + 1, 0)
    width = max(map(len, raw.rows))
    for place in range(width):
        cells = [row[place] if place < len(row) else None for row in raw.rows]
        longest = max((len(shown(cell)) for cell in cells[raw.header_row :][:200]), default=0)
        sheet.set_column(place, place, min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1]))
        _write_column(canvas, sheet, place, cells, raw.header_row)
    if raw.marks:
        sheet.set_column(width, width, 70)
        canvas.write(sheet, raw.header_row, width, TO_REVIEW, HEADER)
        for row, mark in raw.marks.items():
            canvas.write(sheet, row, width, mark, Style(fill=CHANGED))


def _write_column(
    canvas: Canvas, sheet: Worksheet, place: int, cells: Sequence[Cell], header_row: int
) -> None:
    row = 0
    for is_merged, run in groupby(cells, key=lambda cell: isinstance(cell, Merged)):
        length = len(list(run))
        if is_merged and row:
            sheet.merge_range(row - 1, place, row + length - 1, place, None)
        row += length
    written = [_as_value(cell) for cell in cells]
    if written[header_row][0] is not None:
        written[header_row] = written[header_row][0], replace(HEADER, wrap=False)
    # Blanks join any run, so that a column is mostly written in one go.
    start, style = 0, _PLAIN
    for row, (value, own) in enumerate([*written, ("", None)]):
        if value is not None and own != style:
            values = [each for each, _ in written[start:row]]
            canvas.write_down(sheet, start, place, values, style, with_blanks=False)
            start, style = row, own or _PLAIN


def _as_value(cell: Cell) -> tuple[Value, Style]:
    """Return what to write so that the cell reads back as it read in its own file."""
    if cell is None or cell == "" or isinstance(cell, Merged):
        return None, _PLAIN
    if isinstance(cell, str):
        return (int(cell) if _WHOLE_NUMBER.fullmatch(cell) else cell[:LONGEST_TEXT]), _PLAIN
    if isinstance(cell, Percent):
        return cell.fraction, _PERCENT
    if isinstance(cell, time | timedelta | date) and (hours := hours_in(cell)) is not None:
        return hours / 24, _TIME
    if isinstance(cell, date):
        return (cell, _DATE) if cell.year > 1900 else (shown(cell), _PLAIN)
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return cell, _PLAIN
    return shown(cell), _PLAIN


def _mark_proposals(canvas: Canvas, prepared: Prepared) -> None:
    """Tint each row for as long as it waits for an answer, and make room for its reason."""
    sheet = canvas.workbook.get_worksheet_by_name(EQUIVALENCES.name)
    table = prepared.equivalences
    own, meaning, state = (
        f"${column_letters(EQUIVALENCES.index(column.name))}2"
        for column in (OWN, MEANING, PROPOSAL)
    )
    waits = f'=OR({state}="{TO_CONFIRM}",AND({state}="{TO_COMPLETE}",OR({own}="",{meaning}="")))'
    tint = canvas.workbook.add_format({"bg_color": CHANGED})
    rule = {"type": "formula", "criteria": waits, "format": tint}
    sheet.conditional_format(1, 0, len(table), len(EQUIVALENCES.columns) - 1, rule)
    for row, reason in enumerate(table[REASON], start=1):
        canvas.write(sheet, row, EQUIVALENCES.index(REASON.name), reason, Style(size=10, wrap=True))
        sheet.set_row(row, text_height(reason or "", REASON.width, 10))
    if prepared.waiting:
        sheet.activate()


def _write_drop_downs(canvas: Canvas, drop_downs: Sequence[DropDown]) -> None:
    """Keep the options on a hidden sheet, since a rule holds only 255 characters and no comma."""
    equivalences = canvas.workbook.get_worksheet_by_name(EQUIVALENCES.name)
    lists = canvas.add_sheet(LISTS)
    lists.hide()
    ranges: dict[tuple[str, ...], str] = {}
    top = 0
    for record, column, options in drop_downs:
        if tuple(options) not in ranges:
            canvas.write_down(lists, top, 0, options, _PLAIN)
            ranges[tuple(options)] = f"='{LISTS}'!$A${top + 1}:$A${top + len(options)}"
            top += len(options)
        rule = {"validate": "list", "source": ranges[tuple(options)], "show_error": False}
        place = EQUIVALENCES.index(column)
        equivalences.data_validation(record + 1, place, record + 1, place, rule)
