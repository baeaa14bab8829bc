"""What Proyectar adds to the workbook. No other button's result depends on any of it."""

from dataclasses import replace
from typing import Any

from claustro.faculty.records import sheets as university
from claustro.tables.constants import parameter
from claustro.tables.schema.kinds import NO, Date, Number, Year, YesNo
from claustro.tables.schema.sheet import AnyColumn, Column, ForeignKey, Need, Sheet, Tab

MOST_YEARS = 15
_GROWTH = Number(minimum=-100, maximum=100, percent=True)
_AMOUNT = Number(maximum=1e15, large=True)
_COST = replace(_AMOUNT, positive=True)

YEAR = Column(
    "Año",
    f"Un año por fila, sin saltos, desde el siguiente al de la fecha de corte. Hasta {MOST_YEARS}.",
    ("Anio",),
    kind=Year(),
)
POSITIONS = Column(
    "Cargos",
    "Cargos a dedicación exclusiva que se pueden abrir ese año; si ninguno, 0.",
    ("Cargos disponibles", "Cargos nuevos"),
    kind=Number(maximum=100_000),
)
GROWTH = Column(
    "Crecimiento",
    "Cuánto suben (2) o bajan (-2) los inscritos respecto del año anterior.",
    ("Crecimiento de la matrícula", "Crecimiento de inscritos"),
    kind=_GROWTH,
    need=Need.NOTHING,
    default=0,
)
BUDGET = Column(
    "Presupuesto",
    "Tope de toda la nómina de ese año: los profesores que queden y los nuevos.",
    ("Presupuesto de nómina",),
    kind=_AMOUNT,
    need=Need.NOTHING,
)
COST = Column(
    "Costo por cargo",
    "Costo anual medio de un profesor a dedicación exclusiva. Rige hasta que otra fila lo cambie, "
    "y hace falta solo con Presupuesto.",
    kind=_COST,
    need=Need.NOTHING,
)
NEW_COST = Column(
    "Costo por cargo nuevo",
    "Lo mismo para un profesor nuevo, si cuesta distinto.",
    kind=_COST,
    need=Need.NOTHING,
)
PROJECTION = Sheet(
    "Proyección",
    "Solo para Proyectar: una fila por año, con los cargos que habrá.",
    columns=(YEAR, POSITIONS, GROWTH, BUDGET, COST, NEW_COST),
    row_order_matters=False,
    is_policy=True,
    tab=Tab.ON_DEMAND,
)

SERVICE_FROM = Column(
    "Desde",
    "Años de servicio desde los que rige la fila. Con menos que en la primera, nadie se retira.",
    ("Años de servicio", "Desde años de servicio"),
    kind=Number(whole=True, maximum=80),
)
PROBABILITY = Column(
    "Probabilidad",
    "De cada 100 profesores con esos años de servicio, cuántos se retiran en un año.",
    ("Probabilidad de retiro", "Tasa", "Tasa de retiro"),
    kind=Number(maximum=100, percent=True),
)
RETIREMENT = Sheet(
    "Retiro",
    "Solo para Proyectar: la probabilidad de retirarse, según los años de servicio. Las que trae "
    "un libro nuevo son un supuesto, no un dato.",
    columns=(SERVICE_FROM, PROBABILITY),
    row_order_matters=False,
    is_policy=True,
    tab=Tab.ON_DEMAND,
)
ASSUMED_RATES = ((25, 15), (30, 30), (35, 50), (45, 100))

JOINED = Column(
    "Fecha de ingreso",
    "Desde cuándo se contaron sus años de servicio.",
    university.HIRED.aliases,
    kind=Date(),
)
LEFT = Column(
    "Fecha de retiro",
    "Cuándo dejó de dar clase, por jubilación o por otra causa.",
    ("Retiro", "Egreso", "Fecha de egreso", "Fecha de jubilación", "Año de retiro"),
    kind=Date(year_end=True),
)
WHO_LEFT = replace(
    university.IDENTITY, help="Sirve para detectar a quien figure dos veces, o siga en Profesores."
)
PAST = Sheet(
    "Retiros pasados",
    "Opcional, para Proyectar: todos los profesores que se fueron en los últimos años. Con ellos "
    "se estiman las probabilidades de retiro.",
    columns=(JOINED, LEFT, WHO_LEFT),
    row_order_matters=False,
    tab=Tab.ON_DEMAND,
)

WHERE = replace(
    university.DEPARTMENT,
    help="Nombre del departamento, como en Resultados.",
    refers_to=ForeignKey("Actividades", university.DEPARTMENT.name),
)
WHEN = replace(YEAR, help="En blanco, la fila vale para todos los años.", need=Need.NOTHING)
OWN_GROWTH = replace(
    GROWTH, help="Su crecimiento de ese año, en lugar del de Proyección.", default=None
)
OFFICES = Column(
    "Oficinas",
    "Cuántos profesores a dedicación exclusiva caben en total, contando los actuales, desde ese "
    "año en adelante.",
    kind=Number(maximum=100_000),
    need=Need.NOTHING,
)
BY_DEPARTMENT = Sheet(
    "Supuestos por departamento",
    "Opcional, para Proyectar: el crecimiento propio o las oficinas de algunos departamentos.",
    columns=(WHERE, WHEN, OWN_GROWTH, OFFICES),
    row_order_matters=False,
    is_policy=True,
    tab=Tab.ON_DEMAND,
)
SHEETS = (PROJECTION, RETIREMENT, PAST, BY_DEPARTMENT)


def _own(declared: Column[Any]) -> Column[Any]:
    """Return a constant that is no part of an allocation's fingerprint."""
    return replace(declared, is_informative=True)


RETURNED: Column[float] = _own(
    parameter(
        "Reposición",
        "Porcentaje de los cargos que dejan los retiros de un año que se suma a los Cargos de "
        "ese año.",
        Number(maximum=100, percent=True),
        0,
    )
)
CARRY_OVER: Column[str] = _own(
    parameter(
        "Acumular cargos",
        "Con «sí», los cargos que no se abren en su año pasan al siguiente. Con «no», se pierden.",
        YesNo(),
        NO,
    )
)
DELAY: Column[float] = _own(
    parameter(
        "Años de espera",
        "Años que pasan desde que se abre un cargo hasta que alguien lo ocupa.",
        Number(whole=True, maximum=MOST_YEARS - 1),
        0,
    )
)
WHOLE: Column[str] = _own(
    parameter(
        "Cargos enteros",
        "Con «sí», los planes de Proyectar abren solo cargos enteros a dedicación exclusiva.",
        YesNo(),
        NO,
    )
)
TARGET_YEAR: Column[float] = _own(
    parameter(
        "Año meta",
        "Año en que se quiere cerrar el déficit. Si falta, el último de Proyección.",
        Year(),
    )
)
PAST_FROM: Column[float] = _own(
    parameter(
        "Retiros desde",
        "Primer año del que Retiros pasados trae todos los retiros. Si falta, el del más antiguo.",
        Year(),
    )
)
PARAMETERS: tuple[AnyColumn, ...] = (RETURNED, CARRY_OVER, DELAY, WHOLE, TARGET_YEAR, PAST_FROM)
