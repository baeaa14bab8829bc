"""Planificar por metas as one pure function from sheets to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from claustro.engines.lp.builder import Expression
from claustro.engines.lp.model import SolverFailure, Status, denoised
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.jobs.goal_plan import no_plan_report, report, shares_report, sheets, summary
from claustro.jobs.goal_plan.adjusting import adjust, keeping_intervals
from claustro.jobs.goal_plan.curve import CURVE, budget_curve
from claustro.jobs.goal_plan.diagnosis import budget_options, department_conflicts, shared_conflict
from claustro.jobs.goal_plan.export import last_level
from claustro.jobs.goal_plan.plan_doubts import dilution_doubts, overstaffing_doubts
from claustro.jobs.goal_plan.planner import Planner, PlanResult
from claustro.jobs.goal_plan.reading import read_university
from claustro.jobs.goal_plan.scoring import Achievement, achievements, deviations
from claustro.jobs.goal_plan.shares import shares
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
    shares_report.SHARES,
    report.ADJUSTMENTS,
    CURVE,
    CONFLICT,
    no_plan_report.LEAST_BUDGET,
    WARNINGS,
)


def plan(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return the report of the best plan, or of why there is none. Raises InputError."""
    book = Book(sources, sheets.SHEETS, EQUIVALENCES)
    constants = read_constants(sheets.CONSTANTS, book, overrides)
    university, inputs = read_university(book, constants)
    planner = Planner(Solver(constants[SOLVER], constants[sheets.SECONDS]), progress)
    run = _PlanRun(university, constants, planner, book.problems)
    try:
        result = planner.plan(university)
        tables, facts = run.with_plan(result) if result.found else run.without_plan(result)
        curve = run.curve()
    except SolverFailure as error:
        remedy = "Revise si hay costos, pesos o cargas de tamaños muy dispares."
        location = Location(sheets.PROFILES.name)
        raise solver_failure(sheets.PLAN.indefinite, remedy, location) from error
    warnings = in_sheet_order(book.problems.warnings)
    facts += summary.method_facts(constants, planner.solver)
    facts.append(Fact("Avisos", len(warnings)))
    if tables:
        tables[0] = replace(tables[0], alerts=alerts_of(warnings))
    tables.insert(1, summary_table("Resumen del plan", facts))

    def export(suffix: str) -> str:
        from claustro.engines.lp.interchange import as_text

        return as_text(last_level(university, result), suffix)

    return Report(
        title=TITLE,
        results=tables + curve,
        inputs=[constants.table(), *inputs],
        warnings=warnings,
        has_result=result.found,
        export=export,
        workings=(report.CAPACITY, report.LEVELS, report.ADJUSTMENTS),
    )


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

    def with_plan(self, result: PlanResult) -> tuple[list[ResultTable], list[Fact]]:
        """Return a plan's tables and its rows of Resumen, after adjusting it if that is asked."""
        university = self.university
        unadjusted = result.plan
        adjusted = None
        if self.constants[sheets.INTERVALS] == sheets.ADJUST:
            attempts = int(self.constants[sheets.ATTEMPTS])
            adjusted = adjust(university, result, self.planner, attempts)
            result = adjusted.result
        met = achievements(university, result.plan)
        levels = deviations(university, result.plan, met)
        cost = denoised(spending(university.departments, result.plan))
        missed = [each for each in met if each.outside]

        facts = [Fact("Estado", STATES[result.status])]
        facts += summary.plan_facts(university, result.plan, cost, levels, len(missed))
        if adjusted and missed:
            answer = self._whether_acceptable()
            facts.append(Fact("Plan aceptable", answer))
            self.problems.warn(self.constants.at(sheets.INTERVALS, answer))
        if result.status is not Status.OPTIMAL:
            facts += summary.gap_facts(university, result.gaps)
        if result.status is Status.UNPROVEN:
            doubt = Location(sheets.PROFILES.name).problem(sheets.PLAN.unproven_warning, EVEN_SIZES)
            self.problems.warn(Doubt.of(doubt))
        if result.status is Status.TIME_LIMIT:
            message = sheets.PLAN.stopped_warning
            remedy = (
                "Las brechas de Resumen dicen cuánto podría bajar, como mucho. Suba este límite."
            )
            self.problems.warn(self.constants.at(sheets.SECONDS, message, remedy))
        if (result.is_decomposed or result.status is not Status.OPTIMAL) and not adjusted:
            facts += summary.bound_facts(university, result.gaps, cost, levels)
        self._warn_if_absurd(result.plan, unadjusted if adjusted else None)

        lead = summary.headline(result.status, cost, levels)
        tables = [report.staff_table(university, result.plan, lead)]
        if university.has_current:
            tables.append(report.hires_table(university, result.plan))
        tables += [
            report.achievement_table(university, met),
            report.capacity_table(university, result.plan),
            report.levels_table(university, levels),
            report.costs_table(university, result.plan),
            self._shares_table(result.plan, met),
        ]
        if adjusted:
            tables.append(report.adjustments_table(adjusted))
        return tables, facts

    def without_plan(self, result: PlanResult) -> tuple[list[ResultTable], list[Fact]]:
        """Return the tables and the rows of Resumen that say why there is no plan."""
        university = self.university
        facts = [Fact("Estado", STATES[result.status]), Fact("Costo total", None)]
        if result.status is Status.TIME_LIMIT:
            return [], [*facts, Fact("Motivo", sheets.PLAN.none_in_time)]
        if conflicts := department_conflicts(university, self.planner):
            table = no_plan_report.department_report(conflicts, university, self.constants)
            return [table], [*facts, Fact("Motivo", table.lead)]
        if shared := shared_conflict(university, self.planner):
            table = no_plan_report.shared_report(shared, university)
            return [table], [*facts, Fact("Motivo", table.lead)]
        options = budget_options(university, self.planner)
        tables = no_plan_report.budget_report(options, university)
        facts.append(Fact("Motivo", tables[0].lead))
        facts += [
            Fact(f"Presupuesto mínimo de {least.fund.name}", Money(least.amount))
            for option in options
            for least in option.budgets
        ]
        return tables, facts

    def curve(self) -> list[ResultTable]:
        """Return the budget curve if it is asked for: of the fund named, or else of the first."""
        if self.constants[sheets.CURVE] != YES:
            return []
        funds = self.university.funds
        named = NameIndex(fund.name for fund in funds).find(self.constants.get(sheets.CURVE_FUND))
        points = int(self.constants[sheets.CURVE_POINTS])
        return [budget_curve(self.university, funds[named or 0], points, self.planner)]

    def _shares_table(self, plan: Plan, met: Sequence[Achievement]) -> ResultTable:
        university = self.university
        if self.constants[sheets.INTERVALS] == sheets.ADJUST:
            # Or more money would seem to buy what only giving up those intervals buys.
            university = keeping_intervals(university, met)
            met = achievements(university, plan)
        seconds = self.planner.solver.seconds
        planner = self._aside("el reparto", min(seconds, max(2.0, seconds / 30)))
        found = shares(university, plan, met, planner)
        return shares_report.shares_table(university, found)

    def _warn_if_absurd(self, plan: Plan, unadjusted: Plan | None) -> None:
        planner = self._aside("la revisión del plan", self.planner.solver.seconds)
        self.problems.warnings += dilution_doubts(self.university, plan, unadjusted, planner)
        self.problems.warnings += overstaffing_doubts(self.university, plan, planner)

    def _aside(self, purpose: str, seconds: float) -> Planner:
        """Return a planner for the plans that only explain the plan, and get no credit for it.

        They are many and small, so it starts no other program.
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
