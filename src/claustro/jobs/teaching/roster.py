"""A plan measured and checked by plain counting, which shares nothing with the solver's model."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from math import fsum

from claustro.faculty.sheets.teaching import BALANCE, CHANGES, COVERAGE, VARIETY, WEIGHT
from claustro.jobs.teaching.staffing import (
    TOLERANCE,
    Activity,
    Holding,
    Offering,
    Plan,
    Professor,
    Staffing,
)


class Obstacle(Enum):
    """Why a professor cannot take one more section."""

    NOT_ALLOWED = auto()
    TOO_LARGE = auto()
    NO_HOURS = auto()
    UNAVAILABLE = auto()
    CLASH = auto()
    TOO_MANY_COURSES = auto()


class Roster:
    """Who has which sections."""

    def __init__(self, staffing: Staffing, plan: Plan | None = None) -> None:
        self.staffing = staffing
        self._sections: dict[Professor, Counter[Offering]] = defaultdict(Counter)
        self._taken: Counter[Offering] = Counter()
        for (professor, offering), count in (plan or {}).items():
            self.give(professor, offering, count)

    def give(self, professor: Professor, offering: Offering, count: int = 1) -> None:
        self._sections[professor][offering] += count
        self._taken[offering] += count

    def grant(self, holding: Holding) -> bool:
        """Give a holding's professor as many of its sections as fit. Return whether all do."""
        for offering in holding.offerings:
            while self.held(holding) < holding.count and self.left(offering):
                if self.obstacle(holding.professor, offering):
                    break
                self.give(holding.professor, offering)
        return self.held(holding) == holding.count

    @property
    def plan(self) -> Plan:
        return {
            (professor, offering): count
            for professor in self.staffing.professors
            for offering, count in self._sections[professor].items()
        }

    def sections(self, professor: Professor) -> Counter[Offering]:
        return self._sections[professor]

    def left(self, offering: Offering) -> int:
        return offering.count - self._taken[offering]

    def held(self, holding: Holding) -> int:
        """Return how many of a holding's sections its professor has."""
        own = self._sections[holding.professor]
        return min(holding.count, sum(own[offering] for offering in holding.offerings))

    def load(self, professor: Professor) -> float:
        own = self._sections[professor].items()
        return fsum(count * self.staffing.hours(professor, offering) for offering, count in own)

    def free(self, professor: Professor) -> float:
        return max(0.0, round(professor.capacity - self.load(professor), 9))

    def has_room(self, professor: Professor, offering: Offering) -> bool:
        return self.staffing.hours(professor, offering) <= self.free(professor) + TOLERANCE

    def share(self, professor: Professor) -> float:
        return self.load(professor) / professor.capacity if professor.capacity else 0.0

    def courses(self, professor: Professor) -> set[Activity]:
        return {each.activity for each in self._sections[professor] if not each.activity.is_project}

    def greatest_shares(self) -> dict[str, float]:
        """Return each department's greatest load, as a share of capacity."""
        shares: dict[str, float] = defaultdict(float)
        for professor in self.staffing.professors:
            shares[professor.department] = max(shares[professor.department], self.share(professor))
        return shares

    def cost(self, level: str) -> float:
        """Return what a level minimises."""
        staffing, plan = self.staffing, self.plan.items()
        if level == COVERAGE:
            return -fsum(
                count * offering.activity.hours
                for (_, offering), count in plan
                if not offering.activity.is_project
            )
        if level == CHANGES:
            return sum(holding.count - self.held(holding) for holding in staffing.previous)
        if level == WEIGHT:
            return -fsum(
                count * staffing.terms[professor, offering.activity].weight
                for (professor, offering), count in plan
            )
        if level == BALANCE:
            return fsum(self.greatest_shares().values())
        assert level == VARIETY
        return sum(len(self.courses(professor)) for professor in staffing.professors)

    def obstacle(self, professor: Professor, offering: Offering) -> Obstacle | None:
        """Return the first reason why the professor cannot take one more of these sections."""
        activity = offering.activity
        terms = self.staffing.terms.get((professor, activity))
        if terms is None or not professor.capacity:
            return Obstacle.NOT_ALLOWED
        if terms.hours > professor.capacity + TOLERANCE:
            return Obstacle.TOO_LARGE
        if offering.timetable.overlaps(professor.unavailable):
            return Obstacle.UNAVAILABLE
        if not self.has_room(professor, offering):
            return Obstacle.NO_HOURS
        if any(offering.timetable.overlaps(each.timetable) for each in self._sections[professor]):
            return Obstacle.CLASH
        is_limited = professor.most_courses is not None and not activity.is_project
        if is_limited and len(self.courses(professor) | {activity}) > (professor.most_courses or 0):
            return Obstacle.TOO_MANY_COURSES
        return None

    def faults(self) -> Iterator[str]:
        """Yield each rule that the plan breaks, by handing its sections out again one by one."""
        again = Roster(self.staffing)
        for (professor, offering), count in self.plan.items():
            for _ in range(count):
                if obstacle := again.obstacle(professor, offering):
                    yield obstacle.name
                    return
                again.give(professor, offering)
        if any(self.left(offering) < 0 for offering in self._taken):
            yield "more sections than there are"
        if any(self.held(holding) < holding.count for holding in self.staffing.fixed):
            yield "a fixed section has moved"
