"""The steps of the buttons that show and hide sheets, on a workbook that has results."""

from collections.abc import Iterator
from functools import partial

from claustro.buttons import catalogue
from claustro.buttons.rehearsal.stage import Stage
from claustro.buttons.rehearsal.verdict import Step


def sheet_steps(stage: Stage, book: str, main_result: str) -> Iterator[Step]:
    """Yield the steps. Each starts from the sheets that the one before left in sight."""
    yield catalogue.ALL_SHEETS.label, partial(_shows_all, stage, book, main_result)
    yield catalogue.TIDY.label, partial(_tidies, stage, book, main_result)
    yield catalogue.WORKINGS.label, partial(_toggles, stage, book)


def _shows_all(stage: Stage, book: str, main_result: str) -> bool:
    stage.show(book, main_result)
    stage.press(catalogue.ALL_SHEETS)
    return _in_sight(stage, book) == set(stage.sheet_names(book))


def _tidies(stage: Stage, book: str, main_result: str) -> bool:
    sheets = set(stage.sheet_names(book))
    stage.press(catalogue.TIDY)
    left = _in_sight(stage, book)
    return main_result in left and left < sheets and set(stage.sheet_names(book)) == sheets


def _toggles(stage: Stage, book: str) -> bool:
    before = _in_sight(stage, book)
    stage.press(catalogue.WORKINGS)
    with_workings = _in_sight(stage, book)
    stage.press(catalogue.WORKINGS)
    return before < with_workings and _in_sight(stage, book) == before


def _in_sight(stage: Stage, book: str) -> set[str]:
    return {sheet for sheet in stage.sheet_names(book) if stage.is_visible(book, sheet)}
