"""No false verdict, in any units. `exact`, a simplex in fractions, gives the expected figures."""

import math
from dataclasses import replace

import numpy as np
import pytest

from claustro.engines.lp.checking.proofs import Checker
from claustro.engines.lp.model import Model, Row, Solution, Status, Variable
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.sensitivity import sensitivity
from claustro.engines.lp.solver import CBC, HIGHS, Solver
from claustro.engines.lp.solvers import cbc, highs
from claustro.engines.lp.solvers.scaling import balanced
from tests.engines.lp import exact, oracle

BOTH = pytest.mark.parametrize("name", [CBC, HIGHS])
BINARY = Variable(0, 1, whole=True)
M = 999_999_999.0


def seeds(quick, slow):
    return pytest.mark.parametrize(
        "seeds",
        [
            pytest.param(range(quick), id="few"),
            pytest.param(range(quick, slow), id="many", marks=pytest.mark.slow),
        ],
    )


def truth(programme):
    """Return the exact status, and the value if there is an optimum."""
    least = exact.minimum(programme.model, programme.costs)
    if least is None:
        return Status.INFEASIBLE, None
    if math.isinf(least):
        return Status.UNBOUNDED, None
    return Status.OPTIMAL, programme.sign * least + programme.offset


def assert_found(programme, status, value, seed):
    found = optimise(programme, Solver(CBC if seed % 3 == 0 else HIGHS, 10))
    assert found.status is status, seed
    if status is Status.OPTIMAL:
        assert found.value == pytest.approx(value, rel=1e-7, abs=0), seed


def with_whole_numbers(programme):
    variables = [Variable(-1, 2, whole=True), BINARY, *programme.model.variables[2:]]
    return replace(programme, model=Model(variables, programme.model.rows))


def test_the_exact_simplex_agrees_with_scipy():
    for seed in range(30):
        programme = oracle.random_programme(seed, rows=4, columns=5)
        least = exact.minimum(programme.model, programme.costs)
        value = None if least is None else programme.sign * least + programme.offset
        assert value == pytest.approx(oracle.best_value(programme))


@seeds(30, 400)
@pytest.mark.parametrize("whole", [False, True])
def test_units_change_no_verdict_and_no_optimum(seeds, whole):
    """Every row, continuous variable and the objective changes at once, by up to 10⁹ either way."""
    seen = set()
    for seed in seeds:
        programme = oracle.random_programme(seed, rows=3 + seed % 4, columns=6)
        programme = with_whole_numbers(programme) if whole else programme
        status, value = truth(programme)
        rewritten, times = oracle.in_other_units(programme, seed)
        assert_found(rewritten, status, value and value * times, seed)
        seen.add(status)
    assert len(seen) == 3


@seeds(40, 500)
def test_models_that_no_units_make_even(seeds):
    for seed in seeds:
        programme = oracle.ill_conditioned(seed, rows=3 + seed % 6, columns=8)
        assert_found(programme, *truth(programme), seed)


def test_prices_and_ranges_follow_the_units():
    """Wyndor Glass, from Hillier and Lieberman, with x in 10⁻⁶, row c in 10⁻⁹ and cost in 10⁸."""
    rows = [Row({0: 1e-6}, upper=4), Row({1: 2.0}, upper=12), Row({0: 3e3, 1: 2e9}, upper=18e9)]
    programme = Programme(Model([Variable()] * 2, rows), {0: 3e-14, 1: 5e-8}, "xy", "abc", True)
    prices = sensitivity(programme, None, 10)
    assert prices.values == pytest.approx([2e6, 6])
    assert prices.rows[2][2:] == pytest.approx((1e-17, 12e9, 24e9), rel=1e-9, abs=0)
    assert prices.variables[0][1:] == pytest.approx((0, 7.5e-14), rel=1e-9, abs=0)


def cover(unit=1.0):
    """Return x + y ≥ 3 with x ≤ 1, and costs of 1 and 2 units. By hand: x = 1, y = 2, price 2."""
    return Model([Variable(0, 1), Variable()], [Row({0: 1.0, 1: 1.0}, 3)]), {0: unit, 1: 2 * unit}


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_only_the_right_prices_prove_only_the_optimum(unit):
    model, costs = cover(unit)
    checker = Checker(model, costs)

    def proves(values, price):
        prices = np.array([price * unit])
        return (
            checker.optimality_proof(np.array(values), prices, balanced(model, costs)) is not None
        )

    assert proves([1.0, 2.0], 2)
    assert not any(proves([0.999999, 2.000001], price) for price in (0, 1, 2, 2.000001, 3, -1))
    assert not proves([1.0, 2.0], 1)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_a_ray_proves_only_what_is_impossible(unit):
    def proves(cap):
        model = Model([Variable(0, cap)], [Row({0: unit}, 3 * unit)])
        return Checker(model, {}).proves_infeasible(np.ones(1), balanced(model, {}))

    assert proves(2.999999) and not proves(3)


WORSE = Solution(Status.OPTIMAL, np.array([0.0, 3.0]), prices=np.array([2.0]))


@pytest.mark.parametrize(("name", "module", "other"), [(CBC, cbc, HIGHS), (HIGHS, highs, CBC)])
def test_a_false_optimum_goes_to_the_other_solver_which_is_credited(
    monkeypatch, name, module, other
):
    monkeypatch.setattr(module, "solve", lambda *_: WORSE)
    solver = Solver(name, 10)
    solution = solver.solve(*cover())
    assert (solution.status, solution.values.tolist()) == (Status.OPTIMAL, [1, 2])
    assert solver.credited == [other]


def test_what_nobody_proves_is_not_optimal(monkeypatch):
    monkeypatch.setattr(cbc, "solve", lambda *_: WORSE)
    monkeypatch.setattr(highs, "solve", lambda *_: WORSE)
    assert Solver(CBC, 10).solve(*cover()).status is Status.UNPROVEN


def test_whole_numbers_that_no_search_settles_are_branched_on_here(monkeypatch):
    """By hand, x + y ≥ 2.5 is cheapest at x = 0.5 and y = 2, and the claim has no need of its x."""
    real = highs.solve
    wasteful = Solution(Status.OPTIMAL, np.array([0.5, 3.0]))
    monkeypatch.setattr(cbc, "solve", lambda *_: wasteful)
    monkeypatch.setattr(
        highs, "solve", lambda model, *rest: wasteful if model.has_integers else real(model, *rest)
    )
    model = Model([Variable(0, 1), Variable(whole=True)], [Row({0: 1.0, 1: 1.0}, 2.5)])
    solution = Solver(CBC, 10).solve(model, {0: 1.0, 1: 2.0})
    assert (solution.status, solution.values.tolist()) == (Status.OPTIMAL, [0.5, 2])


def test_a_verdict_is_credited_to_whoever_gave_it(monkeypatch, tmp_path):
    model, costs = cover()
    monkeypatch.setattr(cbc, "PROGRAM", str(tmp_path / "no-cbc"))
    solver = Solver(CBC, 10)
    assert solver.solve(model.with_row(Row({1: 1.0}, upper=1)), costs).status is Status.INFEASIBLE
    assert solver.credited == [HIGHS]


def test_highs_is_credited_too_where_it_proves_what_cbc_left_open(monkeypatch):
    model, costs = cover()
    model.variables[1] = Variable(whole=True)
    monkeypatch.setattr(cbc, "solve", lambda *_: Solution(Status.TIME_LIMIT, np.array([1.0, 2.0])))
    solver = Solver(CBC, 10)
    assert (solver.solve(model, costs).status, solver.credited) == (Status.OPTIMAL, [CBC, HIGHS])


@seeds(12, 150)
def test_random_rows_with_a_big_m(seeds):
    for seed in seeds:
        programme = oracle.with_big_m(seed)
        status, value = truth(programme)
        rewritten, times = oracle.in_other_units(programme, seed)
        assert_found(programme, status, value, seed)
        assert_found(rewritten, status, value and value * times, seed)


@BOTH
@pytest.mark.parametrize("amount", [Variable(), Variable(whole=True)])
def test_a_big_m_does_not_open_a_plant_for_nothing(name, amount):
    """By hand, 5 units cost 100 + 5 from the first plant, and 20 + 50 from the second."""
    rows = [Row({0: 1.0, 2: -M}, upper=0), Row({1: 1.0, 3: -M}, upper=0), Row({0: 1, 1: 1}, 5)]
    model = Model([amount, amount, BINARY, BINARY], rows)
    solution = Solver(name, 10).solve(model, {0: 1.0, 1: 10.0, 2: 100.0, 3: 20.0})
    assert (solution.status, solution.values.tolist()) == (Status.OPTIMAL, [0, 5, 0, 1])


def test_a_big_m_keeps_two_tasks_apart():
    """Smith's rule puts the shortest task first, so the starts are 5, 0 and 2."""
    lengths = [7, 2, 3]
    model = Model([Variable()] * 3)
    for one, other in [(0, 1), (0, 2), (1, 2)]:
        after = model.add_variable(BINARY)
        model.rows.append(Row({one: 1.0, other: -1.0, after: -M}, upper=-lengths[one]))
        model.rows.append(Row({other: 1.0, one: -1.0, after: M}, upper=M - lengths[other]))
    solution = Solver(CBC, 10).solve(model, dict.fromkeys(range(3), 1.0))
    assert solution.status is Status.OPTIMAL
    assert solution.values[:3] == pytest.approx([5, 0, 2])


def test_a_big_m_on_amounts_that_cost_nothing_needs_no_enumeration():
    """Each two neighbours of 41 on a line need a plant between them, so the 20 odd ones open."""
    count = 41
    rows = [Row({count + at: 1.0, at: -M}, upper=0) for at in range(count)]
    rows += [Row({count + at: 1.0, count + at + 1: 1.0}, 3) for at in range(count - 1)]
    model = Model([BINARY] * count + [Variable()] * count, rows)
    solution = Solver(HIGHS, 30).solve(model, dict.fromkeys(range(count), 1.0))
    assert solution.status is Status.OPTIMAL
    assert np.flatnonzero(solution.values[:count]).tolist() == list(range(1, count, 2))
