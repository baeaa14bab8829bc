"""Which lines of a table no other line beats."""

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.model import Floats

_DECIMALS = 8  # beyond these, two measures differ only by rounding


def undominated(table: Floats) -> NDArray[np.intp]:
    """Return the positions of the lines that no other beats. Less is better in each column."""
    rounded = table.round(_DECIMALS)
    left = np.lexsort(rounded.T[::-1])
    kept = []
    while len(left):
        kept.append(left[0])
        left = left[(rounded[left] < rounded[left[0]]).any(axis=1)]
    return np.array(kept, np.intp)


def best_for_their_use(uses: Floats, objectives: Floats) -> NDArray[np.intp]:
    """Return the positions of the lines that are worth keeping.

    A line is dropped if another has objectives as good or better, compared in order, while it uses
    no more in the first column of `uses` and the same in the others. Dominance in every column
    would drop more lines, but this needs only sorting.
    """
    if not len(uses):
        return np.empty(0, np.intp)
    uses = uses.round(_DECIMALS)
    ranks = np.empty(len(uses), np.int64)
    ranks[np.lexsort([*uses.T, *objectives.round(_DECIMALS - 1).T[::-1]])] = np.arange(len(uses))
    order = np.lexsort([ranks, *uses.T])
    others = uses[order, 1:]
    groups = np.cumsum(np.concatenate([[False], (others[1:] != others[:-1]).any(axis=1)]))
    # Each group starts below all the earlier ones, so that one running minimum serves them all.
    keys = ranks[order] - groups * len(uses)
    return np.asarray(order[keys == np.minimum.accumulate(keys)])
