"""What may have been left behind between two rounds: old contests, filled posts, and dates."""

from collections.abc import Iterator, Sequence

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.records.parameters import DEDICATION_FACTORS
from claustro.faculty.rounds.figures import RoundFigures, figures_of
from claustro.faculty.rounds.names import round_year, year_in
from claustro.faculty.rounds.previous import PreviousRound
from claustro.faculty.rounds.settings import DATES, circumstances
from claustro.faculty.sheets import decision as sheets
from claustro.faculty.sheets.indicators import YEAR
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.problems import Problem
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

OLD_CONTEST = 2  # years
_NOISE = 1e-6


def round_warnings(
    allocation: Allocation, book: FacultyBook, previous: PreviousRound | None
) -> Iterator[Problem]:
    """Yield a warning for each row of Otorgados and each date that seems not to be up to date."""
    granted = book.peek(sheets.GRANTED)
    if granted:
        yield from _old_contests(granted, allocation.constants)
    if previous and allocation.faculty.from_records:
        yield from _frozen_dates(allocation, book, previous)
        if granted:
            yield from _contests_perhaps_filled(granted, allocation, previous)


def _open_contests(granted: Table) -> list[int]:
    return [
        record
        for record, state in enumerate(granted[sheets.STATE])
        if state == sheets.IN_CONTEST and granted[sheets.QUANTITY][record]
    ]


def _old_contests(granted: Table, constants: Constants) -> Iterator[Problem]:
    this_year = round_year(constants)
    for record in _open_contests(granted):
        year = year_in(granted.valid(sheets.GRANTED_ROUND)[record])
        if year is not None and this_year - year >= OLD_CONTEST:
            message = say(
                "Lleva {} años en concurso, y se sigue restando del déficit de «{}».",
                this_year - year,
                granted.valid(sheets.GRANTED_DEPARTMENT)[record],
            )
            remedy = (
                f"Si el concurso ya terminó, ponga «{sheets.FILLED}», «{sheets.VOID}» o "
                f"«{sheets.CANCELLED}» en su Estado."
            )
            yield granted.at(record, sheets.STATE, message, remedy)


def _contests_perhaps_filled(
    granted: Table, allocation: Allocation, previous: PreviousRound
) -> Iterator[Problem]:
    """Warn where the staff grew by a post that is still in contest, and so would count twice."""
    records = _open_contests(granted)
    owners = NameIndex(granted[sheets.GRANTED_DEPARTMENT][record] for record in records)
    earlier = NameIndex(each.name for each in previous.figures)
    for now in figures_of(allocation):
        position = earlier.find(now.name)
        own = [records[each] for each in owners.positions.get(Matching.NAMES.key(now.name), [])]
        if position is None or not own:
            continue
        growth = _unexplained_growth(previous.figures[position], now)
        if growth > _NOISE and growth + _NOISE >= _smallest(granted, own, allocation.constants):
            message = say(
                "La planta de «{}» creció en {} desde la ronda anterior, y este cargo sigue en "
                "concurso. Si su profesor ya figura en Profesores, cuenta dos veces.",
                now.name,
                up_to_two_decimals(growth),
            )
            remedy = f"Si es así, ponga «{sheets.FILLED}» en su Estado."
            yield granted.at(own[0], sheets.STATE, message, remedy)


def _unexplained_growth(before: RoundFigures, now: RoundFigures) -> float:
    """Return the growth of the staff, less the contests that have ended meanwhile."""
    if before.causes is None or now.causes is None:
        return 0.0
    ended = max(0.0, before.in_contest + before.posts - now.in_contest)
    return now.causes.staff - before.causes.staff - ended


def _smallest(granted: Table, records: Sequence[int], constants: Constants) -> float:
    dedications = granted.valid(sheets.DEDICATION)
    return min(constants[DEDICATION_FACTORS[dedications[record]]] for record in records)


def _frozen_dates(
    allocation: Allocation, book: FacultyBook, previous: PreviousRound
) -> Iterator[Problem]:
    """Warn of each date that is still the last round's, though the data have moved on."""
    constants, now = allocation.constants, circumstances(allocation)
    year_before = year_in(previous.settings.get(parameters.YEAR.name, ""))
    activities = book.peek(book.declared.activities)
    years = [*(activities[YEAR] if activities else ()), constants.get(parameters.YEAR)]
    latest = max(filter(None, years), default=0)
    if year_before is None or latest <= year_before:
        return
    # A period such as «A» may rightly be the same every year.
    dated = [each for each in DATES if year_in(now[each.name])]
    frozen = [each for each in dated if now[each.name] == previous.settings.get(each.name)]
    if parameters.YEAR in frozen:
        frozen = [parameters.YEAR]  # the other dates follow it
    for parameter in frozen:
        message = say(
            "La constante «{}» sigue como en la ronda anterior, aunque ya hay datos de {}.",
            parameter.name,
            f"{latest:.0f}",
        )
        yield constants.at(parameter, message, "Póngala al día, si esta ronda es de esos datos.")
