"""Proyectar as one pure function from sheets to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Floats, SolverFailure, Status
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.faculty import parameters, plausibility
from claustro.faculty.allocating import allocation_of, inputs_as_used, read_faculty
from claustro.faculty.records.setting_aside import LIST_NAME as SET_ASIDE
from claustro.faculty.shared_data import shared_inputs
from claustro.faculty.sheets import projection as sheets
from claustro.faculty.sheets.teaching import SECONDS, SOLVER
from claustro.faculty.workbook import SHEETS, FacultyBook, open_book
from claustro.jobs.projection import answers, doubts, maps, results
from claustro.jobs.projection.band import BAND, band_table
from claustro.jobs.projection.horizon import whole_horizon
from claustro.jobs.projection.outlook import Outlook, Plan
from claustro.jobs.projection.reading import read_assumptions, read_sheets
from claustro.jobs.projection.results import HORIZON, NO_HIRES, YEARLY
from claustro.jobs.projection.yearly import Yearly, by_the_rule
from claustro.jobs.task import Task
from claustro.lp_reports.solving import EVEN_SIZES, STATES, Sought, solver_failure
from claustro.reports.job_readings import PROJECTION
from claustro.reports.provenance import with_own_data
from claustro.reports.report import Report
from claustro.reports.result_table import ResultTable
from claustro.reports.shared_tables import SUMMARY, WARNINGS, Fact, alerts_of, set_aside_table
from claustro.tables.constants import read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.privacy import anonymous
from claustro.tables.problems import Doubt, Location, Problems, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import NO
from claustro.tables.text import listed

_PLAN = Sought("plan con horizonte", is_feminine=False)


class Horizon(NamedTuple):
    plan: Plan
    status: Status


def project(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return the coming years without hires, year by year and as a whole. Raises InputError."""
    book = open_book(sources)
    outlook = read_outlook(book, overrides)
    constants = outlook.today.constants
    progress("repartiendo año a año")
    yearly = by_the_rule(outlook)
    solver = Solver(constants[SOLVER], constants[SECONDS], in_process=constants[SOLVER] == HIGHS)
    horizon = _horizon(outlook, yearly, yearly.guaranteed, solver, book.problems, progress)
    plans = {NO_HIRES: Plan.without_hires(outlook), YEARLY: yearly.plan, HORIZON: horizon.plan}
    book.problems.warnings += doubts.about_plan(horizon.plan)

    lead = answers.what_foresight_gains(outlook, plans, is_proven=horizon.status is Status.OPTIMAL)
    facts = [Fact("Qué se gana", lead)]
    if yearly.guaranteed.any():
        nothing = np.zeros_like(yearly.guaranteed)
        free = _horizon(outlook, yearly, nothing, solver, book.problems, progress)
        label = f"Déficit ponderado {HORIZON}, sin lo garantizado"
        facts.append(Fact(label, free.plan.weighted_deficit))
    facts += [Fact("Estado", STATES[horizon.status]), Fact("Solver", listed(solver.credited))]
    rates = outlook.assumed.rates
    tables = [
        results.by_year_table(outlook, plans, lead, answers.origin_of_rates(rates)),
        results.plan_table(outlook, plans),
        answers.summary(outlook, plans, facts),
        maps.calendar_table(horizon.plan),
        maps.retirements_table(outlook),
        band_table(outlook, plans, progress),
        answers.closing_table(outlook),
        maps.enrolment_table(horizon.plan),
        answers.rates_table(rates),
        results.rounds_table(outlook, yearly),
    ]
    report = _report(tables, outlook, book)
    shared = shared_inputs(book, overrides) or report.inputs
    return replace(report, fingerprinted=with_own_data(shared, PROJECTION, sources, SHEETS))


def read_outlook(book: FacultyBook, overrides: Mapping[str, Cell]) -> Outlook:
    """Return the coming years as the book has them. Raises InputError."""
    problems = book.problems
    constants = read_constants(parameters.CONSTANTS, book, overrides)
    faculty = read_faculty(book, constants)
    given = read_sheets(book, is_required=True)
    assumed = read_assumptions(given, faculty, constants, problems) if faculty else None
    # Of today's allocation only the priorities matter here, so it needs no positions.
    lacks_positions = all(
        constants.get(c) is None for c in (parameters.POSITIONS, parameters.HOURS)
    )
    if lacks_positions:
        constants.set(parameters.POSITIONS, 0)
    today = allocation_of(faculty, book, constants)
    if lacks_positions:
        constants.set(parameters.POSITIONS, None)
    assert assumed is not None
    plausibility.check(today, problems)
    outlook = Outlook(today, assumed)
    problems.warnings += doubts.about_assumptions(outlook)
    return outlook


def _horizon(
    outlook: Outlook,
    yearly: Yearly,
    guaranteed: Floats,
    solver: Solver,
    problems: Problems,
    progress: Progress,
) -> Horizon:
    """Return the horizon's plan. If the search was cut short, it is at worst the yearly one."""
    constants = outlook.today.constants
    try:
        found, status = whole_horizon(outlook, guaranteed, solver, progress)
    except SolverFailure:
        raise solver_failure("un plan", EVEN_SIZES, Location(sheets.PROJECTION.name)) from None
    if status is Status.OPTIMAL:
        assert found is not None
        return Horizon(found, status)
    if status is Status.TIME_LIMIT:
        problem = constants.at(SECONDS, _PLAN.stopped_warning, f"Suba «{SECONDS.name}».")
    else:
        problem = constants.at(SOLVER, _PLAN.unproven_warning, "Pruebe con el otro «Solver».")
    problems.warn(Doubt.of(problem))
    candidates = [found, yearly.plan] if found else [yearly.plan]
    return Horizon(min(candidates, key=lambda plan: plan.weighted_deficit), status)


def _report(tables: Sequence[ResultTable], outlook: Outlook, book: FacultyBook) -> Report:
    inputs = [*inputs_as_used(outlook.today, book), *outlook.assumed.tables]
    warnings, set_aside = in_sheet_order(book.problems.warnings), book.problems.set_aside
    is_anonymous = outlook.today.constants[parameters.WITH_NAMES] == NO
    if is_anonymous:
        inputs, warnings, set_aside = anonymous(inputs, warnings, set_aside, declared=SHEETS)
    main_table, *others = tables
    if set_aside:
        others.append(set_aside_table(SET_ASIDE, set_aside))
    return Report(
        title=results.TITLE,
        results=[replace(main_table, alerts=alerts_of(warnings)), *others],
        inputs=inputs,
        warnings=warnings,
        workings=(answers.RATES, results.ROUNDS),
        file_label="informe de proyección" + (" sin nombres" if is_anonymous else ""),
    )


JOB = Task(
    sheets=SHEETS,
    result_names=[
        results.BY_YEAR,
        results.PLAN,
        SUMMARY,
        maps.CALENDAR,
        maps.RETIREMENTS,
        BAND,
        answers.CLOSING,
        maps.ENROLMENT,
        answers.RATES,
        results.ROUNDS,
        SET_ASIDE,
        WARNINGS,
    ],
    run=project,
    sheet_titles={name: f"{name} de proyección" for name in (SUMMARY, WARNINGS, SET_ASIDE)},
)
