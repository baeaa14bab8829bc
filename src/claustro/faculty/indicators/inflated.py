"""Doubts that much of a department's R comes from what costs it little to declare."""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum

from claustro.faculty.indicators.department import DepartmentFigures, Faculty
from claustro.faculty.records.course_loads import CourseLoad
from claustro.faculty.records.deficit import Deficit, area_balance
from claustro.faculty.records.parameters import ADMIN_THRESHOLD, LEAST_STUDENTS
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import ADMIN_HOURS, CODE, COURSES, PROFESSORS
from claustro.faculty.records.staff import count_staff
from claustro.tables.constants import Constants
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.problems import Problem
from claustro.tables.sentence import say
from claustro.tables.text import counted

_FEW_STUDENTS = 5  # a course with fewer is tiny
_JUST_OVER = 1.2  # times the administrative threshold
_MUCH_OF_R = 1 / 3
_MANY_CASES = 5  # any department has a few small courses, and a few people in charge of something
_NOISE = 1e-9


def inflated_deficits(faculty: Faculty, constants: Constants) -> Iterator[Problem]:
    """Yield a warning for each R that rests on tiny courses, or on hours just over a threshold."""
    records = faculty.records
    for department in faculty.departments:
        if records and department.workings and department.deficit:
            yield from _tiny_courses(department, department.workings.deficit, records, constants)
            yield from _hours_just_over(department, records, constants)


def _is_much(part: float, deficit: float, cases: int) -> bool:
    """Tell whether a part of R, which comes from so many courses or people, deserves a doubt."""
    least = 1 if cases >= _MANY_CASES else 2  # professors
    return part + _NOISE >= max(least, _MUCH_OF_R * deficit)


def _share_in_words(department: DepartmentFigures, part: float) -> str:
    deficit, amount = up_to_two_decimals(department.deficit), up_to_two_decimals(part)
    if amount == deficit:
        return say("Todo el déficit de «{}» (R = {}) viene de", department.name, deficit)
    return say("Del déficit de «{}» (R = {}), {} viene de", department.name, deficit, amount)


def _tiny_courses(
    department: DepartmentFigures, deficit: Deficit, records: Records, constants: Constants
) -> Iterator[Problem]:
    if constants[LEAST_STUDENTS]:  # the faculty has decided what a small course is worth
        return
    tiny = {course.code for area in deficit.areas for course in area.courses if _is_tiny(course)}
    if not tiny:
        return
    with_minimum = _with_tiny_courses_at(1 / _FEW_STUDENTS, deficit, constants)
    if not _is_much(deficit.total - with_minimum, deficit.total, len(tiny)):
        return
    message = say(
        "{} {} con menos de {} inscritos.",
        _share_in_words(department, deficit.total - _with_tiny_courses_at(0, deficit, constants)),
        counted(len(tiny), "materia", "materias"),
        _FEW_STUDENTS,
    )
    remedy = say(
        "Escriba en Constantes un «{}»: con {}, ese déficit sería {}. Si deben contar como "
        "secciones enteras, escriba 1.",
        LEAST_STUDENTS.name,
        _FEW_STUDENTS,
        up_to_two_decimals(with_minimum),
    )
    table = records.courses.table
    first = min(record for record in department.records[COURSES] if table[CODE][record] in tiny)
    yield table.at(first, CODE, message, remedy)


def _is_tiny(course: CourseLoad) -> bool:
    return course.hours > 0 and course.students < _FEW_STUDENTS


def _with_tiny_courses_at(per_student: float, deficit: Deficit, constants: Constants) -> float:
    """Return R if a tiny course counted only this part of a section for each of its students."""
    areas = []
    for area in deficit.areas:
        courses = [
            course._replace(counted_sections=per_student * course.students)
            if course.students < _FEW_STUDENTS
            else course
            for course in area.courses
        ]
        areas.append(area_balance(area.name, courses, area.staff, constants))
    return replace(deficit, areas=areas).total


def _hours_just_over(
    department: DepartmentFigures, records: Records, constants: Constants
) -> Iterator[Problem]:
    table, threshold = records.professors.table, constants[ADMIN_THRESHOLD]
    hours, most = table.valid(ADMIN_HOURS), round(_JUST_OVER * threshold, 9)
    loads = {
        record: count_staff(records, [record], constants).administrative
        for record in department.records[PROFESSORS]
        if threshold < hours[record] <= most
    }
    counting = [record for record, load in loads.items() if load]  # not those on leave
    part = min(department.deficit, fsum(loads.values()))
    if not _is_much(part, department.deficit, len(counting)):
        return
    message = say(
        "{} {} cuya carga administrativa pasa apenas del umbral de {} horas, y así cuenta entera.",
        _share_in_words(department, part),
        counted(len(counting), "profesor", "profesores"),
        up_to_two_decimals(threshold),
    )
    remedy = (
        "Compruebe esas horas con sus nombramientos. Para que cuenten las de todos, sin ese salto, "
        f"ponga 0 en «{ADMIN_THRESHOLD.name}»."
    )
    yield table.at(min(counting), ADMIN_HOURS, message, remedy)
