"""The header of a sheet of input. In one that is still to be filled in, it says what to type."""

from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

from claustro.reports.page import text_height
from claustro.reports.styles import HEADER, NAVY, Style
from claustro.tables.schema.equivalence_sheet import EquivalencesSheet
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import AnyColumn, Sheet
from claustro.tables.schema.table import Table

# Readers ignore it. It goes in front, or Calc would complete a typed «DE» to «Dedicación».
REQUIRED_MARK = "* "
_OPTIONAL = replace(HEADER, colour=NAVY, fill="#CFDDF0")
_FILTER_BUTTON = 5  # characters
_NARROWEST = 9
_WIDEST_OPTIONAL = 24
_LONG_NAME_LINES = 3
_ONE_LINE = 20  # points


class Header(NamedTuple):
    text: str
    style: Style
    width: float
    height: float = _ONE_LINE
    prompt: str = ""  # shown beside the selected cell of its column


def is_for_typing(table: Table) -> bool:
    """Return whether the table is one for the user to fill in, or was read from such a sheet."""
    if not table:
        return not isinstance(table.sheet, EquivalencesSheet)
    if not table.sheet.usual_columns:
        return False
    as_read = sorted(table.places, key=lambda name: table.places[name])
    return as_read == [column.name for column in _typing_order(table.sheet)]


def required_first(table: Table) -> Table:
    """Return the table with its required columns first, if its sheet names its usual ones."""
    if not table.sheet.usual_columns:
        return table
    columns = _typing_order(table.sheet)
    return replace(
        table,
        sheet=replace(table.sheet, columns=columns),
        values={column.name: table[column] for column in columns},
        places={column.name: place for place, column in enumerate(columns)},
    )


def _typing_order(sheet: Sheet) -> tuple[AnyColumn, ...]:
    required = [column for column in sheet.columns if column.is_required]
    return tuple(dict.fromkeys([*required, *sheet.usual_columns, *sheet.columns]))


def plain_headers(sheet: Sheet) -> list[Header]:
    return [Header(each.name, HEADER, _width(each, len(each.name))) for each in sheet.columns]


def guiding_headers(sheet: Sheet) -> list[Header]:
    """Return headers that spell out each abbreviation, and mark the required columns."""
    return [_guiding_header(column) for column in sheet.columns]


def _guiding_header(column: AnyColumn) -> Header:
    text, style = column.long_name or column.name, _OPTIONAL
    if column.is_required:
        text, style = REQUIRED_MARK + text, HEADER
    if not column.long_name:
        width = _width(column, len(text))
        if not column.is_required:
            width = min(width, max(_WIDEST_OPTIONAL, len(text) + _FILTER_BUTTON))
        return Header(text, style, width, prompt=_completion_warning(column))
    longest_word = max(map(len, text.split()))
    width = _width(column, max(longest_word, len(text) // _LONG_NAME_LINES))
    return Header(text, style, width, text_height(text, width - _FILTER_BUTTON + 2))


def _completion_warning(column: AnyColumn) -> str:
    """Return a warning if one option starts another, to which a spreadsheet would complete it."""
    options = column.kind.options if isinstance(column.kind, Choice) else ()
    for short, long in permutations(options, 2):
        if long.startswith(short):
            return (
                f"Si escribe «{short}» y la hoja lo completa como «{long}», pulse Supr antes de "
                "seguir, o elíjalo de la lista."
            )
    return ""


def _width(column: AnyColumn, letters: int) -> float:
    return max(column.width, letters + _FILTER_BUTTON, _NARROWEST)
