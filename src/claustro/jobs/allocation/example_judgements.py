"""The judgements of a fictional council, which cares more for research than the default rules."""

from random import Random

from claustro.faculty.sheets.examples import EXAMPLES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

_CASES = 36
# For each of I1 to I4: the values that the cases take, and what the council gives for each.
_OPINIONS = (
    ((10, 30, 70, 100, 190), (0, 10, 24, 36, 38)),
    ((10, 30, 70, 100, 190), (0, 5, 10, 14, 14)),
    ((10, 30, 70, 100, 190), (0, 5, 11, 16, 14)),
    ((10, 20, 31, 42), (0, 6, 14, 28)),
)
_INCONSISTENCY = 3  # points, either way


def example_judgements() -> Table:
    """Return its Ejemplos, the same on every call. Its priorities are multiples of 5."""
    random = Random(1982).random
    rows: list[list[Value]] = []
    for number in range(1, _CASES + 1):
        picks = [(values, points, int(len(values) * random())) for values, points in _OPINIONS]
        priority = sum(points[at] for _, points, at in picks) + _INCONSISTENCY * (2 * random() - 1)
        rounded = min(max(5 * round(priority / 5), 0), 100)
        rows.append([f"Caso {number} (ficticio)", *(own[at] for own, _, at in picks), rounded])
    return Table.of(EXAMPLES, rows)
