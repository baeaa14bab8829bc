"""Mamdani inference over many points at once."""

from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from claustro.fuzzy.centroid import Centroid
from claustro.fuzzy.rules import System
from claustro.fuzzy.sets import Floats, Variable

# Rounding can leave a point 1e-16 inside a set that it only touches. That must not fire a rule.
NEGLIGIBLE = 1e-12
_POINTS_PER_BLOCK = 512


class Mamdani:
    """strengthᵣ = weightᵣ · minᵢ μᵢᵣ(xᵢ); min implication, max aggregation, centroid."""

    def __init__(self, system: System) -> None:
        self.system = system
        # All the inputs' terms in one table: for a single point, each numpy call is the cost.
        terms = tuple(term for variable in system.inputs for term in variable.terms)
        self._terms = Variable("", -np.inf, np.inf, terms)
        counts = [len(variable.terms) for variable in system.inputs]
        self._owners = np.repeat(np.arange(len(counts)), counts)
        firsts = list(accumulate(counts, initial=0))
        wildcard = len(terms)  # the row of ones that `strengths` puts after the terms
        conditions = [
            [
                wildcard if term is None else firsts[at] + term
                for at, term in enumerate(rule.conditions)
            ]
            for rule in system.rules
        ]
        self._conditions = np.array(conditions, dtype=np.intp).reshape(-1, len(counts)).T.copy()
        self._weights = np.array([rule.weight for rule in system.rules], dtype=float)
        conclusions = np.array([rule.conclusion for rule in system.rules])
        self._by_conclusion = np.argsort(conclusions, kind="stable")
        self._concluded, self._starts = np.unique(
            conclusions[self._by_conclusion], return_index=True
        )
        self._centroid = Centroid(system.output)

    def infer(self, points: ArrayLike) -> Floats:
        """One output per row of inputs. NaN where no rule fires: there is no right number."""
        rows = np.asarray(points, dtype=float).reshape(-1, len(self.system.inputs))
        outputs = np.empty(len(rows))
        for start in range(0, len(rows), _POINTS_PER_BLOCK):
            block = slice(start, start + _POINTS_PER_BLOCK)
            strengths = self.strengths(rows[block])[self._by_conclusion]
            levels = np.zeros((len(self.system.output.terms), strengths.shape[1]))
            levels[self._concluded] = np.maximum.reduceat(strengths, self._starts)
            outputs[block] = self._centroid(levels.T)
        return outputs

    def strengths(self, points: Floats) -> Floats:
        """A row per rule, a column per point."""
        grades = self._terms.grades(points.T[self._owners])
        grades[grades < NEGLIGIBLE] = 0.0
        grades = np.concatenate([grades, np.ones((1, len(points)))])
        strengths: Floats = grades.take(self._conditions, axis=0).min(axis=0)
        strengths *= self._weights[:, None]
        return strengths

    def active_terms(self, point: ArrayLike) -> list[list[str]]:
        """For each input, the terms that the point belongs to, strongest first."""
        active = []
        for variable, value in zip(self.system.inputs, np.asarray(point, float), strict=True):
            grades = variable.grades(np.array([value]))[:, 0]
            order = np.argsort(-grades, kind="stable")
            active.append([variable.terms[at].name for at in order if grades[at] >= NEGLIGIBLE])
        return active
