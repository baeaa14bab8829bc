"""Presupuesto por departamento, on departments small enough to solve by hand."""

import pytest

from claustro.jobs.goal_plan.job import plan
from tests.jobs.goal_plan.helpers import run, small, with_column
from tests.support import case, column, put, sources

SHARES = "Presupuesto por departamento"
SENIORS = ["Titulares", None, "porcentaje", "Categoría=Titular", None, "al menos", 50, None, 1, 1]


def two_departments(budget, *goals):
    """A needs 6 people and B 3. A senior for a junior costs 20 more in A, and 5 more in B."""
    sheets = small(*goals, budget=budget)
    sheets["Departamentos"].append(["B", 60, 10, 0, 0, 40])
    sheets["Cargas"] = [["Departamento", "Perfil", "Costo"], ["B", "Mayor", 15]]
    return sheets


def rows(result):
    return [list(row.values()) for row in result[SHARES]]


def test_each_share_what_it_achieves_and_what_more_would_buy():
    """B's 1.5 seniors come first, and the other 20 buy one in A. Costs average 15.75."""
    assert rows(run(two_departments(117.5, SENIORS))) == [
        [
            "A",
            "Nómina",
            80,
            pytest.approx(8000 / 117.5),
            6,
            2,
            16,
            0.8,
            "Con 16 más, el desvío 1 baja en 0,80.",
        ],
        [
            "B",
            "Nómina",
            37.5,
            pytest.approx(3750 / 117.5),
            3,
            0,
            None,
            None,
            "Nada: ya cumple todas sus metas.",
        ],
    ]


def test_in_whole_people_a_rise_that_buys_nothing_gives_way_to_one_that_does():
    """16 more does not pay for a senior in A. Its three take 60."""
    first, _ = run(two_departments(100, SENIORS), Enteros="sí")[SHARES]
    assert [first[name] for name in ("Presupuesto", "Aumento", "Mejora")] == [60, 60, 3]


def test_more_money_goes_to_the_first_level_that_it_can_improve():
    """No money lifts the cap of 4 people, and 16 more buys 0.8 seniors."""
    cap = ["Tope", None, "cantidad", None, None, "como máximo", 4, None, 1, 1]
    sheets = small(cap, [*SENIORS[:8], 2, 1], budget=60)
    (sentence,) = column(run(sheets), "Qué compraría más dinero", SHARES)
    assert sentence == "Con 16 más, el desvío 2 baja en 0,80."
    (sentence,) = column(run(sheets, Método="pesos"), "Qué compraría más dinero", SHARES)
    assert sentence == "Con 16 más, la suma ponderada baja en 0,80."


@pytest.mark.parametrize(("budget", "words"), [(None, "no tiene límite"), (60, "no es este fondo")])
@pytest.mark.parametrize("whole", ["no", "sí"])
def test_a_goal_that_money_cannot_meet(budget, words, whole):
    cap = ["Tope", None, "cantidad", None, None, "como máximo", 4, None, 1, 1]
    (row,) = run(small(cap, budget=budget), Enteros=whole)[SHARES]
    assert (row["Desvío 1"], row["Aumento"]) == (2, None)
    assert words in row["Qué compraría más dinero"]


def test_a_rise_counts_toward_a_goal_of_the_whole_university():
    """The university lacks 2 seniors. 16 buys 0.8 of them in A, and both in B."""
    seniors = ["Titulares", None, "cantidad", "Categoría=Titular", None, "al menos", 2, None, 1, 1]
    sheets = with_column(two_departments(90, seniors), "Metas", "Ámbito", ["universidad"])
    assert column(run(sheets), "Mejora", SHARES) == [0.8, 2]


def test_the_shares_add_up_to_each_funds_cost_and_have_a_chart():
    report = plan(sources(put(case("metas"), "Fondos!B2", 1_500_000)), {"Solver": "HiGHS"})
    result = report.as_json()
    for fund in result["Costos"]:
        shares = [row["Presupuesto"] for row in result[SHARES] if row["Fondo"] == fund["Fondo"]]
        assert (len(shares), sum(shares)) == (3, pytest.approx(fund["Costo"]))
    (table,) = (each for each in report.results if each.name == SHARES)
    assert table.chart.series == ["Presupuesto"]
