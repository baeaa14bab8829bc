"""What the verification finds in an altered report of cases/escuela.

Its Resultados has Control, Investigación de Operaciones and Computación in rows 5 to 7. The right
figures are those that allocation/test_paper.py derives without Claustro, or follow by hand.
"""

import copy
import json
import random
from datetime import datetime
from itertools import zip_longest

import pytest
from pytest import approx

from claustro.files.verifying import INCOMPLETE, findings_table, headline, verdict_of
from claustro.tables.progress import silent
from claustro.verification.audit import audit
from tests.support import case, edit, put, table
from tests.verification.helpers import assert_passes, cells, cells_of_report, constant

slow = pytest.mark.slow


def test_an_untouched_report_has_every_figure_compared(report):
    findings = audit(report, silent)
    assert_passes(findings)
    assert findings.agreed == {
        "Resultados": 3 * 9 + 4,  # with the line of totals
        "Resumen": 8,
        "Cargos": 3 * 6,
        "Déficit por departamento": 3 * 7,
        "Déficit por área": 9 * 8,
        "Carga por materia": 31 * 5,
    }
    assert findings.other_results == ["Explicación", "Simulador", "Origen de los indicadores"]


def test_each_altered_figure_of_resultados_is_named_with_both_values(report):
    right = [200, 40.2, 44.2, 10, 6.2333, 37.4573, 2.3348, 2.3348]
    for column, value in zip("BCDEFGHI", right, strict=True):
        put(report, f"Resultados!{column}6", value + 0.005)
    assert cells(audit(report, silent)) == {
        f"{column}6": (value + 0.005, approx(value, abs=1e-4))
        for column, value in zip("BCDEFGHI", right, strict=True)
    }


def test_a_figure_that_is_blank_text_or_an_error_differs(report):
    altered = {"F5": None, "H5": "0", "I5": False, "I6": "#REF!"}
    for address, value in altered.items():
        put(report, f"Resultados!{address}", value)
    assert cells(audit(report, silent)).keys() == altered.keys()


def test_altered_totals_and_workings_differ(report):
    """The headline adds up Prioridad·R/100 of the two departments that lack professors.

    Both figures are from the derivation in tests/jobs/allocation/test_paper.py. The 4 positions
    available are fewer than that sum, so all are assigned. Control's R is 0 there too.
    """
    suggested = (37.4573 * 6.2333 + 17.5001 * 12.1) / 100
    put(report, "Resultados!A3", report["Resultados"][2][0].replace("4,45", "4,46"))
    put(report, "Resumen!B7", 5)
    put(report, "Déficit por departamento!H5", 1)
    found = {(d.sheet, d.cell): d.recomputed for d in audit(report, silent).differences}
    assert found == {
        ("Resultados", "A3"): approx(suggested, abs=1e-4),
        ("Resumen", "B7"): approx(4),
        ("Déficit por departamento", "H5"): 0,
    }


@pytest.mark.parametrize(
    ("row", "posts"),
    [
        pytest.param(6, [2, 1, 0], id="more than is available"),
        pytest.param(6, [2, 0, 0], id="not the nearest", marks=slow),
        pytest.param(6, [1, 2, 1], id="halves that add up to a position", marks=slow),
        pytest.param(6, [2, 0, "uno"], id="text", marks=slow),
    ],
)
def test_posts_that_are_not_the_best_plan_differ(report, row, posts):
    report["Cargos"][row - 1][1:4] = posts
    right = dict(zip(("B6", "C6", "D6"), zip(posts, [2, 0, 1], strict=True), strict=True))
    assert cells(audit(report, silent), "Cargos") == {
        c: v for c, v in right.items() if v[0] != v[1]
    }


@slow
def test_an_altered_activity_changes_its_indicator(report):
    put(report, "Actividades!E2", 7)  # Computación's PAI
    assert cells(audit(report, silent))["B7"] == (61.4, approx(70))


def test_an_altered_enrolment_is_traced_to_its_course(report):
    """One more section of IS00001 takes 3·3 + 2·2 + 2·2 = 17 hours, in an area that lacks staff."""
    put(report, "Inscritos!C2", 50)
    findings = audit(report, silent)
    assert cells(findings)["F7"] == (12.1, approx(12.1 + 17 / 30))
    assert (91, 101) in cells(findings, "Carga por materia").values()


@slow
def test_altered_positions_change_the_last_department_served(report):
    findings = audit(constant(report, "Cargos disponibles", 3), silent)
    assert cells(findings)["I7"] == approx((1.6652, 0.6652), abs=1e-4)


@slow
@pytest.mark.parametrize(
    "alter",
    [
        pytest.param(lambda r: r["Profesores"].pop(1), id="professor deleted"),
        pytest.param(lambda r: r["Profesores"].append(r["Profesores"][1]), id="professor added"),
        pytest.param(lambda r: put(r, "Profesores!H2", "jubilado"), id="state"),
        pytest.param(lambda r: r["Inscritos"].pop(1), id="section deleted"),
        pytest.param(lambda r: put(r, "Materias!F2", 4), id="hours"),
        pytest.param(lambda r: put(r, "Conjuntos!E22", 40), id="set"),
        pytest.param(lambda r: edit(r, "Reglas", "Prioridad", lambda _: "Alta"), id="rules"),
        pytest.param(lambda r: constant(r, "Inferencia", "Sugeno"), id="inference"),
        pytest.param(lambda r: constant(r, "Reparto", "proporcional"), id="way to share out"),
    ],
)
def test_any_altered_input_shows_in_resultados(report, alter):
    alter(report)
    assert cells(audit(report, silent))


def test_swapped_rows_are_out_of_order(report):
    rows = report["Resultados"]
    rows[4], rows[6] = rows[6], rows[4]
    assert cells(audit(report, silent)) == {
        "A5": ("Computación", "Control"),
        "A7": ("Control", "Computación"),
    }


def test_deleted_repeated_and_added_rows_differ(report):
    rows = report["Resultados"]
    rows[4] = list(rows[5])
    rows.append(["Astrología", 0, 0, 0, 0, 1, 10, 0.1, 0.1])  # under the notes
    assert cells(audit(report, silent)) == {
        "A6": ("Investigación de Operaciones", None),
        "A12": ("Astrología", None),
        "": (None, "Control"),
    }


@slow
def test_a_letterhead_and_a_margin_only_move_the_cells(report):
    put(report, "Resultados!I5", 1)
    report["Resultados"] = [
        ["Facultad de Ingeniería"],
        [],
        *([None, *row] for row in report["Resultados"]),
    ]
    findings = audit(report, silent)
    assert (cells(findings), findings.omissions) == ({"J7": (1, 0)}, [])
    assert findings.agreed["Resultados"] == 3 * 9 + 4 - 1


@slow
def test_a_deleted_column_differs(report):
    report["Resultados"][3:] = [row[:8] for row in report["Resultados"][3:]]
    assert cells(audit(report, silent)) == {"": (None, "Asignados")}


def test_the_whole_posts_of_resultados_are_compared(report):
    report["Resultados"][4][9] = 7
    (difference,) = audit(report, silent).differences
    assert (difference.sheet, difference.cell, difference.reported) == ("Resultados", "J5", 7)


@slow
def test_the_order_of_the_data_does_not_count(report):
    for name in ("Constantes", "Profesores", "Materias", "Inscritos", "Reglas", "Conjuntos"):
        columns = list(zip_longest(*report[name]))
        headers, *rows = zip(*columns[::-1], strict=True)
        report[name] = [headers, *rows[::-1]]
    assert_passes(audit(report, silent))


def test_what_is_unknown_is_named_although_every_figure_agrees(report):
    constant(report, "Versión del formato", 99)
    report["Constantes"] += [["Bono regional", 2], ["HC", 25]]
    report["Ajustes"] = [["Departamento", "Extra"], ["Control", 1]]
    report["Materias"][0].append("Peso regional")
    report["Resultados"][3].append("Concedidos")
    report["Resultados"][4] += [3, 9]
    last = len(report["Constantes"])
    findings = audit(report, silent)
    assert {(each.sheet, each.cell) for each in findings.omissions} == {
        *(("Constantes", f"B{row}") for row in (last - 2, last - 1, last)),
        ("Ajustes", ""),
        ("Materias", "O1"),
        ("Resultados", "K4"),
        ("Resultados", "L4"),
    }
    assert verdict_of(findings) == INCOMPLETE
    assert "verificado" not in headline(findings).lower()


@pytest.mark.parametrize(
    ("reference", "value"),
    [
        ("Inscritos!C2", "40 o 41"),
        ("Inscritos!A2", "ZZ1"),
        ("Materias!L2", 0),
        ("Materias!A3", "IS00001"),
        ("Profesores!C2", "ayer"),
        ("Profesores!F2", None),
        ("Profesores!H2", "de viaje"),
        ("Actividades!E2", "6.14 %"),
    ],
)
def test_a_cell_that_cannot_be_read_leaves_every_figure_unverified(report, reference, value):
    findings = audit(put(report, reference, value), silent)
    assert [f"{each.sheet}!{each.cell}" for each in findings.omissions] == [
        reference,
        "Resultados!",
    ]
    assert (findings.agreed.total(), verdict_of(findings)) == (0, INCOMPLETE)


@pytest.mark.parametrize(
    "alter",
    [
        pytest.param(lambda r: r.pop("Reglas"), id="no default rules"),
        pytest.param(lambda r: put(r, "Conjuntos!C2", "estrella"), id="shape"),
        pytest.param(lambda r: put(r, "Conjuntos!D3", 99), id="corners", marks=slow),
        pytest.param(lambda r: put(r, "Reglas!A2", "Ínfimo"), id="term", marks=slow),
        pytest.param(lambda r: edit(r, "Reglas", "Peso", lambda _: 0), id="none fires", marks=slow),
        pytest.param(lambda r: constant(r, "Inferencia", "Tsukamoto"), id="method", marks=slow),
    ],
)
def test_a_policy_that_cannot_be_followed_leaves_only_the_indicators_and_r(report, alter):
    alter(report)
    findings = audit(report, silent)
    assert findings.agreed["Resultados"] == 3 * 5
    assert [each.cell for each in findings.omissions[1:]] == ["G4", "H4", "I4", "J4"]
    assert verdict_of(findings) == INCOMPLETE
    assert "Cargos" in findings.other_results


@slow
def test_stray_values_in_the_data_never_crash_it(school_cells):
    rng = random.Random(0)
    junk = [None, "", "x", "#N/A", 0, -1, 1e-9, 1e9, 1e300, True, datetime(2000, 1, 1)]
    names = ["Constantes"] * 4 + ["Profesores", "Materias", "Inscritos", "Actividades", "Conjuntos"]
    for _ in range(40):
        report, name = copy.deepcopy(school_cells), rng.choice(names)
        row = rng.choice(report[name])
        row[rng.randrange(min(len(row), 2 if name == "Constantes" else 14))] = rng.choice(junk)
        assert json.dumps(findings_table(audit(report, silent)).rows, allow_nan=False)


@slow
@pytest.mark.parametrize("implication", ["mínimo", "producto"])
def test_a_tie_cannot_be_broken_within_the_tolerance(implication, tmp_path):
    """Twins share one position in halves. A nudge in the fourth decimal would give it to one."""
    twins = table("Departamento,I1,I2,I3,I4,R\nA,61,0,82,30,10\nB,61,0,82,30,10")
    settings = {"Cargos disponibles": 1, "Decimales de empate": 4, "Implicación": implication}
    report = cells_of_report({"Indicadores": twins}, tmp_path, settings)
    first, second = report["Resultados"][4:6]
    priority = first[6] + 0.0003
    first[6:], second[8] = [priority, priority / 10, 1], 0
    found = cells(audit(report, silent))
    assert (found.get("I5"), found.get("I6")) == ((1, approx(0.5)), (0, approx(0.5)))


@slow
@pytest.mark.parametrize("label", ["Áreas", "Materia"])
def test_an_indicator_is_compared_whatever_its_name(label, tmp_path):
    sheets = case("escuela", "criterios")
    put(put(sheets, "Criterios!A2", label), "Reglas!A1", label)
    edit(sheets, "Conjuntos", "Variable", lambda name: label if name == "Publicaciones" else name)
    report = put(cells_of_report(sheets, tmp_path), "Resultados!B5", 1)
    assert cells(audit(report, silent)) == {"B5": (1, 100)}


@slow
@pytest.mark.parametrize("header", ["Áreas", "Departamento"])
def test_a_column_added_to_resultados_is_named(report, header):
    report["Resultados"][3].append(header)
    report["Resultados"][4].append(3)
    assert verdict_of(audit(report, silent)) == INCOMPLETE


@slow
@pytest.mark.parametrize("total", [": -4,00", ": 4.000,00", ":9", ": nueve"])
def test_a_total_that_is_written_otherwise_is_still_compared(report, total):
    line = report["Resultados"][2][0].replace("Asignados: 4,00", f"Asignados{total}")
    assert cells(audit(put(report, "Resultados!A3", line), silent)).keys() == {"A3"}


@slow
def test_a_lone_figure_under_the_table_is_no_note(report):
    report["Resultados"].insert(7, [*[None] * 8, 3])
    assert cells(audit(report, silent)).keys() == {"A8"}
