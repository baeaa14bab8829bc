"""The result of an allocation, typed: what the report, the Dictamen and other jobs take."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.equations import ShareOut, places, share_out
from claustro.faculty.indicators.department import DepartmentFigures, Faculty
from claustro.faculty.policy.policy import Policy
from claustro.faculty.posts.areas import neediest_areas
from claustro.faculty.posts.decision import Decision
from claustro.faculty.posts.turns import Turn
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
    proposed: float  # the same, had there been no agreement
    cost: float | None  # a year; None where no costs are given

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


class Queued(NamedTuple):
    """A turn at its place in the list."""

    position: int  # from 1
    standing: Standing
    turn: Turn
    area: str | None
    is_given: bool


@dataclass(frozen=True)
class Allocation:
    """The priorities and the positions, each in the order of the faculty's departments."""

    faculty: Faculty
    priorities: Sequence[float]
    shares: ShareOut
    policy: Policy
    constants: Constants
    whole_posts: Decision | None = None  # None in a job that needs only Tabla 4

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

    @property
    def decision(self) -> Decision:
        """The whole posts. Only an allocation that was made with their terms has them."""
        assert self.whole_posts is not None, "make it with `allocating.with_posts`"
        return self.whole_posts

    @property
    def post_kinds(self) -> Mapping[str, float]:
        """The dedications that posts can be offered with, each with its factor."""
        return self.decision.terms.factors

    @cached_property
    def offers(self) -> list[Offer]:
        """Every department's approved posts, by falling priority."""
        return list(map(self._offer, self.standings))

    @cached_property
    def queue(self) -> list[Queued]:
        """The whole list of turns, past the cut too. Empty under the rounding to the nearest."""
        found = self.decision.turn_list
        if found is None:
            return []
        offers = {offer.standing.at: offer for offer in self.offers}
        counts = Counter(turn.department for turn in found.turns)
        areas = {each: self._areas_of_turns(offers[each], count) for each, count in counts.items()}
        return [
            Queued(
                position=position,
                standing=offers[turn.department].standing,
                turn=turn,
                area=areas[turn.department][turn.number - 1],
                is_given=position <= found.cut,
            )
            for position, turn in enumerate(found.turns, start=1)
        ]

    def _offer(self, standing: Standing) -> Offer:
        decision, factors = self.decision, self.post_kinds
        counts = decision.approved[standing.at]
        largest_first = sorted(counts, key=lambda kind: -factors[kind])
        dedications = [kind for kind in largest_first for _ in range(counts[kind])]
        areas = _areas(standing.department, [factors[kind] for kind in dedications])
        return Offer(
            standing=standing,
            posts=list(map(Post, dedications, areas)),
            equivalent=decision.equivalents[standing.at],
            proposed=decision.equivalent_of(decision.proposed[standing.at]),
            cost=decision.cost_of(counts),
        )

    def _areas_of_turns(self, offer: Offer, count: int) -> list[str | None]:
        """Return the area of each of a department's turns. One that is given has its post's."""
        size = self.decision.rules.size
        merged = [size.turns_in(post.dedication) for post in offer.posts]
        lengths = merged + [1] * (count - sum(merged))
        areas = _areas(offer.standing.department, [length * size.unit for length in lengths])
        return [area for area, length in zip(areas, lengths, strict=True) for _ in range(length)]

    def shares_with(self, priorities: Sequence[float], deficits: Sequence[float]) -> ShareOut:
        """Return the share-out, made in the same way, of other priorities and deficits."""
        shares = self.shares
        return share_out(
            priorities, deficits, shares.available, self.tie_decimals, shares.guarantee
        )

    def decision_with(self, priorities: Sequence[float], deficits: Sequence[float]) -> Decision:
        """Return the whole posts, on the same terms, of other priorities and deficits."""
        return replace(self.decision, priorities=priorities, deficits=deficits)


def _areas(department: DepartmentFigures, sizes: Sequence[float]) -> Sequence[str | None]:
    if department.workings is None or not sizes:
        return [None] * len(sizes)
    return list(neediest_areas(department.workings.deficit.areas, sizes))
