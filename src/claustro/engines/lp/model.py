"""A linear model by index. Solvers never see a user's names, which they would mangle."""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import chain
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from claustro.tables.number_text import significant

Floats: TypeAlias = NDArray[np.float64]
Coefficients: TypeAlias = Mapping[int, float]  # by the variable's column

_TRACE = 1e-12  # of a sum's largest part. CBC is given its numbers with 13 digits.
_LAST_BITS = 2e-15  # the same, for a sum of the author's own numbers


class Variable(NamedTuple):
    """A column of a model: its bounds, and whether it takes only whole numbers."""

    lower: float = 0.0
    upper: float = math.inf
    whole: bool = False


class Bound(NamedTuple):
    """The lower or the upper bound of the variable with this index."""

    variable: int
    is_upper: bool

    @property
    def opposite(self) -> "Bound":
        return Bound(self.variable, not self.is_upper)


class Row(NamedTuple):
    """lower ≤ Σ terms ≤ upper. Rows that share a label stand or fall together in a conflict."""

    terms: Coefficients
    lower: float = -math.inf
    upper: float = math.inf
    label: Hashable = None

    @property
    def is_equality(self) -> bool:
        return self.lower == self.upper

    def for_directions(self) -> "Row":
        """Return the row that a direction meets if no distance along it breaks this one."""
        return Row(self.terms, direction_limit(self.lower), direction_limit(self.upper))


class Matrix(NamedTuple):
    """The rows in compressed form."""

    starts: NDArray[np.int32]
    columns: NDArray[np.int32]
    values: Floats
    lower: Floats
    upper: Floats

    @property
    def owners(self) -> NDArray[np.intp]:
        """The row of each coefficient."""
        return np.repeat(np.arange(len(self.lower)), np.diff(self.starts))


@dataclass
class Model:
    """Variables and rows, without an objective. `builder.ModelBuilder` writes one in names."""

    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    @property
    def has_integers(self) -> bool:
        return any(map(attrgetter("whole"), self.variables))

    def add_variable(self, variable: Variable) -> int:
        """Append a variable, and return its index."""
        self.variables.append(variable)
        return len(self.variables) - 1

    def limit(self, bound: Bound) -> float:
        """Return the value of a bound."""
        variable = self.variables[bound.variable]
        return variable.upper if bound.is_upper else variable.lower

    def finite_bounds(self) -> list[Bound]:
        """Return every bound that is not infinite, with a variable's lower one first."""
        columns = range(len(self.variables))
        every = (Bound(column, is_upper) for column in columns for is_upper in (False, True))
        return [bound for bound in every if math.isfinite(self.limit(bound))]

    def with_row(self, row: Row) -> "Model":
        """Return a copy with one more row, at the end."""
        return replace(self, rows=[*self.rows, row])

    def without(self, labels: Collection[Hashable]) -> "Model":
        """Return a copy without the rows that have these labels."""
        return replace(self, rows=[row for row in self.rows if row.label not in labels])

    def relaxed(self) -> "Model":
        """Return a copy in which every variable admits fractions."""
        return replace(self, variables=[each._replace(whole=False) for each in self.variables])

    def with_integers_at(self, values: Floats) -> "Model":
        """Return a copy in which each whole variable is fixed at its value."""
        pairs = zip(self.variables, values.tolist(), strict=True)
        variables = [Variable(value, value) if each.whole else each for each, value in pairs]
        return replace(self, variables=variables)

    def with_fixed_terms_moved(self) -> "Model":
        """Return the same model, with the terms of each fixed variable moved into the limits."""
        fixed = {
            column: each.lower
            for column, each in enumerate(self.variables)
            if each.lower == each.upper
        }
        rows = []
        for row in self.rows:
            if not fixed.keys().isdisjoint(row.terms):
                moved = [
                    -value * fixed[column] for column, value in row.terms.items() if column in fixed
                ]
                terms = {
                    column: value for column, value in row.terms.items() if column not in fixed
                }
                lower = net([row.lower, *moved], _LAST_BITS)
                upper = net([row.upper, *moved], _LAST_BITS)
                row = Row(terms, lower, upper, row.label)
            rows.append(row)
        return replace(self, rows=rows)

    def matrix(self) -> Matrix:
        terms = [row.terms for row in self.rows]
        return Matrix(
            starts=np.cumsum([0, *map(len, terms)], dtype=np.int32),
            columns=np.fromiter(chain.from_iterable(terms), np.int32),
            values=np.fromiter(chain.from_iterable(each.values() for each in terms), float),
            lower=np.array([row.lower for row in self.rows], float),
            upper=np.array([row.upper for row in self.rows], float),
        )

    def bounds(self) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Return the variables' lower bounds, their upper bounds, and which are whole."""
        lower, upper, whole = (
            np.fromiter(chain.from_iterable(self.variables), float).reshape(-1, 3).T
        )
        return lower, upper, whole.astype(bool)

    def checked(self, values: Floats) -> Floats | None:
        """Return the values rounded and within their bounds, or None if they break the model.

        Its tolerances are absolute, and suit only a model whose numbers are near 1.
        """
        lower, upper, whole = self.bounds()
        clean = np.clip(np.where(whole, np.round(values), values), lower, upper)
        if not np.all(np.abs(clean - values) <= 1e-5 + 1e-9 * np.abs(values)):
            return None
        matrix = self.matrix()
        owners = matrix.owners
        products = matrix.values * clean[matrix.columns]
        activity = np.bincount(owners, products, len(self.rows))
        tolerance = 2e-6 + 1e-9 * np.bincount(owners, np.abs(products), len(self.rows))
        holds = (matrix.lower - tolerance <= activity) & (activity <= matrix.upper + tolerance)
        return clean if holds.all() else None


class Status(Enum):
    OPTIMAL = auto()
    TIME_LIMIT = auto()  # with the best values found, if there are any
    UNPROVEN = auto()  # with checked values, which could not be shown to be the best
    INFEASIBLE = auto()
    UNBOUNDED = auto()


@dataclass(frozen=True)
class Solution:
    status: Status
    values: Floats | None = None
    bound: float = -math.inf  # at the time limit: no solution is better than this
    prices: Floats | None = None  # of an LP's rows: its duals or, if it is infeasible, a dual ray


class SolverFailure(Exception):
    """A solver could not start, or ended without an answer that can be trusted."""


def direction_limit(limit: float) -> float:
    """Return a limit as it applies to a direction: 0 if it is finite, and else still infinite."""
    return 0.0 if math.isfinite(limit) else limit


def denoised(value: float) -> float:
    """Return a value in people or money without a solver's noise: 9 decimals and 11 digits."""
    return significant(round(value, 9))


def net(parts: Sequence[float], trace: float = _TRACE) -> float:
    """Return the sum, or 0 if it is no more than `trace` times its largest part."""
    total = math.fsum(parts)
    is_trace = math.isfinite(total) and abs(total) <= trace * max(map(abs, parts), default=0)
    return 0.0 if is_trace else total


def net_value(terms: Coefficients, values: Floats, constant: float = 0.0) -> float:
    """Return Σ coefficient·value + constant, or 0 if it cancels but for a trace of rounding."""
    return net([constant, *(value * float(values[column]) for column, value in terms.items())])


def value_of(terms: Coefficients, values: Floats) -> float:
    """Return Σ coefficient·value."""
    return float(np.fromiter(terms.values(), float) @ values[list(terms)]) if terms else 0.0
