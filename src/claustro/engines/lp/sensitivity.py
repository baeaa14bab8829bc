"""Shadow prices and reduced costs, with the ranges over which they hold."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import highspy

from claustro.engines.lp.checking.proofs import TOLERANCE, Checker
from claustro.engines.lp.model import Floats, Row, SolverFailure, net_value
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solvers import highs
from claustro.engines.lp.solvers.scaling import Scaling, balanced


class RowPrice(NamedTuple):
    activity: float
    limit: float  # the side that binds, or the nearer one
    price: float  # the objective's change per unit that the limit rises
    lowest: float  # the price holds while the limit stays between these
    highest: float

    @property
    def slack(self) -> float:
        distance = abs(self.limit - self.activity)
        return distance if distance > TOLERANCE * abs(self.activity) else 0.0


class CostRange(NamedTuple):
    reduced_cost: float  # the objective's change per unit forced on the variable
    lowest: float  # the solution stays optimal while its coefficient stays between these
    highest: float


@dataclass(frozen=True)
class Sensitivity:
    values: Floats  # the vertex that all this describes
    rows: Sequence[RowPrice]
    variables: Sequence[CostRange]


def sensitivity(programme: Programme, start: Floats | None, seconds: float) -> Sensitivity:
    """Return the prices and ranges at a vertex that they prove optimal, ignoring whole numbers.

    Of several optima it describes `start`, if that is a vertex. Raises SolverFailure.
    """
    # HiGHS gives no ranges for a model without coefficients, which this free row prevents.
    model = programme.model.relaxed().with_row(Row({0: 1.0}))
    costs = programme.costs
    scaling = balanced(model, costs)
    checker = Checker(model, costs)
    known = None if start is None else start / scaling.columns
    for solved in highs.basic_optima(
        scaling.model(model), scaling.objective(costs), seconds, known
    ):
        solution = solved.getSolution()
        status, ranges = solved.getRanging()
        if status != highspy.HighsStatus.kOk:
            continue
        vertex = highs.floats(solution.col_value) * scaling.columns
        duals = highs.floats(solution.row_dual) * scaling.cost / scaling.rows
        for values in checker.feasible_versions(vertex, scaling):
            prices = checker.optimality_proof(values, duals, scaling)
            if prices is not None:
                places = solved.getBasis().row_status
                rows = _row_prices(programme, values, prices, places, ranges, scaling)
                variables = _cost_ranges(programme, checker.reduced_costs(prices), ranges, scaling)
                return Sensitivity(values, list(rows), list(variables))
    raise SolverFailure("HiGHS gave no ranges at a proven optimum")


def _row_prices(
    programme: Programme,
    values: Floats,
    prices: Floats,
    places: Sequence[highspy.HighsBasisStatus],
    ranges: highspy.HighsRanging,
    scaling: Scaling,
) -> Iterator[RowPrice]:
    down = ranges.row_bound_dn.value_
    up = ranges.row_bound_up.value_
    for index, row in enumerate(programme.model.rows):
        activity = net_value(row.terms, values)
        is_upper = abs(row.upper - activity) <= abs(activity - row.lower)
        limit = row.upper if is_upper else row.lower
        lowest, highest = _restored((down[index], up[index]), float(scaling.rows[index]), limit)
        if (
            places[index] == highspy.HighsBasisStatus.kBasic
        ):  # there HiGHS ranges the activity instead
            if row.is_equality:
                lowest = highest = activity
            elif is_upper:
                lowest, highest = activity, math.inf
            else:
                lowest, highest = -math.inf, activity
        elif row.lower < row.upper:  # a limit cannot pass the row's other one
            if is_upper:
                lowest = max(lowest, row.lower)
            else:
                highest = min(highest, row.upper)
        yield RowPrice(activity, limit, programme.sign * float(prices[index]), lowest, highest)


def _cost_ranges(
    programme: Programme, reduced_costs: Floats, ranges: highspy.HighsRanging, scaling: Scaling
) -> Iterator[CostRange]:
    sign = programme.sign
    down = ranges.col_cost_dn.value_
    up = ranges.col_cost_up.value_
    for column, reduced in enumerate(reduced_costs.tolist()):
        unit = sign * scaling.cost / float(scaling.columns[column])
        ends = _restored((down[column], up[column]), unit, programme.objective.get(column, 0.0))
        yield CostRange(sign * reduced, min(ends), max(ends))


def _restored(ends: Sequence[float], unit: float, current: float) -> list[float]:
    """Return a range's ends in the author's units, with 0 for one that is only rounding."""
    noise = 1e-11 * (abs(current) or abs(unit))
    return [end * unit if abs(end * unit) > noise else 0.0 for end in ends]
