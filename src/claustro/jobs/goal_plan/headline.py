"""The sentences that sum up a plan: its size, its cost, and the goals that it misses."""

from collections.abc import Sequence

from claustro.engines.lp.model import Status, denoised
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.scoring import Achievement
from claustro.jobs.goal_plan.university import Plan, University, spending
from claustro.lp_reports.subject import people
from claustro.tables.number_text import money, up_to_two_decimals
from claustro.tables.text import counted, listed

_MOST_NAMED = 3  # goals, and departments of each


def headline(university: University, plan: Plan, met: Sequence[Achievement], status: Status) -> str:
    """Return the lines over Planta."""
    parts = [_size_and_cost(university, plan), goals_verdict(met), overspending(university, plan)]
    if status is Status.TIME_LIMIT:
        parts.append(sheets.PLAN.stopped_notice)
    return " ".join(filter(None, parts))


def goals_verdict(met: Sequence[Achievement]) -> str:
    """Return which goals are missed and where, and how many results leave their tolerance."""
    if not met:
        return ""
    verdict = _missed_goals(met)
    if outside := sum(bool(each.outside) for each in met):
        how_many = counted(outside, "resultado queda", "resultados quedan")
        verdict += f" {how_many} fuera de su tolerancia."
    return verdict


def overspending(university: University, plan: Plan) -> str:
    """Return the sentence on the budgets that are exceeded, or nothing if none is."""
    excesses = []
    for fund in university.funds:
        if fund.budget is not None:
            excess = denoised(spending(university.departments, plan, fund.name)) - fund.budget
            if round(excess, 2) > 0:
                excesses.append(f"de {fund.name} en {money(excess)}")
    return f"Se pasa del presupuesto {listed(excesses)}." if excesses else ""


def _size_and_cost(university: University, plan: Plan) -> str:
    professors = others = today = 0.0
    for department in university.departments:
        for profile, count in plan[department.name].items():
            if department.profiles[profile].is_professor:
                professors += count
                today += department.current.get(profile, 0.0)
            else:
                others += count
    size = people(professors, "profesor", "profesores")
    if university.has_current:
        added = round(professors - today, 2)
        size += f" ({up_to_two_decimals(added)} más que hoy)" if added else " (los mismos que hoy)"
    if round(others, 2):
        size += f" y {people(others)} de apoyo"
    cost = money(spending(university.departments, plan))
    return f"El plan tiene {size}, y cuesta {cost} al año."


def _missed_goals(met: Sequence[Achievement]) -> str:
    missed: dict[str, list[Achievement]] = {}
    for each in sorted(met, key=lambda each: each.goal.level):
        if each.deviation:
            missed.setdefault(each.goal.name, []).append(each)
    if not missed:
        return "Cumple todas las metas."
    named = [f"«{name}» {_places(cases)}" for name, cases in missed.items()]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [counted(len(named) - _MOST_NAMED, "meta más", "metas más")]
    verdict = f"No cumple {', ni '.join(named)}."
    if any(not each.deviation for each in met):
        verdict += " Lo demás se cumple."
    return verdict


def _places(cases: Sequence[Achievement]) -> str:
    if len(cases) > _MOST_NAMED:
        return f"en {len(cases)} departamentos"
    names = [each.department.name if each.department else "el conjunto" for each in cases]
    return f"en {listed(names)}"
