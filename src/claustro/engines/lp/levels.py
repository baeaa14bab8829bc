"""Minimising several objectives in order: none may worsen an earlier one."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from claustro.engines.lp.model import (
    Coefficients,
    Floats,
    Model,
    Row,
    Solution,
    SolverFailure,
    Status,
    value_of,
)
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.engines.lp.solvers.scaling import balanced

# How much a solved level may worsen, at each attempt. In fractions the first attempt allows
# nothing, because a later level would use any slack, and the cost would show it. Whole numbers
# cannot use so little, and need some: with a slack near its own tolerance, HiGHS cuts off the
# optimum.
_SLACKS = (0.0, 1e-10, 1e-8, 1e-6)
_SLACKS_FOR_INTEGERS = (1e-5, 1e-4)


@dataclass(frozen=True)
class Outcome:
    """How minimising in order ended. It has no values if no solution was found."""

    status: Status
    values: Floats | None = None
    gaps: Sequence[float] = ()  # per objective: how much lower it might be. 0 where proven.


def level_weights(count: int) -> list[int]:
    """Return the weights that merge levels into one sum: each is ten times the next."""
    return [10**rank for rank in reversed(range(count))]


def held_limit(reached: float, has_integers: bool, attempt: int = 0) -> float:
    """Return the most that a solved level may come to while later ones are minimised.

    Each further attempt leaves more room.
    """
    if not has_integers:
        return reached + _SLACKS[attempt] * (1 + reached)
    if reached > 1e-9:
        return reached + _SLACKS_FOR_INTEGERS[attempt]
    # A level met in full stays at exactly 0, which spares the solver its deviations.
    return reached


def added_gaps(some: Sequence[float], others: Sequence[float]) -> list[float]:
    """Return the gaps, level by level, of two models that share no variable taken as one."""
    return [one + other for one, other in zip_longest(some, others, fillvalue=0.0)]


def minimise_in_order(
    model: Model,
    objectives: Sequence[Coefficients],
    solver: Solver,
    on_level: Callable[[int], None] = lambda level: None,
) -> Outcome:
    """Minimise each objective in turn, holding the earlier ones at what they reached.

    Only the last may be negative anywhere. `on_level` is told the index of each one that needs
    a solve. Raises SolverFailure.
    """
    values: Floats | None = None
    reached: list[tuple[Coefficients, float]] = []
    bounds: dict[int, float] = {}  # of the levels that are not proven
    status = Status.OPTIMAL
    for level, objective in enumerate(objectives):
        if not objective and level < len(objectives) - 1:
            continue
        floor = _floor(model, objective)
        if values is None or value_of(objective, values) > floor:
            on_level(level)
            solution = solve_holding(model, objective, reached, solver, values)
            values = _better(objective, solution.values, values)
            if values is None or solution.status is Status.UNBOUNDED:
                return Outcome(solution.status)
            if solution.status is not Status.OPTIMAL:
                bounds[level] = max(floor, solution.bound)
                if status is not Status.TIME_LIMIT:
                    status = solution.status
        reached.append((objective, value_of(objective, values)))
    assert values is not None
    if bounds and model.has_integers:
        values = settled(model, objectives, values, solver.seconds)
    return Outcome(status, values, _gaps(objectives, values, bounds))


def _better(objective: Coefficients, new: Floats | None, old: Floats | None) -> Floats | None:
    """Return the solution that costs less, of those that exist. The new one wins a tie."""
    found = [values for values in (new, old) if values is not None]
    return min(found, key=lambda values: value_of(objective, values), default=None)


def _gaps(
    objectives: Sequence[Coefficients], values: Floats, bounds: Mapping[int, float]
) -> list[float]:
    """Return how far each objective is above its bound. A level without one is proven."""
    gaps = [0.0] * len(objectives)
    for level, bound in bounds.items():
        gaps[level] = max(0.0, value_of(objectives[level], values) - bound)
    return gaps


def settled(
    model: Model, objectives: Sequence[Coefficients], values: Floats, seconds: float
) -> Floats:
    """Return the best values that go with the same whole numbers.

    An interrupted search leaves deviations larger than its whole numbers need, and so does the
    room that a level is given in whole numbers.
    """
    fixed = model.with_integers_at(values)
    rest = [
        {column: value for column, value in objective.items() if not model.variables[column].whole}
        for objective in objectives
    ]
    solver = Solver(HIGHS, seconds, in_process=True)
    try:
        outcome = minimise_in_order(fixed.with_fixed_terms_moved(), rest, solver)
    except SolverFailure:
        return values
    if outcome.status is Status.OPTIMAL and outcome.values is not None:
        return outcome.values
    return values


def solve_holding(
    model: Model,
    objective: Coefficients,
    reached: Sequence[tuple[Coefficients, float]],
    solver: Solver,
    known: Floats | None,
) -> Solution:
    """Minimise an objective without worsening the earlier ones.

    `reached` pairs each earlier objective with its value in the solution `known`. That solution is
    returned, as unproven, if no solver finds another. Without `known` nothing is held, and
    SolverFailure may be raised.
    """
    if known is None:
        return solver.solve(model, objective)
    # The known values satisfy this model, so "infeasible" can only be rounding.
    slacks = _SLACKS_FOR_INTEGERS if model.has_integers else _SLACKS
    for attempt in range(len(slacks)):
        held = Model(model.variables, [*model.rows, *held_rows(model, reached, attempt)])
        try:
            solution = solver.solve(held, objective, known)
        except SolverFailure:
            continue
        if solution.status is not Status.INFEASIBLE:
            return solution
    return Solution(Status.UNPROVEN, known)


def held_rows(
    model: Model, reached: Sequence[tuple[Coefficients, float]], attempt: int = 0
) -> list[Row]:
    """Return the rows that hold each level at what it reached, with room in its own units."""
    has_integers = model.has_integers
    if not has_integers and not attempt:
        return [Row(terms, upper=value) for terms, value in reached]
    columns = balanced(model, {}).columns.tolist()
    rows = []
    for terms, value in reached:
        steps = (
            _step(model, column, weight, columns[column])
            for column, weight in terms.items()
            if weight
        )
        unit = 10.0 ** round(math.log10(min(steps, default=1.0)))
        limit = held_limit(value / unit, has_integers, attempt)
        rows.append(Row({column: weight / unit for column, weight in terms.items()}, upper=limit))
    return rows


def _step(model: Model, column: int, weight: float, column_unit: float) -> float:
    """Return the size that one term suggests for the unit in which its level is measured."""
    size = abs(weight) * column_unit
    # Sums of large whole costs may differ by cents.
    return max(1.0, size / 1e3) if model.variables[column].whole and size > 1 else size


def _floor(model: Model, objective: Coefficients) -> float:
    """Return 0 if the objective cannot be negative, as is true of deviations and costs, or −∞."""
    terms = objective.items()
    is_positive = all(cost >= 0 and model.variables[column].lower >= 0 for column, cost in terms)
    return 0.0 if is_positive else -math.inf
