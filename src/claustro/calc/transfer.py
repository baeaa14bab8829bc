"""Copying drawn sheets into the open workbook, all or none.

Every sheet is first imported whole. One that replaces a sheet is then pasted over it, once that has
a backup, and deleted. A failure undoes every step.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from claustro.buttons.host import NotRestored, Placement, Replacement
from claustro.calc import page_setup
from claustro.calc.link import Link, Uno, properties
from claustro.files import fault_log
from claustro.reports.page import CHART_NAME, Page
from claustro.tables.grid import STAMP_ROW, column_letters

_NEVER = 0  # of MacroExecMode and of UpdateDocMode
_ALL_BUT_DRAWINGS = 1023 - 128  # of CellFlags
_MOST_HEIGHTS_SET = 200  # one by one
_COLUMNS_FOR_CHART = 30  # a chart is copied only with all the cells beneath it
_CHART = "com.sun.star.drawing.OLE2Shape"
_COMMENT = "com.sun.star.drawing.CaptionShape"


class NotCopied(Exception):
    """Calc left out the cells or their chart, which it does without raising an error."""


@dataclass(frozen=True)
class _Change:
    """A sheet that has a backup, and is being overwritten. It keeps its charts until the end."""

    staging: str
    replacement: Replacement
    was_visible: bool
    may_stay_hidden: bool
    earlier_charts: dict[str, Uno]


class Transfer:
    def __init__(self, link: Link, document: Uno, tell: Callable[[str], None]) -> None:
        self._link, self._document, self._tell = link, document, tell
        self._sheets = document.Sheets
        self._own_names: list[str] = []  # of the sheets that this transfer has made
        self._changes: list[_Change] = []
        self._followers: Counter[str] = Counter()  # how many sheets were added after each

    def run(self, file: Path, placements: Sequence[Placement]) -> list[str]:
        """Return the sheets that were left untidy. Raises NotRestored if it could not undo."""
        self._tell("copiando las hojas")
        with self._opened(file) as drawn:
            try:
                for placement in placements:
                    self._bring(drawn, placement)
            except Exception as error:
                if damaged := self._undo():
                    raise NotRestored(damaged) from error
                raise
            for placement in placements:
                with fault_log.tolerated("setting up a sheet"):
                    self._set_up(drawn, placement)
            return [name for change in self._changes for name in self._confirm(change)]

    def append(self, file: Path, placement: Placement) -> None:
        """Put a page of text at the end, in place of the last sheet if it replaces one.

        It takes only steps that Calc can keep out of Undo, which pasting and page set-up are not.
        """
        with self._opened(file) as drawn:
            position = self._sheets.importSheet(drawn, placement.page.name, self._sheets.Count)
        arrival = self._sheets.getByIndex(position)
        if placement.replacement:
            self._stop_recording()
            self._sheets.removeByName(placement.destination)
            self._stop_recording()
            arrival.Name = placement.destination
        self._stop_recording()
        page_setup.set_view(self._link, self._document, arrival, placement.is_input)

    def _stop_recording(self) -> None:
        """Lock Undo again, since each change lifts the lock under which we write."""
        undo = self._document.UndoManager
        undo.unlock()
        undo.lock()

    @contextmanager
    def _opened(self, file: Path) -> Iterator[Uno]:
        how = properties(Hidden=True, MacroExecutionMode=_NEVER, UpdateDocMode=_NEVER)
        desktop = self._link.create("frame.Desktop")
        drawn = desktop.loadComponentFromURL(file.as_uri(), "_blank", 0, how)
        with self._link.afterwards(drawn, "close", True):
            yield drawn

    def _bring(self, drawn: Uno, placement: Placement) -> None:
        name, replacement = placement.page.name, placement.replacement
        self._tell(f"escribiendo {placement.destination}")
        position = self._sheets.importSheet(drawn, name, self._position_for(placement))
        arrival = self._sheets.getByIndex(position)
        self._own_names.append(arrival.Name)
        _place_chart(arrival, placement.page, list(_charts(arrival).values()))
        if replacement:
            self._overwrite(arrival, placement, replacement)

    def _position_for(self, placement: Placement) -> int:
        if placement.follows is None:
            return int(self._sheets.Count)
        self._followers[placement.follows] += 1
        anchor = self._sheets.getByName(placement.follows).RangeAddress.Sheet
        return int(anchor + self._followers[placement.follows])

    def _overwrite(self, source: Uno, placement: Placement, replacement: Replacement) -> None:
        page, sheet = placement.page, self._sheets.getByName(replacement.sheet)
        self._back_up(replacement)
        earlier = _charts(sheet)
        self._changes.append(
            _Change(source.Name, replacement, sheet.IsVisible, placement.is_hidden, earlier)
        )
        sheet.IsVisible = True
        # Whole columns bring their widths. The whole grid brings the rows' heights too, but it
        # is slow, and slows down whatever is done with the workbook afterwards.
        if len(page.heights) > _MOST_HEIGHTS_SET:
            self._paste(source, sheet)
        else:
            last = column_letters(len(page.widths) + _COLUMNS_FOR_CHART)
            self._paste(source.getCellRangeByName(f"A:{last}"), sheet)
            page_setup.set_heights(sheet, page)
        page_setup.show_columns(sheet, page)
        # Calc points a pasted chart at its new sheet.
        pasted = [chart for name, chart in _charts(sheet).items() if name not in earlier]
        _place_chart(sheet, page, pasted)

    def _back_up(self, replacement: Replacement) -> None:
        """Copy the cells. The drawings stay on the sheet: a chart's copy would go on showing it."""
        self._sheets.copyByName(replacement.sheet, replacement.backup, self._sheets.Count)
        self._own_names.append(replacement.backup)
        backup = self._sheets.getByName(replacement.backup)
        for shape in _shapes(backup):
            if shape.ShapeType != _COMMENT:
                backup.DrawPage.remove(shape)

    def _paste(self, cells: Uno, sheet: Uno) -> None:
        """Leave the sheet with these cells alone, and with the drawings of both."""
        self._remove_filter(sheet)
        sheet.clearContents(_ALL_BUT_DRAWINGS)
        sheet.copyRange(sheet.getCellByPosition(0, 0).CellAddress, cells.RangeAddress)
        if _corner(sheet) != _corner(cells):
            raise NotCopied

    def _remove_filter(self, sheet: Uno) -> None:
        """Remove any filter, since Calc skips filtered rows when it pastes."""
        filters = self._document.getPropertyValue("UnnamedDatabaseRanges")
        if filters.hasByTable(position := sheet.RangeAddress.Sheet):
            filtered = filters.getByTable(position)
            cells = filtered.ReferredCells
            cells.filter(cells.createFilterDescriptor(True))
            filtered.AutoFilter = False

    def _set_up(self, drawn: Uno, placement: Placement) -> None:
        page, replacement = placement.page, placement.replacement
        sheet = self._sheets.getByName(placement.destination)
        page_setup.copy_printing(drawn, self._document, sheet, page)
        if page.has_filter:
            page_setup.set_filter(self._document, sheet, page)
        if not replacement:
            sheet.IsVisible = True  # only a sheet in sight has a view
            page_setup.set_view(self._link, self._document, sheet, placement.is_input)
            sheet.IsVisible = not placement.is_hidden

    def _confirm(self, change: _Change) -> Iterator[str]:
        """Delete our earlier chart and the spare sheets. Yield the names where that fails."""
        replacement = change.replacement
        if not _succeeds("deleting an earlier chart", self._replace_chart, change):
            yield replacement.sheet
        if change.may_stay_hidden and not change.was_visible:
            self._sheets.getByName(replacement.sheet).IsVisible = False
        spare = [change.staging]
        if replacement.keeps_backup:  # a hidden sheet's copy is hidden too
            self._sheets.getByName(replacement.backup).IsVisible = True
        else:
            spare.append(replacement.backup)
        for name in spare:
            if not _succeeds("deleting a spare sheet", self._sheets.removeByName, name):
                yield name

    def _replace_chart(self, change: _Change) -> None:
        sheet = self._sheets.getByName(change.replacement.sheet)
        for chart in change.earlier_charts.values():
            if chart.Name == CHART_NAME:  # any other is the user's
                sheet.DrawPage.remove(chart)
        for name, chart in _charts(sheet).items():
            if name not in change.earlier_charts:
                chart.Name = CHART_NAME

    def _undo(self) -> dict[str, str]:
        """Return the sheets that could not be restored, each with its backup, which stays."""
        damaged = {
            change.replacement.sheet: change.replacement.backup
            for change in self._changes
            if not _succeeds("restoring a sheet", self._restore, change)
        }
        for name in self._own_names:
            if name not in damaged.values():
                _succeeds("deleting the copied sheets", self._sheets.removeByName, name)
        return damaged

    def _restore(self, change: _Change) -> None:
        sheet = self._sheets.getByName(change.replacement.sheet)
        backup = self._sheets.getByName(change.replacement.backup)
        self._remove_filter(backup)
        self._paste(backup, sheet)
        for name, chart in _charts(sheet).items():
            if name not in change.earlier_charts:
                sheet.DrawPage.remove(chart)
        sheet.IsVisible = change.was_visible


def _place_chart(sheet: Uno, page: Page, arrived: Sequence[Uno]) -> None:
    if len(arrived) != bool(page.chart):
        raise NotCopied
    if page.chart:
        page_setup.place_chart(sheet, page.chart, arrived[0])


def _corner(cells: Uno) -> object:
    """Return the title and the stamp."""
    return cells.getCellRangeByPosition(0, 0, 0, STAMP_ROW).getDataArray()


def _shapes(sheet: Uno) -> list[Uno]:
    page = sheet.DrawPage
    return [page.getByIndex(index) for index in range(page.Count)]


def _charts(sheet: Uno) -> dict[str, Uno]:
    """Return a sheet's charts by their name in the file, which no two share."""
    return {shape.PersistName: shape for shape in _shapes(sheet) if shape.ShapeType == _CHART}


def _succeeds(activity: str, step: Callable[..., object], *arguments: object) -> bool:
    with fault_log.tolerated(activity):
        step(*arguments)
        return True
    return False
