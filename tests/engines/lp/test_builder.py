"""The builder. Every expected row is its equation rearranged by hand."""

import doctest
import math

import numpy as np
import pytest

from claustro.engines.lp import builder
from claustro.engines.lp.builder import Constraint, Expression, ModelBuilder, total
from claustro.engines.lp.model import Bound, Variable
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.programme import Share
from claustro.engines.lp.solver import HIGHS, Solver

INF = math.inf
X, Y, Z = (Expression({column: 1.0}) for column in range(3))


def test_the_example_in_the_docstring_runs() -> None:
    failed, attempted = doctest.testmod(builder)
    assert attempted and not failed


@pytest.mark.parametrize(
    ("constraint", "terms", "lower", "upper"),
    [
        (2 * X + Y * 3 <= 6, [(0, 2), (1, 3)], -INF, 6),
        (Z + 1 >= X - 4, [(2, 1), (0, -1)], -5, INF),
        (Z == 5 + 2 * Y - X, [(2, 1), (1, -2), (0, 1)], 5, 5),
        (7 - X <= Y, [(0, -1), (1, -1)], -INF, -7),
        (np.float64(3) <= np.float64(2) * X, [(0, 2)], 3, INF),
        ((X + 1).between(2, 4), [(0, 1)], 1, 3),
        (Y + X + Y <= 1, [(1, 2), (0, 1)], -INF, 1),
        ((Z + X).in_variable_order() <= 1, [(0, 1), (2, 1)], -INF, 1),
        ((Z == X).in_variable_order(), [(0, -1), (2, 1)], 0, 0),
        (0 * X + Y <= 1, [(1, 1)], -INF, 1),
        (0.1 * X + 0.2 * X + Y <= 0.3 * X, [(1, 1)], -INF, 0),
        (total([0.1 * X, Z + 2, 0.2 * X, Y, -0.3 * X]) <= 0, [(2, 1), (1, 1)], -INF, -2),
        (X.percent_of(X + Y) >= 25, [(0, 0.75), (1, -0.25)], 0, INF),
        (X.percent_of(X + Y) <= 100, [(1, -1)], -INF, 0),
        (X.percent_of(Y) == 50, [(0, 1), (1, -0.5)], 0, 0),
    ],
)
def test_a_comparison_keeps_its_terms_in_the_order_written(
    constraint: Constraint, terms: list[tuple[int, float]], lower: float, upper: float
) -> None:
    assert list(constraint.terms.items()) == terms
    assert (constraint.lower, constraint.upper) == (lower, upper)


def test_arithmetic_changes_neither_operand() -> None:
    both = X + Y
    assert (both - X).terms == {1: 1}
    assert both.terms == {0: 1, 1: 1}
    assert X.terms == {0: 1}


def test_what_would_silently_build_another_model_is_refused() -> None:
    with pytest.raises(TypeError, match="between"):
        _ = 1 <= X <= 2
    with pytest.raises(ValueError, match="one percentage"):
        X.percent_of(Y).between(10, 20)
    with pytest.raises(ValueError, match="constant"):
        (X + 1).percent_of(Y)
    with pytest.raises(ValueError, match="two variables"):
        ModelBuilder().variables("aa", str)


def test_a_family_sums_in_the_order_of_its_own_keys() -> None:
    build = ModelBuilder()
    build.variable("first")
    family = build.variables("cab", str.upper)
    assert list(family) == ["c", "a", "b"]
    assert "a" in family and "z" not in family
    assert list(family.sum().terms) == [1, 2, 3]
    assert list(family.sum(["b", "c", "z"]).terms) == [1, 3]
    assert list(family.sum(lambda key: key < "c").terms) == [2, 3]
    assert list(family.dot({"a": 0, "b": 4, "c": 5}).terms.items()) == [(1, 5), (3, 4)]
    assert family.values(np.array([9.0, 8, 7, 6])) == {"c": 8, "a": 7, "b": 6}


def test_a_programme_carries_the_names_and_what_may_give() -> None:
    build = ModelBuilder()
    x = build.variable("x", upper=4, whole=True)
    y = build.variable("y", lower=-INF)
    build.require(x + y <= 9, "sum", label="mine", tolerance=2)
    build.require(x.percent_of(y) >= 10, "share", rigid=True)
    programme = build.programme(x + 3, rigid_bounds=True)
    assert programme.model.variables == [Variable(0, 4, True), Variable(-INF)]
    assert (programme.variable_names, programme.row_names) == (["x", "y"], ["sum", "share"])
    assert [row.label for row in build.model.rows] == ["mine", None]
    assert [row.label for row in programme.model.rows] == [0, 1]
    assert programme.rigid == {1, Bound(0, False), Bound(0, True)}
    assert build.programme(x).rigid == {1}
    assert programme.tolerances == {0: 2}
    assert programme.shares == {1: Share({0: 1}, {1: 1}, 10)}
    assert programme.offset == 3


def test_a_built_programme_is_solved() -> None:
    """By hand, the vertices (0, 6), (2, 6), (4, 3) and (4, 0) give 30, 36, 27 and 12."""
    build = ModelBuilder()
    doors = build.variable("doors", upper=4)
    windows = build.variable("windows", upper=6)
    build.require(3 * doors + 2 * windows <= 18, "hours")
    programme = build.programme(3 * doors + 5 * windows, maximise=True)
    optimum = optimise(programme, Solver(HIGHS, 10))
    assert optimum.values is not None
    assert optimum.value == pytest.approx(36)
    assert (windows - doors + 1).value(optimum.values) == pytest.approx(5)
