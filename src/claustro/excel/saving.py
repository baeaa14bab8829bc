"""The buttons that make a new file."""

from pathlib import Path

import xlwings as xw

from claustro import jobs
from claustro.excel import native
from claustro.excel.computing import validate
from claustro.excel.open_book import compute, first_few, kind_of, show_problems, sources_of, tell
from claustro.excel.press import Press, rehearsal_folder
from claustro.excel.result_sheets import Refusal, ResultSheets
from claustro.tables.job import Template, silent
from claustro.tables.kinds import NO
from claustro.tables.problems import InputError
from claustro.tables.text import quoted, tidy


def new_workbook(kind: str, with_example: bool, book: xw.Book, pressed: Press) -> str:
    _, message = _create(jobs.load(kind).template(with_example), kind, book, pressed)
    return message


def import_csv(book: xw.Book, pressed: Press) -> str:
    from claustro.files.importing import imported

    tell(book, "leyendo los archivos")
    try:
        kind, template, notices = imported(pressed.files)
    except InputError as error:
        raise Refusal(f"No se importó nada.\n\n{first_few(error.problems)}") from error
    created, message = _create(template, kind, book, pressed)
    verdict = validate(created, pressed)
    return "\n\n".join(filter(None, [message, first_few(notices), verdict]))


def export_model(book: xw.Book, pressed: Press) -> str:
    from claustro.files.destination import is_free, numbered
    from claustro.files.exporting import export

    kind = kind_of(book)
    job = jobs.load(kind)
    try:
        report = compute(job, book)
    except InputError as error:
        return show_problems(book, ResultSheets(book), error.problems, error.warnings)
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

    if kind_of(book) != "cargos":
        raise Refusal("Solo un libro de cargos lleva nombres y cédulas.")
    try:
        report = jobs.load("cargos").run(sources_of(book), {WITH_NAMES.name: NO}, silent)
    except InputError as error:
        return show_problems(book, ResultSheets(book), error.problems, error.warnings)
    path = next(filter(is_free, numbered(_folder(book.app, pressed), report.file_label)))
    save_report(report, f"«{tidy(book.name)}»", path)
    return f"El informe, sin nombres ni cédulas, está guardado en {path}."


def _folder(app: xw.App, pressed: Press) -> Path:
    return rehearsal_folder() if pressed.rehearsal else native.default_folder(app)


def _create(template: Template, kind: str, book: xw.Book, pressed: Press) -> tuple[xw.Book, str]:
    from claustro.files.destination import is_free, numbered
    from claustro.files.template_file import save_template

    tell(book, "creando el libro")
    app = book.app
    folder = _folder(app, pressed)
    # Excel cannot open two workbooks of one name, whatever their folders.
    taken = {each.name.casefold() for each in app.books}
    path = next(p for p in numbered(folder, kind) if is_free(p) and p.name.casefold() not in taken)
    save_template(template, path)
    return app.books.open(path), f"El libro nuevo está guardado en {path}."
