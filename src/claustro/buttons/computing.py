"""The buttons that put a report, or a verdict on the data, into the open workbook."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from claustro import jobs
from claustro.buttons.catalogue import Calculation
from claustro.buttons.delivery import deliver, why_not_written
from claustro.buttons.host import Click, Refusal
from claustro.buttons.open_book import check_sheets, kind_of, sources_of
from claustro.buttons.problems_page import first_few, problems_page
from claustro.buttons.result_sheets import ResultSheets
from claustro.files import fault_log
from claustro.jobs.manifest import settings_of
from claustro.jobs.task import Checked, Job, Task
from claustro.reports import provenance
from claustro.reports.report import Report
from claustro.reports.shared_tables import PROBLEMS
from claustro.tables.grid import Source
from claustro.tables.problems import InputError, Problem, ProblemKind
from claustro.tables.text import counted, tidy


def calculate(calculation: Calculation, click: Click) -> str:
    if calculation.entry.takes_system:
        return _evaluate_system(calculation, click)
    task = calculation.manifest.task(calculation.entry, calculation.flags)
    return calculate_task(task, settings_of(calculation.flags), click)


def _evaluate_system(calculation: Calculation, click: Click) -> str:
    """Evaluate the chosen .fis file on the active sheet."""
    from claustro.files.inputs import read_fis

    path, active = click.files[0], click.book.active_sheet()
    sources = [source for source in sources_of(click) if source.name == active]
    if not sources:
        label = calculation.button.label
        raise Refusal(f"Vaya a la hoja que tiene los puntos y vuelva a pulsar «{label}».")
    task = calculation.manifest.load(calculation.entry.task)(tidy(path.name), read_fis(path))
    check_sheets(task, sources)
    try:
        report = task.run(sources, {}, click.spreadsheet.tell)
    except InputError as error:
        return _show_failure(task, error, click)
    return deliver(task, report, sources, click)


def calculate_task(task: Task, overrides: Mapping[str, str], click: Click) -> str:
    """Put the task's report, or else its problems, into the workbook. Return the message."""
    try:
        report, sources = run_on_book(task, overrides, click)
    except InputError as error:
        return _show_failure(task, error, click)
    return deliver(task, report, sources, click)


def run_on_book(
    task: Task, overrides: Mapping[str, str], click: Click
) -> tuple[Report, list[Source]]:
    """Return the task's report on the open workbook, and the sheets as it read them.

    If the posts must go by turns and do not, offer to change that, and run again.
    Raises InputError, or Refusal if the workbook is not the task's.
    """
    sources = sources_of(click)
    check_sheets(task, sources)
    try:
        return task.run(sources, overrides, click.spreadsheet.tell), sources
    except InputError as error:
        if not _switches_to_turns(error, click):
            raise
    sources = sources_of(click)
    return task.run(sources, overrides, click.spreadsheet.tell), sources


def _switches_to_turns(error: InputError, click: Click) -> bool:
    needing = [problem for problem in error.problems if problem.kind is ProblemKind.NEEDS_TURNS]
    if not needing:
        return False
    from claustro.buttons.turns_offer import offer_turns

    return offer_turns(click, needing[0].message)


def _show_failure(task: Task, error: InputError, click: Click) -> str:
    message = show_problems(click, error.problems, error.warnings)
    if any(map(ResultSheets(click).find, task.result_names)):
        message += " Los resultados anteriores no han cambiado."
    return message


def validate(click: Click) -> str:
    sources = sources_of(click)
    kind = kind_of(sources)
    job = jobs.load(kind)
    results = ResultSheets(click)
    try:
        checked = jobs.check(kind, sources)
    except InputError as error:
        message = show_problems(click, error.problems, error.warnings)
        return f"{message} {_freshness(job, sources, results, None)}".strip()
    if checked.warnings:
        message = show_problems(click, [], checked.warnings)
    else:
        message = "Los datos no tienen errores ni avisos."
        results.discard(PROBLEMS)
    return f"{message} {_freshness(job, sources, results, checked)}".strip()


def show_problems(click: Click, errors: Sequence[Problem], warnings: Sequence[Problem]) -> str:
    """List the problems on a sheet, and return a message. If that fails, it names the first few."""
    if errors:
        found = f"Hay {counted(len(errors), 'error', 'errores')} en los datos."
    else:
        found = f"No hay errores, pero sí {counted(len(warnings), 'aviso', 'avisos')}."
    results = ResultSheets(click)
    how_to_follow = click.spreadsheet.phrases.follow_link
    page = problems_page(errors, warnings, click.book.sheet_names(), datetime.now(), how_to_follow)
    try:
        notices = results.write([page])
    except Exception as error:
        return f"{found}\n\n{first_few(errors or warnings)}\n\n{why_not_written(error)}"
    sheet = results.find(PROBLEMS) or PROBLEMS
    with fault_log.tolerated("showing the problems"):
        click.book.show(sheet)
    return " ".join([found, f"Vea la hoja {sheet}: cada fila lleva a su celda.", *notices])


def _freshness(
    job: Job, sources: Sequence[Source], results: ResultSheets, checked: Checked | None
) -> str:
    for name in job.result_names:
        if (sheet := results.find(name)) is not None:
            break
    else:
        return ""
    stamped = provenance.stamped_fingerprint(results.stamp_of(sheet))
    if stamped is None:
        return (
            "No se puede saber si los resultados están al día, porque son de una versión anterior "
            "de Claustro. Vuelva a calcularlos."
        )
    if checked is None or not provenance.still_holds(stamped, checked.inputs, sources, job.sheets):
        return "Los resultados están desactualizados: los datos cambiaron después del cálculo."
    if results.is_edited(sheet, name):
        return f"La hoja «{sheet}» se modificó a mano después del cálculo."
    return "Los resultados están al día."
