"""Looking for dips on sampled lines, where a grid over all the indicators would be too large."""

from collections.abc import Sequence

import numpy as np

from claustro.engines.fuzzy.audit import Dip, Span
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.policy.policy import Evaluator

_LINES = 120
_STEPS = 25


def sampled_dip(
    engine: Evaluator,
    inputs: Sequence[LinguisticVariable],
    axis: int,
    path: Span,
    spans: Sequence[Span],
) -> Dip | None:
    """Return the deepest fall found as input `axis` goes along `path`, upward or downward.

    It tries seeded random lines through the other inputs' breakpoints and midpoints, and then moves
    the worst line one input at a time. It is a lower bound, but exact for a sum of points on
    straight sets, where all the lines are parallel.
    """
    low, high = sorted(path)
    steps = np.unique([*np.linspace(low, high, _STEPS), *inputs[axis].landmarks(low, high)])
    if path[0] > path[1]:
        steps = steps[::-1]
    grids = []
    for variable, span in zip(inputs, spans, strict=True):
        marks = np.array(variable.landmarks(*span))
        grids.append(np.concatenate([marks, (marks[1:] + marks[:-1]) / 2]))
    random = np.random.Generator(np.random.PCG64(0)).random
    lines = np.column_stack([grid[(len(grid) * random(_LINES)).astype(int)] for grid in grids])
    worst = _deepest(engine, axis, steps, lines)
    for other, grid in enumerate(grids):
        if worst is not None and other != axis:
            lines = np.tile(worst.point, (len(grid), 1))
            lines[:, other] = grid
            worst = _deepest(engine, axis, steps, lines)
    return worst


def _deepest(engine: Evaluator, axis: int, steps: Floats, lines: Floats) -> Dip | None:
    cases = np.repeat(lines[:, None], len(steps), axis=1)
    cases[:, :, axis] = steps
    priorities = engine.infer(cases).reshape(len(lines), -1).round(9)
    falls = np.nan_to_num(np.fmax.accumulate(priorities, axis=1) - priorities)
    line, end = divmod(int(falls.argmax()), len(steps))
    if falls[line, end] < 1e-5:
        return None
    walked = priorities[line, :end]
    start = int(np.flatnonzero(walked == np.nanmax(walked))[-1])
    return Dip(
        point=cases[line, start].tolist(),
        start=float(steps[start]),
        end=float(steps[end]),
        before=float(walked[start]),
        after=float(priorities[line, end]),
    )
