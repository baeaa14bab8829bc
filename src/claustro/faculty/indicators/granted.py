"""Otorgados: the posts of earlier rounds that are still in contest leave R."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from claustro.faculty import equations
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.indicators.department import DepartmentFigures, Faculty, Workings
from claustro.faculty.indicators.records import computed_figure
from claustro.faculty.records.deficit import Deficit
from claustro.faculty.records.parameters import DEDICATION_FACTORS
from claustro.faculty.sheets import decision as sheets
from claustro.faculty.sheets.criteria import RELATIVE_DEFICIT
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


class _InContest(NamedTuple):
    """A row of Otorgados whose contest is open."""

    record: int
    area: str | None
    positions: float


def net_of_granted(
    faculty: Faculty, table: Table, constants: Constants, problems: Problems
) -> Faculty | None:
    """Return the faculty with each R less its posts in contest, or None after an error.

    Only those rows must name a department of today: the others are history.
    """
    if problems.errors:
        return None
    records = [row for row, state in enumerate(table[sheets.STATE]) if state == sheets.IN_CONTEST]
    owners = NameIndex(department.name for department in faculty.departments).resolve(
        table,
        sheets.GRANTED_DEPARTMENT,
        problems,
        message="No figura en los datos, y tiene cargos en concurso.",
        remedy=f"Escríbalo como en Resultados, o ponga «{sheets.CANCELLED}» en su Estado.",
        records=records,
    )
    if problems.errors:
        return None
    by_department = defaultdict(list)
    for record, owner in zip(records, owners, strict=True):
        factor = constants[DEDICATION_FACTORS[table.valid(sheets.DEDICATION)[record]]]
        positions = factor * table.valid(sheets.QUANTITY)[record]
        by_department[owner].append(
            _InContest(record, table[sheets.GRANTED_AREA][record], positions)
        )
    departments = list(faculty.departments)
    for position, department in enumerate(departments):
        if rows := by_department.get(position):
            _warn_of_unknown_areas(department, rows, table, problems)
            departments[position] = _net(department, rows, faculty.criteria)
    return replace(faculty, departments=departments, tables=[*faculty.tables, table])


def _net(
    department: DepartmentFigures, rows: Sequence[_InContest], criteria: Criteria
) -> DepartmentFigures:
    in_contest = fsum(row.positions for row in rows)
    net = replace(
        department,
        deficit=equations.net_deficit(department.deficit, in_contest),
        in_contest=in_contest,
        gross_deficit=department.deficit,
    )
    if department.workings is None:
        return net
    deficit = _with_contests(department.workings.deficit, rows)
    figures = list(department.workings.figures)
    for axis, criterion in enumerate(criteria):
        if criterion.computed == RELATIVE_DEFICIT:
            figures[axis] = computed_figure(criterion, deficit)
    indicators = list(map(Criterion.value, criteria, figures))
    return replace(net, indicators=indicators, workings=Workings(figures, deficit))


def _with_contests(deficit: Deficit, rows: Sequence[_InContest]) -> Deficit:
    names = NameIndex(area.name for area in deficit.areas)
    areas = []
    for position, area in enumerate(deficit.areas):
        own = fsum(row.positions for row in rows if names.find(row.area) == position)
        areas.append(replace(area, in_contest=own))
    return Deficit(areas, in_contest=fsum(row.positions for row in rows))


def _warn_of_unknown_areas(
    department: DepartmentFigures, rows: Sequence[_InContest], table: Table, problems: Problems
) -> None:
    if department.workings is None:
        return
    names = NameIndex(area.name for area in department.workings.deficit.areas)
    for row in rows:
        if row.area and names.find(row.area) is None:
            message = say(
                "No es un área de «{}». El cargo se resta de su déficit, pero no del de un área.",
                department.name,
            )
            remedy = names.suggestion(row.area) + "Escríbala como en Profesores, o bórrela."
            problems.warn(table.at(row.record, sheets.GRANTED_AREA, message, remedy))
