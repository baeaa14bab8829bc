"""The tables that say why there is no plan."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, cast

from claustro.engines.lp.diagnosis.conflicts import Conflict
from claustro.engines.lp.model import denoised
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.diagnosis import BudgetOption, SharedConflict
from claustro.jobs.goal_plan.programme import Demand
from claustro.jobs.goal_plan.university import (
    ACTIVITIES,
    EVERYWHERE,
    Fund,
    Goal,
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

LEAST_BUDGET = "Presupuesto mínimo"

_MAY_NOT_BE_MINIMAL = (
    "Se agotó el tiempo: puede que alguna de estas condiciones no sea parte del conflicto."
)
_LAYOUT = ConflictLayout(sought=sheets.PLAN, group_header="Departamento", sentence_width=48)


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
