"""A fictional engineering faculty: 7 schools, 20 departments, 270 professors."""

from collections.abc import Sequence
from datetime import date
from random import Random
from typing import NamedTuple, TypeVar

from claustro.faculty.records.sheets import (
    ACTIVE,
    DEPARTMENT,
    IMPROVING,
    PROFESSOR_NAME,
    RETIRED_ACTIVE,
)
from claustro.faculty.sheets.indicators import RECORD_SHEETS
from claustro.faculty.sheets.teaching import PREFERENCES, PROJECTS
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

T = TypeVar("T")

POSITIONS = 28
_YEAR = 2025


class _Outline(NamedTuple):
    """What a department's records are generated from."""

    school: str
    name: str
    prefix: str
    professors: int
    pressure: float  # teaching to be done, per professor
    areas: str  # parted by semicolons


class _CoursePattern(NamedTuple):
    """A course that every area has."""

    name: str  # {} stands for the area
    weekly_hours: tuple[int, ...]  # HCT, HL, HP, Hcamp, Hsem and HRE
    limit: int
    weighted_hours: int
    share: float  # of the area's teaching


_DEPARTMENTS = (
    _Outline("Básica", "Cálculo", "CAL", 24, 1.25, "Análisis; Álgebra; Geometría"),
    _Outline("Básica", "Física", "FIS", 18, 1.15, "Mecánica; Electromagnetismo; Óptica"),
    _Outline("Básica", "Dibujo y Diseño", "DIB", 9, 0.7, "Dibujo técnico; Diseño asistido"),
    _Outline("Civil", "Estructuras", "EST", 17, 1.1, "Concreto armado; Acero; Sismorresistencia"),
    _Outline("Civil", "Hidráulica", "HID", 13, 0.95, "Hidrología; Obras hidráulicas; Saneamiento"),
    _Outline("Civil", "Vías", "VIA", 11, 1.05, "Pavimentos; Topografía"),
    _Outline("Eléctrica", "Potencia", "POT", 14, 1.0, "Máquinas eléctricas; Redes eléctricas"),
    _Outline("Eléctrica", "Electrónica", "ELE", 15, 1.2, "Sistemas digitales; Comunicaciones"),
    _Outline("Eléctrica", "Circuitos y Medidas", "CIR", 10, 0.7, "Circuitos; Instrumentación"),
    _Outline("Geológica", "Geología General", "GEO", 12, 1.1, "Mineralogía; Estratigrafía"),
    _Outline("Geológica", "Geomecánica", "GME", 9, 1.3, "Mecánica de suelos; Geofísica"),
    _Outline("Mecánica", "Ciencias Térmicas", "TER", 14, 1.05, "Termodinámica; Turbomáquinas"),
    _Outline("Mecánica", "Tecnología Mecánica", "TEC", 15, 0.95, "Manufactura; Materiales"),
    _Outline("Mecánica", "Diseño de Máquinas", "MAQ", 11, 1.15, "Mecanismos; Vibraciones"),
    _Outline("Química", "Operaciones Unitarias", "OPE", 13, 1.1, "Separaciones; Fluidos"),
    _Outline("Química", "Química Industrial", "QIN", 12, 0.75, "Reactores; Polímeros"),
    _Outline("Química", "Ingeniería Ambiental", "AMB", 8, 1.4, "Tratamiento de aguas; Residuos"),
    _Outline("Sistemas", "Computación", "COM", 20, 1.35, "Programación; Bases de datos; Redes"),
    _Outline("Sistemas", "Sistemas de Control", "CON", 12, 0.9, "Control; Automatización"),
    _Outline(
        "Sistemas", "Investigación de Operaciones", "IOP", 13, 1.2, "Optimización; Estadística"
    ),
)
_WOMEN = ("Ana", "Beatriz", "Carmen", "Elena", "Inés", "Lucía", "Marta", "Rosa", "Sofía", "Teresa")
_MEN = ("Andrés", "Carlos", "Diego", "Héctor", "Iván", "José", "Luis", "Óscar", "Raúl", "Tomás")
_SURNAMES = (
    "Acosta",
    "Briceño",
    "Castillo",
    "Dávila",
    "Espinoza",
    "Fuentes",
    "Guerrero",
    "Herrera",
    "Ibarra",
    "Lara",
    "Molina",
    "Núñez",
    "Ortega",
    "Peña",
    "Quintero",
    "Rojas",
    "Suárez",
    "Vera",
)
_RANKS = ("Instructor", "Asistente", "Agregado", "Asociado", "Titular")
_WEEKLY_HOURS = {"DE": 40, "TC": 35, "MT": 18, "TCV": 12}
_COURSES = (
    _CoursePattern("{} I", (4, 0, 2, 0, 0, 0), 40, 16, 0.34),
    _CoursePattern("{} II", (3, 0, 2, 0, 0, 0), 35, 13, 0.24),
    _CoursePattern("Laboratorio de {}", (1, 4, 0, 0, 0, 0), 16, 11, 0.22),
    _CoursePattern("Proyecto de {}", (2, 0, 0, 2, 0, 2), 20, 12, 0.12),
    _CoursePattern("Tópicos de {}", (2, 0, 0, 0, 2, 0), 20, 12, 0.08),
)


class _Generator:
    """Generates the rows of the four sheets.

    It draws only with `random()`, the one sequence that Python keeps the same across versions.
    """

    def __init__(self) -> None:
        self._random = Random(2013).random
        self.professors: list[Sequence[Value]] = []
        self.courses: list[Sequence[Value]] = []
        self.sections: list[Sequence[Value]] = []
        self.activities: list[Sequence[Value]] = []

    def add(self, outline: _Outline) -> None:
        areas = outline.areas.split("; ")
        longest_service = self._between(26, 38)
        for number, area in enumerate(areas):
            people = [
                self._professor(outline, area, longest_service, is_head=seat == 0)
                for seat in range(number, outline.professors, len(areas))
            ]
            hours = 26 * len(people) * outline.pressure * self._between(0.8, 1.2)
            self._add_courses(outline, area, number, hours, list(filter(None, people)))
        # Of PAD, POAD, PAI, PAEX, PAM and PAA.
        ranges = ((55, 88), (7, 24), (2.5, 19), (0.6, 7.5), (4, 18), (8, 24))
        percentages = [round(self._between(*bounds), 2) for bounds in ranges]
        self.activities.append((outline.name, _YEAR, *percentages, outline.school))

    def _professor(self, outline: _Outline, area: str, longest: float, is_head: bool) -> str | None:
        """Add a professor, and return the name if that person is teaching."""
        given, mark = self._pick([(_WOMEN, "ficticia"), (_MEN, "ficticio")])
        name = f"{self._pick(given)} {self._pick(_SURNAMES)} {self._pick(_SURNAMES)} ({mark})"
        if any(name == row[0] for row in self.professors):
            name = name.replace(" ", " María ", 1)
        years = int(self._between(8 if is_head else 0, longest))
        hired = date(_YEAR - years, int(self._between(1, 13)), int(self._between(1, 29)))
        dedication = "DE" if is_head else self._pick(["DE"] * 14 + ["TC"] * 2 + ["MT", "TCV"] * 2)
        state = ACTIVE
        if years >= 30 and not is_head:
            state = self._pick([ACTIVE, ACTIVE, RETIRED_ACTIVE])
        elif years < 15 and dedication == "DE" and not is_head:
            state = self._pick([ACTIVE] * 5 + [IMPROVING])
        admin_hours = 0
        if is_head:
            admin_hours = 20
        elif state == ACTIVE and dedication == "DE":
            admin_hours = self._pick([0] * 7 + [4, 8, 12])
        self.professors.append(
            (
                name,
                f"X-{len(self.professors) + 1:08}",
                hired,
                _RANKS[min(years // 5, 4)],
                "Contratado" if years < 2 else "Ordinario",
                dedication,
                _WEEKLY_HOURS[dedication],
                state,
                admin_hours,
                outline.school,
                outline.name,
                area,
            )
        )
        return None if state == IMPROVING else name

    def _add_courses(
        self, outline: _Outline, area: str, number: int, hours: float, teachers: Sequence[str]
    ) -> None:
        for at, course in enumerate(_COURSES, start=1):
            code = f"{outline.prefix}{number + 1}0{at}"
            name = course.name.format(area if course.name.startswith("{") else area.lower())
            elective = YES if course.name.startswith("Tópicos") else NO
            limit = course.limit
            self.courses.append(
                (
                    code,
                    name,
                    outline.school,
                    outline.name,
                    area,
                    *course.weekly_hours,
                    limit,
                    elective,
                )
            )
            students = max(6, int(limit * (hours * course.share / course.weighted_hours - 0.4)))
            # Short of staff, the faculty opens fewer and fuller sections than the limit asks for.
            opened = max(1, round(students / (1.15 * limit)))
            for section in range(opened):
                enrolled = (students + section) // opened
                teacher = self._pick(teachers)
                self.sections.append(
                    (code, name, enrolled, f"{section + 1:02}", teacher, f"{_YEAR}-B")
                )

    def _between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random()

    def _pick(self, options: Sequence[T]) -> T:
        return options[int(len(options) * self._random())]


def example_faculty() -> list[Table]:
    """Return its Profesores, Materias, Inscritos and Actividades, the same on every call."""
    faculty = _Generator()
    for outline in _DEPARTMENTS:
        faculty.add(outline)
    contents = (faculty.professors, faculty.courses, faculty.sections, faculty.activities)
    return [Table.of(sheet, rows) for sheet, rows in zip(RECORD_SHEETS, contents, strict=True)]


def example_teaching(professors: Table) -> list[Table]:
    """Return a few Preferencias and Proyectos for these professors, one of each kind."""

    def member(department: str, seat: int) -> str | None:
        pairs = zip(professors[PROFESSOR_NAME], professors[DEPARTMENT], strict=True)
        return [name for name, own in pairs if own == department][seat]

    preferences: list[Sequence[Value]] = [
        (member("Cálculo", 0), "CAL102", 5, None, 1),
        (member("Cálculo", 1), "CAL101", 4),
        (member("Cálculo", 1), "CAL103", NO),
        (member("Computación", 1), "COM102", 3, 10),
        (member("Dibujo y Diseño", 1), "MAQ104", 3),
        (member("Química Industrial", 1), "PRY1", 4),
    ]
    projects: list[Sequence[Value]] = [
        ("PRY1", "Polímeros biodegradables (ficticio)", "Química Industrial", "Polímeros", 4, 3),
        ("PRY2", "Medidores para escuelas (ficticio)", "Circuitos y Medidas", "Circuitos", 3, 2),
    ]
    return [Table.of(PREFERENCES, preferences), Table.of(PROJECTS, projects)]


def example_years() -> list[Sequence[Value]]:
    """Return ten rows of Proyección: many positions at first, and then lean years."""
    positions = (POSITIONS, 36, 36, 36, 2, 2, 2, 4, 6, 6)
    growth = (1, 1, 1, 1, 1, 1, 1, 0, 0, 0)
    return list(zip(range(_YEAR + 1, _YEAR + 11), positions, growth, strict=True))
