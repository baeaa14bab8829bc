"""The least change of its limits that gives a programme a solution, and what it then costs."""

import math
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from claustro.engines.lp.checking.lattice import has_no_whole_point, with_rounding_cuts
from claustro.engines.lp.diagnosis.confirmation import LimitChange, confirmed
from claustro.engines.lp.diagnosis.elastic import with_slacks
from claustro.engines.lp.levels import settled, solve_holding
from claustro.engines.lp.model import (
    Bound,
    Coefficients,
    Floats,
    Model,
    Row,
    Status,
    net_value,
    value_of,
)
from claustro.engines.lp.optimum import endless_direction, solution_of
from claustro.engines.lp.programme import Limit, Programme
from claustro.engines.lp.solver import HIGHS, Solver

_PERCENT_PRECISION = 1e-7
_ROUNDING = 0.5  # of one of the things that a share counts


@dataclass(frozen=True)
class Repair:
    """Changes that, all together and in these very figures, have been seen to give a solution."""

    changes: Sequence[LimitChange]
    total: float  # in the units of the rows, so a share's change counts what is in excess
    value: float | None  # of the objective afterwards; None if it is then unbounded
    is_proven: bool  # False if a smaller change, or a better value, could not be ruled out
    levels: Sequence[float] = ()  # what each level of goals comes to afterwards
    is_rounded: bool = False  # a share moves to the best solution that whole numbers put near it


def flexible_limits(programme: Programme) -> list[Limit]:
    """Return the rows and finite bounds that a repair may move."""
    return [limit for limit in _limits(programme.model) if limit not in programme.rigid]


def least_violation(model: Model, seconds: float) -> float:
    """Return the least total by which rows and bounds must be broken, ignoring whole numbers.

    It is infinite if the time runs out. Raises SolverFailure.
    """
    elastic, slacks = with_slacks(model.relaxed(), _limits(model))
    distance = dict.fromkeys(slacks, 1.0)
    values = Solver(HIGHS, seconds).solve(elastic, distance).values
    return math.inf if values is None else value_of(distance, values)


def _limits(model: Model) -> list[Limit]:
    return [*range(len(model.rows)), *model.finite_bounds()]


class Repairer:
    """Finds the repairs of one infeasible programme.

    A method returns None where no change is enough. It raises TimeoutError or SolverFailure if it
    cannot tell, or if the change that it found fails when it is tried.
    """

    def __init__(self, programme: Programme, seconds: float) -> None:
        self._programme = programme
        self._solver = Solver(HIGHS, seconds, in_process=True)
        # Moving a limit does not change which directions are open.
        self._is_unbounded = endless_direction(programme, seconds) is not None

    def alone(self, limit: Limit) -> Repair | None:
        """Return the least change of this one limit that gives a solution."""
        if isinstance(limit, int) and limit in self._programme.shares:
            return self._by_percent(limit)
        return self.together([limit])

    def together(self, limits: Collection[Limit]) -> Repair | None:
        """Return the least Σ|change| of these limits; of equals, that with the best objective."""
        programme = self._programme
        rounded = self._stepped_over_shares(limits)
        elastic, slacks = with_slacks(_widened(programme, rounded).model, limits)
        elastic = with_rounding_cuts(elastic, slacks)
        distance = dict.fromkeys(slacks, 1.0)
        least = self._solver.solve(elastic, distance)
        if least.status is Status.INFEASIBLE:
            return None
        if least.values is None:
            raise TimeoutError
        values = least.values
        if (rounded or len(slacks) > 1) and not self._is_unbounded and not programme.levels:
            values = self._cheapest(elastic, distance, values)
        changes = []
        total = 0.0
        for column, (limit, is_upper) in slacks.items():
            if values[column] > 0 or limit in rounded:
                change, excess = self._change(limit, is_upper, values)
                if excess > 0:
                    changes.append(change)
                    total += excess
        repair = self._tried(changes, total, is_least=least.status is Status.OPTIMAL)
        return replace(repair, is_rounded=bool(rounded))

    def _stepped_over_shares(self, limits: Collection[Limit]) -> list[int]:
        """Return the shares among these limits that no whole numbers can meet exactly.

        More people come ever nearer to such a share, so it has no least change. It is rounded
        instead.
        """
        programme = self._programme
        shares = [row for row in programme.shares if row in limits]
        if not shares or not has_no_whole_point(programme.model):
            return []
        for row in list(shares):
            others = [other for other in shares if other != row]
            if not has_no_whole_point(programme.model.without(others)):
                shares = others
        return shares

    def _cheapest(self, elastic: Model, distance: Coefficients, values: Floats) -> Floats:
        """Return the solution with the best objective of those that need no more change."""
        costs = self._programme.costs
        reached = [(distance, value_of(distance, values))]
        best = solve_holding(elastic, costs, reached, self._solver, values).values
        if best is None:
            return values
        if elastic.has_integers:
            return settled(elastic, [distance, costs], best, self._solver.seconds)
        return best

    def _change(self, limit: Limit, is_upper: bool, values: Floats) -> tuple[LimitChange, float]:
        """Return the change that takes one side of a limit to the values, and their excess."""
        model = self._programme.model
        if isinstance(limit, Bound):
            terms: Coefficients = {limit.variable: 1.0}
            current = model.limit(limit)
        else:
            terms = model.rows[limit].terms
            current = model.rows[limit].upper if is_upper else model.rows[limit].lower
        change = LimitChange(limit, current, net_value(terms, values))
        if isinstance(limit, int) and (share := self._programme.shares.get(limit)):
            change = LimitChange(limit, share.percent, share.percent_in(values))
        excess = net_value(terms, values, -current)
        return change, excess if is_upper else -excess

    def _tried(self, changes: Sequence[LimitChange], total: float, is_least: bool) -> Repair:
        typed, optimum = confirmed(self._programme, changes, self._solver)
        is_proven = is_least and optimum.status in (Status.OPTIMAL, Status.UNBOUNDED)
        return Repair(typed, total, optimum.value, is_proven, optimum.levels)

    def _by_percent(self, row: int) -> Repair | None:
        """Return the nearest percentage at which a share's row admits a solution.

        It takes bisection, since the percentage is a coefficient. An exact share may go either way.
        """
        programme = self._programme
        seconds = self._solver.seconds
        share = programme.shares[row]
        if self._stepped_over_shares([row]):
            return self.together([row])
        rest = self._solver.solve(programme.model.without([row]), {})
        if rest.status is Status.INFEASIBLE:
            return None
        if rest.values is None:
            raise TimeoutError
        attained = enough = share.percent_in(rest.values)
        # Every solution of the rest lies on one side of the share, or some would meet it.
        if enough > share.percent:
            side = Row({}, upper=0, label=row)
        else:
            side = Row({}, lower=0, label=row)
        one_sided = programme.with_rows({row: side})
        short = share.percent
        deadline = time.monotonic() + seconds
        while abs(enough - short) > _PERCENT_PRECISION and time.monotonic() < deadline:
            middle = (enough + short) / 2
            values = solution_of(one_sided.with_percent(row, middle).model, seconds)
            if values is None:
                short = middle
            else:
                enough = middle
                attained = share.percent_in(values)
        change = LimitChange(row, share.percent, attained)
        return self._tried([change], abs(attained - share.percent), time.monotonic() < deadline)


def _widened(programme: Programme, shares: Collection[int]) -> Programme:
    """Return the programme in which these shares may be missed by rounding."""
    rows = {index: programme.model.rows[index] for index in shares}
    return programme.with_rows(
        {
            index: row._replace(lower=row.lower - _ROUNDING, upper=row.upper + _ROUNDING)
            for index, row in rows.items()
        }
    )
