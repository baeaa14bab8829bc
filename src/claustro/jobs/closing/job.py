"""Cerrar ronda as one pure function from a round's sheets to those of the next."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from claustro.faculty import parameters, results
from claustro.faculty.allocating import allocate_book, inputs_as_used
from claustro.faculty.rounds.figures import figures_of, figures_table
from claustro.faculty.rounds.previous import read_previous
from claustro.faculty.rounds.settings import settings_table
from claustro.faculty.rounds.warnings import round_warnings
from claustro.faculty.sheets import decision, previous_round
from claustro.faculty.workbook import SHEETS, FacultyBook, open_book
from claustro.jobs.closing import wording
from claustro.jobs.closing.constants import next_constants
from claustro.jobs.closing.granted import free_round_name, granted_source, grants_of
from claustro.jobs.task import NextWorkbook, Task
from claustro.reports.shared_tables import WARNINGS, alerts_of
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import Problems, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.table import Table

_REWRITTEN = (parameters.CONSTANTS, decision.AGREEMENTS, decision.GRANTED, *previous_round.SHEETS)


def close_round(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> NextWorkbook:
    """Return the approved posts, with the sheets of the next round's workbook.

    Raises InputError if the round cannot be allocated, or was closed already under its name.
    """
    book = open_book(sources)
    allocation = allocate_book(book, overrides, progress)
    name = free_round_name(book, allocation.constants)
    book.problems.stop_on_errors()
    book.problems.warnings += round_warnings(allocation, book, read_previous(book, Problems()))

    progress("anotando los cargos aprobados")
    grants = grants_of(allocation, name)
    constants = next_constants(allocation, book, overrides)
    tables = [
        constants.values.table(),
        Table.of(decision.AGREEMENTS, []),
        figures_table(name, figures_of(allocation)),
        settings_table(allocation, book),
    ]
    next_sources = [
        *_carried(sources, book),
        *(table.sheet.source(list(table.records())) for table in tables),
        granted_source(book, grants),
    ]

    progress("escribiendo el libro de la próxima ronda")
    warnings = in_sheet_order(book.problems.warnings)
    steps = wording.next_steps(allocation, constants)
    return NextWorkbook(
        title=results.TITLE,
        results=[
            replace(wording.approved_table(name, grants), alerts=alerts_of(warnings)),
            wording.steps_table(steps),
        ],
        inputs=inputs_as_used(allocation, book),
        warnings=warnings,
        highlights=[wording.NEXT_STEPS],
        file_label="libro de la próxima ronda",
        sources=next_sources,
        renamed={old.own_name: new.name for new in _REWRITTEN for old in book.sources_of(new)},
        introduction=wording.introduction(name, grants, warnings),
        steps=steps,
    )


def _carried(sources: Sequence[Source], book: FacultyBook) -> list[Source]:
    """Return the sheets that go along as they are. A file that only lay in the folder does not."""
    left = {source for sheet in _REWRITTEN for source in book.sources_of(sheet)}
    left |= {source for source in book.unclaimed() if source.is_spare}
    return [source for source in sources if source not in left]


JOB = Task(
    sheets=SHEETS, result_names=(wording.APPROVED, wording.NEXT_STEPS, WARNINGS), run=close_round
)
