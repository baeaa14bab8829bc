"""A faculty's policy: how the indicators become a priority."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from claustro.engines.fuzzy.audit import Span
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.policy.baremo import Baremo
from claustro.faculty.policy.ladder import Ladder, LadderEngine
from claustro.faculty.policy.points import PointSum
from claustro.faculty.sheets.methods import BAREMO, POINT_SUM, name_of
from claustro.tables.schema.table import Table

Cases = Sequence[Sequence[float]]  # the indicators of each department
Evaluator = Engine | LadderEngine | PointSum | Baremo


@dataclass(frozen=True)
class WithinSets:
    """An evaluator under which a value past an indicator's sets takes their nearest end."""

    evaluator: Evaluator
    inputs: Sequence[LinguisticVariable]

    def infer(self, cases: ArrayLike) -> Floats:
        """Return the priority of each case."""
        return self.evaluator.infer(self.nearest(cases))

    def nearest(self, cases: ArrayLike) -> Floats:
        """Return the cases as they are evaluated, with a row for each."""
        rows = np.asarray(cases, dtype=float).reshape(-1, len(self.inputs))
        lows = [variable.low for variable in self.inputs]
        highs = [variable.high for variable in self.inputs]
        return rows.clip(lows, highs)


@dataclass(frozen=True, kw_only=True)
class Policy:
    """A fuzzy system, with the sheets that it was read from.

    Its rules are written out in `system`, unless it has a `ladder` or `points` in their place.
    A `baremo` is also given as the sum of points that it equals, with two sets for each indicator,
    which come from no sheet.
    """

    criteria: Criteria
    system: System
    sets: Table  # empty for a baremo
    rules: Table | None = None  # only where they are written out
    scores: Table | None = None  # only where it is in force
    ladder: Ladder | None = None  # where it stands for too many rules to write out
    points: Sequence[Sequence[float]] | None = None  # where the priority is their sum
    baremo: Baremo | None = None  # where Inferencia is Baremo
    is_default: bool = False  # it means what the default sets and rules do
    proposed: Sequence[Table] = ()  # those of its sheets that are still Claustro's starting point

    @property
    def tables(self) -> list[Table]:
        if self.baremo:
            return self.criteria.tables
        own = [table for table in (self.sets, self.scores, self.rules) if table]
        return [*self.criteria.tables, *own]

    @property
    def method(self) -> str:
        """The value of the constant Inferencia that stands for this policy."""
        if self.baremo:
            return BAREMO
        return POINT_SUM if self.points else name_of(self.system.methods)

    @property
    def rule_count(self) -> int:
        return self.ladder.rule_count if self.ladder else len(self.system.rules)

    @cached_property
    def spans(self) -> list[Span]:
        """The values that each indicator can take."""
        return list(map(span_of, self.criteria, self.system.inputs))

    @property
    def has_proposed_sets(self) -> bool:
        return self.sets in self.proposed

    @cached_property
    def engine(self) -> Evaluator | WithinSets:
        """What infers the priorities. Nobody chose where proposed sets end, so they refuse none."""
        if self.has_proposed_sets:
            return WithinSets(self.evaluator, self.system.inputs)
        return self.evaluator

    @cached_property
    def evaluator(self) -> Evaluator:
        """The inference itself, which takes each value as it comes."""
        return self.engine_for(self.system)

    def as_evaluated(self, cases: Cases) -> Cases:
        """Return the values at which `engine` evaluates these cases."""
        if isinstance(self.engine, WithinSets):
            nearest: list[list[float]] = self.engine.nearest(cases).tolist()
            return nearest
        return cases

    def engine_for(self, system: System) -> Evaluator:
        """Return the evaluator of this policy with other sets or methods. A baremo has neither."""
        if self.baremo:
            return self.baremo
        if self.points:
            return PointSum(system.inputs, self.points)
        return LadderEngine(system, self.ladder) if self.ladder else Engine(system)

    def fired(self, cases: Cases) -> Iterator[list[tuple[Rule, float]]]:
        """Yield, for each case, the rules that fire and their strengths. A sum has none."""
        if isinstance(self.evaluator, Engine):
            for fired in self.evaluator.fired(cases):
                yield [(self.system.rules[position], strength) for position, strength in fired]
        elif isinstance(self.evaluator, LadderEngine):
            for case in cases:
                yield list(self.evaluator.fired(case))
        else:
            for _ in cases:
                yield []


def span_of(criterion: Criterion, variable: LinguisticVariable) -> Span:
    """Return the values that an indicator can take: where it has no limit, as far as its sets."""
    low = min(0.0, variable.low) if criterion.is_signed else 0.0
    high = variable.high if criterion.top is None else criterion.top
    return float(low), float(max(low, high))
