"""Picking one plan for each block by dynamic programming, for all the objectives at once.

The blocks are added one by one. Of the partial picks that use the shared rows alike, only the best
is kept. With one shared row that leaves few, and the pick is exact where branching would not end.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.decomposition.block import Block
from claustro.engines.lp.decomposition.dominance import best_for_their_use
from claustro.engines.lp.decomposition.master import Master
from claustro.engines.lp.model import Floats

_MOST_SUMS = 400_000  # of a partial pick and a plan, in one step


class TooManyPicks(Exception):
    """The partial picks are too many to compare."""


class Allowance(NamedTuple):
    """How far above their least priced values the blocks may be, all together."""

    weights: Floats
    least_values: Floats  # per block
    room: float


def combine(
    master: Master,
    blocks: Sequence[Block],
    candidates: Sequence[NDArray[np.intp]],
    allowances: Sequence[Allowance],
) -> list[Floats] | None:
    """Return the best pick among these plans of each block that keeps within the allowances.

    Return None if there is none. Raises TooManyPicks.
    """
    offered = [
        among[_best(master, block.measures[among])]
        for block, among in zip(blocks, candidates, strict=True)
    ]
    offers = [block.measures[among] for block, among in zip(blocks, offered, strict=True)]
    weights = np.array([each.weights for each in allowances])
    rooms = np.array([each.room for each in allowances])
    least_so_far = np.cumsum([each.least_values for each in allowances], axis=1).T
    lowest_rest = _later_sums([each.min(axis=0) for each in offers])
    highest_rest = _later_sums([each.max(axis=0) for each in offers])

    totals = np.zeros((1, len(master.lower)))
    steps = []  # per block: for each partial pick, its position among that step's sums
    for stage, offer in enumerate(offers):
        if len(totals) * len(offer) > _MOST_SUMS:
            raise TooManyPicks
        sums = (totals[:, None] + offer).reshape(-1, totals.shape[1])
        used = sums @ weights.T - least_so_far[stage]
        used += _least_waste(master, weights, sums + lowest_rest[stage], sums + highest_rest[stage])
        alive = np.flatnonzero((used <= rooms).all(axis=1))
        compared = _levelled(master, sums[alive], lowest_rest[stage], highest_rest[stage])
        steps.append(alive[_best(master, compared)])
        totals = sums[steps[-1]]

    position = _best_total(master, totals)
    if position is None:
        return None
    plans = []
    for block, among, step in reversed(list(zip(blocks, offered, steps, strict=True))):
        position, chosen = divmod(int(step[position]), len(among))
        plans.append(block.plans[among[chosen]])
    return plans[::-1]


def _best(master: Master, measures: Floats) -> NDArray[np.intp]:
    """Return the positions of the measures that may be part of the best pick."""
    count = master.centre.row_count
    lower, upper = master.lower[:count], master.upper[:count]
    uses = measures[:, :count] * np.where(np.isfinite(upper), 1.0, -1.0)
    uses[:, np.isinf(lower) & np.isinf(upper)] = 0
    one_sided = np.flatnonzero(np.isinf(lower) != np.isinf(upper)).tolist()
    # Less is better only in the first column, so that goes to the row with the most values.
    one_sided.sort(key=lambda row: -len(np.unique(uses[:, row])))
    first = uses[:, one_sided[:1]] if one_sided else np.zeros((len(uses), 1))
    others = np.delete(uses, one_sided[:1], axis=1)
    return best_for_their_use(np.hstack([first, others]), measures[:, count:])


def _levelled(master: Master, sums: Floats, lowest_rest: Floats, highest_rest: Floats) -> Floats:
    """Return the sums with all the uses of a row that are sure to satisfy it made equal.

    Partial picks that differ only in such uses are then compared on their objectives.
    """
    is_row = np.arange(len(master.lower)) < master.centre.row_count
    capped = is_row & np.isinf(master.lower) & np.isfinite(master.upper)
    floored = is_row & np.isfinite(master.lower) & np.isinf(master.upper)
    least = np.where(capped, master.upper - highest_rest, -np.inf)
    most = np.where(floored, master.lower - lowest_rest, np.inf)
    return np.clip(sums, least, most)


def _later_sums(lines: Sequence[Floats]) -> Floats:
    """Return, for each line, the sum of those after it."""
    return np.asarray(np.sum(lines, axis=0) - np.cumsum(lines, axis=0))


def _least_waste(master: Master, weights: Floats, lowest: Floats, highest: Floats) -> Floats:
    """Return the priced value of the shared limits that are sure to be left unused.

    Each line of `lowest` and `highest` is the range in which a partial pick's totals will end. The
    result has a line for each, and a column per set of prices. It is infinite where no totals in
    the range satisfy the shared rows.
    """
    count = master.centre.row_count
    rows = master.centre.goal_rows
    lowest, highest, prices = lowest[:, :count], highest[:, :count], weights[:, :count]
    below = np.where(np.isfinite(rows.upper), np.maximum(0, rows.upper - highest), 0)
    above = np.where(np.isfinite(rows.lower), np.maximum(0, lowest - rows.lower), 0)
    capped, floored = np.isinf(rows.lower), np.isinf(rows.upper)
    waste = below @ (prices * capped).T - above @ (prices * floored).T
    nearest = np.clip(np.where(capped, rows.upper, rows.lower), lowest, highest)
    return np.where(rows.admits(nearest)[:, None], waste, np.inf)


def _best_total(master: Master, totals: Floats) -> int | None:
    """Return the position of the best totals, once the shared deviations are counted."""
    centre = master.centre
    activities = totals[:, : centre.row_count]
    valid = np.flatnonzero(centre.goal_rows.admits(activities))
    settled = totals[valid] + centre.goal_rows.deviations(activities[valid]) @ centre.measures.T
    order = np.lexsort(settled[:, centre.row_count :].round(7).T[::-1])
    return int(valid[order[0]]) if len(order) else None
