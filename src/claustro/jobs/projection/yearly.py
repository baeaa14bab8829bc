"""Planning year by year: each year's positions go by that year's deficit, and by nothing later."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty import equations
from claustro.faculty.equations import ShareOut, share_out
from claustro.faculty.policy.priority import gap
from claustro.faculty.posts.nearest import real_posts
from claustro.faculty.sheets.criteria import ELIGIBLE, RELATIVE_DEFICIT
from claustro.jobs.projection.outlook import NOISE, Outlook, Plan, positive_part
from claustro.tables.number_text import rounded
from claustro.tables.problems import InputError
from claustro.tables.sentence import say


class Round(NamedTuple):
    """One year's run of the rule. Each array has a row for each department."""

    indicators: Floats
    deficits: Floats  # R
    priorities: Floats  # NaN where no rule applies, and none is needed since R is 0


@dataclass(frozen=True)
class Yearly:
    plan: Plan
    rounds: Sequence[Round]
    guaranteed: Floats  # what Mínimo garantizado or the proportional share-out gave, of the plan


class _Ranking(NamedTuple):
    priorities: Floats
    wanted: Floats


def by_the_rule(outlook: Outlook) -> Yearly:
    """Return the plan that repeats Asignar cargos every year. Raises InputError."""
    rounds: list[Round] = []

    def rank(year: int, deficits: Floats, hired: Floats) -> _Ranking:
        rounds.append(_round(outlook, year, deficits, hired))
        priorities = np.nan_to_num(rounds[-1].priorities)
        return _Ranking(priorities, equations.suggested_positions(priorities, deficits))

    plan, guaranteed = _year_by_year(outlook, rank)
    return Yearly(plan, rounds, guaranteed)


def without_the_cap(outlook: Outlook) -> Plan:
    """Return the plan that fills each year's whole deficit, in the order of today's priorities.

    It has the horizon plan's aim but looks at one year at a time, so comparing the two shows what
    looking ahead is worth.
    """
    priorities = 100 * outlook.weights
    plan, _ = _year_by_year(outlook, lambda _, deficits, __: _Ranking(priorities, deficits))
    return plan


def _year_by_year(
    outlook: Outlook, rank: Callable[[int, Floats, Floats], _Ranking]
) -> tuple[Plan, Floats]:
    """Return the plan, and the part of it that was guaranteed."""
    terms = outlook.terms
    opened, guaranteed = np.zeros_like(outlook.shortfall), np.zeros_like(outlook.shortfall)
    pool = 0.0
    for year in range(len(outlook.years)):
        # A position that is open counts against R though nobody is in it yet.
        before = opened.sum(axis=1)
        hired = opened[:, : max(0, min(year, year + 1 - terms.delay))].sum(axis=1)
        priorities, wanted = rank(year, positive_part(outlook.shortfall[:, year] - before), hired)
        wanted = np.minimum(wanted, positive_part(outlook.office_limit[:, year] - before))
        pool = outlook.pool[year] + (pool if terms.carries_over else 0.0)
        available = max(0.0, min(pool, outlook.budget_limit[year] - before.sum()))
        shares = _shared(outlook, priorities, wanted, available)
        opened[:, year] = _as_posts(outlook, shares, priorities) if terms.whole else shares.assigned
        common = shares.common_part * np.array(shares.suggested)
        guaranteed[:, year] = np.minimum(common, opened[:, year])
        pool -= opened[:, year].sum()
    return Plan(outlook, opened), guaranteed


def _shared(outlook: Outlook, priorities: Floats, wanted: Floats, available: float) -> ShareOut:
    """Return the faculty's share-out, in which each department is suggested what it wants."""
    deficits = np.divide(100 * wanted, priorities, np.zeros_like(wanted), where=priorities > 0)
    today = outlook.today
    return share_out(
        priorities=priorities.tolist(),
        deficits=deficits.tolist(),
        available=float(outlook.usable(np.array(available))),
        tie_decimals=today.tie_decimals,
        guarantee=today.shares.guarantee,
    )


def _as_posts(outlook: Outlook, shares: ShareOut, priorities: Floats) -> list[int]:
    ranks = [float(rounded(each, outlook.today.tie_decimals)) for each in priorities.tolist()]
    posts = real_posts(shares.assigned, ranks, shares.available, {"DE": 1})
    return [each["DE"] for each in posts]


def _round(outlook: Outlook, year: int, deficits: Floats, hired: Floats) -> Round:
    policy = outlook.today.policy
    points = np.array([each.point for each in outlook.today.faculty.departments])
    staff = outlook.staff[:, year] + hired
    for axis, criterion in enumerate(policy.criteria):
        if criterion.computed is None:
            continue
        if criterion.computed == ELIGIBLE:
            amounts = 100 * outlook.survival.eligible[:, year]
        elif criterion.computed == RELATIVE_DEFICIT:
            amounts = 100 * deficits
        else:
            amounts = outlook.students[:, year]
        # With nobody left, every figure per professor is as high as it can be.
        figures = np.divide(amounts, staff, np.full_like(staff, np.inf), where=staff > NOISE)
        # A later year's figure may lie beyond the sets, so it is clipped to their range.
        variable = policy.system.inputs[axis]
        top = min(variable.high, policy.spans[axis][1])
        points[:, axis] = np.clip([criterion.value(each) for each in figures], variable.low, top)
    priorities = policy.engine.infer(points.tolist())
    gaps = []
    for department in np.flatnonzero(np.isnan(priorities) & (deficits > 0)):
        subject = say("«{}» en {}", outlook.names[department], outlook.years[year])
        gaps.append(gap(subject, points[department].tolist(), policy))
    if gaps:
        raise InputError(gaps)
    return Round(points, deficits, priorities)
