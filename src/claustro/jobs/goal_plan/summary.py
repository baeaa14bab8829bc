"""The rows of Resumen that describe a plan."""

from collections.abc import Mapping, Sequence

from claustro.engines.lp.model import denoised
from claustro.engines.lp.solver import Solver
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.template import RECONSTRUCTED, SOURCE
from claustro.jobs.goal_plan.university import Plan, University, value_of_aim
from claustro.lp_reports.solving import SOLVER
from claustro.reports.result_table import Money
from claustro.reports.shared_tables import Fact
from claustro.tables.constants import Constants
from claustro.tables.text import listed

_BOUNDS = (
    "Está demostrado que ningún plan baja de una cota sin empeorar una prioridad anterior. "
    "Si cada cota es igual a lo logrado, el plan es óptimo."
)


def plan_facts(
    university: University, plan: Plan, cost: float, levels: Mapping[int, float], missed: int
) -> list[Fact]:
    """Return a plan's cost, size and deviations, and how many intervals it has `missed`."""
    professors = others = 0.0
    for department in university.departments:
        for profile, count in plan[department.name].items():
            if department.profiles[profile].is_professor:
                professors += count
            else:
                others += count
    facts = [Fact("Costo total", Money(cost)), Fact("Profesores", denoised(professors))]
    if others:
        facts.append(Fact("Otro personal", denoised(others)))
    facts += [Fact(f"Desvío de la prioridad {level}", value) for level, value in levels.items()]
    facts.append(Fact("Resultados fuera de su intervalo", missed))
    return facts


def gap_facts(university: University, gaps: Sequence[float]) -> list[Fact]:
    """Return a Brecha for each objective that the time limit left unproven."""
    pairs = zip(_objective_names(university), gaps, strict=True)
    return [Fact(f"Brecha {name}", denoised(gap)) for name, gap in pairs if gap]


def bound_facts(
    university: University, gaps: Sequence[float], cost: float, levels: Mapping[int, float]
) -> list[Fact]:
    """Return each objective's proven bound, and a row that says what they mean."""
    reached = [*(value_of_aim(aim, levels) for aim in university.aims), cost]
    *of_aims, of_cost = (denoised(max(0.0, x - gap)) for x, gap in zip(reached, gaps, strict=True))
    pairs = zip(_objective_names(university), [*of_aims, Money(of_cost)], strict=True)
    facts = [Fact(f"Cota {name}", bound) for name, bound in pairs]
    return [*facts, Fact("Qué son las cotas", _BOUNDS)]


def _objective_names(university: University) -> list[str]:
    if university.by_weights:
        return ["de la suma ponderada", "del costo"]
    return [*(f"de la prioridad {level}" for level in university.levels), "del costo"]


def method_facts(constants: Constants, solver: Solver) -> list[Fact]:
    """Return how the plan was sought, and whose model it is."""
    return [
        Fact(sheets.METHOD.name, constants[sheets.METHOD]),
        Fact(sheets.INTERVALS.name, constants[sheets.INTERVALS]),
        Fact(sheets.WHOLE.name, constants[sheets.WHOLE]),
        Fact(SOLVER.name, listed(solver.credited)),
        Fact("Modelo", SOURCE),
        Fact("Lo que añade Claustro", RECONSTRUCTED),
    ]
