"""The tables with a row for each department and a column for each year, to be read at a glance."""

from collections.abc import Sequence

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.jobs.projection.outlook import NOISE, Outlook, Plan
from claustro.jobs.projection.results import listed_cells
from claustro.reports.result_table import CHANGED, SHADES, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number
from claustro.tables.text import listed, quoted

CALENDAR = "Calendario de cargos"
RETIREMENTS = "Mapa de retiros"
ENROLMENT = "Matrícula admisible"
_LOSS_STEPS = (1, 3, 5, 7, 10)  # percent of today's staff in one year, at which a shade starts


def calendar_table(plan: Plan) -> ResultTable:
    outlook, opened = plan.outlook, plan.opened
    order = outlook.today.order
    decimals = 0 if outlook.terms.whole else 2
    columns = [
        _name_column(outlook),
        _figure_column("Prioridad", 100 * outlook.weights),
        *_year_columns(outlook, np.where(opened > 0, opened, np.nan), decimals),
        _figure_column("Total", opened.sum(axis=1), decimals, strong=True),
        _figure_column("Déficit final", plan.deficit[:, -1]),
    ]
    passed_over = [row for row in order if plan.deficit[row].any() and not opened[row].any()]
    steps = np.linspace(0, opened.max(), len(SHADES))[:-1] + NOISE
    return ResultTable.of(
        CALENDAR,
        "Cuándo abrir cada cargo",
        columns,
        order,
        lead=_calendar_lead(plan, passed_over, decimals),
        notes=_calendar_notes(plan, passed_over),
        fills=_shaded(opened[order], steps.tolist(), first_column=2),
        quiet_zeros=True,
    )


def _calendar_lead(plan: Plan, passed_over: Sequence[int], decimals: int) -> str:
    """Return the opening sentence. Those `passed_over` have a deficit and get no position."""
    pool = round(float(plan.outlook.pool.sum()), 2)
    pool_decimals = decimals if pool.is_integer() else 2
    lead = (
        f"El plan con horizonte abre {spanish_number(plan.positions, decimals)} de los "
        f"{spanish_number(pool, pool_decimals)} cargos de estos años."
    )
    if passed_over:
        names = quoted((plan.outlook.names[row] for row in passed_over), "ni", most=6)
        lead += f" No da ninguno a {names}, a pesar de su déficit."
    return lead


def _calendar_notes(plan: Plan, passed_over: Sequence[int]) -> list[str]:
    outlook = plan.outlook
    guarantee = outlook.today.shares.guarantee
    opening = "Salvo lo garantizado, cada" if guarantee else "Cada"
    notes = [
        f"{opening} cargo se abre lo más tarde "
        "posible sin que suba el déficit ponderado, y el que no lo bajaría no se abre."
    ]
    if outlook.terms.delay:
        notes.append(
            f"Un cargo abierto después de {outlook.years[-1] - outlook.terms.delay} se ocuparía "
            "fuera del horizonte, así que no cuenta. Para decidir esos años, proyecte más lejos."
        )
    without_room = [row for row in passed_over if not outlook.office_limit[row].any()]
    if without_room:
        names = quoted((outlook.names[row] for row in without_room), most=6)
        notes.append(f"En {names} no cabe nadie más, por las oficinas.")
    if len(passed_over) > len(without_room) and plan.opened.any() and not guarantee:
        notes.append(
            "El plan atiende antes a la mayor prioridad. Para que todos reciban algo, use la "
            "constante «Mínimo garantizado»."
        )
    return notes


def retirements_table(outlook: Outlook) -> ResultTable:
    leaving, today = outlook.retirements, outlook.staff_today[:, None]
    percent = np.divide(100 * leaving, today, np.zeros_like(leaving), where=today > 0)
    lost = percent.sum(axis=1)
    order = np.argsort(-lost.round(9), kind="stable").tolist()
    columns = [
        _name_column(outlook),
        _figure_column("Planta hoy", outlook.staff_today),
        *_year_columns(outlook, leaving, decimals=2),
        _figure_column("Total", leaving.sum(axis=1)),
        _figure_column("Pérdida (%)", lost, decimals=0, strong=True),
    ]
    lead = "No se espera ningún retiro en estos años."
    if leaving.any():
        by_year = leaving.sum(axis=0)
        lead = (
            f"Hasta {outlook.years[-1]} se retira el "
            f"{spanish_number(100 * leaving.sum() / today.sum(), 0)} % de la planta. El año con "
            f"más retiros es {outlook.years[int(by_year.argmax())]}, con "
            f"{spanish_number(by_year.max(), 1)}. La mayor pérdida es la de "
            f"«{outlook.names[order[0]]}»: el {spanish_number(lost.max(), 0)} %."
        )
    return ResultTable.of(
        RETIREMENTS,
        "Dónde y cuándo pesan los retiros",
        columns,
        order,
        lead=lead,
        notes=[
            "Retiros esperados, en profesores a dedicación exclusiva. El color se oscurece cuando "
            f"los de un año llegan al {listed(list(map(str, _LOSS_STEPS)))} % de la planta que el "
            "departamento tiene hoy."
        ],
        fills=_shaded(percent[order], _LOSS_STEPS, first_column=2),
        quiet_zeros=True,
    )


def enrolment_table(plan: Plan) -> ResultTable:
    outlook = plan.outlook
    order, expected = outlook.today.order, outlook.assumed.growth
    capacity = outlook.staff + outlook.in_contest + plan.hired - outlook.released
    multiple = outlook.demand.largest_multiple(capacity, expected)
    # The bisection stops a hair short of a whole number that is the answer.
    admissible = np.floor(outlook.demand.students[:, None] * multiple + 1e-4)
    is_short = (multiple < expected)[order]
    columns = [
        _name_column(outlook),
        _figure_column("Inscritos hoy", outlook.demand.students, decimals=0),
        *_year_columns(outlook, admissible, decimals=0),
        _figure_column(f"Previstos en {outlook.years[-1]}", outlook.students[:, -1], decimals=0),
    ]
    return ResultTable.of(
        ENROLMENT,
        "Cuántos inscritos puede atender cada departamento",
        columns,
        order,
        lead="Con los profesores del plan con horizonte, y sin déficit. Una cifra resaltada no "
        "alcanza para los inscritos previstos ese año.",
        notes=[
            "Un estudiante cuenta una vez en cada materia, y todas las materias de un departamento "
            "suben o bajan en la misma proporción. Un 0 indica que los profesores no alcanzan ni "
            "para una sección de cada materia; un blanco, que sus materias no suman carga."
        ],
        fills={(row, 2 + year): CHANGED for row, year in np.argwhere(is_short).tolist()},
    )


def _name_column(outlook: Outlook) -> ResultColumn[int]:
    return ResultColumn("Departamento", outlook.names.__getitem__, width=22)


def _figure_column(
    name: str, values: Floats, decimals: int = 2, strong: bool = False
) -> ResultColumn[int]:
    return ResultColumn(name, values.tolist().__getitem__, decimals, strong)


def _year_columns(outlook: Outlook, values: Floats, decimals: int) -> list[ResultColumn[int]]:
    by_year = zip(outlook.years, listed_cells(values.T), strict=True)
    return [
        ResultColumn(str(year), cells.__getitem__, decimals, width=7) for year, cells in by_year
    ]


def _shaded(
    values: Floats, steps: Sequence[float], first_column: int
) -> dict[tuple[int, int], str]:
    levels = np.searchsorted(steps, values, side="right")
    return {
        (row, first_column + year): SHADES[levels[row, year]]
        for row, year in np.argwhere(levels).tolist()
    }
