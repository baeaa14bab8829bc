"""The paper's model (P), for any categories and groups, over one period or several years.

The years, dismissals, excess, half time and losses in training follow Williams's «Manpower
planning».
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from claustro.engines.lp.builder import Constraint, Expression, ModelBuilder, total
from claustro.engines.lp.programme import Programme
from claustro.jobs.workforce.organisation import (
    Cohort,
    Organisation,
    PlanYear,
    Quota,
    Restriction,
    StaffNeed,
    in_year,
)
from claustro.jobs.workforce.period import Period
from claustro.lp_reports.sheets import sides

DISMISSALS = "Bajas"


@dataclass(frozen=True)
class CohortRule:
    """A row that Claustro adds for each cohort, and that no repair may move."""

    period: Period
    cohort: Cohort


class Balance(CohortRule):
    """The final staff is what remains, and what comes in, less what goes out."""


class HalfTimeCap(CohortRule):
    """No more people work half time than there are."""


class ExcessCap(CohortRule):
    """A group's excess is at most its own staff, so it cannot carry a dearer group's."""


Condition: TypeAlias = CohortRule | Quota | Restriction


class WorkforceModel:
    """States an organisation's programme at any grade. A grade of None means the plain values."""

    def __init__(self, organisation: Organisation) -> None:
        self.organisation = organisation
        # A variable has the same column at every grade, so these serve for all of them.
        self.periods = self._add_periods(ModelBuilder())
        self._by_year = {period.year: period for period in self.periods}
        self.conditions: list[Condition] = [  # in the order of the model's rows
            *(Balance(period, each) for period in self.periods for each in organisation.cohorts),
            *organisation.needs,
            *organisation.quotas,
            *organisation.restrictions,
            *self._caps(),
        ]

    def at(self, grade: float | None) -> Programme:
        """Return the programme that minimises the cost, after the dismissals if they come first."""
        build = ModelBuilder()
        self._add_periods(build)
        for condition in self.conditions:
            name = self.name_of(condition)
            if isinstance(condition, CohortRule):
                name += in_year(condition.period.year)
                build.require(_rule(condition, grade), name, rigid=True)
            elif isinstance(condition, Quota):
                name += in_year(condition.year)
                build.require(self._quota(condition, grade), name, rigid=condition.is_rigid)
            else:
                build.require(
                    self._restriction(condition, grade),
                    name + condition.when,
                    rigid=condition.is_rigid,
                    tolerance=condition.tolerance,
                )
        cost = total(period.cost(grade) for period in self.periods)
        # A need's tolerance must not let a surplus go unpaid.
        needs = (row for row, each in enumerate(self.conditions) if isinstance(each, StaffNeed))
        programme = replace(
            build.programme(cost, rigid_bounds=True), firm_ceilings=frozenset(needs)
        )
        return self.aimed(programme, self.organisation.fewest_dismissals)

    def aimed(self, programme: Programme, fewest_dismissals: bool) -> Programme:
        """Return one of this model's programmes with the dismissals first, or the cost alone."""
        if fewest_dismissals:
            return replace(
                programme, levels={1: self.dismissals.terms}, level_names={1: DISMISSALS}
            )
        return replace(programme, levels={}, level_names={})

    @property
    def dismissals(self) -> Expression:
        """The people dismissed in the whole plan."""
        return total(period.dismissed.sum() for period in self.periods)

    def period(self, year: PlanYear) -> Period:
        return self._by_year[year]

    def name_of(self, condition: Condition) -> str:
        """Return the name of a condition's row, without its year."""
        if isinstance(condition, CohortRule):
            return f"{_RULE_NAMES[type(condition)]} {condition.cohort.name}"
        if isinstance(condition, Quota):
            return self._quota_name(condition)
        return condition.name

    def _add_periods(self, build: ModelBuilder) -> list[Period]:
        periods: list[Period] = []
        previous = None
        for year in self.organisation.years:
            previous = Period(build, self.organisation, year, previous)
            periods.append(previous)
        return periods

    def _caps(self) -> Iterator[CohortRule]:
        has_groups = len(self.organisation.cohorts) > len(self.organisation.categories)
        for period in self.periods:
            yield from (HalfTimeCap(period, cohort) for cohort in period.half_time)
            if has_groups:  # with a single group, the need's equation already implies this
                yield from (ExcessCap(period, cohort) for cohort in period.excess)

    def _quota(self, quota: Quota, grade: float | None) -> Constraint:
        period = self.period(quota.year)
        of_the_group = period.final_staff(quota.category, quota.group)
        percentage = of_the_group.percent_of(period.final_staff(quota.category))
        return percentage.between(*sides(quota.sense, quota.percent.at(grade)))

    def _restriction(self, restriction: Restriction, grade: float | None) -> Constraint:
        counted = total(
            count.coefficient.at(grade) * self.period(count.year).counted(count, grade)
            for count in restriction.counts
        )
        return counted.between(*sides(restriction.sense, restriction.value.at(grade)))

    def _quota_name(self, quota: Quota) -> str:
        name = f"Cuota de {quota.group} en {quota.category}"
        has_twin = any(
            other.sense != quota.sense
            and (other.category, other.group) == (quota.category, quota.group)
            for other in self.organisation.quotas
        )
        return f"{name}, {quota.sense}" if has_twin else name


_RULE_NAMES: dict[type[CohortRule], str] = {
    Balance: "Balance de",
    HalfTimeCap: "Media jornada posible de",
    ExcessCap: "Exceso posible de",
}


def _rule(rule: CohortRule, grade: float | None) -> Constraint:
    period, cohort = rule.period, rule.cohort
    staff = period.staff[cohort]
    if isinstance(rule, HalfTimeCap):
        return period.half_time[cohort] <= staff
    if isinstance(rule, ExcessCap):
        half_timers = period.half_timers(cohort.category, cohort.group)
        return period.excess[cohort] <= staff - 0.5 * half_timers
    trained_in = period.arrivals(cohort.category, cohort.group)
    trained_out = period.trained.sum(lambda training: training.draws_from(cohort))
    dismissed = period.dismissals(cohort.category, cohort.group)
    present = period.remaining(cohort) + period.from_hiring(cohort, grade)
    return (staff == present + trained_in - trained_out - dismissed).in_variable_order()
