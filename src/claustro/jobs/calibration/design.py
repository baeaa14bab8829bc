"""Choosing the cases that are most worth a council's time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.indicators.department import DepartmentFigures
from claustro.faculty.policy.points import knots
from claustro.jobs.calibration.terms import TermSpace

_FEWEST_CASES = 24
_MOST_CASES = 60
_CANDIDATES = 2000
_MOST_VALUES = 12  # of one indicator
_PRIOR = 1e-3  # the information assumed of each point before any case


class Case(NamedTuple):
    name: str | None  # None for an imaginary one
    values: Sequence[float]


def informative_cases(
    space: TermSpace, departments: Sequence[DepartmentFigures], known: Sequence[Sequence[float]]
) -> list[Case]:
    """Return new cases to judge besides the `known`: up to a third real, and the rest imaginary.

    There are about two for each point to be found. Each is the candidate whose priority is least
    determined by the cases before it, which is the greedy way to a D-optimal design.
    """
    unknowns = space.size - len(space.inputs) + 1
    wanted = min(max(2 * unknowns + 4, _FEWEST_CASES), _MOST_CASES)
    real = [
        Case(each.name, [round(value, 2) for value in each.point])
        for each in departments
        if None not in each.indicators
    ]
    imaginary = [Case(None, values) for values in _candidates(space).tolist()]
    grades = space.grades(known)
    information = grades.T @ grades + _PRIOR * np.eye(space.size)
    seen = {tuple(values) for values in known}
    chosen: list[Case] = []
    for pool, until in ((real, wanted // 3), (imaginary, wanted)):
        fresh = {tuple(case.values): case for case in pool if tuple(case.values) not in seen}
        cases = list(fresh.values())
        grades = space.grades([case.values for case in cases])
        while cases and len(chosen) < until:
            doubts = (grades @ np.linalg.inv(information) * grades).sum(axis=1)
            # Rounded, so that the last digits of one machine's arithmetic break no tie.
            best = int((doubts / max(doubts.max(), 1e-12)).round(6).argmax())
            information += np.outer(grades[best], grades[best])
            grades = np.delete(grades, best, axis=0)
            chosen.append(cases.pop(best))
            seen.add(tuple(chosen[-1].values))
    return chosen


def _candidates(space: TermSpace) -> Floats:
    """Return seeded random cases, made of the sets' breakpoints, at which terms are clearest."""
    random = np.random.Generator(np.random.PCG64(0)).random
    columns = []
    for variable, span in zip(space.inputs, space.policy.spans, strict=True):
        marks = variable.landmarks(*span)
        values = np.intersect1d(knots(variable, span), marks)
        has_few_cases = len(space.inputs) <= 2 or not len(values) or space.policy.baremo
        if has_few_cases:  # if made of breakpoints alone
            even = np.linspace(*span, _MOST_VALUES - 1).round(9)
            values = np.union1d(values, even[variable.grades(even).any(axis=0)])
        # Of values with the same grades, the least: 42 % of retirements is likelier than 100 %.
        _, distinct = np.unique(variable.grades(values).round(9), axis=1, return_index=True)
        columns.append(values[distinct][(len(distinct) * random(_CANDIDATES)).astype(int)])
    return np.column_stack(columns)
