"""The Carlsson–Korhonen sweep: one crisp programme per grade μ."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from claustro.engines.lp.diagnosis.repairs import least_violation
from claustro.engines.lp.model import SolverFailure, Status
from claustro.engines.lp.optimum import Optimum, optimise, solution_of
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solver import Solver

Family: TypeAlias = Callable[[float], Programme]

_TICKS = 10**6  # an edge is given to six decimals, on its feasible side


class Point(NamedTuple):
    """The optimum at one grade."""

    grade: float
    optimum: Optimum

    @property
    def is_feasible(self) -> bool:
        return self.optimum.values is not None or self.optimum.status is Status.UNBOUNDED


@dataclass(frozen=True)
class Sweep:
    points: Sequence[Point]
    stretches: Sequence[tuple[float, float]]  # of grades that have a solution


def sweep(
    family: Family, steps: int, solver: Solver, on_grade: Callable[[float], None] = lambda _: None
) -> Sweep:
    """Optimise at `steps` + 1 grades from 0 to 1, and find where solutions begin and end.

    `family` gives the programme at a grade, and `on_grade` is told of each before it is solved.
    Where no step is feasible, one more point is added if a feasible stretch lies between two steps.
    Raises SolverFailure.
    """

    def point(grade: float) -> Point:
        on_grade(grade)
        return Point(grade, optimise(family(grade), solver))

    points = [point(step / steps) for step in range(steps + 1)]
    if all(each.optimum.status is Status.INFEASIBLE for each in points):
        hidden = _nearest_to_feasible(family, steps, solver.seconds)
        if solution_of(family(hidden).model, solver.seconds) is not None:
            points = sorted([*points, point(hidden)], key=lambda each: each.grade)
    edges = [0.0] if points[0].is_feasible else []
    for one, other in pairwise(points):
        if one.is_feasible != other.is_feasible:
            inside, outside = (one, other) if one.is_feasible else (other, one)
            if outside.optimum.status is Status.INFEASIBLE:
                edges.append(_edge(family, inside.grade, outside.grade, solver.seconds))
            else:  # the time ran out there, so only the inside is known
                edges.append(inside.grade)
    if points[-1].is_feasible:
        edges.append(1.0)
    return Sweep(points, list(zip(edges[::2], edges[1::2], strict=True)))


def _edge(family: Family, inside: float, outside: float, seconds: float) -> float:
    """Return the last feasible grade on the way from `inside` to `outside`, by bisection."""
    while True:
        middle = round((inside + outside) / 2 * _TICKS) / _TICKS
        if not min(inside, outside) < middle < max(inside, outside):
            return inside
        if solution_of(family(middle).model, seconds) is None:
            outside = middle
        else:
            inside = middle


def _nearest_to_feasible(family: Family, steps: int, seconds: float) -> float:
    """Return the grade of least violation, from a finer and finer grid around the best so far.

    It can miss a second, narrower dip.
    """

    def violation(grade: float) -> float:
        try:
            return least_violation(family(grade).model, seconds)
        except SolverFailure:
            return math.inf

    best = min((step / steps for step in range(steps + 1)), key=violation)
    width = 1 / steps
    while width * _TICKS > 1 and violation(best) > 0:
        width /= 2
        near = (round(grade, 6) for grade in (best, best - width, best + width) if 0 <= grade <= 1)
        best = min(near, key=violation)
    return best
