"""Read the sheets of Proyectar, and check them against the faculty."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty import parameters
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.sheets import projection as sheets
from claustro.faculty.sheets.indicators import INDICATORS
from claustro.faculty.sheets.projection import MOST_YEARS, WHEN, WHERE, YEAR
from claustro.jobs.projection import rates, slips
from claustro.jobs.projection.rates import Rates
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Location, ProblemKind, Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed


class HiringTerms(NamedTuple):
    """How positions may be opened."""

    returned: float = 0.0  # the part of what retirements vacate that joins the pool
    carries_over: bool = False
    delay: int = 0
    whole: bool = False


class Given(NamedTuple):
    """The sheets as read. An optional one without records is None."""

    projection: Table | None
    retirement: Table | None
    past: Table | None
    by_department: Table | None


@dataclass(frozen=True)
class Assumptions:
    """What the user expects. Arrays have a column per year, and some a row per department."""

    years: range
    positions: Floats
    growth: Floats  # the enrolment as a multiple of today's
    offices: Floats  # infinite where there is no limit
    budget: Floats  # likewise
    cost: Floats  # NaN until one is given
    new_cost: Floats
    rates: Rates
    terms: HiringTerms
    target_year: int
    projection: Table  # in the order of the years
    by_department: Table | None
    tables: Sequence[Table]


def read_sheets(book: Book, *, is_required: bool) -> Given:
    """Return the sheets, and report the faults that each has by itself."""
    problems = book.problems
    projection = _read_projection(book, is_required)
    retirement, past, by_department = (
        book.optional(sheet) or None
        for sheet in (sheets.RETIREMENT, sheets.PAST, sheets.BY_DEPARTMENT)
    )
    if projection:
        problems.errors += projection.repeated(projection[YEAR], YEAR, "Ese año ya está")
        problems.warnings += slips.in_growth(projection, sheets.GROWTH)
    if retirement:
        rates.check_retirement(retirement, problems)
        problems.warnings += slips.in_retirement(retirement)
    if past:
        rates.check_past(past, problems)
    if by_department:
        problems.warnings += slips.in_growth(by_department, sheets.OWN_GROWTH)
    return Given(projection or None, retirement, past, by_department)


def _read_projection(book: Book, is_required: bool) -> Table | None:
    """Return None also if a row lacks its year, which the reader would drop as a row of totals."""
    problems = book.problems
    before = len(problems.warnings)
    table = book.required(sheets.PROJECTION) if is_required else book.optional(sheets.PROJECTION)
    unlabelled = [
        warning
        for warning in problems.warnings[before:]
        if warning.kind is ProblemKind.TOTAL_ROW and not warning.value
    ]
    for warning in unlabelled:
        problems.warnings.remove(warning)
        remedy = "Escríbalo. Si es una fila de totales, escriba «Total» en su lugar."
        error = replace(warning, message="A esta fila le falta el año.", remedy=remedy)
        problems.error(error.as_kind(ProblemKind.GENERAL))
    return None if unlabelled else table


def read_assumptions(
    given: Given, faculty: Faculty, constants: Constants, problems: Problems
) -> Assumptions | None:
    """Return what the sheets assume, or None if they or anything read before have an error."""
    if not _has_dates(faculty, constants, problems) or given.projection is None:
        return None
    if not given.projection.is_sound(YEAR):
        return None
    if not _are_consecutive(given.projection, constants, problems):
        return None
    order = sorted(range(len(given.projection)), key=given.projection.valid(YEAR).__getitem__)
    table = given.projection.subset(order)
    years = range(int(table.valid(YEAR)[0]), int(table.valid(YEAR)[-1]) + 1)
    _check_costs(table, problems)
    _check_constants(constants, years, problems)
    owners = []
    if given.by_department:
        owners = _owners(given.by_department, faculty, years, problems)
    if problems.errors:
        return None
    problems.warnings += slips.in_blanks(table)
    checked = given._replace(projection=table)
    return _assumptions(checked, years, owners, faculty, constants, problems)


def _assumptions(
    given: Given,
    years: range,
    owners: Sequence[int | None],
    faculty: Faculty,
    constants: Constants,
    problems: Problems,
) -> Assumptions:
    """Turn sheets without errors into arrays. Proyección is in the order of the years.

    `owners` has the department of each record of `given.by_department`.
    """
    table = given.projection
    assert table is not None
    retirement = given.retirement or Table.of(sheets.RETIREMENT, sheets.ASSUMED_RATES)
    chances = rates.given_rates(retirement)
    if past := given.past:
        assert faculty.records is not None
        past = rates.without_the_serving(past, faculty.records, problems)
        chances = rates.estimated_rates(chances, past, faculty.records, constants, problems)
    growth = np.tile(np.array(table.valid(sheets.GROWTH), float), (len(faculty.departments), 1))
    offices = np.full(growth.shape, np.inf)
    if given.by_department:
        _apply_own(given.by_department, owners, years, growth, offices)
    cost, new_cost = _kept_on(table[sheets.COST]), _kept_on(table[sheets.NEW_COST])
    return Assumptions(
        years=years,
        positions=np.array(table.valid(sheets.POSITIONS), float),
        growth=np.cumprod(1 + growth / 100, axis=1),
        offices=offices,
        budget=np.array([np.inf if each is None else each for each in table[sheets.BUDGET]]),
        cost=cost,
        new_cost=np.where(np.isnan(new_cost), cost, new_cost),
        rates=chances,
        terms=_hiring_terms(constants),
        target_year=int(constants.get(sheets.TARGET_YEAR) or years[-1]),
        projection=table,
        by_department=given.by_department,
        tables=[each for each in (table, retirement, past, given.by_department) if each],
    )


def _hiring_terms(constants: Constants) -> HiringTerms:
    return HiringTerms(
        returned=constants[sheets.RETURNED] / 100,
        carries_over=constants[sheets.CARRY_OVER] == YES,
        delay=int(constants[sheets.DELAY]),
        whole=constants[sheets.WHOLE] == YES,
    )


def _has_dates(faculty: Faculty, constants: Constants, problems: Problems) -> bool:
    if faculty.records is None:
        message = "Para proyectar hacen falta las fechas de ingreso y los inscritos."
        remedy = "Llene Profesores, Materias, Inscritos y Actividades, en lugar de Indicadores."
        problems.error(Location(INDICATORS.name).problem(message, remedy))
        return False
    if constants.get(parameters.CUT_DATE) is None:
        message = "Falta saber desde qué fecha se proyecta."
        remedy = "Escriba en Constantes el «Año» o la «Fecha de corte»."
        problems.error(constants.at(parameters.CUT_DATE, message, remedy))
        return False
    return True


def _are_consecutive(table: Table, constants: Constants, problems: Problems) -> bool:
    """Report each year that is not after the cut date, is too far off, or follows a gap."""
    cut = constants[parameters.CUT_DATE]
    first, last = cut.year + 1, cut.year + MOST_YEARS
    start = say(
        "La proyección empieza en {}, porque la fecha de corte es el {}.", first, shown(cut)
    )
    expected = first
    for year, record in sorted((int(year), row) for row, year in enumerate(table.valid(YEAR))):
        if year < first:
            remedy = "Borre la fila, o corrija el año o la constante «Fecha de corte»."
            problems.error(table.at(record, YEAR, start, remedy))
        elif year > last:
            message = say("Se proyectan hasta {} años: de {} a {}.", MOST_YEARS, first, last)
            problems.error(table.at(record, YEAR, message, "Borre la fila, o corrija el año."))
        else:
            if missing := [str(each) for each in range(expected, year)]:
                lacks = "Falta el año" if len(missing) == 1 else "Faltan los años"
                message = lacks + say(" {}.", listed(missing))
                if expected == first:
                    message += " " + start
                remedy = "Añada una fila por año, con 0 en «Cargos» si no habrá ninguno."
                problems.error(table.at(record, YEAR, message, remedy))
            expected = year + 1
    return sorted(table.valid(YEAR)) == list(range(first, min(first + len(table), last + 1)))


def _check_costs(table: Table, problems: Problems) -> None:
    for record in range(len(table)):
        if not table.is_blank(record, sheets.COST):
            return
        if table[sheets.BUDGET][record] is not None:
            message = "Para aplicar el presupuesto falta saber cuánto cuesta un cargo."
            remedy = f"Escríbalo en esta fila, en la columna «{sheets.COST.name}»."
            column = sheets.COST if table.has(sheets.COST) else sheets.BUDGET
            problems.error(table.at(record, column, message, remedy))
            return


def _check_constants(constants: Constants, years: range, problems: Problems) -> None:
    target = constants.get(sheets.TARGET_YEAR)
    if target is not None and int(target) not in years:
        message = "Ese año no está en Proyección."
        problems.error(constants.at(sheets.TARGET_YEAR, message, _one_of(years)))
    if constants[sheets.DELAY] >= len(years):
        message = say("Con esa espera, ningún cargo se ocuparía hasta después de {}.", years[-1])
        problems.error(constants.at(sheets.DELAY, message, "Bájela, o añada años a Proyección."))
    if (constants.get(sheets.PAST_FROM) or 0) >= years[0]:
        message = "Es posterior a la fecha de corte."
        remedy = say("Escriba un año anterior a {}, o déjela en blanco.", years[0])
        problems.error(constants.at(sheets.PAST_FROM, message, remedy))
    returned = constants[sheets.RETURNED]
    if 0 < returned <= 1:
        message = say(
            "Se toma como {} % de los cargos que quedan vacantes.", spanish_number(returned)
        )
        remedy = say("Si quería decir {} %, escríbalo así.", spanish_number(100 * returned))
        problems.warn(constants.at(sheets.RETURNED, message, remedy))


def _one_of(years: range) -> str:
    return say("Escriba un año entre {} y {}, o deje la celda en blanco.", years[0], years[-1])


def _owners(table: Table, faculty: Faculty, years: range, problems: Problems) -> list[int | None]:
    """Return the department of each record, and report those that cannot be applied."""
    owners = NameIndex(each.name for each in faculty.departments).resolve(
        table,
        WHERE,
        problems,
        message="Ese departamento no está en el reparto.",
        remedy="Escríbalo como en Resultados.",
    )
    for record, year in enumerate(table[WHEN]):
        if year is not None and int(year) not in years:
            problems.error(table.at(record, WHEN, "Ese año no está en Proyección.", _one_of(years)))
    if not table.is_sound(WHEN):
        return owners
    for column in (sheets.OWN_GROWTH, sheets.OFFICES):
        cells = zip(owners, table[WHEN], table[column], strict=True)
        keys = [None if None in (owner, value) else (owner, year) for owner, year, value in cells]
        problems.errors += table.repeated(keys, column, "Ese departamento y ese año ya lo tienen")
    return owners


def _apply_own(
    table: Table, owners: Sequence[int | None], years: range, growth: Floats, offices: Floats
) -> None:
    """Write each department's own figures: first those for all years, then year after year."""
    for record in sorted(range(len(table)), key=lambda record: table[WHEN][record] or 0):
        owner, year = owners[record], table[WHEN][record]
        if year is None:
            start, end = 0, len(years)
        else:
            start = years.index(int(year))
            end = start + 1
        percent, room = table[sheets.OWN_GROWTH][record], table[sheets.OFFICES][record]
        if percent is not None:
            growth[owner, start:end] = percent
        if room is not None:
            offices[owner, start:] = room


def _kept_on(values: Sequence[float | None]) -> Floats:
    """Return the values with each blank as the one before it, or NaN before the first."""
    filled = [np.nan]
    for value in values:
        filled.append(filled[-1] if value is None else value)
    return np.array(filled[1:])
