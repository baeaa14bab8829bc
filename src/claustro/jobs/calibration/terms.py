"""Every term of every indicator in one list, so that a sum of points is a product of vectors."""

from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import ArrayLike

from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.criteria.criterion import TARGET
from claustro.faculty.policy.points import adds_up_to_one, knots
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets.criteria import LESS, UP_TO_REQUIRED


class TermSpace:
    """The terms of a policy's indicators. A vector of grades or of points has an entry for each."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.inputs = policy.system.inputs
        starts = list(accumulate((len(each.terms) for each in self.inputs), initial=0))
        self.size = starts[-1]
        self.entries = [slice(start, end) for start, end in pairwise(starts)]  # by indicator
        # Where an indicator's grades add up to 1, raising all its points only adds a constant.
        self.shiftable = [
            axis
            for axis, span in enumerate(policy.spans)
            if adds_up_to_one(self.inputs[axis], span)
        ]

    def grades(self, cases: ArrayLike) -> Floats:
        """Return the grades of each case, as a row."""
        rows = np.asarray(cases, dtype=float).reshape(-1, len(self.inputs))
        return np.vstack([each.grades(rows[:, axis]) for axis, each in enumerate(self.inputs)]).T

    def at_knots(self, axis: int) -> Floats:
        """Return one indicator's grades at each of its knots, with 0 for all other terms."""
        return self._alone(axis, knots(self.inputs[axis], self.policy.spans[axis]))

    @cached_property
    def paths(self) -> list[Floats]:
        """Each indicator's grades at the knots from its worst value to the best that it asks."""
        paths = []
        for axis, criterion in enumerate(self.policy.criteria):
            low, high = self.policy.spans[axis]
            if criterion.sense == UP_TO_REQUIRED:
                high = min(high, TARGET)
            rising = self._alone(axis, knots(self.inputs[axis], (low, high)))
            if not len(rising):  # no set reaches down to the target
                rising = self.at_knots(axis)[:1]
            paths.append(rising[::-1] if criterion.sense == LESS else rising)
        return paths

    @cached_property
    def best(self) -> Floats:
        """The grades of the best case. In a baremo it has every point, even past a low Tope."""
        baremo = self.policy.baremo
        if baremo is None:
            best: Floats = np.sum([path[-1] for path in self.paths], axis=0)
            return best
        return self.grades([0 if each.falls else each.limit for each in baremo.indicators]).ravel()

    def levelled(self, points: Floats) -> Floats:
        """Return the points of the same sum in which all indicators share the worst case alike."""
        levelled = points.copy()
        floors = {axis: float(self.paths[axis][0] @ points) for axis in self.shiftable}
        for axis, floor in floors.items():
            levelled[self.entries[axis]] += sum(floors.values()) / len(floors) - floor
        return levelled

    def _alone(self, axis: int, values: Floats) -> Floats:
        grades = np.zeros((len(values), self.size))
        grades[:, self.entries[axis]] = self.inputs[axis].grades(values).T
        return grades
