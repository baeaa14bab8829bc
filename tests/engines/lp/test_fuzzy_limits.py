"""Where a fuzzy programme stops giving way, on one variable and by hand."""

import pytest

from claustro.engines.lp.fuzzy.sweep import sweep
from claustro.engines.lp.fuzzy.tolerances import FuzzyGoal, zimmermann
from claustro.engines.lp.model import Model, Row, Variable
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solver import HIGHS, Solver

SOLVER = Solver(HIGHS, 10)


@pytest.mark.parametrize(
    ("firm_ceilings", "satisfaction", "value"),
    [(frozenset(), 2 / 3, 14 / 3), (frozenset({0}), 1 / 2, 4)],
    ids=["flexible", "firm"],
)
def test_zimmermann_never_raises_a_firm_ceiling(firm_ceilings, satisfaction, value):
    """The row is x = 4 ± 2, and the goal is x = 6, less up to 4. So x ≥ 2 + 4λ.

    With x ≤ 6 − 2λ, that gives λ = 2/3. With x ≤ 4, it gives λ = 1/2.
    """
    model = Model([Variable(0, 10)], [Row({0: 1.0}, 4, 4, 0)])
    programme = Programme(
        model, {0: 1.0}, "x", "r", maximise=True, tolerances={0: 2}, firm_ceilings=firm_ceilings
    )
    found = zimmermann(programme, FuzzyGoal(6, 4), SOLVER)
    assert (found.satisfaction, found.optimum.value) == pytest.approx((satisfaction, value))


def test_the_ends_of_a_stretch_are_rounded_to_grades_that_have_a_solution():
    """x = 300μ lies between 100 and 200 for μ from 1/3 to 2/3."""

    def family(grade):
        model = Model([Variable(100, 200)], [Row({0: 1.0}, 300 * grade, 300 * grade, 0)])
        return Programme(model, {0: 1.0}, "x", "r")

    assert sweep(family, 2, SOLVER).stretches == [(0.333334, 0.666666)]
