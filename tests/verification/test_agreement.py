"""Honest reports pass, whoever saved them. Those of a faulty engine do not."""

from collections import Counter

import openpyxl
import pytest
from pytest import approx

import claustro
from claustro import jobs
from claustro.engines.fuzzy.centroid import Centroid
from claustro.faculty import equations as share_out
from claustro.faculty.records.deficit import Deficit
from claustro.files.verifying import DIFFERS, scope, verdict_of, verify_file
from claustro.tables.constants import ConstantsSheet
from claustro.tables.problems import InputError
from claustro.tables.progress import silent
from claustro.verification.audit import audit
from claustro.verification.book import Book
from claustro.verification.known import unknown_parts
from tests.end_to_end.exports import forms
from tests.support import CASES, ROOT, case, column, convert, edit, needs_office, run, table
from tests.verification.faculties import random_faculty
from tests.verification.helpers import assert_passes, cells, cells_of_report, saved_report, verified

slow = pytest.mark.slow
RELEASED = ["escuela", "sin-nombres", "indicadores"]


def assert_agreements_cannot_hold(sheets, folder):
    """Check that the verification refuses them too. Return its findings without them."""
    agreements = {"Acuerdos": sheets.pop("Acuerdos")}
    report = cells_of_report(sheets, folder)
    findings = audit(report, silent)
    if not findings.omissions:
        refused = audit(report | agreements, silent)
        assert "Acuerdos" in {each.sheet for each in [*refused.differences, *refused.omissions]}
    return findings


def assert_random_faculty_passes(seed, folder):
    sheets = random_faculty(seed)
    try:
        findings = verified(sheets, folder)
    except InputError as error:
        assert {problem.sheet for problem in error.problems} == {"Acuerdos"}
        findings = assert_agreements_cannot_hold(sheets, folder)
    if findings.omissions:  # the one thing that it declines
        assert "por los máximos" in findings.omissions[0].reason
        assert findings.differences == []
    else:
        assert_passes(findings)
    return not findings.omissions


@pytest.mark.parametrize("seed", [0, 1, pytest.param(2, marks=slow)])
def test_a_random_faculty_passes(seed, tmp_path):
    assert assert_random_faculty_passes(seed, tmp_path)


@slow
def test_many_random_faculties_pass(tmp_path):
    passed = Counter(assert_random_faculty_passes(seed, tmp_path) for seed in range(3, 50))
    assert passed[True] >= 38


@slow
@pytest.mark.parametrize(
    ("names", "overrides"),
    [
        (["escuela"], {"Datos personales": "no"}),
        (["escuela"], {"Origen de las reglas": "Puntuación"}),
        (["escuela"], {"Defusificación": "bisectriz"}),
        (["escuela"], {"Defusificación": "media de los máximos"}),
        (["escuela"], {"Defusificación": "menor de los máximos"}),
        (["escuela"], {"Defusificación": "mayor de los máximos"}),
        (["escuela", "criterios"], {}),
        (["registro"], {}),
    ],
    ids=str,
)
def test_the_cases_pass(names, overrides, tmp_path):
    assert_passes(verified(case(*names), tmp_path, overrides))


@slow
@pytest.mark.parametrize(
    "form", ["lecture_and_laboratory", "row_per_teacher", "course_per_degree", "without_areas"]
)
def test_the_report_of_an_export_passes(form, tmp_path):
    assert_passes(verified(forms.exported(forms.school(), [form]).workbook(), tmp_path))


@slow
def test_the_example_passes_with_all_its_analyses(tmp_path):

    path, analyses = tmp_path / "informe.xlsx", ["escenarios", "futuro", "mejoras"]
    claustro.allocate(ROOT / "workbook_templates" / "cargos.xlsx", output=path, analyses=analyses)
    findings = verify_file(path)
    assert_passes(findings)
    assert findings.agreed["Resultados"] == 20 * 9 + 4
    assert {"Comparación", "Años futuros", "Mejoras"} <= set(findings.other_results)


def test_the_bisector_is_not_rounded_to_a_cell_of_the_grid(tmp_path):
    """Half the area of a triangle that falls from 0 to 100 lies left of 100·(1 − 1/√2)."""
    sheets = case("indicadores", "sistema")
    sheets["Conjuntos"].append(["Prioridad", "Rampa", "triangular", 0, 0, 100, None])
    sheets["Reglas"][1:] = [[*"****", "Rampa"]]
    overrides = {"Defusificación": "bisectriz"}
    assert column(run(sheets, overrides), "Prioridad") == approx([29.2893] * 3, abs=1e-4)
    assert_passes(verified(sheets, tmp_path, overrides))


def test_given_figures_are_not_said_to_be_recomputed(tmp_path):
    sheets = case("indicadores") | {"Indicadores": table("Departamento,R,Prioridad\nA,3,50\nB,2,9")}
    findings = verified(sheets, tmp_path)
    assert_passes(findings)
    assert "(R y Prioridad) se coteja con ella, pero no se recalcula" in " ".join(scope(findings))


@pytest.mark.parametrize(
    "name", [RELEASED[0], *(pytest.param(n, marks=slow) for n in RELEASED[1:])]
)
def test_a_report_of_format_1_passes(name):
    assert_passes(verify_file(CASES / "format-1-reports" / f"{name}.xlsx"))


@slow
@pytest.mark.parametrize("path", ["format-2-reports/escuela.xlsx", "format-3/informe.xlsx"])
def test_a_report_of_a_later_format_passes(path):
    assert_passes(verify_file(CASES / path))


@slow
def test_a_report_saved_again_by_openpyxl_shows_only_its_edit(school_report, tmp_path):
    workbook = openpyxl.load_workbook(school_report)
    workbook["Resultados"]["I5"] = 1
    workbook["Resultados"]["H5"] = "=1-1"  # saved without its value
    workbook["Reglas"].sheet_state = "hidden"
    workbook.save(tmp_path / "otro.xlsx")
    findings = verify_file(tmp_path / "otro.xlsx")
    assert [d[1:2] + d[3:] for d in findings.differences] == [("H5", None, 0), ("I5", 1, 0)]
    assert findings.omissions == []


@slow
def test_a_percentage_is_not_taken_for_its_fraction(school_report, tmp_path):
    workbook = openpyxl.load_workbook(school_report)
    workbook["Actividades"]["E2"].number_format = "0.00%"
    workbook.save(tmp_path / "otro.xlsx")
    first = verify_file(tmp_path / "otro.xlsx").omissions[0]
    assert (first.cell, first.reason) == ("E2", "Dice «614 %», y se esperaba un número.")


@slow
@needs_office
def test_reports_saved_again_by_libreoffice_pass(tmp_path):
    paths = [CASES / "format-1-reports" / "escuela.xlsx"]
    paths += [saved_report(random_faculty(seed), tmp_path / f"{seed}.xlsx") for seed in (1, 2)]
    paths.append(saved_report(case("ronda", "ronda-acuerdos"), tmp_path / "acuerdos.xlsx"))
    convert(paths, "xlsx", tmp_path / "saved")
    for path in paths:
        assert_passes(verify_file(tmp_path / "saved" / path.name))


def test_a_fault_planted_in_the_centroid_is_caught(monkeypatch, tmp_path):
    right = Centroid.__call__
    monkeypatch.setattr(Centroid, "__call__", lambda self, levels: right(self, levels) + 0.002)
    findings = verified(case("escuela"), tmp_path)
    assert verdict_of(findings) == DIFFERS
    assert cells(findings)["G6"] == approx((37.4593, 37.4573), abs=1e-4)


@slow
def test_a_fault_planted_in_r_is_caught(monkeypatch, tmp_path):
    """Without its surplus of 2.2, Investigación de Operaciones seems to lack that many more."""
    monkeypatch.setattr(Deficit, "surplus", property(lambda self: 0.0))
    assert cells(verified(case("escuela"), tmp_path))["F6"] == approx((8.4333, 6.2333), abs=1e-4)


@slow
def test_a_fault_planted_in_the_share_out_is_caught(monkeypatch, tmp_path):
    """In proportion, 4 positions for Sugeridos of 2.3348 and 2.1175 give the first 2.0976."""
    monkeypatch.setattr(share_out, "_common_part", lambda *_: 0.0)
    findings = verified(case("escuela"), tmp_path, {"Reparto": "proporcional"})
    assert cells(findings)["I6"] == approx((0, 2.0976), abs=1e-4)


def test_it_knows_every_sheet_column_and_constant_of_the_job():
    """A new one belongs in verification/known.py, and in the calculation if it decides anything."""

    job = jobs.load("cargos")
    sheets = {each.name: [[column.name for column in each.columns], ["x"]] for each in job.sheets}
    (constants,) = (each for each in job.sheets if isinstance(each, ConstantsSheet))
    sheets["Constantes"][1:] = [[each.name, 1] for each in constants.parameters]
    sheets["Criterios"][1:] = [[f"I{number}"] for number in (1, 2, 3, 4)]
    assert [(each.sheet, each.reason) for each in unknown_parts(Book(sheets))] == []


@slow
def test_a_code_that_excel_holds_as_a_decimal_number_passes(tmp_path):
    sheets = case("escuela")
    code = sheets["Materias"][1][0]
    edit(sheets, "Materias", "Código", lambda each: 61.01 if each == code else each)
    edit(sheets, "Inscritos", "Código", lambda each: "61.01" if each == code else each)
    assert_passes(verified(sheets, tmp_path))


@slow
@pytest.mark.parametrize("overrides", [{}, {"Período": "B"}], ids=str)
def test_an_only_period_that_some_rows_leave_blank_passes(overrides, tmp_path):
    sheets = case("escuela")
    header, first, *others = sheets["Inscritos"]
    blank = [[*row, None, None] for row in others]
    sheets["Inscritos"] = [[*header, "Período", "Año"], [*first, "B", 2013], *blank]
    assert_passes(verified(sheets, tmp_path, overrides))
