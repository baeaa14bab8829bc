"""The buttons that put a report, or a verdict on the data, into the open workbook."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from claustro import jobs
from claustro.buttons.catalogue import Calculation
from claustro.buttons.delivery import deliver, why_not_written
from claustro.buttons.freshness import Freshness
from claustro.buttons.host import Click, Refusal
from claustro.buttons.needed_sheets import show_inputs_of, show_sheets_of
from claustro.buttons.open_book import check_sheets, kind_of, sources_of
from claustro.buttons.problems_page import first_few, problems_page
from claustro.buttons.result_sheets import ResultSheets
from claustro.buttons.result_tabs import sheet_title
from claustro.files import fault_log
from claustro.jobs.manifest import settings_of
from claustro.jobs.task import Job, Task
from claustro.reports import provenance
from claustro.reports.report import Report
from claustro.reports.shared_tables import PROBLEMS
from claustro.tables.causes import by_cause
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
        report, sources = _run(task, overrides, click)
    except _Failure as failure:
        if _is_a_slip(task, failure.error, click):
            return _point_at_slip(failure.error.problems, click)
        Freshness(click, task, failure.sources).update_marks()
        return _show_failure(task, failure.error, click)
    return deliver(task, report, sources, click)


def run_on_book(
    task: Task, overrides: Mapping[str, str], click: Click
) -> tuple[Report, list[Source]]:
    """Return a report that goes to a file of its own, and the sheets as the task read them.

    The workbook's own results are marked if they are out of date. Raises InputError, or Refusal if
    the workbook is not the task's.
    """
    try:
        report, sources = _run(task, overrides, click)
    except _Failure as failure:
        Freshness(click, task, failure.sources).update_marks()
        raise failure.error from None
    show_inputs_of(report, sources, click)
    Freshness(click, task, sources, report.deciding_inputs).update_marks()
    return report, sources


class _Failure(Exception):
    """An error in the data, with the sheets as they were read."""

    def __init__(self, error: InputError, sources: Sequence[Source]) -> None:
        super().__init__()
        self.error, self.sources = error, sources


def _run(task: Task, overrides: Mapping[str, str], click: Click) -> tuple[Report, list[Source]]:
    """Run the task. If the posts must go by turns and do not, offer that, and run again."""
    sources = sources_of(click)
    check_sheets(task, sources)
    try:
        return task.run(sources, overrides, click.spreadsheet.tell), sources
    except InputError as error:
        if not _switches_to_turns(error, click):
            raise _Failure(error, sources) from error
    sources = sources_of(click)
    try:
        return task.run(sources, overrides, click.spreadsheet.tell), sources
    except InputError as error:
        raise _Failure(error, sources) from error


def _is_a_slip(task: Task, error: InputError, click: Click) -> bool:
    """Tell whether data that were good have one fault, which listing would make final."""
    if click.book.can_keep_undo or click.changes or len(by_cause(error.problems)) > 1:
        return False
    first = error.problems[0]
    if not first.cell or first.sheet not in click.book.sheet_names():
        return False
    results = ResultSheets(click)
    has_run = results.find(sheet_title(task, task.result_names[0])) is not None
    return has_run and results.find(PROBLEMS) is None and click.book.is_visible(first.sheet)


def _point_at_slip(problems: Sequence[Problem], click: Click) -> str:
    with fault_log.tolerated("showing the sheet with the error"):
        click.book.show(problems[0].sheet)
    return (
        f"Hay {counted(len(problems), 'error', 'errores')} en los datos.\n\n"
        f"{first_few(problems)}\n\n"
        "Claustro no tocó el libro, para que usted pueda deshacer su último cambio. Los resultados "
        "anteriores no han cambiado, y no son los de estos datos. Para tener la lista en una hoja, "
        "pulse Validar datos."
    )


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
        return f"{message} {_freshness(job, Freshness(click, job, sources), results)}".strip()
    freshness = Freshness(click, job, sources, checked.inputs, complete=True)
    verdict = _freshness(job, freshness, results)  # now, while every source is still a sheet
    if checked.warnings:
        message = show_problems(click, [], checked.warnings)
    else:
        message = "Los datos no tienen errores ni avisos."
        results.discard(PROBLEMS)
    return f"{message} {verdict}".strip()


def show_problems(click: Click, errors: Sequence[Problem], warnings: Sequence[Problem]) -> str:
    """List the problems on a sheet, and return a message. If that fails, it names the first few."""
    if errors:
        found = f"Hay {counted(len(errors), 'error', 'errores')} en los datos."
    else:
        found = f"No hay errores, pero sí {counted(len(warnings), 'aviso', 'avisos')}."
    results = ResultSheets(click)
    how_to_follow = click.spreadsheet.phrases.follow_link
    present = click.book.sheet_names()
    page = problems_page(errors, warnings, present, datetime.now(), how_to_follow)
    try:
        notices = results.write([page], keeps_undo=True)
    except Exception as error:
        return f"{found}\n\n{first_few(errors or warnings)}\n\n{why_not_written(error)}"
    show_sheets_of([*errors, *warnings], present, click)
    sheet = results.find(PROBLEMS) or PROBLEMS
    with fault_log.tolerated("showing the problems"):
        click.book.show(sheet)
    return " ".join([found, f"Vea la hoja {sheet}: cada fila lleva a su celda.", *notices])


def _freshness(job: Job, freshness: Freshness, results: ResultSheets) -> str:
    """Mark the results that are out of date, and say how they all stand."""
    freshness.update_marks()
    main = next((name for name in job.result_names if results.find(name)), None)
    sheet = results.find(main) if main else None
    if sheet in freshness.stale:
        return "Los resultados están desactualizados: los datos cambiaron después del cálculo."
    remarks = []
    if main and sheet:
        if provenance.stamped_fingerprint(results.stamp_of(sheet)) is None:
            remarks.append(
                "No se puede saber si los resultados están al día, porque son de una versión "
                "anterior de Claustro. Vuelva a calcularlos."
            )
        elif results.is_edited(sheet, main):
            remarks.append(f"La hoja «{sheet}» se modificó a mano después del cálculo.")
    if freshness.stale:
        remarks.append(
            f"Hay resultados desactualizados: {freshness.stale_in_words()}. Para ponerlos al día, "
            "pulse el botón que los calculó."
        )
    if not remarks and freshness.has_results:
        return "Los resultados están al día."
    return " ".join(remarks)
