import math
import subprocess
from dataclasses import replace

import pytest

from claustro.engines.lp import interchange
from claustro.engines.lp.fuzzy.sweep import sweep
from claustro.engines.lp.fuzzy.values import Fuzzy, Range, grade_of_largest_sum
from claustro.engines.lp.model import Model, Row, Status, Variable
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.sensitivity import sensitivity
from claustro.engines.lp.solver import CBC, HIGHS, Solver
from claustro.engines.lp.solvers import cbc
from tests.engines.lp import oracle

BOTH = pytest.mark.parametrize("name", [CBC, HIGHS])


def loose(seed, rows=4, columns=5, whole=False):
    """Return a random programme with so few rows that it often has a solution."""
    return oracle.random_programme(seed, rows, columns, whole)


@BOTH
def test_optimal_infeasible_and_unbounded_agree_with_scipy(name):
    seen = set()
    for seed in range(60):
        programme = loose(seed)
        found = optimise(programme, Solver(name, 10))
        expected = oracle.best_value(programme)
        seen.add(found.status)
        if expected is None or math.isinf(expected):
            assert found.status is (Status.INFEASIBLE if expected is None else Status.UNBOUNDED)
        else:
            assert found.value == pytest.approx(expected)
    assert len(seen) == 3


@BOTH
def test_an_open_direction_is_not_unbounded_if_no_whole_point_exists(name):
    model = Model([Variable(0, 5, True), Variable()], [Row({0: 2.0}, 1, 1, 0)])
    programme = Programme(model, {1: 1.0}, "xy", "r", maximise=True)
    assert optimise(programme, Solver(name, 10)).status is Status.INFEASIBLE
    assert optimise(programme.relaxed(), Solver(name, 10)).status is Status.UNBOUNDED


@pytest.mark.parametrize(("limit", "status"), [(0.75, Status.INFEASIBLE), (0.5, Status.OPTIMAL)])
def test_a_row_that_whole_numbers_step_over(limit, status):
    """1.5x − 2.5y takes only multiples of 0.5, such as 1.5·2 − 2.5."""
    model = Model([Variable(whole=True)] * 2, [Row({0: 1.5, 1: -2.5}, limit, limit, 0)])
    assert optimise(Programme(model, {0: 1.0}, "xy", "r"), Solver(CBC, 5)).status is status


def within(value, lowest, highest):
    """Return a point near each end of a range."""
    return [value + 0.95 * (max(-50, min(end - value, 50))) for end in (lowest, highest)]


def test_prices_and_ranges_predict_what_solving_again_gives():
    checked = 0
    for seed in range(40):
        programme = loose(seed)
        base = oracle.best_value(programme)
        if base is None or math.isinf(base):
            continue
        checked += 1
        prices = sensitivity(programme, None, 10)
        for at, (row, price) in enumerate(zip(programme.model.rows, prices.rows, strict=True)):
            for limit in within(price.limit, price.lowest, price.highest):
                sides = (limit if side == price.limit else side for side in row[1:3])
                moved = programme.with_rows({at: Row(row.terms, *sides, at)})
                expected = base + price.price * (limit - price.limit)
                assert oracle.best_value(moved) == pytest.approx(expected, abs=1e-6)
        for at, (_, lowest, highest) in enumerate(prices.variables):
            for cost in within(programme.objective[at], lowest, highest):
                moved = replace(programme, objective={**programme.objective, at: cost})
                assert oracle.best_value(moved) == pytest.approx(
                    moved.value(prices.values), abs=1e-6
                )
    assert checked > 10


def test_the_wyndor_glass_prices():
    """From Hillier and Lieberman, "Introduction to Operations Research". Its graph gives these."""
    rows = [Row({0: 1.0}, upper=4), Row({1: 2.0}, upper=12), Row({0: 3.0, 1: 2.0}, upper=18)]
    programme = Programme(Model([Variable()] * 2, rows), {0: 3.0, 1: 5.0}, "xy", "abc", True)
    prices = sensitivity(programme, None, 10)
    found = [*(row[2:] for row in prices.rows), *(each[1:] for each in prices.variables)]
    expected = [(0, 2, math.inf), (1.5, 6, 18), (1, 12, 24), (0, 7.5), (2, math.inf)]
    assert found == list(map(pytest.approx, expected))


def test_membership():
    assert Fuzzy(7, Range(10, 20)).at(None) == 7
    assert Fuzzy(7, Range(20, 10)).at(0.25) == 17.5  # a quarter of the way
    # Column OCh of Tabla 7 in Canós, Domingo and Liern, "Diseño de una plantilla laboral óptima
    # mediante técnicas borrosas".
    cap = Fuzzy(500, Range(500, 550, True))
    assert [round(cap.at(grade), 1) for grade in (0, 0.1, 0.5, 1)] == [500, 512.4, 535.8, 550]


def test_a_sum_can_peak_between_the_ends():
    values = [Fuzzy(0, Range(0, 1, True)), Fuzzy(0, Range(1, 0))]
    grid = max((step / 1000 for step in range(1001)), key=lambda g: sum(v.at(g) for v in values))
    assert 0 < grid < 1
    assert grade_of_largest_sum(values) == pytest.approx(grid, abs=1e-3)


@pytest.mark.parametrize(
    ("low", "high", "feasible_steps"), [(0.37, 1, 7), (0, 0.25, 3), (0.431, 0.436, 1)]
)
def test_the_sweep_finds_where_feasibility_begins_and_ends(low, high, feasible_steps):
    """x = 100μ fits its bounds for μ from low to high. The steps are the tenths, or one added."""

    def family(grade):
        model = Model([Variable(100 * low, 100 * high)], [Row({0: 1.0}, *[100 * grade] * 2, 0)])
        return Programme(model, {0: 1.0}, "x", "r")

    result = sweep(family, 10, Solver(HIGHS, 10))
    assert result.stretches == [pytest.approx((low, high), abs=2e-6)]
    assert sum(point.is_feasible for point in result.points) == feasible_steps


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_exported_models_give_the_same_optimum_here_and_in_cbc(suffix, tmp_path):
    awkward = ["x+", "x-", "año 1", "end", "e1", "inflación", "Año 1", "3"]
    given_to_cbc = 0
    for seed in range(24):
        programme = replace(loose(seed, rows=3, columns=8, whole=seed % 2), variable_names=awkward)
        text = interchange.as_text(programme, suffix)
        expected = oracle.best_value(programme)
        again = interchange.parse(text, suffix)
        assert len(set(again.variable_names)) == 8
        assert oracle.best_value(again) == pytest.approx(expected)
        if expected is not None and math.isfinite(expected) and not programme.maximise:
            plain = interchange.as_text(replace(programme, offset=0), suffix)
            (tmp_path / f"m{suffix}").write_text(plain)
            command = [
                cbc.PROGRAM,
                f"m{suffix}",
                "-preprocess",
                "off",
                "-solve",
                "-solution",
                "out",
            ]
            subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, timeout=60)
            verdict = (tmp_path / "out").read_text().splitlines()[0].split()
            assert verdict[0] == "Optimal"
            assert float(verdict[-1]) + programme.offset == pytest.approx(expected, abs=1e-5)
            given_to_cbc += 1
    assert given_to_cbc > 2


@pytest.mark.parametrize("size", [1e-10, 1e-14, 1e16])
def test_an_export_drops_no_coefficient(size):
    programme = Programme(Model([Variable()], [Row({0: size}, 3 * size)]), {0: 1.0}, "x", "r")
    again = interchange.parse(interchange.as_text(programme, ".lp"), ".lp")
    assert optimise(again, Solver(HIGHS, 10)).value == pytest.approx(3)
