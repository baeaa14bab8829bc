"""The declared columns that a sheet lacks, and the columns of the sheet that nothing claimed."""

import re
from collections.abc import Collection, Mapping, Sequence

from claustro.tables.cleaning import guessing
from claustro.tables.cleaning.body import Body, SheetCell
from claustro.tables.cleaning.header import Header
from claustro.tables.cleaning.void_rows import unread_status, voided
from claustro.tables.grid import Cell, shown
from claustro.tables.problems import Doubt, Problem, Problems
from claustro.tables.schema.glossary import FILL, FIXED, HEADER, IGNORE, OWN_NAME, row_to_add
from claustro.tables.schema.numbers import readings
from claustro.tables.schema.sheet import AnyColumn, Need
from claustro.tables.sentence import say
from claustro.tables.text import fold, quoted

_HOURS = re.compile(r"h\w{1,3}\.?|(?:h|hs|hrs?|horas?)\b.*|[tlp]")


def report_leftovers(
    header: Header,
    body: Body,
    unused: Collection[int],
    lone_cells: Sequence[SheetCell],
    problems: Problems,
) -> None:
    """Report what is missing and what is unused, pairing the two where their values agree."""
    samples: dict[int, Sequence[Cell]] = {
        place: guessing.sample_of(body.columns[place]) for place in unused
    }
    blank_columns = _report_absent_columns(header, body, samples, lone_cells, problems)
    if blank_columns:
        problems.warn(_taken_as_blank(header, blank_columns, samples))
    unexplained = []
    for place in samples:
        if warnings := _status_warnings(header, place, body.columns[place]):
            problems.warnings += warnings
        else:
            unexplained.append(place)
    if unexplained:
        problems.warn(_not_used(header, unexplained))


def _report_absent_columns(
    header: Header,
    body: Body,
    samples: dict[int, Sequence[Cell]],
    lone_cells: Sequence[SheetCell],
    problems: Problems,
) -> list[str]:
    """Report the declared columns that the sheet lacks, and return those to be taken as blank.

    An unused column that a problem offers as the absent one is removed from `samples`.
    """
    blank_columns = []
    for column in header.sheet.columns:
        if column.name in body.places:
            continue
        place, guess = _best_guess(column, header.labels, samples)
        if column.is_required or (column.need is Need.COLUMN and _is_misnamed(column, guess)):
            problems.error(_missing(column, header, place, lone_cells))
            if place is not None:
                del samples[place]
            continue
        if column.need is Need.COLUMN:
            blank_columns.append(column.name)
        if place is not None and _may_matter(column, guess, samples[place]):
            problems.warn(_unmapped(column, header, place, guess))
            del samples[place]
    return blank_columns


def _status_warnings(header: Header, place: int, cells: Sequence[Cell]) -> list[Problem]:
    """Return the warnings for an unused column that may say which rows do not count."""
    if not header.sheet.is_listing:
        return []
    return voided(header, place, cells) or unread_status(header, place, cells)


def _not_used(header: Header, places: Sequence[int]) -> Problem:
    labels = dict.fromkeys(header.labels[place] for place in places)
    which = "la columna" if len(labels) == 1 else "las columnas"
    location = header.location(min(places))
    message = say("El cálculo no usa {} {}.", which, quoted(labels))
    return Problem(message, sheet=location.sheet, cell=location.cell, file=location.file)


def _best_guess(
    column: AnyColumn, labels: Mapping[int, str], samples: Mapping[int, Sequence[Cell]]
) -> tuple[int | None, guessing.Guess]:
    guesses = {
        place: guessing.guess(column, labels[place], sample) for place, sample in samples.items()
    }
    best = max(guesses, key=lambda place: guesses[place].confidence, default=None)
    if best is None or guesses[best].confidence < guessing.POSSIBLE:
        return None, guessing.Guess(0, by_header=False, by_values=False)
    return best, guesses[best]


def _is_misnamed(column: AnyColumn, guess: guessing.Guess) -> bool:
    """Tell whether the column is there under another header, so that a blank would be wrong."""
    return column.decides and guess.confidence >= guessing.LIKELY


def _may_matter(column: AnyColumn, guess: guessing.Guess, sample: Sequence[Cell]) -> bool:
    if guess.confidence >= guessing.LIKELY and (column.decides or column.is_code):
        return True
    return column.decides and len(set(sample)) > 1


def _how_to_map(column: AnyColumn, label: str) -> str:
    row = row_to_add(HEADER, label, column.name)
    return say("cambie ese encabezado por «{}», o {}.", column.name, row)


def _missing(
    column: AnyColumn, header: Header, place: int | None, lone_cells: Sequence[SheetCell]
) -> Problem:
    if place is not None:
        label = header.labels[place]
        remedy = say("Si es «{}», {}", label, _how_to_map(column, label))
    elif lone_cells and not column.is_quantity:
        where = lone_cells[0].location().cell
        row = row_to_add(FILL, column=column.name)
        remedy = say("Si va en filas de título, como {}, {}.", where, row)
    else:
        remedy = say("Añádala con ese encabezado. {}", column.help)
        if header.sheet.is_listing:
            row = row_to_add(FIXED, column=column.name)
            remedy += say(" Si vale lo mismo en toda la hoja, {}, y ese valor en «Equivale a»", row)
            remedy += f", o «{OWN_NAME}»." if column.refers_to else "."
    if place is None:
        place = max(header.labels) + 1  # where the column would be added
    return header.location(place).problem(say("Falta la columna «{}».", column.name), remedy)


def _unmapped(column: AnyColumn, header: Header, place: int, guess: guessing.Guess) -> Problem:
    label = header.labels[place]
    how_to_map = _how_to_map(column, label)
    problem = header.location(place).problem(
        say("El cálculo no usa esta columna, pero «{}» parece ser «{}».", label, column.name),
        say("Si lo es, {} Si no, escriba «{}» en «Equivale a».", how_to_map, IGNORE),
    )
    is_clear = guess.by_values or guess.confidence >= guessing.LIKELY or column.is_quantity
    return Doubt.of(problem) if column.decides and is_clear else problem


def _taken_as_blank(
    header: Header, names: Sequence[str], samples: Mapping[int, Sequence[Cell]]
) -> Problem:
    if len(names) == 1:
        message = say("Falta la columna {}, y se toma como si estuviera en blanco.", quoted(names))
    else:
        message = say(
            "Faltan las columnas {}, y se toman como si estuvieran en blanco.", quoted(names)
        )
    remedy = "Si esos datos existen, añádalos, o diga en Equivalencias qué encabezado llevan."
    location = header.location(max(header.labels) + 1)
    lacks_numbers = any(header.sheet.column(name).is_quantity for name in names)
    unread = _unread_hours(header, samples) if lacks_numbers and header.sheet.is_listing else []
    if not unread:
        return location.problem(message, remedy)
    message += say(" Hay horas sin usar en {}.", quoted(unread))
    remedy = f"Diga en Equivalencias, con Tipo «{HEADER}», qué es cada una, o «{IGNORE}»."
    return Doubt.of(location.problem(message, remedy))


def _unread_hours(header: Header, samples: Mapping[int, Sequence[Cell]]) -> list[str]:
    """Return the unused headers that seem to be of hours, over numbers."""
    return [
        header.labels[place]
        for place, sample in samples.items()
        if _HOURS.fullmatch(fold(header.labels[place]))
        and sample
        and all(readings(shown(cell)) for cell in sample)
    ]
