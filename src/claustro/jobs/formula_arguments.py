"""Declaring a cell formula, and reading its arguments."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from claustro.reports.result_table import ResultTable
from claustro.tables.grid import Area, Cell, Source, is_blank, shown
from claustro.tables.problems import CellFault, InputError, Problem
from claustro.tables.schema.kinds import FormatHints
from claustro.tables.schema.sheet import Column, Sheet, Value

T = TypeVar("T")
Argument: TypeAlias = object  # an Area, a value, a row or rows; None if left out
Spill: TypeAlias = Sequence[Sequence[Value]]

PREFIX = "#Claustro: "
LONGEST_TEXT = 255  # that a formula may return inside an array


@dataclass(frozen=True)
class CellFunction:
    """A cell formula. A call returns its rows, its only value, or the text of an InputError."""

    rows: Callable[..., Spill]
    help: str
    arguments: Mapping[str, str]  # each one's help, in order
    required: int  # how many of them

    @property
    def name(self) -> str:
        return self.rows.__name__

    def __call__(self, *values: Argument) -> object:
        try:
            rows = [["" if cell is None else cell for cell in row] for row in self.rows(*values)]
        except InputError as error:
            return explanation(error.problems)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def formula(help: str, /, **arguments: str) -> Callable[[Callable[..., Spill]], CellFunction]:
    """Declare a function as a cell formula, with the help for it and for each argument."""

    def declare(function: Callable[..., Spill]) -> CellFunction:
        parameters = inspect.signature(function).parameters.values()
        return CellFunction(
            rows=function,
            help=help,
            arguments={parameter.name: arguments[parameter.name] for parameter in parameters},
            required=sum(parameter.default is parameter.empty for parameter in parameters),
        )

    return declare


def range_help(sheet: Sheet, fallback: str = "") -> str:
    """Return the help for a sheet's range. `fallback` says what happens if it is left out."""
    if fallback:
        return f"Opcional: el rango de {sheet.name}, con sus encabezados. Si falta, {fallback}."
    return f"El rango de {sheet.name}, con sus encabezados."


def explanation(problems: Sequence[Problem]) -> str:
    """Return the first problem and a count of the rest, cut to what a formula may return."""
    more = f" Hay {len(problems) - 1} más." if len(problems) > 1 else ""
    text = f"{PREFIX}{problems[0]}"
    room = LONGEST_TEXT - len(more)
    if len(text) > room:
        text = text[: room - 1] + "…"
    return text + more


def refusal(argument: str, message: str, remedy: str = "") -> InputError:
    """Return the error to raise for a bad argument, given by its name."""
    return InputError([Problem(message, remedy, column=argument)])


def area_of(argument: Argument) -> Area:
    """Return any argument as an area, of one blank cell if it is empty or left out."""
    if isinstance(argument, Area):
        return argument
    return Area(rows_of(argument))


def rows_of(value: Any) -> Sequence[Sequence[Any]]:
    """Return a single value, a row or a list of rows, as a list of rows."""
    if not isinstance(value, list | tuple):
        return [[value]]
    if not value:
        return [[None]]
    if isinstance(value[0], list | tuple):
        return value
    return [value]


def sources(given: Mapping[Sheet, Argument]) -> list[Source]:
    """Return the ranges that were given, each under the name of the sheet that it stands for."""
    return [
        Source(sheet.name, area_of(argument).grid)
        for sheet, argument in given.items()
        if argument is not None
    ]


def parsed(name: str, column: Column[T], cell: Cell, hints: FormatHints | None = None) -> T:
    """Read the argument `name` from a cell, as the column would. It may not be blank.

    Raises InputError.
    """
    try:
        if is_blank(cell):
            raise column.kind.fault("Falta el valor.")
        value = column.parse(cell, hints or FormatHints([cell]))
    except CellFault as fault:
        problem = Problem(fault.message, fault.remedy, column=name, value=shown(cell))
        raise InputError([problem]) from None
    assert value is not None
    return value


def single(name: str, column: Column[T], argument: Argument) -> T:
    """Return the argument's one value, or the column's default if it was left out.

    Raises InputError for a range or a bad value.
    """
    if argument is None and column.default is not None:
        return column.default
    rows = area_of(argument).rows
    if len(rows) > 1 or len(rows[0]) > 1:
        raise refusal(name, "Debe ser un solo valor, no un rango.")
    return parsed(name, column, rows[0][0])


@dataclass(frozen=True)
class Points:
    """Arguments matched cell by cell. A single value stands for all."""

    points: Sequence[Sequence[float] | InputError | None]  # None where every range is blank
    width: int

    def spill(self, results: Sequence[Value]) -> Spill:
        """Lay out `results`, a value per valid point. A faulty point gets its explanation."""
        remaining = iter(results)
        cells: list[Value] = []
        for point in self.points:
            if point is None:
                cells.append(None)
            elif isinstance(point, InputError):
                cells.append(explanation(point.problems))
            else:
                cells.append(next(remaining))
        return [cells[start : start + self.width] for start in range(0, len(cells), self.width)]

    @property
    def valid(self) -> list[Sequence[float]]:
        return [point for point in self.points if isinstance(point, Sequence)]


def points_of(**arguments: tuple[Column[float], Argument]) -> Points:
    """Match the arguments cell by cell, and read each as its column would.

    A bad cell spoils only its own point. Raises InputError if the ranges differ in shape.
    """
    grids = {name: area_of(argument).rows for name, (_, argument) in arguments.items()}
    shapes = {(len(rows), len(rows[0])) for rows in grids.values()} - {(1, 1)}
    if len(shapes) > 1:
        raise refusal("", "Los rangos deben tener el mismo número de filas y de columnas.")
    height, width = shapes.pop() if shapes else (1, 1)
    hints = {
        name: FormatHints([cell for row in rows for cell in row]) for name, rows in grids.items()
    }
    ranges = [each.column for each in hints.values() if len(each.column) > 1]

    def point(position: int) -> list[float] | InputError | None:
        if ranges and all(is_blank(cells[position]) for cells in ranges):
            return None
        values = []
        for name, (column, _) in arguments.items():
            cells = hints[name].column
            cell = cells[position] if len(cells) > 1 else cells[0]
            try:
                values.append(parsed(name, column, cell, hints[name]))
            except InputError as error:
                return error
        return values

    return Points([point(position) for position in range(height * width)], width)


def with_header(table: ResultTable) -> Spill:
    """Return a table's rows beneath its headers."""
    return [[field.name for field in table.fields], *table.rows]
