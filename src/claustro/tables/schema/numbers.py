"""Numbers and hours typed as text: «1.234,5» with either decimal mark, and «4:30» or «4 h»."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from typing import TypeVar

from claustro.tables.grid import Cell, unwrapped
from claustro.tables.text import tidy

CellT = TypeVar("CellT", bound=Cell)

_HOUR = r"h(?:oras?|rs?|s)?\.?"
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_SPELT = re.compile(rf"(\d{{1,4}}) ?{_HOUR} ?([0-5]\d)(?: ?m(?:in)?\.?)?()", re.IGNORECASE)
_UNIT = re.compile(rf"(?<=\d) ?{_HOUR}(?: ?/ ?sem(?:ana|\.)?| semanales)?$", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"(\d\d?)(:\d\d(?::\d\d)?) ?([ap])\.? ?m\.?", re.IGNORECASE)
_DAY_ZERO = datetime(1899, 12, 31)  # 40:00 in the format h:mm is read as 1 January 1900, 16:00
_LAST_DURATION = datetime(1900, 2, 1)


def hours_in(cell: Cell) -> float | None:
    """Return the hours of a time cell, or of a text with hours and minutes. Otherwise None."""
    if isinstance(cell, str):
        if clock := _TIME_OF_DAY.fullmatch(cell):  # how a CSV file keeps a time cell
            hour = int(clock[1]) % 12
            if clock[3] in "pP":
                hour += 12
            cell = f"{hour}{clock[2]}"
        found = _CLOCK.fullmatch(without_unit(cell)) or _SPELT.fullmatch(cell)
        if not found:
            return None
        cell = timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=int(found[3] or 0))
    elif isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    elif isinstance(cell, datetime) and _DAY_ZERO <= cell.replace(tzinfo=None) < _LAST_DURATION:
        cell = cell.replace(tzinfo=None) - _DAY_ZERO
    return round(cell.total_seconds()) / 3600 if isinstance(cell, timedelta) else None


def without_unit(cell: CellT) -> CellT | str:
    """Return «4» for «4 h», and any other cell as it is."""
    return _UNIT.sub("", cell) if isinstance(cell, str) else cell


def _form(mark: str, group: str) -> re.Pattern[str]:
    """Return the pattern of a number with this decimal mark and this thousands separator."""
    plain = rf"(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+(?:[{mark}][0-9]*)?"
    return re.compile(rf"[+-]?(?:{plain}|{grouped})")


_FORMS = {".": _form(".", ","), ",": _form(",", ".")}


_CURRENCY = re.compile(r"^(?:(?:US|R)?\$|€|Bs\.? ?[SF]?\.?) ?| ?(?:\$|€|Bs\.?)$")
_LONGEST = 64


def is_money(text: str) -> bool:
    return bool(_CURRENCY.search(text))


def readings(text: str) -> dict[str, float]:
    """Return the text's value under each decimal mark that fits: two for «1.200», one for «7,5»."""
    if len(text) > _LONGEST:
        return {}
    digits = _CURRENCY.sub("", text.removeprefix("'")).removesuffix("%").strip().replace("−", "-")
    return {
        mark: float(re.sub(rf"[^0-9eE+\-{mark}]", "", digits).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
    }


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """Return the marks that some cell can only be read with."""
    marks: set[str] = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        values = readings(without_unit(unwrapped(tidy(text))))
        if len(values) == 1:
            marks.update(values)
    return marks
