"""How strongly each rule holds at each point."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from claustro.engines.fuzzy.rules import Methods, Rule
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats

Indices = NDArray[np.intp]

_LARGEST_TABLE = 1 << 20
_FEW_POINTS = 16  # below this, each numpy call costs more than the rules that it would skip


class Firing:
    """Computes strengthᵣ = weightᵣ · ANDᵢ μᵢᵣ(xᵢ) for each rule r, or the same with OR."""

    def __init__(
        self, inputs: Sequence[LinguisticVariable], rules: Sequence[Rule], methods: Methods
    ) -> None:
        self._conjoin = np.minimum if methods.conjunction == "min" else np.multiply
        self._is_max = methods.disjunction == "max"
        # All the inputs' terms in one table, then their complements, a row of 1 and a row of 0.
        terms = tuple(term for variable in inputs for term in variable.terms)
        self._terms = LinguisticVariable("", -np.inf, np.inf, terms)
        counts = [len(variable.terms) for variable in inputs]
        self._input_of_term = np.repeat(np.arange(len(counts)), counts)
        firsts = list(accumulate(counts, initial=0))
        ones_row = 2 * len(terms)
        zeros_row = ones_row + 1
        literals = []  # the row of that table for each condition of each rule
        for rule in rules:
            for axis, term in enumerate(rule.conditions):
                if term is None:  # the value that changes neither an OR nor an AND
                    literals.append(zeros_row if rule.is_or else ones_row)
                elif axis in rule.negated:
                    literals.append(len(terms) + firsts[axis] + term)
                else:
                    literals.append(firsts[axis] + term)
        self._literals = np.array(literals, dtype=np.intp).reshape(-1, len(counts)).T.copy()
        self._weights = np.array([*(rule.weight for rule in rules), 0.0])  # the last is no rule
        self._or_rules = np.flatnonzero([rule.is_or for rule in rules])

    def all_rules(self, points: Floats) -> Floats:
        """Return every rule's strength, with a row per rule and a column per point."""
        grades = self._grades(points).take(self._literals, axis=0)
        strengths: Floats = self._conjoin.reduce(grades, axis=0)
        if len(self._or_rules):
            either = grades[:, self._or_rules]
            union = either.max(axis=0) if self._is_max else _probabilistic_sum(either)
            strengths[self._or_rules] = union
        strengths *= self._weights[:-1, None]
        return strengths

    def candidates(self, points: Floats) -> tuple[Indices, Floats]:
        """Return the rules that may fire, and their strengths, with a column per point.

        A point is in only a few sets of each input, so the rules of those combinations are looked
        up. An index past the last rule stands for none, and has strength 0.
        """
        rules = len(self._weights) - 1
        count = len(points)
        if count >= _FEW_POINTS and self._lookup is not None:
            used, table = self._lookup
            grades = self._grades(points)
            active = [_above_zero(grades[rows]) for rows in used]
            if len(table) * math.prod(len(places) for places, _ in active) < rules:
                cells = np.zeros((1, count), np.intp)
                strengths = np.ones((1, count))
                for rows, (places, values) in zip(used, active, strict=True):
                    cells = (cells[:, None] * len(rows) + places).reshape(-1, count)
                    strengths = self._conjoin(strengths[:, None], values).reshape(-1, count)
                found = table[:, cells]
                weighted = self._weights[found] * strengths
                return found.reshape(-1, count), weighted.reshape(-1, count)
        return np.broadcast_to(np.arange(rules)[:, None], (rules, count)), self.all_rules(points)

    def _grades(self, points: Floats) -> Floats:
        grades = self._terms.grades(points.T[self._input_of_term])
        ones = np.ones((1, len(points)))
        return np.concatenate([grades, 1 - grades, ones, np.zeros_like(ones)])

    @cached_property
    def _lookup(self) -> tuple[list[Indices], Indices] | None:
        """The conditions in use on each input, and the rules of each combination of them.

        It is None where a rule uses OR, or the table would be too large.
        """
        unique = [np.unique(row, return_inverse=True) for row in self._literals]
        shape = [len(used) for used, _ in unique]
        if len(self._or_rules) or not 0 < math.prod(shape) <= _LARGEST_TABLE:
            return None
        by_cell = defaultdict(list)
        for rule, cell in enumerate(
            np.ravel_multi_index([places for _, places in unique], shape).tolist()
        ):
            by_cell[cell].append(rule)
        depth = max(map(len, by_cell.values()))
        if depth * math.prod(shape) > _LARGEST_TABLE:
            return None
        table = np.full((depth, math.prod(shape)), len(self._weights) - 1, np.intp)
        for cell, rules in by_cell.items():
            table[: len(rules), cell] = rules
        return [used for used, _ in unique], table


def _above_zero(grades: Floats) -> tuple[Indices, Floats]:
    """Return each column's nonzero rows and their values, padded with zeros to the longest."""
    is_zero = grades == 0
    places = np.argsort(is_zero, axis=0, kind="stable")[: max(1, (~is_zero).sum(axis=0).max())]
    return places, np.take_along_axis(grades, places, axis=0)


def _probabilistic_sum(grades: Floats) -> Floats:
    """Return a + b − ab over the rows, which unlike 1 − Π(1 − μ) keeps a tiny grade."""
    total: Floats = grades[0]
    for each in grades[1:]:
        total = total + each - total * each
    return total
