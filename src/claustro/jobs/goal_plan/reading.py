"""From the sheets to a University."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.goal_reading import GoalReader
from claustro.jobs.goal_plan.input_doubts import warn_of_slips
from claustro.jobs.goal_plan.university import (
    Fund,
    Goal,
    PlannedDepartment,
    Profile,
    Staff,
    University,
)
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

MOST_WEIGHTED_LEVELS = 8  # 10⁷ down to 1; beyond that the sum loses its last levels

_Pairs = Mapping[tuple[int, int], int]  # department and profile: the record that names them
_Figures = Mapping[str, Sequence[float | None]]  # by column of Perfiles


def read_university(book: Book, constants: Constants) -> tuple[University, list[Table]]:
    """Return the university that a book describes, and the tables that it was read from.

    Warnings are added to the book's problems. Raises InputError with every error in the sheets.
    """
    problems = book.problems
    departments = book.required(sheets.DEPARTMENTS)
    profiles = book.required(sheets.PROFILES)
    goals = book.required(sheets.GOALS)
    funds = book.required(sheets.FUNDS)
    loads = book.optional(sheets.DEPARTMENT_LOADS)
    current = book.optional(sheets.CURRENT)

    book.keys.check_unique(departments, sheets.DEPARTMENT)
    book.keys.check_unique(profiles, sheets.PROFILE)
    book.keys.check_unique(funds, sheets.FUND)
    paid_from = book.keys.names(profiles, sheets.KNOWN_FUND) if profiles else []
    other_funds = book.keys.names(loads, sheets.OTHER_FUND) if loads else []
    exceptions = _pairs(loads, book)
    posts = _pairs(current, book)
    if current and constants[sheets.WHOLE] == YES:
        _check_whole(current, problems)
    if funds:
        _check_budgets(funds, problems)
    curve_fund = sheets.CURVE_FUND
    book.keys.check_name(curve_fund, constants.get(curve_fund), constants.location(curve_fund))
    wanted = GoalReader(goals, departments, profiles, problems).read(book.keys) if goals else None
    problems.stop_on_errors()
    assert departments and profiles and funds and wanted

    general = [
        _profile(profiles, record, fund, wanted.own_figures)
        for record, fund in enumerate(paid_from)
    ]
    profiles_of = _profiles_by_department(len(departments), general, loads, exceptions, other_funds)
    staff_of = _staff_by_department(len(departments), current, posts)
    planned = [
        _department(departments, record, profiles_of[record], own_goals, staff_of[record])
        for record, own_goals in enumerate(wanted.by_department)
    ]
    university = _university(planned, funds, wanted.shared, constants)
    _check_levels(university, constants, problems)
    warn_of_slips(university, departments, profiles, current, problems)
    profiles = _with_numbers(profiles, wanted.own_figures)
    return university, list(filter(None, [departments, profiles, goals, funds, loads, current]))


def _university(
    departments: Sequence[PlannedDepartment],
    funds: Table,
    shared_goals: Sequence[Goal],
    constants: Constants,
) -> University:
    profiles = {profile for department in departments for profile in department.profiles}
    return University(
        departments=departments,
        funds=[_fund(funds, record, profiles) for record in range(len(funds))],
        whole=constants[sheets.WHOLE] == YES,
        by_weights=constants[sheets.METHOD] == sheets.BY_WEIGHTS,
        requires_intervals=constants[sheets.INTERVALS] == sheets.REQUIRE,
        spare=[constants.get(parameter) for parameter in sheets.SPARE],
        shared_goals=shared_goals,
    )


def _profiles_by_department(
    count: int,
    general: Sequence[Profile],
    loads: Table | None,
    exceptions: _Pairs,
    other_funds: Sequence[str | None],
) -> list[list[Profile]]:
    """Return the profiles of each of `count` departments: the general ones, changed by Cargas."""
    profiles = [list(general) for _ in range(count)]
    if loads:
        for (department, profile), record in exceptions.items():
            changed = _overridden(general[profile], loads, record, other_funds[record])
            profiles[department][profile] = changed
    return profiles


def _staff_by_department(count: int, current: Table | None, posts: _Pairs) -> Sequence[Staff]:
    """Return the people that Planta actual gives each of `count` departments."""
    staff: list[dict[int, float]] = [{} for _ in range(count)]
    if current:
        for (department, profile), record in posts.items():
            staff[department][profile] = current.valid(sheets.HEADS)[record]
    return staff


def _pairs(table: Table | None, book: Book) -> _Pairs:
    """Return the record of each department and profile that a table names. Report repeats."""
    if not table:
        return {}
    departments = book.keys.records(table, sheets.KNOWN_DEPARTMENT)
    profiles = book.keys.records(table, sheets.KNOWN_PROFILE)
    pairs = [
        None if department is None or profile is None else (department, profile)
        for department, profile in zip(departments, profiles, strict=True)
    ]
    book.problems.errors += table.repeated(
        pairs, sheets.PROFILE, "Ese perfil de ese departamento ya está"
    )
    return {pair: record for record, pair in enumerate(pairs) if pair}


def _check_whole(current: Table, problems: Problems) -> None:
    for record, count in enumerate(current[sheets.HEADS]):
        if count is not None and count % 1:
            remedy = "Escriba un número entero, o ponga la constante «Enteros» en «no»."
            problems.error(current.at(record, sheets.HEADS, "No es un número entero.", remedy))


def _check_budgets(funds: Table, problems: Problems) -> None:
    for record, level in enumerate(funds[sheets.BUDGET_LEVEL]):
        if level is not None and funds.is_blank(record, sheets.BUDGET):
            remedy = "Escriba el presupuesto, o deje en blanco su prioridad."
            problems.error(funds.at(record, sheets.BUDGET, "La celda está vacía.", remedy))


def _profile(table: Table, record: int, fund: str | None, own_figures: _Figures) -> Profile:
    return Profile(
        name=table.valid(sheets.PROFILE)[record],
        loads=tuple(table.valid(column)[record] for column in sheets.LOADS),
        cost=table.valid(sheets.COST)[record],
        fund=fund or "",
        is_professor=table[sheets.IS_PROFESSOR][record] == YES,
        own_figures=tuple(amounts[record] or 0.0 for amounts in own_figures.values()),
    )


def _with_numbers(profiles: Table, own_figures: _Figures) -> Table:
    """Return Perfiles with the columns that goals add up as numbers, and not as text."""
    columns = [
        replace(column, kind=sheets.AMOUNT.kind) if column.name in own_figures else column
        for column in profiles.sheet.columns
    ]
    sheet = replace(profiles.sheet, columns=columns)
    return replace(profiles, sheet=sheet, values={**profiles.values, **own_figures})


def _overridden(profile: Profile, table: Table, record: int, fund: str | None) -> Profile:
    """Return a profile with the values that a record of Cargas gives in place of its own."""
    given = [table[column][record] for column in sheets.EXCEPTIONS]
    usual = (*profile.loads, profile.cost)
    *loads, cost = (old if new is None else new for old, new in zip(usual, given, strict=True))
    return profile._replace(loads=tuple(loads), cost=cost, fund=fund or profile.fund)


def _department(
    table: Table, record: int, profiles: Sequence[Profile], goals: Sequence[Goal], current: Staff
) -> PlannedDepartment:
    columns = (sheets.ENROLMENTS, sheets.GRADUATE_COURSES, sheets.THESIS_STUDENTS)
    enrolments, courses, theses = (table.valid(column)[record] for column in columns)
    sections = enrolments / table.valid(sheets.SECTION_SIZE)[record]
    return PlannedDepartment(
        name=table.valid(sheets.DEPARTMENT)[record],
        needs=[sections, courses, theses],
        profiles=profiles,
        goals=goals,
        origins=[table.location(record, column) for column in columns],
        current=current,
    )


def _fund(table: Table, record: int, profiles: set[Profile]) -> Fund:
    name = table.valid(sheets.FUND)[record]
    level = table[sheets.BUDGET_LEVEL][record]
    costs = [profile.cost for profile in profiles if profile.fund == name and profile.cost]
    return Fund(
        name=name,
        budget=table[sheets.BUDGET][record],
        level=None if level is None else int(level),
        typical_cost=fmean(costs or [1.0]),
        origin=table.location(record, sheets.BUDGET),
    )


def _check_levels(university: University, constants: Constants, problems: Problems) -> None:
    if university.by_weights and len(university.levels) > MOST_WEIGHTED_LEVELS:
        message = f"Con pesos caben {MOST_WEIGHTED_LEVELS} prioridades distintas como máximo."
        problems.error(constants.at(sheets.METHOD, message, "Junte algunas, o use «prioridades»."))
    problems.stop_on_errors()
    for fund in university.funds:
        if fund.level and (unit := university.budget_unit(fund)) != 1:
            message = "Para sumar su exceso a otras metas se convierte en profesores, a razón de "
            message += say("{} cada uno (el costo medio de sus perfiles).", spanish_number(unit, 0))
            problems.warn(fund.origin.problem(message))
