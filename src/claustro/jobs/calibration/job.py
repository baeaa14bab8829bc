"""Calibrar reglas and Proponer ejemplos. Each one's report is a whole workbook."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from claustro.faculty import parameters
from claustro.faculty.allocating import has_departments, read_faculty
from claustro.faculty.criteria.criterion import PAPER_PARAMETERS, Criteria
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.policy.building import sum_policy
from claustro.faculty.policy.points import knots
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.reading import edited_sheets, exported_policy, read_policy
from claustro.faculty.policy.starting_point import (
    STARTING_POINT,
    own_sets_chart,
    starting_point_tables,
)
from claustro.faculty.records.sheets import TEACHER
from claustro.faculty.sheets import decision, previous_round
from claustro.faculty.sheets import projection as projection_sheets
from claustro.faculty.sheets import teaching as teaching_sheets
from claustro.faculty.sheets.examples import CASE, PLACE
from claustro.faculty.sheets.methods import (
    FROM_SCORES,
    INFERENCE,
    LEAST_PRIORITY,
    POINT_SUM,
    RULE_ORIGIN,
)
from claustro.faculty.sheets.scenarios import SCENARIOS
from claustro.faculty.workbook import SHEETS, FacultyBook, open_book
from claustro.jobs.calibration import report, weights
from claustro.jobs.calibration.assessment import (
    CaseFit,
    TermFit,
    case_fits,
    pairs_in_order,
    term_fits,
)
from claustro.jobs.calibration.design import Case, informative_cases
from claustro.jobs.calibration.effect import EFFECT, effect_table, effects
from claustro.jobs.calibration.fitting import PointsProgramme, present_points
from claustro.jobs.calibration.judgements import contradictions, offering_cases, read_judgements
from claustro.jobs.calibration.terms import TermSpace
from claustro.jobs.task import Task
from claustro.reports.report import Report
from claustro.reports.result_table import ResultTable
from claustro.reports.shared_tables import SUMMARY, WARNINGS, Fact, alerts_of, summary_table
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell, Source, address
from claustro.tables.number_text import spanish_number
from claustro.tables.privacy import anonymous, without
from claustro.tables.problems import Doubt, Problem, ProblemKind, Problems, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import NO
from claustro.tables.schema.table import Table, with_faults_as_text
from claustro.tables.sentence import say
from claustro.tables.text import counted, quoted

_SHEETS_OF_DECISIONS = (*decision.SHEETS, *previous_round.SHEETS)
_POOR_ERROR = 10.0  # points, on cases left out
_POOR_ORDER = 75.0  # percent of the pairs


@dataclass(frozen=True)
class _Workbook:
    """What both tasks read."""

    book: FacultyBook
    constants: Constants
    faculty: Faculty | None  # None if it has no department's data
    policy: Policy
    examples: Table


def calibrate(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return a report that holds the policy which best fits Ejemplos. Raises InputError."""
    given = _read(sources, overrides, needs_examples=True)
    problems, present, examples = given.book.problems, given.policy, given.examples
    judgements = read_judgements(examples, present, problems)
    problems.stop_on_errors()

    progress("ajustando los puntos")
    space = TermSpace(present)
    start = present_points(space)
    programme = PointsProgramme(space, judgements, start)
    fit = programme.solve()
    progress("buscando los puntos sin determinar")
    if present.baremo:
        fitted = weights.fitted_policy(space, fit)
        fit = fit._replace(points=present_points(TermSpace(fitted)))  # with its weights rounded
        terms = weights.weight_fits(space, fitted, programme, fit, len(judgements))
    else:
        terms = term_fits(space, judgements, start, programme, fit)
        fitted = _sum_of(terms, given)
    cases = case_fits(space, judgements, start, fit, progress)
    clashes = contradictions(judgements, present.criteria)
    _warn_about_fit(given, cases, terms, len(clashes))

    changes = []
    if given.faculty:
        changes = effects(given.faculty, present, fitted, given.book, given.constants)
    _put_in_force(fitted, given.constants)
    if present.baremo:
        points = weights.weights_table(present, fitted, terms, cases)
    else:
        points = report.points_table(terms, cases, present)
    tables = [
        replace(points, alerts=alerts_of(problems.warnings)),
        report.summary(cases, terms, len(clashes), len(in_sheet_order(problems.warnings))),
        effect_table(changes),
        report.cases_table(cases, examples, present),
        report.contradictions_table(clashes, examples),
    ]
    found = _report(replace(given, policy=fitted), "Calibración de las reglas", tables)
    return replace(found, highlights=[EFFECT] if changes else [], file_label="libro calibrado")


def _sum_of(terms: Sequence[TermFit], given: _Workbook) -> Policy:
    """Return the policy that adds up these points, on the workbook's sets. Raises InputError."""
    problems, present = given.book.problems, given.policy
    rows = [(term.indicator, term.term, term.points) for term in terms]
    scores = Table.of(given.book.declared.policy.scores, rows)
    fitted = sum_policy(present.criteria, present.sets, scores, problems)
    problems.stop_on_errors()
    assert fitted is not None
    return fitted


def _put_in_force(fitted: Policy, constants: Constants) -> None:
    """Set the constants under which the fitted policy's sheets hold."""
    if fitted.baremo:
        constants.set(LEAST_PRIORITY, fitted.baremo.least_priority)
        for parameter in PAPER_PARAMETERS:  # Criterios has them now
            constants.set(parameter, parameter.default)
    else:
        constants.set(INFERENCE, POINT_SUM)
        constants.set(RULE_ORIGIN, FROM_SCORES)


def propose_examples(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return a report whose Ejemplos has new cases after its own. Raises InputError."""
    given = _read(sources, overrides, needs_examples=False)
    examples, policy = given.examples, given.policy
    progress("eligiendo los casos")
    known = list(zip(*(examples.valid(each.column) for each in policy.criteria), strict=True))
    departments = given.faculty.departments if given.faculty else ()
    taken = set(examples[CASE])
    numbered = (f"Caso {number}" for number in count(len(examples) + 1))
    free_names = (name for name in numbered if name not in taken)
    cases = [
        Case(case.name or next(free_names), case.values)
        for case in informative_cases(TermSpace(policy), departments, known)
    ]
    rows = [*examples.records(), *((case.name, *case.values) for case in cases)]
    facts = [Fact("Casos que ya había", len(examples)), Fact("Casos nuevos", len(cases))]
    tables = [
        report.to_judge_table(cases, policy),
        summary_table("Resumen de los casos", facts),
        *starting_point_tables(policy),
    ]
    filled = replace(given, examples=Table.of(examples.sheet, rows))
    return replace(_report(filled, "Casos por juzgar", tables), file_label="libro con ejemplos")


def _read(
    sources: Sequence[Source], overrides: Mapping[str, Cell], *, needs_examples: bool
) -> _Workbook:
    book = open_book(sources)
    problems = book.problems
    constants = read_constants(parameters.CONSTANTS, book, overrides)
    faculty = read_faculty(book, constants) if has_departments(book) else None
    warnings_before = len(problems.warnings)
    observed = faculty.points if faculty else ()
    policy = read_policy(book, constants, None if problems.errors else observed)
    if needs_examples and policy:
        problems.warnings[warnings_before:] = _still_relevant(
            problems.warnings[warnings_before:], policy
        )
    examples = _examples(book, book.criteria(constants), are_needed=needs_examples)
    if policy:
        _check_sets(policy, problems)
    problems.stop_on_errors()
    assert policy is not None
    return _Workbook(book, constants, faculty, policy, examples)


def _still_relevant(warnings: Sequence[Problem], present: Policy) -> list[Problem]:
    """Return the warnings about the present policy that also hold for the one that replaces it."""
    kept = [
        each
        for each in warnings
        if not isinstance(each, Doubt) and each.kind is not ProblemKind.STARTING_POINT
    ]
    if present.has_proposed_sets:
        message = "Los conjuntos son un punto de partida que propone Claustro."
        kept.append(present.sets.overall(message, "Revíselos; si los cambia, vuelva a calibrar."))
    return kept


def _examples(book: FacultyBook, criteria: Criteria, *, are_needed: bool) -> Table:
    """Return Ejemplos. One that was written for other indicators counts as empty."""
    sheet = book.declared.examples
    empty = Table.of(sheet, [])
    table = book.peek(sheet)
    absent = [each.name for each in criteria if table and not table.has(each.column)]
    if absent and not are_needed:
        reason = say("no tiene {}, y sus casos no se copian", quoted(absent, "ni"))
        book.warn_unused(sheet, reason, "Si los quiere conservar, añada esas columnas.")
        return empty
    if table and len(absent) == len(criteria) > 1:
        message = say("Los casos no son de los indicadores que rigen: {}.", quoted(absent))
        problem = offering_cases(table.overall(message, "Dé una columna a cada uno."))
        book.problems.error(replace(problem, cell=address(table.header_row, 0)))
    elif book.has_records(sheet):
        return book.optional(sheet) or empty
    elif are_needed:
        problem = offering_cases(empty.overall("No hay casos juzgados.", "Escríbalos."))
        first_cell = "" if table is None else address(table.header_row + 1, 0)
        book.problems.error(replace(problem, cell=first_cell))
    return empty


def _check_sets(policy: Policy, problems: Problems) -> None:
    for variable, span in zip(policy.system.inputs, policy.spans, strict=True):
        if not len(knots(variable, span)):
            message = say("Ningún conjunto de {} cubre los valores que puede tomar.", variable.name)
            problems.error(policy.sets.overall(message, "Amplíelos."))
        elif variable.curves:
            message = say(
                "{} tiene conjuntos curvos: puede quedar algún leve descenso.", variable.name
            )
            remedy = "Con triángulos y trapecios no ocurre. Revisar reglas lo comprueba."
            problems.warn(policy.sets.overall(message, remedy))


def _warn_about_fit(
    given: _Workbook, cases: Sequence[CaseFit], terms: Sequence[TermFit], clashes: int
) -> None:
    examples, problems = given.examples, given.book.problems
    if clashes:
        message = say(
            "Hay {} entre los juicios.", counted(clashes, "contradicción", "contradicciones")
        )
        problems.warn(examples.overall(message, f"Vea la hoja {report.CONTRADICTIONS}."))
    if unsettled := sum(not term.is_settled for term in terms):
        template = "Los ejemplos no determinan los puntos de {} de {} términos."
        if given.policy.baremo:
            template = "Los ejemplos no determinan los puntos de {} de {} indicadores."
        message = say(template, unsettled, len(terms))
        remedy = f"Vea la hoja {report.POINTS}, y juzgue más casos."
        problems.warn(offering_cases(examples.overall(message, remedy)))
    error = report.mean_error_left_out(cases)
    if error > _POOR_ERROR:
        message = say(
            "La política falla por {} puntos de media en los casos que no ha visto.",
            spanish_number(error, 1),
        )
        remedy = "Juzgue más casos, y compruebe el Sentido de cada indicador."
        problems.warn(Doubt.of(examples.overall(message, remedy)))
    in_order = pairs_in_order(cases)
    if in_order is not None and in_order < _POOR_ORDER:
        message = say(
            "Solo el {} % de los pares queda en el orden dado.", spanish_number(in_order, 0)
        )
        remedy = f"Compruebe que el {PLACE.name} 1 es el mejor, y el Sentido de cada indicador."
        problems.warn(Doubt.of(examples.overall(message, remedy)))


def _report(given: _Workbook, title: str, tables: Sequence[ResultTable]) -> Report:
    """Return the report that holds these tables, and every sheet that Asignar cargos needs."""
    book, policy = given.book, given.policy
    figures = given.faculty.tables if given.faculty else ()
    inputs = [given.constants.table()]
    inputs += [table for table in figures if table.sheet not in _SHEETS_OF_DECISIONS]
    inputs += _tables_of_decisions(book)
    scenarios = book.peek(SCENARIOS)
    if scenarios and scenarios.faulty:
        book.warn_unused(SCENARIOS, "tiene errores, y no se copia", "Pulse Validar datos.")
    elif scenarios:
        inputs.append(scenarios)
    inputs += policy.tables
    if policy.baremo:  # it replaces none of the user's sets and rules
        inputs += map(with_faults_as_text, filter(None, map(book.peek, edited_sheets(book))))
    inputs.append(given.examples)
    if own_dedications := book.equivalences.own_options_table():
        inputs.append(own_dedications)
    inputs = [without(table, [TEACHER]) for table in inputs]
    warnings = in_sheet_order(book.problems.warnings)
    if given.constants[parameters.WITH_NAMES] == NO:
        inputs, warnings, _ = anonymous(inputs, warnings)
    else:
        of_other_tasks = map(book.peek, (*teaching_sheets.SHEETS, *projection_sheets.SHEETS))
        inputs += map(with_faults_as_text, filter(None, of_other_tasks))
    return Report(
        title=title,
        results=tables,
        inputs=inputs,
        warnings=warnings,
        export=partial(exported_policy, policy),
        sets_chart=own_sets_chart(policy),
    )


def _tables_of_decisions(book: FacultyBook) -> list[Table]:
    """Return the sheets about this round's posts and earlier ones, as they were written."""
    tables = []
    for sheet in _SHEETS_OF_DECISIONS:
        table = book.peek(sheet)
        if table is not None:
            tables.append(with_faults_as_text(table))
        elif sheet in book:
            book.warn_unused(sheet, "no se puede leer, y no se copia", "Pulse Validar datos.")
    return tables


JOB = Task(
    sheets=SHEETS,
    result_names=(report.POINTS, SUMMARY, EFFECT, report.CASES, report.CONTRADICTIONS, WARNINGS),
    run=calibrate,
    export_suffixes=(".fis",),
)
PROPOSAL = replace(
    JOB,
    result_names=(report.TO_JUDGE, SUMMARY, STARTING_POINT, WARNINGS),
    run=propose_examples,
)


def with_flags(flags: Collection[str]) -> Task:
    """Return the task that the command's only flag, «ejemplos», chooses."""
    return PROPOSAL if flags else JOB
