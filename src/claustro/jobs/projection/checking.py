"""What Validar datos says of the sheets of Proyectar."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.allocating import allocate_book
from claustro.faculty.workbook import open_book
from claustro.jobs.projection import doubts
from claustro.jobs.projection.outlook import Outlook
from claustro.jobs.projection.reading import read_assumptions, read_sheets
from claustro.tables.grid import Source
from claustro.tables.problems import Problem, in_sheet_order
from claustro.tables.sentence import say


def own_problems(sources: Sequence[Source]) -> list[Problem]:
    """Return the problems of those sheets, in a workbook where Asignar cargos found no error.

    All are warnings, since none keeps Asignar cargos from its result.
    """
    book = open_book(sources)
    apart = book.with_tables({})
    problems = apart.problems
    given = read_sheets(apart, is_required=False)
    if given.projection:
        today = allocate_book(book, {})
        assumed = read_assumptions(given, today.faculty, today.constants, problems)
        if assumed:
            problems.warnings += doubts.about_assumptions(Outlook(today, assumed))
    errors = [
        replace(each, message=say("{} Impide Proyectar, pero no Asignar cargos.", each.message))
        for each in problems.errors
    ]
    return in_sheet_order([*errors, *problems.warnings])
