"""First-order Sugeno systems. The expected values are hand calculations."""

import math

import pytest

from claustro.engines.fuzzy import fis
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.fis_writing import as_text
from tests.engines.fuzzy.systems import RAMPS, fis_text

LINES = ["'linear',[2 1]", "'linear',[-1 20]"]


def infer(text, points):
    systems = fis.parse(text)
    assert fis.parse(as_text("s", systems)) == systems
    return Engine(systems[0]).infer(points).tolist()


def test_linear_conclusions():
    # At 5: (11 + 15)/2. At 2: 0.8·5 + 0.2·18.
    assert infer(fis_text([RAMPS], LINES, ["1, 1", "2, 2"]), [5, 2]) == pytest.approx([13, 7.6])


def test_the_weighted_sum_does_not_divide():
    rules = ["1, 1 (0.5) : 1", "2, 2"]
    # At 2, the strengths are 0.4 and 0.2: 0.4·5 + 0.2·18 = 5.6. At 11, nothing fires.
    found = infer(fis_text([RAMPS], LINES, rules, DefuzzMethod="wtsum"), [2, 11])
    assert found == pytest.approx([5.6, math.nan], nan_ok=True)
    assert infer(fis_text([RAMPS], LINES, rules), [2]) == pytest.approx([5.6 / 0.6])


def test_an_input_without_sets_counts_in_the_conclusions():
    text = fis_text([[], RAMPS], ["'linear',[3 0 1]", "'constant',[7]"], ["0 1, 1", "0 2, 2"])
    assert infer(text, [[4, 2.5]]) == pytest.approx([0.75 * 13 + 0.25 * 7])


def test_no_input_needs_sets():
    assert infer(fis_text([[], []], ["'linear',[3 -1 1]"], ["0 0, 1"]), [[4, 2]]) == [11]


def test_a_conclusion_for_each_of_1600_rules():
    """The sets add up to 1, so the output interpolates the planes, each tangent to x1·x2."""
    sets = [f"'trimf',[{at - 1} {at} {at + 1}]" for at in range(40)]
    nodes = [(a, b) for a in range(40) for b in range(40)]
    planes = [f"'linear',[{b} {a} {-a * b}]" for a, b in nodes]
    rules = [f"{a + 1} {b + 1}, {number}" for number, (a, b) in enumerate(nodes, start=1)]
    points = [(0.37 * at, 38 - 0.29 * at) for at in range(100)]
    found = infer(fis_text([sets, sets], planes, rules), points)
    assert found == pytest.approx([a * b for a, b in points])


def test_a_rule_that_barely_fires_gives_its_own_value():
    text = fis_text([["'gaussmf',[0.1 0]"]], ["'constant',[0.3]"], ["1, 1"])
    assert infer(text, [3.858]) == pytest.approx([0.3])  # the strength is the smallest float


@pytest.mark.parametrize(
    "text",
    [
        fis_text([RAMPS], LINES, ["1, 1", "2, 2"], span="0 0"),
        fis_text([RAMPS], ["'linear',[2 1 0 0]", "'linear',[-1 20 0 0]"], ["1, 1", "2, 2"]),
        fis_text([RAMPS], LINES, ["1, 1", "2, 2"], AndMethod="", OrMethod="sum"),
    ],
    ids=["a range of one point", "padded with zeros", "methods that no rule uses"],
)
def test_what_takes_no_part_is_no_fault(text):
    assert infer(text, [5]) == pytest.approx([13])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (fis_text([RAMPS], ["'linear',[2]"], ["1, 1"]), "lleva 2 parámetros: uno por cada entrada"),
        (fis_text([RAMPS], ["'linear',[2 1 0]"], ["1, 1"]), "lleva 2 parámetros"),
        (fis_text([RAMPS], ["'linear',[2 1 0 5]"], ["1, 1"]), "lleva 2 parámetros"),
        (fis_text([[]], LINES, ["1, 1"]), "«x1» no tiene un conjunto número 1"),
        (fis_text([RAMPS], [], ["1, 0"]), r"Falta MF1 en \[Output1\]"),
        (fis_text([RAMPS], LINES, ["1, 1"], span="1 0"), "de menor a mayor"),
        (fis_text([RAMPS * 101], LINES, ["1, 1"]), "admite hasta 200"),
        (fis_text([RAMPS] * 2, ["'constant',[1]"], ["1 1, 1 (1) : 2"], OrMethod="sum"), "«sum»"),
    ],
    ids=lambda value: "" if "[System]" in value else value,
)
def test_faults_are_named(text, words):
    with pytest.raises(fis.FisError, match=words):
        fis.parse(text)
