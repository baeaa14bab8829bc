"""From Asignados to whole posts: the nearest plan, then the fewest posts, then the priorities."""

import re
from collections.abc import Mapping
from itertools import product
from math import floor, inf
from operator import add
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from claustro.verification.book import Book, NotRecomputed
from claustro.verification.cells import number, text
from claustro.verification.deficit import DEDICATIONS
from claustro.verification.sharing import available_positions

_NOISE = 1e-9
Posts: TypeAlias = tuple[float, ...]  # a department's posts of each dedication


class Plan(NamedTuple):
    size: float = 0  # in full positions
    distance: float = 0  # Σ|Equivalente − Asignados|, less what no choice can avoid
    people: float = 0
    merit: float = 0  # Σ Prioridad·Equivalente
    posts: tuple[Posts, ...] = ()

    def cost(self) -> tuple[float, float, float]:
        return round(self.distance, 9), self.people, round(-self.merit, 6)

    def plus(self, other: "Plan") -> "Plan":
        return Plan._make(map(add, self, other))


def whole_posts(book: Book, table: pd.DataFrame, reported: Mapping[str, object]) -> pd.DataFrame:
    """Return the best plan. That is the reported one, if it is allowed and no other is better."""
    factors = post_factors(book)
    limit = available_positions(book) + _NOISE
    choices = [_options(factors, *pair) for pair in table[["Asignados", "Prioridad"]].to_numpy()]

    theirs = Plan()
    for department, options in zip(table.index, choices, strict=True):
        as_reported = (each for each in options if each.posts[0] == reported.get(department))
        theirs = theirs.plus(next(as_reported, Plan(size=inf)))
    if theirs.size <= limit:
        # No plan that is farther than the reported one can be better, so none is tried.
        ours = _best_plan(choices, limit, farthest=theirs.distance + _NOISE)
        best = min(theirs, ours, key=Plan.cost)
    else:
        best = _best_plan(choices, limit, farthest=inf)

    result = pd.DataFrame(best.posts, index=table.index, columns=DEDICATIONS)
    result["Equivalente"] = result.to_numpy() @ factors
    result["Asignados"] = table["Asignados"]
    return result.assign(Diferencia=result["Equivalente"] - table["Asignados"])


def _best_plan(choices: list[list[Plan]], limit: float, farthest: float) -> Plan:
    """Return the best way to take one of each department's choices within `limit` positions."""
    plans = [Plan()]
    for options in choices:
        longer = (plan.plus(option) for plan in plans for option in options)
        allowed = [plan for plan in longer if plan.size <= limit and plan.distance <= farthest]
        plans = _worth_keeping(allowed)
    return plans[-1]


def post_factors(book: Book) -> list[float]:
    """Return the size of a post of each dedication, or 0 where Tipos de cargo leaves it out."""
    allowed = re.findall(r"\w+", book.constant("Tipos de cargo", text).upper())
    factors = [book.constant(f"Factor {k}", number) if k in allowed else 0 for k in DEDICATIONS]
    if not any(factors) or any(factor > 1 or 0 < factor < 0.05 for factor in factors):
        reason = "Los cargos enteros solo se recalculan con tipos de cargo de factor 0,05 a 1."
        raise NotRecomputed(reason, "Constantes")
    return factors


def _options(factors: list[float], assigned: float, priority: float) -> list[Plan]:
    """Return a department's choices of posts that come within one position of its Asignados."""
    # Posts of a kind that is not the largest never add up to a full position.
    counts = [range(floor((1 - _NOISE) / factor) + 1 if factor else 1) for factor in factors]
    largest = max(factors)
    fewest, most = max(0, assigned - len(factors)) / largest, (assigned + 1) / largest
    counts[factors.index(largest)] = range(floor(fewest), floor(most) + 1)
    sizes = {posts: float(np.dot(posts, factors)) for posts in product(*counts)}
    nearest = min(abs(size - assigned) for size in sizes.values())
    return [
        Plan(size, abs(size - assigned) - nearest, sum(posts), priority * size, (posts,))
        for posts, size in sizes.items()
        if abs(size - assigned) <= 1 + _NOISE
    ]


def _worth_keeping(plans: list[Plan]) -> list[Plan]:
    """Return the plans that are better than every smaller one. The last is the best."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (round(plan.size, 9), plan.cost())):
        if not kept or plan.cost() < kept[-1].cost():
            kept.append(plan)
    return kept
