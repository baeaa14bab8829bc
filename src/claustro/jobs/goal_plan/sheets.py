"""The sheets and constants of a planning workbook."""

from dataclasses import replace

from claustro.jobs.goal_plan.goal_value import GoalNumber, GoalValue
from claustro.lp_reports.solving import SENSES, SOLVER, Sought, time_limit
from claustro.tables.constants import constants_sheet, parameter
from claustro.tables.schema.kinds import NO, YES, Anything, Choice, Number, Text, YesNo
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet

PLAN = Sought("plan", is_feminine=False)

SHARE = "porcentaje"
RATIO = "alumnos por profesor"
COUNT = "cantidad"
SUM = "suma"

EACH_DEPARTMENT = "cada departamento"
WHOLE_UNIVERSITY = "toda la universidad"

BY_LEVELS = "prioridades"
BY_WEIGHTS = "pesos"

INFORM = "informar"
ADJUST = "ajustar"
REQUIRE = "exigir"

_COUNT = Number(maximum=1e7, large=True)
_MONEY = Number(maximum=1e13, large=True)
_LEVEL = Number(minimum=1, maximum=99, whole=True)

DEPARTMENT = Column(
    "Departamento", "Nombre del departamento.", ("Depto", "Dpto"), kind=Text(), width=22
)
KNOWN_DEPARTMENT = replace(DEPARTMENT, refers_to=ForeignKey("Departamentos", "Departamento"))
ENROLMENTS = Column("Matrículas", "Inscripciones en materias de pregrado al año.", kind=_COUNT)
SECTION_SIZE = Column(
    "Alumnos por sección", "Tamaño medio de una sección.", kind=Number(positive=True, maximum=1e4)
)
GRADUATE_COURSES = Column("Materias de posgrado", "Materias de posgrado al año.", kind=_COUNT)
THESIS_STUDENTS = Column("Tesistas", "Alumnos que necesitan tutor de tesis.", kind=_COUNT)
STUDENTS = Column("Alumnos", "", kind=_COUNT)  # how a column named in Base is read
DEPARTMENTS = Sheet(
    "Departamentos",
    "Una fila por departamento, con la docencia que debe atender. Añada las columnas de alumnos "
    "que usen sus metas.",
    columns=(DEPARTMENT, ENROLMENTS, SECTION_SIZE, GRADUATE_COURSES, THESIS_STUDENTS),
    own_columns=Column(
        "", "Columna propia: una meta puede nombrarla en Base.", kind=Anything(), need=Need.NOTHING
    ),
)

PROFILE = Column("Perfil", "Nombre de un tipo de profesor.", kind=Text(), width=28)
KNOWN_PROFILE = replace(PROFILE, refers_to=ForeignKey("Perfiles", "Perfil"))
LOADS = tuple(
    Column(name, help, kind=Number(maximum=1000), need=Need.COLUMN, default=0)
    for name, help in (
        ("Secciones", "Secciones de pregrado que atiende al año un profesor."),
        ("Materias", "Materias de posgrado que dicta al año."),
        ("Tesis", "Tesis que dirige."),
    )
)
COST = Column(
    "Costo", "Costo anual de un profesor, con cargas sociales.", ("Coste",), kind=_MONEY, width=12
)
FIGURES = (*LOADS, COST)
AMOUNT = Column(  # how an own column that a goal adds up is read
    "", "", kind=Number(minimum=-1e13, maximum=1e13, large=True), need=Need.NOTHING, default=0
)
IS_PROFESSOR = Column(
    "Cuenta como profesor",
    "«no» para el personal de apoyo y los asistentes de investigación: no entran en los "
    "porcentajes ni en las relaciones de los profesores, solo en las metas que los nombren.",
    kind=YesNo(),
    need=Need.NOTHING,
    default=YES,
)
FUND = Column("Fondo", "De dónde se paga.", kind=Text(), width=14)
KNOWN_FUND = replace(FUND, refers_to=ForeignKey("Fondos", "Fondo"))
PROFILES = Sheet(
    "Perfiles",
    "Los tipos de profesor y de personal de apoyo. Añada las columnas que los distingan, como "
    "régimen o categoría.",
    columns=(PROFILE, *LOADS, COST, KNOWN_FUND, IS_PROFESSOR),
    own_columns=Column(
        "",
        "Columna propia: una meta puede elegir perfiles por su valor, o sumar sus números.",
        kind=Text(),
        need=Need.NOTHING,
    ),
)

EXCEPTIONS = tuple(
    replace(
        column,
        help=f"{column.help} En blanco, rige lo de Perfiles.",
        need=Need.NOTHING,
        default=None,
    )
    for column in FIGURES
)
OTHER_FUND = replace(KNOWN_FUND, help="En blanco, rige el de Perfiles.", need=Need.NOTHING)
DEPARTMENT_LOADS = Sheet(
    "Cargas",
    "Opcional: la carga, el costo o el fondo de un perfil en un departamento, si son distintos.",
    columns=(KNOWN_DEPARTMENT, KNOWN_PROFILE, *EXCEPTIONS, OTHER_FUND),
)

GOAL = Column("Meta", "Nombre de la meta.", kind=Text(), width=24)
GOAL_DEPARTMENT = replace(
    KNOWN_DEPARTMENT,
    help="En blanco, rige en todos. Con un departamento, sustituye allí a la de igual nombre.",
    need=Need.COLUMN,
    width=0,
    refers_to=ForeignKey(
        "Departamentos",
        "Departamento",
        remedy="Corrija el nombre o añádalo a {sheet}. Si la meta es del conjunto, deje la celda "
        f"en blanco y escriba «{WHOLE_UNIVERSITY}» en la columna Ámbito.",
    ),
)
SCOPE = Column(
    "Ámbito",
    "Si la meta se mide en cada departamento por separado, o en todos juntos.",
    ("Alcance",),
    kind=Choice(
        {
            EACH_DEPARTMENT: ("departamento", "por departamento"),
            WHOLE_UNIVERSITY: ("universidad", "facultad", "toda la facultad", "global", "total"),
        }
    ),
    need=Need.NOTHING,
    default=EACH_DEPARTMENT,
    width=20,
)
GOAL_TYPE = Column(
    "Tipo",
    "Qué mide la meta. «cantidad» cuenta personas, y «suma» suma una columna de Perfiles.",
    kind=Choice(
        {
            SHARE: ("%",),
            RATIO: ("relación",),
            COUNT: ("número", "personas", "profesores", "número de profesores"),
            SUM: ("total",),
        }
    ),
    width=21,
)
GROUP = Column(
    "Grupo",
    "Qué perfiles cuentan, por las columnas de Perfiles: «Régimen=DE; Posgrado=sí». "
    "Para varios valores: «Régimen=40h|DE». En blanco, todos los profesores; en una suma, "
    "todo el personal.",
    kind=Text(),
    need=Need.COLUMN,
    width=32,
)
BASE = Column(
    "Base",
    "En un porcentaje, los perfiles sobre los que se calcula, como en Grupo; en blanco, todos "
    "los profesores. En alumnos por profesor, la columna de Departamentos con los alumnos. En una "
    "suma, la columna de Perfiles que se suma.",
    kind=Text(),
    need=Need.COLUMN,
    width=22,
)
SENSE = Column(
    "Sentido",
    "Se refiere al Valor: «como máximo» 20 alumnos por profesor pide más profesores, no menos.",
    kind=Choice(SENSES),
    width=14,
)
TARGET = Column(
    "Valor",
    "El porcentaje, los alumnos por profesor (20 o 1:20), las personas o la suma.",
    kind=GoalValue(),
)
TOLERANCE = Column(
    "Tolerancia",
    "El resultado es aceptable entre Valor − Tolerancia y Valor + Tolerancia.",
    kind=GoalNumber(),
    need=Need.COLUMN,
)
LEVEL = Column("Prioridad", "1 es lo más importante.", kind=_LEVEL)
WEIGHT = Column(
    "Peso",
    "Importancia frente a las metas de su misma prioridad.",
    kind=Number(maximum=1000),
    need=Need.NOTHING,
    default=1,
)
GOALS = Sheet(
    "Metas",
    "Lo que se quiere de la planta, y en qué orden.",
    columns=(
        GOAL,
        GOAL_DEPARTMENT,
        GOAL_TYPE,
        GROUP,
        BASE,
        SENSE,
        TARGET,
        TOLERANCE,
        LEVEL,
        WEIGHT,
        SCOPE,
    ),
    is_policy=True,
)

BUDGET = Column(
    "Presupuesto",
    "Lo más que se puede gastar. En blanco, se calcula cuánto cuestan las metas.",
    kind=_MONEY,
    need=Need.COLUMN,
)
BUDGET_LEVEL = Column(
    "Prioridad",
    "En blanco, el presupuesto es un límite estricto. Con prioridad, es una meta más.",
    kind=_LEVEL,
    need=Need.NOTHING,
)
FUNDS = Sheet("Fondos", "De dónde sale el dinero.", columns=(FUND, BUDGET, BUDGET_LEVEL))

HEADS = Column("Profesores", "Cuántos hay hoy.", ("Actuales", "Actual"), kind=_COUNT)
CURRENT = Sheet(
    "Planta actual",
    "Opcional: los profesores que ya hay. No se despide a nadie, y se listan las contrataciones.",
    columns=(KNOWN_DEPARTMENT, KNOWN_PROFILE, HEADS),
)

METHOD = parameter(
    "Método",
    "«prioridades» resuelve una prioridad tras otra; «pesos», una sola suma ponderada.",
    Choice({BY_LEVELS: (), BY_WEIGHTS: ()}),
    BY_LEVELS,
)
INTERVALS = parameter(
    "Intervalos",
    "Qué hacer con las tolerancias: solo «informar», «ajustar» por tanteo o «exigir».",
    Choice({INFORM: (), ADJUST: (), REQUIRE: ()}),
    INFORM,
)
WHOLE = parameter("Enteros", "Con «sí», el plan no tiene fracciones de profesor.", YesNo(), NO)
SPARE = tuple(
    parameter(
        f"Holgura de {what}",
        f"Porcentaje en que la capacidad para {what} puede pasar de lo necesario.",
        Number(percent=True, maximum=1e5),
    )
    for what in ("secciones", "materias", "tesis")
)
CURVE = parameter("Curva", "Con «sí», calcula qué se logra con cada presupuesto.", YesNo(), NO)
CURVE_FUND = replace(
    parameter("Fondo de la curva", "Fondo que varía en la curva. Si falta, el primero.", Text()),
    refers_to=ForeignKey("Fondos", "Fondo", has_drop_down=False),
)
CURVE_POINTS = parameter(
    "Puntos de la curva",
    "Presupuestos que se prueban.",
    Number(minimum=2, maximum=40, whole=True),
    11,
)
ATTEMPTS = parameter(
    "Intentos",
    "Máximo de planes que prueba «ajustar».",
    Number(minimum=1, maximum=100, whole=True),
    12,
)
SECONDS = time_limit(
    "Segundos para cada solver y prioridad. Al agotarse, se da el mejor plan hallado."
)
CONSTANTS = constants_sheet(
    METHOD,
    INTERVALS,
    WHOLE,
    *SPARE,
    CURVE,
    CURVE_FUND,
    CURVE_POINTS,
    ATTEMPTS,
    SOLVER,
    SECONDS,
    expert={"curva y ajuste": [CURVE_FUND], "solver": [SOLVER]},
)

SHEETS = (CONSTANTS, DEPARTMENTS, PROFILES, GOALS, FUNDS, DEPARTMENT_LOADS, CURRENT)
