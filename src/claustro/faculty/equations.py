"""The model of Salazar, García and Márquez: numbers in, numbers out, in the paper's order.

    Section 4.3.1   I1, I2, I3   equations 2 to 4   `indicator`
                    I4           equation 5         `eligible_percentage`
                    R            equation 6         `deficit`
    Section 4.3.2   Prioridad    375 fuzzy rules    data, not a formula: see `faculty.policy`
                    Sugeridos    Tabla 2            `suggested_positions`
                    Asignados    Tabla 2            `share_out`

The paper describes the terms of equation 6 in prose, and leaves their formulas to a thesis. The
functions marked "Reconstructed" are ours. Professors and positions are counted in full-time
equivalents: each professor counts for f, the factor of their dedication.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import fsum
from typing import TYPE_CHECKING, TypeVar

from claustro.tables.number_text import rounded

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Amount = TypeVar("Amount", float, "NDArray[np.float64]")  # one department's, or all of theirs

_BINARY_NOISE = 1e-11  # thirds that cancel leave about 1e-16 behind


# Equations 2 to 5: the indicators


def indicator(achieved: float, required: float, cap: float | None = None) -> float:
    """Return I1 = PAI/ReqI, I2 = PAEX/ReqEx or I3 = POAD/ReqOA, in percent and up to `cap`.

    These are equations 2 to 4. The cap is not in them, but the paper's tables stop at 200.
    """
    return capped(100 * achieved / required, cap)


def capped(value: float, cap: float | None) -> float:
    """Return the value, or the cap if there is one and the value passes it."""
    return value if cap is None else min(float(cap), value)


def eligible_percentage(eligible: float, staff: float) -> float:
    """Return I4 = Pjub/Ptotal in percent: equation 5. Weighting both by f is reconstructed."""
    return 100 * (eligible / staff)


# Equation 6: the deficit


def sections_needed(students: int, limit: int) -> int:
    """Return a course's sections: ⌈students / limit⌉. Reconstructed."""
    return (students + limit - 1) // limit


def weighted_hours(theory: tuple[float, float], others: Iterable[tuple[float, float]]) -> float:
    """Return a section's weighted hours, from a (factor, hours) pair for each kind of hour.

    By default that is 3·HCT + 2·(HL + HP + Hcamp + Hsem) + 1·HRE. Reconstructed.
    """
    theory_factor, theory_hours = theory
    other_hours = 0.0
    for factor, hours in others:
        other_hours += factor * hours
    return theory_factor * theory_hours + other_hours


def professors_needed(
    hours: float, sections: float, load: float, sections_each: float | None
) -> float:
    """Return an area's need: its weighted hours / HC, or its sections / Ssp if that is larger.

    `load` is HC, and `sections_each` is Ssp, or None where there is no such limit. Reconstructed.
    """
    if not sections_each:
        return hours / load
    return max(hours / load, sections / sections_each)


def shortfall(need: float, staff: float) -> float:
    """Return an area's part of Preq: what its need exceeds its staff by. Reconstructed."""
    return _positive_part(need - staff)


def surplus(need: float, staff: float) -> float:
    """Return an area's part of Psob: what its staff exceeds its need by. Reconstructed."""
    return _positive_part(staff - need)


def administrative_load(factor: float, hours: float, threshold: float, full_week: float) -> float:
    """Return a professor's part of Padm: min(f, hours / 40) if the hours pass the threshold.

    The threshold of 10 hours is the paper's. The formula is reconstructed.
    """
    if hours <= threshold:
        return 0.0
    return min(factor, hours / full_week)


def deficit(required: float, improving: float, administrative: float, spare: float) -> float:
    """Return R = max(0, Preq + Pmej + Padm − Psob), whose terms are the arguments in that order.

    Equation 6 is its negative, since it counts what is lacking below zero. The tables print this.
    """
    return _positive_part(fsum([required, improving, administrative]) - spare)


def counted_sections(sections: int, students: int, least_students: float) -> float:
    """Return the sections that a course counts in R: a fraction of one, if it has few students.

    This is not in the paper, which `least_students` = 0 gives.
    """
    if sections and students < least_students:
        return students / least_students
    return sections


def net_deficit(deficit: float, in_contest: float) -> float:
    """Return R less the posts already granted and still in contest. This is not in the paper."""
    if not in_contest:
        return deficit
    return _positive_part(deficit - in_contest)


def _positive_part(amount: float) -> float:
    return amount if amount > _BINARY_NOISE else 0.0


# Tabla 2: from the priority to the positions


def suggested_positions(priority: Amount, deficit: Amount) -> Amount:
    """Return Sugeridos = Prioridad·R/100: the priority is the percentage of R to cover."""
    return priority * deficit / 100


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
    """Return Tabla 2: the positions suggested, and those assigned by priority while any are left.

    First all get the part `guarantee` of what they were suggested, or the largest equal part that
    there is enough for. With 1, the shares are thus in proportion to what is suggested. Priorities
    that are equal at `tie_decimals` are a tie. The paper has neither ties nor a guarantee.
    """
    suggested = [suggested_positions(*pair) for pair in zip(priorities, deficits, strict=True)]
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
