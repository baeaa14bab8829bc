"""The lower level: one block, which answers the centre's prices with its best plans."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.decomposition.listing import whole_points
from claustro.engines.lp.decomposition.runs import Effort, in_fractions, in_whole_numbers
from claustro.engines.lp.decomposition.structure import BlockModel, as_terms
from claustro.engines.lp.model import Floats, Model, Row, SolverFailure, Variable

_MOST_POINTS = 60_000  # in one step of a listing
_MOST_OFFERS = 12  # of the plans met in answering some prices, those that are kept
_MOST_WIDENINGS = 12
_FIRST_MARGIN = 0.5
_SOLVER_ROOM = 1e-6  # with less, HiGHS may cut off a solution at the edge of a window


class Window(NamedTuple):
    """What is proven of every plan still worth having: least ≤ weights · measures ≤ most."""

    weights: Floats
    least: float
    most: float


class Block:
    """A block's plans found so far, and the means to find more."""

    def __init__(self, form: BlockModel) -> None:
        self.form = form
        self.model = form.model  # with a row for each window
        self.plans = np.empty((0, len(form.columns)))
        self.measures = np.empty((0, len(form.measures)))  # a line per plan
        self.directions: list[Floats] = []  # the measures of ways to grow for ever
        self.is_complete = False  # whether `plans` holds every plan within the windows
        self._windows: list[Window] = []
        self._margin = _FIRST_MARGIN

    def least_value(self, weights: Floats, effort: Effort) -> float:
        """Return a proven bound on the priced value of any plan, and keep the best plans met.

        It is infinite if the block has no plan, and minus infinite if the value falls for ever.
        """
        known = self.best_known(weights)
        if self.is_complete:
            return known
        costs = weights @ self.form.measures
        floor = self._fractional_least(costs)
        if math.isinf(floor):
            return floor
        if known <= floor + tolerance(floor):
            return known
        for _ in range(_MOST_WIDENINGS):
            limit = min(known, floor + self._margin)
            plans = self._listed(costs, limit)
            if plans is None:
                break
            if len(plans) or limit == known:
                self._keep(plans[np.argsort(plans @ costs, kind="stable")[:_MOST_OFFERS]])
                return self.best_known(weights)
            self._margin *= 2
        self._margin = _FIRST_MARGIN
        return max(floor, self._branch_and_bound(costs, effort))

    def least_use(self, row: int) -> float:
        """Return a bound on what any plan adds to a shared row."""
        costs = self.form.measures[row]
        return -math.inf if np.any(costs < 0) else self._fractional_least(costs)

    def cap(self, row: int, most: float) -> None:
        """Leave out the plans that add more than this to a shared row."""
        self._add_window(Window(np.eye(len(self.form.measures))[row], -math.inf, most))

    def best_known(self, weights: Floats) -> float:
        """Return the least priced value of the plans found so far."""
        return float(np.min(self.measures @ weights, initial=math.inf))

    def list_up_to(self, weights: Floats, limit: float) -> bool:
        """Keep every plan whose priced value is within the limit, or return False if too many."""
        if self.is_complete:
            return True
        plans = self._listed(weights @ self.form.measures, limit)
        if plans is not None:
            self._keep(plans)
        return plans is not None

    def settled(self, plan: Floats) -> Floats:
        """Return a solver's plan with no more deviation than it needs, and keep it if valid."""
        completed = self.form.completed(plan[None, : self.form.whole_count].round())
        self._keep(completed)
        return completed[0] if len(completed) else plan

    def narrow(self, window: Window) -> None:
        """Drop the plans outside the window, and exclude them from later searches."""
        self.is_complete = self.list_up_to(window.weights, window.most)
        self._add_window(window)

    def rows_in_full_model(self, more: Sequence[Window]) -> list[Row]:
        """Return its rows, its windows and some more windows, over the full model's variables."""
        columns = self.form.columns
        rows = [
            row._replace(terms={columns[own]: value for own, value in row.terms.items()})
            for row in self.form.model.rows
        ]
        for window in (*self._windows, *more):
            size = abs(window.weights).max()
            terms = as_terms(window.weights @ self.form.measures / size, columns)
            rows.append(
                Row(terms, window.least / size - _SOLVER_ROOM, window.most / size + _SOLVER_ROOM)
            )
        return rows

    def _add_window(self, window: Window) -> None:
        self._windows.append(window)
        terms = as_terms(window.weights @ self.form.measures)
        self.model = self.model.with_row(Row(terms, upper=window.most))
        self.directions = []
        self._margin = _FIRST_MARGIN
        inside = self._are_inside(self.measures)
        self.plans, self.measures = self.plans[inside], self.measures[inside]

    def _are_inside(self, measures: Floats) -> NDArray[np.bool_]:
        inside = np.ones(len(measures), bool)
        for window in self._windows:
            inside &= measures @ window.weights <= window.most + tolerance(window.most)
        return inside

    def _keep(self, plans: Floats) -> None:
        """Add the plans that are inside the windows. Of plans with equal measures, one is kept."""
        every = np.vstack([self.plans, plans])
        measures = every @ self.form.measures.T
        _, firsts = np.unique(measures.round(9) + 0.0, axis=0, return_index=True)
        firsts = np.sort(firsts[self._are_inside(measures[firsts])])
        self.plans, self.measures = every[firsts], measures[firsts]

    def _listed(self, costs: Floats, limit: float) -> Floats | None:
        """Return every plan that costs no more than the limit, or None if they are too many."""
        limit += tolerance(limit)
        limited = self.model.with_row(Row(as_terms(costs), upper=limit))
        points = whole_points(limited, self.form.whole_count, _MOST_POINTS)
        if points is None:
            return None
        plans = self.form.completed(points)
        return plans[(plans @ costs <= limit) & self._are_inside(plans @ self.form.measures.T)]

    def _fractional_least(self, costs: Floats) -> float:
        """Return the least cost in fractions. If it falls for ever, keep the direction."""
        least = in_fractions(self.model, costs).bound
        if least > -math.inf:
            return least
        direction = in_fractions(_directions(self.model), costs).values
        if direction is None:
            raise SolverFailure("unbounded, but in no direction")
        self.directions.append(self.form.measures @ direction)
        return -math.inf

    def _branch_and_bound(self, costs: Floats, effort: Effort) -> float:
        """Return HiGHS's bound on the least cost, and keep its best plan."""
        answer = in_whole_numbers(self.model, costs, effort)
        if answer.values is not None:
            self.settled(answer.values)
        return min(answer.bound, float(np.min(self.plans @ costs, initial=math.inf)))


def tolerance(value: float) -> float:
    """Return how much two priced values of this size may differ by rounding alone."""
    return 1e-7 + 1e-11 * abs(value)


def _directions(model: Model) -> Model:
    """Return the model of the steps, up to 1 in each variable, that can be repeated for ever."""
    free, fixed = Variable(0.0, 1.0), Variable(0.0, 0.0)
    variables = [free if math.isinf(each.upper) else fixed for each in model.variables]
    return Model(variables, [row.for_directions() for row in model.rows])
