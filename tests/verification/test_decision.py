"""The verification of turns, agreements, costs, Otorgados, the baremo and Qué cambió.

The right figures were worked out for cases/ronda without Claustro, or follow by hand.
"""

import copy

import pytest
from pytest import approx

from claustro.files.verifying import DIFFERS, INCOMPLETE, scope, verdict_of
from claustro.tables.progress import silent
from claustro.verification.audit import audit
from claustro.verification.book import result_sheet
from tests.support import case, edit, put, table
from tests.verification.helpers import assert_passes, cells, cells_of_report, constant

slow = pytest.mark.slow
DEPARTMENTS = ["Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo"]
BY_TURNS = {"Redondeo": "por turnos", "Tipos de cargo": "DE"}


@pytest.fixture(scope="module")
def round_cells(tmp_path_factory):
    return cells_of_report(case("ronda"), tmp_path_factory.mktemp("round"))


@pytest.fixture
def report(round_cells):
    return copy.deepcopy(round_cells)


def typed(rows):
    """Return rows of texts with their whole numbers as numbers, as a report holds them."""
    return [[int(cell) if str(cell).isdigit() else cell for cell in row] for row in rows]


def change(report, title, key, header, value):
    """Write in the row of a result sheet that `key` opens, and return the cell's address."""
    sheet = result_sheet(report, title)
    (row,) = (row for row, each in sheet.rows.items() if each[0] == key)
    put(report, f"{title}!{sheet.address(row, header)}", value)
    return sheet.address(row, header)


def recomputed(report, title, header):
    """Return the departments' figures in a column, which is first spoilt so that all differ."""
    addresses = [change(report, title, each, header, -1) for each in DEPARTMENTS]
    found = cells(audit(report, silent), title)
    return [found[address][1] for address in addresses]


def test_every_figure_of_the_turns_is_compared_and_the_rest_is_named(report):
    findings = audit(report, silent)
    assert_passes(findings)
    assert findings.agreed["Turnos"] == (6 + 2 + 3 + 0 + 5 + 9) * 7
    assert "«Avisos», en Resumen" in " ".join(scope(findings))


@pytest.mark.parametrize(
    ("settings", "posts"),
    [
        ({"Tipos de cargo": "DE, MT", "Presupuesto": 12}, [5.5, 0, 1, 0.5, 0, 0]),
        ({"Mínimo garantizado": 40}, [5, 0, 2, 0, 1, 2]),
        pytest.param({"Cargos disponibles": 20}, [6, 2, 3, 0, 3, 6], marks=slow),
        pytest.param({"Cargos disponibles": 30}, [6, 2, 3, 0, 5, 9], marks=slow),
        pytest.param({"Reparto": "proporcional"}, [3, 1, 1, 0, 2, 3], marks=slow),
        pytest.param({"Tipos de cargo": "DE, MT"}, [5.5, 1, 2.5, 0.5, 0.5, 0], marks=slow),
    ],
    ids=str,
)
def test_altered_constants_give_their_own_posts(report, settings, posts):
    report["Constantes"] = [row for row in report["Constantes"] if row[0] not in settings]
    report["Constantes"] += map(list, settings.items())
    assert recomputed(report, "Cargos", "Equivalente") == approx(posts)


def test_added_posts_in_contest_and_agreements_give_their_own_posts(report):
    report |= {title: typed(rows) for title, rows in case("ronda-acuerdos").items()}
    assert recomputed(report, "Resultados", "R") == approx([3.9, 1.9, 3.4, 0.4, 4.6, 8.7])
    assert recomputed(report, "Cargos", "Propuestos") == [3, 1, 2, 0, 3, 1]
    assert recomputed(report, "Cargos", "Equivalente") == [3, 1, 3, 0, 0, 3]


def test_each_altered_cell_of_the_decision_differs(report):
    altered = {
        ("Turnos", 1, "Departamento"): "Vías",
        ("Turnos", 11, "Estado"): "Se otorga",
        ("Turnos", 2, "Tramo"): "Mínimo del departamento",
        ("Turnos", 3, "Cociente"): 1,
        ("Turnos", 4, "Costo acumulado"): 7.13,
        ("Cargos", "Vías", "DE"): 1,
        ("Cargos", "Vías", "Propuestos"): 1,
        ("Cargos", "Control", "Costo"): 1.77,
        ("Resumen", "Cargos aprobados", "Valor"): 11,
        ("Resumen", "Costo anual", "Valor"): 17.81,
        ("Resumen", "Departamentos que reciben cargos", "Valor"): 5,
    }
    places = {(place[0], change(report, *place, value)) for place, value in altered.items()}
    assert {(each.sheet, each.cell) for each in audit(report, silent).differences} == places


def test_the_approved_posts_above_resultados_are_compared(report):
    line = report["Resultados"][2][0].replace("Cargos): 10,00", "Cargos): 11,00")
    assert cells(audit(put(report, "Resultados!A3", line), silent)) == {"A3": (11, 10)}


def test_an_altered_cost_changes_that_of_the_round(report):
    edit(report, "Costo de los cargos", "Costo", lambda cost: cost + 0.22)
    assert list(cells(audit(report, silent), "Resumen").values()) == [approx((17.8, 20))]


@slow
def test_a_deleted_turn_differs(report):
    sheet = result_sheet(report, "Turnos")
    del report["Turnos"][max(sheet.rows) - 1]
    assert cells(audit(report, silent), "Turnos") == {"": (None, "25")}


@slow
def test_a_minimum_that_cannot_be_met_differs(report):
    report["Acuerdos"] = [["Departamento", "Mínimo"], ["Vías", 11]]
    assert cells(audit(report, silent), "Acuerdos") == {"B2": (11, 10)}


@slow
@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Acuerdos", "Departamento,Mínimo\nAstrología,1"),
        ("Acuerdos", "Escuela,Mínimo\nArtes,1"),
        ("Acuerdos", "Departamento,Mínimo\nVías,1000000000"),
        ("Otorgados", "Departamento,Dedicación,Cantidad,Estado\nVías,DE,1,pendiente"),
        ("Costo de los cargos", "Dedicación,Costo\nDE,2\nDE,3"),
    ],
)
def test_a_sheet_that_cannot_be_followed_leaves_the_posts_unverified(report, title, text):
    findings = audit(report | {title: typed(table(text))}, silent)
    assert verdict_of(findings) == INCOMPLETE
    assert {"Cargos", "Turnos"} <= set(findings.other_results)


def test_the_default_baremo_is_recomputed(report):
    constant(report, "Inferencia", "Baremo")
    right = [94.39, 84.76, 86.99, 90.49, 81.61, 79.35]
    assert recomputed(report, "Resultados", "Prioridad") == approx(right, abs=0.0051)


@slow
def test_an_altered_weight_changes_the_priority(tmp_path):
    """The scores are 0.5 and 1 − 10/40, so weights of 3 and 1 give 50 + 50·2.25/4."""
    sheets = {
        "Indicadores": table("Departamento,Tesis,Bajas,R\nA,50,10,3"),
        "Criterios": table(
            "Indicador,Tope,Sentido,Peso\nTesis,,hasta lo requerido,1\nBajas,40,menos,1"
        ),
    }
    report = cells_of_report(sheets, tmp_path, {"Cargos disponibles": 1, "Inferencia": "Baremo"})
    assert_passes(audit(report, silent))
    edit(report, "Criterios", "Peso", lambda _: 3, lambda row: row["Indicador"] == "Tesis")
    assert cells(audit(report, silent))["E5"] == (81.25, 78.125)


@slow
def test_substitutes_and_small_courses_are_recomputed(tmp_path):
    settings = {"Mejoramiento": "suplencias", "Mínimo de alumnos": 30}
    report = cells_of_report(case("escuela"), tmp_path, settings)
    findings = audit(report, silent)
    assert_passes(findings)
    assert findings.agreed["Suplencias"] > 0
    counted = audit(constant(copy.deepcopy(report), "Mejoramiento", "cuenta"), silent)
    assert cells(counted) and cells(counted, "Suplencias")
    assert cells(audit(constant(report, "Mínimo de alumnos", 0), silent))


def two_claims(folder, deficit):
    """Return the report in which A, of R = 3, and B, of twice its priority, claim one position."""
    given = [["Departamento", "R", "Prioridad"], ["A", deficit, 30], ["B", 1.5, 60]]
    settings = BY_TURNS | {"Cargos disponibles": 1, "Reparto": "proporcional"}
    return cells_of_report({"Indicadores": given}, folder, settings)


@slow
@pytest.mark.parametrize(("deficit", "winner"), [(3, "B"), (3 + 4e-15, "B"), (3 + 1e-7, "A")])
def test_a_tie_and_a_narrow_lead_are_verified(deficit, winner, tmp_path):
    report = two_claims(tmp_path, deficit)
    sheet = result_sheet(report, "Turnos")
    assert sheet.cell(min(sheet.rows), "Departamento") == winner
    assert_passes(audit(report, silent))
    change(report, "Turnos", 1, "Departamento", "B" if winner == "A" else "A")
    assert verdict_of(audit(report, silent)) == DIFFERS


@slow
def test_a_near_tie_that_the_report_took_for_a_tie_is_left_unverified(tmp_path):
    findings = audit(two_claims(tmp_path, 3 + 3e-11), silent)
    assert verdict_of(findings) == INCOMPLETE
    assert "casi iguales" in findings.omissions[0].reason


@slow
def test_a_post_that_moves_with_a_priority_within_its_tolerance_is_not_verified(tmp_path):
    """A's one rule gives 40, and Sugeridos of 1.2 against B's 1.20001. With 40.0008, A wins."""
    sheets = case("sistema")
    sheets["Conjuntos"].append(["Prioridad", "Fija", "triangular", 20, 40, 60, None])
    sheets["Reglas"][1:] = [[*"****", "Fija"]]
    sheets["Indicadores"] = table(
        "Departamento,Prioridad,R,I1,I2,I3,I4\n"
        "A,40.0008,3,9,9,9,9\nB,50,2.40002,9,9,9,9\nC,,0,9,9,9,9"
    )
    settings = BY_TURNS | {"Cargos disponibles": 1, "Reparto": "proporcional"}
    report = cells_of_report(sheets, tmp_path, settings)
    given = report["Indicadores"]
    column = given[0].index("Prioridad")
    given[1][column], given[3] = None, [*given[3][:column], 40]  # now A's is inferred, and not C's
    findings = audit(report, silent)
    assert verdict_of(findings) == INCOMPLETE
    assert "casi iguales" in findings.omissions[0].reason


@slow
def test_what_changed_is_recomputed(tmp_path):
    """Computación lacked 8 − 1 and lacks 5.9. Química lacked 2, and is gone."""
    previous = table(
        "Ronda,Departamento,Déficit,En concurso,Prioridad,Cargos\n"
        "2023,Computación,8,1,70,2\n2023,Química,2,0,40,1"
    )
    report = cells_of_report(case("ronda") | {"Ronda anterior": previous}, tmp_path)
    assert_passes(audit(report, silent))
    right = {
        ("Computación", "Faltaban"): 7,
        ("Computación", "Sin desglose"): -2.1,
        ("Computación", "Por concursos"): 1,
        ("Computación", "Cargos"): 5,
        ("Química", "Faltan"): 0,
        ("Química", "Cargos"): None,
    }
    expected = {change(report, "Qué cambió", *place, 99): value for place, value in right.items()}
    found = cells(audit(report, silent), "Qué cambió")
    assert {cell: pair[1] for cell, pair in found.items()} == approx(expected)
