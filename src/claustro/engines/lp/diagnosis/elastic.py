"""A model whose limits may be broken, each by a slack, and the prices of its least violation."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Bound, Floats, Model, Row, Variable
from claustro.engines.lp.programme import Limit
from claustro.engines.lp.solvers import highs
from claustro.engines.lp.solvers.scaling import balanced


def with_bound(variable: Variable, bound: Bound, value: float) -> Variable:
    """Return the variable with that bound moved to `value`."""
    return variable._replace(upper=value) if bound.is_upper else variable._replace(lower=value)


def with_slacks(
    model: Model, limits: Collection[Limit]
) -> tuple[Model, dict[int, tuple[Limit, bool]]]:
    """Return the model with a slack on each finite side of these limits, and what each slack is.

    The second value maps a slack's column to its limit, and to whether its side is the upper one.
    """
    elastic = Model(list(model.variables), list(model.rows))
    slacks: dict[int, tuple[Limit, bool]] = {}

    def loosened(row: Row, limit: Limit) -> Row:
        terms = dict(row.terms)
        for is_upper, side in ((False, row.lower), (True, row.upper)):
            if math.isfinite(side):
                column = elastic.add_variable(Variable())
                terms[column] = -1.0 if is_upper else 1.0
                slacks[column] = (limit, is_upper)
        return row._replace(terms=terms)

    for limit in limits:
        if not isinstance(limit, Bound):
            elastic.rows[limit] = loosened(model.rows[limit], limit)
            continue
        # A bound cannot take a slack, so it is lifted and comes back as a row.
        variable = limit.variable
        if limit.is_upper:
            lifted = math.inf
            row = Row({variable: 1.0}, upper=model.limit(limit))
        else:
            lifted = -math.inf
            row = Row({variable: 1.0}, lower=model.limit(limit))
        elastic.variables[variable] = with_bound(elastic.variables[variable], limit, lifted)
        elastic.rows.append(loosened(row, limit))
    return elastic, slacks


class PhaseOne(NamedTuple):
    row_prices: Floats  # above 0 where a row's lower limit presses, below 0 for its upper one
    bound_prices: Floats  # the same for each variable's bounds


def phase_one(model: Model, seconds: float, noise: float = 0.0) -> PhaseOne:
    """Return the dual prices of the rows' least total violation, ignoring whole numbers.

    The violation is measured in balanced units, in which a price up to `noise` is taken for 0.
    Raises SolverFailure, also where a variable's bounds cross.
    """
    relaxed = model.relaxed()
    scaling = balanced(relaxed, {})
    elastic, slacks = with_slacks(scaling.model(relaxed), range(len(model.rows)))
    solved = highs.basic_optimum(elastic, dict.fromkeys(slacks, 1.0), seconds)
    solution = solved.getSolution()
    rows = highs.floats(solution.row_dual)
    bounds = highs.floats(solution.col_dual)[: len(model.variables)]
    return PhaseOne(
        row_prices=np.where(np.abs(rows) > noise, rows, 0.0) / scaling.rows,
        bound_prices=np.where(np.abs(bounds) > noise, bounds, 0.0) / scaling.columns,
    )
