"""What a planning workbook that was started from the records says of its own figures."""

from collections import Counter
from collections.abc import Iterator

from claustro.faculty.records.derived import Derivation
from claustro.faculty.records.sheets import RETIRED_ACTIVE
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.derived_demand import DerivedDemand
from claustro.tables.number_text import spanish_number

INTRODUCTION = "Sus departamentos, sus perfiles y su planta actual salen del libro de cargos."
STEPS = (
    "Añada en Metas las demás metas, con su prioridad. Pueden elegir profesores por su Categoría "
    "y su Dedicación, y por las columnas que usted añada a Perfiles.",
)

_SECTIONS, _GRADUATE_COURSES, _THESES = sheets.LOADS
_NOT_RECORDED = "El libro de cargos no lo dice."


def derivations(
    demand: DerivedDemand | None, dedications: Counter[str], main: str
) -> list[Derivation]:
    """Return a note for each column. `main` is the dedication that the first goal is about."""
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
            "quienes están en mejoramiento, y no a los jubilados.",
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
        "la dedicación. Se descuenta la parte de su tiempo que hoy se va en mejoramiento y "
        f"administración (el {lost} % en el conjunto), y se supone que seguirá igual.",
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
