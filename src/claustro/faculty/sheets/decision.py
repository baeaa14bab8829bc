"""The sheets and constants that take Tabla 4 to a council's decision, and to the next round."""

from dataclasses import replace

from claustro.faculty.records import sheets as records
from claustro.tables.constants import addition, parameter
from claustro.tables.schema.kinds import Choice, Number, Text
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet, Tab

POST_DEDICATIONS = {kind: records.DEDICATIONS[kind] for kind in ("DE", "TC", "MT", "TCV")}
_POSITIONS = Number(maximum=100_000)
_MONEY = Number(maximum=1e15, large=True)
# Checked against the departments of the allocation, which Indicadores may list instead.
_DEPARTMENT = replace(
    records.DEPARTMENT,
    help="Nombre del departamento, como en Resultados.",
    refers_to=ForeignKey("Actividades", records.DEPARTMENT.name),
)

AGREED_DEPARTMENT = replace(
    _DEPARTMENT,
    help="Nombre del departamento, como en Resultados. En blanco, si el acuerdo es de una escuela.",
    need=Need.NOTHING,
)
AGREED_SCHOOL = replace(
    records.SCHOOL, help="Sin Departamento, el acuerdo vale para la suma de los de esta escuela."
)
LEAST = Column(
    "Mínimo",
    "Cargos a dedicación exclusiva que recibe por lo menos. Para fijarlos, repita la cifra en "
    "Máximo.",
    ("Mín", "Piso"),
    kind=_POSITIONS,
    need=Need.NOTHING,
)
MOST = Column(
    "Máximo",
    "Cargos a dedicación exclusiva que recibe como mucho: por ejemplo, los que pidió.",
    ("Máx", "Techo"),
    kind=_POSITIONS,
    need=Need.NOTHING,
)
REASON = Column(
    "Motivo",
    "Por qué se acordó. Figura en el dictamen.",
    ("Razón", "Justificación"),
    kind=Text(),
    width=56,
    is_informative=True,  # so that the copy without names has its original's fingerprint
)
AGREEMENTS = Sheet(
    "Acuerdos",
    "Opcional: los mínimos y máximos que decide el consejo para un departamento o una escuela. "
    "Los demás cargos se reparten de nuevo.",
    columns=(AGREED_DEPARTMENT, AGREED_SCHOOL, LEAST, MOST, REASON),
    row_order_matters=False,
    is_in_our_words=True,
    is_policy=True,
    tab=Tab.WITH_ROWS,
)

DEDICATION = Column("Dedicación", "Dedicación del cargo.", kind=Choice(POST_DEDICATIONS))
COST = Column(
    "Costo",
    "Lo que cuesta al año un cargo, en dinero o en puntos: en la misma unidad que Presupuesto.",
    ("Costo anual", "Coste"),
    kind=replace(_MONEY, positive=True),
)
COSTS = Sheet(
    "Costo de los cargos",
    "Opcional: el costo anual de un cargo de cada dedicación.",
    ("Costos de los cargos", "Coste de los cargos"),
    columns=(DEDICATION, COST),
    row_order_matters=False,
    is_in_our_words=True,
    tab=Tab.WITH_ROWS,
)

IN_CONTEST, FILLED, VOID, CANCELLED = "en concurso", "ocupado", "desierto", "anulado"
GRANTED_ROUND = Column(
    "Ronda", "La ronda en que se otorgó: por ejemplo, su año.", kind=Text(), is_code=True, width=10
)
GRANTED_DEPARTMENT = _DEPARTMENT
GRANTED_AREA = replace(
    records.AREA, help="Área del cargo, si se sabe.", need=Need.NOTHING, default=None
)
QUANTITY = Column("Cantidad", "Cuántos cargos.", kind=Number(whole=True, maximum=100_000))
STATE = Column(
    "Estado",
    f"Solo los que están «{IN_CONTEST}» se restan del déficit. Ponga «{FILLED}» cuando su "
    "profesor figure en Profesores.",
    kind=Choice(
        {
            IN_CONTEST: ("concurso", "abierto", "convocado"),
            FILLED: ("ocupada", "cubierto", "provisto"),
            VOID: ("desierta",),
            CANCELLED: ("anulada", "cancelado"),
        }
    ),
    width=14,
)
GRANTED = Sheet(
    "Otorgados",
    "Opcional: los cargos de rondas anteriores, para no darlos dos veces. La llena Cerrar ronda.",
    ("Cargos otorgados",),
    columns=(GRANTED_ROUND, GRANTED_DEPARTMENT, GRANTED_AREA, DEDICATION, QUANTITY, STATE),
    row_order_matters=False,
    is_in_our_words=True,
    tab=Tab.WITH_ROWS,
)
SHEETS = (AGREEMENTS, COSTS, GRANTED)


def _for_the_record(name: str, help: str) -> Column[str]:
    return replace(parameter(name, help, Text()), is_informative=True)


NEAREST, BY_TURNS = "al más cercano", "por turnos"
ROUNDING = addition(
    parameter(
        "Redondeo",
        f"Cómo se pasa a cargos enteros. «{BY_TURNS}» los da de uno en uno, por una lista que "
        f"sirve de lista de espera; «{NEAREST}» redondea los Asignados.",
        Choice({NEAREST: ("más cercano", "cercano"), BY_TURNS: ("turnos", "por turno")}),
        NEAREST,
    )
)
BUDGET = addition(
    parameter(
        "Presupuesto",
        f"Opcional: lo más que pueden costar al año los cargos nuevos, según {COSTS.name}.",
        _MONEY,
    )
)
ROUND = replace(
    _for_the_record("Ronda", "Nombre de esta ronda, para Otorgados. Si falta, el año evaluado."),
    is_code=True,
)
INSTITUTION = _for_the_record("Institución", "Nombre de la facultad, para el dictamen.")
SIGNATORIES = replace(
    _for_the_record(
        "Firmantes",
        "Quiénes firman el dictamen, separados por «;». Por ejemplo: Decana; Secretario.",
    ),
    is_personal=True,
)
