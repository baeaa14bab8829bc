"""pandas DataFrames as sheets. The header is row 1 and the first record is row 2."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache, partial
from numbers import Integral, Real
from typing import Any, TypeAlias
from uuid import UUID

import numpy as np
import pandas as pd

from claustro.tables.grid import Cell, Grid, Source, address
from claustro.tables.limits import Extent
from claustro.tables.problems import InputError, Location, Problem
from claustro.tables.sentence import say

_Values: TypeAlias = "pd.Series[Any] | pd.Index[Any]"

# What pandas' readers put in place of a blank header, and of a repeated one.
_BLANK_HEADER = re.compile(r"Unnamed: \d+")
_REPEATED_HEADER = re.compile(r"(.+)\.([1-9]\d{0,5})", re.DOTALL)
_EXACT_INTEGERS = 10**15  # a longer one is a code, whose last digits a float would lose


class _NotACell(Exception):
    """Raised for a value that no cell could hold, such as a list."""

    def __init__(self, position: int, value: object) -> None:
        self.position = position
        self.type_name = type(value).__name__


def frame_sources(frames: Mapping[Any, object]) -> list[Source]:
    """Return a sheet for each DataFrame. A frame is converted only if a job wants it.

    Raises TypeError unless the mapping is from texts to DataFrames.
    """
    sources = []
    for name, frame in frames.items():
        if not isinstance(name, str):
            raise TypeError(f"a key must be a sheet's name, such as 'Profesores', not {name!r}")
        if not isinstance(frame, pd.DataFrame):
            raise TypeError(
                f"sheet {name!r} must be a pandas DataFrame, not {type(frame).__name__}"
            )
        sources.append(Source(name, cache(partial(_grid, name, frame))))
    return sources


def _grid(name: str, frame: pd.DataFrame) -> Grid:
    levels = _index_with_data(frame)
    columns = [*levels, *(column for _, column in frame.items())]
    if not columns:
        return Grid([])
    Extent(name).include(len(frame), len(columns) - 1)
    header = _header(name, levels, frame.columns)
    cells = []
    problems = []
    for place, column in enumerate(columns):
        try:
            cells.append(_cells(column))
        except _NotACell as fault:
            problems.append(_refusal(name, address(fault.position + 1, place), fault))
    if problems:
        raise InputError(problems)
    return Grid([header, *zip(*cells, strict=True)])


def _index_with_data(frame: pd.DataFrame) -> list[_Values]:
    """Return the levels of the index that count as the sheet's first columns."""
    index = frame.index
    if index.nlevels == 1 and index.names[0] is None:
        return []
    numbered = index.set_names(list(range(index.nlevels)))  # a level's name may be a number
    levels = (numbered.get_level_values(at).rename(name) for at, name in enumerate(index.names))
    return [level for level in levels if not _is_also_a_column(level, frame)]


def _is_also_a_column(level: "pd.Index[Any]", frame: pd.DataFrame) -> bool:
    """Tell whether the level is a copy of a column, as `set_index(drop=False)` leaves it."""
    return any(
        isinstance(label, str) and label == level.name and level.equals(pd.Index(column))
        for label, column in frame.items()
    )


def _header(name: str, levels: list[_Values], labels: "pd.Index[Any]") -> list[Cell]:
    if labels.nlevels > 1:
        problem = Location(name, "A1").problem(
            "Los encabezados del DataFrame tienen varios niveles.",
            "Deje un solo nivel, con un nombre por columna.",
        )
        raise InputError([problem])
    names = [*(level.name for level in levels), *_scalars(labels.get_level_values(0))]
    try:
        return _as_in_the_file([_cell(label, place) for place, label in enumerate(names)])
    except _NotACell as fault:
        raise InputError([_refusal(name, address(0, fault.position), fault)]) from None


def _as_in_the_file(labels: list[Cell]) -> list[Cell]:
    """Undo the names that pandas makes up: «Unnamed: 3» was blank, and «HL.1» a second «HL».

    Left as they are, both would pass for variables of a model, and of two columns with one
    header the first would be used without an error.
    """
    header: list[Cell] = []
    seen: Counter[Cell] = Counter()
    for label in labels:
        if isinstance(label, str):
            repeated = _REPEATED_HEADER.fullmatch(label)
            if _BLANK_HEADER.fullmatch(label):
                label = None
            elif repeated and seen[repeated[1]] == int(repeated[2]):
                label = repeated[1]
        seen[label] += 1
        header.append(label)
    return header


def _refusal(sheet: str, cell: str, fault: _NotACell) -> Problem:
    return Location(sheet, cell).problem(
        say("Es un valor de tipo «{}», que no cabe en una celda.", fault.type_name),
        "Conviértalo en un texto, un número o una fecha, o quite esa columna del DataFrame.",
    )


def _cells(column: _Values) -> list[Cell]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        categories = pd.Categorical(column)
        # The last one is for the code -1, which marks a missing value.
        choices = [*_scalars(categories.categories), None]
        values = [choices[code] for code in categories.codes]
    else:
        values = _scalars(column)
    return [_cell(value, position) for position, value in enumerate(values)]


def _scalars(column: _Values) -> list[object]:
    """Return the column's values. Narrow floats stay so, since `tolist` would widen them."""
    dtype: Any = getattr(column.dtype, "subtype", column.dtype)  # a sparse column's own
    if column.dtype.kind == "f" and dtype.itemsize < 8:
        return list(column.to_numpy(dtype=f"f{dtype.itemsize}", na_value=np.nan))
    return list(column.tolist())


def _cell(value: object, position: int) -> Cell:
    """Return the value as a workbook's cell would hold it. Every missing value is a blank."""
    if isinstance(value, str):
        return str.__str__(value)  # a plain str, whatever its subclass
    if isinstance(value, float):
        return None if math.isnan(value) else float(value)
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, np.datetime64 | np.timedelta64):  # the latter passes for an integer
        return None if np.isnat(value) else _cell(pd.Series([value]).iloc[0], position)
    if isinstance(value, int | Integral | Real | Decimal):
        return _number(value)
    if isinstance(value, datetime):
        return _local_time(value)
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, pd.Period | pd.Interval | UUID):
        return str(value)
    raise _NotACell(position, value)


def _number(value: Any) -> Cell:
    if isinstance(value, np.float32 | np.float16):
        # By its shortest digits: widened, a float32's 0.1 would be 0.10000000149.
        value = float(np.format_float_scientific(value, unique=True))
    if isinstance(value, Decimal) and value.is_nan():  # float() refuses a signalling one
        return None
    if isinstance(value, int | Integral) or _is_whole_decimal(value):
        whole = int(value)
        return whole if abs(whole) < _EXACT_INTEGERS else f"{Decimal(whole):f}"
    return None if math.isnan(value) else float(value)


def _is_whole_decimal(value: object) -> bool:
    return isinstance(value, Decimal) and math.isfinite(value) and value == int(value)


def _local_time(moment: datetime) -> Cell:
    """Return what a clock in the moment's own zone shows, so that its day does not shift."""
    if not date.min.year <= moment.year <= date.max.year:  # a Timestamp reaches further
        return str(moment)
    return datetime(
        moment.year, moment.month, moment.day, moment.hour, moment.minute, moment.second
    )
