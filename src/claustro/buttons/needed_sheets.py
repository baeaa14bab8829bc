"""Showing the hidden sheets of input that a result comes from, or that a problem points at."""

from collections.abc import Iterable, Sequence

from claustro.buttons.host import Click
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.files import fault_log
from claustro.reports.report import Report
from claustro.tables.grid import Source, is_blank
from claustro.tables.problems import InputError, Problem
from claustro.tables.schema.sheet import Tab


def show_inputs_of(report: Report, sources: Sequence[Source], click: Click) -> None:
    """Show the optional sheets whose rows count. Any other is hidden by the user's own choice."""
    optional = (table for table in report.inputs if table.sheet.tab is not Tab.ALWAYS)
    read = {table.sheet.name for table in optional if len(table)}
    read.update(each.name for each in sources if each.name == EQUIVALENCES.name and has_rows(each))
    _unhide(read.intersection(each.name for each in sources), click)


def show_sheets_of(problems: Sequence[Problem], sheet_names: Iterable[str], click: Click) -> None:
    """Show where the problems are, and Equivalencias if a remedy asks for a row there."""
    wanted = {problem.sheet for problem in problems}
    if any(EQUIVALENCES.name in problem.remedy for problem in problems):
        wanted.add(EQUIVALENCES.name)
    _unhide(wanted.intersection(sheet_names), click)


def has_rows(source: Source) -> bool:
    try:
        rows = source.load().rows
    except InputError:  # a value very far from the others
        return True
    return any(not is_blank(cell) for row in rows[1:] for cell in row)


def _unhide(wanted: Iterable[str], click: Click) -> None:
    book = click.book
    with fault_log.tolerated("showing the sheets of data"):
        hidden = [sheet for sheet in wanted if not book.is_visible(sheet)]
        if hidden and not book.obstacle():
            for sheet in hidden:
                book.unhide(sheet)
