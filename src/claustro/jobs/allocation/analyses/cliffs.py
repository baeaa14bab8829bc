"""Cliffs: where a very small change of one indicator moves a department's priority a lot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from claustro.faculty.policy.policy import Policy
from claustro.tables.number_text import spanish_number, two_or_more_decimals

REACH = 0.01  # a change is small up to this part of the indicator's range
HEIGHT = 3.0  # and makes a cliff from these points of priority
_STEPS = 200


class Cliff(NamedTuple):
    """A change of one indicator, and what it does to the priority. Either may be negative."""

    axis: int
    move: float
    gain: float

    def in_words(self, policy: Policy) -> str:
        name = policy.criteria[self.axis].name
        direction = "más" if self.move > 0 else "menos"
        move = f"{two_or_more_decimals(abs(self.move))} puntos {direction} en {name}"
        verb = "dan" if self.gain > 0 else "quitan"
        return f"{move} le {verb} {spanish_number(abs(self.gain), 2)} de prioridad."


def grain(policy: Policy, axis: int) -> float:
    """Return the least change worth telling: a hundredth, or less for a range under 10."""
    low, high = policy.spans[axis]
    return float(10 ** min(-2.0, np.floor(np.log10(max(high - low, 1e-6))) - 3))


def is_cliff(policy: Policy, change: Cliff) -> bool:
    low, high = policy.spans[change.axis]
    return abs(change.move) <= REACH * (high - low) and abs(change.gain) >= HEIGHT


def nearest_cliffs(policy: Policy, point: Sequence[float], axis: int) -> list[Cliff]:
    """Return the least rise, and the least fall, of one indicator that is a cliff."""
    low, high = policy.spans[axis]
    unit = grain(policy, axis)
    sizes = unit * np.unique(np.round(np.linspace(0, REACH * (high - low), _STEPS + 1) / unit))
    found = []
    for moves in (sizes, -sizes):
        points = np.tile(point, (len(moves), 1)).astype(float)
        points[:, axis] += moves
        priorities = policy.engine.infer(points)
        gains = priorities - priorities[0]
        is_possible = (low <= points[:, axis]) & (points[:, axis] <= high)
        steep = np.flatnonzero(is_possible & (np.abs(gains) >= HEIGHT))
        found += [Cliff(axis, float(moves[step]), float(gains[step])) for step in steep[:1]]
    return found
