"""HiGHS, in process. It gets arrays: going through PuLP would cost more than the solve."""

import math
from collections.abc import Iterator, Sequence

import highspy
import numpy as np

from claustro.engines.lp.model import Coefficients, Floats, Model, Solution, SolverFailure, Status

_STRICT_TOLERANCE = 1e-10
_Status = highspy.HighsModelStatus
_STATUSES = {
    _Status.kOptimal: Status.OPTIMAL,
    _Status.kTimeLimit: Status.TIME_LIMIT,
    _Status.kInfeasible: Status.INFEASIBLE,
    _Status.kUnbounded: Status.UNBOUNDED,
}


def as_highs(model: Model, objective: Coefficients) -> highspy.HighsLp:
    """Return the model, to be minimised, in HiGHS's own form."""
    lower, upper, whole = model.bounds()
    matrix = model.matrix()
    costs = np.zeros(len(lower))
    costs[list(objective)] = list(objective.values())
    lp = highspy.HighsLp()
    lp.num_col_ = len(lower)
    lp.num_row_ = len(matrix.lower)
    lp.col_cost_ = costs
    lp.col_lower_ = lower.tolist()
    lp.col_upper_ = upper.tolist()
    lp.row_lower_ = matrix.lower.tolist()
    lp.row_upper_ = matrix.upper.tolist()
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = matrix.starts.tolist()
    lp.a_matrix_.index_ = matrix.columns.tolist()
    lp.a_matrix_.value_ = matrix.values.tolist()
    if whole.any():
        kind = highspy.HighsVarType
        lp.integrality_ = [kind.kInteger if is_whole else kind.kContinuous for is_whole in whole]
    return lp


def instance() -> highspy.Highs:
    """Return a new solver that prints nothing."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    return highs


def floats(values: Sequence[float]) -> Floats:
    return np.array(values, dtype=float)


def _run(
    model: Model, objective: Coefficients, seconds: float, start: Floats | None, strict: bool
) -> highspy.Highs:
    highs = instance()
    highs.setOptionValue("time_limit", float(seconds))
    # The default stops within 0.01 %, which on a payroll is real money.
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    if not model.has_integers:  # numbers that large can crash its search in whole numbers
        for largest in ("infinite_bound", "infinite_cost", "large_matrix_value"):
            highs.setOptionValue(largest, math.inf)
    if strict:
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("small_matrix_value", 1e-12)
        for tolerance in ("mip", "primal", "dual"):
            highs.setOptionValue(f"{tolerance}_feasibility_tolerance", _STRICT_TOLERANCE)
    if highs.passModel(as_highs(model, objective)) == highspy.HighsStatus.kError:
        raise SolverFailure("HiGHS refused the model")
    if start is not None:
        known = highspy.HighsSolution()
        known.col_value = start.tolist()
        highs.setSolution(known)
    highs.run()
    return highs


def basic_optima(
    model: Model, objective: Coefficients, seconds: float, start: Floats | None = None
) -> Iterator[highspy.Highs]:
    """Yield the solver itself at an optimal vertex, to be asked for dual prices and ranges.

    Each further one comes from other settings, for a caller who does not trust the last.
    """
    for strict in (True, False):
        highs = _run(model, objective, seconds, start if strict else None, strict)
        if highs.getModelStatus() == _Status.kOptimal:
            yield highs


def basic_optimum(
    model: Model, objective: Coefficients, seconds: float, start: Floats | None = None
) -> highspy.Highs:
    """Return the solver at an optimal vertex, to be asked for prices. Raises SolverFailure."""
    for highs in basic_optima(model, objective, seconds, start):
        return highs
    raise SolverFailure("HiGHS found no optimal vertex")


def solve(
    model: Model,
    objective: Coefficients,
    seconds: float,
    start: Floats | None,
    strict: bool = False,
) -> Solution:
    """Minimise with HiGHS, and return its answer unchecked. Raises SolverFailure.

    With `strict` it runs without its presolve, and with the least tolerances that it takes.
    """
    has_integers = model.has_integers
    highs = _run(model, objective, seconds, start if has_integers else None, strict)
    status = _STATUSES.get(highs.getModelStatus())
    if status is None:
        raise SolverFailure(f"HiGHS ended with {highs.getModelStatus()}")
    info = highs.getInfo()
    solution = highs.getSolution()
    is_feasible = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
    has_values = status is Status.OPTIMAL or (status is Status.TIME_LIMIT and is_feasible)
    values = floats(solution.col_value) if has_values else None
    if has_integers:
        return Solution(status, values, info.mip_dual_bound)
    if status is Status.INFEASIBLE:
        _, has_ray, ray = highs.getDualRay()  # type: ignore[attr-defined]
        return Solution(status, prices=np.asarray(ray, float) if has_ray else None)
    return Solution(status, values, prices=floats(solution.row_dual))
