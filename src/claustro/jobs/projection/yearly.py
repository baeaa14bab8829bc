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
from claustro.faculty.posts.sizes import TurnSize
from claustro.faculty.posts.terms import MOST_TURNS
from claustro.faculty.posts.turns import Limit, Limits, Stage, TurnRules
from claustro.faculty.sheets.criteria import ELIGIBLE, RELATIVE_DEFICIT
from claustro.faculty.sheets.projection import WHOLE
from claustro.jobs.projection.outlook import NOISE, Outlook, Plan, positive_part
from claustro.tables.number_text import money, rounded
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


class _Year(NamedTuple):
    """What one year's positions are shared by. Each array has a row for each department."""

    column: int
    deficits: Floats
    hired: Floats  # in earlier years or rounds, and in their posts
    room: Floats  # in the offices
    available: float


class _Shared(NamedTuple):
    opened: Floats
    guaranteed: Floats


def by_the_rule(outlook: Outlook) -> Yearly:
    """Return the plan that repeats Asignar cargos every year. Raises InputError."""
    rounds: list[Round] = []

    def share(year: _Year) -> _Shared:
        rounds.append(_round(outlook, year.column, year.deficits, year.hired))
        priorities = np.nan_to_num(rounds[-1].priorities)
        if outlook.goes_by_turns:
            return _by_turns(outlook, year, priorities)
        suggested = equations.suggested_positions(priorities, year.deficits)
        return _up_to(suggested, outlook, year, priorities)

    plan, guaranteed = _year_by_year(outlook, share)
    return Yearly(plan, rounds, guaranteed)


def without_the_cap(outlook: Outlook) -> Plan:
    """Return the plan that fills each year's whole deficit, in the order of today's priorities.

    It has the horizon plan's aim but looks at one year at a time, so comparing the two shows what
    looking ahead is worth.
    """
    priorities = 100 * outlook.weights
    plan, _ = _year_by_year(outlook, lambda year: _up_to(year.deficits, outlook, year, priorities))
    return plan


def _year_by_year(outlook: Outlook, share: Callable[[_Year], _Shared]) -> tuple[Plan, Floats]:
    """Return the plan, and the part of it that was guaranteed."""
    terms = outlook.terms
    opened, guaranteed = np.zeros_like(outlook.shortfall), np.zeros_like(outlook.shortfall)
    pool = 0.0
    for year in range(len(outlook.years)):
        # A position that is open counts against R though nobody is in it yet.
        before = opened.sum(axis=1)
        hired = opened[:, : max(0, min(year, year + 1 - terms.delay))].sum(axis=1)
        if year:  # the first year ranks as this round does, where they are not yet staff
            hired += outlook.in_contest[:, 0]
        deficits = positive_part(outlook.shortfall[:, year] - before)
        room = positive_part(outlook.office_limit[:, year] - before)
        pool = outlook.pool[year] + (pool if terms.carries_over else 0.0)
        available = max(0.0, min(pool, outlook.budget_limit[year] - before.sum()))
        opened[:, year], guaranteed[:, year] = share(_Year(year, deficits, hired, room, available))
        pool -= opened[:, year].sum()
    return Plan(outlook, opened), guaranteed


def _by_turns(outlook: Outlook, year: _Year, priorities: Floats) -> _Shared:
    """Return the year's whole posts by turns, with the offices as maximums. Raises InputError."""
    if year.deficits.sum() > MOST_TURNS:
        message = say(
            "En {} faltarían {} profesores: son demasiados para dar los cargos por turnos.",
            outlook.years[year.column],
            money(round(year.deficits.sum())),
        )
        remedy = f"Revise el Crecimiento, o ponga «no» en «{WHOLE.name}»."
        raise InputError([outlook.assumed.projection.overall(message, remedy)])
    rules = TurnRules(
        size=TurnSize({"DE": 1}),
        available=year.available,
        guarantee=outlook.today.shares.guarantee,
        tie_decimals=outlook.today.tie_decimals,
        limits=Limits(dict(enumerate(Limit(most=room) for room in year.room.tolist()))),
    )
    found = rules.share(priorities.tolist(), year.deficits.tolist())
    opened, guaranteed = np.zeros_like(priorities), np.zeros_like(priorities)
    for turn in found.turns[: found.cut]:
        opened[turn.department] += 1
        if turn.stage is Stage.GUARANTEED:
            guaranteed[turn.department] += 1
    return _Shared(opened, guaranteed)


def _up_to(wanted: Floats, outlook: Outlook, year: _Year, priorities: Floats) -> _Shared:
    """Return the year's positions as Tabla 4 shares them. Whole ones are rounded to the nearest."""
    shares = _share_out(outlook, priorities, np.minimum(wanted, year.room), year.available)
    opened = np.array(shares.assigned, float)
    if outlook.terms.whole:
        opened = np.array(_as_posts(outlook, shares, priorities), float)
    common = shares.common_part * np.array(shares.suggested)
    return _Shared(opened, np.minimum(common, opened))


def _share_out(outlook: Outlook, priorities: Floats, wanted: Floats, available: float) -> ShareOut:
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
