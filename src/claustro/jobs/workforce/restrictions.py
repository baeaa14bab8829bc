"""Reading Restricciones, where the rows of one name make one limit, or one for each year."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.conditions import Horizon, read_limit, spans, years_in
from claustro.jobs.workforce.organisation import Count, PlanYear, Restriction
from claustro.jobs.workforce.sheets import FIRST_SENSE, TRAINED_FROM, VALUE, YEAR
from claustro.lp_reports.sheets import TOLERANCE
from claustro.tables.book import Book
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say


def read_restrictions(table: Table, book: Book, horizon: Horizon) -> list[Restriction]:
    """Return a restriction for each name and year, with a term for each row that holds then."""
    horizon.check(table, book.problems)
    reader = _Reader(table, book, horizon)
    by_name = NameIndex.of(table, sheets.NAME).positions.values()
    return [each for records in by_name for each in reader.restrictions(records)]


class _Reader:
    def __init__(self, table: Table, book: Book, horizon: Horizon) -> None:
        self._table = table
        self._horizon = horizon
        self._problems = book.problems
        self._categories = book.keys.names(table, sheets.ANY_CATEGORY)
        self._groups = book.keys.names(table, sheets.ANY_GROUP)
        self._sources = book.keys.names(table, TRAINED_FROM)
        self._years = years_in(table)

    def restrictions(self, records: Sequence[int]) -> Iterator[Restriction]:
        """Yield the restrictions that the rows of one name make.

        A head is a row that states the limit. The other rows only add terms to it.
        """
        self._check_sources(records)
        if any((YEAR.name, record) in self._table.faulty for record in records):
            return
        heads = [record for record in records if self._states_limit(record)] or records[:1]
        if not self._has_clear_years(records, heads):
            return
        named_years = {self._years[record] for record in records} - {None}
        if len(heads) == 1 and self._years[heads[0]] and len(named_years) > 1:
            yield from self._over_years(records)
        else:
            yield from self._year_by_year(records, heads, named_years)

    def _year_by_year(
        self, records: Sequence[int], heads: Sequence[int], named_years: set[PlanYear]
    ) -> Iterator[Restriction]:
        """Yield a restriction for each year that a row names, or for all if a head names none.

        A year that has rows and no limit is reported as lacking it.
        """
        self._horizon.warn_of_gap(self._table, heads, self._problems)
        years = set(named_years)
        if any(self._years[head] is None for head in heads):
            years.update(self._horizon.years)
        for year in sorted(years, key=lambda year: year or 0):
            own = [record for record in records if self._years[record] in (None, year)]
            restriction = self._restriction(own)
            counts = [replace(count, year=year) for count in restriction.counts]
            yield replace(restriction, counts=counts)

    def _states_limit(self, record: int) -> bool:
        """Tell whether a row has a Valor, or has both a year and a Sentido and so should have."""
        has_own_sense = self._years[record] and not self._table.is_blank(record, FIRST_SENSE)
        return bool(has_own_sense) or not self._table.is_blank(record, VALUE)

    def _has_clear_years(self, records: Sequence[int], heads: Sequence[int]) -> bool:
        """Tell whether each year has one limit and each term once, and report it if not."""
        table, years = self._table, self._years
        errors = []
        general = next((head for head in heads if years[head] is None), None)
        with_value = (head for head in heads if not table.is_blank(head, VALUE))
        dated = next((head for head in with_value if years[head]), None)
        if general is not None and dated is not None:
            year, cell = years[dated], table.cell(dated, VALUE)
            message = say(
                "Sin año, este límite rige en todos, y {} ya tiene el suyo en {}.", year, cell
            )
            remedy = "Escriba una fila para cada año o, si deben regir los dos, cambie un nombre."
            errors.append(table.at(general, YEAR, message, remedy))
        for again, first in repeats(map(self._dated_term, records)):
            message = say(
                "Ese año de la restricción ya está en {}.", table.cell(records[first], YEAR)
            )
            remedy = "Corrija el año o, si es otra restricción, dele otro nombre."
            errors.append(table.at(records[again], YEAR, message, remedy))
        self._problems.errors += errors
        return not errors

    def _dated_term(self, record: int) -> Hashable | None:
        """Return what a row counts and in which year, or None if it names no year."""
        year = self._years[record]
        if not year:
            return None
        concept = self._table[sheets.CONCEPT][record]
        return concept, self._categories[record], self._groups[record], self._sources[record], year

    def _over_years(self, records: Sequence[int]) -> Iterator[Restriction]:
        """Yield the one limit on a sum of several years, such as a budget for the whole plan."""
        undated = [record for record in records if self._years[record] is None]
        for record in undated:
            message = "Esta restricción suma varios años, y no se sabe de cuál es esta fila."
            remedy = "Escriba su año. Si cuenta en varios, ponga una fila para cada uno."
            self._problems.error(self._table.at(record, YEAR, message, remedy))
        if not undated:
            restriction = self._restriction(records)
            years = spans(restriction.years)
            message = say("Este límite vale para la suma de {}, no para cada año.", years)
            remedy = "Si quiere un límite por año, escriba Sentido y Valor en la fila de cada uno."
            self._problems.warn(restriction.origin.problem(message, remedy))
            yield restriction

    def _restriction(self, records: Sequence[int]) -> Restriction:
        table, problems = self._table, self._problems
        head = _record_with_limit(table, records)
        _check_single_limit(table, head, records, problems)
        counts = [
            Count(
                concept=table[sheets.CONCEPT][record] or "",
                category=self._categories[record],
                group=self._groups[record],
                coefficient=_coefficient(table, record, head, problems),
                year=self._years[record],
                source=self._sources[record],
            )
            for record in records
        ]
        return Restriction(
            name=table.valid(sheets.NAME)[head],
            counts=counts,
            sense=table[FIRST_SENSE][head] or "",
            value=read_limit(table, head, VALUE, sheets.VALUE_RANGE, problems),
            tolerance=table[TOLERANCE][head],
            is_rigid=any(table[sheets.FLEXIBLE_BY_DEFAULT][each] == YES for each in records),
            origin=table.location(head, VALUE),
        )

    def _check_sources(self, records: Sequence[int]) -> None:
        for record in records:
            concept = self._table[sheets.CONCEPT][record]
            if self._sources[record] and concept not in (None, sheets.TRAINED):
                message = f"«{TRAINED_FROM.name}» solo vale con el Concepto «{sheets.TRAINED}»."
                remedy = "Borre esta celda. La categoría que se cuenta va en Categoría."
                self._problems.error(self._table.at(record, TRAINED_FROM, message, remedy))


def _record_with_limit(table: Table, records: Sequence[int]) -> int:
    """Return the restriction's head: its first row, unless the sheet has been sorted."""
    return next((record for record in records if not table.is_blank(record, VALUE)), records[0])


def _check_single_limit(
    table: Table, head: int, records: Sequence[int], problems: Problems
) -> None:
    """Check that the head states the limit, and that no other row contradicts it."""
    for required in (FIRST_SENSE, VALUE):
        if table.is_blank(head, required):
            remedy = say(
                "Escriba {} en la primera fila de la restricción.", required.kind.describe()
            )
            problems.error(table.at(head, required, "La celda está vacía.", remedy))
    for record in records:
        has_value = table[VALUE][record] is not None
        of_the_limit: list[AnyColumn] = [FIRST_SENSE, VALUE, TOLERANCE]
        if has_value:
            of_the_limit += sheets.VALUE_RANGE.columns
        for column in of_the_limit:
            if table[column][record] not in (None, table[column][head]):
                in_force = table.cell(head, column)
                message = say("Las filas de igual nombre se suman, y ya rige {}.", in_force)
                remedy = "Borre esta celda o, si es otra restricción, dele otro nombre."
                problems.error(table.at(record, column, message, remedy))
        if has_value and record != head:
            message = say("Esta fila se suma a la {}: el límite es uno solo.", table.rows[head] + 1)
            remedy = "Si son dos restricciones, deles nombres distintos."
            problems.warn(table.at(record, VALUE, message, remedy))


def _coefficient(table: Table, record: int, head: int, problems: Problems) -> Fuzzy:
    """Return a row's coefficient. Desde and Hasta belong to it only in a row without Valor."""
    plain = table[sheets.COEFFICIENT][record] or 0
    if record == head or table[VALUE][record] is not None:
        return Fuzzy(plain)
    return Fuzzy(plain, sheets.VALUE_RANGE.read(table, record, problems))
