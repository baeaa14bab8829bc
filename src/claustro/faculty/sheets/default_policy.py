"""The sets, and the points that the rules come from, used where a workbook has none.

Salazar, García and Márquez print neither sets nor rules. These are fitted to the five priorities
that they publish.
"""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.tables.schema.sheet import Value

TRIANGLE = "triangular"
TRAPEZOID = "trapezoidal"


class _DefaultTerm(NamedTuple):
    name: str
    breakpoints: tuple[int, ...]  # three for a triangle, four for a trapezoid
    points: int  # those that it gives; for a term of the priority, those that it needs
    ceiling: str | None = None
    joint_ceiling: str | None = None


# One «Muy bajo» caps the priority at «Muy baja»; two give «Mínima».
_PERFORMANCE = (
    _DefaultTerm("Muy bajo", (0, 0, 10, 30), points=0, ceiling="Muy baja", joint_ceiling="Mínima"),
    _DefaultTerm("Bajo", (10, 30, 70), points=5),
    _DefaultTerm("Moderado", (30, 70, 100), points=7),
    _DefaultTerm("Alto", (70, 100, 125, 190), points=10),
    _DefaultTerm("Muy alto", (125, 190, 230, 230), points=7),
)
_RETIREMENT = (
    _DefaultTerm("Bajo", (0, 0, 11, 31), points=0),
    _DefaultTerm("Moderado", (11, 31, 42), points=7),
    _DefaultTerm("Alto", (31, 42, 100, 100), points=17),
)
_PRIORITY = (
    _DefaultTerm("Mínima", (0, 0, 16), points=0),
    _DefaultTerm("Muy baja", (0, 16, 36), points=7),
    _DefaultTerm("Baja", (16, 36, 60), points=15),
    _DefaultTerm("Media", (36, 60, 73), points=23),
    _DefaultTerm("Alta", (60, 73, 100), points=31),
    _DefaultTerm("Muy alta", (73, 100, 100), points=39),
)
_TERMS = {
    "I1": _PERFORMANCE,
    "I2": _PERFORMANCE,
    "I3": _PERFORMANCE,
    "I4": _RETIREMENT,
    "Prioridad": _PRIORITY,
}


def default_sets() -> list[Sequence[Value]]:
    """Return the rows of the default Conjuntos."""
    rows: list[Sequence[Value]] = []
    for variable, terms in _TERMS.items():
        for term in terms:
            shape = TRIANGLE if len(term.breakpoints) == 3 else TRAPEZOID
            rows.append((variable, term.name, shape, *term.breakpoints))
    return rows


def default_scores() -> list[Sequence[Value]]:
    """Return the rows of the default Puntuación."""
    return [
        (variable, term.name, term.points, term.ceiling, term.joint_ceiling)
        for variable, terms in _TERMS.items()
        for term in terms
    ]
