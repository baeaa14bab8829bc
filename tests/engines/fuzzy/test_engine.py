"""Inference with trapezoids, against hand calculations and scikit-fuzzy."""

import math

import numpy as np
import pytest
import skfuzzy
from skfuzzy import control

from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import Trapezoid


def variable(name, low, high, *corners):
    terms = tuple(Term(f"t{at}", Trapezoid(*points)) for at, points in enumerate(corners))
    return LinguisticVariable(name, low, high, terms)


RAMP = variable("x", 0, 10, (0, 0, 0, 10), (0, 10, 10, 10))


def infer(output, rules, x):
    return Engine(System((RAMP,), output, tuple(rules))).infer([[x]])[0]


def test_shoulders_hold_their_end_points():
    grades = variable("x", 0, 100, (0, 0, 10, 30), (31, 42, 100, 100)).grades(
        np.array([-1e-9, 0, 10, 25, 30, 100, 100 + 1e-9])
    )
    # 25 is a quarter of the way back from 30 to 10.
    assert grades.tolist() == [[0, 1, 1, 0.25, 0, 0, 0], [0, 0, 0, 0, 0, 1, 0]]


def test_disordered_breakpoints_are_refused():
    with pytest.raises(ValueError, match="out of order"):
        Trapezoid(0, 5, 4, 6)


@pytest.mark.parametrize(
    ("corners", "x", "expected"),
    [
        ((0, 0, 0, 90), 0, 30),  # a right triangle: a third of its base
        ((0, 0, 0, 90), 5, 35),  # cut at 1/2: (22.5·22.5 + 11.25·60) / 33.75
        ((20, 20, 50, 50), 3, 35),  # vertical edges: the middle of 20 to 50
        ((-30, 0, 0, 30), 0, 10),  # only the right triangle inside the range counts
        ((70, 70.001, 70.001, 70.002), 0, 70.001),  # narrower than any grid
    ],
)
def test_centroid_by_hand(corners, x, expected):
    output = variable("y", 0, 100, corners)
    assert infer(output, [Rule((0,), 0)], x) == pytest.approx(expected, abs=1e-9)


def test_weight_scales_a_rule_and_a_wildcard_always_holds():
    output = variable("y", 0, 100, (0, 0, 20, 20), (80, 80, 100, 100))
    # Heights 0.8 and 0.2 on rectangles of one width: 0.8·10 + 0.2·90.
    assert infer(output, [Rule((0,), 0), Rule((None,), 1, 0.2)], 2) == pytest.approx(26)


@pytest.mark.parametrize(("weight", "x"), [(1, 10), (1, 11), (1, 10 - 1e-14), (0, 2)])
def test_no_rule_gives_no_number(weight, x):
    assert math.isnan(infer(variable("y", 0, 100, (0, 50, 50, 100)), [Rule((0,), 0, weight)], x))


def random_system(rng):
    def random_variable(name, terms):
        corners = []
        for _ in range(terms):
            a, b, c, d = np.sort(rng.choice(101, 4, replace=False)).tolist()
            corners.append((a, b, b if rng.random() < 0.5 else c, d))
        return variable(name, 0, 100, *corners)

    inputs = tuple(random_variable(f"x{at}", 3) for at in range(rng.integers(1, 4)))
    rules = []
    for _ in range(8):
        terms = [None if rng.random() < 0.3 else int(rng.integers(3)) for _ in inputs[1:]]
        weight = 1.0 if rng.random() < 0.5 else float(rng.uniform(0.1, 1))
        rules.append(Rule((int(rng.integers(3)), *terms), int(rng.integers(4)), weight))
    return System(inputs, random_variable("y", 4), tuple(rules))


def in_skfuzzy(system):
    def convert(kind, source, step):
        converted = kind(np.linspace(0, 100, round(100 / step) + 1), source.name)
        for term in source.terms:
            shape = term.shape
            corners = [shape.a, shape.b, shape.c, shape.d]
            converted[term.name] = skfuzzy.trapmf(converted.universe, corners)
        return converted

    inputs = [convert(control.Antecedent, source, 1) for source in system.inputs]
    output = convert(control.Consequent, system.output, 0.05)
    rules = []
    for rule in system.rules:
        pairs = zip(inputs, rule.conditions, strict=True)
        condition, *others = [source[f"t{term}"] for source, term in pairs if term is not None]
        for other in others:
            condition &= other
        rules.append(control.Rule(condition, output[f"t{rule.conclusion}"] % rule.weight))
    return control.ControlSystem(rules)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_skfuzzy_control(seed):
    rng = np.random.default_rng(seed)
    system = random_system(rng)
    peer = in_skfuzzy(system)
    used = {antecedent.label for antecedent in peer.antecedents}
    points = rng.uniform(5, 95, (12, len(system.inputs)))
    expected = []
    for point in points:
        simulation = control.ControlSystemSimulation(peer, cache=False)
        simulation.inputs({f"x{at}": x for at, x in enumerate(point) if f"x{at}" in used})
        simulation.compute()
        expected.append(simulation.output.get("y", math.nan))
    assert np.isfinite(expected).any()
    np.testing.assert_allclose(Engine(system).infer(points), expected, atol=0.01)


def test_many_points_give_what_each_gives_alone():
    rng = np.random.default_rng(1)
    engine = Engine(random_system(rng))
    points = rng.uniform(0, 100, (1100, len(engine.system.inputs)))
    alone = [engine.infer(point)[0] for point in points]
    assert np.isfinite(alone).sum() > 500  # NaN would agree with NaN
    np.testing.assert_allclose(engine.infer(points), alone, rtol=1e-13)
