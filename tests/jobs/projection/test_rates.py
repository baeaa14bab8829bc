"""Retirement rates estimated from past retirements."""

import random

import pytest
from pytest import approx
from scipy.stats import binomtest

from tests.jobs.projection.helpers import by_year, faculty, projected, with_column
from tests.support import column, summary, table, warned


def with_history():
    """Five have served 26 years, so 2 years each at 25 or more since 2018, and one year below."""
    sheets = faculty({"A": (50, 5, [26] * 5)}, [0], "25,90\n40,100")
    sheets["Retiros pasados"] = table("""
        Fecha de ingreso,Fecha de retiro
        1990-01-01,2018-03-01
        1990-01-01,2020-12-31""")
    return sheets


def test_a_rate_is_retirements_over_the_years_of_those_who_left_and_those_who_stay():
    result = projected(with_history())
    young, senior, oldest = result["Tasas de retiro"]
    assert (senior["Retiros"], senior["Años observados"]) == (2, 5 * 2 + 1 + 3)
    assert by_year(result, "Planta") == approx([5 * (1 - 2 / 14)])
    interval = binomtest(2, 14).proportion_ci(method="wilson")
    assert [senior["Mínimo probable"], senior["Máximo probable"]] == approx(
        [100 * interval.low, 100 * interval.high]
    )
    assert (young["Años observados"], young["Origen"]) == (5, "Retiro")
    assert (oldest["Probabilidad"], oldest["Origen"]) == (100, "Retiro")
    assert "2 retiros, de 2018 a 2020" in summary(result)["Probabilidades de retiro"]
    assert warned(result, "poco fiables") == [("Retiros pasados", "")]


def test_rows_that_cannot_count_are_left_out_with_a_warning():
    sheets = with_column(with_history(), "Profesores", "Cédula", range(101, 106))
    sheets["Retiros pasados"] += table("1990-01-01,2021-01-01\n1990-01-01,2019\n1960-01-01,1999")
    with_column(sheets, "Retiros pasados", "Cédula", [1, 2, 3, "V-103", 4])
    result = projected(sheets, {"Retiros desde": 2018})
    assert result["Tasas de retiro"] == projected(with_history())["Tasas de retiro"]
    assert [cell for _, cell in warned(result, "no cuenta")] == ["B4", "C5", "B6"]


def test_one_old_retirement_that_would_dilute_the_rates_is_doubted():
    sheets = with_history()
    sheets["Retiros pasados"].append(["1960-01-01", "1999-05-05"])
    assert warned(projected(sheets), "ningún retiro de 2000 a 2017") == [("Retiros pasados", "")]


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_known_rates_are_recovered_from_a_simulated_faculty(seed):
    draw, truth = random.Random(seed), {0: 0.02, 25: 0.2, 30: 0.45}
    staying, past = [], [["Fecha de ingreso", "Fecha de retiro"]]
    for _ in range(2500):
        joined = draw.randint(1978, 2019)
        for year in range(max(2011, joined + 1), 2021):
            if draw.random() < truth[max(start for start in truth if start <= year - joined)]:
                past.append([f"{joined}-06-30", f"{year}-{draw.randint(1, 12):02}-15"])
                break
        else:
            staying.append(2020 - joined)
    sheets = faculty({"A": (50, len(staying), staying)}, [0], "25,50\n30,5")
    result = projected(sheets | {"Retiros pasados": past})
    for row, rate in zip(result["Tasas de retiro"], truth.values(), strict=True):
        error = (rate * (1 - rate) / row["Años observados"]) ** 0.5
        assert error < 0.02
        assert row["Probabilidad"] / 100 == approx(rate, abs=3.5 * error)
    assert set(column(result, "Origen", "Tasas de retiro")) == {"Retiros pasados"}


def test_without_rates_the_templates_are_used_and_called_an_assumption():
    sheets = faculty({"A": (50, 1, [24])}, [0])
    del sheets["Retiro"]
    result = projected(sheets)
    assert by_year(result, "Planta") == approx([0.85])
    assert warned(result, "un supuesto") == [("Retiro", "")]
    assert "un supuesto" in summary(result)["Probabilidades de retiro"]
