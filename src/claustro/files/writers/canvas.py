"""A workbook being written in memory, with what all its sheets share."""

import io
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any, TypeAlias

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from claustro.files.writers.long_columns import RISKY_STARTS, LongColumns, with_long_columns
from claustro.reports.page import FOOTER
from claustro.reports.result_table import CellFormula
from claustro.reports.styles import FONT, RULE, Style
from claustro.scratch import scratch_folder
from claustro.tables.schema.sheet import Value

# XlsxWriter ships no type information.
Worksheet: TypeAlias = Any
Format: TypeAlias = Any

AUTHOR = "Claustro"
DATE_FORMAT = "dd/mm/yyyy"
PIXELS_PER_POINT = 4 / 3
_A4 = 9
_LONG_COLUMN = 150  # cells
_MOST_ROWS_IN_MEMORY = 50_000  # past this, their XML would double the memory in use


def _points(size: int) -> float:
    """Return the size at which our font is as wide as Calibri, in which styles are measured."""
    return round(2 * size * 10 / 11) / 2


class Canvas:
    def __init__(self, title: str, category: str, created: datetime) -> None:
        self._buffer = io.BytesIO()
        self._formats: dict[tuple[Style, bool], Format] = {}
        self._long_columns: dict[int, LongColumns] = {}  # by the position of their sheet
        usual_font = {"font_name": FONT, "font_size": _points(Style().size)}
        self.workbook = xlsxwriter.Workbook(
            self._buffer, {"in_memory": True, "default_format_properties": usual_font}
        )
        self.workbook.set_properties(
            {"title": title, "author": AUTHOR, "category": category, "created": created}
        )

    def add_sheet(self, name: str, landscape: bool = False) -> Worksheet:
        """Add a sheet that prints on A4, one page wide."""
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.7, bottom=0.8)
        sheet.set_footer("&L{}&R{}".format(*FOOTER))
        if landscape:
            sheet.set_landscape()
        return sheet

    def format(self, style: Style, as_text: bool = False) -> Format:
        """Return the workbook's format for a style. With `as_text`, the cell is never a formula."""
        key = style, as_text
        if key not in self._formats:
            properties = {
                "font_size": _points(style.size),
                "bold": style.bold,
                "underline": int(style.underlined),
                "font_color": style.colour,
                "bg_color": style.fill,
                "align": style.align,
                "indent": style.indent,
                "valign": "top" if style.at_top else "vcenter",
                "text_wrap": style.wrap,
                "num_format": style.number_format,
                "bottom": int(style.ruled),
                "bottom_color": RULE if style.ruled else None,
                "quote_prefix": as_text,
            }
            self._formats[key] = self.workbook.add_format(
                {name: value for name, value in properties.items() if value}
            )
        return self._formats[key]

    def write(self, sheet: Worksheet, row: int, column: int, value: Value, style: Style) -> None:
        self.write_down(sheet, row, column, [value], style)

    def write_down(
        self,
        sheet: Worksheet,
        top: int,
        column: int,
        values: Iterable[Value],
        style: Style,
        with_blanks: bool = True,
    ) -> None:
        """Write values down a column, from the row `top`.

        Text stays text whatever it starts with, even after the user edits the cell. A long
        column does not replace cells that were written before it.
        """
        look = self.format(style)
        listed = list(values)
        cells: Iterable[tuple[int, Value]] = enumerate(listed, start=top)
        if len(listed) >= _LONG_COLUMN:
            place = self.workbook.worksheets().index(sheet)
            aside = self._long_columns.setdefault(place, LongColumns())
            cells = aside.take(top, column, listed, look, with_blanks)
        for row, value in cells:
            if isinstance(value, str) and value:
                is_risky = value[0] in RISKY_STARTS
                sheet.write_string(
                    row, column, value, self.format(style, as_text=True) if is_risky else look
                )
            elif isinstance(value, CellFormula):
                sheet.write_formula(row, column, value.text, look, float(value))
            elif isinstance(value, int | float):
                sheet.write_number(row, column, value, look)
            elif isinstance(value, date):
                sheet.write_datetime(row, column, value, look)
            elif with_blanks:
                sheet.write_blank(row, column, None, look)

    def finish(self) -> bytes:
        """Close the workbook and return its bytes.

        Raises OSError if a large workbook finds no room for its temporary files.
        """
        self._close()
        content = self._buffer.getvalue()
        return with_long_columns(content, self._long_columns) if self._long_columns else content

    def _close(self) -> None:
        if sum(len(sheet.table) for sheet in self.workbook.worksheets()) < _MOST_ROWS_IN_MEMORY:
            self.workbook.close()
            return
        with scratch_folder() as folder:
            self.workbook.in_memory, self.workbook.tmpdir = False, str(folder)
            try:
                self.workbook.close()
            except FileCreateError as error:
                raise error.args[0] from None
