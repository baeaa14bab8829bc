"""The analyses where posts go by turns. The posts of cases/ronda are those of test_decision.py."""

import pytest

from claustro import InputError
from claustro.jobs.allocation.job import allocate
from tests.support import BY_TURNS, by_department, case, edit, run, sources, table

DEPARTMENTS = ["Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo"]
HEADER = "Escenario,Departamento,Cambio,Porcentaje,Constante,Valor,Escuela"
FREE, AGREED = [5, 1, 2, 0, 2, 0], [3, 1, 3, 0, 0, 3]


def analysed(sheets, name, overrides=None):
    return allocate(sources(sheets), overrides or {}, wanted=[name]).as_json()


def with_agreements():
    return case("ronda") | {"Acuerdos": case("ronda-acuerdos")["Acuerdos"]}


def tried(sheets, *rows, overrides=None):
    scenarios = table("\n".join([HEADER, *(f"E,{row}" for row in rows)]))
    return analysed(sheets | {"Escenarios": scenarios}, "escenarios", overrides)


def figures(result, sheet, header):
    rows = by_department(result, sheet)
    return [rows[name][header] for name in DEPARTMENTS]


def test_a_scenario_tries_agreements_and_leaves_asignados_alone():
    rows = "Cálculo,mínimo,,,3,", "Computación,máximo,,,3,", ",mínimo,,,3,Civil"
    result = tried(case("ronda"), *rows)
    assert figures(result, "Comparación", "Cargos: Base") == FREE
    assert figures(result, "Comparación", "Cargos: E") == AGREED
    assert figures(result, "Comparación", "E") == figures(result, "Resultados", "Asignados")
    assert figures(result, "Detalle de escenarios", "Diferencia de cargos") == [-2, 0, 1, 0, -2, 3]
    last = result["Cambios aplicados"][-1]
    assert (last["Departamento"], last["Cambio"]) == ("Escuela Civil", "Recibe al menos 3 cargos.")


def test_a_tried_agreement_replaces_the_same_bound_and_keeps_the_others():
    result = tried(with_agreements(), "Cálculo,cargos fijos,,,1,", "Computación,mínimo,,,1,")
    sheets = with_agreements()
    sheets["Acuerdos"][1][2:4] = [1, 1]
    by_hand = figures(run(sheets), "Cargos", "Equivalente")
    assert figures(result, "Comparación", "Cargos: E") == by_hand != AGREED
    assert (
        figures(tried(with_agreements(), ",sin acuerdos,,,,"), "Comparación", "Cargos: E") == FREE
    )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Tipos de cargo,DE+MT", "Presupuesto,12"], [5.5, 0, 1, 0.5, 0, 0]),
        (["Reparto,proporcional"], [3, 1, 1, 0, 2, 3]),
    ],
)
def test_a_scenario_tries_constants(rows, expected):
    result = tried(case("ronda"), *(f",constante,,{row}," for row in rows))
    assert figures(result, "Comparación", "Cargos: E") == expected


def test_a_scenario_tries_turns_in_a_workbook_that_rounds():
    nearest = {"Redondeo": "al más cercano"}
    result = tried(case("ronda"), ",constante,,Redondeo,por turnos,", overrides=nearest)
    assert figures(result, "Comparación", "Cargos: E") == FREE
    with pytest.raises(InputError, match=r"celda F2.*solo se pueden aplicar .* por turnos"):
        tried(case("ronda"), "Cálculo,mínimo,,,3,", overrides=nearest)


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("Computación,mínimo,,,4,", "F2", "que es 3 (celda D3 de Acuerdos)"),
        ("Física,mínimo,,,9,", "F2", "Los mínimos suman 15"),
        ("Cálculo,máximo,,,2,", "F2", "que es 2 (celda F2). Choca con la celda C2 de Acuerdos"),
        (",mínimo,,,5,Civil", "F2", "solo da para 3"),
        (",constante,,Presupuesto,4,", "A2", "«Cálculo» (celda C2 de Acuerdos)"),
        (",mínimo,,,1,", "B2", "de quién"),
        ("Civil,mínimo,,,1,", "B2", "columna «Escuela»"),
        (",mínimo,,,1,Sivil", "G2", "¿Quiso decir «Civil»?"),
        ("Física,máximo,,,,", "F2", "necesita «Valor»"),
        ("Física,máximo,,,-1,", "F2", ""),
        (",investigación,10,,,Civil", "G2", "Solo un acuerdo"),
    ],
)
def test_an_agreement_that_cannot_hold_points_at_the_scenario(row, cell, words):
    with pytest.raises(InputError) as raised:
        tried(with_agreements(), row)
    (problem,) = raised.value.problems
    assert (problem.sheet, problem.cell) == ("Escenarios", cell)
    assert words in str(problem)


def test_an_own_indicator_keeps_the_name_of_an_agreement():
    sheets = {
        "Criterios": table("Indicador,Sentido,Tope\nMáximo,más,100\nOtro,más,100"),
        "Indicadores": table("Departamento,Máximo,Otro,R\nA,40,50,3\nB,60,50,3"),
    }
    result = tried(sheets, "A,máximo,,,90,", overrides=BY_TURNS | {"Cargos disponibles": 2})
    assert by_department(result, "Detalle de escenarios")["A"]["Máximo"] == 90


def test_a_future_year_has_the_posts_of_a_later_cut_date():
    sheets = case("escuela") | {
        "Acuerdos": table("Departamento,Máximo,Motivo\nControl,1,Pidió uno")
    }
    rows = analysed(sheets, "futuro", BY_TURNS | {"Años futuros": 2})["Años futuros"]
    year = list(rows[0])[-1]
    later = run(sheets, BY_TURNS | {"Fecha de corte": f"31/12/{year}"})["Cargos"]
    assert {row["Departamento"]: row[f"Cargos: {year}"] for row in rows} == {
        row["Departamento"]: row["Equivalente"] for row in later
    }


def test_firmness_counts_whole_posts_under_the_agreements():
    """Civil has just the three turns of its minimum, so an error can leave it short."""
    constants = {"Simulaciones": 40, "Variación": 50}
    report = allocate(sources(with_agreements()), constants, wanted=["firmeza"])
    result = report.as_json()
    assert figures(result, "Firmeza", "Cargos") == AGREED
    rows = by_department(result, "Firmeza")
    assert (
        rows["Cálculo"]["Cargos: percentil 5"] == rows["Computación"]["Cargos: percentil 95"] == 3
    )
    assert rows["Cálculo"]["Algún cargo (%)"] == 100 > rows["Cálculo"]["Recibe algo (%)"]
    (firmness,) = (each for each in report.results if each.name == "Firmeza")
    assert "no alcanza para un mínimo acordado" in firmness.notes[0]


def test_mejoras_says_the_whole_posts_that_the_least_rise_would_give():
    constants = {"Cargos disponibles": 8, "Inferencia": "Baremo"}
    rows = analysed(case("ronda"), "mejoras", constants)["Mejoras"]
    row = next(row for row in rows if row["Cargos con la mejora"] not in (None, row["Cargos"]))
    name = next(name for name in ("I1", "I2", "I3") if f"en {name} pasaría" in row["Lo mínimo"])
    sheets = edit(
        case("ronda"),
        "Indicadores",
        name,
        lambda value: float(value) + row[f"Aumento de {name}"],
        lambda other: other["Departamento"] == row["Departamento"],
    )
    after = by_department(run(sheets, constants), "Cargos")[row["Departamento"]]
    assert after["Equivalente"] == row["Cargos con la mejora"]
    assert f"Recibiría {after['Equivalente']:g} cargo" in row["Lo mínimo"]
