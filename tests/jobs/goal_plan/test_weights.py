"""The weights of d⁻ and d⁺, and the search of the thesis's section 2.4 that changes them.

The department needs 6 people. Any of them may be a senior, who costs 20 more than a junior.
"""

import pytest

from tests.jobs.goal_plan.helpers import outcome, run, small
from tests.support import column

SENIOR = "Categoría=Titular"


def seniors(sense, value, tolerance=None, weight=1):
    return [f"{sense} {value}", None, "cantidad", SENIOR, None, sense, value, tolerance, 1, weight]


def payroll(group, sense, value):
    return ["Gasto", None, "suma", group, "Costo", sense, value, None, 1, 1]


def adjusted(*goals, **overrides):
    return run(small(*goals), Solver="HiGHS", Intervalos="ajustar", **overrides)


def obtained(result):
    return result["Logro"][0]["Obtenido"]


THREE_SENIORS = seniors("exacto", 3, tolerance=1)
# A rival goal that pulls the seniors above that interval, and one that pulls them below it.
RIVALS = pytest.mark.parametrize(("sense", "value"), [("al menos", 6), ("como máximo", 0)])


@RIVALS
@pytest.mark.parametrize(("weight", "expected"), [(2, 6), (4, 9)])
def test_each_side_of_an_exact_goal_has_the_goals_weight(sense, value, weight, expected):
    """The goals are 3 seniors apart, and the rival weighs 3. The lighter goal is missed by 3."""
    goals = seniors("exacto", 3, weight=weight), seniors(sense, value, weight=3)
    result = run(small(*goals), Solver="HiGHS")
    assert outcome(result)[0] == expected


@pytest.mark.parametrize(
    ("goals", "cost"),
    [
        ((payroll(None, "como máximo", 60), seniors("al menos", 2, weight=10)), 60),
        ((payroll(SENIOR, "al menos", 60), seniors("como máximo", 0, weight=10)), 100),
    ],
    ids=["excess", "shortfall"],
)
def test_a_sum_weighs_its_own_units_and_not_people(goals, cost):
    """A senior moves the sum by 20 or 30, and the head count by 10. So that is missed, by 2·10."""
    assert outcome(run(small(*goals), Solver="HiGHS")) == [20, cost]


@RIVALS
@pytest.mark.parametrize(("weight", "doublings"), [(1.5, 1), (2.5, 2), (7, 3)])
def test_alternative_1_doubles_the_offending_side_until_it_wins(sense, value, weight, doublings):
    """That side weighs 2, 4 and 8. The other side falls to 1/2, 1/4 and 1/8, and would lose."""
    result = adjusted(THREE_SENIORS, seniors(sense, value, weight=weight))
    assert column(result, "Alternativa", "Ajustes") == [1] * doublings
    assert column(result, "Intento elegido", "Ajustes") == [doublings + 1] * doublings
    assert obtained(result) == 3
    assert outcome(result)[0] == 3 * weight  # by the user's weights, and not the adjusted ones


@pytest.mark.parametrize(
    ("sense", "value", "side"), [("al menos", 6, "el exceso"), ("como máximo", 0, "la falta")]
)
def test_alternative_1_halves_the_other_side(sense, value, side):
    """Steps 2.a and 2.b of the thesis, on a goal that weighs 4."""
    result = adjusted(seniors("exacto", 3, tolerance=1, weight=4), seniors(sense, value, weight=5))
    assert column(result, "Cambio", "Ajustes") == [
        f"Ahora {side} de profesores pesa 8; lo contrario, 2."
    ]


@RIVALS
def test_a_weight_stops_at_eight_times_and_the_first_of_equal_attempts_is_kept(sense, value):
    """A rival that weighs 9 outweighs 2, 4 and 8."""
    result = adjusted(THREE_SENIORS, seniors(sense, value, weight=9))
    assert column(result, "Alternativa", "Ajustes") == [1, 1, 1, None]
    assert column(result, "Intento elegido", "Ajustes") == [1] * 4
    assert obtained(result) == value


@pytest.mark.parametrize(
    ("own_sense", "sense", "value"),
    [("al menos", "al menos", 6), ("como máximo", "como máximo", 0)],
)
def test_alternative_2_counts_the_ignored_side_at_the_goals_weight(own_sense, sense, value):
    """Once that side counts, its 5 outweighs the rival's 4 at the first try."""
    result = adjusted(seniors(own_sense, 3, tolerance=1, weight=5), seniors(sense, value, weight=4))
    assert column(result, "Alternativa", "Ajustes") == [2]
    assert obtained(result) == 3


@pytest.mark.parametrize(
    ("sense", "value", "verdict"),
    [
        ("como máximo", 1.99, "no"),
        ("como máximo", 2, "sí"),
        ("al menos", 4, "sí"),
        ("al menos", 4.01, "no"),
    ],
)
def test_an_interval_holds_its_ends_and_nothing_beyond(sense, value, verdict):
    result = run(small(THREE_SENIORS, seniors(sense, value, weight=2)), Solver="HiGHS")
    assert (obtained(result), result["Logro"][0]["Aceptable"]) == (value, verdict)
