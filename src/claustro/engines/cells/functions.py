"""The functions and operators, as far as Claustro's formulas use them.

Excel 2016, Excel for Mac and the web, LibreOffice and Google Sheets all have each of these. A use
on which they differ, such as text for a criterion, is a ValueError and so never reaches a file.
"""

import math
import operator
import re
from collections.abc import Callable
from datetime import date
from typing import Any

from claustro.engines.cells.values import (
    DAY_ZERO,
    Area,
    FormulaError,
    Scalar,
    comparable,
    number,
    numbers_in,
    text,
)
from claustro.tables.number_text import rounded, spanish_number

_WILDCARD = re.compile(r"[*?~]")
_ROWS_OF_A_SHEET = 1_048_576
_LONGEST_SOUGHT = 255  # characters; Excel's MATCH finds no longer text


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    return lambda one, other: compare(*comparable(one, other))


def _arithmetic(compute: Callable[[float, float], float]) -> Callable[[Any, Any], float]:
    return lambda one, other: compute(number(one), number(other))


OPERATORS: dict[str, Callable[[Any, Any], Scalar]] = {
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "&": lambda one, other: text(one) + text(other),
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(operator.pow),
}


def _index(area: Area, row: Any, column: Any = 1) -> Scalar | Area:
    """Return a cell, or with a 0 the whole row or column. Past a whole column's data it is None."""
    down, across = int(number(row)), int(number(column))
    if down < 0 or not 0 <= across <= len(area.columns):
        raise FormulaError
    if not down:
        return Area([area.columns[across - 1]])
    if not across:
        return Area([cells[down - 1 : down] for cells in area.columns])
    cells = area.columns[across - 1]
    return cells[down - 1] if down <= len(cells) else None


def first_equal(sought: Any, area: Area) -> int:
    """Return the position, from 1, of the first cell that equals what is sought."""
    key = sought.lower() if isinstance(sought, str) else number(sought)
    if key not in area.positions:
        raise FormulaError
    return area.positions[key][0] + 1


def _match(sought: Any, area: Area, kind: float) -> int:
    if kind or (isinstance(sought, str) and _WILDCARD.search(sought)):
        raise ValueError(f"MATCH must be exact, and without wildcards: {sought!r}")
    if len(text(sought)) > _LONGEST_SOUGHT:
        raise FormulaError
    return first_equal(sought, area)


def _meeting(area: Area, criterion: Any) -> list[int]:
    if isinstance(criterion, str):
        raise ValueError(f"a criterion must be a number, and not {criterion!r}")
    return area.positions.get(number(criterion), [])


def _sum_if(area: Area, criterion: Any, amounts: Area) -> float:
    return _sum(Area([[amounts.columns[0][row] for row in _meeting(area, criterion)]]))


def _count_ifs(*pairs: Any) -> int:
    first, *others = map(_meeting, pairs[::2], pairs[1::2])
    return len(set(first).intersection(*others))


def _sum(*arguments: Any) -> float:
    return math.fsum(numbers_in(arguments))


def _sum_product(*arguments: Any) -> float:
    arrays = [each if isinstance(each, Area) else [each] for each in arguments]
    return math.fsum(
        math.prod(0 if isinstance(factor, str) else number(factor) for factor in factors)
        for factors in zip(*arrays, strict=True)
    )


def _small(area: Area, place: Any) -> float:
    rising = sorted(numbers_in([area]))
    if not 1 <= number(place) <= len(rising):
        raise FormulaError
    return rising[int(place) - 1]


def _substitute(within: Any, old: Any, new: str) -> str | Area:
    whole = text(within)
    if isinstance(old, Area):
        return Area([[whole.replace(text(each), new) for each in old]])
    return whole.replace(old, new)


def _length(value: Any) -> int | Area:
    if type(value) is Area:
        return Area([[len(text(each)) for each in value]])
    return len(text(value))


def _is_number(value: Any) -> bool | Area:
    if isinstance(value, Area):
        return Area([[isinstance(each, int | float) for each in value]])
    return isinstance(value, int | float)


def _whole_number(digits: Any) -> float:
    if not re.fullmatch("[0-9]{1,15}", text(digits)):
        raise FormulaError
    return int(text(digits))


def _day(serial: Any) -> date:
    if not 0 <= number(serial) <= date.max.toordinal() - DAY_ZERO:
        raise FormulaError
    return date.fromordinal(DAY_ZERO + int(number(serial)))


# IF and IFERROR are the parser's, since they leave some arguments uncomputed.
FUNCTIONS: dict[str, Callable[..., Scalar | Area]] = {
    "ABS": lambda value: abs(number(value)),
    "AND": lambda *values: all(numbers_in(values)),
    "CHAR": lambda code: chr(int(code)),
    "COUNT": lambda area: sum(isinstance(each, int | float) for each in area),
    "COUNTA": lambda area: sum(each is not None for each in area),
    "COUNTIF": _count_ifs,
    "COUNTIFS": _count_ifs,
    "DATE": lambda *parts: date(*map(int, numbers_in(parts))).toordinal() - DAY_ZERO,
    "DAY": lambda serial: _day(serial).day,
    "EXP": lambda power: math.exp(number(power)),
    "FIXED": lambda value, decimals, _no_groups: spanish_number(number(value), int(decimals)),
    "INDEX": _index,
    "INT": lambda value: math.floor(number(value)),
    "ISNUMBER": _is_number,
    "LEFT": lambda whole, count: text(whole)[: int(count)],
    "LEN": _length,
    "LOWER": lambda whole: text(whole).lower(),
    "MATCH": _match,
    "MAX": lambda *values: max(numbers_in(values), default=0),
    "MID": lambda whole, start, count: text(whole)[int(start) - 1 :][: int(count)],
    "MIN": lambda *values: min(numbers_in(values), default=0),
    "MOD": lambda value, divisor: number(value) % number(divisor),
    "MONTH": lambda serial: _day(serial).month,
    "NOT": lambda value: not number(value),
    "OR": lambda *values: any(numbers_in(values)),
    "PRODUCT": lambda *values: math.prod(numbers_in(values)),
    "REPT": lambda part, count: text(part) * int(count),
    "RIGHT": lambda whole, count: text(whole)[-int(count) :],
    "ROUND": lambda value, decimals: float(rounded(number(value), int(number(decimals)))),
    "ROWS": lambda whole_columns: _ROWS_OF_A_SHEET,
    "SMALL": _small,
    "SUBSTITUTE": _substitute,
    "SUM": _sum,
    "SUMIF": _sum_if,
    "SUMPRODUCT": _sum_product,
    "TEXT": lambda value, zeros: f"{number(value):0{len(zeros)}.0f}",
    "TRIM": lambda whole: " ".join(filter(None, text(whole).split(" "))),
    "VALUE": _whole_number,
    "YEAR": lambda serial: _day(serial).year,
}
