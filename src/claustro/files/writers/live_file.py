"""A live workbook as a file: its results and checks, its inputs, and a sheet for each step."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime

from claustro.files.destination import REPORT_CATEGORY
from claustro.files.writers.canvas import Canvas, Worksheet
from claustro.files.writers.index_sheet import IndexEntry, input_entries, write_index
from claustro.files.writers.input_sheets import write_tables
from claustro.files.writers.live_rows import with_bodies
from claustro.files.writers.live_steps import guard, write_cell, write_step
from claustro.files.writers.result_sheets import write_page
from claustro.reports.layout import lay_out
from claustro.reports.live_book import LiveBook, LiveReport, formula_at
from claustro.reports.page import HEADER_ROW, text_height
from claustro.reports.provenance import fingerprint
from claustro.reports.roles import Role
from claustro.reports.shared_tables import warnings_table
from claustro.reports.styles import ALERT, EDITABLE, LEAD, NOTE
from claustro.tables.constants import VALUE
from claustro.tables.grid import LIVE_MARK, STAMP_ROW

_LEAD_ROW = HEADER_ROW - 1
_LONGEST_VERDICT = 330  # characters
_ROWS_THAT_MAY_GO = 1000  # deleting rows shortens the range of a conditional format


def live_bytes(report: LiveReport, origin: str, moment: datetime) -> bytes:
    """Return the workbook. `origin` names the inputs, for the line under the titles."""
    live = report.live
    canvas = Canvas(report.title, REPORT_CATEGORY, moment.astimezone(UTC))
    line = (
        f"Creado con Claustro el {moment:%d/%m/%Y}, a partir de {origin}. "
        f"Huella de los datos de entonces: {fingerprint(report.inputs)}."
    )
    warnings = replace(
        warnings_table(report.warnings),
        lead="Son los de cuando se creó este libro: no se actualizan, y sus celdas son las de los "
        "datos originales.",
    )
    entries = [
        IndexEntry(live.main.name, Role.RESULTS, f"{live.main.title}."),
        IndexEntry(live.checks.name, Role.RESULTS, f"{live.checks.title}."),
        IndexEntry(warnings.name, Role.RESULTS, "Los avisos de cuando se creó este libro."),
        *_input_entries(report),
        *(IndexEntry(step.name, Role.WORKINGS, f"{step.title}.") for step in live.steps),
    ]
    _write_main(canvas, live, line)
    write_index(canvas, entries, line)
    _write_checks(canvas, live)
    write_page(canvas, lay_out(warnings, line))
    write_tables(canvas, report.inputs)
    _tint_inputs(canvas, report)
    bodies = {}
    for sheet_index, step in enumerate(live.steps, start=len(canvas.workbook.worksheets())):
        if body := write_step(canvas, step, Role.WORKINGS):
            bodies[sheet_index] = body
    return with_bodies(canvas.finish(), bodies)


def _input_entries(report: LiveReport) -> Iterator[IndexEntry]:
    """Yield each input's entry. One that no formula reads says that, and not what it is for."""
    for entry in input_entries(report.inputs):
        if entry.name in report.live.idle:
            yield IndexEntry(entry.name, entry.role, report.live.idle[entry.name])
        else:
            yield entry


def _write_main(canvas: Canvas, live: LiveBook, line: str) -> None:
    """Draw the table as any report does, and then put a formula in place of each value."""
    page = lay_out(live.main, line)
    width = sum(page.widths)
    page.heights[_LEAD_ROW] = max(
        page.heights[_LEAD_ROW], text_height("n" * _LONGEST_VERDICT, width)
    )
    write_page(canvas, page)
    sheet = canvas.workbook.get_worksheet_by_name(page.name)
    # Without a report's stamp, Asignar cargos leaves the sheet alone and writes in another.
    canvas.write(sheet, STAMP_ROW, 0, f"{line} {LIVE_MARK}", NOTE)
    lead = formula_at(live.lead_formula, page.name, _LEAD_ROW)
    write_cell(sheet, _LEAD_ROW, 0, lead, live.main.lead, canvas.format(LEAD))
    body = range(HEADER_ROW + 1, HEADER_ROW + 1 + page.body_rows)
    for block in (each for each in page.blocks if each.row in body):
        # In a cell formatted as text, a formula shows as text once it is entered again.
        is_text = block.style.number_format == "@"
        look = canvas.format(replace(block.style, number_format=None) if is_text else block.style)
        for row, value in enumerate(block.values, start=block.row):
            formula = formula_at(live.main_formulas[block.column], page.name, row)
            write_cell(sheet, row, block.column, formula, value, look)
    guard(sheet, _LEAD_ROW, body[-1], range(len(page.widths)))
    _highlight(canvas, sheet, (_LEAD_ROW, 0, _LEAD_ROW, 0), f'=$A${body[0] + 1}=""')


def _write_checks(canvas: Canvas, live: LiveBook) -> None:
    write_step(canvas, live.checks, Role.RESULTS)  # whole, since it has columns of text
    sheet = canvas.workbook.get_worksheet_by_name(live.checks.name)
    columns = live.checks.columns
    cells = (HEADER_ROW + 1, 0, HEADER_ROW + len(columns[0].values), len(columns) - 1)
    _highlight(canvas, sheet, cells, f"=$B{HEADER_ROW + 2}>0")


def _highlight(canvas: Canvas, sheet: Worksheet, cells: Sequence[int], condition: str) -> None:
    look = canvas.workbook.add_format({"font_color": ALERT.colour, "bg_color": ALERT.fill})
    sheet.conditional_format(*cells, {"type": "formula", "criteria": condition, "format": look})


def _tint_inputs(canvas: Canvas, report: LiveReport) -> None:
    """Make yellow the cells that formulas read, which also shows the room for more rows."""
    yellow = canvas.workbook.add_format({"bg_color": EDITABLE})
    live = report.live

    def tint(name: str, rows: tuple[int, int], column: int, condition: str) -> None:
        rule = {"type": "formula", "criteria": condition, "format": yellow}
        sheet = canvas.workbook.get_worksheet_by_name(name)
        sheet.conditional_format(rows[0], column, rows[1], column, rule)

    for name, room in live.room.items():
        for column in live.read[name]:
            tint(name, (1, room + _ROWS_THAT_MAY_GO), column, f"=ROW()<={room + 1}")
    constants = report.inputs[0].sheet
    for row in live.read_constants:
        tint(constants.name, (row, row), constants.index(VALUE.name), "=ROW()>1")
