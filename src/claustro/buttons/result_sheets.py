"""Claustro's own sheets in a user's workbook: finding them, and replacing them all or none."""

import shutil
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from itertools import count, islice
from pathlib import Path

from claustro.buttons.host import Click, Placement, Refusal, Replacement
from claustro.files.writers.report_file import pages_bytes
from claustro.reports import provenance
from claustro.reports.page import HEADER_ROW, Page
from claustro.reports.shared_tables import warnings_table
from claustro.scratch import PREFIX, scratch_folder
from claustro.tables.grid import STAMP_ROW, Cell, is_stamp
from claustro.tables.problems import InputError
from claustro.tables.text import quoted

_LONGEST_NAME = 31
_MOST_NAMES_TRIED = 9
_SECONDS_IN_USE = 600  # how long a button in another window may need its drawn file


class ResultSheets:
    """The sheets that have a result's name and our stamp. A renamed copy is the user's."""

    def __init__(self, click: Click) -> None:
        self._spreadsheet, self._book = click.spreadsheet, click.book
        self._sheets = {name.casefold(): name for name in self._book.sheet_names()}
        self._written: dict[str, str] = {}
        self.stamp_of = cache(self._read_stamp)

    def find(self, result: str) -> str | None:
        """Return what our sheet is called here, since a user's own may have the usual name."""
        if result in self._written:
            return self._written[result]
        for candidate in islice(_result_names(result), _MOST_NAMES_TRIED):
            sheet = self._sheets.get(candidate.casefold())
            if sheet is not None and is_stamp(self.stamp_of(sheet)):
                return sheet
        return None

    def find_all(self, results: Iterable[str]) -> list[str]:
        return [sheet for result in results if (sheet := self.find(result)) is not None]

    def lists_warnings(self, result: str) -> bool:
        """Tell whether the workbook has this sheet of warnings, with any in it."""
        sheet = self.find(result)
        if sheet is None:
            return False
        return self._book.cell(sheet, HEADER_ROW + 1, 0) != warnings_table([]).when_empty

    def is_edited(self, sheet: str, result: str) -> bool:
        try:
            return not provenance.is_as_written(result, self._book.values(sheet).rows)
        except InputError:  # a value far beyond anything that we write
            return True

    def write(self, pages: Sequence[Page]) -> list[str]:
        """Draw the pages in a file, have the spreadsheet copy them in, and return any notices."""
        if obstacle := self._book.obstacle():
            raise Refusal(obstacle)
        taken = {name.casefold() for name in self._book.taken_names()}
        placements = [self._place(page, taken) for page in pages]
        drawn = [placement.page for placement in placements]
        with drawn_file(pages_bytes(drawn), self._spreadsheet.scratch_parent()) as file:
            untidy = self._book.put_sheets(file, placements)

        notices: list[str] = []
        for page, placement in zip(pages, placements, strict=True):
            self._written[page.name] = placement.destination
            notices += _notices(page.name, placement)
        if untidy:
            notices.append(
                f"Los resultados están al día, pero quedaron hojas o gráficos de más en "
                f"{quoted(untidy)}. Puede borrar las hojas «(nuevo)» y «(anterior)» de esa lista."
            )
        return notices

    def discard(self, result: str) -> None:
        sheet = self.find(result)
        if sheet is None or self.is_edited(sheet, result):
            return
        if not self._book.is_protected(sheet) and not self._book.obstacle():
            self._book.delete(sheet)
            del self._sheets[sheet.casefold()]

    def _read_stamp(self, sheet: str) -> Cell:
        return self._book.cell(sheet, STAMP_ROW, 0)

    def _place(self, page: Page, taken: set[str]) -> Placement:
        sheet = self.find(page.name)
        if sheet is None:
            return Placement(replace(page, name=_claim(_result_names(page.name), taken)))
        if self._book.is_protected(sheet):
            remedy = self._spreadsheet.phrases.unprotect_sheet
            raise Refusal(f"La hoja «{sheet}» está protegida. {remedy}")
        replacement = Replacement(
            sheet,
            backup=_claim(_labelled(page.name, "anterior"), taken),
            keeps_backup=self.is_edited(sheet, page.name),
        )
        staging_name = _claim(_labelled(page.name, "nuevo"), taken)
        return Placement(replace(page, name=staging_name), replacement)


def _notices(result: str, placement: Placement) -> Iterator[str]:
    replacement = placement.replacement
    if replacement is None and placement.page.name != result:
        yield f"Su hoja «{result}» no se tocó: Claustro escribe en «{placement.page.name}»."
    if replacement is not None and replacement.keeps_backup:
        yield (
            f"«{replacement.sheet}» tenía cambios hechos a mano; "
            f"se conservan en «{replacement.backup}»."
        )


def _claim(candidates: Iterator[str], taken: set[str]) -> str:
    name = next(name for name in candidates if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _result_names(result: str) -> Iterator[str]:
    yield result
    yield from _labelled(result, "Claustro")


def _labelled(name: str, label: str) -> Iterator[str]:
    for number in count(1):
        suffix = f" ({label})" if number == 1 else f" ({label} {number})"
        yield name[: _LONGEST_NAME - len(suffix)].rstrip() + suffix


@contextmanager
def drawn_file(content: bytes, parent: Path) -> Iterator[Path]:
    """Yield the short-lived workbook from which a spreadsheet copies sheets."""
    parent.mkdir(parents=True, exist_ok=True)
    _remove_abandoned(parent)
    with scratch_folder(parent) as folder:
        # Named after its folder, so that no open workbook has the same name.
        file = folder / f"{folder.name}.xlsx"
        file.write_bytes(content)
        yield file


def _remove_abandoned(parent: Path) -> None:
    """Remove what a Python that was killed left behind."""
    for folder in parent.glob(f"{PREFIX}*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _SECONDS_IN_USE:
                shutil.rmtree(folder)
