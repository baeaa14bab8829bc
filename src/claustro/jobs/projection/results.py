"""The three plans side by side: for the faculty, and for each department."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from math import isnan

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty import equations
from claustro.faculty.records.parameters import COVERED, LEAVE
from claustro.jobs.projection.outlook import Outlook, Plan
from claustro.jobs.projection.yearly import Yearly
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number, up_to_two_decimals

TITLE = "Proyección de cargos docentes"
BY_YEAR = "Déficit por año"
PLAN = "Plan plurianual"
ROUNDS = "Regla año a año"

# The plans, as they end a header.
NO_HIRES = "sin contratar"
YEARLY = "año a año"
HORIZON = "con horizonte"

_THE_PLANS = (
    "«Año a año» repite Asignar cargos cada año. «Con horizonte» planifica todos los años a la "
    "vez. Las cifras son profesores a dedicación exclusiva, y tienen decimales porque cada "
    "profesor cuenta según su probabilidad de seguir."
)
_Place = tuple[int, int]  # a department and a year


def by_year_table(
    outlook: Outlook, plans: Mapping[str, Plan], lead: str, rates: str
) -> ResultTable:
    """Return the main table. `rates` is the sentence on where the retirement rates come from."""

    def column(name: str, values: Floats, strong: bool = False) -> ResultColumn[int]:
        width = max(8, *(len(word) + 1 for word in name.split()))  # to leave the chart room
        return ResultColumn(name, values.tolist().__getitem__, 2, strong, width)

    columns: list[ResultColumn[int]] = [
        ResultColumn("Año", outlook.years.__getitem__, decimals=0),
        column("Retiros", outlook.retirements.sum(axis=0)),
        column("Planta", outlook.staff.sum(axis=0)),
        column("Necesidad", outlook.need.sum(axis=0)),
        column("Cargos del año", outlook.pool),
        *(column(f"Cargos {each}", plans[each].opened.sum(axis=0)) for each in (YEARLY, HORIZON)),
        *(column(f"Déficit {k}", plan.deficit.sum(axis=0), True) for k, plan in plans.items()),
    ]
    if not np.isnan(outlook.payroll).all():
        columns += [_payroll_column(each, plans[each]) for each in (YEARLY, HORIZON)]
    away = "en mejoramiento o en la administración"
    if outlook.today.constants[LEAVE] == COVERED:
        away = "en la administración, pero no el mejoramiento, que se cubre con suplencias"
    return ResultTable.of(
        BY_YEAR,
        "El déficit de profesores en los próximos años",
        columns,
        range(len(outlook.years)),
        lead=f"{_final_deficits(outlook, plans)} {lead}",
        notes=[
            _THE_PLANS,
            f"El déficit suma el de cada departamento, e incluye a quienes están {away}. El "
            "ponderado lo suma en todos los años, según la prioridad de hoy. Es la medida que el "
            "plan con horizonte hace mínima.",
            *_contest_notes(outlook),
            rates,
        ],
        chart=Chart(
            title="Déficit de la facultad",
            categories=("Año",),
            series=[f"Déficit {label}" for label in plans],
            axis="Profesores a dedicación exclusiva",
            as_lines=True,
            beside=True,
            emphasis=f"Déficit {HORIZON}",
        ),
    )


def _final_deficits(outlook: Outlook, plans: Mapping[str, Plan]) -> str:
    def left(label: str) -> str:
        return spanish_number(plans[label].deficit[:, -1].sum(), 1)

    return (
        f"En {outlook.years[-1]} faltarían {left(NO_HIRES)} profesores si no se contrata, "
        f"{left(YEARLY)} si se decide {YEARLY} y {left(HORIZON)} si se planifica {HORIZON}."
    )


def _contest_notes(outlook: Outlook) -> list[str]:
    in_contest = float(outlook.in_contest.sum())
    if not in_contest:
        return []
    return [
        f"Los tres planes dan por ocupados desde {outlook.years[0]} los cargos en concurso de "
        f"Otorgados, que suman {up_to_two_decimals(in_contest)}. No están en la Planta ni gastan "
        "los cargos de ningún año, pero sí oficinas y nómina."
    ]


def _payroll_column(label: str, plan: Plan) -> ResultColumn[int]:
    amounts = [None if isnan(each) else each for each in plan.payroll.tolist()]
    return ResultColumn(f"Nómina {label}", amounts.__getitem__, decimals=2, is_money=True)


def plan_table(outlook: Outlook, plans: Mapping[str, Plan]) -> ResultTable:
    released = np.broadcast_to(outlook.released, outlook.need.shape)
    columns = [
        *_naming_columns(outlook),
        _column("Inscritos", outlook.students, decimals=0),
        _column("Planta", outlook.staff),
        _column("Necesidad", outlook.need),
        _column("Mejoramiento y administración", released),
    ]
    formula = "Necesidad + Mejoramiento y administración − Planta"
    if outlook.in_contest.any():
        formula += " − En concurso"
        in_contest = np.broadcast_to(outlook.in_contest, outlook.need.shape)
        columns.append(_column("En concurso", in_contest))
    columns.append(_column(f"Déficit {NO_HIRES}", plans[NO_HIRES].deficit))
    notes = [_THE_PLANS, "Los departamentos van de mayor a menor prioridad de hoy."]
    if outlook.today.constants[LEAVE] == COVERED:
        notes.append("El mejoramiento vale aquí 0, porque se cubre con suplencias.")
    for label in (YEARLY, HORIZON):
        columns += [
            _column(f"Cargos {label}", plans[label].opened, strong=True),
            _column(f"Déficit {label}", plans[label].deficit),
        ]
    return ResultTable.of(
        PLAN,
        "Planta, necesidad, cargos y déficit, por departamento y año",
        columns,
        product(outlook.today.order, range(len(outlook.years))),
        lead=f"Déficit = {formula} − cargos ocupados hasta ese año. Planta cuenta solo a los "
        "profesores de hoy que se espera que sigan.",
        notes=[*notes, *_contest_notes(outlook)],
        has_filter=True,
        quiet_zeros=True,
    )


def rounds_table(outlook: Outlook, yearly: Yearly) -> ResultTable:
    indicators, deficits, priorities = (
        np.stack(each, axis=-1) for each in zip(*yearly.rounds, strict=True)
    )
    criteria = outlook.today.policy.criteria
    columns = [
        *_naming_columns(outlook),
        *(
            _captioned(f"Indicador {criterion.name}", criterion.meaning, indicators[:, axis])
            for axis, criterion in enumerate(criteria)
            if criterion.computed
        ),
        _captioned("R", "Faltan", deficits),
        _column("Prioridad", priorities),
        _column("Sugeridos", equations.suggested_positions(np.nan_to_num(priorities), deficits)),
        _column("Asignados", yearly.plan.opened, strong=True),
    ]
    places = [
        (department, year)
        for year in range(len(outlook.years))
        for department in np.argsort(-priorities[:, year], kind="stable").tolist()
    ]
    notes = ["Un indicador que se sale de sus conjuntos toma el valor del extremo."]
    if outlook.in_contest.any():
        notes.append("R descuenta también los cargos en concurso de Otorgados.")
    if outlook.goes_by_turns:
        notes.append("Los cargos se dan por turnos: si sobran, pasan de los Sugeridos, hasta R.")
    return ResultTable.of(
        ROUNDS,
        "De dónde salen los cargos año a año",
        columns,
        places,
        lead="R es el déficit que queda tras los cargos de los años anteriores. Los indicadores "
        "que salen de Actividades siguen como hoy.",
        notes=notes,
        has_filter=True,
        quiet_zeros=True,
    )


def _naming_columns(outlook: Outlook) -> list[ResultColumn[_Place]]:
    return [
        ResultColumn("Departamento", lambda place: outlook.names[place[0]], width=22),
        ResultColumn("Año", lambda place: outlook.years[place[1]], decimals=0),
    ]


def _column(
    name: str, values: Floats, decimals: int = 2, strong: bool = False
) -> ResultColumn[_Place]:
    cells = listed_cells(values)
    width = max(9, *(len(word) + 1 for word in name.split()))
    return ResultColumn(name, lambda place: cells[place[0]][place[1]], decimals, strong, width)


def _captioned(name: str, meaning: str, values: Floats) -> ResultColumn[_Place]:
    return replace(_column(name, values), caption=meaning, width=14)


def listed_cells(values: Floats) -> list[list[float | None]]:
    """Return the rows of an array, with a blank for each NaN."""
    return [[None if isnan(each) else each for each in row] for row in values.tolist()]
