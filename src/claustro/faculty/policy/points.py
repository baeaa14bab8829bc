"""A priority that is a sum of points: Σ membership·points over every indicator's terms."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from claustro.engines.fuzzy.audit import Span
from claustro.engines.fuzzy.rules import Methods, Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import CONSTANT, Curve, Floats
from claustro.faculty.sheets.policy import OUTPUT, OUTPUT_RANGE
from claustro.tables.number_text import spanish_number

_KNOTS_OF_A_CURVE = 401


@dataclass(frozen=True)
class PointSum:
    """Computes Σᵢ Σₜ μᵢₜ(xᵢ)·pointsᵢₜ."""

    inputs: Sequence[LinguisticVariable]
    points: Sequence[Sequence[float]]  # of each input's terms

    def parts(self, cases: ArrayLike) -> Floats:
        """Return what each input adds, with a row per case. It is NaN for a value in no set."""
        rows = np.asarray(cases, dtype=float).reshape(-1, len(self.inputs))
        parts = np.empty_like(rows)
        for axis, variable in enumerate(self.inputs):
            grades = variable.grades(rows[:, axis])
            parts[:, axis] = np.where(grades.any(axis=0), self.points[axis] @ grades, np.nan)
        return parts

    def infer(self, cases: ArrayLike) -> Floats:
        """Return the priority of each case."""
        sums: Floats = self.parts(cases).sum(axis=1)
        return sums.clip(*OUTPUT_RANGE)

    def ranges(self, spans: Sequence[Span]) -> list[Span]:
        """Return the least and the most that each input adds within its span."""
        found = []
        for variable, points, span in zip(self.inputs, self.points, spans, strict=True):
            values = points @ variable.grades(knots(variable, span))
            if len(values):
                found.append((float(values.min()), float(values.max())))
            else:
                found.append((0.0, 0.0))
        return found

    def as_sugeno(self) -> System:
        """Return the same function as rules of one condition. Each input's sets must add up to 1.

        An input's rules weigh its share wᵢ of the whole range, so that all strengths add up to 1.
        A term concludes least + (points − its input's least)/wᵢ, which stays within that range.
        """
        least = sum(min(points) for points in self.points)
        spreads = [max(points) - min(points) for points in self.points]
        whole = sum(spreads)
        conclusions: dict[float, int] = {}
        rules = []
        for axis, (points, spread) in enumerate(zip(self.points, spreads, strict=True)):
            weight = spread / whole if whole else 1 / len(spreads)
            for term, own in enumerate(points if weight else ()):
                value = float(np.clip(least + (own - min(points)) / weight, *OUTPUT_RANGE))
                conclusion = conclusions.setdefault(round(value, 7), len(conclusions))
                conditions = tuple(term if at == axis else None for at in range(len(spreads)))
                rules.append(Rule(conditions, conclusion, weight))
        terms = [Term(f"P{spanish_number(x)}", Curve(CONSTANT, (x,))) for x in conclusions]
        output = LinguisticVariable(OUTPUT, *OUTPUT_RANGE, tuple(terms))
        methods = Methods(conjunction="prod", is_sugeno=True)
        return System(tuple(self.inputs), output, tuple(rules), methods)


def knots(variable: LinguisticVariable, span: Span) -> Floats:
    """Return, in order, values in some set between which all the grades are straight.

    A vertical side gets a knot on each hand. Curves get a fine grid, which only approximates them.
    """
    low, high = span
    marks = variable.landmarks(low, high)
    if variable.curves:
        marks += np.linspace(low, high, _KNOTS_OF_A_CURVE).tolist()
    for at, term in enumerate(variable.terms):
        if at not in variable.curves:
            a, b, c, d = term.shape.landmarks
            if a == b and low < a <= high:
                marks.append(a - 1e-9 * (high - low))
            if c == d and low <= d < high:
                marks.append(d + 1e-9 * (high - low))
    values: Floats = np.unique(marks)
    covered: Floats = values[variable.grades(values).any(axis=0)]
    return covered


def adds_up_to_one(variable: LinguisticVariable, span: Span) -> bool:
    """Return whether the grades add up to 1 wherever the span is in some set."""
    marks = knots(variable, span)
    sums = variable.grades(np.concatenate([marks, (marks[1:] + marks[:-1]) / 2])).sum(axis=0)
    return bool(np.all(np.abs(sums[sums > 0] - 1) < 1e-7))
