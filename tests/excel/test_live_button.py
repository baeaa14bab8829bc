"""The button Libro vivo."""

from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from claustro import live_workbook
from tests.excel.helpers import ALLOCATE
from tests.support import CASES, case

pytestmark = pytest.mark.slow


def test_it_saves_the_present_cells_in_a_new_file(excel, book_of):
    book = book_of(case("indicadores"))
    book["Constantes!B2"] = 2
    message = excel.click("ClaustroLiveWorkbook")
    path = Path(message.partition("guardado en ")[2].removesuffix("."))
    assert path.name == excel.books[-1].name == "datos - libro vivo.xlsx"
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Resultados").to_python()
    assert "Asignados: 2,00" in rows[2][0]


def test_what_formulas_cannot_express_is_listed_as_a_problem(excel, book_of):
    sheets = case("indicadores")
    sheets["Constantes"].append(["Defusificación", "bisectriz"])
    book = book_of(sheets)
    assert excel.click("ClaustroLiveWorkbook").startswith("Hay 1 error en los datos.")
    assert book.active_name == "Problemas"


def test_asignar_cargos_leaves_the_live_results_alone(excel, book_of, tmp_path):
    live_workbook(CASES / "indicadores", output=tmp_path / "vivo.xlsx")
    saved = CalamineWorkbook.from_path(tmp_path / "vivo.xlsx")
    names = ("Resultados", "Constantes", "Indicadores")
    book = book_of({name: saved.get_sheet_by_name(name).to_python() for name in names})
    message = excel.click(ALLOCATE)
    assert (
        message == "Su hoja «Resultados» no se tocó: Claustro escribe en «Resultados (Claustro)»."
    )
    assert book["Resultados!A3"].startswith("Comprobaciones")
