"""Pressing every button in a real LibreOffice, against the commands' numbers."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from claustro.buttons.rehearsal.steps import Rehearsal
from claustro.buttons.rehearsal.verdict import Verdict
from claustro.calc.extension.check import VERDICTS
from claustro.calc.extension.stage import Stage
from claustro.calc.host import CalcBook
from claustro.calc.link import Link
from claustro.calc.press import REHEARSAL_VARIABLE
from claustro.jobs.manifest import Button
from claustro.jobs.rehearsal import Rows

_REMEDY = (
    "Si su antivirus impide que LibreOffice inicie otros programas, pida una excepción al "
    "servicio de informática."
)


def main() -> None:
    link, folder = Link.over_standard_streams(), Path(os.environ[REHEARSAL_VARIABLE])
    with (folder / VERDICTS).open("a", encoding="utf-8") as file:
        stage = Stage(link, folder)
        for verdict in rehearse(stage):
            print(json.dumps(asdict(verdict)), file=file, flush=True)
        print(json.dumps(None), file=file, flush=True)
    stage.close_all()


def rehearse(stage: Stage) -> Iterator[Verdict]:
    yield Verdict(f"Se abre LibreOffice {stage.version()}", True, "")
    yield from Rehearsal(_Windows(stage)).verdicts(_REMEDY)


class _Windows:
    """A stage that remembers the workbook in front, since a windowless LibreOffice has none."""

    def __init__(self, stage: Stage) -> None:
        self.folder = stage.folder
        self.last_message = ""
        self._stage = stage
        self._front = stage.blank_workbook()

    def press(self, button: Button, files: Sequence[Path] = ()) -> str:
        before = self.open_names()
        self.last_message = ""
        self.last_message = self._stage.press(self._front, button, files)
        for opened in self.open_names() - before:
            self._front = self._book(opened)
        return self.last_message

    def open(self, path: Path) -> str:
        self._front = self._stage.calc.open(path)
        return self._front.name

    def open_names(self) -> set[str]:
        return set(self._stage.calc.open_names())

    def sheet_names(self, book: str) -> list[str]:
        return self._book(book).sheet_names()

    def is_visible(self, book: str, sheet: str) -> bool:
        return self._book(book).is_visible(sheet)

    def rows(self, book: str, sheet: str, top: int, height: int, width: int) -> Rows:
        found = self._book(book).document.Sheets.getByName(sheet)
        cells = found.getCellRangeByPosition(0, top, width - 1, top + height - 1)
        return [list(row) for row in cells.getDataArray()]

    def chart_count(self, book: str, sheet: str) -> int:
        return int(self._book(book).document.Sheets.getByName(sheet).Charts.Count)

    def add_sheet(self, book: str, rows: Rows) -> str:
        sheets, name = self._book(book).document.Sheets, "Prueba"
        sheets.insertNewByName(name, sheets.Count)
        cells = sheets.getByName(name).getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1)
        cells.setDataArray(rows)
        return name

    def show(self, book: str, sheet: str) -> None:
        self._front = self._book(book)
        self._front.show(sheet)

    def _book(self, name: str) -> CalcBook:
        books = map(self._stage.calc.book, self._stage.calc.documents())
        return next(book for book in books if book.name == name)
