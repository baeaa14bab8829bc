"""The simplex method in exact fractions, for models that SciPy's tolerances cannot judge."""

import itertools
import math
from fractions import Fraction

from claustro.engines.lp.model import Model, Variable


def minimum(model, costs):
    """Return the least cost: None if there is no solution, and −∞ if it has no end.

    Every combination of the whole variables is tried, so they need few values.
    """
    choices = [
        [Variable(value, value) for value in range(int(each.lower), int(each.upper) + 1)]
        if each.whole
        else [each]
        for each in model.variables
    ]
    found = [_minimum(Model(list(each), model.rows), costs) for each in itertools.product(*choices)]
    return min((each for each in found if each is not None), default=None)


def _number(value):
    return Fraction(repr(float(value)))


def _minimum(model, costs):
    """Solve max −c·x, A·x ≤ b, x ≥ 0, in which a free variable is the difference of two."""
    shifts = [_number(v.lower) if math.isfinite(v.lower) else 0 for v in model.variables]
    columns = [(at, 1) for at, v in enumerate(model.variables) if v.lower < v.upper]
    columns += [(at, -1) for at, v in enumerate(model.variables) if math.isinf(v.lower)]
    if any(v.lower > v.upper for v in model.variables):
        return None

    def line(terms, sign, limit):
        shifted = _number(limit) - sum(_number(value) * shifts[at] for at, value in terms.items())
        return [sign * way * _number(terms.get(at, 0)) for at, way in columns] + [sign * shifted]

    sides = [(row.terms, 1, row.upper) for row in model.rows]
    sides += [(row.terms, -1, row.lower) for row in model.rows]
    sides += [({at: 1}, 1, v.upper) for at, v in enumerate(model.variables) if v.lower < v.upper]
    table = [line(*side) for side in sides if math.isfinite(side[2])]
    return _criss_cross(table, line(costs, 1, 0))


def _criss_cross(table, costs):
    """Apply Terlaky's least-index rule, which needs no first phase and cannot cycle."""
    free = list(range(len(costs) - 1))
    basic = list(range(len(free), len(free) + len(table)))
    while True:
        wrong = [(basic[at], at, None) for at, row in enumerate(table) if row[-1] < 0]
        wrong += [(free[at], None, at) for at in range(len(free)) if costs[at] < 0]
        if not wrong:
            return float(-costs[-1])
        _, row, column = min(wrong)
        if column is None:
            usable = [at for at in range(len(free)) if table[row][at] < 0]
            if not usable:
                return None
            column = min(usable, key=free.__getitem__)
        else:
            usable = [at for at in range(len(table)) if table[at][column] > 0]
            if not usable:
                return None if _criss_cross(table, [0] * len(costs)) is None else -math.inf
            row = min(usable, key=basic.__getitem__)
        pivot = table[row][column]
        table[row][column] = Fraction(1)
        table[row] = [value / pivot for value in table[row]]
        for other in [*table[:row], *table[row + 1 :], costs]:
            factor, other[column] = other[column], 0
            if factor:
                other[:] = [a - factor * b for a, b in zip(other, table[row], strict=True)]
        basic[row], free[column] = free[column], basic[row]
