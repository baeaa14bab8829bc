"""The coming years before anyone is hired, and the limits that every plan must keep."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty.allocation import Allocation
from claustro.jobs.projection.demand import Demand, deficits_of
from claustro.jobs.projection.reading import Assumptions, HiringTerms
from claustro.jobs.projection.survival import Survival

NOISE = 1e-9  # of a position


def positive_part(values: Floats) -> Floats:
    """Return max(0, values), less what thirds leave when they cancel in binary."""
    return np.where(values > NOISE, values, 0.0)


class Outlook:
    """Arrays have a column for each year, and any rows are the faculty's departments."""

    def __init__(self, today: Allocation, assumed: Assumptions) -> None:
        faculty, constants = today.faculty, today.constants
        self.today, self.assumed = today, assumed
        self.years = assumed.years
        self.terms: HiringTerms = assumed.terms
        self.names = [department.name for department in faculty.departments]
        self.weights = np.array(today.priorities) / 100
        self.demand = Demand(faculty, constants)
        self.survival = Survival(faculty, constants, assumed.rates, len(self.years))
        staffs = [deficit.staff for deficit in deficits_of(faculty)]
        self.staff_today = np.array([staff.equivalent for staff in staffs])
        self.released = np.array([[staff.improving + staff.administrative] for staff in staffs])
        self.staff = self.survival.staff
        self.retirements = positive_part(-np.diff(self.staff, prepend=self.staff_today[:, None]))
        self.students = self.demand.students[:, None] * assumed.growth
        self.need = self.demand.need(assumed.growth)
        self.shortfall = self.need + self.released - self.staff
        self.returned = self.terms.returned * self.retirements.sum(axis=0)
        self.pool = assumed.positions + self.returned

    @cached_property
    def payroll(self) -> Floats:
        """The cost of those of today's professors who remain. It is NaN where none is given."""
        cost: Floats = self.assumed.cost * self.staff.sum(axis=0)
        return cost

    @cached_property
    def office_limit(self) -> Floats:
        """The most that a department may have opened, up to and including each year."""
        return self._limit_on_opened(self.assumed.offices - self.staff)

    @cached_property
    def budget_limit(self) -> Floats:
        """The most that the whole faculty may have opened, up to and including each year."""
        budget = self.assumed.budget
        room = (budget - self.payroll) / self.assumed.new_cost
        return self._limit_on_opened(np.where(np.isfinite(budget), room, np.inf))

    def usable(self, positions: Floats) -> Floats:
        """Return what can be opened of these amounts."""
        return np.floor(positions + NOISE) if self.terms.whole else positions

    def _limit_on_opened(self, room: Floats) -> Floats:
        """Nobody is dismissed, so a hire must fit in every year from the one of arrival on."""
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
