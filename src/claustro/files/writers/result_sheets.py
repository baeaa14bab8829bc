"""Painting a laid-out result table, and its chart, into a workbook file."""

from dataclasses import replace

from claustro.files.writers.canvas import PIXELS_PER_POINT, Canvas, Worksheet
from claustro.reports.page import BAR_GAP, CHART_NAME, HEADER_ROW, Block, Links, Page, PlacedChart
from claustro.reports.styles import FONT, GREY, LINK, NAVY, RULE

_GAP_BESIDE_TABLE = 4  # pixels
_EMPHASIS_WIDTH = 3.5  # points
_SMALL_FONT = {"name": FONT, "size": 8, "bold": False, "color": GREY}


def write_page(canvas: Canvas, page: Page) -> None:
    """Add a sheet that shows the page."""
    sheet = canvas.add_sheet(page.name, page.landscape)
    sheet.hide_gridlines(2)
    sheet.set_tab_color(page.role.colour)
    sheet.center_horizontally()
    sheet.freeze_panes(HEADER_ROW + 1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if page.repeats_header:
        sheet.repeat_rows(HEADER_ROW)
    for column, width in enumerate(page.widths):
        sheet.set_column(column, column, width or None, None, {"hidden": not width})
    if page.has_filter:
        sheet.autofilter(HEADER_ROW, 0, HEADER_ROW + page.body_rows, len(page.widths) - 1)
    for row, height in page.heights.items():
        sheet.set_row(row, height)
    for block in page.blocks:
        if block.span > 1:
            last = block.column + block.span - 1
            sheet.merge_range(
                block.row, block.column, block.row, last, "", canvas.format(block.style)
            )
        canvas.write_down(sheet, block.row, block.column, block.values, block.style)
        if page.links:
            _write_links(canvas, sheet, block, page.links)
    if page.chart:
        _add_chart(canvas, sheet, page.name, page.chart)
    sheet.set_h_pagebreaks(page.breaks)


def _write_links(canvas: Canvas, sheet: Worksheet, block: Block, links: Links) -> None:
    """Write the block's links as formulas whose target is text.

    Such a link stays inside whatever workbook the sheet is copied to.
    """
    for row in range(block.row, block.row + len(block.values)):
        if (row, block.column) in links:
            target, cell = links[row, block.column]
            name = target.replace("'", "''").replace('"', '""')
            formula = f'=HYPERLINK("#\'{name}\'!{cell}","{cell}")'
            # Not formatted as text, or Excel would show the formula once it is edited.
            look = canvas.format(replace(block.style, colour=LINK, number_format=None))
            sheet.write_formula(row, block.column, formula, look, cell)


def _add_chart(canvas: Canvas, sheet: Worksheet, name: str, placed: PlacedChart) -> None:
    kind = "line" if placed.chart.as_lines else "bar"
    chart = canvas.workbook.add_chart({"type": kind, "name": CHART_NAME})
    for column, colour in zip(placed.series, placed.colours, strict=True):
        chart.add_series(_series(name, placed, column, colour))
    chart.set_title(
        {"name": placed.chart.title, "name_font": {"name": FONT, "size": 11, "color": NAVY}}
    )
    x_axis, y_axis = _axes(placed)
    chart.set_x_axis(x_axis)
    chart.set_y_axis(y_axis)
    chart.set_legend({"position": "top", "font": _SMALL_FONT, "none": len(placed.series) == 1})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size(
        {
            "width": int(placed.width * PIXELS_PER_POINT),
            "height": int(placed.height * PIXELS_PER_POINT),
        }
    )
    options: dict[str, object] = {"description": placed.chart.title}
    if placed.column:
        options["x_offset"] = _GAP_BESIDE_TABLE
    sheet.insert_chart(placed.row, placed.column, chart, options)


def _series(sheet_name: str, placed: PlacedChart, column: int, colour: str) -> dict[str, object]:
    first = HEADER_ROW + 1
    last = HEADER_ROW + placed.groups
    series: dict[str, object] = {
        "name": [sheet_name, HEADER_ROW, column],
        "categories": [sheet_name, first, placed.categories[0], last, placed.categories[-1]],
        "values": [sheet_name, first, column, last, column],
    }
    paint = {"color": colour}
    if placed.chart.as_lines:
        # Without markers, a value between two blanks would not show.
        marker = {"type": "circle", "size": 4, "fill": paint, "border": paint}
        series.update(line=paint, marker=marker)
        if placed.chart.series[placed.series.index(column)] == placed.chart.emphasis:
            series.update(line={**paint, "width": _EMPHASIS_WIDTH})
    else:
        series.update(fill=paint, gap=BAR_GAP, overlap=100 if placed.chart.nested else 0)
    return series


def _axes(placed: PlacedChart) -> tuple[dict[str, object], dict[str, object]]:
    """Return the options of the horizontal axis and of the vertical one."""
    values: dict[str, object] = {
        "name": placed.chart.axis,
        "name_font": _SMALL_FONT,
        "num_font": _SMALL_FONT,
        "num_format": "General",
        "min": 0 if placed.from_zero else None,
        "major_gridlines": {"visible": True, "line": {"color": RULE}},
    }
    if placed.chart.as_lines:
        categories: dict[str, object] = {
            "name": placed.chart.categories[0],
            "name_font": _SMALL_FONT,
            "num_font": _SMALL_FONT,
            "label_position": "low",
        }
        return categories, values
    categories = {"reverse": True, "interval_unit": 1, "num_font": _SMALL_FONT, "crossing": "max"}
    return values, categories
