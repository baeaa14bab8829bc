"""A blank workbook, filled in by someone who goes by its headers alone."""

import io
from datetime import date

import openpyxl
import pytest

from claustro import allocate, close_round, jobs, live_workbook, prepare, verify
from claustro.files.writers.input_headers import guiding_headers
from claustro.files.writers.template_file import template_bytes
from claustro.tables.cleaning.header import columns_by_key
from claustro.tables.text import label_key
from tests.support import by_department

TYPED = {
    "Profesores": [
        (date(1995, 3, 1), "DE", "activo", "Física"),
        (date(2010, 3, 1), "MT", "activo", "Física"),
        (date(2018, 3, 1), "DE", "activo", "Física"),
        (date(2012, 3, 1), "TC", "activo", "Química"),
        (date(2015, 3, 1), "MT", "activo", "Química"),
    ],
    "Materias": [
        ("F1", "Física", 30, "Mecánica", 4, 2),
        ("F2", "Física", 30, "Óptica", 4),
        ("Q1", "Química", 25, "Química general", 4, None, 3),
    ],
    "Inscritos": [("F1", 180), ("F2", 90), ("Q1", 125)],
    "Actividades": [("Física", 2025, 20, 12, 5), ("Química", 2025, 15, 8, 3)],
}


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    workbook = openpyxl.load_workbook(io.BytesIO(template_bytes(jobs.template("cargos", False))))
    for name, rows in TYPED.items():
        for row, values in enumerate(rows, start=2):
            for column, value in enumerate(values, start=1):
                workbook[name].cell(row, column, value)
    workbook["Constantes"]["B2"] = 2
    path = tmp_path_factory.mktemp("typed") / "cargos.xlsx"
    workbook.save(path)
    return path


def test_required_columns_come_first_and_are_marked(typed):
    workbook = openpyxl.load_workbook(typed)
    for name, required in {
        "Profesores": 4,
        "Materias": 3,
        "Inscritos": 2,
        "Actividades": 5,
    }.items():
        marks = [cell.value.startswith("* ") for cell in workbook[name][1]]
        assert all(marks[:required]) and not any(marks[required:])
    assert workbook["Profesores"]["B1"].value == "* Dedicación"
    assert workbook["Materias"]["E1"].value == "Horas de teoría (HCT)"
    rules = workbook["Profesores"].data_validations.dataValidation
    prompts = {str(rule.sqref)[0]: rule.prompt for rule in rules}
    assert "«TC»" in prompts["B"] and "«jubilado»" in prompts["C"]


@pytest.mark.parametrize("kind", jobs.by_kind())
def test_every_header_is_read_as_its_own_column(kind):
    for sheet in jobs.load(kind).sheets:
        known = columns_by_key(sheet)
        assert [known[label_key(each.text)] for each in guiding_headers(sheet)] == [*sheet.columns]


def test_five_professors_and_three_courses_reach_a_result(typed):
    # Física: 6 sections of 4·3 + 2·2 hours and 3 of 4·3 are 132 hours, or 4.4 professors, for 2.5.
    # Química: 5 sections of 4·3 + 3·2 are 90 hours, or 3 professors, for 1.5.
    results = by_department(allocate(typed))
    assert (results["Física"]["R"], results["Química"]["R"]) == pytest.approx((1.9, 1.5))
    assert (results["Física"]["I1"], results["Química"]["I3"]) == pytest.approx((120, 75))


@pytest.mark.slow
def test_the_other_readers_take_its_headers(typed, tmp_path):
    first = allocate(typed, output=tmp_path / "informe.xlsx")
    prepare(typed, output=tmp_path / "preparado.xlsx")
    assert allocate(tmp_path / "preparado.xlsx")["Resultados"] == first["Resultados"]
    live_workbook(typed, output=tmp_path / "vivo.xlsx")
    assert verify(tmp_path / "vivo.xlsx")["Resumen"][0]["Valor"] == "Verificado"
    # As the buttons leave it: results beside the sheets that were typed.
    report, source = (
        openpyxl.load_workbook(tmp_path / "informe.xlsx"),
        openpyxl.load_workbook(typed),
    )
    for name in TYPED:
        del report[name]
        sheet = report.create_sheet(name)
        for row in source[name].values:
            sheet.append(row)
    del report["Simulador"]  # openpyxl would save its formulas without their values
    report.save(tmp_path / "con botones.xlsx")
    assert verify(tmp_path / "con botones.xlsx")["Resumen"][0]["Valor"] == "Verificado"


@pytest.mark.slow
def test_the_next_rounds_workbook_keeps_the_columns_as_they_were_typed(typed, tmp_path):
    close_round(typed, output=tmp_path / "siguiente.xlsx")
    before, after = map(openpyxl.load_workbook, (typed, tmp_path / "siguiente.xlsx"))
    for name in TYPED:
        assert list(after[name].values) == list(before[name].values)
