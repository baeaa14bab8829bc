"""From the four sheets of records to each department's indicators."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from claustro.allocation import activity, departments, enrolment, parameters, staff, teaching
from claustro.allocation.deficit import Deficit, area_balance
from claustro.allocation.departments import Membership
from claustro.allocation.indicators import Department, Faculty, Workings
from claustro.allocation.sheets import AREA, DEPARTMENT, RECORD_SHEETS, WEIGHTING, YEAR
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.table import Table
from claustro.tables.text import did_you_mean, fold


def computed_indicators(book: Book, constants: Constants) -> Faculty | None:
    """None if these sheets, or anything read before them, have an error."""
    problems = book.problems
    professors, courses, enrolled, activities = map(book.required, RECORD_SHEETS)
    weighting = book.optional(WEIGHTING)

    reports = staffed = offered = None
    shared_names: set[str] = set()
    if activities:
        records = activity.evaluated_records(activities, constants, problems)
        shared_names = departments.namesakes(activities, records)
        described = f"{activities.name} de {constants.get(parameters.YEAR) or 0:.0f}"
        reports = departments.membership(activities, records, shared_names, described)
        departments.check_one_row_each(reports, problems)
    if professors:
        records = staff.serving_records(professors, problems)
        described = professors.name + " (sin contar jubilados)" * (len(records) < len(professors))
        staffed = departments.membership(professors, records, shared_names, described)
        if not records:
            remedy = "Compruebe la columna «Estado»."
            problems.error(professors.overall("Todos los profesores están jubilados.", remedy))
    if courses:
        enrolment.check_course_codes(courses, problems)
        offered = departments.membership(courses, range(len(courses)), shared_names)
    students = (
        enrolment.students_per_course(enrolled, courses, constants, problems) if enrolled else []
    )
    if weighting:
        teaching.check_weighting(weighting, problems)
    # A row whose year or department cannot be read would look like a missing department.
    readable = reports if activities and activities.is_sound(YEAR, DEPARTMENT) else None
    departments.check_agreement(list(filter(None, [staffed, offered, readable])), problems)
    if problems.errors or not (staffed and offered and reports and enrolled):
        return None

    if constants.get(parameters.CUT_DATE) is None:
        constants.set(parameters.CUT_DATE, date(int(constants[parameters.YEAR]), 12, 31))
    departments.warn_if_in_several_schools(staffed, problems)
    serving = [record for records in staffed.records.values() for record in records]
    staff.warn_about_dates(staffed.table, serving, constants, problems)
    loads = teaching.course_loads(offered.table, students, weighting, constants, problems)
    calculation = _Calculation(staffed, offered, reports, loads, constants, problems)
    found = [calculation.department(key) for key in sorted(reports.records)]
    tables = [staffed.table, offered.table, enrolled, reports.table, weighting]
    return (
        None if problems.errors else Faculty(found, list(filter(None, tables)), from_records=True)
    )


@dataclass(frozen=True)
class _Calculation:
    staffed: Membership
    offered: Membership
    reports: Membership
    loads: Sequence[teaching.CourseLoad]
    constants: Constants
    problems: Problems

    def department(self, key: str) -> Department:
        (report,) = self.reports.records[key]
        achieved = [self.reports.table.valid(column)[report] for column in activity.TARGETS]
        indicators = [
            activity.indicator(value, self.constants[target], self.constants[parameters.CAP])
            for value, target in zip(achieved, activity.TARGETS.values(), strict=True)
        ]
        deficit = self._deficit(key)
        indicators.append(self._eligible_percentage(key, deficit.staff))
        workings = Workings(achieved, deficit)
        return Department(self.reports.names[key], indicators, deficit.total, workings=workings)

    def _eligible_percentage(self, key: str, people: staff.Staff) -> float:
        """I4 = 100 · Σf of those who may retire / Σf."""
        if people.equivalent:
            return 100 * (people.eligible / people.equivalent)
        self.problems.error(
            self.staffed.table.at(
                self.staffed.records[key][0],
                DEPARTMENT,
                "Todos sus profesores tienen factor 0, así que no se puede calcular I4.",
                "Revise sus dedicaciones y los factores de Constantes.",
            )
        )
        return 0.0

    def _deficit(self, key: str) -> Deficit:
        people, people_names = _by_area(self.staffed.table, self.staffed.records[key])
        courses, course_names = _by_area(self.offered.table, self.offered.records[key])
        counter = staff.StaffCounter(self.staffed.table, self.constants)
        areas = []
        for area, name in sorted((people_names | course_names).items()):
            balance = area_balance(
                name,
                sorted((self.loads[record] for record in courses[area]), key=lambda c: c.code),
                counter.count(people[area]),
                self.constants[parameters.LOAD],
                self.constants.get(parameters.SECTIONS_EACH),
            )
            if balance.need and not people[area]:
                self.problems.warn(
                    self.offered.table.at(
                        courses[area][0],
                        AREA,
                        f"Ningún profesor de {self.reports.names[key]} es de esta área.",
                        did_you_mean(name, people_names.values()) + "Compruebe su nombre.",
                    )
                )
            areas.append(balance)
        return Deficit(areas)


def _by_area(
    table: Table, records: Sequence[int]
) -> tuple[defaultdict[str, list[int]], dict[str, str]]:
    """The records of each area, and a spelling of it that does not depend on their order."""
    areas = table.valid(AREA)
    grouped: defaultdict[str, list[int]] = defaultdict(list)
    for record in records:
        grouped[fold(areas[record])].append(record)
    spellings = sorted({areas[record] for record in records}, key=str.swapcase)
    return grouped, {fold(name): name for name in spellings}
