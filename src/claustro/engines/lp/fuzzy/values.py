"""Carlsson and Korhonen's fuzzy values: each slides along its range as the grade μ rises."""

import math
from collections.abc import Iterable
from typing import NamedTuple

_STRETCH = math.expm1(2)


class Range(NamedTuple):
    """A fuzzy value's ends: `start` at grade 0, and `end` at grade 1."""

    start: float
    end: float
    is_exponential: bool = False


class Fuzzy(NamedTuple):
    """A plain value that may also have a range.

    At grade μ it is start + s·(end − start), with s = μ or s = ln(1 + μ(e² − 1))/2.
    """

    plain: float
    range: Range | None = None

    def at(self, grade: float | None) -> float:
        """Return the value at a grade, or the plain value if there is no grade or no range."""
        if grade is None or self.range is None:
            return self.plain
        start, end, is_exponential = self.range
        share = math.log1p(grade * _STRETCH) / 2 if is_exponential else grade
        return (1 - share) * start + share * end


def grade_of_largest_sum(values: Iterable[Fuzzy]) -> float:
    """Return the grade at which these values add up to most.

    The sum is A + B·μ + C·s(μ), so its maximum is at an end or where B + C·s′(μ) = 0.
    """
    given = list(values)
    ranges = [value.range for value in given if value.range]
    linear = sum(end - start for start, end, is_exponential in ranges if not is_exponential)
    curved = sum(end - start for start, end, is_exponential in ranges if is_exponential)
    grades = [0.0, 1.0]
    if linear:
        turning_point = -curved / (2 * linear) - 1 / _STRETCH
        if 0 < turning_point < 1:
            grades.append(turning_point)
    return max(grades, key=lambda grade: sum(value.at(grade) for value in given))
