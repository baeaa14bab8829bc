"""Warnings about what breaks no rule, but is likely a slip.

They cover data that cannot do what they were written for, and a plan that meets every equation but
that nobody could or would carry out.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations

from claustro.engines.lp.model import Floats
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import Cohort, Count, Organisation, Training, in_year
from claustro.jobs.workforce.period import Period
from claustro.jobs.workforce.programme import WorkforceModel
from claustro.jobs.workforce.sheets import DISMISSED, EXCESS_COST, HALF_TIME_COST, TRAINED
from claustro.jobs.workforce.wording import dated, people
from claustro.tables.number_text import figure
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed

_ENABLING_COSTS = {
    sheets.DISMISSED: sheets.DISMISSAL_COST,
    sheets.EXCESS: EXCESS_COST,
    sheets.HALF_TIME: HALF_TIME_COST,
}

_SOMEBODY = 0.5  # people: less is only the fraction that expected values leave
_NOBODY = 1e-6  # people: less is a solver's rounding
_FEW_STAY = 1 / 3  # of those hired
_LEAST_LOST = 3  # people
_SUDDEN_GROWTH = 5  # times today's staff
_LEAST_STAFF = 5  # people, below which any growth is many times over


def idle_input(model: WorkforceModel, personnel: Table) -> Iterator[Problem]:
    """Yield a warning for each restriction or cost that is valid, but cannot have its effect.

    `personnel` is the sheet Personal.
    """
    for restriction in model.organisation.restrictions:
        empty = (each for each in restriction.counts if model.period(each.year).counts_nobody(each))
        if count := next(empty, None):
            reason, remedy = _why_nobody(count)
            message = say("Una parte de «{}» cuenta siempre 0: {}.", restriction.name, reason)
            yield restriction.origin.problem(message, remedy)
    yield from _surplus_costs(model.organisation, personnel)


def _why_nobody(count: Count) -> tuple[str, str]:
    """Return why a term has no variable, and what to do about it."""
    cost = _ENABLING_COSTS.get(count.concept)
    if cost is None:
        reason = "no hay tal curso, o no se contrata en ese grupo"
        return reason, "Compruebe su Categoría y su Concepto."
    remedy = f"Escriba el {cost.name} en Personal, aunque sea 0."
    if count.concept == sheets.DISMISSED:
        return f"hace falta un {cost.name}", remedy
    return f"hacen falta un {cost.name} y una fila en Necesidades", remedy


def _surplus_costs(organisation: Organisation, personnel: Table) -> Iterator[Problem]:
    names = NameIndex.of(personnel, sheets.CATEGORY)
    for category, records in zip(names.spellings, names.positions.values(), strict=True):
        excess = [record for record in records if personnel[EXCESS_COST][record] is not None]
        half_time = [record for record in records if personnel[HALF_TIME_COST][record] is not None]
        if not (excess or half_time):
            continue
        if organisation.need_of(category, organisation.years[0]) is None:
            message = say("No tiene efecto, porque {} no figura en Necesidades.", category)
            remedy = "Añada allí su necesidad, con 0 si no hace falta nadie."
            cost = EXCESS_COST if excess else HALF_TIME_COST
            yield personnel.at((excess or half_time)[0], cost, message, remedy)
        elif not excess:
            message = f"Con media jornada y sin {EXCESS_COST.name}, "
            message += say("{} debe cubrir su necesidad exactamente: ", category)
            message += "no puede sobrar ni una fracción de persona."
            remedy = f"Si puede sobrar alguien, escriba su {EXCESS_COST.name}, aunque sea 0."
            yield personnel.at(half_time[0], HALF_TIME_COST, message, remedy)


class Plausibility:
    """Looks through the hires, courses and dismissals of one period."""

    def __init__(self, period: Period, grade: float | None, solution: Floats) -> None:
        self._period = period
        self._year = period.year
        self._organisation = period.organisation
        self._grade = grade
        self._solution = solution
        self._trained = period.trained.values(solution)

    def warnings(self) -> Iterator[Problem]:
        """Yield a warning for each thing in the plan that is likely a slip in the data."""
        for cohort in self._organisation.cohorts:
            yield from self._trainees_who_are_not_there(cohort)
        for category in self._organisation.categories:
            yield from self._hires_who_leave(category)
            yield from self._emptied(category)
            yield from self._sudden_growth(category)
            yield from self._replacements(category)
        yield from self._exchanges()

    def _trainees_who_are_not_there(self, cohort: Cohort) -> Iterator[Problem]:
        """Warn if courses take more people out of a cohort than stay in it of its opening staff.

        The balance has no order in time, so it lets a course take those who only just arrived.
        """
        leaving = self._courses_out_of(cohort)
        trainees = sum(leaving.values())
        stay = self._organisation.staying(cohort.category)
        veterans = stay.old * self._opening(cohort.category, cohort.group) if stay else 0.0
        if trainees - veterans < _SOMEBODY:
            return
        hired = self._period.hires(cohort.category, cohort.group).value(self._solution)
        recruits = stay.new.at(self._grade) * hired if stay else 0.0
        targets = listed([training.course.target for training in leaving])
        when = "hoy están" if self._period.previous is None else "empiezan el año"
        facts = say("se forma a {} de {} para {}, ", people(trainees), cohort.name, targets)
        facts += say("pero de quienes {} en {} {}.", when, cohort.name, _remain(veterans))
        remedy = say(
            "Si no es posible, ponga en Restricciones un tope a los «{}» de {}, o quite el curso.",
            TRAINED,
            targets,
        )
        origin = max(leaving, key=leaving.__getitem__).course.origin
        if (twice := trainees - veterans - recruits) >= _SOMEBODY:
            who = people(twice)
            message = say("El plan cambia de categoría dos veces en un mismo período a {}: ", who)
            message += facts + " " + self._arrivals(cohort)
            yield Doubt.of(origin.problem(dated(message, self._year), remedy))
        else:
            who = people(trainees - veterans)
            message = say("El plan contrata y asciende en un mismo período a {}: {}", who, facts)
            yield origin.problem(dated(message, self._year), remedy)

    def _courses_out_of(self, cohort: Cohort) -> Mapping[Training, float]:
        return {
            training: count
            for training, count in self._trained.items()
            if training.draws_from(cohort) and count > _NOBODY
        }

    def _arrivals(self, cohort: Cohort) -> str:
        """Return the sentence on how people reach a cohort during the period."""
        ways = [
            say("por el curso desde {}", training.course.source)
            for training, count in self._trained.items()
            if training.cohort is cohort and count > _NOBODY
        ]
        for each in self._organisation.transitions_into(cohort.category):
            hired = self._period.hires(each.source, cohort.group).value(self._solution)
            opening = self._opening(each.source, cohort.group)
            moved = each.old * opening + each.new.at(self._grade) * hired
            if each.source != cohort.category and moved > _NOBODY:
                ways.append(say("por la transición desde {}", each.source))
        return say("Esas personas acaban de llegar {}.", listed(ways, "o"))

    def _hires_who_leave(self, category: str) -> Iterator[Problem]:
        hired = self._period.hires(category).value(self._solution)
        ways = [each for each in self._organisation.transitions if each.source == category]
        share = sum(each.new.at(self._grade) for each in ways)
        if ways and share <= _FEW_STAY and hired * (1 - share) >= _LEAST_LOST:
            percent = figure(100 * share)
            message = say("El plan contrata a {} como {}, porque ", people(hired), category)
            message += say(
                "solo el {} % de los contratados sigue en la plantilla al final.", percent
            )
            remedy = "Compruebe que Contratados sea la parte que permanece, y no la que se va."
            origin = (self._organisation.staying(category) or ways[0]).origin
            yield Doubt.of(origin.problem(dated(message, self._year), remedy))

    def _emptied(self, category: str) -> Iterator[Problem]:
        cohorts = self._organisation.cohorts_of(category)
        trainees = sum(sum(self._courses_out_of(cohort).values()) for cohort in cohorts)
        dismissed = self._period.dismissals(category).value(self._solution)
        final = self._period.final_staff(category).value(self._solution)
        is_unprotected = self._organisation.need_of(category, self._year) is None
        is_drained = trainees + dismissed >= _SOMEBODY and final < 1
        if is_unprotected and self._opening(category) > _NOBODY and is_drained:
            how = "forma a todo su personal para otra categoría"
            if dismissed >= _SOMEBODY:
                how = say("da de baja a {}", people(dismissed))
            message = say("{} se queda sin nadie{}: ", category, in_year(self._year))
            message += say("como no figura en Necesidades, el plan {}.", how)
            remedy = "Añada su fila en Necesidades, con 0 si de verdad puede quedar vacía."
            yield Doubt.of(cohorts[0].origin.problem(message, remedy))

    def _sudden_growth(self, category: str) -> Iterator[Problem]:
        need = self._organisation.need_of(category, self._year)
        opening = self._opening(category)
        if need is None or opening < _LEAST_STAFF:
            return
        wanted = need.value.at(self._grade)
        if wanted >= _SUDDEN_GROWTH * opening:
            previous = self._period.previous
            times = figure(round(wanted / opening, 1))
            when = previous.year if previous else "hoy"
            message = say("La necesidad de {} es {} veces ", category, times)
            message += say("su plantilla de {}, que es de {}.", when, people(opening))
            where = "en el año anterior" if previous else "en Personal"
            remedy = say("Compruebe que no sobre una cifra aquí, ni falte {}.", where)
            yield need.origin.problem(dated(message, self._year), remedy)

    def _replacements(self, category: str) -> Iterator[Problem]:
        """Warn if a category dismisses some people while it hires others, as a quota may cause."""
        hired = self._period.hires(category).value(self._solution)
        dismissed = self._period.dismissals(category).value(self._solution)
        if min(hired, dismissed) >= _SOMEBODY:
            message = say("El plan da de baja a {} de {}, ", people(dismissed), category)
            message += say("y a la vez contrata a {} en esa categoría.", people(hired))
            remedy = (
                "Revise las cuotas y los costos. Para impedirlo, borre el Costo de baja o ponga "
                f"en Restricciones un tope a las «{DISMISSED}»."
            )
            by_cohort = self._period.dismissed.values(self._solution)
            most = max(self._organisation.cohorts_of(category), key=lambda c: by_cohort.get(c, 0))
            yield Doubt.of(most.origin.problem(dated(message, self._year), remedy))

    def _opening(self, category: str, group: str | None = None) -> float:
        return self._period.opening(category, group).value(self._solution)

    def _exchanges(self) -> Iterator[Problem]:
        """Warn of two courses that undo each other within a group."""
        given = [training for training, count in self._trained.items() if count >= _SOMEBODY]
        for there, back in combinations(given, 2):
            if there.draws_from(back.cohort) and back.draws_from(there.cohort):
                one, other = back.cohort.name, there.cohort.name
                message = say(
                    "El plan forma a personas de {} para {}, y a otras al revés.", one, other
                )
                if min(there.course.retention, back.course.retention) < 1:
                    message += " Así salen personas de la plantilla sin contar como bajas."
                remedy = f"Revise el costo de los dos cursos, y las restricciones de «{TRAINED}»."
                yield Doubt.of(back.course.origin.problem(dated(message, self._year), remedy))


def _remain(count: float) -> str:
    if not round(count, 1):
        return "no queda nadie"
    return say("solo cabe contar con {}", people(count))
