"""The sheets Profesores, Materias, Inscritos and Ponderación."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.records import clues
from claustro.faculty.records.equivalences import OWN_DEDICATIONS
from claustro.tables.schema.kinds import NO, YES, Anything, Choice, Date, Hours, Number, Text, YesNo
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet, Tab

ACTIVE = "activo"
IMPROVING = "mejoramiento"
RETIRED_ACTIVE = "jubilado activo"
RETIRED = "jubilado"
RETIRED_ACTIVE_DEDICATION = "jubact"  # Salazar, García and Márquez list it as a dedication
NO_AREA = "(sin área)"

HOURS_IN_A_WEEK = 168
_WEEKLY_HOURS = Hours(maximum=HOURS_IN_A_WEEK)


def _remark(name: str, help: str, *aliases: str, width: float = 0) -> Column[str]:
    """Return a text column that is kept in the record but changes no result."""
    help += " No influye en el cálculo."
    return Column(name, help, aliases, kind=Text(is_remark=True), need=Need.NOTHING, width=width)


def _person(name: str, help: str, *aliases: str) -> Column[str]:
    return replace(_remark(name, help, *aliases, width=32), is_personal=True)


def _for_teaching(name: str, help: str, *aliases: str, width: float = 0) -> Column[str]:
    """Return a column that only Repartir docencia parses, so that no fault in it stops the rest."""
    help = f"Solo para Repartir docencia: {help}"
    return Column(
        name, help, aliases, kind=Anything(is_remark=True), need=Need.NOTHING, width=width
    )


def _course_hours(name: str, what: str, aliases: Sequence[str]) -> Column[float]:
    help = (
        f"Horas de {what} de cada sección: semanales, o del período si se da la constante "
        "«Semanas del período»."
    )
    aliases = [f"Horas de {alias}{tail}" for alias in aliases for tail in ("", f" ({name})")]
    return Column(
        name,
        help,
        aliases,
        long_name=aliases[-1],
        kind=Hours(maximum=5000),  # `courses.check_hours` limits them once the weeks are known
        need=Need.COLUMN,
        default=0,
        clues=clues.HOURS[name],
    )


DEPARTMENT = Column(
    "Departamento",
    "Nombre del departamento, igual en todas las hojas.",
    ("Depto", "Dpto"),
    kind=Text(),
    width=30,
    clues=clues.DEPARTMENT,
)
# In a workbook that has Actividades, that sheet lists the departments. Each sheet must have all of
# the other's, and a name may need its school, so `departments.disagreements` checks this key.
_LISTED_DEPARTMENT = replace(DEPARTMENT, refers_to=ForeignKey("Actividades", DEPARTMENT.name))
SCHOOL = Column(
    "Escuela",
    "Escuela del departamento. Hace falta solo si dos departamentos se llaman igual.",
    kind=Text(),
    need=Need.NOTHING,
    width=16,
)
AREA = Column(
    "Área",
    "Área de conocimiento dentro del departamento, igual en Profesores y en Materias.",
    ("Área de conocimiento",),
    kind=Text(),
    need=Need.COLUMN,
    default=NO_AREA,
    clues=clues.AREA,
    width=26,
)

PROFESSOR_NAME = _person(
    "Nombre",
    "Nombres y apellidos.",
    "Nombres y apellidos",
    "Apellidos y nombres",
    "Nombre y apellido",
    "Nombre completo",
)
IDENTITY = Column(
    "Cédula",
    "Documento de identidad. Sirve para detectar a quien figure dos veces.",
    ("Cédula de identidad", "C.I.", "DNI"),
    kind=Text(),
    need=Need.NOTHING,
    width=14,
    is_code=True,
    is_personal=True,
    clues=clues.IDENTITY,
)
HIRED = Column(
    "Fecha de ingreso",
    "Desde cuándo se cuentan los años de servicio. Solo puede faltar en un jubilado.",
    ("Ingreso", "Fecha ingreso"),
    kind=Date(),
    need=Need.HEADER,
    clues=clues.HIRED,
)
DEDICATIONS = {
    "DE": ("Dedicación exclusiva", "Exclusiva"),
    "TC": ("Tiempo completo",),
    "MT": ("Medio tiempo",),
    "TCV": ("Tiempo convencional", "Convencional", "tconv"),
    RETIRED_ACTIVE_DEDICATION: ("Jubilado activo", "Jubilada activa"),
}
DEDICATION = Column(
    "Dedicación",
    "Exclusiva (DE), tiempo completo (TC), medio tiempo (MT), tiempo convencional (TCV) "
    "o jubilado activo (jubact); Equivalencias permite añadir otras. "
    "Solo puede faltar en un jubilado.",
    kind=Choice(DEDICATIONS),
    own_options=OWN_DEDICATIONS,
    need=Need.HEADER,
    clues=clues.DEDICATION,
)
STATE = Column(
    "Estado",
    "«mejoramiento» abarca becas y años sabáticos. Un «jubilado» no cuenta en ningún cálculo.",
    kind=Choice(
        {
            ACTIVE: ("activa",),
            IMPROVING: (
                "en mejoramiento",
                "año sabático",
                "sabático",
                "plan de formación",
                "beca",
                "becario",
                "becaria",
                "becado",
                "becada",
            ),
            RETIRED_ACTIVE: ("jubilada activa", "jubact"),
            RETIRED: ("jubilada",),
        }
    ),
    width=15,
    clues=clues.STATE,
)
ADMIN_HOURS = Column(
    "Carga administrativa",
    "Horas semanales en cargos administrativos.",
    ("Horas administrativas",),
    kind=_WEEKLY_HOURS,
    need=Need.COLUMN,
    default=0,
    clues=clues.ADMIN_HOURS,
)
CAPACITY = _for_teaching(
    "Capacidad",
    "horas ponderadas que puede atender. En blanco, las de su dedicación menos su carga "
    "administrativa, y 0 en mejoramiento.",
)
MOST_COURSES = _for_teaching(
    "Máximo de materias", "cuántas materias distintas puede dictar. En blanco, rige la constante."
)
UNAVAILABLE = replace(
    _for_teaching(
        "No disponible",
        "cuándo no puede dar clase, como «Lu 8:00-12:00; Vi». Un día solo vale por todo el día.",
        "No puede",
        width=22,
    ),
    is_personal=True,
)
PROFESSORS = Sheet(
    "Profesores",
    "Una fila por profesor.",
    ("Docentes",),
    columns=(
        PROFESSOR_NAME,
        IDENTITY,
        HIRED,
        _remark("Escalafón", "Categoría académica."),
        _remark("Condición", "Ordinario, contratado u otra."),
        DEDICATION,
        Column(
            "Horas",
            "Horas semanales asignadas. No influye en el cálculo, que usa la dedicación.",
            ("Horas asignadas", "Horas asignadas según su dedicación"),
            kind=Hours(maximum=5000),
            need=Need.NOTHING,
            is_informative=True,
        ),
        STATE,
        ADMIN_HOURS,
        SCHOOL,
        _LISTED_DEPARTMENT,
        AREA,
        CAPACITY,
        MOST_COURSES,
        UNAVAILABLE,
    ),
    usual_columns=(PROFESSOR_NAME, AREA, ADMIN_HOURS),
    row_order_matters=False,
    is_listing=True,
)

CODE = Column(
    "Código",
    "Código de la materia, igual en Materias y en Inscritos.",
    ("Código de materia", "Código de la materia", "Código materia"),
    kind=Text(),
    width=11,
    is_code=True,
    clues=clues.CODE,
)
COURSE_NAME = _remark(
    "Nombre", "Nombre de la materia.", "Materia", "Nombre de materia", "Asignatura", width=40
)
THEORY = _course_hours("HCT", "clases teóricas", ["clases teóricas", "teoría"])
LABORATORY = _course_hours("HL", "laboratorio o taller", ["laboratorio o taller", "laboratorio"])
PRACTICE = _course_hours("HP", "práctica", ["práctica"])
FIELDWORK = _course_hours("Hcamp", "trabajo de campo", ["trabajo de campo", "campo"])
SEMINAR = _course_hours("Hsem", "seminario", ["seminario"])
SPECIAL = _course_hours("HRE", "régimen especial", ["régimen especial"])
COURSE_HOURS = (THEORY, LABORATORY, PRACTICE, FIELDWORK, SEMINAR, SPECIAL)
LIMIT = Column(
    "Límite",
    "Máximo de alumnos por sección.",
    ("Límite de alumnos por sección", "Límite de alumnos", "Cupo"),
    long_name="Límite de alumnos por sección",
    kind=Number(positive=True, whole=True),
    clues=clues.LIMIT,
)
ELECTIVE = Column(
    "Optativa",
    "Cada sección de una optativa cuenta las horas ponderadas de la constante Hop.",
    ("Electiva",),
    kind=YesNo(
        {
            YES: (*YesNo().options[YES], "optativa", "optativo", "electiva", "electivo"),
            NO: (*YesNo().options[NO], "obligatoria", "obligatorio"),
        }
    ),
    clues=clues.ELECTIVE,
    need=Need.NOTHING,
    default=NO,
)
COURSE_THEORY_FACTOR = Column(
    "FPHCT",
    "Factor de las horas teóricas, solo si esta materia tiene uno propio.",
    ("Factor de teoría (FPHCT)",),
    long_name="Factor de teoría (FPHCT)",
    kind=Number(maximum=100),
    need=Need.NOTHING,
)
COURSES = Sheet(
    "Materias",
    "Una fila por materia, en el departamento que la dicta.",
    ("Asignaturas",),
    columns=(
        CODE,
        COURSE_NAME,
        SCHOOL,
        _LISTED_DEPARTMENT,
        AREA,
        *COURSE_HOURS,
        LIMIT,
        ELECTIVE,
        COURSE_THEORY_FACTOR,
    ),
    usual_columns=(COURSE_NAME, THEORY, PRACTICE, LABORATORY, AREA, ELECTIVE),
    listed_once_by=CODE.name,
    row_order_matters=False,
    is_listing=True,
)

_LISTED_CODE = replace(
    CODE,
    refers_to=ForeignKey(
        COURSES.name,
        CODE.name,
        message="La materia no figura en Materias.",
        remedy="Corrija el código o añada la materia a Materias.",
    ),
)
ENROLLED = Column(
    "Inscritos",
    "Alumnos inscritos en la sección.",
    ("Número de inscritos", "Alumnos inscritos"),
    kind=Number(whole=True, maximum=1e6),
    clues=clues.ENROLLED,
)
SECTION = Column(
    "Sección",
    "Número o letra de la sección. Si se repite en una materia y una sede, sus inscritos cuentan "
    "una vez.",
    ("Número de sección", "Secc."),
    fallbacks=("NRC", "CRN", "Paralelo", "Comisión", "Grupo"),
    clues=clues.SECTION,
    kind=Text(),
    need=Need.NOTHING,
    is_code=True,
)
CAMPUS = Column(
    "Sede",
    "Hace falta solo si cada sede numera sus secciones por separado.",
    kind=Text(),
    need=Need.NOTHING,
    fallbacks=("Campus", "Núcleo", "Recinto"),
)
DEGREE = Column(
    "Carrera",
    "Hace falta solo si una sección figura una vez por cada carrera, con los inscritos de esta.",
    kind=Text(),
    need=Need.NOTHING,
    fallbacks=("Titulación", "Programa", "Plan de estudios"),
)
PERIOD = Column(
    "Período",
    "Período académico. Si hay varios, la constante Período elige uno; nunca se suman.",
    (
        "Período académico",
        "Período lectivo",
        "Lapso",
        "Lapso académico",
        "Semestre",
        "Trimestre",
        "Cuatrimestre",
        "Ciclo",
        "Término",
    ),
    clues=clues.PERIOD,
    kind=Text(),
    need=Need.NOTHING,
    is_code=True,
)
TERM_YEAR = Column(
    "Año",
    "Si hay varios, es parte del período, que entonces se llama como «2025-B».",
    ("Año académico", "Año lectivo", "Curso académico"),
    clues=clues.TERM_YEAR,
    kind=Text(),
    need=Need.NOTHING,
    is_code=True,
)
TEACHER = _person("Profesor", "Quien dicta la sección.", "Docente")
TIMETABLE = _for_teaching(
    "Horario",
    "días y horas de la sección, como «Lu 8:00-10:00; Mi 8:00-10:00». Si hay horarios, se "
    "reparten las secciones de esta hoja.",
    width=30,
)
ENROLMENT = Sheet(
    "Inscritos",
    "Una fila por sección, con sus alumnos inscritos.",
    ("Inscripciones",),
    columns=(
        _LISTED_CODE,
        _remark("Materia", "Nombre de la materia.", "Nombre de materia", "Asignatura", width=40),
        ENROLLED,
        SECTION,
        TEACHER,
        PERIOD,
        TERM_YEAR,
        CAMPUS,
        DEGREE,
        TIMETABLE,
    ),
    usual_columns=(SECTION,),
    row_order_matters=False,
    is_listing=True,
)

SIZE_FROM = Column(
    "Desde",
    "Alumnos por sección a partir de los cuales rige el factor.",
    ("Alumnos desde",),
    kind=Number(),
)
SIZE_FACTOR = Column("FPHCT", "Factor de las horas teóricas.", kind=Number(maximum=100))
WEIGHTING = Sheet(
    "Ponderación",
    "Opcional: el factor de las horas teóricas según el tamaño de la sección.",
    columns=(SIZE_FROM, SIZE_FACTOR),
    row_order_matters=False,
    is_policy=True,
    tab=Tab.WITH_ROWS,
)

SHEETS = (PROFESSORS, COURSES, ENROLMENT)
