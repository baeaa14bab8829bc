"""Sheets that nothing reads, and that look as if they hold more rows of a table."""

import re
from collections.abc import Iterator, Mapping, Sequence

from claustro.tables.cleaning.header import find_header
from claustro.tables.grid import LIVE_MARK, STAMP_ROW, Cell, Source, is_blank, is_stamp, shown
from claustro.tables.problems import Doubt, FileError, InputError, Problem, Problems
from claustro.tables.schema.glossary import IGNORE, SHEET_NAME, row_to_add
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import label_key, words_of


def top_rows(source: Source) -> Sequence[Sequence[Cell]]:
    """Return the first rows of a sheet of data, and none for a result or an unreadable sheet."""
    try:
        rows = (source.load_top or source.load)().rows[:60]
    except (InputError, FileError):
        return ()
    return () if is_result(rows) else rows


def is_result(rows: Sequence[Sequence[Cell]]) -> bool:
    """Return whether the rows are of a sheet that Claustro wrote as a result."""
    cell = rows[STAMP_ROW][0] if len(rows) > STAMP_ROW and rows[STAMP_ROW] else None
    return is_stamp(cell) or shown(cell).endswith(LIVE_MARK)


def has_headers_of(
    sheet: Sheet, source: Source, rows: Sequence[Sequence[Cell]], renamed: Mapping[str, str | None]
) -> set[str]:
    """Return the columns that the rows name, if those are most of the required ones over data."""
    header = find_header(sheet, source, rows, Problems(), renamed)
    if header is None or all(all(map(is_blank, row)) for row in rows[header.row + 1 :]):
        return set()
    named = {column.name for column in sheet.columns if column.name in header.places}
    required = {column.name for column in sheet.columns if column.is_required}
    return named if len(named) > 1 and 3 * len(named & required) > 2 * len(required) else set()


def look_alike(
    source: Source,
    rows: Sequence[Sequence[Cell]],
    table: Table,
    sheet: Sheet,
    renamed: Mapping[str, str | None],
) -> Iterator[Problem]:
    """Yield a warning if a source, which starts with these rows, may hold more of the table."""
    filled = [row for row in rows if any(map(shown, row))]
    present = {column.name for column in sheet.columns if column.name in table.places}
    shared = has_headers_of(sheet, source, rows, renamed) & present
    names = (sheet.name, *sheet.aliases, *table.source_names)
    is_clear = True
    if len(shared) > 1 and (sheet.is_listing or 5 * len(shared) >= 3 * len(present)):
        sign = "tiene los encabezados de"
    elif filled and sheet.is_listing and _are_like_records(filled, table):
        sign = "tiene, sin encabezados, filas como las de"
    elif filled and any(extends(each, other) for each in source.names for other in names):
        sign, is_clear = "se llama casi como la hoja", False
    else:
        return
    name = source.own_name
    if label_key(name) in sheet.spellings() and source.file:
        if _holds_nothing_new(rows, table):  # the workbook from which a CSV file was saved
            return
        name = source.file
    to_add = row_to_add(SHEET_NAME, name, sheet.name)
    problem = Problem(
        say("«{}» {} {}, pero el cálculo no la usa.", name, sign, sheet.name),
        say("Si trae más filas, {}. Si no, escriba «{}» en «Equivale a».", to_add, IGNORE),
        source.name,
        file=source.file,
    )
    yield Doubt.of(problem) if is_clear else problem


def _are_like_records(rows: Sequence[Sequence[Cell]], table: Table) -> bool:
    """Tell whether most rows have, where the table does, the names and options that it has."""
    known = {
        table.places[column.name]: set(map(shown, set(table.cells[column.name])))
        for column in table.sheet.columns
        if column.is_required
        and column.name in table.places
        and (column.refers_to or isinstance(column.kind, Choice))
    }
    wide = (row for row in rows if sum(not is_blank(cell) for cell in row) > len(known))

    def is_alike(row: Sequence[Cell]) -> bool:
        return all(place < len(row) and shown(row[place]) in known[place] for place in known)

    return bool(known) and 2 * sum(map(is_alike, wide)) > len(rows)


def _holds_nothing_new(rows: Sequence[Sequence[Cell]], table: Table) -> bool:
    """Tell whether the rows under the header start with texts that the table has."""
    known = {shown(cell) for cells in table.cells.values() for cell in set(cells)}
    return all(shown(row[0]) in known for row in rows[table.header_row + 1 :] if row and row[0])


def extends(name: str, other: str) -> bool:
    """Tell whether a name is the other with something added, as «Profesores (2)» is."""
    words = words_of(re.sub(r"(?<=\D)(?=\d)", " ", name))
    stem = [word for word in words_of(other) if not word.isdecimal()]
    return (
        bool(stem)
        and stem != ["hoja"]
        and (words[: len(stem)] == stem or words == ["copia", *stem])
    )
