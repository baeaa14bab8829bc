"""Conflicts, their proofs and repairs. SciPy, through `oracle`, gives every expected figure."""

import math

import pytest

from claustro.engines.lp import interchange
from claustro.engines.lp.diagnosis import conflicts
from claustro.engines.lp.diagnosis.aggregation import aggregate
from claustro.engines.lp.diagnosis.confirmation import changed
from claustro.engines.lp.diagnosis.conflicts import (
    conflict_if_infeasible,
    find_conflict,
    separate_conflicts,
    subsystem,
)
from claustro.engines.lp.diagnosis.repairs import Repairer, flexible_limits
from claustro.engines.lp.diagnosis.tightening import tighten
from claustro.engines.lp.model import Bound, Model, Row, SolverFailure, Variable
from claustro.engines.lp.solver import HIGHS, Solver
from tests.engines.lp import oracle
from tests.support import public


@pytest.fixture(scope="module")
def broken():
    return oracle.infeasible_programmes(30)


@pytest.fixture(scope="module")
def conflicting(broken):
    """Each broken programme, with the members of one of its conflicts."""
    return [(each, find_conflict(each.model, 30, with_bounds=True).labels) for each in broken]


def checked_conflicts(model):
    """Return the model's conflicts, once shown to be irreducible, separate and all there is."""
    found, is_complete = separate_conflicts(model, 60, 20)
    assert found, "an infeasible model has a conflict"
    rows = [label for each in found for label in each.labels if isinstance(label, int)]
    assert is_complete and len(rows) == len(set(rows))
    assert oracle.is_feasible(model.without(rows))
    for conflict in found:
        assert conflict.is_minimal and not conflict.only_in_whole_numbers
        oracle.assert_irreducible(model, conflict.labels)
    return found


def test_random_conflicts_are_irreducible_separate_and_all_there_is(broken):
    counts = {len(checked_conflicts(programme.model)) for programme in broken}
    assert {1, 2} <= counts


def test_random_conflicts_in_whole_numbers():
    kinds = set()
    for programme in oracle.infeasible_programmes(14, rows=4, columns=4, whole=True):
        model = programme.model
        conflict = find_conflict(model, 20, with_bounds=True)
        assert conflict.only_in_whole_numbers == oracle.is_feasible(model.relaxed())
        oracle.assert_irreducible(
            model if conflict.only_in_whole_numbers else model.relaxed(), conflict.labels
        )
        kinds.add(conflict.only_in_whole_numbers)
    assert kinds == {False, True}


@pytest.mark.parametrize("path", public("infeasible", "*.mps"))
def test_netlib(path):
    programme = interchange.parse(path.read_text(), ".mps")
    checked_conflicts(programme.model)
    if least := {"galenet": 28, "woodinfe": 15}.get(path.stem):
        limits = flexible_limits(programme)
        assert oracle.least_violation(programme.model, limits) == pytest.approx(least)
        assert Repairer(programme, 60).together(limits).total == pytest.approx(least)


def test_crossed_bounds_and_an_empty_row_are_conflicts_of_their_own():
    model = Model([Variable(5, 3), Variable()], [Row({1: 1.0}, 1, label=0), Row({}, 2, label=1)])
    found, is_complete = separate_conflicts(model, 10, 20)
    assert [each.labels for each in found] == [[Bound(0, False), Bound(0, True)], [1]]
    assert is_complete


def test_only_an_infeasible_model_has_a_conflict():
    model = Model([Variable()], [Row({0: 1.0}, lower=3, label="floor")])
    assert conflict_if_infeasible(model, Solver(HIGHS, 10)) is None
    capped = model.with_row(Row({0: 1.0}, upper=2, label="cap"))
    assert conflict_if_infeasible(capped, Solver(HIGHS, 10)).labels == ["floor", "cap"]


def test_a_subset_that_no_solver_settles_leaves_the_conflict_unproven(monkeypatch):
    real = conflicts.Solver.solve

    def unsure_of_single_rows(self, model, objective):
        if len(model.rows) == 1:
            raise SolverFailure
        return real(self, model, objective)

    monkeypatch.setattr(conflicts.Solver, "solve", unsure_of_single_rows)
    model = Model([Variable()], [Row({0: 1.0}, 3, label=0), Row({0: 1.0}, upper=2, label=1)])
    conflict = find_conflict(model, 10)
    assert (conflict.labels, conflict.is_minimal) == ([0, 1], False)


def test_the_aggregate_is_the_sum_of_its_rows_and_cannot_hold(conflicting):
    for programme, members in conflicting:
        model = programme.model
        total = aggregate(subsystem(model, members), 30)
        assert set(total.multipliers) == {each for each in members if isinstance(each, int)}
        factors = [(model.rows[at], factor) for at, factor in total.multipliers.items()]
        for column in range(len(model.variables)):
            added = sum(factor * row.terms.get(column, 0) for row, factor in factors)
            assert total.terms.get(column, 0) == pytest.approx(added, abs=1e-9)
        sides = (factor * (row.upper if factor > 0 else row.lower) for row, factor in factors)
        assert total.limit == pytest.approx(sum(sides))
        assert not oracle.is_feasible(Model(model.variables, [Row(total.terms, upper=total.limit)]))


def as_row(step):
    terms = {step.bound.variable: 1.0}
    return Row(terms, upper=step.value) if step.bound.is_upper else Row(terms, lower=step.value)


def test_each_tightened_bound_follows_from_its_premises_and_the_last_two_cross(conflicting):
    explained = 0
    derived = 0
    for programme, members in conflicting:
        part = subsystem(programme.model, members)
        steps = tighten(part, 30)
        for step in (each for each in steps if each.rows):
            variables = [Variable(-math.inf)] * len(part.variables)
            given = [as_row(each) for each in step.premises]
            alone = Model(variables if given else part.variables, [*step.rows, *given])
            sign = -1 if step.bound.is_upper else 1
            extreme = oracle.solved(alone, {step.bound.variable: sign})
            if extreme.status != oracle.INFEASIBLE:  # from which anything would follow
                derived += 1
                assert extreme.fun >= sign * step.value - 1e-7
        if steps:
            explained += 1
            lower, upper = sorted(steps[-2:], key=lambda each: each.bound.is_upper)
            assert lower.bound == upper.bound.opposite and lower.value > upper.value
    assert explained > 20 and derived > 20


def test_repairs_are_the_least_that_work_and_state_their_cost(conflicting):
    mended = 0
    for programme, members in conflicting[:15]:
        repairer = Repairer(programme, 30)
        limits = flexible_limits(programme)
        for chosen in [limits, *([each] for each in members)]:
            repair = repairer.together(chosen)
            least = oracle.least_violation(programme.model, chosen)
            assert (repair is None) == (least is None)
            if repair:
                mended += 1
                moved = sum(abs(change.needed - change.current) for change in repair.changes)
                assert (repair.total, moved) == pytest.approx((least, least), abs=1e-6)
                value = oracle.best_value(changed(programme, repair.changes))
                expected = None if math.isinf(value) else pytest.approx(value, abs=1e-5)
                assert repair.value == expected
    assert mended > 20
