"""One period of a plan: its variables, and the sums of them that equations and reports use."""

from collections.abc import Callable, Iterable
from typing import Self

from claustro.engines.lp.builder import Expression, ModelBuilder, VariableFamily, total
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import (
    Cohort,
    Count,
    Organisation,
    PlanYear,
    Training,
    in_year,
)
from claustro.tables.problems import Location


class Period:
    """Adds a period's variables to a model. In its sums, a category or group of None is all."""

    def __init__(
        self, build: ModelBuilder, organisation: Organisation, year: PlanYear, previous: Self | None
    ) -> None:
        self.organisation = organisation
        self.year = year
        self.previous = previous
        self.origins: list[Location] = []  # the cell behind each variable, in their order
        cohorts = organisation.cohorts
        whole = organisation.whole

        def family(words: str, members: Iterable[Cohort], whole: bool) -> VariableFamily[Cohort]:
            added = build.variables(
                members, name=lambda cohort: f"{words} {cohort.name}{in_year(year)}", whole=whole
            )
            self.origins += [cohort.origin for cohort in added]
            return added

        self.hired = family("Contratados como", (c for c in cohorts if c.hiring_cost), whole)
        self.trained = build.variables(
            organisation.trainings,
            name=lambda each: (
                f"Formados de {each.course.source} a {each.cohort.name}" + in_year(year)
            ),
            whole=whole,
        )
        self.origins += [training.course.origin for training in self.trained]
        # The final staff is an expected value, so it is never whole, and neither is its excess.
        self.staff = family("Plantilla de", cohorts, whole=False)
        dismissible = [c for c in cohorts if c.dismissal_cost is not None]
        self.dismissed = family("Bajas de", dismissible, whole)
        needed = [c for c in cohorts if c.prices_surplus and organisation.need_of(c.category, year)]
        in_excess = [c for c in needed if c.excess_cost is not None]
        self.excess = family("Exceso de", in_excess, whole=False)
        on_half_time = [c for c in needed if c.half_time_cost is not None]
        self.half_time = family("Media jornada de", on_half_time, whole)

    def opening(self, category: str | None, group: str | None = None) -> Expression:
        """Return the staff with which the period starts: today's, or the last period's."""
        if self.previous:
            return self.previous.final_staff(category, group)
        cohorts = filter(_of(category, group), self.organisation.cohorts)
        return Expression(constant=sum(cohort.current for cohort in cohorts))

    def remaining(self, cohort: Cohort) -> Expression:
        """Return how many of the opening staff end up in the cohort, by the old policy."""
        parts = (
            transition.old * self.opening(transition.source, cohort.group)
            for transition in self.organisation.transitions_into(cohort.category)
        )
        return sum(parts, Expression())

    def from_hiring(self, cohort: Cohort, grade: float | None) -> Expression:
        """Return how many of the period's hires end up in the cohort, by the new policy."""
        return total(
            transition.new.at(grade) * self.hires(transition.source, cohort.group)
            for transition in self.organisation.transitions_into(cohort.category)
        )

    def hires(self, category: str | None, group: str | None = None) -> Expression:
        """Return the number of people hired into a category."""
        return self.hired.sum(_of(category, group))

    def trainees(
        self, category: str | None, group: str | None = None, source: str | None = None
    ) -> Expression:
        """Return the number of people who start a course for a category, from any or from one."""

        def is_counted(training: Training) -> bool:
            is_from_there = source in (None, training.course.source)
            return is_from_there and training.cohort.is_in(category, group)

        return self.trained.sum(is_counted)

    def arrivals(self, category: str | None, group: str | None = None) -> Expression:
        """Return the number of people who finish a course for a category, and join it."""
        return self.trained.dot(
            lambda each: each.course.retention if each.cohort.is_in(category, group) else 0
        )

    def final_staff(self, category: str | None, group: str | None = None) -> Expression:
        """Return the number of people in a category at the end of the period."""
        return self.staff.sum(_of(category, group))

    def dismissals(self, category: str | None, group: str | None = None) -> Expression:
        return self.dismissed.sum(_of(category, group))

    def excess_staff(self, category: str | None, group: str | None = None) -> Expression:
        """Return the full-time posts that a category has beyond its need, where they are priced."""
        return self.excess.sum(_of(category, group))

    def half_timers(self, category: str | None, group: str | None = None) -> Expression:
        return self.half_time.sum(_of(category, group))

    def cost(
        self, grade: float | None, category: str | None = None, group: str | None = None
    ) -> Expression:
        """Return all that is spent on a category. A course counts in the one that it leads to."""
        is_counted = _of(category, group)

        def spent(
            family: VariableFamily[Cohort], price: Callable[[Cohort], float | None]
        ) -> Expression:
            prices = dict.fromkeys(family, 0.0)
            for cohort in filter(is_counted, family):
                prices[cohort] = price(cohort) or 0
            return family.dot(prices)

        def hiring_cost(cohort: Cohort) -> float | None:
            return cohort.hiring_cost.at(grade) if cohort.hiring_cost else None

        training = self.trained.dot(
            lambda each: each.course.cost.at(grade) if is_counted(each.cohort) else 0
        )
        return total(
            [
                spent(self.hired, hiring_cost),
                training,
                spent(self.dismissed, lambda cohort: cohort.dismissal_cost),
                spent(self.excess, lambda cohort: cohort.excess_cost),
                spent(self.half_time, lambda cohort: cohort.half_time_cost),
            ]
        )

    def counted(self, count: Count, grade: float | None) -> Expression:
        """Return what a term of a restriction counts, before its coefficient."""
        if count.concept == sheets.SPENT:
            return self.cost(grade, count.category, count.group)
        if count.concept == sheets.TRAINED:
            return self.trainees(count.category, count.group, count.source)
        families = {
            sheets.HIRED: self.hired,
            sheets.STAFF: self.staff,
            sheets.DISMISSED: self.dismissed,
            sheets.EXCESS: self.excess,
            sheets.HALF_TIME: self.half_time,
        }
        return families[count.concept].sum(_of(count.category, count.group))

    def counts_nobody(self, count: Count) -> bool:
        """Tell whether a term of a restriction has no variable, and so is 0 in every plan."""
        if count.concept != sheets.SPENT:
            return not self.counted(count, None).terms
        priced = (self.hires, self.trainees, self.dismissals, self.excess_staff, self.half_timers)
        return not any(people(count.category, count.group).terms for people in priced)


def _of(category: str | None, group: str | None) -> Callable[[Cohort], bool]:
    return lambda cohort: cohort.is_in(category, group)
