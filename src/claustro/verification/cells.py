"""What a cell may hold. Nothing is guessed: a number written as text is not a number."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date
from functools import lru_cache
from typing import TypeGuard


class WrongCell(Exception):
    """A cell of the wrong kind. The message says, in Spanish, what was expected."""


def is_number(cell: object) -> TypeGuard[float]:
    return isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e15


def text(cell: object) -> str:
    if is_number(cell):
        return f"{cell:.15g}"
    return "" if cell is None else " ".join(str(cell).split())


@lru_cache(maxsize=65_536, typed=True)
def name(cell: object) -> str:
    """Return a name without its case, its accents or, in a numeric code, its leading zeros."""
    letters = unicodedata.normalize("NFKD", text(cell).casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = re.sub(r"^(\d+),(\d+)$", r"\1.\2", plain)  # the code 61,01 is 61.01
    return (plain.lstrip("0") or "0") if plain.isdigit() else plain


def signed(cell: object) -> float:
    if not is_number(cell):
        raise WrongCell("un número")
    return float(cell)


def number(cell: object) -> float:
    if signed(cell) < 0:
        raise WrongCell("un número mayor o igual que 0")
    return signed(cell)


def positive(cell: object) -> float:
    if signed(cell) <= 0:
        raise WrongCell("un número mayor que 0")
    return signed(cell)


def day(cell: object) -> int:
    """Return a date as the number yyyymmdd, to which a year adds 10,000."""
    if not isinstance(cell, date):
        raise WrongCell("una fecha")
    return 10_000 * cell.year + 100 * cell.month + cell.day


def one_of(*options: str) -> Callable[[object], str]:
    by_name = {name(option): option for option in options}

    def chosen(cell: object) -> str:
        if name(cell) not in by_name:
            raise WrongCell("uno de estos valores: " + ", ".join(f"«{each}»" for each in options))
        return by_name[name(cell)]

    return chosen
