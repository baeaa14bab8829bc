"""A sheet that draws the fuzzy sets, and follows the user's edits to them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from claustro.files.writers.canvas import Canvas, Worksheet
from claustro.files.writers.input_sheets import whole_column
from claustro.jobs.stated_kind import CHARTS
from claustro.reports.report import SetsChart
from claustro.reports.roles import Role
from claustro.reports.styles import GREY, HEADER, LINE_COLOURS, NAVY, RULE, TITLE, Style
from claustro.tables.schema.sheet import Sheet, Value
from claustro.tables.schema.table import Table

_CHART_ROWS = 13
_FIRST_CHART_ROW = 3
_LABELS = ("Variable", "Fila", "Término", "Sube desde", "Llega a 1", "Baja desde", "Llega a 0")
_CORNERS = 3  # the first of the four columns that the charts plot
_SMALL = Style(size=9, colour=GREY)


class _StraightSet(NamedTuple):
    variable: str
    term: Value
    nth: int  # among its variable's sets
    record: int
    points: Sequence[Value]  # a, b, c and d; a triangle has no d


def write_sets_chart(canvas: Canvas, description: SetsChart, sets: Table) -> None:
    """Add the sheet, with a chart for each variable and the plotted corners under them."""
    sheet = canvas.add_sheet(CHARTS)
    sheet.hide_gridlines(2)
    sheet.set_tab_color(Role.POLICY.colour)
    sheet.set_column(0, len(_LABELS) - 1, 13)
    canvas.write(sheet, 0, 0, "Conjuntos difusos", TITLE)
    note = (
        f"Siguen los cambios de la hoja {sets.sheet.name}. "
        "No se dibujan los términos añadidos ni las formas curvas."
    )
    canvas.write(sheet, 1, 0, note, _SMALL)

    grades_row = _FIRST_CHART_ROW + _CHART_ROWS * len(description.titles) + 2
    sheet.print_area(0, 0, grades_row - 3, len(_LABELS) - 1)
    sheet.fit_to_pages(1, 1)
    for column, label in enumerate(_LABELS):
        canvas.write(sheet, grades_row - 1, column, label, HEADER)
    for column, value in enumerate(("Pertenencia", None, None, 0, 1, 1, 0)):
        canvas.write(sheet, grades_row, column, value, _SMALL)

    row = grades_row + 1
    for number, (variable, title) in enumerate(description.titles.items()):
        straight = _straight_sets(sets, variable)
        if not straight:
            continue
        chart = canvas.workbook.add_chart({"type": "scatter", "subtype": "straight"})
        for each in straight:
            _write_corners(canvas, sheet, row, sets.sheet, each)
            chart.add_series(
                {
                    "name": [CHARTS, row, _CORNERS - 1],
                    "categories": [CHARTS, row, _CORNERS, row, _CORNERS + 3],
                    "values": [CHARTS, grades_row, _CORNERS, grades_row, _CORNERS + 3],
                    "line": {"color": LINE_COLOURS[each.nth % len(LINE_COLOURS)], "width": 2},
                }
            )
            row += 1
        _format_chart(chart, title, from_zero=not any(map(_starts_below_zero, straight)))
        sheet.insert_chart(
            _FIRST_CHART_ROW + _CHART_ROWS * number, 0, chart, {"description": title}
        )


def _straight_sets(sets: Table, variable: str) -> list[_StraightSet]:
    """Return the variable's triangular and trapezoidal sets, the only ones that are drawn."""
    own = [(record, row) for record, row in enumerate(sets.records()) if row[0] == variable]
    return [
        _StraightSet(variable, term, nth, record, points)
        for nth, (record, (_, term, shape, *points)) in enumerate(own)
        if str(shape).startswith("tr")
    ]


def _starts_below_zero(drawn: _StraightSet) -> bool:
    return isinstance(drawn.points[0], int | float) and drawn.points[0] < 0


def _format_chart(chart: Any, title: str, from_zero: bool) -> None:
    gridlines = {"visible": True, "line": {"color": RULE}}
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_x_axis({"min": 0 if from_zero else None, "major_gridlines": gridlines})
    chart.set_y_axis(
        {"name": "Pertenencia", "min": 0, "max": 1, "major_unit": 0.5, "major_gridlines": gridlines}
    )
    chart.set_size({"width": 665, "height": 20 * _CHART_ROWS - 10})


def _write_corners(
    canvas: Canvas, sheet: Worksheet, row: int, sets: Sheet, drawn: _StraightSet
) -> None:
    """Write the formulas that find a set's corners, each saved with its present value."""
    a, b, c, d = drawn.points
    variables, terms, shapes, *points = (whole_column(sets, column.name) for column in sets.columns)
    key = f"$A{row + 1}"
    found = f"$B{row + 1}"
    place = f"MATCH({key},{variables},0)+{drawn.nth}"
    term_at, a_at, b_at, c_at, d_at = (f"INDEX({column},{found})" for column in (terms, *points))
    is_straight = f'LEFT(INDEX({shapes},{place}),2)="tr"'  # triangular or trapezoidal
    formulas = [
        (
            f"=IF(AND(INDEX({variables},{place})={key},{is_straight}),{place},NA())",
            drawn.record + 2,
        ),
        (f"={term_at}", drawn.term),
        (f"={a_at}", a),
        (f"={b_at}", b),
        (f'=IF({d_at}="",{b_at},{c_at})', b if d is None else c),
        (f'=IF({d_at}="",{c_at},{d_at})', c if d is None else d),
    ]
    canvas.write(sheet, row, 0, drawn.variable, _SMALL)
    for column, (formula, value) in enumerate(formulas, start=1):
        sheet.write_formula(row, column, formula, canvas.format(_SMALL), value)
