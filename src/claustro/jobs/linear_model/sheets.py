"""The sheets and constants of a model workbook."""

from dataclasses import replace

from claustro.lp_reports.sheets import (
    AMOUNT,
    EXPERT_PARAMETERS,
    LATER_PARAMETERS,
    STEPS,
    TOLERANCE,
    RangeColumns,
    rigid_column,
)
from claustro.lp_reports.solving import SENSES
from claustro.tables.constants import constants_sheet, parameter
from claustro.tables.schema.kinds import NO, YES, Choice, Number, Text, YesNo
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet

# The senses that a row may have besides those of any restriction.
MINIMISE = "minimizar"
MAXIMISE = "maximizar"
BETWEEN = "entre"

# The kinds of variable.
CONTINUOUS = "continua"
INTEGER = "entera"
BINARY = "binaria"

# The deviations that a goal may count.
SHORTFALL = "falta"
EXCESS = "exceso"
BOTH = "ambos"

# What a name that is neither a row nor a variable is told.
NOT_IN_MODEL = "No figura en el modelo."
SPELL_AS_IN_MODEL = "Escriba el nombre como en el modelo."

ROW = Column("Restricción", "Nombre de la restricción, o del objetivo.", kind=Text(), width=30)
SENSE = Column(
    "Sentido",
    "Una fila es el objetivo, con «minimizar» o «maximizar». Las demás son restricciones.",
    kind=Choice({MINIMISE: ("min",), MAXIMISE: ("max",), **SENSES, BETWEEN: ()}),
    width=14,
)
VALUE = Column(
    "Valor",
    "El límite de la restricción. En el objetivo, una constante que se le suma, si la hay.",
    kind=AMOUNT,
    need=Need.COLUMN,
)
UPPER_VALUE = Column(
    "Valor superior", "Solo con «entre»: el otro límite.", kind=AMOUNT, need=Need.NOTHING
)
RIGID = rigid_column(NO)
REMARK = Column(
    "Descripción",
    "Qué significa, para el informe.",
    ("Nota",),
    kind=Text(is_remark=True),
    need=Need.NOTHING,
)
MATRIX = Sheet(
    "Modelo",
    "Una fila para el objetivo y una por restricción; una columna por variable, "
    "con sus coeficientes.",
    ("Matriz",),
    columns=(ROW, SENSE, VALUE, UPPER_VALUE, TOLERANCE, RIGID, replace(REMARK, width=40)),
    own_columns=Column(
        "",
        "Una variable: su coeficiente en cada fila. En blanco, 0.",
        kind=AMOUNT,
        need=Need.NOTHING,
    ),
    own_at=1,
    has_symbols=True,
)

VARIABLE = Column("Variable", "Nombre de la variable.", kind=Text(), width=16)
KIND = Column(
    "Tipo",
    "Una binaria vale 0 o 1.",
    kind=Choice({CONTINUOUS: ("continuo", "real"), INTEGER: ("entero",), BINARY: ("binario",)}),
    need=Need.NOTHING,
    default=CONTINUOUS,
    width=12,
)
MINIMUM = Column("Mínimo", "Si falta, 0, salvo que sea libre.", kind=AMOUNT, need=Need.NOTHING)
MAXIMUM = Column("Máximo", "Si falta, no tiene.", kind=AMOUNT, need=Need.NOTHING)
FREE = Column(
    "Libre",
    "Con «sí» y sin Mínimo, puede ser negativa.",
    kind=YesNo(),
    need=Need.NOTHING,
    default=NO,
)
RIGID_BOUNDS = replace(RIGID, help="Con «sí», Claustro no propone cambiar su Mínimo ni su Máximo.")
VARIABLES = Sheet(
    "Variables",
    "Opcional: las variables que son enteras o tienen cotas. "
    "Las demás son continuas y no negativas.",
    columns=(VARIABLE, KIND, MINIMUM, MAXIMUM, FREE, RIGID_BOUNDS, replace(REMARK, width=40)),
    has_symbols=True,
)

KNOWN_ROW = replace(
    ROW,
    help="Una fila de Modelo.",
    refers_to=ForeignKey(MATRIX.name, ROW.name, message=NOT_IN_MODEL, remedy=SPELL_AS_IN_MODEL),
)
ANY_VARIABLE = replace(
    VARIABLE, help="La variable del coeficiente. En blanco, es borroso el Valor.", need=Need.COLUMN
)
RANGE = RangeColumns.of("el número", AMOUNT, Need.VALUE)
FUZZY = Sheet(
    "Borrosos",
    "Opcional: los coeficientes, costos y límites de Modelo que varían con el grado μ.",
    columns=(KNOWN_ROW, ANY_VARIABLE, *RANGE.columns),
    has_symbols=True,
)

COEFFICIENT = Column("Coeficiente", "Lo que multiplica a la variable.", kind=AMOUNT)
ENTRIES = Sheet(
    "Coeficientes",
    "Opcional, para modelos grandes: un coeficiente por fila. Sus variables van en Variables.",
    columns=(KNOWN_ROW, VARIABLE, COEFFICIENT),
    has_symbols=True,
)

DEVIATION = Column(
    "Desvío",
    "Qué se evita: quedar por debajo del Valor, por encima, o ambas cosas. En blanco, lo que "
    "incumpla el Sentido de la fila.",
    ("Desviación",),
    kind=Choice(
        {
            SHORTFALL: ("defecto", "déficit", "por debajo"),
            EXCESS: ("sobra", "por encima"),
            BOTH: ("ambas", "los dos"),
        }
    ),
    need=Need.COLUMN,
    width=12,
)
PRIORITY = Column(
    "Prioridad",
    "La 1 va primero, y ninguna se mejora a costa de otra anterior.",
    ("Nivel",),
    kind=Number(minimum=1, maximum=1000, whole=True),
    need=Need.COLUMN,
    default=1,
)
WEIGHT = Column(
    "Peso",
    "Lo que cuenta cada unidad de desvío, frente a las demás metas de su prioridad.",
    ("Pesos", "Ponderación"),
    kind=Number(maximum=AMOUNT.maximum, ratio=True),
    need=Need.NOTHING,
    default=1,
)
GOALS = Sheet(
    "Objetivos",
    "Opcional: las filas de Modelo que son metas, y que pueden incumplirse si no hay más remedio.",
    columns=(KNOWN_ROW, DEVIATION, PRIORITY, WEIGHT),
    has_symbols=True,
)

WHOLE = parameter(
    "Enteros", "Con «no», las variables enteras y binarias admiten fracciones.", YesNo(), YES
)
CONSTANTS = constants_sheet(STEPS, WHOLE, *LATER_PARAMETERS, expert=EXPERT_PARAMETERS)

SHEETS = (CONSTANTS, MATRIX, VARIABLES, GOALS, FUZZY, ENTRIES)
