"""Reading Personal, Transiciones and Formación: who is on the staff, and how they move.

Personal lists the categories and groups that every other sheet refers to.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import fsum

from claustro.engines.lp.fuzzy.values import Fuzzy, Range, grade_of_largest_sum
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import Cohort, TrainingCourse, Transition
from claustro.jobs.workforce.sheets import (
    CATEGORY,
    COST_RANGE,
    CURRENT,
    DESTINATION,
    GROUP,
    HIRING_COST,
    NEW_RATE,
    OLD_RATE,
    ORIGIN,
    RATE_RANGE,
)
from claustro.tables.book import Book
from claustro.tables.grid import is_blank
from claustro.tables.number_text import figure, spanish_number
from claustro.tables.problems import Doubt, Location, Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, listed

_EVERYONE = 1 + 1e-9  # the most that the rates out of a category may add up to
_FEW_STAY = 1 / 3  # of a category's staff, in the whole organisation


def read_cohorts(table: Table, problems: Problems) -> list[Cohort]:
    """Return a cohort for each category with each group, or none if a name cannot be read.

    People reach a category with their group, so every pair exists, whether it has a row or not.
    """
    if not table.is_sound(CATEGORY, GROUP):
        return []
    categories = NameIndex.of(table, CATEGORY)
    groups = NameIndex.of(table, GROUP)
    pairs = [
        (categories.spelling(category), groups.spelling(group) or "")
        for category, group in zip(table[CATEGORY], table[GROUP], strict=True)
    ]
    problems.errors += table.repeated(pairs, CATEGORY, "Esa categoría y ese grupo ya están")
    for record, group in enumerate(table[GROUP]):
        if groups and not group:
            remedy = "Escriba su grupo, como en las demás filas."
            problems.error(table.at(record, GROUP, "La celda está vacía.", remedy))
    records = {pair: record for record, pair in enumerate(pairs)}
    return [
        _cohort(table, category, group, records.get((category, group)), problems)
        for category, group in product(categories.spellings, groups.spellings or [""])
    ]


def _cohort(
    table: Table, category: str, group: str, record: int | None, problems: Problems
) -> Cohort:
    if record is None:
        empty = Cohort(category, group, current=0, hiring_cost=None, origin=table.sheet_location())
        message = say("No hay fila de {}: no hay nadie, ni se contrata.", empty.name)
        problems.warn(table.overall(message, "Si se puede contratar, añádala con su costo."))
        return empty
    cost_range = COST_RANGE.read(table, record, problems)
    return Cohort(
        category=category,
        group=group,
        current=table[CURRENT][record] or 0,
        hiring_cost=Fuzzy(table[HIRING_COST][record] or 0, cost_range),
        origin=table.location(record, CURRENT),
        dismissal_cost=table[sheets.DISMISSAL_COST][record],
        excess_cost=table[sheets.EXCESS_COST][record],
        half_time_cost=table[sheets.HALF_TIME_COST][record],
    )


def read_transitions(table: Table, book: Book, fuzzy_matrix: str) -> list[Transition]:
    """Return the transitions. `fuzzy_matrix` is the value of the constant Matriz borrosa."""
    problems = book.problems
    transitions = {}
    for record, source, target in _routes(table, book):
        if source == target:
            _warn_of_blank_rates(table, record, problems)
        old = table[OLD_RATE][record] or 0
        new = table[NEW_RATE][record] or 0
        span = RATE_RANGE.read(table, record, problems) or _implied_range(old, new, fuzzy_matrix)
        transitions[record] = Transition(
            source=source,
            target=target,
            old=old,
            new=Fuzzy(new, span),
            origin=table.location(record, NEW_RATE),
        )
    for source in dict.fromkeys(each.source for each in transitions.values()):
        leaving = {record: each for record, each in transitions.items() if each.source == source}
        _check_totals(table, source, leaving, fuzzy_matrix, problems)
        _doubt_if_few_stay(table, source, leaving, problems)
    return list(transitions.values())


def _doubt_if_few_stay(
    table: Table, source: str, leaving: Mapping[int, Transition], problems: Problems
) -> None:
    """Warn of rates so low that they are likely those of leaving, which offices usually keep."""
    total = fsum(each.old for each in leaving.values())
    stays = [record for record, each in leaving.items() if each.target == source and each.old]
    if stays and total <= _FEW_STAY:
        lost = figure(100 * (1 - total))
        message = say(
            "Con estas tasas, en cada período se va el {} % del personal de {}.", lost, source
        )
        remedy = "Escriba la parte que sigue, y no la que se va: si se va el 10 %, escriba 0,9."
        problems.warn(Doubt.of(table.at(stays[0], OLD_RATE, message, remedy)))


def _warn_of_blank_rates(table: Table, record: int, problems: Problems) -> None:
    for column in (OLD_RATE, NEW_RATE):
        if column.name in table.cells and is_blank(table.cells[column.name][record]):
            message = "En blanco vale 0: nadie permanece en la categoría."
            problems.warn(table.at(record, column, message, "Si es así, escriba 0."))


def _implied_range(old: float, new: float, fuzzy_matrix: str) -> Range | None:
    """Return the range between the two policies, for a rate that has none written."""
    if old == new or fuzzy_matrix == sheets.AS_WRITTEN:
        return None
    if fuzzy_matrix == sheets.LOW_TO_HIGH:  # the paper's equation 5
        return Range(min(old, new), max(old, new))
    return Range(old, new)


def _check_totals(
    table: Table,
    source: str,
    leaving: Mapping[int, Transition],
    fuzzy_matrix: str,
    problems: Problems,
) -> None:
    """Check that no more people come out of a category than went in, at any grade."""

    def report(place: Location, total: float, when: str = "", advice: str = "") -> None:
        rows = listed([str(table.rows[record] + 1) for record in leaving])
        percent = spanish_number(100 * total)
        message = say("Las partes que salen de {} suman {} %{}.", source, percent, when)
        remedy = say("Baje alguna de las filas {}, para que no pasen del 100 %.", rows) + advice
        problems.error(place.problem(message, remedy))

    last = max(leaving)
    if (total := fsum(each.old for each in leaving.values())) > _EVERYONE:
        report(table.location(last, OLD_RATE), total)
    rates = [each.new for each in leaving.values()]
    fuzzy_records = [record for record, each in leaving.items() if each.new.range]
    if (total := fsum(rate.plain for rate in rates)) > _EVERYONE:
        report(table.location(last, NEW_RATE), total)
    elif fuzzy_records:
        grade = grade_of_largest_sum(rates)
        if (total := fsum(rate.at(grade) for rate in rates)) > _EVERYONE:
            advice = ""
            if fuzzy_matrix == sheets.LOW_TO_HIGH:
                advice = f" O ponga «{sheets.FUZZY_MATRIX.name}» en «{sheets.OLD_TO_NEW}»."
            place = _last_fuzzy_cell(table, fuzzy_records, grade)
            report(place, total, say(" con μ = {}", figure(grade)), advice)


def _last_fuzzy_cell(table: Table, records: Sequence[int], grade: float) -> Location:
    """Return the last Desde or Hasta that counts at a grade, or the rate if none is written."""
    column = RATE_RANGE.end if grade else RATE_RANGE.start
    if written := [record for record in records if table[column][record] is not None]:
        return table.location(written[-1], column)
    return table.location(records[-1], NEW_RATE)


def check_who_stays(
    table: Table, cohorts: Sequence[Cohort], transitions: Sequence[Transition], problems: Problems
) -> None:
    """Warn of a category in which nobody stays, and refuse one that no transition names.

    The latter is more likely misspelt than emptied.
    """
    named = {name for each in transitions for name in (each.source, each.target)}
    staying = {each.source for each in transitions if each.source == each.target}
    origins = {cohort.category: cohort.origin for cohort in cohorts if cohort.hiring_cost}
    for category, origin in origins.items():
        if category not in named:
            message = say("«{}» no figura en {}.", category, table.name)
            remedy = did_you_mean(category, named) + "Corrija el nombre, o añada allí sus filas."
            problems.error(origin.problem(message, remedy))
        elif category not in staying:
            message = say(
                "No hay fila de {} a {}: nadie permanece en esa categoría.", category, category
            )
            problems.warn(table.overall(message, "Añádala, con la parte que permanece."))


def read_courses(table: Table, book: Book) -> list[TrainingCourse]:
    """Return the courses of Formación, each of which must lead to another category."""
    problems = book.problems
    courses = []
    for record, source, target in _routes(table, book):
        if source == target:
            message = "La formación debe llevar a otra categoría."
            problems.error(table.at(record, DESTINATION, message, "Corríjala, o borre la fila."))
        span = sheets.COST_RANGE.read(table, record, problems)
        cost = Fuzzy(table[sheets.TRAINING_COST][record] or 0, span)
        origin = table.location(record, ORIGIN)
        retention = table[sheets.RETENTION][record] or 0
        courses.append(TrainingCourse(source, target, cost, origin, retention))
    return courses


def _routes(table: Table, book: Book) -> Iterator[tuple[int, str, str]]:
    """Yield each record with its two categories, and report a pair that is repeated."""
    sources = book.keys.names(table, ORIGIN)
    targets = book.keys.names(table, DESTINATION)
    pairs = list(zip(sources, targets, strict=True))
    first_of = dict(repeats(pair if all(pair) else None for pair in pairs))
    for record, (source, target) in enumerate(pairs):
        if record in first_of:
            message = say("Ese paso ya está en {}.", table.cell(first_of[record], ORIGIN))
            book.problems.error(table.at(record, ORIGIN, message, "Deje una sola fila."))
        elif source and target:
            yield record, source, target
