"""A workforce and its conditions, once read. Categories and groups are their names."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.tables.problems import Location

PlanYear: TypeAlias = int | None  # None is the only period of a plan without years


def in_year(year: PlanYear) -> str:
    """Return « en 2027», to end a name with, or nothing in a plan without years."""
    return "" if year is None else f" en {year}"


@dataclass(frozen=True, eq=False)
class Cohort:
    """The people of one category and one group."""

    category: str
    group: str  # empty where there are no groups
    current: float
    hiring_cost: Fuzzy | None  # None if Personal has no row for it
    origin: Location
    # Each of these is None where that way of shedding work is not open.
    dismissal_cost: float | None = None
    excess_cost: float | None = None
    half_time_cost: float | None = None

    @property
    def prices_surplus(self) -> bool:
        """Whether staff above its category's need must be paid for, as excess or as half time."""
        return self.excess_cost is not None or self.half_time_cost is not None

    @property
    def name(self) -> str:
        return f"{self.category} ({self.group})" if self.group else self.category

    def is_in(self, category: str | None, group: str | None) -> bool:
        """Tell whether it is of this category and group, where None stands for any."""
        return category in (None, self.category) and group in (None, self.group)


@dataclass(frozen=True)
class Transition:
    """The part of a category that ends the period in another, or in the same one."""

    source: str
    target: str
    old: float  # the rate for today's staff
    new: Fuzzy  # the rate for those hired
    origin: Location


@dataclass(frozen=True, eq=False)
class TrainingCourse:
    source: str
    target: str
    cost: Fuzzy
    origin: Location
    retention: float = 1  # the part of its trainees who arrive; the others leave the organisation


class Training(NamedTuple):
    """A course as one group takes it."""

    course: TrainingCourse
    cohort: Cohort  # that its trainees join

    def draws_from(self, cohort: Cohort) -> bool:
        """Tell whether its trainees leave this cohort."""
        return cohort.is_in(self.course.source, self.cohort.group)


@dataclass(frozen=True)
class Quota:
    """A limit on a group's percentage of a category, at the end of one period."""

    year: PlanYear
    category: str
    group: str
    sense: str
    percent: Fuzzy
    is_rigid: bool
    origin: Location


@dataclass(frozen=True)
class Count:
    """A term of a restriction."""

    concept: str
    category: str | None  # None for all
    group: str | None
    coefficient: Fuzzy
    year: PlanYear
    source: str | None = None  # the category that trainees come from; None for any


@dataclass(frozen=True)
class Restriction:
    """A limit on a sum of counts. One that holds every year is read as one for each."""

    name: str  # without its year
    counts: Sequence[Count]
    sense: str
    value: Fuzzy
    tolerance: float | None
    is_rigid: bool
    origin: Location

    @property
    def years(self) -> list[int]:
        """The years that it counts, in order. A plan without years has none."""
        return sorted({count.year for count in self.counts if count.year is not None})

    @property
    def when(self) -> str:
        """The ending that gives its name a year, or the span of years that it adds up."""
        years = self.years
        if len(years) > 1:
            return f" entre {years[0]} y {years[-1]}"
        return in_year(self.counts[0].year)


@dataclass(frozen=True)
class StaffNeed(Restriction):
    """What a category needs in one period. Its first count is that category's staff."""

    @property
    def category(self) -> str | None:
        return self.counts[0].category

    @property
    def year(self) -> PlanYear:
        return self.counts[0].year


@dataclass(frozen=True)
class Organisation:
    years: Sequence[PlanYear]  # in order, and with none skipped
    cohorts: Sequence[Cohort]  # every category with every group
    transitions: Sequence[Transition]
    courses: Sequence[TrainingCourse]
    needs: Sequence[StaffNeed]
    quotas: Sequence[Quota]
    restrictions: Sequence[Restriction]
    whole: bool  # whether each decision is of whole people
    fewest_dismissals: bool  # whether they come before the cost

    @property
    def has_years(self) -> bool:
        return self.years[0] is not None

    @property
    def allows_dismissals(self) -> bool:
        return any(cohort.dismissal_cost is not None for cohort in self.cohorts)

    @property
    def loses_trainees(self) -> bool:
        return any(course.retention < 1 for course in self.courses)

    @property
    def categories(self) -> list[str]:
        return list(dict.fromkeys(cohort.category for cohort in self.cohorts))

    @property
    def trainings(self) -> list[Training]:
        """Each course with each group."""
        return [
            Training(course, cohort)
            for course in self.courses
            for cohort in self.cohorts
            if cohort.category == course.target
        ]

    @property
    def has_tolerances(self) -> bool:
        return any(each.tolerance for each in (*self.needs, *self.restrictions))

    @property
    def is_fuzzy(self) -> bool:
        limits = (*self.needs, *self.restrictions)
        values = [
            *(cohort.hiring_cost for cohort in self.cohorts),
            *(transition.new for transition in self.transitions),
            *(course.cost for course in self.courses),
            *(quota.percent for quota in self.quotas),
            *(limit.value for limit in limits),
            *(count.coefficient for limit in limits for count in limit.counts),
        ]
        return any(value and value.range for value in values)

    def need_of(self, category: str, year: PlanYear) -> StaffNeed | None:
        needs = (need for need in self.needs if (need.category, need.year) == (category, year))
        return next(needs, None)

    def cohorts_of(self, category: str) -> list[Cohort]:
        return [cohort for cohort in self.cohorts if cohort.category == category]

    def staying(self, category: str) -> Transition | None:
        """Return the transition from a category to itself, if it has one."""
        ways_in = self.transitions_into(category)
        return next((each for each in ways_in if each.source == category), None)

    def transitions_into(self, category: str) -> list[Transition]:
        return [each for each in self.transitions if each.target == category]
