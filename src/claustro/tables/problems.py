"""What is wrong with the input, where, and what to do about it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Self

from claustro.tables.grid import position
from claustro.tables.sentence import joined, say

_LONGEST_VALUE = 80


class ProblemKind(Enum):
    """What a problem is about, for code that treats some problems apart. Never test its words."""

    GENERAL = auto()
    MISMATCH = auto()  # between two sheets, which a fault within one of them often explains
    TOTAL_ROW = auto()  # a row was left out as a total
    NEEDS_TURNS = auto()  # the constants do not let posts go by turns, as something asks
    STARTING_POINT = auto()  # the policy is still the one that Claustro proposed


@dataclass(frozen=True)
class Problem:
    """An error or a warning. Every text is Spanish; those that do not apply are empty.

    A message or a remedy that holds anything from the user's data is made with `sentence.say`.
    """

    message: str
    remedy: str = ""
    sheet: str = ""
    cell: str = ""
    column: str = ""
    value: str = ""
    file: str = ""
    kind: ProblemKind = ProblemKind.GENERAL
    command_hint: str = ""  # advice that names a command or a flag, which only a terminal shows

    @classmethod
    def of(cls, problem: "Problem") -> Self:
        """Return the same problem as one of this class."""
        return cls(**vars(problem))

    def as_kind(self, kind: ProblemKind) -> Self:
        return replace(self, kind=kind)

    def with_command_hint(self, hint: str) -> Self:
        return replace(self, command_hint=hint)

    @property
    def short_value(self) -> str:
        too_long = len(self.value) > _LONGEST_VALUE
        return self.value[:_LONGEST_VALUE] + "…" if too_long else self.value

    def describe(self, cells: str = "") -> str:
        """Return it as a paragraph. `cells` replaces the cell where several share the problem."""
        place = self._place(cells)
        opening = place + ":" if place else ""
        return joined(" ", filter(None, [opening, self.message, self.remedy]))

    def _place(self, cells: str) -> str:
        """Return the sheet, file, cell, column and value, as far as they apply."""
        parts = []
        if self.sheet and self.file:
            parts.append(say("Hoja {} ({})", self.sheet, self.file))
        elif self.sheet:
            parts.append(say("Hoja {}", self.sheet))
        elif self.file:
            parts.append(self.file)
        if cells:
            parts.append(cells)
        elif self.cell:
            parts.append(say("celda {}", self.cell))
        if self.column:
            parts.append(say("«{}»", self.column))
        place = joined(", ", parts)
        if not self.value:
            return place
        if self.column:
            return place + say(" = «{}»", self.short_value)
        return place + say(", valor «{}»", self.short_value)

    def __str__(self) -> str:
        return str(self.describe())


class Doubt(Problem):
    """A warning that the result itself is likely wrong, which its main table repeats."""


@dataclass(frozen=True)
class Location:
    """Where a value was given. The parts that do not apply are empty."""

    sheet: str = ""
    cell: str = ""
    column: str = ""
    value: str = ""
    file: str = ""

    def problem(self, message: str, remedy: str = "") -> Problem:
        return Problem(message, remedy, self.sheet, self.cell, self.column, self.value, self.file)


class InputError(Exception):
    """The data cannot give a result. Carries every problem found."""

    def __init__(self, problems: Iterable[Problem], warnings: Iterable[Problem] = ()) -> None:
        self.problems = in_sheet_order(problems)
        self.warnings = in_sheet_order(warnings)
        super().__init__("\n".join(map(str, self.problems)))

    @property
    def message(self) -> str:
        """Every problem, one to a line. Unlike `str(error)`, it keeps a sentence's parts."""
        return joined("\n", (problem.describe() for problem in self.problems))


class FileError(Exception):
    """A file cannot be read or written. The message is Spanish and holds the remedy."""

    def __init__(self, message: str, command_hint: str = "") -> None:
        super().__init__(message)
        self.message = message  # unlike str(error), it keeps a sentence's parts
        self.command_hint = command_hint  # as a Problem's


class CellFault(Exception):
    """Raised by a parser, which knows the fault but not the cell."""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message, remedy)
        self.message = message
        self.remedy = remedy


class Problems:
    """Collects errors and warnings, so that the user gets them all at once."""

    def __init__(self) -> None:
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.set_aside: list[Problem] = []  # what was left out, which warnings only sum up

    def error(self, problem: Problem) -> None:
        self.errors.append(problem)

    def warn(self, problem: Problem) -> None:
        self.warnings.append(problem)

    def stop_on_errors(self) -> None:
        """Raise InputError with everything collected, if there is an error."""
        if self.errors:
            raise InputError(self.errors, self.warnings)


def in_sheet_order(problems: Iterable[Problem]) -> list[Problem]:
    """Return the problems without repeats: by sheet, in the order first met, and down each one."""
    unique = list(dict.fromkeys(problems))
    sheets = {sheet: rank for rank, sheet in enumerate(dict.fromkeys(p.sheet for p in unique))}
    return sorted(unique, key=lambda p: (sheets[p.sheet], position(p.cell) if p.cell else (-1, 0)))
