"""From a workbook's sheets to its allocation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from claustro.faculty import parameters, plausibility
from claustro.faculty.allocation import Allocation
from claustro.faculty.criteria.criterion import PAPER_PARAMETERS
from claustro.faculty.equations import share_out
from claustro.faculty.indicators.department import Faculty, given_indicators
from claustro.faculty.indicators.granted import net_of_granted
from claustro.faculty.indicators.records import computed_indicators
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.priority import priorities
from claustro.faculty.policy.reading import read_policy
from claustro.faculty.posts.agreements import unmet_minimums
from claustro.faculty.posts.decision import Decision
from claustro.faculty.posts.terms import read_terms
from claustro.faculty.records import sheets as university
from claustro.faculty.records.sheets import TEACHER
from claustro.faculty.rounds.previous import read_previous
from claustro.faculty.sheets.decision import GRANTED
from claustro.faculty.sheets.scenarios import SCENARIOS
from claustro.faculty.workbook import FacultyBook
from claustro.tables.book import Book
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell
from claustro.tables.number_text import spanish_number
from claustro.tables.privacy import without
from claustro.tables.problems import Problems
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed


def allocate_book(
    book: FacultyBook, overrides: Mapping[str, Cell], progress: Progress = silent
) -> Allocation:
    """Return the book's allocation, with `overrides` in place of those rows of Constantes.

    Warnings are left in `book.problems`. Raises InputError.
    """
    constants = read_constants(parameters.CONSTANTS, book, overrides)
    faculty = read_faculty(book, constants)
    progress("calculando las prioridades")
    allocation = with_posts(faculty, book, constants)
    plausibility.check(allocation, book.problems)
    return allocation


def with_posts(
    faculty: Faculty | None, book: FacultyBook, constants: Constants, base: Faculty | None = None
) -> Allocation:
    """Return Tabla 4 and the whole posts, under the book's policy, agreements and budget.

    Where `faculty` is a variation of `base`, any sets that Claustro proposes are those of `base`.
    Raises InputError with every problem that the book has collected, or for a minimum not met.
    """
    terms = read_terms(book, constants, faculty)
    allocation = allocation_of(faculty, book, constants, base)
    decision = Decision(
        terms=terms,
        priorities=allocation.priorities,
        deficits=[department.deficit for department in allocation.faculty.departments],
        available=allocation.shares.available,
        guarantee=allocation.shares.guarantee,
        tie_decimals=allocation.tie_decimals,
    )
    if terms.agreements and decision.turn_list:
        book.problems.errors += unmet_minimums(terms.agreements, decision.rules, decision.turn_list)
        book.problems.stop_on_errors()
    return replace(allocation, whole_posts=decision)


def allocation_of(
    faculty: Faculty | None, book: FacultyBook, constants: Constants, base: Faculty | None = None
) -> Allocation:
    """Return Tabla 4 under the book's policy and constants, without the whole posts.

    Where `faculty` is a variation of `base`, any sets that Claustro proposes are those of `base`.
    Raises InputError with every problem that the book has collected, also where `faculty` is None.
    """
    problems = book.problems
    policy = read_policy(book, constants, (base or faculty).points if faculty else None)
    ranking = priorities(faculty.departments, policy, problems) if faculty and policy else []
    available = parameters.available_positions(constants, problems)
    problems.stop_on_errors()
    assert faculty is not None and policy is not None and available is not None
    _warn_about_constants(book, constants, problems)
    shares = share_out(
        priorities=ranking,
        deficits=[department.deficit for department in faculty.departments],
        available=available,
        tie_decimals=int(constants[parameters.TIE_DECIMALS]),
        guarantee=parameters.guarantee(constants),
    )
    return Allocation(faculty, ranking, shares, policy, constants)


def _warn_about_constants(book: FacultyBook, constants: Constants, problems: Problems) -> None:
    """Warn of the constants that were set and do not do what they seem to."""
    guarantee = constants[parameters.GUARANTEE]
    if guarantee and constants[parameters.SHARING] == parameters.PROPORTIONAL:
        message = "No tiene efecto: con el reparto proporcional, todos reciben la misma parte."
        problems.warn(constants.at(parameters.GUARANTEE, message))
    elif 0 < guarantee < 1:
        message = say("Se toma como {} % de los Sugeridos.", spanish_number(guarantee))
        remedy = say("Si quería decir {} %, escríbalo así.", spanish_number(100 * guarantee))
        problems.warn(constants.at(parameters.GUARANTEE, message, remedy))
    for parameter in PAPER_PARAMETERS if book.own_criteria else ():
        if constants[parameter] != parameter.default:
            message = "No tiene efecto, porque los indicadores son los de Criterios."
            problems.warn(constants.at(parameter, message, "Cambie allí el Requerido o el Tope."))


def policy_alone(book: FacultyBook, constants: Constants) -> Policy:
    """Return the book's policy, whatever its departments' data. Raises InputError."""
    observed: Sequence[Sequence[float]] = ()
    if book.own_criteria and has_departments(book):
        # In a book apart, since only the scale of proposed sets is wanted, and not their problems.
        faculty = read_faculty(book.with_tables({}), constants)
        observed = faculty.points if faculty else ()
    policy = read_policy(book, constants, observed)
    book.problems.stop_on_errors()
    assert policy is not None
    return policy


def has_departments(book: FacultyBook) -> bool:
    """Return whether the book has any data about departments."""
    return any(map(book.has_records, [*_record_sheets(book), book.declared.indicators]))


def read_faculty(book: FacultyBook, constants: Constants) -> Faculty | None:
    """Return the departments with their figures, or None after an error.

    They come from the sheets of records if all have data, or else from Indicadores if it has.
    Each R is less the posts that Otorgados has in contest.
    """
    faculty = _before_granted(book, constants)
    granted = book.optional(GRANTED)
    if faculty is None or not granted:
        return faculty
    return net_of_granted(faculty, granted, constants, book.problems)


def _before_granted(book: FacultyBook, constants: Constants) -> Faculty | None:
    needed, indicators = _record_sheets(book), book.declared.indicators
    names = listed([sheet.name for sheet in needed])
    filled = [sheet for sheet in needed if book.has_records(sheet)]
    has_indicators = book.has_records(indicators)
    only_indicators = indicators in book and not any(sheet in book for sheet in needed)
    criteria = book.criteria(constants)
    can_compute = len(filled) == len(needed) and all(c.activity or c.computed for c in criteria)
    if can_compute or not (has_indicators or only_indicators):
        if has_indicators:
            reason = say("los indicadores se calculan de {}", names)
            book.warn_unused(indicators, reason, "Para usarla, vacíe esas hojas.")
        return computed_indicators(book, constants)
    for sheet in filled:
        remedy = say("Para usarla, complete {}.", names)
        if criteria.are_own:
            remedy += " Cada indicador necesita además su Columna en Criterios."
        book.warn_unused(sheet, "los indicadores se toman de la hoja Indicadores", remedy)
    table = book.required(indicators)
    return given_indicators(table, criteria, constants, book.problems) if table else None


def _record_sheets(book: FacultyBook) -> list[Sheet]:
    """Return the sheets that the indicators and R are computed from."""
    if book.own_criteria and not book.own_criteria.activities:
        return list(university.SHEETS)
    return [*university.SHEETS, book.declared.activities]


def inputs_as_used(allocation: Allocation, book: Book, with_scenarios: bool = False) -> list[Table]:
    """Return the sheets as they were used, which is enough to compute the report again."""
    tables = [allocation.constants.table(), *allocation.faculty.tables]
    if with_scenarios and (scenarios := book.peek(SCENARIOS)):
        tables.append(scenarios)
    if allocation.whole_posts:
        tables += allocation.whole_posts.terms.tables
    if previous := read_previous(book, Problems()):
        tables += previous.tables
    tables += allocation.policy.tables
    if own_dedications := book.equivalences.own_options_table():
        tables.append(own_dedications)
    # Who teaches a section explains no figure, so no report says it.
    return [without(table, [TEACHER]) for table in tables]
