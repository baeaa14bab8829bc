"""The tabs, the marks, the user's comments and Undo, in a real Calc."""

import pytest

from claustro.buttons import sheets_shown
from claustro.buttons.host import Click
from claustro.cli.entry import run
from tests.calc.helpers import cells, posts_cell, sheet

pytestmark = pytest.mark.slow

DATA = ["Constantes", "Profesores", "Materias", "Inscritos", "Actividades", "Conjuntos", "Reglas"]
FRONT = ["Instrucciones", "Resultados", "Cargos", "Explicación"]
YELLOW = 0xFFFF00


def tabs(book):
    return [name for name in book.sheet_names() if book.is_visible(name) and name != "Avisos"]


def test_the_example_stays_small_and_says_what_is_out_of_date(desk, tmp_path):
    assert run(["nuevo", "cargos", "--ejemplo", "--salida", str(tmp_path / "cargos.xlsx")]) == 0
    book = desk.open(tmp_path / "cargos.xlsx")
    desk.act(book, "Asignar cargos")
    assert tabs(book) == [*FRONT, *DATA]

    desk.act(book, "Proyectar")
    added = {"Déficit por año", "Plan plurianual", "Proyección", "Retiro"}
    assert set(tabs(book)) - {*FRONT, *DATA, "Avisos de proyección"} == added
    assert desk.act(book, "Validar datos").endswith("Los resultados están al día.")
    posts_cell(book).Value = 10
    assert "tenía" not in desk.act(book, "Asignar cargos")
    assert cells(book, "Plan plurianual!A2").String.startswith("HOJA DESACTUALIZADA")
    assert "desactualizados: «Déficit por año», «Plan plurianual»" in desk.act(
        book, "Validar datos"
    )
    assert "tenía" not in desk.act(book, "Proyectar")
    assert cells(book, "Plan plurianual!A2").String.startswith("Calculado")

    click = Click(desk.calc, book)
    sheets_shown.tidy_sheets(click)
    assert tabs(book) == [*FRONT, *DATA]
    sheets_shown.toggle_workings(click)
    assert "Déficit por área" in tabs(book)
    sheets_shown.toggle_workings(click)
    assert tabs(book) == [*FRONT, *DATA]
    sheets_shown.show_all_sheets(click)
    assert all(map(book.is_visible, book.sheet_names()))


def test_comments_and_highlights_keep_the_earlier_sheet(desk, school):
    desk.act(school, "Asignar cargos")
    place = cells(school, "Resultados!A5").CellAddress
    sheet(school, "Resultados").Annotations.insertNew(place, "Hablar con el decano")
    cells(school, "Cargos!A5").CellBackColor = YELLOW
    assert desk.act(school, "Asignar cargos").splitlines() == [
        "«Resultados» tenía comentarios; se conservan en «Resultados (anterior)».",
        "«Cargos» tenía colores puestos a mano; se conservan en «Cargos (anterior)».",
    ]
    assert cells(school, "Resultados (anterior)!A5").Annotation.String == "Hablar con el decano"
    assert cells(school, "Cargos (anterior)!A5").CellBackColor == YELLOW
    assert desk.act(school, "Asignar cargos") == ""


def test_a_mistake_can_be_undone_after_runs_that_failed(desk, school):
    desk.act(school, "Asignar cargos")
    code = cells(school, "Inscritos!A2")
    good = code.String
    code.String = "CAL999"
    for _ in range(2):
        assert "Vea la hoja Problemas" in desk.act(school, "Asignar cargos")
    assert cells(school, "Resultados!A2").String.startswith("HOJA DESACTUALIZADA")
    desk.calc.link.dispatch(school.document.CurrentController.Frame, ".uno:Undo")
    assert code.String == good
    assert desk.act(school, "Asignar cargos") == ""
    assert "Problemas" not in school.sheet_names()
