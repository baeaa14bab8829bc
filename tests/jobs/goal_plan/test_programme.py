"""The budgets, the profiles on offer and the shared goals, on departments worked by hand.

A needs 6 people. A junior costs 10 and a senior 30, and the three profiles cost 16 on average.
"""

import pytest

from tests.jobs.goal_plan.helpers import outcome, run, small, staff, with_column
from tests.support import column, put

SENIOR = "Categoría=Titular"
HALF_SENIORS = ["Titulares", None, "porcentaje", SENIOR, None, "al menos", 50, None, 1, 1]
ANYBODY = ["Alguien", None, "cantidad", None, None, "al menos", 1, None, 1, 1]


def solved(sheets, **overrides):
    return run(sheets, Solver="HiGHS", **overrides)


def test_in_one_weighted_sum_a_budgets_excess_counts_in_professors():
    """A senior mends 10 and adds 20/16, so all three come. Counted in money, they would not."""
    sheets = small(HALF_SENIORS, budget=80, level=2)
    assert outcome(solved(sheets, Método="pesos")) == [0, (120 - 80) / 16, 120]


def test_money_that_is_left_over_is_no_deviation():
    assert outcome(solved(small(HALF_SENIORS, budget=150, level=2))) == [0, 0, 120]


def test_the_least_budget_is_rounded_up_to_the_cent():
    """Six juniors at 10.002 cost 60.012, which 60.01 would not pay."""
    sheets = put(small(ANYBODY, budget=50), "Perfiles!G2", 10.002)
    assert column(solved(sheets), "Mínimo", "Presupuesto mínimo") == [60.02]


def test_an_interval_starts_no_lower_than_zero():
    goal = ["Titulares", None, "cantidad", SENIOR, None, "exacto", 1, 3, 1, 1]
    (row,) = solved(small(goal))["Logro"]
    assert (row["Desde"], row["Hasta"]) == (0, 4)


def test_a_dearer_profile_is_hired_if_another_fund_pays_it():
    """Nómina pays 4 juniors, and Becas the 2 people who are lacking."""
    sheets = small(ANYBODY, budget=40)
    sheets["Perfiles"].append(["Becario", "DE", "Auxiliar", 2, 0, 0, 12, "Becas"])
    sheets["Fondos"].append(["Becas", None, None])
    assert staff(solved(sheets)) == {("A", "Joven"): 4, ("A", "Becario"): 2}


def test_a_dearer_profile_is_hired_if_it_is_outside_a_goals_base():
    """Each junior in DE needs a senior, which makes 40 for two. Two outside DE cost 24."""
    sheets = put(small(HALF_SENIORS), "Metas!E2", "Régimen=DE")
    sheets["Perfiles"].append(["Contratado", "TC", "Auxiliar", 2, 0, 0, 12, "Nómina"])
    assert staff(solved(sheets)) == {("A", "Contratado"): 6}


@pytest.mark.parametrize("intervals", ["informar", "exigir"])
def test_what_more_money_buys_counts_the_seniors_of_the_other_departments(intervals):
    """The university wants 2 ± 1 seniors. Nine juniors cost 90, and 7.5 buys 1.5 seniors in B.

    With 16 more, A could pay for 0.8 of a senior, but only 0.5 is lacking.
    """
    goal = ["Titulares", None, "cantidad", SENIOR, None, "exacto", 2, 1, 1, 1]
    sheets = with_column(small(goal, budget=97.5), "Metas", "Ámbito", ["universidad"])
    sheets["Departamentos"].append(["B", 60, 10, 0, 0, 40])
    sheets["Cargas"] = [["Departamento", "Perfil", "Costo"], ["B", "Mayor", 15]]
    result = solved(sheets, Intervalos=intervals)
    assert column(result, "Mejora", "Presupuesto por departamento") == [0.5, 0.5]
