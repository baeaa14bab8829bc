"""Sharing the available positions out: in falling priority, in proportion, or both."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import fsum

from claustro.tables.number_text import rounded


@dataclass(frozen=True)
class ShareOut:
    """The positions suggested for each department, and those assigned to it."""

    available: float
    suggested: Sequence[float]
    assigned: Sequence[float]
    rationed: Sequence[int]  # who shared the last positions, and so got only part
    guarantee: float = 0.0  # the part of what is suggested that was promised to all, from 0 to 1

    @property
    def common_part(self) -> float:
        """The part of what is suggested that all got first: the guarantee, if there was enough."""
        return _common_part(self.guarantee, self.available, self.suggested)

    @property
    def is_proportional(self) -> bool:
        """Whether the positions ran out before the order of priority came into play."""
        return self.unmet > 0 and self.guarantee * fsum(self.suggested) >= self.available > 0

    @property
    def left_over(self) -> float:
        return max(0.0, self.available - fsum(self.suggested))

    @property
    def unmet(self) -> float:
        """The positions suggested that there were none left for."""
        return max(0.0, fsum(self.suggested) - self.available)


def share_out(
    priorities: Sequence[float],
    deficits: Sequence[float],
    available: float,
    tie_decimals: int = 2,
    guarantee: float = 0.0,
) -> ShareOut:
    """Suggest priority·R/100 positions to each, and assign them by priority while any are left.

    First all get the part `guarantee` of what they were suggested, or the largest equal part that
    there is enough for. With 1, the shares are thus in proportion to what is suggested.
    """
    suggested = [priority * r / 100 for priority, r in zip(priorities, deficits, strict=True)]
    common = _common_part(guarantee, available, suggested)
    first = [common * amount for amount in suggested]
    claims = [amount - given for amount, given in zip(suggested, first, strict=True)]
    remaining = 0.0 if common < guarantee else max(0.0, available - fsum(first))
    later, rationed = _in_order(priorities, claims, remaining, tie_decimals)
    assigned = [
        amount if extra == claim else given + extra
        for amount, given, claim, extra in zip(suggested, first, claims, later, strict=True)
    ]
    return ShareOut(available, suggested, assigned, rationed, guarantee)


def _common_part(guarantee: float, available: float, suggested: Sequence[float]) -> float:
    total = fsum(suggested)
    return min(guarantee, available / total) if total else guarantee


def _in_order(
    priorities: Sequence[float], claims: Sequence[float], available: float, tie_decimals: int
) -> tuple[list[float], list[int]]:
    """Return what each claim gets in falling priority, and who shared the last positions.

    Those tied at `tie_decimals` all get the same fraction of their claims.
    """
    ranks: dict[Decimal, list[int]] = defaultdict(list)
    for at, priority in enumerate(priorities):
        ranks[rounded(priority, tie_decimals)].append(at)

    assigned = [0.0] * len(claims)
    rationed: list[int] = []
    remaining = available
    for rank in sorted(ranks, reverse=True):
        claimants = [at for at in ranks[rank] if claims[at]]
        claim = fsum(claims[at] for at in claimants)
        if claim > remaining:
            # What subtraction leaves of an exact fit is not a share.
            rationed = claimants if remaining > 1e-12 else []
            for at in rationed:
                assigned[at] = min(claims[at], remaining * (claims[at] / claim))
            break
        for at in claimants:
            assigned[at] = claims[at]
        remaining -= claim
    return assigned, rationed


def places(ranks: Sequence[Decimal]) -> list[int]:
    """Return each place, from 1 for the highest. Those tied share one, and the next is skipped."""
    rising = sorted(ranks)
    return [1 + len(rising) - bisect_right(rising, rank) for rank in ranks]
