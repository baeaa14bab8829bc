"""What each job's button shows, in LibreOffice."""

import pytest

from tests.excel.helpers import ALLOCATE, VALIDATE, values


def test_a_plan_then_none_then_a_curve(excel):
    excel.click("ClaustroNewExampleGoals")
    (book,) = excel.app.books
    assert excel.click("ClaustroPlan") == ""
    assert (book.sheets.active.name, values(book, "Resumen", "B6")) == ("Planta", 2_089_200)
    assert "Claustro: resolviendo 3 departamentos, paso 1 de 4…" in excel.impl.statuses

    book.sheets["Fondos"].range("B2").value = 300_000
    assert "desactualizados" in excel.click(VALIDATE)
    assert excel.click("ClaustroPlan") == "No se obtuvo un plan. Vea la hoja Conflicto."
    assert values(book, "Planta", "A5:A6") == ["El último cálculo no produce esta tabla.", None]
    assert (len(book.sheets["Planta"].charts), book.sheets.active.name) == (0, "Conflicto")

    book.sheets["Fondos"].range("B2").value = 400_000
    book.sheets["Constantes"].range("B8").value = "sí"
    assert excel.click("ClaustroPlan") == ""
    (chart,) = book.sheets["Curva de presupuesto"].charts
    assert len(chart.impl.ranges()) == 3


def test_a_workforce_plan_links_its_conflict_to_the_cells(excel):
    excel.click("ClaustroNewExampleWorkforce")
    (book,) = excel.app.books
    assert excel.click("ClaustroDesign") == ""
    assert values(book, "Resumen", "B6") == pytest.approx(3026.19, abs=0.005)
    assert (
        "Restricciones'!G4" in book.sheets["Conflicto"].range("G8").impl.uno.getFormulaArray()[0][0]
    )
    assert len(book.sheets["Barrido"].charts) == 1
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")


def test_the_live_simulator_follows_an_edit(excel, small):
    excel.click(ALLOCATE)
    small.sheets["Simulador"].range("B3").value = 4
    assert values(small, "Simulador", "H5:H7") == [4, 0, 0]


def test_an_analysis_lasts_until_its_data_change(excel, small):
    assert excel.click("ClaustroRises") == ""
    assert small.sheets.active.name == "Mejoras"
    assert excel.click(ALLOCATE) == ""
    assert values(small, "Mejoras", "A5") == "C"
    assert excel.click("ClaustroAudit") == ""
    assert values(small, "Resumen", "A1") == "Resumen de la asignación"
    small.sheets["Indicadores"].range("B2").value = 90
    excel.click(ALLOCATE)
    assert values(small, "Mejoras", "A5") == "El último cálculo no produce esta tabla."
