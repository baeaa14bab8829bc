"""Claustro's own sheets in a user's workbook: finding them, and replacing them all or none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice

import xlwings as xw

from claustro.excel import native
from claustro.excel.painting import NEW_CHART, Links, paint
from claustro.tables import provenance
from claustro.tables.grid import Cell
from claustro.tables.layout import CHART_NAME, Page
from claustro.tables.text import quoted

_LONGEST_NAME = 31
_VISIBLE = (True, -1)  # on Windows xlwings passes on xlSheetVisible


class Refusal(Exception):
    """A button cannot act. The message is Spanish and holds the remedy."""


@dataclass
class _Replacement:
    sheet: xw.Sheet
    backup: xw.Sheet | None  # None for a sheet just added
    was_edited: bool = False


class ResultSheets:
    """A sheet is ours if it has a result's name and our stamp. A renamed copy is the user's."""

    def __init__(self, book: xw.Book) -> None:
        self._book = book
        self._sheets = {sheet.name.casefold(): sheet for sheet in book.sheets}

    def find(self, name: str) -> xw.Sheet | None:
        for candidate in islice(_result_names(name), 9):
            sheet = self._sheets.get(candidate.casefold())
            if sheet is not None and provenance.is_stamp(stamp_of(sheet)):
                return sheet
        return None

    def name_of(self, name: str) -> str:
        """What our sheet is called here, since a user's own may have taken the usual name."""
        sheet = self.find(name)
        return name if sheet is None else sheet.name

    def replace(
        self,
        pages: Sequence[Page],
        links: Mapping[str, Links],
        progress: Callable[[str], None],
    ) -> list[str]:
        """Repaints in place, so that formulas pointing here survive. Returns any notices."""
        found = {page.name: self.find(page.name) for page in pages}
        for sheet in found.values():
            if sheet is not None and native.is_protected(sheet):
                raise Refusal(
                    f"La hoja «{sheet.name}» está protegida. Pulse Revisar > Desproteger hoja "
                    "y vuelva a intentarlo."
                )
        done: list[_Replacement] = []
        try:
            for page in pages:
                progress(f"escribiendo {page.name}")
                done.append(self._prepare(page.name, found[page.name]))
                paint(done[-1].sheet, page, links.get(page.name, {}))
        except BaseException as error:
            if stuck := [each.sheet.name for each in done if not _undone(each)]:
                raise Refusal(
                    f"Claustro no pudo terminar ni restaurar {quoted(stuck)}. No use esas hojas: "
                    "lo que tenían está en las que terminan en «(anterior)». Vuelva a intentarlo."
                ) from error
            raise
        return [
            notice
            for page, replacement in zip(pages, done, strict=True)
            for notice in _confirm(page.name, replacement)
        ]

    def discard(self, name: str) -> None:
        sheet = self.find(name)
        if sheet is not None and not is_edited(sheet, name) and not native.is_protected(sheet):
            del self._sheets[sheet.name.casefold()]
            sheet.delete()

    def _prepare(self, name: str, sheet: xw.Sheet | None) -> _Replacement:
        last = [each for each in self._book.sheets if each.visible in _VISIBLE][-1]
        if sheet is None:
            added = self._book.sheets.add(self._free(_result_names(name)), after=last)
            self._sheets[added.name.casefold()] = added
            return _Replacement(added, None)
        was_edited = is_edited(sheet, name)
        backup = sheet.copy(after=last, name=self._free(_labelled(name, "anterior")))
        return _Replacement(sheet, backup, was_edited)

    def _free(self, candidates: Iterator[str]) -> str:
        return next(name for name in candidates if name.casefold() not in self._sheets)


def stamp_of(sheet: xw.Sheet) -> Cell:
    cell: Cell = sheet.range((provenance.STAMP_ROW + 1, 1)).value
    return cell


def is_edited(sheet: xw.Sheet, name: str) -> bool:
    last = sheet.used_range.last_cell
    cells = sheet.range((1, 1), (last.row, last.column))
    return not provenance.is_as_written(name, native.values(cells))


def _result_names(name: str) -> Iterator[str]:
    yield name
    yield from _labelled(name, "Claustro")


def _labelled(name: str, label: str) -> Iterator[str]:
    for number in count(1):
        suffix = f" ({label})" if number == 1 else f" ({label} {number})"
        yield name[: _LONGEST_NAME - len(suffix)].rstrip() + suffix


def _delete_charts(sheet: xw.Sheet, name: str) -> None:
    for chart in reversed([chart for chart in sheet.charts if chart.name == name]):
        chart.delete()


def _undone(replacement: _Replacement) -> bool:
    sheet, backup = replacement.sheet, replacement.backup
    try:
        if backup is None:
            sheet.delete()
        else:
            _delete_charts(sheet, NEW_CHART)
            sheet.clear()
            backup.used_range.copy(sheet.range((1, 1)))
            backup.delete()
    except Exception:
        return False
    return True


def _confirm(name: str, replacement: _Replacement) -> Iterator[str]:
    sheet, backup = replacement.sheet, replacement.backup
    _delete_charts(sheet, CHART_NAME)
    for chart in [chart for chart in sheet.charts if chart.name == NEW_CHART]:
        chart.name = CHART_NAME
    if backup is None:
        if sheet.name != name:
            yield f"Su hoja «{name}» no se tocó: Claustro escribe en «{sheet.name}»."
    elif replacement.was_edited:
        yield f"«{sheet.name}» tenía cambios hechos a mano; se conservan en «{backup.name}»."
    else:
        backup.delete()
