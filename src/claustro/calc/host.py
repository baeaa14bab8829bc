"""LibreOffice Calc as the host of the buttons."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import unquote

from claustro.buttons.host import CellEdit, Decorations, Phrases, Placement, Refusal, Stamp
from claustro.calc.link import Link, OfficeError, Uno
from claustro.calc.reading import Rows, read_block, read_values, with_formats
from claustro.calc.transfer import Transfer
from claustro.files import fault_log, folders
from claustro.tables.grid import STAMP_ROW, Cell, Grid
from claustro.tables.problems import InputError

SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"
_CLOSED = "El libro se cerró mientras Claustro trabajaba."
_SECONDS_TO_SAVE = 120
_TOP_HEIGHT, _TOP_WIDTH = 20, 40
_NO_FILL = -1
_NORMAL, _BOLD = 100.0, 150.0  # of FontWeight
_ONE_SHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".dbf")


class Calc:
    phrases = Phrases(
        unprotect_sheet="Vaya a ella y desmarque Herramientas > Proteger hoja.",
        follow_link="Para ir al dato, pulse su texto azul con la tecla Ctrl (⌘ en un Mac).",
        word_processor="Writer o con Word",
        run_check="ejecute «claustro calc comprobar»",
    )

    def __init__(self, link: Link) -> None:
        self.link = link
        self._desktop = link.create("frame.Desktop")
        self._books: list[CalcBook] = []  # those that this click has met

    def book(self, document: Uno) -> "CalcBook":
        self._books.append(CalcBook(self, document))
        return self._books[-1]

    def calling_book(self) -> "CalcBook":
        """Return the workbook over which the button was pressed."""
        with suppress(OfficeError):
            if view := self.link.frame.Controller:
                return self.book(view.Model)
        raise Refusal(_CLOSED)

    def tell(self, step: str) -> None:
        with suppress(OfficeError):  # the user may have closed that window
            self.link.status.setText(f"Claustro: {step}…")

    def recalculate(self) -> None:
        for book in self._books:
            if book.is_open():
                book.recalculate()

    def open(self, path: Path) -> "CalcBook":
        document = self._desktop.loadComponentFromURL(path.as_uri(), "_default", 0, [])
        if document is None:
            raise OfficeError
        return self.book(document)

    def documents(self) -> Iterator[Uno]:
        components = self._desktop.Components.createEnumeration()
        while components.hasMoreElements():
            if (document := components.nextElement()).supportsService(SPREADSHEET):
                yield document

    def open_names(self) -> list[str]:
        return [_name_of(document) for document in self.documents()]

    def documents_folder(self) -> Path:
        """Return where LibreOffice saves by default, unless that is no folder of this machine."""
        folder = self.link.local_path(self.link.create("util.PathSettings").Work)
        if folder and folder.is_dir() and os.access(folder, os.W_OK):
            return folder
        return folders.documents_folder()

    def scratch_parent(self) -> Path:
        return folders.cache_folder() / "hojas"


class CalcBook:
    """An open workbook. The user can edit it while Claustro works, so nothing is cached."""

    can_keep_undo = True

    def __init__(self, calc: Calc, document: Uno) -> None:
        self._calc, self.document = calc, document
        self.name = _name_of(document)
        self._as_read: dict[str, Rows] = {}
        self._changed: list[str] = []

    def sheet_names(self) -> list[str]:
        names: list[str] = self._sheets().ElementNames
        return names

    def taken_names(self) -> list[str]:
        return self.sheet_names()

    def active_sheet(self) -> str:
        return str(self.document.CurrentController.ActiveSheet.Name)

    def read(self, sheet: str) -> Grid:
        found = self._sheet(sheet)
        self._as_read[sheet] = read_values(found)
        return with_formats(self.document, found, self._as_read[sheet])

    def values(self, sheet: str) -> Grid:
        return Grid(read_values(self._sheet(sheet)))

    def top_rows(self, sheet: str) -> Grid:
        return Grid(read_block(self._sheet(sheet), 0, 0, _TOP_HEIGHT, _TOP_WIDTH))

    def cell(self, sheet: str, row: int, column: int) -> Cell:
        return read_block(self._sheet(sheet), row, column, 1, 1)[0][0]

    def obstacle(self) -> str:
        if not self.is_open():
            return _CLOSED
        if self.document.isReadonly():
            return "El libro es de solo lectura. Guarde una copia y trabaje en ella."
        if self.document.isProtected():
            return "El libro está protegido. Desmarque Herramientas > Proteger estructura de libro."
        if self.document.RecordChanges:
            return (
                "El libro está grabando los cambios, y así no admite estas hojas. "
                "Desmarque Editar > Control de cambios > Grabar."
            )
        if self.name.lower().endswith(_ONE_SHEET_SUFFIXES):
            return "Este formato guarda una sola hoja. Guarde el libro como .ods o como .xlsx."
        return ""

    def is_protected(self, sheet: str) -> bool:
        return bool(self._sheet(sheet).isProtected())

    def is_calculated(self, sheet: str, row: int, column: int) -> bool:
        return bool(self._sheet(sheet).getCellByPosition(column, row).getType().value == "FORMULA")

    def is_merged(self, sheet: str, row: int, column: int) -> bool:
        found = self._sheet(sheet)
        cursor = found.createCursorByRange(found.getCellByPosition(column, row))
        cursor.collapseToMergedArea()
        area = cursor.RangeAddress
        return bool(area.StartRow != area.EndRow or area.StartColumn != area.EndColumn)

    def write_cells(self, sheet: str, edits: Sequence[CellEdit]) -> None:
        with self._held():
            self.changed_since_read()  # now, or these cells would pass for the user's changes
            for row, column, value in edits:
                cell = self._sheet(sheet).getCellByPosition(column, row)
                if isinstance(value, int | float):
                    cell.setValue(value)
                else:
                    cell.setString(value or "")
                with fault_log.tolerated("unfolding a row"):
                    cell.Rows.IsVisible = True

    def write_stamps(self, stamps: Sequence[Stamp]) -> None:
        for sheet, text, style in stamps:
            cell = self._sheet(sheet).getCellByPosition(0, STAMP_ROW)
            changes: dict[str, object] = {"String": text}
            if style:
                changes.update(
                    CharWeight=_BOLD if style.bold else _NORMAL,
                    CharHeight=float(style.size),
                    CharColor=_colour(style.colour),
                    CellBackColor=_colour(style.fill),
                    IsTextWrapped=style.wrap,
                )
            for name, value in changes.items():
                with self._unrecorded():
                    setattr(cell, name, value)

    def decorations(self, sheet: str) -> Decorations:
        found = self._sheet(sheet)
        formats = found.getUniqueCellFormatRanges()
        colours = {formats.getByIndex(index).CellBackColor for index in range(formats.Count)}
        fills = {f"#{colour:06X}" for colour in colours if colour != _NO_FILL}
        return Decorations(bool(found.Annotations.Count), fills)

    def put_sheets(
        self, file: Path, placements: Sequence[Placement], keeps_undo: bool = False
    ) -> list[str]:
        keeps_undo = keeps_undo and len(placements) == 1 and self._can_append(placements[0])
        with self._held(keeps_undo):
            self.changed_since_read()  # now, since formulas among the data may follow the results
            transfer = Transfer(self._calc.link, self.document, self._calc.tell)
            if not keeps_undo:
                return transfer.run(file, placements)
            transfer.append(file, placements[0])
            return []

    def _can_append(self, placement: Placement) -> bool:
        """Tell whether no sheet would change its position, by which Undo knows it."""
        replaced = placement.replacement
        if replaced is None:
            return True
        return not replaced.keeps_backup and replaced.sheet == self.sheet_names()[-1]

    def delete(self, sheet: str) -> None:
        with self._held():
            self._sheets().removeByName(sheet)

    def is_visible(self, sheet: str) -> bool:
        return bool(self._sheet(sheet).IsVisible)

    def hide(self, sheet: str) -> None:
        with self._unrecorded():
            self._sheet(sheet).IsVisible = False

    def unhide(self, sheet: str) -> None:
        if not self.is_visible(sheet):
            with self._unrecorded():
                self._sheet(sheet).IsVisible = True

    def show(self, sheet: str) -> None:
        self.document.CurrentController.setActiveSheet(self._sheet(sheet))

    def is_open(self) -> bool:
        try:
            return self.document.CurrentController is not None
        except OfficeError:
            return False

    def recalculate(self) -> None:
        if not self.document.isAutomaticCalculationEnabled():
            self.document.calculateAll()

    def finish_typing(self) -> None:
        """Enter what is being typed in a cell. Calc does not when an extension's button is used."""
        with fault_log.tolerated("entering the cell being edited"):
            self._calc.link.dispatch(self.document.CurrentController.Frame, ".uno:AcceptFormula")

    def changed_since_read(self) -> list[str]:
        """Return the sheets whose values the user changed after Claustro had read them."""
        while self._as_read:
            sheet, values = self._as_read.popitem()
            with suppress(OfficeError, InputError):
                if read_values(self._sheet(sheet)) == values:
                    continue
            self._changed.append(sheet)
        return self._changed

    @contextmanager
    def _unrecorded(self) -> Iterator[None]:
        """Keep a change of ours out of Undo. Only one, since Calc lifts the lock after each."""
        undo = self.document.UndoManager
        undo.lock()
        with self._calc.link.afterwards(undo, "unlock"):
            yield

    @contextmanager
    def _held(self, keeps_undo: bool = False) -> Iterator[None]:
        """Block the user's input while sheets change. The window is still redrawn."""
        link, undo = self._calc.link, self.document.UndoManager
        window = self.document.CurrentController.Frame.ContainerWindow
        # Calc disables the window too, while it saves, and takes our calls meanwhile.
        deadline = time.monotonic() + _SECONDS_TO_SAVE
        while not window.isEnabled() and time.monotonic() < deadline:
            time.sleep(0.1)
        self.finish_typing()
        with ExitStack() as stack:
            stack.enter_context(link.afterwards(window, "setEnable", True))
            window.setEnable(False)
            if not keeps_undo:
                # Earlier steps name sheets by position, so undoing one could change another sheet.
                stack.enter_context(link.afterwards(undo, "reset"))
            stack.enter_context(self._unrecorded())
            yield
            with fault_log.tolerated("recalculating"):
                self.recalculate()

    def _sheets(self) -> Uno:
        if not self.is_open():
            raise Refusal(_CLOSED)
        return self.document.Sheets

    def _sheet(self, name: str) -> Uno:
        return self._sheets().getByName(name)


def _colour(code: str | None) -> int:
    return int(code.removeprefix("#"), 16) if code else _NO_FILL


def _name_of(document: Uno) -> str:
    """Return its file's name, since its title may have more, such as «(solo lectura)»."""
    return unquote(document.URL.rpartition("/")[2]) or str(document.Title)
