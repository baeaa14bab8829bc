"""Rows that may be exceeded by a tolerance: satisfaction 1 uses none of it, and 0 all."""

import math
from typing import NamedTuple

from claustro.engines.lp.model import Model, Row, SolverFailure, Status, Variable
from claustro.engines.lp.optimum import Optimum, optimise
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solver import Solver


class FuzzyGoal(NamedTuple):
    """An aim for the objective: `value` satisfies fully, and `tolerance` worse not at all."""

    value: float
    tolerance: float


class Compromise(NamedTuple):
    """The best solution at the highest satisfaction that a method reaches."""

    satisfaction: float
    programme: Programme  # loosened to that satisfaction
    optimum: Optimum


def loosened(programme: Programme, satisfaction: float) -> Programme:
    """Return Verdegay's crisp programme: each limit is moved by (1 − satisfaction)·tolerance."""
    rows = {}
    for index, tolerance in programme.tolerances.items():
        row = programme.model.rows[index]
        room = (1 - satisfaction) * tolerance
        upper = row.upper if index in programme.firm_ceilings else row.upper + room
        rows[index] = row._replace(lower=row.lower - room, upper=upper)
    return programme.with_rows(rows)


def zimmermann(programme: Programme, goal: FuzzyGoal | None, solver: Solver) -> Compromise | None:
    """Return the highest satisfaction that every row and the goal reach, or None if not even 0.

    Raises TimeoutError or SolverFailure.
    """
    model, column = _max_min_model(programme, goal)
    solution = solver.solve(model, {column: -1.0})
    if solution.status is Status.INFEASIBLE:
        return None
    if solution.values is None or solution.status is Status.TIME_LIMIT:
        raise TimeoutError
    satisfaction = float(solution.values[column])

    # Max–min leaves the objective free where a row is what binds, so it is optimised afterwards.
    for rounding in (0.0, 1e-9, 1e-7):
        eased = loosened(programme, satisfaction - rounding)
        optimum = optimise(eased, solver)
        if optimum.status is not Status.INFEASIBLE:
            return Compromise(satisfaction, eased, optimum)
    raise SolverFailure("no solution at a satisfaction that has one")


def _max_min_model(programme: Programme, goal: FuzzyGoal | None) -> tuple[Model, int]:
    """Return the model with the satisfaction as one more variable, and that variable's column."""
    model = Model(list(programme.model.variables))
    satisfaction = model.add_variable(Variable(0, 1))

    def add_tolerant(row: Row, tolerance: float) -> None:
        if math.isfinite(row.lower):
            terms = {**row.terms, satisfaction: -tolerance}
            model.rows.append(Row(terms, lower=row.lower - tolerance))
        if math.isfinite(row.upper):
            terms = {**row.terms, satisfaction: tolerance}
            model.rows.append(Row(terms, upper=row.upper + tolerance))

    for index, row in enumerate(programme.model.rows):
        if index not in programme.tolerances:
            model.rows.append(row)
        elif index in programme.firm_ceilings:
            add_tolerant(row._replace(upper=math.inf), programme.tolerances[index])
            model.rows.append(row._replace(lower=-math.inf))
        else:
            add_tolerant(row, programme.tolerances[index])
    if goal:
        wanted = programme.sign * (goal.value - programme.offset)
        add_tolerant(Row(programme.costs, upper=wanted), goal.tolerance)
    return model, satisfaction


def werners_goal(programme: Programme, strictest: Compromise, solver: Solver) -> FuzzyGoal | None:
    """Return the goal that spans from the optimum at satisfaction 0 to that of `strictest`."""
    best = optimise(loosened(programme, 0), solver).value
    worst = strictest.optimum.value
    return None if best is None or worst is None else FuzzyGoal(best, abs(best - worst))
