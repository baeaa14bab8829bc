"""Other allocations beside the base, with their differences marked as the paper's tables do."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import NamedTuple

from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.results import figure_columns
from claustro.reports.result_table import (
    CHANGED,
    Chart,
    ResultColumn,
    ResultTable,
    distinct_columns,
)
from claustro.tables.number_text import rounded, spanish_number
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.sheet import Value

_MARKED = "Con marca, lo que difiere de la base."
_MOST_SERIES = 6


class _Compared(NamedTuple):
    """A department's standing in another allocation, and in the base."""

    label: str  # of the other allocation
    after: Standing
    before: Standing

    @property
    def difference(self) -> float:
        return round(self.after.assigned - self.before.assigned, 12) + 0.0  # never -0.0


def side_by_side(
    name: str, title: str, base_name: str, base: Allocation, others: Mapping[str, Allocation]
) -> ResultTable:
    """Return the positions assigned, with a column for the base and for each other allocation."""
    rows = base.standings
    columns: list[ResultColumn[Standing]] = distinct_columns(
        [
            ResultColumn("Departamento", lambda each: each.name),
            ResultColumn(base_name, lambda each: each.assigned, decimals=2, strong=True),
            *(_assigned_column(label, other) for label, other in others.items()),
        ]
    )
    series = columns[1:]
    totals = [
        f"{column.name}: {spanish_number(fsum(allocation.shares.assigned), 2)}"
        for column, allocation in zip(series, [base, *others.values()], strict=True)
    ]
    return ResultTable.of(
        name,
        title,
        columns,
        rows,
        lead=_MARKED,
        notes=[f"Total asignado. {'; '.join(totals)}."],
        chart=Chart(
            title=title,
            categories=("Departamento",),
            series=_charted([column.name for column in series]),
            axis="Cargos a dedicación exclusiva",
        ),
        fills={
            (row, position): CHANGED
            for row, standing in enumerate(rows)
            for position, column in enumerate(series, start=1)
            if _differs(column.value(standing), standing.assigned)
        },
    )


def _assigned_column(label: str, allocation: Allocation) -> ResultColumn[Standing]:
    """Return the column that gives, for a standing in the base, what another allocation assigns."""
    theirs = _by_department(allocation)
    return ResultColumn(
        label,
        lambda each: theirs[_key(each)].assigned,
        decimals=2,
        width=15 if len(label) > 12 else 0,
    )


def _charted(names: Sequence[str]) -> Sequence[str]:
    """Return the series that a chart has room for, evenly spaced from the first to the last."""
    if len(names) <= _MOST_SERIES:
        return names
    return [names[step * (len(names) - 1) // (_MOST_SERIES - 1)] for step in range(_MOST_SERIES)]


def detail_table(
    name: str,
    base: Allocation,
    others: Mapping[str, Allocation],
    *,
    label_header: str,
    label_width: float = 0,
) -> ResultTable:
    """Return all the figures of each other allocation, under the label that `others` gives it."""
    before = _by_department(base)
    figures = figure_columns(base)
    figures.append(ResultColumn("Asignados", lambda each: each.assigned, decimals=2))
    rows = [
        _Compared(label, standing, before[_key(standing)])
        for label, allocation in others.items()
        for standing in allocation.standings
    ]
    labels: list[ResultColumn[_Compared]] = [
        ResultColumn(label_header, lambda row: row.label, width=label_width),
        ResultColumn("Departamento", lambda row: row.after.name),
    ]

    def figure_column(figure: ResultColumn[Standing]) -> ResultColumn[_Compared]:
        return ResultColumn(figure.name, lambda row: figure.value(row.after), figure.decimals)

    columns: list[ResultColumn[_Compared]] = [
        *labels,
        *map(figure_column, figures),
        ResultColumn("Diferencia", lambda row: row.difference, decimals=2, strong=True),
    ]
    return ResultTable.of(
        name,
        name,
        columns,
        rows,
        lead=f"{_MARKED} Diferencia: los cargos asignados que se ganan o se pierden.",
        fills={
            (number, position): CHANGED
            for number, row in enumerate(rows)
            for position, figure in enumerate(figures, start=len(labels))
            if _differs(figure.value(row.after), figure.value(row.before))
        },
    )


def _key(standing: Standing) -> str:
    return Matching.NAMES.key(standing.name)


def _by_department(allocation: Allocation) -> dict[str, Standing]:
    return {_key(standing): standing for standing in allocation.standings}


def _differs(one: Value, other: Value) -> bool:
    """Return whether two figures differ as they are printed. A blank counts as 0."""
    assert isinstance(one, int | float | None) and isinstance(other, int | float | None)
    return rounded(one or 0, 2) != rounded(other or 0, 2)
