"""Equations 5 to 24 of the thesis as a linear model, for some of the departments or for all."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from claustro.engines.lp.builder import Expression, ModelBuilder, VariableFamily, total
from claustro.engines.lp.levels import held_limit
from claustro.engines.lp.model import Floats
from claustro.engines.lp.programme import Programme
from claustro.jobs.goal_plan.scoring import achievements, deviations
from claustro.jobs.goal_plan.university import (
    ACTIVITIES,
    EVERYWHERE,
    Aim,
    Fund,
    Goal,
    GroupSize,
    Penalty,
    Plan,
    PlannedDepartment,
    Profile,
    University,
    value_of_aim,
)

Penalties: TypeAlias = Mapping[Goal, Penalty]  # those that differ from the goal's own
_Staff: TypeAlias = VariableFamily[int]  # a department's professors, by profile index


class Demand(NamedTuple):
    """The label of a department's hard row, by which a conflict names it."""

    kind: Literal["need", "spare", "interval", "current"]
    number: int = 0  # of the activity or the goal


class GoalProgramme:
    """The model of these departments under these budgets and shared goals, and its objectives."""

    def __init__(
        self,
        university: University,
        departments: Sequence[PlannedDepartment],
        funds: Sequence[Fund] = (),
        penalties: Penalties | None = None,
        shared_goals: Sequence[Goal] = (),
    ) -> None:
        self.builder = ModelBuilder()
        self._university = university
        self._penalties = penalties or {}
        self._staff: dict[str, _Staff] = {}  # by department
        self._payrolls: dict[str, list[Expression]] = defaultdict(list)  # by fund
        self._deviations: dict[int, dict[int, float]] = defaultdict(dict)  # weights, by level
        for department in departments:
            staff = self._add_staff(department)
            self._add_demands(department, staff)
            self._add_goals(department.name, department.goals, [department])
        self._add_goals(EVERYWHERE, shared_goals, departments)
        for fund in funds:
            self._add_budget(fund)

    def spending(self, fund: Fund) -> Expression:
        """Return what the professors paid from a fund cost."""
        return total(self._payrolls.get(fund.name, ()))

    def cost(self) -> Expression:
        """Return what all the professors cost."""
        return total(payroll for of_fund in self._payrolls.values() for payroll in of_fund)

    def deviation(self, level: int) -> Expression:
        """Return the sum of a level's deviations, each times its weight."""
        return Expression(dict(self._deviations.get(level, {})))

    def aim(self, aim: Aim) -> Expression:
        """Return the weighted sum of some levels' deviations."""
        return total(weight * self.deviation(level) for level, weight in reversed([*aim.items()]))

    def objectives(self) -> list[Expression]:
        """Return what equation 22 minimises, in order: each level or their one sum, then cost."""
        return [*map(self.aim, self._university.aims), self.cost()]

    def blocks(self) -> list[list[int]]:
        """Return the model's variables for the people of each department."""
        return [list(staff.sum().terms) for staff in self._staff.values()]

    def plan(self, solution: Floats) -> Plan:
        """Return the professors that a solution gives each department."""
        return {
            name: {
                profile: count for profile, count in staff.values(solution).items() if count > 1e-9
            }
            for name, staff in self._staff.items()
        }

    def _add_staff(self, department: PlannedDepartment) -> _Staff:
        """Add a variable for each profile that could be hired, and keep today's professors."""
        profiles = department.profiles
        goals = (*department.goals, *self._university.shared_goals)
        selections = tuple((goal.group, goal.base, goal.figure) for goal in goals)
        candidates = _cheapest_of_each_kind(tuple(profiles), selections)
        staff = self.builder.variables(
            sorted(candidates.union(department.current)),
            name=lambda profile: f"{department.name} {profiles[profile].name}",
            whole=self._university.whole,
        )
        self._staff[department.name] = staff
        for fund in dict.fromkeys(profiles[profile].fund for profile in staff):
            paid = {
                profile: profiles[profile].cost
                for profile in staff
                if profiles[profile].fund == fund
            }
            payroll = staff.dot(dict.fromkeys(staff, 0.0) | paid)
            self._payrolls[fund].append(payroll)
            if fund in department.allowances:
                allowed = payroll <= department.allowances[fund]
                self.builder.require(allowed, f"{department.name} {fund}")
        for profile, count in department.current.items():
            name = f"{department.name} actuales {profiles[profile].name}"
            self.builder.require(staff[profile] >= count, name, label=Demand("current"))
        return staff

    def _add_demands(self, department: PlannedDepartment, staff: _Staff) -> None:
        """Add equations 6 to 8, and the ceiling on spare capacity that the thesis asks for."""
        for activity, need in enumerate(department.needs):
            capacity = staff.dot(
                {profile: department.profiles[profile].loads[activity] for profile in staff}
            )
            name = f"{department.name} {ACTIVITIES[activity]}"
            self.builder.require(capacity >= need, name, label=Demand("need", activity))
            ceiling = self._university.ceiling(department, activity)
            if ceiling is not None:
                label = Demand("spare", activity)
                self.builder.require(capacity <= ceiling, f"{name} holgura", label=label)

    def _add_goals(
        self, owner: str, goals: Sequence[Goal], over: Sequence[PlannedDepartment]
    ) -> None:
        for index, goal in enumerate(goals):
            name = f"{owner} {goal.name}"
            self._add_goal(name, goal, over)
            if self._university.requires_intervals and goal.interval:
                self._add_interval(name, goal, over, Demand("interval", index))

    def _add_goal(self, name: str, goal: Goal, over: Sequence[PlannedDepartment]) -> None:
        """Add one of equations 9 to 21: group − wanted + d⁻ − d⁺ = 0.

        A deviation that costs nothing needs no variable: that side of the row is left open.
        """
        penalty = self._penalties.get(goal) or goal.penalty
        if not (penalty.under or penalty.over):
            return
        size = goal.wanted(goal.target)
        terms = self._group_terms(goal, size.share, over)
        if goal.level not in self._university.met_levels:
            # A sum's deviations are measured in people too, so that no solver meets tiny costs.
            unit = goal.unit(over)
            if penalty.under:
                terms[self._add_deviation(f"{name} falta", goal.level, penalty.under * unit)] = unit
            if penalty.over:
                terms[self._add_deviation(f"{name} sobra", goal.level, penalty.over * unit)] = -unit
        balance = Expression(terms, goal.elsewhere.surplus(size))
        lower = 0 if penalty.under else -math.inf
        upper = 0 if penalty.over else math.inf
        self.builder.require(balance.between(lower, upper), name)

    def _add_interval(
        self, name: str, goal: Goal, over: Sequence[PlannedDepartment], label: Demand
    ) -> None:
        least, most = goal.limits()
        if goal.counts_under or self._university.requires_far_ends:
            large_enough = self._surplus(goal, least, over) >= 0
            self.builder.require(large_enough, f"{name} desde", label=label)
        if goal.counts_over or self._university.requires_far_ends:
            small_enough = self._surplus(goal, most, over) <= 0
            self.builder.require(small_enough, f"{name} hasta", label=label)

    def _surplus(
        self, goal: Goal, size: GroupSize, over: Sequence[PlannedDepartment]
    ) -> Expression:
        """Return by how much a goal's group exceeds a size, in these departments together."""
        return Expression(self._group_terms(goal, size.share, over), goal.elsewhere.surplus(size))

    def _group_terms(
        self, goal: Goal, share: float, over: Sequence[PlannedDepartment]
    ) -> dict[int, float]:
        """Return group − share·base as plain terms, which build much faster than expressions."""
        terms: dict[int, float] = {}
        for department in over:
            coefficients = _coefficients(goal, share, department.profiles)
            terms.update(self._staff[department.name].dot(coefficients).terms)
        return terms

    def _add_budget(self, fund: Fund) -> None:
        """Add equation 23 or 24, with an excess if the budget is a goal."""
        if fund.budget is None:
            return
        allowed = Expression(constant=fund.budget)
        if fund.level is not None:
            excess = self._add_deviation(f"{fund.name} exceso", fund.level, weight=1.0)
            allowed += Expression({excess: self._university.budget_unit(fund)})
        self.builder.require(self.spending(fund) <= allowed, f"Presupuesto {fund.name}")

    def _add_deviation(self, name: str, level: int, weight: float) -> int:
        """Add a deviation to a level, and return its column."""
        (column,) = self.builder.variable(name).terms
        self._deviations[level][column] = weight
        return column


def _coefficients(goal: Goal, share: float, profiles: Sequence[Profile]) -> Mapping[int, float]:
    """Return what one person of each profile adds to a goal's surplus."""
    if goal.figure is None:
        return _counting_coefficients(goal.group, goal.base, share, len(profiles))
    return {
        index: goal.amount(profile) if index in goal.group else 0.0
        for index, profile in enumerate(profiles)
    }


@lru_cache(maxsize=256)
def _counting_coefficients(
    group: frozenset[int], base: frozenset[int], share: float, count: int
) -> Mapping[int, float]:
    """Return the coefficients of group − share·base, which most departments have in common."""
    coefficients = dict.fromkeys(range(count), 0.0) | dict.fromkeys(group, 1.0)
    for profile in base:
        coefficients[profile] -= share
    return coefficients


@lru_cache(maxsize=64)
def _cheapest_of_each_kind(
    profiles: tuple[Profile, ...],
    selections: tuple[tuple[frozenset[int], frozenset[int], int | None], ...],
) -> frozenset[int]:
    """Return the cheapest of each set of profiles that no row tells apart.

    No optimum hires any of the others. `selections` holds each goal's group, base and figure.
    """
    cheapest: dict[object, int] = {}
    for index in sorted(
        range(len(profiles)), key=lambda index: (profiles[index].cost, profiles[index].name)
    ):
        profile = profiles[index]
        roles = tuple(
            (index in group, index in base, None if figure is None else profile.figures[figure])
            for group, base, figure in selections
        )
        cheapest.setdefault((profile.loads, profile.fund, roles), index)
    return frozenset(cheapest.values())


def last_level(university: University, plan: Plan | None) -> Programme:
    """Return the goal programme as one model that another solver can take.

    It minimises the cost. If there is a plan, no level may be worse than in it.
    """
    goals = GoalProgramme(
        university, university.departments, university.funds, shared_goals=university.shared_goals
    )
    *levels, cost = goals.objectives()
    if plan is not None:
        reached = _reached(university, plan)
        for level, (name, value) in zip(levels, reached.items(), strict=True):
            goals.builder.require(level <= held_limit(value, university.whole), name)
    return goals.builder.programme(cost)


def _reached(university: University, plan: Plan) -> dict[str, float]:
    """Return the plan's value of each objective before cost, under the name of its row."""
    levels = deviations(university, plan, achievements(university, plan))
    if not university.by_weights:
        return {f"Prioridad {level}": value for level, value in levels.items()}
    (aim,) = university.aims
    return {"Suma ponderada": value_of_aim(aim, levels)}
