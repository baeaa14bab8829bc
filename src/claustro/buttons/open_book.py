"""The open workbook as a job's input."""

from collections.abc import Sequence
from functools import cache, partial

from claustro import jobs
from claustro.buttons.host import Click, Refusal
from claustro.jobs.task import Task
from claustro.tables.grid import Grid, Source
from claustro.tables.reading.equivalences import sheet_names

NOT_OURS = (
    "Este libro no tiene las hojas de Claustro. Cree uno con «Nuevo libro» o con «Preparar datos»."
)


class WrongWorkbook(Refusal):
    """The button is for another kind of workbook, which Claustro can offer to make."""


def sources_of(click: Click) -> list[Source]:
    """Return the workbook's sheets. Each is read when first needed, and only once."""

    def load(sheet: str) -> Grid:
        click.spreadsheet.tell(f"leyendo {sheet}")
        return click.book.read(sheet)

    click.spreadsheet.recalculate()
    return [
        Source(name, cache(partial(load, name)), load_top=cache(partial(click.book.top_rows, name)))
        for name in click.book.sheet_names()
    ]


def kind_of(sources: Sequence[Source]) -> str:
    kind = jobs.kind_of(sources)
    if kind is None:
        raise WrongWorkbook(NOT_OURS)
    return kind


def check_sheets(task: Task, sources: Sequence[Source]) -> None:
    """Refuse a workbook that has none of the task's sheets, naming the right button if any."""
    names = sheet_names(sources)
    if other := jobs.meant_instead(task, names):
        raise WrongWorkbook(f"Este libro se calcula con el botón «{other.button}».")
    if task.sheets and not task.recognises(names):
        raise WrongWorkbook(NOT_OURS)
