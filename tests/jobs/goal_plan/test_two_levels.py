"""Whole people under shared budgets and goals, planned department by department."""

import itertools
import random

import numpy as np
import pytest

from claustro.engines.lp.decomposition import block, picking, search
from claustro.engines.lp.decomposition.listing import whole_points
from claustro.engines.lp.model import Model, Row, Variable
from tests.jobs.goal_plan.generated import varied_university
from tests.jobs.goal_plan.helpers import outcome, run, small, with_column
from tests.jobs.goal_plan.oracle import best_outcome
from tests.support import case, column, put, summary, warned

SENIORS = ["Titulares", None, "porcentaje", "Categoría=Titular", None, "al menos", 50, None, 1, 1]


def whole(sheets, **overrides):
    return run(sheets, Enteros="sí", Solver="HiGHS", **overrides)


def four_departments(*goals, budget=None, level=None):
    """Each needs 6 people, who cost 60 as juniors. A senior for a junior costs 20 more."""
    sheets = small(*goals, budget=budget, level=level)
    sheets["Departamentos"] += [[name, 120, 10, 0, 0, 100] for name in "BCD"]
    return sheets


def test_twenty_departments_under_one_budget_are_proven_optimal():
    """The figures come from listing each department's staffs with no solver, and adding them up
    by a table over the budget. A separate column generation also reached 83.3.
    """
    result = run(case("metas", "metas-20"))
    facts = summary(result)
    assert outcome(result) == pytest.approx([83.3, 2.6, 304.6, 5_052_000])
    assert (facts["Estado"], facts["Solver"]) == ("Óptimo", "HiGHS")
    assert facts["Cota de la prioridad 1"] == pytest.approx(83.3)
    assert result["Costos"][0]["Costo"] <= 4_843_440
    assert all(row["Capacidad"] >= row["Necesidad"] for row in result["Capacidad"])


def test_a_plan_with_a_gap_is_not_called_optimal(monkeypatch):
    """With no time and no listing, level 1 keeps a bound that the true 83.3 respects."""
    monkeypatch.setattr(picking, "_MOST_WIDENINGS", 0)
    result = run(case("metas", "metas-20"), Límite_de_tiempo=1e-6)
    facts = summary(result)
    reached, bound = facts["Desvío de la prioridad 1"], facts["Cota de la prioridad 1"]
    assert facts["Estado"] == "Límite de tiempo"
    assert 80 < bound < 83.3 <= reached
    assert facts["Brecha de la prioridad 1"] == pytest.approx(reached - bound)
    assert warned(result, "puede no ser el mejor")


@pytest.mark.slow
def test_prices_alone_prove_the_bound_of_a_separate_column_generation(monkeypatch):
    """That one gave 83.168 for level 1."""
    bounds = []
    real = search.best_prices

    def spy(*arguments):
        bounds.append(real(*arguments))
        return bounds[-1]

    monkeypatch.setattr(search, "best_prices", spy)
    run(case("metas", "metas-20"))
    assert bounds[0].bound == pytest.approx(83.168)


@pytest.mark.slow
def test_a_hundred_departments_end_near_their_bound():
    sheets = case("metas", "metas-20")
    draw = random.Random(2).randint
    sheets["Departamentos"][1:] = [
        [f"D{at}", draw(200, 1500), 30, draw(5, 15), draw(5, 20), draw(200, 700), draw(25, 60)]
        for at in range(100)
    ]
    facts = summary(run(put(sheets, "Fondos!B2", 25e6)))
    assert 0 < facts["Desvío de la prioridad 1"] <= 1.005 * facts["Cota de la prioridad 1"]


def assert_agrees(seed):
    sheets = varied_university(seed, departments=4)
    required = seed % 4 == 1
    expected = best_outcome(sheets, whole=True, required=required)
    result = whole(sheets, Intervalos="exigir" if required else "informar")
    if expected is None:
        assert summary(result)["Estado"] == "Infactible"
    else:
        assert summary(result)["Estado"] == "Óptimo"
        assert outcome(result) == pytest.approx(expected, rel=1e-7, abs=2e-4)


# These seeds, and those below, are ones that SciPy solves quickly as a single programme.
@pytest.mark.parametrize("seed", [0, 3, 5])
def test_it_agrees_with_a_single_programme_in_a_second_formulation(seed):
    assert_agrees(seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [7, 8, 9, 10, 11, 14, 15])
@pytest.mark.parametrize("crowded", [None, (block, "_MOST_POINTS"), (picking, "_MOST_SUMS")])
def test_it_agrees_also_where_plans_or_picks_are_too_many_to_list(monkeypatch, seed, crowded):
    if crowded:
        monkeypatch.setattr(*crowded, 0)
    assert_agrees(seed)


@pytest.mark.parametrize(
    ("budget", "level", "expected"),
    [
        (None, None, [0, 480]),
        (10_000, None, [0, 480]),
        (240, None, [12, 240]),
        (359.99, None, [7, 340]),  # 5 seniors of the 12 wanted
        (300, 2, [0, 180, 480]),
    ],
)
def test_budgets_by_hand(budget, level, expected):
    assert outcome(whole(four_departments(SENIORS, budget=budget, level=level))) == expected


def test_a_bound_that_a_plan_disproves_is_not_believed(monkeypatch):
    """The full model is then solved instead, and finds the 5 seniors that 359 pays for."""
    real = search.best_prices

    def overstated(state, level, pace):
        proof = real(state, level, pace)
        state.raise_bound(level, 100)
        state.consider([each.plans[each.measures[:, 0].argmin()] for each in state.blocks])
        return proof

    monkeypatch.setattr(search, "best_prices", overstated)
    assert outcome(whole(four_departments(SENIORS, budget=359))) == [7, 340]


def test_a_budget_that_only_fractions_could_meet():
    """11 sections cost 55 in halves of juniors, but 58 in whole people."""
    sheets = four_departments(SENIORS, budget=231.99)
    for row in sheets["Departamentos"][1:]:
        row[1] = 110
    assert column(whole(sheets), "Mínimo", "Presupuesto mínimo") == [232]


def test_a_department_with_no_plan_in_whole_people_is_named():
    """B's 100 students at 15 to 16 each want between 6.25 and 6.67 professors."""
    ratio = ["Relación", "B", "alumnos por profesor", None, "Alumnos", "exacto", 15.5, 0.5, 1, 1]
    result = whole(four_departments(SENIORS, ratio, budget=400), Intervalos="exigir")
    assert set(column(result, "Departamento", "Conflicto")) == {"B"}


def test_a_shared_goal_that_rewards_growth_without_limit():
    """Of 60 people, part-timers at 8 are the cheapest, and 48 of them teach every section."""
    people = ["Plazas", None, "cantidad", None, None, "al menos", 60, None, 1, 1]
    result = whole(with_column(four_departments(people), "Metas", "Ámbito", ["universidad"]))
    assert (summary(result)["Estado"], outcome(result)) == ("Óptimo", [0, 480])


def test_later_levels_keep_a_shared_goal_that_no_price_held():
    """Level 1 wants 4 seniors anywhere, and level 2 none. The cost is 20·10 + 4·30."""
    some = ["Sí", None, "cantidad", "Categoría=Titular", None, "al menos", 4, None, 1, 1]
    none = ["No", None, "cantidad", "Categoría=Titular", None, "como máximo", 0, None, 2, 1]
    sheets = with_column(four_departments(some, none), "Metas", "Ámbito", ["universidad", None])
    result = whole(sheets)
    assert (summary(result)["Estado"], outcome(result)) == ("Óptimo", [0, 4, 320])


@pytest.mark.parametrize("seed", range(8))
def test_listing_misses_no_whole_point(seed):
    """Against trying every point of a box."""
    rng = np.random.default_rng(seed)
    matrix = rng.integers(-3, 6, (4, 5)).astype(float)
    limits = matrix @ rng.integers(2, 6, 5) + rng.integers(0, 4, 4)
    rows = [
        Row(dict(enumerate(line)), upper=most) for line, most in zip(matrix, limits, strict=True)
    ]
    box = np.array(list(itertools.product(range(8), repeat=5)), float)
    expected = set(map(tuple, box[(box @ matrix.T <= limits).all(axis=1)]))
    listed = whole_points(Model([Variable(0, 7, True)] * 5, rows), count=5, most=10**5)
    assert expected and expected <= set(map(tuple, listed))
    assert len(listed) < len(box)
