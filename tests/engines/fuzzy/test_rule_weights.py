"""A rule's weight multiplies its strength, for one point or for many at once."""

import pytest

from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import Trapezoid


def variable(name, high, *corners):
    terms = tuple(Term(f"t{at}", Trapezoid(*points)) for at, points in enumerate(corners))
    return LinguisticVariable(name, 0, high, terms)


@pytest.mark.parametrize("count", [1, 100], ids=["every rule is tried", "rules are looked up"])
def test_a_weighted_rule_clips_its_conclusion_lower(count):
    """At 2.5 the grades are 0.75 and 0.25, so the strengths are 0.75·0.5 and 0.25.

    The conclusions are blocks of equal width around 10 and 90. The centroid is therefore
    (0.375·10 + 0.25·90) / 0.625 = 42.
    """
    given = variable("x", 20, (0, 0, 0, 10), (0, 10, 10, 20), (10, 20, 20, 20))
    output = variable("y", 100, (0, 0, 20, 20), (80, 80, 100, 100))
    rules = (Rule((0,), 0, weight=0.5), Rule((1,), 1), Rule((2,), 1))
    found = Engine(System((given,), output, rules)).infer([[2.5]] * count)
    assert found == pytest.approx([42] * count)
