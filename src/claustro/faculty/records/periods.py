"""Inscritos: the rows of the period that is evaluated."""

from collections.abc import Sequence

from claustro.faculty.records import parameters
from claustro.faculty.records.sheets import PERIOD, TERM_YEAR
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.glossary import HEADER, IGNORE, row_to_add
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, quoted


def records_of_one_period(table: Table, constants: Constants, problems: Problems) -> Sequence[int]:
    """Return the records of the only period, or of the one that the constant chooses."""
    periods, column = periods_of(table)
    present = _distinct(periods)
    chosen = constants.get(parameters.PERIOD)
    chosen_key = None if chosen is None else Matching.CODES.key(chosen)
    if len(present) < 2 and (chosen_key is None or chosen_key in present):
        return range(len(table))
    if present and table.is_sound(PERIOD, TERM_YEAR):
        _report_blank_periods(table, periods, column, problems)
    options = quoted(present.values(), "o")
    if chosen_key is None:
        message = "Hay inscritos de varios períodos, y sumarlos inflaría el déficit."
        remedy = say(
            "Escriba {} en la constante «Período». Si esta columna no indica el período "
            "académico, {}, y su encabezado en «Su nombre».",
            options,
            row_to_add(HEADER, meaning=IGNORE),
        )
        problems.error(table.at(0, column, message, remedy))
        return []
    records = NameIndex(periods, Matching.CODES).positions.get(chosen_key, [])
    if records:
        left = counted(len(table) - len(records), "fila", "filas")
        message = say(
            "Se evalúa el período {}. De otros hay {}, que el cálculo no usa.", chosen, left
        )
        problems.warn(table.overall(message))
    else:
        remedy = say("Escriba {}.", options) if present else "Deje la constante en blanco."
        message = "Inscritos no tiene filas de ese período."
        problems.error(constants.at(parameters.PERIOD, message, remedy))
    return records


def periods_of(table: Table) -> tuple[Sequence[str | None], Column[str]]:
    """Return each record's period, and the column that tells periods apart.

    Where Año holds several years, the year is part of the period's name: «2025-B».
    """
    years, terms = table[TERM_YEAR], table[PERIOD]
    if len(set(filter(None, years))) < 2:
        return terms, PERIOD
    if not any(terms):
        return years, TERM_YEAR
    return [_with_year(term, year) for term, year in zip(terms, years, strict=True)], TERM_YEAR


def _with_year(term: str | None, year: str | None) -> str | None:
    if not (year and term):
        return None
    return term if year in term else f"{year}-{term}"


def _distinct(periods: Sequence[str | None]) -> dict[str, str]:
    """Return a spelling of each period under its key, whatever the order of the rows."""
    return {Matching.CODES.key(period): period for period in sorted(set(filter(None, periods)))}


def _report_blank_periods(
    table: Table, periods: Sequence[str | None], column: Column[str], problems: Problems
) -> None:
    for record, period in enumerate(periods):
        if period is None:
            blank = column if table[column][record] is None else PERIOD
            problems.error(table.at(record, blank, "La celda está vacía.", "Escriba el período."))
