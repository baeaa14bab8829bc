"""How a report reaches the open workbook, and replaces the last one."""

import os
import shutil
from dataclasses import replace

import openpyxl
import pytest

from claustro import allocate
from claustro.faculty import results
from claustro.files.folders import cache_folder
from claustro.jobs.allocation import job
from claustro.jobs.allocation.report.posts import posts_table
from claustro.reports.page import CHART_NAME
from claustro.reports.result_table import Chart
from tests.excel.helpers import (
    ALLOCATE,
    EMPTIED,
    MANUAL,
    RESULT_SHEETS,
    USUAL_SETTINGS,
    VALIDATE,
    by_turns,
    only_mac,
    only_windows,
)
from tests.excel.stand_in.drawings import extras
from tests.support import case, put, save_csv

PAPERS_SHARES = pytest.approx([7.04, 0, 0.96], abs=0.01)


def results_chart(last_row, sheet="Resultados"):
    """R, Sugeridos and Asignados, by department."""
    series = [
        {
            "name": f"{sheet}!${column}$4",
            "categories": f"{sheet}!$A$5:$A${last_row}",
            "values": f"{sheet}!${column}$5:${column}${last_row}",
        }
        for column in "FHI"
    ]
    return CHART_NAME, series


def drawn_files(excel):
    return [path for path in excel.model.opened_files if path.name.startswith("claustro-")]


def test_the_first_click_adds_the_results_and_touches_no_data(excel, school):
    inputs = {name: school[name] for name in school.sheet_names}
    assert excel.click(ALLOCATE) == ""
    assert school.sheet_names == [*inputs, *RESULT_SHEETS]
    assert (school.active_name, [book.name for book in excel.books]) == (
        "Resultados",
        ["datos.xlsx"],
    )
    assert school["Resultados!I5:I7"] == pytest.approx([0, 2.335, 1.665], abs=5e-4)
    assert school.charts("Resultados") == [results_chart(7)]
    assert {name: school[name] for name in inputs} == inputs
    assert excel.settings() == USUAL_SETTINGS
    assert "Claustro: leyendo Profesores…" in excel.model.statuses


@pytest.mark.parametrize("clicks", [1, 2])
@pytest.mark.slow
def test_the_sheets_are_those_of_the_commands_report(excel, school, tmp_path, clicks):
    for _ in range(clicks):
        excel.click(ALLOCATE)
    allocate(tmp_path / "datos.xlsx", output=tmp_path / "informe.xlsx")
    report = openpyxl.load_workbook(tmp_path / "informe.xlsx", data_only=True)
    for sheet in map(report.__getitem__, RESULT_SHEETS):
        for cell in (cell for row in sheet for cell in row if cell.value and cell.row != 2):
            reference = f"{sheet.title}!{cell.coordinate}"
            twin = school.range(reference)
            assert school[reference] == pytest.approx(cell.value)
            assert twin.vba_get("Font").vba_get("Bold") == cell.font.b
            assert twin.vba_get("IndentLevel") == cell.alignment.indent
            if cell.data_type == "n":
                assert twin.vba_get("NumberFormat") == cell.number_format


def test_a_repeat_replaces_the_first_and_spares_the_users_formulas(excel, small):
    excel.click(ALLOCATE)
    small.add_sheet("Mía")
    small["Mía!A1"] = "=Resultados!I5*2"
    small.target.names_.vba_get("Add", ["Primero", "=Resultados!$A$5"])
    names, defined = small.sheet_names, small.defined_names()
    small["Indicadores!A4:F4"] = [[None] * 6]  # unsaved
    small["Constantes!B2"] = 1  # so that none is left over
    assert excel.click(ALLOCATE) == ""
    assert (small.sheet_names, small.defined_names()) == (names, defined)
    assert small["Resultados!A5:A7"] == ["B", "A", None]
    assert small.charts("Resultados") == [results_chart(6)]

    small["Indicadores!F3"] = 1
    excel.model.application.vba_set("Calculation", MANUAL)
    excel.click(ALLOCATE)
    assert small.formula("Mía!A1") == "=Resultados!I5*2"
    assert small["Mía!A1"] == pytest.approx(2 * 0.7045, abs=1e-3)
    assert excel.settings() == [True, True, True, MANUAL, False]


@pytest.mark.slow
def test_no_link_name_or_temporary_file_is_left(excel, school):
    for _ in range(2):
        excel.click(ALLOCATE)
        assert school.charts("Resultados") == [results_chart(7)]
        assert "claustro-" not in repr(school.state())  # the drawn file's name
        for name, meaning in school.defined_names():
            sheet, _, bare = name.partition("!")
            assert (bare.removeprefix("_xlnm."), meaning) == ("Print_Titles", f"={sheet}!$4:$4")
    first, second = drawn_files(excel)
    assert list(first.parent.parent.iterdir()) == list(second.parent.parent.iterdir()) == []


@only_windows
def test_the_file_of_a_python_that_was_killed_is_removed_later(excel, small):
    old, recent = (cache_folder() / "hojas" / f"claustro-{age}" for age in ("old", "recent"))
    for folder in (old, recent):
        folder.mkdir(parents=True)
        (folder / "a.xlsx").touch()
    os.utime(old, (0, 0))
    excel.click(ALLOCATE)
    assert (old.exists(), recent.exists()) == (False, True)
    shutil.rmtree(recent)


@only_mac
def test_a_sandboxed_excel_need_not_ask_for_the_file(excel, small):
    excel.click(ALLOCATE)
    assert (len(drawn_files(excel)), excel.system.access_requests) == (1, [])


def test_a_users_sheet_with_a_results_name_is_not_touched(excel, book_of):
    book = book_of(case("indicadores") | {"resultados": [["Elecciones"], [12]]})
    assert "escribe en «Resultados (Claustro)»" in excel.click(ALLOCATE)
    assert excel.click(ALLOCATE) == ""
    assert book["resultados"] == ["Elecciones", 12]
    assert book["Resultados (Claustro)!I5:I7"] == PAPERS_SHARES
    assert book.charts("Resultados (Claustro)") == [results_chart(7, "Resultados (Claustro)")]
    assert len(book.sheet_names) == 9


def test_a_chart_sheet_holds_its_name_too(excel, small):
    small.target.chart_sheets = [excel.new_book().add_sheet("Resumen")]
    small.target.vba_get("Activate")
    assert "escribe en «Resumen (Claustro)»" in excel.click(ALLOCATE)


def test_a_users_sheets_with_our_helpers_names_are_not_touched(excel, small):
    excel.click(ALLOCATE)
    mine = ["Resultados (nuevo)", "Resultados (anterior)", "Resultados (2)"]
    for name in mine:
        small.add_sheet(name)
        small[f"{name}!A1"] = name
    names = small.sheet_names
    assert excel.click(ALLOCATE) == ""
    assert (small.sheet_names, [small[name] for name in mine]) == (names, mine)


def test_a_hidden_sheet_just_before_hidden_results_is_not_overwritten(excel, small):
    excel.click(ALLOCATE)
    for name in ("Resultados", "Mía"):
        if name == "Mía":
            small.add_sheet(name, before="Resultados")
        small.sheet(name).visible = 0
    for name in small.sheet_names[small.sheet_names.index("Resultados") :]:
        small.sheet(name).visible = 0  # so that a new sheet lands before them all
    small["Mía!A1"] = "Sueldos"
    small.sheet("Constantes").vba_get("Activate")
    small["Constantes!B2"] = 1
    assert excel.click(ALLOCATE) == ""
    assert (small["Mía"], small.sheet("Mía").visible) == ("Sueldos", 0)
    assert (small["Resultados!I5:I7"], small.active_name) == ([1, 0, 0], "Resultados")


@only_mac
@pytest.mark.slow
def test_the_user_may_click_elsewhere_while_it_writes(excel, small):
    excel.click(ALLOCATE)
    names = small.sheet_names
    other = excel.new_book()
    other["Sheet1!A1"] = "Mío"
    excel.model.books.reverse()
    small.target.vba_get("Activate")
    excel.model.before_call = lambda label: small.sheet("Constantes").vba_get("Activate")
    assert excel.click(ALLOCATE) == ""
    assert (small.sheet_names, other.sheet_names) == (names, ["Sheet1"])


def test_a_message_names_our_sheet_and_not_the_users(excel, book_of):
    book_of(put(case("indicadores"), "Indicadores!B4", 250) | {"Avisos": [["Reunión"]]})
    assert "lea la hoja Avisos (Claustro) antes" in excel.click(ALLOCATE)


def test_what_a_user_typed_on_a_result_sheet_is_kept(excel, small):
    excel.click(ALLOCATE)
    small["Resultados!K5:K6"] = [["Hablar con el decano"], ["=1/0"]]
    assert "se modificó a mano" in excel.click(VALIDATE)
    assert "se conservan en «Resultados (anterior)»" in excel.click(ALLOCATE)
    assert excel.click(ALLOCATE) == ""
    assert small["Resultados (anterior)!K5"] == "Hablar con el decano"
    assert small.charts("Resultados (anterior)") == [results_chart(7, "Resultados (anterior)")]
    assert small["Resultados!K5"] is None


def test_a_users_chart_and_filter_on_the_results(excel, small):
    excel.click(ALLOCATE)
    sheet = small.sheet("Resultados")
    charts = extras(sheet).charts
    charts.append(charts[0].copied_to(sheet, "Mi gráfico", follows=True))
    small.range("Resultados!A4:I7").vba_get("AutoFilter", [1, "C"])
    excel.model.copies_objects = False  # one of Excel's options
    assert excel.click(ALLOCATE) == ""
    assert [name for name, _ in small.charts("Resultados")] == ["Mi gráfico", CHART_NAME]
    assert (sheet.vba_get("FilterMode"), excel.model.copies_objects) == (False, False)


def test_a_filter_is_set_on_a_new_sheet_and_on_one_that_is_replaced(excel, small, monkeypatch):
    monkeypatch.setattr(
        job, "posts_table", lambda each: replace(posts_table(each), has_filter=True)
    )
    for _ in range(2):
        assert excel.click(ALLOCATE) == ""
        sheet = small.sheet("Cargos")
        assert sheet.vba_get("AutoFilterMode") and not sheet.vba_get("FilterMode")


@pytest.mark.slow
def test_printing_follows_a_table_that_grows(excel, small, monkeypatch):
    # Only a chart under its table can need a page of its own.
    monkeypatch.setattr(results, "Chart", lambda beside, **chart: Chart(**chart))
    excel.click(ALLOCATE)
    own = extras(small.sheet("Resultados"))
    assert (own.breaks, own.setup.PrintTitleRows) == (set(), "")
    small["Indicadores!A5:F49"] = [[f"D{at}", 50, 50, 50, 10, at] for at in range(45)]
    excel.click(ALLOCATE)
    (chart_row,) = own.breaks
    assert (chart_row > 4 + 48, own.setup.PrintTitleRows) == (True, "$4:$4")

    small["Indicadores!A5:F49"] = [[None] * 6] * 45
    excel.model.has_printer = False
    assert excel.click(ALLOCATE, may_log=True) == ""
    assert (own.breaks, small["Resultados!I5:I7"]) == (set(), PAPERS_SHARES)


@pytest.mark.slow
def test_a_report_file_opened_in_excel_is_brought_up_to_date(excel, tmp_path):
    allocate(save_csv(by_turns("escuela"), tmp_path / "escuela"), output=tmp_path / "informe.xlsx")
    book = excel.open(tmp_path / "informe.xlsx")
    names = book.sheet_names
    assert "al día" in excel.click(VALIDATE)
    assert excel.click(ALLOCATE) == ""
    assert book.sheet_names == names
    assert book.charts("Resultados") == [results_chart(7)]


@pytest.mark.slow
def test_workings_of_an_earlier_run_do_not_outlive_their_data(excel, book_of):
    book = book_of(by_turns("indicadores", "escuela"))
    assert "Hay 1 aviso" in excel.click(ALLOCATE)
    book.delete_sheet("Inscritos")
    excel.click(ALLOCATE)
    assert book["Déficit por área!A5:A6"] == [EMPTIED, None]


@only_windows
def test_turns_and_substitutes_do_not_outlive_their_constants(excel, school):
    school["Constantes!A11:B11"] = [["Mejoramiento", "suplencias"]]
    excel.click(ALLOCATE)
    assert school["Turnos!A5"] == 1 and school["Suplencias!A4"] == "Departamento"
    school["Constantes!B9:B11"] = [["al más cercano"], ["DE"], ["cuenta"]]
    excel.click(ALLOCATE)
    for sheet in ("Turnos", "Suplencias"):
        assert school[f"{sheet}!A5:A6"] == [EMPTIED, None]


def test_formula_like_text_stays_text(excel, small):
    small["Constantes!B2"] = 3
    names = ["=1+1", "+34", "-x", "@a", "007", "'s"]
    small.range("Indicadores").vba_get("Clear")
    small["Indicadores!C5:E11"] = [
        ["Departamento", "Prioridad", "R"],
        *([f"'{name}", 90 - at, 1] for at, name in enumerate(names)),
    ]
    for _ in range(2):
        assert excel.click(ALLOCATE) == ""
        assert small["Resultados!A5:A10"] == names
