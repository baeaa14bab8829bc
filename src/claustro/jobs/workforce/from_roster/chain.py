"""The yearly rates of a Markov chain that is seen twice, some months apart, and their errors."""

from dataclasses import dataclass
from math import gcd

import numpy as np
from numpy.linalg import matrix_power
from numpy.typing import NDArray

from claustro.engines.proportions import wilson_interval

YEAR = 12  # months

Matrix = NDArray[np.float64]

_MOST_ROUNDS = 5000
_SETTLED = 1e-9
_NOBODY = 0.05  # people: a move expected of fewer is only a remnant of the fit's first guess


@dataclass(frozen=True)
class YearlyRates:
    rates: Matrix  # from the state of a row to that of a column
    trials: Matrix  # for each rate, how many people seen for one year would tell as much

    def interval(self, source: int, target: int) -> tuple[float, float]:
        return wilson_interval(
            float(self.rates[source, target]), float(self.trials[source, target])
        )


def yearly_rates(counts: Matrix, months: int) -> YearlyRates:
    """Return the rates under which the counts are likeliest.

    `counts[i, j]` people were in state i, and `months` later in state j. Nobody leaves a state
    whose row is empty.
    """
    step = gcd(months, YEAR)
    rates, moves = _fit(counts, months // step)
    steps_a_year = YEAR // step
    yearly = matrix_power(rates, steps_a_year).copy()
    exposure = moves.sum(axis=1) / steps_a_year  # person-years
    traces = (yearly * exposure[:, None] < _NOBODY) & ~np.eye(len(counts), dtype=bool)
    yearly += np.diag((yearly * traces).sum(axis=1))
    yearly[traces] = 0
    trials = np.repeat(exposure[:, None], len(counts), axis=1)
    if months != step:  # the states in between were not seen, so the person-years tell less
        variances = _variances(rates, moves, counts, months // step, steps_a_year)
        spread = yearly * (1 - yearly)
        by_variance = np.divide(spread, variances, out=trials.copy(), where=variances > _SETTLED)
        # Near 0 or 1 that quotient collapses, though each person still tells of one year.
        trials = np.clip(by_variance, trials / max(1, months / YEAR), trials)
    return YearlyRates(yearly, trials)


def _fit(counts: Matrix, steps: int) -> tuple[Matrix, Matrix]:
    """Return the rates of one step, and the moves that are expected to have happened.

    Over several steps this is expectation-maximisation, with the states in between unseen. A root
    of the observed matrix would not do: it often has negative rates.
    """
    size = len(counts)
    staying = np.eye(size)
    is_seen = counts.sum(axis=1) > 0

    def shares(moves: Matrix) -> Matrix:
        result = staying.copy()
        result[is_seen] = moves[is_seen] / moves[is_seen].sum(axis=1, keepdims=True)
        return result

    if steps == 1:
        return shares(counts), counts
    rates = staying + (shares(counts) - staying) / steps
    moves = counts
    for _ in range(_MOST_ROUNDS):
        reached = matrix_power(rates, steps)
        weights = np.divide(counts, reached, out=np.zeros_like(reached), where=counts > 0)
        moves = rates * _power_slope(rates.T, weights, steps)
        before, rates = rates, shares(moves)
        if np.abs(rates - before).max() < _SETTLED:
            break
    return rates, moves


def _variances(
    rates: Matrix, moves: Matrix, counts: Matrix, steps: int, steps_a_year: int
) -> Matrix:
    """Return the variance of each yearly rate, from the counts' Fisher information."""
    directions = []  # one for each move that happens, at the expense of staying
    for source, target in np.argwhere(moves > _NOBODY):
        if source != target:
            direction = np.zeros_like(rates)
            direction[source, [source, target]] = -1, 1
            directions.append(direction)
    if not directions:
        return np.zeros_like(rates)
    reached = matrix_power(rates, steps)
    people = counts.sum(axis=1, keepdims=True)
    weights = np.divide(people, reached, out=np.zeros_like(reached), where=reached > _SETTLED)
    seen = np.array([_power_slope(rates, each, steps).ravel() for each in directions])
    yearly = np.array([_power_slope(rates, each, steps_a_year).ravel() for each in directions])
    covariance = np.linalg.pinv((seen * weights.ravel()) @ seen.T, hermitian=True)
    variances: Matrix = (yearly * (covariance @ yearly)).sum(axis=0).reshape(rates.shape)
    return variances


def _power_slope(matrix: Matrix, direction: Matrix, power: int) -> Matrix:
    """Return Σₜ Mᵗ · direction · M^(power − 1 − t), which is how M's power changes along it."""
    size = len(matrix)
    block = np.zeros((2 * size, 2 * size))
    block[:size, :size] = block[size:, size:] = matrix
    block[:size, size:] = direction
    return matrix_power(block, power)[:size, size:]
