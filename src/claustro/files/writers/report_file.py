"""A report as a workbook: its main results, an index, the others, the inputs and the workings."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from claustro.files.destination import REPORT_CATEGORY
from claustro.files.disk import unwritable, write_whole
from claustro.files.writers.canvas import Canvas
from claustro.files.writers.index_sheet import IndexEntry, input_entries, write_index
from claustro.files.writers.input_sheets import write_tables
from claustro.files.writers.result_sheets import write_page
from claustro.files.writers.sets_chart import write_sets_chart
from claustro.jobs.task import NextWorkbook
from claustro.reports.layout import lay_out
from claustro.reports.live_book import LiveReport
from claustro.reports.page import Page
from claustro.reports.provenance import fingerprint, provenance
from claustro.reports.report import Report
from claustro.reports.result_table import ResultTable
from claustro.reports.roles import Role


def save_report(report: Report, origin: str, path: Path) -> None:
    """Write the report at `path`. `origin` names the inputs, for the line under each title."""
    if isinstance(report, NextWorkbook):
        from claustro.files.preparing.workbook import carried_over
        from claustro.files.writers.prepared_file import save_prepared

        save_prepared(carried_over(report), path)
        return
    now = datetime.now().astimezone()
    try:
        if isinstance(report, LiveReport):
            from claustro.files.writers.live_file import live_bytes

            content = live_bytes(report, origin, now)
        else:
            content = _report_bytes(report, origin, now)
    except OSError as error:
        raise unwritable(path, error) from error
    write_whole(path, content)


def _report_bytes(report: Report, origin: str, now: datetime) -> bytes:
    canvas = Canvas(report.title, REPORT_CATEGORY, now.astimezone(UTC))
    line = provenance(origin, now, fingerprint(report.deciding_inputs))
    tables = report.tables
    pages = [lay_out(table, line) for table in tables]
    entries = [
        IndexEntry(table.name, page.role, _description(table))
        for table, page in zip(tables, pages, strict=True)
    ]
    by_name = {page.name: page for page in pages}
    for name in report.opening or [pages[0].name]:
        write_page(canvas, by_name.pop(name))
    write_index(canvas, [*entries, *input_entries(report.inputs, report.sets_chart)], line)
    workings = [page for page in by_name.values() if page.role is Role.WORKINGS]
    for page in by_name.values():
        if page.role is not Role.WORKINGS:
            write_page(canvas, page)
    write_tables(canvas, report.inputs)
    if chart := report.sets_chart:
        write_sets_chart(canvas, chart, next(t for t in report.inputs if t.sheet is chart.sheet))
    for page in workings:
        write_page(canvas, page)
    return canvas.finish()


def _description(table: ResultTable) -> str:
    """Return what the index says of a table: its title, unless that only repeats its name."""
    if not table.rows and table.when_empty:
        return table.when_empty
    if table.title == table.name and table.lead:
        return table.lead
    return f"{table.title}."


def pages_bytes(pages: Sequence[Page]) -> bytes:
    """Return a workbook of these pages alone, for a spreadsheet to copy them from."""
    canvas = Canvas("Hojas de resultados", REPORT_CATEGORY, datetime.now(UTC))
    for page in pages:
        # A filter's built-in name can stop a Spanish Excel from opening the file. Hosts set it.
        write_page(canvas, replace(page, has_filter=False))
    return canvas.finish()
