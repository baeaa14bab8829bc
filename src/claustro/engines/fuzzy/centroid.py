"""The exact centroid of clipped trapezoids joined by max."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats, Trapezoid


class Centroid:
    """Computes ∫ y·μ(y) dy / ∫ μ(y) dy over a variable's range, where μ = maxₜ min(levelₜ, μₜ).

    Between the sets' vertices and crossings, the sets are straight and keep their order, say
    μ₁ ≥ μ₂ ≥ …. With Hₖ the highest of the first k levels, μ = Σₖ min(Hₖ, μₖ) − min(Hₖ₋₁, μₖ),
    and each such piece has a closed integral. So there is no grid, and no set is too narrow.
    """

    def __init__(self, variable: LinguisticVariable) -> None:
        shapes = [term.shape for term in variable.terms if isinstance(term.shape, Trapezoid)]
        corners = _corners(shapes, variable)
        pieces = [each for span in pairwise(corners) for each in _pieces(shapes, *span)]
        # Repeating a term changes no maximum, and lets all the pieces share one array.
        depth = max((len(piece.terms) for piece in pieces), default=1)
        padded = [piece.terms + piece.terms[:1] * (depth - len(piece.terms)) for piece in pieces]
        self._terms = np.array(padded, np.intp).reshape(-1, depth).T
        numbers = [(p.width, p.start, p.run, p.low, p.high) for p in pieces]
        width, start, run, low, high = np.array(numbers).reshape(-1, 5).T[:, :, None]
        self._low = low
        self._high = high
        self._per_rise = np.where(high > low, 1 / np.maximum(high - low, 1e-200), 0)
        self._width = width
        self._width_by_start = width * start
        self._width_by_run = width * run

    def __call__(self, levels: Floats) -> Floats:
        """Return the centroid at each point, or NaN where μ has no area.

        `levels` has a row per term and a column per point.
        """
        top = np.minimum(levels.take(self._terms, axis=0).max(axis=0), self._high)
        # Along u from 0 to 1, a piece is `top` less a triangle of this height, up to u = share.
        lack = np.maximum(top - self._low, 0.0)
        share = lack * self._per_rise
        triangle = lack * share / 2
        areas = top - triangle
        moments = top / 2 - triangle * share / 3
        area = (self._width * areas).sum(axis=0)
        moment = (self._width_by_start * areas + self._width_by_run * moments).sum(axis=0)
        centroids: Floats = moment / np.where(area > 0, area, np.nan)
        return centroids


class _Piece(NamedTuple):
    """One min(H, μ) of the sum, where μ rises from `low` at `start` to `high` at start + run."""

    width: float  # negative for a piece that is subtracted
    start: float
    run: float
    low: float
    high: float
    terms: list[int]  # H is the highest of their levels


def _corners(shapes: Sequence[Trapezoid], variable: LinguisticVariable) -> list[float]:
    """Return the sets' vertices and the crossings of their sides, in order, within the range."""
    corners = set(variable.landmarks(variable.low, variable.high))
    sides = [side for shape in shapes for side in shape.sides()]
    for (foot, run), (other_foot, other_run) in combinations(sides, 2):
        if run == other_run:  # parallel sides never cross
            continue
        grade = (other_foot - foot) / (run - other_run)
        if 0 < grade < 1:
            corners.add(min(max(foot + grade * run, variable.low), variable.high))
    return sorted(corners)


def _pieces(shapes: Sequence[Trapezoid], left: float, right: float) -> Iterator[_Piece]:
    """Yield the pieces that add up to μ between two neighbouring corners."""
    ends = [_ends(shape, left, right) for shape in shapes]
    present = (term for term, grades in enumerate(ends) if any(grades))
    highest_first = sorted(present, key=lambda term: -sum(ends[term]))
    width = right - left
    for depth, term in enumerate(highest_first):
        first, last = ends[term]
        start, run = (left, width) if first <= last else (right, -width)
        low, high = sorted(ends[term])
        yield _Piece(width, start, run, low, high, highest_first[: depth + 1])
        if depth:
            yield _Piece(-width, start, run, low, high, highest_first[:depth])


def _ends(shape: Trapezoid, left: float, right: float) -> tuple[float, float]:
    """Return μ at both ends of a stretch that holds no vertex, as seen from inside it."""
    a, b, c, d = shape.a, shape.b, shape.c, shape.d
    if right <= a or left >= d:
        return 0.0, 0.0
    if right <= b:
        return (left - a) / (b - a), (right - a) / (b - a)
    if left >= c:
        return (d - left) / (d - c), (d - right) / (d - c)
    return 1.0, 1.0
