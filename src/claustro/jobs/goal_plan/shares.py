"""Presupuesto por departamento: each one's share of each fund, and what it would do with more."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from claustro.engines.lp.builder import Expression
from claustro.engines.lp.model import SolverFailure, Status, denoised
from claustro.jobs.goal_plan.planner import Planner, PlanResult, UniversityPart
from claustro.jobs.goal_plan.programme import GoalProgramme
from claustro.jobs.goal_plan.report import level_caption, people_decimals
from claustro.jobs.goal_plan.scoring import Achievement, achievements, goal_deviations
from claustro.jobs.goal_plan.university import (
    Aim,
    Fund,
    Plan,
    PlannedDepartment,
    University,
    spending,
    value_of_aim,
)
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import money, spanish_number
from claustro.tables.text import quoted

_NOISE = 1e-6

SHARES = "Presupuesto por departamento"


class Gain(NamedTuple):
    """What a rise in one department's share buys: a fall in the first aim that it can improve."""

    rise: float
    aim: Aim
    fall: float


class NoGain(Enum):
    """Why a department gets no Gain."""

    GOALS_MET = auto()
    NO_LIMIT = auto()  # the fund has no budget
    NOT_MONEY = auto()  # no amount from this fund would help
    UNKNOWN = auto()  # the solver did not finish


_REASONS = {
    NoGain.GOALS_MET: "Nada: ya cumple todas sus metas.",
    NoGain.NO_LIMIT: "Nada: este fondo no tiene límite.",
    NoGain.NOT_MONEY: "Nada: no es este fondo lo que le falta.",
    NoGain.UNKNOWN: "No se pudo calcular a tiempo.",
}


@dataclass(frozen=True)
class FundShare:
    """What the centre hands down to a department from one fund."""

    department: PlannedDepartment
    fund: Fund
    amount: float
    fund_total: float  # of all the departments
    people: float
    deviations: Mapping[int, float]  # of the department's own goals, by level
    gain: Gain | NoGain


def fund_shares(
    university: University, plan: Plan, met: Sequence[Achievement], planner: Planner
) -> list[FundShare]:
    """Return the share of each department that a fund can pay, fund by fund."""
    met_by_owner: dict[PlannedDepartment | None, list[Achievement]] = {}
    for each in met:
        met_by_owner.setdefault(each.department, []).append(each)
    own = {each: met_by_owner.get(each, []) for each in university.departments}
    shared = met_by_owner.get(None, [])
    counted = {each: goal_deviations([*own[each], *shared]) for each in university.departments}
    rows = []
    for fund in university.funds:
        paid = [
            department
            for department in university.departments
            if any(profile.fund == fund.name for profile in department.profiles)
        ]
        short = [department for department in paid if any(counted[department].values())]
        gains = _GainSearch(university, plan, counted, fund, planner).gains(short)
        fund_total = spending(paid, plan, fund.name)
        rows += [
            FundShare(
                department=department,
                fund=fund,
                amount=spending([department], plan, fund.name),
                fund_total=fund_total,
                people=_paid_from(fund, department, plan),
                deviations=goal_deviations(own[department]),
                gain=gains.get(department, NoGain.GOALS_MET),
            )
            for department in paid
        ]
    return rows


def trial_rise(fund: Fund) -> float:
    """Return the rise that every department is offered: about one person's cost, made round."""
    return float(f"{fund.typical_cost:.2g}")


def _paid_from(fund: Fund, department: PlannedDepartment, plan: Plan) -> float:
    staff = plan[department.name].items()
    return math.fsum(
        count for profile, count in staff if department.profiles[profile].fund == fund.name
    )


@dataclass(frozen=True)
class _GainSearch:
    """Plans each department again with more of one fund, while the others stay as they are."""

    university: University
    plan: Plan
    deviations: Mapping[PlannedDepartment, Mapping[int, float]]  # of its own and the shared goals
    fund: Fund
    planner: Planner

    def gains(
        self, departments: Sequence[PlannedDepartment]
    ) -> dict[PlannedDepartment, Gain | NoGain]:
        if self.fund.budget is None:
            return dict.fromkeys(departments, NoGain.NO_LIMIT)
        gains = self._first_gains(departments, trial_rise(self.fund))
        if self.university.whole:
            # With whole people, a larger rise may help where a small one does not.
            stuck = [each for each in departments if gains[each] is NoGain.NOT_MONEY]
            gains |= self._first_gains(stuck, None)
        return gains

    def _first_gains(
        self, departments: Sequence[PlannedDepartment], rise: float | None
    ) -> dict[PlannedDepartment, Gain | NoGain]:
        """Return the first aim that each department improves with this rise, or else with any."""
        gains: dict[PlannedDepartment, Gain | NoGain] = dict.fromkeys(departments, NoGain.NOT_MONEY)
        aims = self.university.aims
        for depth, aim in enumerate(aims, start=1):
            trying = [
                each
                for each in departments
                if gains[each] is NoGain.NOT_MONEY and value_of_aim(aim, self.deviations[each])
            ]
            if not trying:
                continue
            variant = self._variant(trying, rise, aims[: depth - 1])
            result = self._solve(variant, aims[:depth], is_thrifty=rise is None)
            for department, alone in zip(trying, variant.departments, strict=True):
                if not result.found:
                    gains[department] = NoGain.UNKNOWN
                elif gain := self._gain(department, alone, result.plan, aim, rise):
                    gains[department] = gain
                elif result.status is not Status.OPTIMAL:
                    gains[department] = NoGain.UNKNOWN
        return gains

    def _solve(self, variant: University, aims: Sequence[Aim], is_thrifty: bool) -> PlanResult:
        def objectives(programme: GoalProgramme) -> list[Expression]:
            last = [programme.spending(self.fund)] if is_thrifty else []
            return [*map(programme.aim, aims), *last]

        try:
            return self.planner.plan(variant, objectives=objectives)
        except SolverFailure:  # only this column of the report is lost
            return PlanResult(Status.TIME_LIMIT, found=False)

    def _gain(
        self,
        department: PlannedDepartment,
        alone: PlannedDepartment,
        richer: Plan,
        aim: Aim,
        rise: float | None,
    ) -> Gain | None:
        before = value_of_aim(aim, self.deviations[department])
        goals = [goal for goal in alone.goals if goal.level in aim]
        met = achievements(UniversityPart([replace(alone, goals=goals)]), richer)
        fall = before - value_of_aim(aim, goal_deviations(met))
        if fall <= _NOISE * before:
            return None
        if rise is None:
            now = spending([department], self.plan, self.fund.name)
            rise = spending([department], richer, self.fund.name) - now
        return Gain(rise, aim, fall)

    def _variant(
        self, departments: Sequence[PlannedDepartment], rise: float | None, earlier: Sequence[Aim]
    ) -> University:
        """Return these departments as a university in which they share nothing."""
        met_levels = frozenset(
            level
            for aim in earlier
            for level in aim
            if not any(self.deviations[each].get(level) for each in departments)
        )
        everyone = self.university.departments
        spare = {
            fund.name: max(0.0, fund.budget - spending(everyone, self.plan, fund.name))
            for fund in self.university.funds
            if fund.budget is not None and fund is not self.fund
        }
        if rise is not None:
            spare[self.fund.name] = rise
        alone = [self._alone(department, spare) for department in departments]
        return replace(
            self.university, departments=alone, funds=[], shared_goals=[], met_levels=met_levels
        )

    def _alone(
        self, department: PlannedDepartment, spare: Mapping[str, float]
    ) -> PlannedDepartment:
        """Return the department with its own budgets, and with its part in the shared goals."""
        allowances = {
            fund: spending([department], self.plan, fund) + amount for fund, amount in spare.items()
        }
        goals = list(department.goals)
        for goal in self.university.shared_goals:
            others = [each for each in self.university.departments if each is not department]
            goals.append(replace(goal, elsewhere=goal.tally(others, self.plan)))
        return replace(department, goals=goals, allowances=allowances)


def shares_table(university: University, shares: Sequence[FundShare]) -> ResultTable:
    """Return each department's share of each fund, what it achieves, and what more would buy."""
    levels = sorted({goal.level for each in university.departments for goal in each.goals})
    funds = dict.fromkeys(share.fund.name for share in shares)
    columns: list[ResultColumn[FundShare]] = [
        ResultColumn("Departamento", lambda share: share.department.name),
        ResultColumn("Fondo", lambda share: share.fund.name),
        ResultColumn(
            "Presupuesto", lambda share: denoised(share.amount), 2, strong=True, is_money=True
        ),
        ResultColumn("Porcentaje", _percentage, 1, width=12),
        ResultColumn("Personas", lambda share: denoised(share.people), people_decimals(university)),
        *(_deviation_column(university, level) for level in levels),
        # The sentence gives both figures, and with them it would be off the screen.
        ResultColumn("Aumento", _rise, 2, is_money=True, hidden=True),
        ResultColumn("Mejora", _fall, 2, hidden=True),
        ResultColumn("Qué compraría más dinero", _sentence, width=26),
    ]
    notes = [
        "Porcentaje: su parte de lo que gasta el fondo. Desvío 1 es el de las metas de prioridad 1 "
        "del departamento, con todos sus fondos, etc.",
        "El aumento que se prueba es lo que cuesta en promedio un perfil del fondo, redondeado, o "
        "más si con eso no se logra nada. Se dice cuánto bajaría el primer desvío que puede bajar, "
        "si solo ese departamento lo recibiera y rehiciera su planta. Los demás podrían subir.",
    ]
    if university.shared_goals:
        notes.append("Las metas de toda la universidad cuentan en la mejora, no en estos desvíos.")
    return ResultTable.of(
        SHARES,
        "Presupuesto de cada departamento",
        columns,
        shares,
        lead=_lead(shares),
        quiet_zeros=True,
        notes=notes,
        chart=Chart(
            title=f"Lo que recibe de {'; debajo, de '.join(funds)}",
            categories=["Departamento"],
            series=["Presupuesto"],
            axis="Presupuesto",
        ),
    )


def _lead(shares: Sequence[FundShare]) -> str:
    gaining = dict.fromkeys(each.department.name for each in shares if isinstance(each.gain, Gain))
    lead = "Esto recibe cada departamento de cada fondo."
    if gaining:
        lead += f" Con más dinero mejorarían las metas de {quoted(gaining, most=5)}."
    return lead


def _deviation_column(university: University, level: int) -> ResultColumn[FundShare]:
    return ResultColumn(
        f"Desvío {level}",
        lambda share: denoised(share.deviations.get(level, 0.0)),
        2,
        caption=level_caption(university, level),
    )


def _percentage(share: FundShare) -> float | None:
    return denoised(100 * share.amount / share.fund_total) if share.fund_total else None


def _rise(share: FundShare) -> float | None:
    return denoised(share.gain.rise) if isinstance(share.gain, Gain) else None


def _fall(share: FundShare) -> float | None:
    return denoised(share.gain.fall) if isinstance(share.gain, Gain) else None


def _sentence(share: FundShare) -> str:
    gain = share.gain
    if isinstance(gain, NoGain):
        return _REASONS[gain]
    level, *others = gain.aim
    what = "la suma ponderada" if others else f"el desvío {level}"
    return f"Con {money(gain.rise)} más, {what} baja en {spanish_number(gain.fall, 2)}."
