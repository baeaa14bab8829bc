"""From a source's cells to a typed table, collecting every fault on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

from claustro.tables.grid import Cell, Source, is_blank, shown
from claustro.tables.header import find_header
from claustro.tables.kinds import Habits, Number
from claustro.tables.problems import CellFault, InputError, Problem, Problems
from claustro.tables.records import RecordFinder
from claustro.tables.schema import AnyColumn, Need, Sheet, Value
from claustro.tables.table import Table


def read_table(sheet: Sheet, source: Source, problems: Problems) -> Table | None:
    """None where not even the header could be read; the reason is then in `problems`."""
    try:
        grid = source.load()
    except InputError as error:
        problems.errors.extend(error.problems)
        return None
    for notice in grid.notices:
        problems.warn(Problem(notice, sheet=source.name, file=source.file))
    if all(all(map(is_blank, row)) for row in grid.rows):
        return replace(Table.of(sheet, []), name=source.name, file=source.file)
    header = find_header(sheet, source, grid.rows, problems)
    if header is None:
        return None
    sheet = header.sheet
    rows = RecordFinder(sheet, source, grid, header, problems).rows()
    width = max(header.places.values()) + 1
    records = [_padded(grid.rows[at], width) for at in rows]
    cells = {name: list(map(itemgetter(at), records)) for name, at in header.places.items()}

    def sheet_numbers() -> Iterator[Cell]:
        for column in sheet.columns:
            if isinstance(column.kind, Number):
                yield from cells.get(column.name, ())

    values: dict[str, Sequence[Value]] = {}
    table = Table(sheet, source.name, values, rows, header.places, cells, file=source.file)
    faulty: set[tuple[str, int]] = set()
    for column in sheet.columns:
        if column.name not in cells:
            values[column.name] = [column.default] * len(rows)
            if column.need is not Need.NOTHING:
                faulty.update((column.name, record) for record in range(len(rows)))
            continue
        habits = Habits(cells[column.name], sheet_numbers, grid.delimiter)
        values[column.name], faults = _parse_column(column, habits)
        for record, fault in faults:
            problems.error(table.at(record, column, fault.message, fault.remedy))
            faulty.add((column.name, record))
    return replace(table, faulty=frozenset(faulty), header_row=header.row)


def _padded(row: Sequence[Cell], width: int) -> Sequence[Cell]:
    return row if len(row) >= width else [*row, *[None] * (width - len(row))]


def _parse_column(
    column: AnyColumn, habits: Habits
) -> tuple[list[Value], list[tuple[int, CellFault]]]:
    """Parse each distinct cell once: most columns hold few."""
    cells = habits.column
    if bool in set(map(type, cells)):  # TRUE and 1 are one dictionary key
        cells = [shown(cell) if isinstance(cell, bool) else cell for cell in cells]
    parsed: dict[Cell, Value] = dict.fromkeys(cells)
    faults: dict[Cell, CellFault] = {}
    for cell in parsed:
        try:
            parsed[cell] = column.parse(cell, habits)
        except CellFault as fault:
            faults[cell] = fault
    found = (
        [(at, faults[cell]) for at, cell in enumerate(cells) if cell in faults] if faults else []
    )
    return list(map(parsed.__getitem__, cells)), found
