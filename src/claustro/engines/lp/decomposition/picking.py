"""From a bound to an optimum: picking among the plans that are near the blocks' best.

Call a plan's excess its priced value less the least priced value in its block. A solution is above
the bound by at least the sum of its plans' excesses. So a solution within some room of the bound
has no plan whose excess is more than that room.
"""

import sys

import numpy as np

from claustro.engines.lp.decomposition.block import tolerance
from claustro.engines.lp.decomposition.combining import Allowance, TooManyPicks, combine
from claustro.engines.lp.decomposition.runs import Pace
from claustro.engines.lp.decomposition.state import PROVEN, PriceProof, SearchState

_FIRST_ROOM = 0.03
_MOST_WIDENINGS = 14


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
        plans = combine(state.master, state.blocks, candidates, allowances)
    except TooManyPicks:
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
