"""HiGHS as a decomposition needs it: on many small models, and with no second opinion.

What the answers lead to is checked instead: each plan against its block, and each solution against
the full model.
"""

import math
import time
from typing import NamedTuple

import highspy

from claustro.engines.lp.decomposition.structure import as_terms
from claustro.engines.lp.model import Floats, Model, SolverFailure
from claustro.engines.lp.solvers import highs

LEAST_SECONDS = 0.5  # for one solve, however little time is left
_QUICK_NODES = 300
_Status = highspy.HighsModelStatus
_WITH_BOUND = (_Status.kOptimal, _Status.kTimeLimit, _Status.kSolutionLimit)
_ONLY_FOR_LARGE_MODELS = (
    "mip_allow_restart",
    "mip_allow_cut_separation_at_nodes",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
)


class Effort(NamedTuple):
    """When a branch and bound must stop."""

    seconds: float
    most_nodes: int | None


class Pace(NamedTuple):
    """The time that a level has, and whether each branch and bound is only a brief try."""

    deadline: float
    is_quick: bool

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def effort(self, share: float) -> Effort:
        """Return the effort for a branch and bound that may take a share of the time left."""
        seconds = max(share * self.seconds_left, LEAST_SECONDS)
        return Effort(seconds, _QUICK_NODES if self.is_quick else None)


class Answer(NamedTuple):
    """A bound on a minimum: infinite if there is no solution, and minus infinite if unknown."""

    bound: float
    values: Floats | None = None
    duals: Floats | None = None  # of an LP's rows


def in_fractions(model: Model, costs: Floats) -> Answer:
    """Return the optimum with every variable fractional. Raises SolverFailure."""
    for presolve in ("off", "on"):
        solver = highs.instance()
        solver.setOptionValue("presolve", presolve)
        solver.passModel(highs.as_highs(model.relaxed(), as_terms(costs)))
        solver.run()
        status = solver.getModelStatus()
        if status == _Status.kOptimal:
            solution = solver.getSolution()
            values, duals = highs.floats(solution.col_value), highs.floats(solution.row_dual)
            return Answer(solver.getObjectiveValue(), values, duals)
        if status == _Status.kInfeasible:
            return Answer(math.inf)
        if status == _Status.kUnbounded:
            return Answer(-math.inf)
    raise SolverFailure(f"HiGHS ended with {status}")


def in_whole_numbers(model: Model, costs: Floats, effort: Effort) -> Answer:
    """Return the bound that a branch and bound reaches, and its best solution if it has one."""
    solver = highs.instance()
    solver.setOptionValue("time_limit", float(effort.seconds))
    if effort.most_nodes is not None:
        solver.setOptionValue("mip_max_nodes", effort.most_nodes)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", 1e-8)
    solver.setOptionValue("mip_feasibility_tolerance", 1e-8)
    for option in _ONLY_FOR_LARGE_MODELS:
        solver.setOptionValue(option, False)
    solver.passModel(highs.as_highs(model, as_terms(costs)))
    solver.run()
    # "Infeasible" proves nothing here: that verdict is left to a solver with a second opinion.
    if solver.getModelStatus() not in _WITH_BOUND:
        return Answer(-math.inf)
    solution = solver.getSolution()
    values = highs.floats(solution.col_value) if solution.value_valid else None
    return Answer(solver.getInfo().mip_dual_bound, values)
