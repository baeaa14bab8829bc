"""Sin cubrir: each section that is left, with a reason that is true of the plan."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from claustro.faculty.sheets.teaching import ORDER
from claustro.jobs.teaching.roster import Obstacle, Roster
from claustro.jobs.teaching.staffing import TOLERANCE, Offering
from claustro.jobs.teaching.wording import WEIGHTED, hours_text, sections_text
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.text import listed

UNCOVERED = "Sin cubrir"
NOBODY_MAY = "Nadie puede dictarla"
TOO_LARGE = "Supera la capacidad de todos"
NO_HOURS = "A nadie le quedan horas suficientes"
CLASHES = "Choca de horario"
COURSE_LIMIT = "Máximo de materias"
NOT_SOUGHT = "No se buscó cubrirla"

_BLOCKED = {
    Obstacle.CLASH: "otra sección a esa hora",
    Obstacle.UNAVAILABLE: "esa hora como no disponible",
    Obstacle.TOO_MANY_COURSES: "ya su máximo de materias",
}


@dataclass(frozen=True)
class Uncovered:
    offering: Offering
    count: int
    reason: str
    detail: str

    @property
    def hours(self) -> float:
        return self.count * self.offering.activity.hours


def uncovered_sections(roster: Roster) -> list[Uncovered]:
    return [
        Uncovered(offering, roster.left(offering), *_why(roster, offering))
        for offering in roster.staffing.offerings
        if roster.left(offering) and not offering.activity.is_project
    ]


def _why(roster: Roster, offering: Offering) -> tuple[str, str]:
    """Return the reason and its detail, from what stops each of those who may teach it."""
    staffing = roster.staffing
    people = [each for each in staffing.allowed[offering.activity] if each.capacity]
    obstacles = {each: roster.obstacle(each, offering) for each in people}
    if not people:
        return NOBODY_MAY, "Todos los de su departamento la tienen vetada o no tienen capacidad."
    if None in obstacles.values():
        return NOT_SOUGHT, f"Alguien podría dictarla, pero «{ORDER.name}» no pone antes las horas."
    able = [each for each in people if obstacles[each] is not Obstacle.TOO_LARGE]
    if not able:
        largest = max(each.capacity for each in people)
        detail = f"De quienes pueden dictarla, la mayor capacidad es de {hours_text(largest)}."
        return TOO_LARGE, detail + _own_hours_note(offering, largest)
    if all(obstacles[each] is Obstacle.UNAVAILABLE for each in able):
        return CLASHES, "Ninguno de los que podrían dictarla está disponible a esa hora."
    with_room = [each for each in able if roster.has_room(each, offering)]
    if not with_room:
        free = max(map(roster.free, people))
        if not free:
            return NO_HOURS, "Quienes pueden dictarla tienen la carga completa."
        detail = f"De quienes pueden dictarla, al más libre le quedan {hours_text(free)}."
        return NO_HOURS, detail + _own_hours_note(offering, free)
    return _blocked_by(Counter(obstacles[each] for each in with_room))


def _blocked_by(causes: Counter[Obstacle | None]) -> tuple[str, str]:
    """Return the reason and its detail, given what stops those who have the hours."""
    words = listed([text for cause, text in _BLOCKED.items() if causes[cause]], "o")
    detail = f"Quienes pueden dictarla y conservan horas suficientes tienen {words}."
    if set(causes) == {Obstacle.TOO_MANY_COURSES}:
        return COURSE_LIMIT, detail
    return CLASHES, detail


def _own_hours_note(offering: Offering, room: float) -> str:
    """Return why a section does not fit in hours that seem to be enough."""
    if offering.activity.hours > room + TOLERANCE:
        return ""
    return " No basta, porque a esa persona le cuesta más: vea Horas, en Preferencias."


def uncovered_table(left: Sequence[Uncovered], has_timetables: bool) -> ResultTable:
    text_width = 20 if has_timetables else 29  # so that Detalle ends within a screen
    timed: list[ResultColumn[Uncovered]] = [
        ResultColumn("Sección", lambda row: row.offering.label),
        ResultColumn("Horario", lambda row: str(row.offering.timetable) or None, width=14),
    ]
    columns: list[ResultColumn[Uncovered]] = [
        ResultColumn("Departamento", lambda row: row.offering.activity.department, width=15),
        ResultColumn("Área", lambda row: row.offering.activity.area, width=13),
        ResultColumn("Código", lambda row: row.offering.activity.code),
        ResultColumn("Materia", lambda row: row.offering.activity.name, width=text_width),
        *(timed if has_timetables else ()),
        ResultColumn("Secciones", lambda row: row.count, decimals=0, strong=True),
        ResultColumn("Horas", lambda row: row.hours, decimals=FIT),
        ResultColumn("Motivo", lambda row: row.reason, width=text_width),
        ResultColumn("Detalle", lambda row: row.detail, width=text_width + 6),
    ]
    sections, hours = sum(row.count for row in left), sum(row.hours for row in left)
    note = (
        "El motivo vale para este reparto. Otro igual de bueno podría cubrir una de estas "
        f"secciones, a cambio de dejar otra. {WEIGHTED}"
    )
    return ResultTable.of(
        UNCOVERED,
        "Secciones que quedan sin profesor",
        columns,
        left,
        lead=f"En total, {sections_text(sections)} y {hours_text(hours)}." if left else "",
        notes=[note] if left else [],
        when_empty="Todas las secciones tienen profesor.",
        has_filter=True,
    )
