"""Warnings that an allocation rests on figures which no real department has, with the cause."""

from collections.abc import Iterator, Sequence
from math import fsum
from statistics import median

from claustro.faculty.allocation import Allocation
from claustro.faculty.indicators.inflated import inflated_deficits
from claustro.faculty.records.deficit import Deficit
from claustro.faculty.records.parameters import WEEKS
from claustro.faculty.records.sheets import ADMIN_HOURS, CODE, COURSE_HOURS, COURSES, PROFESSORS
from claustro.tables.causes import summed_up
from claustro.tables.number_text import money, spanish_number, up_to_two_decimals
from claustro.tables.problems import Doubt, Problem, Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import quoted

# Need over staff. A whole faculty is seldom as far from 1 as one department may be.
_FACULTY_RANGE = (1 / 3, 2.5)
_DEPARTMENT_RANGE = (1 / 10, 4)
_LEAST_GAP = 5  # professors; below it a ratio says little
_VAST_DEFICIT = 3  # times the staff
_MOST_USUAL_HOURS = 20  # of a typical course, in a week
_MOST_HOURS = 40  # of any course
_TOO_MANY = (
    "Suele deberse a alumnos contados dos veces (varios períodos, o una fila por profesor o por "
    "tipo de clase), a horas de todo el período, o a profesores que faltan en los datos."
)
_TOO_FEW = "Suele deberse a materias, inscritos u horas que faltan en los datos."


def check(allocation: Allocation, problems: Problems) -> None:
    """Add a Doubt to `problems` for each absurd figure, where R was computed from records."""
    tables = {table.sheet.name: table for table in allocation.faculty.tables}
    deficits = {
        department.name: department.workings.deficit
        for department in allocation.faculty.departments
        if department.workings is not None
    }
    if not deficits:
        return
    courses = tables[COURSES.name]
    causes = [
        *_odd_hours(courses, allocation.constants.get(WEEKS)),
        *_fractions_of_a_day(tables[PROFESSORS.name], [ADMIN_HOURS]),
    ]
    effects = list(_odd_need(courses, deficits, is_explained=bool(causes)))
    effects += _windfall(allocation, courses, deficits)
    inflated = inflated_deficits(allocation.faculty, allocation.constants)
    problems.warnings += map(Doubt.of, [*causes, *effects, *inflated])


def _odd_hours(courses: Table, weeks: float | None) -> Iterator[Problem]:
    """Yield the likeliest reason why the courses' hours are not those of a week, if any."""
    if fractions := list(_fractions_of_a_day(courses, COURSE_HOURS)):
        yield from fractions
        return
    divisor = weeks or 1
    totals = list(map(sum, zip(*map(courses.valid, COURSE_HOURS), strict=True)))
    usual = median([total for total in totals if total] or [0]) / divisor
    heavy = [record for record, total in enumerate(totals) if total / divisor > _MOST_HOURS]
    if usual > _MOST_USUAL_HOURS:
        yield courses.overall(
            _typical_hours(usual) + ": parecen las horas de todo el período, e inflan el déficit.",
            f"Si lo son, escriba en Constantes las «{WEEKS.name}», por ejemplo 16.",
        )
    elif heavy:
        hours = spanish_number(totals[heavy[0]] / divisor, 0)
        message = say("La materia «{}» tiene {} horas por semana.", courses[CODE][heavy[0]], hours)
        remedy = "Si alguna columna trae las de todo el período, divídala entre las semanas."
        yield summed_up(heavy, lambda record: courses.location(record, CODE), message, remedy)
    elif weeks and 0 < usual < 1:
        typical = _typical_hours(usual)
        yield courses.overall(
            say("{}, tras dividir entre «{}»: quizá ya eran semanales.", typical, WEEKS.name),
            "Si lo eran, deje en blanco esa constante.",
        )


def _typical_hours(hours: float) -> str:
    decimals = 1 if hours < 10 else 0
    return say("Una materia típica tiene {} horas por semana", spanish_number(hours, decimals))


def _fractions_of_a_day(table: Table, columns: Sequence[Column[float]]) -> Iterator[Problem]:
    """Yield a warning for columns such as 0.125 and 0.1667, which are 3:00 and 4:00 unformatted."""
    suspects = [
        column for column in columns if any(map(_is_part_of_a_day, set(table.valid(column))))
    ]
    if suspects:
        first = suspects[0]
        record, value = next(
            pair for pair in enumerate(table.valid(first)) if _is_part_of_a_day(pair[1])
        )
        yield table.at(
            record,
            first,
            say(
                "En {} hay horas que parecen fracciones de un día: {} sería {} horas.",
                quoted(column.name for column in suspects),
                spanish_number(value, 3),
                spanish_number(round(24 * value, 2)),
            ),
            "Multiplíquelas por 24, o devuélvales el formato de hora (h:mm).",
        )


def _is_part_of_a_day(hours: float) -> bool:
    """Tell whether a number is no round count of minutes, but times 24 makes quarter hours."""
    is_round = hours >= 0.25 and abs(12 * hours - round(12 * hours)) < 0.01
    return 0 < hours < 1 and not is_round and abs(96 * hours - round(96 * hours)) < 0.05


def _side(deficits: Sequence[Deficit], limits: tuple[float, float]) -> int:
    """Return 1 if the need is far above the staff, -1 if it is far below, and otherwise 0."""
    need, staff = _need_and_staff(deficits)
    if abs(need - staff) < _LEAST_GAP:
        return 0
    lowest, highest = limits
    if need > highest * staff:
        return 1
    if need < lowest * staff:
        return -1
    return 0


def _need_and_staff(deficits: Sequence[Deficit]) -> tuple[float, float]:
    return fsum(each.need for each in deficits), fsum(each.staff.equivalent for each in deficits)


def _in_words(deficits: Sequence[Deficit]) -> str:
    need, staff = (spanish_number(round(value, 1)) for value in _need_and_staff(deficits))
    return say("pide {} profesores, y hay {}", need, staff)


def _odd_need(
    courses: Table, deficits: dict[str, Deficit], is_explained: bool
) -> Iterator[Problem]:
    everyone = list(deficits.values())
    if side := _side(everyone, _FACULTY_RANGE):
        message = say("En conjunto, la docencia {}.", _in_words(everyone))
        if not is_explained:
            message += " " + _cause(courses, everyone, side)
        yield courses.overall(message, "Revise los demás avisos, y la hoja Carga por materia.")
        return
    for side in (1, -1):
        names = [
            name for name, each in deficits.items() if _side([each], _DEPARTMENT_RANGE) == side
        ]
        if names:
            odd = [deficits[name] for name in names]
            message = say("La docencia de {} {}. ", quoted(names, most=4), _in_words(odd))
            message += _cause(courses, odd, side)
            yield courses.overall(message, "Revise sus filas en la hoja Carga por materia.")


def _cause(courses: Table, deficits: Sequence[Deficit], side: int) -> str:
    """Return the course that makes most of a need that is too large, or else the usual causes."""
    if side < 0:
        return _TOO_FEW
    loads = [load for each in deficits for area in each.areas for load in area.courses]
    largest = max(loads, key=lambda load: load.hours)
    record = NameIndex.of(courses, CODE).find(largest.code)
    if record is None or len(loads) < 3 or 2 * largest.hours < fsum(load.hours for load in loads):
        return _TOO_MANY
    course = say("la materia {} (celda {})", largest.code, courses.cell(record, CODE))
    students, hours = money(largest.students), spanish_number(largest.hours_each, 0)
    size = say("{} inscritos, un límite de {} y {} horas", students, largest.limit, hours)
    return say("Casi todo viene de {}, con {} ponderadas por sección.", course, size)


def _windfall(
    allocation: Allocation, courses: Table, deficits: dict[str, Deficit]
) -> Iterator[Problem]:
    """Yield a warning if the most positions go to a department whose need is not believable."""
    if len(deficits) < 2:
        return
    messages = dict(_winners_on_a_vast_deficit(allocation, deficits))
    messages.update(_majority_on_an_odd_need(allocation, deficits))
    for name, message in messages.items():
        loads = [load for area in deficits[name].areas for load in area.courses]
        record = NameIndex.of(courses, CODE).find(max(loads, key=lambda load: load.hours).code)
        assert record is not None
        remedy = (
            "Aclare esa cifra antes de presentar el reparto: compruebe que están todos sus "
            "profesores, y revise sus materias. La de esta celda es la que más pesa."
        )
        yield courses.at(record, CODE, message, remedy)


def _majority_on_an_odd_need(
    allocation: Allocation, deficits: dict[str, Deficit]
) -> Iterator[tuple[str, str]]:
    """Yield the name of a department that takes most positions on an odd need, and the words."""
    assigned = allocation.shares.assigned
    most = max(assigned)
    name = allocation.faculty.departments[list(assigned).index(most)].name
    is_faculty_odd = _side(list(deficits.values()), _FACULTY_RANGE) > 0
    limits = _FACULTY_RANGE if is_faculty_odd else _DEPARTMENT_RANGE
    if 2 * most > fsum(assigned) and _side([deficits[name]], limits) > 0:
        message = say(
            "«{}» se lleva el {} % de los cargos por un déficit poco creíble: su docencia {}.",
            name,
            spanish_number(100 * most / fsum(assigned), 0),
            _in_words([deficits[name]]),
        )
        yield name, message


def _winners_on_a_vast_deficit(
    allocation: Allocation, deficits: dict[str, Deficit]
) -> Iterator[tuple[str, str]]:
    """Yield the name of each top winner whose R is several times its staff, and the words."""
    gets = allocation.decision.equivalents if allocation.whole_posts else allocation.shares.assigned
    most = max(gets)
    for department, positions in zip(allocation.faculty.departments, gets, strict=True):
        staff = deficits[department.name].staff.equivalent
        # Beside less than one professor, any deficit would be vast.
        is_vast = round(department.deficit / max(staff, 1), 9) >= _VAST_DEFICIT
        if is_vast and positions == most > 0:
            message = say(
                "Nadie recibe más cargos que «{}», por un déficit poco creíble: le faltan {} "
                "profesores, y tiene {}.",
                department.name,
                up_to_two_decimals(department.deficit),
                up_to_two_decimals(staff),
            )
            yield department.name, message
