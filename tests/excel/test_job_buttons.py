"""What each job's button shows."""

import pytest

from tests.excel.helpers import ALLOCATE, EMPTIED, VALIDATE

pytestmark = pytest.mark.slow


def test_a_plan_then_none_then_a_curve(excel):
    excel.click("ClaustroNewExampleGoals")
    (book,) = excel.books
    assert excel.click("ClaustroPlan") == ""
    assert (book.active_name, book["Resumen!B6"]) == ("Planta", 2_089_200)
    assert "Claustro: resolviendo 3 departamentos, paso 1 de 4…" in excel.model.statuses
    assert len(book.charts("Planta")) == 1

    book["Fondos!B2"] = 300_000
    assert "desactualizados" in excel.click(VALIDATE)
    assert excel.click("ClaustroPlan") == "No se obtuvo un plan. Vea la hoja Conflicto."
    assert book["Planta!A5:A6"] == [EMPTIED, None]
    assert (book.charts("Planta"), book.active_name) == ([], "Conflicto")

    book["Fondos!B2"] = 400_000
    book["Constantes!B8"] = "sí"
    assert excel.click("ClaustroPlan") == ""
    last = 4 + book["Planta!C5:C40"].index(None)
    ((_, (series,)),) = book.charts("Planta")
    assert series["categories"] == f"Planta!$A$5:$B${last}"
    assert series["values"] == f"Planta!$C$5:$C${last}"
    ((_, series),) = book.charts("Curva de presupuesto")
    assert len(series) == 3


def test_a_workforce_plan_links_its_conflict_to_the_cells(excel):
    """The warning is of the paper's own plan, which hires far more supervisors than it needs."""
    excel.click("ClaustroNewExampleWorkforce")
    (book,) = excel.books
    assert excel.click("ClaustroDesign").startswith("Hay 1 aviso")
    drawn = book.charts("Barrido")
    assert excel.click("ClaustroDesign").startswith("Hay 1 aviso")
    assert book["Resumen!B6"] == pytest.approx(3026.19, abs=0.005)
    assert "Restricciones'!G4" in book.formula("Conflicto!G8")
    assert book.charts("Barrido") == drawn != []
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")


@pytest.mark.parametrize("clicks", [1, 2])
def test_the_live_simulator_follows_an_edit(excel, small, clicks):
    for _ in range(clicks):
        assert excel.click(ALLOCATE) == ""
    small["Simulador!B3"] = 4
    assert small["Simulador!H5:H7"] == [4, 0, 0]


def test_an_analysis_lasts_until_its_data_change(excel, small):
    assert excel.click("ClaustroRises") == ""
    assert small.active_name == "Mejoras"
    assert excel.click(ALLOCATE) == ""
    assert small["Mejoras!A5"] == "C"
    assert excel.click("ClaustroAudit") == ""
    assert small["Resumen!A1"] == "Resumen de la asignación"
    small["Indicadores!B2"] = 90
    excel.click(ALLOCATE)
    assert small["Mejoras!A5"] == EMPTIED


def test_a_comparison_lasts_until_its_scenarios_change(excel):
    excel.click("ClaustroNewExample")
    (book,) = excel.books
    excel.click("ClaustroScenarios")
    excel.click(ALLOCATE)
    assert book["Comparación!A5"] != EMPTIED
    book["Escenarios!A2"] = "Otro nombre"
    excel.click(ALLOCATE)
    assert book["Comparación!A5"] == EMPTIED
