"""Columns of solved figures, which may be of any size."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from claustro.reports.result_table import FIT, ResultColumn
from claustro.tables.number_text import full_figure, significant

Item = TypeVar("Item")

_MOST_DECIMALS = 30  # that a spreadsheet shows


def figures(
    name: str, value: Callable[[Item], float | None], items: Sequence[Item], strong: bool = False
) -> ResultColumn[Item]:
    """Return a column of each item's `value`, with enough decimals that none shows as 0.

    A value that is None or infinite is left blank.
    """

    def shown(item: Item) -> float | None:
        found = value(item)
        return significant(found) if found is not None and math.isfinite(found) else None

    least = min((abs(each) for each in map(shown, items) if each), default=1.0)
    decimals = FIT
    if least < 1e-5:  # enough for three digits of it
        decimals = min(2 - math.floor(math.log10(least)), _MOST_DECIMALS)
    return ResultColumn(name, shown, decimals, strong=strong)


def all_decimals(values: Iterable[float | None]) -> int:
    """Return the decimals with which a column shows every digit of these values."""
    decimals = (len(full_figure(value).partition(",")[2]) for value in values if value)
    most = max(decimals, default=0)
    return 4 if most == 3 else min(most, _MOST_DECIMALS)  # three could be read as thousands
