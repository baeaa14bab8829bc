"""Workbooks in .xlsx and .xlsm."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import cast

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from claustro.files.xlsx_special import SpecialCells
from claustro.tables.grid import Cell, Grid, Merged, Percent, Source
from claustro.tables.problems import FileError


def workbook_sources(file: str, content: bytes) -> list[Source]:
    with _reading(file):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        special = SpecialCells(content)
        names = [s.name for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    return [Source(name, partial(_load, file, workbook, special, name)) for name in names]


@contextmanager
def _reading(file: str) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise FileError(
            f"«{file}» tiene contraseña. Guarde una copia sin ella y use esa copia."
        ) from error
    except Exception as error:  # zip, zlib, XML and calamine each have errors of their own
        raise FileError(
            f"«{file}» está dañado o no es un libro .xlsx. "
            "Ábralo en Excel y guárdelo como «Libro de Excel (.xlsx)»."
        ) from error


def _load(file: str, workbook: CalamineWorkbook, special: SpecialCells, name: str) -> Grid:
    with _reading(file):
        sheet = workbook.get_sheet_by_name(name)
        rows = cast("list[list[Cell]]", sheet.to_python(skip_empty_area=False))
        for row, column, cell in special.in_sheet(name):
            # A percent format changes nothing in a text, a date or a blank.
            if not isinstance(cell, Percent) or _holds_number(rows, row, column):
                _put(rows, row, column, cell)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            if top < len(rows) and left < len(rows[top]) and rows[top][left] != "":
                for row in range(top + 1, min(bottom + 1, len(rows))):
                    _put(rows, row, left, Merged(rows[top][left]))
    return Grid(rows)


def _holds_number(rows: list[list[Cell]], row: int, column: int) -> bool:
    return row < len(rows) and column < len(rows[row]) and type(rows[row][column]) in (int, float)


def _put(rows: list[list[Cell]], row: int, column: int, cell: Cell) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([None] * (column + 1 - len(rows[row])))
    rows[row][column] = cell
