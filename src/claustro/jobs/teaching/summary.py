"""Resumen, and the warnings about a plan."""

from collections.abc import Iterator, Sequence
from math import fsum

from claustro.engines.lp.model import Status
from claustro.faculty.sheets.teaching import BALANCE, CHANGES, COVERAGE, SECONDS, VARIETY, WEIGHT
from claustro.jobs.teaching.planner import Planned
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.uncovered import Uncovered
from claustro.jobs.teaching.wording import LEVEL_NAMES, gap_text, hours_text, sections_text
from claustro.lp_reports.solving import STATES, Sought
from claustro.reports.result_table import ResultTable
from claustro.reports.shared_tables import summary_table
from claustro.tables.constants import Constants
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.sheet import Value
from claustro.tables.sentence import say
from claustro.tables.text import listed

_PLAN = Sought("reparto", is_feminine=False)
_SOURCE = (
    "Ramos, sección 1.2.1, describe el modelo en prosa: profesores, actividades y pesos. Los "
    "demás criterios y los pesos usuales son de Claustro."
)


def status_of(groups: Sequence[Planned]) -> Status:
    found = {group.status for group in groups}
    if Status.TIME_LIMIT in found:
        return Status.TIME_LIMIT
    if Status.UNPROVEN in found:
        return Status.UNPROVEN
    return Status.OPTIMAL


def lead_of(roster: Roster, left: Sequence[Uncovered], status: Status) -> str:
    covered, uncovered = -roster.cost(COVERAGE), fsum(each.hours for each in left)
    lead = f"Se cubren todas las secciones: {hours_text(covered)}."
    if left:
        lead = (
            f"Se cubren {hours_text(covered)} de {hours_text(covered + uncovered)}. Sin profesor: "
            f"{sections_text(sum(each.count for each in left))}, en la hoja Sin cubrir."
        )
    return f"{lead} {_PLAN.stopped_notice}" if status is Status.TIME_LIMIT else lead


def plan_warnings(
    groups: Sequence[Planned], left: Sequence[Uncovered], constants: Constants
) -> Iterator[Problem]:
    """Yield each group's gaps, and a doubt if the plan covers absurdly little."""
    for group in groups:
        if group.status is not Status.OPTIMAL:
            is_stopped = group.status is Status.TIME_LIMIT
            message = _PLAN.stopped_warning if is_stopped else _PLAN.unproven_warning
            gaps = listed([gap_text(level, gap) for level, gap in group.gaps.items()])
            message += say(" En {}, {}.", listed(group.roster.staffing.departments), gaps)
            remedy = f"Suba la constante «{SECONDS.name}»." if is_stopped else ""
            yield constants.at(SECONDS, message, remedy)
    covered = -fsum(group.roster.cost(COVERAGE) for group in groups)
    if fsum(each.hours for each in left) > 4 * covered:
        message = "No se cubre ni la quinta parte de las horas."
        remedy = (
            "Compruebe que HC y Capacidad son horas ponderadas, y que las de Materias son "
            "semanales. La hoja Sin cubrir da el motivo de cada sección."
        )
        yield Doubt(message, remedy)


def teaching_summary(
    roster: Roster,
    left: Sequence[Uncovered],
    groups: Sequence[Planned],
    levels: Sequence[str],
    more: Sequence[tuple[str, Value]],
) -> ResultTable:
    staffing = roster.staffing
    courses = [each for each in staffing.offerings if not each.activity.is_project]
    projects = [each for each in staffing.offerings if each.activity.is_project]
    sections_left = sum(each.count for each in left)
    facts: list[tuple[str, Value]] = [
        ("Estado", STATES[status_of(groups)]),
        ("Horas cubiertas", 0.0 - roster.cost(COVERAGE)),
        ("Horas sin cubrir", fsum(each.hours for each in left)),
        ("Secciones cubiertas", sum(each.count for each in courses) - sections_left),
        ("Secciones sin cubrir", sections_left),
        ("Peso total", 0.0 - roster.cost(WEIGHT)),
        ("Mayor carga (% de la capacidad)", 100 * max(roster.greatest_shares().values())),
        ("Materias distintas, sumando las de cada profesor", int(roster.cost(VARIETY))),
        ("Horas libres", fsum(map(roster.free, staffing.professors))),
    ]
    if projects:
        unassigned = sum(map(roster.left, projects))
        facts.append(
            ("Unidades de proyecto repartidas", sum(p.count for p in projects) - unassigned)
        )
        facts.append(("Unidades de proyecto sin repartir", unassigned))
    if staffing.previous:
        facts.append(("Secciones movidas", int(roster.cost(CHANGES))))
    for level in levels:
        if gaps := [group.gaps[level] for group in groups if level in group.gaps]:
            gap = 100 * fsum(gaps) if level == BALANCE else fsum(gaps)
            facts.append((f"Mejora posible en {LEVEL_NAMES[level]}", gap))
    facts.append(("Criterios, en orden", listed([LEVEL_NAMES[level] for level in levels])))
    return summary_table("Resumen del reparto de la docencia", [*facts, *more, ("Modelo", _SOURCE)])
