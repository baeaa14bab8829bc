"""Rows that a binary switches off with a huge coefficient, as in x ≤ 999999999·y.

A solver takes y = 10⁻⁸ for 0, which lets x reach 10 for nothing, and it may also discard the
optimum. So no solver is given such a row. Its coefficient is cut down to what the rest of the row
can reach. Where nothing limits that, the row is left out until its binaries have been decided here.
"""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from claustro.engines.lp.checking.branching import Solve, is_less
from claustro.engines.lp.checking.proofs import TOLERANCE, Checker
from claustro.engines.lp.model import (
    Bound,
    Floats,
    Model,
    Row,
    Solution,
    SolverFailure,
    Status,
    Terms,
    Variable,
    value_of,
)
from claustro.engines.lp.solvers.scaling import balanced

Switches: TypeAlias = Mapping[int, Sequence[int]]  # by row, its binaries with a huge coefficient

_HUGE = 1e5  # times the least of the row's other terms
_DEPTH = 30  # the huge numbers may well be the typical ones
_MOST_SWITCHES = 3  # a row with more is a budget, and not a condition


def switched_rows(model: Model) -> Switches:
    """Return the one-sided rows in which a few binaries dwarf the other terms."""
    binaries = {at for at, each in enumerate(model.variables) if each == Variable(0, 1, whole=True)}
    if not binaries:
        return {}
    units = balanced(model, {}, keep_ordinary=False, depth=_DEPTH).columns.tolist()
    found = {}
    for index, row in enumerate(model.rows):
        if math.isinf(row.lower) == math.isinf(row.upper) or binaries.isdisjoint(row.terms):
            continue
        sizes = {at: abs(value) * units[at] for at, value in row.terms.items() if value}
        least = min(sizes.values(), default=0)
        switches = [at for at, size in sizes.items() if at in binaries and size >= _HUGE * least]
        if 0 < len(switches) <= _MOST_SWITCHES:
            found[index] = switches
    return found


class SwitchSearch:
    """Minimises a model with switched rows, through a `solve` that is never shown any."""

    def __init__(self, objective: Terms, solve: Solve, seconds: float) -> None:
        self._objective = objective
        self._solve = solve
        self._deadline = time.monotonic() + seconds
        self._best: Floats | None = None
        self._is_proven = True

    def run(self, model: Model, switches: Switches, start: Floats | None) -> Solution:
        """Return the best solution. A first one serves to limit the rows further."""
        if start is not None and Checker(model, {}).is_feasible(start):
            self._best = start
        outcome = None
        if self._best is None:
            outcome = self._branch(*self._tightened(model, switches), until_first=True)
        outcome = outcome or self._branch(*self._tightened(model, switches), until_first=False)
        assert outcome is not None
        return outcome

    def _tightened(self, model: Model, switches: Switches) -> tuple[Model, Switches]:
        """Return the model with each huge coefficient cut down, and the rows that keep theirs."""
        rest = _without_rows(_with_sufficient_bounds(model, self._objective), switches).relaxed()
        if self._best is not None and self._objective:
            rest = rest.with_row(Row(self._objective, upper=value_of(self._objective, self._best)))
        rows = list(model.rows)
        for index, binaries in switches.items():
            row = _as_upper_limit(rows[index])
            others = {at: value for at, value in row.terms.items() if at not in binaries}
            if math.isfinite(reach := self._reach(rest, others)):
                rows[index] = _cut_down(row, binaries, reach)
        tightened = replace(model, rows=rows)
        return tightened, switched_rows(tightened)

    def _reach(self, rest: Model, terms: Terms) -> float:
        """Return a value that the terms cannot pass, which is infinite if none is proven."""
        try:
            most = self._solve(rest, {at: -value for at, value in terms.items()}, self._left())
        except SolverFailure:
            return math.inf
        if most.status is not Status.OPTIMAL or most.values is None:
            return math.inf
        reach = value_of(terms, most.values)
        return reach + abs(reach) / 100

    def _branch(self, model: Model, switches: Switches, until_first: bool) -> Solution | None:
        """Search depth first. With `until_first`, return None on finding any solution."""
        pending: list[tuple[dict[int, int], float]] = [({}, -math.inf)]  # decisions, and a bound
        while pending:
            if until_first and switches and self._best is not None:
                return None
            if not self._left():
                return Solution(Status.TIME_LIMIT, self._best, min(bound for _, bound in pending))
            decided, bound = pending.pop()
            if not self._may_improve(bound):
                continue
            undecided = {
                index: open_ones
                for index, binaries in switches.items()
                if (open_ones := [at for at in binaries if at not in decided])
            }
            node = _with_decisions(model, decided)
            relaxation = _without_rows(node, undecided).with_fixed_terms_moved()
            solution = self._solve(relaxation, self._objective, self._left())
            if solution.status is Status.INFEASIBLE:
                continue
            if solution.status is Status.UNBOUNDED and not undecided:
                return solution
            broken = list(undecided)
            if solution.values is not None:
                broken = _broken_rows(node, broken, solution.values)
                if not broken and self._may_improve(value_of(self._objective, solution.values)):
                    self._best = solution.values
                if solution.status is Status.OPTIMAL:
                    bound = value_of(self._objective, solution.values)
            if solution.status is Status.TIME_LIMIT:
                bounds = [max(bound, solution.bound), *(each for _, each in pending)]
                return Solution(Status.TIME_LIMIT, self._best, min(bounds))
            if broken:
                binary = undecided[broken[0]][0]
                loose = int(_as_upper_limit(model.rows[broken[0]]).terms[binary] < 0)
                pending.append(({**decided, binary: 1 - loose}, bound))
                pending.append(({**decided, binary: loose}, bound))
            elif solution.status is Status.UNPROVEN:
                self._is_proven = False
        if self._best is None:
            return Solution(Status.INFEASIBLE)
        return Solution(Status.OPTIMAL if self._is_proven else Status.UNPROVEN, self._best)

    def _may_improve(self, bound: float) -> bool:
        return self._best is None or is_less(bound, value_of(self._objective, self._best))

    def _left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())


def _as_upper_limit(row: Row) -> Row:
    if math.isfinite(row.upper):
        return row
    return Row({at: -value for at, value in row.terms.items()}, upper=-row.lower, label=row.label)


def _with_sufficient_bounds(model: Model, objective: Terms) -> Model:
    """Return the model with a cap on each variable that gains nothing by passing some value.

    That value meets every row that the variable helps, whatever the others are.
    """
    enough = [each.lower for each in model.variables]
    for row in model.rows:
        for sign, limit in ((1, row.lower), (-1, -row.upper)):
            if math.isinf(limit):
                continue
            terms = {at: sign * value for at, value in row.terms.items() if value}
            worst = sum(value * model.limit(Bound(at, value < 0)) for at, value in terms.items())
            for at, value in terms.items():
                if value > 0:
                    needed = math.inf
                    if math.isfinite(worst):
                        needed = model.variables[at].lower + (limit - worst) / value
                    enough[at] = max(enough[at], needed)
    variables = list(model.variables)
    for at, (variable, cap) in enumerate(zip(model.variables, enough, strict=True)):
        if objective.get(at, 0) >= 0 and math.isfinite(cap):
            cap = math.ceil(cap) if variable.whole else cap
            variables[at] = variable._replace(upper=min(cap, variable.upper))
    return replace(model, variables=variables)


def _cut_down(row: Row, binaries: Sequence[int], reach: float) -> Row:
    """Return a row that says the same of whole binaries, given what its other terms can reach."""
    # With every binary at the value that presses the row, the other terms have this limit.
    tightest = math.fsum([row.upper, *(-max(row.terms[at], 0) for at in binaries)])
    if reach <= tightest:
        return Row({}, label=row.label)
    terms = dict(row.terms)
    for at in binaries:
        terms[at] = math.copysign(min(abs(terms[at]), reach - tightest), terms[at])
    return Row(terms, upper=tightest + sum(max(terms[at], 0) for at in binaries), label=row.label)


def _without_rows(model: Model, indices: Switches) -> Model:
    return replace(model, rows=[row for at, row in enumerate(model.rows) if at not in indices])


def _with_decisions(model: Model, decided: Mapping[int, int]) -> Model:
    variables = list(model.variables)
    for at, value in decided.items():
        variables[at] = Variable(value, value)
    return replace(model, variables=variables)


def _broken_rows(model: Model, indices: Sequence[int], values: Floats) -> list[int]:
    """Return those of these rows that the values break, whatever the size of their binaries."""
    broken = []
    for index in indices:
        row = _as_upper_limit(model.rows[index])
        parts = np.array([value * values[at] for at, value in row.terms.items()])
        is_continuous = [not model.variables[at].whole for at in row.terms]
        if math.fsum([*parts, -row.upper]) > TOLERANCE * np.abs(parts[is_continuous]).sum():
            broken.append(index)
    return broken
