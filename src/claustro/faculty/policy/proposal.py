"""Sets and points for a faculty's own indicators: a starting point, and not the paper's."""

import math
from collections.abc import Sequence
from itertools import pairwise

from claustro.engines.fuzzy.audit import Span
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.faculty.criteria.criterion import TARGET, Criteria, Criterion
from claustro.faculty.policy.points import knots
from claustro.faculty.sheets.criteria import ELIGIBLE, LESS, UP_TO_REQUIRED
from claustro.faculty.sheets.default_policy import TRAPEZOID, TRIANGLE, default_sets
from claustro.faculty.sheets.policy import OUTPUT
from claustro.tables.number_text import spanish_number
from claustro.tables.schema.sheet import Value

Row = Sequence[Value]

_TERMS = ("Muy bajo", "Bajo", "Moderado", "Alto", "Muy alto")
_ROUND_NUMBERS = (1, 2, 4, 6, 8, 10)  # each has quarters that are round too


def proposed_sets(criterion: Criterion, observed: Sequence[float]) -> list[Row] | None:
    """Return an indicator's rows of Conjuntos, or None if nothing tells its scale.

    `observed` are the departments' values. An indicator like I1 or I4 gets their default sets.
    Any other gets five even sets, up to its cap, twice what is required, or the largest value.
    """
    largest = round_up(max(observed, default=0))
    if criterion.computed == ELIGIBLE and criterion.required is None:
        return _defaults_of("I4", criterion.name, end=100)
    if criterion.sense == UP_TO_REQUIRED:
        return _defaults_of("I1", criterion.name, end=criterion.top or 2 * max(largest, 200))
    if criterion.top is None and criterion.required is None and not observed:
        return None
    low = -round_up(-min(observed, default=0))
    high = _highest_peak(criterion, largest)
    peaks = [float(f"{low + (high - low) * step / 4:.10g}") for step in range(len(_TERMS))]
    corners = [low, *peaks, high]
    rows: list[Row] = [
        (criterion.name, term, TRIANGLE, *corners[step : step + 3])
        for step, term in enumerate(_TERMS)
    ]
    if criterion.top is None:  # room for a scenario, or for next year
        end = 2 * max(high, largest)
        rows[-1] = (criterion.name, _TERMS[-1], TRAPEZOID, peaks[-2], high, end, end)
    return rows


def is_scaled_by_data(criterion: Criterion) -> bool:
    """Return whether the indicator's proposed sets reach as far as the departments' values do."""
    return criterion.top is None and not criterion.required and criterion.sense != UP_TO_REQUIRED


def _highest_peak(criterion: Criterion, largest: float) -> float:
    if criterion.top:
        return criterion.top
    if criterion.required:
        return 2 * TARGET
    return largest or 1


def priority_sets() -> list[Row]:
    """Return the default rows of Conjuntos for the priority."""
    return [row for row in default_sets() if row[0] == OUTPUT]


def sets_in_words(rows: Sequence[Row]) -> str:
    """Return rows of Conjuntos as «Bajo, triangular (0; 25; 50). Alto, …»."""
    parts = []
    for _, term, shape, *corners in rows:
        numbers = "; ".join(spanish_number(x) for x in corners if isinstance(x, int | float))
        parts.append(f"{term}, {shape} ({numbers}).")
    return " ".join(parts)


def proposed_points(
    criteria: Criteria, variables: Sequence[LinguisticVariable], spans: Sequence[Span]
) -> list[Row]:
    """Return the indicators' rows of Puntuación.

    Each indicator gives up to an equal share of 100 points, in even steps from its worst term to
    its best. Past what is required, the points stay level.
    """
    rows: list[Row] = []
    for criterion, variable, span in zip(criteria, variables, spans, strict=True):
        steps = _steps(criterion, variable)
        most = float((steps @ variable.grades(knots(variable, span))).max(initial=0))
        scale = 100 / len(criteria) / most if most else 0
        for term, step in zip(variable.terms, steps, strict=True):
            rows.append((criterion.name, term.name, math.floor(100 * step * scale + 1e-9) / 100))
    return rows


def proposed_ladder(output: LinguisticVariable) -> list[Row]:
    """Return the priority's rows of Puntuación: a sum gets the term whose peak is nearest."""
    ordered = sorted((_peak(term.shape.landmarks), term.name) for term in output.terms)
    rows: list[Row] = [(OUTPUT, ordered[0][1], 0)]
    for (below, _), (peak, name) in pairwise(ordered):
        rows.append((OUTPUT, name, (below + peak) / 2))
    return rows


def _steps(criterion: Criterion, variable: LinguisticVariable) -> list[int]:
    """Return how many terms are worse than each term."""
    peaks = [_peak(term.shape.landmarks) for term in variable.terms]
    if criterion.sense == LESS:
        peaks = [-peak for peak in peaks]
    elif criterion.sense == UP_TO_REQUIRED:
        peaks = [min(peak, TARGET) for peak in peaks]
    return [sorted(set(peaks)).index(peak) for peak in peaks]


def _peak(landmarks: Sequence[float]) -> float:
    """Return the middle of a set's top."""
    inner = landmarks[1:-1] or landmarks
    return sum(inner) / len(inner)


def _defaults_of(paper_name: str, name: str, end: float) -> list[Row]:
    """Return the default sets of one of the paper's indicators, reaching `end` at least."""
    *rows, last = ([name, *row[1:]] for row in default_sets() if row[0] == paper_name)
    assert isinstance(last[-1], int)
    last[-2] = last[-1] = max(end, last[-1])
    return [*rows, last]


def round_up(value: float) -> float:
    """Return the least round number that is not under the value, or 0 if that is not positive."""
    if value <= 0:
        return 0.0
    exponent = math.floor(math.log10(value))
    candidates = (float(f"{each}e{exponent}") for each in _ROUND_NUMBERS)
    return next(each for each in candidates if each >= value)
