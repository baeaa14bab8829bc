"""Copying drawn sheets into the open workbook, all or none.

Every sheet is first copied in whole, so that nothing ever links to the file. One that replaces a
sheet is then pasted over it, once that has a backup, and deleted. A failure undoes every step.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from claustro.buttons.host import NotRestored, Placement, Replacement
from claustro.excel import native
from claustro.excel.boxes import Box
from claustro.excel.library import xw
from claustro.excel.overwriting import Overwriting
from claustro.excel.settings import copying_charts, quiet, succeeds
from claustro.reports.page import HEADER_ROW

_COPY_NAME = re.compile(r".*\(\d+\)")  # as Excel names a copy: «Resultados (2)»


@dataclass
class _Change:
    staging: str
    replacement: Replacement
    overwriting: Overwriting
    may_stay_hidden: bool
    backup: xw.Sheet | None = None


class Transfer:
    def __init__(
        self,
        app: xw.App,
        book: xw.Book,
        sheet_names: Sequence[str],
        sheet_named: Callable[[str], xw.Sheet],
        tell: Callable[[str], None],
    ) -> None:
        self._app, self._book, self._tell = app, book, tell
        self._sheet = sheet_named
        self._original_names = list(sheet_names)
        self._own_names: list[str] = []  # of the sheets that this transfer may have made
        self._changes: list[_Change] = []

    def run(self, file: Path, placements: Sequence[Placement]) -> list[str]:
        """Return the sheets that were left untidy. Raises NotRestored if it could not undo."""
        with quiet(self._app):
            active = native.active_sheet_name(self._book)
            try:
                with copying_charts(self._app, True):
                    self._write(file, placements)
            except BaseException as error:
                damaged = self._undo()
                succeeds(lambda: native.activate(self._book, self._sheet(active)), "going back")
                if damaged:
                    raise NotRestored(damaged) from error
                raise
            for placement in placements:
                if placement.page.has_filter:
                    succeeds(partial(self._add_filter, placement), "adding a filter")
            return self._confirm()

    def _add_filter(self, placement: Placement) -> None:
        """Pasting cells does not bring a filter."""
        page = placement.page
        table = Box(HEADER_ROW, 0, HEADER_ROW + page.body_rows, len(page.widths) - 1)
        native.add_filter(self._sheet(placement.destination).range(table.address))

    def _write(self, file: Path, placements: Sequence[Placement]) -> None:
        self._copy_in(file, placements)
        last = self._sheet(self._original_names[-1])
        for placement in placements:
            if placement.replacement:
                self._overwrite(placement, placement.replacement, last)

    def _copy_in(self, file: Path, placements: Sequence[Placement]) -> None:
        """Copy the last sheet first, so that each goes after a sheet that is already at hand."""
        self._tell("copiando las hojas")
        try:
            drawn = self._app.books.open(file, update_links=False, add_to_mru=False).sheets
            for placement in reversed(placements):
                self._own_names.append(placement.page.name)
                native.copy_sheet(drawn(placement.page.name), self._sheet_before(placement))
        finally:
            succeeds(partial(self._close, file.name), "closing the drawn sheets")

    def _sheet_before(self, placement: Placement) -> xw.Sheet:
        if placement.follows:
            return self._sheet(placement.follows)
        if placement.is_hidden or placement.replacement:
            return self._sheet(self._original_names[-1])
        return self._last_in_sight

    @cached_property
    def _last_in_sight(self) -> xw.Sheet:
        """Excel does not keep the order of tabs that are copied after a hidden sheet."""
        return next(filter(native.is_visible, map(self._sheet, reversed(self._original_names))))

    def _close(self, name: str) -> None:
        books = self._app.books
        if name in [book.name for book in books]:
            books(name).close()

    def _overwrite(self, placement: Placement, replacement: Replacement, last: xw.Sheet) -> None:
        if not placement.is_hidden:
            self._tell(f"escribiendo {replacement.sheet}")
        sheet = self._sheet(replacement.sheet)
        overwriting = Overwriting(sheet, replacement.sheet, placement.page)
        change = _Change(placement.page.name, replacement, overwriting, placement.is_hidden)
        self._changes.append(change)
        overwriting.unhide()
        self._own_names.append(replacement.backup)
        native.copy_sheet(sheet, after=last)
        self._sheets(self._name_of_copy()).name = replacement.backup
        change.backup = self._sheet(replacement.backup)
        overwriting.paste(self._sheet(placement.page.name))

    @cached_property
    def _sheets(self) -> xw.main.Sheets:
        return self._book.sheets

    def _name_of_copy(self) -> str:
        """Find the copy just made. It is the active sheet, unless a Mac user has clicked since."""
        active = native.active_sheet_name(self._book)
        if self._is_new_copy(active):
            return active
        (name,) = filter(self._is_new_copy, native.worksheet_names(self._book))
        return name

    def _is_new_copy(self, name: str) -> bool:
        return name not in self._original_names and bool(_COPY_NAME.fullmatch(name))

    def _undo(self) -> dict[str, str]:
        """Return the sheets that could not be restored, each with its backup, which stays."""
        damaged = {}
        for change in self._changes:
            restored = succeeds(partial(self._restore, change), "restoring a sheet")
            if not restored and change.backup is not None:
                damaged[change.replacement.sheet] = change.replacement.backup
        succeeds(partial(self._delete_own, list(damaged.values())), "deleting the copied sheets")
        return damaged

    def _restore(self, change: _Change) -> None:
        with copying_charts(self._app, False):
            change.overwriting.undo(change.backup)

    def _delete_own(self, spared: Sequence[str]) -> None:
        for name in native.worksheet_names(self._book):
            if (name in self._own_names or self._is_new_copy(name)) and name not in spared:
                self._delete(name)

    def _confirm(self) -> list[str]:
        untidy = []
        for change in self._changes:
            if not succeeds(change.overwriting.confirm, "deleting an earlier chart"):
                untidy.append(change.replacement.sheet)
            change.overwriting.adjust_printing()
            if change.may_stay_hidden:
                succeeds(change.overwriting.hide_again, "hiding a sheet again")
            spare = [change.staging]
            if not change.replacement.keeps_backup:
                spare.append(change.replacement.backup)
            for name in spare:
                if not succeeds(partial(self._delete, name), "deleting a spare sheet"):
                    untidy.append(name)
        return untidy

    def _delete(self, name: str) -> None:
        native.delete_sheet(self._sheet(name))
