"""Otorgados: the posts of earlier rounds that are still in contest leave R."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from claustro.faculty import equations
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.indicators.department import DepartmentFigures, Faculty, Workings
from claustro.faculty.indicators.records import computed_figure
from claustro.faculty.records.deficit import Deficit
from claustro.faculty.records.parameters import DEDICATION_FACTORS
from claustro.faculty.records.sheets import NO_AREA
from claustro.faculty.sheets import decision as sheets
from claustro.faculty.sheets.criteria import RELATIVE_DEFICIT
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


class Contest(NamedTuple):
    """A row of Otorgados whose contest is open."""

    record: int
    area: str | None
    dedication: str
    posts: int
    factor: float  # of each post


def positions_in(contests: Iterable[Contest]) -> float:
    """Return what these posts add up to, in full positions."""
    return fsum(each.factor * each.posts for each in contests)


def open_contests(table: Table, constants: Constants) -> list[Contest]:
    """Return the rows of Otorgados that are in contest. It must have been read without errors."""
    dedications, quantities = table.valid(sheets.DEDICATION), table.valid(sheets.QUANTITY)
    return [
        Contest(
            record=record,
            area=table[sheets.GRANTED_AREA][record],
            dedication=dedications[record],
            posts=int(quantities[record]),
            factor=constants[DEDICATION_FACTORS[dedications[record]]],
        )
        for record, state in enumerate(table[sheets.STATE])
        if state == sheets.IN_CONTEST and quantities[record]
    ]


def contests_of_each(
    names: Sequence[str], table: Table | None, constants: Constants, problems: Problems
) -> list[list[Contest]]:
    """Return the open contests of each of these departments, and report those of any other.

    Only those rows must name a department of today: the others are history. The result can be
    used only if `problems` then has no error.
    """
    found: list[list[Contest]] = [[] for _ in names]
    if not table or problems.errors:
        return found
    contests = open_contests(table, constants)
    owners = NameIndex(names).resolve(
        table,
        sheets.GRANTED_DEPARTMENT,
        problems,
        message="No figura en los datos, y tiene cargos en concurso.",
        remedy=f"Escríbalo como en Resultados, o ponga «{sheets.CANCELLED}» en su Estado.",
        records=[contest.record for contest in contests],
    )
    for contest, owner in zip(contests, owners, strict=True):
        if owner is not None:
            found[owner].append(contest)
    return found


def net_of_granted(
    faculty: Faculty, table: Table, constants: Constants, problems: Problems
) -> Faculty | None:
    """Return the faculty with each R less its posts in contest, or None after an error."""
    names = [department.name for department in faculty.departments]
    contests = contests_of_each(names, table, constants, problems)
    if problems.errors:
        return None
    departments = [
        _net(department, own, faculty.criteria, table, problems) if own else department
        for department, own in zip(faculty.departments, contests, strict=True)
    ]
    return replace(faculty, departments=departments, tables=[*faculty.tables, table])


def net_deficits(
    deficits: Sequence[tuple[str, Deficit]],
    table: Table | None,
    constants: Constants,
    problems: Problems,
) -> list[tuple[str, Deficit]]:
    """Return each department's name, and its R less its posts in contest. Raises InputError."""
    contests = contests_of_each([name for name, _ in deficits], table, constants, problems)
    problems.stop_on_errors()
    if not table:
        return list(deficits)
    return [
        (name, _with_contests(name, deficit, own, table, problems))
        for (name, deficit), own in zip(deficits, contests, strict=True)
    ]


def _net(
    department: DepartmentFigures,
    contests: Sequence[Contest],
    criteria: Criteria,
    table: Table,
    problems: Problems,
) -> DepartmentFigures:
    in_contest = positions_in(contests)
    net = replace(
        department,
        deficit=equations.net_deficit(department.deficit, in_contest),
        in_contest=in_contest,
        gross_deficit=department.deficit,
    )
    workings = department.workings
    if workings is None:
        return net
    deficit = _with_contests(department.name, workings.deficit, contests, table, problems)
    figures = list(workings.figures)
    for axis, criterion in enumerate(criteria):
        if criterion.computed == RELATIVE_DEFICIT:
            figures[axis] = computed_figure(criterion, deficit)
    indicators = list(map(Criterion.value, criteria, figures))
    return replace(net, indicators=indicators, workings=Workings(figures, deficit))


def _with_contests(
    department: str, deficit: Deficit, contests: Sequence[Contest], table: Table, problems: Problems
) -> Deficit:
    """Return the deficit with each contest in its area, and warn of an area that it lacks."""
    names = NameIndex(area.name for area in deficit.areas)
    has_areas = any(area.name != NO_AREA for area in deficit.areas)
    by_area: list[list[Contest]] = [[] for _ in deficit.areas]
    for contest in contests:
        position = names.find(contest.area)
        if position is not None:
            by_area[position].append(contest)
        elif contest.area and has_areas:
            message = say(
                "No es un área de «{}». El cargo se resta de su déficit, pero no del de un área.",
                department,
            )
            remedy = names.suggestion(contest.area) + "Escríbala como en Profesores, o bórrela."
            problems.warn(table.at(contest.record, sheets.GRANTED_AREA, message, remedy))
    areas = [
        replace(area, in_contest=positions_in(own))
        for area, own in zip(deficit.areas, by_area, strict=True)
    ]
    return Deficit(areas, in_contest=positions_in(contests))
