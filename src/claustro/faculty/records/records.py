"""Read Profesores, Materias and Inscritos, and check them against each other."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from claustro.faculty.records import codes, double_counting
from claustro.faculty.records.courses import check_hours, each_course_once
from claustro.faculty.records.departments import (
    Disagreement,
    Membership,
    disagreements,
    report_disagreement,
)
from claustro.faculty.records.parameters import SET_ASIDE
from claustro.faculty.records.periods import records_of_one_period
from claustro.faculty.records.professors import post_shares, serving_records
from claustro.faculty.records.sections import Demand, demand_by_course
from claustro.faculty.records.setting_aside import set_aside
from claustro.faculty.records.sheets import (
    AREA,
    CODE,
    COURSES,
    ENROLLED,
    ENROLMENT,
    NO_AREA,
    PROFESSORS,
)
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.grid import is_blank
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table

_NO_DEMAND = Demand(students=0, sections=0)


@dataclass(frozen=True)
class Records:
    """The professors, the courses and their students, once they are known to have no errors."""

    professors: Membership  # all but the retired, and the departments set aside
    courses: Membership
    enrolment: Table
    shares: Mapping[int, float]  # the part of a full post that each serving professor holds
    students: Sequence[int]  # for each record of Materias, in the chosen period
    opened: Sequence[int]  # likewise, the sections that have students

    @property
    def tables(self) -> list[Table]:
        return [self.professors.table, self.courses.table, self.enrolment]


class RecordReader:
    """Reads the three sheets when it is made, and checks them in `checked`."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._professors = book.required(PROFESSORS)
        self._courses = book.required(COURSES)
        self._enrolment = book.required(ENROLMENT)
        # Mend only once: a scenario reads the records again, with numbers that it has changed.
        if not book.is_amended(COURSES):
            self._mend()

    def _mend(self) -> None:
        """Undo what exports and Excel do to the records, so that all later readers agree."""
        book, problems = self._book, self._book.problems
        professors, courses, enrolment = self._professors, self._courses, self._enrolment
        if courses and enrolment and courses.has(CODE) and enrolment.has(CODE):
            courses = codes.restored(courses, enrolment, problems)
            enrolment = codes.restored(enrolment, courses, problems)
        if courses:
            courses = each_course_once(courses, book.shares_a_source(COURSES), problems)
        if enrolment and enrolment.is_sound(CODE, ENROLLED):
            enrolment = double_counting.without_doubles(enrolment, problems)
        if professors and courses:
            professors, courses = _with_areas_in_both_or_neither(professors, courses, problems)
        self._professors, self._courses, self._enrolment = professors, courses, enrolment
        for sheet, table in ((PROFESSORS, professors), (COURSES, courses), (ENROLMENT, enrolment)):
            if table:
                book.amend(sheet, table)

    def checked(
        self,
        constants: Constants,
        shared_names: Collection[str] = (),
        also_in: Membership | None = None,
    ) -> Records | None:
        """Return the records, or None if they or anything read before them have an error.

        `shared_names` are the keys of the departments that only their school tells apart.
        `also_in` is another sheet that must list the same departments.
        """
        problems, enrolment = self._book.problems, self._enrolment
        professors = self._serving_professors(shared_names)
        courses = self._checked_courses(constants, shared_names)
        evaluated, demand = self._demand_of_one_period(constants)
        unshared = disagreements([each for each in (professors, courses, also_in) if each])
        course_keys = Matching.CODES.keys(courses.table[CODE]) if courses else []

        if constants[SET_ASIDE] != YES:
            self._report_unmatched(evaluated, demand.keys() - course_keys, unshared)
        elif professors and courses and enrolment:
            professors, courses = self._without_unmatched(professors, courses, evaluated, unshared)
        if courses and evaluated:
            self._warn_of_idle_courses(courses, course_keys, demand)

        if problems.errors or not (professors and courses and enrolment):
            return None
        students, opened = _demand_of_each(course_keys, demand)
        return Records(
            professors=professors,
            courses=courses,
            enrolment=enrolment,
            shares=post_shares(professors, constants, self._book.equivalences.factors),
            students=students,
            opened=opened,
        )

    def _serving_professors(self, shared_names: Collection[str]) -> Membership | None:
        table, problems = self._professors, self._book.problems
        if not table:
            return None
        records = serving_records(table, problems)
        if not records:
            remedy = "Compruebe la columna «Estado»."
            problems.error(table.overall("Todos los profesores están jubilados.", remedy))
        described = table.name
        if len(records) < len(table):
            described += " (sin contar jubilados)"
        return Membership.of(table, records, shared_names, described)

    def _checked_courses(
        self, constants: Constants, shared_names: Collection[str]
    ) -> Membership | None:
        table = self._courses
        if not table:
            return None
        check_hours(table, constants, self._book.problems)
        return Membership.of(table, range(len(table)), shared_names)

    def _demand_of_one_period(
        self, constants: Constants
    ) -> tuple[Sequence[int], dict[str, Demand]]:
        """Return the records of Inscritos that are evaluated, and their demand by course key."""
        enrolment, problems = self._enrolment, self._book.problems
        if not enrolment:
            return [], {}
        evaluated = records_of_one_period(enrolment, constants, problems)
        demand = demand_by_course(enrolment, evaluated, problems)
        double_counting.warn_of_doubles(enrolment, evaluated, problems)
        return evaluated, demand

    def _report_unmatched(
        self,
        evaluated: Sequence[int],
        unknown_courses: Collection[str],
        unshared: Sequence[Disagreement],
    ) -> None:
        """Report as errors the courses and the departments that some sheet lacks."""
        if unknown_courses:
            self._check_codes(evaluated)
        for found in unshared:
            report_disagreement(found, self._book.problems)

    def _without_unmatched(
        self,
        professors: Membership,
        courses: Membership,
        evaluated: Sequence[int],
        unshared: Sequence[Disagreement],
    ) -> tuple[Membership, Membership]:
        """Set aside what some sheet lacks, and return the professors and courses that remain."""
        assert self._enrolment is not None
        problems = self._book.problems
        set_aside(self._enrolment, evaluated, self._orphans(evaluated), unshared, problems)
        keys = {found.key for found in unshared}
        professors, courses = professors.without(keys), courses.without(keys)
        if not professors.records:
            message = "Ningún departamento figura en todas las hojas."
            problems.error(professors.table.overall(message, "Escríbalos igual en todas."))
        return professors, courses

    def _check_codes(self, records: Sequence[int]) -> None:
        """Report unknown courses, unless the fault may be a code that Excel changed in Materias."""
        courses, enrolment = self._courses, self._enrolment
        if not (courses and enrolment and courses.has(CODE)):
            return
        faulty = (record for name, record in courses.faulty if name == CODE.name)
        if all(is_blank(courses.cells[CODE.name][record]) for record in faulty):
            self._book.keys.records(enrolment, CODE, among=records, despite_faults=True)

    def _orphans(self, records: Sequence[int]) -> list[int]:
        """Return those of these records of Inscritos whose course is not in Materias."""
        assert self._enrolment is not None
        known, names = NameIndex.of(self._courses, CODE), self._enrolment[CODE]
        return [record for record in records if names[record] and known.find(names[record]) is None]

    def _warn_of_idle_courses(
        self, courses: Membership, keys: Sequence[str | None], demand: Collection[str]
    ) -> None:
        if not (self._enrolment and self._enrolment.is_sound(CODE)):
            return
        table = courses.table
        idle = [
            record
            for record in sorted(courses.all_records)
            if keys[record] and keys[record] not in demand
        ]
        message = "La materia no figura en Inscritos, así que no necesita secciones."
        remedy = "Si se dicta, añada sus inscritos."
        self._book.problems.warnings += [table.at(record, CODE, message, remedy) for record in idle]


def _demand_of_each(
    course_keys: Sequence[str | None], demand: Mapping[str, Demand]
) -> tuple[list[int], list[int]]:
    """Return the students, and the sections with students, of each record of Materias."""
    by_record = [demand.get(key or "", _NO_DEMAND) for key in course_keys]
    return [each.students for each in by_record], [each.sections for each in by_record]


def _with_areas_in_both_or_neither(
    professors: Table, courses: Table, problems: Problems
) -> tuple[Table, Table]:
    if professors.has(AREA) == courses.has(AREA):
        return professors, courses
    lacking = courses if professors.has(AREA) else professors
    message = "Como aquí no hay áreas, cada departamento se calcula entero, sin ellas."
    problems.warn(lacking.overall(message))
    return _without_areas(professors), _without_areas(courses)


def _without_areas(table: Table) -> Table:
    return replace(table, values={**table.values, AREA.name: [NO_AREA] * len(table)})
