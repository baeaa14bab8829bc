"""What is to be planned: departments, their kinds of professor, goals and funds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import NamedTuple, TypeAlias

from claustro.engines.lp.levels import level_weights
from claustro.jobs.goal_plan import sheets
from claustro.lp_reports.solving import AT_LEAST, AT_MOST
from claustro.tables.problems import Location

ACTIVITIES = ("Secciones de pregrado", "Materias de posgrado", "Tesis")
EVERYWHERE = sheets.WHOLE_UNIVERSITY.capitalize()  # stands for a department in a table

Staff: TypeAlias = Mapping[int, float]  # professors by profile index; absent means none
Plan: TypeAlias = dict[str, Staff]  # by department name
Aim: TypeAlias = Mapping[int, float]  # a sum to minimise: the weight of each level in it


class Profile(NamedTuple):
    """A kind of employee: what one teaches and costs in a year, and which fund pays."""

    name: str
    loads: tuple[float, ...]  # one per activity
    cost: float
    fund: str
    is_professor: bool = True
    own_figures: tuple[float, ...] = ()  # of the user's columns that goals add up

    @property
    def figures(self) -> tuple[float, ...]:
        """The numbers that a goal can add up."""
        return (*self.loads, self.cost, *self.own_figures)


class GoalKind(Enum):
    SHARE = sheets.SHARE
    RATIO = sheets.RATIO
    COUNT = sheets.COUNT
    SUM = sheets.SUM

    @property
    def unit(self) -> str:
        """The words that follow a value of this kind."""
        units = {"SHARE": "%", "RATIO": sheets.RATIO, "COUNT": "personas", "SUM": "en total"}
        return units[self.name]


class Penalty(NamedTuple):
    """The weights of d⁻ and d⁺: having too few in a goal's group, and too many."""

    under: float
    over: float


class GroupSize(NamedTuple):
    """A size for a goal's group: a share of its base, or else an amount."""

    share: float = 0.0
    amount: float = 0.0


class Tally(NamedTuple):
    """What some staff add to a goal."""

    people: float = 0.0  # in its group
    amount: float = 0.0  # those people, or their sum of the goal's figure
    base: float = 0.0  # people in its base

    def surplus(self, size: GroupSize) -> float:
        """Return by how much the group exceeds a size."""
        return self.amount - size.share * self.base - size.amount


_NOBODY = Tally()


class AcceptableInterval(NamedTuple):
    """Valor ± Tolerancia, in the goal's own unit."""

    lowest: float
    highest: float


@dataclass(frozen=True, eq=False)
class Goal:
    """What a department, or the university, wants of a group of profiles, given by their indices.

    Σ group + d⁻ − d⁺ = target/100 · Σ base, or = students/target, or = target. It counts people,
    except in a sum, where each person counts for one of their profile's figures.
    """

    name: str
    kind: GoalKind
    group: frozenset[int]
    base: frozenset[int]  # of a percentage
    students: float  # of a ratio
    figure: int | None  # of a sum: its position in `Profile.figures`
    sense: str
    target: float
    tolerance: float | None
    level: int
    weight: float
    origin: Location  # its tolerance's cell
    target_origin: Location
    elsewhere: Tally = _NOBODY  # what staff that is not being planned adds

    @property
    def counts_under(self) -> bool:
        """Whether too few professors in the group is a deviation.

        Fewer students per professor is more professors, so a ratio reverses the sense.
        """
        if self.kind is GoalKind.RATIO:
            return self.sense != AT_LEAST
        return self.sense != AT_MOST

    @property
    def counts_over(self) -> bool:
        """Whether too many professors in the group is a deviation."""
        if self.kind is GoalKind.RATIO:
            return self.sense != AT_MOST
        return self.sense != AT_LEAST

    @property
    def penalty(self) -> Penalty:
        return Penalty(
            under=self.weight if self.counts_under else 0.0,
            over=self.weight if self.counts_over else 0.0,
        )

    @cached_property
    def interval(self) -> AcceptableInterval | None:
        if self.tolerance is None:
            return None
        return AcceptableInterval(
            max(0.0, self.target - self.tolerance), self.target + self.tolerance
        )

    def wanted(self, value: float) -> GroupSize:
        """Return the size at which the group obtains this value."""
        if self.kind is GoalKind.SHARE:
            return GroupSize(share=value / 100)
        if self.kind is GoalKind.RATIO:
            return GroupSize(amount=self.students / value)
        return GroupSize(amount=value)

    def limits(self) -> list[GroupSize]:
        """Return the group's sizes at the ends of the interval, the smaller first."""
        return sorted(map(self.wanted, self.interval or ()))

    def amount(self, profile: Profile) -> float:
        """Return what one person of the group counts for."""
        return 1.0 if self.figure is None else profile.figures[self.figure]

    def tally(self, departments: Sequence["PlannedDepartment"], plan: Plan) -> Tally:
        """Return what these departments' staff, and any that is elsewhere, add to the goal."""
        people, amount, base = self.elsewhere
        for department in departments:
            for profile, count in plan[department.name].items():
                if profile in self.group:
                    people += count
                    amount += count * self.amount(department.profiles[profile])
                if profile in self.base:
                    base += count
        return Tally(people, amount, base)

    def unit(self, departments: Sequence["PlannedDepartment"]) -> float:
        """Return the most that one person of the group counts for, or 1 if that is nothing."""
        if self.figure is None:
            return 1.0
        amounts = (
            self.amount(each.profiles[profile]) for each in departments for profile in self.group
        )
        return max(map(abs, amounts)) or 1.0


@dataclass(frozen=True, eq=False)
class PlannedDepartment:
    """A department: the teaching that it must cover, whom it can hire, and its goals."""

    name: str
    needs: Sequence[float]  # one per activity
    profiles: Sequence[Profile]
    goals: Sequence[Goal]
    origins: Sequence[Location]  # the cell of each need
    current: Staff = field(default_factory=dict)
    allowances: Mapping[str, float] = field(default_factory=dict)  # the most it may spend, by fund


@dataclass(frozen=True)
class Fund:
    """A source of money, whose budget is a hard limit, a goal, or absent."""

    name: str
    budget: float | None
    level: int | None  # with one, the budget is a goal
    typical_cost: float  # of its profiles: turns money into professors
    origin: Location

    @property
    def is_hard(self) -> bool:
        return self.budget is not None and self.level is None


@dataclass(frozen=True)
class University:
    """The departments and funds, with the constants that shape their model."""

    departments: Sequence[PlannedDepartment]
    funds: Sequence[Fund]
    whole: bool
    by_weights: bool
    requires_intervals: bool
    spare: Sequence[float | None]  # per activity: the percentage that capacity may exceed need by
    shared_goals: Sequence[Goal] = ()  # measured over all the departments together
    requires_far_ends: bool = True  # of the intervals of goals that have a single side
    met_levels: frozenset[int] = frozenset()  # whose goals must be met in full

    @property
    def has_current(self) -> bool:
        return any(department.current for department in self.departments)

    @cached_property
    def goals(self) -> list[Goal]:
        """The goals of every department, and then those of the whole university."""
        own = [goal for department in self.departments for goal in department.goals]
        return [*own, *self.shared_goals]

    @cached_property
    def levels(self) -> list[int]:
        """The priorities that some goal or budget has, the most important first."""
        of_goals = {goal.level for goal in self.goals}
        return sorted(of_goals | {fund.level for fund in self.funds if fund.level})

    @property
    def aims(self) -> list[Aim]:
        """What equation 22 minimises before cost, in order: each level, or their one sum."""
        if self.by_weights:
            return [dict(zip(self.levels, level_weights(len(self.levels)), strict=True))]
        return [{level: 1.0} for level in self.levels]

    def ceiling(self, department: PlannedDepartment, activity: int) -> float | None:
        """Return the most capacity that a department may have for an activity, if it is capped."""
        spare = self.spare[activity]
        return None if spare is None else department.needs[activity] * (1 + spare / 100)

    def budget_unit(self, fund: Fund) -> float:
        """Return how much money over a fund's budget counts as one unit of deviation.

        Money stays money in a level of its own. Added to professors it would swamp them, so there
        the unit is a typical professor's cost.
        """
        is_mixed = self.by_weights or any(goal.level == fund.level for goal in self.goals)
        return fund.typical_cost if is_mixed else 1.0


def spending(
    departments: Sequence[PlannedDepartment], plan: Plan, fund: str | None = None
) -> float:
    """Return what these departments' professors cost one fund, or all the funds."""
    return math.fsum(
        count * department.profiles[profile].cost
        for department in departments
        for profile, count in plan[department.name].items()
        if fund in (None, department.profiles[profile].fund)
    )


def head_count(departments: Sequence[PlannedDepartment], plan: Plan) -> float:
    """Return how many people these departments have, professors or not."""
    return math.fsum(count for each in departments for count in plan[each.name].values())


def value_of_aim(aim: Aim, deviations: Mapping[int, float]) -> float:
    """Return what an aim comes to, given each level's deviation. An absent level has none."""
    return math.fsum(weight * deviations.get(level, 0.0) for level, weight in aim.items())
