"""Plans that follow from the data and are still absurd, each with what caused it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.engines.lp.model import SolverFailure
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.planner import Objectives, Planner, UniversityPart
from claustro.jobs.goal_plan.programme import GoalProgramme
from claustro.jobs.goal_plan.scoring import Achievement, achievements, capacity
from claustro.jobs.goal_plan.university import (
    Goal,
    Plan,
    PlannedDepartment,
    Staff,
    University,
    head_count,
    spending,
)
from claustro.tables.number_text import money, spanish_number
from claustro.tables.problems import Doubt, Location
from claustro.tables.sentence import say
from claustro.tables.text import quoted

_ABSURD_FACTOR = 4  # the thesis's own plan has up to 3 times the capacity that it needs
_FEW_PEOPLE = 3  # a staff this small is never called absurd
_ACTIVITY_NOUNS = ("secciones", "materias", "tesis")


class _Excess(NamedTuple):
    """The activity for which a department has the most capacity to spare."""

    department: PlannedDepartment
    activity: int
    capacity: float

    def describe(self) -> str:
        name = self.department.name
        available = spanish_number(self.capacity, 0)
        noun = _ACTIVITY_NOUNS[self.activity]
        need = spanish_number(round(self.department.needs[self.activity], 1))
        return say("«{}» queda con capacidad para {} {} y necesita {}", name, available, noun, need)


def overstaffing_doubts(university: University, plan: Plan, planner: Planner) -> list[Doubt]:
    """Return a doubt for each cause of a capacity many times the need."""
    excesses = [_excess(each, plan[each.name]) for each in university.departments]
    found = list(filter(None, excesses))
    if not found:
        return []
    # Without goals, each department would have only what its demands and today's staff call for.
    bare = [replace(each.department, goals=[]) for each in found]
    variant = replace(university, departments=bare, funds=[], shared_goals=[], whole=False)
    lean = plan | _plan_of(variant, planner, lambda programme: [programme.cost()])
    by_cause: dict[Location | None, list[tuple[_Excess, Goal | None]]] = {}
    for excess in found:
        department = excess.department
        if _excess(department, department.current):
            by_cause.setdefault(None, []).append((excess, None))
        elif not _excess(department, lean[department.name]):
            goal = _driving_goal(university, department, plan, lean)
            if goal:
                by_cause.setdefault(goal.target_origin, []).append((excess, goal))
    return [_overstaffing(cases) for cases in by_cause.values()]


def dilution_doubts(
    university: University, plan: Plan, unadjusted: Plan | None, planner: Planner
) -> list[Doubt]:
    """Return a doubt for each goal that was exceeded, and that people are hired only to dilute.

    `unadjusted` is the plan before `ajustar`, if that was asked for.
    """
    if not any(map(_has_far_end, university.goals)):
        return []
    free = unadjusted
    if not free and university.requires_intervals:
        without_far_ends = replace(university, requires_far_ends=False)
        free = _plan_of(without_far_ends, planner, GoalProgramme.objectives)
    if not free:
        return []

    by_goal: dict[Location, list[Achievement]] = {}
    pairs = zip(achievements(university, free), achievements(university, plan), strict=True)
    for before, now in pairs:
        over = [before.department] if before.department else university.departments
        if _is_past_far_end(before) and not now.outside and _is_larger(over, plan, free):
            by_goal.setdefault(before.goal.origin, []).append(before)
    return [_dilution(university, passed, plan, free) for passed in by_goal.values()]


def _has_far_end(goal: Goal) -> bool:
    """Return whether a goal has an interval, and counts its deviation on one side only."""
    return goal.interval is not None and goal.counts_under != goal.counts_over


def _is_past_far_end(met: Achievement) -> bool:
    """Return whether a goal is met so amply that it falls outside its interval."""
    return _has_far_end(met.goal) and met.outside != 0 and not met.deviation


def _plan_of(variant: University, planner: Planner, objectives: Objectives) -> Plan:
    """Return a variant's plan, or an empty one if it fails, which only loses a warning."""
    try:
        result = planner.plan(variant, objectives=objectives)
    except SolverFailure:
        return {}
    return result.plan if result.found else {}


def _excess(department: PlannedDepartment, staff: Staff) -> _Excess | None:
    """Return a staff's excess if it is absurd, over all the activities or in the main one."""
    needs = department.needs
    capacities = [capacity(department, staff, activity) for activity in range(len(needs))]
    main = needs.index(max(needs))
    is_absurd = sum(capacities) > _ABSURD_FACTOR * sum(needs)
    is_absurd |= capacities[main] > _ABSURD_FACTOR * needs[main]
    teachers = sum(
        count for profile, count in staff.items() if any(department.profiles[profile].loads)
    )
    if not is_absurd or teachers <= _FEW_PEOPLE:
        return None
    activity = max(range(len(needs)), key=lambda each: capacities[each] - needs[each])
    return _Excess(department, activity, capacities[activity])


def _driving_goal(
    university: University, department: PlannedDepartment, plan: Plan, lean: Plan
) -> Goal | None:
    """Return the goal that gains most, in people, from the staff that the demands do not need."""
    without = plan | {department.name: lean[department.name]}
    counted = university.departments if university.shared_goals else []
    others = [replace(each, goals=[]) for each in counted if each is not department]
    scope = UniversityPart([department, *others], shared_goals=university.shared_goals)
    gains = {}
    for bare, now in zip(achievements(scope, without), achievements(scope, plan), strict=True):
        unit = now.goal.unit([department])
        gain = (bare.deviation - now.deviation) / unit
        is_brought_in = bare.outside and not now.outside
        if (gain > 0 and now.goal.weight) or is_brought_in:
            # One that is now passed with room to spare is unlikely to have asked for so many.
            is_tight = abs(now.surplus) < unit or now.deviation > 0
            gains[now.goal] = (is_tight, gain)
    return max(gains, key=gains.__getitem__, default=None)


def _overstaffing(cases: Sequence[tuple[_Excess, Goal | None]]) -> Doubt:
    worst, goal = max(cases, key=lambda case: case[0].capacity)
    message = worst.describe()
    if goal:
        message += say(", sobre todo por la meta «{}».", goal.name)
        spare = sheets.SPARE[worst.activity].name
        remedy = say(
            "Revise esa meta, o ponga un tope con la constante «{}» o un Presupuesto.", spare
        )
        location = goal.target_origin
    else:
        message += ", y ya con la planta actual le sobra mucha."
        remedy = f"Revise esta necesidad, las cargas de Perfiles y la hoja {sheets.CURRENT.name}."
        location = worst.department.origins[worst.activity]
    if others := [excess.department.name for excess, _ in cases if excess is not worst]:
        message += say(" Pasa algo parecido en {}.", quoted(others, most=4))
    return Doubt.of(location.problem(message, remedy))


def _is_larger(departments: Sequence[PlannedDepartment], plan: Plan, other: Plan) -> bool:
    """Return whether a plan has at least one more person than another, and costs more."""
    more_people = head_count(departments, plan) - head_count(departments, other)
    return more_people > 1 - 1e-6 and spending(departments, plan) > spending(departments, other)


def _dilution(
    university: University, passed: Sequence[Achievement], plan: Plan, free: Plan
) -> Doubt:
    goal = passed[0].goal
    over = [each.department for each in passed if each.department] or university.departments
    people = spanish_number(round(head_count(over, plan) - head_count(over, free), 1))
    cost = money(round(spending(over, plan) - spending(over, free)))
    low, high = map(spanish_number, goal.interval or (0, 0))
    places = quoted((each.where for each in passed), most=4)
    interval = say("entre {} y {} {}", low, high, goal.kind.unit)
    message = say("La meta «{}» ya se cumplía con creces en {}. ", goal.name, places)
    message += say(
        "Para dejarla {}, la planta crece en {} y cuesta {} más.", interval, people, cost
    )
    remedy = (
        "El intervalo rige por los dos lados. Si pasarse no es un problema, amplíe o borre esta "
        f"Tolerancia, o ponga {sheets.INTERVALS.name} en «{sheets.INFORM}»."
    )
    return Doubt.of(goal.origin.problem(message, remedy))
