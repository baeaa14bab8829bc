"""The fewest positions a year, the same in every year, that close the deficit."""

from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.jobs.projection.outlook import NOISE, Outlook, positive_part

WAITING = "la espera"
OFFICES = "las oficinas"
BUDGET = "el presupuesto"


class Closing(NamedTuple):
    """The positions needed each year or, if no number is enough, the obstacle."""

    positions: float | None
    obstacle: str = ""


def fewest_positions(outlook: Outlook, first: int, last: int) -> Closing:
    """Return what leaves no deficit in any year from `first` to `last`, counted from 0.

    A position must be opened by some year, and offices or money may allow it only from some year.
    All can be just when each run of years has enough for those that can be opened in no other.
    """
    delay = outlook.terms.delay
    lacking = positive_part(outlook.shortfall)
    lacking[:, :first] = 0
    lacking[:, last + 1 :] = 0
    if lacking[:, :delay].any():
        return Closing(None, WAITING)
    if outlook.terms.whole:
        lacking = np.ceil(lacking - NOISE)
    due = np.maximum.accumulate(lacking[:, delay:], axis=1)  # to be open by each year
    years = due.shape[1]
    if (due > outlook.office_limit[:, :years] + NOISE).any():
        return Closing(None, OFFICES)
    if (due.sum(axis=0) > outlook.budget_limit[:years] + NOISE).any():
        return Closing(None, BUDGET)
    starts = range(1 if outlook.terms.carries_over else years)
    fewest = max(0.0, *(_for_runs_from(outlook, due, start) for start in starts))
    if outlook.terms.whole:
        fewest = float(np.ceil(fewest - NOISE)) + 0.0  # adding 0 turns -0 into 0
    return Closing(fewest)


def _for_runs_from(outlook: Outlook, due: Floats, start: int) -> float:
    """Return the positions a year that the neediest run of years from `start` asks for."""
    due = due[:, start:]
    inside = due.sum(axis=0)
    if start:
        for_offices = positive_part(due - outlook.office_limit[:, [start - 1]]).sum(axis=0)
        inside = np.maximum(for_offices, inside - outlook.budget_limit[start - 1])
    returned = outlook.returned[start : start + len(inside)]
    if outlook.terms.carries_over:
        returned = outlook.usable(np.cumsum(returned))
    else:
        returned = np.cumsum(outlook.usable(returned))
    return float(np.max((inside - returned) / np.arange(1, len(inside) + 1)))
