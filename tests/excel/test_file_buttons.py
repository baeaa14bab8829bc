"""The buttons that make or open a file, in LibreOffice."""

import openpyxl
import pytest

from tests.excel.helpers import ALLOCATE, values
from tests.support import CASES, case, put, save_csv


def test_new_workbooks_need_no_open_one_and_replace_none(excel, tmp_path):
    assert str(tmp_path / "cargos.xlsx") in excel.click("ClaustroNewBlank")
    excel.click("ClaustroNewExample")
    assert [book.name for book in excel.app.books] == ["cargos.xlsx", "cargos (2).xlsx"]
    assert [values(book, "Constantes", "B2") for book in excel.app.books] == [None, 28]


def test_the_chart_of_the_sets_follows_an_edit(excel):
    excel.click("ClaustroNewBlank")
    (book,) = excel.app.books
    book.sheets["Conjuntos"].range("B3:G3").value = ["Escaso", "trapezoidal", 10, 20, 40, 70]
    excel.app.calculate()
    drawn = [row[2:] for row in values(book, "Gráficos") if row[0] == "I1"]
    assert drawn[1:3] == [["Escaso", 10, 20, 40, 70], ["Moderado", 30, 70, 70, 100]]


def test_import_makes_a_new_workbook_and_points_at_its_faults(excel, tmp_path):
    sheets = put(case("escuela"), "Materias!G2", "=dos") | {"Notas": [["x"]]}
    folder = save_csv(sheets, tmp_path / "José & Cía", "cp1252", delimiter=";")
    excel.vba.chosen_files = [str(path) for path in folder.iterdir()]
    message = excel.click("ClaustroImport")
    assert "Hoja Notas (Notas.csv): No se importó" in message
    assert "Hay 1 error" in message
    (book,) = excel.app.books
    assert values(book, "Problemas", "B5:D5") == ["Materias", "G2", "=dos"]
    book.sheets["Materias"].range("G2").value = 2
    excel.click(ALLOCATE)
    assert values(book, "Resultados", "I5:I7") == pytest.approx([0, 2.335, 1.665], abs=5e-4)


@pytest.mark.parametrize(("reference", "value"), [("Materias!G1", "Lab"), ("Constantes!B2", "x")])
def test_import_stops_where_a_default_would_hide_the_fault(
    excel, small, tmp_path, reference, value
):
    folder = save_csv(put(case("escuela"), reference, value), tmp_path / "csv")
    excel.vba.chosen_files = [str(path) for path in folder.iterdir()]
    assert excel.click("ClaustroImport").startswith("No se importó nada")
    assert len(excel.app.books) == 1


def test_an_lp_file_is_imported_solved_and_exported(excel, tmp_path):
    (tmp_path / "m.lp").write_text("Maximize\n 2 x + y\nSubject To\n r: x + y <= 4\nEnd\n")
    excel.vba.chosen_files = [str(tmp_path / "m.lp")]
    excel.click("ClaustroImport")
    (book,) = excel.app.books
    assert excel.click("ClaustroSolve") == ""
    assert values(book, "Solución", "A5:B6") == [["x", 4], ["y", 0]]
    assert excel.click("ClaustroExport").endswith("«modelo.mps» y «modelo.lp».")
    assert excel.click("ClaustroExport").endswith("«modelo (2).mps» y «modelo (2).lp».")


def test_a_report_without_names_is_saved_apart(excel, school):
    path = excel.click("ClaustroCirculate").partition("guardado en ")[2].removesuffix(".")
    people = openpyxl.load_workbook(path)["Profesores"]
    assert (people["A2"].value, people["B2"].value, people["F2"].value) == (None, None, "DE")
    assert values(school, "Profesores", "A2") == "Docente 1"


def test_import_keeps_the_users_own_columns(excel):
    excel.vba.chosen_files = [str(path) for path in (CASES / "metas").iterdir()]
    assert excel.click("ClaustroImport").endswith("Los datos no tienen errores ni avisos.")
    (book,) = excel.app.books
    assert values(book, "Departamentos", "F1:F2") == ["Alumnos de pregrado", 600]


def test_help_opens_the_guide_with_its_pictures(excel, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    excel.click("ClaustroHelp")
    page = tmp_path / "claustro-guia.html"
    assert opened == [page.as_uri()]
    text = page.read_text(encoding="utf-8")
    assert all(part in text for part in ("<h1>Guía de uso", "data:image/png", "<td>Hcamp"))
