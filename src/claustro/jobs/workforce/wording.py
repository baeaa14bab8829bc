"""The workforce as a subject of study, with each limit in a personnel office's words."""

from claustro.engines.lp.model import Bound
from claustro.engines.lp.programme import Limit
from claustro.jobs.workforce.organisation import (
    Count,
    PlanYear,
    Quota,
    Restriction,
    StaffNeed,
    TrainingCourse,
    in_year,
)
from claustro.jobs.workforce.programme import Balance, CohortRule, HalfTimeCap, WorkforceModel
from claustro.jobs.workforce.sheets import (
    DISMISSED,
    EXCESS,
    HALF_TIME,
    HIRED,
    SPENT,
    STAFF,
    TRAINED,
)
from claustro.lp_reports.solving import EXACTLY
from claustro.lp_reports.subject import Wording, sum_of
from claustro.tables.number_text import figure
from claustro.tables.sentence import Sentence, parts_of, say
from claustro.tables.text import listed

# For each concept, its noun and the word that links it to a category.
_CONCEPT_WORDS = {
    HIRED: ("contratados", "como"),
    TRAINED: ("formados", "para"),
    STAFF: ("personas", "en"),
    SPENT: ("costo", "de"),
    DISMISSED: ("bajas", "en"),
    EXCESS: ("personas de exceso", "en"),
    HALF_TIME: ("personas a media jornada", "en"),
}


class Workforce(WorkforceModel):
    """The model, with what `lp_reports` needs to explain it."""

    @property
    def is_fuzzy(self) -> bool:
        return self.organisation.is_fuzzy

    def wording(self, limit: Limit, grade: float | None) -> Wording:
        """Return a sentence that says what a row or a bound demands, and where it is written."""
        if isinstance(limit, Bound):
            origins = [origin for period in self.periods for origin in period.origins]
            sentence = "Es un número de personas, y no puede ser negativo."
            return Wording(sentence, origins[limit.variable])
        condition = self.conditions[limit]
        if isinstance(condition, CohortRule):
            return Wording(_rule_sentence(condition, grade), condition.cohort.origin)
        if isinstance(condition, Quota):
            sentence = _quota_sentence(condition, grade)
        elif isinstance(condition, StaffNeed) and len(condition.counts) > 1:
            sentence = _exact_need_sentence(condition, grade)
        else:
            sentence = _restriction_sentence(condition, grade)
        return Wording(sentence, condition.origin)


def dated(sentence: str, year: PlanYear) -> str:
    """Return the sentence opened by «En 2027, », or unchanged if there is no year.

    It must start with a word of our own, which loses its capital.
    """
    if year is None:
        return sentence
    opening, *rest = parts_of(sentence)
    assert isinstance(opening, str)
    return say("En {}, ", year) + Sentence([opening[0].lower() + opening[1:], *rest])


def people(count: float) -> str:
    """Return a text such as «1 persona» or «22,2 personas»."""
    shown = round(count, 1 if count < 100 else 0)
    return "1 persona" if shown == 1 else f"{figure(shown)} personas"


def _rule_sentence(rule: CohortRule, grade: float | None) -> str:
    name = rule.cohort.name
    if isinstance(rule, Balance):
        return _balance_sentence(rule, grade)
    if isinstance(rule, HalfTimeCap):
        text = f"No puede haber más personas a media jornada en {name} que las de su plantilla."
    else:
        text = f"El exceso de {name} no puede ser mayor que su plantilla, en jornadas completas."
    return dated(text, rule.period.year)


def _balance_sentence(balance: Balance, grade: float | None) -> str:
    period, cohort = balance.period, balance.cohort
    organisation = period.organisation
    courses = organisation.courses
    gains = []
    for each in organisation.transitions_into(cohort.category):
        rate = each.new.at(grade)
        if rate and period.hires(each.source, cohort.group).terms:
            cell = f"{each.origin.sheet}!{each.origin.cell}"
            gains.append(
                f"el {figure(100 * rate)} % de los contratados como {each.source} ({cell})"
            )
    gains += [_arrivals(course) for course in courses if course.target == cohort.category]
    losses = []
    if targets := [course.target for course in courses if course.source == cohort.category]:
        losses.append(f"los que se formen para {listed(targets)}")
    if cohort in period.dismissed:
        losses.append("las bajas")
    text = _remaining(balance)
    if gains:
        text += f", más {listed(gains)}"
    for loss in losses:
        text += f", menos {loss}"
    return text + "."


def _remaining(balance: Balance) -> str:
    """Return the words on who is left of the opening staff: a number in the first period only."""
    period, cohort = balance.period, balance.cohort
    where = f"En {cohort.name}" if period.year is None else f"En {period.year}, en {cohort.name}"
    if period.previous is None:
        return f"{where} quedan {figure(period.remaining(cohort).constant)} del personal actual"
    parts = [
        f"el {figure(100 * each.old)} % de {each.source}"
        for each in period.organisation.transitions_into(cohort.category)
        if each.old
    ]
    return f"{where} queda, de la plantilla de {period.previous.year}, {listed(parts) or 'el 0 %'}"


def _arrivals(course: TrainingCourse) -> str:
    share = "" if course.retention == 1 else f"el {figure(100 * course.retention)} % de "
    return f"{share}los formados desde {course.source}"


def _quota_sentence(quota: Quota, grade: float | None) -> str:
    share = f"{_adverb(quota.sense)} el {figure(quota.percent.at(grade))} %"
    return dated(f"El grupo {quota.group} debe ser {share} de {quota.category}.", quota.year)


def _exact_need_sentence(need: StaffNeed, grade: float | None) -> str:
    concepts = [count.concept for count in need.counts]
    amount = need.value.at(grade)
    noun = "persona" if amount == 1 else "personas"
    text = f"Debe haber exactamente {figure(amount)} {noun} en {need.category}"
    if EXCESS in concepts:
        text += ", sin contar el exceso"
    if HALF_TIME in concepts:
        link = " y" if EXCESS in concepts else ","
        text += f"{link} contando como media persona a quien esté a media jornada"
    return dated(f"{text}.", need.year)


def _restriction_sentence(restriction: Restriction, grade: float | None) -> str:
    amount = f"{_adverb(restriction.sense)} {figure(restriction.value.at(grade))}"
    first, *others = restriction.counts
    if len(restriction.years) > 1:
        parts = [
            (count.coefficient.at(grade), _phrase(count) + in_year(count.year))
            for count in restriction.counts
        ]
        return f"La suma ({sum_of(parts)}) debe ser {amount}."
    if others or first.coefficient.at(grade) != 1:
        parts = [(count.coefficient.at(grade), _phrase(count)) for count in restriction.counts]
        text = f"La suma ({sum_of(parts)}) debe ser {amount}."
    elif first.concept == SPENT:
        text = f"El {_phrase(first)} debe ser {amount}."
    else:
        text = f"Debe haber {amount} {_phrase(first)}."
    return dated(text, first.year)


def _adverb(sense: str) -> str:
    return "exactamente" if sense == EXACTLY else sense


def _phrase(count: Count) -> str:
    noun, link = _CONCEPT_WORDS[count.concept]
    text = f"{noun} {link} {count.category}" if count.category else f"{noun} en total"
    if count.source:
        text += f" desde {count.source}"
    return f"{text} ({count.group})" if count.group else text
