"""The rows of Constantes: every number in the model."""

import math
from itertools import combinations

from claustro.faculty.records import parameters as university
from claustro.faculty.sheets import decision, methods
from claustro.faculty.sheets import projection as projection_sheets
from claustro.faculty.sheets import teaching as teaching_sheets
from claustro.tables.constants import Constants, constants_sheet, parameter
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import Choice, Choices, Number, OpenChoice, Year
from claustro.tables.schema.sheet import AnyColumn, Column
from claustro.tables.sentence import say

_POSITIVE = Number(positive=True)

# Those that other jobs on this workbook read too.
HOURS_PER_POSITION = university.HOURS_PER_POSITION
CUT_DATE = university.CUT_DATE
LOAD = university.LOAD
ELECTIVE_HOURS = university.ELECTIVE_HOURS
SECTIONS_EACH = university.SECTIONS_EACH
SERVICE_YEARS = university.SERVICE_YEARS
ADMIN_THRESHOLD = university.ADMIN_THRESHOLD
THEORY_FACTOR = university.THEORY_FACTOR
OTHER_HOUR_FACTORS = university.OTHER_HOUR_FACTORS
WITH_NAMES = university.WITH_NAMES


def _requirement(name: str, what: str, default: float) -> Column[float]:
    kind = Number(positive=True, maximum=100, percent=True)
    return parameter(name, f"Porcentaje de {what} que se espera de un departamento.", kind, default)


POSITIONS = parameter(
    "Cargos disponibles", "Cargos a dedicación exclusiva que hay para repartir.", Number()
)
HOURS = parameter(
    "Horas disponibles", "Horas semanales por repartir, en lugar de Cargos disponibles.", Number()
)
TIE_DECIMALS = parameter(
    "Decimales de empate",
    "Dos prioridades empatan si son iguales al redondearlas a estos decimales.",
    Number(whole=True, maximum=6),
    2,
)
BY_PRIORITY = "por prioridad"
PROPORTIONAL = "proporcional"
SHARING = parameter(
    "Reparto",
    f"Si los cargos no alcanzan: «{BY_PRIORITY}» atiende primero a la mayor, como el artículo; "
    f"«{PROPORTIONAL}» da a todos la misma parte de sus Sugeridos.",
    Choice(
        {
            BY_PRIORITY: ("prioridad", "orden", "por orden", "en orden", "orden de prioridad"),
            PROPORTIONAL: ("en proporción", "proporción", "prorrata", "a prorrata"),
        }
    ),
    BY_PRIORITY,
)
GUARANTEE = parameter(
    "Mínimo garantizado",
    "Porcentaje de sus Sugeridos que recibe cada departamento antes de repartir el resto.",
    Number(maximum=100, percent=True),
    0,
)
CAP = parameter("Tope de indicadores", "Valor máximo de I1, I2 e I3.", _POSITIVE, 200)

YEAR = parameter("Año", "Año de Actividades que se evalúa. Si falta, el más reciente.", Year())
RESEARCH_TARGET = _requirement("ReqI", "investigación", 10)
OUTREACH_TARGET = _requirement("ReqEx", "extensión", 5)
OTHER_TEACHING_TARGET = _requirement("ReqOA", "otras actividades de docencia", 20)

POST_KINDS = parameter(
    "Tipos de cargo",
    "Dedicaciones con que se pueden convocar los cargos.",
    Choices(decision.POST_DEDICATIONS),
    "DE, MT, TCV",
)
POST_FACTORS = [university.DEDICATION_FACTORS[kind] for kind in decision.POST_DEDICATIONS]
_SMALLEST_POST = 0.05
YEARS_AHEAD = parameter(
    "Años futuros",
    "Hasta cuántos años mira ese botón.",
    Number(minimum=1, maximum=10, whole=True),
    10,
)
NOISE = parameter(
    "Variación",
    "Para Firmeza: porcentaje en que cada dato puede estar equivocado.",
    Number(maximum=50, percent=True),
    10,
)
RUNS = parameter(
    "Simulaciones",
    "Para Firmeza y Proyectar: casos al azar que se prueban.",
    Number(minimum=10, maximum=100_000, whole=True),
    1000,
)
SEED = parameter(
    "Semilla", "Para Firmeza y Proyectar: con otra, el azar es otro.", Number(whole=True), 1
)
SURFACE = parameter(
    "Superficie",
    "Para Revisar reglas: los dos indicadores que se dibujan. Con la hoja Criterios, escriba sus "
    "nombres unidos por «y».",
    OpenChoice(
        {f"I{a} e I{b}": (f"I{a} y I{b}", f"I{a} I{b}") for a, b in combinations("1234", 2)}
    ),
    "I1 e I2",
)

# These shape the indicators, so they do nothing when those are given, except to size posts.
RECORD_PARAMETERS: tuple[AnyColumn, ...] = (
    YEAR,
    CUT_DATE,
    *university.READING,
    RESEARCH_TARGET,
    OUTREACH_TARGET,
    OTHER_TEACHING_TARGET,
    LOAD,
    ELECTIVE_HOURS,
    SECTIONS_EACH,
    SERVICE_YEARS,
    ADMIN_THRESHOLD,
    university.LEAVE,
    university.LEAST_STUDENTS,
    *university.DEDICATION_FACTORS.values(),
    THEORY_FACTOR,
    *OTHER_HOUR_FACTORS.values(),
)
CONSTANTS = constants_sheet(
    POSITIONS,
    HOURS,
    SHARING,
    GUARANTEE,
    *RECORD_PARAMETERS,
    CAP,
    HOURS_PER_POSITION,
    TIE_DECIMALS,
    POST_KINDS,
    decision.ROUNDING,
    decision.BUDGET,
    WITH_NAMES,
    decision.ROUND,
    decision.INSTITUTION,
    decision.SIGNATORIES,
    YEARS_AHEAD,
    NOISE,
    RUNS,
    SEED,
    SURFACE,
    *methods.PARAMETERS,
    methods.LEAST_PRIORITY,
    *teaching_sheets.PARAMETERS,
    *projection_sheets.PARAMETERS,
    usual=[university.PERIOD, RESEARCH_TARGET, LOAD, POST_KINDS],
    expert={
        "lectura de los datos": [CUT_DATE, university.WEEKS],
        "profesores": [SECTIONS_EACH],
        "peso de las horas": [ELECTIVE_HOURS, THEORY_FACTOR],
        "reparto e informe": [CAP, WITH_NAMES],
        "presupuesto, ronda y dictamen": [decision.BUDGET, decision.ROUND],
        "análisis": [YEARS_AHEAD],
        "reglas e inferencia": [methods.INFERENCE],
        "Repartir docencia": teaching_sheets.PARAMETERS,
        "Proyectar": projection_sheets.PARAMETERS,
    },
)


def post_kinds(constants: Constants) -> dict[str, float]:
    """Return the dedications that posts can be offered with, each with its factor.

    One whose factor is under a twentieth makes no post. If none is left, posts are whole.
    """
    kinds = {}
    for kind in constants[POST_KINDS].split(", "):
        factor = constants[university.DEDICATION_FACTORS[kind]]
        if factor >= _SMALLEST_POST:
            kinds[kind] = factor
    return kinds or {"DE": 1}


def guarantee(constants: Constants) -> float:
    """Return the part of its Sugeridos that every department gets first, from 0 to 1."""
    return 1.0 if constants[SHARING] == PROPORTIONAL else constants[GUARANTEE] / 100


def available_positions(constants: Constants, problems: Problems) -> float | None:
    """Return the positions to share out, given as positions or as hours; None if unknown.

    Overriding either constant sets the workbook's value of the other aside.
    """
    if not constants.is_sound(POSITIONS, HOURS, HOURS_PER_POSITION):
        return None
    for chosen, other in ((POSITIONS, HOURS), (HOURS, POSITIONS)):
        is_chosen = constants.is_overridden(chosen) and constants.get(chosen) is not None
        if is_chosen and not constants.is_overridden(other):
            constants.set(other, None)
    positions, hours = constants.get(POSITIONS), constants.get(HOURS)
    if hours is None:
        if positions is None:
            problems.error(
                constants.at(
                    POSITIONS,
                    "Falta decir cuántos cargos hay para repartir.",
                    "Escriba el valor de «Cargos disponibles» (o de «Horas disponibles») en "
                    "Constantes.",
                ).with_command_hint('También sirve --fijar "Cargos disponibles=8".')
            )
        return positions
    from_hours = hours / constants[HOURS_PER_POSITION]
    if positions is not None and not math.isclose(positions, from_hours):
        problems.error(
            constants.at(
                HOURS,
                say(
                    "Equivale a {} cargos, pero «Cargos disponibles» dice {}.",
                    spanish_number(from_hours),
                    spanish_number(positions),
                ),
                "Deje en blanco una de las dos constantes.",
            )
        )
    return from_hours
