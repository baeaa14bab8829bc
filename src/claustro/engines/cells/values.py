"""What cells hold, and how a formula converts and compares it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, TypeAlias

DAY_ZERO = date(1899, 12, 30).toordinal()  # of spreadsheets' dates, from March 1900 on


class FormulaError(Exception):
    """What a spreadsheet shows as #N/A or #VALUE!. A cell that has one holds the exception."""


Scalar: TypeAlias = str | float | bool | FormulaError | None


@dataclass(frozen=True, eq=False)
class Area:
    """A range of cells, or the array that an operation on one gives."""

    columns: Sequence[Sequence[Scalar]]

    def __iter__(self) -> Iterator[Scalar]:
        for column in self.columns:
            yield from column

    @cached_property
    def positions(self) -> dict[Hashable, list[int]]:
        """Where each value of the first column stands, from 0. Text is in lower case."""
        found: dict[Hashable, list[int]] = defaultdict(list)
        for row, value in enumerate(self.columns[0]):
            found[value.lower() if isinstance(value, str) else value].append(row)
        return dict(found)


def number(value: Any) -> float:
    """Return the value as a number. Text is an error, since spreadsheets differ on it."""
    if isinstance(value, int | float):
        return value
    if value is None:
        return 0
    raise FormulaError


def text(value: Any) -> str:
    """Return the value as text, the way a spreadsheet set to Spanish writes it."""
    if isinstance(value, str):
        return value
    return "" if value is None else f"{number(value):.15g}".replace(".", ",")


def numbers_in(arguments: Sequence[Any]) -> list[float]:
    """Return the numbers that SUM or MAX would take: a range's text and blanks do not count."""
    found: list[float] = []
    for argument in arguments:
        if isinstance(argument, Area):
            found += [
                number(each) for each in argument if each is not None and not isinstance(each, str)
            ]
        else:
            found.append(number(argument))
    return found


def comparable(one: Any, other: Any) -> tuple[Any, Any]:
    """Return two things that Python orders as a spreadsheet does these: numbers before text."""
    if isinstance(one, str):
        if other is None or isinstance(other, str):
            return one.lower(), (other or "").lower()
        number(other)  # raises for an error
        return 1, 0
    if isinstance(other, str):
        return comparable(other, one)[::-1]
    return number(one), number(other)
