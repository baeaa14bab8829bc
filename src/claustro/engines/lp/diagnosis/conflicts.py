"""Why a model has no solution: irreducible infeasible subsystems."""

import math
import time
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass

from claustro.engines.lp.diagnosis.elastic import phase_one
from claustro.engines.lp.model import Bound, Model, SolverFailure, Status, Variable
from claustro.engines.lp.solver import HIGHS, Solver


@dataclass(frozen=True)
class Conflict:
    """Rows and bounds of a model that cannot all hold."""

    labels: Sequence[Hashable]  # rows' labels, then Bounds: they cannot all hold
    is_minimal: bool  # without any one of them, a checked solution satisfies the rest
    only_in_whole_numbers: bool


def conflict_if_infeasible(model: Model, solver: Solver) -> Conflict | None:
    """Return a conflict among the labelled rows, or None unless the model is proven infeasible."""
    if solver.solve(model, {}).status is not Status.INFEASIBLE:
        return None
    return find_conflict(model, solver.seconds)


def find_conflict(model: Model, seconds: float, with_bounds: bool = False) -> Conflict:
    """Return one conflict of a model that is known to be infeasible.

    Rows without a label are taken for granted, and so are bounds unless `with_bounds`. Phase I
    prices narrow the candidates (Murty), and the deletion filter does the rest.
    """
    search = _Search(model, with_bounds, deadline=time.monotonic() + seconds, seconds=seconds)
    members = search.members()
    only_whole = model.has_integers and search.status(members, whole=False) is Status.OPTIMAL
    block = len(members) // 2  # how many members the filter tries to drop at once
    if not only_whole:
        for suspects in search.suspects(members):
            if search.status(suspects, whole=False) is Status.INFEASIBLE:
                members = suspects
                block = 1
                break
    kept: list[Hashable] = []
    is_minimal = True
    while members:
        block = max(1, min(block, len(members)))
        status = search.status([*kept, *members[block:]], only_whole)
        if status is Status.INFEASIBLE:
            members = members[block:]
            block *= 2
        elif block > 1:
            block //= 2
        else:
            kept.append(members.pop(0))
            is_minimal &= status is Status.OPTIMAL
    return Conflict(kept, is_minimal, only_whole)


def separate_conflicts(model: Model, seconds: float, most: int) -> tuple[list[Conflict], bool]:
    """Return up to `most` conflicts that share no row, and whether the rest is then feasible.

    The model is known to be infeasible. Its bounds can be members of a conflict.
    """
    deadline = time.monotonic() + seconds
    found = []
    while True:
        allowed = max(deadline - time.monotonic(), seconds / 10)
        conflict = find_conflict(model, allowed, with_bounds=True)
        found.append(conflict)
        rows = {label for label in conflict.labels if not isinstance(label, Bound)}
        gone = rows or set(conflict.labels)
        search = _Search(model, with_bounds=True, deadline=math.inf, seconds=seconds)
        rest = [member for member in search.members() if member not in gone]
        status = search.status(rest, whole=True)
        model = subsystem(model, rest)
        if status is not Status.INFEASIBLE or len(found) == most or time.monotonic() > deadline:
            return found, status is Status.OPTIMAL


def subsystem(model: Model, members: Collection[Hashable], with_bounds: bool = True) -> Model:
    """Return the model with only these rows and those without a label.

    If `with_bounds`, the bounds that are not among the members go too.
    """
    chosen = {None, *members}
    rows = [row for row in model.rows if row.label in chosen]
    if not with_bounds:
        return Model(model.variables, rows)
    variables = [
        Variable(
            lower=lower if Bound(column, is_upper=False) in chosen else -math.inf,
            upper=upper if Bound(column, is_upper=True) in chosen else math.inf,
            whole=whole,
        )
        for column, (lower, upper, whole) in enumerate(model.variables)
    ]
    return Model(variables, rows)


@dataclass(frozen=True)
class _Search:
    model: Model
    with_bounds: bool
    deadline: float
    seconds: float

    def members(self) -> list[Hashable]:
        labels = dict.fromkeys(row.label for row in self.model.rows if row.label is not None)
        bounds = self.model.finite_bounds() if self.with_bounds else []
        return [*labels, *bounds]

    def status(self, members: Sequence[Hashable], whole: bool) -> Status:
        """Return OPTIMAL if these members can hold together, and TIME_LIMIT if it is unknown."""
        # Without its bounds, one search in whole numbers may never end. It gets a tenth.
        is_risky = whole and self.with_bounds and self.model.has_integers
        most = self.seconds / 10 if is_risky else self.seconds
        allowed = min(self.deadline - time.monotonic(), most)
        if allowed <= 0:
            return Status.TIME_LIMIT
        part = subsystem(self.model, members, self.with_bounds)
        try:
            solver = Solver(HIGHS, allowed, in_process=True)
            solution = solver.solve(part if whole else part.relaxed(), {})
        except SolverFailure:
            return Status.TIME_LIMIT
        return solution.status if solution.values is None else Status.OPTIMAL

    def suspects(self, members: Sequence[Hashable]) -> Iterator[list[Hashable]]:
        """Yield subsets of the members that should be infeasible, the smallest first."""
        for column, variable in enumerate(self.model.variables):
            if variable.lower > variable.upper:
                yield [Bound(column, False), Bound(column, True)] if self.with_bounds else []
        for noise in (1e-9, 0.0):
            try:
                row_prices, bound_prices = phase_one(self.model, self.seconds, noise)
            except SolverFailure:
                return
            rows = zip(self.model.rows, row_prices, strict=True)
            priced = {row.label for row, price in rows if price}
            priced |= {
                Bound(column, price < 0) for column, price in enumerate(bound_prices) if price
            }
            yield [member for member in members if member in priced]
