"""The exact centroid of clipped trapezoids joined by max."""

import math
from itertools import combinations

import numpy as np

from claustro.fuzzy.sets import Floats, Variable

_GAUSS_NODE = 1 / math.sqrt(3)


class Centroid:
    """∫ y·μ(y) dy / ∫ μ(y) dy over the variable's range, where μ = maxₜ min(levelₜ, μₜ).

    μ is straight between its corners: the sets' vertices, the crossings of their sides, and the
    points where a side meets a level. On each stretch, two Gauss nodes integrate y·μ exactly and
    never land on a vertical edge. So there is no grid, and no set is too narrow.
    """

    def __init__(self, variable: Variable) -> None:
        self._variable = variable
        shapes = [term.shape for term in variable.terms]
        corners = {variable.low, variable.high}
        corners.update(x for shape in shapes for x in (shape.a, shape.b, shape.c, shape.d))
        sides = [side for shape in shapes for side in shape.sides()]
        for (foot, run), (other_foot, other_run) in combinations(sides, 2):
            if run != other_run and 0 < (grade := (other_foot - foot) / (run - other_run)) < 1:
                corners.add(foot + grade * run)
        meetings = [
            (foot, run, term)
            for foot, run in sides
            for term, shape in enumerate(shapes)
            if min(foot, foot + run) < shape.d and shape.a < max(foot, foot + run)
        ]
        fixed = [(corner, 0, 0) for corner in corners]  # with no run, no level moves them
        self._feet, self._runs, terms = np.array(meetings + fixed, dtype=float).T
        self._terms = terms.astype(np.intp)

    def __call__(self, levels: Floats) -> Floats:
        """`levels` has a row per point and a column per term. NaN where μ has no area."""
        corners = self._feet + self._runs * levels[:, self._terms]
        corners = np.minimum(np.maximum(corners, self._variable.low), self._variable.high)
        corners.sort(axis=1)
        half = (corners[:, 1:] - corners[:, :-1]) / 2
        middle = corners[:, :-1] + half
        nodes = np.concatenate([middle - _GAUSS_NODE * half, middle + _GAUSS_NODE * half], axis=1)
        grades = self._variable.grades(nodes.ravel()).reshape(-1, *nodes.shape)
        height = np.minimum(grades, levels.T[:, :, None], out=grades).max(axis=0)
        mass = height * np.concatenate([half, half], axis=1)
        area = mass.sum(axis=1)
        centroids: Floats = (mass * nodes).sum(axis=1) / np.where(area > 0, area, np.nan)
        return centroids
