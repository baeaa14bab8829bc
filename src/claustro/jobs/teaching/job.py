"""Repartir docencia as one pure function from the sheets of a cargos workbook to a report."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import fsum
from typing import NamedTuple

from claustro.engines.lp.model import SolverFailure
from claustro.engines.lp.solver import Solver
from claustro.faculty.allocating import allocate_book, inputs_as_used
from claustro.faculty.parameters import CONSTANTS
from claustro.faculty.records.parameters import LOAD, WITH_NAMES
from claustro.faculty.records.setting_aside import LIST_NAME as SET_ASIDE
from claustro.faculty.shared_data import shared_inputs
from claustro.faculty.sheets import teaching as sheets
from claustro.faculty.workbook import SHEETS, Declarations, FacultyBook, open_book
from claustro.jobs.task import Task
from claustro.jobs.teaching import assignments, summary
from claustro.jobs.teaching.against_deficit import (
    AGAINST_DEFICIT,
    against_deficit_table,
    comparisons,
)
from claustro.jobs.teaching.conflict_report import CONFLICT, conflict_tables, stranded_conflict
from claustro.jobs.teaching.conflicts import Conflict, conflicts_in, place_fixed
from claustro.jobs.teaching.corner import with_corner
from claustro.jobs.teaching.handout import HANDOUT, handout_table
from claustro.jobs.teaching.names import names_in
from claustro.jobs.teaching.planner import Planned, plan_group
from claustro.jobs.teaching.profiles import PROFILES, post_profiles, profiles_table
from claustro.jobs.teaching.reading import Term, read_term
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.uncovered import (
    UNCOVERED,
    Uncovered,
    uncovered_sections,
    uncovered_table,
)
from claustro.jobs.teaching.wording import LEVEL_NAMES
from claustro.lp_reports.solving import solver_failure
from claustro.reports.job_readings import TEACHING
from claustro.reports.provenance import with_own_data
from claustro.reports.report import Report
from claustro.reports.result_table import ResultTable
from claustro.reports.shared_tables import (
    SUMMARY,
    WARNINGS,
    alerts_of,
    doubts_among,
    set_aside_table,
)
from claustro.tables.book import Book
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.privacy import Discretion, anonymous, is_about_people
from claustro.tables.problems import InputError, Location, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed

_LEAST_SECONDS_FOR_FIXED = 60  # without a verdict on them there is neither a plan nor a conflict


class _NewPosts(NamedTuple):
    """What the allocation adds to the report."""

    tables: list[ResultTable]
    fact: tuple[str, Value]  # a row of Resumen
    inputs: list[Table]


def assign_teaching(
    sources: Sequence[Source],
    overrides: Mapping[str, Cell],
    progress: Progress = silent,
    keep: bool = False,
) -> Report:
    """Return who teaches what. With `keep`, also as the next run's start. Raises InputError."""
    book, constants, term = read_workbook(sources, overrides)
    with_names = constants[WITH_NAMES] == YES
    if keep and not with_names:
        message = "Un reparto sin nombres no sirve como punto de partida."
        raise InputError([constants.at(WITH_NAMES, message, "Para conservarlo, ponga «sí».")])
    starts, conflicts = _fixed_sections(term, constants)
    if conflicts:
        tables = conflict_tables(conflicts, names_in(Roster(term.staffing), with_names))
        report = _report(tables, term.tables, _shared(sources, overrides), sources, book, constants)
        return replace(report, has_result=False)

    solver = Solver(constants[sheets.SOLVER], constants[sheets.SECONDS])
    levels = levels_of(constants, term)
    groups = _planned(starts, levels, solver, progress)
    plan = {choice: count for group in groups for choice, count in group.roster.plan.items()}
    roster = Roster(term.staffing, plan)
    left = uncovered_sections(roster)
    book.problems.warnings += summary.plan_warnings(groups, left, constants)

    posts = _new_posts(sources, overrides, term, left, constants, solver, progress)
    facts = [posts.fact, ("Solver", listed(solver.credited))]

    names, timed = names_in(roster, with_names), term.has_timetables
    rows = assignments.assignments_of(roster, names)
    lead = summary.lead_of(roster, left, summary.status_of(groups))
    compared = list(comparisons(roster, term.deficits, constants[LOAD]))
    tables = [
        assignments.teaching_table(rows, names, timed, lead),
        summary.teaching_summary(roster, left, groups, levels, facts),
        uncovered_table(left, timed),
        assignments.loads_table(roster, names),
        handout_table(roster, rows, left, names, timed),
        against_deficit_table(compared, constants[LOAD]),
        *posts.tables,
    ]
    if term.staffing.previous:
        tables.append(assignments.moves_table(roster, names))
    if keep:
        tables.append(assignments.current_table(rows))
    return _report(tables, term.tables, posts.inputs, sources, book, constants)


def _shared(sources: Sequence[Source], overrides: Mapping[str, Cell]) -> Sequence[Table]:
    try:
        return shared_inputs(open_book(sources), overrides)
    except InputError:  # a fault in Criterios
        return []


def _new_posts(
    sources: Sequence[Source],
    overrides: Mapping[str, Cell],
    term: Term,
    left: Sequence[Uncovered],
    constants: Constants,
    solver: Solver,
    progress: Progress,
) -> _NewPosts:
    """Return the profiles of the posts that Asignar cargos gives, or the reason for having none."""
    try:
        book = open_book(sources)
        allocation = allocate_book(book, overrides, progress)
    except InputError as error:
        cause = error.problems[0].message
        if constants[WITH_NAMES] != YES:
            cause = Discretion(term.tables, (), declared=SHEETS).message(cause)
        reason = say("No se calculan, porque Asignar cargos tampoco puede. {}", cause)
        return _NewPosts([], (PROFILES, reason), [])
    inputs = inputs_as_used(allocation, book)
    warnings = in_sheet_order(book.problems.warnings)
    if constants[WITH_NAMES] != YES:
        warnings = anonymous(inputs, warnings, declared=SHEETS).warnings
    profiles = post_profiles(allocation.offers, left, constants, solver, progress)
    table = profiles_table(profiles, fsum(each.hours for each in left), allocation)
    covered = ("Horas que cubrirían los cargos nuevos", fsum(each.hours for each in profiles))
    return _NewPosts([replace(table, alerts=doubts_among(warnings))], covered, inputs)


def read_workbook(
    sources: Sequence[Source], overrides: Mapping[str, Cell]
) -> tuple[Book, Constants, Term]:
    """Read the sheets under the workbook's own declarations. Raises InputError."""
    declared = _declarations(sources)
    book = Book(list(map(with_corner, sources)), declared.all_sheets)
    constants = read_constants(CONSTANTS, book, overrides)
    return book, constants, read_term(book, constants, declared.activities)


def _declarations(sources: Sequence[Source]) -> Declarations:
    try:
        return open_book(sources).declared
    except InputError:  # a fault in Criterios is not this job's
        return FacultyBook([]).declared


def levels_of(constants: Constants, term: Term) -> list[str]:
    """Return the levels in force. Changes count just when there is a plan to start from."""
    levels = constants[sheets.ORDER].split(", ")
    if not term.staffing.previous:
        return [level for level in levels if level != sheets.CHANGES]
    if sheets.CHANGES not in levels:
        position = 1 if levels[0] == sheets.COVERAGE else 0
        levels.insert(position, sheets.CHANGES)
    return levels


def _fixed_sections(term: Term, constants: Constants) -> tuple[list[Roster], list[Conflict]]:
    """Return each group's plan of fixed sections, and the conflicts of those that have none."""
    seconds = max(constants[sheets.SECONDS], _LEAST_SECONDS_FOR_FIXED)
    solver = Solver(constants[sheets.SOLVER], seconds)
    starts, conflicts = [], list(map(stranded_conflict, term.stranded))
    try:
        for group in term.staffing.groups():
            if start := place_fixed(group, solver):
                starts.append(start)
            else:
                conflicts += conflicts_in(group, solver)
    except SolverFailure:
        remedy = f"Diga en «{sheets.WHICH_SECTION.name}» cuáles son las secciones fijas."
        raise solver_failure("un reparto", remedy, Location(sheets.PREFERENCES.name)) from None
    return starts, conflicts


def _planned(
    starts: Sequence[Roster], levels: Sequence[str], solver: Solver, progress: Progress
) -> list[Planned]:
    def tell(number: int, department: str, level: str) -> None:
        progress(f"repartiendo {number} de {len(starts)}, {department}: {LEVEL_NAMES[level]}")

    return [
        plan_group(start, levels, solver, partial(tell, number, start.staffing.departments[0]))
        for number, start in enumerate(starts, start=1)
    ]


def _report(
    tables: Sequence[ResultTable],
    read: Sequence[Table],
    shared: Sequence[Table],
    sources: Sequence[Source],
    book: Book,
    constants: Constants,
) -> Report:
    """Return the report. Of two inputs of one name it takes the first, which is this job's."""
    by_name: dict[str, Table] = {}
    for table in (constants.table(), *read, *shared, book.equivalences.own_options_table()):
        if table:
            by_name.setdefault(table.sheet.name, table)
    inputs = list(by_name.values())
    warnings, set_aside = in_sheet_order(book.problems.warnings), book.problems.set_aside
    with_names = constants[WITH_NAMES] == YES
    if not with_names:
        _, warnings, set_aside = anonymous(inputs, warnings, set_aside, declared=SHEETS)
        # Blanking names would not do: a hiring date beside a capacity tells whose a load is.
        inputs = [table for table in inputs if not is_about_people(table.sheet)]
    results = [replace(tables[0], alerts=alerts_of(warnings)), *tables[1:]]
    if set_aside:
        results.append(set_aside_table(SET_ASIDE, set_aside))
    written = {table.name for table in results}
    return Report(
        title=assignments.TITLE,
        results=results,
        inputs=[table for table in inputs if table.sheet.name not in written],
        fingerprinted=with_own_data(shared or list(by_name.values()), TEACHING, sources, SHEETS),
        warnings=warnings,
        file_label="informe de docencia" if with_names else "informe de docencia sin nombres",
    )


JOB = Task(
    sheets=SHEETS,
    result_names=[
        assignments.TEACHING,
        SUMMARY,
        UNCOVERED,
        assignments.LOADS,
        HANDOUT,
        AGAINST_DEFICIT,
        PROFILES,
        assignments.MOVES,
        CONFLICT,
        SET_ASIDE,
        WARNINGS,
    ],
    run=assign_teaching,
    lasting_names=[sheets.CURRENT.name],
    sheet_titles={name: f"{name} de docencia" for name in (SUMMARY, WARNINGS, SET_ASIDE)},
)
KEEPING = replace(JOB, run=partial(assign_teaching, keep=True))


def with_flags(wanted: Collection[str]) -> Task:
    return KEEPING if "conservar" in wanted else JOB
