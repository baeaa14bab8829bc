"""A report's Índice: a link to every other sheet, in groups that have the colour of their tabs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.files.writers.canvas import Canvas, Worksheet
from claustro.jobs.stated_kind import CHARTS, INDEX
from claustro.reports.page import text_height
from claustro.reports.provenance import stamp
from claustro.reports.report import SetsChart
from claustro.reports.roles import Role, role_of
from claustro.reports.styles import HEADER, LINK, NOTE, TITLE, Style
from claustro.tables.grid import STAMP_ROW, Cell
from claustro.tables.schema.table import Table

_WIDTHS = (28, 70)
_NAME = Style(colour=LINK, underlined=True, ruled=True, indent=1)
_TEXT = Style(wrap=True, ruled=True)


class IndexEntry(NamedTuple):
    """A sheet in the index."""

    name: str
    role: Role
    description: str


def input_entries(tables: Iterable[Table], chart: SetsChart | None = None) -> list[IndexEntry]:
    """Return the entries of some sheets of input, and of the sheet that draws their sets."""
    entries = [IndexEntry(each.sheet.name, role_of(each.sheet), each.sheet.help) for each in tables]
    if chart:
        description = f"El dibujo de la hoja {chart.sheet.name}."
        entries.append(IndexEntry(CHARTS, Role.POLICY, description))
    return entries


def write_index(canvas: Canvas, entries: Sequence[IndexEntry], line: str) -> None:
    """Add the sheet. `line` goes under its title, stamped so that it is never taken for data."""
    sheet = canvas.add_sheet(INDEX)
    sheet.hide_gridlines(2)
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    canvas.write(sheet, 0, 0, INDEX, TITLE)
    written: list[list[Cell]] = [[INDEX], []]
    for role in _roles_in_order(entries):
        row = len(written) + 1
        _write_across(canvas, sheet, row, role.heading, replace(HEADER, fill=role.colour))
        written += [[], [role.heading]]
        for entry in entries:
            if entry.role is role:
                _write_entry(canvas, sheet, len(written), entry)
                written.append([entry.name, entry.description])
    _write_across(canvas, sheet, STAMP_ROW, stamp(line, INDEX, written), NOTE)


def _roles_in_order(entries: Sequence[IndexEntry]) -> list[Role]:
    return [role for role in Role if any(entry.role is role for entry in entries)]


def _write_across(canvas: Canvas, sheet: Worksheet, row: int, text: str, style: Style) -> None:
    sheet.merge_range(row, 0, row, len(_WIDTHS) - 1, "", canvas.format(style))
    canvas.write(sheet, row, 0, text, style)
    sheet.set_row(row, text_height(text, sum(_WIDTHS), style.size))


def _write_entry(canvas: Canvas, sheet: Worksheet, row: int, entry: IndexEntry) -> None:
    corner = "'{}'!A1".format(entry.name.replace("'", "''"))
    sheet.write_url(row, 0, f"internal:{corner}", canvas.format(_NAME), entry.name)
    canvas.write(sheet, row, 1, entry.description, _TEXT)
    sheet.set_row(row, text_height(entry.description, _WIDTHS[1]))
