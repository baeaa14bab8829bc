"""The paper's three diagnoses of each conflict, and the repairs."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from claustro.engines.lp.diagnosis.aggregation import Aggregate, aggregate
from claustro.engines.lp.diagnosis.conflicts import Conflict, separate_conflicts, subsystem
from claustro.engines.lp.diagnosis.repairs import Repair, Repairer, flexible_limits
from claustro.engines.lp.diagnosis.tightening import BoundStep, tighten
from claustro.engines.lp.model import Row, SolverFailure
from claustro.engines.lp.programme import Limit, Programme
from claustro.tables.progress import Progress

MOST_CONFLICTS = 20


@dataclass(frozen=True)
class ExplainedConflict:
    """A conflict, with the two proofs of it that a reader can check by hand, where they exist."""

    number: int  # from 1
    conflict: Conflict
    aggregate: Aggregate | None = None
    steps: Sequence[BoundStep] = ()

    @property
    def limits(self) -> Sequence[Limit]:
        return cast("Sequence[Limit]", self.conflict.labels)


@dataclass(frozen=True)
class Attempt:
    """The result of trying to mend the model by moving one limit, or all that may move."""

    repair: Repair | None
    is_undecided: bool = False
    partial: Repair | None = None  # enough for its own conflict, where there are others


@dataclass(frozen=True)
class Diagnosis:
    """Why a programme has no solution at a grade, and what would give it one."""

    grade: float | None
    programme: Programme
    conflicts: Sequence[ExplainedConflict]
    is_complete: bool  # without these conflicts' rows, the rest is feasible
    alone: Mapping[Limit, Attempt]  # for each limit of a conflict that may move
    together: Attempt


def diagnose(
    programme: Programme, grade: float | None, seconds: float, progress: Progress
) -> Diagnosis:
    """Return the conflicts and the repairs of a programme that is known to be infeasible."""
    progress("buscando el conflicto")
    found, is_complete = separate_conflicts(programme.model, seconds, MOST_CONFLICTS)
    conflicts = [
        _explained(number, conflict, programme, seconds)
        for number, conflict in enumerate(found, start=1)
    ]
    progress("buscando reparaciones")
    return Diagnosis(
        grade=grade,
        programme=programme,
        conflicts=conflicts,
        is_complete=is_complete,
        together=_attempt(Repairer(programme, seconds), flexible_limits(programme)),
        alone=dict(_each_alone(programme, conflicts, seconds)),
    )


def _explained(
    number: int, conflict: Conflict, programme: Programme, seconds: float
) -> ExplainedConflict:
    if conflict.only_in_whole_numbers:  # both proofs reason with fractions
        return ExplainedConflict(number, conflict)
    part = subsystem(programme.model, conflict.labels)
    return ExplainedConflict(number, conflict, aggregate(part, seconds), tighten(part, seconds))


def _each_alone(
    programme: Programme, conflicts: Sequence[ExplainedConflict], seconds: float
) -> Iterator[tuple[Limit, Attempt]]:
    deadline = time.monotonic() + seconds
    seen = set(programme.rigid)
    whole = Repairer(programme, seconds)
    for conflict in conflicts:
        others = [other for other in conflicts if other is not conflict]
        freed = [limit for other in others for limit in other.limits if isinstance(limit, int)]
        own = Repairer(programme.with_rows({row: Row({}, label=row) for row in freed}), seconds)
        for limit in conflict.limits:
            if limit in seen:
                continue
            seen.add(limit)
            if time.monotonic() > deadline:
                yield limit, Attempt(None, is_undecided=True)
            elif all(limit in other.limits for other in others):
                yield limit, _attempt(whole, limit)
            else:
                yield limit, Attempt(None, partial=_attempt(own, limit).repair)


def _attempt(repairer: Repairer, limits: Limit | list[Limit]) -> Attempt:
    try:
        if isinstance(limits, list):
            return Attempt(repairer.together(limits))
        return Attempt(repairer.alone(limits))
    except (TimeoutError, SolverFailure):
        return Attempt(None, is_undecided=True)
