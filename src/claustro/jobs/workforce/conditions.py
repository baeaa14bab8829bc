"""Reading Necesidades and Cuotas."""

from collections.abc import Iterator, Sequence

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import Cohort, Count, PlanYear, Quota, StaffNeed
from claustro.jobs.workforce.sheets import KNOWN_CATEGORY, PERCENTAGE, YEAR
from claustro.jobs.workforce.years import Horizon, years_in
from claustro.lp_reports.sheets import TOLERANCE, RangeColumns
from claustro.lp_reports.solving import AT_LEAST, EXACTLY
from claustro.tables.book import Book
from claustro.tables.grid import Percent
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


def read_needs(table: Table, book: Book, cohorts: Sequence[Cohort]) -> list[StaffNeed]:
    """Return each need as a restriction on the final staff of its category.

    Where a surplus has a price, the need is exact, so that no surplus goes unpaid.
    """
    categories = book.keys.names(table, KNOWN_CATEGORY)
    years = years_in(table)
    if any(years):
        keys = (key if all(key) else None for key in zip(categories, years, strict=True))
        remedy = "Corrija el año, o deje una sola fila."
        book.problems.errors += table.repeated(
            keys, YEAR, "Ese año de la categoría ya está", remedy
        )
    elif table.is_sound(YEAR):
        remedy = f"Deje una sola fila o, si son años distintos, llene la columna {YEAR.name}."
        opening = "La categoría ya está"
        book.problems.errors += table.repeated(categories, KNOWN_CATEGORY, opening, remedy)
    needs = []
    for record, (category, year) in enumerate(zip(categories, years, strict=True)):
        counts = list(_work_done(category, year, cohorts))
        needs.append(
            StaffNeed(
                name=f"Necesidad de {category}",
                counts=counts,
                sense=EXACTLY if len(counts) > 1 else AT_LEAST,
                value=read_limit(table, record, sheets.MINIMUM, sheets.NEED_RANGE, book.problems),
                tolerance=table[TOLERANCE][record],
                is_rigid=table[sheets.RIGID_BY_DEFAULT][record] == YES,
                origin=table.location(record, sheets.MINIMUM),
            )
        )
    return needs


def _work_done(category: str | None, year: PlanYear, cohorts: Sequence[Cohort]) -> Iterator[Count]:
    """Yield the terms of plantilla − exceso − media jornada/2 that a category has."""
    own = [cohort for cohort in cohorts if cohort.category == category]
    weights = {sheets.STAFF: 1.0}
    if any(cohort.excess_cost is not None for cohort in own):
        weights[sheets.EXCESS] = -1
    if any(cohort.half_time_cost is not None for cohort in own):
        weights[sheets.HALF_TIME] = -0.5
    for concept, weight in weights.items():
        yield Count(concept, category, group=None, coefficient=Fuzzy(weight), year=year)


def read_quotas(table: Table, book: Book, horizon: Horizon) -> list[Quota]:
    """Return the quotas of each year. A group may have one of each sense in a category."""
    problems = book.problems
    horizon.check(table, problems)
    categories = book.keys.names(table, KNOWN_CATEGORY)
    groups = book.keys.names(table, sheets.KNOWN_GROUP)
    keys = list(zip(categories, groups, table[sheets.SENSE], strict=True))
    for key in dict.fromkeys(filter(all, keys)):
        records = [record for record, each in enumerate(keys) if each == key]
        _check_one_a_year(table, records, problems)
        horizon.warn_of_gap(table, records, problems)
    _warn_of_fractions(table, problems)
    quotas = []
    for record, written in enumerate(years_in(table)):
        category, group, sense = keys[record]
        percent = read_limit(table, record, PERCENTAGE, sheets.QUOTA_RANGE, problems)
        quotas += [
            Quota(
                year=year,
                category=category or "",
                group=group or "",
                sense=sense or "",
                percent=percent,
                is_rigid=table[sheets.RIGID_BY_DEFAULT][record] == YES,
                origin=table.location(record, PERCENTAGE),
            )
            for year in horizon.in_force(written)
        ]
    return quotas


def _check_one_a_year(table: Table, records: Sequence[int], problems: Problems) -> None:
    """Report the rows of one quota that would hold in the same year."""
    if not table.is_sound(YEAR):
        return
    years = years_in(table)
    first: dict[PlanYear, int] = {}
    for record in records:
        year = years[record]
        if first.setdefault(year, record) != record:
            column = YEAR if year else KNOWN_CATEGORY
            message = say("Esa cuota ya está en {}.", table.cell(first[year], column))
            remedy = "Corrija el año, o deje una sola fila." if year else "Deje una sola fila."
            problems.error(table.at(record, column, message, remedy))
    if None in first and len(first) > 1:
        dated = next(record for year, record in first.items() if year)
        year, cell = years[dated], table.cell(dated, PERCENTAGE)
        message = say("Sin año, la cuota rige en todos, y {} ya tiene la suya en {}.", year, cell)
        remedy = "Si cambia con los años, escriba una fila para cada uno."
        problems.error(table.at(first[None], YEAR, message, remedy))


def _warn_of_fractions(table: Table, problems: Problems) -> None:
    for record, cell in enumerate(table.cells.get(PERCENTAGE.name, ())):
        has_percent_sign = isinstance(cell, Percent) or "%" in str(cell)
        if not has_percent_sign and 0 < (table[PERCENTAGE][record] or 0) < 1:
            message = "Es muy bajo para ser un porcentaje. Se toma tal cual: 0,8 es 0,8 %."
            remedy = "Si quiere decir 80 %, escriba 80."
            problems.warn(table.at(record, PERCENTAGE, message, remedy))


def read_limit(
    table: Table, record: int, column: Column[float], ranges: RangeColumns, problems: Problems
) -> Fuzzy:
    """Return a limit with its range, and warn if the plain value lies outside that."""
    plain = table[column][record]
    span = ranges.read(table, record, problems)
    if plain is not None and span:
        low, high = sorted((span.start, span.end))
        if not low <= plain <= high:
            message = "No está entre Desde y Hasta, que son los valores que usa el barrido."
            remedy = "Si lo cambió, cambie también aquellos."
            problems.warn(table.at(record, column, message, remedy))
    return Fuzzy(plain or 0, span)
