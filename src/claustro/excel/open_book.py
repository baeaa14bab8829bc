"""What every button does with the open workbook: read it, write to it, and show its problems."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import partial

import xlwings as xw

from claustro import jobs
from claustro.excel import native
from claustro.excel.painting import Links
from claustro.excel.problems_page import PROBLEMS, problems_page
from claustro.excel.reading import book_sources
from claustro.excel.result_sheets import Refusal, ResultSheets
from claustro.tables.equivalences import sheet_names
from claustro.tables.grid import Source
from claustro.tables.job import Task, silent
from claustro.tables.layout import Page
from claustro.tables.problems import Problem
from claustro.tables.report import Report
from claustro.tables.text import counted

NOT_OURS = (
    "Este libro no tiene las hojas de Claustro. Cree uno con «Nuevo libro» o con «Importar CSV»."
)


def names_in(book: xw.Book) -> list[str]:
    return sheet_names(book_sources(book, silent))


def kind_of(book: xw.Book) -> str:
    kind = jobs.recognising(names_in(book))
    if kind is None:
        raise Refusal(NOT_OURS)
    return kind


def obstacle_to_writing(book: xw.Book) -> str:
    if native.is_read_only(book):
        return "El libro es de solo lectura. Guarde una copia y trabaje en ella."
    if native.has_protected_structure(book):
        return "El libro está protegido. Pulse Revisar > Proteger libro para quitar la protección."
    return ""


def tell(book: xw.Book, step: str) -> None:
    book.app.status_bar = f"Claustro: {step}…"


def sources_of(book: xw.Book) -> list[Source]:
    if book.app.calculation == "manual":  # its formulas may be showing old values
        book.app.calculate()
    return book_sources(book, partial(tell, book))


def compute(job: Task, book: xw.Book) -> Report:
    return job.run(sources_of(book), {}, partial(tell, book))


@contextmanager
def _quiet(app: xw.App) -> Iterator[None]:
    with app.properties(screen_updating=False, enable_events=False, calculation="manual"):
        yield
    if app.calculation == "manual":  # formulas that point at the results must follow them
        app.calculate()


def write(
    book: xw.Book,
    results: ResultSheets,
    pages: Sequence[Page],
    links: Mapping[str, Links],
) -> list[str]:
    with _quiet(book.app):
        return results.replace(pages, links, partial(tell, book))


def show(sheet: xw.Sheet | None) -> None:
    if sheet is not None:
        with suppress(Exception):  # xlwings refuses while another Excel is in front
            sheet.activate()


def show_problems(
    book: xw.Book, results: ResultSheets, errors: Sequence[Problem], warnings: Sequence[Problem]
) -> str:
    if errors:
        found = f"Hay {counted(len(errors), 'error', 'errores')} en los datos."
    else:
        found = f"No hay errores, pero sí {counted(len(warnings), 'aviso', 'avisos')}."
    if obstacle := obstacle_to_writing(book):
        return f"{found}\n\n{first_few(errors or warnings)}\n\n{obstacle}"
    page, links = problems_page(errors, warnings, book.sheet_names, datetime.now())
    notices = write(book, results, [page], {page.name: links})
    show(results.find(PROBLEMS))
    where = f"Vea la hoja {results.name_of(PROBLEMS)}: cada fila lleva a su celda."
    return " ".join([found, where, *notices])


def first_few(problems: Sequence[Problem], most: int = 4) -> str:
    rest = [f"Y {len(problems) - most} más."] if len(problems) > most else []
    return "\n".join([*map(str, problems[:most]), *rest])
