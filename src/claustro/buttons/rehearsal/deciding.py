"""The steps of the buttons that change constants and add sheets, on a workbook of format 2."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from claustro import jobs
from claustro.buttons import catalogue, deciding
from claustro.buttons.rehearsal.stage import Stage, holds
from claustro.buttons.rehearsal.verdict import Step
from claustro.faculty.parameters import CONSTANTS, POSITIONS, POST_KINDS
from claustro.faculty.sheets import decision
from claustro.faculty.sheets.indicators import INDICATORS
from claustro.files.run import run_on_files
from claustro.files.writers.template_file import save_template
from claustro.jobs.formula_arguments import with_header
from claustro.jobs.manifest import Button
from claustro.reports.page import HEADER_ROW
from claustro.tables.constants import FORMAT_VERSION, VERSION
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table

_BOOK = "anterior.xlsx"
_CONSTANT_ROWS = 12  # more than the workbook ends up with
_TURNS = {decision.ROUNDING.name: decision.BY_TURNS, POST_KINDS.name: "DE"}


def deciding_steps(stage: Stage) -> Iterator[Step]:
    yield catalogue.AGREEMENTS.label, partial(_opens_agreements, stage)
    costs = catalogue.COSTS_AND_GRANTED
    yield costs.label, partial(_adds, stage, costs, [decision.COSTS, decision.GRANTED])
    for button, policy in (
        (catalogue.BAREMO, deciding.BAREMO),
        (catalogue.PAPER_POLICY, deciding.PAPER_POLICY),
    ):
        yield button.label, partial(_allocates_with, stage, button, policy)


def _opens_agreements(stage: Stage) -> bool:
    """Open the workbook, and press the button. Comprobar answers yes to its question."""
    tables = [
        Table.of(CONSTANTS, [(POSITIONS.name, 4), (VERSION.name, 2)]),
        Table.of(INDICATORS, [("Física", 90, 40, 70, 10, 3), ("Química", 30, 100, 50, 25, 5)]),
    ]
    template = jobs.template(jobs.ROSTER_KIND, with_example=False)
    save_template(replace(template, tables=tables, sets_chart=None), stage.folder / _BOOK)
    stage.open(stage.folder / _BOOK)
    is_added = _adds(stage, catalogue.AGREEMENTS, [decision.AGREEMENTS])
    return is_added and _has_constants(stage, {**_TURNS, VERSION.name: FORMAT_VERSION})


def _adds(stage: Stage, button: Button, sheets: Sequence[Sheet]) -> bool:
    stage.press(button)
    return all(
        holds(stage, _BOOK, sheet.name, 0, [[column.name for column in sheet.columns]])
        for sheet in sheets
    )


def _allocates_with(stage: Stage, button: Button, policy: Mapping[str, str]) -> bool:
    stage.press(button)
    # The workbook's file is as it was created.
    report, _ = run_on_files(
        jobs.load(jobs.ROSTER_KIND),
        [stage.folder / _BOOK],
        {**_TURNS, **policy},
        output=None,
        write_by_default=False,
    )
    table = report.results[0]
    has_results = holds(stage, _BOOK, table.name, HEADER_ROW, with_header(table))
    return has_results and _has_constants(stage, policy)


def _has_constants(stage: Stage, expected: Mapping[str, object]) -> bool:
    found = {row[0]: row[1] for row in stage.rows(_BOOK, CONSTANTS.name, 1, _CONSTANT_ROWS, 2)}
    return all(found.get(name) == value for name, value in expected.items())
