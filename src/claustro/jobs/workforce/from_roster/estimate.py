"""From who stayed, moved or left to the yearly rates of Transiciones, and their fuzzy ranges."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

import numpy as np

from claustro.jobs.workforce.from_roster.chain import yearly_rates
from claustro.jobs.workforce.from_roster.matching import Fates


@dataclass(frozen=True)
class Rate:
    """The part of a category that is in another a year later. Categories are their keys."""

    source: str
    target: str | None  # None for leaving the staff
    people: int  # in the source, in the earlier roster
    ended: int  # of those, the ones that are in the target today
    yearly: float
    low: float
    high: float

    @property
    def is_staying(self) -> bool:
        return self.source == self.target


def estimate(fates: Fates, categories: Sequence[str], months: int) -> dict[str, list[Rate]]:
    """Return the rates out of each of today's categories that had anybody.

    Staying comes first and leaving last, even if nobody did.
    """
    former = sorted({person.rank for person in fates} - set(categories))
    states: list[str | None] = [*categories, *former, None]
    place = {state: position for position, state in enumerate(states)}
    counts = np.zeros((len(states), len(states)))
    for then, now in fates.items():
        target = now.rank if now and now.is_serving else None
        counts[place[then.rank], place[target]] += 1
    fitted = yearly_rates(counts, months)

    def rate(source: str, target: str | None) -> Rate:
        row, column = place[source], place[target]
        people, ended = int(counts[row].sum()), int(counts[row, column])
        yearly = float(fitted.rates[row, column])
        return Rate(source, target, people, ended, yearly, *fitted.interval(row, column))

    rates = {}
    for source in categories:
        if counts[place[source]].any():
            moves = [rate(source, target) for target in categories if target != source]
            moves = [move for move in moves if move.yearly or move.ended]
            rates[source] = [rate(source, source), *moves, rate(source, None)]
    return rates


def fuzzy_ranges(rates: Sequence[Rate]) -> list[tuple[float, float]]:
    """Return Desde and Hasta for the rates out of one category, leaving excepted.

    They cannot all be high at once, or more people would come out than went in. So staying runs
    up through its interval, while every move runs down through its own.
    """
    fewest_stay = [each.low if each.is_staying else each.high for each in rates]
    most_stay = [each.high if each.is_staying else each.low for each in rates]
    starts = _at_most_everyone(rates, fewest_stay)
    ends = _at_most_everyone(rates, most_stay)
    return list(zip(starts, ends, strict=True))


def _at_most_everyone(rates: Sequence[Rate], values: Sequence[float]) -> list[float]:
    """Return the values, lowered if need be so that they add up to no more than 1.

    Those above their rate's estimate are lowered, each in proportion to how far above it is.
    """
    rises = [max(0.0, value - rate.yearly) for rate, value in zip(rates, values, strict=True)]
    excess = fsum(values) - 1
    if excess <= 0 or not any(rises):
        return list(values)
    return [value - rise * excess / fsum(rises) for value, rise in zip(values, rises, strict=True)]
