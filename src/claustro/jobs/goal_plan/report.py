"""The tables of a plan, like the thesis's Quadros 4 to 6."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from claustro.engines.lp.model import denoised
from claustro.jobs.goal_plan.adjusting import AdjustedPlan, Adjustment
from claustro.jobs.goal_plan.headline import goals_verdict, overspending
from claustro.jobs.goal_plan.scoring import Achievement, capacity
from claustro.jobs.goal_plan.university import (
    ACTIVITIES,
    Fund,
    Goal,
    GoalKind,
    Plan,
    Profile,
    University,
    spending,
)
from claustro.lp_reports.subject import people, priorities_verdict
from claustro.reports.result_table import LOSS, Chart, ResultColumn, ResultTable
from claustro.tables.number_text import money
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.text import counted, listed, quoted

STAFF = "Planta"
HIRES = "Contrataciones"
ACHIEVEMENT = "Logro"
CAPACITY = "Capacidad"
LEVELS = "Niveles"
COSTS = "Costos"
ADJUSTMENTS = "Ajustes"

_LONGEST_CAPTION = 30  # characters
_SEVERAL_OPTIMA = (
    "Puede haber otras plantas con los mismos desvíos y el mismo costo. Entre perfiles que "
    "ninguna meta distingue, como las categorías de un régimen, se elige el más barato."
)


class _Headcount(NamedTuple):
    """The professors of one profile in one department."""

    department: str
    profile: Profile
    planned: float
    current: float

    @property
    def hires(self) -> float:
        return self.planned - self.current

    @property
    def cost(self) -> float:
        return self.planned * self.profile.cost

    @property
    def hiring_cost(self) -> float:
        return self.hires * self.profile.cost


class _Coverage(NamedTuple):
    """One activity in one department."""

    department: str
    activity: str
    need: float
    capacity: float


class _FundUse(NamedTuple):
    fund: Fund
    spent: float

    @property
    def limit(self) -> str:
        if self.fund.budget is None:
            return "ninguno"
        return "estricto" if self.fund.is_hard else f"prioridad {self.fund.level}"

    @property
    def left(self) -> float | None:
        budget = self.fund.budget
        return None if budget is None else max(0.0, denoised(budget - self.spent))

    @property
    def excess(self) -> float | None:
        budget = self.fund.budget
        return None if budget is None else max(0.0, denoised(self.spent - budget))


def staff_table(university: University, plan: Plan, lead: str) -> ResultTable:
    """Return Planta: how many professors of each profile each department has."""
    decimals = people_decimals(university)
    columns: list[ResultColumn[_Headcount]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Perfil", lambda row: row.profile.name),
        ResultColumn("Profesores", lambda row: denoised(row.planned), decimals, strong=True),
        ResultColumn("Costo", lambda row: denoised(row.cost), 2, is_money=True),
    ]
    return ResultTable.of(
        STAFF,
        "Planta profesoral propuesta",
        columns,
        _headcounts(university, plan),
        lead=lead,
        notes=[_SEVERAL_OPTIMA, *_support_notes(university)],
        chart=Chart(
            title="Profesores por perfil",
            categories=["Departamento", "Perfil"],
            series=["Profesores"],
            axis="Profesores",
            beside=True,
        ),
        when_empty="No hace falta ningún profesor.",
    )


def hires_table(university: University, plan: Plan) -> ResultTable:
    """Return Contrataciones: what the plan adds to today's staff."""
    decimals = people_decimals(university)
    columns: list[ResultColumn[_Headcount]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Perfil", lambda row: row.profile.name),
        ResultColumn("Actuales", lambda row: row.current, decimals),
        ResultColumn("Contratar", lambda row: denoised(row.hires), decimals, strong=True),
        ResultColumn("Costo", lambda row: denoised(row.hiring_cost), 2, is_money=True),
    ]
    rows = [row for row in _headcounts(university, plan) if row.hires > 1e-7]
    lead = "No se despide a nadie."
    if rows:
        hired = people(sum(row.hires for row in rows))
        cost = money(sum(row.hiring_cost for row in rows))
        lead = f"Hay que contratar a {hired}, con un costo de {cost} al año. {lead}"
    return ResultTable.of(
        HIRES,
        "Lo que hay que añadir a la planta actual",
        columns,
        rows,
        lead=lead,
        when_empty="No hace falta contratar a nadie.",
    )


def achievement_table(university: University, met: Sequence[Achievement]) -> ResultTable:
    """Return Logro: what each goal obtains in each department."""
    decimals = people_decimals(university)
    no_intervals = not any(each.goal.interval for each in met)
    columns: list[ResultColumn[Achievement]] = [
        ResultColumn("Departamento", lambda row: row.where),
        ResultColumn("Meta", lambda row: row.goal.name, width=22),
        ResultColumn("Prioridad", lambda row: row.goal.level, 0, width=10),
        ResultColumn("Tipo", lambda row: row.goal.kind.value, width=12),
        ResultColumn("Sentido", lambda row: row.goal.sense),
        ResultColumn("Valor", lambda row: row.goal.target, 2),
        ResultColumn("Obtenido", _obtained, 2, strong=True),
        ResultColumn("Desde", lambda row: _lowest(row.goal), 2, hidden=no_intervals),
        ResultColumn("Hasta", lambda row: _highest(row.goal), 2, hidden=no_intervals),
        ResultColumn("Profesores", lambda row: denoised(row.professors), decimals, width=12),
        ResultColumn("Desvío", lambda row: denoised(row.deviation), 2),
        ResultColumn("Cumplida", lambda row: NO if row.deviation else YES),
        ResultColumn("Aceptable", _whether_acceptable, strong=True, hidden=no_intervals),
    ]
    meaning = "Cumplida: respeta el sentido y el valor; si no, su fila va en color."
    if not no_intervals:
        meaning += (
            " Aceptable: cae entre Desde y Hasta; si no, lo Obtenido va en color. Una meta puede "
            "cumplirse con creces y, por eso mismo, salir de su intervalo."
        )
    return ResultTable.of(
        ACHIEVEMENT,
        "Logro de las metas",
        columns,
        met,
        lead=goals_verdict(met),
        fills=_missed_fills(met, columns),
        notes=[
            meaning,
            "Profesores: las personas del grupo de la meta. Desvío: las que faltan o sobran para "
            "cumplirla, antes de aplicar su peso.",
            *_sum_notes(university),
        ],
    )


def _missed_fills(
    met: Sequence[Achievement], columns: Sequence[ResultColumn[Achievement]]
) -> dict[tuple[int, int], str]:
    """Return the fills of Logro: the row of a missed goal, and the answers of one out of bounds."""
    answers = [position for position, column in enumerate(columns) if column.strong]
    fills: dict[tuple[int, int], str] = {}
    for row, each in enumerate(met):
        if each.deviation:
            fills |= {(row, column): LOSS for column in range(len(columns))}
        if each.outside:
            fills |= {(row, column): LOSS for column in answers}
    return fills


def capacity_table(university: University, plan: Plan) -> ResultTable:
    """Return Capacidad: the teaching that each department can give, beside what it must."""
    columns: list[ResultColumn[_Coverage]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Actividad", lambda row: row.activity),
        ResultColumn("Necesidad", lambda row: row.need, 2),
        ResultColumn("Capacidad", lambda row: row.capacity, 2, strong=True),
        ResultColumn("Holgura", lambda row: denoised(max(0.0, row.capacity - row.need)), 2),
    ]
    rows = [
        _Coverage(
            department=department.name,
            activity=name,
            need=department.needs[activity],
            capacity=denoised(capacity(department, plan[department.name], activity)),
        )
        for department in university.departments
        for activity, name in enumerate(ACTIVITIES)
    ]
    return ResultTable.of(
        CAPACITY,
        "Capacidad docente frente a la necesidad",
        columns,
        rows,
        lead="El plan cubre toda la docencia. Holgura es la capacidad que sobra.",
        notes=["Las constantes «Holgura de…» le ponen tope."],
        chart=Chart(
            title="Capacidad y necesidad",
            categories=["Departamento", "Actividad"],
            series=["Necesidad", "Capacidad"],
            axis="Secciones, materias o tesis",
            beside=True,
        ),
    )


def levels_table(university: University, deviations: Mapping[int, float]) -> ResultTable:
    """Return Niveles: each level's deviation, and the goals that it holds."""
    columns: list[ResultColumn[int]] = [
        ResultColumn("Prioridad", lambda level: level, 0),
        ResultColumn("Desvío", lambda level: deviations[level], 2, strong=True),
        ResultColumn("Metas", lambda level: listed(_goal_names(university, level)), width=60),
    ]
    return ResultTable.of(
        LEVELS,
        "Desvío por prioridad",
        columns,
        deviations,
        lead=priorities_verdict(deviations),
        fills={(row, 1): LOSS for row, value in enumerate(deviations.values()) if value},
        notes=[
            "Desvío: la suma de los de sus metas, cada uno por su peso. 0 es cumplirlas todas.",
            "En profesores. El de una prioridad que solo tiene presupuestos va en dinero.",
            *_sum_notes(university),
        ],
    )


def costs_table(university: University, plan: Plan) -> ResultTable:
    """Return Costos: what each fund spends, beside its budget."""
    columns: list[ResultColumn[_FundUse]] = [
        ResultColumn("Fondo", lambda use: use.fund.name),
        ResultColumn("Límite", lambda use: use.limit),
        ResultColumn("Presupuesto", lambda use: use.fund.budget, 2, is_money=True),
        ResultColumn("Costo", lambda use: use.spent, 2, strong=True, is_money=True),
        ResultColumn("Sobrante", lambda use: use.left, 2, is_money=True),
        ResultColumn("Exceso", lambda use: use.excess, 2, is_money=True),
    ]
    uses = [
        _FundUse(fund, denoised(spending(university.departments, plan, fund.name)))
        for fund in university.funds
    ]
    cost = money(spending(university.departments, plan))
    verdict = overspending(university, plan)
    if not verdict and any(fund.budget is not None for fund in university.funds):
        verdict = "Ningún fondo se pasa de su presupuesto."
    return ResultTable.of(
        COSTS,
        "Costo por fondo",
        columns,
        uses,
        lead=f"El plan cuesta {cost} al año. {verdict}".strip(),
        fills={(row, len(columns) - 1): LOSS for row, use in enumerate(uses) if use.excess},
    )


def adjustments_table(adjusted: AdjustedPlan) -> ResultTable:
    """Return Ajustes: each interval missed during the search, and what was changed for it."""
    columns: list[ResultColumn[Adjustment]] = [
        ResultColumn("Intento", lambda row: row.attempt, 0),
        ResultColumn("Departamento", lambda row: row.missed.where),
        ResultColumn("Meta", lambda row: row.missed.goal.name),
        ResultColumn("Obtenido", lambda row: row.missed.obtained, 2),
        ResultColumn("Desde", lambda row: _lowest(row.missed.goal), 2),
        ResultColumn("Hasta", lambda row: _highest(row.missed.goal), 2),
        ResultColumn("Alternativa", lambda row: row.alternative, 0),
        ResultColumn("Cambio", lambda row: row.change, width=30),
        ResultColumn("Intento elegido", lambda row: adjusted.chosen[row.missed.where], 0),
    ]
    return ResultTable.of(
        ADJUSTMENTS,
        "Búsqueda de un plan aceptable",
        columns,
        adjusted.adjustments,
        lead="Cada fila es una meta que quedó fuera de su intervalo, y lo que se cambió por ello.",
        notes=[
            "Alternativa 1: cambiar los pesos. Alternativa 2: contar un desvío que no contaba. "
            "Se elige el primer intento con menos metas fuera de su intervalo."
        ],
        when_empty="El primer plan ya era aceptable.",
    )


def people_decimals(university: University) -> int:
    """Return the decimals with which a number of people is shown."""
    return 0 if university.whole else 2


def level_caption(university: University, level: int) -> str:
    """Return what follows the header «Desvío 1»: that level's goal, or how many it has."""
    names = _goal_names(university, level)
    if len(names) == 1 and len(names[0]) <= _LONGEST_CAPTION:
        return f"({names[0]})"
    return f"({counted(len(names), 'meta', 'metas')})"


def _sum_notes(university: University) -> list[str]:
    if any(goal.kind is GoalKind.SUM for goal in university.goals):
        return ["El desvío de una meta de suma va en la unidad de la columna que suma."]
    return []


def _support_notes(university: University) -> list[str]:
    others = [each.name for each in university.departments[0].profiles if not each.is_professor]
    return [f"Figuran aquí, pero no cuentan como profesores: {quoted(others)}."] if others else []


def _headcounts(university: University, plan: Plan) -> Iterator[_Headcount]:
    for department in university.departments:
        for profile, count in plan[department.name].items():
            current = department.current.get(profile, 0.0)
            yield _Headcount(department.name, department.profiles[profile], count, current)


def _obtained(met: Achievement) -> float | None:
    return None if met.obtained is None else denoised(met.obtained)


def _whether_acceptable(met: Achievement) -> str | None:
    if met.goal.interval is None:
        return None
    return NO if met.outside else YES


def _lowest(goal: Goal) -> float | None:
    return goal.interval.lowest if goal.interval else None


def _highest(goal: Goal) -> float | None:
    return goal.interval.highest if goal.interval else None


def _goal_names(university: University, level: int) -> list[str]:
    """Return the name of each goal and budget at a level, once."""
    names = [goal.name for goal in university.goals if goal.level == level]
    names += [f"Presupuesto de {fund.name}" for fund in university.funds if fund.level == level]
    return list(dict.fromkeys(names))
