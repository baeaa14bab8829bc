"""Where each part of a result table goes on its sheet."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from claustro.reports.page import (
    HEADER_ROW,
    LONGEST_TEXT,
    SCREEN_WIDTH,
    TALLEST_ROW,
    Block,
    Page,
    PlacedChart,
    text_height,
)
from claustro.reports.provenance import stamp
from claustro.reports.result_table import (
    CHANGED,
    GAIN,
    LOSS,
    SHADES,
    Chart,
    Field,
    Money,
    Precise,
    ResultTable,
)
from claustro.reports.roles import Role
from claustro.reports.styles import (
    ALERT,
    EDITABLE,
    HEADER,
    LEAD,
    MONEY_FORMAT,
    NOTE,
    STAMP,
    TINT,
    TITLE,
    Style,
    number_format,
)
from claustro.tables.grid import STAMP_ROW, shown
from claustro.tables.schema.sheet import Value

_LINE_HEIGHT = 15  # points
_TITLE_HEIGHT = 24
_POINTS_PER_CHARACTER = 5.6
_WIDEST_TEXT = 44  # characters
_NARROWEST_PAGE = 92
_A4_PRINTABLE = (523, 734)  # points, inside the margins
_A4_PRINTABLE_LANDSCAPE = (770, 487)
_MOST_BAR_GROUPS = 40
_NARROWEST_CHART, _WIDEST_CHART = 40, 85  # characters, beside a table
_LEAST_ROOM_BESIDE = 30
_MOST_ROWS_OVER_CHART = 30  # with more, nobody would find a chart under the table
_HEADING_FILL = "#C5D6EE"
# Every fill that a result can have. On a sheet in the user's workbook, any other is the user's.
FILLS = {HEADER.fill, ALERT.fill, EDITABLE, TINT, CHANGED, GAIN, LOSS, _HEADING_FILL, *SHADES}
_LAST_FIGURE_COLUMN = 6  # a figure further right would be off the first screen
_LEAD_ROW = HEADER_ROW - 1
_LONGEST_ALERT = 320  # characters; the heading is frozen, and must leave the window room to scroll

_Cells = Sequence[str | float | None]  # a column's values, as they are written


def lay_out(table: ResultTable, provenance: str) -> Page:
    """Return the page that shows a table, stamped with the line that says where it came from."""
    table = table.as_on_sheet()
    columns = [
        [_printable(row[column]) for row in table.rows] for column in range(len(table.fields))
    ]
    page = Page(table.name, _widths(table, columns), len(table.rows))
    if table.setting:  # its label stands in the first column
        page.widths[0] = max(page.widths[0], len(table.setting[0]) + 4)
    page.role = Role.WORKINGS if table.is_workings else Role.RESULTS
    page.has_filter = table.has_filter and bool(table.rows)
    _add_columns(page, table, columns)  # first, since it settles the widths
    _add_heading(page, table)
    free_row = _add_notes(page, table)
    page.add_paragraph(STAMP_ROW, stamp(provenance, table.name, page.values()), STAMP)
    if table.chart and table.rows:
        page.chart = _placed_chart(table, table.chart, page, free_row + 1)
    page.breaks = [HEADER_ROW + 1 + row for row in table.headings[1:]]
    if page.chart and page.chart.starts_page:
        page.breaks.append(page.chart.row)
    return page


def _printable(value: Value) -> str | float | None:
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        return value[:LONGEST_TEXT] + "…"
    return shown(value) if isinstance(value, date) else value


def _widths(table: ResultTable, columns: Sequence[_Cells]) -> list[float]:
    """Return each column's width. The first column of text takes what a narrow page lacks."""
    fields = table.fields
    is_tight = bool(table.chart and table.chart.beside)  # to leave the chart more room
    widths = [
        _width(field, values, is_tight) for field, values in zip(fields, columns, strict=True)
    ]
    first_text = next((column for column, field in enumerate(fields) if field.decimals is None), 0)
    widths[first_text] += max(0, _NARROWEST_PAGE - sum(widths))
    return widths


def _width(field: Field, values: _Cells, is_tight: bool) -> float:
    if field.hidden:
        return 0
    if field.width:
        return field.width
    margin = 1 if is_tight else 2
    header: float = min(max(map(len, field.name.split())) + margin, _WIDEST_TEXT)
    header = max([header, *(0.9 * len(word) + 1.5 for word in field.caption.split())])
    if field.decimals is None:
        longest = max((len(shown(value)) for value in set(values)), default=0)
        needed = 0.93 * longest + 2 if is_tight else longest + 2  # letters are narrower than digits
        return min(max(header, needed), _WIDEST_TEXT)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    room = margin + (3 if field.is_money else 1)
    return max(header, len(f"{largest:,.{field.decimals}f}") + room, 6 + margin)


def _header_shown(field: Field) -> str:
    return f"{field.name} {field.caption}" if field.caption else field.name


def _add_heading(page: Page, table: ResultTable) -> None:
    """Add the title, and under it the lead or the figures that take its place.

    Alerts share a cell with the lead, or with the title where figures take the lead's row. They
    get no row of their own, since users' formulas point at the cells below.
    """
    has_figures = bool(table.setting or table.outcome)
    if table.alerts and has_figures:
        _add_alerts(page, 0, table.alerts, table.title)
    else:
        page.blocks.append(Block(0, 0, [table.title], TITLE))
        page.heights[0] = _TITLE_HEIGHT
    if table.alerts and not has_figures:
        _add_alerts(page, _LEAD_ROW, table.alerts, table.lead)
    elif table.lead:
        page.add_paragraph(_LEAD_ROW, table.lead, LEAD)
        page.heights[_LEAD_ROW] += 6
    if table.setting:
        _add_figure(page, table.setting, column=0, fill=EDITABLE)
    if table.outcome:
        _add_figure(
            page, table.outcome, column=min(len(page.widths) - 2, _LAST_FIGURE_COLUMN), fill=None
        )


def _add_alerts(page: Page, row: int, alerts: Sequence[str], usual_text: str) -> None:
    """Add a red box with the reasons for doubt, followed by what that row usually says."""
    lines = ["ATENCIÓN: hay motivos para dudar de estas cifras."]
    lines += [f"• {textwrap.shorten(alert, _LONGEST_ALERT, placeholder='…')}" for alert in alerts]
    if usual_text:
        lines += ["", usual_text]
    text = "\n".join(lines)
    page.add_paragraph(row, text, ALERT)
    # Bold letters are wider, and the box needs a margin.
    page.heights[row] = min(text_height(text, 0.92 * sum(page.paragraph_widths)) + 10, TALLEST_ROW)


def _add_figure(page: Page, figure: tuple[str, float], column: int, fill: str | None) -> None:
    label, number = figure
    label_style = Style(bold=True, align="right")
    number_style = replace(label_style, number_format=number_format(2), fill=fill)
    page.blocks.append(Block(_LEAD_ROW, column, [label], label_style))
    page.blocks.append(Block(_LEAD_ROW, column + 1, [number], number_style))
    page.heights[_LEAD_ROW] = _TITLE_HEIGHT


def _add_columns(page: Page, table: ResultTable, columns: Sequence[_Cells]) -> None:
    header_lines = max(
        _header_lines(field, width)
        for field, width in zip(table.fields, page.widths, strict=True)
        if width
    )
    if page.has_filter:  # its buttons would cover the last line
        header_lines += 1
    page.heights[HEADER_ROW] = min(_LINE_HEIGHT * header_lines + 5, TALLEST_ROW)
    follows_number = False
    for column, (field, values) in enumerate(zip(table.fields, columns, strict=True)):
        is_number = field.decimals is not None
        header = _header_style(field, page.has_filter)
        blocks = [Block(HEADER_ROW, column, [field.name], header), *_body(table, column, values)]
        if field.hidden:
            page.blocks += blocks
            continue
        if follows_number and not is_number:
            # Otherwise the text would touch the number on its left.
            blocks = [replace(block, style=replace(block.style, indent=1)) for block in blocks]
            page.widths[column] += 1.5
        page.blocks += blocks
        page.fit_rows(column, values, NOTE.size if field.is_detail else LEAD.size)
        follows_number = is_number


def _header_lines(field: Field, width: float) -> int:
    text = _header_shown(field)
    is_any_too_long = max(map(len, text.split())) > width
    return len(textwrap.wrap(text, int(width) - 1, break_long_words=is_any_too_long))


def _header_style(field: Field, has_filter: bool) -> Style:
    """Return a header's style. A caption is in its format, so the cell holds the name alone."""
    style = replace(HEADER, at_top=has_filter)
    if field.decimals is not None:
        style = replace(style, align="right")
    if field.caption:
        caption = field.caption.replace('"', "")[:_WIDEST_TEXT]
        style = replace(style, number_format=f'@" {caption}"')
    return style


def _body(table: ResultTable, column: int, values: _Cells) -> Iterator[Block]:
    """Yield a column's cells, in runs that share a number format and a fill."""
    field = table.fields[column]
    codes: Iterable[str]
    if field.decimals is None:
        style = replace(NOTE if field.is_detail else LEAD, ruled=True)
        codes = map(_own_format, values)
    else:
        style = Style(ruled=True, align="right")
        code = MONEY_FORMAT if field.is_money else number_format(field.decimals)
        if table.quiet_zeros and not field.editable:
            code = f'{code};-{code};"–"'
        codes = [code] * len(values)
    usual_fill = _usual_fill(field)
    own_fills = {**table.fills, **{(row, column): _HEADING_FILL for row in table.headings}}
    fills = (own_fills.get((row, column), usual_fill) for row in range(len(values)))
    start = 0
    for (code, fill), run in groupby(zip(codes, fills, strict=True)):
        end = start + len(list(run))
        # A change is bold too, so that its mark survives a black-and-white printer.
        is_bold = field.strong or fill in (CHANGED, GAIN, LOSS, _HEADING_FILL)
        run_style = replace(style, number_format=code, fill=fill, bold=is_bold)
        yield Block(HEADER_ROW + 1 + start, column, values[start:end], run_style)
        start = end


def _usual_fill(field: Field) -> str | None:
    if field.editable:
        return EDITABLE
    return TINT if field.strong else None


def _own_format(value: str | float | None) -> str:
    """Return the format code of one cell in a column of mixed values."""
    if isinstance(value, Precise):
        return ""
    if isinstance(value, Money):
        groups = (len(f"{value:.0f}") - 1) // 3  # no more, or it would start with spaces
        return "###\\ " * groups + "##0.00"
    if isinstance(value, int | float):
        return number_format(0 if isinstance(value, int) else 2)
    return "@"


def _add_notes(page: Page, table: ResultTable) -> int:
    """Add the text that goes under the table, and return the first row after it."""
    row = HEADER_ROW + len(table.rows) + 2
    if not table.rows and table.when_empty:
        page.add_paragraph(row - 1, table.when_empty, LEAD)
    for note in table.notes:
        page.add_paragraph(row, note, NOTE)
        row += 1
    return row


def _placed_chart(table: ResultTable, chart: Chart, page: Page, row: int) -> PlacedChart:
    """Return the chart beside the table, or sized to fit under it or on a page of its own."""
    groups = len(table.rows) if chart.as_lines else min(len(table.rows), _MOST_BAR_GROUPS)
    if groups < len(table.rows):
        chart = replace(chart, title=f"{chart.title} (primeras {groups} filas)")
    width = _POINTS_PER_CHARACTER * sum(page.widths)
    paper_width, paper_height = _A4_PRINTABLE_LANDSCAPE if page.landscape else _A4_PRINTABLE
    # A sheet wider than the paper is shrunk, so more of its height fits.
    page_height = 0.96 * paper_height * max(1, width / paper_width)
    room = page_height - sum(page.heights.get(above, _LINE_HEIGHT) for above in range(row))
    bands = _bands(chart, groups)
    starts_page = room < 70 + 10 * bands
    series = [table.index(name) for name in chart.series]
    values = (cells[column] for cells in table.rows for column in series)
    under = PlacedChart(
        chart=chart,
        row=row,
        width=0.97 * width,
        height=min(130 + 20 * bands, page_height if starts_page else room),
        groups=groups,
        categories=range(table.index(chart.categories[0]), table.index(chart.categories[-1]) + 1),
        series=series,
        starts_page=starts_page,
        from_zero=all(value >= 0 for value in values if isinstance(value, int | float)),
    )
    free = SCREEN_WIDTH - sum(page.widths)
    is_better_under = free < _LEAST_ROOM_BESIDE and len(table.rows) <= _MOST_ROWS_OVER_CHART
    if not chart.beside or is_better_under:
        return under
    return replace(
        under,
        row=HEADER_ROW + 1,
        column=len(page.widths),
        width=_POINTS_PER_CHARACTER * min(max(free, _NARROWEST_CHART), _WIDEST_CHART),
        height=max(220, 80 + 11 * bands),
        starts_page=False,
    )


def _bands(chart: Chart, groups: int) -> float:
    """Return the height that a chart needs, in bands that each hold up to three bars."""
    if chart.as_lines:
        return 12
    if chart.nested:
        return groups
    return groups * max(1, len(chart.series) / 3)
