"""Categories that end far above their need, and the limits that drive them there."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from claustro.engines.lp.model import Floats, SolverFailure, Status
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.jobs.workforce.organisation import Quota, Restriction, in_year
from claustro.jobs.workforce.period import Period
from claustro.jobs.workforce.programme import CohortRule, WorkforceModel
from claustro.jobs.workforce.sheets import STAFF, WHOLE
from claustro.jobs.workforce.wording import people
from claustro.lp_reports.analysis import Recommendation
from claustro.lp_reports.solving import AT_MOST
from claustro.tables.number_text import figure
from claustro.tables.problems import Doubt, Location
from claustro.tables.sentence import joined, say
from claustro.tables.text import listed

_TIMES_TOO_MANY = 1.5
_LEAST_EXCESS = 3  # people, so that rounding up in a small category is no surplus
_MOST_CAUSES_NAMED = 4


class _Surplus(NamedTuple):
    """A category that ends a period with more than `ceiling` people."""

    period: Period
    category: str
    need: float | None
    ceiling: float
    origin: Location

    def staff(self, solution: Floats) -> float:
        return self.period.final_staff(self.category).value(solution)


class _Limit(NamedTuple):
    """A need, a quota or a restriction, with its row for each year in which it holds."""

    name: str
    rows: Mapping[int, Quota | Restriction]


class Overstaffing:
    """Finds the surpluses of a plan, and their causes by solving again without each limit."""

    def __init__(
        self, model: WorkforceModel, chosen: Recommendation, solution: Floats, seconds: float
    ) -> None:
        self._model = model
        self._chosen = chosen
        self._solution = solution
        self._solver = Solver(HIGHS, seconds, in_process=True)
        self._plan_without = cache(self._solve_without)

    def doubts(self) -> Iterator[Doubt]:
        """Yield a warning for the first period in which a category is far beyond its need."""
        for category in self._model.organisation.categories:
            for period in self._model.periods:
                surplus = self._allowance(period, category)
                if surplus.staff(self._solution) > surplus.ceiling:
                    yield self._doubt(surplus)
                    break

    def _allowance(self, period: Period, category: str) -> _Surplus:
        """Return the most people that a category can end a period with and raise no warning.

        It allows for those who would stay under any plan, and for the needs of later years.
        """
        organisation = self._model.organisation
        grade = self._chosen.grade
        cohorts = organisation.cohorts_of(category)
        need = organisation.need_of(category, period.year)
        if need:
            wanted = need.value.at(grade)
            expected = max(
                each.value.at(grade)
                for each in organisation.needs
                if each.category == category and each.years >= need.years
            )
        else:
            wanted = None
            expected = max([sum(cohort.current for cohort in cohorts), *self._floors(category)])
        staying = sum(period.remaining(cohort).value(self._solution) for cohort in cohorts)
        expected = max(expected, staying)
        ceiling = max(_TIMES_TOO_MANY * expected, expected + _LEAST_EXCESS)
        origin = need.origin if need else cohorts[0].origin
        return _Surplus(period, category, wanted, ceiling, origin)

    def _floors(self, category: str) -> Iterator[float]:
        """Yield each minimum that a restriction sets on the staff of a category without a need."""
        grade = self._chosen.grade
        for restriction in self._model.organisation.restrictions:
            for count in restriction.counts:
                is_of_its_staff = count.concept == STAFF and count.category in (None, category)
                coefficient = count.coefficient.at(grade)
                if is_of_its_staff and restriction.sense != AT_MOST and coefficient > 0:
                    yield restriction.value.at(grade) / coefficient

    def _doubt(self, surplus: _Surplus) -> Doubt:
        final = people(surplus.staff(self._solution))
        when = in_year(surplus.period.year)
        size = say("{} termina{} con {}, aunque ", surplus.category, when, final)
        if surplus.need is None:
            size += "no figura en Necesidades."
        else:
            size += say("su necesidad es de {}.", figure(surplus.need))
        cause, remedy = "", "Revise los costos, las cuotas y las restricciones."
        with suppress(SolverFailure):
            cause, remedy = self._explanation(surplus)
        message = joined(" ", filter(None, [size, self._drift(surplus), cause]))
        return Doubt.of(surplus.origin.problem(message, remedy))

    def _drift(self, surplus: _Surplus) -> str:
        """Return a sentence on the hires who end up in other categories, or "" if none does."""
        category = surplus.category
        hired = surplus.period.hires(category).value(self._solution)
        moves = []
        for transition in self._model.organisation.transitions:
            is_way_out = transition.source == category and transition.target != category
            rate = transition.new.at(self._chosen.grade)
            if is_way_out and rate * hired >= 1:
                moves.append(say("el {} % pasa a {}", figure(100 * rate), transition.target))
        if not moves:
            return ""
        return say("Se contrata a {}, y de ellas {}.", people(hired), listed(moves[:3]))

    def _explanation(self, surplus: _Surplus) -> tuple[str, str]:
        """Return what causes a surplus, and what to do about it."""
        if self._chosen.programme.model.has_integers and self._is_cured(surplus, ()):
            return (
                "El exceso viene de exigir personas enteras: con fracciones no lo hay.",
                f"Cambie las condiciones exactas por un margen, o ponga {WHOLE.name} en «no».",
            )
        limits = self._suspects(surplus)
        if self._is_cured(surplus, ()) or not self._is_cured(surplus, limits):
            return "Ninguna condición lo exige.", "Compruebe que ningún costo sea 0."
        remedy = "Compruebe esas celdas. Si son correctas, eso es lo que cuesta cumplirlas."
        # Quotas and restrictions come first, since a need is the least likely to be given up.
        if each_enough := [each for each in limits[::-1] if self._is_cured(surplus, [each])]:
            return say("El exceso desaparece al quitar {}.", _named(each_enough, "o")), remedy
        together = limits
        for limit in limits:
            rest = [other for other in together if other is not limit]
            if self._is_cured(surplus, rest):
                together = rest
        return say("El exceso desaparece al quitar a la vez {}.", _named(together, "y")), remedy

    def _suspects(self, surplus: _Surplus) -> list[_Limit]:
        """Return the category's own limits if they explain it, or else all.

        Dropping a distant limit may also help, by giving its people somewhere to go.
        """
        rows: dict[tuple[type, str], dict[int, Quota | Restriction]] = {}
        for row, each in enumerate(self._model.conditions):
            if not isinstance(each, CohortRule):
                rows.setdefault((type(each), self._model.name_of(each)), {})[row] = each
        limits = [_Limit(name, found) for (_, name), found in rows.items()]
        own = [limit for limit in limits if _speaks_of(limit, surplus.category)]
        return own if self._is_cured(surplus, own) else limits

    def _is_cured(self, surplus: _Surplus, dropped: Collection[_Limit]) -> bool:
        plan = self._plan_without(frozenset(row for limit in dropped for row in limit.rows))
        return surplus.staff(plan) <= surplus.ceiling

    def _solve_without(self, rows: frozenset[int]) -> Floats:
        """Return the cheapest plan, in fractions, without these rows. Raises SolverFailure."""
        programme = self._chosen.programme.relaxed()
        model = programme.model.without(rows)
        optimum = optimise(replace(programme, model=model), self._solver)
        if optimum.status is not Status.OPTIMAL or optimum.values is None:
            raise SolverFailure("no optimum with fewer rows")
        return optimum.values


def _named(limits: Sequence[_Limit], conjunction: str) -> str:
    names = []
    for limit in limits[:_MOST_CAUSES_NAMED]:
        origin = next(iter(limit.rows.values())).origin
        names.append(say("«{}» ({}!{})", limit.name, origin.sheet, origin.cell))
    if len(limits) > _MOST_CAUSES_NAMED:
        names.append(f"{len(limits) - _MOST_CAUSES_NAMED} más")
    return listed(names, conjunction)


def _speaks_of(limit: _Limit, category: str) -> bool:
    """Return whether any of a limit's rows counts the category."""
    counted: set[str | None] = set()  # None stands for every category
    for condition in limit.rows.values():
        if isinstance(condition, Quota):
            counted.add(condition.category)
        else:
            counted.update(count.category for count in condition.counts)
    return category in counted or None in counted
