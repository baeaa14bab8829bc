"""The linear programme that finds the points."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.builder import total
from claustro.engines.lp.levels import solve_holding
from claustro.engines.lp.model import Floats, SolverFailure
from claustro.jobs.calibration.judgements import Judgement
from claustro.jobs.calibration.monotone import MonotoneModel
from claustro.jobs.calibration.terms import TermSpace

_LEAST_GAP = 0.02  # between two places: enough not to tie at two decimals
_WANTED_GAP = 1.0
_LEAST_SPREAD = 20.0  # a present policy flatter than this gives an order no scale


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
        if len({each.priority for each in judgements} - {None}) < 2 and places:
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
        """Give the worst and the best case their present priorities, since an order gives none.

        Otherwise a flat policy would fit any order almost without error.
        """
        worst = np.sum([path[0] for path in space.paths], axis=0)
        best = np.sum([path[-1] for path in space.paths], axis=0)
        low, high = np.clip([worst @ present, best @ present], 0, 100).tolist()
        if high - low < _LEAST_SPREAD:
            low, high = 0.0, 100.0
        model = self._model
        if np.abs(best - worst).max() > 1e-7:
            model.build.require(model.priority(best - worst) == high - low, "spread")
        if all(each.priority is None for each in judgements):
            model.build.require(model.priority(worst) == low, "level")
