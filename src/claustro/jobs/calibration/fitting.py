"""The linear programmes that find a monotone policy's points, from judgements or from rules."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.builder import Expression, ModelBuilder, total
from claustro.engines.lp.levels import minimise_in_order, solve_holding
from claustro.engines.lp.model import Floats, SolverFailure, Status
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.jobs.calibration.judgements import Judgement
from claustro.jobs.calibration.terms import TermSpace

_LEAST_GAP = 0.02  # between two places: enough not to tie at two decimals
_WANTED_GAP = 1.0
_LEAST_SPREAD = 20.0  # a present policy flatter than this gives an order no scale
_SECONDS = 120
_CASES_SAMPLED = 8000
_TANGENTS = np.geomspace(0.05, 100, 60).tolist()  # where lines touch a square, on either side


class MonotoneModel:
    """A linear model whose variables are the points of a monotone policy, from 0 to 100.

    It has the constraints that every fit shares. A fit adds its own through `build`.
    """

    def __init__(self, space: TermSpace) -> None:
        self.build = ModelBuilder()
        self.solver = Solver(HIGHS, _SECONDS, in_process=True)
        self._points = self.build.variables(range(space.size), str, lower=-100, upper=100)
        self._keep_monotone(space)
        self._keep_in_range(space)
        if space.policy.baremo:
            self.build.require(self.priority(space.best) == 100, "full merit")

    def priority(self, grades: Floats) -> Expression:
        """Return Σ grade·points."""
        weights = np.where(np.abs(grades) < 1e-9, 0.0, grades).tolist()
        return self._points.dot(weights.__getitem__)

    def absolute(self, expression: Expression) -> Expression:
        """Return what equals |expression| once it is minimised."""
        over, under = self.build.variable("over"), self.build.variable("under")
        self.build.require(expression == over - under, "deviation")
        return over + under

    def distance_to(self, points: Floats) -> Expression:
        return total(
            self.absolute(self._points[term] - x) for term, x in enumerate(points.tolist())
        )

    def minimise(self, objectives: Sequence[Expression]) -> Floats:
        """Return the solution that minimises each objective in turn. Raises SolverFailure."""
        terms = [objective.terms for objective in objectives]
        outcome = minimise_in_order(self.build.model, terms, self.solver)
        if outcome.status is not Status.OPTIMAL or outcome.values is None:
            raise SolverFailure(f"the fit ended with {outcome.status}")
        return outcome.values

    def points_in(self, solution: Floats) -> Floats:
        return np.array(list(self._points.values(solution).values()))

    def _keep_monotone(self, space: TermSpace) -> None:
        for path in space.paths:
            for step in np.diff(path, axis=0):
                # Scaled, so that the solver's tolerance hides no fall along a short step.
                size = np.abs(step).max()
                if size > 1e-7:
                    self.build.require(self.priority(step / size) >= 0, "monotone")

    def _keep_in_range(self, space: TermSpace) -> None:
        """Keep the sum from 0 to 100, and share the worst case's priority among the indicators."""
        build = self.build
        axes = range(len(space.inputs))
        least = build.variables(axes, str, lower=-math.inf)
        most = build.variables(axes, str, lower=-math.inf)
        for axis in axes:
            for grades in space.at_knots(axis):
                build.require(self.priority(grades) >= least[axis], "least")
                build.require(self.priority(grades) <= most[axis], "most")
        build.require(least.sum() >= 0, "floor")
        build.require(most.sum() <= 100, "ceiling")
        for one, other in pairwise(space.shiftable):
            worst_apart = space.paths[one][0] - space.paths[other][0]
            build.require(self.priority(worst_apart) == 0, "share")


class Fit(NamedTuple):
    """The points found, and the priority that each place of the order stands for."""

    points: Floats
    levels: dict[float, float]
    solution: Floats  # of the whole programme


class PointsProgramme:
    """Finds points under which the priority, Σ grade·points, is monotone and from 0 to 100.

    In order, it minimises the judgements' absolute errors; widens the gap between places, up to a
    point; and minimises the distance to the present points.
    """

    def __init__(self, space: TermSpace, judgements: Sequence[Judgement], present: Floats) -> None:
        self._model = model = MonotoneModel(space)
        build = model.build
        places = sorted({each.place for each in judgements if each.place is not None})
        self._levels = build.variables(places, str, lower=-math.inf)
        self._gap_missed = build.variable("gap missed", upper=_WANTED_GAP - _LEAST_GAP)
        for earlier, later in pairwise(places):
            gap = self._levels[earlier] - self._levels[later]
            build.require(gap >= _WANTED_GAP - self._gap_missed, "order")
        priorities = {each.priority for each in judgements if each.priority is not None}
        if places and len(priorities) < 2:
            self._keep_present_scale(space, present, judgements)

        errors = []
        grades = space.grades([each.values for each in judgements])
        for judgement, own in zip(judgements, grades, strict=True):
            if judgement.priority is not None:
                errors.append(model.absolute(model.priority(own) - judgement.priority))
            if judgement.place is not None:
                errors.append(model.absolute(model.priority(own) - self._levels[judgement.place]))
        self._error = total(errors)
        self._distance = model.distance_to(present)

    def solve(self) -> Fit:
        """Return the best fit. Raises SolverFailure."""
        solution = self._model.minimise([self._error, self._gap_missed, self._distance])
        return Fit(self._model.points_in(solution), self._levels.values(solution), solution)

    def extremes(self, weights: Floats, fit: Fit) -> tuple[float, float]:
        """Return the least and the most of Σ weights·points over all the fits as good as this."""
        held = [(self._error.terms, self._error.value(fit.solution))]
        wanted = self._model.priority(weights)
        model, solver = self._model.build.model, self._model.solver
        found = []
        for objective in (wanted, -wanted):
            values = solve_holding(model, objective.terms, held, solver, fit.solution).values
            if values is None:
                raise SolverFailure("a range of points could not be found")
            found.append(wanted.value(values))
        return found[0], found[1]

    def _keep_present_scale(
        self, space: TermSpace, present: Floats, judgements: Sequence[Judgement]
    ) -> None:
        """Give the worst and the best case their present priorities.

        An order alone sets no scale, and a flat policy would fit any order almost without error.
        """
        worst = np.sum([path[0] for path in space.paths], axis=0)
        best = space.best
        low, high = np.clip([worst @ present, best @ present], 0, 100).tolist()
        if high - low < _LEAST_SPREAD:
            low, high = 0.0, 100.0
        model = self._model
        if np.abs(best - worst).max() > 1e-7:
            model.build.require(model.priority(best - worst) == high - low, "spread")
        if all(each.priority is None for each in judgements):
            model.build.require(model.priority(worst) == low, "level")


def present_points(space: TermSpace) -> Floats:
    """Return the points that stand for the present policy, which a fit stays near if it can.

    A sum of points has its own. For rules, they are the monotone points that come nearest, by least
    squares on a seeded sample of cases. Least absolute error would give different points to
    indicators that the rules treat alike.
    """
    policy = space.policy
    if policy.points:
        return space.levelled(np.concatenate(policy.points))
    random = np.random.Generator(np.random.PCG64(0)).random
    columns = []
    for variable, span in zip(space.inputs, policy.spans, strict=True):
        # Each stretch between breakpoints is as likely as any other, however wide it is.
        marks = variable.landmarks(*span)
        columns.append(np.interp(random(_CASES_SAMPLED), np.linspace(0, 1, len(marks)), marks))
    cases = np.column_stack(columns)
    priorities = policy.engine.infer(cases)
    is_covered = ~np.isnan(priorities)
    grades = space.grades(cases[is_covered])
    free = np.linalg.lstsq(grades, priorities[is_covered], rcond=1e-9)[0].astype(float)

    # What constraints add to the mean squared error is a sum of squares, one for each direction.
    model = MonotoneModel(space)
    variances, directions = np.linalg.eigh(grades.T @ grades / max(len(grades), 1))
    squares = [
        _square(math.sqrt(variance) * (model.priority(direction) - float(direction @ free)), model)
        for variance, direction in zip(variances.tolist(), directions.T, strict=True)
        if variance > 1e-9
    ]
    return model.points_in(
        model.minimise([total(squares), model.distance_to(space.levelled(free))])
    )


def _square(expression: Expression, model: MonotoneModel) -> Expression:
    """Return what nearly equals expression² once it is minimised: the highest of its tangents."""
    size = model.absolute(expression)
    square = model.build.variable("square")
    for x in _TANGENTS:
        model.build.require(square >= 2 * x * size - x * x, "tangent")
    return square
