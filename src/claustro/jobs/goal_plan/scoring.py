"""How a plan meets the goals, worked out from its head counts alone."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from claustro.engines.lp.model import denoised
from claustro.jobs.goal_plan.university import (
    EVERYWHERE,
    Goal,
    GoalKind,
    Plan,
    PlannedDepartment,
    Staff,
    Tally,
    University,
    spending,
)

_NOISE = 1e-6  # people


class Scope(Protocol):
    """Some departments, and the goals that are measured over all of them together."""

    @property
    def departments(self) -> Sequence[PlannedDepartment]: ...

    @property
    def shared_goals(self) -> Sequence[Goal]: ...


class Achievement(NamedTuple):
    """What one goal obtains in one department, or in the whole university."""

    department: PlannedDepartment | None
    goal: Goal
    professors: float  # the people in the goal's group
    obtained: float | None  # None where the base or the group is empty
    surplus: float  # d⁺ − d⁻
    outside: int  # −1 if the group is too small for the interval, 1 if too large

    @property
    def where(self) -> str:
        return self.department.name if self.department else EVERYWHERE

    @property
    def deviation(self) -> float:
        """The deviation that the goal's sense counts, before its weight."""
        counts = self.goal.counts_over if self.surplus > 0 else self.goal.counts_under
        return abs(self.surplus) if counts else 0.0


def up_to_the_cent(amount: float) -> float:
    """Return an amount rounded up to the cent: a least budget rounded down would fall short."""
    return math.ceil(100 * denoised(amount) - 1e-4) / 100


def achievements(scope: Scope, plan: Plan) -> list[Achievement]:
    """Return what each goal of each department obtains, and then each shared goal."""
    met = [
        _achievement(goal, department, [department], plan)
        for department in scope.departments
        for goal in department.goals
    ]
    return met + [_achievement(goal, None, scope.departments, plan) for goal in scope.shared_goals]


def _achievement(
    goal: Goal, owner: PlannedDepartment | None, over: Sequence[PlannedDepartment], plan: Plan
) -> Achievement:
    tally = goal.tally(over, plan)
    noise = _NOISE if goal.figure is None else 1e-9 * (abs(tally.amount) + goal.unit(over))

    surplus = tally.surplus(goal.wanted(goal.target))
    outside = 0
    if goal.interval:
        least, most = goal.limits()
        if tally.surplus(most) > noise:
            outside = 1
        elif tally.surplus(least) < -noise:
            outside = -1
    return Achievement(
        department=owner,
        goal=goal,
        professors=tally.people,
        obtained=_obtained(goal, tally),
        surplus=surplus if abs(surplus) > noise else 0.0,
        outside=outside,
    )


def _obtained(goal: Goal, tally: Tally) -> float | None:
    if goal.kind is GoalKind.RATIO:
        return goal.students / tally.people if tally.people else None
    if goal.kind is GoalKind.SHARE:
        return 100 * tally.people / tally.base if tally.base else None
    return tally.amount


def goal_deviations(met: Sequence[Achievement]) -> dict[int, float]:
    """Return the weighted deviation of these goals at each level that they have."""
    parts: dict[int, list[float]] = {}
    for each in met:
        parts.setdefault(each.goal.level, []).append(each.goal.weight * each.deviation)
    return {level: math.fsum(values) for level, values in parts.items()}


def deviations(university: University, plan: Plan, met: Sequence[Achievement]) -> dict[int, float]:
    """Return each level's deviation, with the weights that the user gave and not adjusted ones."""
    levels = dict.fromkeys(university.levels, 0.0) | goal_deviations(met)
    for fund in university.funds:
        if fund.level is not None:
            spent = denoised(spending(university.departments, plan, fund.name))
            excess = spent - (fund.budget or 0)
            levels[fund.level] += max(0.0, excess) / university.budget_unit(fund)
    return {level: denoised(value) for level, value in levels.items()}


def capacity(department: PlannedDepartment, staff: Staff, activity: int) -> float:
    """Return how many sections, courses or theses a staff can take on."""
    return sum(
        count * department.profiles[profile].loads[activity] for profile, count in staff.items()
    )
