"""Errors in the data, drawn at random from the seed in Constantes."""

import numpy as np

from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty import equations, parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.policy.policy import Policy


class RandomErrors:
    """Gives a faculty's figures, each time with new errors of up to Variación.

    The order of the draws is part of the result: changing it changes every report.
    """

    def __init__(self, allocation: Allocation) -> None:
        constants = allocation.constants
        departments = allocation.faculty.departments
        self._noise = constants[parameters.NOISE] / 100
        self._random = np.random.Generator(np.random.PCG64(int(constants[parameters.SEED]))).random
        self.inferred = [at for at, each in enumerate(departments) if each.given_priority is None]
        self._deficits = np.array([department.deficit for department in departments])
        criteria = allocation.faculty.criteria
        # The indicators before the cap, so that a department far above it stays there.
        points = [departments[at].point for at in self.inferred]
        self._points = np.array(points, dtype=float).reshape(-1, len(criteria))
        for row, at in enumerate(self.inferred):
            if workings := departments[at].workings:
                for axis, figure in enumerate(workings.figures):
                    if required := criteria[axis].required:
                        self._points[row, axis] = equations.indicator(figure, required)
                    else:
                        self._points[row, axis] = figure

    def indicators(self) -> Floats:
        """Return the indicators of the `inferred` departments, before their caps."""
        return self.perturbed(self._points)

    def deficits(self) -> list[float]:
        return list(self.perturbed(self._deficits).tolist())

    def perturbed(self, values: Floats) -> Floats:
        """Return the values, each off by a uniform share of itself, up to the noise."""
        return values * (1 + self._noise * (2 * self._random(values.shape) - 1))


def within_limits(points: Floats, policy: Policy) -> Floats:
    """Return the indicators as far as an error may take them: to a cap, or to their sets' end."""
    lows, highs = zip(*(_limits(policy, axis) for axis in range(len(policy.criteria))), strict=True)
    return np.clip(points, lows, highs)


def _limits(policy: Policy, axis: int) -> tuple[float, float]:
    if policy.system.inputs[axis].curves:  # a curve goes on past its last landmark
        top = policy.criteria[axis].top
        return -np.inf, np.inf if top is None else top
    return policy.spans[axis]
