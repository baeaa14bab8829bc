"""Painting a laid-out result table, and its chart, into a workbook file."""

from claustro.files.canvas import PIXELS_PER_POINT, Canvas, Worksheet
from claustro.tables import layout
from claustro.tables.layout import HEADER_ROW, Page, PlacedChart


def write_page(canvas: Canvas, page: Page) -> None:
    sheet = canvas.add_sheet(page.name, page.landscape)
    sheet.hide_gridlines(2)
    sheet.set_tab_color(layout.NAVY)
    sheet.center_horizontally()
    sheet.freeze_panes(HEADER_ROW + 1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if page.repeats_header:
        sheet.repeat_rows(HEADER_ROW)
    for column, width in enumerate(page.widths):
        sheet.set_column(column, column, width)
    for row, height in page.heights.items():
        sheet.set_row(row, height)
    for block in page.blocks:
        if block.span > 1:
            last = block.column + block.span - 1
            sheet.merge_range(
                block.row, block.column, block.row, last, "", canvas.format(block.style)
            )
        for row, value in enumerate(block.values, start=block.row):
            canvas.write(sheet, row, block.column, value, block.style)
    if page.chart:
        _add_chart(canvas, sheet, page.name, page.chart)


def _add_chart(canvas: Canvas, sheet: Worksheet, name: str, placed: PlacedChart) -> None:
    chart = canvas.workbook.add_chart({"type": "bar", "name": layout.CHART_NAME})
    first, last = HEADER_ROW + 1, HEADER_ROW + placed.groups
    for column, colour in zip(placed.series, layout.SERIES_COLOURS, strict=False):
        chart.add_series(
            {
                "name": [name, HEADER_ROW, column],
                "categories": [name, first, placed.categories, last, placed.categories],
                "values": [name, first, column, last, column],
                "fill": {"color": colour},
                "gap": layout.BAR_GAP,
                "overlap": 100 if placed.chart.nested else 0,
            }
        )
    small = {"size": 9, "bold": False, "color": layout.GREY}
    chart.set_title({"name": placed.chart.title, "name_font": {"size": 12, "color": layout.NAVY}})
    # In a bar chart XlsxWriter calls the vertical axis of the categories "y".
    chart.set_y_axis({"reverse": True, "interval_unit": 1, "num_font": small, "crossing": "max"})
    chart.set_x_axis(
        {
            "name": placed.chart.axis,
            "name_font": small,
            "num_font": small,
            "num_format": "General",
            "min": 0,
            "major_gridlines": {"visible": True, "line": {"color": layout.RULE}},
        }
    )
    chart.set_legend({"position": "top", "font": small})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size(
        {
            "width": int(placed.width * PIXELS_PER_POINT),
            "height": int(placed.height * PIXELS_PER_POINT),
        }
    )
    sheet.insert_chart(placed.row, 0, chart, {"description": placed.chart.title})
    if placed.starts_page:
        sheet.set_h_pagebreaks([placed.row])
