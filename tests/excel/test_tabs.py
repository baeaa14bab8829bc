"""Which sheets a workbook shows, and the buttons that show and hide them."""

import pytest

from claustro.buttons import sheets_shown
from claustro.buttons.result_tabs import COMPANIONS, WITH_AGREEMENTS, writing_tasks
from tests.excel.helpers import ALLOCATE, VALIDATE, by_turns
from tests.support import table

FRONT = ["Resultados", "Cargos", "Explicación"]


@pytest.fixture
def press(excel, monkeypatch):
    def press(action):
        with monkeypatch.context() as patch:
            patch.setattr("claustro.buttons.actions.validate", action)
            return excel.click(VALIDATE)

    return press


def test_every_tab_that_is_named_is_a_result_of_its_task():
    results = {task.result_names[0]: set(task.result_names) for task in writing_tasks()}
    for main, companions in COMPANIONS.items():
        assert set(companions) <= results[main]
    assert set(WITH_AGREEMENTS) <= results["Resultados"]


def test_tidying_hides_only_what_is_ours_and_idle(excel, book_of, press):
    optional = {
        "Retiros pasados": table("Departamento,Año"),
        "Retiro": table("Años,Probabilidad\n0,0.2"),
        "Turnos": [["Mis guardias"]],
        "Privada": [["Sueldos"]],
    }
    book = book_of(by_turns("indicadores") | optional)
    book.sheet("Privada").visible = 0
    excel.click(ALLOCATE)
    assert "no tocó «Privada»" in press(sheets_shown.show_all_sheets)
    assert set(book.sheet_names) - set(book.tabs) == {"Privada"}
    book.sheet("Resumen").vba_get("Activate")

    assert "no se borró nada" in press(sheets_shown.tidy_sheets)
    tidy = book.tabs
    assert set(tidy) == {"Constantes", "Indicadores", "Turnos", *FRONT}
    assert book.active_name in tidy

    press(sheets_shown.toggle_workings)
    assert set(book.tabs) - set(tidy) == {"Resumen"}
    press(sheets_shown.toggle_workings)
    assert book.tabs == tidy
