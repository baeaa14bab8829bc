"""Comparar políticas. The posts of cases/ronda are those of test_decision.py."""

import pytest

from claustro.jobs.allocation.job import allocate
from tests.support import BY_TURNS, by_department, case, column, edit, run, sources, table, warned

DEPARTMENTS = ["Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo"]
OPTIONS = {
    f"{policy}, {sharing}": {"Inferencia": inference, "Reparto": sharing}
    for policy, inference in (("Artículo", "Mamdani"), ("Baremo", "Baremo"))
    for sharing in ("por prioridad", "proporcional")
}


def compared(sheets, overrides=None):
    """Return the tables, and the words around the main one."""
    constants = {"Simulaciones": 10, **(overrides or {})}
    report = allocate(sources(sheets), constants, wanted=["politicas"])
    (main,) = (each for each in report.results if each.name == "Políticas")
    return report.as_json(), " ".join([main.lead, *main.notes])


def figures(result, sheet, header):
    rows = by_department(result, sheet)
    return [rows[name][header] for name in DEPARTMENTS]


def test_the_papers_policy_stands_beside_the_baremo():
    result, words = compared(case("ronda"))
    sheet = "Cargos por política"
    assert figures(result, sheet, "Artículo, por prioridad") == [5, 1, 2, 0, 2, 0]
    assert figures(result, sheet, "Artículo, proporcional") == [3, 1, 1, 0, 2, 3]
    assert figures(result, sheet, "Prioridad: Baremo") == pytest.approx(
        [94.39, 84.76, 86.99, 90.49, 81.61, 79.35], abs=0.005
    )
    assert column(result, "Vigente", "Políticas") == ["sí", None, None, None]
    assert column(result, "Cargos que cambian de manos", "Políticas")[:2] == [0, 3]
    assert column(result, "Perdería por mejorar", "Políticas")[::2] == ["Control", "Nadie"]
    assert words.startswith("Hoy rige «Artículo, por prioridad», y a 1 departamento le perjudica")


def test_each_option_is_what_its_constants_give_with_agreements_and_a_budget():
    sheets = case("ronda", "ronda-acuerdos")
    terms = {"Tipos de cargo": "DE, MT", "Presupuesto": 16, "Mínimo garantizado": 20}
    result, words = compared(sheets, terms | OPTIONS["Baremo, proporcional"])
    for name, constants in OPTIONS.items():
        by_hand = figures(run(sheets, terms | constants), "Cargos", "Equivalente")
        assert figures(result, "Cargos por política", name) == by_hand
    assert column(result, "Vigente", "Políticas") == [None, None, None, "sí"]
    assert all(each in words for each in ("Los acuerdos rigen", "El presupuesto rige", "el 20 %"))


def test_a_listed_reversal_happens_by_hand():
    row = compared(case("ronda"))[0]["Mejorar y perder"][0]
    assert (row["Departamento"], row["Si tuviera"]) == ("Control", "un 20 % más en extensión (I2)")
    sheets = edit(case("ronda"), "Indicadores", "I2", lambda x: 147.36 if x == "122.8" else x)
    result = run(sheets)
    assert by_department(result)["Control"]["Prioridad"] == pytest.approx(row["Nueva prioridad"])
    assert by_department(result, "Cargos")["Control"]["Equivalente"] == row["Recibiría"] == 0


def test_errors_are_seeded_and_the_same_for_all():
    """In proportion, one post goes to the larger R. By symmetry, it moves half the time."""
    sheets = {"Indicadores": table("Departamento,R,Prioridad\nA,5.0001,50\nB,5,50")}
    constants = BY_TURNS | {"Cargos disponibles": 1, "Simulaciones": 200}

    def moved(**changes):
        result, words = compared(sheets, constants | changes)
        assert "Todas las prioridades vienen dadas" in words
        return column(result, "Cargos que mueve un error", "Políticas")

    first = moved()
    assert first == [pytest.approx(0.5, abs=0.12)] * 4
    assert len(set(first)) == 1
    assert moved() == first != moved(Semilla=2)
    assert moved(Variación=0, Simulaciones=10) == [0] * 4


@pytest.mark.parametrize(
    ("criteria", "lacking"),
    [
        ("Indicador,Sentido,Tope\nTesis,más,100\nQuejas,menos,100", "su Peso"),
        ("Indicador,Sentido,Tope,Peso\nTesis,más,,1\nQuejas,menos,100,1", "un Tope"),
    ],
)
def test_a_baremo_that_lacks_figures_is_left_out_and_none_is_invented(criteria, lacking):
    indicators = table("Departamento,Tesis,Quejas,R\nA,40,50,3\nB,60,20,3")
    sheets = {"Criterios": table(criteria), "Indicadores": indicators}
    result, words = compared(sheets, BY_TURNS | {"Cargos disponibles": 2})
    assert len(result["Políticas"]) == 2
    assert "Falta el baremo" in words
    assert [sheet for sheet, _ in warned(result, lacking)] == ["Criterios"]
