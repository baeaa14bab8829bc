"""Write a linear model as its equations read, in names and not in column numbers.

>>> cost, sections = {"titular": 90, "auxiliar": 40}, {"titular": 2, "auxiliar": 3}
>>> build = ModelBuilder()
>>> hired = build.variables(cost, name=lambda rank: f"Contratados como {rank}", whole=True)
>>> build.require(hired.dot(sections) >= 20, "Secciones")
>>> build.require(hired["auxiliar"] <= 2 * hired["titular"] + 1, "Tutela")
>>> build.require(hired["titular"].percent_of(hired.sum()) >= 25, "Cuota", rigid=True)
>>> programme = build.programme(hired.dot(cost))
>>> programme.model.rows[1]
Row(terms={1: 1.0, 0: -2.0}, lower=-inf, upper=1.0, label=1)

Which of several equal optima a solver returns depends on order, so order is kept. Variables and
rows stand as they were added. A row's terms stand as they were first written, with the right side
moved to the left; `Expression.in_variable_order` sorts them. A term that is zero, or that cancels,
is left out.
"""

import math
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from claustro.engines.lp.model import Coefficients, Floats, Model, Row, Variable, value_of
from claustro.engines.lp.programme import CANCELLED, Limit, Programme, Share, combined

Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True, slots=True)
class Constraint:
    """What a comparison gives: lower ≤ Σ terms ≤ upper. `ModelBuilder.require` takes it."""

    terms: Coefficients
    lower: float
    upper: float
    share: Share | None = None

    def __bool__(self) -> bool:
        # Python would silently keep only one half of `1 <= x <= 2`.
        raise TypeError("a constraint is neither true nor false; for two limits use between()")

    def in_variable_order(self) -> "Constraint":
        """Return the same constraint with its terms in the order that the variables were added."""
        return replace(self, terms=dict(sorted(self.terms.items())))


class Expression:
    """Σ coefficient·variable + constant. Arithmetic gives a new one; comparing, a Constraint."""

    __slots__ = ("constant", "terms")
    __array_ufunc__ = None  # so that a numpy number on the left leaves the operation to us

    def __init__(self, terms: Coefficients | None = None, constant: float = 0.0) -> None:
        self.terms: Coefficients = terms or {}
        self.constant = constant

    def __repr__(self) -> str:
        return f"Expression({self.terms}, {self.constant})"

    def __add__(self, other: "Expression | float") -> "Expression":
        return self._plus(1.0, other)

    def __radd__(self, other: float) -> "Expression":
        return self._plus(1.0, other)

    def __sub__(self, other: "Expression | float") -> "Expression":
        return self._plus(-1.0, other)

    def __rsub__(self, other: float) -> "Expression":
        return -self + other

    def __neg__(self) -> "Expression":
        return self * -1.0

    def __mul__(self, factor: float) -> "Expression":
        if not factor:
            return Expression()
        terms = {column: factor * value for column, value in self.terms.items()}
        return Expression(terms, factor * self.constant + 0.0)

    def __rmul__(self, factor: float) -> "Expression":
        return self * factor

    def __le__(self, other: "Expression | float") -> Constraint:
        return (self - other).between(-math.inf, 0.0)

    def __ge__(self, other: "Expression | float") -> Constraint:
        return (self - other).between(0.0, math.inf)

    def __eq__(self, other: "Expression | float") -> Constraint:  # type: ignore[override]
        return (self - other).between(0.0, 0.0)

    def between(self, lower: float, upper: float) -> Constraint:
        """Return the constraint lower ≤ self ≤ upper. Either limit may be infinite."""
        return Constraint(self.terms, lower - self.constant, upper - self.constant)

    def percent_of(self, base: "Expression") -> "Percentage":
        """Return 100·self/base, to be compared with a number. Neither may have a constant."""
        if self.constant or base.constant:
            raise ValueError("a percentage cannot have a constant")
        return Percentage(self.terms, base.terms)

    def in_variable_order(self) -> "Expression":
        """Return the same sum with its terms in the order that the variables were added."""
        return Expression(dict(sorted(self.terms.items())), self.constant)

    def value(self, solution: Floats) -> float:
        """Return what the expression comes to in a solution of its model."""
        return value_of(self.terms, solution) + self.constant

    def _plus(self, sign: float, other: "Expression | float") -> "Expression":
        if not isinstance(other, Expression):
            return Expression(self.terms, self.constant + sign * other)
        terms = dict(self.terms)
        for column, value in other.terms.items():
            before = terms.get(column)
            if before is None:
                terms[column] = sign * value
            elif abs(after := before + sign * value) > CANCELLED * max(abs(before), abs(value)):
                terms[column] = after
            else:
                del terms[column]
        return Expression(terms, self.constant + sign * other.constant)


def total(expressions: Iterable[Expression]) -> Expression:
    """Return the sum of many expressions, in linear time and with one rounding per coefficient."""
    parts = list(expressions)
    terms: dict[int, float] = {}
    for part in parts:
        terms.update(part.terms)
    if len(terms) < sum(len(part.terms) for part in parts):  # some variable is in several parts
        terms = combined([(1.0, part.terms) for part in parts])
    return Expression(terms, math.fsum(part.constant for part in parts))


@dataclass(frozen=True, eq=False)
class Percentage:
    """100·part/base. Its constraint remembers the percentage, so that a repair can move it."""

    part: Coefficients
    base: Coefficients

    def __le__(self, percent: float) -> Constraint:
        return self.between(-math.inf, percent)

    def __ge__(self, percent: float) -> Constraint:
        return self.between(percent, math.inf)

    def __eq__(self, percent: float) -> Constraint:  # type: ignore[override]
        return self.between(percent, percent)

    def between(self, lower: float, upper: float) -> Constraint:
        """Return the constraint for one percentage: the other limit is the same, or infinite."""
        percents = {limit for limit in (lower, upper) if math.isfinite(limit)}
        if len(percents) != 1:
            raise ValueError("a row holds exactly one percentage")
        percent = percents.pop()
        share = Share(self.part, self.base, percent)
        return Constraint(share.terms(), lower - percent, upper - percent, share)


class VariableFamily(Generic[Key]):
    """One variable for each key. Its sums follow the order of its own keys."""

    def __init__(self, columns: Mapping[Key, int]) -> None:
        self._columns = columns

    def __getitem__(self, key: Key) -> Expression:
        return Expression({self._columns[key]: 1.0})

    def __iter__(self) -> Iterator[Key]:
        return iter(self._columns)

    def __contains__(self, key: object) -> bool:
        return key in self._columns

    def sum(self, where: Container[Key] | Callable[[Key], object] | None = None) -> Expression:
        """Return the sum of all, of those whose key is in `where`, or of those that it accepts."""
        columns = self._columns.items()
        if where is None:
            return Expression({column: 1.0 for _, column in columns})
        if callable(where):
            return Expression({column: 1.0 for key, column in columns if where(key)})
        return Expression({column: 1.0 for key, column in columns if key in where})

    def dot(self, coefficients: Mapping[Key, float] | Callable[[Key], float]) -> Expression:
        """Return Σ coefficient(key)·variable[key]. A mapping must hold every key."""
        coefficient_of = coefficients if callable(coefficients) else coefficients.__getitem__
        terms = {}
        for key, column in self._columns.items():
            coefficient = coefficient_of(key)
            if coefficient:
                terms[column] = coefficient
        return Expression(terms)

    def values(self, solution: Floats) -> dict[Key, float]:
        """Return each key's value in a solution of the model."""
        found = solution[list(self._columns.values())].tolist()
        return dict(zip(self._columns, found, strict=True))


class ModelBuilder:
    """Collects named variables and constraints, and gives them as a Model or as a Programme."""

    def __init__(self) -> None:
        self.model = Model()
        self._variable_names: list[str] = []
        self._row_names: list[str] = []
        self._rigid: set[Limit] = set()
        self._tolerances: dict[int, float] = {}
        self._shares: dict[int, Share] = {}

    def variable(
        self, name: str, *, lower: float = 0.0, upper: float = math.inf, whole: bool = False
    ) -> Expression:
        """Add one variable, and return it."""
        return Expression({self._add(name, Variable(lower, upper, whole)): 1.0})

    def variables(
        self,
        keys: Iterable[Key],
        name: Callable[[Key], str],
        *,
        lower: float = 0.0,
        upper: float = math.inf,
        whole: bool = False,
    ) -> VariableFamily[Key]:
        """Add one variable for each key, in the keys' order, and return them."""
        variable = Variable(lower, upper, whole)
        columns: dict[Key, int] = {}
        for key in keys:
            if key in columns:
                raise ValueError(f"two variables for {key!r}")
            columns[key] = self._add(name(key), variable)
        return VariableFamily(columns)

    def require(
        self,
        constraint: Constraint,
        name: str,
        *,
        label: Hashable = None,
        rigid: bool = False,
        tolerance: float | None = None,
    ) -> None:
        """Add a constraint as the next row.

        A conflict in `model` names the row by its `label`. In a programme, no repair moves a
        `rigid` row, and the fuzzy methods may exceed it by its `tolerance`.
        """
        index = len(self.model.rows)
        self.model.rows.append(Row(constraint.terms, constraint.lower, constraint.upper, label))
        self._row_names.append(name)
        if rigid:
            self._rigid.add(index)
        if tolerance:
            self._tolerances[index] = tolerance
        if constraint.share:
            self._shares[index] = constraint.share

    def programme(
        self, objective: Expression, *, maximise: bool = False, rigid_bounds: bool = False
    ) -> Programme:
        """Return all that has been added, with this objective and each row labelled by its index.

        With `rigid_bounds`, no repair moves a variable's bound.
        """
        rows = [row._replace(label=index) for index, row in enumerate(self.model.rows)]
        bounds = self.model.finite_bounds() if rigid_bounds else []
        return Programme(
            model=Model(list(self.model.variables), rows),
            objective=objective.terms,
            variable_names=list(self._variable_names),
            row_names=list(self._row_names),
            maximise=maximise,
            offset=objective.constant,
            rigid=frozenset(self._rigid.union(bounds)),
            tolerances=dict(self._tolerances),
            shares=dict(self._shares),
        )

    def _add(self, name: str, variable: Variable) -> int:
        self._variable_names.append(name)
        return self.model.add_variable(variable)
