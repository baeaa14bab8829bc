"""A workbook being written in memory, with what all its sheets share."""

import io
from datetime import date, datetime
from typing import Any, TypeAlias

import xlsxwriter

from claustro.tables import layout
from claustro.tables.layout import Style
from claustro.tables.report import Formula
from claustro.tables.schema import Value

# XlsxWriter ships no type information.
Worksheet: TypeAlias = Any
Format: TypeAlias = Any

AUTHOR = "Claustro"
DATE_FORMAT = "dd/mm/yyyy"
PIXELS_PER_POINT = 4 / 3
_A4 = 9


class Canvas:
    def __init__(self, title: str, category: str, created: datetime) -> None:
        self._buffer = io.BytesIO()
        self._formats: dict[tuple[Style, bool], Format] = {}
        self.workbook = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.workbook.set_properties(
            {"title": title, "author": AUTHOR, "category": category, "created": created}
        )

    def add_sheet(self, name: str, landscape: bool = False) -> Worksheet:
        """Set to print on A4, one page wide."""
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.7, bottom=0.8)
        sheet.set_footer("&L{}&R{}".format(*layout.FOOTER))
        if landscape:
            sheet.set_landscape()
        return sheet

    def format(self, style: Style, as_text: bool = False) -> Format:
        key = style, as_text
        if key not in self._formats:
            properties = {
                "font_size": style.size,
                "bold": style.bold,
                "font_color": style.colour,
                "bg_color": style.fill,
                "align": style.align,
                "indent": style.indent,
                "valign": "vcenter",
                "text_wrap": style.wrap,
                "num_format": style.number_format,
                "bottom": int(style.ruled),
                "bottom_color": style.ruled and layout.RULE,
                "quote_prefix": as_text,
            }
            self._formats[key] = self.workbook.add_format(
                {k: v for k, v in properties.items() if v}
            )
        return self._formats[key]

    def write(self, sheet: Worksheet, row: int, column: int, value: Value, style: Style) -> None:
        """Text stays text whatever it starts with, even after the user edits the cell."""
        if isinstance(value, str) and value:
            sheet.write_string(row, column, value, self.format(style, value[0] in "=+-@'"))
        elif isinstance(value, Formula):
            sheet.write_formula(row, column, value.text, self.format(style), float(value))
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, self.format(style))
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value, self.format(style))
        else:
            sheet.write_blank(row, column, None, self.format(style))

    def finish(self) -> bytes:
        self.workbook.close()
        return self._buffer.getvalue()
