"""Minimising objectives in order by Dantzig and Wolfe's decomposition, with a bound on each.

For each objective the centre prices the shared rows and the earlier objectives, and each block
answers with its best plan at those prices. The answers prove a bound. A solution that beats the
best one known can only be made of plans that are near those answers, so the blocks list them all,
and the best pick among them is the optimum. Where they are too many, a solver gets the full model,
with all that the blocks have proven.
"""

import math
import time
from collections.abc import Callable, Sequence

import numpy as np

from claustro.engines.lp.decomposition.block import tolerance
from claustro.engines.lp.decomposition.master import Mix
from claustro.engines.lp.decomposition.picking import pick_ever_wider
from claustro.engines.lp.decomposition.runs import LEAST_SECONDS, Pace, in_fractions
from claustro.engines.lp.decomposition.state import PROVEN, PriceProof, SearchState
from claustro.engines.lp.decomposition.structure import as_terms, split
from claustro.engines.lp.levels import Outcome, minimise_in_order
from claustro.engines.lp.model import Coefficients, Floats, Model, SolverFailure, Status
from claustro.engines.lp.solver import HIGHS, Solver

_FEW_BLOCKS = 10  # a solver may well finish the full model of so many

_MOST_ROUNDS = 40
_WIDEST_REACH = 1e7  # prices beyond this mean that the shared rows cannot hold


def minimise_by_blocks(
    model: Model,
    objectives: Sequence[Coefficients],
    groups: Sequence[Sequence[int]],
    solver: Solver,
    on_level: Callable[[int], None] = lambda level: None,
) -> Outcome:
    """Minimise each objective in turn, holding the earlier ones at what they reached.

    Each group lists the whole variables of a block. Every other variable must be a deviation, in a
    single row. No variable may be negative, nor any coefficient of an objective. `on_level` is told
    the index of each objective as it starts. Raises SolverFailure.
    """
    structure = split(model, objectives, groups)
    state = SearchState(model, structure)
    for level in range(len(objectives)):
        on_level(level)
        state.master.enter(level)
        proof, status = _minimise(state, level, solver)
        if state.best is None:
            return Outcome(status)
        if state.is_contradicted():
            return minimise_in_order(model, objectives, solver, on_level)
        if state.are_proven_before(len(objectives)):
            break
        state.hold(level, proof)
    assert state.best is not None
    solver.used.add(HIGHS)
    gaps = [0.0] * len(objectives)
    for level, scale in enumerate(structure.objective_scales):
        if not state.is_proven(level):
            gaps[level] = float(state.gap(level) * scale)
    status = Status.TIME_LIMIT if any(gaps) else Status.OPTIMAL
    return Outcome(status, state.best.values, gaps)


def _minimise(state: SearchState, level: int, solver: Solver) -> tuple[PriceProof | None, Status]:
    """Return a level's best prices, if any, and how the search for its optimum ended.

    It tries the decomposition briefly, then the full model, and then both with the time left.
    """
    pace = Pace(deadline=time.monotonic() + solver.seconds, is_quick=True)
    proof = _decompose(state, level, pace)
    if state.is_proven(level):
        return proof, Status.OPTIMAL

    def as_one(seconds: float) -> Status:
        limited = Solver(solver.preferred, min(seconds, pace.seconds_left))
        return _solve_as_one(state, level, proof, limited)

    if not state.are_proven_before(level):
        # No effort can now make the solution optimal, so this level gets little.
        status = as_one(solver.seconds / 10)
        return proof, status
    if len(state.blocks) <= _FEW_BLOCKS or proof is None or state.best is None:
        status = as_one(solver.seconds / 2)
        if status is Status.INFEASIBLE or state.is_proven(level):
            return proof, status
    if pace.seconds_left > 0:
        proof = _decompose(state, level, pace._replace(is_quick=False)) or proof
    status = Status.OPTIMAL if state.is_proven(level) else as_one(solver.seconds)
    return proof, status


def _decompose(state: SearchState, level: int, pace: Pace) -> PriceProof | None:
    try:
        proof = best_prices(state, level, pace)
    except SolverFailure:  # the full model then goes to a solver that has other means
        return None
    if proof:
        pick_ever_wider(state, level, proof, pace)
    return proof


def _solve_as_one(
    state: SearchState, level: int, proof: PriceProof | None, solver: Solver
) -> Status:
    """Give a solver the full model with all that is proven, and return how it ended."""
    known = state.best
    if known and solver.seconds <= 0:
        return Status.TIME_LIMIT
    # CBC cannot start from a known solution.
    preferred = HIGHS if known else solver.preferred
    solver = Solver(preferred, max(solver.seconds, LEAST_SECONDS))
    if _has_infeasible_block(state, solver):
        return Status.INFEASIBLE
    objective = state.measures[state.aim(level)]
    start = known.values if known else None
    try:
        solution = solver.solve(state.strengthened(level, proof), as_terms(objective), start)
    except SolverFailure:
        if known is None:
            raise
        return Status.TIME_LIMIT
    if solution.values is None:
        # A known solution satisfies this model, so then "infeasible" can only be rounding.
        return Status.TIME_LIMIT if known else solution.status
    plans = [block.settled(solution.values[block.form.columns]) for block in state.blocks]
    if not state.consider(plans) and known is None:
        raise SolverFailure("the solution of the scaled model does not fit the model")
    if solution.status is Status.OPTIMAL:
        state.raise_bound(level, objective @ solution.values)
    else:
        state.raise_bound(level, solution.bound)
    return solution.status


def _has_infeasible_block(state: SearchState, solver: Solver) -> bool:
    """Return whether a block for which no plan has been found is proven to have none."""
    doubtful = (block.form.model for block in state.blocks if not len(block.plans))
    return any(solver.solve(model, {}).status is Status.INFEASIBLE for model in doubtful)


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
