"""Units in which a model's numbers are near 1, which is what the solvers' tolerances assume.

The units are worked out from ratios alone, so a model comes to much the same numbers whatever
units its author chose. They are powers of ten, which leave a decimal number's digits as they are.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.model import Coefficients, Floats, Model, Row, Solution, Variable

Indices = NDArray[np.intp]

# Exponents within which the author's own units are kept, and with them the solvers' usual path.
_ORDINARY_COLUMNS = (-2, 3)
_ORDINARY_ROWS = (-2, 2)
_ORDINARY_COSTS = (0, 5)
_TERMS = (-3, 3)  # the exponents that a row's terms are kept within, the least first
_MOST_STEPS = 200


@dataclass(frozen=True)
class Scaling:
    """The unit of each row, of each variable and of the objective, in the author's units."""

    rows: Floats
    columns: Floats  # 1 for a whole variable
    cost: float

    def model(self, model: Model) -> Model:
        """Return the model in these units."""
        columns = self.columns.tolist()
        rescaled = set(np.flatnonzero(self.columns != 1).tolist())
        variables = list(model.variables)
        for column in rescaled:
            lower, upper, whole = variables[column]
            variables[column] = Variable(lower / columns[column], upper / columns[column], whole)
        rows = list(model.rows)
        for index, (row, unit) in enumerate(zip(model.rows, self.rows.tolist(), strict=True)):
            if unit != 1 or not rescaled.isdisjoint(row.terms):
                terms = {
                    column: value * columns[column] / unit for column, value in row.terms.items()
                }
                rows[index] = Row(terms, row.lower / unit, row.upper / unit, row.label)
        return Model(variables, rows)

    def objective(self, objective: Coefficients) -> Coefficients:
        """Return the objective in these units."""
        units = (self.columns / self.cost).tolist()
        return {column: value * units[column] for column, value in objective.items()}

    def restored(self, solution: Solution) -> Solution:
        """Return in the author's units a solution that was found in these."""
        return Solution(
            status=solution.status,
            values=None if solution.values is None else solution.values * self.columns,
            bound=solution.bound * self.cost,
            prices=None if solution.prices is None else solution.prices * self.cost / self.rows,
        )

    def magnified(self, factor: float, whole: NDArray[np.bool_]) -> "Scaling":
        """Return units so many times smaller, in which a solver's tolerances count for less."""
        columns = np.where(whole, 1.0, self.columns / factor)
        cost = self.cost / (factor if whole.any() else factor**2)
        return replace(self, rows=self.rows / factor, columns=columns, cost=cost)


def balanced(
    model: Model, objective: Coefficients, keep_ordinary: bool = True, depth: int = 3
) -> Scaling:
    """Return the units that bring a model's numbers nearest to 1.

    With `keep_ordinary`, those of the author's units that are near enough stay as they are. To
    suit the smallest limits, a unit may lie up to `depth` powers of ten under the typical one.
    """
    entries = _Entries(model)
    costs = np.zeros(len(model.variables))
    costs[list(objective)] = list(objective.values())
    columns = np.round(_column_exponents(entries, costs, depth))
    if keep_ordinary:
        if _is_within(columns, _ORDINARY_COLUMNS).all():
            columns = np.zeros_like(columns)
        else:
            columns = _eased(columns, (0, _ORDINARY_COLUMNS[1]))
    costed = np.flatnonzero(costs)
    worth = _sizes(costs[costed]) + columns[costed]
    cost = _centred(*_extremes(np.zeros_like(costed), worth, 1))
    if keep_ordinary:
        cost = _eased(cost, _ORDINARY_COSTS)
    rows = _row_exponents(entries, columns, keep_ordinary)
    return Scaling(10.0**rows, 10.0**columns, float(10.0 ** cost[0]))


class _Entries:
    """A model's coefficients, limits and bounds that are not 0 or infinite, as powers of ten."""

    def __init__(self, model: Model) -> None:
        matrix = model.matrix()
        lower, upper, self.whole = model.bounds()
        present = matrix.values != 0
        self.row_count = len(model.rows)
        self.rows = matrix.owners[present]
        self.columns = matrix.columns[present].astype(np.intp)
        self.sizes = _sizes(matrix.values[present])
        self.limit_rows, self.limit_sizes = _finite_sizes(matrix.lower, matrix.upper)
        self.bound_columns, self.bound_sizes = _finite_sizes(lower, upper)


def _column_exponents(entries: _Entries, costs: Floats, depth: int) -> Floats:
    """Return the power of ten that each variable is measured in.

    The coefficients settle how the variables that share rows compare with each other. How large
    such a block is as a whole follows from its limits and bounds or, without any, from its costs.
    """
    count = entries.row_count  # the rows come first among the nodes, and then the columns
    is_continuous = ~entries.whole[entries.columns]
    rows = entries.rows[is_continuous]
    columns = entries.columns[is_continuous] + count
    exponents = _least_squares(rows, columns, entries.sizes[is_continuous], count + len(costs))
    blocks = _blocks(rows, columns, len(exponents))
    # A whole variable counts in ones, so its coefficient tells a row's size as a limit does.
    nodes = np.concatenate([entries.limit_rows, entries.rows[~is_continuous]])
    sizes = np.concatenate([entries.limit_sizes, entries.sizes[~is_continuous]])
    _, by_rows = _least_and_median(blocks[nodes], sizes - exponents[nodes], len(blocks))
    nodes = np.concatenate([nodes, entries.bound_columns + count])
    sizes = np.concatenate([sizes, entries.bound_sizes])
    least, median = _least_and_median(blocks[nodes], sizes - exponents[nodes], len(blocks))
    median = np.fmin(median, by_rows)  # a huge bound is often only a way to write "none"
    # Tolerances harm a small number sooner than rounding harms a large one.
    shifts = np.clip(least + 1, median - depth, median)
    exponents = exponents[count:]
    blocks = blocks[count:]
    costed = np.flatnonzero(costs)
    worth = _sizes(costs[costed]) + exponents[costed]
    settled = worth + np.where(entries.whole, 0, shifts[blocks])[costed]
    settled = settled[~np.isnan(settled)]
    usual = np.median(settled) if len(settled) else 0.0
    _, own = _least_and_median(blocks[costed], worth, len(shifts))
    shifts = np.nan_to_num(np.where(np.isnan(shifts), usual - own, shifts))
    return np.where(entries.whole, 0.0, exponents + shifts[blocks])


def _row_exponents(entries: _Entries, columns: Floats, keep_ordinary: bool) -> Floats:
    """Return the power of ten that each row is measured in, once the variables have theirs."""
    count = entries.row_count
    least, most = _extremes(entries.rows, entries.sizes + columns[entries.columns], count)
    # A row without terms is met or not by the sign of its limit, however small that is.
    is_empty = np.bincount(entries.rows, minlength=count) == 0
    limits, _ = _extremes(entries.limit_rows, entries.limit_sizes, count)
    least[is_empty] = most[is_empty] = limits[is_empty]
    rows = _centred(least, most)
    if keep_ordinary:
        rows[_is_within(rows, _ORDINARY_ROWS)] = 0
    # With terms near 10⁸, rounding reaches HiGHS's tolerance and it discards whole solutions.
    needed = np.minimum(np.ceil(most) - _TERMS[1], np.floor(least) - _TERMS[0])
    exponents: Floats = np.maximum(rows, needed)
    return exponents


def _least_squares(rows: Indices, columns: Indices, sizes: Floats, count: int) -> Floats:
    """Return the exponents e that minimise Σ (size + e[column] − e[row])².

    It is the scaling of Curtis and Reid, by conjugate gradients.
    """

    def spread(amounts: Floats) -> Floats:
        totals = np.bincount(rows, amounts, count) - np.bincount(columns, amounts, count)
        return totals.astype(float)

    degrees = np.maximum(np.bincount(np.concatenate([rows, columns]), minlength=count), 1)
    exponents = np.zeros(count)
    residual = spread(sizes)
    direction = residual / degrees
    error = residual @ direction
    for _ in range(_MOST_STEPS):
        if error < 1e-4:
            break
        change = spread(direction[rows] - direction[columns])
        step = error / (direction @ change)
        exponents += step * direction
        residual -= step * change
        steepest = residual / degrees
        previous, error = error, residual @ steepest
        direction = steepest + error / previous * direction
    return exponents


def _blocks(rows: Indices, columns: Indices, count: int) -> Indices:
    """Return for each node the lowest one that a chain of coefficients joins it to."""
    blocks = np.arange(count)
    while (blocks[rows] != blocks[columns]).any():
        ends = blocks[rows], blocks[columns]
        np.minimum.at(blocks, np.maximum(*ends), np.minimum(*ends))
        while (blocks[blocks] != blocks).any():
            blocks = blocks[blocks]
    return blocks


def _least_and_median(groups: Indices, sizes: Floats, count: int) -> tuple[Floats, Floats]:
    """Return each group's least size and its lower median, which are NaN if it has no member."""
    ordered = np.append(sizes[np.lexsort((sizes, groups))], math.nan)
    members = np.bincount(groups, minlength=count)
    first = np.where(members > 0, np.cumsum(members) - members, len(sizes))
    return ordered[first], ordered[first + np.maximum(members - 1, 0) // 2]


def _extremes(groups: Indices, sizes: Floats, count: int) -> tuple[Floats, Floats]:
    """Return each group's least size and its greatest, which are 0 if it has no member."""
    least = np.full(count, math.inf)
    most = np.full(count, -math.inf)
    np.minimum.at(least, groups, sizes)
    np.maximum.at(most, groups, sizes)
    is_empty = np.isinf(least)
    least[is_empty] = most[is_empty] = 0
    return least, most


def _centred(least: Floats, most: Floats) -> Floats:
    """Return the exponents that bring the least sizes to 1.

    Sizes that span more than a million are centred on a thousand instead.
    """
    return np.round(np.maximum(least, (least + most) / 2 - 3)).astype(float)


def _finite_sizes(lower: Floats, upper: Floats) -> tuple[Indices, Floats]:
    """Return the position and the size of each limit that is neither 0 nor infinite."""
    limits = np.stack([lower, np.where(lower == upper, 0, upper)])
    present = np.isfinite(limits) & (limits != 0)
    return np.nonzero(present)[1], _sizes(limits[present])


def _sizes(values: Floats) -> Floats:
    sizes: Floats = np.log10(np.abs(values))
    return sizes


def _eased(exponents: Floats, ordinary: tuple[int, int]) -> Floats:
    """Return 0 for the ordinary exponents, and for a larger one only its excess.

    Large numbers are cut no more than they need, so that cents still count in millions.
    """
    return np.where(exponents < ordinary[0], exponents, np.maximum(exponents - ordinary[1], 0))


def _is_within(exponents: Floats, span: tuple[int, int]) -> NDArray[np.bool_]:
    return (span[0] <= exponents) & (exponents <= span[1])
