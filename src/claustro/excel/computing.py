"""The buttons that put a report, or a verdict on the data, into the open workbook."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

import xlwings as xw

from claustro import jobs
from claustro.excel.open_book import (
    NOT_OURS,
    compute,
    first_few,
    kind_of,
    names_in,
    obstacle_to_writing,
    show,
    show_problems,
    sources_of,
    write,
)
from claustro.excel.press import Press
from claustro.excel.problems_page import PROBLEMS, cell_links
from claustro.excel.result_sheets import Refusal, ResultSheets, is_edited, stamp_of
from claustro.tables import provenance
from claustro.tables.grid import Source
from claustro.tables.job import Checked, Job, Task
from claustro.tables.layout import lay_out
from claustro.tables.problems import InputError
from claustro.tables.report import SUMMARY, WARNINGS, Field, Report, ResultTable
from claustro.tables.text import counted, tidy


def run_job(kind: str, book: xw.Book, pressed: Press) -> str:
    return _run(jobs.load(kind), book)


def run_analysis(name: str, book: xw.Book, pressed: Press) -> str:
    from claustro.allocation.job import with_analyses

    return _run(with_analyses([name]), book)


def audit_rules(book: xw.Book, pressed: Press) -> str:
    from claustro.allocation.audit_job import AUDIT

    return _run(AUDIT, book)


def evaluate_fis(book: xw.Book, pressed: Press) -> str:
    from claustro.evaluation import task
    from claustro.files.inputs import read_fis

    path, active = pressed.files[0], book.sheets.active.name
    evaluation = task(tidy(path.name), read_fis(path))

    def on_active_sheet(sources: Sequence[Source], *rest: Any) -> Report:
        return evaluation.run([each for each in sources if each.name == active], *rest)

    return _run(replace(evaluation, run=on_active_sheet), book)


def _run(task: Task, book: xw.Book) -> str:
    names = names_in(book)
    if other := jobs.meant_instead(task, names):
        raise Refusal(f"Este libro se calcula con el botón «{other.button}».")
    if task.sheets and not task.recognises(names):
        raise Refusal(NOT_OURS)
    if obstacle := obstacle_to_writing(book):
        raise Refusal(obstacle)
    results = ResultSheets(book)
    try:
        report = compute(task, book)
    except InputError as error:
        has_results = any(results.find(name) is not None for name in task.result_names)
        kept = " Los resultados anteriores no han cambiado." * has_results
        return show_problems(book, results, error.problems, error.warnings) + kept

    current, present = provenance.fingerprint(report.inputs), book.sheet_names
    line = provenance.provenance(f"«{tidy(book.name)}»", datetime.now(), current)
    tables = _tables_to_write(task, report, current, results)
    links = {t.name: cell_links(t, present) for t in tables if t.name != WARNINGS}
    notices = write(book, results, [lay_out(table, line) for table in tables], links)
    if SUMMARY in task.result_names:
        results.discard(PROBLEMS)
    main = [report.results[0].name, *report.highlights][-1]
    show(results.find(main))
    if not report.has_result:
        notices.insert(0, f"No se obtuvo un plan. Vea la hoja {results.name_of(main)}.")
    if report.warnings and WARNINGS in task.result_names:
        total = counted(len(report.warnings), "aviso", "avisos")
        where = results.name_of(WARNINGS)
        notices.append(f"Hay {total}: lea la hoja {where} antes de presentar el resultado.")
    elif report.warnings:
        notices.append(first_few(report.warnings))
    return "\n".join(notices)


def _tables_to_write(
    task: Task, report: Report, current: str, results: ResultSheets
) -> list[ResultTable]:
    """Those that the task owns. One left from another run is emptied, unless it still holds."""
    owned = (*task.result_names, *task.optional_names)
    tables = {table.name: table for table in report.tables if table.name in owned}
    for name in owned:
        if name not in tables and (sheet := results.find(name)) is not None:
            is_current = provenance.stamped_fingerprint(stamp_of(sheet)) == current
            if not (name in task.optional_names and is_current):
                tables[name] = _left_empty(name)
    return list(tables.values())


def _left_empty(name: str) -> ResultTable:
    """Emptied, not deleted, so that no formula of the user's turns into #REF!."""
    return ResultTable(name, name, [Field("Nota")], [("El último cálculo no produce esta tabla.",)])


def validate(book: xw.Book, pressed: Press) -> str:
    job = jobs.load(kind_of(book))
    results = ResultSheets(book)
    try:
        report = job.check(sources_of(book))
    except InputError as error:
        message = show_problems(book, results, error.problems, error.warnings)
        return f"{message} {_freshness(job, results, None)}".strip()
    if report.warnings:
        message = show_problems(book, results, [], report.warnings)
    else:
        message = "Los datos no tienen errores ni avisos."
        if not obstacle_to_writing(book):
            results.discard(PROBLEMS)
    return f"{message} {_freshness(job, results, report)}".strip()


def _freshness(job: Job, results: ResultSheets, report: Checked | None) -> str:
    for name in job.result_names:
        if (sheet := results.find(name)) is not None:
            break
    else:
        return ""
    stamped = provenance.stamped_fingerprint(stamp_of(sheet))
    if report is None or stamped != provenance.fingerprint(report.inputs):
        return "Los resultados están desactualizados: los datos cambiaron después del cálculo."
    if is_edited(sheet, name):
        return f"La hoja «{sheet.name}» se modificó a mano después del cálculo."
    return "Los resultados están al día."
