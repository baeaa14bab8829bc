"""Cells of the projection's sheets that are valid, and likely mean something else."""

from collections.abc import Iterator

from claustro.faculty.sheets import projection as sheets
from claustro.tables.grid import Percent, is_blank
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_LARGEST_LIKELY_FRACTION = 0.2  # of a year's growth
_LIKELY_FACTORS = (0.9, 1.15)
_NEAR_RETIREMENT = 20  # years of service, before which under 1 % a year is a likely rate


def in_growth(table: Table, column: Column[float]) -> Iterator[Problem]:
    """Warn of 0,02 or 1,02 written for 2 %."""
    typed = {
        record: value
        for record, value in enumerate(table[column])
        if value and not _has_percent_sign(table, record, column)
    }
    low, high = _LIKELY_FACTORS
    for record, value in typed.items():
        if abs(value) <= _LARGEST_LIKELY_FRACTION:
            message = say("Es muy poco para ser un porcentaje. {}", _as_read(value))
            yield table.at(record, column, message, _remedy(value, 100 * value))
    if all(low < value < high for value in typed.values()):
        for record, value in typed.items():
            if value != 1:
                message = say("Parece un factor, y no un porcentaje. {}", _as_read(value))
                yield table.at(record, column, message, _remedy(value, 100 * (value - 1)))


def in_retirement(table: Table) -> Iterator[Problem]:
    """Yield a Doubt where 0,15 seems written for 15 %, in the whole column or in some rows."""
    values = [value or 0 for value in table[sheets.PROBABILITY]]
    if 0 < max(values) <= 1:
        message = say(
            "Los valores de «{}» son muy bajos para ser porcentajes. {}",
            sheets.PROBABILITY.name,
            _as_read(max(values)),
        )
        remedy = "Si 0,25 quiere decir 25 %, deles formato de porcentaje o multiplíquelos por 100."
        yield Doubt.of(table.overall(message, remedy))
        return
    for record, value in enumerate(values):
        if 0 < value < 1 and (table[sheets.SERVICE_FROM][record] or 0) >= _NEAR_RETIREMENT:
            message = say("Es muy poco para ser una probabilidad de retiro. {}", _as_read(value))
            remedy = _remedy(value, 100 * value)
            yield Doubt.of(table.at(record, sheets.PROBABILITY, message, remedy))


def in_blanks(table: Table) -> Iterator[Problem]:
    """Warn of what was written once as if it held from then on. The rows are in year order."""
    effects = {
        sheets.GROWTH: "los inscritos no cambian",
        sheets.BUDGET: "la nómina no tiene tope",
    }
    for column, effect in effects.items():
        cells = table.cells.get(column.name, ())
        written = [record for record, cell in enumerate(cells) if not is_blank(cell)]
        if written and written[-1] < len(table) - 1 and table[column][written[-1]]:
            year = int(table.valid(sheets.YEAR)[written[-1] + 1])
            message = say("En blanco no se repite la cifra anterior: desde {}, {}.", year, effect)
            remedy = "Si debe seguir rigiendo, escríbala en cada año."
            yield table.at(written[-1] + 1, column, message, remedy)
    new_costs = [
        record for record in range(len(table)) if not table.is_blank(record, sheets.NEW_COST)
    ]
    if new_costs and all(table.is_blank(record, sheets.COST) for record in range(len(table))):
        message = f"No tiene efecto sin «{sheets.COST.name}»."
        remedy = "Escríbalo también, para ver la nómina de cada plan."
        yield table.at(new_costs[0], sheets.NEW_COST, message, remedy)


def _has_percent_sign(table: Table, record: int, column: Column[float]) -> bool:
    cell = table.cells[column.name][record]
    return isinstance(cell, Percent) or "%" in str(cell)


def _as_read(value: float) -> str:
    return say("Se toma tal cual, como {} %.", spanish_number(value))


def _remedy(written: float, meant: float) -> str:
    percent = spanish_number(round(meant, 6))
    return say("Si {} quiere decir {} %, escriba {}.", spanish_number(written), percent, percent)
