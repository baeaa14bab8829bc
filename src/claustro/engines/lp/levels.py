"""Minimising several objectives in order: none may worsen an earlier one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from claustro.engines.lp.model import (
    Floats,
    Model,
    Row,
    Solution,
    SolverFailure,
    Status,
    Terms,
    value_of,
)
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.engines.lp.solvers.scaling import balanced

# Room left to a solved level. None is tried first: a later level would spend it, and it
# would show in the cost. Whole numbers cannot spend it, and need it: with room near its own
# tolerance, HiGHS cuts off the optimum.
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
    objectives: Sequence[Terms],
    solver: Solver,
    on_level: Callable[[int], None] = lambda level: None,
) -> Outcome:
    """Minimise each objective in turn, holding the earlier ones at what they reached.

    Only the last may be negative anywhere. `on_level` is told the index of each one that needs
    a solve.
    """
    values: Floats | None = None
    reached: list[tuple[Terms, float]] = []
    bounds: dict[int, float] = {}  # of the levels that are not proven
    status = Status.OPTIMAL
    for level, objective in enumerate(objectives):
        if objective or level == len(objectives) - 1:
            floor = _floor(model, objective)
            if values is None or value_of(objective, values) > floor:
                on_level(level)
                solution = solve_holding(model, objective, reached, solver, values)
                found = [each for each in (solution.values, values) if each is not None]
                if not found or solution.status is Status.UNBOUNDED:
                    return Outcome(solution.status)
                values = min(found, key=lambda each: value_of(objective, each))
                if solution.status is not Status.OPTIMAL:
                    bounds[level] = max(floor, solution.bound)
                    status = status if status is Status.TIME_LIMIT else solution.status
            reached.append((objective, value_of(objective, values)))
    assert values is not None
    if bounds and model.has_integers:
        values = settled(model, objectives, values, solver.seconds)
    gaps = [
        max(0.0, value_of(objective, values) - bounds[level]) if level in bounds else 0.0
        for level, objective in enumerate(objectives)
    ]
    return Outcome(status, values, gaps)


def settled(model: Model, objectives: Sequence[Terms], values: Floats, seconds: float) -> Floats:
    """Return the best values that go with the same whole numbers.

    An interrupted search leaves deviations larger than its whole numbers need, and so does the
    room that a level is given in whole numbers.
    """
    fixed = model.with_integers_at(values)
    rest = [
        {at: value for at, value in objective.items() if not model.variables[at].whole}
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
    objective: Terms,
    reached: Sequence[tuple[Terms, float]],
    solver: Solver,
    known: Floats | None,
) -> Solution:
    """Minimise without worsening what has been reached, which `known` attains."""
    if known is None:
        return solver.solve(model, objective)
    # The known values satisfy this model, so "infeasible" can only be rounding.
    for attempt in range(len(_SLACKS_FOR_INTEGERS if model.has_integers else _SLACKS)):
        held = Model(model.variables, [*model.rows, *held_rows(model, reached, attempt)])
        try:
            solution = solver.solve(held, objective, known)
        except SolverFailure:
            continue
        if solution.status is not Status.INFEASIBLE:
            return solution
    return Solution(Status.UNPROVEN, known)


def held_rows(model: Model, reached: Sequence[tuple[Terms, float]], attempt: int = 0) -> list[Row]:
    """Return the rows that hold each level at what it reached, with room in its own units."""
    has_integers = model.has_integers
    if not has_integers and not attempt:
        return [Row(terms, upper=value) for terms, value in reached]
    columns = balanced(model, {}).columns.tolist()
    rows = []
    for terms, value in reached:
        steps = (_step(model, at, weight, columns[at]) for at, weight in terms.items() if weight)
        unit = 10.0 ** round(math.log10(min(steps, default=1.0)))
        limit = held_limit(value / unit, has_integers, attempt)
        rows.append(Row({at: weight / unit for at, weight in terms.items()}, upper=limit))
    return rows


def _step(model: Model, at: int, weight: float, column_unit: float) -> float:
    """Return how much of a level counts as one, to judge by one of its terms."""
    size = abs(weight) * column_unit
    # Sums of large whole costs may differ by cents.
    return max(1.0, size / 1e3) if model.variables[at].whole and size > 1 else size


def _floor(model: Model, objective: Terms) -> float:
    """Return 0 if the objective cannot be negative, as is true of deviations and costs, or −∞."""
    terms = objective.items()
    is_positive = all(cost >= 0 and model.variables[at].lower >= 0 for at, cost in terms)
    return 0.0 if is_positive else -math.inf
