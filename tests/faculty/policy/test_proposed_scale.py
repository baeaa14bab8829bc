"""The scale of the sets that Claustro proposes: outliers that stretch it, and values past it."""

import pytest

from claustro.jobs.allocation import analyses, formulas
from claustro.jobs.allocation.job import allocate
from tests.support import by_department, case, problems, run, sources, table

POSITIONS = {"Cargos disponibles": 10}


def faculty(values, name="Artículos", cap=""):
    rows = [[f"D{at}", value, 2] for at, value in enumerate(values)]
    return {
        "Criterios": table(f"Indicador,Tope,Sentido\n{name},{cap},más"),
        "Indicadores": [["Departamento", name, "R"], *rows],
    }


def stretched(sheets):
    return [row for row in run(sheets, POSITIONS)["Avisos"] if "se estira" in row["Aviso"]]


def test_an_outlier_is_named_above_the_results_with_a_cap_that_mends_it():
    sheets = faculty([80, 10, 10, 5, 500], "déficit relativo")
    (doubt,) = stretched(sheets)
    assert "«D4» (500)" in doubt["Aviso"]
    assert "van de 5 a 80" in doubt["Aviso"]
    assert "un Tope en Criterios, como 80" in doubt["Qué hacer"]
    assert (doubt["Hoja"], doubt["Celda"]) == ("Criterios", "B2")
    assert doubt["Aviso"] in allocate(sources(sheets), POSITIONS).results[0].alerts
    capped = faculty([80, 10, 10, 5, 500], "déficit relativo", cap=80)
    assert not stretched(capped)
    assert by_department(run(capped, POSITIONS))["D0"]["Prioridad"] == 100


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ([14, 20, 3100], "«D2» (3100),"),
        ([900, 800, *range(10, 20)], "«D0» (900) y «D1» (800)"),
        ([-400, 3, 5, -2, 8], "«D0» (-400)"),
    ],
)
def test_other_outliers_are_named(values, named):
    (doubt,) = stretched(faculty(values))
    assert named in doubt["Aviso"].replace("−", "-").replace(".", "")


@pytest.mark.parametrize(
    "sheets",
    [
        faculty([80, 10, 10, 5]),  # too few to say what is usual
        faculty([90, 10, 10, 5, 12, 8], "déficit relativo"),  # an ordinary percentage
        faculty([1, 2, 4, 8, 16, 32, 64, 128]),  # skewed, with no gap
        faculty([0, 0, 0, 0, 1, 30]),  # any scale treats the zeros alike
        faculty([2, 3, 4, 50, 60, 70]),  # two kinds of department
        faculty([4, 400]),
        faculty([95, 3, 5, 8, 10], "jubilables"),  # its sets come from no data
    ],
)
def test_data_that_only_looks_suspicious_raises_no_doubt(sheets):
    assert not stretched(sheets)


def test_a_faculty_that_wrote_its_own_sets_gets_no_doubt():
    sets = """Variable,Término,Forma,a,b,c,d
        Artículos,Pocos,triangular,0,0,50,
        Artículos,Muchos,trapezoidal,0,50,999,999"""
    assert not stretched(faculty([14, 20, 8, 12, 900]) | {"Conjuntos": table(sets)})


@pytest.mark.parametrize("inference", ["Suma de puntos", "Mamdani"])
def test_a_scenario_past_the_proposed_sets_takes_their_end(inference):
    sheets = case("escuela")
    sheets["Criterios"] = table("Indicador,Columna,Sentido\nCarencia,déficit relativo,más")
    sheets["Escenarios"] = table("Escenario,Cambio,Porcentaje\nAuge,inscritos,900")
    report = allocate(sources(sheets), {"Inferencia": inference}, wanted=[analyses.SCENARIOS])
    rows = [row for row in report.as_json()["Detalle de escenarios"] if row["Escenario"] == "Auge"]
    assert max(row["Carencia"] for row in rows) > 200  # where the base's sets end, at the most
    # The last set gives all the points, or «Muy alta» in full.
    assert max(row["Prioridad"] for row in rows) > 85


def test_a_formula_explains_a_value_past_the_proposed_sets_by_their_end():
    criteria = table("Indicador,Requerido,Sentido\nObra,10,más")
    text = formulas.EXPLICAR_PRIORIDAD(9000, *[None] * 7, criteria)
    assert "Muy alto; da 100,00 puntos" in text


def test_a_value_past_the_users_own_sets_is_still_an_error():
    sets = """Variable,Término,Forma,a,b,c
        Artículos,Pocos,triangular,0,0,50
        Artículos,Muchos,triangular,0,50,50"""
    (problem,) = problems(faculty([14, 900]) | {"Conjuntos": table(sets)}, POSITIONS)
    assert "ningún conjunto cubre" in problem.message
