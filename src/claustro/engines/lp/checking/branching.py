"""Branch and bound over LPs whose every answer is checked.

It is far slower than a solver's own search, and is for a model on which that search went wrong.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from claustro.engines.lp.checking.proofs import TOLERANCE
from claustro.engines.lp.model import Coefficients, Floats, Model, Solution, Status, value_of

Solve: TypeAlias = Callable[[Model, Coefficients, float], Solution]  # in so many seconds

_MOST_NODES = 1000


def branch_and_bound(
    model: Model, objective: Coefficients, best: Floats, solve: Solve, seconds: float
) -> Solution:
    """Prove that a known solution is the best, or find a better one. Raises SolverFailure."""
    _, _, whole = model.bounds()
    deadline = time.monotonic() + seconds
    pending = [model.relaxed()]
    for _ in range(_MOST_NODES):
        if not pending or time.monotonic() > deadline:
            break
        node = pending.pop()
        relaxation = solve(node.with_fixed_terms_moved(), objective, seconds)
        values = relaxation.values
        if relaxation.status is Status.INFEASIBLE:
            continue
        if relaxation.status is not Status.OPTIMAL or values is None:
            return Solution(Status.UNPROVEN, best)
        if not is_less(value_of(objective, values), value_of(objective, best)):
            continue
        fractions = np.where(whole, np.abs(values - np.round(values)), 0.0)
        if fractions.any():
            column = int(fractions.argmax())
            pending += _halves(node, column, float(values[column]))
        else:
            best = values
    return Solution(Status.UNPROVEN if pending else Status.OPTIMAL, best)


def is_less(cost: float, best: float) -> bool:
    """Return whether a cost is under the best one by more than rounding."""
    return cost < best - TOLERANCE * abs(best)


def _halves(node: Model, column: int, value: float) -> list[Model]:
    """Return the node with a variable kept under its fractional value, and kept over it."""
    variable = node.variables[column]
    halves = [variable._replace(upper=math.floor(value)), variable._replace(lower=math.ceil(value))]
    return [
        replace(node, variables=[*node.variables[:column], half, *node.variables[column + 1 :]])
        for half in halves
        if half.lower <= half.upper
    ]
