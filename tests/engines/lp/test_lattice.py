"""Equations that whole numbers step over. Expected figures are by hand, or by enumeration."""

import itertools
import math
import random

import pytest

from claustro.engines.lp.builder import ModelBuilder
from claustro.engines.lp.checking.lattice import has_no_whole_point
from claustro.engines.lp.diagnosis.confirmation import changed
from claustro.engines.lp.diagnosis.repairs import Repairer
from claustro.engines.lp.model import Model, Row, Status, Variable
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.solver import CBC, Solver

FREE = Variable(-math.inf, whole=True)


def quota(women_kept=6.25, how="exact"):
    """Return 40 % of women among staff who stay, and 95 % of those hired.

    3(6.25 + 0.95a) = 2(19 + 0.95b) needs 3a − 2b = 20.26…, and with 6.65 it needs 19.
    """
    build = ModelBuilder()
    hired = build.variables("wm", name=str, whole=True)
    staff = build.variables("wm", name=str)
    build.require(staff["w"] == women_kept + 0.95 * hired["w"], "women", rigid=True)
    build.require(staff["m"] == 19 + 0.95 * hired["m"], "men", rigid=True)
    if how == "exact":
        build.require(staff["w"].percent_of(staff.sum()) == 40, "quota")
    elif how == "pair":
        build.require(staff["w"].percent_of(staff.sum()) >= 40, "quota")
        build.require(staff["m"].percent_of(staff.sum()) >= 60, "other quota", rigid=True)
    else:
        build.require(3 * staff["w"] == 2 * staff["m"], "plain row")
    return build.programme(hired.sum(), rigid_bounds=True)


@pytest.mark.parametrize("how", ["exact", "pair", "plain"])
def test_a_quota_is_settled_without_a_search(how):
    solver = Solver(CBC, 5)
    assert optimise(quota(how=how), solver).status is Status.INFEASIBLE
    assert solver.credited == ["Claustro"]
    assert optimise(quota(6.65, how), solver).values[:2].tolist() == [7, 1]


@pytest.mark.parametrize("how", ["exact", "pair"])
def test_the_quota_moves_to_the_best_plan_within_half_a_person(how):
    """With 6 women hired there are 11.95 of 30.95, which is 0.43 short of 40 %. With 5, 1.0."""
    programme = quota(how=how)
    repair = Repairer(programme, 5).alone(2)
    assert (repair.is_rounded, repair.is_proven, repair.value) == (True, True, 6)
    assert repair.changes[0].needed == pytest.approx(100 * 11.95 / 30.95)
    assert optimise(changed(programme, repair.changes), Solver(CBC, 5)).value == 6


def test_the_least_change_of_a_plain_row_is_proven():
    """The row comes to 0.95(3a − 2b) − 19.25, and is nearest to 0 at 3a − 2b = 20."""
    repair = Repairer(quota(how="plain"), 5).alone(2)
    assert (repair.is_proven, repair.changes[0].needed) == (True, pytest.approx(-0.25))


@pytest.mark.parametrize("unit", [math.pi * 1e-9, 1, math.e * 1e9])
def test_the_unit_of_a_row_does_not_hide_it(unit):
    def model(limit):
        return Model([FREE] * 2, [Row({0: 4 * unit, 1: -6 * unit}, limit * unit, limit * unit)])

    assert has_no_whole_point(model(3)) and not has_no_whole_point(model(2))


def test_two_equations_that_fail_only_together():
    """x + y is odd and x − y is even."""
    rows = [Row({0: 1.0, 1: 1.0, 2: -2.0}, 1, 1), Row({0: 1.0, 1: -1.0, 3: -2.0}, 0, 0)]
    assert has_no_whole_point(Model([FREE] * 4, rows))
    assert not any(has_no_whole_point(Model([FREE] * 4, [row])) for row in rows)


def test_a_system_with_a_whole_point_is_never_ruled_out():
    draw = random.Random(1)
    for _ in range(150):
        point = [draw.randint(-50, 50) for _ in range(4)] + [draw.uniform(0, 99) for _ in range(2)]
        rows = []
        for _ in range(draw.randint(1, 5)):
            sizes = [0.95, 1 / 3, 1 - 0.3333, -2, 7, draw.random(), 1e6, 3e-7]
            terms = {at: draw.choice(sizes) for at in draw.sample(range(6), 3)}
            value = sum(size * point[at] for at, size in terms.items())
            rows.append(Row(terms, value, value + draw.choice([0, 0, 0.01])))
        assert not has_no_whole_point(Model([FREE] * 4 + [Variable()] * 2, rows))


def test_square_systems_agree_with_enumeration():
    """By Cramer's rule, no solution of these lies beyond ±24."""
    draw = random.Random(2)
    seen = set()
    for _ in range(60):
        a, b, c, d = (draw.choice([-3, -2, -1, 1, 2, 3]) for _ in range(4))
        e, f = draw.randint(-4, 4), draw.randint(-4, 4)
        if a * d != b * c:
            points = itertools.product(range(-24, 25), repeat=2)
            exists = any(a * x + b * y == e and c * x + d * y == f for x, y in points)
            model = Model([FREE] * 2, [Row({0: a, 1: b}, e, e), Row({0: c, 1: d}, f, f)])
            assert has_no_whole_point(model) is not exists
            seen.add(exists)
    assert seen == {False, True}
