"""Which of the sections left the new posts would cover: a profile for each call."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from claustro.engines.lp.model import Status
from claustro.engines.lp.solver import Solver
from claustro.faculty.allocation import Allocation, Offer, Post
from claustro.faculty.records.parameters import DEDICATION_FACTORS, LOAD
from claustro.faculty.sheets.decision import BY_TURNS, ROUNDING
from claustro.faculty.sheets.teaching import COVERAGE, USUAL_MOST_COURSES, VARIETY, WEIGHT
from claustro.jobs.teaching.planner import plan_group
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import Activity, Offering, Professor, Staffing, Terms
from claustro.jobs.teaching.uncovered import Uncovered
from claustro.jobs.teaching.wording import WEIGHTED, hours_text, sections_text
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.constants import Constants
from claustro.tables.progress import Progress
from claustro.tables.text import counted, fold, listed

PROFILES = "Perfiles de los cargos"


class Profile(NamedTuple):
    department: str
    number: int
    dedication: str
    area: str | None  # the one that the post is approved for
    capacity: float
    sections: Mapping[Offering, int]
    is_proven: bool

    @property
    def hours(self) -> float:
        return fsum(count * offering.activity.hours for offering, count in self.sections.items())


def post_profiles(
    offers: Sequence[Offer],
    left: Sequence[Uncovered],
    constants: Constants,
    solver: Solver,
    progress: Progress,
) -> list[Profile]:
    """Return each post of the offers, in their order, with the sections that it would take."""
    by_department = defaultdict(list)
    for each in left:
        offering = replace(each.offering, count=each.count)
        by_department[fold(offering.activity.department)].append(offering)
    profiles: list[Profile] = []
    for offer in offers:
        department = offer.standing.name
        if offer.posts:
            progress(f"perfilando los cargos de {department}")
            offerings = by_department[fold(department)]
            profiles += _of_department(department, offer.posts, offerings, constants, solver)
    return profiles


def _of_department(
    department: str,
    posts: Sequence[Post],
    offerings: Sequence[Offering],
    constants: Constants,
    solver: Solver,
) -> Iterator[Profile]:
    """Yield the profile of each post.

    One given by turns prefers the area of its turn, and any other the area with most hours left.
    """
    wanting: dict[str, float] = defaultdict(float)
    for offering in offerings:
        wanting[fold(offering.activity.area)] += offering.count * offering.activity.hours
    most_courses = constants.get(USUAL_MOST_COURSES)
    newcomers = []
    for post in posts:
        capacity = round(constants[LOAD] * constants[DEDICATION_FACTORS[post.dedication]], 9)
        if post.area and constants[ROUNDING] == BY_TURNS:
            area = fold(post.area)
        else:
            area = max(wanting, key=wanting.__getitem__, default="")
        wanting[area] -= capacity
        newcomers.append(
            Professor(
                name=post.dedication,
                department=offerings[0].activity.department if offerings else department,
                area=area,
                capacity=capacity,
                most_courses=None if most_courses is None else int(most_courses),
            )
        )
    terms = {}
    for newcomer in newcomers:
        for activity in (offering.activity for offering in offerings):
            is_own_area = fold(activity.area) == newcomer.area
            terms[newcomer, activity] = Terms(weight=int(is_own_area), hours=activity.hours)
    start = Roster(Staffing(newcomers, offerings, terms))
    planned = plan_group(start, (COVERAGE, WEIGHT, VARIETY), solver)
    for number, (post, newcomer) in enumerate(zip(posts, newcomers, strict=True), start=1):
        own = planned.roster.sections(newcomer)
        yield Profile(
            department=department,
            number=number,
            dedication=post.dedication,
            area=post.area,
            capacity=newcomer.capacity,
            sections={offering: own[offering] for offering in offerings if own[offering]},
            is_proven=planned.status is Status.OPTIMAL,
        )


def _courses_text(profile: Profile) -> str:
    counts: Counter[Activity] = Counter()
    for offering, count in profile.sections.items():
        counts[offering.activity] += count
    lines = []
    for course, count in counts.items():
        timed = [each for each in profile.sections if each.activity is course and each.timetable]
        when = f" ({' | '.join(str(each.timetable) for each in timed)})" if timed else ""
        lines.append(
            f"{course.code} {course.name or ''}".strip() + f": {sections_text(count)}{when}"
        )
    return "; ".join(lines) or "Ninguna: no queda sin cubrir una sección que le quepa."


def _areas_text(profile: Profile) -> str | None:
    areas = list(dict.fromkeys(offering.activity.area for offering in profile.sections))
    return listed(areas) if areas else None


def _notes(allocation: Allocation) -> list[str]:
    origin, area = "da Asignar cargos con estos mismos datos", "una misma área"
    other_areas = "las que sugiere la hoja Cargos, que se guía por R"
    if allocation.decision.terms.are_by_turns:
        origin = "aprueba Asignar cargos con estos mismos datos, con sus acuerdos y su presupuesto"
        area, other_areas = "su área", "la del cargo, que se guía por R"
    notes = [
        f"Los cargos son los que {origin}. Cada uno toma secciones de la hoja Sin cubrir, sin "
        f"mover las de nadie: primero, el mayor número de horas; después, de {area}; y por último, "
        "de pocas materias.",
        f"Las áreas salen de esas secciones, y pueden no ser {other_areas}. {WEIGHTED}",
    ]
    if any(department.in_contest for department in allocation.faculty.departments):
        notes.append(
            "Los cargos en concurso de Otorgados no toman secciones aquí. Compruebe que estos "
            "perfiles no repiten los de esos concursos."
        )
    return notes


def profiles_table(
    profiles: Sequence[Profile], uncovered_hours: float, allocation: Allocation
) -> ResultTable:
    columns: list[ResultColumn[Profile]] = [
        ResultColumn("Departamento", lambda row: row.department, width=20),
        ResultColumn("Cargo", lambda row: row.number, decimals=0),
        ResultColumn("Dedicación", lambda row: row.dedication),
    ]
    if allocation.decision.terms.are_by_turns:
        columns.append(ResultColumn("Área del cargo", lambda row: row.area, width=14))
    columns += [
        ResultColumn("Áreas", _areas_text, width=18),
        ResultColumn("Materias que dictaría", _courses_text, width=42),
        ResultColumn("Secciones", lambda row: sum(row.sections.values()), decimals=0),
        ResultColumn("Horas", lambda row: row.hours, decimals=FIT, strong=True),
        ResultColumn("Capacidad", lambda row: row.capacity, decimals=FIT),
    ]
    covered = fsum(profile.hours for profile in profiles)
    notes = _notes(allocation)
    if not all(profile.is_proven for profile in profiles):
        notes.append("No se llegó a comprobar que todos estos perfiles sean los mejores.")
    return ResultTable.of(
        PROFILES,
        "Qué dictaría cada cargo nuevo",
        columns,
        profiles,
        lead=f"Con {counted(len(profiles), 'cargo', 'cargos')} se cubrirían {hours_text(covered)} "
        f"de las {hours_text(uncovered_hours)} que quedan sin profesor.",
        notes=notes,
        when_empty="El reparto de cargos no da ninguno.",
        has_filter=True,
    )
