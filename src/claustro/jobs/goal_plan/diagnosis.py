"""Why there is no plan: which department and which demands, or which budget."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from claustro.engines.lp.builder import Expression
from claustro.engines.lp.diagnosis.conflicts import Conflict, conflict_if_infeasible
from claustro.engines.lp.model import Status
from claustro.jobs.goal_plan.planner import Planner, PlanResult
from claustro.jobs.goal_plan.programme import GoalProgramme
from claustro.jobs.goal_plan.scoring import up_to_the_cent
from claustro.jobs.goal_plan.university import (
    Fund,
    Goal,
    Plan,
    PlannedDepartment,
    University,
    spending,
)

_EXCESS_LEVEL = 0  # no goal has it, so a budget's excess there stays in money


@dataclass(frozen=True)
class LeastBudget:
    """The budget that a fund needs, which is more than it has."""

    fund: Fund
    amount: float


@dataclass(frozen=True)
class BudgetOption:
    """One way to get a plan: these funds with these budgets, and the others as they are."""

    budgets: Sequence[LeastBudget]
    plan: Plan
    is_least: bool  # False if the time limit stopped the search


@dataclass(frozen=True)
class SharedConflict:
    """Goals of the whole university whose intervals the departments cannot meet together."""

    goals: Sequence[Goal]
    is_minimal: bool  # False if the time limit stopped the search


def department_conflicts(
    university: University, planner: Planner
) -> dict[PlannedDepartment, Conflict]:
    """Return a conflict of Demands for each department that no budget would give a plan."""
    conflicts = {}
    for department in university.departments:
        planner.progress(f"buscando el conflicto en {department.name}")
        model = GoalProgramme(university, [department]).builder.model
        if conflict := conflict_if_infeasible(model, planner.solver):
            conflicts[department] = conflict
    return conflicts


def shared_conflict(university: University, planner: Planner) -> SharedConflict | None:
    """Return goals of the whole university whose intervals no budget would let hold together."""

    def status(goals: Sequence[Goal]) -> Status:
        planner.progress("buscando el conflicto entre las metas de toda la universidad")
        variant = replace(university, funds=[], shared_goals=goals)
        return planner.plan(variant, objectives=lambda programme: [Expression()]).status

    goals = list(_binding(university).shared_goals)
    if not goals or status(goals) is not Status.INFEASIBLE:
        return None
    is_minimal = True
    for goal in list(goals):
        others = [each for each in goals if each is not goal]
        outcome = status(others)
        if outcome is Status.INFEASIBLE:
            goals = others
        is_minimal &= outcome is not Status.TIME_LIMIT
    return SharedConflict(goals, is_minimal)


def _binding(university: University) -> University:
    """Return the university with nothing of its shared goals but their required intervals."""
    required = [
        replace(goal, weight=0.0)
        for goal in university.shared_goals
        if university.requires_intervals and goal.interval
    ]
    return replace(university, shared_goals=required)


def least_spending(university: University, fund: Fund, planner: Planner) -> PlanResult:
    """Return the plan that spends least from one fund, within the other hard budgets."""
    others = [each for each in university.funds if each.is_hard and each.name != fund.name]
    return planner.plan(
        replace(_binding(university), funds=others),
        objectives=lambda programme: [programme.spending(fund)],
    )


def budget_options(university: University, planner: Planner) -> list[BudgetOption]:
    """Return an option for each fund that could give a plan alone, or else one for all together.

    The latter has the least total rise. The list is empty if the time ran out. These repairs go
    through the planner, because `engines.lp.diagnosis.repairs` solves the model as a whole, and in
    whole people many departments can be solved in time only one by one.
    """
    hard = [fund for fund in university.funds if fund.is_hard]
    options = []
    for fund in hard:
        result = least_spending(university, fund, planner)
        if result.found:
            options.append(_option(university, [fund], result))
    if options:
        return options
    soft = [replace(fund, level=_EXCESS_LEVEL) for fund in hard]
    result = planner.plan(
        replace(_binding(university), by_weights=False, funds=soft),
        objectives=lambda programme: [programme.deviation(_EXCESS_LEVEL)],
    )
    return [_option(university, hard, result)] if result.found else []


def _option(university: University, funds: Sequence[Fund], result: PlanResult) -> BudgetOption:
    budgets = []
    for fund in funds:
        amount = up_to_the_cent(spending(university.departments, result.plan, fund.name))
        if amount > (fund.budget or 0):
            budgets.append(LeastBudget(fund, amount))
    return BudgetOption(budgets, result.plan, is_least=result.status is Status.OPTIMAL)
