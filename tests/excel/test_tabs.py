"""Which sheets a workbook shows, and the buttons that show and hide them."""

import pytest

from claustro.buttons import sheets_shown
from claustro.buttons.result_tabs import COMPANIONS, WITH_AGREEMENTS, writing_tasks
from tests.excel.helpers import ALLOCATE, VALIDATE, by_turns, only_windows
from tests.support import table

pytestmark = pytest.mark.slow

FRONT = ["Resultados", "Cargos", "Explicación"]
YELLOW = 0x00FFFF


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


@pytest.fixture
def calculated(excel, book_of):
    book = book_of({"Instrucciones": [["Empiece aquí"]]} | by_turns("indicadores"))
    assert excel.click(ALLOCATE) == ""
    return book


def test_the_answer_follows_the_start_page_and_a_repeat_keeps_the_tabs(excel, calculated):
    assert calculated.tabs == ["Instrucciones", *FRONT, "Constantes", "Indicadores"]
    calculated.sheet("Resumen").visible = -1
    tabs = calculated.tabs
    excel.click(ALLOCATE)
    assert calculated.tabs == tabs
    excel.click("ClaustroAgreements")
    assert set(calculated.tabs) - set(tabs) == {"Acuerdos", "Turnos", "Simulador"}


@only_windows
def test_avisos_comes_and_goes_with_its_warnings_and_links_to_them(excel, calculated):
    usual = calculated["Indicadores!B4"]
    calculated["Indicadores!B4"] = 250
    calculated.sheet("Indicadores").visible = 0
    excel.click(ALLOCATE)
    assert {"Avisos", "Indicadores"} <= set(calculated.tabs)
    assert calculated.formula("Avisos!B5") == '=HYPERLINK("#\'Indicadores\'!B4","B4")'
    calculated["Indicadores!B4"] = usual
    excel.click(ALLOCATE)
    assert "Avisos" not in calculated.tabs


def test_another_jobs_results_are_marked_while_they_are_out_of_date(excel, calculated):
    def fill():
        return calculated.range("Revisión!A2").vba_get("Interior").vba_get("ColorIndex")

    excel.click("ClaustroAudit")
    stamp, plain, posts = calculated["Revisión!A2"], fill(), calculated["Constantes!B2"]
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")
    calculated["Constantes!B2"] = 1
    excel.click(ALLOCATE)
    assert calculated["Revisión!A2"].startswith("HOJA DESACTUALIZADA") and fill() != plain
    assert calculated["Resultados!A2"].startswith("Calculado")
    assert "Hay resultados desactualizados: «Revisión»" in excel.click(VALIDATE)

    calculated["Constantes!B2"] = posts
    excel.click(VALIDATE)
    assert (calculated["Revisión!A2"], fill()) == (stamp, plain)
    assert calculated["Resultados!A2"].startswith("HOJA DESACTUALIZADA")
    assert excel.click(ALLOCATE) == ""  # the mark is no hand edit
    assert calculated["Resultados!A2"].startswith("Calculado")


@only_windows
def test_a_dictamen_marks_the_results_that_it_leaves_behind_but_no_copy(excel, calculated):
    calculated.sheet("Cargos").vba_set("Name", "Cargos de marzo")
    calculated["Constantes!B2"] = 1
    excel.click("ClaustroOpinion")
    assert calculated["Resultados!A2"].startswith("HOJA DESACTUALIZADA")
    assert calculated["Cargos de marzo!A2"].startswith("Calculado")


@only_windows
@pytest.mark.slow
@pytest.mark.parametrize("action", ["verify", "closeRound", "toggleWorkings", "showAllSheets"])
def test_a_click_that_writes_no_result_marks_them_too(excel, calculated, action):
    calculated["Constantes!B2"] = 1
    excel.click(f"Claustro{action[0].upper()}{action[1:]}")
    assert calculated["Resultados!A2"].startswith("HOJA DESACTUALIZADA")


def test_a_comment_keeps_the_earlier_sheet(excel, calculated):
    calculated.range("Resultados!A5").vba_get("AddComment", ["Hablar con el decano"])
    assert excel.click(ALLOCATE) == (
        "«Resultados» tenía comentarios; se conservan en «Resultados (anterior)»."
    )
    assert [note.text for note in calculated.sheet("Resultados (anterior)").notes.values()] == [
        "Hablar con el decano"
    ]
    assert excel.click(ALLOCATE) == ""


@only_windows
def test_a_highlight_or_a_thread_keeps_the_earlier_sheet(excel, calculated):
    calculated.range("Cargos!A5").vba_get("Interior").vba_set("Color", YELLOW)
    calculated.sheet("Explicación").threads = ["¿Por qué?"]
    message = excel.click(ALLOCATE)
    assert "«Cargos» tenía colores puestos a mano" in message
    assert "«Explicación» tenía comentarios" in message
    assert calculated.range("Cargos (anterior)!A5").vba_get("Interior").vba_get("Color") == YELLOW


def test_one_slip_after_a_good_run_leaves_the_workbook_untouched(excel, calculated):
    """Any change would make Excel forget the user's Undo."""
    calculated["Indicadores!B3"] = "mucho"
    before = calculated.state()
    message = excel.click(ALLOCATE)
    assert "B3" in message and "deshacer" in message
    assert (calculated.state(), calculated.active_name) == (before, "Indicadores")
    assert "Vea la hoja Problemas" in excel.click(VALIDATE)
