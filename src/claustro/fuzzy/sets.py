"""Fuzzy sets and the variables that they describe."""

from dataclasses import dataclass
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

    def membership(self, x: Floats) -> Floats:
        rise = (x - self.a) / (self.b - self.a) if self.b > self.a else x >= self.a
        fall = (self.d - x) / (self.d - self.c) if self.d > self.c else x <= self.d
        grades: Floats = np.clip(np.minimum(rise, fall), 0.0, 1.0)
        return grades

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

    def grades(self, x: Floats) -> Floats:
        """A row per term, a column per value."""
        return np.stack([term.shape.membership(x) for term in self.terms])
