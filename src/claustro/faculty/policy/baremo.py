"""The baremo: a priority that is a minimum plus the points that each indicator earns.

mérito    = Σ Peso·score / Σ Peso
Prioridad = N + (100 − N)·mérito
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

import numpy as np
from numpy.typing import ArrayLike

from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.criteria.criterion import Criterion
from claustro.faculty.sheets.criteria import LESS
from claustro.faculty.sheets.policy import OUTPUT_RANGE

_HIGHEST_PRIORITY = OUTPUT_RANGE[1]


@dataclass(frozen=True)
class Weighted:
    """An indicator as the baremo counts it."""

    criterion: Criterion
    weight: float  # Peso, as written
    limit: float  # the value past which its score no longer changes

    @property
    def falls(self) -> bool:
        """Whether a larger value earns less."""
        return self.criterion.sense == LESS


@dataclass(frozen=True)
class Baremo:
    """The weights, in the order of the indicators, and N."""

    indicators: Sequence[Weighted]
    least_priority: float

    @property
    def shares(self) -> list[float]:
        """Each indicator's part of the whole weight, from 0 to 1."""
        whole = fsum(each.weight for each in self.indicators)
        return [each.weight / whole for each in self.indicators]

    @property
    def possible_points(self) -> list[float]:
        """The points of priority that each indicator gives for a full score."""
        return [(_HIGHEST_PRIORITY - self.least_priority) * share for share in self.shares]

    def scores(self, cases: ArrayLike) -> Floats:
        """Return each indicator's score, from 0 to 1, with a row per case.

        A negative value counts as 0.
        """
        rows = np.asarray(cases, dtype=float).reshape(-1, len(self.indicators))
        reached = np.clip(rows / [each.limit for each in self.indicators], 0, 1)
        falls = [each.falls for each in self.indicators]
        scores: Floats = np.where(falls, 1 - reached, reached)
        return scores

    def parts(self, cases: ArrayLike) -> Floats:
        """Return the points that each indicator adds to the least priority, with a row per case."""
        parts: Floats = self.scores(cases) * self.possible_points
        return parts

    def infer(self, cases: ArrayLike) -> Floats:
        """Return the priority of each case."""
        priorities: Floats = self.least_priority + self.parts(cases).sum(axis=1)
        return priorities.clip(*OUTPUT_RANGE)
