"""Keeping people's names and identity numbers out of a report."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.tables.grid import shown
from claustro.tables.name_mask import NameMask
from claustro.tables.problems import Problem
from claustro.tables.schema.equivalence_sheet import EquivalencesSheet
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table


def without(table: Table, columns: Collection[AnyColumn]) -> Table:
    """Return the table with these columns blank."""
    blank = {c.name: [None] * len(table) for c in table.sheet.columns if c in columns}
    return replace(table, values={**table.values, **blank})


class Anonymous(NamedTuple):
    """The parts of a report that could name someone, once they do not."""

    tables: list[Table]
    warnings: list[Problem]
    set_aside: list[Problem]


def anonymous(
    tables: Sequence[Table], warnings: Sequence[Problem], set_aside: Sequence[Problem] = ()
) -> Anonymous:
    """Return the tables with their personal columns blank, and the problems to go with them.

    A warning keeps the cell that it quotes only if that is from a table without such columns.
    Any other may be a name, whatever its column: in a note, or in a row of Equivalencias.
    Whatever else a warning quotes loses the people whom those columns list.
    """
    personal = {column for table in tables for column in table.sheet.columns if column.is_personal}
    harmless: set[str] = set()
    of_people: set[str] = set()
    for table in tables:
        is_harmless = personal.isdisjoint(table.sheet.columns)
        if not isinstance(table.sheet, EquivalencesSheet):
            (harmless if is_harmless else of_people).update(table.source_names)
    harmless -= of_people
    mask = NameMask(_personal_texts(tables) if warnings or set_aside else ())

    def discreet(problem: Problem) -> Problem:
        return mask.applied_to(problem if problem.sheet in harmless else replace(problem, value=""))

    return Anonymous(
        tables=[without(table, personal) for table in tables],
        warnings=list(map(discreet, warnings)),
        set_aside=list(map(discreet, set_aside)),
    )


def _personal_texts(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        for column in table.sheet.columns:
            if column.is_personal:
                # The cells as written are still there in a column that was blanked.
                yield from map(shown, set(table.cells.get(column.name, table[column])))
