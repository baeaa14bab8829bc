"""The button Verificar informe."""

import pytest

from tests.excel.helpers import ALLOCATE, only_windows
from tests.support import CASES, case
from tests.verification.helpers import saved_report

VERIFY = "ClaustroVerify"


@only_windows
def test_it_follows_the_unsaved_cells_of_a_workbook(excel, small):
    assert "pulse antes «Asignar cargos»" in excel.click(VERIFY)
    excel.click(ALLOCATE)
    right = small["Resultados!F5"]
    small["Resultados!F5"] = 1
    assert excel.click(VERIFY).startswith("NO COINCIDE: hay 1 diferencia")
    assert small.active_name == "Verificación"
    assert small["Verificación!A5:F5"] == ["Diferencia", "Resultados", "F5", "R de C", 1, 9.39]

    small["Resultados!F5"] = right
    assert excel.click(VERIFY).startswith("Verificado")
    assert "Verificación" not in small.sheet_names


@pytest.mark.slow
def test_data_changed_after_the_calculation_are_told(excel, school):
    excel.click(ALLOCATE)
    school["Inscritos!C2"] = 50
    message = excel.click(VERIFY)
    assert message.startswith("NO COINCIDE")
    assert message.endswith("pulse «Asignar cargos».")
    school["Inscritos!C2"] = "muchos"
    assert excel.click(VERIFY).startswith("No se verificó nada. Hay 1 error en los datos.")


@pytest.mark.slow
@only_windows
def test_exports_pass_beside_the_users_own_sheets(excel, book_of):
    book = book_of(case("registro") | {"Resultados": [["Míos"], [1]], "Notas": [["a"], ["b"]]})
    excel.click(ALLOCATE)
    before = book.state()
    message = excel.click(VERIFY)
    assert message.startswith("Verificado")
    assert "«Resultados (Claustro)»" in message
    assert book.state() == before


@pytest.mark.slow
def test_an_opened_report_is_read_as_it_stands(excel):
    book = excel.open(CASES / "format-1-reports" / "escuela.xlsx")
    assert excel.click(VERIFY).startswith("Verificado: las 302 cifras")
    book.delete_sheet("Reglas")  # Asignar cargos would take the default ones
    assert excel.click(VERIFY).startswith("VERIFICACIÓN INCOMPLETA")
    assert book["Verificación!D5"] == "Falta la hoja «Reglas», o está vacía."


@pytest.mark.slow
@only_windows
def test_where_no_sheet_can_be_added_the_message_has_the_cells(excel, tmp_path):
    book = excel.open(saved_report(case("indicadores"), tmp_path / "informe.xlsx"))
    book["Resultados!F5"] = 1
    book.target.vba_get("Protect", ["", True])
    message = excel.click(VERIFY)
    assert "celda F5. R de C: el informe tiene 1, y el cálculo da 9,39." in message
    assert "Verificación" not in book.sheet_names
