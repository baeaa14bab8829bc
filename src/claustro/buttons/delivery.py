"""Getting a report to the user: into the open workbook, or else as a workbook of its own."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path, PurePath

from claustro.buttons.freshness import Freshness
from claustro.buttons.host import Click, NotRestored, Refusal, Spreadsheet
from claustro.buttons.needed_sheets import show_inputs_of, show_sheets_of
from claustro.buttons.problems_page import cell_links, first_few, linkable
from claustro.buttons.result_sheets import ResultSheets
from claustro.buttons.result_tabs import AGREEMENTS, WITH_AGREEMENTS, sheet_title, tables_to_show
from claustro.files import fault_log
from claustro.files.destination import is_free, numbered
from claustro.files.folders import documents_folder
from claustro.files.writers.report_file import save_report
from claustro.jobs.stated_kind import INSTRUCTIONS
from claustro.jobs.task import Job, Task
from claustro.reports import provenance
from claustro.reports.job_readings import JOB_READINGS
from claustro.reports.layout import lay_out
from claustro.reports.page import Page
from claustro.reports.report import Report
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.reports.shared_tables import PROBLEMS, SUMMARY, WARNINGS
from claustro.tables.causes import by_cause
from claustro.tables.grid import Source
from claustro.tables.problems import FileError
from claustro.tables.schema.table import Table
from claustro.tables.text import counted, quoted, tidy


def deliver(task: Task, report: Report, sources: Sequence[Source], click: Click) -> str:
    """Put the report where the user sees it, and return the message to show, if any."""
    warnings_title = sheet_title(task, WARNINGS)
    try:
        results = ResultSheets(click)
        has_warnings_sheet = WARNINGS in task.result_names
        were_mended = (
            has_warnings_sheet and not report.warnings and results.lists_warnings(warnings_title)
        )
        notices = _write(task, report, sources, click, results)
    except Exception as error:
        return _deliver_apart(report, click, why_not_written(error))
    main = sheet_title(task, _main_table(report))
    main_sheet = results.find(main) or main
    warnings_sheet = results.find(warnings_title) if has_warnings_sheet else None
    show_inputs_of(report, sources, click)
    show_sheets_of(report.warnings, [source.name for source in sources], click)
    if task.sheets:  # otherwise it has read none of the workbook's data
        inputs, is_job = report.deciding_inputs, isinstance(task, Job)
        Freshness(click, task, sources, inputs, is_job, results.written).update_marks()
    if SUMMARY in task.result_names:
        with fault_log.tolerated("deleting the sheet of problems"):
            results.discard(PROBLEMS)
    with fault_log.tolerated("showing the result"):
        click.book.show(main_sheet)
        if were_mended and warnings_sheet:
            click.book.hide(warnings_sheet)
    return "\n".join([*notices, *_remarks(report, main_sheet, warnings_sheet)])


def _write(
    task: Task, report: Report, sources: Sequence[Source], click: Click, results: ResultSheets
) -> list[str]:
    """Write the report's sheets, of which only the answer gets tabs. Return any notices."""
    book = click.book
    present = book.sheet_names()
    pages = _pages(task, report, sources, click, results)
    wanted = tables_to_show(task, report)
    is_first = results.find(task.result_names[0]) is None
    if is_first and AGREEMENTS in present and book.is_visible(AGREEMENTS):
        wanted.update(WITH_AGREEMENTS)
    titles = {sheet_title(task, name) for name in wanted}
    hidden = {page.name for page in pages if page.name not in titles}
    follows = None
    if is_first and isinstance(task, Job) and present[0] == INSTRUCTIONS:
        follows = INSTRUCTIONS
    return results.write(pages, hidden, follows)


def why_not_written(error: Exception) -> str:
    """Explain a failure to write in the workbook, logging it if it was not foreseen."""
    if isinstance(error, Refusal):
        return str(error)
    where = fault_log.record(error, "writing in the workbook")
    if isinstance(error, NotRestored):
        return (
            f"Claustro no pudo terminar ni restaurar {quoted(error.backups)}. No use esas hojas: "
            f"lo que tenían está en {quoted(error.backups.values())}. {where}"
        )
    return f"No se pudieron copiar las hojas, y el libro sigue como estaba. {where}"


def origin_of(click: Click) -> str:
    return f"«{tidy(click.book.name)}»"


def free_path(spreadsheet: Spreadsheet, stem: str) -> Path:
    """Return a path for a new workbook, even if the spreadsheet no longer answers."""
    folder, taken = documents_folder(), set[str]()
    with fault_log.tolerated("asking where to save"):
        folder = spreadsheet.documents_folder()
        # Excel cannot open two workbooks of one name, whatever their folders.
        taken = {name.casefold() for name in spreadsheet.open_names()}
    paths = numbered(folder, stem)
    return next(path for path in paths if is_free(path) and path.name.casefold() not in taken)


def _deliver_apart(report: Report, click: Click, reason: str) -> str:
    stem = f"{PurePath(click.book.name).stem} - {report.file_label}"
    path = free_path(click.spreadsheet, stem)
    try:
        save_report(report, origin_of(click), path)
    except FileError as error:
        raise Refusal(f"{reason}\n\nTampoco se pudo guardar el informe aparte. {error}") from error
    main = _main_table(report)
    try:
        opened = click.spreadsheet.open(path)
    except Exception as error:
        fault_log.record(error, "opening the report")
        outcome = f"El informe se guardó en un libro aparte. Ábralo usted: {path}."
    else:
        outcome = f"El informe se abrió en un libro aparte, guardado en {path}."
        with fault_log.tolerated("showing the result"):
            opened.show(main)
    stale = f"Las hojas de resultados de {origin_of(click)}, si las tiene, no se actualizaron."
    return "\n\n".join([outcome, f"{reason}\n{stale}", *_remarks(report, main, WARNINGS)])


def _main_table(report: Report) -> str:
    return report.highlights[-1] if report.highlights else report.results[0].name


def _remarks(report: Report, main_sheet: str, warnings_sheet: str | None) -> list[str]:
    remarks = []
    if not report.has_result:
        remarks.append(f"No se obtuvo un plan. Vea la hoja {main_sheet}.")
    if report.warnings and warnings_sheet:
        total = counted(len(report.warnings), "aviso", "avisos")
        if (causes := len(by_cause(report.warnings))) < len(report.warnings):
            total += f", de {counted(causes, 'causa', 'causas')}"
        remarks.append(
            f"Hay {total}: lea la hoja {warnings_sheet} antes de presentar el resultado."
        )
    elif report.warnings:
        remarks.append(first_few(report.warnings))
    return remarks


def _pages(
    task: Task, report: Report, sources: Sequence[Source], click: Click, results: ResultSheets
) -> list[Page]:
    fingerprint = provenance.fingerprint(_inputs_once_written(task, report, sources))
    line = provenance.provenance(origin_of(click), datetime.now(), fingerprint)
    present = click.book.sheet_names()
    pages = []
    report = replace(report, warnings=linkable(report.warnings, present))
    for table in _tables_to_write(task, report, sources, results):
        links = cell_links(table, present)
        pages.append(replace(lay_out(_retitled(table, task), line), links=links))
    return pages


def _inputs_once_written(task: Task, report: Report, sources: Sequence[Source]) -> Sequence[Table]:
    """Return the deciding inputs, with any sheet that the report itself gives to later runs.

    Otherwise writing that sheet would leave the report out of date at once.
    """
    inputs = report.deciding_inputs
    for table in report.results:
        if table.name not in task.lasting_names:
            continue
        written = Source.of(table.name, lay_out(table, "").values())
        sources = [*(source for source in sources if source.name != table.name), written]
        for reading in JOB_READINGS:
            if table.name in reading.sheets:
                shared = [each for each in inputs if each.sheet.name != reading.job]
                inputs = provenance.with_own_data(shared, reading, sources, task.sheets)
    return inputs


def _tables_to_write(
    task: Task, report: Report, sources: Sequence[Source], results: ResultSheets
) -> list[ResultTable]:
    """Return the report's tables that the task owns, and an empty one for each stale sheet.

    An optional table of an earlier run is not stale while the data are the same.
    """
    owned = (*task.result_names, *task.optional_names)
    written = (*owned, *task.lasting_names)
    tables = {table.name: table for table in report.tables if table.name in written}
    for name in owned:
        title = task.sheet_titles.get(name, name)
        if name not in tables and (sheet := results.find(title)) is not None:
            stamped = provenance.stamped_fingerprint(results.stamp_of(sheet))
            is_current = provenance.still_holds(stamped, report.inputs, sources, task.sheets)
            if not (name in task.optional_names and is_current):
                tables[name] = _left_empty(name)
    return list(tables.values())


def _retitled(table: ResultTable, task: Task) -> ResultTable:
    """Return the table under its sheet's name, with alerts that point at the task's own Avisos."""
    own_warnings = task.sheet_titles.get(WARNINGS, WARNINGS)
    return replace(
        table,
        name=task.sheet_titles.get(table.name, table.name),
        alerts=[each.replace(f"hoja {WARNINGS}", f"hoja {own_warnings}") for each in table.alerts],
    )


def _left_empty(name: str) -> ResultTable:
    """Return a table that empties its sheet. Deleting it would turn formulas into #REF!."""
    note: ResultColumn[str] = ResultColumn("Nota", lambda text: text)
    return ResultTable.of(name, name, [note], ["El último cálculo no produce esta tabla."])
