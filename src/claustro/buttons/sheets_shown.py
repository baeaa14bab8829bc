"""The buttons that show and hide Claustro's sheets. None of them touches a sheet of the user's."""

from collections.abc import Collection, Sequence

from claustro import jobs
from claustro.buttons.freshness import mark_stale
from claustro.buttons.host import Click, Refusal
from claustro.buttons.needed_sheets import has_rows
from claustro.buttons.open_book import kind_of, sources_of
from claustro.buttons.result_sheets import ResultSheets
from claustro.buttons.result_tabs import (
    WITH_AGREEMENTS,
    all_result_titles,
    front_tables,
    result_titles,
    sheet_title,
    writing_tasks,
)
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.jobs.stated_kind import CHARTS, INDEX, INSTRUCTIONS
from claustro.jobs.task import Job
from claustro.reports.shared_tables import WARNINGS
from claustro.tables.grid import Source, is_stamp
from claustro.tables.problems import InputError
from claustro.tables.schema.sheet import Tab
from claustro.tables.text import counted, quoted


def toggle_workings(click: Click) -> str:
    """Show the sheets behind the results in sight, or hide them if they are all shown."""
    _check_changeable(click)
    workings = _workings(click)
    if not workings:
        return "Este libro todavía no tiene hojas de cálculos. Aparecen al calcular un resultado."
    if hidden := [sheet for sheet in workings if not click.book.is_visible(sheet)]:
        for sheet in hidden:
            click.book.unhide(sheet)
        mark_stale(click, sources_of(click))
        click.book.show(hidden[0])
    else:
        _hide(workings, click)
    return ""


def tidy_sheets(click: Click) -> str:
    """Leave in sight the workbook's main results, the data that they come from, and the user's."""
    _check_changeable(click)
    sources = sources_of(click)
    job = jobs.load(kind_of(sources))
    results = ResultSheets(click)
    kept = front_tables(job)
    if results.lists_warnings(WARNINGS):
        kept.append(WARNINGS)
    spare = results.find_all(title for title in all_result_titles() if title not in kept)
    spare += _idle_inputs(job, sources)
    hidden = _hide([sheet for sheet in spare if click.book.is_visible(sheet)], click)
    mark_stale(click, sources)
    if not hidden:
        return "No hay hojas que recoger."
    verb = "Se ocultó" if len(hidden) == 1 else "Se ocultaron"
    return (
        f"{verb} {counted(len(hidden), 'hoja', 'hojas')}, y no se borró nada. Para verlas todas, "
        "pulse «Mostrar todas las hojas»."
    )


def show_all_sheets(click: Click) -> str:
    """Show every sheet of Claustro's. One that the user made and hid may be private."""
    _check_changeable(click)
    results = ResultSheets(click)
    hidden = [sheet for sheet in click.book.sheet_names() if not click.book.is_visible(sheet)]
    if not hidden:
        return "Este libro no tiene hojas ocultas."
    of_the_user = []
    for sheet in hidden:
        is_guide = sheet in (INSTRUCTIONS, INDEX, CHARTS)
        if is_guide or is_stamp(results.stamp_of(sheet)) or jobs.is_sheet_name(sheet):
            click.book.unhide(sheet)
        else:
            of_the_user.append(sheet)
    mark_stale(click, sources_of(click))
    if of_the_user:
        return f"Claustro solo muestra sus propias hojas, y no tocó {quoted(of_the_user)}."
    return ""


def _check_changeable(click: Click) -> None:
    if obstacle := click.book.obstacle():
        raise Refusal(obstacle)


def _workings(click: Click) -> list[str]:
    """Return the workings of the results in sight, or of all if none is in sight."""
    results = ResultSheets(click)
    in_sight: list[str] = []
    every: list[str] = []
    for task in writing_tasks():
        others = (*front_tables(task), *WITH_AGREEMENTS, WARNINGS)
        titles = {sheet_title(task, name) for name in others}
        main = results.find(task.result_names[0])
        if main is None:
            continue
        sheets = results.find_all(title for title in result_titles(task) if title not in titles)
        every += sheets
        if click.book.is_visible(main):
            in_sight += sheets
    return list(dict.fromkeys(in_sight or every))


def _idle_inputs(job: Job, sources: Sequence[Source]) -> list[str]:
    """Return the optional sheets of input that are empty, or that only another button reads."""
    optional = {sheet.name for sheet in (*job.sheets, EQUIVALENCES) if sheet.tab is not Tab.ALWAYS}
    empty = [each.name for each in sources if each.name in optional and not has_rows(each)]
    try:
        inputs = job.check(sources).inputs
    except InputError:  # nobody can tell which of the others count
        return empty
    used = {EQUIVALENCES.name}
    for table in inputs:
        if len(table) and not table.sheet.is_for_analysis:
            used.update([table.sheet.name, *table.source_names])
    return [
        each.name
        for each in sources
        if each.name in empty or (each.name in optional and each.name not in used)
    ]


def _hide(sheets: Collection[str], click: Click) -> list[str]:
    """Hide the sheets, and return those hidden. A workbook must keep one in sight."""
    book = click.book
    hidden = list(sheets)
    others = (sheet for sheet in book.sheet_names() if sheet not in sheets)
    refuge = next(filter(book.is_visible, others), None)
    if refuge is None:
        refuge = hidden.pop(0)
    if book.active_sheet() in hidden:
        book.show(refuge)
    for sheet in hidden:
        book.hide(sheet)
    return hidden
