"""What each further sum buys, from the least budget that works to what the goals cost."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from claustro.engines.lp.model import Status, denoised
from claustro.jobs.goal_plan.no_plan import least_spending
from claustro.jobs.goal_plan.planner import Planner
from claustro.jobs.goal_plan.report import level_caption
from claustro.jobs.goal_plan.scoring import achievements, deviations, up_to_the_cent
from claustro.jobs.goal_plan.university import Fund, University, spending
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import money, spanish_number
from claustro.tables.progress import Progress

CURVE = "Curva de presupuesto"


@dataclass(frozen=True)
class _CurvePoint:
    """One budget. It has no cost and no deviations if no plan was found in time."""

    budget: float
    remark: str
    cost: float | None = None
    deviations: Mapping[int, float] = field(default_factory=dict)  # by level


def budget_curve(university: University, fund: Fund, points: int, planner: Planner) -> ResultTable:
    """Return the table of what up to `points` equally spaced budgets of one fund achieve.

    The fund's budget is a hard limit at every point, and the other funds stay as they are.
    """
    unlimited = _with_budget(university, fund, None)
    by_level = [_deviation_column(unlimited, level) for level in unlimited.levels]
    rows = list(_points(university, fund, points, planner))
    columns: list[ResultColumn[_CurvePoint]] = [
        ResultColumn("Presupuesto", lambda point: point.budget, 2, is_money=True),
        *by_level,
        ResultColumn("Costo total", lambda point: point.cost, 2, is_money=True),
        ResultColumn("Qué se gana", lambda point: point.remark, width=42),
    ]
    return ResultTable.of(
        CURVE,
        f"Qué se logra con cada presupuesto de {fund.name}",
        columns,
        rows,
        lead=_span(rows),
        quiet_zeros=True,
        notes=["Desvío 1 es el de la prioridad 1, etc. El costo total suma todos los fondos."],
        chart=Chart(
            title="Desvío de cada prioridad",
            categories=["Presupuesto"],
            series=[column.name for column in by_level],
            axis="Desvío",
            as_lines=True,
        ),
        when_empty="Ningún presupuesto de este fondo da un plan.",
    )


def _span(points: Sequence[_CurvePoint]) -> str:
    if not points:
        return ""
    return (
        f"Para tener un plan hacen falta {money(points[0].budget)}. Para acercarse a las metas "
        f"todo lo posible, {money(points[-1].budget)}."
    )


def _deviation_column(university: University, level: int) -> ResultColumn[_CurvePoint]:
    return ResultColumn(
        f"Desvío {level}",
        lambda point: point.deviations.get(level),
        2,
        caption=level_caption(university, level),
    )


def _with_budget(university: University, fund: Fund, budget: float | None) -> University:
    changed = replace(fund, budget=budget, level=None)
    funds = [changed if each is fund else each for each in university.funds]
    return replace(university, funds=funds)


def _budgets(university: University, fund: Fund, points: int, planner: Planner) -> list[float]:
    """Return the budgets to try, or none if either end of the curve has no plan."""
    cheapest = least_spending(university, fund, planner)
    unlimited = planner.plan(_with_budget(university, fund, None))
    if not (cheapest.found and unlimited.found):
        return []
    least = spending(university.departments, cheapest.plan, fund.name)
    most = spending(university.departments, unlimited.plan, fund.name)
    steps = (least + (most - least) * point / (points - 1) for point in range(points))
    return sorted(set(map(up_to_the_cent, steps)))


def _points(
    university: University, fund: Fund, points: int, planner: Planner
) -> Iterator[_CurvePoint]:
    budgets = _budgets(university, fund, points, planner)
    before: dict[int, float] = {}
    for number, budget in enumerate(budgets, start=1):
        progress = partial(_prefixed, planner.progress, f"curva, punto {number} de {len(budgets)}")
        variant = _with_budget(university, fund, budget)
        result = replace(planner, progress=progress).plan(variant)
        if not result.found:
            yield _CurvePoint(budget, "No se halló un plan a tiempo.")
            continue
        now = deviations(variant, result.plan, achievements(variant, result.plan))
        remark = _gain(before, now)
        if result.status is Status.TIME_LIMIT:
            remark += " Detenido por tiempo."
        elif result.status is Status.UNPROVEN:
            remark += " Óptimo sin confirmar."
        yield _CurvePoint(budget, remark, denoised(spending(variant.departments, result.plan)), now)
        before = now


def _prefixed(progress: Progress, label: str, step: str) -> None:
    progress(f"{label}: {step}")


def _gain(before: Mapping[int, float], now: Mapping[int, float]) -> str:
    """Return the sentence on the highest level that improves since the last point."""
    if not before:
        return "El mínimo para tener un plan."
    for level, value in now.items():
        if (gain := before[level] - value) > 1e-6:
            return f"El desvío de la prioridad {level} baja en {spanish_number(gain, 2)}."
    return "Ninguna meta mejora."
