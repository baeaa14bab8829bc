"""Making a sheet of the workbook show what another one does, without replacing the sheet itself.

Formulas, names and charts that point at it then stay valid.
"""

from claustro.excel import native
from claustro.excel.boxes import WHOLE_SHEET, Box
from claustro.excel.library import xw
from claustro.files import fault_log
from claustro.reports.page import CHART_NAME, HEADER_ROW, Page, PlacedChart
from claustro.tables.grid import column_letters


class ChartNotCopied(Exception):
    """Excel pasted the cells without their chart."""


class Overwriting:
    """One sheet being overwritten. It keeps its chart until `confirm`, so that `undo` is whole."""

    def __init__(self, sheet: xw.Sheet, name: str, page: Page) -> None:
        self._sheet, self._name, self._page = sheet, name, page
        self._was_visible = native.is_visible(sheet)
        self._chart_count = len(sheet.charts)
        self._has_pasted = False

    def unhide(self) -> None:
        if not self._was_visible:
            self._sheet.visible = True

    def paste(self, source: xw.Sheet) -> None:
        self._has_pasted = True
        _copy_cells(source, self._sheet)
        if self._page.chart:
            charts = self._sheet.charts
            if len(charts) != self._chart_count + 1:
                raise ChartNotCopied
            self._point_here(charts(self._chart_count + 1), self._page.chart)

    def undo(self, backup: xw.Sheet | None) -> None:
        """Put back the cells that the backup holds, and delete any chart pasted since."""
        if self._has_pasted and backup is not None:
            _remove_filter(backup)
            _copy_cells(backup, self._sheet)
            charts = self._sheet.charts
            for index in range(len(charts), self._chart_count, -1):
                charts(index).delete()
        self.hide_again()

    def hide_again(self) -> None:
        if not self._was_visible:
            self._sheet.visible = False

    def confirm(self) -> None:
        """Delete our earlier chart, and leave any of the user's."""
        if not (self._chart_count or self._page.chart):
            return
        charts = self._sheet.charts
        earlier = len(charts) - 1 if self._page.chart else len(charts)
        for index in range(earlier, 0, -1):
            chart = charts(index)
            if chart.name == CHART_NAME:
                chart.delete()
        if self._page.chart:
            charts(len(charts)).name = CHART_NAME

    def adjust_printing(self) -> None:
        """Set what pasting does not bring and can differ between runs. It may need a printer."""
        page, header = self._page, HEADER_ROW + 1
        with fault_log.tolerated("setting up printing"):
            if self._chart_count or page.chart or page.breaks:
                self._set_page_break(WHOLE_SHEET.address, "page_break_none")
            for row in page.breaks:
                self._set_page_break(f"{row + 1}:{row + 1}", "page_break_manual")
            setup = self._sheet.page_setup
            orientation = "landscape" if page.landscape else "portrait"
            wanted = {
                "Orientation": native.constant(setup, orientation),
                "PrintTitleRows": f"${header}:${header}" if page.repeats_header else "",
            }
            for name, value in wanted.items():
                if native.get(setup, name) != value:  # each write asks the printer
                    native.put(setup, name, value)

    def _set_page_break(self, address: str, kind: str) -> None:
        cells = self._sheet.range(address)
        native.put(cells, "PageBreak", native.constant(cells, kind))

    def _point_here(self, chart: xw.Chart, placed: PlacedChart) -> None:
        """Point a pasted chart at this sheet, since it still shows the one that it came from."""
        first, last = HEADER_ROW + 1, HEADER_ROW + placed.groups
        categories = Box(first, placed.categories[0], last, placed.categories[-1])
        labels = self._sheet.range(categories.address).api
        quoted_name = self._name.replace("'", "''")
        all_series = chart.series
        for index, column in enumerate(placed.series, start=1):
            series = all_series(index)
            values = self._sheet.range(Box(first, column, last, column).address).api
            # Ranges, not a SERIES formula, whose separators depend on the language.
            native.put(series, "Values", values)
            native.put(series, "XValues", labels)
            series.impl.name = f"='{quoted_name}'!${column_letters(column)}${HEADER_ROW + 1}"


def _copy_cells(source: xw.Sheet, target: xw.Sheet) -> None:
    """Copy the whole grid, since only that brings column widths and row heights too."""
    _remove_filter(target)
    destination = target.range(WHOLE_SHEET.address)
    native.clear(destination)
    native.copy_cells(source.range(WHOLE_SHEET.address), destination)


def _remove_filter(sheet: xw.Sheet) -> None:
    """Remove any filter, since Excel skips filtered rows when it clears, copies or pastes."""
    if native.get(sheet, "AutoFilterMode"):
        native.put(sheet, "AutoFilterMode", False)
