"""The next round's Constantes: as the user gave them, less those that would hold it in this one."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.records.parameters import PERIOD
from claustro.faculty.records.periods import periods_of
from claustro.faculty.rounds.settings import DATES
from claustro.faculty.sheets import decision
from claustro.faculty.sheets.indicators import YEAR
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.sheet import AnyColumn


class NextConstants(NamedTuple):
    values: Constants
    cleared: Sequence[AnyColumn]  # they had a value, and are now blank
    to_review: Sequence[AnyColumn]  # they keep a value that was meant for the closed round


def next_constants(
    allocation: Allocation, book: FacultyBook, overrides: Mapping[str, Cell]
) -> NextConstants:
    """Return the constants as they were given, and not as the allocation worked them out.

    Ronda is cleared, and so is each date that would be worked out the same from today's data.
    """
    constants = read_constants(parameters.CONSTANTS, book.with_tables({}), overrides)
    parameters.available_positions(constants, Problems())  # an override sets its twin aside
    needless = [decision.ROUND, *_needless_dates(allocation, book)]
    cleared = [each for each in needless if constants.get(each) is not None]
    for each in cleared:
        constants.set(each, None)
    of_one_round = (parameters.POSITIONS, parameters.HOURS, decision.BUDGET, *DATES)
    to_review = [each for each in of_one_round if constants.get(each) is not None]
    return NextConstants(constants, cleared, to_review)


def _needless_dates(allocation: Allocation, book: FacultyBook) -> list[AnyColumn]:
    records, constants = allocation.faculty.records, allocation.constants
    if records is None:
        return list(DATES)
    needless: list[AnyColumn] = []
    year = constants.get(parameters.YEAR)
    activities = book.peek(book.declared.activities)
    if activities and year == max(filter(None, activities[YEAR]), default=None):
        needless.append(parameters.YEAR)
    if year and constants.get(parameters.CUT_DATE) == date(int(year), 12, 31):
        needless.append(parameters.CUT_DATE)
    periods, _ = periods_of(records.enrolment)
    if len(NameIndex(periods, Matching.CODES)) < 2:
        needless.append(PERIOD)
    return needless
