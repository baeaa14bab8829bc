"""The best value of a programme, or the proof that it has none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from claustro.engines.lp.checking.lattice import with_rounding_cuts
from claustro.engines.lp.checking.proofs import TOLERANCE
from claustro.engines.lp.levels import held_rows, minimise_in_order, settled
from claustro.engines.lp.model import (
    Bound,
    Coefficients,
    Floats,
    Model,
    Row,
    SolverFailure,
    Status,
    Variable,
    direction_limit,
    net_value,
    value_of,
)
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solver import HIGHS, Solver


@dataclass(frozen=True)
class Optimum:
    """How optimising ended. It has no values and no value if no solution was found."""

    status: Status
    values: Floats | None = None
    value: float | None = None
    gap: float = 0.0  # at the time limit: how much better it might be
    direction: Floats | None = None  # if unbounded: a way to improve for ever
    levels: Sequence[float] = ()  # what each level of goals comes to
    level_gaps: Sequence[float] = ()


def optimise(programme: Programme, solver: Solver) -> Optimum:
    """Return the programme's best solution, or the reason why it has none. Raises SolverFailure.

    Solvers confuse "unbounded" with "infeasible". So a programme is called unbounded only if it has
    both a solution and a direction in which to improve for ever.
    """
    direction = endless_direction(programme, solver.seconds)
    if direction is not None:
        solution = solver.solve(programme.model, {})
        if solution.values is None:
            return Optimum(solution.status)
        solver.used.add(HIGHS)  # which found the direction
        return Optimum(Status.UNBOUNDED, direction=direction)
    optimum = _by_levels(programme, solver) if programme.levels else _at_once(programme, solver)
    if optimum.status is Status.UNBOUNDED:
        raise SolverFailure("unbounded, but in no direction")
    return optimum


def _at_once(programme: Programme, solver: Solver) -> Optimum:
    costs = programme.costs
    solution = solver.solve(programme.model, costs)
    if solution.values is None:
        return Optimum(solution.status)
    is_stopped = solution.status is Status.TIME_LIMIT
    gap = max(0.0, value_of(costs, solution.values) - solution.bound) if is_stopped else 0.0
    return Optimum(solution.status, solution.values, programme.value(solution.values), gap)


def _by_levels(programme: Programme, solver: Solver) -> Optimum:
    levels = list(programme.levels.values())
    objectives = [*levels, programme.costs]
    model = programme.model
    deviations = {
        column for level in levels for column in level if not model.variables[column].whole
    }
    if deviations:
        model = with_rounding_cuts(model, deviations)
    outcome = minimise_in_order(model, objectives, solver)
    if outcome.values is None:
        return Optimum(outcome.status)
    values = outcome.values
    if programme.model.has_integers:
        values = settled(programme.model, objectives, values, solver.seconds)
    return Optimum(
        status=outcome.status,
        values=values,
        value=programme.value(values),
        gap=outcome.gaps[-1],
        levels=[net_value(level, values) for level in levels],
        level_gaps=outcome.gaps[:-1],
    )


def last_step(programme: Programme, optimum: Optimum) -> Programme:
    """Return the last programme that was solved, with a row that holds each level before it.

    It minimises the objective. Where there is none it minimises the last level, and where there
    is no solution, the first.
    """
    held = list(programme.levels.items())
    if not held:
        return programme
    step = replace(programme, levels={})
    if not optimum.levels:
        held = held[:1]
    if not optimum.levels or not programme.has_objective:
        _, last_level = held.pop()
        step = replace(step, objective=last_level, maximise=False, offset=0.0)
    model = programme.model
    reached = [(terms, value) for (_, terms), value in zip(held, optimum.levels, strict=False)]
    names = [programme.level_names.get(priority, f"Prioridad {priority}") for priority, _ in held]
    return replace(
        step,
        model=Model(model.variables, [*model.rows, *held_rows(model, reached)]),
        row_names=[*programme.row_names, *names],
    )


def solution_of(model: Model, seconds: float) -> Floats | None:
    """Return any checked solution of the model, or None.

    At the very edge of feasibility the solvers disagree, and that counts as no solution.
    """
    try:
        return Solver(HIGHS, seconds, in_process=True).solve(model, {}).values
    except SolverFailure:
        return None


def endless_direction(programme: Programme, seconds: float) -> Floats | None:
    """Return a direction that lowers the cost and that no row, bound or level opposes, if any."""
    model = programme.model
    costs = programme.costs
    best_values = (model.limit(Bound(column, is_upper=cost < 0)) for column, cost in costs.items())
    if all(map(math.isfinite, best_values)):
        return None
    variables = [
        Variable(direction_limit(each.lower), direction_limit(each.upper))
        for each in model.variables
    ]
    rows = [row.for_directions() for row in model.rows]
    rows += [Row(level, upper=0.0) for level in programme.levels.values()]
    cone = Model(variables, rows).with_fixed_terms_moved()
    gain = {
        column: cost
        for column, cost in costs.items()
        if variables[column].lower < variables[column].upper
    }
    # Limited by its gain and not by its length, since the gain per unit of length may be tiny.
    solver = Solver(HIGHS, seconds, in_process=True)
    values = solver.solve(cone.with_row(Row(gain, lower=-1)), gain).values
    return values if values is not None and _gains(gain, values) else None


def _gains(costs: Coefficients, direction: Floats) -> bool:
    size = sum(abs(cost * direction[column]) for column, cost in costs.items())
    return value_of(costs, direction) < -TOLERANCE * size
