"""The buttons that make a new file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from claustro import jobs
from claustro.buttons import file_names
from claustro.buttons.catalogue import Calculation, NewExample
from claustro.buttons.computing import run_on_book, show_problems, validate
from claustro.buttons.delivery import free_path, origin_of
from claustro.buttons.host import Click, Refusal, Spreadsheet, Workbook
from claustro.buttons.open_book import kind_of, sources_of
from claustro.buttons.problems_page import first_few
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.files import fault_log
from claustro.files.destination import DOCUMENT_SUFFIX, is_free, numbered
from claustro.files.writers.report_file import save_report
from claustro.jobs.manifest import settings_of
from claustro.tables.problems import InputError
from claustro.tables.text import counted, quoted


def new_workbook(kind: str, with_example: bool, click: Click) -> str:
    from claustro.files.writers.template_file import save_template

    save = partial(save_template, jobs.template(kind, with_example))
    stem = file_names.for_example(kind) if with_example else kind
    _, message = create_workbook(stem, save, click.spreadsheet)
    return message


def new_example(new: NewExample, click: Click) -> str:
    from claustro.files.writers.template_file import save_template

    save = partial(save_template, jobs.other_template(new.kind, new.example))
    stem = file_names.for_example(new.kind, new.example.name)
    _, message = create_workbook(stem, save, click.spreadsheet)
    return message


def prepare_data(click: Click) -> str:
    """Make a workbook of the chosen files. The open one lends its Equivalencias, if they fit."""
    from claustro.files.preparing.workbook import prepared
    from claustro.files.writers.prepared_file import save_prepared

    open_book = {}
    is_chosen = any(file.name == click.book.name for file in click.files)
    if EQUIVALENCES.name in click.book.sheet_names() and not is_chosen:
        open_book[click.book.name] = sources_of(click)
    try:
        workbook = prepared(click.files, open_book, click.spreadsheet.tell)
    except InputError as error:
        raise Refusal(f"No se importó nada.\n\n{first_few(error.problems)}") from error
    save = partial(save_prepared, workbook)
    stem = file_names.for_prepared(workbook.template.kind)
    created, message = create_workbook(stem, save, click.spreadsheet)
    verdict = workbook.advice
    if workbook.waiting:
        verdict += " Después, pulse Validar datos."
    elif created is not None:
        verdict = f"{verdict} {_first_check(Click(click.spreadsheet, created))}".strip()
    return "\n\n".join(filter(None, [message, first_few(workbook.notices), verdict]))


def _first_check(click: Click) -> str:
    try:
        return validate(click)
    except Refusal as refusal:  # the workbook is made, and the message must say where
        return str(refusal)


def export_model(click: Click) -> str:
    from claustro.files.exporting import export

    kind = kind_of(sources_of(click))
    job = jobs.load(kind)
    if not job.export_suffixes:
        raise Refusal("Este libro no tiene un modelo que exportar.")
    try:
        report, _ = run_on_book(job, {}, click)
    except InputError as error:
        return show_problems(click, error.problems, error.warnings)
    folder = click.spreadsheet.documents_folder()
    for name in numbered(folder, kind):
        paths = [name.with_suffix(suffix) for suffix in job.export_suffixes]
        if all(map(is_free, paths)):
            break
    for path in paths:
        export(report, path)
    return f"El modelo está guardado en {folder}, como {quoted(path.name for path in paths)}."


def save_apart(calculation: Calculation, click: Click) -> str:
    """Write the report in a file of its own, and leave the workbook as it is."""
    task = calculation.manifest.task(calculation.entry, calculation.flags)
    try:
        report, _ = run_on_book(task, settings_of(calculation.flags), click)
    except InputError as error:
        return show_problems(click, error.problems, error.warnings)
    path = free_path(click.spreadsheet, file_names.for_report(report, click))
    save_report(report, origin_of(click), path)
    _launch(path, click)
    return f"El {report.file_label} está guardado en {path}."


def draft_document(calculation: Calculation, click: Click) -> str:
    """Calculate with the present cells, and save the document under a name that no file has."""
    from claustro.files.writers.document_file import save_document

    option = calculation.entry.document
    assert option is not None
    try:
        report, _ = run_on_book(calculation.manifest.task(calculation.entry), {}, click)
    except InputError as error:
        return show_problems(click, error.problems, error.warnings)
    names = numbered(
        click.spreadsheet.documents_folder(), file_names.for_document(option.name, report)
    )
    path = next(filter(is_free, (name.with_suffix(DOCUMENT_SUFFIX) for name in names)))
    save_document(report, path, click.spreadsheet.tell)
    message = f"El {option.name} está guardado en {path}."
    if not _launch(path, click):
        message += f" Ábralo con {click.spreadsheet.phrases.word_processor} para revisarlo."
    if report.warnings:
        total = counted(len(report.warnings), "aviso", "avisos")
        message += f"\nHay {total}: pulse «Validar datos» para ver el detalle."
    return message


def _launch(path: Path, click: Click) -> bool:
    with fault_log.tolerated("opening a new file"):
        return click.launch(path)
    return False


def create_workbook(
    stem: str, save: Callable[[Path], None], spreadsheet: Spreadsheet
) -> tuple[Workbook | None, str]:
    """Save a workbook under a free name, and open it. Return it, if it opened, and a message."""
    spreadsheet.tell("creando el libro")
    path = free_path(spreadsheet, stem)
    save(path)
    message = f"El libro nuevo está guardado en {path}."
    try:
        return spreadsheet.open(path), message
    except Exception as error:
        where = fault_log.record(error, "opening a new workbook")
        return None, f"{message} Ábralo usted, porque Claustro no pudo.\n\n{where}"
