"""Placing the fixed sections, or finding the few that cannot hold together, and why."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import fsum

from claustro.engines.lp.model import SolverFailure, Status
from claustro.engines.lp.solver import Solver
from claustro.faculty.records.sheets import CAPACITY, MOST_COURSES, UNAVAILABLE
from claustro.jobs.teaching.programme import TeachingProgramme
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import TOLERANCE, Activity, Holding, Staffing
from claustro.jobs.teaching.wording import hours_text, sections_text
from claustro.tables.problems import Location
from claustro.tables.text import counted


@dataclass(frozen=True)
class Conflict:
    """Fixed sections that cannot all hold, though they could without any one of them."""

    holdings: Sequence[Holding]
    reason: str
    remedy: str
    limits: Sequence[tuple[str, Location]] = ()  # what else plays a part, and its cell


def place_fixed(staffing: Staffing, solver: Solver) -> Roster | None:
    """Return a plan of the fixed sections, or None if there is none. Raises SolverFailure."""
    roster = Roster(staffing)
    if all(map(roster.grant, staffing.fixed)):
        return roster
    if all(len(holding.offerings) < 2 for holding in staffing.fixed):
        return None  # there was no other way to place them
    pairs = {(holding.professor, holding.activity) for holding in staffing.fixed}
    terms = {pair: each for pair, each in staffing.terms.items() if pair in pairs}
    narrowed = replace(staffing, terms=terms)
    open_to = set(narrowed.choices())
    for holding in staffing.fixed:
        if not any((holding.professor, offering) in open_to for offering in holding.offerings):
            return None
    programme = TeachingProgramme(narrowed)
    solution = solver.solve(programme.model, {})
    if solution.status is Status.INFEASIBLE:
        return None
    if solution.values is None:
        raise SolverFailure("no verdict on the fixed sections")
    return Roster(staffing, programme.roster_of(solution.values).plan)


def conflicts_in(staffing: Staffing, solver: Solver) -> Iterator[Conflict]:
    """Yield conflicts that share no fixed section, until the rest can hold."""

    def can_hold(holdings: Sequence[Holding]) -> bool:
        return place_fixed(replace(staffing, fixed=holdings), solver) is not None

    # Nearly every conflict is one cell's, one professor's or one course's, which are quick to try.
    families: dict[object, list[Holding]] = defaultdict(list)
    for holding in staffing.fixed:
        for key in (holding, holding.professor, holding.activity, None):
            families[key].append(holding)
    blamed: set[Holding] = set()
    for family in sorted(families.values(), key=len):
        while not can_hold(suspects := [each for each in family if each not in blamed]):
            for holding in list(suspects):
                others = [each for each in suspects if each is not holding]
                if not can_hold(others):
                    suspects = others
            blamed.update(suspects)
            yield _explained(staffing, suspects)


def _explained(staffing: Staffing, holdings: Sequence[Holding]) -> Conflict:
    professor, activity = holdings[0].professor, holdings[0].activity
    if veto := staffing.vetoes.get((professor, activity)):
        reason = "La misma actividad está fija y vetada."
        return Conflict(holdings, reason, "Quite una de las dos cosas.", [("Veto", veto)])
    if conflict := _more_than_offered(holdings):
        return conflict
    if _are_one_professors(holdings) and (conflict := _beyond_limits(staffing, holdings)):
        return conflict
    return _clash_of_timetables(staffing, holdings)


def _are_one_professors(holdings: Sequence[Holding]) -> bool:
    return all(holding.professor is holdings[0].professor for holding in holdings)


def _more_than_offered(holdings: Sequence[Holding]) -> Conflict | None:
    """Return the conflict of fixing more sections of one activity than it has, if it is so."""
    activity = holdings[0].activity
    if any(holding.activity is not activity for holding in holdings):
        return None
    if len(holdings) > 1 and _are_one_professors(holdings):  # they may mean the same sections
        return None
    asked = sum(holding.count for holding in holdings)
    offerings = {offering for holding in holdings for offering in holding.offerings}
    there_are = sum(offering.count for offering in offerings)
    if asked <= there_are:
        return None
    reason = f"Se fija más de lo que hay: {sections_text(asked, activity)}, y hay {there_are}."
    if there_are == 1 and len(holdings) > 1:
        reason = "La misma sección está fija para dos profesores."
    return Conflict(holdings, reason, "Fije menos secciones, o revise los inscritos.")


def _clash_of_timetables(staffing: Staffing, holdings: Sequence[Holding]) -> Conflict:
    offerings = {offering for holding in holdings for offering in holding.offerings}
    limits = [
        (UNAVAILABLE.name, each.cells[UNAVAILABLE.name])
        for each in dict.fromkeys(holding.professor for holding in holdings)
        if any(offering.timetable.overlaps(each.unavailable) for offering in offerings)
    ]
    limits += [
        (f"{offering.activity.code}, sección {offering.label}: {offering.timetable}", offering.cell)
        for offering in staffing.offerings
        if offering in offerings and offering.timetable
    ]
    reason = "Los horarios no lo permiten: chocan entre sí o con las horas en que no puede."
    return Conflict(holdings, reason, "Fije otras secciones, o cambie un horario.", limits)


def _beyond_limits(staffing: Staffing, holdings: Sequence[Holding]) -> Conflict | None:
    """Return the conflict of one professor's sections with their hours or courses, if it is so."""
    professor = holdings[0].professor
    counts: dict[Activity, int] = {}
    for activity in (holding.activity for holding in holdings):
        own = [holding for holding in holdings if holding.activity is activity]
        named = {each.offerings[0] for each in own if len(each.offerings) == 1}
        counts[activity] = max(len(named), *(holding.count for holding in own))
    hours = fsum(count * staffing.terms[professor, each].hours for each, count in counts.items())
    if hours > professor.capacity + TOLERANCE or not professor.capacity:
        reason = (
            f"Lo fijo suma {hours_text(hours)}, y su capacidad es de "
            f"{hours_text(professor.capacity)}."
        )
        limit = CAPACITY.name, professor.cells[CAPACITY.name]
        return Conflict(holdings, reason, "Fije menos secciones, o suba su Capacidad.", [limit])
    courses = sum(not activity.is_project for activity in counts)
    if professor.most_courses is not None and courses > professor.most_courses:
        fixed = counted(courses, "materia fija", "materias fijas")
        reason = f"Tiene {fixed}, y su máximo es {professor.most_courses}."
        limit = MOST_COURSES.name, professor.cells[MOST_COURSES.name]
        return Conflict(holdings, reason, "Fije menos materias, o suba el máximo.", [limit])
    return None
