"""What each button does. Each returns its one message, or nothing."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import xlwings as xw

from claustro import jobs
from claustro.excel import native
from claustro.excel.painting import Links
from claustro.excel.press import Press, rehearsal_folder
from claustro.excel.problems_page import PROBLEMS, cell_links, problems_page
from claustro.excel.reading import book_sources
from claustro.excel.result_sheets import Refusal, ResultSheets, is_edited, stamp_of
from claustro.tables import provenance
from claustro.tables.equivalences import sheet_names
from claustro.tables.grid import Source
from claustro.tables.job import Checked, Job, Task, Template, silent
from claustro.tables.kinds import NO
from claustro.tables.layout import Page, lay_out
from claustro.tables.problems import InputError, Problem
from claustro.tables.report import SUMMARY, WARNINGS, Field, Report, ResultTable
from claustro.tables.text import counted, quoted, tidy

_NOT_OURS = (
    "Este libro no tiene las hojas de Claustro. Cree uno con «Nuevo libro» o con «Importar CSV»."
)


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
    names = _sheet_names(book)
    if other := jobs.meant_instead(task, names):
        raise Refusal(f"Este libro se calcula con el botón «{other.button}».")
    if task.sheets and not task.recognises(names):
        raise Refusal(_NOT_OURS)
    if obstacle := _obstacle(book):
        raise Refusal(obstacle)
    results = ResultSheets(book)
    try:
        report = _compute(task, book)
    except InputError as error:
        has_results = any(results.find(name) is not None for name in task.result_names)
        kept = " Los resultados anteriores no han cambiado." * has_results
        return _show_problems(book, results, error.problems, error.warnings) + kept

    line = provenance.provenance(f"«{tidy(book.name)}»", datetime.now(), report.inputs)
    tables = _tables_to_write(task, report, results)
    links = {t.name: cell_links(t, book.sheet_names) for t in tables if t.name != WARNINGS}
    notices = _write(book, results, [lay_out(table, line) for table in tables], links)
    if SUMMARY in task.result_names:
        results.discard(PROBLEMS)
    main = [report.results[0].name, *report.highlights][-1]
    _show(results.find(main))
    if not report.has_result:
        notices.insert(0, f"No se obtuvo un plan. Vea la hoja {results.name_of(main)}.")
    if report.warnings and WARNINGS in task.result_names:
        total = counted(len(report.warnings), "aviso", "avisos")
        where = results.name_of(WARNINGS)
        notices.append(f"Hay {total}: lea la hoja {where} antes de presentar el resultado.")
    elif report.warnings:
        notices.append(_first_few(report.warnings))
    return "\n".join(notices)


def _tables_to_write(task: Task, report: Report, results: ResultSheets) -> list[ResultTable]:
    """Those that the task owns. One left from another run is emptied, unless it still holds."""
    owned = (*task.result_names, *task.optional_names)
    tables = {table.name: table for table in report.tables if table.name in owned}
    current = provenance.fingerprint(report.inputs)
    for name in owned:
        if name not in tables and (sheet := results.find(name)) is not None:
            is_current = provenance.stamped_fingerprint(stamp_of(sheet)) == current
            if not (name in task.optional_names and is_current):
                tables[name] = _left_empty(name)
    return list(tables.values())


def validate(book: xw.Book, pressed: Press) -> str:
    job = jobs.load(_kind_of(book))
    results = ResultSheets(book)
    try:
        report = job.check(_sources(book))
    except InputError as error:
        message = _show_problems(book, results, error.problems, error.warnings)
        return f"{message} {_freshness(job, results, None)}".strip()
    if report.warnings:
        message = _show_problems(book, results, [], report.warnings)
    else:
        message = "Los datos no tienen errores ni avisos."
        if not _obstacle(book):
            results.discard(PROBLEMS)
    return f"{message} {_freshness(job, results, report)}".strip()


def export_model(book: xw.Book, pressed: Press) -> str:
    from claustro.files.destination import is_free, numbered
    from claustro.files.exporting import export

    kind = _kind_of(book)
    job = jobs.load(kind)
    try:
        report = _compute(job, book)
    except InputError as error:
        return _show_problems(book, ResultSheets(book), error.problems, error.warnings)
    folder = _folder(book.app, pressed)
    sets = ([p.with_suffix(s) for s in job.export_suffixes] for p in numbered(folder, kind))
    paths = next(paths for paths in sets if all(map(is_free, paths)))
    for path in paths:
        export(report, path)
    return f"El modelo está guardado en {folder}, como {quoted(path.name for path in paths)}."


def copy_without_names(book: xw.Book, pressed: Press) -> str:
    from claustro.allocation.parameters import WITH_NAMES
    from claustro.files.destination import is_free, numbered
    from claustro.files.report_file import save_report

    if _kind_of(book) != "cargos":
        raise Refusal(
            "Solo un libro de cargos lleva nombres y cédulas. Este puede circular tal cual."
        )
    try:
        report = jobs.load("cargos").run(_sources(book), {WITH_NAMES.name: NO}, silent)
    except InputError as error:
        return _show_problems(book, ResultSheets(book), error.problems, error.warnings)
    path = next(filter(is_free, numbered(_folder(book.app, pressed), "informe sin nombres")))
    save_report(report, f"«{tidy(book.name)}»", path)
    return f"El informe, sin nombres ni cédulas, está guardado en {path}."


def new_workbook(kind: str, with_example: bool, book: xw.Book, pressed: Press) -> str:
    _, message = _create(jobs.load(kind).template(with_example), kind, book, pressed)
    return message


def import_csv(book: xw.Book, pressed: Press) -> str:
    from claustro.files.importing import imported

    _progress(book, "leyendo los archivos")
    try:
        kind, template, notices = imported(pressed.files)
    except InputError as error:
        raise Refusal(f"No se importó nada.\n\n{_first_few(error.problems)}") from error
    created, message = _create(template, kind, book, pressed)
    verdict = validate(created, pressed)
    return "\n\n".join(filter(None, [message, _first_few(notices), verdict]))


ACTIONS: Mapping[str, Callable[[xw.Book, Press], str]] = {
    "blank": partial(new_workbook, "cargos", False),
    "example": partial(new_workbook, "cargos", True),
    "blankGoals": partial(new_workbook, "metas", False),
    "exampleGoals": partial(new_workbook, "metas", True),
    "blankWorkforce": partial(new_workbook, "personal", False),
    "exampleWorkforce": partial(new_workbook, "personal", True),
    "blankModel": partial(new_workbook, "modelo", False),
    "exampleModel": partial(new_workbook, "modelo", True),
    "import": import_csv,
    "export": export_model,
    "validate": validate,
    "allocate": partial(run_job, "cargos"),
    "circulate": copy_without_names,
    "scenarios": partial(run_analysis, "escenarios"),
    "future": partial(run_analysis, "futuro"),
    "firmness": partial(run_analysis, "firmeza"),
    "rises": partial(run_analysis, "mejoras"),
    "audit": audit_rules,
    "evaluate": evaluate_fis,
    "plan": partial(run_job, "metas"),
    "design": partial(run_job, "personal"),
    "solve": partial(run_job, "modelo"),
}


def _sheet_names(book: xw.Book) -> list[str]:
    return sheet_names(book_sources(book, silent))


def _kind_of(book: xw.Book) -> str:
    kind = jobs.recognising(_sheet_names(book))
    if kind is None:
        raise Refusal(_NOT_OURS)
    return kind


def _folder(app: xw.App, pressed: Press) -> Path:
    return rehearsal_folder() if pressed.rehearsal else native.default_folder(app)


def _obstacle(book: xw.Book) -> str:
    if native.is_read_only(book):
        return "El libro es de solo lectura. Guarde una copia y trabaje en ella."
    if native.has_protected_structure(book):
        return "El libro está protegido. Pulse Revisar > Proteger libro para quitar la protección."
    return ""


def _progress(book: xw.Book, step: str) -> None:
    book.app.status_bar = f"Claustro: {step}…"


def _sources(book: xw.Book) -> list[Source]:
    if book.app.calculation == "manual":  # its formulas may be showing old values
        book.app.calculate()
    return book_sources(book, partial(_progress, book))


def _compute(job: Task, book: xw.Book) -> Report:
    return job.run(_sources(book), {}, partial(_progress, book))


@contextmanager
def _quiet(app: xw.App) -> Iterator[None]:
    with app.properties(screen_updating=False, enable_events=False, calculation="manual"):
        yield
    if app.calculation == "manual":  # formulas that point at the results must follow them
        app.calculate()


def _write(
    book: xw.Book,
    results: ResultSheets,
    pages: Sequence[Page],
    links: Mapping[str, Links],
) -> list[str]:
    with _quiet(book.app):
        return results.replace(pages, links, partial(_progress, book))


def _show(sheet: xw.Sheet | None) -> None:
    if sheet is not None:
        with suppress(Exception):  # xlwings refuses while another Excel is in front
            sheet.activate()


def _left_empty(name: str) -> ResultTable:
    """Emptied, not deleted, so that no formula of the user's turns into #REF!."""
    return ResultTable(name, name, [Field("Nota")], [("El último cálculo no produce esta tabla.",)])


def _show_problems(
    book: xw.Book, results: ResultSheets, errors: Sequence[Problem], warnings: Sequence[Problem]
) -> str:
    if errors:
        found = f"Hay {counted(len(errors), 'error', 'errores')} en los datos."
    else:
        found = f"No hay errores, pero sí {counted(len(warnings), 'aviso', 'avisos')}."
    if obstacle := _obstacle(book):
        return f"{found}\n\n{_first_few(errors or warnings)}\n\n{obstacle}"
    page, links = problems_page(errors, warnings, book.sheet_names, datetime.now())
    notices = _write(book, results, [page], {page.name: links})
    _show(results.find(PROBLEMS))
    where = f"Vea la hoja {results.name_of(PROBLEMS)}: cada fila lleva a su celda."
    return " ".join([found, where, *notices])


def _first_few(problems: Sequence[Problem], most: int = 4) -> str:
    rest = [f"Y {len(problems) - most} más."] if len(problems) > most else []
    return "\n".join([*map(str, problems[:most]), *rest])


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


def _create(template: Template, kind: str, book: xw.Book, pressed: Press) -> tuple[xw.Book, str]:
    from claustro.files.destination import is_free, numbered
    from claustro.files.template_file import save_template

    _progress(book, "creando el libro")
    app = book.app
    folder = _folder(app, pressed)
    # Excel cannot open two workbooks of one name, whatever their folders.
    taken = {each.name.casefold() for each in app.books}
    path = next(p for p in numbered(folder, kind) if is_free(p) and p.name.casefold() not in taken)
    save_template(template, path)
    return app.books.open(path), f"El libro nuevo está guardado en {path}."
