"""Reading the column Año, which in Necesidades sets the plan's years and elsewhere picks one."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from claustro.jobs.workforce.organisation import PlanYear
from claustro.jobs.workforce.sheets import KNOWN_CATEGORY, NEEDS, YEAR
from claustro.tables.book import Book
from claustro.tables.problems import Problems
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
