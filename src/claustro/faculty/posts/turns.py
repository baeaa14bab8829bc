"""Whole posts by turns: one list that does not depend on how many posts there are, and its cut.

None of this is in the paper. With no guarantee the list is the paper's order in whole posts, and
with a whole one it is Sainte-Laguë's method. Departments are known by their position, and must
come sorted by name, which is the last thing to break a tie.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from functools import cached_property
from typing import NamedTuple

from claustro.faculty.equations import suggested_positions
from claustro.faculty.posts.sizes import NOISE, TurnSize
from claustro.tables.number_text import rounded

_DECIMALS = 10  # to which quotients are compared, so that binary noise breaks no tie


class Stage(IntEnum):
    """The parts of the list, in their order."""

    DEPARTMENT_MINIMUM = auto()
    SCHOOL_MINIMUM = auto()
    GUARANTEED = auto()
    SUGGESTED = auto()
    BEYOND = auto()

    @property
    def is_agreed(self) -> bool:
        return self < Stage.GUARANTEED


class Stop(Enum):
    """What cut the list."""

    POSITIONS = auto()
    BUDGET = auto()
    END_OF_LIST = auto()


class Turn(NamedTuple):
    """A department's claim to one more post of the smallest dedication."""

    department: int
    number: int  # among its department's, from 1
    quotient: float
    stage: Stage
    rank: float  # its department's priority, rounded as for ties

    @property
    def merit(self) -> tuple[Stage, float, float]:
        """What places it in the list. The least goes first, and two that are equal are tied."""
        if self.stage is Stage.SUGGESTED:
            return self.stage, -self.rank, -self.quotient
        return self.stage, 0.0, -self.quotient


@dataclass(frozen=True)
class Limit:
    """The fewest and the most turns that a department or a school may get."""

    least: int = 0
    most: float = math.inf


NO_LIMIT = Limit()


@dataclass(frozen=True)
class Limits:
    """What the council has agreed, in turns."""

    by_department: Mapping[int, Limit] = field(default_factory=dict)
    by_school: Mapping[str, Limit] = field(default_factory=dict)
    schools: Mapping[int, str] = field(default_factory=dict)  # of the departments in those

    def of_department(self, department: int) -> Limit:
        return self.by_department.get(department, NO_LIMIT)

    def of_school(self, school: str | None) -> Limit:
        return NO_LIMIT if school is None else self.by_school[school]


@dataclass(frozen=True)
class TurnList:
    """The whole list, less the turns that a maximum bars, and where it is cut."""

    turns: Sequence[Turn]
    cut: int  # how many of them are given
    stop: Stop
    barred: Sequence[Turn] = ()

    @cached_property
    def given(self) -> Counter[int]:
        """How many turns each department gets."""
        return Counter(turn.department for turn in self.turns[: self.cut])

    @property
    def tie_at_cut(self) -> tuple[list[Turn], list[Turn]]:
        """The turns given and those left that a tie-break alone sets apart. Both empty if none."""
        if not 0 < self.cut < len(self.turns):
            return [], []
        merit = self.turns[self.cut].merit
        given = [turn for turn in self.turns[: self.cut] if turn.merit == merit]
        left = [turn for turn in self.turns[self.cut :] if turn.merit == merit]
        if not given or len({turn.department for turn in given + left}) == 1:
            return [], []
        return given, left


@dataclass(frozen=True, kw_only=True)
class TurnRules:
    """All that decides the posts by turns, besides the priorities and the deficits."""

    size: TurnSize
    available: float
    guarantee: float = 0.0  # g, from 0 to 1
    tie_decimals: int = 2
    budget: float | None = None
    limits: Limits = field(default_factory=Limits)

    def share(self, priorities: Sequence[float], deficits: Sequence[float]) -> TurnList:
        """Return the list of these departments. A minimum that cannot be met is left unmet."""
        turns = self._in_order(priorities, deficits)
        barred: list[Turn] = []
        if self.limits.by_department or self.limits.by_school:
            turns, barred = _with_agreements(turns, self.limits)
        return TurnList(turns, *self._cut(turns), barred)

    def turn(self, department: int, number: int, priority: float, deficit: float) -> Turn:
        """Return a department's turn of this number, as it stands without agreements."""
        rank = float(rounded(priority, self.tie_decimals))
        return self._turn(department, number, suggested_positions(priority, deficit), rank)

    def _turn(self, department: int, number: int, suggested: float, rank: float) -> Turn:
        quotient = suggested / ((number - 0.5) * self.size.unit)
        if quotient * self.guarantee >= 1 - NOISE:
            stage = Stage.GUARANTEED
        elif quotient >= 1 - NOISE:
            stage = Stage.SUGGESTED
        else:
            stage = Stage.BEYOND
        return Turn(department, number, round(quotient, _DECIMALS), stage, rank)

    def _in_order(self, priorities: Sequence[float], deficits: Sequence[float]) -> list[Turn]:
        """Return every turn by its merit, then by priority, R and name."""

        def tie_break(department: int) -> tuple[float, float]:
            return -round(priorities[department], _DECIMALS), -round(
                deficits[department], _DECIMALS
            )

        turns = []
        for department in sorted(range(len(priorities)), key=tie_break):
            priority, deficit = priorities[department], deficits[department]
            count = max(self.size.turns_for(deficit), self.limits.of_department(department).least)
            if count:
                suggested = suggested_positions(priority, deficit)
                rank = float(rounded(priority, self.tie_decimals))
                turns += [self._turn(department, k, suggested, rank) for k in range(1, count + 1)]
        return sorted(turns, key=lambda turn: turn.merit)  # stable, so the tie-break stays

    def _cut(self, turns: Sequence[Turn]) -> tuple[int, Stop]:
        """Return how many turns come before the first that passes the positions or the budget."""
        room = self.size.turns_within(self.available)
        if self.budget is not None:
            for position, cost in enumerate(running_cost(turns[:room], self.size)):
                if exceeds(cost, self.budget):
                    return position, Stop.BUDGET
        if room < len(turns):
            return room, Stop.POSITIONS
        return len(turns), Stop.END_OF_LIST


def running_cost(turns: Iterable[Turn], size: TurnSize) -> list[float]:
    """Return what the merged posts cost once each of these turns, and all before it, are given."""
    costs, total = [], 0.0
    for turn in turns:
        total += size.cost_of(turn.number) - size.cost_of(turn.number - 1)
        costs.append(total)
    return costs


def exceeds(cost: float, budget: float) -> bool:
    """Return whether a cost passes the budget by more than the noise of adding it up."""
    return cost > budget and not math.isclose(cost, budget, rel_tol=1e-11)


def _with_agreements(turns: Sequence[Turn], limits: Limits) -> tuple[list[Turn], list[Turn]]:
    """Return the list with the minimums first, and the turns that a maximum bars."""
    listed: list[Turn] = []
    barred: list[Turn] = []
    in_school: Counter[str | None] = Counter()

    def take(turn: Turn, stage: Stage) -> None:
        listed.append(turn._replace(stage=stage))
        in_school[limits.schools.get(turn.department)] += 1

    past_minimum = []
    for turn in turns:
        limit = limits.of_department(turn.department)
        if turn.number <= limit.least:
            take(turn, Stage.DEPARTMENT_MINIMUM)
        elif turn.number > limit.most:
            barred.append(turn)
        else:
            past_minimum.append(turn)
    rest = []
    for turn in past_minimum:
        school = limits.schools.get(turn.department)
        if in_school[school] < limits.of_school(school).least:
            take(turn, Stage.SCHOOL_MINIMUM)
        else:
            rest.append(turn)
    for turn in rest:
        school = limits.schools.get(turn.department)
        if in_school[school] < limits.of_school(school).most:
            take(turn, turn.stage)
        else:
            barred.append(turn)
    return listed, barred
