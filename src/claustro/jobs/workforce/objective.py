"""The constant Objetivo: whether dismissals come before cost, and what the other choice gives."""

from claustro.engines.lp.model import Floats, SolverFailure, Status, denoised
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.jobs.workforce.programme import WorkforceModel
from claustro.jobs.workforce.sheets import DISMISSAL_COST, DISMISSED, OBJECTIVE, SPENT
from claustro.lp_reports.analysis import Recommendation
from claustro.lp_reports.sheets import SECONDS, check_no_compromise
from claustro.tables.constants import Constants
from claustro.tables.number_text import figure
from claustro.tables.problems import Problems
from claustro.tables.progress import Progress
from claustro.tables.schema.table import Table

_MOST_SECONDS = 5  # for the comparison, which is an aside
_NOBODY = 1e-6  # people: less is a solver's rounding


def puts_dismissals_first(constants: Constants, people: Table | None, problems: Problems) -> bool:
    """Tell whether the plan has the fewest dismissals, and report what that clashes with."""
    if constants[OBJECTIVE] != DISMISSED:
        return False
    if people and all(people.is_blank(record, DISMISSAL_COST) for record in range(len(people))):
        message = f"No tiene efecto: sin {DISMISSAL_COST.name} en Personal, no hay bajas."
        remedy = "Para admitirlas, escriba ese costo, aunque sea 0."
        problems.warn(constants.at(OBJECTIVE, message, remedy))
        return False
    reason = f"No puede usarse con el {OBJECTIVE.name} «{DISMISSED}», que va antes que el costo."
    check_no_compromise(constants, reason, problems)
    return True


def comparison(
    model: WorkforceModel, chosen: Recommendation, constants: Constants, progress: Progress
) -> str:
    """Return the sentence on the plan of the other Objetivo, or nothing if it is not proven."""
    optimum = chosen.optimum
    if optimum.status is not Status.OPTIMAL or optimum.values is None:
        return ""
    is_fewest = model.organisation.fewest_dismissals
    dismissed = model.dismissals.value(optimum.values)
    if not is_fewest and dismissed < _NOBODY:
        return ""
    progress("comparando con el otro objetivo")
    seconds = min(constants[SECONDS], _MOST_SECONDS)
    other = _proven_optimum(model.aimed(chosen.programme, not is_fewest), seconds)
    if other is None:
        return ""

    other_plan, other_cost = other
    other_dismissed = denoised(model.dismissals.value(other_plan))
    cost = figure(other_cost)
    if is_fewest and cost == figure(optimum.value or 0):
        return "Es también el plan más barato."
    if not is_fewest and figure(other_dismissed) == figure(dismissed):
        return "Ningún plan tiene menos bajas."
    other_choice = SPENT if is_fewest else DISMISSED
    return (
        f"Con la constante {OBJECTIVE.name} en «{other_choice}», las bajas "
        f"serían {figure(other_dismissed)} y el costo, {cost}."
    )


def _proven_optimum(programme: Programme, seconds: float) -> tuple[Floats, float] | None:
    """Return the best plan and its cost, or None unless it is proven to be the best."""
    try:
        optimum = optimise(programme, Solver(HIGHS, seconds, in_process=True))
    except SolverFailure:
        return None
    if optimum.status is not Status.OPTIMAL or optimum.values is None or optimum.value is None:
        return None
    return optimum.values, optimum.value
