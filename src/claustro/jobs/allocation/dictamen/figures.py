"""What each department asks for and gets, as every part of the Dictamen takes it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from claustro.faculty.allocation import Allocation, Offer
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.records.deficit import AreaBalance
from claustro.jobs.allocation.analyses import Analysis, Firmness
from claustro.jobs.allocation.report.explanation import Line, explanations
from claustro.jobs.allocation.report.posts import areas_in_words
from claustro.tables.text import counted, listed

DEDICATIONS = {
    "DE": "dedicación exclusiva",
    "TC": "tiempo completo",
    "MT": "medio tiempo",
    "TCV": "tiempo convencional",
}


@dataclass(frozen=True)
class Award:
    """What one department asks for and gets."""

    name: str
    place: int
    indicators: Sequence[float | None]
    deficit: float
    priority: float
    suggested: float
    assigned: float
    posts: Mapping[str, int]  # by dedication
    equivalent: float  # what the posts add up to
    proposed: float  # the same, had there been no agreement
    cost: float | None
    agreements: Sequence[Agreement]  # those that name it, or its school
    posts_by_area: str | None
    explanation: Sequence[Line]
    areas: Sequence[AreaBalance]  # none where the indicators were given
    chance: float | None  # percent of the simulations in which it gets something, if any were run

    @property
    def has_a_stake(self) -> bool:
        """Whether it lacks professors, gets posts or has an agreement of its own."""
        has_agreement = any(not each.is_school for each in self.agreements)
        return bool(self.deficit or self.posts or has_agreement)


@dataclass(frozen=True)
class Figures:
    """An allocation, with an award for each department."""

    allocation: Allocation
    awards: Sequence[Award]  # by falling priority

    @classmethod
    def of(cls, allocation: Allocation, analyses: Sequence[Analysis]) -> "Figures":
        chances: Mapping[int, float] = {}
        for analysis in analyses:
            if isinstance(analysis, Firmness):
                chances = analysis.chances
        explained = explanations(allocation)
        awards = [
            _award(offer, allocation, explained[offer.standing.at], chances.get(offer.standing.at))
            for offer in allocation.offers
        ]
        return cls(allocation, awards)

    @property
    def total_posts(self) -> dict[str, int]:
        """The posts of all departments, in each dedication that has any."""
        totals = {
            kind: sum(award.posts.get(kind, 0) for award in self.awards) for kind in DEDICATIONS
        }
        return {kind: count for kind, count in totals.items() if count}


def _award(
    offer: Offer, allocation: Allocation, explanation: Sequence[Line], chance: float | None
) -> Award:
    standing, counts = offer.standing, offer.counts
    department = standing.department
    return Award(
        name=standing.name,
        place=standing.place,
        indicators=department.indicators,
        deficit=department.deficit,
        priority=standing.priority,
        suggested=standing.suggested,
        assigned=standing.assigned,
        posts={kind: counts[kind] for kind in DEDICATIONS if counts[kind]},
        equivalent=offer.equivalent,
        proposed=offer.proposed,
        cost=offer.cost,
        agreements=allocation.decision.agreements_of(standing.at),
        posts_by_area=areas_in_words(offer),
        explanation=explanation,
        areas=department.workings.deficit.areas if department.workings else (),
        chance=chance,
    )


def abbreviations(kinds: Iterable[str]) -> str:
    """Return what these dedications stand for."""
    return " ".join(f"{kind}: {DEDICATIONS[kind]}." for kind in kinds)


def posts_in_words(posts: Mapping[str, int]) -> str:
    """Return «3 cargos (2 a dedicación exclusiva y 1 a medio tiempo)», or «1 cargo a…»."""
    total = counted(sum(posts.values()), "cargo", "cargos")
    if len(posts) == 1:
        (kind,) = posts
        return f"{total} a {DEDICATIONS[kind]}"
    each_kind = [f"{count} a {DEDICATIONS[kind]}" for kind, count in posts.items()]
    return f"{total} ({listed(each_kind)})"
