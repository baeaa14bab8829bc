"""From a bound to an optimum: picking among the plans that are near the blocks' best.

Call a plan's excess its priced value less the least priced value in its block. A solution is above
the bound by at least the sum of its plans' excesses. So a solution within some room of the bound
has no plan whose excess is more than that room.

The pick is made by dynamic programming, for all the objectives at once. The blocks are added one by
one, and of the partial picks that use the shared rows alike, only the best is kept. With one shared
row that leaves few, and the pick is exact where branching would not end.
"""

import sys
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.decomposition.block import Block, tolerance
from claustro.engines.lp.decomposition.master import DECIMALS, Master
from claustro.engines.lp.decomposition.runs import Pace
from claustro.engines.lp.decomposition.state import PROVEN, Allowance, PriceProof, SearchState
from claustro.engines.lp.model import Floats

_FIRST_ROOM = 0.03
_MOST_WIDENINGS = 14

_MOST_SUMS = 400_000  # of a partial pick and a plan, in one step


class _TooManyPicks(Exception):
    """The partial picks are too many to compare."""


def pick_ever_wider(state: SearchState, level: int, proof: PriceProof, pace: Pace) -> None:
    """List the plans within more and more room, and pick among them, until the level is proven.

    Where they become too many, pick once among those already found.
    """
    room = _FIRST_ROOM
    for _ in range(_MOST_WIDENINGS):
        if state.is_proven(level):
            return
        if state.best and pace.seconds_left <= 0:
            break
        needed = _room_needed(state, level, proof)
        room = min(room, needed)
        limits = zip(state.blocks, proof.least_values + room, strict=True)
        if not all(block.list_up_to(proof.weights, limit) for block, limit in limits):
            break
        were_few = _pick(state, level, proof, pace, room=room, is_listed=True)
        if room == needed or (state.best and pace.is_quick and not were_few):
            return
        room *= 3
    _pick(state, level, proof, pace, room=_room_needed(state, level, proof), is_listed=False)


def _room_needed(state: SearchState, level: int, proof: PriceProof) -> float:
    """Return how far over the bound the best solution is."""
    if state.best is None:
        return sys.float_info.max
    return float(state.best.objectives[level] - proof.bound + PROVEN)


def _pick(
    state: SearchState, level: int, proof: PriceProof, pace: Pace, *, room: float, is_listed: bool
) -> bool:
    """Pick among the known plans within `room`, and return whether they were few enough to combine.

    If the blocks have listed every such plan, the pick also raises the bound.
    """
    candidates = [
        np.flatnonzero(block.measures @ proof.weights - least <= room + tolerance(least))
        for block, least in zip(state.blocks, proof.least_values, strict=True)
    ]
    if not all(map(len, candidates)):
        return True
    allowances = [*state.allowances, Allowance(proof.weights, proof.least_values, room + PROVEN)]
    try:
        plans = _combine(state.master, state.blocks, candidates, allowances)
    except _TooManyPicks:
        effort = pace.effort(0.1 if pace.is_quick else 0.5)
        pick = state.master.pick(state.blocks, candidates, state.aim(level), effort)
        state.consider(pick.plans)
        if is_listed:
            state.raise_bound(level, min(pick.bound, proof.bound + room))
        return False
    found = state.consider(plans)
    # Combining prefers a better earlier level to a better present one, so it says nothing of this
    # level unless the earlier ones can be no better.
    if is_listed and state.are_proven_before(level):
        if found and found.objectives[level] <= proof.bound + room:
            settled = slice(level, state.master.next_entry(level))
            state.bounds[settled] = found.objectives[settled]
        elif found or plans is None:
            state.raise_bound(level, proof.bound + room)
    return True


def _combine(
    master: Master,
    blocks: Sequence[Block],
    candidates: Sequence[NDArray[np.intp]],
    allowances: Sequence[Allowance],
) -> list[Floats] | None:
    """Return the best pick among these plans of each block that keeps within the allowances.

    Return None if there is none. Raises _TooManyPicks.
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
            raise _TooManyPicks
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
    return _best_for_their_use(np.hstack([first, others]), measures[:, count:])


def _best_for_their_use(uses: Floats, objectives: Floats) -> NDArray[np.intp]:
    """Return the positions of the lines that are worth keeping.

    A line is dropped if another has objectives as good or better, compared in order, while it uses
    no more in the first column of `uses` and the same in the others. Dominance in every column
    would drop more lines, but this needs only sorting.
    """
    if not len(uses):
        return np.empty(0, np.intp)
    uses = uses.round(DECIMALS)
    ranks = np.empty(len(uses), np.int64)
    ranks[np.lexsort([*uses.T, *objectives.round(DECIMALS - 1).T[::-1]])] = np.arange(len(uses))
    order = np.lexsort([ranks, *uses.T])
    others = uses[order, 1:]
    groups = np.cumsum(np.concatenate([[False], (others[1:] != others[:-1]).any(axis=1)]))
    # Each group starts below all the earlier ones, so that one running minimum serves them all.
    keys = ranks[order] - groups * len(uses)
    return np.asarray(order[keys == np.minimum.accumulate(keys)])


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
