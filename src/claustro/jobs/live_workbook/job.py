"""Libro vivo as one pure function from sheets to a workbook of formulas."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from claustro.faculty import parameters, plausibility, results
from claustro.faculty.allocating import allocation_of, read_faculty
from claustro.faculty.allocation import Allocation
from claustro.faculty.criteria.criterion import PAPER_PARAMETERS
from claustro.faculty.sheets import methods
from claustro.faculty.sheets.policy import VARIABLE
from claustro.faculty.workbook import SHEETS, open_book
from claustro.jobs.live_workbook import constants as followed
from claustro.jobs.live_workbook import whole_posts
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.data import live_constants, live_tables
from claustro.jobs.live_workbook.departments import room_for
from claustro.jobs.live_workbook.draft import Draft, literal
from claustro.jobs.live_workbook.indicators import computed_figures, given_figures
from claustro.jobs.live_workbook.main_table import main_table
from claustro.jobs.live_workbook.priority import priorities
from claustro.jobs.live_workbook.reading import Reader
from claustro.jobs.live_workbook.sets import variable_choice
from claustro.jobs.live_workbook.sharing import check_positions, share_out
from claustro.jobs.live_workbook.verdict import CHECKS, verdict
from claustro.jobs.live_workbook.words import Words, list_name
from claustro.jobs.task import Task
from claustro.reports.live_book import LiveBook, LiveReport
from claustro.reports.shared_tables import WARNINGS, alerts_of
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.number_text import money
from claustro.tables.privacy import anonymous
from claustro.tables.problems import Doubt, InputError, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import NO, Choice
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

# Rules times departments. Each is a formula, and this many take about 4 MB.
MOST_STRENGTHS = 250_000
# A spreadsheet compares every department with every other, and searches a column for each row.
MOST_DEPARTMENTS = 500
MOST_ROWS = 20_000
_DOUBT = "ATENCIÓN. Al crear este libro había motivos para dudar de las cifras: lea la hoja Avisos."


def live_workbook(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> LiveReport:
    """Return the allocation, with the workbook of formulas that computes it again.

    Raises InputError, also for whatever the formulas cannot express.
    """
    book = open_book(sources)
    used = read_constants(parameters.CONSTANTS, book, overrides)
    given = {each: used.get(each) for each in parameters.CONSTANTS.parameters}
    faculty = read_faculty(book, used)
    carried = whole_posts.carried_tables(book)
    progress("calculando las prioridades")
    allocation = allocation_of(faculty, book, used)
    plausibility.check(allocation, book.problems)
    tables = list(live_tables(allocation, book).values())
    _refuse_too_much_data(allocation, tables)
    _refuse_too_many_rules(allocation)
    constants = live_constants(allocation, given, tables)
    warnings = in_sheet_order(book.problems.warnings)
    inputs = [whole_posts.constants_table(constants), *tables, *carried]
    if constants[parameters.WITH_NAMES] == NO:
        inputs = [whole_posts.without_people(table, allocation.faculty) for table in inputs]
        inputs, warnings, _ = anonymous(inputs, warnings, declared=SHEETS)
        tables = inputs[1 : 1 + len(tables)]

    progress("escribiendo las fórmulas")
    remarks = [whole_posts.notice(constants, carried)]
    if any(isinstance(each, Doubt) for each in warnings):
        remarks.insert(0, f"CHAR(10)&{literal(_DOUBT)}")
    live = _formulas(allocation, constants, tables, remarks)
    live = replace(live, idle={table.sheet.name: whole_posts.NO_EFFECT for table in carried})
    progress("guardando el libro vivo")
    return LiveReport(
        title=results.TITLE,
        results=[replace(results.results_table(allocation), alerts=alerts_of(warnings))],
        inputs=inputs,
        warnings=warnings,
        file_label="libro vivo",
        live=live,
    )


def _refuse_too_much_data(allocation: Allocation, tables: Sequence[Table]) -> None:
    longest = max(tables, key=len)
    if len(allocation.faculty.departments) > MOST_DEPARTMENTS or len(longest) > MOST_ROWS:
        template = "En un libro vivo caben {} departamentos, y {} filas por hoja."
        message = say(template, MOST_DEPARTMENTS, money(MOST_ROWS))
        remedy = "Haga uno por facultad, o use la hoja Simulador del informe de Asignar cargos."
        raise InputError([longest.overall(message, remedy)])


def _refuse_too_many_rules(allocation: Allocation) -> None:
    policy, count = allocation.policy, len(allocation.faculty.departments)
    most = MOST_STRENGTHS // room_for(count)
    source = policy.scores or policy.rules
    if allocation.infers and source and policy.rule_count > most:
        template = "Salen {} reglas, y en un libro vivo de {} departamentos caben {}."
        message = say(template, money(policy.rule_count), count, money(most))
        remedy = f"Use menos términos, o ponga «{methods.INFERENCE.name}» en «{methods.POINT_SUM}»."
        raise InputError([source.overall(message, remedy)])


def _formulas(
    allocation: Allocation, given: Constants, inputs: Sequence[Table], remarks: Sequence[str]
) -> LiveBook:
    """Return the workbook. `remarks` are formulas for more lines above its table."""
    draft, faculty = Draft(), allocation.faculty
    tables = {table.sheet.name: table for table in inputs}
    read = _constants_read(allocation)
    columns = [*read, *(column for table in inputs for column in table.sheet.columns)]
    choices = {list_name(each): each.kind for each in columns if isinstance(each.kind, Choice)}
    choices[VARIABLE.name] = variable_choice(faculty.criteria.names)
    reader = Reader(draft, Words(draft, choices, _names_in(inputs)))
    constants = LiveConstants(reader, given, read)
    check_positions(constants)
    steps_of_figures = computed_figures if faculty.from_records else given_figures
    figures = steps_of_figures(reader, tables, faculty, constants)
    policy = allocation.policy if allocation.infers else None
    priority = priorities(reader, tables, policy, figures, constants)
    checked = verdict(reader)
    if checked.refusals:
        raise InputError(checked.refusals)
    formulas = share_out(draft, figures, priority, constants, checked)
    formulas = replace(formulas, lead="&".join([formulas.lead, *remarks]))
    return LiveBook(
        main=main_table(draft, formulas, allocation, figures.departments.room),
        main_formulas=formulas.columns,
        lead_formula=formulas.lead,
        checks=checked.step.finished(),
        steps=[step.finished() for step in draft.steps],
        room=draft.room,
        read=draft.read,
        read_constants=constants.rows_read,
    )


def _constants_read(allocation: Allocation) -> list[AnyColumn]:
    """Return the constants that a figure of this workbook depends on."""
    idle: set[AnyColumn] = set()
    if not allocation.faculty.from_records:
        idle.update(parameters.RECORD_PARAMETERS)
        idle.difference_update(parameters.POST_FACTORS)  # they size the posts in contest
    if allocation.faculty.criteria.are_own:
        idle.update(PAPER_PARAMETERS)
    if allocation.policy.points or not allocation.infers:
        idle.update(methods.PARAMETERS)
    if allocation.policy.points and allocation.infers:
        idle.remove(methods.INFERENCE)
    if not (allocation.policy.baremo and allocation.infers):
        idle.add(methods.LEAST_PRIORITY)
    return [each for each in followed.FOLLOWED if each not in idle]


def _names_in(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        for column in table.sheet.columns:
            if column.decides:
                yield from (each for each in set(table[column]) if isinstance(each, str))


JOB = Task(sheets=SHEETS, result_names=(results.RESULTS, CHECKS, WARNINGS), run=live_workbook)
