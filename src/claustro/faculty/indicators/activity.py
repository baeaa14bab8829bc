"""Actividades: the evaluated year, and the figures that the indicators take from it."""

from collections.abc import Sequence

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import Criteria
from claustro.faculty.sheets.criteria import COMPUTED, SOURCE
from claustro.faculty.sheets.indicators import ACTIVITIES, YEAR
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, did_you_mean, listed, quoted


def evaluated_records(
    table: Table, criteria: Criteria, constants: Constants, problems: Problems
) -> list[int]:
    """Return the records of the evaluated year, and put that year in the constants."""
    years = table[YEAR]
    present = sorted({year for year in years if year is not None})
    if not present or not constants.is_sound(parameters.YEAR):
        return []
    chosen = constants.get(parameters.YEAR) or present[-1]
    if chosen not in present:
        options = listed([f"{year:.0f}" for year in present], "o")
        message = "Actividades no tiene filas de ese año."
        problems.error(constants.at(parameters.YEAR, message, say("Escriba {}.", options)))
        return []
    constants.set(parameters.YEAR, chosen)
    records = [record for record, year in enumerate(years) if year == chosen]
    if len(present) > 1:
        left = counted(len(table) - len(records), "fila", "filas")
        template = "Se evalúa el año {}. De otros años hay {}, que el cálculo no usa."
        remedy = "Para evaluar otro, escríbalo en la constante «Año»."
        problems.warn(table.overall(say(template, f"{chosen:.0f}", left), remedy))
    standard = {column.name for column in ACTIVITIES.columns}
    percentages = [column for column in criteria.activities if column.name in standard]
    _warn_above_100(table, records, percentages, problems)
    warn_if_fractions(table, records, percentages, 1, problems)
    return records


def check_own_columns(
    book: FacultyBook, criteria: Criteria, table: Table | None, records: Sequence[int]
) -> None:
    """Report each Columna of Criterios that names nothing, and each blank in one that does."""
    for axis, criterion in enumerate(criteria):
        column = criterion.activity
        if column is None and criterion.computed is None:
            remedy = "Escriba el encabezado de una columna de Actividades, o " + _computed_options()
            book.problems.error(criteria.at(axis, "Falta decir de dónde sale.", remedy, SOURCE))
        elif column is not None and (table is None or not table.has(column)):
            message = "Actividades no tiene datos de esa columna."
            remedy = _remedy_for_absent_column(column.name, book.activity_headers())
            book.problems.error(criteria.at(axis, message, remedy, SOURCE))
    if table is not None:
        _report_blanks(table, records, criteria.activities, book.problems)


def _computed_options() -> str:
    return say("una cifra que Claustro calcula: {}.", COMPUTED.describe())


def _remedy_for_absent_column(name: str, headers: Sequence[str]) -> str:
    hint = did_you_mean(name, [*headers, *COMPUTED.options])
    if headers:
        remedy = say("Escriba una de sus columnas ({}), o ", quoted(headers, "o"))
    else:
        remedy = "Llene Actividades con esa columna, o escriba "
    return hint + remedy + _computed_options()


def _report_blanks(
    table: Table, records: Sequence[int], columns: Sequence[Column[float]], problems: Problems
) -> None:
    remedy = "Escriba el valor; si no hubo nada, 0."
    for column in filter(table.has, columns):
        for record in records:
            if table.is_blank(record, column):
                problems.error(table.at(record, column, "La celda está vacía.", remedy))


def warn_if_fractions(
    table: Table,
    records: Sequence[int],
    columns: Sequence[Column[float]],
    ceiling: float,
    problems: Problems,
) -> None:
    """Warn of the columns of percentages in which no value is above `ceiling`.

    A 0.7124 without a percent format likely means 71.24 %, and is read as 0.71 %.
    """
    suspects = [
        column.name
        for column in columns
        if 0 < max((table[column][record] or 0 for record in records), default=0) <= ceiling
    ]
    if suspects:
        message = say("Los valores de {} son muy bajos para ser porcentajes. ", quoted(suspects))
        message += "Se toman tal cual: 0,25 es 0,25 %."
        remedy = "Si 0,25 quiere decir 25 %, deles formato de porcentaje o multiplíquelos por 100."
        problems.warn(table.overall(message, remedy))


def _warn_above_100(
    table: Table, records: Sequence[int], columns: Sequence[Column[float]], problems: Problems
) -> None:
    for column in columns:
        for record in records:
            if (table[column][record] or 0) > 100:
                remedy = "Compruebe que no le falta la coma decimal."
                problems.warn(table.at(record, column, "Pasa del 100 %.", remedy))
