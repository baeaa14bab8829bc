"""A model as its author typed it, and the subject of study that it makes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.engines.lp.model import Bound, Floats, Model, Row, Variable
from claustro.engines.lp.programme import Limit, Programme
from claustro.jobs.linear_model.goals import Attainment, Goal, attainment, with_goals
from claustro.jobs.linear_model.sheets import BETWEEN, MAXIMISE, MINIMISE
from claustro.lp_reports.sheets import sides
from claustro.lp_reports.subject import Wording, expression, mention
from claustro.tables.number_text import figure
from claustro.tables.problems import Location


@dataclass
class Line:
    """The objective, or a restriction."""

    name: str
    sense: str
    value: Fuzzy
    upper_value: float | None
    tolerance: float | None
    is_rigid: bool
    remark: str | None
    origin: Location
    coefficients: dict[int, Fuzzy] = field(default_factory=dict)  # by the variable's position

    @property
    def is_objective(self) -> bool:
        return self.sense in (MINIMISE, MAXIMISE)

    def terms(self, grade: float | None) -> dict[int, float]:
        """Return the coefficients that are not zero at a grade."""
        values = {column: each.at(grade) for column, each in self.coefficients.items()}
        return {column: value for column, value in values.items() if value}

    def row(self, grade: float | None, label: int) -> Row:
        value = self.value.at(grade)
        if self.sense == BETWEEN and self.upper_value is not None:
            return Row(self.terms(grade), value, self.upper_value, label)
        return Row(self.terms(grade), *sides(self.sense, value), label)


@dataclass(frozen=True)
class Unknown:
    """A variable, with its name and where it was written."""

    name: str
    variable: Variable
    origin: Location
    typed_bounds: Mapping[bool, Location] = field(default_factory=dict)  # by is_upper
    is_rigid: bool = False
    remark: str | None = None
    is_binary: bool = False


@dataclass(frozen=True)
class Statement:
    """A whole model, with what `lp_reports` needs to study and explain it."""

    objective: Line | None  # a model with goals needs none
    restrictions: Sequence[Line]
    unknowns: Sequence[Unknown]
    whole: bool  # if not, the integer variables take fractions
    goals: Sequence[Goal] = ()

    @property
    def is_fuzzy(self) -> bool:
        lines = filter(None, (self.objective, *self.restrictions))
        numbers = (each for line in lines for each in (line.value, *line.coefficients.values()))
        return any(number.range for number in numbers)

    def at(self, grade: float | None) -> Programme:
        """Return the programme at a grade, or with the plain values if there is no grade."""
        lines = dict(enumerate(self.restrictions))
        rows = [line.row(grade, index) for index, line in lines.items()]
        model = Model([unknown.variable for unknown in self.unknowns], rows)
        programme = Programme(
            model=model if self.whole else model.relaxed(),
            objective={},
            variable_names=[unknown.name for unknown in self.unknowns],
            row_names=[line.name for line in self.restrictions],
            rigid=self._rigid_limits(model),
            tolerances={index: line.tolerance for index, line in lines.items() if line.tolerance},
        )
        if self.objective:
            programme = replace(
                programme,
                objective=self.objective.terms(grade),
                maximise=self.objective.sense == MAXIMISE,
                offset=self.objective.value.at(grade),
            )
        return with_goals(programme, self.goals) if self.goals else programme

    def _rigid_limits(self, model: Model) -> frozenset[Limit]:
        """Return the rows and bounds that no repair may move."""
        rigid: set[Limit] = {index for index, line in enumerate(self.restrictions) if line.is_rigid}
        for bound in model.finite_bounds():
            # A bound that nobody typed is part of what the variable means, as are a binary's.
            unknown = self.unknowns[bound.variable]
            is_outermost = unknown.is_binary and model.limit(bound) == int(bound.is_upper)
            if unknown.is_rigid or is_outermost or bound.is_upper not in unknown.typed_bounds:
                rigid.add(bound)
        return frozenset(rigid)

    def attainments(self, values: Floats, grade: float | None) -> list[Attainment]:
        """Return how near a solution comes to each goal, as it stands at a grade."""
        lines = [self.restrictions[goal.row] for goal in self.goals]
        return [
            attainment(goal, line.name, line.row(grade, goal.row), values)
            for goal, line in zip(self.goals, lines, strict=True)
        ]

    def wording(self, limit: Limit, grade: float | None) -> Wording:
        """Return a row or a bound as a formula, and where it is written."""
        if isinstance(limit, Bound):
            return _bound_wording(self.unknowns[limit.variable], limit.is_upper)
        line = self.restrictions[limit]
        formula = _row_formula(line.row(grade, limit), [each.name for each in self.unknowns])
        return Wording(_with_remark(formula, line.remark), line.origin)


def _bound_wording(unknown: Unknown, is_upper: bool) -> Wording:
    if is_upper:
        formula = f"{mention(unknown.name)} ≤ {figure(unknown.variable.upper)}"
    else:
        formula = f"{mention(unknown.name)} ≥ {figure(unknown.variable.lower)}"
    origin = unknown.typed_bounds.get(is_upper, unknown.origin)
    return Wording(_with_remark(formula, unknown.remark), origin)


def _row_formula(row: Row, names: Sequence[str]) -> str:
    terms = expression(row.terms, names)
    if row.lower == row.upper:
        return f"{terms} = {figure(row.lower)}"
    if math.isinf(row.upper):
        return f"{terms} ≥ {figure(row.lower)}"
    if math.isinf(row.lower):
        return f"{terms} ≤ {figure(row.upper)}"
    return f"{figure(row.lower)} ≤ {terms} ≤ {figure(row.upper)}"


def _with_remark(formula: str, remark: str | None) -> str:
    return f"{remark.rstrip('.')}: {formula}" if remark else formula
