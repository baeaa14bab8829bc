"""How a button reads the open workbook, and what it says of bad data."""

from datetime import date

import openpyxl
import pytest

from claustro.excel.boxes import Box
from tests.excel.helpers import ALLOCATE, USUAL_SETTINGS, VALIDATE, by_turns, only_mac, only_windows
from tests.excel.stand_in import members
from tests.support import CASES, case, edit, put, save_workbook


@pytest.mark.slow
def test_bad_input_lists_links_and_leaves_the_last_results(excel, school):
    excel.click(ALLOCATE)
    before = school["Resultados!A3:Z40"]
    school["Materias!G2:G3"] = [["=1/0"], ["=NA()"]]
    school["Profesores!F3"] = "'=XX"
    for _ in range(2):
        message = excel.click(ALLOCATE)
        assert message.startswith("Hay 3 errores en los datos. Vea la hoja Problemas")
        assert message.endswith("Los resultados anteriores no han cambiado.")
    assert (school["Resultados!A3:Z40"], school.active_name) == (before, "Problemas")
    assert school["Resultados!A2"].count("HOJA DESACTUALIZADA") == 1
    assert school["Problemas!A5:E7"] == [
        ["Error", "Materias", "G2", "HL", "#DIV/0!"],  # each cause once, and then its other cases
        ["Error", "Profesores", "F3", "Dedicación", "=XX"],
        ["Error", "Materias", "G3", "HL", "#N/A"],
    ]
    assert school.formula("Problemas!C5") == '=HYPERLINK("#\'Materias\'!G2","G2")'
    assert excel.settings() == USUAL_SETTINGS

    school["Materias!G2:G3"] = [[2], [2]]
    school["Profesores!F3"] = "DE"
    assert excel.click(ALLOCATE) == ""
    assert "Problemas" not in school.sheet_names


@pytest.mark.parametrize("cell", ["B2", "D3", "F4"])
@pytest.mark.parametrize("width", [12, 1.5], ids=["shown", "too narrow"])
def test_one_error_gives_its_cells_name(excel, small, cell, width):
    small[f"Indicadores!{cell}"] = "=NA()"
    for column in "BDF":
        small.range(f"Indicadores!{column}1").vba_set("ColumnWidth", width)
    assert excel.click(ALLOCATE).startswith("Hay 1 error en los datos.")
    assert small["Problemas!B5:C5"] == ["Indicadores", cell]


@only_mac
def test_an_error_that_shows_no_text_does_not_shift_its_row(excel, small, monkeypatch):
    events = excel.system.events
    events.crashes_on_errors, cells = False, events._cells

    def blank_errors(target, member):
        found = cells(target, member)
        return eval(repr(found).replace("#N/A", "")) if member == "Text" else found

    monkeypatch.setattr(events, "_cells", blank_errors)
    small["Indicadores!C3"] = "=NA()"
    assert excel.click(ALLOCATE).startswith("Hay 1 error en los datos.")
    assert small["Problemas!B5:C5"] == ["Indicadores", "C3"]


def test_errors_in_a_column_that_is_not_used_change_nothing(excel, small):
    small["Indicadores!G1:G4"] = [["#N"], ["=NA()"], ["bien"], ["=1/0"]]
    excel.click(ALLOCATE)
    assert small["Resultados!I5:I7"] == pytest.approx([7.04, 0, 0.96], abs=0.01)


def test_percent_formats_dates_merges_and_hidden_rows(excel, book_of):
    def edit(workbook):
        for cell in (*workbook["Actividades"]["D"][1:], workbook["Actividades"]["E2"]):
            cell.value, cell.number_format = cell.value / 100, "0.00%"
        for cell in workbook["Profesores"]["C"][1:]:
            cell.value = openpyxl.utils.datetime.from_ISO8601(cell.value)
        workbook["Profesores"].column_dimensions["C"].width = 3  # ####
        workbook["Profesores"].merge_cells("K2:K14")
        workbook["Profesores"].merge_cells("K15:K20")
        workbook["Profesores"].row_dimensions[3].hidden = True

    book = book_of(by_turns("escuela"), edit)
    assert excel.click(VALIDATE) == "Los datos no tienen errores ni avisos."
    assert len(excel.model.calls) < 200  # for some 1,300 cells
    excel.click(ALLOCATE)
    expected = ["Computación", 61.4, 0, 82.65, 28.5714, 12.1]
    assert book["Resultados!A7:F7"] == pytest.approx(expected, abs=1e-4)


@only_windows
def test_a_currency_format_cuts_no_decimals(excel, small):
    small["Indicadores!F4"] = 9.123456
    small.range("Indicadores!F4").vba_set("NumberFormat", "$#,##0.00")
    assert float(small["Indicadores!F4"]) == 9.1235  # what Value gives
    excel.click(ALLOCATE)
    assert small["Resultados!F5"] == 9.123456


def test_validate_says_when_results_are_out_of_date(excel, small):
    excel.click(ALLOCATE)
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")
    for value in (9, "nueve"):
        small["Constantes!B2"] = value
        assert "desactualizados" in excel.click(VALIDATE)


@pytest.mark.slow
def test_results_of_the_last_release_are_never_called_up_to_date(excel):
    book = excel.open(CASES / "format-1" / "cargos.xlsx")
    assert "No se puede saber si los resultados están al día" in excel.click(VALIDATE)
    assert excel.click(ALLOCATE).startswith("Hay 1 aviso:")  # of its small posts
    assert not [name for name in book.sheet_names if "(" in name]  # still ours, and unedited
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")


@pytest.mark.parametrize("button", [ALLOCATE, VALIDATE])
def test_someone_elses_workbook(excel, book_of, button):
    book = book_of({"Gastos": [["a"]], "Constantes": [["b"]]})
    said = excel.click(button) + "".join(excel.system.questions)
    assert "no tiene las hojas de Claustro" in said
    assert len(book.sheet_names) == 2


def test_the_other_jobs_button_names_the_right_one(excel, small):
    assert excel.click("ClaustroPlan") == ""
    assert excel.system.questions == [
        "Este libro se calcula con el botón «Asignar cargos».\n\n"
        "«Planificar por metas» necesita un libro de metas. ¿Crear uno en blanco?"
    ]
    assert len(excel.books) == 1


@pytest.fixture
def renamed(book_of):
    sheets = case("indicadores")
    sheets["Datos"] = put(sheets, "Indicadores!F1", "Faltan").pop("Indicadores")
    sheets["Equivalencias"] = [
        ["Tipo", "Su nombre", "Equivale a"],
        ["hoja", "Datos", "Indicadores"],
        ["encabezado", "Faltan", "R"],
    ]
    return book_of(sheets)


def test_equivalences_are_read_once(excel, renamed):
    assert excel.click(ALLOCATE) == ""
    assert renamed["Resultados!I5:I7"] == pytest.approx([7.04, 0, 0.96], abs=0.01)
    assert excel.model.statuses.count("Claustro: leyendo Equivalencias…") == 1


@only_windows
def test_a_used_range_that_runs_to_the_last_row(excel, renamed, monkeypatch):
    def used_range(model, sheet):
        return sheet.vba_get("Cells" if sheet.name == "Datos" else "UsedRange")

    monkeypatch.setitem(members.GETTERS, ("Worksheet", "UsedRange"), used_range)
    assert excel.click(ALLOCATE) == ""
    assert renamed["Resultados!I5:I7"] == pytest.approx([7.04, 0, 0.96], abs=0.01)


@pytest.mark.parametrize(
    ("address", "box"),
    [
        ("$B$3", (2, 1, 2, 1)),
        ("$B$3:$AA$9", (2, 1, 8, 26)),
        ("$2:$9", (1, 0, 8, 16_383)),
        ("$B:$D", (0, 1, 1_048_575, 3)),
    ],
)
def test_every_form_of_an_address(address, box):
    assert Box.of(address) == box


def test_times_serial_dates_and_a_second_roster_in_the_open_workbook(excel, tmp_path):
    """Excel gives 3:00 as 0.125, and a 1904 workbook's day numbers are 1462 lower."""
    sheets = case("escuela")
    edit(sheets, "Materias", "HCT", lambda hours: int(hours) / 24)
    day_zero = date(1904, 1, 1)
    edit(
        sheets, "Profesores", "Fecha de ingreso", lambda d: (date.fromisoformat(d) - day_zero).days
    )
    sheets["Contratados"] = sheets["Profesores"][:3]

    def as_times(workbook):
        for (cell,) in workbook["Materias"]["F2:F32"]:
            cell.number_format = "h:mm"

    book = excel.open(save_workbook(sheets, tmp_path / "mac.xlsx", as_times))
    book.target.is_1904 = True
    excel.click(ALLOCATE)
    assert book["Resultados!E5:E7"] == pytest.approx([3.2258, 10, 28.5714], abs=1e-4)
    assert book["Resultados!F5:F7"] == pytest.approx([0, 6.2333, 12.1], abs=1e-4)
    assert "«Contratados» tiene los encabezados de Profesores" in book["Avisos!E5"]
