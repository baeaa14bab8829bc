"""One level's integer programme: sections[professor, offering], under the levels before it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from math import floor

import numpy as np

from claustro.engines.lp.builder import Expression, ModelBuilder, total
from claustro.engines.lp.model import Floats
from claustro.faculty.sheets.teaching import BALANCE, CHANGES, COVERAGE, VARIETY, WEIGHT
from claustro.jobs.teaching.packings import Packing, packings
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import TOLERANCE, Activity, Offering, Professor, Staffing

ROOM = 1e-5  # left to a level that is held, since its value is a sum of rounded numbers


class TeachingProgramme:
    """The rules of a group of departments, to which each level adds what it needs."""

    def __init__(self, staffing: Staffing, most_share: float = 1.0) -> None:
        """`most_share` is the part of their capacity that anyone may use."""
        self._staffing = staffing
        self._build = ModelBuilder()
        self.model = self._build.model
        self._readers: list[Callable[[Roster], float]] = []  # each variable's value in a plan
        self._limit = {each: most_share * each.capacity + TOLERANCE for each in staffing.professors}
        self._sections: dict[Professor, dict[Offering, Expression]] = defaultdict(dict)
        self._teaches: dict[Professor, list[Expression]] = {}
        takers = defaultdict(list)
        for professor, offering in staffing.choices():
            if self._most(professor, offering):
                takers[offering].append(self._add_sections(professor, offering))
        for offering, taken in takers.items():
            self._build.require(total(taken) <= offering.count, "sections that there are")
        for professor in list(self._sections):
            self._limit_hours(professor)
            self._forbid_clashes(professor)
            if professor.most_courses is not None:
                courses = total(self._courses(professor))
                self._build.require(courses <= professor.most_courses, "different courses")
        for holding in staffing.fixed:
            held = self._among(holding.professor, holding.offerings)
            self._build.require(held >= holding.count, "fixed")

    def cost(self, level: str) -> Expression:
        """Return what a level minimises, as `Roster.cost` counts it."""
        return {
            COVERAGE: self._uncovered,
            CHANGES: self._changes,
            WEIGHT: self._weight_forgone,
            BALANCE: self._greatest_shares,
            VARIETY: self._different_courses,
        }[level]()

    def hold(self, level: str, reached: float) -> None:
        self._build.require(self.cost(level) <= reached + ROOM, level)

    def values_of(self, roster: Roster) -> Floats:
        return np.array([read(roster) for read in self._readers], float)

    def roster_of(self, values: Floats) -> Roster:
        roster = Roster(self._staffing)
        for professor, own in self._sections.items():
            for offering, sections in own.items():
                if count := round(sections.value(values)):
                    roster.give(professor, offering, count)
        return roster

    def _variable(
        self, read: Callable[[Roster], float], upper: float, whole: bool = True
    ) -> Expression:
        self._readers.append(read)
        return self._build.variable("", upper=upper, whole=whole)

    def _most(self, professor: Professor, offering: Offering) -> int:
        hours = self._staffing.hours(professor, offering)
        fitting = floor(self._limit[professor] / hours) if hours else offering.count
        return min(offering.count, fitting)

    def _add_sections(self, professor: Professor, offering: Offering) -> Expression:
        sections = self._variable(
            lambda roster: roster.sections(professor)[offering], self._most(professor, offering)
        )
        self._sections[professor][offering] = sections
        return sections

    def _among(self, professor: Professor, offerings: Sequence[Offering]) -> Expression:
        own = self._sections[professor]
        return total(own[offering] for offering in offerings if offering in own)

    def _load(self, professor: Professor) -> Expression:
        own = self._sections[professor].items()
        return total(self._staffing.hours(professor, each) * sections for each, sections in own)

    def _limit_hours(self, professor: Professor) -> None:
        """Make the professor choose one of the ways to fill their hours, if there are few.

        A limit on the sum says the same, but lets a fraction of a section fill every gap. The
        solver then takes far longer to prove that no plan is better.
        """
        by_size = defaultdict(list)
        for offering in self._sections[professor]:
            if hours := self._staffing.hours(professor, offering):
                by_size[hours].append(offering)
        stock = {size: sum(each.count for each in found) for size, found in by_size.items()}
        ways = packings(stock, self._limit[professor])
        if ways is None:
            self._build.require(self._load(professor) <= self._limit[professor], "capacity")
            return

        def first_that_holds(roster: Roster) -> Packing | None:
            own = roster.sections(professor)
            used = {size: sum(own[each] for each in found) for size, found in by_size.items()}
            return next((way for way in ways if all(used[at] <= way[at] for at in used)), None)

        def chooses(way: Packing) -> Expression:
            return self._variable(lambda roster: first_that_holds(roster) is way, upper=1)

        chosen = [chooses(way) for way in ways]
        self._build.require(total(chosen) <= 1, "one packing")
        for size, offerings in by_size.items():
            room = total(way[size] * choice for way, choice in zip(ways, chosen, strict=True))
            self._build.require(self._among(professor, offerings) <= room, "capacity")

    def _forbid_clashes(self, professor: Professor) -> None:
        """Two meetings overlap just when both are under way as the later one starts."""
        timed = [offering for offering in self._sections[professor] if offering.timetable]
        starts = {(each.day, each.start) for one in timed for each in one.timetable.meetings}
        crowds = (
            tuple(offering for offering in timed if offering.timetable.is_busy_at(*moment))
            for moment in sorted(starts)
        )
        for crowd in dict.fromkeys(crowds):
            if len(crowd) > 1:
                self._build.require(self._among(professor, crowd) <= 1, "one at a time")

    def _courses(self, professor: Professor) -> list[Expression]:
        """Return, for each course open to the professor, 1 if they teach it."""
        if professor not in self._teaches:
            by_course = defaultdict(list)
            for offering in self._sections[professor]:
                if not offering.activity.is_project:
                    by_course[offering.activity].append(offering)
            self._teaches[professor] = [
                self._course(professor, course, offerings)
                for course, offerings in by_course.items()
            ]
        return self._teaches[professor]

    def _course(
        self, professor: Professor, course: Activity, offerings: Sequence[Offering]
    ) -> Expression:
        most = {offering: self._most(professor, offering) for offering in offerings}
        if sum(most.values()) == 1:
            return self._among(professor, offerings)
        teaches = self._variable(lambda roster: course in roster.courses(professor), upper=1)
        for offering, sections in most.items():
            self._build.require(self._sections[professor][offering] <= sections * teaches, "course")
        hours = self._staffing.terms[professor, course].hours
        if hours and (fitting := floor(self._limit[professor] / hours)) < sum(most.values()):
            self._build.require(self._among(professor, offerings) <= fitting * teaches, "course")
        return teaches

    def _sum(self, value: Callable[[Professor, Activity], float]) -> Expression:
        return total(
            value(professor, offering.activity) * sections
            for professor, own in self._sections.items()
            for offering, sections in own.items()
        )

    def _uncovered(self) -> Expression:
        return -self._sum(lambda _, activity: 0 if activity.is_project else activity.hours)

    def _weight_forgone(self) -> Expression:
        terms = self._staffing.terms
        return -self._sum(lambda professor, activity: terms[professor, activity].weight)

    def _changes(self) -> Expression:
        moved = []
        for holding in self._staffing.previous:
            kept = self._variable(partial(Roster.held, holding=holding), upper=holding.count)
            self._build.require(kept <= self._among(holding.professor, holding.offerings), "kept")
            moved.append(holding.count - kept)
        return total(moved)

    def _greatest_shares(self) -> Expression:
        def greatest_of(department: str) -> Expression:
            return self._variable(
                lambda roster: roster.greatest_shares()[department], upper=2, whole=False
            )

        greatest = {name: greatest_of(name) for name in self._staffing.departments}
        for professor, own in self._sections.items():
            if own:
                allowed = professor.capacity * greatest[professor.department]
                self._build.require(self._load(professor) <= allowed, "share")
        return total(greatest.values())

    def _different_courses(self) -> Expression:
        return total(each for professor in self._sections for each in self._courses(professor))
