"""Parsing the columns that the shared sheets carry unchecked, since only this job needs them."""

from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar, cast

from claustro.jobs.teaching.timetable import Timetable, has_x_for_wednesday, parse_timetable
from claustro.tables.grid import shown
from claustro.tables.limits import MOST_FAULTS
from claustro.tables.problems import CellFault, Problems
from claustro.tables.reading import parsing
from claustro.tables.schema.glossary import HEADER, IGNORE, row_to_add
from claustro.tables.schema.kinds import FormatHints, Kind
from claustro.tables.schema.sheet import AnyColumn, Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

T = TypeVar("T", str, float)


def parsed_as(table: Table, column: AnyColumn, kind: Kind[T], problems: Problems) -> list[T | None]:
    """Return a column's cells as values of this kind, and report those that are not."""
    strict = replace(column, kind=kind)
    # What was read as a number is settled. The rest is parsed from its cell, such as 12:30.
    pairs = zip(table[column], table.cells.get(column.name, table[column]), strict=True)
    cells = [cell if isinstance(value, str) else value for value, cell in pairs]
    values, faults = parsing.parse_column(strict, FormatHints(cells), None)
    problems.errors += parsing.errors_of(table, strict, faults)
    return cast("list[T | None]", values)


def timetables(
    table: Table,
    column: Column[str],
    problems: Problems,
    records: Collection[int] | None = None,
    whole_days: bool = False,
) -> dict[int, Timetable]:
    """Return the timetable of each record, and report those that cannot be read."""
    found = dict.fromkeys(range(len(table)) if records is None else records, Timetable())
    texts = {record: shown(table[column][record]) for record in found}
    m_is_tuesday = any(map(has_x_for_wednesday, texts.values()))
    faults = []
    for record, text in texts.items():
        try:
            found[record] = parse_timetable(text, whole_days, m_is_tuesday)
        except CellFault as fault:
            faults.append(table.at(record, column, fault.message, fault.remedy))
    advice = ""
    if len(faults) > 1 and not any(found.values()):
        advice = say(" Si esta columna es otra cosa, {}.", row_to_add(HEADER, column.name, IGNORE))
    problems.errors += [replace(each, remedy=each.remedy + advice) for each in faults[:MOST_FAULTS]]
    return found
