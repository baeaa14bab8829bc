"""Other allocations beside the base, with their differences marked as the paper's tables do."""

from collections.abc import Iterable, Mapping, Sequence
from math import fsum
from typing import NamedTuple

from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.results import figure_columns
from claustro.reports.result_table import (
    CHANGED,
    GAIN,
    LOSS,
    Chart,
    ResultColumn,
    ResultTable,
    distinct_columns,
)
from claustro.tables.number_text import money, rounded, spanish_number, up_to_two_decimals
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.sheet import Value

_MARKED = "Con marca, lo que difiere de la base."
_COLOURS = "En verde, quien gana cargos; en naranja, quien los pierde."
_WHOLE_POSTS = (
    "Las columnas «Cargos» son los cargos enteros, que son los que se votan. Las demás son los "
    "Asignados de Resultados, que no cambian con los acuerdos ni con el presupuesto."
)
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
    name: str, when: str, base_name: str, base: Allocation, others: Mapping[str, Allocation]
) -> ResultTable:
    """Return the positions assigned, with a column for the base and for each other allocation.

    Where any gives posts by turns, a column of whole posts for each goes first.
    `when` ends the title.
    """
    rows = base.standings
    labelled = [(base_name, base), *others.items()]
    by_turns = _any_by_turns([base, *others.values()])
    department, *figures = distinct_columns(
        [
            ResultColumn[Standing]("Departamento", lambda each: each.name),
            ResultColumn(base_name, lambda each: each.assigned, decimals=2, strong=not by_turns),
            *(_assigned_column(label, other) for label, other in others.items()),
            *(_posts_column(label, each, each is base) for label, each in labelled if by_turns),
        ]
    )
    assigned, posts = figures[: len(labelled)], figures[len(labelled) :]
    totals = [
        f"{column.name}: {spanish_number(fsum(allocation.shares.assigned), 2)}"
        for column, (_, allocation) in zip(assigned, labelled, strict=True)
    ]
    notes = [f"Total asignado. {'; '.join(totals)}."]
    fills = {
        (row, position): _gain_or_loss(column.value(standing), standing.assigned)
        for row, standing in enumerate(rows)
        for position, column in enumerate(assigned, start=1 + len(posts))
        if _differs(column.value(standing), standing.assigned)
    }
    title = f"Cargos {when}" if by_turns else f"Cargos asignados {when}"
    return ResultTable.of(
        name,
        title,
        [department, *posts, *assigned],
        rows,
        lead=f"{_largest_move(base, others, by_turns)} {_COLOURS}",
        notes=[_total_posts(labelled), *notes, _WHOLE_POSTS] if by_turns else notes,
        chart=Chart(
            title=title,
            categories=("Departamento",),
            series=_charted([column.name for column in posts or assigned]),
            axis="Cargos a dedicación exclusiva",
            beside=True,
        ),
        fills=fills | gains_and_losses(base, posts),
        quiet_zeros=True,
    )


def _largest_move(base: Allocation, others: Mapping[str, Allocation], by_turns: bool) -> str:
    """Return a sentence on the allocation that differs most from the base, and for whom."""

    def amounts(allocation: Allocation) -> dict[str, float]:
        values = allocation.decision.equivalents if by_turns else allocation.shares.assigned
        return {_key(each): values[each.at] for each in allocation.standings}

    before = amounts(base)
    moves = {}
    for label, other in others.items():
        after = amounts(other)
        moves[label] = {s.name: round(after[_key(s)] - before[_key(s)], 2) for s in base.standings}
    moved = [label for label, changes in moves.items() if any(changes.values())]
    if not moved:
        return "El reparto no cambia en ningún caso."
    label = max(moved, key=lambda label: fsum(map(abs, moves[label].values())))
    changes = moves[label]
    winner, loser = max(changes, key=changes.__getitem__), min(changes, key=changes.__getitem__)
    parts = []
    if changes[winner] > 0:
        parts.append(f"quien más gana es «{winner}» ({up_to_two_decimals(changes[winner])})")
    if changes[loser] < 0:
        parts.append(f"quien más pierde es «{loser}» ({up_to_two_decimals(-changes[loser])})")
    return f"El reparto cambia más en «{label}»: {', y '.join(parts)}."


def _gain_or_loss(after: Value, before: float) -> str:
    return GAIN if isinstance(after, int | float) and after > before else LOSS


def gains_and_losses(
    base: Allocation, columns: Sequence[ResultColumn[Standing]]
) -> dict[tuple[int, int], str]:
    """Return the fills of columns of whole posts that follow the departments' names."""
    fills = {}
    for row, standing in enumerate(base.standings):
        before = base.decision.equivalents[standing.at]
        for position, column in enumerate(columns, start=1):
            after = column.value(standing)
            if _differs(after, before):
                fills[row, position] = _gain_or_loss(after, before)
    return fills


def _any_by_turns(allocations: Iterable[Allocation]) -> bool:
    return any(allocation.decision.terms.are_by_turns for allocation in allocations)


def _assigned_column(label: str, allocation: Allocation) -> ResultColumn[Standing]:
    """Return the column that gives, for a standing in the base, what another allocation assigns."""
    theirs = _by_department(allocation)
    return ResultColumn(
        label,
        lambda each: theirs[_key(each)].assigned,
        decimals=2,
        width=15 if len(label) > 12 else 0,
    )


def _posts_column(label: str, allocation: Allocation, is_base: bool) -> ResultColumn[Standing]:
    theirs, posts = _by_department(allocation), allocation.decision.equivalents
    return ResultColumn(
        f"Cargos: {label}",
        lambda each: posts[theirs[_key(each)].at],
        decimals=decimals_of_posts(allocation),
        strong=is_base,
        width=15 if len(label) > 8 else 9,
    )


def decimals_of_posts(allocation: Allocation) -> int:
    """Return the decimals that show its whole posts: none where all are full positions."""
    return 0 if set(allocation.post_kinds.values()) == {1} else 2


def _total_posts(labelled: Sequence[tuple[str, Allocation]]) -> str:
    totals = []
    for label, allocation in labelled:
        total = f"{label}: {up_to_two_decimals(allocation.decision.total)}"
        if (cost := allocation.decision.cost) is not None:
            total += f" (costo anual, {money(cost)})"
        totals.append(total)
    return f"Total de cargos. {'; '.join(totals)}."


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
        return ResultColumn(
            figure.name,
            lambda row: figure.value(row.after),
            figure.decimals,
            caption=figure.caption,
        )

    columns: list[ResultColumn[_Compared]] = [
        *labels,
        *map(figure_column, figures),
        ResultColumn("Diferencia", lambda row: row.difference, decimals=2, strong=True),
    ]
    lead = f"{_MARKED} Diferencia: los cargos asignados que se ganan o se pierden."
    if _any_by_turns([base, *others.values()]):
        columns += _detailed_posts(base, others)
        lead += " Las dos últimas columnas son de cargos enteros."
    return ResultTable.of(
        name,
        name,
        columns,
        rows,
        lead=lead,
        quiet_zeros=True,
        fills={
            (number, position): CHANGED
            for number, row in enumerate(rows)
            for position, figure in enumerate(figures, start=len(labels))
            if _differs(figure.value(row.after), figure.value(row.before))
        },
    )


def _detailed_posts(
    base: Allocation, others: Mapping[str, Allocation]
) -> list[ResultColumn[_Compared]]:
    def posts(row: _Compared) -> float:
        return others[row.label].decision.equivalents[row.after.at]

    def difference(row: _Compared) -> float:
        return round(posts(row) - base.decision.equivalents[row.before.at], 9) + 0.0

    decimals = max(map(decimals_of_posts, [base, *others.values()]))
    return [
        ResultColumn("Cargos enteros", posts, decimals),
        ResultColumn("Diferencia de cargos", difference, decimals, strong=True),
    ]


def _key(standing: Standing) -> str:
    return Matching.NAMES.key(standing.name)


def _by_department(allocation: Allocation) -> dict[str, Standing]:
    return {_key(standing): standing for standing in allocation.standings}


def _differs(one: Value, other: Value) -> bool:
    """Return whether two figures differ as they are printed. A blank counts as 0."""
    assert isinstance(one, int | float | None) and isinstance(other, int | float | None)
    return rounded(one or 0, 2) != rounded(other or 0, 2)
