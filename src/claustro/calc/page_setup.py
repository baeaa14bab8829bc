"""What Calc leaves behind when it copies a sheet: heights, the chart's place, printing and view."""

from claustro.calc.link import Link, Struct, Uno
from claustro.reports.page import HEADER_ROW, Page, PlacedChart

_UNITS_PER_POINT = 2540 / 72  # hundredths of a millimetre
# In the order in which they must be set.
_PAGE_PROPERTIES = (
    "IsLandscape",
    "Size",
    "HeaderIsOn",
    "FooterIsOn",
    "LeftMargin",
    "RightMargin",
    "TopMargin",
    "BottomMargin",
    "FooterBodyDistance",
    "FooterHeight",
    "RightPageFooterContent",
    "FirstPageNumber",
    "CenterHorizontally",
    "ScaleToPagesX",
    "ScaleToPagesY",
)


def copy_printing(drawn: Uno, document: Uno, sheet: Uno, page: Page) -> None:
    """Make the sheet print as the drawn one does."""
    source = drawn.Sheets.getByName(page.name)
    name = "Claustro horizontal" if page.landscape else "Claustro vertical"
    styles = _page_styles(document)
    if not styles.hasByName(name):
        original = _page_styles(drawn).getByName(source.PageStyle)
        style = document.createInstance("com.sun.star.style.PageStyle")
        styles.insertByName(name, style)
        for each in _PAGE_PROPERTIES:
            setattr(style, each, getattr(original, each))
    # Calc counts the pages again at each of these changes.
    if sheet.PageStyle != name:
        sheet.PageStyle = name
    if sheet.PrintTitleRows != page.repeats_header:
        sheet.TitleRows = source.TitleRows
        sheet.PrintTitleRows = page.repeats_header
    sheet.removeAllManualPageBreaks()
    for row in page.breaks:
        sheet.Rows.getByIndex(row).IsStartOfNewPage = True


def set_heights(sheet: Uno, page: Page) -> None:
    """Show every row, with the height that the page gives it or else the one that it needs."""
    rows = sheet.Rows
    rows.IsVisible = rows.OptimalHeight = True
    for row, points in page.heights.items():
        rows.getByIndex(row).Height = round(points * _UNITS_PER_POINT)


def show_columns(sheet: Uno, page: Page) -> None:
    """Hide just the columns that the page hides. Pasting leaves one hidden that was so before."""
    sheet.getCellRangeByPosition(0, 0, len(page.widths) - 1, 0).Columns.IsVisible = True
    for column, width in enumerate(page.widths):
        if not width:
            sheet.Columns.getByIndex(column).IsVisible = False


def place_chart(sheet: Uno, placed: PlacedChart, chart: Uno) -> None:
    """Anchor a copied chart to the page, at its row.

    An imported chart's anchor to a cell names another sheet, even when it is set again. Calc then
    draws the chart over the table, or never finishes saving the workbook as .ods.
    """
    chart.Anchor = sheet
    chart.Position = sheet.getCellByPosition(placed.column, placed.row).Position
    width, height = (round(side * _UNITS_PER_POINT) for side in (placed.width, placed.height))
    chart.Size = Struct("com.sun.star.awt.Size", {"Width": width, "Height": height})


def set_filter(document: Uno, sheet: Uno, page: Page) -> None:
    """Put the filter's buttons on the table's header."""
    cells = sheet.getCellRangeByPosition(
        0, HEADER_ROW, len(page.widths) - 1, HEADER_ROW + page.body_rows
    ).RangeAddress
    filters = document.getPropertyValue("UnnamedDatabaseRanges")
    filters.setByTable(cells)
    filters.getByTable(sheet.RangeAddress.Sheet).AutoFilter = True


def set_view(link: Link, document: Uno, sheet: Uno, is_input: bool) -> None:
    """Freeze a new sheet's header, and hide a result's grid. Both belong to the window."""
    view = document.CurrentController
    view.setActiveSheet(sheet)
    if is_input:
        view.freezeAtPosition(0, 1)
    else:
        view.freezeAtPosition(0, HEADER_ROW + 1)
        link.dispatch(view.Frame, ".uno:ToggleSheetGrid")


def _page_styles(document: Uno) -> Uno:
    return document.StyleFamilies.getByName("PageStyles")
