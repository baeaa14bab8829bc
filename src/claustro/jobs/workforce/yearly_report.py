"""A plan of several years at a glance: what is done each year, and how each category grows."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from claustro.engines.lp.model import Floats, denoised
from claustro.jobs.workforce.figures import Figures, figures_of, staff_columns, surplus_notes
from claustro.jobs.workforce.organisation import PlanYear
from claustro.jobs.workforce.period import Period
from claustro.jobs.workforce.programme import WorkforceModel
from claustro.lp_reports.repair_report import LEAST_CHANGE, REPAIRS
from claustro.reports.result_table import Chart, ResultColumn, ResultTable, distinct_columns
from claustro.reports.styles import LINE_COLOURS
from claustro.tables.schema.sheet import Value

YEARLY_PLAN = "Plan por año"
YEARLY_STAFF = "Plantilla por año"

_TABLE_WIDTH = 72  # characters, for the categories of Plantilla por año
_FEW_CATEGORIES = 4
_REPAIR_NOTE = (
    "Cada año se trata por separado. Si la celda rige en todos, cambiarla afecta también a los "
    "demás, y el costo puede ser otro. Para cambiar un solo año, escriba una fila por año."
)


class _Year(NamedTuple):
    year: PlanYear
    figures: Figures
    needed: float
    lost_in_training: float

    @property
    def departures(self) -> float:
        """The people who leave of their own accord, by the rates of Transiciones."""
        figures = self.figures
        removed = figures.dismissed + self.lost_in_training
        return round(figures.opening + figures.hired - removed - figures.staff, 6) + 0.0


class _Headcount(NamedTuple):
    when: Value
    by_category: Mapping[str, float]


def tables(model: WorkforceModel, grade: float | None, solution: Floats) -> list[ResultTable]:
    """Return Plan por año and Plantilla por año."""
    return [_yearly_plan(model, grade, solution), _yearly_staff(model, solution)]


def with_repair_note(table: ResultTable) -> ResultTable:
    """Return the table, with a note on cells that hold every year if it lists repairs."""
    if table.name in (REPAIRS, LEAST_CHANGE) and table.rows:
        return replace(table, notes=[*table.notes, _REPAIR_NOTE])
    return table


def _yearly_plan(model: WorkforceModel, grade: float | None, solution: Floats) -> ResultTable:
    organisation = model.organisation
    decided = 0 if organisation.whole else 1
    columns: list[ResultColumn[_Year]] = [
        ResultColumn("Año", lambda row: row.year),
        ResultColumn("Al empezar", lambda row: row.figures.opening, 1),
        ResultColumn("Contratados", lambda row: row.figures.hired, decided, strong=True),
    ]
    notes = [
        "Cada fila suma todas las categorías, y la hoja Plan las detalla. Plantilla es la del "
        "final del año: la que había al empezar, más los contratados, menos todos los que salen.",
        "Salidas son quienes se espera que se vayan por su cuenta, según Transiciones. Por eso "
        "hay decimales.",
    ]
    if organisation.courses:
        columns.append(
            ResultColumn("Formados", lambda row: row.figures.trained, decided, strong=True)
        )
    columns.append(ResultColumn("Salidas", lambda row: row.departures, 1))
    if organisation.loses_trainees:
        columns.append(ResultColumn("Salidas por formación", lambda row: row.lost_in_training, 1))
        notes.append(
            "Salidas por formación son quienes empiezan un curso y no llegan, según su "
            "Permanencia. No cuentan como bajas."
        )
    columns += [
        *staff_columns(model, lambda row: row.figures, decimals=1),
        ResultColumn("Necesidad", lambda row: row.needed, 1),
        ResultColumn("Costo", lambda row: row.figures.cost, 2, is_money=True),
    ]
    # Reversed, so that Bajas is drawn in red.
    series = [column.name for column in reversed(columns) if column.strong]
    return ResultTable.of(
        YEARLY_PLAN,
        f"Plan de {organisation.years[0]} a {organisation.years[-1]}, año por año",
        columns,
        (_year(period, grade, solution) for period in model.periods),
        notes=[" ".join([*notes, *surplus_notes(model)])],  # as one, to leave the chart in sight
        chart=Chart(
            title="Qué se hace cada año",
            categories=("Año",),
            series=series,
            axis="Personas",
            as_lines=True,
        ),
    )


def _year(period: Period, grade: float | None, solution: Floats) -> _Year:
    needs = [need for need in period.organisation.needs if need.year == period.year]
    lost = period.trainees(None) - period.arrivals(None)
    return _Year(
        year=period.year,
        figures=figures_of(period, grade, solution),
        needed=denoised(sum(need.value.at(grade) for need in needs)),
        lost_in_training=denoised(lost.value(solution)),
    )


def _yearly_staff(model: WorkforceModel, solution: Floats) -> ResultTable:
    categories = model.organisation.categories
    today = {each: model.periods[0].opening(each).constant for each in categories}
    rows = [_Headcount("Hoy", today)]
    for period in model.periods:
        staff = {each: denoised(period.final_staff(each).value(solution)) for each in categories}
        rows.append(_Headcount(period.year, staff))
    total: ResultColumn[_Headcount] = ResultColumn(
        "Total", lambda row: denoised(sum(row.by_category.values())), 1, strong=True
    )
    # Narrow columns would leave the spare width to the years, and set them far from their figures.
    width = _TABLE_WIDTH / len(categories) if len(categories) <= _FEW_CATEGORIES else 0
    by_category = [_staff_column(category, width) for category in categories]
    columns = distinct_columns([ResultColumn("Año", lambda row: row.when), *by_category, total])
    # With more lines than colours, two categories would look alike.
    charted = columns[1:-1] if len(categories) <= len(LINE_COLOURS) else columns[-1:]
    return ResultTable.of(
        YEARLY_STAFF,
        "Cómo cambia la plantilla",
        columns,
        rows,
        lead="Personas que se esperan en cada categoría al final de cada año.",
        chart=Chart(
            title="Plantilla al final de cada año",
            categories=("Año",),
            series=[column.name for column in charted],
            axis="Personas",
            as_lines=True,
        ),
    )


def _staff_column(category: str, width: float) -> ResultColumn[_Headcount]:
    return ResultColumn(category, lambda row: row.by_category[category], 1, width=width)
