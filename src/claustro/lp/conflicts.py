"""Why a model has no solution."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from claustro.lp.model import Model, Status
from claustro.lp.solver import HIGHS, Solver


@dataclass(frozen=True)
class Conflict:
    labels: Sequence[Hashable]  # they cannot all hold
    is_minimal: bool  # without any one of them, the rest can
    only_in_whole_numbers: bool


def find_conflict(model: Model, seconds: float) -> Conflict:
    """The deletion filter, on a model known to be infeasible. Rows without a label always stay."""
    solver = Solver(HIGHS, seconds)
    only_whole = model.has_integers and solver.solve(model.relaxed(), {}).values is not None
    model = model if only_whole else model.relaxed()
    kept, is_minimal = [], True
    for label in dict.fromkeys(row.label for row in model.rows if row.label is not None):
        smaller = model.without([label])
        solution = solver.solve(smaller, {})
        if solution.status is Status.INFEASIBLE:
            model = smaller
        else:
            kept.append(label)
            is_minimal &= solution.values is not None
    return Conflict(kept, is_minimal, only_whole)
