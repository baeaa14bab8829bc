"""A report's sheets, whose columns are read as pandas Series."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import IO, Any, TypeAlias

import openpyxl
import pandas as pd
from openpyxl.utils import get_column_letter

from claustro.verification.cells import WrongCell, is_number, name, text

Rows: TypeAlias = Sequence[Sequence[object]]
Kind: TypeAlias = Callable[[object], Any]  # one of the functions in `cells`
Column: TypeAlias = "pd.Series[Any]"

_HEADING_ROWS = 12  # a report has 4, and someone may add a letterhead
_SPELT_OUT = re.compile(
    r"(?:Horas|Factor|Porcentaje) de .+ \((HCT|HL|HP|Hcamp|Hsem|HRE|FPHCT|POAD|PA[DIMA]|PAEX)\)"
    r"|(Límite) de alumnos por sección"
)
_STAMP = re.compile("Control de la hoja:|Hoja de fórmulas del libro vivo")


class NotRecomputed(Exception):
    """Something that this calculation does not cover. The reason is Spanish."""

    def __init__(self, reason: str, sheet: str = "", cell: str = "") -> None:
        super().__init__(reason)
        self.reason, self.sheet, self.cell = reason, sheet, cell


def read_workbook(file: IO[bytes], progress: Callable[[str], None]) -> dict[str, Rows]:
    """Return the values of every sheet, hidden ones too."""
    sheets: dict[str, Rows] = {}
    for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
        progress(f"leyendo {sheet.title}")
        sheet.reset_dimensions()  # the size that a file states may be wrong
        sheets[sheet.title] = [[_value(cell) for cell in row] for row in sheet.iter_rows()]
    return sheets


def _value(cell: Any) -> object:
    """Return a percentage as text, so that the 0.5 behind «50 %» is not taken for 0.5 %."""
    if isinstance(cell.value, int | float) and cell.number_format.endswith("%"):
        return f"{100 * cell.value:g} %"
    return cell.value


def address(row: int, column: int) -> str:
    """Return «C5» for row 5 and column 2."""
    return f"{get_column_letter(column + 1)}{row}"


def column_name(header: str) -> str:
    """Return the name of the column under a header, which a blank workbook spells out and marks."""
    header = header.removeprefix("* ")
    if spelt_out := _SPELT_OUT.fullmatch(header):
        return name(spelt_out[1] or spelt_out[2])
    return name(header)


class Sheet:
    """The rows under a header, by their number in the spreadsheet."""

    def __init__(self, title: str, rows: Rows, header_row: int = 1) -> None:
        self.title, self.header_row = title, header_row
        self.headers = [text(cell) for cell in rows[header_row - 1]] if rows else []
        self._names = [column_name(header) for header in self.headers]
        below = enumerate(rows[header_row:], start=header_row + 1)
        self.rows = {row: cells for row, cells in below if _filled(cells)}

    def has(self, header: str) -> bool:
        return name(header) in self._names

    def cell(self, row: int, header: str) -> object:
        cells = self.rows[row]
        at = self._names.index(name(header)) if self.has(header) else len(cells)
        return cells[at] if at < len(cells) else None

    def address(self, row: int, header: str) -> str:
        return address(row, self._names.index(name(header))) if self.has(header) else ""

    def value(self, row: int, header: str, kind: Kind, blank: object = None) -> Any:
        """Return a cell as this kind. Without `blank` to stand for it, an empty cell is refused."""
        cell = self.cell(row, header)
        if not text(cell):
            if blank is None:
                raise self.fault(row, header, f"Falta el dato de «{header}».")
            return blank
        try:
            return kind(cell)
        except WrongCell as wrong:
            raise self.fault(row, header, f"Dice «{text(cell)}», y se esperaba {wrong}.") from None

    def column(self, header: str, kind: Kind, blank: object = None) -> Column:
        values = [self.value(row, header, kind, blank) for row in self.rows]
        return pd.Series(values, index=list(self.rows))

    def rows_by(self, header: str) -> dict[str, int]:
        return {name(self.cell(row, header)): row for row in self.rows}

    def refuse(self, is_wrong: Column, header: str, reason: str) -> None:
        """Stop at the first row for which `is_wrong` holds."""
        if is_wrong.any():
            raise self.fault(is_wrong[is_wrong].index[0], header, reason)

    def fault(self, row: int, header: str, reason: str) -> NotRecomputed:
        return NotRecomputed(reason, self.title, self.address(row, header))


class Book:
    """The sheets of data. One without records counts as absent."""

    def __init__(self, sheets: Mapping[str, Rows]) -> None:
        data = [Sheet(title, rows) for title, rows in sheets.items() if not is_result(rows)]
        self.sheets = {sheet.title: sheet for sheet in data if sheet.rows}

    def has(self, title: str) -> bool:
        return title in self.sheets

    def sheet(self, title: str) -> Sheet:
        if not self.has(title):
            raise NotRecomputed(f"Falta la hoja «{title}», o está vacía.")
        return self.sheets[title]

    def spelt(self, key: str) -> str:
        """Return a name as the data first write it."""
        return self._spellings.get(key, key)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        rows = [cells for sheet in self.sheets.values() for cells in sheet.rows.values()]
        return {name(cell): text(cell) for cells in rows[::-1] for cell in cells[::-1]}

    def constant(self, parameter: str, kind: Kind, blank: object = None) -> Any:
        sheet = self.sheet("Constantes")
        for row in sheet.rows:
            if name(sheet.cell(row, "Parámetro")) == name(parameter):
                return sheet.value(row, "Valor", kind, blank)
        if blank is None:
            raise NotRecomputed(f"Falta la constante «{parameter}».", sheet.title)
        return blank


def is_result(rows: Rows) -> bool:
    """Tell whether the sheet has the stamp that Claustro puts under a title."""
    return any(_STAMP.search(text(cell)) for cells in rows[:_HEADING_ROWS] for cell in cells)


def result_sheet(sheets: Mapping[str, Rows], title: str) -> Sheet | None:
    """Return a table of results without the notes under it, which are one text each."""
    # Where a user's own sheet has the usual name, Claustro's is «Resultados (Claustro)».
    titles = [each for each in sheets if re.fullmatch(rf"{title}( \(Claustro.*\))?", each)]
    for found in sorted(titles, key=lambda each: not is_result(sheets[each])):
        for row, cells in enumerate(sheets[found][:_HEADING_ROWS], start=1):
            if "Departamento" in cells or "Concepto" in cells:
                sheet = Sheet(found, sheets[found], header_row=row)
                sheet.rows = {row: each for row, each in sheet.rows.items() if not _is_note(each)}
                return sheet
    return None


def _is_note(cells: Sequence[object]) -> bool:
    return _filled(cells) == 1 and not any(map(is_number, cells))


def _filled(cells: Sequence[object]) -> int:
    return sum(bool(text(cell)) for cell in cells)
