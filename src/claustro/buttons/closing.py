"""Cerrar ronda: making and opening the next round's workbook. This one's data never change."""

from collections.abc import Sequence
from functools import partial

from claustro import jobs
from claustro.buttons.catalogue import Calculation
from claustro.buttons.computing import show_problems
from claustro.buttons.delivery import origin_of
from claustro.buttons.freshness import mark_stale
from claustro.buttons.host import Click
from claustro.buttons.open_book import check_sheets, sources_of
from claustro.buttons.result_sheets import ResultSheets
from claustro.buttons.saving import create_workbook
from claustro.faculty.results import RESULTS
from claustro.files.writers.report_file import save_report
from claustro.jobs.allocation.report.posts import POSTS
from claustro.jobs.task import NextWorkbook
from claustro.reports import provenance
from claustro.reports.report import Report
from claustro.tables.grid import Source
from claustro.tables.problems import InputError

_QUESTION = (
    "La ronda se cierra con los cargos que salen de los datos actuales, que pueden ser otros. Para "
    "verlos antes, responda que no y pulse Asignar cargos.\n\n¿Cerrar la ronda de todos modos?"
)


def close_round(calculation: Calculation, click: Click) -> str:
    """Ask first if the posts on the user's sheets may not be those that would be granted."""
    sources = sources_of(click)
    task = calculation.manifest.task(calculation.entry)
    check_sheets(task, sources)
    try:
        report = task.run(sources, {}, click.spreadsheet.tell)
        doubt = _why_results_may_differ(report, sources, click)
    except InputError as error:
        return f"La ronda no se cerró. {show_problems(click, error.problems, error.warnings)}"
    assert isinstance(report, NextWorkbook)
    mark_stale(click, sources)
    if doubt and not click.confirm(f"{doubt} {_QUESTION}"):
        return "La ronda no se cerró."
    save = partial(save_report, report, origin_of(click))
    _, message = create_workbook(report.file_label, save, click.spreadsheet)
    return f"{report.results[0].lead}\n\n{message} Su hoja Instrucciones dice cómo seguir."


def _why_results_may_differ(report: Report, sources: Sequence[Source], click: Click) -> str:
    """Return a sentence, or nothing if the workbook's results are up to date or it has none."""
    results = ResultSheets(click)
    for name in (POSTS, RESULTS):
        sheet = results.find(name)
        if sheet is None:
            continue
        stamped = provenance.stamped_fingerprint(results.stamp_of(sheet))
        if not _is_current(stamped, report, sources):
            return f"La hoja «{sheet}» no está al día con los datos."
        if results.is_edited(sheet, name):
            return (
                f"La hoja «{sheet}» se modificó a mano, y esos cambios no cuentan: lo que decida "
                "el consejo va en Acuerdos."
            )
    return ""


def _is_current(stamped: str | None, report: Report, sources: Sequence[Source]) -> bool:
    job = jobs.load(jobs.ROSTER_KIND)
    if provenance.still_holds(stamped, report.inputs, sources, job.sheets):
        return True
    # A report without names has the fingerprint of other tables, which take a run to make.
    return provenance.still_holds(stamped, job.check(sources).inputs, sources, job.sheets)
