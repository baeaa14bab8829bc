"""Fuzzy sets and the variables that they describe."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.shapes import Curve, Floats, Shape, Trapezoid

# Rounding can leave a point 1e-16 inside a set that it only touches. That must not fire a rule.
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Term:
    """A named fuzzy set of a variable, such as «Bajo»."""

    name: str
    shape: Shape


class ActiveTerm(NamedTuple):
    """A term that a value belongs to, and how far."""

    name: str
    grade: float


@dataclass(frozen=True)
class LinguisticVariable:
    """A linguistic variable: a quantity, its range, and the terms that describe it."""

    name: str
    low: float
    high: float
    terms: tuple[Term, ...]

    @cached_property
    def curves(self) -> dict[int, Curve]:
        """The shapes that are not trapezoids, by the position of their term."""
        return {row: t.shape for row, t in enumerate(self.terms) if isinstance(t.shape, Curve)}

    def landmarks(self, low: float, high: float) -> list[float]:
        """Return `low`, `high` and the sets' breakpoints between them, in order."""
        inside = (x for term in self.terms for x in term.shape.landmarks if low < x < high)
        return sorted({low, high, *inside})

    @cached_property
    def _sides(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Each term's left foot, rising run, right foot and falling run, as columns.

        A shoulder is a side one float wide. A curve has a placeholder, which `grades` overwrites.
        """
        shapes = (term.shape for term in self.terms)
        corners = [s.landmarks if isinstance(s, Trapezoid) else (0, 1, 2, 3) for s in shapes]
        a, b, c, d = np.array(corners, dtype=float).reshape(-1, 4).T[:, :, None]
        a = np.where(a < b, a, a - np.spacing(np.abs(a) + 1e-100))
        d = np.where(c < d, d, d + np.spacing(np.abs(d) + 1e-100))
        return a, np.maximum(b - a, 1e-200), d, np.maximum(d - c, 1e-200)

    def grades(self, x: Floats) -> Floats:
        """Return the membership grades of `x`, with a row per term and a column per value.

        `x` is one row of values for all the terms, or a row for each.
        """
        left, rise, right, fall = self._sides
        grades: Floats = np.minimum((x - left) / rise, (right - x) / fall)
        np.minimum(grades, 1.0, out=grades)
        grades[grades < _NEGLIGIBLE] = 0.0
        for row, curve in self.curves.items():
            grades[row] = curve.grades(x if x.ndim == 1 else x[row])
        return grades

    def active_terms(self, values: Sequence[float]) -> list[list[ActiveTerm]]:
        """Return the name and grade of each term that a value belongs to, for each value.

        The strongest comes first; of equally strong ones, the leftmost.
        """
        order = sorted(range(len(self.terms)), key=lambda row: self.terms[row].shape.landmarks)
        active = []
        for grades in self.grades(np.array(values, dtype=float)).T.tolist():
            terms = [ActiveTerm(self.terms[row].name, grades[row]) for row in order if grades[row]]
            active.append(sorted(terms, key=lambda term: -term.grade))
        return active
