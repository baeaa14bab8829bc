"""Phase I: the least total violation of the rows, and its dual prices."""

import math
from typing import NamedTuple

from claustro.lp import highs
from claustro.lp.model import Floats, Model, Variable


class PhaseOne(NamedTuple):
    violation: float
    row_prices: Floats  # above 0 where a row's lower limit presses, below 0 for its upper one
    bound_prices: Floats  # the same for each variable's bounds


def phase_one(model: Model, seconds: float) -> PhaseOne:
    """Ignores whole numbers. Raises SolverFailure, also where a variable's bounds cross."""
    elastic = Model(model.relaxed().variables)
    for row in model.rows:
        terms = dict(row.terms)
        for sign, limit in ((1.0, row.lower), (-1.0, row.upper)):
            if math.isfinite(limit):
                terms[elastic.add_variable(Variable())] = sign
        elastic.rows.append(row._replace(terms=terms))
    artificial = range(len(model.variables), len(elastic.variables))
    solved = highs.basic_optimum(elastic, dict.fromkeys(artificial, 1.0), seconds)
    solution = solved.getSolution()
    return PhaseOne(
        solved.getInfo().objective_function_value,
        highs.floats(solution.row_dual),
        highs.floats(solution.col_dual)[: len(model.variables)],
    )
