"""Reading Necesidades and Cuotas, and the column Año.

In Necesidades that column sets the plan's years, and in any other sheet it picks one of them.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import Cohort, Count, PlanYear, Quota, StaffNeed
from claustro.jobs.workforce.sheets import KNOWN_CATEGORY, NEEDS, PERCENTAGE, YEAR
from claustro.lp_reports.sheets import TOLERANCE, RangeColumns
from claustro.lp_reports.solving import AT_LEAST, EXACTLY
from claustro.tables.book import Book
from claustro.tables.grid import Percent
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed


class Horizon:
    """The years of a plan. One without years has a single period, which is None."""

    def __init__(self, needs: Table | None, book: Book) -> None:
        self.years: Sequence[PlanYear] = [None]
        # If the plan's own years have faults, other sheets are not checked against them.
        self._is_sound = needs is not None and needs.is_sound(YEAR)
        if needs and (written := sorted({year for year in years_in(needs) if year})):
            self.years = written
            self._is_sound = self._is_sound and _is_complete(needs, written, book)

    def check(self, table: Table, problems: Problems) -> None:
        """Report each row of Cuotas or Restricciones whose year is not one of the plan's."""
        if not self._is_sound:
            return
        known = [year for year in self.years if year]
        for record, year in enumerate(years_in(table)):
            if year is None or year in known:
                continue
            if known:
                message = say(
                    "El plan no incluye ese año: {} solo tiene {}.", NEEDS.name, spans(known)
                )
                remedy = f"Corrija el año, borre la fila, o añada ese año a {NEEDS.name}."
            else:
                message = f"El plan es de un solo período, porque {NEEDS.name} no tiene años."
                remedy = f"Borre esta celda, o llene la columna {YEAR.name} de {NEEDS.name}."
            problems.error(table.at(record, YEAR, message, remedy))

    def in_force(self, year: PlanYear) -> Sequence[PlanYear]:
        """Return the periods in which a row holds, given what its Año says."""
        return self.years if year is None else [year]

    def warn_of_gap(self, table: Table, records: Sequence[int], problems: Problems) -> None:
        """Warn if the rows that give one limit year by year skip a year."""
        written = years_in(table)
        dated = {}
        for record in records:
            year = written[record]
            if year:
                dated[year] = record
        are_in_plan = all(year in self.years for year in dated)
        if not (self._is_sound and table.is_sound(YEAR) and are_in_plan):
            return
        for before, after in pairwise(sorted(dated)):
            if skipped := range(before + 1, after):
                message = say(
                    "Esta condición no tiene fila para {}, y entonces no rige.", spans(skipped)
                )
                remedy = "Si también debe regir entonces, añada su fila."
                problems.warn(table.at(dated[after], YEAR, message, remedy))


def years_in(table: Table) -> list[PlanYear]:
    """Return each row's year, with None for a blank or a faulty cell."""
    return [None if year is None else int(year) for year in table[YEAR]]


def spans(years: Sequence[int]) -> str:
    """Return years that are in order as «2026, 2027 y 2030 a 2034»."""
    return listed(list(_runs(years)))


def _runs(years: Sequence[int]) -> Iterator[str]:
    """Yield each run of three or more consecutive years as a range, and other years alone."""
    for _, run in groupby(enumerate(years), key=lambda pair: pair[1] - pair[0]):
        texts = [str(year) for _, year in run]
        if len(texts) > 2:
            yield f"{texts[0]} a {texts[-1]}"
        else:
            yield from texts


def _is_complete(needs: Table, years: Sequence[int], book: Book) -> bool:
    """Tell whether Necesidades has every year, and report what it lacks.

    It stops at the first kind of fault, since that would cause the later kinds too.
    """
    problems = book.problems
    written = years_in(needs)
    blanks = [record for record, year in enumerate(written) if year is None]
    for record in blanks:
        remedy = "Escriba su año, como en las demás filas."
        problems.error(needs.at(record, YEAR, "La celda está vacía.", remedy))
    if blanks:
        return False
    gaps = [(before, after) for before, after in pairwise(years) if after - before > 1]
    for before, after in gaps:
        message = say("Los años saltan de {} a {}, y el plan los necesita todos.", before, after)
        remedy = say("Corrija este año, o añada las filas de {}.", spans(range(before + 1, after)))
        problems.error(needs.at(written.index(after), YEAR, message, remedy))
    if gaps:
        return False
    _check_each_category(needs, years, book.keys.names(needs, KNOWN_CATEGORY), problems)
    return True


def _check_each_category(
    needs: Table, years: Sequence[int], categories: Sequence[str | None], problems: Problems
) -> None:
    """Report a category that has a need in some years only, which would leave it unprotected."""
    if not all(categories):  # the row that seems missing may be the one whose name is misspelt
        return
    written = years_in(needs)
    for category in dict.fromkeys(categories):
        records = [record for record, name in enumerate(categories) if name == category]
        own = {written[record]: record for record in records}
        missing = [year for year in years if year not in own]
        if missing and len(own) == len(records):  # a repeated year is reported as such
            nearest = min(own, key=lambda year: abs((year or 0) - missing[0]))
            message = say(
                "{} tiene necesidad en este año, pero no en {}.", category, spans(missing)
            )
            remedy = "Añada una fila por cada año que falte, con 0 si no hace falta nadie."
            problems.error(needs.at(own[nearest], YEAR, message, remedy))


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
