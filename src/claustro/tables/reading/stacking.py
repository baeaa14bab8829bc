"""Several of the user's sheets as one table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from claustro.tables.causes import summed_up
from claustro.tables.problems import Location, Problem, Problems
from claustro.tables.schema.sheet import AnyColumn, Need, Sheet, Value
from claustro.tables.schema.table import Origin, Table, UnusedColumn
from claustro.tables.sentence import say
from claustro.tables.text import label_key, quoted


def stacked(sheet: Sheet, tables: Sequence[Table], problems: Problems) -> Table:
    """Return the records of all the tables, in order. Each remembers the sheet that it is from."""
    parts = [table for table in tables if len(table)] or tables[:1]
    left_out = {
        name: [cell for table in tables for cell in table.left_out.get(name, ())]
        for name in {name for table in tables for name in table.left_out}
    }
    if len(parts) == 1:
        return replace(parts[0], left_out=left_out)
    own: dict[str, str] = {}
    for column in (column for part in parts for column in part.sheet.columns):
        if column not in sheet.columns:
            own.setdefault(label_key(column.name), column.name)
    whole = sheet.with_own(own.values())
    values: dict[str, list[Value]] = {column.name: [] for column in whole.columns}
    origins: list[Origin] = []
    faulty = set()
    for part in parts:
        faulty |= {(name, len(origins) + record) for name, record in part.faulty}
        origins += [Origin(part.name, part.file, part.places)] * len(part)
        by_key = {label_key(name): column for name, column in part.values.items()}
        for column in whole.columns:
            values[column.name] += by_key.get(label_key(column.name), [column.default] * len(part))
    problems.warnings += _uneven_columns(whole, parts)
    labels = {label: each.header for part in reversed(parts) for label, each in part.unused.items()}
    return Table(
        sheet=whole,
        name=sheet.name,
        values=values,
        rows=[row for part in parts for row in part.rows],
        places={name: place for part in reversed(parts) for name, place in part.places.items()},
        cells={
            name: [cell for part in parts for cell in part.cells.get(name, [None] * len(part))]
            for name in {name for part in parts for name in part.cells}
        },
        faulty=frozenset(faulty),
        origins=origins,
        unused={label: _unused(label, header, parts) for label, header in labels.items()},
        left_out=left_out,
        supplied={name for part in parts for name in part.supplied},
    )


def _unused(label: str, header: Location, parts: Sequence[Table]) -> UnusedColumn:
    columns = (
        part.unused[label].cells if label in part.unused else [None] * len(part) for part in parts
    )
    return UnusedColumn(header, list(chain.from_iterable(columns)))


def _uneven_columns(sheet: Sheet, parts: Sequence[Table]) -> Iterable[Problem]:
    """Warn of an optional column that some sheets have and others lack."""
    for column in sheet.columns:
        lacking = [part for part in parts if not _has(part, column)]
        if column.need is Need.NOTHING and column.decides and 0 < len(lacking) < len(parts):
            others = quoted((part.name for part in parts if _has(part, column)), most=3)
            message = say("Aquí falta la columna «{}», que sí está en {}.", column.name, others)
            remedy = "Se toma como si estuviera en blanco. Si no debe ser así, añádala."
            yield summed_up(lacking, Table.sheet_location, message, remedy)


def _has(part: Table, column: AnyColumn) -> bool:
    return label_key(column.name) in map(label_key, (*part.places, *part.supplied))


def told_once(warnings: Sequence[Problem]) -> list[Problem]:
    """Return the warnings of stacked sheets, with one for all those that say the same."""
    groups: dict[tuple[str, str], list[Problem]] = {}
    for warning in warnings:
        groups.setdefault((warning.message, warning.remedy), []).append(warning)
    told = []
    for (message, remedy), alike in groups.items():
        if len({each.sheet for each in alike}) == len(alike):
            summary = summed_up(alike, _location, message, remedy)
            told.append(replace(alike[0], message=summary.message))
        else:
            told += alike
    return told


def _location(problem: Problem) -> Location:
    return Location(problem.sheet, problem.cell, problem.column, problem.value, problem.file)
