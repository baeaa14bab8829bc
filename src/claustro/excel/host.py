"""Excel as the host of the buttons.

Workbooks and sheets are always looked up by name. On macOS, one that xlwings meets by iteration
is a position, and stands for another as soon as one is added or closed.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from claustro.buttons.host import CellEdit, Decorations, Placement, Stamp
from claustro.excel import native
from claustro.excel.boxes import Box
from claustro.excel.decorations import decorations_of
from claustro.excel.library import xw
from claustro.excel.phrases import PHRASES
from claustro.excel.reading import read_area, read_values, used_box
from claustro.excel.settings import quiet, recalculate_if_manual
from claustro.excel.transfer import Transfer
from claustro.files import fault_log, folders
from claustro.tables.grid import STAMP_ROW, Area, Cell, Grid

_TOP = Box(0, 0, 19, 39)


class Excel:
    phrases = PHRASES

    def __init__(self, app: xw.App, documents: Path | None = None) -> None:
        self.app, self._documents = app, documents

    def book(self, name: str) -> "ExcelBook":
        return ExcelBook(self, name)

    def tell(self, step: str) -> None:
        with fault_log.tolerated("showing progress"):
            self.app.status_bar = f"Claustro: {step}…"

    def recalculate(self) -> None:
        recalculate_if_manual(self.app)

    def open(self, path: Path) -> "ExcelBook":
        self.app.books.open(path)
        return self.book(path.name)

    def open_names(self) -> list[str]:
        return [book.name for book in self.app.books]

    def documents_folder(self) -> Path:
        """Return where Excel saves by default, unless that is in the cloud or not set."""
        if self._documents:
            return self._documents
        folder = Path(str(native.get(self.app, "DefaultFilePath")))
        is_usable = folder.is_absolute() and folder.is_dir() and os.access(folder, os.W_OK)
        return folder if is_usable else folders.documents_folder()

    def scratch_parent(self) -> Path:
        if native.is_mac(self.app):
            # Anywhere else, a sandboxed Excel asks the user for access to each file.
            folder = Path.home() / "Library/Containers/com.microsoft.Excel/Data/Claustro"
            with suppress(OSError):
                folder.mkdir(exist_ok=True)
                return folder
        return folders.cache_folder() / "hojas"


class ExcelBook:
    can_keep_undo = False  # Excel forgets it at any change made by a program

    def __init__(self, excel: Excel, name: str) -> None:
        self.name, self._excel = name, excel
        self._book = excel.app.books(name)
        # Both are cached, since each sheet costs calls to Excel.
        self._sheet = cache(self._book.sheets.__call__)
        self._names: list[str] | None = None

    def sheet_names(self) -> list[str]:
        if self._names is None:
            self._names = native.worksheet_names(self._book)
        return self._names

    def taken_names(self) -> list[str]:
        if native.is_mac(self._book):  # there the user can go on working while Claustro does
            self._forget_sheets()
        names = list(self.sheet_names())
        with fault_log.tolerated("listing the chart sheets"):
            names += native.chart_sheet_names(self._book)
        return names

    def active_sheet(self) -> str:
        return native.active_sheet_name(self._book)

    def read(self, sheet: str) -> Grid:
        found = self._sheet(sheet)
        return replace(read_area(found, used_box(found)).grid(), is_1904=self._is_1904)

    def values(self, sheet: str) -> Grid:
        found = self._sheet(sheet)
        box = used_box(found)
        return Area(read_values(found, box), box.top, box.left).grid()

    def top_rows(self, sheet: str) -> Grid:
        return Grid(read_values(self._sheet(sheet), _TOP))

    @cached_property
    def _is_1904(self) -> bool:
        return bool(native.get(self._book, "Date1904"))

    def cell(self, sheet: str, row: int, column: int) -> Cell:
        return read_values(self._sheet(sheet), Box.cell(row, column))[0][0]

    def obstacle(self) -> str:
        if native.get(self._book, "ReadOnly"):
            return "El libro es de solo lectura. Guarde una copia y trabaje en ella."
        if native.get(self._book, "ProtectStructure"):
            return "El libro está protegido. Quite la protección en Revisar > Proteger libro."
        if self.name.lower().endswith(".xls"):
            return (
                "El libro tiene el formato antiguo (.xls), que no admite estas hojas. "
                "Guárdelo como .xlsx, ciérrelo y ábralo de nuevo."
            )
        return ""

    def is_protected(self, sheet: str) -> bool:
        return bool(native.get(self._sheet(sheet), "ProtectContents"))

    def is_calculated(self, sheet: str, row: int, column: int) -> bool:
        if formula := str(self._range(sheet, row, column).formula):
            return formula.startswith("=")
        # A cell that a formula spills over has a value, and shows no formula.
        return self.cell(sheet, row, column) is not None

    def is_merged(self, sheet: str, row: int, column: int) -> bool:
        return bool(self._range(sheet, row, column).merge_cells)

    def write_cells(self, sheet: str, edits: Sequence[CellEdit]) -> None:
        with quiet(self._excel.app):
            for row, column, value in edits:
                self._range(sheet, row, column).raw_value = "" if value is None else value
            with fault_log.tolerated("unfolding a row"):
                for number in {edit.row + 1 for edit in edits}:
                    native.put(self._sheet(sheet).range(f"{number}:{number}"), "Hidden", False)

    def write_stamps(self, stamps: Sequence[Stamp]) -> None:
        for sheet, text, style in stamps:
            cell = self._range(sheet, STAMP_ROW, 0)
            cell.raw_value = text
            if style:
                font = cell.font
                font.bold, font.size, font.color = style.bold, style.size, style.colour
                cell.color, cell.wrap_text = style.fill, style.wrap

    def decorations(self, sheet: str) -> Decorations:
        return decorations_of(self._sheet(sheet))

    def put_sheets(
        self, file: Path, placements: Sequence[Placement], keeps_undo: bool = False
    ) -> list[str]:
        excel = self._excel
        transfer = Transfer(excel.app, self._book, self.sheet_names(), self._sheet, excel.tell)
        try:
            return transfer.run(file, placements)
        finally:
            self._forget_sheets()

    def delete(self, sheet: str) -> None:
        with quiet(self._excel.app):
            native.delete_sheet(self._sheet(sheet))
        self._forget_sheets()

    def is_visible(self, sheet: str) -> bool:
        return native.is_visible(self._sheet(sheet))

    def hide(self, sheet: str) -> None:
        self._sheet(sheet).visible = False

    def unhide(self, sheet: str) -> None:
        if not self.is_visible(sheet):
            self._sheet(sheet).visible = True

    def show(self, sheet: str) -> None:
        native.activate(self._book, self._sheet(sheet))

    def close_if_untouched(self) -> None:
        if native.get(self._book, "Saved"):
            self._book.close()

    def _range(self, sheet: str, row: int, column: int) -> xw.Range:
        return self._sheet(sheet).range(Box.cell(row, column).address)

    def _forget_sheets(self) -> None:
        self._names = None
        self._sheet.cache_clear()
