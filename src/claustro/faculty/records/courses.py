"""Materias: each course once, with hours that a week can hold."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.records.parameters import WEEKS
from claustro.faculty.records.sheets import CODE, COURSE_HOURS, COURSES, HOURS_IN_A_WEEK, LIMIT
from claustro.tables.causes import summed_up
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.problems import Problems
from claustro.tables.reading.completing import repeat_message
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import fold, quoted


def each_course_once(table: Table, lists_sections: bool, problems: Problems) -> Table:
    """Return the table without the rows that repeat a course, and report those that differ.

    A sheet that `lists_sections` may give each its own limit, and the largest is taken.
    """
    if next(repeats(Matching.CODES.keys(table[CODE])), None) is None:
        return table
    groups = NameIndex(table[CODE], Matching.CODES).positions.values()
    limits = list(table[LIMIT])
    copies, resized = [], []
    for first, *others in groups:
        for record in others:
            differing = _differing(table, first, record)
            if lists_sections and LIMIT in differing:
                differing.remove(LIMIT)
                limits[first] = max(limits[first] or 0, limits[record] or 0)
                resized.append(record)
            elif not differing:
                copies.append(record)
            if differing:
                _report_conflict(table, first, record, differing, problems)
    _warn_of_dropped_rows(table, copies, resized, problems)
    dropped = {*copies, *resized}
    table = replace(table, values={**table.values, LIMIT.name: limits})
    return table.subset([record for record in range(len(table)) if record not in dropped])


def _warn_of_dropped_rows(
    table: Table, copies: Sequence[int], resized: Sequence[int], problems: Problems
) -> None:
    """Warn of the rows that repeat a course: exactly (`copies`), or with another limit."""
    if copies:
        message = repeat_message(COURSES.name)
        problems.warn(summed_up(copies, lambda record: table.location(record, CODE), message))
    if resized:
        message = "Las secciones de la materia tienen límites distintos, y se toma el mayor."
        remedy = "Para contar las secciones tal como están, ponga «abiertas» en «Secciones»."
        problems.warn(
            summed_up(resized, lambda record: table.location(record, LIMIT), message, remedy)
        )


def _differing(table: Table, first: int, again: int) -> list[AnyColumn]:
    """Return the columns that count in which two rows of a course differ, faulty cells apart."""

    def differs(column: AnyColumn) -> bool:
        if (column.name, first) in table.faulty or (column.name, again) in table.faulty:
            return False
        return fold(shown(table[column][first])) != fold(shown(table[column][again]))

    deciding = (column for column in table.sheet.columns if column.decides and column is not CODE)
    return [column for column in deciding if differs(column)]


def _report_conflict(
    table: Table, first: int, record: int, differing: Sequence[AnyColumn], problems: Problems
) -> None:
    names = quoted(column.name for column in differing)
    message = say("El código ya está en {}, con otro valor en {}.", table.cell(first, CODE), names)
    remedy = "Si es la misma materia, iguale sus datos. Si es otra, corrija el código."
    problems.error(table.at(record, CODE, message, remedy))


def check_hours(table: Table, constants: Constants, problems: Problems) -> None:
    """Report a sheet without any hours, and hours that do not fit in a week."""
    if not any(map(table.has, COURSE_HOURS)) and table.has(CODE):
        names = quoted((column.name for column in COURSE_HOURS), "o")
        remedy = say("Añada {}, o diga en Equivalencias qué encabezado llevan.", names)
        problems.error(table.overall("No hay ninguna columna de horas.", remedy))
    if not constants.is_sound(WEEKS):
        return
    most = HOURS_IN_A_WEEK * (constants.get(WEEKS) or 1)
    remedy = f"Si son las de todo el período, escriba en Constantes las «{WEEKS.name}»."
    for column in COURSE_HOURS:
        for record, hours in enumerate(table[column]):
            if hours and hours > most:
                message = "Es demasiado grande: son más horas que las que tiene una semana."
                problems.error(table.at(record, column, message, remedy))
