"""Materias: the sections and weighted hours that each course needs."""

from typing import NamedTuple

from claustro.faculty import equations
from claustro.faculty.records import parameters
from claustro.faculty.records.parameters import OPENED, SECTIONS, WEEKS
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import (
    CODE,
    COURSE_NAME,
    COURSE_THEORY_FACTOR,
    ELECTIVE,
    LIMIT,
    SIZE_FACTOR,
    SIZE_FROM,
    THEORY,
)
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table


class CourseLoad(NamedTuple):
    """The teaching that a course needs."""

    code: str
    name: str | None
    students: int
    limit: int
    sections: int
    counted_sections: float  # in R, where a course with few students may count a fraction
    hours_each: float  # weighted, per section
    theory_by_size: float = 0  # its weekly hours of theory, if their factor follows Ponderación

    @property
    def hours(self) -> float:
        return self.sections * self.hours_each

    @property
    def counted_hours(self) -> float:
        return self.counted_sections * self.hours_each


def check_weighting(weighting: Table, problems: Problems) -> None:
    """Report a section size that Ponderación lists twice."""
    problems.errors += weighting.repeated(weighting[SIZE_FROM], SIZE_FROM, "Ese tamaño ya está")


def course_loads(
    records: Records,
    weighting: Table | None,
    constants: Constants,
    problems: Problems,
    as_opened: bool = False,
) -> list[CourseLoad]:
    """Return the load of each record of Materias, and warn of one with students but no hours.

    With `as_opened`, or the constant Secciones, a course has the sections that were really opened.
    An elective's section counts Hop hours. FPHCT is the course's own, else that of its mean
    section size in Ponderación, else the constant.
    """
    courses, students = records.courses.table, records.students
    theory_factor = _TheoryFactors(weighting, constants[parameters.THEORY_FACTOR])
    elective_hours = constants[parameters.ELECTIVE_HOURS]
    other_factors = [constants[each] for each in parameters.OTHER_HOUR_FACTORS.values()]
    other_hours = list(zip(*map(courses.valid, parameters.OTHER_HOUR_FACTORS), strict=True))
    least_students = constants[parameters.LEAST_STUDENTS]
    weeks = constants.get(WEEKS) or 1
    uses_opened = as_opened or constants[SECTIONS] == OPENED
    codes = courses.valid(CODE)
    names = courses[COURSE_NAME]
    limits = courses.valid(LIMIT)
    theory = courses.valid(THEORY)
    own_factors = courses[COURSE_THEORY_FACTOR]

    loads = []
    for record, elective in enumerate(courses[ELECTIVE]):
        enrolled = students[record]
        limit = int(limits[record])
        if uses_opened:
            sections = records.opened[record]
        else:
            sections = equations.sections_needed(enrolled, limit)
        factor = own_factors[record]
        by_size = theory[record] / weeks if factor is None and elective != YES else 0
        if factor is None:
            factor = theory_factor.of_size(enrolled / max(sections, 1))
        if elective == YES:
            hours = elective_hours
        else:
            others = zip(other_factors, other_hours[record], strict=True)
            hours = equations.weighted_hours((factor, theory[record]), others) / weeks
        counted = equations.counted_sections(sections, enrolled, least_students)
        loads.append(
            CourseLoad(
                codes[record], names[record], enrolled, limit, sections, counted, hours, by_size
            )
        )
    message = "La materia tiene inscritos pero no horas, así que no suma carga."
    for record in sorted(records.courses.all_records):
        if loads[record].sections and not loads[record].hours:
            problems.warn(courses.at(record, CODE, message, "Escriba sus horas semanales."))
    return loads


class _TheoryFactors:
    """FPHCT by the size of a section: that of its band in Ponderación, or else the constant."""

    def __init__(self, weighting: Table | None, usual: float) -> None:
        self._usual = usual
        self._bands: list[tuple[float, float]] = []  # from the largest sections down
        if weighting:
            pairs = zip(weighting.valid(SIZE_FROM), weighting.valid(SIZE_FACTOR), strict=True)
            self._bands = sorted(pairs, reverse=True)

    def of_size(self, size: float) -> float:
        for start, factor in self._bands:
            if size >= start:
                return factor
        return self._usual
