"""Turning a repair into figures that a user can type, and trying them as typed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import NamedTuple

from claustro.engines.lp.diagnosis.elastic import with_bound
from claustro.engines.lp.model import Bound, SolverFailure, Status
from claustro.engines.lp.optimum import Optimum, optimise
from claustro.engines.lp.programme import Limit, Programme
from claustro.engines.lp.solver import Solver
from claustro.tables.number_text import significant

_DIGITS = 8
_ALL_DIGITS = 15  # that a spreadsheet keeps
_MARGINS = (1e-8, 1e-6, 1e-4, 1e-2)  # of the change's size, where rounding alone is not enough


class LimitChange(NamedTuple):
    """A limit, its value today, and the value that it would need."""

    limit: Limit
    current: float
    needed: float


def confirmed(
    programme: Programme, changes: Sequence[LimitChange], solver: Solver
) -> tuple[list[LimitChange], Optimum]:
    """Return the changes in the shortest figures found to give a solution, and its optimum.

    Raises SolverFailure if none does, and TimeoutError.
    """
    tried: list[list[LimitChange]] = []
    for typed in _typed_versions(programme, changes):
        if typed in tried:
            continue
        tried.append(typed)
        try:
            optimum = optimise(changed(programme, typed), solver)
        except SolverFailure:
            continue
        if optimum.values is not None or optimum.status is Status.UNBOUNDED:
            return typed, optimum
        if optimum.status is Status.TIME_LIMIT:
            raise TimeoutError
    raise SolverFailure("the repair could not be confirmed")


def changed(programme: Programme, changes: Sequence[LimitChange]) -> Programme:
    """Return the programme with these changes made."""
    variables = list(programme.model.variables)
    for limit, current, needed in changes:
        if isinstance(limit, Bound):
            variables[limit.variable] = with_bound(variables[limit.variable], limit, needed)
        elif limit in programme.shares:
            programme = programme.with_percent(limit, needed)
        else:
            row = programme.model.rows[limit]
            moved = row._replace(
                lower=needed if row.lower == current else row.lower,
                upper=needed if row.upper == current else row.upper,
            )
            programme = programme.with_rows({limit: moved})
    return replace(programme, model=replace(programme.model, variables=variables))


def is_exact(limit: Limit, programme: Programme) -> bool:
    """Return whether the limit is an equality's, which may have no room for rounding."""
    return not isinstance(limit, Bound) and programme.model.rows[limit].is_equality


def _typed_versions(
    programme: Programme, changes: Sequence[LimitChange]
) -> Iterator[list[LimitChange]]:
    """Yield the changes as a user could type them, each time with a wider margin."""

    def beyond(change: LimitChange, margin: float) -> LimitChange:
        limit, current, needed = change
        room = margin * max(abs(needed), abs(needed - current))
        target = significant(needed + math.copysign(room, needed - current))
        rounding = ROUND_CEILING if needed > current else ROUND_FLOOR
        context = Context(_DIGITS, rounding)
        typed = float(context.plus(Decimal(repr(target)))) + 0.0
        if limit in programme.shares:
            typed = min(max(typed, 0.0), 100.0)
        return change._replace(needed=typed)

    def in_full(change: LimitChange, margin: float) -> LimitChange:
        if is_exact(change.limit, programme):
            return change._replace(needed=float(f"{change.needed:.{_ALL_DIGITS}g}"))
        return beyond(change, margin)

    # Whole numbers would hardly meet an equality that has been rounded, and take long to try.
    may_round_equalities = not programme.model.has_integers
    for margin in (0.0, *_MARGINS):
        if may_round_equalities:
            yield [beyond(change, margin) for change in changes]
        yield [in_full(change, margin) for change in changes]
