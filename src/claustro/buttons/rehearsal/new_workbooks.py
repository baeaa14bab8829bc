"""The steps of the buttons that make a workbook from an example, a roster or some files."""

import csv
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from claustro import jobs
from claustro.buttons import catalogue
from claustro.buttons.catalogue import NewExample, NewFromRoster
from claustro.buttons.rehearsal.stage import Stage, holds, press_for_workbook
from claustro.buttons.rehearsal.verdict import Step
from claustro.faculty.records.sheets import HIRED, PROFESSORS
from claustro.files import starting
from claustro.jobs.task import Template
from claustro.tables.constants import ConstantsSheet
from claustro.tables.grid import shown
from claustro.tables.schema.table import Table


def new_workbook_steps(stage: Stage, roster: str) -> Iterator[Step]:
    """Yield the steps. `roster` is the workbook with the example of Asignar cargos."""
    for example in catalogue.new_examples():
        yield f"Nuevo libro: {example.button.label}", partial(_creates, stage, example)
    for new in catalogue.new_from_roster():
        yield f"Nuevo libro: {new.button.label}", partial(_starts, stage, roster, new)
    yield catalogue.IMPORT.label, partial(_imports, stage)


def _creates(stage: Stage, new: NewExample) -> bool:
    book = press_for_workbook(stage, new.button)
    return _has_rows_of(stage, book, jobs.other_template(new.kind, new.example))


def _starts(stage: Stage, roster: str, new: NewFromRoster) -> bool:
    """Press the button, and compare its workbook with the one that the command makes."""
    earlier = [_earlier_roster(stage.folder)] if new.takes_earlier else []
    stage.show(roster, PROFESSORS.name)
    book = press_for_workbook(stage, new.button, earlier)
    today = starting.roster_in([stage.folder / roster])  # the file is as it was created
    before = starting.earlier_roster_in(earlier) if earlier else None
    expected = starting.started_from(new.kind, today, before)
    return _has_rows_of(stage, book, expected.template)


def _imports(stage: Stage) -> bool:
    """Import the example of Asignar cargos from CSV files, and count each sheet's rows."""
    example = jobs.template(jobs.ROSTER_KIND, with_example=True)
    files = [_as_csv(table, stage.folder / f"{table.name}.csv") for table in example.tables]
    book = press_for_workbook(stage, catalogue.IMPORT, files)
    for table in _filled_tables(example):
        rows = stage.rows(book, table.name, 0, len(table) + 2, len(table.sheet.columns))
        is_filled = [any(row) for row in rows]
        header_and_records = [True] * (1 + len(table))
        if is_filled != [*header_and_records, False]:
            return False
    return True


def _earlier_roster(folder: Path) -> Path:
    """Write the example's roster without its last year's hires."""
    tables = jobs.template(jobs.ROSTER_KIND, with_example=True).tables
    people = next(table for table in tables if table.sheet is PROFESSORS)
    years = [hired.year for hired in people.valid(HIRED)]
    latest = max(years)
    earlier = people.subset([record for record, year in enumerate(years) if year < latest])
    return _as_csv(earlier, folder / f"Nómina {latest - 1}.csv")


def _as_csv(table: Table, path: Path) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(column.name for column in table.sheet.columns)
        writer.writerows(map(shown, record) for record in table.records())
    return path


def _has_rows_of(stage: Stage, book: str, template: Template) -> bool:
    return all(
        holds(stage, book, table.name, 1, [list(record) for record in table.records()])
        for table in _filled_tables(template)
    )


def _filled_tables(template: Template) -> list[Table]:
    """Return those with rows, but for Constantes, which gains headings on its sheet."""
    filled = [table for table in template.tables if len(table)]
    return [table for table in filled if not isinstance(table.sheet, ConstantsSheet)]
