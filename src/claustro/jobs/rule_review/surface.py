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
        spellings = (joint.join(names[at] for at in pair) for joint in (" y ", " e ", " "))
        if label_key(chosen) in map(label_key, spellings):
            return pair
    if chosen == parameters.SURFACE.default or len(names) == 1:
        return range(min(2, len(names)))
    remedy = say("Escriba dos de ellos, como «{}».", listed(names[:2]))
    raise InputError([constants.at(parameters.SURFACE, "No nombra dos indicadores.", remedy)])


def surface_table(policy: Policy, axes: Sequence[int]) -> ResultTable:
    """Return the sheet Superficie for a pair of indicators, or for the only one."""
    names, spans = policy.criteria.names, policy.spans
    down = axes[0]
    down_values = np.linspace(*spans[down], _ROWS)
    held = [_held(policy, axis) for axis in range(len(names))]
    points = np.tile(held, (_ROWS, _COLUMNS if len(axes) > 1 else 1, 1))
    points[:, :, down] = down_values[:, None]
    headers = ["Prioridad"]
    for across in axes[1:]:
        points[:, :, across] = values = np.linspace(*spans[across], _COLUMNS)
        headers = [f"{names[across]} = {spanish_number(round(x, 6))}" for x in values]
    grid = policy.engine.infer(points).reshape(_ROWS, -1).tolist()
    rows = [
        _SurfaceRow(value, [None if math.isnan(priority) else priority for priority in line])
        for value, line in zip(down_values.round(9).tolist(), grid, strict=True)
    ]

    def priority_column(at: int) -> ResultColumn[_SurfaceRow]:
        width = max(9, *(len(word) + 2 for word in headers[at].split()))
        return ResultColumn(headers[at], lambda row: row.priorities[at], decimals=1, width=width)

    columns: list[ResultColumn[_SurfaceRow]] = [
        ResultColumn(names[down], lambda row: row.value, decimals=FIT, strong=True),
        *map(priority_column, range(len(headers))),
    ]
    lead = "Más oscuro es más prioridad."
    if others := [at for at in range(len(names)) if at not in axes]:
        fixed = listed([f"{names[at]} = {spanish_number(held[at])}" for at in others])
        lead = f"Con {fixed}. {lead} La constante Superficie elige otro par."
    has_blanks = any(None in row.priorities for row in rows)
    return ResultTable.of(
        SURFACE,
        f"La prioridad según {listed([names[at] for at in axes])}",
        columns,
        rows,
        lead=lead,
        notes=["En blanco: ninguna regla se aplica."] if has_blanks else [],
        chart=Chart(
            title=f"Prioridad según {names[down]}",
            categories=(names[down],),
            series=[headers[at] for at in _CHARTED_COLUMNS if at < len(headers)],
            axis="Prioridad",
            as_lines=True,
        ),
        fills={
            (at, column): _shade(priority)
            for at, row in enumerate(rows)
            for column, priority in enumerate(row.priorities, start=1)
            if priority is not None
        },
    )


def _held(policy: Policy, axis: int) -> float:
    """Return an ordinary value of an indicator, for while it does not vary."""
    criterion = policy.criteria[axis]
    low, high = policy.spans[axis]
    if criterion.required or criterion.sense == UP_TO_REQUIRED:
        return min(TARGET, high)
    return min(_HELD_ELIGIBLE, high) if criterion.computed == ELIGIBLE else (low + high) / 2


def _shade(priority: float) -> str:
    return SHADES[min(int(priority * len(SHADES) / 100), len(SHADES) - 1)]
