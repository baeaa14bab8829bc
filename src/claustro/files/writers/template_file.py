"""A new workbook for a job: instructions, an index, and then its sheets."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from claustro import jobs
from claustro.files.destination import HOW_TO_NAME, check_extension, is_free
from claustro.files.disk import write_whole
from claustro.files.writers.canvas import Canvas
from claustro.files.writers.index_sheet import IndexEntry, input_entries, write_index
from claustro.files.writers.input_sheets import Decimals, write_tables_to_edit
from claustro.files.writers.sets_chart import write_sets_chart
from claustro.jobs.stated_kind import INDEX, INSTRUCTIONS, statement
from claustro.jobs.task import Template
from claustro.reports.page import text_height
from claustro.reports.roles import Role
from claustro.reports.styles import LEAD, LINK, NAVY, NOTE, TITLE, Style
from claustro.tables.problems import FileError

_CREATED = datetime(2026, 1, 1)  # fixed, so that a template's bytes depend on its contents alone
_WIDTHS = (15, 84)
_ABOUT_THE_INDEX = (
    "Dice qué va en cada hoja, y lleva a ella. Las pestañas verdes son datos; las anaranjadas, "
    "decisiones de la institución; las azules, resultados; y las grises, sus cálculos."
)
_HEADING = Style(size=12, bold=True, colour=NAVY)
_LABEL = Style(bold=True, colour=NAVY, ruled=True)
_LINK = Style(bold=True, colour=LINK, underlined=True, ruled=True)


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
    _write_instructions(canvas, template)
    entries = [*(additions.entries if additions else ()), *_index_entries(template)]
    write_index(canvas, entries, "Pulse el nombre de una hoja para ir a ella.")
    write_tables_to_edit(canvas, template.all_tables, additions.decimals if additions else {})
    if additions:
        additions.write(canvas)
    if chart := template.sets_chart:
        write_sets_chart(
            canvas, chart, next(t for t in template.all_tables if t.sheet is chart.sheet)
        )
    return canvas.finish()


def _index_entries(template: Template) -> list[IndexEntry]:
    """Return the workbook's sheets, and the results that its job's buttons will add."""
    entries = input_entries(template.all_tables, template.sets_chart)
    if template.kind:
        job = jobs.load(template.kind)
        names = (*job.result_names, *job.optional_names)
        entries += [IndexEntry(name, Role.RESULTS, None) for name in names]
    return entries


def _write_instructions(canvas: Canvas, template: Template) -> None:
    sheet = canvas.add_sheet(INSTRUCTIONS)
    sheet.hide_gridlines(2)
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    for row, (label, text, style) in enumerate(_lines(template)):
        if label:
            canvas.write(sheet, row, 0, label, _LABEL)
            canvas.write(sheet, row, 1, text, style)
            if label == INDEX:
                sheet.write_url(row, 0, f"internal:'{INDEX}'!A1", canvas.format(_LINK), label)
        elif text:
            sheet.merge_range(row, 0, row, 1, "", canvas.format(style))
            canvas.write(sheet, row, 0, text, style)
        width = _WIDTHS[1] if label else sum(_WIDTHS)
        sheet.set_row(row, text_height(text, width, style.size) + 4)


def _lines(template: Template) -> Iterator[tuple[str, str, Style]]:
    gap, item = ("", "", LEAD), Style(wrap=True, ruled=True)
    yield from [("", template.title, TITLE), ("", template.introduction, LEAD), gap]
    yield "", "Cómo se usa", _HEADING
    yield from ((f"Paso {n}", step, item) for n, step in enumerate(template.steps, start=1))
    yield from [gap, ("", "Las hojas", _HEADING)]
    yield INDEX, _ABOUT_THE_INDEX, item
    yield from [gap, ("", "Antes de llevarlo al consejo", _HEADING)]
    yield from (("", caution, LEAD) for caution in template.cautions)
    yield from [gap, ("", statement(template.kind), NOTE)]
