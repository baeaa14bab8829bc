"""Successive bound tightening: each row narrows its variables until two bounds cross."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from claustro.engines.lp.checking.proofs import TOLERANCE
from claustro.engines.lp.model import Bound, Coefficients, Model, Row, SolverFailure, Status, net
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solver import HIGHS, Solver

_MOST_ROUNDS = 60  # in a cycle, bounds can creep for ever
_MOST_ADDED_ROWS = 6  # few enough to check by hand


@dataclass(frozen=True, eq=False)
class BoundStep:
    """A step of the argument: a bound on a variable, and what it follows from."""

    bound: Bound
    value: float
    rows: Sequence[Row] = ()  # that give it; none for a bound of the model's own
    premises: Sequence["BoundStep"] = ()

    def chain(self) -> list["BoundStep"]:
        """Return the derived steps that lead here, each after its premises, and this one last."""
        ordered: dict[BoundStep, None] = {}

        def visit(step: BoundStep) -> None:
            if step not in ordered:
                for premise in step.premises:
                    if premise.rows:
                        visit(premise)
                ordered[step] = None

        visit(self)
        return list(ordered)


def tighten(conflict: Model, seconds: float) -> list[BoundStep]:
    """Return steps whose last two contradict each other, or none if this method finds nothing.

    As in the paper, a bound may be met by the sum of the rows that did not go into it. The bound
    that splits the rows most evenly gives the shortest argument.
    """
    derived, clash = _propagate(conflict)
    splits = []
    for step in derived:
        used = {row.label for each in step.chain() for row in each.rows}
        rest = [row for row in conflict.rows if row.label not in used]
        if 0 < len(rest) <= _MOST_ADDED_ROWS:
            splits.append((abs(len(used) - len(rest)), step, rest))
    for _, step, rest in sorted(splits, key=lambda split: split[0])[:20]:
        if opposite := _implied(Model(conflict.variables, rest), step, seconds):
            return [*step.chain(), opposite]
    premises = dict.fromkeys(each for step in clash for each in step.chain() if each not in clash)
    return [*premises, *clash]


def _crosses(one: BoundStep, other: BoundStep) -> bool:
    upper, lower = (one, other) if one.bound.is_upper else (other, one)
    return lower.value > upper.value + TOLERANCE * abs(upper.value)


def _propagate(model: Model) -> tuple[list[BoundStep], list[BoundStep]]:
    """Return every bound derived, and the first two that cross."""
    known = {bound: BoundStep(bound, model.limit(bound)) for bound in model.finite_bounds()}
    for step in known.values():
        if opposite := _crossed(step, known):
            return [], [step, opposite]

    derived: list[BoundStep] = []
    for _ in range(_MOST_ROUNDS):
        before = len(derived)
        candidates = [step for row in model.rows for step in _narrowed(row, known)]
        for step in candidates:
            if not _is_tighter(step, known.get(step.bound)):
                continue
            known[step.bound] = step
            derived.append(step)
            if opposite := _crossed(step, known):
                return derived, [opposite, step]
        if len(derived) == before:
            break
    return derived, []


def _crossed(step: BoundStep, known: Mapping[Bound, BoundStep]) -> BoundStep | None:
    """Return the known opposite bound of the step's variable, if the step crosses it."""
    opposite = known.get(step.bound.opposite)
    return opposite if opposite and _crosses(step, opposite) else None


def _is_tighter(step: BoundStep, old: BoundStep | None) -> bool:
    if old is None:
        return True
    sign = 1 if step.bound.is_upper else -1
    return sign * (old.value - step.value) > TOLERANCE * abs(old.value)


def _narrowed(row: Row, known: Mapping[Bound, BoundStep]) -> Iterator[BoundStep]:
    """Yield the bounds that each finite side of a row implies."""
    for sign, limit in ((1, row.upper), (-1, -row.lower)):
        if math.isfinite(limit):
            terms = {column: sign * value for column, value in row.terms.items() if value}
            yield from _narrowed_by_side(row, terms, limit, known)


def _narrowed_by_side(
    row: Row, terms: Coefficients, limit: float, known: Mapping[Bound, BoundStep]
) -> Iterator[BoundStep]:
    """Yield what Σ terms ≤ limit implies: a·x ≤ limit − the least that the other terms can be."""
    floors = {column: known.get(Bound(column, value < 0)) for column, value in terms.items()}
    unlimited = [column for column, floor in floors.items() if floor is None]
    if len(unlimited) > 1:
        return
    # A term without a floor leaves the others unlimited, so only it can be narrowed.
    for column in unlimited or terms:
        others = [floor for other, floor in floors.items() if other != column and floor]
        room = net([limit, *(-terms[each.bound.variable] * each.value for each in others)])
        yield BoundStep(Bound(column, terms[column] > 0), room / terms[column], [row], others)


def _implied(rest: Model, step: BoundStep, seconds: float) -> BoundStep | None:
    """Return the opposite bound that these rows imply together, if it crosses the step's."""
    variable, is_upper = step.bound
    extreme = Programme(
        model=rest.relaxed(),
        objective={variable: 1.0},
        variable_names=(),
        row_names=(),
        maximise=not is_upper,
    )
    try:
        optimum = optimise(extreme, Solver(HIGHS, seconds))
    except SolverFailure:
        return None
    if optimum.status is not Status.OPTIMAL or optimum.value is None:
        return None
    opposite = BoundStep(step.bound.opposite, optimum.value, rest.rows)
    return opposite if _crosses(step, opposite) else None
