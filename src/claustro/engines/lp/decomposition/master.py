"""The upper level: the centre, which prices the shared rows and picks a plan for each block."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.decomposition.block import Block
from claustro.engines.lp.decomposition.runs import Effort, in_fractions, in_whole_numbers
from claustro.engines.lp.decomposition.structure import Centre, as_terms
from claustro.engines.lp.model import Floats, Model, Row, Variable

DECIMALS = 8  # beyond these, two measures differ only by rounding


class Mix(NamedTuple):
    """The best mix of the plans found so far, with prices kept within a box."""

    value: float
    weights: Floats  # the prices, and 1 for the objective
    is_boxed_in: NDArray[np.bool_]  # per measure: whether its price would leave the box


class Pick(NamedTuple):
    """One plan for each block, if any were found, and a bound on all picks from the same plans."""

    plans: Sequence[Floats] | None
    bound: float


class Master:
    """The limits on the total of each measure: those of the shared rows and the solved levels."""

    def __init__(self, centre: Centre) -> None:
        self.centre = centre
        self.lower = np.full(len(centre.measures), -math.inf)
        self.upper = np.full(len(centre.measures), math.inf)
        self._first_levels = centre.first_levels()

    def enter(self, level: int) -> None:
        """Add the shared rows that first bear on this level. Later ones would only slow it."""
        rows = np.flatnonzero(self._first_levels == level)
        self.lower[rows] = self.centre.goal_rows.lower[rows]
        self.upper[rows] = self.centre.goal_rows.upper[rows]

    def next_entry(self, level: int) -> int | None:
        """Return the first level after this one at which another shared row comes in, if any."""
        return min((int(each) for each in self._first_levels if each > level), default=None)

    @property
    def limited(self) -> NDArray[np.intp]:
        """The measures that have a limit."""
        return np.flatnonzero(np.isfinite(self.lower) | np.isfinite(self.upper))

    def weights(self, duals: Floats, aim: int) -> Floats:
        """Return the weights of the measures, given duals that start with the limited ones."""
        weights = np.zeros(len(self.lower))
        weights[self.limited] = -duals[: len(self.limited)]
        least, most = self._price_range()
        weights = np.clip(np.where(abs(weights) < 1e-10, 0.0, weights), least, most)
        weights[aim] = 1.0
        return weights

    def priced_limits(self, weights: Floats) -> float:
        """Return what the limits are worth at these prices, which a bound subtracts."""
        limited = self.limited[weights[self.limited] != 0]
        limits = np.where(weights > 0, self.upper, self.lower)
        return float(weights[limited] @ limits[limited])

    def mix(self, blocks: Sequence[Block], aim: int, middle: Floats, reach: Floats) -> Mix | None:
        """Return the best mix, with each price within `reach` of its `middle`, or None if none."""
        offers = [block.measures[self._worth_offering(block.measures, aim)] for block in blocks]
        directions = [direction for block in blocks for direction in block.directions]
        limited = self.limited
        # Buying a measure at the top of its box, and selling it at the bottom.
        trades = np.zeros((2 * len(limited), len(middle)))
        trades[:, limited] = np.vstack([-np.eye(len(limited)), np.eye(len(limited))])
        trades[:, aim] = np.concatenate([(middle + reach)[limited], (reach - middle)[limited]])
        model, costs = self._model(offers, np.vstack([*directions, trades]), aim, whole=False)
        value, values, duals = in_fractions(model, costs)
        if values is None or duals is None:
            return None
        traded = values[len(costs) - len(trades) :]
        is_boxed_in = np.zeros(len(middle), bool)
        is_boxed_in[limited] = traded.reshape(2, len(limited)).sum(axis=0) > 1e-8
        return Mix(value, self.weights(duals, aim), is_boxed_in)

    def pick(
        self,
        blocks: Sequence[Block],
        candidates: Sequence[NDArray[np.intp]],
        aim: int,
        effort: Effort,
    ) -> Pick:
        """Return HiGHS's best pick among these plans of each block."""
        offered = [
            among[self._worth_offering(block.measures[among], aim)]
            for block, among in zip(blocks, candidates, strict=True)
        ]
        offers = [block.measures[among] for block, among in zip(blocks, offered, strict=True)]
        model, costs = self._model(offers, np.empty((0, len(self.lower))), aim, whole=True)
        bound, values, _ = in_whole_numbers(model, costs, effort)
        if values is None:
            return Pick(None, bound)
        ends = np.cumsum(list(map(len, offered)))
        shares = np.split(values, ends)
        plans = [
            block.plans[among[np.argmax(share)]]
            for block, among, share in zip(blocks, offered, shares, strict=False)
        ]
        return Pick(plans, bound)

    def uses(self, measures: Floats, among: NDArray[np.intp]) -> Floats:
        """Return some measures as columns in which less is better: two for one with both limits."""
        capped = among[np.isfinite(self.upper[among])]
        floored = among[np.isfinite(self.lower[among])]
        return np.hstack([measures[:, capped], -measures[:, floored]])

    def _worth_offering(self, measures: Floats, aim: int) -> NDArray[np.intp]:
        return _undominated(np.column_stack([measures[:, aim], self.uses(measures, self.limited)]))

    def _price_range(self) -> tuple[Floats, Floats]:
        least = np.where(np.isfinite(self.lower), -math.inf, 0.0)
        most = np.where(np.isfinite(self.upper), math.inf, 0.0)
        return least, most

    def _model(
        self, offers: Sequence[Floats], others: Floats, aim: int, whole: bool
    ) -> tuple[Model, Floats]:
        """Return the model that takes one offer of each block, and its costs.

        Its variables are the offers, the shared deviations, and `others`, given by their measures.
        """
        measures = np.vstack([*offers, self.centre.measures.T, others])
        count = sum(map(len, offers))
        share = Variable(0, 1, whole=True) if whole else Variable()
        model = Model([share] * count)
        model.variables += [Variable()] * (len(measures) - count)
        for measure in self.limited:
            model.rows.append(
                Row(as_terms(measures[:, measure]), self.lower[measure], self.upper[measure])
            )
        start = 0
        for of_block in offers:
            model.rows.append(Row(dict.fromkeys(range(start, start + len(of_block)), 1.0), 1, 1))
            start += len(of_block)
        return model, measures[:, aim]


def _undominated(table: Floats) -> NDArray[np.intp]:
    """Return the positions of the lines that no other beats. Less is better in each column."""
    rounded = table.round(DECIMALS)
    left = np.lexsort(rounded.T[::-1])
    kept = []
    while len(left):
        kept.append(left[0])
        left = left[(rounded[left] < rounded[left[0]]).any(axis=1)]
    return np.array(kept, np.intp)
