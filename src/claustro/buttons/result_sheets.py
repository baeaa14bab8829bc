"""Claustro's own sheets in a user's workbook: finding them, and replacing them all or none."""

import shutil
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from itertools import count, islice
from pathlib import Path

from claustro.buttons.host import Click, Placement, Refusal, Replacement, Stamp
from claustro.files import fault_log
from claustro.files.destination import REPORT_CATEGORY
from claustro.files.writers.canvas import Canvas
from claustro.files.writers.result_sheets import write_page
from claustro.reports import provenance
from claustro.reports.layout import FILLS
from claustro.reports.page import HEADER_ROW, Page
from claustro.reports.result_table import CellFormula
from claustro.reports.roles import Role
from claustro.reports.shared_tables import warnings_table
from claustro.reports.styles import STAMP
from claustro.scratch import PREFIX, scratch_folder
from claustro.tables.grid import STAMP_ROW, Cell, is_stamp, seal_in, shown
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
        self._kept: dict[str, str] = {}  # by sheet: what it had that makes its backup stay
        self.stamp_of = cache(self._read_stamp)

    @property
    def written(self) -> list[str]:
        return list(self._written.values())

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

    def write(
        self,
        pages: Sequence[Page],
        hidden: Collection[str] = (),
        follows: str | None = None,
        keeps_undo: bool = False,
    ) -> list[str]:
        """Draw the pages in a file, have the spreadsheet copy them in, and return any notices.

        The pages named in `hidden` are added hidden, and a sheet that one of them replaces stays as
        the user left it. New results come after the sheet `follows`, and workings at the end.
        """
        if obstacle := self._book.obstacle():
            raise Refusal(obstacle)
        taken = {name.casefold() for name in self._book.taken_names()}
        placements: dict[str, Placement] = {}
        stamps: dict[str, Stamp] = {}
        for page in pages:
            if page.name in hidden and (stamp := self._stamp_if_unchanged(page)):
                stamps[page.name] = stamp
                continue
            placement = replace(self._place(page, taken), is_hidden=page.name in hidden)
            if not placement.replacement and page.role is not Role.WORKINGS:
                placement = replace(placement, follows=follows)
            placements[page.name] = placement
        placed = list(placements.values())
        with drawn_file(_drawn(placed), self._spreadsheet.scratch_parent()) as file:
            untidy = self._book.put_sheets(file, placed, keeps_undo)
        with fault_log.tolerated("stamping the sheets that did not change"):
            self._book.write_stamps(list(stamps.values()))

        self._written.update({name: stamp.sheet for name, stamp in stamps.items()})
        notices: list[str] = []
        for name, placement in placements.items():
            self._written[name] = placement.destination
            notices += self._notices(name, placement)
        if untidy:
            notices.append(
                f"Los resultados están al día, pero quedaron hojas o gráficos de más en "
                f"{quoted(untidy)}. Puede borrar las hojas «(nuevo)» y «(anterior)» de esa lista."
            )
        return notices

    def discard(self, result: str) -> None:
        sheet = self.find(result)
        if sheet is None or self._users_work(sheet, result):
            return
        if not self._book.is_protected(sheet) and not self._book.obstacle():
            self._book.delete(sheet)
            del self._sheets[sheet.casefold()]

    def _read_stamp(self, sheet: str) -> Cell:
        return self._book.cell(sheet, STAMP_ROW, 0)

    def _users_work(self, sheet: str, result: str) -> str:
        """Say, in Spanish, what the user has put on one of our sheets. Empty if nothing."""
        if self.is_edited(sheet, result):
            return "cambios hechos a mano"
        has_comments, fills = self._book.decorations(sheet)
        if has_comments:
            return "comentarios"
        return "" if fills <= FILLS else "colores puestos a mano"

    def _stamp_if_unchanged(self, page: Page) -> Stamp | None:
        """Return the page's stamp, if it is of workings whose sheet has all else already."""
        sheet = self.find(page.name)
        if sheet is None or page.role is not Role.WORKINGS or page.chart:
            return None
        rows, earlier = page.values(), shown(self.stamp_of(sheet))
        stamp = shown(rows[STAMP_ROW][0])
        if seal_in(stamp) != seal_in(earlier):
            return None
        if any(isinstance(cell, CellFormula) for row in rows for cell in row):
            return None  # the seal covers only their values
        if self._book.is_protected(sheet) or self.is_edited(sheet, page.name):
            return None
        return Stamp(sheet, stamp, STAMP if earlier.startswith(provenance.OUT_OF_DATE) else None)

    def _place(self, page: Page, taken: set[str]) -> Placement:
        sheet = self.find(page.name)
        if sheet is None:
            return Placement(replace(page, name=_claim(_result_names(page.name), taken)))
        if self._book.is_protected(sheet):
            remedy = self._spreadsheet.phrases.unprotect_sheet
            raise Refusal(f"La hoja «{sheet}» está protegida. {remedy}")
        self._kept[sheet] = self._users_work(sheet, page.name)
        replacement = Replacement(
            sheet,
            backup=_claim(_labelled(page.name, "anterior"), taken),
            keeps_backup=bool(self._kept[sheet]),
        )
        staging_name = _claim(_labelled(page.name, "nuevo"), taken)
        return Placement(replace(page, name=staging_name), replacement)

    def _notices(self, result: str, placement: Placement) -> Iterator[str]:
        replacement = placement.replacement
        if replacement is None and placement.page.name != result:
            yield f"Su hoja «{result}» no se tocó: Claustro escribe en «{placement.page.name}»."
        if replacement is not None and replacement.keeps_backup:
            yield (
                f"«{replacement.sheet}» tenía {self._kept[replacement.sheet]}; "
                f"se conservan en «{replacement.backup}»."
            )


def _drawn(placements: Sequence[Placement]) -> bytes:
    """Return a workbook of the pages. Excel copies a hidden sheet as hidden, which saves a call."""
    canvas = Canvas("Hojas de resultados", REPORT_CATEGORY, datetime.now(UTC))
    for placement in placements:
        write_page(canvas, placement.page)
    in_sight = []
    for placement, sheet in zip(placements, canvas.workbook.worksheets(), strict=True):
        if placement.is_hidden and not placement.replacement:
            sheet.hide()
        else:
            in_sight.append(sheet)
    in_sight[0].activate()
    return canvas.finish()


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
