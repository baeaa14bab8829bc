"""Planificar por metas as one pure function from sheets to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from claustro.engines.lp.builder import Expression
from claustro.engines.lp.model import SolverFailure, Status, denoised
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.jobs.goal_plan import no_plan, report, shares, sheets, summary
from claustro.jobs.goal_plan.adjusting import adjust, keeping_intervals
from claustro.jobs.goal_plan.curve import CURVE, budget_curve
from claustro.jobs.goal_plan.headline import headline
from claustro.jobs.goal_plan.plan_doubts import dilution_doubts, overstaffing_doubts
from claustro.jobs.goal_plan.planner import Planner, PlanResult
from claustro.jobs.goal_plan.programme import last_level
from claustro.jobs.goal_plan.reading import read_university
from claustro.jobs.goal_plan.scoring import Achievement, achievements, deviations
from claustro.jobs.goal_plan.template import TITLE, template
from claustro.jobs.goal_plan.university import Plan, University, spending
from claustro.jobs.task import Checked, Job
from claustro.lp_reports.conflict_table import CONFLICT
from claustro.lp_reports.solving import EVEN_SIZES, MODEL_SUFFIXES, SOLVER, STATES, solver_failure
from claustro.reports.report import Report
from claustro.reports.result_table import Money, ResultTable
from claustro.reports.shared_tables import SUMMARY, WARNINGS, Fact, alerts_of, summary_table
from claustro.tables.book import Book
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import Doubt, Location, Problems, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.kinds import YES

RESULT_NAMES = (
    report.STAFF,
    SUMMARY,
    report.HIRES,
    report.ACHIEVEMENT,
    report.CAPACITY,
    report.LEVELS,
    report.COSTS,
    shares.SHARES,
    report.ADJUSTMENTS,
    CURVE,
    CONFLICT,
    no_plan.LEAST_BUDGET,
    WARNINGS,
)


class Planned(NamedTuple):
    """A report, with how the search ended."""

    report: Report
    status: Status
    reason: str  # why there is no plan; empty if there is one


class _Findings(NamedTuple):
    """The tables and the rows of Resumen about a plan, or about why there is none."""

    status: Status
    tables: list[ResultTable]
    facts: list[Fact]
    reason: str = ""


def plan(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return the report of the best plan, or of why there is none. Raises InputError."""
    return plan_with_status(sources, overrides, progress).report


def plan_with_status(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Planned:
    """Return the report of the best plan, and how the search ended. Raises InputError."""
    book = Book(sources, sheets.SHEETS, EQUIVALENCES)
    constants = read_constants(sheets.CONSTANTS, book, overrides)
    university, inputs = read_university(book, constants)
    planner = Planner(Solver(constants[SOLVER], constants[sheets.SECONDS]), progress)
    run = _PlanRun(university, constants, planner, book.problems)
    try:
        result = planner.plan(university)
        found = run.with_plan(result) if result.found else run.without_plan(result)
        curve = run.curve()
    except SolverFailure as error:
        remedy = "Revise si hay costos, pesos o cargas de tamaños muy dispares."
        location = Location(sheets.PROFILES.name)
        raise solver_failure(sheets.PLAN.indefinite, remedy, location) from error
    warnings = in_sheet_order(book.problems.warnings)
    facts = [
        Fact("Estado", STATES[found.status]),
        *found.facts,
        *summary.method_facts(constants, planner.solver),
        Fact("Avisos", len(warnings)),
    ]
    tables = found.tables
    if tables:
        tables[0] = replace(tables[0], alerts=alerts_of(warnings))
    tables.insert(1, summary_table("Resumen del plan", facts))

    def export(suffix: str) -> str:
        from claustro.engines.lp.interchange import as_text

        found_plan = result.plan if result.found else None
        return as_text(last_level(university, found_plan), suffix)

    whole_report = Report(
        title=TITLE,
        results=tables + curve,
        inputs=[constants.table(), *inputs],
        warnings=warnings,
        has_result=result.found,
        export=export,
        workings=(report.CAPACITY, report.LEVELS, report.ADJUSTMENTS),
    )
    return Planned(whole_report, found.status, found.reason)


def check(sources: Sequence[Source]) -> Checked:
    """Read the sheets without planning, and return them with their warnings. Raises InputError."""
    book = Book(sources, sheets.SHEETS, EQUIVALENCES)
    constants = read_constants(sheets.CONSTANTS, book, {})
    _, tables = read_university(book, constants)
    return Checked([constants.table(), *tables], book.problems.warnings)


@dataclass(frozen=True)
class _PlanRun:
    """The work that follows the first solve, which may solve again and add warnings."""

    university: University
    constants: Constants
    planner: Planner
    problems: Problems

    def with_plan(self, result: PlanResult) -> _Findings:
        """Return a plan's tables and its rows of Resumen, after adjusting it if that is asked."""
        university = self.university
        unadjusted = None
        adjusted = None
        if self.constants[sheets.INTERVALS] == sheets.ADJUST:
            attempts = int(self.constants[sheets.ATTEMPTS])
            unadjusted = result.plan
            adjusted = adjust(university, result, self.planner, attempts)
            result = adjusted.result
        met = achievements(university, result.plan)
        levels = deviations(university, result.plan, met)
        cost = denoised(spending(university.departments, result.plan))
        missed = [each for each in met if each.outside]

        facts = summary.plan_facts(university, result.plan, cost, levels, len(missed))
        if adjusted and missed:
            answer = self._whether_acceptable()
            facts.append(Fact("Plan aceptable", answer))
            self.problems.warn(self.constants.at(sheets.INTERVALS, answer))
        is_proven = result.status is Status.OPTIMAL
        if not is_proven:
            facts += summary.gap_facts(university, result.gaps)
            self._warn_of_status(result.status)
        if (result.is_decomposed or not is_proven) and not adjusted:
            facts += summary.bound_facts(university, result.gaps, cost, levels)
        self._warn_if_absurd(result.plan, unadjusted)

        lead = headline(university, result.plan, met, result.status)
        tables = self._plan_tables(result.plan, met, levels, lead)
        if adjusted:
            tables.append(report.adjustments_table(adjusted))
        return _Findings(result.status, tables, facts)

    def without_plan(self, result: PlanResult) -> _Findings:
        """Return the tables and the rows of Resumen that say why there is no plan."""
        university = self.university
        options = []
        if result.status is Status.TIME_LIMIT:
            tables = []
        elif conflicts := no_plan.department_conflicts(university, self.planner):
            tables = [no_plan.department_report(conflicts, university, self.constants)]
        elif shared := no_plan.shared_conflict(university, self.planner):
            tables = [no_plan.shared_report(shared, university)]
        else:
            options = no_plan.budget_options(university, self.planner)
            tables = no_plan.budget_report(options, university)

        reason = tables[0].lead if tables else sheets.PLAN.none_in_time
        facts = [Fact("Costo total", None), Fact("Motivo", reason)]
        facts += [
            Fact(f"Presupuesto mínimo de {least.fund.name}", Money(least.amount))
            for option in options
            for least in option.budgets
        ]
        return _Findings(result.status, tables, facts, reason)

    def curve(self) -> list[ResultTable]:
        """Return the budget curve if it is asked for: of the fund named, or else of the first."""
        if self.constants[sheets.CURVE] != YES:
            return []
        funds = self.university.funds
        named = NameIndex(fund.name for fund in funds).find(self.constants.get(sheets.CURVE_FUND))
        points = int(self.constants[sheets.CURVE_POINTS])
        return [budget_curve(self.university, funds[named or 0], points, self.planner)]

    def _warn_of_status(self, status: Status) -> None:
        if status is Status.UNPROVEN:
            doubt = Location(sheets.PROFILES.name).problem(sheets.PLAN.unproven_warning, EVEN_SIZES)
            self.problems.warn(Doubt.of(doubt))
        elif status is Status.TIME_LIMIT:
            message = sheets.PLAN.stopped_warning
            remedy = (
                "Las brechas de Resumen dicen cuánto podría bajar, como mucho. Suba este límite."
            )
            self.problems.warn(self.constants.at(sheets.SECONDS, message, remedy))

    def _plan_tables(
        self, plan: Plan, met: Sequence[Achievement], levels: Mapping[int, float], lead: str
    ) -> list[ResultTable]:
        university = self.university
        tables = [report.staff_table(university, plan, lead)]
        if university.has_current:
            tables.append(report.hires_table(university, plan))
        tables += [
            report.achievement_table(university, met),
            report.capacity_table(university, plan),
            report.levels_table(university, levels),
            report.costs_table(university, plan),
            self._shares_table(plan, met),
        ]
        return tables

    def _shares_table(self, plan: Plan, met: Sequence[Achievement]) -> ResultTable:
        university = self.university
        if self.constants[sheets.INTERVALS] == sheets.ADJUST:
            # The intervals met stay required. Otherwise what is gained by giving one up would be
            # credited to the extra money.
            university = keeping_intervals(university, met)
            met = achievements(university, plan)
        seconds = self.planner.solver.seconds
        planner = self._aside("el reparto", min(seconds, max(2.0, seconds / 30)))
        found = shares.fund_shares(university, plan, met, planner)
        return shares.shares_table(university, found)

    def _warn_if_absurd(self, plan: Plan, unadjusted: Plan | None) -> None:
        planner = self._aside("la revisión del plan", self.planner.solver.seconds)
        self.problems.warnings += dilution_doubts(self.university, plan, unadjusted, planner)
        self.problems.warnings += overstaffing_doubts(self.university, plan, planner)

    def _aside(self, purpose: str, seconds: float) -> Planner:
        """Return a planner for the side plans that explain the main one.

        They are many and small, so it uses HiGHS in process. Resumen does not credit its solver.
        """
        return Planner(
            solver=Solver(HIGHS, seconds, in_process=True),
            progress=lambda step: self.planner.progress(f"para {purpose}, {step}"),
            most_undivided=0,
        )

    def _whether_acceptable(self) -> str:
        """Return whether any plan meets every interval, which is the thesis's open question E."""
        strict = replace(self.university, requires_intervals=True)
        result = self.planner.plan(strict, objectives=lambda programme: [Expression()])
        if result.found:
            return (
                "El ajuste no halló un plan aceptable, pero existe: ponga Intervalos en «exigir»."
            )
        if result.status is Status.INFEASIBLE:
            return "No existe un plan aceptable. Con Intervalos en «exigir» verá por qué."
        return "El ajuste no halló un plan aceptable, y faltó tiempo para saber si existe."


JOB = Job(
    sheets=sheets.SHEETS,
    result_names=RESULT_NAMES,
    run=plan,
    export_suffixes=MODEL_SUFFIXES,
    template=template,
    check=check,
)
