"""Goals, after Lee and Clayton: rows that may be missed, at a cost that has a priority."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.engines.lp.checking.proofs import TOLERANCE
from claustro.engines.lp.model import Bound, Floats, Model, Row, Variable, net_value
from claustro.engines.lp.programme import Programme
from claustro.jobs.linear_model.sheets import BOTH, EXCESS, SHORTFALL


class Goal(NamedTuple):
    """A row of Objetivos."""

    row: int  # the position of its restriction
    deviation: str
    priority: int
    weight: float

    @property
    def sides(self) -> Sequence[str]:
        """The deviations that count."""
        return (SHORTFALL, EXCESS) if self.deviation == BOTH else (self.deviation,)


class Attainment(NamedTuple):
    """How near a solution comes to a goal."""

    goal: Goal
    name: str
    target: float  # of a range, the nearer end
    reached: float
    shortfall: float
    excess: float

    @property
    def missed_by(self) -> float:
        """The deviation that counts."""
        by_side = {SHORTFALL: self.shortfall, EXCESS: self.excess}
        return sum(by_side[side] for side in self.goal.sides)


def with_goals(programme: Programme, goals: Sequence[Goal]) -> Programme:
    """Return the programme in which these rows may be missed, and each level adds up by how much.

    A side of a row that no goal counts is left open.
    """
    model = Model(list(programme.model.variables), list(programme.model.rows))
    names = list(programme.variable_names)
    columns: dict[tuple[int, str], int] = {}
    levels: dict[int, dict[int, float]] = {}
    for goal in sorted(goals, key=lambda each: each.priority):
        level = levels.setdefault(goal.priority, {})
        for side in goal.sides:
            if (goal.row, side) not in columns:
                columns[goal.row, side] = model.add_variable(Variable())
                names.append(f"{side} de {programme.row_names[goal.row]}")
            if goal.weight:
                level[columns[goal.row, side]] = goal.weight
    rows = {goal.row for goal in goals}
    for row in rows:
        model.rows[row] = _missable(
            model.rows[row], columns.get((row, SHORTFALL)), columns.get((row, EXCESS))
        )
    deviation_floors = {Bound(column, is_upper=False) for column in columns.values()}
    return replace(
        programme,
        model=model,
        variable_names=names,
        rigid=programme.rigid | rows | deviation_floors,
        levels=levels,
        deviation_count=len(columns),
    )


def attainment(goal: Goal, name: str, row: Row, values: Floats) -> Attainment:
    """Return how near the values come to a goal, whose row is given as its author wrote it."""
    lower, upper = _targets(row)
    reached = net_value(row.terms, values)
    parts = (value * values[column] for column, value in row.terms.items() if values[column] % 1)
    noise = TOLERANCE * sum(map(abs, parts))  # whole numbers have none

    def beyond_noise(deviation: float) -> float:
        return deviation if deviation > noise else 0.0

    return Attainment(
        goal=goal,
        name=name,
        target=min(lower, upper, key=lambda each: abs(each - reached)),
        reached=reached,
        shortfall=beyond_noise(-net_value(row.terms, values, -lower)),
        excess=beyond_noise(net_value(row.terms, values, -upper)),
    )


def _targets(row: Row) -> tuple[float, float]:
    """Return the values below and above which a row deviates. They differ only in a range."""
    limits = [limit for limit in (row.lower, row.upper) if math.isfinite(limit)]
    return limits[0], limits[-1]


def _missable(row: Row, shortfall: int | None, excess: int | None) -> Row:
    lower, upper = _targets(row)
    terms = dict(row.terms)
    if shortfall is None:
        lower = -math.inf
    else:
        terms[shortfall] = 1.0
    if excess is None:
        upper = math.inf
    else:
        terms[excess] = -1.0
    return Row(terms, lower, upper, row.label)
