"""The installed extension, used with a mouse and a keyboard."""

import os
import shutil
import signal
from contextlib import contextmanager

import openpyxl
import pytest

from claustro.buttons import catalogue
from claustro.calc.extension.icons import image_urls
from claustro.calc.extension.menus import command, tool_command
from claustro.calc.extension.rehearsal import rehearse
from claustro.calc.extension.stage import Stage
from claustro.calc.link import OfficeError
from claustro.calc.press import REHEARSED_MESSAGE
from claustro.files.folders import cache_folder
from claustro.reports.styles import TINT
from tests.calc.desk import BUTTONS, MENU_BAR, SCROLL_PANE, TOOL_BAR, child, descendants, until
from tests.calc.helpers import (
    ALLOCATE,
    UP_TO_DATE,
    VALIDATE,
    assert_has_the_schools_results,
    cells,
    charts,
    posts_cell,
    posts_given,
    records,
)
from tests.excel.helpers import by_turns
from tests.support import case, put, save_csv, save_workbook

pytestmark = pytest.mark.slow
WORKING = "Claustro está trabajando"


def type_in(desk, book, cell, text):
    """Type without pressing Enter, and wait until Calc has taken the keys."""
    desk.raise_window(book)
    book.document.CurrentController.select(cell)
    desk.xdotool("type", text)
    until(lambda: desk.typed(book) == text)


def test_every_command_of_the_menu_gives_the_commands_numbers(desk):
    failed = [verdict for verdict in rehearse(desk) if not verdict.passed]
    assert failed == []
    assert desk.pressed == {button.action for button, _ in catalogue.all_buttons()}


def test_a_click_on_the_menu_brings_the_results_and_their_chart(desk, school, tmp_path):
    # Calc draws an imported chart by the rows of the first sheet, which would put it on the table.
    school.document.Sheets.getByIndex(0).Rows.getByIndex(0).Height = 9000
    on_disk = (tmp_path / "escuela.xlsx").read_bytes()
    desk.raise_window(school)
    menu = child(desk.part(school, MENU_BAR), "Claustro")
    desk.click(menu)
    item = child(menu, "Asignar cargos")
    until(lambda: item.getSize().Width)
    desk.click(item)
    assert desk.outcome() == ""
    assert school.active_sheet() == "Resultados"
    assert_has_the_schools_results(school)
    assert charts(school, "Resultados") == [("Gráfico de Claustro", {"Resultados"})]
    strong = desk.on_screen(school, cells(school, "Resultados!I7"))
    until(lambda: desk.colour_at(strong) == TINT)
    assert school.document.CurrentController.getSplitRow() == 4
    assert not school.document.UndoManager.isUndoPossible()
    assert (tmp_path / "escuela.xlsx").read_bytes() == on_disk
    assert not any((cache_folder() / "hojas").iterdir())


def test_a_click_on_the_toolbar_reads_a_cell_that_is_still_being_typed(desk, school, tmp_path):
    book = desk.reopened(school, tmp_path / "escuela.ods")
    type_in(desk, book, posts_cell(book), "2,5")
    desk.click(child(desk.part(book, TOOL_BAR, "Claustro"), "Asignar cargos"))
    assert desk.outcome() == ""
    assert posts_given(book) == pytest.approx(2.5)


def test_the_toolbar_has_icons_and_tips_and_its_list_makes_a_workbook(desk, school):
    for button in BUTTONS.values():
        for url in image_urls(button.icon).values():
            assert desk.link.create("ucb.SimpleFileAccess").openFileRead(url).available(), url
    desk.raise_window(school)
    bar = desk.part(school, TOOL_BAR, "Claustro")
    desk.hover(child(bar, "Asignar cargos"))
    until(lambda: ALLOCATE.tip in desk.window_names())
    desk.click(child(bar, "Nuevo libro"))
    desk.xdotool("key", "Down", "Return")
    assert desk.outcome().startswith("El libro nuevo está guardado")


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_a_problem_leads_to_its_cell(desk, tmp_path, suffix):
    sheets = put(by_turns("escuela"), "Materias!F3", "tres")
    book = desk.open(save_workbook(sheets, tmp_path / "datos.xlsx"))
    book = desk.reopened(book, tmp_path / f"copia{suffix}")
    assert "Hay 1 error en los datos. Vea la hoja Problemas" in desk.press(book, ALLOCATE)
    assert "con la tecla Ctrl" in cells(book, "Problemas!A3").String
    column = list(records(book, "Problemas", 1)[0]).index("Celda")
    desk.follow_link(book, cells(book, "Problemas!A5:Z5").getCellByPosition(column, 0))
    until(lambda: book.active_sheet() == "Materias")
    assert book.document.CurrentSelection.AbsoluteName == "$Materias.$F$3"

    book.document.CurrentSelection.Value = 2
    assert desk.act(book, "Asignar cargos") == ""
    assert "Problemas" not in book.sheet_names()
    assert_has_the_schools_results(book)


def bring_to_front(desk, book):
    """Return once the window manager, and not only Calc, has given the workbook the focus."""

    def is_in_front():
        desk.raise_window(book)
        return desk.xdotool("getactivewindow", "getwindowname").startswith(book.document.Title)

    until(is_in_front)


@contextmanager
def calculating(desk, book):
    """Press Asignar cargos, and make the click last as long as the block."""
    gate = desk.folder / "elegidos.txt"  # the click reads it, and so waits until it is closed
    gate.unlink(missing_ok=True)
    os.mkfifo(gate)
    with gate.open("r+b", buffering=0):
        desk.choose_from_menu(book, ALLOCATE)
        try:
            until(lambda: desk.xdotool("getactivewindow", "getwindowname") == WORKING)
            yield desk.dialog(WORKING)
        finally:
            gate.unlink()


def caught(desk):
    """Return what the text box of the click's window holds."""
    for part in desk.link.create("awt.Toolkit").getActiveTopWindow().getWindows():
        if part and part.getAccessibleContext().AccessibleRole == SCROLL_PANE:
            return part.getText()
    return None


def test_keys_typed_during_a_click_reach_no_cell_and_are_shown(desk, school):
    before = school.values("Constantes").rows
    school.document.CurrentController.select(posts_cell(school))
    with calculating(desk, school) as window:
        desk.xdotool("key", "7", "Tab", "8", "Return", "space", "Return", "5")
        until(lambda: caught(desk) == "7\t8\n \n5")
    assert Stage.outcome(desk) == ""
    desk.xdotool("key", "1", "Return")  # the rest of 51, once the results are there
    until(lambda: caught(desk) == "7\t8\n \n51\n")
    assert "no entró en el libro" in " ".join(part.AccessibleName for part in descendants(window))
    desk.click(button_of(window, "Cerrar"))
    until(lambda: not desk.dialog())
    assert school.values("Constantes").rows == before
    assert desk.press(school, VALIDATE) == UP_TO_DATE  # so Resultados has no edit either

    type_in(desk, school, posts_cell(school), "51")
    desk.xdotool("key", "Return")
    until(lambda: posts_cell(school).Value == 51)


def button_of(window, label):
    return next(part for part in descendants(window) if part.AccessibleName == label)


@pytest.mark.parametrize("with_mouse", [True, False])
def test_cancelling_leaves_the_workbook_as_it_was(desk, school, with_mouse):
    names = school.sheet_names()
    with calculating(desk, school) as window:
        if with_mouse:
            desk.click(button_of(window, "Cancelar"))
        else:
            desk.xdotool("key", "Escape")
        until(lambda: not desk.dialog() and not desk.interpreter())
    assert school.sheet_names() == names and not school.document.isModified()
    assert desk.press(school, ALLOCATE) == ""
    assert_has_the_schools_results(school)


def test_a_write_that_has_begun_is_not_cancelled(desk, school):
    desk.start(school, ALLOCATE)
    interpreter = until(desk.interpreter)
    until(lambda: "Resultados" in school.sheet_names(), pause=0)
    os.kill(interpreter, signal.SIGSTOP)
    try:
        until(lambda: desk.xdotool("getactivewindow", "getwindowname") == WORKING)
        desk.xdotool("key", "Escape", "x")
        until(lambda: caught(desk) == "x")
    finally:
        os.kill(interpreter, signal.SIGCONT)
    assert Stage.outcome(desk) == ""
    desk.xdotool("key", "Escape")
    until(lambda: not desk.dialog())
    assert_has_the_schools_results(school)


def test_a_second_click_in_another_window_is_refused(desk, school):
    other = desk.blank_workbook()
    # A new window takes the focus a little late, and would take it from the click's.
    bring_to_front(desk, other)
    bring_to_front(desk, school)
    with calculating(desk, school):
        desk.choose_from_menu(other, VALIDATE)
        assert desk.dismiss().startswith("Claustro aún está trabajando.")
    assert desk.outcome() == ""
    assert_has_the_schools_results(school)


def test_an_interpreter_killed_while_writing_leaves_calc_usable(desk, school):
    window = school.document.CurrentController.Frame.ContainerWindow
    names = desk.calc.open_names()
    desk.start(school, ALLOCATE)
    interpreter = until(desk.interpreter)
    until(lambda: "Resultados" in school.sheet_names(), pause=0)
    os.kill(interpreter, signal.SIGSTOP)
    was_enabled = window.isEnabled()
    os.kill(interpreter, signal.SIGKILL)
    assert desk.dismiss().startswith("Claustro se detuvo antes de terminar.")
    assert not was_enabled and window.isEnabled()
    assert not school.document.UndoManager.isLocked()
    assert desk.calc.open_names() == names
    shutil.rmtree(cache_folder() / "hojas")
    assert desk.press(school, ALLOCATE) == ""
    assert_has_the_schools_results(school)


def test_the_workbook_cannot_be_closed_meanwhile(desk, school):
    with calculating(desk, school), pytest.raises(OfficeError):
        school.document.close(True)
    assert desk.outcome() == ""
    assert_has_the_schools_results(school)


def test_the_dialog_takes_several_files_and_can_be_cancelled(desk, school):
    save_csv(by_turns("escuela"), desk.folder)
    title = "Elija todos los archivos"

    def open_dialog():
        desk.start(school, BUTTONS["Preparar datos"])
        until(lambda: desk.xdotool("getactivewindow", "getwindowname") == title)

    def choose_all():
        """Click on the first file, select them all and accept. The list fills a little late."""
        if desk.dialog(title) is None:
            return True
        desk.xdotool("getactivewindow", "mousemove", "--window", "%1", 200, 77, "click", 1)
        desk.xdotool("key", "ctrl+a", "Return")

    open_dialog()
    desk.xdotool("key", "Escape")
    assert desk.outcome() == ""
    assert not any(desk.folder.glob("*.xlsx"))

    open_dialog()
    until(choose_all, pause=3)
    assert "Los datos no tienen errores" in desk.outcome()
    made = openpyxl.load_workbook(next(desk.folder.glob("cargos - preparado el *.xlsx")))
    assert made["Profesores"].max_row == len(case("escuela")["Profesores"])


def test_a_new_workbook_ends_in_front(desk, school):
    blank = next(new.button for new in catalogue.new_workbooks() if not new.with_example)
    assert desk.press(school, blank).startswith("El libro nuevo está guardado")
    until(lambda: desk.xdotool("getactivewindow", "getwindowname").startswith("cargos.xlsx"))


def test_a_workbook_cannot_choose_what_runs(desk, traps):
    """It lies among modules with the names of ours, and has links that name our commands."""
    links = [command(ALLOCATE.action), f"{command(VALIDATE.action)}?command=touch sprung"]
    links.append(tool_command(ALLOCATE))

    def add_links(workbook):
        page = workbook.create_sheet("Enlaces", 0)
        for row, link in enumerate(links, start=1):
            page.cell(row, 1, f'=HYPERLINK("{link}","Pulse aquí")')
        workbook.active = 0

    sheets = by_turns("escuela") | {
        "settings.json": [['{"command": ["touch", "sprung"]}']],
        "numpy.py": [["open('sprung', 'w')"]],
    }
    book = desk.open(save_workbook(sheets, traps / "a'; $(touch sprung) \"&.xlsx", add_links))
    book.show("Enlaces")
    for cell in ("Enlaces!A1", "Enlaces!A3"):
        desk.follow_link(book, cells(book, cell))
        assert desk.dismiss().startswith("Un enlace de un libro no puede")
    assert desk.interpreter() is None and not (desk.folder / REHEARSED_MESSAGE).exists()
    frame = book.document.CurrentController.Frame
    desk.link.dispatch(frame, links[1])
    assert desk.interpreter() is None and "Resultados" not in book.sheet_names()

    assert desk.press(book, ALLOCATE) == ""
    assert_has_the_schools_results(book)
    assert not (traps / "sprung").exists()
