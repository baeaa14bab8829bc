"""Dantzig's diagnosis: the rows of a conflict, added up into one impossible inequality."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from claustro.engines.lp.diagnosis.elastic import phase_one
from claustro.engines.lp.model import Bound, Coefficients, Model, Row, SolverFailure, net
from claustro.engines.lp.programme import combined


@dataclass(frozen=True)
class Aggregate:
    """Σ multiplier·row gives terms ≤ limit, yet the bounds keep terms ≥ least > limit."""

    multipliers: Mapping[Hashable, float]  # by label; below 0 where the row is a lower limit
    terms: Coefficients
    limit: float
    least: float


def aggregate(conflict: Model, seconds: float) -> Aggregate | None:
    """Return the sum of the rows times their Phase I dual prices, the smallest scaled to 1.

    The result is None unless that sum is in fact impossible.
    """
    try:
        prices = phase_one(conflict, seconds).row_prices.tolist()
    except SolverFailure:
        return None
    priced = [(row, price) for row, price in zip(conflict.rows, prices, strict=True) if price]
    if not priced:
        return None
    unit = min(abs(price) for _, price in priced)
    weighted = [(row, -price / unit) for row, price in priced]
    terms = combined([(factor, row.terms) for row, factor in weighted])
    limit = net([_upper_limit(row, factor) for row, factor in weighted])
    least = math.fsum(
        value * conflict.limit(Bound(column, is_upper=value < 0)) for column, value in terms.items()
    )
    if not least > limit:
        return None
    multipliers = {row.label: factor for row, factor in weighted}
    return Aggregate(multipliers, terms, limit, least)


def _upper_limit(row: Row, factor: float) -> float:
    """Return the upper limit of the row times a factor. A negative one turns the row round."""
    return factor * (row.upper if factor > 0 else row.lower)
