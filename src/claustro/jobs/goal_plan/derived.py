"""What a planning workbook takes from the records: each department's teaching, and its notes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from claustro.faculty.records import parameters
from claustro.faculty.records.course_loads import CourseLoad, course_loads
from claustro.faculty.records.derived import NO_CONTESTS, Derivation
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import DEPARTMENT, RETIRED_ACTIVE
from claustro.faculty.records.staff import count_staff, on_leave
from claustro.jobs.goal_plan import sheets
from claustro.tables.constants import Constants
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Doubt, Location, Problem, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_LEAST_USUAL_SHARE = 0.75  # of a department's time, that is free for teaching

INTRODUCTION = "Sus departamentos, sus perfiles y su planta actual salen del libro de cargos."
STEPS = (
    "Añada en Metas las demás metas, con su prioridad. Pueden elegir profesores por su Categoría "
    "y su Dedicación, y por las columnas que usted añada a Perfiles.",
)

_SECTIONS, _GRADUATE_COURSES, _THESES = sheets.LOADS
_NOT_RECORDED = "El libro de cargos no lo dice."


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
    constants: Constants


def derived_demand(
    records: Records,
    weighting: Table | None,
    in_contest: Mapping[str, float],
    constants: Constants,
    problems: Problems,
) -> DerivedDemand:
    """Return the teaching that the records ask for, with Asignar cargos' sections and hours.

    `in_contest` has the positions in contest of each department, by its key.
    """
    loads = course_loads(records, weighting, constants, problems)
    professors, courses = records.professors, records.courses

    def teaching(people: Sequence[int], offered: Sequence[int], coming: float) -> Teaching:
        staff = count_staff(records, people, constants)
        posts = staff.equivalent + coming
        free = posts - on_leave(staff, constants) - staff.administrative
        share = free / posts if free > 1e-9 else 0.0
        return _teaching([loads[record] for record in offered], share, constants)

    departments = {
        key: teaching(people, courses.records[key], in_contest[key])
        for key, people in professors.records.items()
    }
    warnings: list[Problem] = []
    for key, own in departments.items():
        first_cell = professors.table.location(professors.records[key][0], DEPARTMENT)
        warnings += _doubts(own, first_cell, constants)
    overall = teaching(professors.all_records, courses.all_records, fsum(in_contest.values()))
    return DerivedDemand(departments, overall, warnings, constants)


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


def _other_duties(constants: Constants) -> str:
    """Return the words for what takes a permanent post's time from teaching, as R counts it."""
    if constants[parameters.LEAVE] == parameters.COVERED:
        return say("administración")
    return say("mejoramiento y administración")


def _doubts(teaching: Teaching, department: Location, constants: Constants) -> Iterator[Problem]:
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
            "En «{}», el {} % del tiempo se va en {}, y se "
            "supone que seguirá así, también para quienes se contraten.",
            name,
            lost,
            _other_duties(constants),
        )
        yield department.problem(message, "Si es pasajero, suba sus Secciones en Cargas.")


def derivations(
    demand: DerivedDemand | None, dedications: Counter[str], main: str, contests: str
) -> list[Derivation]:
    """Return a note for each column.

    `main` is the dedication that the first goal is about, and `contests` what is said of the posts
    in contest, if there are any.
    """
    share = spanish_number(100 * dedications[main] / dedications.total(), 0)
    goal = (
        f"Las metas las decide usted. Va una para empezar, sin valor: hoy el {share} % de los "
        f"profesores tiene dedicación {main}. Escriba el porcentaje que quiere, o cambie esa fila."
    )
    if dedications[RETIRED_ACTIVE]:
        goal += (
            " La otra limita los jubilados activos a los de hoy, para que el plan no los contrate."
        )
    return [
        Derivation(sheets.DEPARTMENTS, sheets.DEPARTMENT, "Los que tienen profesores en servicio."),
        *(_of_demand(demand) if demand else _without_demand()),
        *_of_graduate_teaching(),
        Derivation(sheets.PROFILES, sheets.COST, f"{_NOT_RECORDED} {sheets.COST.help}", True),
        Derivation(
            sheets.PROFILES,
            sheets.PROFILE,
            "Cada combinación de Escalafón y Dedicación que hay hoy. Los jubilados activos van "
            "aparte. Si quiere contratar en otra, añada su fila.",
        ),
        Derivation(sheets.GOALS, sheets.TARGET, goal, True),
        Derivation(
            sheets.FUNDS,
            sheets.BUDGET,
            "Hay un solo fondo, sin presupuesto: así el plan dice cuánto cuestan las metas.",
        ),
        Derivation(
            sheets.CURRENT,
            sheets.HEADS,
            f"Los {dedications.total()} profesores en servicio, contados como personas. Incluye a "
            f"quienes están en mejoramiento, y no a los jubilados. {contests or NO_CONTESTS}",
        ),
    ]


def _of_demand(demand: DerivedDemand) -> Iterator[Derivation]:
    yield Derivation(
        sheets.DEPARTMENTS,
        sheets.ENROLMENTS,
        "La suma de Inscritos. Es de un período, y no de un año, y las Secciones de cada profesor "
        "también. Todas las materias se toman como de pregrado.",
        help="Inscripciones en materias de pregrado en un período, el mismo de las Secciones.",
    )
    yield Derivation(
        sheets.DEPARTMENTS,
        sheets.SECTION_SIZE,
        "Las matrículas entre las secciones que calcula Asignar cargos. Donde no hay inscritos, el "
        "límite medio de las materias.",
        decimals=1,
    )
    per_period = "Secciones de pregrado que atiende un profesor en un período."
    if demand.overall.sections_per_post is None:
        text = f"Las materias no tienen horas con que calcularlo. {per_period}"
        yield Derivation(sheets.PROFILES, _SECTIONS, text, True, help=per_period)
        return
    lost = spanish_number(100 * (1 - demand.overall.teaching_share), 0)
    yield Derivation(
        sheets.DEPARTMENT_LOADS,
        _SECTIONS,
        "Las secciones medias del departamento que caben en HC, sin pasar de Ssp, por el factor de "
        "la dedicación. Se descuenta la parte de su tiempo que hoy se va en "
        f"{_other_duties(demand.constants)} (el {lost} % en el conjunto), y se supone que seguirá "
        f"igual. {_against_the_deficit(demand.constants)}",
        decimals=2,
        help=f"{per_period} En blanco, rige lo de Perfiles.",
    )
    yield Derivation(
        sheets.PROFILES,
        _SECTIONS,
        "Como en Cargas, pero con todos los departamentos juntos. Solo rige donde Cargas no dice "
        "otra cosa: para cambiar las secciones de un perfil, cámbielas allí.",
        decimals=2,
        help=f"{per_period} Cargas trae las de cada departamento, que rigen sobre estas.",
    )


def _against_the_deficit(constants: Constants) -> str:
    text = "Así, a la planta actual le falta lo que dice R en Resultados"
    if constants.get(parameters.SECTIONS_EACH):
        text += ", salvo que Ssp limite solo a algunas áreas"
    if constants[parameters.LEAST_STUDENTS]:
        name = parameters.LEAST_STUDENTS.name
        text += f", o algo más: el «{name}» solo rige en R, y aquí toda sección cuenta entera"
    return f"{text}."


def _without_demand() -> Iterator[Derivation]:
    for sheet, column in (
        (sheets.DEPARTMENTS, sheets.ENROLMENTS),
        (sheets.DEPARTMENTS, sheets.SECTION_SIZE),
        (sheets.PROFILES, _SECTIONS),
    ):
        yield Derivation(sheet, column, f"No hay Materias ni Inscritos. {column.help}", True)


def _of_graduate_teaching() -> Iterator[Derivation]:
    for sheet, column, what in (
        (sheets.DEPARTMENTS, sheets.GRADUATE_COURSES, sheets.GRADUATE_COURSES.help),
        (sheets.DEPARTMENTS, sheets.THESIS_STUDENTS, sheets.THESIS_STUDENTS.help),
        (sheets.PROFILES, _GRADUATE_COURSES, "Materias de posgrado que dicta uno al año."),
        (sheets.PROFILES, _THESES, "Tesis que dirige un profesor."),
    ):
        yield Derivation(sheet, column, f"{_NOT_RECORDED} {what} Si no hay, escriba 0.", True)
