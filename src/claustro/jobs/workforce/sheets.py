"""The sheets and constants of a workforce workbook."""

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
from claustro.tables.schema.kinds import NO, YES, Choice, Number, Text, Year, YesNo
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet

# What a restriction can count.
HIRED = "contratados"
TRAINED = "formados"
STAFF = "plantilla"
SPENT = "costo"
DISMISSED = "bajas"
EXCESS = "exceso"
HALF_TIME = "media jornada"

# The options of Matriz borrosa.
AS_WRITTEN = "escrita"
LOW_TO_HIGH = "de menor a mayor"
OLD_TO_NEW = "de la antigua a la nueva"

_PEOPLE = Number(maximum=1e8, large=True)
_MONEY = Number(maximum=1e12, large=True)
_RATE = Number(maximum=1, ratio=True)
_PERCENT = Number(maximum=100, percent=True)

CATEGORY = Column("Categoría", "Nombre de la categoría.", kind=Text(), width=20)
GROUP = Column(
    "Grupo",
    "Grupo de personas al que puede referirse una cuota. Sin grupos, déjelo siempre en blanco.",
    kind=Text(),
    need=Need.NOTHING,
    width=14,
)
CURRENT = Column("Actual", "Personas que hay hoy.", ("Actuales",), kind=_PEOPLE)
HIRING_COST = Column(
    "Costo de contratación",
    "Lo que cuesta contratar a una persona.",
    ("Coste de contratación",),
    kind=_MONEY,
)
COST_RANGE = RangeColumns.of("el costo", _MONEY)
DISMISSAL_COST = Column(
    "Costo de baja",
    "Opcional: lo que cuesta dar de baja a una persona. En blanco, no hay bajas.",
    ("Costo de bajas", "Coste de baja", "Costo de despido", "Coste de despido"),
    kind=_MONEY,
    need=Need.NOTHING,
)
EXCESS_COST = Column(
    "Costo de exceso",
    "Opcional: lo que cuesta, cada año, tener una persona más de las necesarias. En blanco, el "
    "exceso no cuesta nada, salvo que haya Costo de media jornada: entonces no se admite.",
    ("Coste de exceso",),
    kind=_MONEY,
    need=Need.NOTHING,
)
HALF_TIME_COST = Column(
    "Costo de media jornada",
    "Opcional: lo que cuesta, cada año, tener a una persona a media jornada, con lo que cuenta "
    "como media. En blanco, no hay media jornada.",
    ("Coste de media jornada",),
    kind=_MONEY,
    need=Need.NOTHING,
)
PEOPLE = Sheet(
    "Personal",
    "Una fila por categoría y grupo, con las personas que hay y lo que cuesta contratar.",
    columns=(
        CATEGORY,
        GROUP,
        CURRENT,
        HIRING_COST,
        *RangeColumns.of("el costo de contratación", _MONEY).columns,
        DISMISSAL_COST,
        EXCESS_COST,
        HALF_TIME_COST,
    ),
)

KNOWN_CATEGORY = replace(CATEGORY, refers_to=ForeignKey(PEOPLE.name, CATEGORY.name))
KNOWN_GROUP = replace(
    GROUP,
    help="Grupo que se limita.",
    need=Need.VALUE,
    refers_to=ForeignKey(PEOPLE.name, GROUP.name),
)
ORIGIN = replace(KNOWN_CATEGORY, name="De", help="Categoría de partida.")
DESTINATION = replace(KNOWN_CATEGORY, name="A", help="Categoría de llegada.")
OLD_RATE = Column(
    "Actuales",
    "Parte del personal de hoy que termina en A: la política antigua. Vale 0,625 o 62,5 %.",
    kind=_RATE,
    need=Need.COLUMN,
    default=0,
)
NEW_RATE = replace(
    OLD_RATE,
    name="Contratados",
    help="Parte de los contratados que termina en A: la política nueva.",
)
RATE_RANGE = RangeColumns.of("el valor de Contratados", _RATE)
TRANSITIONS = Sheet(
    "Transiciones",
    "Adónde va el personal durante el período. Quien sigue en su categoría también lleva fila. "
    "Lo que falte para el 100 % deja la plantilla.",
    columns=(ORIGIN, DESTINATION, OLD_RATE, NEW_RATE, *RATE_RANGE.columns),
)

TRAINING_COST = Column("Costo", "Lo que cuesta formar a una persona.", ("Coste",), kind=_MONEY)
RETENTION = Column(
    "Permanencia",
    "Parte de los formados que llega a la categoría A. Los demás dejan la plantilla.",
    kind=_RATE,
    need=Need.NOTHING,
    default=1,
)
TRAINING = Sheet(
    "Formación",
    "Opcional: los cursos con que una persona pasa a otra categoría.",
    columns=(ORIGIN, DESTINATION, TRAINING_COST, *COST_RANGE.columns, RETENTION),
)

RIGID_BY_DEFAULT = rigid_column(YES)
MINIMUM = Column("Mínimo", "Personas que hacen falta al final del período.", kind=_PEOPLE)
YEAR = Column(
    "Año",
    "Solo para planificar varios años: cada categoría lleva entonces una fila por año.",
    ("Años", "Anio", "Ejercicio"),
    kind=Year(),
    need=Need.NOTHING,
)
ONLY_IN_YEAR = replace(
    YEAR, help="En un plan de varios años, el único en que rige la fila. En blanco, rige en todos."
)
NEED_RANGE = RangeColumns.of("el mínimo", _PEOPLE)
NEEDS = Sheet(
    "Necesidades",
    "Cuántas personas hacen falta en cada categoría.",
    columns=(KNOWN_CATEGORY, MINIMUM, YEAR, RIGID_BY_DEFAULT, TOLERANCE, *NEED_RANGE.columns),
)

SENSE = Column("Sentido", "Cómo se compara con el límite.", kind=Choice(SENSES), width=14)
PERCENTAGE = Column("Porcentaje", "Parte de la categoría, al final del período.", kind=_PERCENT)
QUOTA_RANGE = RangeColumns.of("el porcentaje", _PERCENT)
QUOTAS = Sheet(
    "Cuotas",
    "Opcional: qué parte de una categoría puede o debe ser de un grupo.",
    columns=(
        KNOWN_CATEGORY,
        KNOWN_GROUP,
        SENSE,
        PERCENTAGE,
        RIGID_BY_DEFAULT,
        *QUOTA_RANGE.columns,
        ONLY_IN_YEAR,
    ),
    is_policy=True,
)

NAME = Column(
    "Restricción", "Su nombre. Las filas de igual nombre se suman.", kind=Text(), width=22
)
CONCEPT = Column(
    "Concepto",
    "Qué se cuenta: los contratados, los formados para la categoría, su plantilla final, todo lo "
    "que se gasta en ella, sus bajas, su exceso o sus personas a media jornada.",
    kind=Choice(
        {
            HIRED: ("contratadas",),
            TRAINED: ("formadas",),
            STAFF: (),
            SPENT: ("coste",),
            DISMISSED: ("baja", "despidos"),
            EXCESS: (),
            HALF_TIME: ("medio tiempo",),
        }
    ),
    width=14,
)
ANY_CATEGORY = replace(KNOWN_CATEGORY, help="En blanco, todas.", need=Need.COLUMN)
ANY_GROUP = replace(KNOWN_GROUP, help="En blanco, todos.", need=Need.COLUMN)
TRAINED_FROM = replace(
    ORIGIN,
    help="Con el Concepto «formados», cuenta solo a los que salen de esta categoría.",
    need=Need.NOTHING,
)
COEFFICIENT = Column(
    "Coeficiente", "Multiplica lo que se cuenta.", kind=AMOUNT, need=Need.COLUMN, default=1
)
FIRST_SENSE = replace(SENSE, help="Solo en la primera fila de la restricción.", need=Need.COLUMN)
VALUE = Column("Valor", "El límite. Solo en la primera fila.", kind=AMOUNT, need=Need.COLUMN)
VALUE_RANGE = RangeColumns.of("el Valor (o, en una fila sin Valor, el Coeficiente)", AMOUNT)
FLEXIBLE_BY_DEFAULT = rigid_column(NO)
RESTRICTIONS = Sheet(
    "Restricciones",
    "Opcional: otras condiciones, como un tope de contrataciones o un presupuesto.",
    columns=(
        NAME,
        CONCEPT,
        ANY_CATEGORY,
        ANY_GROUP,
        COEFFICIENT,
        FIRST_SENSE,
        VALUE,
        *VALUE_RANGE.columns,
        FLEXIBLE_BY_DEFAULT,
        TOLERANCE,
        TRAINED_FROM,
        ONLY_IN_YEAR,
    ),
    is_policy=True,
)

WHOLE = parameter("Enteros", "Con «sí», se contrata y se forma a personas enteras.", YesNo(), NO)
FUZZY_MATRIX = parameter(
    "Matriz borrosa",
    "Con «escrita» son borrosas solo las transiciones con Desde y Hasta. Con las otras opciones, "
    "las demás van de una política a otra: «de menor a mayor» o «de la antigua a la nueva».",
    Choice({AS_WRITTEN: ("no",), LOW_TO_HIGH: ("sí", "automática"), OLD_TO_NEW: ()}),
    AS_WRITTEN,
)
OBJECTIVE = parameter(
    "Objetivo",
    "Con «costo» se busca el plan más barato. Con «bajas», el que tiene menos bajas y, entre esos, "
    "el más barato.",
    Choice({SPENT: ("coste",), DISMISSED: ("despidos",)}),
    SPENT,
)
CONSTANTS = constants_sheet(
    STEPS, WHOLE, FUZZY_MATRIX, OBJECTIVE, *LATER_PARAMETERS, expert=EXPERT_PARAMETERS
)

SHEETS = (CONSTANTS, PEOPLE, TRANSITIONS, TRAINING, NEEDS, QUOTAS, RESTRICTIONS)
