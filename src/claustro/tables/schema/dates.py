"""Dates typed as text, or left as serial numbers."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from claustro.tables.grid import Cell
from claustro.tables.text import fold

_MONTH_NAMES = (
    "enero january",
    "febrero february",
    "marzo march",
    "abril april",
    "mayo may",
    "junio june",
    "julio july",
    "agosto august",
    "septiembre setiembre september",
    "octubre october",
    "noviembre november",
    "diciembre december",
)
_TIME = re.compile(r"(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?|z|[+-][\d:]+)?$")
_WEEKDAY = re.compile(r"^(?:lunes|martes|miercoles|jueves|viernes|sabado|domingo),? ")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_DAY_THEN_NAME = re.compile(
    r"(\d\d?)(?:\.?[o°]|ro)?(?: de |[-/. ])([a-z]{3,})\.?(?: del? |,? |[-/.])(\d{4}|\d\d)"
)
_NAME_THEN_DAY = re.compile(r"([a-z]{3,})\.? (\d\d?)(?: de |,? )(\d{4})")
_SERIAL_ZERO = date(1899, 12, 30)
_SERIAL_ZERO_1904 = date(1904, 1, 1)
_CENTURY_PIVOT = 50


def from_serial(serial: float, is_1904: bool = False) -> date:
    """Return the date that a spreadsheet stores as this number of days."""
    zero = _SERIAL_ZERO_1904 if is_1904 else _SERIAL_ZERO
    return zero + timedelta(days=int(serial))


def from_text(text: str, month_first: bool) -> date | None:
    """Return the date that the text names, or None. Two-digit years run from 1950 to 2049."""
    text = _without_time(text)
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, match.groups())
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year = match.groups()
        if month_first:
            day, month = month, day
    elif match := _DAY_THEN_NAME.fullmatch(text):
        day, month, year = match.groups()
    elif match := _NAME_THEN_DAY.fullmatch(text):
        month, day, year = match.groups()
    else:
        return None
    try:
        return date(_full_year(year), month_number(month), int(day))
    except ValueError:
        return None


def shows_month_first(cells: Iterable[Cell]) -> bool:
    """Return whether some date can only be month first, and none can only be day first."""
    texts = {cell for cell in cells if isinstance(cell, str) and cell[4:5] != "-"}
    matches = (_YEAR_LAST.fullmatch(_without_time(text)) for text in texts)
    pairs = [(int(match[1]), int(match[2])) for match in matches if match]
    return any(second > 12 for _, second in pairs) and all(first <= 12 for first, _ in pairs)


def _without_time(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", fold(text[:100]).removeprefix("'")))


def month_number(month: str) -> int:
    """Return the number of a month's name, or of its digits. Raises ValueError."""
    if month.isdecimal():
        return int(month)
    for number, names in enumerate(_MONTH_NAMES, start=1):
        if any(name.startswith(month) for name in names.split()):
            return number
    raise ValueError(month)


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    century = 1900 if year >= _CENTURY_PIVOT else 2000
    return century + year
