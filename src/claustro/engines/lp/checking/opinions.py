"""One solver's answer to one model: asked for in balanced units, and checked in the author's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.checking.proofs import Checker
from claustro.engines.lp.model import (
    Coefficients,
    Floats,
    Model,
    Solution,
    SolverFailure,
    Status,
    value_of,
)
from claustro.engines.lp.solvers.scaling import Scaling, balanced

CBC = "CBC"
HIGHS = "HiGHS"


class Attempt(NamedTuple):
    """A way to put a model to a solver."""

    solver: str
    strict: bool = False  # for HiGHS: no presolve, and the least tolerances
    depth: int | None = None  # asks for fully balanced units, up to so many powers of ten smaller
    magnification: float = 1  # of those units
    as_written: bool = False  # in the author's units, in which only a proof can be believed


@dataclass(frozen=True)
class Opinion:
    """An answer that has been checked as far as it can be, and who gave it."""

    solution: Solution
    solvers: frozenset[str]
    is_proven: bool = False  # said of an infeasible LP, whose dual ray has been checked


class Question:
    """A model to be minimised, which can be put to the solvers in several ways."""

    def __init__(
        self, model: Model, objective: Coefficients, seconds: float, start: Floats | None = None
    ) -> None:
        self.model = model
        self.objective = objective
        self.seconds = seconds
        self._start = start
        self._checker = Checker(model, objective)
        self._scaling = balanced(model, objective)

    def ask(self, attempt: Attempt, start: Floats | None = None) -> Opinion | None:
        """Return the attempt's answer, or None if the solver fails or its optimum is invalid."""
        scaling = self._scaling
        if attempt.depth is not None:
            scaling = balanced(self.model, self.objective, keep_ordinary=False, depth=attempt.depth)
            scaling = scaling.magnified(attempt.magnification, self._checker.whole)
        if attempt.as_written:
            scaling = Scaling(np.ones_like(scaling.rows), np.ones_like(scaling.columns), 1.0)
        if start is None:
            start = self._start
        try:
            claim = self._claim(attempt, scaling, start)
        except SolverFailure:
            return None
        solvers = frozenset([attempt.solver])
        if claim.status is Status.INFEASIBLE:
            ray = claim.prices
            is_proven = ray is not None and self._checker.proves_infeasible(ray, scaling)
            return Opinion(Solution(Status.INFEASIBLE), solvers, is_proven)
        if claim.values is None:
            return Opinion(Solution(claim.status, bound=claim.bound), solvers)
        if self.model.has_integers:
            solution = self._in_whole_numbers(claim, claim.values, scaling)
        else:
            solution = self._in_fractions(claim, claim.values, scaling)
        if solution is None and claim.status is Status.TIME_LIMIT:
            solution = Solution(claim.status, bound=claim.bound)
        return None if solution is None else Opinion(solution, solvers)

    def is_clearly_less(self, values: Floats, cost: float) -> bool:
        """Return whether the values cost less than this, by more than a solver's tolerance."""
        threshold = cost - 1e-6 * self._scaling.cost - 1e-10 * abs(cost)
        return value_of(self.objective, values) < threshold

    def _claim(self, attempt: Attempt, scaling: Scaling, start: Floats | None) -> Solution:
        model = scaling.model(self.model)
        objective = scaling.objective(self.objective)
        if attempt.solver == CBC:
            from claustro.engines.lp.solvers import cbc

            return scaling.restored(cbc.solve(model, objective, self.seconds))
        from claustro.engines.lp.solvers import highs

        known = None if start is None else start / scaling.columns
        return scaling.restored(highs.solve(model, objective, self.seconds, known, attempt.strict))

    def _in_fractions(self, claim: Solution, found: Floats, scaling: Scaling) -> Solution | None:
        """Return an LP's solution, which is optimal only if its prices prove it."""
        prices = claim.prices
        if prices is None or not any(self.objective.values()):
            prices = np.zeros(len(self.model.rows))
        feasible = None
        for feasible in self._checker.feasible_versions(found, scaling):
            proof = self._checker.optimality_proof(feasible, prices, scaling)
            if proof is not None:
                return Solution(Status.OPTIMAL, feasible, prices=proof)
        if feasible is None:
            return None
        is_stopped = claim.status is Status.TIME_LIMIT
        return Solution(Status.TIME_LIMIT if is_stopped else Status.UNPROVEN, feasible)

    def _in_whole_numbers(
        self, claim: Solution, found: Floats, scaling: Scaling
    ) -> Solution | None:
        """Return the solution once rounded, which is optimal only if it costs what was claimed.

        If it costs more, the solver relied on a value that was not quite whole. If it costs less,
        the solver stopped before the optimum.
        """
        whole = self._checker.whole
        if not (np.abs(found - np.round(found))[whole] <= 1e-5).all():
            return None
        rounded = next(self._checker.feasible_versions(found, scaling), None)
        values = rounded
        if not whole.all() and (rounded is None or self.objective):
            values = next(self._completions(found), rounded)
        if values is None:
            return None
        claimed = value_of(self.objective, found)
        size = sum(abs(cost * values[column]) for column, cost in self.objective.items())
        difference = abs(value_of(self.objective, values) - claimed)
        if difference > 1e-6 * scaling.cost + 1e-7 * size and claim.status is Status.OPTIMAL:
            return Solution(Status.UNPROVEN, values)
        return replace(claim, values=values, prices=None)

    def _completions(self, found: Floats) -> Iterator[Floats]:
        """Yield the best continuous values for the whole numbers found, proven by their prices."""
        whole = self._checker.whole
        fixed = self.model.with_integers_at(np.round(found)).with_fixed_terms_moved()
        costs = {column: cost for column, cost in self.objective.items() if not whole[column]}
        rest = Question(fixed, costs, self.seconds)
        for attempt in (Attempt(HIGHS), Attempt(HIGHS, strict=True)):
            opinion = rest.ask(attempt)
            if opinion and opinion.solution.status is Status.OPTIMAL:
                assert opinion.solution.values is not None
                yield opinion.solution.values
