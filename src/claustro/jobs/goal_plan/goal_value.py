"""What the column Valor of Metas may hold: a number, or a ratio written as «1:20»."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from claustro.tables.grid import Cell
from claustro.tables.problems import CellFault
from claustro.tables.schema import numbers
from claustro.tables.schema.kinds import FormatHints, Number

_RATIO = re.compile(r"([\d.,]+) ?(?:[:/]| a ) ?([\d.,]+)")
_LAST_YEAR_OF_A_TIME = 1904  # a cell that holds only a time comes dated on its calendar's first day


@dataclass(frozen=True)
class GoalNumber(Number):
    """A number whose unit depends on the goal's type."""

    maximum: float = 1e13
    percent: bool = True

    def parse(self, cell: Cell, hints: FormatHints) -> float:
        is_money = isinstance(cell, str) and numbers.is_money(cell)
        return Number.parse(replace(self, large=is_money), cell, hints)

    def describe(self) -> str:
        return "un número mayor o igual que 0"


@dataclass(frozen=True)
class GoalValue(GoalNumber):
    """A goal's number, or a ratio with 1 on either side, which stands for its other side."""

    def parse(self, cell: Cell, hints: FormatHints) -> float:
        sides = ratio_sides(cell)
        if sides is None:
            if isinstance(cell, date | time | timedelta):
                raise CellFault(
                    "Es una fecha o una hora, no un número.",
                    "Dele formato de número. Para una relación como 1/20, escriba solo 20.",
                )
            return super().parse(cell, hints)
        first, second = (GoalNumber().parse(side, hints) for side in sides)
        if 1 not in (first, second):
            remedy = "Escriba cuántos alumnos tocan a un profesor, como 20 o 1:20."
            raise CellFault("Ningún lado de la relación es 1.", remedy)
        return second if first == 1 else first


def ratio_sides(cell: Cell) -> tuple[str, str] | None:
    """Return the two sides of a cell typed as a ratio. A spreadsheet takes «1:20» for a time."""
    if isinstance(cell, str):
        found = _RATIO.fullmatch(cell.strip())
        return (found[1], found[2]) if found else None
    if isinstance(cell, datetime) and cell.year <= _LAST_YEAR_OF_A_TIME:
        cell = cell.time()
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta) and cell:
        hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
        return str(hours), str(minutes)
    return None
