"""From a source's cells to a typed table, collecting every fault on the way."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from claustro.tables.cleaning.body import Body, Remarks, SheetCell
from claustro.tables.cleaning.header import Header, find_header
from claustro.tables.cleaning.leftovers import report_leftovers
from claustro.tables.cleaning.records import Heading, RecordFinder
from claustro.tables.cleaning.row_shapes import BROKEN, TO_REVIEW, check_shapes
from claustro.tables.cleaning.total_labels import has_total_word
from claustro.tables.cleaning.totals import TotalFinder
from claustro.tables.cleaning.void_rows import voided
from claustro.tables.grid import Cell, Grid, Source, is_blank, shown
from claustro.tables.problems import InputError, Location, Problem, ProblemKind, Problems
from claustro.tables.reading import completing, parsing
from claustro.tables.reading.filtering import RowFilter
from claustro.tables.schema.glossary import Glossary
from claustro.tables.schema.kinds import FormatHints, Number
from claustro.tables.schema.sheet import AnyColumn, Need, Sheet, Value
from claustro.tables.schema.table import Table, UnusedColumn


@dataclass(frozen=True)
class Surroundings:
    """What the rest of a workbook says about one source."""

    glossary: Glossary = field(default_factory=Glossary)
    also_feeds: Mapping[Sheet, Glossary] = field(default_factory=dict)
    gone: Mapping[str, Collection[str]] = field(default_factory=dict)  # see RowFilter.apply
    file_numbers: Callable[[], Iterable[Cell]] = tuple  # they may show the file's decimal mark
    remarks: Remarks | None = None  # shared by stacked sources, whose reader then reports them


def read_table(
    sheet: Sheet, source: Source, problems: Problems, around: Surroundings | None = None
) -> Table | None:
    """Return the source as a table of the declared sheet, and report its faults.

    Return None where not even the header can be read.
    """
    around = around or Surroundings()
    try:
        grid = source.load()
    except InputError as error:
        problems.errors += [replace(each, file=each.file or source.file) for each in error.problems]
        return None
    for notice in grid.notices:
        problems.warn(Problem(notice, sheet=source.name, file=source.file))
    for row in grid.broken_rows:
        location = Location(source.name, f"A{row + 1}", file=source.file)
        problems.error(location.problem(BROKEN, "Quítelas o ciérrelas al final del valor."))
    if all(all(map(is_blank, row)) for row in grid.rows):
        return replace(Table.of(sheet, []), name=source.name, file=source.file)
    header = find_header(sheet, source, grid.rows, problems, around.glossary.headers)
    if header is None:
        return None
    remarks = around.remarks or Remarks()
    table = _unparsed(grid, header, around, remarks, problems)
    if around.remarks is None:
        remarks.report(problems)
    return _parsed(table, grid, around, problems)


def _unparsed(
    grid: Grid, header: Header, around: Surroundings, remarks: Remarks, problems: Problems
) -> Table:
    """Return the table of the rows that are records and count, with cells but no values yet."""
    source, glossary = header.source, around.glossary
    declared = _declared_columns(grid, header, around)
    body = Body(grid, header)
    broken = set(grid.broken_rows)
    if broken:
        body.drop({position for position, row in enumerate(body.rows) if row in broken})
    filled_down = completing.places_to_fill(header, body, glossary)
    finder = RecordFinder(grid, header, body, declared, filled_down, glossary.headers, remarks)
    finder.drop_others()
    if not (header.sheet.has_symbols or header.sheet.is_in_our_words):
        _drop_totals(header, body, declared, filled_down, glossary, finder.headings, remarks)
    check_shapes(grid, header, body, problems)
    completing.fill_down(body, filled_down, finder.headings)
    _forget_empty_additions(body)
    completing.fill_fixed(header, body, glossary.fixed)
    row_filter = RowFilter(header, body, glossary, remarks)
    left_out = row_filter.apply(around.gone)

    explained = {*declared, *header.ignored, header.place_of(TO_REVIEW)}
    unused = [place for place in header.labels if place not in explained]
    unexplained = [place for place in unused if place not in row_filter.used_places]
    report_leftovers(header, body, unexplained, finder.lone_cells, problems)
    for place in row_filter.used_places.intersection(unused):
        problems.warnings += voided(header, place, body.columns[place])
    completing.drop_repeats(header, body, remarks)
    return Table(
        sheet=header.sheet,
        name=source.name,
        values={},
        rows=body.rows,
        places=header.places,
        cells={name: body.columns[place] for name, place in body.places.items()},
        file=source.file,
        header_row=header.row,
        unused={
            header.labels[place]: UnusedColumn(header.location(place), body.columns[place])
            for place in unused
            if header.sheet.is_listing
        },
        left_out=left_out,
        supplied=[name for name, place in body.places.items() if place < 0],
        is_1904=grid.is_1904,
    )


def _drop_totals(
    header: Header,
    body: Body,
    declared: Mapping[int, AnyColumn],
    filled_down: Collection[int],
    glossary: Glossary,
    headings: list[Heading],
    remarks: Remarks,
) -> None:
    """Drop the totals. One that opens a group, as in a pivot table, is added to `headings`."""
    source = header.source
    filled_later = {*filled_down, *(body.places.get(name, -1) for name in glossary.fixed)}
    filled_later.update(place for heading in headings for place in heading.cells)
    names = [source.name, *(cell for each in headings for cell in each.cells.values())]
    totals = TotalFinder(header, body, declared, filled_later, names).positions()
    for position, place in totals.items():
        cell = SheetCell(source, body.rows[position], place, body.columns[place][position])
        remarks.add(cell, "Parece una fila de totales, y no se cuenta.", kind=ProblemKind.TOTAL_ROW)
        group = {}
        for filled_place in filled_down:
            value = body.columns[filled_place][position]
            if shown(value) and not has_total_word(shown(value)):
                group[filled_place] = value
        if group:
            headings.append(Heading(body.rows[position], group))
    headings.sort(key=lambda heading: heading.row)
    body.drop(totals)


def _declared_columns(grid: Grid, header: Header, around: Surroundings) -> dict[int, AnyColumn]:
    """Return, by place, the columns that any sheet fed by this source takes from it."""
    headers = [
        find_header(sheet, header.source, grid.rows, Problems(), glossary.headers)
        for sheet, glossary in around.also_feeds.items()
    ]
    return {
        place: each.sheet.column(name)
        for each in (*headers, header)
        if each is not None and each.row == header.row
        for name, place in each.places.items()
    }


def _forget_empty_additions(body: Body) -> None:
    """Remove a column that was added for headings if none filled it, so that it is missing."""
    for name, place in list(body.places.items()):
        if place < 0 and not any(body.columns[place]):
            del body.places[name]


def _parsed(table: Table, grid: Grid, around: Surroundings, problems: Problems) -> Table:
    values: dict[str, Sequence[Value]] = {}
    cells = dict(table.cells)
    table = replace(table, values=values, cells=cells)
    wider = (lambda: numeric_cells(table)), around.file_numbers
    faulty: set[tuple[str, int]] = set()
    for column in table.sheet.columns:
        if not table.has(column):
            values[column.name] = [column.default] * len(table)
            if column.is_required:
                faulty.update((column.name, record) for record in range(len(table)))
            elif column.need is Need.COLUMN:
                cells[column.name] = [None] * len(table)
            continue
        hints = FormatHints(cells[column.name], wider, grid.delimiter, grid.is_1904)
        own_words = around.glossary.values.get(column.name)
        values[column.name], faults = parsing.parse_column(column, hints, own_words)
        faulty.update((column.name, record) for record, _ in faults)
        problems.errors += parsing.errors_of(table, column, faults)
        problems.warnings += parsing.warnings_of(table, column)
    return replace(table, faulty=frozenset(faulty))


def numeric_cells(table: Table) -> Iterator[Cell]:
    """Yield the cells of the columns of numbers, as they were before parsing."""
    for column in table.sheet.columns:
        if isinstance(column.kind, Number):
            yield from table.cells.get(column.name, ())
