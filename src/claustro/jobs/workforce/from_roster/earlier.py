"""Reading the earlier roster: a whole workbook of cargos, or a bare list of cédulas and ranks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from claustro.faculty.records.ranks import RANK, check_are_ranks
from claustro.faculty.records.roster_files import RosterFiles
from claustro.faculty.records.sheets import IDENTITY, PROFESSOR_NAME, PROFESSORS, STATE
from claustro.jobs.workforce.from_roster.people import Person, people_of, with_label
from claustro.jobs.workforce.from_roster.when import RosterDate, roster_date, years_named
from claustro.tables.book import Book
from claustro.tables.causes import summed_up
from claustro.tables.cleaning.header import find_header
from claustro.tables.cleaning.look_alikes import top_rows
from claustro.tables.grid import Source
from claustro.tables.problems import Doubt, InputError, Problem, Problems
from claustro.tables.schema.equivalence_sheet import is_equivalences
from claustro.tables.schema.glossary import SHEET_NAME
from claustro.tables.schema.sheet import Need
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import quoted

LABEL = "nómina anterior"

# An old file is taken as it is: only these columns must be free of faults.
_NEEDED = {IDENTITY.name, RANK.name, STATE.name}
_UNNEEDED = {column.name for column in PROFESSORS.columns} - _NEEDED
_LIST = replace(
    PROFESSORS, columns=[replace(column, need=Need.NOTHING) for column in PROFESSORS.columns]
)


@dataclass(frozen=True)
class EarlierRoster:
    tables: Sequence[Table]
    people: Sequence[Person]  # each once
    when: RosterDate | None
    warnings: Sequence[Problem]
    reading_warnings: Sequence[Problem]


def read_earlier(files: RosterFiles, today: RosterFiles) -> EarlierRoster:
    """Return the earlier roster that `files` hold. Raises InputError.

    It is read with its own Equivalencias or, if it has none, with those of `today`.
    """
    sheets = [_LIST if sheet is PROFESSORS else sheet for sheet in files.sheets]
    lent = [] if any(map(is_equivalences, files.sources)) else _equivalences(today.sources)
    files = replace(files, sources=[*files.sources, *lent], sheets=sheets)
    book = files.book()
    skipped: list[Problem] = []
    try:
        books = [book] if _LIST in book else _lists(files, book, skipped)
        tables, warnings = _tables(books, lent)
        when = roster_date(files, book, tables)
    except InputError as error:
        raise InputError(with_label(each, LABEL) for each in error.problems) from None
    people, repeated = _each_once([each for table in tables for each in people_of(table, LABEL)])
    return EarlierRoster(
        tables=tables,
        people=people,
        when=when and replace(when, origin=replace(when.origin, file=LABEL)),
        warnings=repeated,
        reading_warnings=[with_label(each, LABEL) for each in (*warnings, *skipped)],
    )


def _equivalences(sources: Sequence[Source]) -> list[Source]:
    return list(filter(is_equivalences, sources))


def _lists(files: RosterFiles, book: Book, skipped: list[Problem]) -> list[Book]:
    """Return a book for each sheet that lists people, whatever its name.

    Add a warning to `skipped` for each other sheet of data. One that cannot be read is an error.
    """
    found = []
    for source in book.unclaimed():
        if _lists_people(source, book):
            found.append(source)
        elif not source.is_spare and source.load().rows and top_rows(source):
            message = f"No se usa, porque no tiene «{IDENTITY.name}» ni «{RANK.name}»."
            skipped.append(Problem(message, sheet=source.name, file=source.file))
    if not found:
        columns = f"«{IDENTITY.name}» y «{RANK.name}»"
        remedy = f"Elija un libro de cargos, o un archivo con las columnas {columns}."
        raise InputError([Problem("No se encuentra la lista de profesores.", remedy)])
    names = [source.own_name for source in found]
    are_separate_files = len({source.file for source in found}) == len(found)
    if len(found) > 1 and (not are_separate_files or len(years_named(names)) > 1):
        message = say("Hay varias listas de profesores, y no se sabe cuál vale: {}.", quoted(names))
        remedy = (
            f"Elija solo el archivo de un año, o llame «{PROFESSORS.name}» a su hoja. Si se "
            f"complementan, anótelas en Equivalencias, con Tipo «{SHEET_NAME}»."
        )
        raise InputError([Problem(message, remedy)])
    equivalences = _equivalences(files.sources)
    return [
        replace(files, sources=[_as_professors(source), *equivalences]).book() for source in found
    ]


def _as_professors(source: Source) -> Source:
    return replace(source, name=source.own_name, alias=PROFESSORS.name, is_spare=False)


def _lists_people(source: Source, book: Book) -> bool:
    renamed = book.glossary(_LIST, source).headers
    rows = top_rows(source)
    header = find_header(_LIST, source, rows, Problems(), renamed) if rows else None
    return header is not None and not {IDENTITY.name, RANK.name}.isdisjoint(header.places)


def _tables(books: Sequence[Book], lent: Sequence[Source]) -> tuple[list[Table], list[Problem]]:
    """Return each book's list, and the warnings that bear on who was there."""
    tables, problems = [], Problems()
    lent_names = {source.name for source in lent}  # their warnings concern today's sheets
    for book in books:
        if table := book.required(_LIST):
            tables.append(table)
        problems.errors += [each for each in book.problems.errors if each.column not in _UNNEEDED]
        problems.warnings += [
            each
            for each in book.problems.warnings
            if each.sheet not in lent_names
            and (isinstance(each, Doubt) or each.column not in _UNNEEDED)
        ]
    problems.stop_on_errors()
    for table in tables:
        check_are_ranks(table, range(len(table)))
    return tables, problems.warnings


def _each_once(people: Sequence[Person]) -> tuple[list[Person], list[Problem]]:
    """Count once a person who is listed twice alike, and refuse rows that disagree."""
    first_of = dict(repeats(person.identity for person in people))
    errors = [
        problem
        for again, first in first_of.items()
        for problem in _disagreement(people[again], people[first])
    ]
    if errors:
        raise InputError(errors)
    warnings = []
    if first_of:
        message = "La cédula está repetida, con la misma categoría: se cuenta una sola vez."
        remedy = "Si son dos personas, corrija la cédula."
        again = [people[position] for position in first_of]
        warnings.append(summed_up(again, lambda each: each.location(IDENTITY), message, remedy))
    return [person for position, person in enumerate(people) if position not in first_of], warnings


def _disagreement(again: Person, first: Person) -> Iterator[Problem]:
    differences = {
        RANK.name: again.rank != first.rank,
        STATE.name: again.is_serving != first.is_serving,
        PROFESSOR_NAME.name: bool(again.name and first.name) and again.name.isdisjoint(first.name),
    }
    if columns := [name for name, differs in differences.items() if differs]:
        here, there = again.location(IDENTITY), first.location(IDENTITY)
        where = there.cell
        if here.sheet != there.sheet:
            where = say("{} de «{}»", there.cell, there.sheet)
        yield here.problem(
            say("La cédula ya está en {}, con otro valor en {}.", where, quoted(columns)),
            "Deje una sola fila por profesor, la de aquel momento, o corrija la cédula.",
        )
