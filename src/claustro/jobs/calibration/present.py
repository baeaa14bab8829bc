"""The points that stand for the present policy, which a fit stays near where it is free to."""

import math

import numpy as np

from claustro.engines.lp.builder import Expression, total
from claustro.engines.lp.model import Floats
from claustro.jobs.calibration.monotone import MonotoneModel
from claustro.jobs.calibration.terms import TermSpace

_CASES_SAMPLED = 8000
_TANGENTS = np.geomspace(0.05, 100, 60).tolist()  # where lines touch a square, on either side


def present_points(space: TermSpace) -> Floats:
    """Return a sum's own points, or else the monotone ones that are nearest to the rules.

    Nearest is by least squares on a seeded sample of cases. Least absolute error would give
    unlike points to indicators that the rules treat alike.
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
