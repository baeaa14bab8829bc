"""What a job hands over to be studied, and how its sums and its solved figures are shown."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeVar

from claustro.engines.lp.model import Coefficients
from claustro.engines.lp.programme import Limit, Programme
from claustro.reports.result_table import FIT, ResultColumn
from claustro.tables.number_text import figure, full_figure, significant, up_to_two_decimals
from claustro.tables.problems import Location
from claustro.tables.text import listed

_MOST_TERMS = 12

Item = TypeVar("Item")

_MOST_DECIMALS = 30  # that a spreadsheet shows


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


def people(count: float, one: str = "persona", many: str = "personas") -> str:
    """Return a number of people, which may have a fraction, with its noun."""
    number = up_to_two_decimals(count)
    return f"{number} {one if number == '1' else many}"


def priorities_verdict(deviations: Mapping[int, float]) -> str:
    """Return the sentence on which priorities are met, given the deviation of each."""
    met = [str(priority) for priority, deviation in deviations.items() if not deviation]
    missed = [str(priority) for priority, deviation in deviations.items() if deviation]
    if not missed:
        return "Se cumplen todas las metas." if met else ""
    if not met:
        return f"Quedan sin cumplir metas de prioridad {listed(missed)}."
    return (
        f"Se cumplen las metas de prioridad {listed(met)}, "
        f"pero no todas las de prioridad {listed(missed)}."
    )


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


def figures(
    name: str, value: Callable[[Item], float | None], items: Sequence[Item], strong: bool = False
) -> ResultColumn[Item]:
    """Return a column of each item's `value`, with enough decimals that none shows as 0.

    A value that is None or infinite is left blank.
    """

    def shown(item: Item) -> float | None:
        found = value(item)
        return significant(found) if found is not None and math.isfinite(found) else None

    least = min((abs(each) for each in map(shown, items) if each), default=1.0)
    decimals = FIT
    if least < 1e-5:  # enough for three digits of it
        decimals = min(2 - math.floor(math.log10(least)), _MOST_DECIMALS)
    return ResultColumn(name, shown, decimals, strong=strong)


def all_decimals(values: Iterable[float | None]) -> int:
    """Return the decimals with which a column shows every digit of these values."""
    decimals = (len(full_figure(value).partition(",")[2]) for value in values if value)
    most = max(decimals, default=0)
    return 4 if most == 3 else min(most, _MOST_DECIMALS)  # three could be read as thousands
