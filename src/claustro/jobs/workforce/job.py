"""Diseñar plantilla as one pure function from sheets to a report."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from claustro.engines.lp.model import denoised
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.jobs.task import Checked, Job
from claustro.jobs.workforce import (
    objective,
    report,
    restrictions,
    sheets,
    staff,
    yearly_report,
)
from claustro.jobs.workforce.conditions import Horizon, read_needs, read_quotas, spans
from claustro.jobs.workforce.organisation import Organisation
from claustro.jobs.workforce.overstaffing import Overstaffing
from claustro.jobs.workforce.plausibility import Plausibility, idle_input
from claustro.jobs.workforce.programme import DISMISSALS
from claustro.jobs.workforce.template import TITLE, WILLIAMS, template
from claustro.jobs.workforce.wording import Workforce
from claustro.lp_reports import report as shared
from claustro.lp_reports.analysis import Recommendation, study
from claustro.lp_reports.sheets import SECONDS, check_constants
from claustro.lp_reports.solving import MODEL_SUFFIXES
from claustro.reports.report import Report
from claustro.reports.shared_tables import SUMMARY
from claustro.tables.book import Book
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import Problems
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

RESULT_NAMES = (
    yearly_report.YEARLY_PLAN,
    yearly_report.YEARLY_STAFF,
    report.PLAN,
    SUMMARY,
    report.TRAINEES,
    report.POLICY,
    *shared.RESULT_NAMES,
)


@dataclass(frozen=True)
class WorkforceInput:
    """A workbook once read without errors."""

    workforce: Workforce
    constants: Constants
    inputs: Sequence[Table]
    problems: Problems


def design(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return the cheapest plan or, if there is none, why and the repairs. Raises InputError."""
    data = read(sources, overrides)
    found = study(data.workforce, data.constants, progress, whole_last=True)
    _warn_of_absurdities(data, found.chosen, progress)
    comparison = objective.comparison(data.workforce, found.chosen, data.constants, progress)
    reporter = shared.Reporter(
        found,
        data.constants,
        data.problems,
        facts=list(_facts(data.workforce, found.chosen)),
        source=_source(data.workforce.organisation),
    )
    tables = partial(report.plan_tables, data.workforce, data.problems.warnings, comparison)
    result = reporter.report(TITLE, data.inputs, tables)
    if len(data.workforce.periods) > 1:
        return replace(result, results=list(map(yearly_report.with_repair_note, result.results)))
    return result


def _facts(workforce: Workforce, chosen: Recommendation) -> Iterator[tuple[str, Value]]:
    """Yield the rows of Resumen that only years or dismissals call for."""
    organisation = workforce.organisation
    solution = chosen.optimum.values
    if organisation.has_years or organisation.allows_dismissals:
        dismissed = None
        if solution is not None:
            dismissed = denoised(workforce.dismissals.value(solution))
        yield DISMISSALS, dismissed
    if organisation.has_years:
        yield "Años", spans([year for year in organisation.years if year])


def _source(organisation: Organisation) -> str:
    follows_williams = (
        organisation.has_years
        or organisation.allows_dismissals
        or organisation.loses_trainees
        or any(cohort.prices_surplus for cohort in organisation.cohorts)
    )
    return f"{shared.SOURCE} {WILLIAMS}" if follows_williams else shared.SOURCE


def _warn_of_absurdities(data: WorkforceInput, chosen: Recommendation, progress: Progress) -> None:
    solution = chosen.optimum.values
    if solution is None:
        return
    progress("revisando el plan")
    seconds = data.constants[SECONDS]
    data.problems.warnings += Overstaffing(data.workforce, chosen, solution, seconds).doubts()
    for period in data.workforce.periods:
        data.problems.warnings += Plausibility(period, chosen.grade, solution).warnings()


def check(sources: Sequence[Source]) -> Checked:
    """Read the sheets and solve nothing. Raises InputError."""
    data = read(sources, {})
    # A row that holds every year gives its warnings once for each.
    return Checked(data.inputs, list(dict.fromkeys(data.problems.warnings)))


def read(sources: Sequence[Source], overrides: Mapping[str, Cell]) -> WorkforceInput:
    """Return the model that the sheets describe. Raises InputError."""
    book = Book(sources, sheets.SHEETS, EQUIVALENCES)
    problems = book.problems
    constants = read_constants(sheets.CONSTANTS, book, overrides)
    people = book.required(sheets.PEOPLE)
    moves = book.required(sheets.TRANSITIONS)
    courses = book.optional(sheets.TRAINING)
    needs = book.required(sheets.NEEDS)
    quotas = book.optional(sheets.QUOTAS)
    others = book.optional(sheets.RESTRICTIONS)
    fuzzy_matrix = constants[sheets.FUZZY_MATRIX]
    cohorts = staff.read_cohorts(people, problems) if people else []
    transitions = staff.read_transitions(moves, book, fuzzy_matrix) if moves else []
    training = staff.read_courses(courses, book) if courses else []
    horizon = Horizon(needs, book)
    organisation = Organisation(
        years=horizon.years,
        cohorts=cohorts,
        transitions=transitions,
        courses=training,
        needs=read_needs(needs, book, cohorts) if needs else [],
        quotas=read_quotas(quotas, book, horizon) if quotas else [],
        restrictions=restrictions.read_restrictions(others, book, horizon) if others else [],
        whole=constants[sheets.WHOLE] == YES,
        fewest_dismissals=objective.puts_dismissals_first(constants, people, problems),
    )
    check_constants(constants, organisation.is_fuzzy, organisation.has_tolerances, problems)
    problems.stop_on_errors()
    assert people is not None and moves is not None
    staff.check_who_stays(moves, organisation.cohorts, organisation.transitions, problems)
    problems.stop_on_errors()
    workforce = Workforce(organisation)
    problems.warnings += idle_input(workforce, people)
    tables = [each for each in (people, moves, courses, needs, quotas, others) if each is not None]
    return WorkforceInput(workforce, constants, [constants.table(), *tables], problems)


JOB = Job(
    sheets=sheets.SHEETS,
    result_names=RESULT_NAMES,
    run=design,
    export_suffixes=MODEL_SUFFIXES,
    template=template,
    check=check,
)
