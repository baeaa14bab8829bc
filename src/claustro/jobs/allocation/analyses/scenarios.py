"""Running each scenario of the sheet Escenarios, and comparing it with the base."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.sheets.decision import LEAST, MOST
from claustro.faculty.sheets.scenarios import CHANGE, NAME, SCENARIOS, VALUE
from claustro.jobs.allocation import analyses
from claustro.jobs.allocation.analyses.changes import NEED_RECORDS, ScenarioChange
from claustro.jobs.allocation.analyses.comparison import detail_table, side_by_side
from claustro.jobs.allocation.analyses.scenario_reading import read_changes
from claustro.jobs.allocation.analyses.tried_agreements import unmet_minimums
from claustro.jobs.allocation.analyses.variation import Variation
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.problems import InputError, Location, Problem
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_MOST_SCENARIOS = 30


class _Applied(NamedTuple):
    """A row of Cambios aplicados."""

    scenario: str
    department: str
    description: str
    location: Location


def analyse(base: analyses.Base) -> analyses.Analysis:
    """Return Comparación, Detalle de escenarios and Cambios aplicados, or raise InputError."""
    problems = base.book.problems
    faculty = base.allocation.faculty
    table = base.book.required(SCENARIOS)
    problems.stop_on_errors()
    assert table is not None
    changes = read_changes(table, faculty, base.book.equivalences.factors, problems)
    scenarios = NameIndex.of(table, NAME)
    if len(scenarios) > _MOST_SCENARIOS:
        remedy = f"Deje hasta {_MOST_SCENARIOS}."
        problems.error(table.overall("Hay demasiados escenarios.", remedy))
    problems.stop_on_errors()

    outcomes = {}
    log = []
    for records in scenarios.positions.values():
        name = table.valid(NAME)[records[0]]
        location = table.location(records[0], NAME)
        base.progress(f"calculando el escenario {name}")
        if not faculty.from_records and any(_needs_records(changes[each]) for each in records):
            message = "Se omite: cambia datos de los que la hoja Indicadores no depende."
            remedy = "Necesita Profesores, Materias, Inscritos y Actividades."
            problems.warn(location.problem(message, remedy))
            continue
        variation = Variation(base)
        for record in records:
            change, cell = changes[record], table.location(record, CHANGE)
            log.append(_Applied(name, change.subject, change.apply(variation), cell))
        try:
            outcomes[name] = _outcome(variation)
        except InputError as error:
            tried = [record for record in records if changes[record].tried]
            problems.errors += [_placed(each, table, tried, location) for each in error.problems]
    problems.stop_on_errors()

    when = "en cada escenario"
    comparison = side_by_side(analyses.COMPARISON, when, "Base", base.allocation, outcomes)
    detail = detail_table(
        analyses.SCENARIO_DETAIL,
        base.allocation,
        outcomes,
        label_header="Escenario",
        label_width=24,
    )
    return analyses.Analysis([comparison, detail, _log_table(log)])


def _outcome(variation: Variation) -> Allocation:
    """Return a scenario's allocation. Raises InputError, also for a minimum that it cannot meet."""
    allocation = variation.allocation()
    if unmet := unmet_minimums(allocation.decision):
        raise InputError(unmet)
    return allocation


def _placed(problem: Problem, table: Table, tried: Sequence[int], name: Location) -> Problem:
    """Return a scenario's error at the Valor of the `tried` agreement at fault, or at its name."""
    message = say("Con este escenario: {}", problem.message)
    cells = [table.location(record, VALUE) for record in tried]
    for cell in cells:
        if (cell.sheet, cell.cell) == (problem.sheet, problem.cell):
            return cell.problem(message, problem.remedy)
    if len(cells) == 1 and problem.column in (LEAST.name, MOST.name):
        message += say(" Choca con la celda {} de {}.", problem.cell, problem.sheet)
        return cells[0].problem(message, problem.remedy)
    return name.problem(message, problem.remedy)


def _needs_records(change: ScenarioChange) -> bool:
    """Return whether a change means nothing where Indicadores gives the figures ready-made."""
    if change.parameter:
        sizes_posts = change.parameter in parameters.POST_FACTORS and not change.department
        return change.parameter in parameters.RECORD_PARAMETERS and not sizes_posts
    return change.kind in NEED_RECORDS


def _log_table(log: Sequence[_Applied]) -> ResultTable:
    columns: list[ResultColumn[_Applied]] = [
        ResultColumn("Escenario", lambda row: row.scenario, width=24),
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Cambio", lambda row: row.description, width=52),
        ResultColumn("Hoja", lambda row: row.location.sheet),
        ResultColumn("Celda", lambda row: row.location.cell),
    ]
    return ResultTable.of(
        analyses.CHANGES,
        "Qué se cambió en cada escenario",
        columns,
        log,
        lead="Hacer estos cambios a mano da el mismo resultado. Sus datos no se han tocado.",
        notes=[
            "Los profesores que cambian se toman repartidos entre las áreas y las antigüedades."
        ],
    )
