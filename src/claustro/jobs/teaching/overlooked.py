"""What the user meant as a limit and the plan would ignore, which a mild warning would bury."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from claustro.faculty.records.sheets import CAPACITY, MOST_COURSES, TIMETABLE, UNAVAILABLE
from claustro.jobs.teaching.staffing import Professor
from claustro.tables.book import Book
from claustro.tables.causes import summed_up
from claustro.tables.grid import is_blank
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.glossary import HEADER, IGNORE, row_to_add
from claustro.tables.schema.sheet import AnyColumn, Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import fold, nearest

_MOST_AS_A_FRACTION = 1  # of a Capacidad that was meant as a share of full time


class _Likeness(NamedTuple):
    headers: str  # a pattern of those that may stand for the column
    holds: str


_LIKENESSES: Mapping[str, _Likeness] = {
    CAPACITY.name: _Likeness(
        r"capacidad|\b(horas|carga) max|\b(max\w*|tope)\.? (de )?(horas|carga)|horas disponibles",
        "las horas ponderadas que cada uno puede atender",
    ),
    MOST_COURSES.name: _Likeness(
        r"\b(max\w*|tope|limite)\.? (de )?(materias|asignaturas)|(materias|asignaturas) max",
        "cuántas materias distintas puede dictar cada uno",
    ),
    UNAVAILABLE.name: _Likeness(
        r"disponibilidad|no disp|indisp|^disponible|no puede|horario",
        "cuándo no puede dar clase cada uno",
    ),
    TIMETABLE.name: _Likeness(
        r"horario|^dias?\b|^horas? (de )?(inicio|fin)|^hora$|^(lunes|martes)$",
        "los días y las horas juntos, como «Lu 8:00-10:00»",
    ),
}


def optional_sheet(book: Book, sheet: Sheet) -> Table | None:
    """Return the table. A sheet that is passed over for its name alone is a cause of doubt."""
    warnings, known = book.problems.warnings, len(book.problems.warnings)
    table = book.optional(sheet)
    if sheet not in book:
        message = say("El reparto no usa una hoja que se llama casi como «{}».", sheet.name)
        warnings[known:] = [Doubt.of(replace(each, message=message)) for each in warnings[known:]]
    return table


def misnamed_columns(table: Table, *columns: AnyColumn) -> Iterator[Problem]:
    """Yield a doubt for each of these columns that is blank while an unused one looks like it."""
    filled = {
        label: each for label, each in table.unused.items() if not all(map(is_blank, each.cells))
    }
    for column in columns:
        likeness = _LIKENESSES[column.name]
        alike = [
            label
            for label in filled
            if re.search(likeness.headers, fold(label)) or nearest(label, [column.name])
        ]
        if alike and all(value is None for value in table[column]):
            message = say("El reparto no usa «{}», y se hace sin «{}».", alike[0], column.name)
            remedy = say(
                "Para que cuente, escriba en una columna «{}» {}. Si es otra cosa, {}.",
                column.name,
                likeness.holds,
                row_to_add(HEADER, alike[0], IGNORE),
            )
            yield Doubt.of(filled[alike[0]].header.problem(message, remedy))


def idle_limits(
    table: Table, professors: Mapping[int, Professor], has_timetables: bool
) -> Iterator[Problem]:
    """Yield a doubt for the limits in Profesores that cannot do what they were written for."""
    absent = sorted(record for record, each in professors.items() if each.unavailable)
    if absent and not has_timetables:
        message = f"El reparto no respeta «{UNAVAILABLE.name}», porque no hay horarios."
        remedy = f"Escriba en Inscritos el «{TIMETABLE.name}» de cada sección."
        yield Doubt.of(
            summed_up(absent, lambda record: table.location(record, UNAVAILABLE), message, remedy)
        )
    tiny = sorted(
        record
        for record, each in professors.items()
        if table[CAPACITY][record] is not None and 0 < each.capacity <= _MOST_AS_A_FRACTION
    )
    if tiny:
        message = "Esta capacidad se toma como horas, pero parece una fracción de la jornada."
        remedy = "Escriba las horas ponderadas que puede atender."
        yield Doubt.of(
            summed_up(tiny, lambda record: table.location(record, CAPACITY), message, remedy)
        )
