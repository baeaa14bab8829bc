"""What a job hands over to be studied, and the pieces of its sentences."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from claustro.engines.lp.model import Coefficients
from claustro.engines.lp.programme import Limit, Programme
from claustro.tables.number_text import figure, significant
from claustro.tables.problems import Location

_MOST_TERMS = 12


class Wording(NamedTuple):
    """A limit as its user knows it."""

    sentence: str  # what the limit demands, in the user's words
    origin: Location  # where it is written

    @property
    def sheet(self) -> str:
        """The sheet where it is written or, for a value given outside any sheet, its source."""
        return self.origin.sheet or self.origin.file


class Subject(Protocol):
    """A job's model, which gives a programme at any grade and can put its limits in words."""

    @property
    def is_fuzzy(self) -> bool: ...

    def at(self, grade: float | None) -> Programme:
        """Return the programme at a grade, or with the plain values if there is no grade."""

    def wording(self, limit: Limit, grade: float | None) -> Wording:
        """Return what a limit demands at a grade, and where it is written."""


def shown_value(value: float | None, programme: Programme) -> float | None:
    """Return an objective's value for a cell, which is blank where there are only goals."""
    return significant(value) if value is not None and programme.has_objective else None


def merit(levels: Sequence[float], value: float | None, sign: int, digits: int) -> list[float]:
    """Return the key that sorts solutions from the best, by their goals and then their objective.

    Those that agree in so many digits are equal.
    """
    return [float(f"{each:.{digits}g}") for each in (*levels, sign * (value or 0))]


def sum_of(parts: Iterable[tuple[float, str]]) -> str:
    """Return pairs of a coefficient and a name as a sum, such as «2·x − y». A long one is cut."""
    present = [(value, name) for value, name in parts if value]
    text = ""
    for position, (value, name) in enumerate(present[:_MOST_TERMS]):
        if position > 0:
            text += " − " if value < 0 else " + "
        elif value < 0:
            text += "−"
        size = figure(abs(value))
        text += name if size == "1" else f"{size}·{name}"
    if len(present) > _MOST_TERMS:
        text += f" + … ({len(present)} términos)"
    return text or "0"


def expression(terms: Coefficients, names: Sequence[str]) -> str:
    """Return terms as a sum of named variables, in the variables' order."""
    return sum_of((value, mention(names[column])) for column, value in sorted(terms.items()))


def mention(name: str) -> str:
    """Return a variable's name for use in a formula: in «» unless it is a single word."""
    return name if name.isidentifier() else f"«{name}»"
