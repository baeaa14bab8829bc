"""The coming years before anyone is hired, and the limits that every plan must keep."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.records.professors import years_of_service
from claustro.faculty.records.sheets import HIRED, PROFESSORS
from claustro.faculty.sheets.decision import BY_TURNS, ROUNDING
from claustro.jobs.projection.demand import Demand, deficits_of
from claustro.jobs.projection.rates import Rates
from claustro.jobs.projection.reading import Assumptions, HiringTerms
from claustro.tables.constants import Constants

NOISE = 1e-9  # of a position
_DRAWS_AT_ONCE = 250_000


class Survival:
    """How many of today's professors remain in each year: on average, and in simulated runs.

    A professor's chance of staying is sₜ = sₜ₋₁·(1 − p(years of service in year t)).
    """

    def __init__(self, faculty: Faculty, constants: Constants, rates: Rates, years: int) -> None:
        records, cut = faculty.records, constants[parameters.CUT_DATE]
        assert records is not None
        hired = records.professors.table.valid(HIRED)
        # Sorted, so that the order of the rows changes neither a sum nor anyone's draw.
        people = sorted(
            (owner, years_of_service(hired[record], cut), records.shares[record])
            for owner, department in enumerate(faculty.departments)
            for record in department.records[PROFESSORS]
        )
        owners, today, self._shares = map(np.array, zip(*people, strict=True))
        service = today[:, None] + np.arange(1, years + 1)
        self._firsts = np.searchsorted(owners, range(len(faculty.departments)))
        self._stays = np.cumprod(1 - rates.of(service), axis=1)
        expected = self._shares[:, None] * self._stays
        is_eligible = service >= constants[parameters.SERVICE_YEARS]
        # These two have a row for each department, and a column for each year.
        self.staff: Floats = np.add.reduceat(expected, self._firsts)
        self.eligible: Floats = np.add.reduceat(expected * is_eligible, self._firsts)

    def simulated(self, runs: int, seed: int) -> Iterator[Floats]:
        """Yield batches of the staff, by run, department and year.

        A professor gets one draw for a whole run, and stays while sₜ is above it.
        """
        random = np.random.Generator(np.random.PCG64(seed)).random
        batch = max(1, _DRAWS_AT_ONCE // len(self._shares))
        for done in range(0, runs, batch):
            draws = random((min(batch, runs - done), len(self._shares)))
            by_year = [
                np.add.reduceat((draws < stays) * self._shares, self._firsts, axis=1)
                for stays in self._stays.T
            ]
            yield np.stack(by_year, axis=-1)


def positive_part(values: Floats) -> Floats:
    """Return max(0, values), with values as small as binary rounding noise taken for 0."""
    return np.where(values > NOISE, values, 0.0)


class Outlook:
    """The staff, the need and the shortfall of the coming years, if nobody is hired.

    Every array has a column for each year. Those with rows have one for each department. The posts
    in contest are filled from the first year on, by people who do not retire.
    """

    def __init__(self, today: Allocation, assumed: Assumptions) -> None:
        faculty, constants = today.faculty, today.constants
        self.today, self.assumed = today, assumed
        self.years = assumed.years
        self.terms: HiringTerms = assumed.terms
        self.names = [department.name for department in faculty.departments]
        self.weights = np.array(today.priorities) / 100
        self.demand = Demand(faculty, constants)
        self.survival = Survival(faculty, constants, assumed.rates, len(self.years))
        deficits = deficits_of(faculty)
        self.staff_today = np.array([each.staff.equivalent for each in deficits])
        self.released = np.array([[each.on_leave + each.staff.administrative] for each in deficits])
        self.in_contest = np.array([[each.in_contest] for each in deficits])
        self.staff = self.survival.staff
        self.retirements = positive_part(-np.diff(self.staff, prepend=self.staff_today[:, None]))
        self.students = self.demand.students[:, None] * assumed.growth
        self.need = self.demand.need(assumed.growth)
        self.shortfall = self.shortfall_with(self.staff)
        self.returned = self.terms.returned * self.retirements.sum(axis=0)
        self.pool = assumed.positions + self.returned

    def shortfall_with(self, staff: Floats) -> Floats:
        """Return what each department lacks if these remain of today's staff. It may be below 0."""
        lacking: Floats = self.need + self.released - staff - self.in_contest
        return lacking

    @cached_property
    def payroll(self) -> Floats:
        """The cost of those who remain and of the posts in contest. NaN where none is given."""
        remaining = self.assumed.cost * self.staff.sum(axis=0)
        cost: Floats = remaining + self.assumed.new_cost * self.in_contest.sum()
        return cost

    @property
    def goes_by_turns(self) -> bool:
        """Whether the year-by-year plan gives its posts by turns, which only whole posts can."""
        return self.terms.whole and self.today.constants[ROUNDING] == BY_TURNS

    @cached_property
    def office_limit(self) -> Floats:
        """The most that a department may have opened, up to and including each year."""
        return self._limit_on_opened(self.assumed.offices - self.staff - self.in_contest)

    @cached_property
    def budget_limit(self) -> Floats:
        """The most that the whole faculty may have opened, up to and including each year."""
        budget = self.assumed.budget
        room = (budget - self.payroll) / self.assumed.new_cost
        return self._limit_on_opened(np.where(np.isfinite(budget), room, np.inf))

    def usable(self, positions: Floats) -> Floats:
        """Return these amounts, rounded down if only whole positions can be opened."""
        return np.floor(positions + NOISE) if self.terms.whole else positions

    def _limit_on_opened(self, room: Floats) -> Floats:
        """Return the most that may be opened by each year, given the room that each year has.

        Nobody is dismissed, so a hire must fit in the year of arrival and in every later one.
        """
        lasting = np.minimum.accumulate(positive_part(room)[..., ::-1], axis=-1)[..., ::-1]
        last = len(self.years) - 1
        arrival = np.minimum(np.arange(last + 1) + self.terms.delay, last)
        return self.usable(lasting[..., arrival])


@dataclass(frozen=True)
class Plan:
    """The positions that each department opens in each year, and what comes of them."""

    outlook: Outlook
    opened: Floats

    @classmethod
    def without_hires(cls, outlook: Outlook) -> "Plan":
        return cls(outlook, np.zeros_like(outlook.shortfall))

    @cached_property
    def hired(self) -> Floats:
        """The new professors who are in their posts in each year."""
        waiting = np.pad(self.opened, ((0, 0), (self.outlook.terms.delay, 0)))
        return np.cumsum(waiting, axis=1)[:, : len(self.outlook.years)]

    @cached_property
    def deficit(self) -> Floats:
        return positive_part(self.outlook.shortfall - self.hired)

    @property
    def weighted_deficit(self) -> float:
        return float(self.outlook.weights @ self.deficit.sum(axis=1))

    @property
    def positions(self) -> float:
        return float(self.opened.sum())

    @property
    def payroll(self) -> Floats:
        cost: Floats = self.outlook.payroll + self.outlook.assumed.new_cost * self.hired.sum(axis=0)
        return cost
