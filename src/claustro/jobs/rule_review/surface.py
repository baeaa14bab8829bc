"""The priority over two indicators, as a shaded grid, while the others are held."""

import math
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import TARGET
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets.criteria import ELIGIBLE, UP_TO_REQUIRED
from claustro.jobs.rule_review.findings import with_meaning
from claustro.reports.result_table import FIT, SHADES, Chart, ResultColumn, ResultTable
from claustro.tables.constants import Constants
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import InputError
from claustro.tables.sentence import say
from claustro.tables.text import label_key, listed

SURFACE = "Superficie"
_HELD_ELIGIBLE = 25.0
_ROWS = 21
_COLUMNS = 11
_CHARTED_COLUMNS = (0, 1, 3, 5, 10)


class _SurfaceRow(NamedTuple):
    value: float  # of the indicator that varies down the sheet
    priorities: Sequence[float | None]  # one for each value of the other; None if no rule fires


def chosen_axes(policy: Policy, constants: Constants) -> Sequence[int]:
    """Return the two indicators that the constant Superficie names, or the only one there is.

    Raises InputError.
    """
    names = policy.criteria.names
    chosen = constants[parameters.SURFACE]
    for pair in permutations(range(len(names)), 2):
        spellings = (joint.join(names[axis] for axis in pair) for joint in (" y ", " e ", " "))
        if label_key(chosen) in map(label_key, spellings):
            return pair
    if chosen == parameters.SURFACE.default or len(names) == 1:
        return range(min(2, len(names)))
    remedy = say("Escriba dos de ellos, como «{}».", listed(names[:2]))
    raise InputError([constants.at(parameters.SURFACE, "No nombra dos indicadores.", remedy)])


def surface_table(policy: Policy, axes: Sequence[int]) -> ResultTable:
    """Return the sheet Superficie for a pair of indicators, or for the only one."""
    names = policy.criteria.names
    down = names[axes[0]]
    headers, rows = _grid(policy, axes)
    columns: list[ResultColumn[_SurfaceRow]] = [
        ResultColumn(down, lambda row: row.value, decimals=FIT, strong=True),
        *(_priority_column(header, column) for column, header in enumerate(headers)),
    ]
    described = [with_meaning(names[axis], policy) for axis in axes]
    notes = []
    if any(None in row.priorities for row in rows):
        notes.append("En blanco: ninguna regla se aplica.")
    return ResultTable.of(
        SURFACE,
        f"La prioridad según {listed(described)}",
        columns,
        rows,
        lead=_lead(policy, axes),
        notes=notes,
        chart=Chart(
            title=f"Prioridad según {down}",
            categories=(down,),
            series=[headers[column] for column in _CHARTED_COLUMNS if column < len(headers)],
            axis="Prioridad",
            as_lines=True,
            beside=True,
        ),
        fills=_shades(rows),
    )


def _grid(policy: Policy, axes: Sequence[int]) -> tuple[list[str], list[_SurfaceRow]]:
    """Return the headers of the columns of priorities, and the rows under them."""
    names, spans = policy.criteria.names, policy.spans
    held = [_held(policy, axis) for axis in range(len(names))]
    if len(axes) > 1:
        across = axes[1]
        across_values = np.linspace(*spans[across], _COLUMNS)
        headers = [f"{names[across]} = {spanish_number(round(x, 6))}" for x in across_values]
        points = np.tile(held, (_ROWS, _COLUMNS, 1))
        points[:, :, across] = across_values
    else:
        headers = ["Prioridad"]
        points = np.tile(held, (_ROWS, 1, 1))
    down_values = np.linspace(*spans[axes[0]], _ROWS)
    points[:, :, axes[0]] = down_values[:, None]
    lines = policy.engine.infer(points).reshape(_ROWS, -1).tolist()
    rows = [
        _SurfaceRow(value, [None if math.isnan(priority) else priority for priority in line])
        for value, line in zip(down_values.round(9).tolist(), lines, strict=True)
    ]
    return headers, rows


def _priority_column(header: str, column: int) -> ResultColumn[_SurfaceRow]:
    width = max(9, *(len(word) + 2 for word in header.split()))
    return ResultColumn(header, lambda row: row.priorities[column], decimals=1, width=width)


def _lead(policy: Policy, axes: Sequence[int]) -> str:
    lead = "Más oscuro es más prioridad."
    held = [
        f"{name} = {spanish_number(_held(policy, axis))}"
        for axis, name in enumerate(policy.criteria.names)
        if axis not in axes
    ]
    if not held:
        return lead
    return f"Con {listed(held)}. {lead} La constante Superficie elige otro par."


def _shades(rows: Sequence[_SurfaceRow]) -> dict[tuple[int, int], str]:
    return {
        (position, column): _shade(priority)
        for position, row in enumerate(rows)
        for column, priority in enumerate(row.priorities, start=1)
        if priority is not None
    }


def _held(policy: Policy, axis: int) -> float:
    """Return an ordinary value of an indicator, for while it does not vary."""
    criterion = policy.criteria[axis]
    low, high = policy.spans[axis]
    if criterion.required or criterion.sense == UP_TO_REQUIRED:
        return min(TARGET, high)
    if criterion.computed == ELIGIBLE:
        return min(_HELD_ELIGIBLE, high)
    return (low + high) / 2


def _shade(priority: float) -> str:
    return SHADES[min(int(priority * len(SHADES) / 100), len(SHADES) - 1)]
