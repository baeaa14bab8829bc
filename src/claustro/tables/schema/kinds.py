"""The kinds of value a column can hold, each with its parser and its description."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Generic, TypeVar

from claustro.tables.grid import Cell, Percent, day_of, shown
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import CellFault
from claustro.tables.schema import dates, numbers
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, label_key, listed

T_co = TypeVar("T_co", covariant=True)

LONGEST_TEXT = 255
FIRST_YEAR, LAST_YEAR = 1920, 2100


@dataclass
class FormatHints:
    """How a column writes numbers and dates. Worked out only if some cell needs it."""

    column: Sequence[Cell] = ()
    wider: Sequence[Callable[[], Iterable[Cell]]] = ()  # the numbers of its sheet, then its file
    delimiter: str | None = None
    is_1904: bool = False

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The marks that the column shows; failing that its sheet, and then its file."""
        others = (numbers.decimal_marks(cells()) for cells in self.wider)
        return numbers.decimal_marks(self.column) or next(filter(None, others), set())

    @cached_property
    def month_first(self) -> bool:
        return dates.shows_month_first(self.column)


class Kind(ABC, Generic[T_co]):
    """What the cells of a column may hold."""

    @abstractmethod
    def parse(self, cell: Cell, hints: FormatHints) -> T_co:
        """Return the value of a cell that is neither blank nor an error. Text arrives tidied."""

    @abstractmethod
    def describe(self) -> str:
        """Return what to write, in words that follow «Escriba»."""

    def fault(self, message: str, hint: str = "") -> CellFault:
        """Return a fault whose remedy is the hint, and then what to write."""
        return CellFault(message, say("{}Escriba {}.", hint, self.describe()))


@dataclass(frozen=True)
class Text(Kind[str]):
    is_remark: bool = False  # nothing refers to it, so a long one is cut short and not refused

    def parse(self, cell: Cell, hints: FormatHints) -> str:
        text = cell if isinstance(cell, str) else shown(cell)
        if len(text) > LONGEST_TEXT:
            if self.is_remark:
                return text[: LONGEST_TEXT - 1] + "…"
            raise CellFault("El texto es demasiado largo.", f"Déjelo en {LONGEST_TEXT} caracteres.")
        return text

    def describe(self) -> str:
        return "un texto"


@dataclass(frozen=True)
class Number(Kind[float]):
    minimum: float = 0
    maximum: float = 1e9
    positive: bool = False  # zero is refused too
    whole: bool = False
    percent: bool = False  # in points: 71,24 and 71,24 % are the same
    ratio: bool = False  # a part of one: 1/2, 0,5 and 50 % are the same
    large: bool = False  # often in the thousands, so «1.200» in a CSV may well be 1200

    def parse(self, cell: Cell, hints: FormatHints) -> float:
        if isinstance(cell, str):
            return self._checked(self._from_text(cell, hints))
        if isinstance(cell, Percent):
            return self._checked(self._from_points(float(f"{100 * cell.fraction:.15g}")))
        if isinstance(cell, int | float):
            return self._checked(float(cell))
        # A change of format would only bare the number of days that the cell holds.
        raise self.fault(
            "Es una fecha o una hora, no un número: quizá el programa convirtió lo escrito.",
            "No basta cambiar el formato: póngalo en General y vuelva a escribir el valor. ",
        )

    def describe(self) -> str:
        noun = "un número entero" if self.whole else "un número"
        if self.percent:
            noun = "un porcentaje"
        low, high = spanish_number(self.minimum), spanish_number(self.maximum)
        if self.maximum < Number.maximum:
            lower = "mayor que 0 y hasta" if self.positive else f"entre {low} y"
            return f"{noun} {lower} {high}"
        if self.positive:
            return f"{noun} mayor que 0"
        return noun if self.minimum <= -Number.maximum else f"{noun} mayor o igual que {low}"

    def _from_text(self, text: str, hints: FormatHints) -> float:
        if self.ratio and (match := re.fullmatch(r"(\d{1,6}) ?/ ?([1-9]\d{0,5})", text)):
            return int(match[1]) / int(match[2])
        by_mark = numbers.readings(text) if self.large or not numbers.is_money(text) else {}
        if not by_mark:
            raise self.fault("No es un número.")
        if text.endswith("%"):
            by_mark = {mark: self._from_points(value) for mark, value in by_mark.items()}
        values = set(by_mark.values())
        return values.pop() if len(values) == 1 else self._settled(by_mark, hints)

    def _settled(self, by_mark: Mapping[str, float], hints: FormatHints) -> float:
        """Choose between 1200 and 1.2 for «1.200», on evidence alone."""
        marks = hints.decimal_marks
        if len(marks) == 1:
            return by_mark[next(iter(marks))]
        if not marks and hints.delimiter == "," and not (self.whole or self.large):
            return by_mark["."]
        possible = [value for value in by_mark.values() if not self._objection(value)]
        if len(possible) < 2:
            return (possible or [by_mark["."]])[0]
        small, large = sorted(possible)
        plain = spanish_number(small, 0 if small.is_integer() else 4)
        raise CellFault(
            say(
                "Puede leerse como {} o como {}, y los demás datos no lo aclaran.",
                spanish_number(large),
                spanish_number(small),
            ),
            say("Escriba {} o {}, según corresponda.", spanish_number(large), plain),
        )

    def _from_points(self, points: float) -> float:
        if self.percent:
            return points
        if self.ratio:
            return points / 100
        raise self.fault("Aquí no va un porcentaje.", "Quite el signo o el formato de porcentaje. ")

    def _checked(self, value: float) -> float:
        if objection := self._objection(value):
            raise self.fault(objection)
        return float(round(value)) if self.whole else value + 0.0  # adding 0 turns -0 into 0

    def _objection(self, value: float) -> str:
        """Return why the value is not allowed, or nothing if it is."""
        if math.isnan(value):
            return "No es un número."
        if value < 0 <= self.minimum:
            return "No puede ser negativo."
        if self.positive and value < 1e-9:
            return "No puede ser cero."
        if not self.minimum <= value <= self.maximum:
            return "Es demasiado grande." if value > self.maximum else "Es demasiado pequeño."
        if self.whole and abs(value - round(value)) > 1e-9:
            return "No puede tener decimales."
        return ""


@dataclass(frozen=True)
class Hours(Number):
    """A number of hours, which may also be written as 4:30, as a time cell or as «4 h»."""

    def parse(self, cell: Cell, hints: FormatHints) -> float:
        hours = numbers.hours_in(cell)
        if hours is not None:
            return self._checked(hours)
        return super().parse(numbers.without_unit(cell), hints)


@dataclass(frozen=True)
class Year(Number):
    minimum: float = FIRST_YEAR
    maximum: float = LAST_YEAR
    whole: bool = True

    def describe(self) -> str:
        return "un año de cuatro cifras"


@dataclass(frozen=True)
class Anything(Text):
    """A count if it reads as one, else text: for a column whose use another sheet decides."""

    def parse(self, cell: Cell, hints: FormatHints) -> Any:
        try:
            return Number(large=True).parse(cell, hints)
        except CellFault:
            return super().parse(cell, hints)


class BareYear(date):
    """A date of which the user gave only the year."""


@dataclass(frozen=True)
class Date(Kind[date]):
    year_end: bool = False  # whether a bare year means its last day, not its first

    def parse(self, cell: Cell, hints: FormatHints) -> date:
        if isinstance(cell, str) and re.fullmatch(r"\d{4,5}([.,]\d{3,})?", cell):
            cell = float(cell.replace(",", "."))
        day = None
        if isinstance(cell, date):
            day = day_of(cell)
        elif isinstance(cell, str):
            day = dates.from_text(cell, hints.month_first)
        elif isinstance(cell, int | float):
            day = self._from_number(cell, hints.is_1904)
        if day is None:
            raise self.fault("No es una fecha válida.")
        if not FIRST_YEAR <= day.year <= LAST_YEAR:
            raise self.fault(f"El año debe estar entre {FIRST_YEAR} y {LAST_YEAR}.")
        return day

    def describe(self) -> str:
        return "una fecha como 15/03/1988 (día, mes y año)"

    def _from_number(self, number: float, is_1904: bool) -> date | None:
        if FIRST_YEAR <= number <= LAST_YEAR and number % 1 == 0:
            year = int(number)
            return BareYear(year, 12, 31) if self.year_end else BareYear(year, 1, 1)
        if 0 < number < 1e5:
            return dates.from_serial(number, is_1904)
        return dates.from_text(shown(number), month_first=False)


@dataclass(frozen=True, eq=False)
class Choice(Kind[str]):
    """One of a few words. `options` maps each to the other ways of writing it."""

    options: Mapping[str, Sequence[str]]
    is_open = False  # whether a spreadsheet must let other words be typed

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {
            label_key(spelling): option
            for option, spellings in self.options.items()
            for spelling in (option, *spellings)
        }

    def parse(self, cell: Cell, hints: FormatHints) -> str:
        text = shown(cell)[:LONGEST_TEXT]
        if option := self.find(text):
            return option
        raise self.fault("No es un valor conocido.", did_you_mean(text, self.options))

    def find(self, text: str) -> str | None:
        """Return the option that the text is a spelling of, if any."""
        return self._by_key.get(label_key(text))

    def describe(self) -> str:
        return listed([f"«{option}»" for option in self.options], "o")


@dataclass(frozen=True, eq=False)
class Choices(Kind[str]):
    """Some of a few words, given back in their own order and parted by commas."""

    options: Mapping[str, Sequence[str]]

    def parse(self, cell: Cell, hints: FormatHints) -> str:
        single = Choice(self.options)
        chosen = set()
        for part in filter(str.strip, re.split(r"[,;/+]|\s[yeo]\s", shown(cell))):
            try:
                chosen.add(single.parse(part, hints))
            except CellFault:
                chosen.update(single.parse(word, hints) for word in part.split())
        if not chosen:
            raise self.fault("No es un valor conocido.")
        return ", ".join(option for option in self.options if option in chosen)

    def describe(self) -> str:
        return f"uno o varios de {listed([f'«{each}»' for each in self.options])}, con comas"


YES, NO = "sí", "no"


@dataclass(frozen=True, eq=False)
class YesNo(Choice):
    options: Mapping[str, Sequence[str]] = field(
        default_factory=lambda: {
            YES: ("s", "x", "1", "verdadero", "true", "yes"),
            NO: ("n", "0", "falso", "false"),
        }
    )


@dataclass(frozen=True, eq=False)
class OpenChoice(Choice):
    """One of the options, or else any text, which whoever reads the column must check."""

    is_open = True

    def parse(self, cell: Cell, hints: FormatHints) -> str:
        text = Text().parse(cell, hints)
        return self.find(text) or text
