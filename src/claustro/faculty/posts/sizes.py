"""The size of a turn, and the posts that a department's turns are merged into."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

NOISE = 1e-9  # thirds and tenths are not exact in binary
_TOLERANCE = 1e-6  # of a factor such as 0.3333333, which stands for a third


@dataclass(frozen=True)
class TurnSize:
    """The dedications on offer. A turn is one post of the smallest, which divides the others."""

    factors: Mapping[str, float]
    costs: Mapping[str, float] = field(default_factory=dict)  # of them all, or of none

    @cached_property
    def smallest(self) -> str:
        return min(self.factors, key=self.factors.__getitem__)

    @cached_property
    def unit(self) -> float:
        """u, the part of a position that a turn is."""
        largest = max(self.factors, key=self.factors.__getitem__)
        return self.factors[largest] / self._turns_each[largest]

    @cached_property
    def _turns_each(self) -> dict[str, int]:
        """How many turns make a post of each dedication, the largest first."""
        least = self.factors[self.smallest]
        largest_first = sorted(self.factors, key=lambda kind: -self.factors[kind])
        return {kind: round(self.factors[kind] / least) for kind in largest_first}

    @property
    def undivided(self) -> list[str]:
        """The dedications that no whole number of turns makes. With any, turns cannot be used."""
        least = self.factors[self.smallest]
        return [
            kind
            for kind, turns in self._turns_each.items()
            if abs(turns * least - self.factors[kind]) > _TOLERANCE
        ]

    def turns_for(self, deficit: float) -> int:
        """Return how many turns a department has: it has a k-th while (k − ½)·u ≤ R."""
        return math.floor(deficit / self.unit + 0.5 + NOISE)

    def turns_within(self, positions: float) -> int:
        """Return the most turns that do not pass these positions."""
        return math.floor(positions / self.unit + NOISE)

    def turns_reaching(self, positions: float) -> int:
        """Return the fewest turns that make up these positions."""
        return math.ceil(positions / self.unit - NOISE)

    def turns_in(self, dedication: str) -> int:
        return self._turns_each[dedication]

    def positions(self, turns: int) -> float:
        """Return what so many turns add up to, in full positions."""
        return round(turns * self.unit, 12)

    def merged(self, turns: int) -> dict[str, int]:
        """Return the posts, by dedication, that so many turns make: the largest allowed."""
        posts = {}
        for kind, size in self._turns_each.items():
            posts[kind], turns = divmod(turns, size)
        return posts

    def cost_of(self, turns: int) -> float:
        """Return the yearly cost of the posts that so many turns make. The costs must be known."""
        return math.fsum(self.costs[kind] * count for kind, count in self.merged(turns).items())
