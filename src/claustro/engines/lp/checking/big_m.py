"""Rows that a binary switches off with a huge coefficient, as in x ≤ 999999999·y.

A solver takes y = 10⁻⁸ for 0, which lets x reach 10 for nothing, and it may also discard the
optimum. So no solver is given such a row. Its coefficient is cut down to what the rest of the row
can reach. Where nothing limits that, the row is left out until its binaries have been decided here.
"""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from claustro.engines.lp.checking.branching import Solve, is_less
from claustro.engines.lp.checking.proofs import TOLERANCE, Checker
from claustro.engines.lp.model import (
    Bound,
    Coefficients,
    Floats,
    Model,
    Row,
    Solution,
    SolverFailure,
    Status,
    Variable,
    value_of,
)
from claustro.engines.lp.solvers.scaling import balanced

Switches: TypeAlias = Mapping[int, Sequence[int]]  # by row, its binaries with a huge coefficient

_HUGE = 1e5  # times the least of the row's other terms
_DEPTH = 30  # powers of ten: units follow the smallest numbers, even if most are huge
_MOST_SWITCHES = 3  # a row with more is a budget, and not a condition


def switched_rows(model: Model) -> Switches:
    """Return the one-sided rows in which a few binaries dwarf the other terms."""
    binaries = {
        column for column, each in enumerate(model.variables) if each == Variable(0, 1, whole=True)
    }
    if not binaries:
        return {}
    units = balanced(model, {}, keep_ordinary=False, depth=_DEPTH).columns.tolist()
    found = {}
    for index, row in enumerate(model.rows):
        if math.isinf(row.lower) == math.isinf(row.upper) or binaries.isdisjoint(row.terms):
            continue
        sizes = {column: abs(value) * units[column] for column, value in row.terms.items() if value}
        least = min(sizes.values(), default=0)
        switches = [
            column for column, size in sizes.items() if column in binaries and size >= _HUGE * least
        ]
        if 0 < len(switches) <= _MOST_SWITCHES:
            found[index] = switches
    return found


class _Node(NamedTuple):
    """A branch of the search."""

    decided: Mapping[int, int]  # the value, 0 or 1, of each binary that is fixed in it
    bound: float  # no solution in it costs less


class SwitchSearch:
    """Minimises a model with switched rows, through a `solve` that is never shown any."""

    def __init__(self, objective: Coefficients, solve: Solve, seconds: float) -> None:
        self._objective = objective
        self._solve = solve
        self._deadline = time.monotonic() + seconds
        self._best: Floats | None = None
        self._is_proven = True

    def run(self, model: Model, switches: Switches, start: Floats | None) -> Solution:
        """Return the best solution, beginning with `start` if that is one. Raises SolverFailure.

        The cost of a first solution limits what each row can reach, so one is sought first.
        """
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
            others = {
                column: value for column, value in row.terms.items() if column not in binaries
            }
            if math.isfinite(reach := self._reach(rest, others)):
                rows[index] = _cut_down(row, binaries, reach)
        tightened = replace(model, rows=rows)
        return tightened, switched_rows(tightened)

    def _reach(self, rest: Model, terms: Coefficients) -> float:
        """Return a value that the terms cannot pass, which is infinite if none is proven."""
        try:
            most = self._solve(
                rest, {column: -value for column, value in terms.items()}, self._seconds_left()
            )
        except SolverFailure:
            return math.inf
        if most.status is not Status.OPTIMAL or most.values is None:
            return math.inf
        reach = value_of(terms, most.values)
        return reach + abs(reach) / 100

    def _branch(self, model: Model, switches: Switches, until_first: bool) -> Solution | None:
        """Search depth first. With `until_first`, return None on finding any solution."""
        pending = [_Node({}, -math.inf)]
        while pending:
            if until_first and switches and self._best is not None:
                return None
            if not self._seconds_left():
                return self._stopped(pending)
            node = pending.pop()
            if not self._may_improve(node.bound):
                continue
            final = self._explore(model, switches, node, pending)
            if final is not None:
                return final
        if self._best is None:
            return Solution(Status.INFEASIBLE)
        return Solution(Status.OPTIMAL if self._is_proven else Status.UNPROVEN, self._best)

    def _explore(
        self, model: Model, switches: Switches, node: _Node, pending: list[_Node]
    ) -> Solution | None:
        """Solve a node without its undecided rows. If it breaks one, add two nodes to `pending`.

        Return a solution only if the whole search must end: it is unbounded, or out of time.
        """
        undecided = _undecided_rows(switches, node.decided)
        fixed = _with_decisions(model, node.decided)
        relaxation = _without_rows(fixed, undecided).with_fixed_terms_moved()
        solution = self._solve(relaxation, self._objective, self._seconds_left())
        if solution.status is Status.INFEASIBLE:
            return None
        if solution.status is Status.UNBOUNDED and not undecided:
            return solution

        broken = list(undecided)
        if solution.values is not None:
            broken = _broken_rows(fixed, broken, solution.values)
            if not broken:
                self._keep_if_best(solution.values)
            if solution.status is Status.OPTIMAL:
                node = node._replace(bound=value_of(self._objective, solution.values))

        if solution.status is Status.TIME_LIMIT:
            unfinished = node._replace(bound=max(node.bound, solution.bound))
            return self._stopped([unfinished, *pending])
        if broken:
            row = broken[0]
            pending += _children(node, model.rows[row], binary=undecided[row][0])
        elif solution.status is Status.UNPROVEN:
            self._is_proven = False
        return None

    def _stopped(self, unfinished: Sequence[_Node]) -> Solution:
        """Return the best solution so far, with the lowest bound of the nodes that are left."""
        return Solution(Status.TIME_LIMIT, self._best, min(node.bound for node in unfinished))

    def _keep_if_best(self, values: Floats) -> None:
        if self._may_improve(value_of(self._objective, values)):
            self._best = values

    def _may_improve(self, bound: float) -> bool:
        return self._best is None or is_less(bound, value_of(self._objective, self._best))

    def _seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())


def _undecided_rows(switches: Switches, decided: Mapping[int, int]) -> Switches:
    """Return the switched rows that still have undecided binaries, each with those binaries."""
    undecided = {}
    for row, binaries in switches.items():
        remaining = [binary for binary in binaries if binary not in decided]
        if remaining:
            undecided[row] = remaining
    return undecided


def _children(node: _Node, row: Row, binary: int) -> list[_Node]:
    """Return a node for each value of a binary. The last, tried first, switches the row off."""
    off = int(_as_upper_limit(row).terms[binary] < 0)
    return [_Node({**node.decided, binary: value}, node.bound) for value in (1 - off, off)]


def _as_upper_limit(row: Row) -> Row:
    if math.isfinite(row.upper):
        return row
    return Row(
        {column: -value for column, value in row.terms.items()}, upper=-row.lower, label=row.label
    )


def _with_sufficient_bounds(model: Model, objective: Coefficients) -> Model:
    """Return the model with a cap on each variable that gains nothing by passing some value."""
    variables = list(model.variables)
    for column, cap in enumerate(_sufficient_values(model)):
        variable = variables[column]
        if objective.get(column, 0) >= 0 and math.isfinite(cap):
            if variable.whole:
                cap = math.ceil(cap)
            variables[column] = variable._replace(upper=min(cap, variable.upper))
    return replace(model, variables=variables)


def _sufficient_values(model: Model) -> list[float]:
    """Return the value at which each variable meets every row that it helps, whatever the rest."""
    enough = [variable.lower for variable in model.variables]
    for row in model.rows:
        for sign, limit in ((1, row.lower), (-1, -row.upper)):
            if math.isinf(limit):
                continue
            terms = {column: sign * value for column, value in row.terms.items() if value}
            worst = sum(
                value * model.limit(Bound(column, value < 0)) for column, value in terms.items()
            )
            for column, value in terms.items():
                if value > 0:
                    needed = math.inf
                    if math.isfinite(worst):
                        needed = model.variables[column].lower + (limit - worst) / value
                    enough[column] = max(enough[column], needed)
    return enough


def _cut_down(row: Row, binaries: Sequence[int], reach: float) -> Row:
    """Return a row that says the same of whole binaries, given what its other terms can reach."""
    # With every binary at the value that presses the row, the other terms have this limit.
    tightest = math.fsum([row.upper, *(-max(row.terms[binary], 0) for binary in binaries)])
    if reach <= tightest:
        return Row({}, label=row.label)
    terms = dict(row.terms)
    for binary in binaries:
        terms[binary] = math.copysign(min(abs(terms[binary]), reach - tightest), terms[binary])
    return Row(
        terms, upper=tightest + sum(max(terms[binary], 0) for binary in binaries), label=row.label
    )


def _without_rows(model: Model, indices: Switches) -> Model:
    return replace(
        model, rows=[row for index, row in enumerate(model.rows) if index not in indices]
    )


def _with_decisions(model: Model, decided: Mapping[int, int]) -> Model:
    variables = list(model.variables)
    for binary, value in decided.items():
        variables[binary] = Variable(value, value)
    return replace(model, variables=variables)


def _broken_rows(model: Model, indices: Sequence[int], values: Floats) -> list[int]:
    """Return those of these rows that the values break, whatever the size of their binaries."""
    broken = []
    for index in indices:
        row = _as_upper_limit(model.rows[index])
        parts = np.array([value * values[column] for column, value in row.terms.items()])
        is_continuous = [not model.variables[column].whole for column in row.terms]
        if math.fsum([*parts, -row.upper]) > TOLERANCE * np.abs(parts[is_continuous]).sum():
            broken.append(index)
    return broken
