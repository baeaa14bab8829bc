"""A new workbook for a job: a start page, and then its sheets, of which few show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from claustro.faculty.parameters import CONSTANTS
from claustro.faculty.sheets.default_policy import default_scores
from claustro.faculty.sheets.methods import FROM_SCORES, INFERENCE, POINT_SUM, RULE_ORIGIN
from claustro.faculty.sheets.policy import SCORES
from claustro.files.destination import HOW_TO_NAME, check_extension, is_free
from claustro.files.disk import write_whole
from claustro.files.writers.canvas import Canvas
from claustro.files.writers.index_sheet import IndexEntry, input_entries
from claustro.files.writers.input_sheets import Decimals, write_tables_to_edit
from claustro.files.writers.sets_chart import write_sets_chart
from claustro.files.writers.start_page import write_start_page
from claustro.jobs.stated_kind import CHARTS
from claustro.jobs.task import Template
from claustro.tables.constants import NAME, VALUE
from claustro.tables.problems import FileError
from claustro.tables.schema.sheet import Tab
from claustro.tables.schema.table import Table

_CREATED = datetime(2026, 1, 1)  # fixed, so that a template's bytes depend on its contents alone


@dataclass(frozen=True)
class Additions:
    """Sheets that a workbook has besides its template's."""

    entries: Sequence[IndexEntry]
    write: Callable[[Canvas], None]
    decimals: Decimals = field(default_factory=dict)  # of the template's own columns


def save_template(template: Template, path: Path, additions: Additions | None = None) -> None:
    """Write the template to a new .xlsx file. Raises FileError if it exists or cannot be made."""
    check_extension(path)
    if not is_free(path):
        raise FileError(f"«{path}» ya existe, y no se reemplaza. Elija otro nombre.", HOW_TO_NAME)
    write_whole(path, template_bytes(template, additions))


def template_bytes(template: Template, additions: Additions | None = None) -> bytes:
    canvas = Canvas(template.title, "Libro de Claustro", _CREATED)
    tables = template.all_tables
    entries = [
        *(additions.entries if additions else ()),
        *input_entries(tables, template.sets_chart),
    ]
    hidden = _hidden_names(template)
    write_start_page(canvas, template, entries, hidden)
    write_tables_to_edit(canvas, tables, additions.decimals if additions else {})
    if additions:
        additions.write(canvas)
    if chart := template.sets_chart:
        write_sets_chart(canvas, chart, next(t for t in tables if t.sheet is chart.sheet))
    for name in hidden:
        canvas.workbook.get_worksheet_by_name(name).hide()
    return canvas.finish()


def _hidden_names(template: Template) -> list[str]:
    """Return the sheets that the workbook's main button does not need."""
    tables = template.all_tables
    names = [table.sheet.name for table in tables if not _is_shown(table, tables)]
    return [*names, CHARTS] if template.sets_chart else names


def _is_shown(table: Table, tables: Sequence[Table]) -> bool:
    if table.sheet.tab is not Tab.WITH_ROWS:
        return table.sheet.tab is Tab.ALWAYS
    if table.sheet.name == SCORES.name:
        return bool(table) and not _are_idle_scores(table, tables)
    return bool(table)


def _are_idle_scores(scores: Table, tables: Sequence[Table]) -> bool:
    """Return whether Puntuación is as every new workbook has it, and no constant chooses it."""
    constants = next((table for table in tables if table.sheet is CONSTANTS), None)
    if constants is None or list(scores.records()) != default_scores():
        return False
    values = dict(zip(constants[NAME], constants[VALUE], strict=True))
    return values.get(RULE_ORIGIN.name) != FROM_SCORES and values.get(INFERENCE.name) != POINT_SUM
