"""The sets and rules used where a workbook has none.

The paper prints neither. These are fitted to its five published priorities.
"""

from collections.abc import Sequence
from itertools import product

from claustro.tables.schema import Value

TRIANGLE, TRAPEZOID = "triangular", "trapezoidal"

_Terms = dict[str, tuple[int, ...]]

_PERFORMANCE: _Terms = {
    "Muy bajo": (0, 0, 10, 30),
    "Bajo": (10, 30, 70),
    "Moderado": (30, 70, 100),
    "Alto": (70, 100, 125, 190),
    "Muy alto": (125, 190, 230, 230),
}
_RETIREMENT: _Terms = {"Bajo": (0, 0, 11, 31), "Moderado": (11, 31, 42), "Alto": (31, 42, 100, 100)}
_PRIORITY: _Terms = {
    "Mínima": (0, 0, 16),
    "Muy baja": (0, 16, 36),
    "Baja": (16, 36, 60),
    "Media": (36, 60, 73),
    "Alta": (60, 73, 100),
    "Muy alta": (73, 100, 100),
}
_PERFORMANCE_POINTS = dict(zip(_PERFORMANCE, (0, 5, 7, 10, 7), strict=True))
_RETIREMENT_POINTS = dict(zip(_RETIREMENT, (0, 7, 17), strict=True))


def default_sets() -> list[Sequence[Value]]:
    variables = dict.fromkeys(("I1", "I2", "I3"), _PERFORMANCE)
    return [
        (variable, term, TRIANGLE if len(points) == 3 else TRAPEZOID, *points)
        for variable, terms in {**variables, "I4": _RETIREMENT, "Prioridad": _PRIORITY}.items()
        for term, points in terms.items()
    ]


def default_rules() -> list[Sequence[Value]]:
    return [
        (*performance, retirement, _conclusion(performance, retirement))
        for *performance, retirement in product(*[_PERFORMANCE] * 3, _RETIREMENT)
    ]


def _conclusion(performance: Sequence[str], retirement: str) -> str:
    """Every 8 points are a term up. One «Muy bajo» caps it at «Muy baja»; two give «Mínima»."""
    points = sum(_PERFORMANCE_POINTS[term] for term in performance) + _RETIREMENT_POINTS[retirement]
    ceiling = {0: 5, 1: 1}.get(performance.count("Muy bajo"), 0)
    return list(_PRIORITY)[min(ceiling, (points + 1) // 8)]
