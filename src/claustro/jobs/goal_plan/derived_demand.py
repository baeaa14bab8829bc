"""Each department's teaching, as the records give it, in the terms of a planning workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from claustro.faculty.records import parameters
from claustro.faculty.records.course_loads import CourseLoad, course_loads
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import DEPARTMENT
from claustro.faculty.records.staff import count_staff
from claustro.tables.constants import Constants
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Doubt, Location, Problem, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_LEAST_USUAL_SHARE = 0.75  # of a department's time, that is free for teaching


@dataclass(frozen=True)
class Teaching:
    """One period's teaching in a department, or in all of them."""

    enrolments: int
    sections: int
    section_size: float
    teaching_share: float  # of its professors' time: the rest is leave and administration
    sections_per_post: float | None  # None where it has no hours to measure a section by


@dataclass(frozen=True)
class DerivedDemand:
    departments: dict[str, Teaching]  # by key
    overall: Teaching
    warnings: Sequence[Problem]


def derived_demand(
    records: Records, weighting: Table | None, constants: Constants, problems: Problems
) -> DerivedDemand:
    """Return the teaching that the records ask for, with Asignar cargos' sections and hours."""
    loads = course_loads(records, weighting, constants, problems)
    professors, courses = records.professors, records.courses

    def teaching(people: Sequence[int], offered: Sequence[int]) -> Teaching:
        staff = count_staff(records, people, constants)
        free = staff.equivalent - staff.improving - staff.administrative
        share = free / staff.equivalent if free > 1e-9 else 0.0
        return _teaching([loads[record] for record in offered], share, constants)

    departments = {
        key: teaching(people, courses.records[key]) for key, people in professors.records.items()
    }
    warnings: list[Problem] = []
    for key, own in departments.items():
        first_cell = professors.table.location(professors.records[key][0], DEPARTMENT)
        warnings += _doubts(own, first_cell)
    overall = teaching(professors.all_records, courses.all_records)
    return DerivedDemand(departments, overall, warnings)


def _teaching(loads: Sequence[CourseLoad], share: float, constants: Constants) -> Teaching:
    """Return the teaching of some courses, whose staff have this `share` of their time for it.

    A full post attends HC / (mean hours of a section) sections, and at most Ssp, of which only
    the teaching share is left. So today's staff falls short just where Asignar cargos finds R > 0.
    """
    enrolments = sum(load.students for load in loads)
    sections = sum(load.sections for load in loads)
    hours = fsum(load.hours for load in loads)
    per_post = None
    if hours:
        per_post = constants[parameters.LOAD] * sections / hours
        per_post = min(per_post, constants.get(parameters.SECTIONS_EACH) or per_post)
        per_post *= share or 1  # a share of 0 would leave new hires unable to teach too
    return Teaching(
        enrolments=enrolments,
        sections=sections,
        section_size=enrolments / sections if sections else fmean(load.limit for load in loads),
        teaching_share=share,
        sections_per_post=per_post,
    )


def _doubts(teaching: Teaching, department: Location) -> Iterator[Problem]:
    name = department.value
    if teaching.sections and not teaching.teaching_share:
        message = say(
            "En «{}» nadie tiene hoy tiempo para dar clase, pero el libro nuevo cuenta a "
            "todos con su carga entera.",
            name,
        )
        remedy = "Quite de Planta actual a quienes no vayan a dar clase."
        yield Doubt.of(department.problem(message, remedy))
    elif teaching.sections and teaching.teaching_share < _LEAST_USUAL_SHARE:
        lost = spanish_number(100 * (1 - teaching.teaching_share), 0)
        message = say(
            "En «{}», el {} % del tiempo se va en mejoramiento y administración, y se "
            "supone que seguirá así, también para quienes se contraten.",
            name,
            lost,
        )
        yield department.problem(message, "Si es pasajero, suba sus Secciones en Cargas.")
