"""Solving a model with CBC and HiGHS, and checking each answer before it is returned."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from claustro.engines.lp.checking.big_m import SwitchSearch, switched_rows
from claustro.engines.lp.checking.branching import branch_and_bound
from claustro.engines.lp.checking.lattice import has_no_whole_point
from claustro.engines.lp.checking.opinions import CBC, HIGHS, Attempt, Opinion, Question
from claustro.engines.lp.model import (
    Coefficients,
    Floats,
    Model,
    Solution,
    SolverFailure,
    Status,
    value_of,
)

__all__ = ["CBC", "HIGHS", "Solver"]

_OURSELVES = "Claustro"  # credited where divisibility settles a model, and no solver is asked
_CBC = Attempt(CBC)
_HIGHS = Attempt(HIGHS)
_STRICT = Attempt(HIGHS, strict=True)
_REBALANCED = Attempt(HIGHS, strict=True, depth=0)
_FOR_WHOLE_NUMBERS = (_REBALANCED, _STRICT, Attempt(HIGHS, depth=6))
_FOR_FRACTIONS = (
    _REBALANCED,
    Attempt(HIGHS, strict=True, depth=3, magnification=1e3),
    Attempt(HIGHS, strict=True, depth=9, magnification=1e6),
    Attempt(HIGHS, depth=9),
    Attempt(HIGHS, strict=True, as_written=True),
)


class Solver:
    """Solves with CBC or HiGHS, in units that suit them, and checks every answer.

    An LP is optimal only if its dual prices prove it. It is infeasible if a dual ray proves that,
    or if two attempts say so and none finds a solution. The other solver takes over where the
    preferred one cannot start or gives a wrong answer. In whole numbers, CBC's best solution is
    only a start: HiGHS proves it optimal or improves on it.
    """

    def __init__(self, preferred: str, seconds: float, in_process: bool = False) -> None:
        """Prefer one solver, and allow each solve these seconds.

        With `in_process`, an LP's second opinion also comes from HiGHS. That spares a search of
        many solves the start of CBC for each.
        """
        self.preferred = preferred
        self.seconds = seconds
        self._in_process = in_process
        self.used: set[str] = set()  # whose solutions, or proofs of them, were returned
        self._denied: set[str] = set()  # who was first to say that there is no solution

    @property
    def credited(self) -> list[str]:
        """The solvers to name in a report: those that gave a solution, or else a verdict."""
        return sorted(self.used or self._denied or {self.preferred})

    def solve(self, model: Model, objective: Coefficients, start: Floats | None = None) -> Solution:
        """Minimise the objective, from the known solution `start` if any. Raises SolverFailure."""
        order = _order(model, self.preferred, self._in_process)
        if not model.has_integers:
            return self._settle(Question(model, objective, self.seconds), order)
        if has_no_whole_point(model):
            self._denied.add(_OURSELVES)
            return Solution(Status.INFEASIBLE)
        if switches := switched_rows(model):
            search = SwitchSearch(objective, self._solve_part, self.seconds)
            return search.run(model, switches, start)
        return self._settle(Question(model, objective, self.seconds, start), order)

    def _solve_part(self, model: Model, objective: Coefficients, seconds: float) -> Solution:
        """Solve one of a search's many models, with HiGHS first: CBC takes too long to start."""
        if model.has_integers and has_no_whole_point(model):
            return Solution(Status.INFEASIBLE)
        order = _order(model, HIGHS, in_process=True)
        return self._settle(Question(model, objective, seconds), order)

    def _settle(self, question: Question, order: Sequence[Attempt]) -> Solution:
        """Ask in turn until an answer is beyond doubt, and otherwise weigh them all."""
        has_integers = question.model.has_integers
        heard: list[Opinion] = []
        for opinion in _opinions(question, order):
            heard.append(opinion)
            status = opinion.solution.status
            if status in (Status.OPTIMAL, Status.TIME_LIMIT):
                self.used |= opinion.solvers
                return opinion.solution
            is_agreed = len(_saying(heard, status)) > 1 and not _saying(heard, Status.UNPROVEN)
            if status is Status.INFEASIBLE and (opinion.is_proven or (has_integers and is_agreed)):
                break
            if status is Status.UNBOUNDED and is_agreed:
                break
        solution = self._weighed(heard, question.objective)
        if has_integers and solution.values is not None:
            with suppress(SolverFailure):
                return branch_and_bound(
                    model=question.model,
                    objective=question.objective,
                    best=solution.values,
                    solve=self._solve_part,
                    seconds=question.seconds,
                )
        return solution

    def _weighed(self, heard: Sequence[Opinion], objective: Coefficients) -> Solution:
        """Return the verdict that the opinions support together. Raises SolverFailure if none."""

        def cost(opinion: Opinion) -> float:
            assert opinion.solution.values is not None
            return value_of(objective, opinion.solution.values)

        if feasible := _saying(heard, Status.UNPROVEN):
            best = min(feasible, key=cost)
            self.used |= best.solvers
            return best.solution
        denials = _saying(heard, Status.INFEASIBLE)
        if len(denials) > 1 or any(each.is_proven for each in denials):
            self._denied |= denials[0].solvers
            return Solution(Status.INFEASIBLE)
        if endless := _saying(heard, Status.UNBOUNDED):
            self._denied |= endless[0].solvers
            return Solution(Status.UNBOUNDED)
        raise SolverFailure("no solver gave an answer that could be checked")


def _order(model: Model, preferred: str, in_process: bool) -> list[Attempt]:
    """Return the attempts to make on a model, in order."""
    first = [_CBC, _HIGHS] if preferred == CBC else [_HIGHS, _CBC]
    if model.has_integers:
        return [*first, *_FOR_WHOLE_NUMBERS]
    if in_process:
        return [_HIGHS, _STRICT, _CBC, *_FOR_FRACTIONS]
    return [*first, _STRICT, *_FOR_FRACTIONS]


def _saying(heard: Sequence[Opinion], status: Status) -> list[Opinion]:
    return [each for each in heard if each.solution.status is status]


def _opinions(question: Question, attempts: Sequence[Attempt]) -> Iterator[Opinion]:
    """Yield the checked answer of each attempt that gives one."""
    for attempt in attempts:
        opinion = question.ask(attempt)
        if opinion is None:
            continue
        solution = opinion.solution
        if attempt.as_written and solution.values is None and not opinion.is_proven:
            continue
        if attempt.solver == CBC:
            if solution.status is Status.TIME_LIMIT and solution.values is None:
                continue  # it may be only CBC's node limit
            if solution.values is not None and question.model.has_integers:
                opinion = _finished(question, opinion)
        yield opinion


def _finished(question: Question, claim: Opinion) -> Opinion:
    """Let HiGHS prove or improve the whole numbers that CBC found, and return what stands."""
    values = claim.solution.values
    assert values is not None
    other = question.ask(_HIGHS, values)
    if other is None or other.solution.values is None:
        return replace(claim, solution=Solution(Status.UNPROVEN, values))
    if question.is_clearly_less(other.solution.values, value_of(question.objective, values)):
        return other
    solvers = claim.solvers
    if other.solution.status is not claim.solution.status:
        solvers |= other.solvers
    return Opinion(replace(other.solution, values=values), solvers)
