"""The sheets that hold a faculty's policy: its fuzzy sets and its rules."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.faculty.sheets import criteria
from claustro.faculty.sheets.default_policy import TRAPEZOID, TRIANGLE
from claustro.faculty.sheets.indicators import INDICATOR_MEANINGS
from claustro.reports.report import SetsChart
from claustro.tables.schema.kinds import Choice, Number, OpenChoice, Text
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet, Tab

OUTPUT = "Prioridad"
VARIABLES = (*INDICATOR_MEANINGS, OUTPUT)
OUTPUT_RANGE = (0.0, 100.0)
NOT = "no"
AND = "y"
OR = "o"
WILDCARD = "cualquiera"
WILDCARDS = (WILDCARD, "*", "-", "todos")
# Each shape, and its name in MATLAB's toolbox. The columns a to d are the toolbox's parameters.
KINDS = {
    TRIANGLE: "trimf",
    TRAPEZOID: "trapmf",
    "gaussiana": "gaussmf",
    "gaussiana doble": "gauss2mf",
    "campana": "gbellmf",
    "sigmoide": "sigmf",
    "diferencia de sigmoides": "dsigmf",
    "producto de sigmoides": "psigmf",
    "curva S": "smf",
    "curva Z": "zmf",
    "curva pi": "pimf",
    "rampa que sube": "linsmf",
    "rampa que baja": "linzmf",
    "constante": "constant",
}
_SHAPE_ALIASES: dict[str, tuple[str, ...]] = {form: (kind,) for form, kind in KINDS.items()}
_SHAPE_ALIASES[TRIANGLE] = ("triángulo", "trimf")
_SHAPE_ALIASES[TRAPEZOID] = ("trapecio", "trapmf")

_POINT = Number(minimum=-Number.maximum)

VARIABLE = Column(
    "Variable",
    "A qué describe el conjunto. Con la hoja Criterios, lleva los nombres de esos indicadores.",
    kind=OpenChoice(dict.fromkeys(VARIABLES, ())),
)
TERM = Column("Término", "Nombre del conjunto, como se usa en Reglas.", kind=Text(), width=14)
SHAPE = Column(
    "Forma",
    "Un triángulo usa a, b y c; un trapecio, también d. Las demás formas son las de MATLAB, con "
    "sus parámetros en el mismo orden.",
    kind=Choice(_SHAPE_ALIASES),
    width=13,
)
POINTS = (
    Column("a", "Donde la pertenencia empieza a subir.", kind=_POINT),
    Column("b", "Donde la pertenencia llega a 1.", kind=_POINT, need=Need.COLUMN),
    Column(
        "c",
        "Donde un triángulo vuelve a 0, o un trapecio empieza a bajar.",
        kind=_POINT,
        need=Need.COLUMN,
    ),
    Column("d", "Donde un trapecio vuelve a 0.", kind=_POINT, need=Need.NOTHING),
)
SETS = Sheet(
    "Conjuntos",
    "Qué significa «Bajo», «Alto», etc., en cada indicador y en la prioridad.",
    columns=(VARIABLE, TERM, SHAPE, *POINTS),
    is_policy=True,
)


def _terms_of(variable: str) -> ForeignKey:
    """Return the key to one variable's terms. `terms.check_terms` follows it.

    `book.keys` cannot: Conjuntos may be the default one, and a condition may be «no Bajo».
    """
    only = (VARIABLE.name, variable)
    # The drop-down's formula holds the name between quotes.
    return ForeignKey(SETS.name, TERM.name, only=only, has_drop_down='"' not in variable)


def _condition(name: str, meaning: str = "") -> Column[str]:
    described = f"{name} ({meaning})" if meaning else name
    return Column(
        name,
        f"Término de {described}. Con «{WILDCARD}» o «*», la regla no depende de {name}. "
        f"«{NOT} Bajo» es lo contrario de «Bajo».",
        kind=Text(),
        need=Need.COLUMN,
        width=14,
        refers_to=_terms_of(name),
    )


CONDITIONS = tuple(_condition(name, meaning) for name, meaning in INDICATOR_MEANINGS.items())
CONCLUSION = Column(
    OUTPUT,
    "Término de la prioridad que resulta.",
    kind=Text(),
    width=14,
    refers_to=_terms_of(OUTPUT),
)
WEIGHT = Column(
    "Peso",
    "Multiplica la fuerza de la regla; 0 la anula.",
    kind=Number(maximum=1, ratio=True),
    need=Need.NOTHING,
    default=1,
)
CONNECTIVE = Column(
    "Conector",
    "Si deben cumplirse todas las condiciones («y») o basta una («o»).",
    kind=Choice({AND: ("and",), OR: ("or",)}),
    need=Need.NOTHING,
    default=AND,
)
RULES = Sheet(
    "Reglas",
    "La política de la facultad: qué prioridad merece cada combinación de indicadores.",
    columns=(*CONDITIONS, CONCLUSION, WEIGHT, CONNECTIVE),
    is_policy=True,
)

SCORE = Column(
    "Puntos",
    "Los que da un término de un indicador, "
    "o los que hay que sumar para un término de la prioridad.",
    kind=_POINT,
)
CEILING = replace(
    CONCLUSION, name="Tope", help="La mayor prioridad posible con este término.", need=Need.NOTHING
)
JOINT_CEILING = replace(
    CEILING,
    name="Tope si hay varios",
    help="La mayor si coinciden dos o más términos que lo tengan.",
)
SCORES = Sheet(
    "Puntuación",
    "Una forma breve de escribir todas las reglas. Rige solo si la elige la constante "
    "«Origen de las reglas», o si «Inferencia» es «Suma de puntos».",
    columns=(VARIABLE, TERM, SCORE, CEILING, JOINT_CEILING),
    is_policy=True,
    tab=Tab.WITH_ROWS,
)


class PolicySheets(NamedTuple):
    """The three sheets, as they are for some indicators."""

    sets: Sheet
    scores: Sheet
    rules: Sheet


PAPER_POLICY = PolicySheets(SETS, SCORES, RULES)


def policy_sheets(indicators: Sequence[str]) -> PolicySheets:
    """Return the sheets for a faculty's own indicators, given by name."""
    variable = replace(
        VARIABLE,
        kind=OpenChoice(dict.fromkeys([*indicators, OUTPUT], ())),
        width=24,
        refers_to=ForeignKey(criteria.CRITERIA.name, criteria.NAME.name),
    )
    conditions = [_condition(name) for name in indicators]
    return PolicySheets(
        sets=replace(SETS, columns=(variable, *SETS.columns[1:])),
        scores=replace(SCORES, columns=(variable, *SCORES.columns[1:])),
        rules=replace(RULES, columns=(*conditions, CONCLUSION, WEIGHT, CONNECTIVE)),
    )


def sets_chart(sets: Sheet, indicators: Sequence[str]) -> SetsChart:
    """Return the chart of the sets of a faculty's own indicators."""
    return SetsChart(sets, {name: name for name in [*indicators, OUTPUT]})


_CHART_TITLES = {name: f"{name}: {meaning}" for name, meaning in INDICATOR_MEANINGS.items()}
SETS_CHART = SetsChart(SETS, _CHART_TITLES | {OUTPUT: OUTPUT})
