"""Proyectar in the workbook that Asignar cargos and Repartir docencia also write in."""

import pytest

from tests.excel.helpers import ALLOCATE, VALIDATE, by_turns, only_windows

pytestmark = pytest.mark.slow

PROJECT, TEACH = "ClaustroProject", "ClaustroAssignTeaching"


def test_it_leaves_the_other_buttons_sheets_alone(excel, book_of):
    book = book_of(by_turns("escuela", "proyeccion"))
    excel.click(ALLOCATE)
    excel.click(TEACH)
    others = ("Resultados", "Resumen", "Avisos", "Resumen de docencia", "Avisos de docencia")
    before = [book[f"{name}!A1:B12"] for name in others]
    assert excel.click(PROJECT) == ""
    assert book.active_name == "Déficit por año"
    figures = book["Resumen de proyección!B11:B13"]
    assert figures == pytest.approx([31.6148, 15.2628, 4.7470], abs=5e-5)
    assert [book[f"{name}!A1:B12"] for name in others] == before
    assert excel.click(ALLOCATE) == ""
    assert book["Resumen de proyección!B11:B13"] == figures
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")


@only_windows
def test_a_fault_in_its_sheets_stops_no_other_button(excel, book_of):
    book = book_of(by_turns("escuela", "proyeccion"))
    book["Retiro!B2"] = 120
    assert excel.click(ALLOCATE) == ""
    verdict = excel.click(VALIDATE)
    assert "1 aviso" in verdict and verdict.endswith("Los resultados están al día.")
    assert "Impide Proyectar, pero no Asignar cargos." in book["Problemas!F5"]
    assert excel.click(PROJECT).startswith("Hay 1 error en los datos.")
