"""The buttons that change constants and add sheets, and their question, in a real Calc."""

import openpyxl
import pytest

from claustro import jobs
from claustro.files.writers.template_file import save_template
from tests.calc.helpers import ALLOCATE, cells, records, sheet
from tests.excel.helpers import stored_round
from tests.support import case, save_workbook

pytestmark = pytest.mark.slow


@pytest.fixture
def agreed(desk, tmp_path):
    return desk.open(save_workbook(stored_round(with_agreements=True), tmp_path / "ronda.xlsx"))


def test_the_question_about_turns_takes_a_no_and_then_a_yes(desk, agreed):
    before = agreed.values("Constantes")
    desk.start(agreed, ALLOCATE)
    assert "«Redondeo»: de «al más cercano» a «por turnos»" in desk.dismiss("No")
    assert desk.outcome().startswith("Hay 1 error en los datos.")
    assert agreed.values("Constantes") == before

    desk.start(agreed, ALLOCATE)
    desk.dismiss("Sí")
    assert desk.outcome().startswith("Cambios en la hoja Constantes:")
    assert cells(agreed, "Constantes!A3:B5").getDataArray() == [
        ["Versión del formato", 3],
        ["Redondeo", "por turnos"],
        ["Tipos de cargo", "DE"],
    ]
    posts = {row["Departamento"]: row["Equivalente"] for row in records(agreed, "Cargos", 6)}
    assert (posts["Cálculo"], posts["Computación"], posts["Estructuras"]) == (3, 3, 3)


def test_a_new_workbook_is_read_with_its_folds_and_a_changed_constant_comes_out(desk, tmp_path):
    save_template(jobs.template("cargos", with_example=True), tmp_path / "cargos.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "cargos.xlsx")
    rows = {cell.value: cell.row for cell in workbook["Constantes"]["A"]}
    book = desk.open(tmp_path / "cargos.xlsx")
    inference, least = (
        cells(book, f"Constantes!B{rows[name]}") for name in ("Inferencia", "Prioridad mínima")
    )
    least.setValue(100)  # every department then has the highest priority
    assert not inference.Rows.IsVisible
    desk.act(book, "Usar el baremo")
    assert (inference.Rows.IsVisible, least.Rows.IsVisible) == (True, False)
    assert [row["Prioridad"] for row in records(book, "Resultados", 20)] == pytest.approx(
        [100] * 20
    )


def test_added_sheets_keep_their_notes_and_rules_when_saved(desk, tmp_path):
    book = desk.open(save_workbook(stored_round(), tmp_path / "ronda.xlsx"))
    assert "Se añadieron las hojas" in desk.act(book, "Costos y cargos otorgados")
    assert book.active_sheet() == "Costo de los cargos"
    saved = openpyxl.load_workbook(desk.save(book, tmp_path / "guardado.xlsx"))
    granted = saved["Otorgados"]
    assert (granted.freeze_panes, granted.sheet_view.showGridLines) == ("A2", True)
    assert "se restan del déficit" in granted["F1"].comment.text
    assert any("en concurso" in rule.formula1 for rule in granted.data_validations.dataValidation)
    assert saved["Constantes"]["B3"].value == 3


@pytest.mark.parametrize("reason", ["viene de una fórmula", "está combinada", "está protegida"])
def test_a_cell_that_is_not_free_is_left_alone(desk, agreed, reason):
    if "fórmula" in reason:
        cells(agreed, "Constantes!B3").Formula = "=1+1"
    elif "combinada" in reason:
        cells(agreed, "Constantes!B3:C3").merge(True)
    else:
        sheet(agreed, "Constantes").protect("")
    before = cells(agreed, "Constantes!A1:C9").getFormulaArray()
    assert reason in desk.act(agreed, "Usar el baremo")
    assert cells(agreed, "Constantes!A1:C9").getFormulaArray() == before


def test_closing_the_round_opens_the_next_one(desk, tmp_path):
    book = desk.open(save_workbook(case("ronda"), tmp_path / "ronda.xlsx"))
    assert "se cerró con 10 cargos aprobados" in desk.act(book, "Cerrar ronda")
    (following,) = (each for each in desk.calc.documents() if each.URL.endswith("ma%20ronda.xlsx"))
    quantities = cells(desk.calc.book(following), "Otorgados!E2:E5").getDataArray()
    assert sorted(quantities) == [[1], [2], [2], [5]]
    assert "Otorgados" not in book.sheet_names()
