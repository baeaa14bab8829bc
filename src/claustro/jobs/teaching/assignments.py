"""The tables that say who teaches what, each one's load, and what has changed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple, TypeAlias

from claustro.faculty.sheets import teaching as sheets
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import Activity, Offering, Professor
from claustro.jobs.teaching.wording import WEIGHTED, hours_text, sections_text
from claustro.reports.result_table import FIT, Chart, ResultColumn, ResultTable
from claustro.tables.text import counted

TEACHING = "Docencia"
LOADS = "Carga por profesor"
MOVES = "Cambios de docencia"
TITLE = "Reparto de la docencia"

Names: TypeAlias = Mapping[Professor, str]  # what the report calls each one, in its order


@dataclass(frozen=True)
class Assignment:
    professor: Professor
    offering: Offering
    count: int
    hours: float  # what they all cost the professor
    weight: float  # of each
    remark: str | None

    @property
    def activity(self) -> Activity:
        return self.offering.activity


def assignments_of(roster: Roster, names: Names) -> list[Assignment]:
    staffing = roster.staffing
    rank = {offering: position for position, offering in enumerate(staffing.offerings)}
    fixed: dict[tuple[Professor, Offering], int] = {}
    for holding in staffing.fixed:
        wanted = holding.count - sum(
            fixed.get((holding.professor, o), 0) for o in holding.offerings
        )
        for offering in holding.offerings:
            key = holding.professor, offering
            more = min(wanted, roster.sections(holding.professor)[offering] - fixed.get(key, 0))
            fixed[key] = fixed.get(key, 0) + max(0, more)
            wanted -= max(0, more)
    rows = []
    for professor in names:
        own = roster.sections(professor)
        for offering in sorted(own, key=rank.__getitem__):
            count, terms = own[offering], staffing.terms[professor, offering.activity]
            remark = _remark(
                professor, offering.activity, count, fixed.get((professor, offering), 0)
            )
            rows.append(
                Assignment(professor, offering, count, count * terms.hours, terms.weight, remark)
            )
    return rows


def _remark(professor: Professor, activity: Activity, count: int, fixed: int) -> str | None:
    remarks = []
    if activity.is_project:
        remarks.append("proyecto")
    if activity.department != professor.department:
        remarks.append(f"para {activity.department}")
    if fixed:
        remarks.append("fija" if fixed == count == 1 else counted(fixed, "fija", "fijas"))
    return "; ".join(remarks) or None


def teaching_table(
    rows: Sequence[Assignment], names: Names, has_timetables: bool, lead: str
) -> ResultTable:
    department_width, name_width = (16, 27) if has_timetables else (22, 38)  # to fit a screen
    timed: list[ResultColumn[Assignment]] = [
        ResultColumn("Sección", lambda row: row.offering.label),
        ResultColumn("Horario", lambda row: str(row.offering.timetable) or None, width=18),
    ]
    columns: list[ResultColumn[Assignment]] = [
        ResultColumn("Departamento", lambda row: row.professor.department, width=department_width),
        ResultColumn("Profesor", lambda row: names[row.professor], width=name_width),
        ResultColumn("Código", lambda row: row.activity.code),
        ResultColumn("Materia", lambda row: row.activity.name, width=name_width),
        *(timed if has_timetables else ()),
        ResultColumn("Secciones", lambda row: row.count, decimals=0, strong=True),
        ResultColumn("Horas", lambda row: row.hours, decimals=FIT),
        ResultColumn("Peso", lambda row: row.weight, decimals=FIT),
        ResultColumn("Nota", lambda row: row.remark, width=14),
    ]
    note = (
        "Peso es el de cada sección: el de Preferencias o, si falta, 2 si ya la dicta, 1 si es de "
        f"su área y 0 si no. En un proyecto, Secciones son sus unidades. {WEIGHTED}"
    )
    return ResultTable.of(
        TEACHING,
        TITLE,
        columns,
        rows,
        lead=lead,
        notes=[note],
        when_empty="Nadie recibe nada.",
        has_filter=True,
    )


def loads_table(roster: Roster, names: Names) -> ResultTable:
    def in_projects(professor: Professor) -> float:
        own = roster.sections(professor).items()
        hours = roster.staffing.hours
        return fsum(n * hours(professor, each) for each, n in own if each.activity.is_project)

    def sections(professor: Professor) -> int:
        own = roster.sections(professor).items()
        return sum(count for offering, count in own if not offering.activity.is_project)

    def percent(professor: Professor) -> float | None:
        return 100 * roster.share(professor) if professor.capacity else None

    columns: list[ResultColumn[Professor]] = [
        # Narrow enough for an upright page, on which the chart has room for every name.
        ResultColumn("Departamento", lambda professor: professor.department, width=16),
        ResultColumn("Profesor", names.__getitem__, width=28),
        ResultColumn("Capacidad", lambda professor: professor.capacity, decimals=FIT),
        ResultColumn("Carga", roster.load, decimals=FIT, strong=True),
        ResultColumn("% de la capacidad", percent, decimals=0),
        ResultColumn("Horas libres", roster.free, decimals=FIT),
        ResultColumn("En proyectos", in_projects, decimals=FIT),
        ResultColumn("Secciones", sections, decimals=0),
        ResultColumn("Materias", lambda professor: len(roster.courses(professor)), decimals=0),
    ]
    serving = set(roster.staffing.professors)
    professors = [professor for professor in names if professor in serving]
    return ResultTable.of(
        LOADS,
        "Carga de cada profesor",
        columns,
        professors,
        lead=_loads_lead(roster, professors),
        quiet_zeros=True,
        notes=[
            "Si Profesores no da la Capacidad, es la de la dedicación menos la carga "
            f"administrativa, y 0 en mejoramiento. Carga incluye los proyectos. {WEIGHTED}"
        ],
        chart=Chart(
            title="Carga y capacidad",
            categories=["Profesor"],
            series=["Capacidad", "Carga"],
            axis="Horas ponderadas",
            nested=True,
            beside=True,
        ),
    )


def _loads_lead(roster: Roster, professors: Sequence[Professor]) -> str:
    capacity = fsum(professor.capacity for professor in professors)
    load = fsum(map(roster.load, professors))
    lead = f"Se reparten {hours_text(load)} de las {hours_text(capacity)} disponibles."
    if idle := sum(1 for each in professors if each.capacity and not roster.load(each)):
        lead += f" Con horas disponibles y sin carga: {counted(idle, 'profesor', 'profesores')}."
    return lead


def current_table(rows: Sequence[Assignment]) -> ResultTable:
    """Return the plan as the sheet that a later run starts from. Notes would read as its rows."""
    columns: list[ResultColumn[Assignment]] = [
        ResultColumn(sheets.HOLDER.name, lambda row: row.professor.name),
        ResultColumn(sheets.HELD_ACTIVITY.name, lambda row: row.activity.code),
        ResultColumn(sheets.HELD.name, lambda row: row.count, decimals=0),
        ResultColumn(sheets.WHICH_SECTION.name, lambda row: row.offering.label),
    ]
    lead = (
        "Mientras exista esta hoja, Repartir docencia cambia lo menos posible este reparto. Puede "
        "corregirla a mano. Para empezar de cero, elimínela."
    )
    return ResultTable.of(sheets.CURRENT.name, "Reparto del que se parte", columns, rows, lead=lead)


class _Move(NamedTuple):
    professor: Professor
    activity: Activity
    lost: int
    gained: int


def moves_table(roster: Roster, names: Names) -> ResultTable:
    """Return what each professor loses and gains against Docencia vigente."""
    kept: Counter[tuple[Professor, Activity]] = Counter()
    lost: Counter[tuple[Professor, Activity]] = Counter()
    gained: Counter[tuple[Professor, Activity]] = Counter()
    for holding in roster.staffing.previous:
        kept[holding.professor, holding.activity] += roster.held(holding)
        lost[holding.professor, holding.activity] += holding.count - roster.held(holding)
    for (professor, offering), count in roster.plan.items():
        gained[professor, offering.activity] += count
    gained -= kept
    rank = {professor: position for position, professor in enumerate(names)}
    pairs = sorted(lost + gained, key=lambda pair: (rank[pair[0]], pair[1].code))
    columns: list[ResultColumn[_Move]] = [
        ResultColumn("Departamento", lambda row: row.professor.department),
        ResultColumn("Profesor", lambda row: names[row.professor]),
        ResultColumn("Código", lambda row: row.activity.code),
        ResultColumn("Materia", lambda row: row.activity.name),
        ResultColumn("Deja", lambda row: row.lost, decimals=0),
        ResultColumn("Recibe", lambda row: row.gained, decimals=0),
    ]
    return ResultTable.of(
        MOVES,
        "Qué cambia respecto de Docencia vigente",
        columns,
        [_Move(*pair, lost[pair], gained[pair]) for pair in pairs],
        lead=f"Quien las tenía deja {sections_text(lost.total())}." if lost.total() else "",
        when_empty="No cambia nada.",
        has_filter=True,
        quiet_zeros=True,
    )
