"""Solving a university in as many independent parts as its budgets allow."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from claustro.engines.lp.builder import Expression
from claustro.engines.lp.levels import added_gaps, minimise_in_order
from claustro.engines.lp.model import Status
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.jobs.goal_plan.programme import GoalProgramme, Penalties
from claustro.jobs.goal_plan.university import (
    Fund,
    Goal,
    Plan,
    PlannedDepartment,
    University,
    spending,
)
from claustro.tables.progress import Progress

Objectives = Callable[[GoalProgramme], Sequence[Expression]]


@dataclass
class PlanResult:
    """How planning ended. `plan` covers every department only if `found`."""

    status: Status = Status.OPTIMAL
    found: bool = True
    plan: Plan = field(default_factory=dict)
    gaps: list[float] = field(default_factory=list)  # per objective, summed over the parts
    is_decomposed: bool = False  # whether some part was planned on two levels

    def add(self, part: "PlanResult") -> None:
        """Take in the result of another independent part."""
        self.found &= part.found
        if part.status is not Status.OPTIMAL and self.status is not Status.INFEASIBLE:
            self.status = part.status
        self.plan |= part.plan
        self.is_decomposed |= part.is_decomposed
        self.gaps = added_gaps(self.gaps, part.gaps)


@dataclass(frozen=True)
class UniversityPart:
    """Departments that are solved together, and the budgets and goals that bind them."""

    departments: Sequence[PlannedDepartment]
    funds: Sequence[Fund] = ()
    shared_goals: Sequence[Goal] = ()


def independent_parts(university: University) -> list[UniversityPart]:
    """Return the university in parts that share no budget and no goal.

    Departments go together if a chain of funds with a budget joins them.
    """
    budgeted = {fund.name: fund for fund in university.funds if fund.budget is not None}
    if university.shared_goals:
        funds = list(budgeted.values())
        return [UniversityPart(university.departments, funds, university.shared_goals)]
    parts: list[UniversityPart] = []
    for department in university.departments:
        names = {profile.fund for profile in department.profiles} & budgeted.keys()
        joined = [part for part in parts if any(fund.name in names for fund in part.funds)]
        members: list[PlannedDepartment] = []
        for part in joined:
            parts.remove(part)
            members += part.departments
            names.update(fund.name for fund in part.funds)
        members.append(department)
        parts.append(UniversityPart(members, [budgeted[name] for name in sorted(names)]))
    return parts


@dataclass(frozen=True)
class Planner:
    """Finds plans with one solver, and tells `progress` of each solve."""

    solver: Solver
    progress: Progress
    # In whole people, a part of up to this many departments is one integer programme.
    most_undivided: int = 3

    def plan(
        self,
        university: University,
        penalties: Penalties | None = None,
        objectives: Objectives = GoalProgramme.objectives,
        among: Sequence[UniversityPart] | None = None,
    ) -> PlanResult:
        """Return the plan that minimises the objectives in order, by default those of the goals.

        With `among`, only those parts are planned. Raises SolverFailure.
        """

        def solve(part: UniversityPart) -> PlanResult:
            return self._solve(university, part, penalties or {}, objectives)

        if not university.whole:
            # In fractions, one solve of all the parts is faster than a solve of each.
            chosen = among or [UniversityPart(university.departments, university.funds)]
            departments = [department for part in chosen for department in part.departments]
            funds = [fund for part in chosen for fund in part.funds]
            return solve(UniversityPart(departments, funds, university.shared_goals))

        def in_whole_people(part: UniversityPart) -> PlanResult:
            is_large = self._divides(university, part)
            if is_large and not self._may_have_enough(university, part, objectives):
                return solve(part)
            return _apart_if_possible(part, solve)

        return _joined(map(in_whole_people, among or independent_parts(university)))

    def _may_have_enough(
        self, university: University, part: UniversityPart, objectives: Objectives
    ) -> bool:
        """Return whether the departments' own best plans, in fractions, fit the budgets."""
        if part.shared_goals or not part.funds:
            return False
        guide = replace(self, solver=Solver(HIGHS, self.solver.seconds, in_process=True))
        fractional = replace(university, whole=False)
        free = guide._solve(fractional, UniversityPart(part.departments), {}, objectives)
        return free.found and _fits(part, free.plan)

    def _divides(self, university: University, part: UniversityPart) -> bool:
        """Return whether a part is planned on two levels."""
        return university.whole and len(part.departments) > self.most_undivided

    def _solve(
        self,
        university: University,
        part: UniversityPart,
        penalties: Penalties,
        objectives: Objectives,
    ) -> PlanResult:
        programme = GoalProgramme(
            university, part.departments, part.funds, penalties, part.shared_goals
        )
        aims = [objective.terms for objective in objectives(programme)]
        count = len(part.departments)
        who = part.departments[0].name if count == 1 else f"{count} departamentos"
        model = programme.builder.model

        def on_level(level: int) -> None:
            self.progress(f"resolviendo {who}, paso {level + 1} de {len(aims)}")

        is_decomposed = self._divides(university, part)
        if is_decomposed:
            from claustro.engines.lp.decomposition.search import minimise_by_blocks

            outcome = minimise_by_blocks(model, aims, programme.blocks(), self.solver, on_level)
        else:
            outcome = minimise_in_order(model, aims, self.solver, on_level)
        if outcome.values is None:
            return PlanResult(outcome.status, found=False)
        return PlanResult(
            outcome.status,
            plan=programme.plan(outcome.values),
            gaps=list(outcome.gaps),
            is_decomposed=is_decomposed,
        )


def _apart_if_possible(
    part: UniversityPart, solve: Callable[[UniversityPart], PlanResult]
) -> PlanResult:
    """Return a part's plan, trying its departments one by one before all together.

    If what each would choose alone fits the budgets, no joint plan is better.
    """
    if len(part.departments) > 1 and not part.shared_goals:
        apart = _joined(solve(UniversityPart([department])) for department in part.departments)
        if not apart.found or _fits(part, apart.plan):
            return apart
    return solve(part)


def _fits(part: UniversityPart, plan: Plan) -> bool:
    return all(
        spending(part.departments, plan, fund.name) <= (fund.budget or 0) for fund in part.funds
    )


def _joined(results: Iterator[PlanResult]) -> PlanResult:
    total = PlanResult()
    for result in results:
        total.add(result)
        if not total.found:
            break
    return total
