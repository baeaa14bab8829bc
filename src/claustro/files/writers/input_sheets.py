"""Writing a sheet of data as an Excel table, with the notes and drop-downs it declares."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from claustro.files.writers.canvas import AUTHOR, DATE_FORMAT, Canvas, Worksheet
from claustro.files.writers.constants_rows import (
    FOLDED_HELP,
    FRACTION_FORMAT,
    ConstantRow,
    as_fraction,
    constant_rows,
    folded_rows,
)
from claustro.files.writers.input_headers import (
    Header,
    guiding_headers,
    is_for_typing,
    plain_headers,
    required_first,
)
from claustro.reports.page import text_height
from claustro.reports.roles import role_of
from claustro.reports.styles import GREY, NAVY, Style, number_format
from claustro.tables import constants
from claustro.tables.grid import column_letters, shown
from claustro.tables.schema.kinds import FIRST_YEAR, LAST_YEAR, Choice, Date, Number
from claustro.tables.schema.sheet import AnyColumn, ForeignKey, Sheet
from claustro.tables.schema.table import Table
from claustro.tables.text import label_key

_LAST_ROW = 1_048_575
_GROUP_HEADING = Style(bold=True, colour=NAVY, fill="#CFDDF0")


Decimals = Mapping[tuple[str, str], int]  # to show, by the names of a sheet and a column


def write_tables(canvas: Canvas, tables: Sequence[Table]) -> None:
    """Add a sheet for each table, with all in sight and in its declared order."""
    sheets = [table.sheet for table in tables]
    for table in tables:
        _write_table(canvas, table, sheets, {}, plain_headers(table.sheet))


def write_tables_to_edit(canvas: Canvas, tables: Sequence[Table], decimals: Decimals) -> None:
    """Add a new workbook's sheets. Empty ones are made for typing, and Constantes is folded."""
    tables = [required_first(table) if is_for_typing(table) else table for table in tables]
    sheets = [table.sheet for table in tables]
    for table in tables:
        headers = (
            guiding_headers(table.sheet) if is_for_typing(table) else plain_headers(table.sheet)
        )
        _write_table(canvas, table, sheets, decimals, headers, is_folded=True)


def _write_table(
    canvas: Canvas,
    table: Table,
    sheets: Collection[Sheet],
    decimals: Decimals,
    headers: Sequence[Header],
    is_folded: bool = False,
) -> None:
    columns = table.sheet.columns
    widths = [header.width for header in headers]
    sheet = canvas.add_sheet(table.sheet.name, landscape=sum(widths) > 128)
    sheet.set_tab_color(role_of(table.sheet).colour)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_row(0, max(header.height for header in headers))
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    styles = [_style(column, decimals.get((table.sheet.name, column.name))) for column in columns]
    settings = []
    if isinstance(table.sheet, constants.ConstantsSheet):
        settings = list(constant_rows(table.sheet, table))
    sheet.add_table(
        0,
        0,
        max(len(settings or table), 1),
        len(columns) - 1,
        {
            "name": f"Tabla{label_key(table.sheet.name).capitalize()}",
            "style": "Table Style Light 1",
            "autofilter": not settings,  # sorting would part the constants from their headings
            "columns": [
                {
                    "header": header.text,
                    "header_format": canvas.format(replace(header.style, align=style.align)),
                    "format": canvas.format(style),
                }
                for header, style in zip(headers, styles, strict=True)
            ],
        },
    )
    for place, column in enumerate(columns):
        sheet.set_column(place, place, widths[place], canvas.format(styles[place]))
        _add_note(sheet, 0, place, column.explain())
        if rule := _validation(column, sheets):
            if prompt := headers[place].prompt:
                rule["input_message"] = prompt
            sheet.data_validation(1, place, _LAST_ROW, place, rule)
    if settings:
        _write_constants(canvas, sheet, settings, is_folded)
        return
    for place, column in enumerate(columns):
        canvas.write_down(sheet, 1, place, table[column], styles[place], with_blanks=False)


def _write_constants(
    canvas: Canvas, sheet: Worksheet, rows: Sequence[ConstantRow], is_folded: bool
) -> None:
    """Write the rows of Constantes, where each row, not each column, has its own kind."""
    folded = folded_rows(rows) if is_folded else set()
    if folded:
        sheet.outline_settings(symbols_below=False)
    for row, (name, value, description, parameter, is_heading) in enumerate(rows, start=1):
        if is_heading and row + 1 in folded:
            description = FOLDED_HELP
        look = _GROUP_HEADING if is_heading else Style()
        value_look = look
        if parameter is not None:
            value_look = replace(_style(parameter), align="left")
            if as_fraction(parameter, value):
                value_look = replace(value_look, number_format=FRACTION_FORMAT)
            if rule := _validation(parameter, ()):
                sheet.data_validation(row, 1, row, 1, rule)
        canvas.write(sheet, row, 0, name, replace(look, wrap=True))
        canvas.write(sheet, row, 1, value, value_look)
        canvas.write(sheet, row, 2, description, Style(10, colour=GREY, fill=look.fill, wrap=True))
        heights = (
            text_height(shown(name), constants.NAME.width),
            text_height(shown(description), constants.DESCRIPTION.width, 10),
        )
        if row in folded:
            outline = {"level": 1, "hidden": True}
        else:
            outline = {"collapsed": row + 1 in folded}
        sheet.set_row(row, max(heights) + (2 if is_heading else 0), None, outline)


def _style(column: AnyColumn, decimals: int | None = None) -> Style:
    if decimals is not None:
        return Style(align="center", number_format=number_format(decimals))
    if isinstance(column.kind, Date):
        return Style(align="center", number_format=DATE_FORMAT)
    if isinstance(column.kind, Number):
        return Style(align="center")
    # As text, a code keeps its leading zeros. In other columns that would disable formulas.
    return Style(number_format="@" if column.is_code else None)


def _add_note(sheet: Worksheet, row: int, column: int, text: str) -> None:
    lines = len(text) // 42 + 1
    options = {"author": AUTHOR, "font_size": 10, "width": 300, "height": 30 + 17 * lines}
    sheet.write_comment(row, column, text, options)


def _validation(column: AnyColumn, sheets: Collection[Sheet]) -> dict[str, Any] | None:
    """Return XlsxWriter's rule for what may be typed in a column, or None for free text."""
    kind = column.kind
    if column.drop_down:
        source = _drop_down_formula(column.drop_down, sheets)
        # Only a suggestion: the other sheet may not be filled in yet.
        return {"validate": "list", "source": source, "show_error": False} if source else None
    rule: dict[str, Any] = {
        "error_title": column.name[:32],
        "error_message": f"Escriba {kind.describe()}."[:255],
    }
    if isinstance(kind, Choice):
        is_closed = not (kind.is_open or column.takes_own_options)
        rule.update(validate="list", source=list(kind.options), show_error=is_closed)
    elif isinstance(kind, Date):
        rule.update(
            validate="date",
            criteria="between",
            minimum=date(FIRST_YEAR, 1, 1),
            maximum=date(LAST_YEAR, 12, 31),
        )
    elif isinstance(kind, Number):
        least_positive = 1 if kind.whole else 0.000001
        rule.update(
            validate="integer" if kind.whole else "decimal",
            criteria="between",
            minimum=least_positive if kind.positive else kind.minimum,
            maximum=kind.maximum,
        )
    else:
        return None
    return rule


def _drop_down_formula(key: ForeignKey, sheets: Collection[Sheet]) -> str | None:
    """Return the formula for the names that a key refers to, if their sheet is in the workbook."""
    source = next((sheet for sheet in sheets if sheet.name == key.sheet), None)
    if source is None:
        return None
    top = f"'{source.name}'!${column_letters(source.index(key.column))}$1"
    if key.only is None:
        return f"=OFFSET({top},1,0,MAX(1,COUNTA({whole_column(source, key.column)})-1),1)"
    selector, wanted = key.only
    cells = whole_column(source, selector)
    return f'=OFFSET({top},MATCH("{wanted}",{cells},0)-1,0,COUNTIF({cells},"{wanted}"),1)'


def whole_column(sheet: Sheet, column_name: str) -> str:
    """Return the reference to a sheet's whole column, such as 'Personal'!$A:$A."""
    letters = column_letters(sheet.index(column_name))
    return f"'{sheet.name}'!${letters}:${letters}"
