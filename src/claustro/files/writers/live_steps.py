"""Writing one step of a live workbook: a sheet of formulas that carry their values."""

import textwrap
from collections.abc import Iterable
from dataclasses import replace

from claustro.files.writers.canvas import Canvas, Format, Worksheet
from claustro.files.writers.live_rows import Body
from claustro.reports.live_book import Computed, LiveColumn, LiveSheet, Shown, formula_at
from claustro.reports.page import HEADER_ROW, text_height
from claustro.reports.roles import Role
from claustro.reports.styles import EDITABLE, HEADER, LEAD, NOTE, TINT, TITLE, Style
from claustro.tables.grid import LIVE_MARK, STAMP_ROW

_LEAD_ROW = HEADER_ROW - 1
_NARROWEST, _WIDEST = 12, 36  # characters
_LEAD_WIDTH = 110
_LINE_HEIGHT = 15  # points
_GUARD = {
    "validate": "custom",
    "value": "=1=0",
    "error_title": "Esta celda se calcula",
    "error_message": "Si escribe aquí, se pierde la fórmula. Cambie las celdas amarillas de las "
    "hojas de datos.",
}


class _NoText(str):
    """An empty text that XlsxWriter takes for a value, where it takes "" for none."""

    def __eq__(self, other: object) -> bool:
        return self is other

    __hash__ = str.__hash__


_NO_TEXT = _NoText()


def write_cell(
    sheet: Worksheet, row: int, column: int, formula: str, value: Shown, look: Format
) -> None:
    sheet.write_formula(row, column, formula, look, _NO_TEXT if value == "" else value)


def guard(sheet: Worksheet, top: int, bottom: int, columns: Iterable[int]) -> None:
    """Refuse typing in these cells. Protecting the sheet would also stop Trace Precedents."""
    for column in columns:
        sheet.data_validation(top, column, bottom, column, _GUARD)


def write_step(canvas: Canvas, step: LiveSheet, role: Role) -> Body | None:
    """Add the step's sheet. Return the rows that are left to write, if any are."""
    widths = list(map(_width, step.columns))
    widths[-1] += max(0, _LEAD_WIDTH * 0.7 - sum(widths))
    sheet = canvas.add_sheet(step.name, landscape=sum(widths) > _LEAD_WIDTH)
    sheet.hide_gridlines(2)
    sheet.set_tab_color(role.colour)
    sheet.freeze_panes(HEADER_ROW + 1, 0)
    sheet.repeat_rows(HEADER_ROW)
    sheet.ignore_errors({"formula_differs": "A1:XFD1048576"})  # Excel keeps one rule for a cell
    _write_heading(canvas, sheet, step, widths)
    rows = len(step.columns[0].values)
    skipped = rows - 1 if Body.can_hold(step) else 0
    looks = []
    for place, width in enumerate(widths):
        sheet.set_column(place, place, width)
        looks.append(_write_column(canvas, sheet, step, place, skipped))
    fixed = [place for place, column in enumerate(step.columns) if not column.editable]
    guard(sheet, HEADER_ROW, HEADER_ROW + rows, fixed)
    _fit_rows(sheet, step)
    return Body(step, looks) if skipped else None


def _header(column: LiveColumn) -> str:
    header = column.header
    return header if isinstance(header, str) else str(header.value)


def _width(column: LiveColumn) -> float:
    if column.width:
        return column.width
    longest = max(map(len, _header(column).split()), default=0)
    for value in set(column.values):
        if isinstance(value, str):
            longest = max(longest, len(value))
        elif value is not None:
            longest = max(longest, len(f"{value:.3f}"))
    return min(max(longest + 4, _NARROWEST), _WIDEST)


def _write_heading(canvas: Canvas, sheet: Worksheet, step: LiveSheet, widths: list[float]) -> None:
    canvas.write(sheet, 0, 0, step.title, TITLE)
    sheet.set_row(0, 24)
    canvas.write(sheet, STAMP_ROW, 0, LIVE_MARK, replace(NOTE, wrap=False))
    fitting = sum(sum(widths[: place + 1]) <= _LEAD_WIDTH for place in range(len(widths)))
    span = max(2, fitting)
    sheet.merge_range(_LEAD_ROW, 0, _LEAD_ROW, span - 1, "", canvas.format(LEAD))
    canvas.write(sheet, _LEAD_ROW, 0, step.lead, LEAD)
    sheet.set_row(_LEAD_ROW, text_height(step.lead, sum(widths[:span])) + 6)
    pairs = zip(step.columns, widths, strict=True)
    lines = max(len(textwrap.wrap(_header(column), int(width) - 2)) for column, width in pairs)
    sheet.set_row(HEADER_ROW, _LINE_HEIGHT * lines + 5)


def _write_column(
    canvas: Canvas, sheet: Worksheet, step: LiveSheet, place: int, skipped: int
) -> Format:
    """Write a column's header, and its cells but for the first `skipped`. Return their format."""
    name, column = step.name, step.columns[place]
    style = Style(ruled=True, bold=column.strong, fill=TINT if column.strong else None)
    if column.number_format:
        style = replace(style, align="right", indent=1, number_format=column.number_format)
    else:
        style = replace(style, indent=1, wrap=bool(column.width))
    if column.editable:
        style = replace(style, fill=EDITABLE)
    heading = replace(HEADER, align=style.align, indent=style.indent)
    if isinstance(header := column.header, Computed):
        formula = formula_at(header.formula, name, HEADER_ROW)
        write_cell(sheet, HEADER_ROW, place, formula, header.value, canvas.format(heading))
    else:
        canvas.write(sheet, HEADER_ROW, place, header, heading)
    look = canvas.format(style)
    cells = zip(column.formulas[skipped:], column.values[skipped:], strict=True)
    for row, (template, value) in enumerate(cells, start=HEADER_ROW + 1 + skipped):
        if template is None:
            canvas.write(sheet, row, place, value, style)
        else:
            write_cell(sheet, row, place, formula_at(template, name, row), value, look)
    return look


def _fit_rows(sheet: Worksheet, step: LiveSheet) -> None:
    """Make each row tall enough for the texts that are wrapped."""
    wrapped = [column for column in step.columns if column.width]
    for record in range(len(wrapped[0].values) if wrapped else 0):
        height = max(text_height(str(each.values[record]), each.width - 3) for each in wrapped)
        sheet.set_row(HEADER_ROW + 1 + record, height)
