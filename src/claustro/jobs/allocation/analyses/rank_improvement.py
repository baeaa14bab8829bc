"""The smallest change of one indicator that would move each department up a place."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.policy.policy import Policy
from claustro.faculty.results import plain_name
from claustro.faculty.sheets.criteria import LESS
from claustro.jobs.allocation import analyses
from claustro.jobs.allocation.analyses import cliffs
from claustro.jobs.allocation.analyses.cliffs import Cliff
from claustro.jobs.allocation.analyses.comparison import decimals_of_posts
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.reports.result_table import CHANGED, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number, two_or_more_decimals, up_to_two_decimals
from claustro.tables.text import listed, quoted

_STEPS = 800  # over the whole range; the first step that is enough is then searched more finely


class _Change(NamedTuple):
    """A change of one indicator in the way that its sense asks, and the priority that it gives."""

    effort: float  # as a part of the indicator's range, so that unlike units compare
    priority: float
    axis: int
    points: float  # negative for a fall


class _Advice(NamedTuple):
    changes: Sequence[_Change]  # the least of each indicator that is enough by itself
    verdict: str
    posts: float | None = None  # the whole ones after the least change, where they go by turns


class _Improvement(NamedTuple):
    standing: Standing
    advice: _Advice
    cliffs: Sequence[Cliff]

    def points_of(self, axis: int) -> float | None:
        changes = self.advice.changes
        return next((change.points for change in changes if change.axis == axis), None)


def analyse(base: analyses.Base) -> analyses.Analysis:
    """Return the sheet Mejoras."""
    policy = base.allocation.policy
    rows = []
    for standing in base.allocation.standings:
        base.progress(f"buscando mejoras de {standing.name}")
        advice = _advice(base.allocation, standing)
        rows.append(_Improvement(standing, advice, _cliffs(policy, standing, advice.changes)))

    def change_column(axis: int) -> ResultColumn[_Improvement]:
        criterion = policy.criteria[axis]
        name = f"Aumento de {criterion.name}"
        decimals = -round(math.log10(cliffs.grain(policy, axis)))
        return ResultColumn(
            name,
            lambda row: row.points_of(axis),
            decimals=decimals,
            caption=plain_name(criterion),
            hidden=not criterion.is_actionable,
        )

    def cliffs_in_words(row: _Improvement) -> str | None:
        return " ".join(cliff.in_words(policy) for cliff in row.cliffs) or None

    columns: list[ResultColumn[_Improvement]] = [
        ResultColumn("Departamento", lambda row: row.standing.name),
        ResultColumn("Puesto", lambda row: row.standing.place, decimals=0),
        ResultColumn("Prioridad", lambda row: row.standing.priority, decimals=2),
        *map(change_column, range(len(policy.criteria))),
        *_posts_columns(base.allocation),
        ResultColumn("Lo mínimo", lambda row: row.advice.verdict, width=48),
        ResultColumn("Saltos", cliffs_in_words, width=30),
    ]
    table = ResultTable.of(
        analyses.RANK_IMPROVEMENT_TABLE,
        "Qué haría falta para subir un puesto",
        columns,
        rows,
        lead=f"{_how_many_can(rows)} La tabla dice cuánto tendría que subir, si nada más cambia. "
        "En blanco: no basta.",
        notes=_notes(policy),
        quiet_zeros=True,
        fills={
            (number, len(columns) - 1): CHANGED for number, row in enumerate(rows) if row.cliffs
        },
    )
    return analyses.Analysis([table])


def _how_many_can(rows: Sequence[_Improvement]) -> str:
    count = sum(bool(row.advice.changes) for row in rows)
    if not count:
        return "Ningún departamento sube un puesto con un solo indicador."
    verb = "puede" if count == 1 else "pueden"
    return f"{count} de los {len(rows)} departamentos {verb} subir un puesto con un solo indicador."


def _posts_columns(allocation: Allocation) -> list[ResultColumn[_Improvement]]:
    if not allocation.decision.terms.are_by_turns:
        return []
    posts, decimals = allocation.decision.equivalents, decimals_of_posts(allocation)
    return [
        ResultColumn("Cargos", lambda row: posts[row.standing.at], decimals),
        ResultColumn("Cargos con la mejora", lambda row: row.advice.posts, decimals, width=11),
    ]


def _notes(policy: Policy) -> list[str]:
    notes = []
    if fixed := [criterion.name for criterion in policy.criteria if not criterion.is_actionable]:
        notes.append(
            f"No se aconseja sobre {listed(fixed, 'ni')}: solo sobre lo que está en manos del "
            "departamento."
        )
    if any(each.sense == LESS and each.is_actionable for each in policy.criteria):
        notes.append("Un aumento negativo es lo que debe bajar un indicador en que menos es mejor.")
    notes.append(
        f"Salto: un cambio de hasta el {spanish_number(100 * cliffs.REACH)} % del recorrido de un "
        f"indicador mueve la prioridad {spanish_number(cliffs.HEIGHT)} puntos o más. Compruebe ese "
        "dato, porque de él depende mucho."
    )
    if not policy.points:
        notes.append(
            "La prioridad no siempre crece con un indicador: un aumento mayor puede no servir."
        )
    return notes


def _actionable_axes(policy: Policy) -> list[int]:
    return [axis for axis, criterion in enumerate(policy.criteria) if criterion.is_actionable]


def _advice(allocation: Allocation, standing: Standing) -> _Advice:
    """Return the changes that would each be enough, and the least of them in words."""
    ahead = min((rank for rank in allocation.ranks if rank > standing.rank), default=None)
    if ahead is None:
        return _Advice([], "Ya tiene la mayor prioridad.")
    if standing.department.given_priority is not None:
        return _Advice([], "Su prioridad viene dada.")
    # The least priority that rounds to more than the one ahead.
    wanted = float(ahead + Decimal(5).scaleb(-allocation.tie_decimals - 1))
    policy, point = allocation.policy, standing.department.point
    least = (_least_change(policy, point, axis, wanted) for axis in _actionable_axes(policy))
    changes = [change for change in least if change]
    pairs = zip(allocation.faculty.departments, allocation.ranks, strict=True)
    rivals = quoted((department.name for department, rank in pairs if rank == ahead), most=3)
    if not changes:
        verdict = f"Ningún indicador que esté en sus manos basta por sí solo para pasar a {rivals}."
        return _Advice([], verdict)
    change = min(changes)
    direction = "más" if change.points > 0 else "menos"
    passing = (
        f"Con {two_or_more_decimals(abs(change.points))} puntos {direction} "
        f"en {policy.criteria[change.axis].name} pasaría a {rivals}, "
        f"con prioridad {spanish_number(change.priority, 2)}."
    )
    effect, posts = _effect(allocation, standing, change.priority)
    return _Advice(changes, f"{passing} {effect}", posts)


def _effect(
    allocation: Allocation, standing: Standing, priority: float
) -> tuple[str, float | None]:
    """Return in words what this priority would get, and the whole posts if they go by turns."""
    priorities = list(allocation.priorities)
    priorities[standing.at] = priority
    decision = allocation.decision
    if decision.terms.are_by_turns:
        other = allocation.decision_with(priorities, decision.deficits)
        posts = other.equivalent_of(other.approved[standing.at])
        before = decision.equivalents[standing.at]
        if posts != before:
            words = f"Recibiría {positions_in_words(posts)}, y no {up_to_two_decimals(before)}."
            return words, posts
        return f"Seguiría con {positions_in_words(posts)}.", posts
    shares = allocation.shares_with(priorities, decision.deficits)
    would_get = spanish_number(shares.assigned[standing.at], 2)
    gets = spanish_number(standing.assigned, 2)
    if would_get == gets:
        return f"Seguiría con {gets} cargos.", None
    return f"Recibiría {would_get} cargos, y no {gets}.", None


def _least_change(
    policy: Policy, point: Sequence[float], axis: int, wanted: float
) -> _Change | None:
    """Return the least change of one indicator that reaches the wanted priority, if any does."""
    bottom, top = policy.spans[axis]
    sign, end = (-1, bottom) if policy.criteria[axis].sense == LESS else (1, top)
    per_point = round(1 / cliffs.grain(policy, axis))
    # The changes are counted in grains: above `low`, up to `high`, every `step`.
    low = 0
    high = math.ceil(per_point * sign * (end - point[axis]) - 1e-9)
    step = max(1, math.ceil(per_point * (top - bottom) / _STEPS))
    while high > 0:
        sizes = np.array([*range(low + step, high, step), high])
        points = np.tile(point, (len(sizes), 1)).astype(float)
        points[:, axis] = np.clip(point[axis] + sign * sizes / per_point, bottom, top)
        priorities = policy.engine.infer(points)
        reached = np.flatnonzero(priorities >= wanted)
        if not len(reached):
            break
        high = int(sizes[reached[0]])
        if step == 1:
            size = high / per_point
            return _Change(size / (top - bottom), float(priorities[reached[0]]), axis, sign * size)
        low = max(0, high - step)
        step = math.ceil(step / _STEPS)
    return None


def _cliffs(policy: Policy, standing: Standing, changes: Sequence[_Change]) -> list[Cliff]:
    """Return the cliffs beside a department. Where an advised change is one, it is that one."""
    if standing.department.given_priority is not None:
        return []
    found = {}
    for axis in _actionable_axes(policy):
        for cliff in cliffs.nearest_cliffs(policy, standing.department.point, axis):
            found[axis, cliff.move > 0] = cliff
    for change in changes:
        advised = Cliff(change.axis, change.points, change.priority - standing.priority)
        if cliffs.is_cliff(policy, advised):
            found[change.axis, change.points > 0] = advised
    return list(found.values())
