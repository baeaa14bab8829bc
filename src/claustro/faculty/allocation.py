"""The result of an allocation, typed: what the report, the Dictamen and other jobs take."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from math import fsum
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.equations import ShareOut, places, share_out
from claustro.faculty.indicators.department import DepartmentFigures, Faculty
from claustro.faculty.policy.policy import Policy
from claustro.faculty.posts.areas import neediest_areas
from claustro.faculty.posts.nearest import Counts, real_posts
from claustro.tables.constants import Constants
from claustro.tables.number_text import rounded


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


class Post(NamedTuple):
    """A post that a department can advertise."""

    dedication: str
    area: str | None  # None where the indicators were given, and so no area is known


class Offer(NamedTuple):
    """The posts that one department can advertise."""

    standing: Standing
    posts: Sequence[Post]  # the largest first
    equivalent: float  # what they add up to, in full positions

    @property
    def counts(self) -> Counter[str]:
        """Its posts by dedication."""
        return Counter(post.dedication for post in self.posts)

    @property
    def by_area(self) -> dict[str, Counter[str]]:
        """Its posts by area and dedication. Empty where no area is known."""
        areas: dict[str, Counter[str]] = {}
        for post in self.posts:
            if post.area is not None:
                areas.setdefault(post.area, Counter())[post.dedication] += 1
        return areas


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

    @cached_property
    def standings(self) -> list[Standing]:
        """Every department's standing, by falling priority."""
        return [
            Standing(
                at=at,
                department=self.faculty.departments[at],
                priority=self.priorities[at],
                rank=self.ranks[at],
                place=self.places[at],
                suggested=self.shares.suggested[at],
                assigned=self.shares.assigned[at],
            )
            for at in self.order
        ]

    @cached_property
    def post_kinds(self) -> dict[str, float]:
        """The dedications that posts can be offered with, each with its factor."""
        return parameters.post_kinds(self.constants)

    @cached_property
    def offers(self) -> list[Offer]:
        """Every department's whole posts, by falling priority."""
        ranks = [float(rank) for rank in self.ranks]
        counts = real_posts(self.shares.assigned, ranks, self.shares.available, self.post_kinds)
        return [self._offer(standing, counts[standing.at]) for standing in self.standings]

    def _offer(self, standing: Standing, counts: Counts) -> Offer:
        factors = self.post_kinds
        largest_first = sorted(counts, key=lambda kind: -factors[kind])
        dedications = [kind for kind in largest_first for _ in range(counts[kind])]
        areas: Iterable[str | None] = [None] * len(dedications)
        if workings := standing.department.workings:
            areas = neediest_areas(workings.deficit.areas, [factors[kind] for kind in dedications])
        equivalent = round(fsum(factors[kind] * count for kind, count in counts.items()), 12)
        return Offer(standing, list(map(Post, dedications, areas)), equivalent)

    def shares_with(self, priorities: Sequence[float], deficits: Sequence[float]) -> ShareOut:
        """Return the share-out, made in the same way, of other priorities and deficits."""
        shares = self.shares
        return share_out(
            priorities, deficits, shares.available, self.tie_decimals, shares.guarantee
        )
