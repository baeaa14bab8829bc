"""The Excel in which Comprobar presses the buttons, and looks at what they did."""

import time
from collections.abc import Sequence
from pathlib import Path

from claustro.buttons.rehearsal.choice import choose
from claustro.excel import native
from claustro.excel.library import xw
from claustro.excel.press import rehearsal_folder, rehearsal_message
from claustro.files import fault_log
from claustro.jobs.manifest import Button
from claustro.jobs.rehearsal import Rows

_PATIENCE = 180  # seconds; on macOS a macro returns before Python has run


class ExcelStage:
    """Workbooks are looked up by name each time, since on macOS a position would shift."""

    def __init__(self, app: xw.App, addin: Path) -> None:
        self.app = app
        self.folder = rehearsal_folder()
        self.last_message = ""
        self._addin, self._is_loaded = addin, False

    def press(self, button: Button, files: Sequence[Path] = ()) -> str:
        if not self._is_loaded:  # an Excel that a program started skips XLSTART
            self.app.books.open(self._addin)
            self._is_loaded = True
        message = rehearsal_message()
        message.unlink(missing_ok=True)
        self.last_message = ""
        choose(self.folder, files)
        self.app.macro(f"'{self._addin.name}'!ClaustroRehearse")(button.action)
        deadline = time.monotonic() + _PATIENCE
        while not message.exists() and time.monotonic() < deadline:
            time.sleep(0.2)
        self.last_message = message.read_text(encoding="utf-8")
        return self.last_message

    def open(self, path: Path) -> str:
        self.app.books.open(path)
        return path.name

    def open_names(self) -> set[str]:
        return {book.name for book in self.app.books}

    def sheet_names(self, book: str) -> list[str]:
        return list(self.app.books(book).sheet_names)

    def is_visible(self, book: str, sheet: str) -> bool:
        return native.is_visible(self.app.books(book).sheets[sheet])

    def rows(self, book: str, sheet: str, top: int, height: int, width: int) -> Rows:
        cells = self.app.books(book).sheets[sheet].range((top + 1, 1), (top + height, width))
        rows: Rows = cells.options(ndim=2).value
        return rows

    def chart_count(self, book: str, sheet: str) -> int:
        return len(self.app.books(book).sheets[sheet].charts)

    def add_sheet(self, book: str, rows: Rows) -> str:
        sheet = self.app.books(book).sheets.add()
        sheet.range((1, 1), (len(rows), len(rows[0]))).value = rows
        return str(sheet.name)

    def show(self, book: str, sheet: str) -> None:
        found = self.app.books(book)
        native.activate(found, found.sheets[sheet])

    def close(self) -> None:
        """Close every workbook that the buttons made, a report opened apart included."""
        with fault_log.tolerated("closing the rehearsal's workbooks"):
            made = {path.name for path in self.folder.glob("*.xlsx")}
            for name in made & self.open_names():
                self.app.books(name).close()
