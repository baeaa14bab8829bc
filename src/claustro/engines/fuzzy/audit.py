"""What is wrong with a rule base: holes in its sets, gaps and clashes in its rules, and dips."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats

Span = tuple[float, float]

_MOST_LINES = 1500


class Overlap(NamedTuple):
    """Two rules, by position, that name a combination of terms in common."""

    rule: int
    earlier: int
    agrees: bool  # they have the same conclusion
    is_whole: bool  # they have the very same premise


class Dip(NamedTuple):
    """Raising one input from `start` to `end` lowers the output from `before` to `after`."""

    point: Sequence[float]  # at the start
    start: float
    end: float
    before: float
    after: float

    @property
    def depth(self) -> float:
        return self.before - self.after


def holes(variable: LinguisticVariable, low: float, high: float) -> list[Span]:
    """Return the stretches, and single points, from `low` to `high` that are in no set."""
    marks = variable.landmarks(low, high)
    parts = [(low, low)]  # each landmark by itself, and each stretch between two
    for left, right in pairwise(marks):
        parts += [(left, right), (right, right)]
    covered = variable.grades(np.array([(a + b) / 2 for a, b in parts])).max(axis=0) > 0
    found: list[Span] = []
    for part in np.flatnonzero(~covered).tolist():
        start, end = parts[part]
        if part and not covered[part - 1]:  # it continues the last hole
            start, _ = found.pop()
        found.append((start, end))
    return found


def coverage(system: System) -> tuple[list[tuple[int, ...]], list[Overlap]]:
    """Return the combinations of terms that no rule names, and the rules that share one."""
    shape = [len(variable.terms) for variable in system.inputs]
    owners = np.full(shape, -1)  # the first rule to name each combination
    first_with: dict[object, int] = {}
    overlaps = []
    for position, rule in enumerate(system.rules):
        if not rule.weight or rule.conclusion is None:
            continue
        twin = first_with.setdefault(rule.premise, position)
        for box in _boxes(rule, shape):
            cells = owners[box]
            if twin != position:
                earlier = [twin]
            else:
                earlier = np.unique(cells[(cells >= 0) & (cells != position)]).tolist()
            for other in earlier:
                theirs = system.rules[other]
                agrees = (theirs.conclusion, theirs.denies) == (rule.conclusion, rule.denies)
                overlaps.append(Overlap(position, other, agrees, is_whole=twin != position))
            owners[box] = np.where(cells < 0, position, cells)
    unnamed = [tuple(terms) for terms in np.argwhere(owners < 0).tolist()]
    return unnamed, list(dict.fromkeys(overlaps))


def _boxes(rule: Rule, shape: Sequence[int]) -> Iterator[tuple[np.ndarray, ...]]:
    """Yield the combinations that satisfy a rule, as blocks of indices.

    An AND has one block, and an OR has one for each condition.
    """
    named = {}  # the terms that satisfy each condition, by input
    for axis, term in enumerate(rule.conditions):
        if term is None:
            continue
        if axis in rule.negated:
            named[axis] = [other for other in range(shape[axis]) if other != term]
        else:
            named[axis] = [term]
    boxes = [{axis: terms} for axis, terms in named.items()] if rule.is_or else [named]
    for chosen in boxes:
        yield np.ix_(
            *(np.array(chosen.get(axis, range(n)), np.intp) for axis, n in enumerate(shape))
        )


def deepest_dip(engine: Engine, axis: int, along: Span, spans: Sequence[Span]) -> Dip | None:
    """Return the deepest fall found in the output as input `axis` rises over `along`, if any.

    It tries lines through the other inputs' breakpoints within `spans`, then lines ever nearer the
    worst. Being a search, it gives a lower bound.
    """
    inputs = engine.system.inputs
    steps = np.unique([*np.linspace(*along, 51), *inputs[axis].landmarks(*along)])
    grids = [_with_midpoints(v.landmarks(*span)) for v, span in zip(inputs, spans, strict=True)]
    grids[axis] = [along[0]]
    while np.prod(list(map(len, grids))) > _MOST_LINES:
        longest = max(range(len(grids)), key=lambda other: len(grids[other]))
        grids[longest] = grids[longest][::2]
    best = _deepest(engine, axis, steps, np.array(list(product(*grids))))
    steps = np.unique([*np.linspace(*along, 201), *steps])
    lows, highs = np.array(spans).T
    for share in (0.04, 0.02, 0.01, 0.005):
        if best is None:
            break
        near = np.clip(best.point + share * (highs - lows) * _moves(axis, len(spans)), lows, highs)
        best = _deepest(engine, axis, steps, near)
    return best


def _moves(axis: int, count: int) -> Floats:
    """Return every way to move `count` inputs by 0, −1 or 1, in which input `axis` stays."""
    choices = [[0, -1, 1]] * count
    choices[axis] = [0]
    return np.array(list(product(*choices)))


def _with_midpoints(marks: Sequence[float]) -> list[float]:
    return sorted({*marks, *((a + b) / 2 for a, b in pairwise(marks))})


def _deepest(engine: Engine, axis: int, steps: Floats, lines: Floats) -> Dip | None:
    """Return the deepest dip on any of the lines, each walked through the same steps."""
    points = np.repeat(lines[:, None], len(steps), axis=1)
    points[:, :, axis] = steps
    outputs = engine.infer(points).reshape(len(lines), -1)
    drops = np.nan_to_num(np.fmax.accumulate(outputs, axis=1) - outputs)
    line, end = np.unravel_index(drops.round(9).argmax(), drops.shape)
    if drops[line, end] < 1e-6:
        return None
    # The last of the highest outputs before it, so that the rise reported is the shortest.
    start = end - 1 - np.nanargmax(outputs[line, :end][::-1].round(9))
    before, after = outputs[line, [start, end]].tolist()
    return Dip(points[line, start].tolist(), float(steps[start]), float(steps[end]), before, after)
