"""R, the professors that a department lacks, and its parts by area."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum

from claustro.faculty import equations
from claustro.faculty.records import parameters
from claustro.faculty.records.course_loads import CourseLoad
from claustro.faculty.records.departments import Membership
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import AREA
from claustro.faculty.records.staff import Staff, count_staff, on_leave
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean


@dataclass(frozen=True)
class AreaBalance:
    """The professors that an area's teaching needs, against those that it has."""

    name: str
    courses: Sequence[CourseLoad]
    staff: Staff
    sections: float
    hours: float
    need: float
    on_leave: float  # Pmej, or 0 where substitutes cover those on leave
    in_contest: float = 0.0  # posts granted to this area, and not yet filled

    @property
    def shortfall(self) -> float:
        return equations.shortfall(self.need, self.staff.equivalent)

    @property
    def surplus(self) -> float:
        return equations.surplus(self.need, self.staff.equivalent)

    @property
    def substitutes(self) -> float:
        """Those on leave whom R leaves out, since substitutes cover them."""
        return self.staff.improving - self.on_leave

    @property
    def gap(self) -> float:
        """The area's part of R, which may be negative."""
        lacking = self.shortfall + self.on_leave + self.staff.administrative - self.surplus
        return lacking - self.in_contest


def area_balance(
    name: str, courses: Sequence[CourseLoad], staff: Staff, constants: Constants
) -> AreaBalance:
    """Return the balance of an area with these courses and this staff."""
    sections = sum(course.counted_sections for course in courses)
    hours = fsum(course.counted_hours for course in courses)
    load, sections_each = constants[parameters.LOAD], constants.get(parameters.SECTIONS_EACH)
    need = equations.professors_needed(hours, sections, load, sections_each)
    return AreaBalance(name, courses, staff, sections, hours, need, on_leave(staff, constants))


@dataclass(frozen=True)
class Deficit:
    """A department's R, with the areas that it adds up."""

    areas: Sequence[AreaBalance]
    in_contest: float = 0.0  # posts granted and not yet filled, whether or not their area is known

    @cached_property
    def staff(self) -> Staff:
        parts = [area.staff for area in self.areas]
        return Staff(
            equivalent=fsum(part.equivalent for part in parts),
            eligible=fsum(part.eligible for part in parts),
            improving=fsum(part.improving for part in parts),
            administrative=fsum(part.administrative for part in parts),
        )

    @cached_property
    def need(self) -> float:
        return fsum(area.need for area in self.areas)

    @cached_property
    def students(self) -> int:
        """The enrolments in all its courses: a student counts once in each."""
        return sum(course.students for area in self.areas for course in area.courses)

    @cached_property
    def shortfall(self) -> float:
        """Preq: the shortfalls of the areas, added up."""
        return fsum(area.shortfall for area in self.areas)

    @cached_property
    def surplus(self) -> float:
        """Psob: the surpluses of the areas, added up."""
        return fsum(area.surplus for area in self.areas)

    @cached_property
    def on_leave(self) -> float:
        """Pmej as R counts it: 0 where substitutes cover those on leave."""
        return fsum(area.on_leave for area in self.areas)

    @property
    def in_contest_without_area(self) -> float:
        """The posts in contest that no area's balance has."""
        return round(self.in_contest - fsum(area.in_contest for area in self.areas), 12)

    @cached_property
    def gross(self) -> float:
        """R by equation 6, before the posts in contest."""
        administrative = self.staff.administrative
        return equations.deficit(self.shortfall, self.on_leave, administrative, self.surplus)

    @cached_property
    def total(self) -> float:
        """R, as Resultados has it."""
        return equations.net_deficit(self.gross, self.in_contest)


def department_deficit(
    key: str,
    records: Records,
    loads: Sequence[CourseLoad],
    constants: Constants,
    problems: Problems,
) -> Deficit:
    """Return a department's R by areas, and warn of an area with courses but no professor."""
    offered = records.courses
    people, people_areas = _by_area(records.professors, key)
    courses, course_areas = _by_area(offered, key)
    areas = []
    for area, name in sorted((people_areas | course_areas).items()):
        balance = area_balance(
            name=name,
            courses=sorted((loads[record] for record in courses[area]), key=lambda load: load.code),
            staff=count_staff(records, people[area], constants),
            constants=constants,
        )
        if balance.need and not people[area]:
            message = say("Ningún profesor de {} es de esta área.", offered.names[key])
            remedy = did_you_mean(name, people_areas.values()) + "Compruebe su nombre."
            problems.warn(offered.table.at(courses[area][0], AREA, message, remedy))
        areas.append(balance)
    return Deficit(areas)


def _by_area(members: Membership, key: str) -> tuple[defaultdict[str, list[int]], dict[str, str]]:
    """Return a department's records by area, and each area's name, both under the area's key.

    Of several spellings, the one chosen does not depend on the order of the rows.
    """
    areas, records = members.table.valid(AREA), members.records[key]
    spellings = sorted({areas[record] for record in records}, key=str.swapcase)
    area_keys = {name: Matching.NAMES.key(name) for name in spellings}
    grouped: defaultdict[str, list[int]] = defaultdict(list)
    for record in records:
        grouped[area_keys[areas[record]]].append(record)
    return grouped, {area_key: name for name, area_key in area_keys.items()}
