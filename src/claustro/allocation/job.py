"""Asignar cargos as one pure function from sheets to a report."""

from collections.abc import Mapping, Sequence

from claustro.allocation import parameters, report, workings
from claustro.allocation.indicators import Faculty, given_indicators
from claustro.allocation.policy import read_policy
from claustro.allocation.policy_sheets import RULES, SETS
from claustro.allocation.priority import priorities
from claustro.allocation.records import computed_indicators
from claustro.allocation.share_out import share_out
from claustro.allocation.sheets import INDICATORS, RECORD_SHEETS, WEIGHTING
from claustro.allocation.template import template
from claustro.tables.book import Book
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.job import Checked, Job, Progress, silent
from claustro.tables.problems import in_sheet_order
from claustro.tables.report import SUMMARY, WARNINGS, Report

SHEETS = (parameters.CONSTANTS, *RECORD_SHEETS, WEIGHTING, INDICATORS, SETS, RULES)
RESULT_NAMES = (report.RESULTS, SUMMARY, *workings.NAMES, WARNINGS)


def allocate(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    book = Book(sources, SHEETS)
    problems = book.problems
    constants = read_constants(parameters.CONSTANTS, book, overrides)
    faculty = read_faculty(book, constants)
    policy = read_policy(book)
    progress("calculando las prioridades")
    ranking = priorities(faculty.departments, policy, problems) if faculty and policy else []
    available = parameters.available_positions(constants, problems)
    problems.stop_on_errors()
    assert faculty is not None and policy is not None and available is not None

    deficits = [department.deficit for department in faculty.departments]
    shares = share_out(ranking, deficits, available, int(constants[parameters.TIE_DECIMALS]))
    infers = any(department.given_priority is None for department in faculty.departments)
    allocation = report.Allocation(faculty, ranking, shares, policy if infers else None, constants)
    warnings = in_sheet_order(problems.warnings)
    return Report(
        report.TITLE,
        [
            report.results_table(allocation),
            report.summary(allocation, len(warnings)),
            *workings.workings_tables(allocation.ranked, constants),
        ],
        [constants.table(), *faculty.tables, policy.sets, policy.rules],
        warnings,
    )


def read_faculty(book: Book, constants: Constants) -> Faculty | None:
    """From the four sheets of records if all have data; otherwise from Indicadores if it has."""
    filled = [sheet for sheet in RECORD_SHEETS if book.has_records(sheet)]
    has_indicators = book.has_records(INDICATORS)
    only_indicators = INDICATORS in book and not any(sheet in book for sheet in RECORD_SHEETS)
    if len(filled) == len(RECORD_SHEETS) or not (has_indicators or only_indicators):
        if has_indicators:
            reason = "los indicadores se calculan de Profesores, Materias, Inscritos y Actividades"
            book.warn_unused(INDICATORS, reason, "Para usarla, vacíe esas cuatro hojas.")
        return computed_indicators(book, constants)
    for sheet in filled:
        remedy = "Para usarla, complete Profesores, Materias, Inscritos y Actividades."
        book.warn_unused(sheet, "los indicadores se toman de la hoja Indicadores", remedy)
    table = book.required(INDICATORS)
    return given_indicators(table, constants, book.problems) if table else None


def check(sources: Sequence[Source]) -> Checked:
    found = allocate(sources, {})
    return Checked(found.inputs, found.warnings)


JOB = Job("Asignar cargos", "asignar", SHEETS, RESULT_NAMES, allocate, template, check)
