"""Mamdani and Sugeno inference, over many points at once and in bounded memory."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from claustro.engines.fuzzy.centroid import Centroid
from claustro.engines.fuzzy.firing import Firing, Indices
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sampling import Samples
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import CONSTANT, LINEAR, Floats, Trapezoid

_POINTS_PER_BLOCK = 512
_NUMBERS_PER_BLOCK = 1 << 21  # fewer points go together where there are very many rules
_MOST_EXACT_TERMS = 30  # the exact centroid's tables can grow with the cube of their number
FAINT = 1e-280  # far out on a bell, where a product with the strength would lose its digits


class Engine:
    """Evaluates a fuzzy system. Building it does all the work that no point changes."""

    def __init__(self, system: System) -> None:
        self.system = system
        methods = system.methods
        output = system.output
        rules = [r if r.conclusion is not None else replace(r, weight=0.0) for r in system.rules]
        self._firing = Firing(system.inputs, rules, methods)
        sets = [concluded_set(rule, len(output.terms)) for rule in rules]
        self._conclusions = np.array([*sets, 0], np.intp)  # the last entry is for no rule
        input_terms = sum(len(variable.terms) for variable in system.inputs)
        numbers_per_point = [1, len(rules) * len(system.inputs), input_terms, len(output.terms)]
        # Unbound, since a bound method would keep the engine alive until a full collection.
        self._conclude: Callable[[Engine, Floats, Indices, Floats], Floats]
        if methods.is_sugeno:
            self._values = sugeno_values(output)
            self._slopes = _slopes(system)
            self._conclude = Engine._weighted
        elif _has_exact_centroid(system):
            self._centroid = Centroid(output)
            self._conclude = Engine._exact
            numbers_per_point.append(len(output.terms) ** 3)
            if _has_set_without_area(output):
                self._samples = Samples(output, methods.defuzzifier)
                self._conclude = Engine._exact_or_points
                numbers_per_point.append(len(self._samples.places))
        else:
            self._samples = Samples(output, methods.defuzzifier)
            self._conclude = Engine._sampled
            numbers_per_point.append(len(self._samples.places))
        self._block = max(1, min(_POINTS_PER_BLOCK, _NUMBERS_PER_BLOCK // max(numbers_per_point)))

    def infer(self, points: ArrayLike) -> Floats:
        """Return the output for each row of inputs.

        It is NaN where there is no right number: no rule fires, or the sets that are concluded lie
        outside the output's range.
        """
        rows = np.asarray(points, dtype=float).reshape(-1, len(self.system.inputs))
        outputs = np.empty(len(rows))
        for start in range(0, len(rows), self._block):
            block = slice(start, start + self._block)
            rules, strengths = self._firing.candidates(rows[block])
            outputs[block] = self._conclude(self, rows[block], self._conclusions[rules], strengths)
        return outputs

    def fired(self, points: ArrayLike) -> Iterator[list[tuple[int, float]]]:
        """Yield, for each point, the position and strength of every rule that fires there."""
        rows = np.asarray(points, dtype=float).reshape(-1, len(self.system.inputs))
        for start in range(0, len(rows), self._block):
            rules, strengths = self._firing.candidates(rows[start : start + self._block])
            for column in zip(rules.T.tolist(), strengths.T.tolist(), strict=True):
                yield [(rule, strength) for rule, strength in zip(*column, strict=True) if strength]

    def _weighted(self, points: Floats, sets: Indices, strengths: Floats) -> Floats:
        """Return Σ strengthᵣ·zᵣ, over Σ strengthᵣ unless the method is the weighted sum."""
        values = self._values[sets]
        if self._slopes is not None:
            values = values + np.take_along_axis(self._slopes @ points.T, sets, axis=0)
        total = strengths.sum(axis=0)
        if self.system.methods.is_weighted_sum:
            return np.where(total > 0, (strengths * values).sum(axis=0), np.nan)
        if ((total > 0) & (total < FAINT)).any():
            strengths = strengths / np.where(total > 0, total, 1)
            total = strengths.sum(axis=0)
        sums: Floats = (strengths * values).sum(axis=0)
        return sums / np.where(total > 0, total, np.nan)

    def _levels(self, sets: Indices, strengths: Floats) -> Floats:
        """Return the strength of each set's strongest rule: a row per set, a column per point."""
        count = strengths.shape[1]
        levels = np.zeros(2 * len(self.system.output.terms) * count)
        np.maximum.at(levels, (sets * count + np.arange(count)).ravel(), strengths.ravel())
        return levels.reshape(-1, count)

    def _exact(self, points: Floats, sets: Indices, strengths: Floats) -> Floats:
        return self._centroid(self._levels(sets, strengths))

    def _exact_or_points(self, points: Floats, sets: Indices, strengths: Floats) -> Floats:
        """Return the exact centroid or, where there is no area, that of the single points."""
        exact = self._exact(points, sets, strengths)
        return np.where(np.isnan(exact), self._sampled(points, sets, strengths), exact)

    def _sampled(self, points: Floats, sets: Indices, strengths: Floats) -> Floats:
        methods = self.system.methods
        samples = self._samples
        if methods.aggregation == "max":  # then only each set's strongest rule shows
            strengths = self._levels(sets, strengths)
            sets = np.arange(len(strengths))[:, None]
        imply = np.minimum if methods.implication == "min" else np.multiply
        heights = np.zeros((strengths.shape[1], len(samples.places)))
        for which, strength in zip(sets, strengths, strict=True):
            if strength.any():
                implied = imply(strength[:, None], samples.sets[which])
                if methods.aggregation == "max":
                    np.maximum(heights, implied, out=heights)
                elif methods.aggregation == "sum":
                    heights += implied
                else:
                    heights += implied * (1 - heights)
        return samples.defuzzify(heights)


def concluded_set(rule: Rule, term_count: int) -> int:
    """Return the rule's output set. A denied term is a set of its own, after the plain ones."""
    term = rule.conclusion or 0
    return term_count + term if rule.denies else term


def _has_exact_centroid(system: System) -> bool:
    """Return whether the result is a union of clipped trapezoids, and its centroid is wanted."""
    methods = system.methods
    return (
        (methods.implication, methods.aggregation) == ("min", "max")
        and methods.defuzzifier == "centroid"
        and not system.output.curves
        and len(system.output.terms) <= _MOST_EXACT_TERMS
        and not any(rule.denies for rule in system.rules)
    )


def _has_set_without_area(output: LinguisticVariable) -> bool:
    """Return whether a trapezoid has no more than a point within the output's range."""
    shapes = (term.shape for term in output.terms if isinstance(term.shape, Trapezoid))
    return any(min(shape.d, output.high) <= max(shape.a, output.low) for shape in shapes)


def _slopes(system: System) -> Floats | None:
    """Return each output term's coefficient for each input, or None if no term is linear."""
    linear = {term: curve for term, curve in system.output.curves.items() if curve.kind == LINEAR}
    if not linear:
        return None
    slopes = np.zeros((len(system.output.terms), len(system.inputs)))
    for term, curve in linear.items():
        slopes[term] = curve.parameters[:-1]
    return slopes


def sugeno_values(output: LinguisticVariable) -> Floats:
    """Return the number that each output term stands for in Sugeno's method.

    A set stands for its centroid, so where one rule holds in full, both methods agree. A linear
    term gives its value where every input is 0.
    """
    if not output.curves:
        return Centroid(output)(np.eye(len(output.terms)))
    values = []
    for term in output.terms:
        if term.shape.kind in (CONSTANT, LINEAR):
            values.append(term.shape.parameters[-1])
        else:
            samples = Samples(replace(output, terms=(term,)), "centroid")
            values.append(samples.defuzzify(samples.sets[:1])[0])
    return np.array(values, dtype=float)
