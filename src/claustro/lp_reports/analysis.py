"""Choosing the solution to recommend, and working out all that is reported beside it.

Where a programme has no solution, that is the paper's three diagnoses of each conflict, and the
repairs.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import cast

import numpy as np

from claustro.engines.lp.diagnosis.aggregation import Aggregate, aggregate
from claustro.engines.lp.diagnosis.conflicts import Conflict, separate_conflicts, subsystem
from claustro.engines.lp.diagnosis.repairs import Repair, Repairer, flexible_limits
from claustro.engines.lp.diagnosis.tightening import BoundStep, tighten
from claustro.engines.lp.fuzzy.sweep import Point, Sweep, sweep
from claustro.engines.lp.fuzzy.tolerances import (
    Compromise,
    FuzzyGoal,
    loosened,
    werners_goal,
    zimmermann,
)
from claustro.engines.lp.model import Row, SolverFailure, Status, denoised
from claustro.engines.lp.optimum import Optimum, last_step, optimise
from claustro.engines.lp.programme import Limit, Programme
from claustro.engines.lp.sensitivity import Sensitivity, sensitivity
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.lp_reports import sheets
from claustro.lp_reports.solving import EVEN_SIZES, SOLVER, solver_failure
from claustro.lp_reports.subject import Subject, merit
from claustro.tables.constants import Constants
from claustro.tables.number_text import figure
from claustro.tables.problems import InputError, Location
from claustro.tables.progress import Progress
from claustro.tables.schema.kinds import YES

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


@dataclass(frozen=True)
class Recommendation:
    """A solution that could be the one reported, with the programme that it solves."""

    grade: float | None
    programme: Programme
    optimum: Optimum
    method: str | None = None  # of compromise, where tolerances were used
    satisfaction: float | None = None


@dataclass(frozen=True)
class Tolerances:
    """What using the rows' tolerances gives, at one grade."""

    grade: float | None
    points: Sequence[Point]  # by satisfaction
    compromises: Mapping[str, Compromise | None]  # by method; None where it reaches nothing


@dataclass(frozen=True)
class Study:
    """All that is worked out about a subject. The parts that do not apply are None."""

    subject: Subject
    plain: Optimum  # with the plain values and no tolerance
    chosen: Recommendation
    sweep: Sweep | None
    is_sweep_relaxed: bool  # it has fractions that the recommendation may not have
    tolerances: Tolerances | None
    diagnosis: Diagnosis | None
    sensitivity: Sensitivity | None
    solvers: Sequence[str]


def study(
    subject: Subject, constants: Constants, progress: Progress, whole_last: bool = False
) -> Study:
    """Solve a subject, choose the solution to recommend, and diagnose it if it has none.

    `constants` gives the solver, its time limit and the fuzzy settings. With `whole_last` the sweep
    admits fractions, as the paper's does, and whole numbers are required only at the chosen grade.
    Raises InputError if the solvers fail or a compromise runs out of time.
    """
    try:
        return _Analyst(subject, constants, progress).run(whole_last)
    except (SolverFailure, TimeoutError) as error:
        raise solver_problem(error, constants) from error


def solver_problem(error: Exception, constants: Constants) -> InputError:
    """Return what the user is told of a TimeoutError or a SolverFailure."""
    if isinstance(error, TimeoutError):
        message = "Se agotó el tiempo buscando el compromiso entre las tolerancias."
        return InputError([constants.at(sheets.SECONDS, message, "Suba el límite de tiempo.")])
    return solver_failure("una respuesta", EVEN_SIZES, Location())


class _Analyst:
    def __init__(self, subject: Subject, constants: Constants, progress: Progress) -> None:
        self._subject = subject
        self._constants = constants
        self._progress = progress
        self._solver = Solver(constants[SOLVER], constants[sheets.SECONDS])
        self._steps = int(constants[sheets.STEPS])
        self._is_fuzzy = subject.is_fuzzy and constants[sheets.USE_RANGES] == YES
        self._asked_grade = constants.get(sheets.GRADE) if self._is_fuzzy else None
        self._solved = cache(self._solve)

    def run(self, whole_last: bool) -> Study:
        self._progress("resolviendo el modelo")
        plain = self._solved(None)
        is_relaxed = whole_last and plain.programme.model.has_integers
        swept = self._sweep(is_relaxed) if self._is_fuzzy else None
        chosen = plain if self._asked_grade is None else self._solved(self._asked_grade)
        if self._asked_grade is None and swept and _is_infeasible(plain):
            chosen = self._best_grade(swept, plain.programme.sign) or plain
        diagnosis = None
        if broken := next(filter(_is_infeasible, (chosen, plain)), None):
            seconds = self._solver.seconds
            diagnosis = diagnose(broken.programme, broken.grade, seconds, self._progress)
        tolerances = self._tolerances(chosen, swept) if chosen.programme.tolerances else None
        if tolerances:
            chosen = self._compromised(chosen, tolerances)
        chosen, prices = self._priced(chosen)
        return Study(
            subject=self._subject,
            plain=plain.optimum,
            chosen=chosen,
            sweep=swept,
            is_sweep_relaxed=is_relaxed,
            tolerances=tolerances,
            diagnosis=diagnosis,
            sensitivity=prices,
            solvers=self._solver.credited,
        )

    def _solve(self, grade: float | None) -> Recommendation:
        programme = self._subject.at(grade)
        return Recommendation(grade, programme, optimise(programme, self._solver))

    def _sweep(self, is_relaxed: bool) -> Sweep:
        def family(grade: float) -> Programme:
            programme = self._subject.at(grade)
            return programme.relaxed() if is_relaxed else programme

        def tell(grade: float) -> None:
            self._progress(f"resolviendo con μ = {figure(grade)}")

        return sweep(family, self._steps, self._solver, tell)

    def _best_grade(self, swept: Sweep, sign: int) -> Recommendation | None:
        """Return the solution at the grade with the best objective; of equals, the highest.

        A grade that has a solution only with fractions is passed over.
        """

        def best_first(point: Point) -> tuple[list[float], float]:
            return merit(point.optimum.levels, point.optimum.value, sign, digits=9), -point.grade

        valued = [point for point in swept.points if point.optimum.value is not None]
        endless = [point for point in swept.points if point.optimum.status is Status.UNBOUNDED]
        ranked = sorted(valued, key=best_first) + endless[-1:]
        candidates = (self._solved(point.grade) for point in ranked)
        return next((each for each in candidates if not _is_infeasible(each)), None)

    def _tolerances(self, base: Recommendation, swept: Sweep | None) -> Tolerances:
        self._progress("probando las tolerancias")
        grades = [base.grade]
        if swept and self._asked_grade is None and _is_infeasible(base):
            grades += [point.grade for point in reversed(swept.points)]
        tried = {each: zimmermann(self._subject.at(each), None, self._solver) for each in grades}
        satisfactions = {each: found.satisfaction for each, found in tried.items() if found}
        grade = max(satisfactions, key=satisfactions.__getitem__, default=base.grade)
        programme = self._subject.at(grade)
        levels = (step / self._steps for step in range(self._steps + 1))
        points = [Point(each, optimise(loosened(programme, each), self._solver)) for each in levels]
        return Tolerances(grade, points, dict(self._compromises(programme, tried[grade])))

    def _compromises(
        self, programme: Programme, strictest: Compromise | None
    ) -> Iterator[tuple[str, Compromise | None]]:
        yield sheets.STRICTEST, strictest
        if strictest is None or strictest.optimum.values is None or programme.levels:
            return
        if goal := werners_goal(programme, strictest, self._solver):
            yield sheets.WERNERS, zimmermann(programme, goal, self._solver)
        value = self._constants.get(sheets.GOAL)
        tolerance = self._constants.get(sheets.GOAL_TOLERANCE)
        if value is not None and tolerance is not None:
            goal = FuzzyGoal(value, tolerance)
            yield sheets.ZIMMERMANN, zimmermann(programme, goal, self._solver)

    def _compromised(self, base: Recommendation, tolerances: Tolerances) -> Recommendation:
        method = self._constants[sheets.COMPROMISE]
        if method == sheets.STRICTEST and not _is_infeasible(base):
            return base
        if method not in tolerances.compromises:
            method = sheets.STRICTEST
        found = tolerances.compromises[method]
        if found is None:
            return replace(base, optimum=Optimum(Status.INFEASIBLE), method=method)
        return Recommendation(
            grade=tolerances.grade,
            programme=found.programme,
            optimum=found.optimum,
            method=method,
            satisfaction=denoised(found.satisfaction),
        )

    def _priced(self, chosen: Recommendation) -> tuple[Recommendation, Sensitivity | None]:
        """Return the recommendation and, if it is optimal, its prices.

        Without whole numbers, its solution becomes the very vertex that the prices describe. Goals
        get no prices, which would hold only with every level as it stands. A level with a name
        of its own is priced as one more row.
        """
        programme = last_step(chosen.programme, chosen.optimum)
        values = chosen.optimum.values
        has_goals = len(chosen.programme.levels) > len(chosen.programme.level_names)
        if chosen.optimum.status is Status.OPTIMAL and values is not None and not has_goals:
            with suppress(SolverFailure):
                if programme.model.has_integers:
                    return chosen, sensitivity(programme, None, self._solver.seconds)
                prices = sensitivity(programme, values, self._solver.seconds)
                if not np.allclose(prices.values, values, rtol=1e-9, atol=0):
                    self._solver.used.add(HIGHS)
                value = programme.value(prices.values)
                at_vertex = replace(chosen.optimum, values=prices.values, value=value)
                return replace(chosen, optimum=at_vertex), prices
        return chosen, None


def _is_infeasible(candidate: Recommendation) -> bool:
    return candidate.optimum.status is Status.INFEASIBLE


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
