"""Why there is no plan: which department and demands, or which budget, and the tables on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from claustro.engines.lp.builder import Expression
from claustro.engines.lp.diagnosis.conflicts import Conflict, conflict_if_infeasible
from claustro.engines.lp.model import Status, denoised
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.planner import Planner, PlanResult
from claustro.jobs.goal_plan.programme import Demand, GoalProgramme
from claustro.jobs.goal_plan.scoring import up_to_the_cent
from claustro.jobs.goal_plan.university import (
    ACTIVITIES,
    EVERYWHERE,
    Fund,
    Goal,
    Plan,
    PlannedDepartment,
    University,
    spending,
)
from claustro.lp_reports.conflict_table import ConflictLayout, ConflictMember
from claustro.lp_reports.subject import Wording
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.constants import Constants
from claustro.tables.number_text import money, spanish_number
from claustro.tables.problems import Location
from claustro.tables.text import listed, quoted

_EXCESS_LEVEL = 0  # no goal has it, so a budget's excess there stays in money

LEAST_BUDGET = "Presupuesto mínimo"

_MAY_NOT_BE_MINIMAL = (
    "Se agotó el tiempo: puede que alguna de estas condiciones no sea parte del conflicto."
)
_LAYOUT = ConflictLayout(
    sought=sheets.PLAN, group_header="Departamento", name_width=24, sentence_width=42
)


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


class _BudgetRise(NamedTuple):
    """A row of Presupuesto mínimo."""

    option: int
    fund: Fund
    least: float

    @property
    def lacking(self) -> float:
        return denoised(self.least - (self.fund.budget or 0))


def department_report(
    conflicts: Mapping[PlannedDepartment, Conflict], university: University, constants: Constants
) -> ResultTable:
    """Return Conflicto for the departments that no budget would give a plan."""
    members = [
        _demand_member(cast("Demand", label), department, university, constants)
        for department, conflict in conflicts.items()
        for label in conflict.labels
    ]
    lead = f"No hay plan para {quoted(department.name for department in conflicts)}: "
    lead += "estas condiciones no pueden cumplirse a la vez, con ningún presupuesto."
    whole = [each.name for each, conflict in conflicts.items() if conflict.only_in_whole_numbers]
    if whole:
        lead += f" En {quoted(whole)} sí podrían con fracciones de profesor, pero no con enteros."
    if all(conflict.is_minimal for conflict in conflicts.values()):
        note = (
            "Basta aflojar una condición de cada departamento para deshacer su conflicto, "
            "aunque después puede aparecer otro."
        )
    else:
        note = _MAY_NOT_BE_MINIMAL
    return _LAYOUT.table(members, lead, [note])


def shared_report(conflict: SharedConflict, university: University) -> ResultTable:
    """Return Conflicto for goals of the whole university that no budget would let hold."""
    members = [_interval_member(EVERYWHERE, goal) for goal in conflict.goals]
    lead = (
        "No hay plan, con ningún presupuesto: lo que se exige a toda la universidad no puede "
        f"cumplirse junto con {_requirements(university)} de los departamentos."
    )
    if university.whole:
        lead += " Se buscó solo con profesores enteros."
    note = "Basta quitar la tolerancia de una de estas metas para deshacer este conflicto."
    return _LAYOUT.table(members, lead, [note if conflict.is_minimal else _MAY_NOT_BE_MINIMAL])


def _interval_member(owner: str, goal: Goal) -> ConflictMember:
    low, high = map(spanish_number, goal.interval or (0, 0))
    wording = Wording(f"Entre {low} y {high} {goal.kind.unit}.", goal.origin)
    return ConflictMember(owner, goal.name, "intervalo", wording)


def _demand_member(
    demand: Demand, department: PlannedDepartment, university: University, constants: Constants
) -> ConflictMember:
    match demand.kind:
        case "interval":
            return _interval_member(department.name, department.goals[demand.number])
        case "current":
            total = spanish_number(sum(department.current.values()))
            sheet = sheets.CURRENT.name
            wording = Wording(f"Conservar a los profesores actuales ({total}).", Location(sheet))
            return ConflictMember(department.name, sheet, "planta actual", wording)
        case "need":
            need = spanish_number(department.needs[demand.number], 2)
            origin = department.origins[demand.number]
            wording = Wording(f"Capacidad para {need} como mínimo.", origin)
            return ConflictMember(department.name, ACTIVITIES[demand.number], "demanda", wording)
        case "spare":
            ceiling = spanish_number(university.ceiling(department, demand.number) or 0, 2)
            parameter = sheets.SPARE[demand.number]
            origin = constants.location(parameter)
            wording = Wording(f"Capacidad para {ceiling} como máximo.", origin)
            return ConflictMember(department.name, parameter.name, "holgura", wording)


def budget_report(options: Sequence[BudgetOption], university: University) -> list[ResultTable]:
    """Return Conflicto for budgets that fall short and, if there are options, their table."""
    required = _requirements(university)
    lead = f"El presupuesto no alcanza para cumplir con {required}."
    hard = [fund for fund in university.funds if fund.is_hard]
    if not options:
        lead += " Se agotó el tiempo sin hallar cuánto haría falta."
        return [_LAYOUT.table(map(_budget_member, hard), lead)]
    short = {least.fund.name for option in options for least in option.budgets}
    members = [_budget_member(fund) for fund in hard if fund.name in short]
    members += [_spending_member(each, options[0], required) for each in university.departments]
    alternatives = [
        listed([f"{money(least.amount)} en {least.fund.name}" for least in option.budgets])
        for option in options
    ]
    lead += f" Bastaría con {listed(alternatives, 'o')}."
    if not all(option.is_least for option in options):
        lead += " Se agotó el tiempo, así que quizá baste con menos."
    return [_LAYOUT.table(members, lead), _least_budget_table(options)]


def _requirements(university: University) -> str:
    """Return the list, in words, of all that any plan must meet."""
    required = ["las demandas"]
    if university.requires_intervals:
        required.append("los intervalos")
    if any(spare is not None for spare in university.spare):
        required.append("las holguras")
    if university.has_current:
        required.append("la planta actual")
    return listed(required)


def _budget_member(fund: Fund) -> ConflictMember:
    wording = Wording(f"Gastar {money(fund.budget or 0)} como máximo.", fund.origin)
    return ConflictMember(None, fund.name, "presupuesto", wording)


def _spending_member(
    department: PlannedDepartment, option: BudgetOption, required: str
) -> ConflictMember:
    funds = [least.fund.name for least in option.budgets]
    spent = [f"{money(spending([department], option.plan, fund))} de {fund}" for fund in funds]
    wording = Wording(f"En el plan mínimo gasta {listed(spent)}.", department.origins[0])
    return ConflictMember(department.name, required.capitalize(), "demanda", wording)


def _least_budget_table(options: Sequence[BudgetOption]) -> ResultTable:
    columns: list[ResultColumn[_BudgetRise]] = [
        ResultColumn("Opción", lambda rise: rise.option, 0),
        ResultColumn("Fondo", lambda rise: rise.fund.name),
        ResultColumn("Presupuesto", lambda rise: rise.fund.budget, 2, is_money=True),
        ResultColumn("Mínimo", lambda rise: rise.least, 2, strong=True, is_money=True),
        ResultColumn("Falta", lambda rise: rise.lacking, 2, is_money=True),
    ]
    rises = [
        _BudgetRise(number, least.fund, least.amount)
        for number, option in enumerate(options, start=1)
        for least in option.budgets
    ]
    return ResultTable.of(
        LEAST_BUDGET,
        "El menor presupuesto que da un plan",
        columns,
        rises,
        lead="Basta una opción. Con ella hay plan, pero no por eso se logran las metas.",
    )
