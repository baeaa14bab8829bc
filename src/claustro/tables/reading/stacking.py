"""Several of the user's sheets as one table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from claustro.tables.causes import summed_up
from claustro.tables.grid import Cell
from claustro.tables.problems import Location, Problem, Problems
from claustro.tables.schema.sheet import AnyColumn, Need, Sheet, Value
from claustro.tables.schema.table import Origin, Table, UnusedColumn
from claustro.tables.sentence import say
from claustro.tables.text import label_key, quoted


def stacked(sheet: Sheet, tables: Sequence[Table], problems: Problems) -> Table:
    """Return the records of all the tables, in order. Each remembers the sheet that it is from."""
    parts = [table for table in tables if len(table)] or tables[:1]
    left_out = _left_out(tables)
    if len(parts) == 1:
        return replace(parts[0], left_out=left_out)
    whole = _with_own_columns(sheet, parts)
    problems.warnings += _uneven_columns(whole, parts)
    rows: list[int] = []
    origins: list[Origin] = []
    faulty: set[tuple[str, int]] = set()
    supplied: set[str] = set()
    for part in parts:
        faulty.update((name, len(rows) + record) for name, record in part.faulty)
        rows += part.rows
        origins += [Origin(part.name, part.file, part.places)] * len(part)
        supplied.update(part.supplied)
    return Table(
        sheet=whole,
        name=sheet.name,
        values=_values(whole, parts),
        rows=rows,
        places=_first_places(parts),
        cells=_cells(parts),
        faulty=frozenset(faulty),
        origins=origins,
        unused=_unused_columns(parts),
        left_out=left_out,
        supplied=supplied,
    )


def _left_out(tables: Sequence[Table]) -> dict[str, list[Cell]]:
    left_out: dict[str, list[Cell]] = {}
    for table in tables:
        for name, cells in table.left_out.items():
            left_out.setdefault(name, []).extend(cells)
    return left_out


def _with_own_columns(sheet: Sheet, parts: Sequence[Table]) -> Sheet:
    """Return the sheet with the user's own columns of every part, as each is first spelt."""
    own: dict[str, str] = {}
    for part in parts:
        for column in part.sheet.columns:
            if column not in sheet.columns:
                own.setdefault(label_key(column.name), column.name)
    return sheet.with_own(own.values())


def _values(sheet: Sheet, parts: Sequence[Table]) -> dict[str, list[Value]]:
    """Return each column's values. A part that lacks the column gives its default."""
    values: dict[str, list[Value]] = {column.name: [] for column in sheet.columns}
    for part in parts:
        by_key = {label_key(name): column for name, column in part.values.items()}
        for column in sheet.columns:
            values[column.name] += by_key.get(label_key(column.name), [column.default] * len(part))
    return values


def _first_places(parts: Sequence[Table]) -> dict[str, int]:
    """Return where each column stands in the first part that has it."""
    places: dict[str, int] = {}
    for part in reversed(parts):
        places.update(part.places)
    return places


def _cells(parts: Sequence[Table]) -> dict[str, list[Cell]]:
    """Return each column's cells as written. A part that lacks the column gives blanks."""
    cells: dict[str, list[Cell]] = {name: [] for part in parts for name in part.cells}
    for part in parts:
        for name, column in cells.items():
            column.extend(part.cells.get(name, [None] * len(part)))
    return cells


def _unused_columns(parts: Sequence[Table]) -> dict[str, UnusedColumn]:
    """Return the unused columns of all the parts, each located in the first that has it."""
    headers = {
        label: column.header for part in reversed(parts) for label, column in part.unused.items()
    }
    unused = {}
    for label, header in headers.items():
        cells: list[Cell] = []
        for part in parts:
            cells += part.unused[label].cells if label in part.unused else [None] * len(part)
        unused[label] = UnusedColumn(header, cells)
    return unused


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
