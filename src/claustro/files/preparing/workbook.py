"""Putting the new workbook together. No fault in the data stops it: they are mended in it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from claustro import jobs
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.faculty.sheets import previous_round
from claustro.faculty.sheets.decision import GRANTED
from claustro.files.preparing import name_proposals, value_proposals
from claustro.files.preparing.draft import Draft
from claustro.files.preparing.examples import is_example
from claustro.files.preparing.exports import Export, successors
from claustro.files.preparing.gathering import gather, gather_sources, with_free_names
from claustro.files.preparing.pairing import Pairer
from claustro.files.preparing.prepared import Prepared, RawSheet
from claustro.jobs.task import NextWorkbook, Template
from claustro.reports.roles import Role, role_of
from claustro.tables.book import Book
from claustro.tables.cleaning.header import find_header
from claustro.tables.cleaning.row_shapes import BROKEN, SHIFTED, shifted_cell
from claustro.tables.constants import ConstantsSheet, read_constants
from claustro.tables.grid import Cell, Source, shown
from claustro.tables.problems import Problem, Problems
from claustro.tables.progress import Progress, silent
from claustro.tables.reading.claiming import name_key, sheet_title
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema import dates
from claustro.tables.schema.glossary import FILL
from claustro.tables.schema.kinds import LAST_YEAR, Date
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table, with_faults_as_text
from claustro.tables.sentence import say
from claustro.tables.text import label_key, quoted


def prepared(
    entries: Sequence[Path],
    open_book: Mapping[str, Sequence[Source]] = {},
    progress: Progress = silent,
) -> Prepared:
    """Return the workbook that the files make.

    A workbook with Equivalencias among them is an earlier term's, which the other files renew.
    So is `open_book`, given under its name, if any file takes the place of a sheet of it
    and it is no example.
    Raises FileError if none of the files can be read.
    """
    progress("leyendo los archivos")
    examples = [name for name, sheets in open_book.items() if is_example(sheets)]
    open_book = {name: sheets for name, sheets in open_book.items() if name not in examples}
    found = gather(entries, open_book)
    found.notices += map(_example_left_behind, examples)
    replaced = successors(found.exports)
    if open_book and not any(old.body and old.file in open_book for old in replaced):
        left_behind = _posts_left_behind(found.exports, open_book)
        found = gather(entries, {})
        if found.kind in (None, jobs.ROSTER_KIND):
            found.notices += left_behind
        replaced = successors(found.exports)
    kept = [
        each
        for each in found.exports
        if each not in replaced and (each.body or not each.is_earlier)
    ]
    exports = with_free_names(kept)
    kind = found.kind or max(
        jobs.by_kind(), key=lambda kind: name_proposals.best_score(exports, jobs.load(kind).sheets)
    )
    # A sheet that is at fault comes along, to be mended.
    job = jobs.load(kind).as_declared_by([*(each.source for each in exports), *found.equivalences])
    sheets = job.sheets

    progress("proponiendo las equivalencias")
    draft = Draft(exports, sheets)
    new_names = _new_names(kept, exports, replaced)
    notices = list(found.notices)
    for source in found.equivalences:
        notices += draft.take_over(source, new_names)
    pairer = Pairer(exports, sheets)
    name_proposals.propose_sheets(draft, pairer)
    name_proposals.propose_headers(draft, pairer)
    value_proposals.propose_fillings(draft, pairer)
    value_proposals.propose_values(draft)
    notices += _renewal_notices(replaced, draft)
    return _assembled(replace(job.template(False), kind=kind), draft, found.constants, notices)


def _example_left_behind(name: str) -> Problem:
    return Problem(
        say("«{}» viene de un ejemplo de Claustro, así que no se copió nada de ese libro.", name),
        "Si ya solo tiene datos suyos y quiere conservarlos, elíjalo junto con los archivos.",
    )


def _posts_left_behind(exports: Sequence[Export], open_book: Collection[str]) -> list[Problem]:
    """Return a notice if the open workbook, which is not used, has posts in Otorgados."""
    message = (
        "Ningún archivo sustituye a una hoja de «{}», así que no se copió nada de ese libro: "
        "tampoco sus cargos otorgados."
    )
    remedy = "Si es la ronda anterior de estos datos, repita y elíjalo junto con los archivos."
    return [
        Problem(say(message, each.file), remedy)
        for each in exports
        if each.file in open_book and each.body and label_key(each.name) in GRANTED.spellings()
    ]


def carried_over(report: NextWorkbook) -> Prepared:
    """Return the workbook that holds the report's sheets, read as they are now.

    Nothing is proposed, since that could change a figure.
    """
    found = gather_sources(report.sources)
    exports = with_free_names(found.exports)
    job = jobs.load(jobs.ROSTER_KIND).as_declared_by(report.sources)
    draft = Draft(exports, job.sheets)
    new_names = _new_names(found.exports, exports, {})
    new_names |= {name_key(old): new for old, new in report.renamed.items()}
    notices = list(found.notices)
    for source in found.equivalences:
        notices += draft.take_over(source, new_names, with_unanswered=True)
    template = replace(
        job.template(False),
        kind=jobs.ROSTER_KIND,
        introduction=" ".join([report.introduction, *map(str, notices)]),
        steps=report.steps,
    )
    return _assembled(template, draft, {}, notices)


def _new_names(
    kept: Sequence[Export], renamed: Sequence[Export], replaced: Mapping[Export, Export]
) -> dict[str, str]:
    """Return, by the key of an export's old name, the tab that now holds it or its successor.

    `renamed` are the `kept` exports under the names of their tabs.
    """
    titles = {before: after.name for before, after in zip(kept, renamed, strict=True)}
    titles |= {
        old: titles[new] for old, new in replaced.items() if not jobs.is_sheet_name(old.name)
    }
    in_use = {export.name for export in renamed}
    return {
        name_key(export.name): title
        for export, title in titles.items()
        if title != export.name and sheet_title(export.name) not in in_use
    }


def _renewal_notices(replaced: Mapping[Export, Export], draft: Draft) -> Iterator[Problem]:
    if changed := [old.name for old in replaced if old.body]:
        book = draft.book()
        stale = [
            source.name
            for sheet in draft.sheets
            if sheet not in previous_round.SHEETS
            for source in book.sources_of(sheet)
            if draft.exports[source.name].is_earlier and role_of(sheet) is Role.DATA
        ]
        earlier_file = next(iter(replaced)).file
        message = say(
            "Los archivos nuevos sustituyen a {}, de «{}».", quoted(changed), earlier_file
        )
        if stale:
            message += say(" Siguen con los datos anteriores: {}.", quoted(dict.fromkeys(stale)))
        yield Problem(message, "Revise el año, el período y los cargos en Constantes.")


def _assembled(
    template: Template, draft: Draft, constants: Mapping[str, Cell], notices: list[Problem]
) -> Prepared:
    book = draft.book()
    blanks = {table.sheet.name: table for table in template.tables}
    raw = dict(draft.exports)
    tables = []
    for sheet in sorted(draft.sheets, key=lambda sheet: [*blanks, sheet.name].index(sheet.name)):
        sources = book.sources_of(sheet)
        if isinstance(sheet, ConstantsSheet) and not sources:
            sources = [sheet.source(list(blanks[sheet.name].records()))]  # a new workbook's
        if (table := _in_our_form(sheet, sources, book, constants)) is not None:
            tables.append(table)
            for source in sources:
                raw.pop(source.name, None)
        elif not sources and sheet.name in blanks:
            tables.append(blanks[sheet.name])
    names = {label_key(name) for name in raw}
    tables = [table for table in tables if label_key(table.sheet.name) not in names]
    has_sets = any(
        template.sets_chart and each.sheet is template.sets_chart.sheet for each in tables
    )
    template = replace(
        template,
        tables=[draft.table(), *tables] if raw else [*tables, draft.table()],
        sets_chart=template.sets_chart if has_sets else None,
    )
    return Prepared(
        template=template,
        raw_sheets=[
            _as_it_came(export, draft, book, constants, notices) for export in raw.values()
        ],
        drop_downs=draft.drop_downs,
        proposed=draft.proposed,
        waiting=draft.waiting,
        notices=notices,
    )


def _in_our_form(
    sheet: Sheet, sources: Sequence[Source], book: Book, constants: Mapping[str, Cell]
) -> Table | None:
    """Return the table of a sheet that loses nothing in the template's form, with its notes."""
    if len(sources) > 1 or book.shares_a_source(sheet):
        return None
    if not all(label_key(source.name) in sheet.spellings() for source in sources):
        return None
    if isinstance(sheet, ConstantsSheet):
        alone = Book(sources, [sheet], EQUIVALENCES)
        values = read_constants(sheet, alone, constants)
        return None if alone.problems.errors or alone.problems.warnings else values.table()
    if not sources:
        return None
    problems, glossary = Problems(), book.glossary(sheet, sources[0])
    table = read_table(sheet, sources[0], problems)
    if table is None or problems.errors or problems.warnings:
        return None
    is_translated = glossary.headers or glossary.values or glossary.fixed
    is_filled = any(rule.kind == FILL for rule in glossary.rules)
    if (is_translated or is_filled) and not _is_as_we_write(table, sources[0]):
        return None
    return with_faults_as_text(table)


def _is_as_we_write(table: Table, source: Source) -> bool:
    """Return whether writing the table changes no cell, so that Equivalencias finds the same."""
    headers = [shown(cell) for cell in source.load().rows[table.header_row] if shown(cell)]
    if headers != list(table.values):
        return False
    return all(
        shown(cell) in ("", shown(value))
        for name, cells in table.cells.items()
        for cell, value in zip(cells, table.values[name], strict=True)
    )


def _as_it_came(
    export: Export, draft: Draft, book: Book, constants: Mapping[str, Cell], notices: list[Problem]
) -> RawSheet:
    """Return the export's cells, with what a workbook could not show by itself made explicit."""
    grid, header = export.grid, export.header
    feeds = [
        each for each in draft.sheets if export.name in (s.name for s in book.sources_of(each))
    ]
    rows = list(grid.rows)
    notices += [Problem(notice, sheet=export.name) for notice in grid.notices]
    if grid.is_1904:
        places = {place for sheet in feeds for place in _date_places(export, sheet, book)}
        rows = [_with_dates(row, places) for row in rows]
        message = (
            "Su libro contaba los días desde 1904. Si una fecha sigue como número, súmele 1462."
        )
        notices.append(Problem(message, sheet=export.name))
    if any(isinstance(sheet, ConstantsSheet) for sheet in feeds):
        rows += [[name, cell] for name, cell in constants.items()]
    header_row = header.row if header else 0
    return RawSheet(export.name, rows, header_row, _rows_to_review(export), export.file)


def _rows_to_review(export: Export) -> dict[int, str]:
    """Return the fault of each row of a CSV file that may be shifted or has broken quotes."""
    grid, header = export.grid, export.header
    marks = {}
    if header and grid.delimiter:
        for row in range(header.row + 1, len(grid.rows)):
            if grid.rows[row] and shifted_cell(grid, header.row, row) is not None:
                marks[row] = SHIFTED
    return marks | dict.fromkeys(grid.broken_rows, BROKEN)


def _date_places(export: Export, sheet: Sheet, book: Book) -> list[int]:
    renamed = book.glossary(sheet, export.source).headers
    header = find_header(sheet, export.source, export.grid.rows, Problems(), renamed)
    places = header.places if header else {}
    return [places[c.name] for c in sheet.columns if isinstance(c.kind, Date) and c.name in places]


def _with_dates(row: Sequence[Cell], places: Collection[int]) -> list[Cell]:
    """Return the row with dates for the numbers in these places, which count days from 1904."""
    cells = list(row)
    for place, cell in enumerate(row):
        if place in places and isinstance(cell, int | float) and LAST_YEAR < cell < 1e5:
            cells[place] = dates.from_serial(cell, is_1904=True)
    return cells
