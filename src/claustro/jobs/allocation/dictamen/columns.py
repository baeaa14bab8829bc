"""The columns of the Dictamen's tables of departments, and how many fit across a page."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from math import fsum
from typing import TypeAlias, cast

from claustro.faculty.results import RESULTS, TITLE
from claustro.jobs.allocation.dictamen.figures import Award, Figures
from claustro.reports.document import Tabulation
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.schema.sheet import Value

AwardColumn: TypeAlias = ResultColumn[Award]

DEPARTMENT: AwardColumn = ResultColumn("Departamento", lambda award: award.name)
DEFICIT: AwardColumn = ResultColumn("R", lambda award: award.deficit, decimals=2)
PRIORITY: AwardColumn = ResultColumn("Prioridad", lambda award: award.priority, decimals=2)
SUGGESTED: AwardColumn = ResultColumn("Sugeridos", lambda award: award.suggested, decimals=2)
ASSIGNED: AwardColumn = ResultColumn("Asignados", lambda award: award.assigned, 2, strong=True)
EQUIVALENT: AwardColumn = ResultColumn("Equivalente", lambda award: award.equivalent, decimals=2)
PROPOSED: AwardColumn = ResultColumn("Sin acuerdos", lambda award: award.proposed, decimals=FIT)
COST: AwardColumn = ResultColumn("Costo anual", lambda award: award.cost, decimals=2, is_money=True)
AREAS: AwardColumn = ResultColumn("Áreas", lambda award: award.posts_by_area, width=44)
SHARES = (DEFICIT, PRIORITY, SUGGESTED, ASSIGNED)

# The room that a table has for indicators, in letters.
_ROOM_BESIDE_SHARES = 30
_ROOM_APART = 60


def posts_column(kind: str) -> AwardColumn:
    """Return the column that counts the posts of one dedication."""
    return ResultColumn(kind, lambda award: award.posts.get(kind, 0), decimals=0, strong=True)


def indicator_columns(figures: Figures) -> tuple[list[AwardColumn], list[list[AwardColumn]]]:
    """Return the indicators to show beside the shares, and those of each table apart.

    They go either all beside or all apart. One that no department has a value for is left out.
    """
    indicators = [
        _indicator_column(name, axis)
        for axis, name in enumerate(figures.allocation.faculty.criteria.names)
        if any(award.indicators[axis] is not None for award in figures.awards)
    ]
    if _letters(indicators) <= _ROOM_BESIDE_SHARES:
        return indicators, []
    groups: list[list[AwardColumn]] = []
    for column in indicators:
        if groups and _letters([*groups[-1], column]) <= _ROOM_APART:
            groups[-1].append(column)
        else:
            groups.append([column])
    return [], groups


def _indicator_column(name: str, axis: int) -> AwardColumn:
    return ResultColumn(name, lambda award: award.indicators[axis], decimals=2)


def _letters(columns: Sequence[AwardColumn]) -> int:
    """Return the width of some columns of numbers, whose headers wrap between words."""
    return sum(max(len("200,00"), *map(len, column.name.split())) for column in columns)


def table_of(columns: Sequence[AwardColumn], awards: Sequence[Award]) -> ResultTable:
    """Return a table with a row for each award."""
    return ResultTable.of(RESULTS, TITLE, columns, awards)


def with_totals(
    columns: Sequence[AwardColumn], awards: Sequence[Award], added: Collection[AwardColumn]
) -> Tabulation:
    """Return a table of the awards, whose last row has the sum of each column in `added`."""

    def total(column: AwardColumn) -> Value:
        if column is DEPARTMENT:
            return "Total"
        if column in added:
            return fsum(cast("float", column.value(award)) for award in awards)
        return None

    table = table_of(columns, awards)
    rows = [*table.rows, list(map(total, columns))]
    return Tabulation(replace(table, rows=rows), has_totals=True)
