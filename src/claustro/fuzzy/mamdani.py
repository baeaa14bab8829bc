"""Mamdani inference over many points at once."""

import numpy as np
from numpy.typing import ArrayLike

from claustro.fuzzy.centroid import Centroid
from claustro.fuzzy.rules import System
from claustro.fuzzy.sets import Floats

# Rounding can leave a point 1e-16 inside a set that it only touches. That must not fire a rule.
NEGLIGIBLE = 1e-12
_POINTS_PER_BLOCK = 512


class Mamdani:
    """strengthᵣ = weightᵣ · minᵢ μᵢᵣ(xᵢ); min implication, max aggregation, centroid."""

    def __init__(self, system: System) -> None:
        self.system = system
        wildcard = -1  # the row of ones that `strengths` puts after the terms
        conditions = [[wildcard if t is None else t for t in r.conditions] for r in system.rules]
        self._conditions = np.array(conditions, dtype=np.intp).reshape(-1, len(system.inputs)).T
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
        strengths = np.ones((len(self._weights), len(points)))
        anything = np.ones((1, len(points)))
        for variable, values, terms in zip(
            self.system.inputs, points.T, self._conditions, strict=True
        ):
            grades = np.concatenate([variable.grades(values), anything])
            np.minimum(strengths, grades.take(terms, axis=0), out=strengths)
        strengths[strengths < NEGLIGIBLE] = 0.0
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
