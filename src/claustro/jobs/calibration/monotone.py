"""A linear model whose variables are the points of a policy that is monotone and from 0 to 100."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from claustro.engines.lp.builder import Expression, ModelBuilder, total
from claustro.engines.lp.levels import minimise_in_order
from claustro.engines.lp.model import Floats, SolverFailure, Status
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.jobs.calibration.terms import TermSpace

_SECONDS = 120


class MonotoneModel:
    """The constraints that every fit has. A fit adds its own through `build`."""

    def __init__(self, space: TermSpace) -> None:
        self.build = ModelBuilder()
        self.solver = Solver(HIGHS, _SECONDS, in_process=True)
        self._points = self.build.variables(range(space.size), str, lower=-100, upper=100)
        self._keep_monotone(space)
        self._keep_in_range(space)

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
