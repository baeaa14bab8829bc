import io

import openpyxl
import pytest

from claustro import InputError, allocate, jobs
from claustro.files.writers.template_file import template_bytes
from scripts.generate import sheet_reference
from tests.support import ROOT, case, column, convert, needs_office, summary

TEMPLATE = ROOT / "workbook_templates" / "cargos.xlsx"
JOB = jobs.load("cargos")


def contents(file):
    """What a user sees; the bytes also change with the writer's version."""
    return [
        (
            sheet.title,
            [
                (c.value, c.number_format, c.comment and c.comment.text)
                for row in sheet
                for c in row
            ],
            [(str(v.sqref), v.formula1, v.formula2) for v in sheet.data_validations.dataValidation],
            {letter: round(size.width) for letter, size in sheet.column_dimensions.items()},
            len(sheet._charts),
        )
        for sheet in openpyxl.load_workbook(file)
    ]


@pytest.mark.parametrize("name", jobs.by_kind())
def test_generated_files_are_current(name):
    remedy = "run: python -m scripts.generate"
    fresh = io.BytesIO(template_bytes(jobs.template(name, with_example=True)))
    assert contents(TEMPLATE.with_stem(name)) == contents(fresh), remedy
    assert (ROOT / "docs" / "hojas.md").read_text(encoding="utf-8") == sheet_reference(), remedy


def test_it_guides_the_user():
    workbook = openpyxl.load_workbook(TEMPLATE)
    assert workbook.sheetnames[0] == "Instrucciones"
    assert "ficticio" in workbook["Instrucciones"]["A2"].value
    for declared in JOB.sheets:
        if declared.name in ("Docencia vigente", "Ronda anterior", "Política anterior"):
            continue  # a button writes it
        sheet = workbook[declared.name]
        assert (len(sheet.tables), sheet.freeze_panes) == (1, "A2")
        assert all(cell.comment.text for cell in sheet[1])
    lists = {
        str(v.sqref)[0]: v.formula1 for v in workbook["Profesores"].data_validations.dataValidation
    }
    assert lists["H"] == '"activo,mejoramiento,jubilado activo,jubilado"'
    assert workbook["Reglas"].max_row == 1 + 375
    assert len(workbook["Gráficos"]._charts) == 5
    assert ("Versión del formato", 3) in [row[:2] for row in workbook["Constantes"].values]


def test_the_example_is_a_faculty_short_of_positions():
    result = allocate(TEMPLATE)
    assert openpyxl.load_workbook(TEMPLATE)["Profesores"].max_row == 1 + 270
    assert len(result["Resultados"]) == 20
    assert summary(result)["Cargos sugeridos sin cubrir"] > 5
    (warning,) = result["Avisos"]
    assert "mejorar puede costar cargos" in warning["Aviso"]


@pytest.fixture
def blank(tmp_path):
    path = tmp_path / "cargos.xlsx"
    path.write_bytes(template_bytes(JOB.template(False)))
    return path


def test_the_blank_says_what_to_fill_in(blank):
    with pytest.raises(InputError) as raised:
        allocate(blank)
    sheets = {problem.sheet for problem in raised.value.problems}
    assert sheets == {"Profesores", "Materias", "Inscritos", "Actividades", "Constantes"}


def test_the_blank_works_with_indicators_alone(blank):
    workbook = openpyxl.load_workbook(blank)
    for row, values in enumerate(case("indicadores")["Indicadores"], start=1):
        for at, value in enumerate(values, start=1):
            workbook["Indicadores"].cell(row, at, value)
    workbook["Constantes"]["B2"] = 8
    workbook.save(blank)
    assert column(allocate(blank), "Asignados") == pytest.approx([7.04, 0, 0.96], abs=0.03)


@needs_office
@pytest.mark.slow
def test_the_chart_of_the_sets_follows_an_edit(tmp_path):
    workbook = openpyxl.load_workbook(TEMPLATE)
    edited = ["Escaso", "trapezoidal", 10, 20, 40, 70]
    for cell, value in zip(workbook["Conjuntos"]["B3:G3"][0], edited, strict=True):
        cell.value = value
    workbook.save(tmp_path / "cargos.xlsx")
    convert([tmp_path / "cargos.xlsx"], "xlsx", tmp_path / "calculado")
    sheet = openpyxl.load_workbook(tmp_path / "calculado/cargos.xlsx", data_only=True)["Gráficos"]
    drawn = [list(row[2:]) for row in sheet.values if row[0] == "I1"]
    assert drawn[1:3] == [["Escaso", 10, 20, 40, 70], ["Moderado", 30, 70, 70, 100]]
