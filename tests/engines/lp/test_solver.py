import random

import numpy as np
import pytest

from claustro.engines.lp.diagnosis.conflicts import find_conflict
from claustro.engines.lp.levels import added_gaps, held_limit, level_weights, minimise_in_order
from claustro.engines.lp.model import (
    Model,
    Row,
    Solution,
    SolverFailure,
    Status,
    Variable,
    value_of,
)
from claustro.engines.lp.solver import CBC, HIGHS, Solver
from claustro.engines.lp.solvers import cbc, highs

BOTH = pytest.mark.parametrize("name", [CBC, HIGHS])
WHOLE = Variable(whole=True)
COST = {0: 1.0, 1: 2.0}


def thirds(variable=Variable()):  # noqa: B008
    """Return 3x + 3y ≥ 10⁶ with x ≤ 1000; a third variable appears nowhere.

    At COST, x is the cheaper, so x = 1000 and y = 997000/3, which rounds up to 332334.
    """
    rows = [Row({0: 3.0, 1: 3.0}, 1e6), Row({0: 1.0}, 0, 1000), Row({}, upper=5)]
    return Model([variable] * 3, rows)


@BOTH
def test_values_keep_all_their_digits_even_in_a_folder_with_spaces(name, tmp_path, monkeypatch):
    (tmp_path / "José O'Neil").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "José O'Neil"))
    solver = Solver(name, 10)
    assert solver.solve(thirds(), COST).values[:2] == pytest.approx([1000, 997000 / 3], rel=1e-13)
    assert solver.solve(thirds(WHOLE), COST).values[:2].tolist() == [1000, 332334]
    assert solver.used == {name}


@BOTH
def test_statuses(name):
    solver = Solver(name, 10)
    assert solver.solve(thirds(), {1: -1.0}).status is Status.UNBOUNDED
    for impossible in (Row({1: 1.0}, upper=5), Row({}, lower=1)):
        assert solver.solve(thirds().with_row(impossible), COST).status is Status.INFEASIBLE


def test_highs_takes_over_where_cbc_cannot_start(monkeypatch, tmp_path):
    monkeypatch.setattr(cbc, "PROGRAM", str(tmp_path / "no-cbc"))
    solver = Solver(CBC, 10)
    assert (solver.solve(thirds(), COST).values[0], solver.used) == (1000, {HIGHS})
    assert solver.solve(thirds().with_row(Row({1: 1.0}, upper=5)), COST).status is Status.INFEASIBLE


@pytest.mark.parametrize(
    "lie",
    [
        Solution(Status.INFEASIBLE),
        Solution(Status.OPTIMAL, np.array([1000, 332333, 0.0])),  # a row is violated
        Solution(Status.OPTIMAL, np.array([1000, 332333.5, 0])),  # not whole
        Solution(Status.OPTIMAL, np.array([-1, 400000, 0.0])),  # under a bound
        Solution(Status.OPTIMAL, np.array([np.nan, 400000, 0])),
    ],
)
@pytest.mark.parametrize(("name", "module"), [(CBC, cbc), (HIGHS, highs)])
def test_a_wrong_answer_is_not_believed(monkeypatch, name, module, lie):
    monkeypatch.setattr(module, "solve", lambda *_: lie)
    assert Solver(name, 10).solve(thirds(WHOLE), COST).values[:2].tolist() == [1000, 332334]


def test_a_feasible_but_worse_optimum_from_cbc_is_improved(monkeypatch):
    worse = Solution(Status.OPTIMAL, np.array([0, 333334, 0.0]))
    monkeypatch.setattr(cbc, "solve", lambda *_: worse)
    assert Solver(CBC, 10).solve(thirds(WHOLE), COST).values[:2].tolist() == [1000, 332334]


def test_one_solvers_word_is_not_enough(monkeypatch):
    monkeypatch.setattr(cbc, "solve", lambda *_: Solution(Status.INFEASIBLE))
    monkeypatch.setattr(highs, "solve", lambda *_: Solution(Status.OPTIMAL, np.zeros(3)))
    with pytest.raises(SolverFailure):
        Solver(CBC, 10).solve(thirds(), COST)


@BOTH
def test_a_later_level_cannot_spend_an_earlier_one(name):
    """x = 1 − y/10⁶ is least at y's cap, which the next level would like to lower."""
    model = Model([Variable()] * 2, [Row({0: 1.0, 1: 1e-6}, 1.0), Row({1: 1.0}, upper=5e5)])
    outcome = minimise_in_order(model, [{}, {0: 1.0}, {1: 1.0}], Solver(name, 10))
    assert (outcome.status, outcome.gaps) == (Status.OPTIMAL, [0, 0, 0])
    assert outcome.values == pytest.approx([0.5, 5e5], rel=1e-12)


def test_a_level_is_held_exactly_but_for_the_room_that_whole_numbers_need():
    """As docs/goals-model.md states under Solving."""
    assert held_limit(7.5, has_integers=False) == 7.5
    assert held_limit(7.5, has_integers=True) == 7.5 + 1e-5
    assert held_limit(0, has_integers=True) == 0


def test_each_level_weighs_ten_times_the_next():
    assert level_weights(3) == [100, 10, 1]


def test_the_gaps_of_independent_models_add_up():
    assert added_gaps([], [1, 2]) == [1, 2]
    assert added_gaps([1, 2], [0, 5]) == [1, 7]


@BOTH
def test_a_real_time_limit_gives_a_checked_solution_and_its_gap(name):
    """A market-split problem: easy to satisfy with deviations, far too hard to prove."""
    draw = random.Random(1).randrange
    size = 50
    rows = 6
    model = Model([Variable(0, 1, whole=True)] * size + [Variable()] * 2 * rows)
    for row in range(rows):
        terms = {at: float(draw(100)) for at in range(size)}
        half = sum(terms.values()) // 2
        model.rows.append(Row(terms | {size + 2 * row: 1.0, size + 2 * row + 1: -1.0}, half, half))
    objective = dict.fromkeys(range(size, size + 2 * rows), 1.0)
    outcome = minimise_in_order(model, [objective], Solver(name, 1))
    assert outcome.status is Status.TIME_LIMIT
    assert model.checked(outcome.values) is not None
    assert 0 < outcome.gaps[0] <= value_of(objective, outcome.values)


def test_a_conflict_is_irreducible_and_knows_when_only_integers_fail():
    rows = [
        Row({0: 1.0}, lower=0.2, label="low"),
        Row({1: 1.0}, lower=3, label="unrelated"),
        Row({0: 1.0}, upper=0.8, label="high"),
    ]
    conflict = find_conflict(Model([WHOLE] * 2, rows), 10)
    assert (conflict.labels, conflict.is_minimal) == (["low", "high"], True)
    assert conflict.only_in_whole_numbers
    conflict = find_conflict(Model([WHOLE] * 2, [*rows, Row({1: 1.0}, upper=2, label="cap")]), 10)
    assert (conflict.labels, conflict.only_in_whole_numbers) == (["unrelated", "cap"], False)
