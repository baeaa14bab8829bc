"""What the buttons promise about a workbook, in a real Calc."""

from datetime import datetime

import openpyxl
import pytest

from claustro.buttons import computing
from claustro.buttons.delivery import deliver
from claustro.buttons.host import Click
from claustro.buttons.result_sheets import ResultSheets
from claustro.calc.link import Enum, Link, OfficeError, Struct
from claustro.cli.entry import run
from claustro.files.fault_log import log_path
from claustro.jobs.allocation.job import RESULT_NAMES
from claustro.reports.layout import lay_out
from claustro.reports.provenance import provenance
from claustro.reports.result_table import Field, ResultTable
from tests.calc.helpers import (
    UP_TO_DATE,
    add_own_chart,
    assert_has_the_schools_results,
    cells,
    charts,
    posts_cell,
    posts_given,
    sheet,
)
from tests.excel.helpers import by_turns
from tests.support import save_workbook

pytestmark = pytest.mark.slow

OURS = ("Gráfico de Claustro", {"Resultados"})
THEIRS = ("Mío", {"Resultados"})
EQUAL = {"Operator": Enum("com.sun.star.sheet.FilterOperator", "EQUAL")}


@pytest.fixture
def calculated(desk, school):
    assert desk.act(school, "Asignar cargos") == ""
    return school


def add_notes(book):
    """Add a user's sheet, whose formula adds up the posts given."""
    book.document.Sheets.insertNewByName("Notas", 0)
    cells(book, "Notas!A1").Formula = "=SUM($Resultados.I5:I7)"


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_a_second_run_after_saving_keeps_what_points_at_the_results(
    desk, calculated, tmp_path, suffix
):
    add_notes(calculated)
    add_own_chart(calculated, "Notas")
    add_own_chart(calculated, "Resultados")
    book = desk.reopened(calculated, tmp_path / f"guardado{suffix}")
    assert charts(book, "Resultados") == [OURS, THEIRS]
    assert desk.act(book, "Validar datos") == UP_TO_DATE

    names = book.sheet_names()
    posts_cell(book).Value = 3
    assert "desactualizados" in desk.act(book, "Validar datos")
    assert desk.act(book, "Asignar cargos") == ""
    assert book.sheet_names() == names

    book = desk.reopened(book, tmp_path / f"otra vez{suffix}")
    total = cells(book, "Notas!A1")
    assert (total.Formula, total.Value) == ("=SUM($Resultados.I5:I7)", pytest.approx(3))
    assert sorted(charts(book, "Resultados")) == [OURS, THEIRS]
    assert charts(book, "Notas") == [THEIRS]
    drawn = sheet(book, "Resultados").DrawPage
    (ours,) = (s for s in map(drawn.getByIndex, range(2)) if s.Name == OURS[0])
    assert sum(row[-1] for row in ours.Model.Data.Data) == pytest.approx(3)


def test_the_example_is_saved_with_its_chart_beside_the_table(desk, tmp_path):
    """Its first sheet has tall rows, by which Calc would place an imported chart."""
    assert run(["nuevo", "cargos", "--ejemplo", "--salida", str(tmp_path / "cargos.xlsx")]) == 0
    book = desk.open(tmp_path / "cargos.xlsx")
    desk.act(book, "Asignar cargos")
    for name in ("copia.ods", "copia.xlsx"):
        results = sheet(desk.open(desk.save(book, tmp_path / name)), "Resultados")
        chart, corner = results.DrawPage.getByIndex(0), results.getCellRangeByName("K5")
        gaps = chart.Position.X - corner.Position.X, chart.Position.Y - corner.Position.Y
        assert max(map(abs, gaps)) < 300, name  # hundredths of a millimetre
    assert run(["verificar", str(tmp_path / "copia.xlsx")]) == 0


def test_a_filter_and_a_hidden_column_follow_each_run(desk, school, tmp_path):
    for run_number, is_hidden in enumerate([True, False, True]):
        fields = [Field("Nombre"), Field("Horas", 0, hidden=is_hidden)]
        table = ResultTable(
            "Lista", "Lista", fields, [("a", 1)] * (2 + run_number), has_filter=True
        )
        page = lay_out(table, provenance("datos", datetime.now(), "2-0"))
        ResultSheets(Click(desk.calc, school)).write([page])
        saved = openpyxl.load_workbook(desk.save(school, tmp_path / f"{run_number}.xlsx"))["Lista"]
        assert saved.auto_filter.ref == f"A4:B{6 + run_number}"
        assert saved.column_dimensions["B"].hidden == is_hidden
        assert is_hidden or saved.column_dimensions["B"].width > 6


def test_the_saved_sheets_print_as_the_commands_report(desk, calculated, tmp_path):
    desk.act(calculated, "Asignar cargos")
    saved = openpyxl.load_workbook(desk.save(calculated, tmp_path / "guardado.xlsx"))
    results, summary = saved["Resultados"], saved["Resumen"]
    assert (results.freeze_panes, results.sheet_view.showGridLines) == ("A5", False)
    assert saved["Materias"].sheet_view.showGridLines
    assert results.sheet_properties.pageSetUpPr.fitToPage and results.page_setup.fitToHeight == 0
    assert "Claustro" in results.oddFooter.left.text
    assert (results.print_title_rows, summary.print_title_rows) == ("$4:$4", "$4:$4")
    assert run(["asignar", str(tmp_path / "escuela.xlsx")]) == 0
    report = openpyxl.load_workbook(tmp_path / "escuela - informe.xlsx")
    wide = [
        {
            name
            for name in set(report.sheetnames) & set(RESULT_NAMES[1:])
            if each[name].page_setup.orientation == "landscape"
        }
        for each in (saved, report)
    ]
    assert wide[0] == wide[1] != set()
    assert len(results._charts) == 1


def test_edited_results_are_kept_apart_even_if_filtered_and_hidden(desk, calculated):
    cells(calculated, "Resultados!I5").Value = 99
    cells(calculated, "Resultados!BZ90").String = "mi nota"
    table = cells(calculated, "Resultados!A4:I7")
    only_control = table.createFilterDescriptor(True)
    only_control.ContainsHeader = True
    condition = {"Field": 0, "IsNumeric": False, "StringValue": "Control"}
    only_control.setFilterFields([Struct("com.sun.star.sheet.TableFilterField", condition | EQUAL)])
    table.filter(only_control)
    rows = sheet(calculated, "Resultados").Rows
    assert not rows.getByIndex(6).IsVisible
    sheet(calculated, "Resultados").IsVisible = False

    message = desk.act(calculated, "Asignar cargos")
    assert message == (
        "«Resultados» tenía cambios hechos a mano; se conservan en «Resultados (anterior)»."
    )
    assert_has_the_schools_results(calculated)
    assert calculated.active_sheet() == "Resultados" and rows.getByIndex(6).IsVisible
    assert cells(calculated, "Resultados!BZ90").String == ""
    assert cells(calculated, "Resultados (anterior)!I5").Value == 99
    assert cells(calculated, "Resultados (anterior)!BZ90").String == "mi nota"
    assert charts(calculated, "Resultados") == [OURS]
    assert charts(calculated, "Resultados (anterior)") == []
    assert sheet(calculated, "Resultados (anterior)").IsVisible


def test_a_users_sheet_with_a_results_name_is_left_alone(desk, school):
    school.document.Sheets.insertNewByName("resultados", 0)
    cells(school, "resultados!A1").String = "mío"
    assert "Claustro escribe en «Resultados (Claustro)»" in desk.act(school, "Asignar cargos")
    desk.act(school, "Asignar cargos")
    assert cells(school, "resultados!A1").String == "mío"
    assert charts(school, "Resultados (Claustro)")[0][1] == {"Resultados (Claustro)"}


def test_manual_calculation_is_brought_up_to_date_before_and_after(desk, calculated):
    add_notes(calculated)
    cells(calculated, "Notas!A2").Value = 4
    posts_cell(calculated).Formula = "=$Notas.A2"
    calculated.document.enableAutomaticCalculation(False)
    cells(calculated, "Notas!A2").Value = 1
    assert desk.act(calculated, "Asignar cargos") == ""
    assert cells(calculated, "Notas!A1").Value == pytest.approx(1)
    assert not calculated.document.isAutomaticCalculationEnabled()


def test_the_status_bar_is_told_each_step(desk, school, monkeypatch):
    def listen(link, verb, target, name, *arguments):
        answer = ask(link, verb, target, name, *arguments)
        if name == "setText":
            told.extend(arguments)
        return answer

    told, ask = [], Link.ask
    monkeypatch.setattr(Link, "ask", listen)
    desk.act(school, "Asignar cargos")
    assert told.index("Claustro: leyendo Profesores…") < told.index("Claustro: escribiendo Cargos…")


def after_calculating(monkeypatch, step):
    def deliver_late(*arguments):
        step()
        return deliver(*arguments)

    monkeypatch.setattr(computing, "deliver", deliver_late)


def test_a_workbook_closed_during_the_calculation_gets_its_report_apart(desk, school, monkeypatch):
    after_calculating(monkeypatch, lambda: school.document.close(True))
    assert "El libro se cerró mientras Claustro trabajaba." in desk.act(school, "Asignar cargos")
    assert "escuela - informe.xlsx" in desk.calc.open_names()


def test_data_changed_during_the_calculation_is_named(desk, school, monkeypatch):
    after_calculating(monkeypatch, lambda: posts_cell(school).setValue(1))
    assert desk.act(school, "Asignar cargos").startswith("Usted cambió «Constantes» mientras")
    assert posts_given(school) == pytest.approx(4)


@pytest.mark.parametrize(
    ("obstacle", "remedy"),
    [
        ("read-only", "solo lectura"),
        ("structure", "Herramientas > Proteger estructura de libro"),
        ("sheet", "«Cargos» está protegida. Vaya a ella y desmarque Herramientas > Proteger hoja"),
        ("changes", "Editar > Control de cambios > Grabar"),
    ],
)
def test_a_workbook_that_takes_no_sheets_gets_its_report_apart(desk, tmp_path, obstacle, remedy):
    path = save_workbook(by_turns("escuela"), tmp_path / "escuela.xlsx")
    book = desk.open(path, ReadOnly=obstacle == "read-only")
    if obstacle == "structure":
        book.document.protect("clave")
    elif obstacle == "sheet":
        desk.act(book, "Asignar cargos")
        sheet(book, "Cargos").protect("clave")
    elif obstacle == "changes":
        book.document.RecordChanges = True
    names = book.sheet_names()

    message = desk.act(book, "Asignar cargos")
    assert remedy in message and str(desk.folder / "escuela - informe.xlsx") in message
    assert book.sheet_names() == names
    (report,) = (each for each in desk.calc.documents() if "informe" in each.URL)
    assert_has_the_schools_results(desk.calc.book(report))


@pytest.mark.parametrize("failing", ["importSheet", "copyRange"])
def test_a_failure_halfway_puts_the_workbook_back(desk, calculated, monkeypatch, failing):
    def fail_the_third(link, verb, target, name, *arguments):
        calls.append(name)
        if name == failing and calls.count(failing) == 3:
            if failing == "copyRange":
                return None  # as Calc refuses
            raise OfficeError
        return ask(link, verb, target, name, *arguments)

    add_notes(calculated)
    add_own_chart(calculated, "Resultados")
    posts_cell(calculated).Value = 1
    before = {name: calculated.values(name) for name in calculated.sheet_names()}
    calls, ask = [], Link.ask
    monkeypatch.setattr(Link, "ask", fail_the_third)

    assert "el libro sigue como estaba" in desk.act(calculated, "Asignar cargos")
    assert {name: calculated.values(name) for name in calculated.sheet_names()} == before
    assert charts(calculated, "Resultados") == [OURS, THEIRS]
    assert calculated.document.CurrentController.Frame.ContainerWindow.isEnabled()
    log_path().unlink()
