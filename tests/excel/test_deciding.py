"""The buttons that change constants and add sheets, and the question about turns.

The posts and priorities of cases/ronda are worked out by hand in the model's description.
"""

import openpyxl
import pytest

from claustro.buttons import computing
from tests.excel.helpers import (
    ALLOCATE,
    STORED,
    USUAL_SETTINGS,
    VALIDATE,
    only_mac,
    only_windows,
    stored_round,
)
from tests.excel.stand_in.members import refuse
from tests.support import CASES, case, table

BAREMO, PAPER = "ClaustroBaremo", "ClaustroPaperPolicy"
AGREEMENTS, COSTS = "ClaustroAgreements", "ClaustroCostsAndGranted"
DEPARTMENTS = ["Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo"]
NO_MAMDANI = "Parámetro,Valor\nCargos disponibles,10\nInferencia,Sugeno\nReparto,proporcional"
slow = pytest.mark.slow


def figures(book, sheet, column):
    header, *rows = book[sheet][3:]
    found = {row[0]: row[header.index(column)] for row in rows}
    return [found.get(name) or 0 for name in DEPARTMENTS]


@slow
def test_the_baremo_is_one_click_and_the_papers_policy_another(excel, book_of):
    book = book_of(case("ronda"))
    message = excel.click(BAREMO)
    assert "B5, «Inferencia»: ahora «Baremo»; fila nueva." in message
    assert book["Constantes!A5:B8"] == [
        ["Inferencia", "Baremo"],
        ["Reparto", "proporcional"],
        ["Versión del formato", 3],
        [None, None],
    ]
    priorities = [94.39, 84.76, 86.99, 90.49, 81.61, 79.35]
    assert figures(book, "Resultados", "Prioridad") == pytest.approx(priorities, abs=0.005)
    assert excel.click(BAREMO).startswith("El libro ya tenía «Inferencia» en «Baremo» y")

    message = excel.click(PAPER)
    assert "B5, «Inferencia»: ahora «Mamdani»; decía «Baremo»." in message
    assert "B6, «Reparto»: ahora «por prioridad»; decía «proporcional»." in message
    assert figures(book, "Cargos", "Equivalente") == [5, 1, 2, 0, 2, 0]
    assert (excel.settings(), excel.system.questions) == (USUAL_SETTINGS, [])


@slow
def test_a_folded_constant_is_read_and_unfolded_once_a_button_changes_it(excel, book_of):
    def fold(workbook):
        for row in (3, 4):
            workbook["Constantes"].row_dimensions[row].hidden = True

    constants = table("Parámetro,Valor\nReparto,proporcional\nCargos disponibles,10\nInferencia,")
    book = book_of(case("ronda") | {"Constantes": constants}, fold)
    assert "B4, «Inferencia»: ahora «Baremo»" in excel.click(BAREMO)
    assert sum(figures(book, "Resultados", "Asignados")) == pytest.approx(10)
    hidden = [book.range(f"Constantes!{row}:{row}").vba_get("Hidden") for row in (3, 4)]
    assert hidden == [True, False]


def test_agreements_without_turns_are_applied_after_a_yes(excel, book_of):
    book = book_of(stored_round(with_agreements=True))
    excel.system.answer = True
    message = excel.click(ALLOCATE)
    (question,) = excel.system.questions
    assert "«Redondeo»: de «al más cercano» a «por turnos»" in question
    assert "«Tipos de cargo»: de «DE, MT, TCV» a «DE»" in question
    assert "Las versiones anteriores" in question
    assert "B3, «Versión del formato»: ahora «3»; decía «2»." in message
    assert book["Constantes"][1:] == [
        ["Cargos disponibles", 10],
        ["Versión del formato", 3],
        ["Redondeo", "por turnos"],
        ["Tipos de cargo", "DE"],
    ]
    assert figures(book, "Cargos", "Equivalente") == [3, 1, 3, 0, 0, 3]


@pytest.mark.parametrize(("system", "answer"), [("windows", False), ("mac", False), ("mac", None)])
def test_a_no_or_no_answer_changes_nothing_and_lists_the_problems(excel, book_of, answer):
    book = book_of(stored_round(with_agreements=True))
    before, excel.system.answer = book["Constantes"], answer
    message = excel.click(ALLOCATE, may_log=answer is None)
    assert message.startswith("Hay 1 error en los datos.") and len(excel.system.questions) == 1
    assert (book["Constantes"], book["Problemas!B5"]) == (before, "Acuerdos")


@slow
@only_windows
@pytest.mark.parametrize(
    ("button", "constants", "asked"),
    [
        ("ClaustroOpinion", "Presupuesto,12\nTipos de cargo,DE", "El presupuesto solo"),
        ("ClaustroCirculate", "Redondeo,por turnos", "Un turno es un cargo de"),
        (VALIDATE, "Presupuesto,12", None),
    ],
)
def test_every_button_that_calculates_asks_but_validating_does_not(
    excel, book_of, button, constants, asked
):
    sheets = case("ronda") | stored_round(f"{STORED}\n{constants}")
    sheets["Costo de los cargos"].append(["TCV", 0.4])
    book_of(sheets)
    excel.system.answer = True
    message = excel.click(button)
    if asked:
        assert excel.system.questions[0].startswith(asked) and "está guardado en" in message
    else:
        assert excel.system.questions == [] and "Cambios" not in message


@slow
def test_a_workbook_of_format_2_gets_the_sheets_of_a_new_one(excel):
    book = excel.open(CASES / "format-2" / "proyeccion.xlsx")
    names, before = book.sheet_names, book["Constantes"]
    excel.system.answer = True
    assert "Se añadió la hoja «Acuerdos»." in excel.click(AGREEMENTS)
    assert book.active_name == "Acuerdos"
    assert book["Acuerdos!A1:E1"] == ["Departamento", "Escuela", "Mínimo", "Máximo", "Motivo"]
    changed = [row[:2] for row in book["Constantes"] if row not in before]
    assert changed == [
        ["Tipos de cargo", "DE"],
        ["Versión del formato", 3],
        ["Redondeo", "por turnos"],
    ]

    assert excel.click(COSTS).startswith("Se añadieron las hojas")
    assert book.sheet_names == [*names, "Acuerdos", "Costo de los cargos", "Otorgados"]
    assert "claustro-" not in repr(book.defined_names())  # the drawn file's name
    book.sheet("Acuerdos").vba_set("Visible", 0)
    assert (excel.click(AGREEMENTS), excel.system.questions) == ("", [])
    assert book.active_name == "Acuerdos"


@only_mac
def test_acuerdos_is_added_after_a_no_and_says_what_it_needs(excel, book_of):
    book = book_of(stored_round())
    assert "Ponga en Constantes «Redondeo» en «por turnos»" in excel.click(AGREEMENTS)
    assert book["Constantes"][1:] == [["Cargos disponibles", 10], ["Versión del formato", 3]]
    assert book.active_name == "Acuerdos"


@slow
@only_windows
class TestWhereTheConstantsAre:
    def test_under_other_names_and_in_other_columns(self, excel, book_of):
        sheets = stored_round()
        del sheets["Constantes"]
        rows = "Ajustes de 2025\n,\n,Valor,Constante\n,10,cargos disponibles\n,Prorrata,REPARTO"
        book = book_of(sheets | {"parametros": table(f"{rows}\n,mandani,inferencia ")})
        assert "B6, «Inferencia»: ahora «Baremo»; decía «mandani»." in excel.click(BAREMO)
        assert book["parametros!B5:B7"] == ["Prorrata", "Baremo", 3]

    def test_in_a_sheet_that_equivalencias_names(self, excel, book_of):
        sheets = stored_round(NO_MAMDANI)
        sheets["Ajustes"] = sheets.pop("Constantes")
        sheets["Equivalencias"] = table("Tipo,Su nombre,Equivale a\nhoja,Ajustes,Constantes")
        book = book_of(sheets)
        assert excel.click(PAPER).startswith("Cambios en la hoja Ajustes:")
        assert book["Ajustes!B3:B5"] == ["Mamdani", "por prioridad", None]

    def test_beside_a_formula_that_looks_empty(self, excel, book_of):
        book = book_of(stored_round())
        book["Constantes!B4"] = '=""'
        before = book.state()
        assert "Ponga usted «Inferencia» en «Baremo»" in excel.click(BAREMO)
        assert book.state() == before

    def test_nowhere(self, excel, book_of):
        book = book_of({"Indicadores": stored_round()["Indicadores"]})
        assert excel.click(BAREMO).startswith("Se añadió la hoja «Constantes».")
        values = {name: value for name, value, _ in book["Constantes"]}
        assert (values["Inferencia"], values["Redondeo"]) == ("Baremo", "al más cercano")
        assert "Falta decir cuántos cargos" in repr(book["Problemas"])


def test_a_formula_is_never_replaced(excel, book_of):
    book = book_of(stored_round(NO_MAMDANI))
    book["Constantes!B4"] = '="propor"&"cional"'
    before = book.state()
    assert "B4 de «Constantes» viene de una fórmula" in excel.click(PAPER)
    assert book.state() == before


@only_windows
def test_nor_is_a_cell_that_a_formula_spills_over(excel, book_of):
    book = book_of(stored_round(NO_MAMDANI))
    book["Constantes!B4"] = None
    book.range("Constantes!B3").vba_set("Formula2", '={"Mamdani";"proporcional"}')
    assert "B4 de «Constantes» viene de una fórmula" in excel.click(PAPER)
    assert book["Constantes!B3:B4"] == ["Mamdani", "proporcional"]


def protected(workbook):
    workbook["Constantes"].protection = openpyxl.worksheet.protection.SheetProtection(sheet=True)


def merged(workbook):
    workbook["Constantes"].merge_cells("B4:C4")


def renamed(workbook):
    workbook["Constantes"].title = "Ajustes"


def with_row(*row):
    return lambda workbook: workbook["Constantes"].append(row)


@pytest.mark.parametrize(
    ("system", "edit", "reason"),
    [
        ("windows", protected, "«Constantes» está protegida. Pulse Revisar"),
        ("mac", merged, "B4 de «Constantes» está combinada"),
        ("windows", renamed, "Si es «Ajustes», cámbiele el nombre"),
        ("windows", with_row("reparto", "orden"), "La constante ya está en A4."),
        ("windows", with_row("Inferensia", "Baremo"), "No es una constante conocida."),
        ("windows", with_row("Versión del formato", 99), "Actualice Claustro"),
    ],
)
@slow
def test_where_one_cell_cannot_be_changed_none_is(excel, book_of, edit, reason):
    book = book_of(stored_round(NO_MAMDANI), edit)
    before = book.state()
    assert reason in excel.click(PAPER)
    assert book.state() == before


@only_windows
def test_nothing_is_asked_or_added_that_a_protected_sheet_would_stop(excel, book_of):
    book = book_of(stored_round(with_agreements=True), protected)
    assert "está protegida" in excel.click(COSTS)
    assert excel.click(ALLOCATE).startswith("Hay 1 error") and excel.system.questions == []
    assert "Otorgados" not in book.sheet_names


@only_windows
def test_another_kind_of_workbook_is_refused(excel, book_of):
    book = book_of(case("telefonica"))
    before = book.state()
    assert excel.click(AGREEMENTS) == ""
    assert excel.system.questions[0].startswith("Ese botón es para un libro de cargos")
    assert book.state() == before


@only_mac
@pytest.mark.parametrize("failures", [1, 99])
def test_a_failure_between_two_cells_is_undone_or_else_told(excel, book_of, failures):
    def fail_the_second(label):
        if label == "set value" and 2 <= excel.model.calls.count(label) < 2 + failures:
            refuse("busy")

    book = book_of(stored_round(NO_MAMDANI))
    before, excel.model.before_call = book.state(), fail_the_second
    message = excel.click(PAPER, may_log=True)
    if failures == 1:
        assert "sigue como estaba" in message and book.state() == before
    else:
        assert "a medias" in message and "decía «Sugeno»" in message
    assert excel.settings() == USUAL_SETTINGS


@only_windows
def test_a_fault_after_the_change_still_tells_what_changed(excel, book_of, monkeypatch):
    book_of(stored_round(NO_MAMDANI))
    monkeypatch.setattr(computing, "deliver", None)
    message = excel.click(PAPER, may_log=True)
    assert "decía «Sugeno»" in message and "Sus demás datos no han cambiado" in message
