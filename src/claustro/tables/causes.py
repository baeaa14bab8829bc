"""Problems grouped by their cause, with the likeliest root of the others first."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TypeVar

from claustro.tables.grid import position
from claustro.tables.problems import Doubt, Location, Problem, ProblemKind, in_sheet_order
from claustro.tables.sentence import joined, say, shape_of
from claustro.tables.text import counted, listed

T = TypeVar("T")

_FEW = 6
_SETTINGS = ("Equivalencias", "Constantes")


@dataclass(frozen=True)
class Cause:
    """Problems that differ only in their cell and in the names or numbers that they quote."""

    problems: Sequence[Problem]

    def describe(self) -> str:
        """Return the first problem as a paragraph, with a count and a few cells of the others."""
        first, *others = self.problems
        if not others:
            return first.describe()
        is_uniform = all(replace(other, cell=first.cell) == first for other in others)
        ranges = list(_ranges([each.cell for each in self.problems])) if is_uniform else []
        if 0 < len(ranges) <= _FEW:
            return first.describe(f"celdas {listed(ranges)} ({len(self.problems)} en total)")
        return f"{first.describe()} {_likewise(first, others[:_FEW], len(others))}"


def by_cause(problems: Iterable[Problem]) -> list[Cause]:
    """Return the problems in groups of one cause each, the likeliest root first."""
    groups: dict[object, list[Problem]] = {}
    for problem in in_sheet_order(problems):
        if problem.column and problem.cell:
            words: object = shape_of(problem.message)
        else:  # of a header or a sheet, where each name is another thing to mend
            words = (problem.message, problem.remedy)
        key = (type(problem), problem.kind, problem.column, words)
        groups.setdefault(key, []).append(problem)
    return sorted(map(Cause, groups.values()), key=_rank)


def _rank(cause: Cause) -> tuple[int, int]:
    """Put first what shapes the reading, then faults in cells, and last their consequences."""
    first = cause.problems[0]
    if isinstance(first, Doubt):
        stage = 0
    elif first.sheet in _SETTINGS:
        stage = 1
    elif not first.column:
        stage = 2
    elif first.kind is not ProblemKind.MISMATCH:
        stage = 3
    else:
        stage = 4
    return stage, -len(cause.problems)


def summed_up(
    items: Sequence[T], locate: Callable[[T], Location], message: str, remedy: str = ""
) -> Problem:
    """Return one problem for all the items, at the first, for what needs no mending one by one."""
    first, *others = (locate(item).problem(message, remedy) for item in items[: _FEW + 1])
    if not others:
        return first
    return replace(first, message=message + " " + _likewise(first, others, len(items) - 1))


def _likewise(first: Problem, examples: Sequence[Problem], count: int) -> str:
    places = joined(", ", dict.fromkeys(_place(example, first.sheet) for example in examples))
    ending = "…" if count > len(examples) else "."
    return say("Hay {} más: {}{}", counted(count, "caso", "casos"), places, ending)


def _place(problem: Problem, known_sheet: str) -> str:
    if problem.sheet == known_sheet and problem.cell:
        return problem.cell
    sheet = say("«{}»", problem.sheet or problem.file)
    return say("{} de {}", problem.cell, sheet) if problem.cell else sheet


def _ranges(addresses: Sequence[str]) -> Iterator[str]:
    """Shorten F2, F3 … F9 to F2:F9, once there are too many to read."""

    def run_of(numbered: tuple[int, str]) -> tuple[int, int]:
        row, column = position(numbered[1])
        return row - numbered[0], column

    for _, run in groupby(enumerate(addresses), key=run_of):
        cells = [cell for _, cell in run]
        yield from [f"{cells[0]}:{cells[-1]}"] if len(cells) > 5 else cells
