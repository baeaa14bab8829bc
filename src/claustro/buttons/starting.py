"""The buttons of Nuevo libro that start a workbook from the open one."""

from functools import partial

from claustro import jobs
from claustro.buttons import file_names
from claustro.buttons.catalogue import NewFromRoster
from claustro.buttons.computing import show_problems
from claustro.buttons.host import Click, Refusal
from claustro.buttons.open_book import sources_of
from claustro.buttons.problems_page import first_few
from claustro.buttons.saving import create_workbook
from claustro.tables.problems import Doubt, InputError
from claustro.tables.reading.equivalences import sheet_names
from claustro.tables.text import counted


def start_from_roster(new: NewFromRoster, click: Click) -> str:
    from claustro.files import starting
    from claustro.files.writers.started_file import NOTICES, advice, save_started

    sources = sources_of(click)
    if not jobs.load(jobs.ROSTER_KIND).recognises(sheet_names(sources)):
        raise Refusal(
            "Este libro no tiene la nómina. Vaya a su libro de cargos, el de la hoja Profesores, "
            f"y vuelva a pulsar «{new.button.label}»."
        )
    today = starting.roster_of(sources, [click.book.name])
    earlier = starting.earlier_roster_in(click.files) if new.takes_earlier else None
    try:
        started = starting.started_from(new.kind, today, earlier, progress=click.spreadsheet.tell)
    except InputError as error:
        # The sheet of problems links to cells, which must be of the open workbook.
        if any(problem.file for problem in error.problems):
            raise Refusal(f"No se creó el libro.\n\n{first_few(error.problems)}") from error
        return f"No se creó el libro. {show_problems(click, error.problems, error.warnings)}"
    stem = file_names.for_started(new.kind, click)
    _, created = create_workbook(stem, partial(save_started, started), click.spreadsheet)
    warnings = [*started.warnings, *started.reading_warnings]
    doubts = [each for each in warnings if isinstance(each, Doubt)]
    # Validar datos gives the open workbook's other warnings, but nothing else gives these.
    of_chosen_files = [each for each in started.reading_warnings if each.file]
    paragraphs = [
        f"{created} {started.assumption}".strip(),
        advice(started),
        first_few([*doubts, *of_chosen_files], most=2),
    ]
    if started.warnings:
        count = counted(len(started.warnings), "aviso", "avisos")
        paragraphs.append(f"Hay {count} en la hoja {NOTICES}.")
    return "\n\n".join(filter(None, paragraphs))
