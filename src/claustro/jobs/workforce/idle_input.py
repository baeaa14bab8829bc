"""Warnings about data that are valid, but cannot do what they were likely written for."""

from collections.abc import Iterator

from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import Count, Organisation
from claustro.jobs.workforce.programme import WorkforceModel
from claustro.jobs.workforce.sheets import EXCESS_COST, HALF_TIME_COST
from claustro.tables.problems import Problem
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_ENABLING_COSTS = {
    sheets.DISMISSED: sheets.DISMISSAL_COST,
    sheets.EXCESS: EXCESS_COST,
    sheets.HALF_TIME: HALF_TIME_COST,
}


def warnings(model: WorkforceModel, people: Table) -> Iterator[Problem]:
    """Yield the warnings that need the whole model. `people` is the sheet Personal."""
    for restriction in model.organisation.restrictions:
        empty = (each for each in restriction.counts if model.period(each.year).counts_nobody(each))
        if count := next(empty, None):
            reason, remedy = _why_nobody(count)
            message = say("Una parte de «{}» cuenta siempre 0: {}.", restriction.name, reason)
            yield restriction.origin.problem(message, remedy)
    yield from _surplus_costs(model.organisation, people)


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


def _surplus_costs(organisation: Organisation, people: Table) -> Iterator[Problem]:
    names = NameIndex.of(people, sheets.CATEGORY)
    for category, records in zip(names.spellings, names.positions.values(), strict=True):
        excess = [record for record in records if people[EXCESS_COST][record] is not None]
        half_time = [record for record in records if people[HALF_TIME_COST][record] is not None]
        if not (excess or half_time):
            continue
        if organisation.need_of(category, organisation.years[0]) is None:
            message = say("No tiene efecto, porque {} no figura en Necesidades.", category)
            remedy = "Añada allí su necesidad, con 0 si no hace falta nadie."
            cost = EXCESS_COST if excess else HALF_TIME_COST
            yield people.at((excess or half_time)[0], cost, message, remedy)
        elif not excess:
            message = f"Con media jornada y sin {EXCESS_COST.name}, "
            message += say("{} debe cubrir su necesidad exactamente: ", category)
            message += "no puede sobrar ni una fracción de persona."
            remedy = f"Si puede sobrar alguien, escriba su {EXCESS_COST.name}, aunque sea 0."
            yield people.at(half_time[0], HALF_TIME_COST, message, remedy)
