"""The buttons that make or open a file."""

from datetime import date
from types import SimpleNamespace

import openpyxl
import pytest

from claustro.excel import single_press
from claustro.files.folders import cache_folder
from tests.excel.helpers import ALLOCATE, only_windows
from tests.excel.stand_in.members import refuse
from tests.support import CASES, case, put, save_csv

pytestmark = pytest.mark.slow


def test_new_workbooks_need_no_open_one_and_replace_none(excel, tmp_path):
    """Excel closes the empty Libro1, through which Python found it, as the new workbook opens."""
    assert str(tmp_path / "cargos.xlsx") in excel.click("ClaustroNewBlank")
    excel.click("ClaustroNewExample")
    assert [book.name for book in excel.books] == ["cargos.xlsx", "cargos - ejemplo.xlsx"]
    assert [book["Constantes!B2"] for book in excel.books] == [None, 28]


def test_a_new_workbook_from_the_users_own_empty_one(excel):
    excel.new_book()
    assert excel.click("ClaustroNewBlankModel").startswith("El libro nuevo está guardado")
    assert [book.name for book in excel.books] == ["modelo.xlsx"]


def test_the_empty_workbook_is_closed_unless_the_user_typed_in_it(excel, tmp_path):
    excel.choose(tmp_path / "falta.lp")
    assert "No se encuentra" in excel.click("ClaustroImport")
    assert excel.books == []
    excel.model.before_call = lambda label: excel.books[0].__setitem__("Sheet1!A1", "Mío")
    excel.click("ClaustroImport")
    assert [book["Sheet1"] for book in excel.books] == ["Mío"]


def test_a_new_workbook_that_excel_does_not_open_is_still_saved(excel, small, tmp_path):
    excel.model.before_call = lambda label: "pen" in label and refuse("no")
    message = excel.click("ClaustroNewBlank", may_log=True)
    assert f"guardado en {tmp_path / 'cargos.xlsx'}. Ábralo usted" in message


def test_import_makes_a_new_workbook_and_points_at_its_faults(excel, tmp_path):
    sheets = put(case("escuela"), "Materias!G2", "=dos")
    excel.choose(*save_csv(sheets, tmp_path / "José & Cía", "cp1252", delimiter=";").iterdir())
    message = excel.click("ClaustroImport")
    assert "Hay 1 error" in message
    (book,) = excel.books
    assert book["Problemas!B5:E5"] == ["Materias", "G2", "HL", "=dos"]
    book["Materias!G2"] = 2
    excel.click(ALLOCATE)
    assert book["Resultados!I5:I7"] == pytest.approx([0, 2.335, 1.665], abs=5e-4)


def test_exports_are_prepared_answered_and_renewed(excel, tmp_path):
    sheets = case("registro")
    del sheets["Equivalencias"]
    excel.choose(*save_csv(sheets, tmp_path / "2013").iterdir())
    assert "3 esperan su respuesta" in excel.click("ClaustroImport")
    (book,) = excel.books
    for row, (_, own, *_, state) in enumerate(book["Equivalencias!A2:G20"], start=2):
        if own == "Decanato":
            book[f"Equivalencias!C{row}"] = "ignorar"
        elif state == "por confirmar":
            book[f"Equivalencias!G{row}"] = "aceptada"
    excel.click(ALLOCATE)
    assert book["Resultados!I5:I7"] == pytest.approx([0, 2.335, 1.665], abs=5e-4)

    excel.choose(*save_csv({"Oferta 2014": sheets["Oferta"]}, tmp_path / "2014").iterdir())
    message = excel.click("ClaustroImport")
    assert "sustituyen a «Oferta»" in message and "No hay errores" in message


def test_an_lp_file_is_imported_solved_and_exported(excel, tmp_path):
    (tmp_path / "m.lp").write_text("Maximize\n 2 x + y\nSubject To\n r: x + y <= 4\nEnd\n")
    excel.choose(tmp_path / "m.lp")
    excel.click("ClaustroImport")
    (book,) = excel.books
    assert excel.click("ClaustroSolve") == ""
    assert book["Solución!A5:B6"] == [["x", 4], ["y", 0]]
    assert excel.click("ClaustroExport").endswith("«modelo.mps» y «modelo.lp».")
    assert excel.click("ClaustroExport").endswith("«modelo (2).mps» y «modelo (2).lp».")


def test_a_report_without_names_is_saved_apart(excel, school):
    path = excel.click("ClaustroCirculate").partition("guardado en ")[2].removesuffix(".")
    people = openpyxl.load_workbook(path)["Profesores"]
    assert (people["A2"].value, people["B2"].value, people["F2"].value) == (None, None, "DE")
    assert school["Profesores!A2"] == "Docente 1"


def test_import_keeps_the_users_own_columns(excel):
    excel.choose(*(CASES / "metas").iterdir())
    assert excel.click("ClaustroImport").endswith("Los datos no tienen errores ni avisos.")
    (book,) = excel.books
    assert book["Departamentos!F1:F2"] == ["Alumnos de pregrado", 600]


@only_windows
def test_more_files_than_a_command_line_holds(excel, tmp_path):
    excel.choose(*(tmp_path / f"Listado {number}.csv" for number in range(80)))
    excel.press("ClaustroImport")
    assert excel.vba.commands == []
    assert excel.vba.messages[0].startswith("Son demasiados archivos")


def test_help_opens_the_guide_with_its_pictures(excel, monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", lambda page: not opened.append(page))
    assert excel.click("ClaustroHelp") == ""
    page = cache_folder() / "claustro-guia.html"
    assert (opened, excel.model.calls) == ([page.as_uri()], [])
    text = page.read_text(encoding="utf-8")
    assert all(part in text for part in (">Guía de uso</h1>", "data:image/png", "<td>Hcamp"))


def test_help_without_a_browser_says_where_the_guide_is(excel, monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda page: False)
    message = excel.click("ClaustroHelp")
    assert "no encontró un navegador" in message
    assert message.endswith(str(cache_folder() / "claustro-guia.html"))


@only_windows
def test_the_open_example_lends_nothing_to_the_users_files(excel, example, tmp_path):
    example["Constantes!B2"] = 10
    professors = case("escuela")["Profesores"]
    excel.choose(*save_csv({"Profesores": professors}, tmp_path / "míos").iterdir())
    assert "viene de un ejemplo" in excel.click("ClaustroImport")
    made = excel.books[-1]
    assert made.name == f"cargos - preparado el {date.today()}.xlsx"
    assert made["Profesores!A2"] == professors[1][0]
    assert [made[cell] for cell in ("Materias!A2", "Inscritos!A2", "Constantes!B2")] == [None] * 3


@only_windows
@pytest.mark.parametrize(
    ("name", "button", "made"),
    [
        ("telefonica", ALLOCATE, "cargos.xlsx"),
        ("escuela", "ClaustroPlan", "metas - desde datos.xlsx"),
    ],
)
def test_a_button_makes_the_workbook_that_it_needs(excel, book_of, name, button, made):
    book_of(case(name))
    excel.system.answer = True
    assert excel.click(button).startswith("El libro nuevo está guardado")
    assert [book.name for book in excel.books] == ["datos.xlsx", made]


def test_only_on_macos_a_window_takes_the_keys_while_a_click_works(
    excel, small, system, monkeypatch
):
    calls_at = {}
    window = SimpleNamespace(
        terminate=lambda: calls_at.update(closed=len(excel.model.calls)), wait=lambda: None
    )
    monkeypatch.setattr(
        single_press, "show_notice", lambda: calls_at.update(shown=len(excel.model.calls)) or window
    )
    excel.click(ALLOCATE)
    assert calls_at == ({"shown": 0, "closed": len(excel.model.calls)} if system == "mac" else {})
