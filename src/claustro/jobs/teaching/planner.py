"""Finding the plan, level by level. Each starts from the last one's, so there is always a plan."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import fsum
from random import Random
from time import monotonic

from claustro.engines.lp.model import Solution, SolverFailure, Status
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.faculty.sheets.teaching import BALANCE, CHANGES, COVERAGE, WEIGHT
from claustro.jobs.teaching.neighbourhood import Neighbourhood
from claustro.jobs.teaching.programme import ROOM, TeachingProgramme
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import Offering, Professor, Staffing

_MOST_WITHOUT_WARMING = 30  # professors
_NEIGHBOURS = 8
_MOST_STALLED = 20  # tries in a row


@dataclass(frozen=True)
class Planned:
    """A group of departments with its plan."""

    roster: Roster
    status: Status
    gaps: Mapping[str, float]  # of the levels that are not proven: how much better each might be


def plan_group(
    start: Roster,
    levels: Sequence[str],
    solver: Solver,
    on_level: Callable[[str], None] = lambda level: None,
) -> Planned:
    """Return the best plan that has the fixed sections, of which `start` holds just those."""
    staffing, roster = start.staffing, start
    _keep_previous(roster)
    _fill(roster)
    reached: dict[str, float] = {}
    bounds: dict[str, float] = {}
    status = Status.OPTIMAL
    for level in levels:
        least = _least_possible(staffing, level)
        if roster.cost(level) > least + ROOM and any(staffing.choices()):
            on_level(level)
            if len(staffing.professors) > _MOST_WITHOUT_WARMING and level != BALANCE:
                roster = _warmed(roster, level, reached, solver.seconds)
            roster, solution = _improved(roster, level, reached, solver)
            if solution.status is not Status.OPTIMAL:
                bounds[level] = max(least, solution.bound)
                status = status if status is Status.TIME_LIMIT else solution.status
        reached[level] = roster.cost(level)
    if COVERAGE in bounds and set(levels[: levels.index(COVERAGE)]) <= {CHANGES}:
        _fill(roster)  # a later level may have made room
    if faults := list(roster.faults()):
        raise AssertionError(f"the plan breaks its rules: {faults}")
    gaps = {level: max(0.0, roster.cost(level) - bound) for level, bound in bounds.items()}
    return Planned(roster, status, gaps)


def level_programme(staffing: Staffing, reached: Mapping[str, float]) -> TeachingProgramme:
    """Return the programme of the plans that are no worse in any of these levels."""
    held, most_share = dict(reached), 1.0
    if BALANCE in held and len(staffing.departments) == 1:
        most_share = held.pop(BALANCE)  # the same limit, in a form that rules packings out
    programme = TeachingProgramme(staffing, most_share)
    for level, cost in held.items():
        programme.hold(level, cost)
    return programme


def _improved(
    roster: Roster, level: str, reached: Mapping[str, float], solver: Solver
) -> tuple[Roster, Solution]:
    """Return the solver's plan if it passes every check, or else the one that there was."""
    programme = level_programme(roster.staffing, reached)
    cost = programme.cost(level)
    try:
        solution = solver.solve(programme.model, cost.terms, programme.values_of(roster))
    except SolverFailure:
        return roster, Solution(Status.UNPROVEN)
    if solution.values is None:
        is_stopped = solution.status is Status.TIME_LIMIT
        return roster, Solution(Status.TIME_LIMIT if is_stopped else Status.UNPROVEN)
    found = programme.roster_of(solution.values)
    if any(found.faults()) or not _holds(found, reached):
        return roster, Solution(Status.UNPROVEN)
    if found.cost(level) > roster.cost(level) + ROOM:
        is_stopped = solution.status is Status.TIME_LIMIT
        return roster, Solution(Status.TIME_LIMIT if is_stopped else Status.UNPROVEN)
    return found, Solution(solution.status, bound=solution.bound + cost.constant)


def _holds(roster: Roster, reached: Mapping[str, float]) -> bool:
    return all(roster.cost(level) <= cost + 2 * ROOM for level, cost in reached.items())


def _warmed(roster: Roster, level: str, reached: Mapping[str, float], seconds: float) -> Roster:
    """Improve a large plan a few professors at a time, until that stalls or the time is up.

    On the whole programme, a solver can spend all its time without bettering its start.
    """
    draw, deadline = Random(0), monotonic() + seconds
    people = [professor for professor in roster.staffing.professors if professor.capacity]
    stalled = 0
    while stalled < _MOST_STALLED and (left := deadline - monotonic()) > 0:
        chosen = sorted(people, key=lambda _: draw.random())[:_NEIGHBOURS]
        around = Neighbourhood(roster, chosen)
        part, stalled = around.roster, stalled + 1
        if any(part.staffing.choices()):
            held = {each: part.cost(each) for each in reached}
            part, _ = _improved(part, level, held, Solver(HIGHS, min(left, seconds / 10)))
            found = around.whole_with(part)
            if found.cost(level) < roster.cost(level) - ROOM and _holds(found, reached):
                roster, stalled = found, 0
    return roster


def _keep_previous(roster: Roster) -> None:
    for holding in roster.staffing.previous:
        roster.grant(holding)


def _fill(roster: Roster) -> None:
    """Hand out every section that still fits: the largest first, each to who suits it best."""
    staffing = roster.staffing

    def merit(professor: Professor, offering: Offering) -> tuple[float, float]:
        return staffing.terms[professor, offering.activity].weight, roster.free(professor)

    for offering in sorted(staffing.offerings, key=lambda each: -each.activity.hours):
        able = [] if offering.activity.is_project else staffing.allowed[offering.activity]
        while roster.left(offering):
            able = [each for each in able if roster.obstacle(each, offering) is None]
            if not able:
                break
            merits = [merit(professor, offering) for professor in able]
            roster.give(able[merits.index(max(merits))], offering)


def _least_possible(staffing: Staffing, level: str) -> float:
    """Return a cost that no plan can beat, found without a solver."""
    if level == COVERAGE:
        courses = [each for each in staffing.offerings if not each.activity.is_project]
        hours = fsum(each.count * each.activity.hours for each in courses)
        if all(terms.hours >= pair[1].hours for pair, terms in staffing.terms.items()):
            hours = min(hours, fsum(professor.capacity for professor in staffing.professors))
        return -hours
    if level == WEIGHT:
        best = dict.fromkeys(staffing.offerings, 0.0)
        for professor, offering in staffing.choices():
            best[offering] = max(
                best[offering], staffing.terms[professor, offering.activity].weight
            )
        return -fsum(offering.count * weight for offering, weight in best.items())
    return 0.0
