"""From fractions of a position to real posts."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from operator import add, sub
from typing import NamedTuple

_PRECISION = 10**9  # sums are compared as integers, so that binary noise breaks no tie

Counts = Mapping[str, int]  # posts by kind


class _Option(NamedTuple):
    """Some posts that a department could get."""

    size: int  # what they add up to, in the menu's units
    counts: Counts


class _Cost(NamedTuple):
    """How bad a choice is. The first field that differs decides."""

    distance: int  # from what was assigned
    posts: int
    priority_forgone: int
    lateness: int  # so that of two equal departments the earlier gains

    def with_change(self, change: "_Cost") -> "_Cost":
        return _Cost._make(map(add, self, change))

    def change_from(self, other: "_Cost") -> "_Cost":
        return _Cost._make(map(sub, self, other))


class _Cutback(NamedTuple):
    """A way to give up some positions."""

    cost: _Cost
    options: tuple[tuple[int, _Option], ...]  # each department that changes, and what it then gets


def real_posts(
    assigned: Sequence[float],
    priorities: Sequence[float],
    available: float,
    kinds: Mapping[str, float],
) -> list[Counts]:
    """Return each department's posts, of the `kinds` given with their factors.

    They have the least Σ|equivalent − assigned| within `available`. Ties go to the fewest posts,
    then to higher priorities, then to the earlier department. Posts of one part-time kind never
    add up to a full position, unless it is the largest kind.
    """
    menu = _Menu(kinds)
    targets = [round(value * menu.unit * _PRECISION) for value in assigned]
    merits = [round(priority * 10**6) for priority in priorities]

    def cost(at: int, option: _Option) -> _Cost:
        distance = abs(option.size * _PRECISION - targets[at])
        return _Cost(
            # Thirds and halves are not exact in binary, and the last digits must not decide.
            distance=(distance + 50) // 100,
            posts=sum(option.counts.values()),
            priority_forgone=-merits[at] * option.size,
            lateness=at * option.size,
        )

    def nearest(at: int) -> _Option:
        size = targets[at] // _PRECISION
        reach = menu.step if targets[at] else 0
        return min(menu.between(size - reach, size + reach), key=partial(cost, at))

    best = [nearest(at) for at in range(len(targets))]
    excess = sum(option.size for option in best) - math.floor(available * menu.unit + 1e-7)
    if excess > 0:
        for at, option in _cheapest_cutback(best, excess, menu, cost).options:
            best[at] = option
    return [option.counts for option in best]


def _cheapest_cutback(
    chosen: Sequence[_Option], excess: int, menu: "_Menu", cost: Callable[[int, _Option], _Cost]
) -> _Cutback:
    """Return the cheapest way to give up at least `excess` units, by solving a knapsack."""
    cheapest = {0: _Cutback(_Cost(0, 0, 0, 0), ())}  # by the amount given up, up to the excess
    for at, first in enumerate(chosen):
        without_this_one = list(cheapest.items())
        first_cost = cost(at, first)
        for option in menu.between(first.size - excess - menu.step, first.size - 1):
            change = cost(at, option).change_from(first_cost)
            for given, cutback in without_this_one:
                amount = min(excess, given + first.size - option.size)
                known = cheapest.get(amount)
                # The distance alone rules most of them out, and is quicker to add.
                if known and cutback.cost.distance + change.distance > known.cost.distance:
                    continue
                total = cutback.cost.with_change(change)
                if known is None or total < known.cost:
                    cheapest[amount] = _Cutback(total, (*cutback.options, (at, option)))
    return cheapest[excess]


class _Menu:
    """What a department can get: any number of the largest kind, with a few of the others.

    Sizes are whole numbers. A full position measures `unit`, and the largest kind `step`.
    """

    def __init__(self, kinds: Mapping[str, float]) -> None:
        exact = {kind: Fraction(factor).limit_denominator(10_000) for kind, factor in kinds.items()}
        self.unit = math.lcm(*(factor.denominator for factor in exact.values()))
        sizes = {kind: int(factor * self.unit) for kind, factor in exact.items()}
        self._largest = max(sizes, key=sizes.__getitem__)
        self.step = sizes[self._largest]
        others = [kind for kind, size in sizes.items() if size < self.step]
        short_of_a_position = [range(_divide_up(self.unit, sizes[kind])) for kind in others]
        self._extras = []
        for numbers in product(*short_of_a_position):
            counts = dict(zip(others, numbers, strict=True))
            size = sum(sizes[kind] * count for kind, count in counts.items())
            self._extras.append(_Option(size, counts))

    def between(self, least: int, most: int) -> Iterator[_Option]:
        """Yield every option whose size is from `least` to `most`."""
        for extra in self._extras:
            fewest = max(0, _divide_up(least - extra.size, self.step))
            for count in range(fewest, (most - extra.size) // self.step + 1):
                size = extra.size + count * self.step
                yield _Option(size, {**extra.counts, self._largest: count})


def _divide_up(dividend: int, divisor: int) -> int:
    return (dividend + divisor - 1) // divisor
