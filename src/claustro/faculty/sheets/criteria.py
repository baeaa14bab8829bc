"""The sheet Criterios."""

from dataclasses import dataclass, replace

from claustro.tables.schema.kinds import Choice, Number, Text, YesNo
from claustro.tables.schema.sheet import Column, Need, Sheet, Tab

MOST_CRITERIA = 8

# The senses of an indicator.
MORE = "más"
LESS = "menos"
UP_TO_REQUIRED = "hasta lo requerido"

# The figures that Claustro computes from the records.
ELIGIBLE = "jubilables"
RELATIVE_DEFICIT = "déficit relativo"
STUDENTS_PER_PROFESSOR = "alumnos por profesor"
COMPUTED = Choice(
    {
        ELIGIBLE: ("I4", "profesores jubilables"),
        RELATIVE_DEFICIT: (),
        STUDENTS_PER_PROFESSOR: ("estudiantes por profesor", "inscritos por profesor"),
    }
)


@dataclass(frozen=True)
class Figure(Number):
    """A number in the faculty's own unit, which may or may not be a percentage."""

    percent: bool = True
    large: bool = True

    def describe(self) -> str:
        return Number.describe(replace(self, percent=False))


_AMOUNT = Figure(positive=True)

NAME = Column(
    "Indicador",
    "Su nombre, que se usa en Conjuntos, Reglas, Puntuación y Resultados.",
    ("Criterio",),
    kind=Text(),
    width=24,
)
SOURCE = Column(
    "Columna",
    "De dónde sale: el encabezado de una columna de Actividades, que puede ser nueva, o una cifra "
    f"que Claustro calcula: {COMPUTED.describe()}. No hace falta si usa la hoja Indicadores.",
    kind=Text(),
    need=Need.NOTHING,
    width=24,
)
REQUIRED = Column(
    "Requerido",
    "Lo que se espera de un departamento: el indicador es 100 × Columna / Requerido. Si falta, el "
    "indicador es la Columna tal cual.",
    kind=_AMOUNT,
    need=Need.NOTHING,
)
CAP = Column(
    "Tope",
    f"Valor máximo del indicador. Si falta, no tiene. Un baremo lo exige con «{MORE}» y «{LESS}».",
    kind=_AMOUNT,
    need=Need.NOTHING,
)
SENSE = Column(
    "Sentido",
    f"Qué merece más prioridad. Con «{UP_TO_REQUIRED}», subir hasta 100; lo que pase de ahí puede "
    "contar más, igual o menos.",
    kind=Choice({MORE: ("mayor",), LESS: ("menor",), UP_TO_REQUIRED: ("hasta el requerido",)}),
    width=20,
)
ACTIONABLE = Column(
    "Mejorable",
    "Si está en manos del departamento, y Mejoras puede aconsejar sobre él. Si falta, lo están "
    "todos menos los que calcula Claustro.",
    kind=YesNo(),
    need=Need.NOTHING,
)
WEIGHT = Column(
    "Peso",
    "Solo con Inferencia «Baremo»: cuánto cuenta este indicador frente a los demás.",
    kind=Figure(),
    need=Need.NOTHING,
    is_addition=True,
)
CRITERIA = Sheet(
    "Criterios",
    f"Opcional: de 1 a {MOST_CRITERIA} indicadores propios de la facultad. Si tiene filas, "
    "sustituyen a I1, I2, I3 e I4.",
    is_policy=True,
    columns=(NAME, SOURCE, REQUIRED, CAP, SENSE, ACTIONABLE, WEIGHT),
    tab=Tab.WITH_ROWS,
)
