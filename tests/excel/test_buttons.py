"""How a button reads the open workbook and replaces its sheets, in LibreOffice."""

import openpyxl
import pytest

from claustro import allocate
from tests.excel.helpers import ALLOCATE, VALIDATE, values
from tests.support import CASES, case, put

RESULT_SHEETS = [
    *(
        "Resultados",
        "Resumen",
        "Cargos",
        "Explicación",
        "Simulador",
        "Déficit por departamento",
        "Déficit por área",
    ),
    *("Origen de los indicadores", "Carga por materia", "Avisos"),
]


def assert_restored(excel, calculation="automatic"):
    app = excel.impl
    assert (app.screen_updating, app.enable_events, app.status_bar) == (True, True, False)
    assert app.calculation == calculation


def test_the_first_run_writes_the_commands_report(excel, school, tmp_path):
    inputs = {name: values(school, name) for name in school.sheet_names}
    assert excel.click(ALLOCATE) == ""
    assert school.sheet_names == [*inputs, *RESULT_SHEETS]
    assert school.sheets.active.name == "Resultados"
    assert values(school, "Resultados", "I5:I7") == pytest.approx([0, 2.335, 1.665], abs=5e-4)
    assert {name: values(school, name) for name in inputs} == inputs
    assert_restored(excel)
    assert "Claustro: leyendo Profesores…" in excel.impl.statuses

    allocate(tmp_path / "datos.xlsx", output=tmp_path / "informe.xlsx")
    live = openpyxl.load_workbook(school.impl.export(tmp_path / "vivo.xlsx"))
    for sheet in map(openpyxl.load_workbook(tmp_path / "informe.xlsx").__getitem__, RESULT_SHEETS):
        for cell in (cell for row in sheet for cell in row if cell.value and cell.row != 2):
            twin = live[sheet.title][cell.coordinate]
            assert twin.value == pytest.approx(cell.value)
            assert (twin.font.b, twin.font.sz) == (cell.font.b, cell.font.sz)
            assert twin.fill.fgColor.rgb == cell.fill.fgColor.rgb
            if cell.data_type in "nf":
                assert twin.number_format.removeprefix("[$-409]") == cell.number_format
    (chart,) = school.sheets["Resultados"].charts
    assert chart.impl.ranges() == [f"$Resultados.${c}$5:${c}$7" for c in "FHI"]
    setup = school.impl.page_setups["Resultados"]
    assert (setup.PaperSize, setup.FitToPagesWide) == (9, 1)
    assert excel.impl.api.ActiveWindow.SplitRow == 4


def test_a_second_run_replaces_the_first_and_spares_the_users_work(excel, small):
    excel.click(ALLOCATE)
    mine = small.sheets.add("Mía")
    mine.range("A1").value = "=$Resultados.I5*2"
    names = small.sheet_names
    small.sheets["Indicadores"].range("A4:F4").value = [None] * 6  # unsaved
    assert excel.click(ALLOCATE) == ""
    assert small.sheet_names == names
    assert values(small, "Resultados", "A5:A7") == ["B", "A", None]
    (chart,) = small.sheets["Resultados"].charts
    assert chart.impl.ranges()[0] == "$Resultados.$F$5:$F$6"
    small.sheets["Indicadores"].range("F3").value = 1
    excel.app.calculation = "manual"
    excel.click(ALLOCATE)
    assert mine.range("A1").value == pytest.approx(2 * 0.7045, abs=1e-3)
    assert_restored(excel, "manual")


def test_a_users_sheet_with_a_results_name_is_not_touched(excel, book_of):
    book = book_of(case("indicadores") | {"resultados": [["Elecciones"], [12]]})
    assert "escribe en «Resultados (Claustro)»" in excel.click(ALLOCATE)
    assert excel.click(ALLOCATE) == ""
    assert values(book, "resultados") == ["Elecciones", 12]
    assert values(book, "Resultados (Claustro)", "A5") == "C"
    assert len(book.sheets) == 9


def test_a_message_names_our_sheet_and_not_the_users(excel, book_of):
    book_of(put(case("indicadores"), "Indicadores!B4", 250) | {"Avisos": [["Reunión"]]})
    assert "lea la hoja Avisos (Claustro) antes" in excel.click(ALLOCATE)


def test_what_a_user_typed_on_a_result_sheet_is_kept(excel, small):
    excel.click(ALLOCATE)
    small.sheets["Resultados"].range("K5").value = "Hablar con el decano"
    assert "se modificó a mano" in excel.click(VALIDATE)
    assert "se conservan en «Resultados (anterior)»" in excel.click(ALLOCATE)
    assert excel.click(ALLOCATE) == ""
    assert values(small, "Resultados (anterior)", "K5") == "Hablar con el decano"
    assert values(small, "Resultados", "K5") is None


def test_a_report_file_opened_in_excel_is_brought_up_to_date(excel, tmp_path):
    allocate(CASES / "escuela", output=tmp_path / "informe.xlsx")
    book = excel.open(tmp_path / "informe.xlsx")
    names = book.sheet_names
    assert "al día" in excel.click(VALIDATE)
    assert excel.click(ALLOCATE) == ""
    assert book.sheet_names == names
    assert len(book.sheets["Resultados"].charts) == 1


def test_workings_of_an_earlier_run_do_not_outlive_their_data(excel, book_of):
    book = book_of(case("indicadores", "escuela"))
    assert "Hay 1 aviso" in excel.click(ALLOCATE)
    book.sheets["Inscritos"].delete()
    excel.click(ALLOCATE)
    assert values(book, "Déficit por área")[4:] == ["El último cálculo no produce esta tabla."]


def test_bad_input_lists_links_and_leaves_the_last_results(excel, school):
    excel.click(ALLOCATE)
    before = values(school, "Resultados")
    courses = school.sheets["Materias"]
    courses.range("G2:G3").value = [["=1/0"], ["=SQRT(-1)"]]  # one that xlwings names, one not
    school.sheets["Profesores"].range("F3").value = "'=XX"
    message = excel.click(ALLOCATE)
    assert message.startswith("Hay 3 errores en los datos. Vea la hoja Problemas")
    assert values(school, "Resultados") == before
    assert school.sheets.active.name == "Problemas"
    assert values(school, "Problemas", "A5:D7") == [
        ["Error", "Profesores", "F3", "=XX"],
        ["Error", "Materias", "G2", "#DIV/0!"],
        ["Error", "Materias", "G3", "#ERROR"],
    ]
    link = school.sheets["Problemas"].range("C6").impl.uno.getFormulaArray()
    assert link == [['=HYPERLINK("#\'Materias\'!G2";"G2")']]
    assert_restored(excel)

    courses.range("G2:G3").value = [[2], [2]]
    school.sheets["Profesores"].range("F3").value = "DE"
    assert excel.click(ALLOCATE) == ""
    assert "Problemas" not in school.sheet_names


@pytest.mark.parametrize("is_first_run", [True, False])
def test_a_failure_while_writing_leaves_the_workbook_as_it_was(excel, small, is_first_run):
    if not is_first_run:
        excel.click(ALLOCATE)
    small.sheets["Constantes"].range("B2").value = 1

    def state():
        return {sheet.name: (sheet.used_range.value, len(sheet.charts)) for sheet in small.sheets}

    def fail_on_the_last_sheet(cells):
        if cells.sheet.name == "Avisos":
            raise OSError("Excel is busy")

    before = state()
    excel.impl.before_write = fail_on_the_last_sheet
    message = excel.click(ALLOCATE)
    assert message.startswith("Claustro no pudo terminar")
    assert "busy" not in message
    assert state() == before
    assert_restored(excel)


def test_if_even_restoring_fails_the_last_results_are_kept_and_named(excel, small, monkeypatch):
    def fail(*_):
        raise OSError

    excel.click(ALLOCATE)
    before = values(small, "Resultados")
    excel.impl.before_write = fail
    monkeypatch.setattr("tests.excel.harness.calc_range.Range.copy", fail)
    assert "ni restaurar «Resultados»" in excel.click(ALLOCATE)
    assert values(small, "Resultados (anterior)") == before


def test_formula_like_text_stays_text(excel, book_of):
    names = ["=1+1", "+34", "-x", "@a", "007", "'s"]
    book = book_of(case("indicadores"))
    rows = [
        ["Departamento", "Prioridad", "R"],
        *([f"'{n}", 90 - at, 1] for at, n in enumerate(names)),
    ]
    book.sheets["Indicadores"].clear()
    book.sheets["Indicadores"].range("C5").value = rows
    excel.click(ALLOCATE)
    assert values(book, "Resultados", "A5:A10") == names


def test_percent_formats_dates_merges_and_hidden_rows_are_read_in_blocks(excel, book_of):
    def edit(workbook):
        for cell in (*workbook["Actividades"]["D"][1:], workbook["Actividades"]["E2"]):
            cell.value, cell.number_format = cell.value / 100, "0.00%"
        for cell in workbook["Profesores"]["C"][1:]:
            cell.value = openpyxl.utils.datetime.from_ISO8601(cell.value)
        workbook["Profesores"].merge_cells("K2:K14")
        workbook["Profesores"].merge_cells("K15:K20")
        workbook["Profesores"].row_dimensions[3].hidden = True

    book = book_of(case("escuela"), edit)
    assert excel.click(VALIDATE) == "Los datos no tienen errores ni avisos."
    assert excel.impl.calls["read"] < 50  # for some 1,300 cells
    excel.click(ALLOCATE)
    expected = ["Computación", 61.4, 0, 82.65, 28.5714, 12.1]
    assert values(book, "Resultados", "A7:F7") == pytest.approx(expected, abs=1e-4)


def test_validate_says_when_results_are_out_of_date(excel, small):
    excel.click(ALLOCATE)
    assert excel.click(VALIDATE).endswith("Los resultados están al día.")
    for value in (9, "nueve"):
        small.sheets["Constantes"].range("B2").value = value
        assert "desactualizados" in excel.click(VALIDATE)
    small.api.ReadOnly = True
    message = excel.click(VALIDATE)
    assert "celda B2" in message
    assert "solo lectura" in message


@pytest.mark.parametrize(
    ("state", "words"), [("ReadOnly", "solo lectura"), ("ProtectStructure", "protegido")]
)
def test_a_locked_workbook_gets_a_plain_message(excel, small, state, words):
    setattr(small.api, state, True)
    assert words in excel.click(ALLOCATE)
    assert len(small.sheets) == 2


def test_a_protected_result_sheet_stops_everything(excel, small):
    excel.click(ALLOCATE)
    small.sheets["Avisos"].impl.uno.protect("")
    small.sheets["Constantes"].range("B2").value = 1
    assert "«Avisos» está protegida" in excel.click(ALLOCATE)
    assert values(small, "Resumen", "B5") == 8


@pytest.mark.parametrize("button", [ALLOCATE, VALIDATE])
def test_someone_elses_workbook(excel, book_of, button):
    book = book_of({"Gastos": [["a"]], "Constantes": [["b"]]})
    assert "no tiene las hojas de Claustro" in excel.click(button)
    assert len(book.sheets) == 2


def test_the_other_jobs_button_names_the_right_one(excel, small):
    assert excel.click("ClaustroPlan") == "Este libro se calcula con el botón «Asignar cargos»."


def test_equivalences_and_a_used_range_that_runs_to_the_last_row(excel, book_of, monkeypatch):
    sheets = case("indicadores")
    sheets["Datos"] = put(sheets, "Indicadores!F1", "Faltan").pop("Indicadores")
    sheets["Equivalencias"] = [
        *(["Tipo", "Su nombre", "Equivale a"], ["hoja", "Datos", "Indicadores"]),
        ["encabezado", "Faltan", "R"],
    ]
    book = book_of(sheets)
    sheet_type = type(book.sheets[0].impl)
    real = sheet_type.used_range.fget
    stretched = property(lambda s: s.range("A1:XFD1048576") if s.name == "Datos" else real(s))
    monkeypatch.setattr(sheet_type, "used_range", stretched)
    assert excel.click(ALLOCATE) == ""
    assert values(book, "Resultados", "I5:I7") == pytest.approx([7.04, 0, 0.96], abs=0.01)
