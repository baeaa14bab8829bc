"""The round's whole posts: rounded to the nearest, or by turns with agreements and a budget."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import fsum

from claustro.faculty import equations
from claustro.faculty.posts import agreements as agreed
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.posts.nearest import Counts, real_posts
from claustro.faculty.posts.sizes import TurnSize
from claustro.faculty.posts.terms import PostTerms
from claustro.faculty.posts.turns import Limits, TurnList, TurnRules
from claustro.tables.number_text import rounded


@dataclass(frozen=True, kw_only=True)
class Decision:
    """The whole posts of a round. Departments are in the order of the faculty's."""

    terms: PostTerms
    priorities: Sequence[float]
    deficits: Sequence[float]
    available: float
    guarantee: float
    tie_decimals: int

    @cached_property
    def rules(self) -> TurnRules:
        """The rules of the turns, which are in force only where `terms.are_by_turns`."""
        size = TurnSize(self.terms.factors, self.terms.costs)
        return TurnRules(
            size=size,
            available=self.available,
            guarantee=self.guarantee,
            tie_decimals=self.tie_decimals,
            budget=self.terms.budget,
            limits=agreed.limits_of(self.terms.agreements, size),
        )

    @cached_property
    def turn_list(self) -> TurnList | None:
        """The list of turns, or None where posts are rounded to the nearest."""
        return self.rules.share(self.priorities, self.deficits) if self.terms.are_by_turns else None

    @cached_property
    def approved(self) -> list[Counts]:
        """Each department's posts, by dedication."""
        if self.turn_list is not None:
            return self._merged(self.turn_list)
        shares = equations.share_out(
            self.priorities, self.deficits, self.available, self.tie_decimals, self.guarantee
        )
        ranks = [float(rounded(priority, self.tie_decimals)) for priority in self.priorities]
        return real_posts(shares.assigned, ranks, self.available, self.terms.factors)

    @cached_property
    def proposed(self) -> list[Counts]:
        """The posts that each department would get without Acuerdos."""
        if not self.terms.agreements:
            return self.approved
        free = replace(self.rules, limits=Limits())
        return self._merged(free.share(self.priorities, self.deficits))

    @cached_property
    def equivalents(self) -> list[float]:
        """Each department's approved posts, in full positions."""
        return list(map(self.equivalent_of, self.approved))

    @property
    def total(self) -> float:
        """All the approved posts, in full positions."""
        return round(fsum(self.equivalents), 9)

    @property
    def cost(self) -> float | None:
        """The yearly cost of all the approved posts, or None where no costs are given."""
        if not self.terms.costs:
            return None
        return fsum(self.cost_of(posts) or 0 for posts in self.approved)

    def agreements_of(self, department: int) -> list[Agreement]:
        """Return the agreements that bind a department, its school's among them."""
        return [each for each in self.terms.agreements if department in each.departments]

    def equivalent_of(self, posts: Counts) -> float:
        return round(fsum(self.terms.factors[kind] * count for kind, count in posts.items()), 12)

    def cost_of(self, posts: Counts) -> float | None:
        costs = self.terms.costs
        return fsum(costs[kind] * count for kind, count in posts.items()) if costs else None

    def _merged(self, found: TurnList) -> list[Counts]:
        size = self.rules.size
        return [size.merged(found.given[department]) for department in range(len(self.deficits))]
