"""What there is to share out: the sections of each course, and the units of each project."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from claustro.faculty.records.course_loads import CourseLoad
from claustro.faculty.records.records import Records
from claustro.faculty.records.sections import section_identities
from claustro.faculty.records.sheets import (
    AREA,
    CAMPUS,
    CODE,
    DEPARTMENT,
    ENROLLED,
    SCHOOL,
    SECTION,
    TIMETABLE,
)
from claustro.faculty.sheets import teaching as sheets
from claustro.jobs.teaching.staffing import Activity, Offering
from claustro.jobs.teaching.timetable import Timetable
from claustro.tables.causes import summed_up
from claustro.tables.grid import shown
from claustro.tables.problems import ProblemKind, Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.table import Table
from claustro.tables.text import did_you_mean, fold, words_of


class Catalogue:
    """The activities under the keys of their codes, each with its offerings."""

    def __init__(self, records: Records, loads: Sequence[CourseLoad]) -> None:
        self._records = records
        self.activities: dict[str, Activity] = {}
        self.offerings: dict[Activity, list[Offering]] = {}
        table = records.courses.table
        for department, members in records.courses.records.items():
            for record in members:
                load = loads[record]
                course = Activity(
                    code=load.code,
                    name=load.name,
                    department=records.professors.names[department],
                    area=table.valid(AREA)[record],
                    hours=load.hours_each,
                )
                # The reading has warned of a course without hours, which is nobody's load.
                self._add(course, load.sections if load.hours_each else 0)
        gone = [*table[CODE], *map(shown, table.left_out.get(CODE.name, ()))]
        self._left_out = set(Matching.CODES.keys(gone)) - self.activities.keys()

    def _add(self, activity: Activity, count: int) -> None:
        self.activities[Matching.CODES.key(activity.code)] = activity
        self.offerings[activity] = [Offering(activity=activity, count=count)] if count else []

    def in_order(self) -> list[Activity]:
        def order(key: str) -> tuple[str, bool, str]:
            activity = self.activities[key]
            return fold(activity.department), activity.is_project, key

        return [self.activities[key] for key in sorted(self.activities, key=order)]

    def find(self, text: str) -> Activity | None:
        """Return the activity of a code, of a name that only one has, or of «code name»."""
        if found := self.activities.get(Matching.CODES.key(text)):
            return found
        if len(named := self._by_name.get(fold(text), [])) == 1:
            return named[0]
        code, *words = text.split()
        found = self.activities.get(Matching.CODES.key(code.rstrip(":,-")))
        return found if found and words_of(" ".join(words)) == words_of(found.name or "") else None

    @cached_property
    def _by_name(self) -> Mapping[str, Sequence[Activity]]:
        named = defaultdict(list)
        for activity in self.activities.values():
            named[fold(activity.name or "")].append(activity)
        return named

    def is_left_out(self, code: str) -> bool:
        """Return whether it is a course that Equivalencias leaves out, or that was set aside."""
        return Matching.CODES.key(code) in self._left_out

    def suggestion(self, code: str) -> str:
        return did_you_mean(code, [activity.code for activity in self.activities.values()])

    def use_timetables(self, timetables: Mapping[int, Timetable], problems: Problems) -> None:
        """Make the sections those of Inscritos. One that takes several rows meets at them all."""
        table, records = self._records.enrolment, list(timetables)
        codes = Matching.CODES.keys(table[CODE])
        rows: dict[Hashable, list[int]] = defaultdict(list)
        identities = section_identities(table, records, codes)
        for record, identity in zip(records, identities, strict=True):
            rows[identity or record].append(record)
        by_course = defaultdict(list)
        untimed = []
        for found in rows.values():
            course = self.activities.get(codes[found[0]] or "")
            if course and course.hours and any(table[ENROLLED][record] for record in found):
                timetable = Timetable.of(each for row in found for each in timetables[row].meetings)
                offering = Offering(
                    activity=course,
                    count=1,
                    label=_label(table, found[0]),
                    timetable=timetable,
                    cell=table.location(found[0], TIMETABLE),
                )
                by_course[course].append(offering)
                if not timetable:
                    untimed.append(found[0])
        for course, offerings in by_course.items():
            offerings.sort(key=lambda each: ((each.label or "").zfill(9), each.timetable.meetings))
            self.offerings[course] = [
                each if each.label else replace(each, label=f"#{number}")
                for number, each in enumerate(offerings, start=1)
            ]
        if untimed:
            message = "La sección no tiene horario, y se reparte como si no chocara con ninguna."
            problems.warn(summed_up(untimed, lambda row: table.location(row, TIMETABLE), message))

    def add_projects(self, table: Table, problems: Problems) -> None:
        names = self._records.professors.names
        for record, code in enumerate(table.valid(sheets.PROJECT_CODE)):
            written, school = table.valid(DEPARTMENT)[record], table[SCHOOL][record]
            department = names.get(fold(f"{written} ({school})")) or names.get(fold(written))
            if Matching.CODES.key(code) in self.activities:
                message = "El código ya es de una materia o de otro proyecto."
                problems.error(table.at(record, sheets.PROJECT_CODE, message, "Cámbielo."))
            elif department:
                project = Activity(
                    code=code,
                    name=table[sheets.PROJECT_NAME][record],
                    department=department,
                    area=table.valid(sheets.PROJECT_AREA)[record],
                    hours=table.valid(sheets.UNIT_HOURS)[record],
                    is_project=True,
                )
                self._add(project, int(table.valid(sheets.UNITS)[record]))
            else:
                message = "El departamento no tiene profesores en este cálculo."
                remedy = did_you_mean(written, names.values()) + "Escríbalo como en Profesores."
                problems.error(
                    table.at(record, DEPARTMENT, message, remedy).as_kind(ProblemKind.MISMATCH)
                )


def _label(table: Table, record: int) -> str | None:
    section, campus = table[SECTION][record], table[CAMPUS][record]
    return f"{section} ({campus})" if section and campus else section
