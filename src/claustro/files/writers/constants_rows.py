"""The rows of Constantes as a workbook shows them: the usual ones, then groups under headings."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from claustro.tables.constants import HEADING_HELP, NAME, ConstantsSheet
from claustro.tables.schema.kinds import Number
from claustro.tables.schema.sheet import AnyColumn, Value, by_key
from claustro.tables.schema.table import Table
from claustro.tables.text import label_key

# Unlike a few decimals, a fraction is still exact once the sheet is saved as CSV.
FRACTION_FORMAT = "# ?/???"
_LARGEST_DENOMINATOR = 999
FOLDED_HELP = "Para ver las de este grupo, pulse el + del margen izquierdo."


class ConstantRow(NamedTuple):
    """A constant, a heading, or a row whose name is neither."""

    name: Value
    value: Value
    description: Value
    parameter: AnyColumn | None = None
    is_heading: bool = False


def constant_rows(sheet: ConstantsSheet, table: Table) -> Iterator[ConstantRow]:
    """Yield the table's rows in their groups, each group but the first after its heading."""
    known = by_key(sheet.parameters)
    rows = [
        ConstantRow(name, value, description, known.get(label_key(label or "")))
        for label, (name, value, description) in zip(table[NAME], table.records(), strict=True)
        if not sheet.is_heading(label or "")
    ]
    yield from (row for row in rows if row.parameter is None)
    for heading, parameters in sheet.groups().items():
        group = [row for each in parameters for row in rows if row.parameter is each]
        if heading and group:
            yield ConstantRow(heading, None, HEADING_HELP, is_heading=True)
        yield from group


def folded_rows(rows: Sequence[ConstantRow]) -> set[int]:
    """Return the sheet's rows that fold away: those under a heading that hold their default."""
    folded = set()
    is_under_heading = False
    for row, each in enumerate(rows, start=1):
        if each.is_heading:
            is_under_heading = True
        elif is_under_heading and each.parameter and _is_default(each.parameter, each.value):
            folded.add(row)
    return folded


def _is_default(parameter: AnyColumn, value: Value) -> bool:
    if isinstance(value, float) and isinstance(parameter.default, float):
        return math.isclose(value, parameter.default, rel_tol=1e-14)  # Calc saves 15 digits
    return value in (None, parameter.default)


def as_fraction(parameter: AnyColumn, value: Value) -> Fraction | None:
    """Return a part of one as a fraction, if it is one such as 1/3, whose decimals never end."""
    kind = parameter.kind
    is_part = isinstance(kind, Number) and kind.ratio and kind.maximum <= 1
    if not is_part or not isinstance(value, float) or round(value, 10) == value:
        return None
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return fraction if abs(fraction - value) < 1e-14 else None
