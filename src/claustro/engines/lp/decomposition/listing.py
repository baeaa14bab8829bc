"""Listing every whole point of a small model, thousands at a time.

The variables are fixed one after another. For a partial point, an LP finds the least slack that
lets every row hold. That slack is convex in the point, so the LP of one point bounds it for all the
others, and a few LPs discard nearly every point that cannot be completed.
"""

import math

import highspy
import numpy as np

from claustro.engines.lp.model import Floats, Model, Row, Variable
from claustro.engines.lp.solvers import highs

_ROOM = 1e-6  # a point is discarded only if it needs more slack than this
_FEW_POINTS = 400  # carrying these along costs less than an LP
_MOST_IDLE_TRIES = 4
_OPTIMAL = highspy.HighsModelStatus.kOptimal


def whole_points(model: Model, count: int, most: int) -> Floats | None:
    """Return lines of values for the first `count` variables, among them all that fit the model.

    Some lines may not fit it. Return None if there would be more than `most` at any step.
    """
    relaxation = _Relaxation(model)
    ranges = []
    for column in range(count):
        values = relaxation.whole_values(column)
        if values is None or len(values) > most:
            return None
        if not values:
            return np.empty((0, count))
        ranges.append(values)
    relaxation.minimise_slack()
    order = sorted(range(count), key=lambda column: len(ranges[column]))
    points = np.empty((1, 0))
    for depth, column in enumerate(order, start=1):
        values = ranges[column]
        if len(points) * len(values) > most:
            return None
        repeated = np.repeat(points, len(values), axis=0)
        points = np.column_stack([repeated, np.tile(values, len(points))])
        points = _pruned(points, order[:depth], relaxation)
    return points[:, np.argsort(order)]


class _Relaxation:
    """The model in fractions, with one more variable: a slack that loosens every row."""

    def __init__(self, model: Model) -> None:
        elastic = Model(model.relaxed().variables)
        self._slack = elastic.add_variable(Variable(_ROOM, _ROOM))
        for row in model.rows:
            size = max(map(abs, row.terms.values()), default=1.0)
            terms = {column: value / size for column, value in row.terms.items()}
            if math.isfinite(row.lower):
                elastic.rows.append(Row({**terms, self._slack: 1.0}, lower=row.lower / size))
            if math.isfinite(row.upper):
                elastic.rows.append(Row({**terms, self._slack: -1.0}, upper=row.upper / size))
        self._highs = highs.instance()
        self._highs.setOptionValue("presolve", "off")
        self._highs.passModel(highs.as_highs(elastic, {}))

    def whole_values(self, column: int) -> range | None:
        """Return the whole values that a variable may take, or None if no end to them is found."""
        ends = []
        for sign in (1.0, -1.0):
            self._highs.changeColCost(column, sign)
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible:
                return range(0)
            if status != _OPTIMAL:
                return None
            ends.append(sign * self._highs.getObjectiveValue())
        self._highs.changeColCost(column, 0.0)
        least, greatest = ends
        return range(math.ceil(least - _ROOM), math.floor(greatest + _ROOM) + 1)

    def minimise_slack(self) -> None:
        """Free the slack, which was fixed, and make it the objective to minimise."""
        self._highs.changeColBounds(self._slack, -1.0, math.inf)
        self._highs.changeColCost(self._slack, 1.0)

    def least_slack(self, columns: list[int], points: Floats, chosen: int) -> Floats:
        """Return a lower bound on the slack that each point needs, exact at the chosen one."""
        point = points[chosen]
        self._highs.changeColsBounds(len(columns), np.array(columns, np.int32), point, point)
        self._highs.run()
        if self._highs.getModelStatus() != _OPTIMAL:
            return np.full(len(points), -math.inf)
        slopes = highs.floats(self._highs.getSolution().col_dual)[columns]
        return np.asarray((points - point) @ slopes + self._highs.getObjectiveValue())


def _pruned(points: Floats, columns: list[int], relaxation: _Relaxation) -> Floats:
    """Return the partial points, less those that a few LPs show cannot be completed."""
    distances = np.full(len(points), math.inf)  # to the nearest point that has been tried
    idle_tries = 0
    while len(points) > _FEW_POINTS and idle_tries < _MOST_IDLE_TRIES:
        chosen = int(np.argmax(distances))
        kept = relaxation.least_slack(columns, points, chosen) <= _ROOM
        is_idle = np.count_nonzero(kept) > 0.95 * len(points)
        idle_tries = idle_tries + 1 if is_idle else 0
        distances = np.minimum(distances, np.abs(points - points[chosen]).sum(axis=1))
        points, distances = points[kept], distances[kept]
    return points
