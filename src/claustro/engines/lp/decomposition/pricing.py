"""Column generation: the exchange of prices and plans between the centre and the blocks."""

import math

import numpy as np

from claustro.engines.lp.decomposition.block import tolerance
from claustro.engines.lp.decomposition.master import Mix
from claustro.engines.lp.decomposition.runs import Pace, in_fractions
from claustro.engines.lp.decomposition.state import PROVEN, PriceProof, SearchState
from claustro.engines.lp.model import Floats

_MOST_ROUNDS = 40
_WIDEST_REACH = 1e7  # prices beyond this mean that the shared rows cannot hold


def best_prices(state: SearchState, level: int, pace: Pace) -> PriceProof | None:
    """Return the prices that prove the highest bound on a level, or None if none prove any.

    This is column generation, starting from the prices of the model in fractions.
    """
    aim = state.aim(level)
    if state.is_proven(level) and not state.bounds[level]:
        return PriceProof(np.eye(len(state.measures))[aim], np.zeros(len(state.blocks)), bound=0.0)
    duals = in_fractions(state.strengthened(level, None), state.measures[aim]).duals
    if duals is None:
        return None
    return _exchange_prices(state, level, pace, state.master.weights(duals, aim))


def _exchange_prices(
    state: SearchState, level: int, pace: Pace, weights: Floats
) -> PriceProof | None:
    """Let the blocks answer the prices, and the centre revise them, until the bound stops rising.

    The prices move within a box, which widens where it binds. That takes a few rounds, whereas
    free prices would swing between extremes.
    """
    reach = 0.1 * abs(weights) + 0.05
    best: PriceProof | None = None
    for _ in range(_MOST_ROUNDS):
        latest = _ask_blocks(state, weights, pace)
        if latest is None:
            return None
        if _raises_bound(latest, best):
            best = latest
            state.raise_bound(level, best.bound)
        if state.is_proven(level):
            break
        middle = (best or latest).weights
        mix = state.master.mix(state.blocks, state.aim(level), middle, reach)
        if mix is None or reach.max() > _WIDEST_REACH or _is_last_round(mix, latest, best, pace):
            break
        reach[mix.is_boxed_in] *= 3
        weights = mix.weights
    return best


def _ask_blocks(state: SearchState, weights: Floats, pace: Pace) -> PriceProof | None:
    """Return the bound that the blocks prove at these prices, or None if one has no plan."""
    blocks = state.blocks
    least_values = np.array([block.least_value(weights, pace.effort(0.2)) for block in blocks])
    if not all(len(block.plans) for block in blocks):
        return None
    bound = float(least_values.sum()) - state.master.priced_limits(weights)
    return PriceProof(weights, least_values, bound)


def _raises_bound(latest: PriceProof, best: PriceProof | None) -> bool:
    if best is None:
        return latest.bound > -math.inf
    return latest.bound > best.bound + tolerance(latest.bound)


def _is_last_round(mix: Mix, latest: PriceProof, best: PriceProof | None, pace: Pace) -> bool:
    """Return whether the prices fit their box, and have settled or run out of time."""
    if mix.is_boxed_in.any():
        return False
    has_converged = best is not None and mix.value <= best.bound + PROVEN
    is_stuck = math.isfinite(latest.bound) and np.allclose(mix.weights, latest.weights, 0, 1e-9)
    return has_converged or is_stuck or pace.seconds_left <= 0
