"""Checking a solver's answer in the author's own units.

Every tolerance is a share of the very numbers that are added up, so no change of units can alter
a verdict. What passes is exactly right for a model whose numbers differ from the given ones by
about a billionth.
"""

from collections.abc import Iterator

import numpy as np

from claustro.engines.lp.model import Coefficients, Floats, Model
from claustro.engines.lp.solvers.scaling import Scaling

TOLERANCE = 1e-9
_ROUNDING = 1e-14
_SLIVER = 1e-3  # of one unit of a whole variable: the most by which its row may be missed
_NOISES = (1e-9, 1e-11, 1e-13, 1e-15)


class Checker:
    """Judges the solutions and the dual prices of one model, whose objective is minimised."""

    def __init__(self, model: Model, objective: Coefficients) -> None:
        self._matrix = model.matrix()
        self._owners = self._matrix.owners
        self._lower, self._upper, self.whole = model.bounds()
        self._costs = np.zeros(len(model.variables))
        self._costs[list(objective)] = list(objective.values())

    def is_feasible(self, values: Floats) -> bool:
        """Return whether the values keep their bounds, are whole where due, and meet every row."""
        matrix = self._matrix
        is_within = (self._lower <= values) & (values <= self._upper)
        if not is_within.all() or (values[self.whole] % 1).any():
            return False
        products = matrix.values * values[matrix.columns]
        activity = self._by_row(products)
        size = self._by_row(np.abs(products))
        is_whole = self.whole[matrix.columns] & (matrix.values != 0)
        least_step = np.full(len(size), np.inf)
        np.minimum.at(least_step, self._owners[is_whole], np.abs(matrix.values[is_whole]))
        room = np.minimum(TOLERANCE * size, _SLIVER * least_step + _ROUNDING * size)
        return bool(((matrix.lower - room <= activity) & (activity <= matrix.upper + room)).all())

    def feasible_versions(self, values: Floats, scaling: Scaling) -> Iterator[Floats]:
        """Yield each cleaned version of the values that meets the model.

        The first has every tiny value set to 0, the next ones fewer of them, and the last none.
        """
        values = np.where(self.whole, np.round(values), values)
        values = np.clip(values, self._lower, self._upper)
        for version in _without_noise(values, scaling.columns):
            version = np.clip(version, self._lower, self._upper) + 0.0
            if self.is_feasible(version):
                yield version

    def optimality_proof(self, values: Floats, prices: Floats, scaling: Scaling) -> Floats | None:
        """Return the prices, without their noise, if they prove the values optimal, or else None.

        By weak duality no solution costs less than the bound that they give.
        """
        parts = self._costs * values
        for version in self._price_versions(prices, scaling):
            bound, size = self._dual_bound(self._costs, version)
            if parts.sum() - bound <= TOLERANCE * np.abs(parts).sum() + _ROUNDING * 100 * size:
                return version
        return None

    def proves_infeasible(self, ray: Floats, scaling: Scaling) -> bool:
        """Return whether the rows, times these factors, add up to something impossible (Farkas)."""
        no_costs = np.zeros_like(self._costs)
        bounds = (self._dual_bound(no_costs, each) for each in self._price_versions(ray, scaling))
        return any(bound > TOLERANCE * size for bound, size in bounds)

    def reduced_costs(self, prices: Floats) -> Floats:
        """Return each cost less what its rows' prices account for."""
        return self._reduced(self._costs, prices)

    def _price_versions(self, prices: Floats, scaling: Scaling) -> Iterator[Floats]:
        pressed = np.where(prices > 0, self._matrix.lower, self._matrix.upper)
        usable = np.where(np.isfinite(pressed), prices, 0.0)
        return _without_noise(usable, scaling.cost / scaling.rows)

    def _reduced(self, costs: Floats, prices: Floats) -> Floats:
        matrix = self._matrix
        products = matrix.values * prices[self._owners]
        reduced = costs - np.bincount(matrix.columns, products, len(costs))
        size = np.abs(costs) + np.bincount(matrix.columns, np.abs(products), len(costs))
        return np.where(np.abs(reduced) <= TOLERANCE * size, 0.0, reduced)

    def _dual_bound(self, costs: Floats, prices: Floats) -> tuple[float, float]:
        """Return the least cost that the prices leave possible, and the size of its parts."""
        factors = np.concatenate([prices, self._reduced(costs, prices)])
        lower = np.concatenate([self._matrix.lower, self._lower])
        upper = np.concatenate([self._matrix.upper, self._upper])
        parts = factors[factors != 0] * np.where(factors > 0, lower, upper)[factors != 0]
        if not np.isfinite(parts).all():
            return -np.inf, 0.0
        return float(parts.sum()), float(np.abs(parts).sum())

    def _by_row(self, amounts: Floats) -> Floats:
        return np.bincount(self._owners, amounts, len(self._matrix.lower)).astype(float)


def _without_noise(values: Floats, units: Floats) -> Iterator[Floats]:
    """Yield the values with the tiny ones at 0, then with fewer of them, and last as they are."""
    sizes = np.abs(values) / units
    largest = sizes.max(initial=1.0)
    cleared = -1
    for noise in (*_NOISES, 0.0):
        is_noise = sizes <= noise * largest
        if is_noise.sum() != cleared:
            cleared = is_noise.sum()
            yield np.where(is_noise, 0.0, values)
