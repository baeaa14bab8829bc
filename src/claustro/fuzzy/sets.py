"""Fuzzy sets and the variables that they describe."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Trapezoid:
    """μ rises from 0 at a to 1 at b, and falls from 1 at c to 0 at d. A triangle has b = c.

    A side of no width is a shoulder: μ is 1 at the point itself.
    """

    a: float
    b: float
    c: float
    d: float

    def __post_init__(self) -> None:
        if not self.a <= self.b <= self.c <= self.d:
            raise ValueError(f"breakpoints out of order: {self}")

    def sides(self) -> list[tuple[float, float]]:
        """Each sloping side as (foot, run): it reaches grade μ at foot + μ·run."""
        both = (self.a, self.b - self.a), (self.d, self.c - self.d)
        return [(foot, run) for foot, run in both if run]


@dataclass(frozen=True)
class Term:
    name: str
    shape: Trapezoid


@dataclass(frozen=True)
class Variable:
    name: str
    low: float
    high: float
    terms: tuple[Term, ...]

    @cached_property
    def _sides(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Each side as a foot and a run. A shoulder is a side one float wide."""
        shapes = [term.shape for term in self.terms]
        a, b, c, d = np.array([(s.a, s.b, s.c, s.d) for s in shapes], dtype=float).T[:, :, None]
        a = np.where(a < b, a, a - np.spacing(np.abs(a) + 1e-100))
        d = np.where(c < d, d, d + np.spacing(np.abs(d) + 1e-100))
        return a, np.maximum(b - a, 1e-200), d, np.maximum(d - c, 1e-200)

    def grades(self, x: Floats) -> Floats:
        """A row per term, a column per value. `x` may also give each term a row of its own."""
        left, rise, right, fall = self._sides
        grades: Floats = np.minimum((x - left) / rise, (right - x) / fall)
        return np.minimum(np.maximum(grades, 0.0, out=grades), 1.0, out=grades)
