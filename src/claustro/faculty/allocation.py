"""The result of an allocation, typed: what the report, the Dictamen and other jobs take."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.equations import ShareOut, places, share_out
from claustro.faculty.indicators.department import DepartmentFigures, Faculty
from claustro.faculty.policy.policy import Policy
from claustro.tables.constants import Constants
from claustro.tables.number_text import rounded


@dataclass(frozen=True)
class Allocation:
    """The priorities and the positions, each in the order of the faculty's departments."""

    faculty: Faculty
    priorities: Sequence[float]
    shares: ShareOut
    policy: Policy
    constants: Constants

    @property
    def infers(self) -> bool:
        """Whether the rules gave any priority, as against all being given."""
        return any(department.given_priority is None for department in self.faculty.departments)

    @property
    def tie_decimals(self) -> int:
        return int(self.constants[parameters.TIE_DECIMALS])

    @cached_property
    def ranks(self) -> list[Decimal]:
        """The priorities as they are compared: rounded to the decimals of a tie."""
        return [rounded(priority, self.tie_decimals) for priority in self.priorities]

    @cached_property
    def places(self) -> list[int]:
        return places(self.ranks)

    @cached_property
    def order(self) -> list[int]:
        """The departments' positions, from the highest priority down."""
        return sorted(range(len(self.priorities)), key=lambda at: -self.priorities[at])

    @property
    def ranked(self) -> list[DepartmentFigures]:
        """The departments, from the highest priority down."""
        return [self.faculty.departments[at] for at in self.order]

    def shares_with(self, priorities: Sequence[float], deficits: Sequence[float]) -> ShareOut:
        """Return the share-out, made in the same way, of other priorities and deficits."""
        shares = self.shares
        return share_out(
            priorities, deficits, shares.available, self.tie_decimals, shares.guarantee
        )


class Standing(NamedTuple):
    """A department, with its priority and what it gets."""

    at: int  # its position among the faculty's departments
    department: DepartmentFigures
    priority: float
    rank: Decimal  # the priority rounded, as it is compared
    place: int
    suggested: float
    assigned: float

    @property
    def name(self) -> str:
        return self.department.name


def standings(allocation: Allocation) -> list[Standing]:
    """Return every department's standing, by falling priority."""
    return [
        Standing(
            at=at,
            department=allocation.faculty.departments[at],
            priority=allocation.priorities[at],
            rank=allocation.ranks[at],
            place=allocation.places[at],
            suggested=allocation.shares.suggested[at],
            assigned=allocation.shares.assigned[at],
        )
        for at in allocation.order
    ]
