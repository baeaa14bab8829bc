"""Resolver modelo as one pure function from sheets to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from claustro.engines.lp.model import Floats
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.jobs.linear_model import sheets
from claustro.jobs.linear_model.goal_reading import check_no_compromise
from claustro.jobs.linear_model.goal_report import ATTAINMENT, LEVELS, goal_tables
from claustro.jobs.linear_model.reading import read_statement
from claustro.jobs.linear_model.statement import Statement, Unknown
from claustro.jobs.linear_model.template import TITLE, template
from claustro.jobs.task import Checked, Job
from claustro.lp_reports import report as shared
from claustro.lp_reports.analysis import Recommendation, study
from claustro.lp_reports.sheets import check_constants
from claustro.lp_reports.solving import MODEL_SUFFIXES
from claustro.lp_reports.subject import figures
from claustro.reports.report import Report
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.reports.shared_tables import SUMMARY, alerts_of
from claustro.tables.book import Book
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import Problems
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table

SOLUTION = "Solución"
RESULT_NAMES = (SOLUTION, SUMMARY, ATTAINMENT, LEVELS, *shared.RESULT_NAMES)


class ModelInput(NamedTuple):
    """A workbook once read without errors."""

    statement: Statement
    constants: Constants
    inputs: Sequence[Table]
    problems: Problems


class _Solved(NamedTuple):
    unknown: Unknown
    value: float


def solve(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return the model's solution or, if there is none, why and the repairs. Raises InputError."""
    data = _read(sources, overrides)
    found = study(data.statement, data.constants, progress)
    reporter = shared.Reporter(found, data.constants, data.problems)
    return reporter.report(TITLE, data.inputs, partial(_solution_tables, data))


def check(sources: Sequence[Source]) -> Checked:
    """Read the sheets and solve nothing. Raises InputError."""
    data = _read(sources, {})
    return Checked(data.inputs, data.problems.warnings)


def _read(sources: Sequence[Source], overrides: Mapping[str, Cell]) -> ModelInput:
    book = Book(sources, sheets.SHEETS, EQUIVALENCES)
    constants = read_constants(sheets.CONSTANTS, book, overrides)
    statement, tables = read_statement(book, whole=constants[sheets.WHOLE] == YES)
    has_tolerances = any(line.tolerance for line in statement.restrictions)
    if statement.goals:
        check_no_compromise(constants, book.problems)
        book.problems.stop_on_errors()
    check_constants(constants, statement.is_fuzzy, has_tolerances, book.problems)
    book.problems.stop_on_errors()
    return ModelInput(statement, constants, [constants.table(), *tables], book.problems)


def _solution_tables(
    data: ModelInput, chosen: Recommendation, solution: Floats, lead: str
) -> list[ResultTable]:
    statement = data.statement
    rows = [_Solved(each, float(solution[index])) for index, each in enumerate(statement.unknowns)]
    if not statement.whole and any(each.variable.whole for each in statement.unknowns):
        lead += " Las variables enteras tienen fracciones porque la constante Enteros dice «no»."
    columns: list[ResultColumn[_Solved]] = [
        ResultColumn("Variable", lambda row: row.unknown.name, width=24),
        figures("Valor", lambda row: row.value, rows, strong=True),
    ]
    if any(each.remark for each in statement.unknowns):
        columns.append(ResultColumn("Descripción", lambda row: row.unknown.remark))
    table = ResultTable.of(SOLUTION, "Solución del modelo", columns, rows, lead=lead)
    tables = [replace(table, alerts=alerts_of(data.problems.warnings))]
    if statement.goals:
        tables += goal_tables(statement.attainments(solution, chosen.grade))
    return tables


JOB = Job(
    sheets=sheets.SHEETS,
    result_names=RESULT_NAMES,
    run=solve,
    export_suffixes=MODEL_SUFFIXES,
    template=template,
    check=check,
)
