"""When a report was computed, from what, and whether a sheet of it has been edited since.

The fingerprint («Huella de los datos») changes with everything that can change a result. It looks
like 2-4FKA19CZ. Where an analysis or another job also read data of its own, such as Escenarios, a
code for those follows: 2-4FKA19CZ-90DXT3. docs/input.md states the contract in full.
"""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from claustro.reports.job_readings import JOB_READINGS, JobReading
from claustro.tables.book import Book
from claustro.tables.constants import NAME, VALUE, ConstantsSheet
from claustro.tables.grid import STAMP_ROW, Cell, Source, address, is_blank, seal_in, shown
from claustro.tables.schema.kinds import Text
from claustro.tables.schema.sheet import AnyColumn, Column, Sheet, Value
from claustro.tables.schema.table import Table
from claustro.tables.text import label_key

# Raise the number whenever the same data would get another code, so that older stamps read as
# "cannot tell". The first form had no prefix, and missed changes to headers and to row order.
_FORM = "2"
_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32: no letter looks like a number
_DATA_LENGTH = 8  # 40 bits
_ANALYSIS_LENGTH = 6
_FINGERPRINT = re.compile(rf"Huella de los datos: ({_FORM}(?:-[0-9A-Z]+){{1,2}})\. Control")

# It heads the stamp of a sheet in the user's workbook, while that sheet is out of date.
OUT_OF_DATE = "HOJA DESACTUALIZADA: los datos cambiaron después de este cálculo. Repítalo. · "

# Control characters, which reading removes from every text.
_BETWEEN_CELLS = "\x1f"
_BETWEEN_ROWS = "\x1e"
_BETWEEN_SHEETS = "\x1d"


def fingerprint(inputs: Sequence[Table]) -> str:
    """Return the code of the data that a report was computed from.

    To learn whether a sheet's stamp is up to date, use `still_holds`, and not equality.
    """
    parts = [_FORM, _data_code(inputs)]
    if for_analyses := [table for table in inputs if table.sheet.is_for_analysis and len(table)]:
        parts.append(_digest(for_analyses, _ANALYSIS_LENGTH))
    return "-".join(parts)


def still_holds(
    stamped: str | None, inputs: Sequence[Table], sources: Sequence[Source], sheets: Sequence[Sheet]
) -> bool:
    """Return whether a result with this fingerprint is that of a workbook's present data.

    `inputs` are the deciding inputs of any job's run or check of that workbook, `sources` its
    sheets, and `sheets` the job's declarations. A sheet such as Escenarios or Preferencias counts
    only if the stamp covers it. It is then read from `sources`, since other runs do not have it.
    """
    if stamped is None:
        return False
    _, data_code, *analysis_code = stamped.split("-")
    if data_code != _data_code(inputs):
        return False
    if not analysis_code:
        return True
    book = Book(sources, sheets)
    found = [book.peek(sheet) for sheet in sheets if sheet.is_for_analysis]
    tables = [table for table in found if table]
    is_sound = not any(table.faulty for table in tables)  # a faulty cell would pass for a blank one
    if is_sound and analysis_code == [_digest(tables, _ANALYSIS_LENGTH)]:
        return True
    own_data = (_own_data(reading, inputs, book, sheets) for reading in JOB_READINGS)
    return any(analysis_code == [_digest([each], _ANALYSIS_LENGTH)] for each in own_data)


def with_own_data(
    shared: Sequence[Table], reading: JobReading, sources: Sequence[Source], sheets: Sequence[Sheet]
) -> list[Table]:
    """Return a job's deciding inputs: the shared tables, and one for what only that job reads."""
    return [*shared, _own_data(reading, shared, Book(sources, sheets), sheets)]


def _own_data(
    reading: JobReading, inputs: Sequence[Table], book: Book, sheets: Sequence[Sheet]
) -> Table:
    """Return a table with a text for each of the job's own constants and sheets."""
    texts = [reading.job]
    for table in inputs:
        if isinstance(table.sheet, ConstantsSheet):
            values = dict(zip(table[NAME], table[VALUE], strict=True))
            texts += (_canonical_text(values.get(name)) for name in reading.constants)
    declared = {sheet.name: sheet for sheet in sheets}
    texts += (_whole_sheet(declared[name], book) for name in reading.sheets if name in declared)
    for first, second in reading.compared:
        if first in declared and book.has_records(declared[first]):
            texts.append(_whole_sheet(declared[second], book))
    own = Sheet(reading.job, "", columns=[Column("", "", kind=Text())], is_for_analysis=True)
    return Table.of(own, [(text,) for text in texts])


def _whole_sheet(sheet: Sheet, book: Book) -> str:
    """Return the sheet as text, with the columns that decide nothing in Asignar cargos."""
    if not book.has_records(sheet):
        return ""
    table = book.peek(sheet)
    if table is None or table.faulty:  # its own job may still read it, so take the bare cells
        rows = (row for source in book.sources_of(sheet) for row in source.load().rows)
        return _BETWEEN_ROWS.join(_BETWEEN_CELLS.join(map(shown, row)) for row in rows)
    columns = [
        replace(column, kind=Text(), is_personal=False, is_informative=False)
        for column in table.sheet.columns
    ]
    return _as_text(replace(table, sheet=replace(table.sheet, columns=columns)))


def _data_code(inputs: Sequence[Table]) -> str:
    return _digest((table for table in inputs if not table.sheet.is_for_analysis), _DATA_LENGTH)


def _digest(tables: Iterable[Table], length: int) -> str:
    """Return a hash of the tables. One without records is the same as one that is absent."""
    texts = sorted(_as_text(table) for table in tables if len(table))
    digest = hashlib.sha256(_BETWEEN_SHEETS.join(texts).encode()).digest()
    return "".join(_DIGITS[byte % len(_DIGITS)] for byte in digest[:length])


def _as_text(table: Table) -> str:
    """Return the sheet's name, its headers and its rows, less what no result depends on."""
    columns = _deciding_columns(table)
    cells = [_canonical(values) for values in columns.values()]
    rows = [_BETWEEN_CELLS.join(row) for row in zip(*cells, strict=True)]
    if not table.sheet.row_order_matters:
        rows.sort()
    return _BETWEEN_ROWS.join([table.sheet.name, _BETWEEN_CELLS.join(columns), *rows])


def _deciding_columns(table: Table) -> dict[str, Sequence[Value]]:
    """Return, by header, the values that can change a result."""
    sheet = table.sheet
    if isinstance(sheet, ConstantsSheet):
        values = dict(zip(table[NAME], table[VALUE], strict=True))
        given = {each: [values.get(each.name)] for each in sheet.parameters}
        return {each.name: value for each, value in given.items() if _counts(each, value)}
    columns = [column for column in sheet.columns if _counts(column, table[column])]
    if sheet.has_symbols:  # the headers are a model's variables, whose spelling and order count
        return {column.name: table[column] for column in columns}
    # Other sheets name a column by its key, wherever it stands.
    by_key = {label_key(column.name): table[column] for column in columns}
    return {key: by_key[key] for key in sorted(by_key)}


def _counts(column: AnyColumn, values: Sequence[Value]) -> bool:
    if column.is_addition and all(value == column.default for value in values):
        return False  # so that the results stamped by an earlier release are still up to date
    return column.decides


def _canonical(values: Sequence[Value]) -> list[str]:
    texts = {value: _canonical_text(value) for value in set(values)}
    return [texts[value] for value in values]


def _canonical_text(value: Value) -> str:
    if isinstance(value, int | float):
        # A spreadsheet takes 15 digits. A report's file holds 16, and rounding to those first
        # gives the same 15 before and after it is written.
        return f"{float(f'{value:.16g}'):.15g}"
    return shown(value)


def provenance(origin: str, moment: datetime, code: str) -> str:
    """Return the line that stands under a result's title. `code` is its fingerprint."""
    return (
        f"Calculado con Claustro el {moment:%d/%m/%Y} a las {moment:%H:%M}, a partir de {origin}. "
        f"Huella de los datos: {code}."
    )


def checked_line(moment: datetime) -> str:
    """Return the line that stands under the title of a list of problems."""
    return f"Revisado con Claustro el {moment:%d/%m/%Y} a las {moment:%H:%M}."


def stamp(line: str, name: str, rows: Sequence[Sequence[Cell]]) -> str:
    """Return the line, followed by a code for everything else that the sheet holds."""
    return f"{line} Control de la hoja: {_seal(name, rows)}."


def is_as_written(name: str, rows: Sequence[Sequence[Cell]]) -> bool:
    """Return whether a stamped sheet still holds just what Claustro wrote in it."""
    return seal_in(rows[STAMP_ROW][0]) == _seal(name, rows)


def stamped_fingerprint(cell: Cell) -> str | None:
    """Return the fingerprint in a stamp, or None if it has none of the present form.

    None means that nobody can tell whether the sheet is up to date.
    """
    found = _FINGERPRINT.search(shown(cell))
    return found[1] if found else None


def _as_saved(cell: Cell) -> Cell:
    """Return a number with the 16 digits that a file holds, which may round the other way."""
    return float(f"{cell:.16g}") if isinstance(cell, float) else cell


def _seal(name: str, rows: Sequence[Sequence[Cell]]) -> str:
    cells = (
        f"{address(row, column)}={shown(_as_saved(cell))}"
        for row, values in enumerate(rows)
        for column, cell in enumerate(values)
        if not is_blank(cell) and (row, column) != (STAMP_ROW, 0)
    )
    return hashlib.sha256("\x1f".join([name, *cells]).encode()).hexdigest()[:6].upper()
