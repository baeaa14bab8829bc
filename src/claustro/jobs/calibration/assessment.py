"""How far a fit can be trusted: its errors on cases left out, and the points left open."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.jobs.calibration.fitting import Fit, PointsProgramme
from claustro.jobs.calibration.judgements import Judgement
from claustro.jobs.calibration.terms import TermSpace
from claustro.tables.progress import Progress

# Each case left out is a whole fit, and fits get slower with more cases.
_MOST_CASES_ALL_LEFT_OUT = 150
_SAMPLE_LEFT_OUT = 40
SETTLED_WITHIN = 1.0  # points


class CaseFit(NamedTuple):
    """A judgement, and what the fitted policy makes of it."""

    judgement: Judgement
    priority: float
    error: float  # positive where the policy gives more than the council
    error_left_out: float | None


class TermFit(NamedTuple):
    """A term's points, and how far they could move in a fit that is just as good."""

    indicator: str
    term: str
    points: float
    present: float
    least: float
    most: float
    cases: int  # the judgements that are in this term

    @property
    def is_settled(self) -> bool:
        return self.cases > 0 and self.most - self.least <= SETTLED_WITHIN


def case_fits(
    space: TermSpace, judgements: Sequence[Judgement], present: Floats, fit: Fit, progress: Progress
) -> list[CaseFit]:
    """Return each judgement's error, and its error under a fit made without it.

    Of very many, only some are left out, at even steps.
    """
    count = len(judgements) if len(judgements) <= _MOST_CASES_ALL_LEFT_OUT else _SAMPLE_LEFT_OUT
    left_out = {step * len(judgements) // count for step in range(count)}
    found = []
    for position, judgement in enumerate(judgements):
        (grades,) = space.grades(judgement.values)
        unseen = None
        if position in left_out:
            progress(f"ajustando sin el caso {position + 1} de {len(judgements)}")
            others = [*judgements[:position], *judgements[position + 1 :]]
            unseen = _error(judgement, grades, PointsProgramme(space, others, present).solve())
        error = _error(judgement, grades, fit)
        found.append(CaseFit(judgement, _tidy(grades @ fit.points), error, unseen))
    return found


def _error(judgement: Judgement, grades: Floats, fit: Fit) -> float:
    """Return by how many points a fit misses a priority, or else a place.

    A place that the fit has not seen is met anywhere between its two neighbours.
    """
    priority = float(grades @ fit.points)
    place = judgement.place
    if judgement.priority is not None or place is None:
        return _tidy(priority - (judgement.priority or 0))
    least = max((x for other, x in fit.levels.items() if other >= place), default=-np.inf)
    most = min((x for other, x in fit.levels.items() if other <= place), default=np.inf)
    return _tidy(priority - min(max(priority, least), most))


def term_fits(
    space: TermSpace,
    judgements: Sequence[Judgement],
    present: Floats,
    programme: PointsProgramme,
    fit: Fit,
) -> list[TermFit]:
    """Return each term's points, with their range over all the fits of the least error.

    Only differences within an indicator mean anything where its grades add up to 1. So the range
    is taken with the term that the cases tell most about held still.
    """
    grades = space.grades([each.values for each in judgements])
    unit = np.eye(space.size)
    found = []
    for axis, (variable, entries) in enumerate(zip(space.inputs, space.entries, strict=True)):
        anchor = np.zeros(space.size)
        if axis in space.shiftable:
            anchor = unit[entries.start + grades[:, entries].sum(axis=0).argmax()]
        for entry, term in enumerate(variable.terms, start=entries.start):
            least, most = programme.extremes(unit[entry] - anchor, fit) + anchor @ fit.points
            found.append(
                TermFit(
                    indicator=variable.name,
                    term=term.name,
                    points=_tidy(fit.points[entry]),
                    present=_tidy(present[entry]),
                    least=_tidy(least),
                    most=_tidy(most),
                    cases=int(np.count_nonzero(grades[:, entry])),
                )
            )
    return found


def pairs_in_order(cases: Sequence[CaseFit]) -> float | None:
    """Return the percentage of pairs with different places that the policy orders alike."""
    places = np.array([each.judgement.place for each in cases], dtype=float)
    priorities = np.array([each.priority for each in cases])
    is_ahead = places[:, None] < places[None, :]
    agrees = priorities[:, None] > priorities[None, :]
    return 100 * float(agrees[is_ahead].mean()) if is_ahead.any() else None


def _tidy(value: float) -> float:
    """Return a value without the solver's last digits."""
    return round(float(value), 6) + 0.0
