"""What universities call the columns of Profesores, Materias and Inscritos, and what those hold."""

from claustro.tables.schema.sheet import Clues

_YEAR = r"(19|20)\d\d"
_SEASON = r"(otono|primavera|verano|invierno|fall|spring|summer|winter)"
_TERM = r"(semestre|cuatrimestre|trimestre|periodo|lapso|ciclo)"
_OF_PEOPLE = ("profesor", "docente", "alumno", "estudiante", "empleado")

DEPARTMENT = Clues(
    names=("Unidad académica", "Departamento académico", "Nombre del departamento", "Department"),
    vague_names=("Unidad", "Adscripción", "Dependencia", "Centro de costo", "Cátedra", "Instituto"),
)
AREA = Clues(names=("Área académica", "Área temática"), vague_names=("Especialidad", "Disciplina"))
IDENTITY = Clues(
    names=("Documento", "Documento de identidad", "Identificación", "RUT", "NIF", "CURP", "CUIL"),
    vague_names=("Legajo", "Número de empleado", "RFC"),
    never=("tipo",),
)
HIRED = Clues(
    names=(
        "Fecha de alta",
        "Fecha de contratación",
        "Fecha de incorporación",
        "Fecha de vinculación",
        "F. ingreso",
        "Año de ingreso",
        "Hire date",
    ),
    vague_names=("Alta", "Antigüedad", "Fecha de inicio", "Nombramiento", "Posesión"),
    never=("nacimiento", "nac", "egreso", "baja", "cese", "fin", "termino", "jubilacion"),
)
DEDICATION = Clues(
    names=("Jornada", "Régimen de dedicación", "Tipo de dedicación", "Tipo de jornada"),
    vague_names=("Régimen", "Contrato", "Vinculación"),
    options={
        "DE": r"\bexclusiv",
        "TC": r"complet[oa]|full",
        "MT": r"medi[oa] |parcial|semi",
        "TCV": r"\bhoras?\b|convencional|catedra|asignatura|simple",
    },
)
STATE = Clues(
    names=("Situación", "Estatus", "Situación laboral", "Situación administrativa", "Status"),
    never=("civil",),
    options={
        "jubilado activo": r"(jubilad|emerit).* (activ|contratad|servicio|funciones)",
        "jubilado": r"jubilad|pensionad|retirad",
        "mejoramiento": r"sabatic|beca|estudios|formacion",
        "activo": r"\bactiv|vigente|en servicio|en funciones",
    },
    usual_value="activo",
)
ADMIN_HOURS = Clues(
    names=(
        "Horas de gestión",
        "Horas de administración",
        "Horas adm",
        "Hrs. admin",
        "Descarga administrativa",
    ),
    vague_names=("Gestión", "Administrativas", "Descarga"),
)

CODE = Clues(
    names=(
        "Sigla",
        "Clave",
        "Cod",
        "Clave de materia",
        "Clave de asignatura",
        "Código de asignatura",
        "Código de curso",
        "Cod. materia",
        "Cod. asignatura",
        "Course code",
    ),
    never=(*_OF_PEOPLE, "departamento", "carrera", "plan", "sede", "postal", "unidad", "seccion"),
)
HOURS = {
    "HCT": Clues(
        names=(
            "HT",
            "Teoría",
            "Teóricas",
            "Horas teóricas",
            "H. teoría",
            "Horas de cátedra",
            "Hrs. teoría",
        ),
        vague_names=("Horas semanales", "Horas de clase", "Horas", "T"),
        never=(
            "laboratorio",
            "lab",
            "practica",
            "practicas",
            "campo",
            "seminario",
            "taller",
            "total",
            "totales",
        ),
    ),
    "HL": Clues(
        names=(
            "Laboratorio",
            "Lab",
            "Horas lab",
            "H. lab",
            "Hrs. lab",
            "HLAB",
            "Taller",
            "Horas de taller",
        ),
        vague_names=("L",),
    ),
    "HP": Clues(
        names=("Práctica", "Prácticas", "Horas prácticas", "H. práctica", "Hrs. práctica"),
        vague_names=("P",),
    ),
    "Hcamp": Clues(names=("Campo", "Trabajo de campo", "Terreno", "Horas de terreno")),
    "Hsem": Clues(names=("Seminario",)),
    "HRE": Clues(names=("Régimen especial",)),
}
LIMIT = Clues(
    names=("Cupo máximo", "Capacidad", "Capacidad máxima", "Máximo de alumnos", "Aforo"),
    vague_names=("Plazas", "Vacantes", "Tope", "Máximo"),
    never=("disponible", "disponibles", "libres", "restante", "restantes", "minimo"),
)
ELECTIVE = Clues(
    vague_names=("Carácter", "Tipo", "Naturaleza"),
    options={"sí": r"optativ|electiv|opcional|libre", "no": r"obligatori|troncal|formacion basica"},
)

ENROLLED = Clues(
    names=(
        "Matriculados",
        "Inscriptos",
        "Alumnos matriculados",
        "Estudiantes matriculados",
        "Estudiantes inscritos",
        "Número de alumnos",
        "Número de estudiantes",
        "Total de inscritos",
        "Enrolled",
    ),
    vague_names=("Alumnos", "Estudiantes", "Matrícula", "Registrados", "Ocupados"),
    never=("maximo", "minimo", "limite", "cupo"),
)
SECTION = Clues(names=("Sec", "Número de grupo", "División", "Section"), vague_names=("Clase",))
PERIOD = Clues(
    names=("Term", "STRM", "Per", "Convocatoria", "Periodo escolar", "Ciclo escolar"),
    pattern=(
        rf"{_YEAR}[-/ .,_]?(\d\d?|[a-z]|i{{1,3}}|[a-z]\d|\d[a-z]|{_YEAR}([-/ ]\w+)?)"
        rf"|(\d|[a-z]|i{{1,3}}|[a-z]\d|\d[a-z])[-/ ]?{_YEAR}"
        rf"|.*\b({_SEASON}|{_TERM})\b.*"
    ),
    never=(*_OF_PEOPLE, "plan", "nivel", "aula", "salon", "cohorte"),
)
TERM_YEAR = Clues(pattern=_YEAR, never=("plan", "aula", "salon", "cohorte"))
