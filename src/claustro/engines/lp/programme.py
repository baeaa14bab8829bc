"""A whole problem as its author states it: a model, an objective, names, and what may be moved."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from claustro.engines.lp.model import Bound, Coefficients, Floats, Model, Row, net_value

Limit: TypeAlias = int | Bound  # a row, by its index, or a variable's bound

CANCELLED = 1e-11  # a sum this small, relative to its largest part, is only rounding


class Share(NamedTuple):
    """A row that compares `part` with `percent` % of `base`. Its limit is that percentage."""

    part: Coefficients
    base: Coefficients
    percent: float

    def terms(self) -> Coefficients:
        """Return part − percent/100·base, which the row compares with 0."""
        fraction = self.percent / 100
        return combined([(1.0, self.part), (-fraction, self.base)])

    def percent_in(self, values: Floats) -> float:
        """Return the percentage that a solution comes to, or `percent` if its base is 0."""
        base = net_value(self.base, values)
        return 100 * net_value(self.part, values) / base if base else self.percent


@dataclass(frozen=True)
class Programme:
    """A model with its objective and its names. Each row's label is its index."""

    model: Model
    objective: Coefficients
    variable_names: Sequence[str]
    row_names: Sequence[str]
    maximise: bool = False
    offset: float = 0.0
    rigid: frozenset[Limit] = frozenset()  # no repair may move these
    tolerances: Mapping[int, float] = field(default_factory=dict)  # by row
    firm_ceilings: frozenset[int] = frozenset()  # rows whose tolerance only lets them fall short
    shares: Mapping[int, Share] = field(default_factory=dict)  # by row
    # Goals: sums of deviations that are minimised in order, before the objective.
    levels: Mapping[int, Coefficients] = field(default_factory=dict)  # by priority
    level_names: Mapping[int, str] = field(default_factory=dict)  # of those that are no deviation
    deviation_count: int = 0  # the last variables, which are not the author's

    @property
    def has_objective(self) -> bool:
        """Whether there is an objective to report. Goals need none."""
        return not self.levels or bool(self.objective or self.offset)

    @property
    def sign(self) -> int:
        """The factor that turns the objective into one to minimise."""
        return -1 if self.maximise else 1

    @property
    def costs(self) -> Coefficients:
        """The objective to minimise."""
        return {column: self.sign * value for column, value in self.objective.items() if value}

    def value(self, values: Floats) -> float:
        """Return the objective's value in a solution."""
        return net_value(self.objective, values, self.offset)

    def relaxed(self) -> "Programme":
        return replace(self, model=self.model.relaxed())

    def with_rows(self, changed: Mapping[int, Row]) -> "Programme":
        """Return a copy in which these rows replace the ones at their indices."""
        rows = [changed.get(index, row) for index, row in enumerate(self.model.rows)]
        return replace(self, model=replace(self.model, rows=rows))

    def with_percent(self, row: int, percent: float) -> "Programme":
        """Return a copy in which a share's row is written for another percentage."""
        terms = self.shares[row]._replace(percent=percent).terms()
        return self.with_rows({row: self.model.rows[row]._replace(terms=terms)})


def combined(parts: Sequence[tuple[float, Coefficients]]) -> dict[int, float]:
    """Return Σ factor·terms.

    What cancels on paper is left out, even where binary arithmetic leaves a trace of it.
    """
    products: dict[int, list[float]] = {}
    for factor, terms in parts:
        for column, value in terms.items():
            products.setdefault(column, []).append(factor * value)
    sums = {}
    for column, values in products.items():
        total = math.fsum(values)
        if abs(total) > CANCELLED * max(map(abs, values)):
            sums[column] = total
    return sums
