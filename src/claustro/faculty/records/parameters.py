"""The rows of Constantes that read the records, and turn them into hours and professors."""

from dataclasses import replace

from claustro.faculty.records import sheets
from claustro.tables.constants import addition, parameter
from claustro.tables.schema.kinds import NO, YES, Choice, Date, Hours, Number, Text, YesNo
from claustro.tables.schema.sheet import AnyColumn, Column


def _dedication_factor(name: str, who: str, default: float) -> Column[float]:
    help = f"Parte de un cargo que aporta un {who}."
    return parameter(f"Factor {name}", help, Number(maximum=1, ratio=True), default)


def _hour_factor(name: str, what: str, default: float) -> Column[float]:
    return parameter(name, f"Peso de cada hora de {what}.", Number(maximum=100), default)


PERIOD = replace(
    parameter("Período", "Período de Inscritos que se evalúa, si hay varios.", Text()), is_code=True
)
WEEKS = parameter(
    "Semanas del período",
    "Solo si Materias da las horas de todo el período, y no las de una semana.",
    Number(minimum=1, maximum=53),
)
COMPUTED, OPENED = "calculadas", "abiertas"
SECTIONS = parameter(
    "Secciones",
    f"«{COMPUTED}»: las que piden los inscritos y el límite de cada materia. «{OPENED}»: las que "
    "figuran en Inscritos con algún alumno.",
    Choice({COMPUTED: ("calcular",), OPENED: ("reales", "existentes")}),
    COMPUTED,
)
SET_ASIDE = parameter(
    "Apartar lo que no coincide",
    "Con «sí», las secciones sin materia y los departamentos que faltan en alguna hoja quedan "
    "fuera, con un aviso y una lista. Con «no», son errores.",
    YesNo(),
    NO,
)
RETIRED_ACTIVE_FACTOR = _dedication_factor("jubilado activo", "jubilado activo", 2 / 5)
DEDICATION_FACTORS = {
    "DE": _dedication_factor("DE", "profesor a dedicación exclusiva", 1),
    "TC": _dedication_factor("TC", "profesor a tiempo completo", 1),
    "MT": _dedication_factor("MT", "profesor a medio tiempo", 1 / 2),
    "TCV": _dedication_factor("TCV", "profesor a tiempo convencional", 1 / 3),
    sheets.RETIRED_ACTIVE_DEDICATION: RETIRED_ACTIVE_FACTOR,
}
HOURS_PER_POSITION = parameter(
    "Horas por cargo",
    "Horas semanales de un cargo a dedicación exclusiva.",
    Number(positive=True),
    40,
)
CUT_DATE = parameter(
    "Fecha de corte",
    "Día en que se cuentan los años de servicio. Si falta, el 31 de diciembre del año evaluado.",
    Date(year_end=True),
)
LOAD = parameter(
    "HC",
    "Horas ponderadas que atiende un profesor a dedicación exclusiva.",
    Hours(positive=True),
    30,
)
ELECTIVE_HOURS = parameter(
    "Hop", "Horas ponderadas de una sección de materia optativa.", Hours(), 12
)
SECTIONS_EACH = parameter(
    "Ssp",
    "Máximo de secciones por profesor. Si falta, solo cuentan las horas.",
    Number(positive=True),
    aliases=("Secciones por profesor",),
)
SERVICE_YEARS = parameter(
    "Años de servicio",
    "Años a partir de los cuales un profesor es jubilable.",
    Number(positive=True, whole=True, maximum=80),
    25,
)
ADMIN_THRESHOLD = parameter(
    "Umbral administrativo",
    "La carga administrativa de un profesor cuenta si pasa de estas horas.",
    Number(maximum=168),
    10,
)
COUNTS, COVERED = "cuenta", "suplencias"
LEAVE = addition(
    parameter(
        "Mejoramiento",
        f"Con «{COUNTS}», los profesores en mejoramiento suman al déficit, como en el artículo. "
        f"Con «{COVERED}» se listan aparte, porque no piden un cargo permanente.",
        Choice({COUNTS: ("cuentan",), COVERED: ("suplencia", "suplentes")}),
        COUNTS,
    )
)
LEAST_STUDENTS = addition(
    parameter(
        "Mínimo de alumnos",
        "En el déficit, una materia con menos inscritos cuenta solo esa fracción de una sección.",
        Number(whole=True, maximum=1000),
        0,
    )
)
THEORY_FACTOR = _hour_factor("FPHCT", "clase teórica", 3)
OTHER_HOUR_FACTORS = {
    sheets.LABORATORY: _hour_factor("FPHL", "laboratorio", 2),
    sheets.PRACTICE: _hour_factor("FPHP", "práctica", 2),
    sheets.FIELDWORK: _hour_factor("FPHcamp", "trabajo de campo", 2),
    sheets.SEMINAR: _hour_factor("FPHsem", "seminario", 2),
    sheets.SPECIAL: _hour_factor("FPHRE", "régimen especial", 1),
}
WITH_NAMES = replace(
    parameter(
        "Datos personales",
        "Con «no», el archivo del informe no lleva nombres ni cédulas, y puede circular.",
        YesNo(),
        YES,
    ),
    is_informative=True,  # so that the copy without names has its original's fingerprint
)

# How the sheets are to be understood.
READING: tuple[AnyColumn, ...] = (PERIOD, WEEKS, SECTIONS, SET_ASIDE)
PARAMETERS: tuple[AnyColumn, ...] = (*READING, *DEDICATION_FACTORS.values())
