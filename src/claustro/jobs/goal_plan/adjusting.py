"""The thesis's search for an acceptable plan (section 2.4), bounded and logged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from claustro.jobs.goal_plan.planner import Planner, PlanResult, UniversityPart, independent_parts
from claustro.jobs.goal_plan.scoring import Achievement, achievements
from claustro.jobs.goal_plan.university import EVERYWHERE, Goal, GoalKind, Penalty, University
from claustro.tables.number_text import spanish_number

# A weight may double three times. A fourth would outweigh the level above, which is worth ten.
_MOST_FACTOR = 8


@dataclass(frozen=True)
class Adjustment:
    """An interval that an attempt missed, and what was changed for the next attempt."""

    attempt: int
    missed: Achievement
    alternative: int | None  # the thesis's 1 or 2; None if nothing was changed
    change: str


@dataclass(frozen=True)
class AdjustedPlan:
    """The plan that the search keeps, and its log."""

    result: PlanResult  # of each independent part, the first attempt that missed fewest intervals
    adjustments: Sequence[Adjustment]
    chosen: dict[str, int]  # that attempt, by department


def adjust(
    university: University, first: PlanResult, planner: Planner, most_attempts: int
) -> AdjustedPlan:
    """Reweigh the goals that miss their intervals and plan again, until that can do no more."""
    penalties: dict[Goal, Penalty] = {}
    best = replace(first, plan=dict(first.plan))
    fewest: dict[int, int] = {}  # intervals missed by each part's best attempt
    adjustments: list[Adjustment] = []
    chosen: dict[str, int] = {}
    pending = dict(enumerate(independent_parts(university)))
    result = first
    attempt = 1
    while True:
        for key, part in list(pending.items()):
            missed = [each for each in achievements(part, result.plan) if each.outside]
            if key not in fewest or len(missed) < fewest[key]:
                fewest[key] = len(missed)
                best.plan |= {each.name: result.plan[each.name] for each in part.departments}
                chosen |= dict.fromkeys(_places(part), attempt)
            made = [_reweigh(attempt, each, penalties, attempt == most_attempts) for each in missed]
            adjustments += made
            if not any(each.alternative for each in made):
                del pending[key]
        if not pending:
            break
        result = planner.plan(university, penalties, among=list(pending.values()))
        # Only its status and gaps: its plan is kept, above, if it turns out better.
        best.add(replace(result, found=True, plan={}))
        if not result.found:  # only the time limit can do this: the weights forbid nothing
            break
        attempt += 1
    return AdjustedPlan(best, adjustments, chosen)


def keeping_intervals(university: University, met: Sequence[Achievement]) -> University:
    """Return the university with each interval that a plan meets required, and no other."""
    missed = {each.goal for each in met if each.outside}

    def kept(goals: Sequence[Goal]) -> list[Goal]:
        return [replace(goal, tolerance=None) if goal in missed else goal for goal in goals]

    return replace(
        university,
        departments=[replace(each, goals=kept(each.goals)) for each in university.departments],
        shared_goals=kept(university.shared_goals),
        requires_intervals=True,
    )


def _places(part: UniversityPart) -> list[str]:
    """Return each name under which the column Departamento may show a part's goals."""
    names = [department.name for department in part.departments]
    if part.shared_goals:
        names.append(EVERYWHERE)
    return names


def _reweigh(
    attempt: int, missed: Achievement, penalties: dict[Goal, Penalty], is_last: bool
) -> Adjustment:
    """Change a missed goal's entry in `penalties` if that is still allowed, and return the log.

    Alternative 2 adds a deviation that the objective ignores. Alternative 1 shifts weight to it.
    """
    goal = missed.goal
    current = penalties.get(goal, goal.penalty)
    is_over = missed.outside > 0
    offending = current.over if is_over else current.under
    opposite = current.under if is_over else current.over
    side = "el exceso" if is_over else "la falta"
    side += " en la suma" if goal.kind is GoalKind.SUM else " de profesores"
    weight = goal.weight or 1.0
    if is_last:
        return Adjustment(attempt, missed, None, "Se agotaron los intentos.")
    if offending >= _MOST_FACTOR * weight:
        return Adjustment(attempt, missed, None, "Su peso ya no puede subir más.")
    if offending:
        alternative = 1
        offending *= 2
        opposite /= 2
        change = f"Ahora {side} pesa {spanish_number(offending)}"
        if opposite:
            change += f"; lo contrario, {spanish_number(opposite)}"
        change += "."
    else:
        alternative = 2
        offending = weight
        change = f"Desde ahora cuenta también {side}."
    penalties[goal] = Penalty(opposite, offending) if is_over else Penalty(offending, opposite)
    return Adjustment(attempt, missed, alternative, change)
