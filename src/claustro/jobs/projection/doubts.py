"""Warnings about assumptions that are valid, and likely not what the user meant."""

from collections.abc import Iterator

import numpy as np

from claustro.faculty.sheets import projection as sheets
from claustro.jobs.projection.horizon import tied_groups
from claustro.jobs.projection.outlook import NOISE, Outlook, Plan
from claustro.tables.number_text import money, spanish_number
from claustro.tables.problems import Doubt, Location, Problem
from claustro.tables.schema.keys import Matching
from claustro.tables.sentence import say
from claustro.tables.text import quoted

_MOST_LIKELY_GROWTH = 3  # times today's enrolment
_MOST_LIKELY_LOSS = 0.5  # of the faculty's staff, in one year
_MOST_LIKELY_ROOM = 20  # times the payroll


def about_assumptions(outlook: Outlook) -> Iterator[Problem]:
    yield from _odd_growth(outlook)
    yield from _odd_losses(outlook)
    yield from _odd_budgets(outlook)
    yield from _too_few_offices(outlook)


def about_plan(plan: Plan) -> Iterator[Problem]:
    yield from _assumed_rates(plan.outlook)
    yield from _deficits_without_weight(plan)
    if plan.outlook.terms.whole:
        yield from _ties(plan)


def _assumed_rates(outlook: Outlook) -> Iterator[Problem]:
    rates = outlook.assumed.rates
    if rates.are_assumed:
        which = "Las probabilidades de retiro"
        remedy = f"Escriba las suyas en la hoja Retiro, o llene {sheets.PAST.name} para estimarlas."
        if rates.are_estimated:
            which = "Las probabilidades que no se pudieron estimar"
            remedy = "Vea cuáles son en Tasas de retiro, y escriba las suyas en la hoja Retiro."
        message = say("{} son un supuesto de Claustro, no un dato de su facultad.", which)
        yield Location(sheets.RETIREMENT.name).problem(message, remedy)


def _deficits_without_weight(plan: Plan) -> Iterator[Problem]:
    outlook = plan.outlook
    is_short = plan.deficit.sum(axis=1) > 0
    unweighted = np.flatnonzero(is_short & (outlook.weights <= 0))
    if len(unweighted):
        names = quoted(outlook.names[department] for department in unweighted)
        message = say("El déficit de {} no cuenta en el plan con horizonte, ", names)
        message += "porque su prioridad de hoy es 0."
        policy = "el baremo" if outlook.today.policy.baremo else "las reglas"
        yield Problem(message, f"Si debe contar, revise {policy}.")


def _ties(plan: Plan) -> Iterator[Problem]:
    is_short = plan.deficit.sum(axis=1) > 0
    for group in tied_groups(plan.outlook):
        if is_short[group].any() and plan.opened[group].any():
            names = quoted(plan.outlook.names[department] for department in group)
            message = say("{} tienen la misma prioridad. ", names)
            message += "Otro reparto de sus cargos enteros podría ser igual de bueno."
            yield Problem(message, "El desempate le corresponde al consejo.")


def _odd_growth(outlook: Outlook) -> Iterator[Problem]:
    growth = outlook.assumed.growth
    department, year = np.unravel_index(growth.argmax(), growth.shape)
    if growth.max() > _MOST_LIKELY_GROWTH:
        message = say(
            "En {}, «{}» tendría {} veces los inscritos de hoy.",
            outlook.years[year],
            outlook.names[department],
            spanish_number(growth.max(), 1),
        )
        remedy = "Crecimiento es el porcentaje sobre el año anterior, no el acumulado desde hoy."
        yield Doubt.of(outlook.assumed.projection.overall(message, remedy))


def _odd_losses(outlook: Outlook) -> Iterator[Problem]:
    leaving, staff = outlook.retirements.sum(axis=0), outlook.staff_today.sum()
    if leaving.max() > _MOST_LIKELY_LOSS * staff:
        message = say(
            "Solo en {} se retiraría el {} % de la planta.",
            outlook.years[int(leaving.argmax())],
            spanish_number(100 * leaving.max() / staff, 0),
        )
        remedy = "Compruebe las fechas de ingreso, y que Probabilidad es la de un solo año."
        yield Doubt.of(Location(sheets.RETIREMENT.name).problem(message, remedy))
    rates = outlook.assumed.rates
    if not leaving.any() and any(band.probability for band in rates.bands):
        yield Location(sheets.RETIREMENT.name).problem(
            "Con estas probabilidades, nadie se retira en todo el horizonte.",
            "Compruebe que Desde son años de servicio, y no de edad.",
        )


def _committed(in_contest: float) -> str:
    """Return the words for those who need pay and an office whatever the plan."""
    if in_contest:
        return say("los profesores actuales y los que están en concurso")
    return say("los profesores actuales")


def _odd_budgets(outlook: Outlook) -> Iterator[Problem]:
    table = outlook.assumed.projection
    for record, budget in enumerate(table[sheets.BUDGET]):
        payroll = float(outlook.payroll[record])
        if budget is not None and budget < payroll * (1 - NOISE):
            message = say(
                "El presupuesto de {} no cubre ni a {} ({}), así que hasta ese año no entra nadie.",
                outlook.years[record],
                _committed(outlook.in_contest.sum()),
                money(payroll),
            )
            remedy = "Es el de toda la nómina, no solo el de los cargos nuevos. Revise el costo."
            yield Doubt.of(table.at(record, sheets.BUDGET, message, remedy))
        elif budget is not None and budget > _MOST_LIKELY_ROOM * payroll > 0:
            message = f"Es más de {_MOST_LIKELY_ROOM} veces la nómina, así que no limita nada."
            remedy = "Compruebe que el costo es anual, y que está en la misma unidad."
            yield table.at(record, sheets.BUDGET, message, remedy)


def _too_few_offices(outlook: Outlook) -> Iterator[Problem]:
    table = outlook.assumed.by_department
    if table is None:
        return
    rows = {Matching.NAMES.key(name): department for department, name in enumerate(outlook.names)}
    for record, name in enumerate(table.valid(sheets.WHERE)):
        offices, year = table[sheets.OFFICES][record], table[sheets.WHEN][record]
        start = outlook.years.index(int(year)) if year else 0
        place = rows[Matching.NAMES.key(name)], start
        in_contest = outlook.in_contest[place[0], 0]
        staff = outlook.staff[place] + in_contest
        is_in_force = offices == outlook.assumed.offices[place]  # a dated row may replace it
        if offices is not None and is_in_force and offices < staff - NOISE:
            message = say(
                "No caben ni {}, que serán {}.", _committed(in_contest), spanish_number(staff, 2)
            )
            remedy = "Escriba todas las oficinas del departamento, no solo las libres."
            yield table.at(record, sheets.OFFICES, message, remedy)
