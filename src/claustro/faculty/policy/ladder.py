"""The rules that Puntuación stands for, evaluated without writing them all out.

A case is in a few sets of each indicator, so only those combinations can fire: 256 of the 390,625
that eight indicators of five terms have.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import Floats, Trapezoid

Integers = NDArray[np.intp]

_ROUNDING = 1e-9  # a sum of decimals may fall this far short of the points that it equals
_NUMBERS_PER_BLOCK = 1 << 17


class ScoredTerm(NamedTuple):
    """A row of Puntuación. Its ceilings are rungs of the ladder."""

    points: float
    ceiling: int | None = None
    joint_ceiling: int | None = None


class Rung(NamedTuple):
    """A term of the priority, and the points that it takes."""

    least_points: float
    term: int


@dataclass(frozen=True)
class Ladder:
    """A rule concludes the highest rung that its terms' points reach, under any ceiling."""

    terms: Sequence[Sequence[ScoredTerm]]  # of each indicator
    rungs: Sequence[Rung]  # from the fewest points to the most

    @property
    def rule_count(self) -> int:
        return prod(map(len, self.terms))

    @property
    def _has_ceilings(self) -> bool:
        return any(
            term.ceiling is not None or term.joint_ceiling is not None
            for terms in self.terms
            for term in terms
        )

    def rules(self) -> list[Rule]:
        """Return a rule for every combination of terms. The last indicator varies fastest."""
        choices = [np.arange(len(terms))[:, None] for terms in self.terms]
        conclusions = self.conclusions(choices)[:, 0].tolist()
        combinations = np.ndindex(*map(len, self.terms))
        return [Rule(*pair) for pair in zip(combinations, conclusions, strict=True)]

    def conclusions(self, choices: Sequence[Integers]) -> Integers:
        """Return the priority's term for every combination of the chosen terms.

        Each indicator's choices, like the result, have a column per case.
        """
        top = len(self.rungs) - 1
        totals = _combined(
            np.add,
            [
                np.array([term.points for term in terms])[chosen]
                for terms, chosen in zip(self.terms, choices, strict=True)
            ],
        )
        steps = [rung.least_points for rung in self.rungs[1:]]
        reached = np.searchsorted(steps, totals + _ROUNDING, side="right")

        def lowest(ceilings: Sequence[Sequence[int | None]]) -> tuple[Integers, Integers]:
            """Return each combination's lowest ceiling, and how many of its terms have one."""
            limits, counts = [], []
            for own, chosen in zip(ceilings, choices, strict=True):
                limits.append(np.array([top if each is None else each for each in own])[chosen])
                counts.append(np.array([each is not None for each in own], np.intp)[chosen])
            return _combined(np.minimum, limits), _combined(np.add, counts)

        if self._has_ceilings:
            alone, _ = lowest([[term.ceiling for term in terms] for terms in self.terms])
            joint, count = lowest([[term.joint_ceiling for term in terms] for terms in self.terms])
            reached = np.minimum(np.minimum(reached, alone), np.where(count > 1, joint, top))
        concluded: Integers = np.array([rung.term for rung in self.rungs], np.intp)[reached]
        return concluded


class LadderEngine:
    """Gives what an Engine would give with all of a ladder's rules.

    The rules of one conclusion act as one, with their greatest strength under Mamdani's maximum
    and with their total under Sugeno. No other aggregation is supported.
    """

    def __init__(self, system: System, ladder: Ladder) -> None:
        """Take the variables and the methods from `system`, whose rules are not used."""
        self._system = system
        self._ladder = ladder
        self._conjoin = np.minimum if system.methods.conjunction == "min" else np.multiply
        self._output = Engine(_one_rule_per_conclusion(system))

    def infer(self, cases: ArrayLike) -> Floats:
        """Return the priority of each case, or NaN where a value is in no set."""
        rows = np.asarray(cases, dtype=float).reshape(-1, len(self._system.inputs))
        widest = prod(map(overlap, self._system.inputs)) if len(rows) > 64 else 2048
        step = max(1, _NUMBERS_PER_BLOCK // widest)
        levels = np.empty((len(rows), len(self._system.output.terms)))
        for start in range(0, len(rows), step):
            levels[start : start + step] = self._levels(rows[start : start + step])
        return self._output.infer(levels)

    def fired(self, case: Sequence[float]) -> Iterator[tuple[Rule, float]]:
        """Yield every rule that fires in one case, with its strength."""
        choices, strengths = self._active(np.array([case], dtype=float))
        conclusions = self._ladder.conclusions(choices)[:, 0].tolist()
        terms = [chosen[:, 0].tolist() for chosen in choices]
        picks = np.ndindex(*map(len, terms))
        for pick, conclusion, strength in zip(picks, conclusions, strengths[:, 0], strict=True):
            if strength:
                conditions = tuple(own[position] for own, position in zip(terms, pick, strict=True))
                yield Rule(conditions, conclusion), float(strength)

    def _active(self, rows: Floats) -> tuple[list[Integers], Floats]:
        """Return the terms that each case may be in, and the strength of each combination."""
        choices, grades = [], []
        for variable, values in zip(self._system.inputs, rows.T, strict=True):
            every = variable.grades(values)
            width = max(1, int(np.count_nonzero(every, axis=0).max()))
            choices.append(np.argsort(every == 0, axis=0, kind="stable")[:width])
            grades.append(np.take_along_axis(every, choices[-1], axis=0))
        return choices, _combined(self._conjoin, grades)

    def _levels(self, rows: Floats) -> Floats:
        """Return each conclusion's strength, from 0 to 1, with a row per case."""
        choices, strengths = self._active(rows)
        count = len(self._system.output.terms)
        cells = (self._ladder.conclusions(choices) + count * np.arange(len(rows))).ravel()
        if self._system.methods.is_sugeno:
            sums = np.bincount(cells, strengths.ravel(), count * len(rows)).reshape(-1, count)
            shares: Floats = sums / np.maximum(sums.sum(axis=1, keepdims=True), 1e-300)
            return np.minimum(shares, 1.0)
        levels = np.zeros(count * len(rows))
        np.maximum.at(levels, cells, strengths.ravel())
        return levels.reshape(-1, count)


def overlap(variable: LinguisticVariable) -> int:
    """Return the most sets that one value is in."""
    marks = np.array(variable.landmarks(variable.low, variable.high))
    values = np.concatenate([marks, (marks[1:] + marks[:-1]) / 2])
    return max(1, int(np.count_nonzero(variable.grades(values), axis=0).max()))


def _combined(operation: np.ufunc, factors: Sequence[np.ndarray]) -> np.ndarray:
    """Return the operation over every combination of one row of each factor, column by column."""
    result = factors[0]
    for factor in factors[1:]:
        result = operation(result[:, None], factor).reshape(-1, factor.shape[1])
    return result


def _one_rule_per_conclusion(system: System) -> System:
    """Return the system whose inputs are the strengths of the output's terms."""
    count = len(system.output.terms)
    itself = (Term("", Trapezoid(0, 1, 1, 1)),)
    inputs = tuple(LinguisticVariable(term.name, 0, 1, itself) for term in system.output.terms)
    rules = tuple(
        Rule(tuple(0 if axis == term else None for axis in range(count)), term)
        for term in range(count)
    )
    return System(inputs, system.output, rules, system.methods)
