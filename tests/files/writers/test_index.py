"""A report's index and its tabs' colours."""

import zipfile

import openpyxl
import pytest

from claustro import allocate, design, jobs, plan, solve
from claustro.files.preparing.workbook import prepared
from claustro.files.writers.template_file import template_bytes
from claustro.reports.provenance import is_as_written
from tests.support import CASES

RUN = {"cargos": allocate, "metas": plan, "personal": design, "modelo": solve}


def example(kind, folder):
    path = folder / f"{kind}.xlsx"
    path.write_bytes(template_bytes(jobs.template(kind, with_example=True)))
    return path


def assert_indexed(path):
    """Every sheet has an inner link, under a heading of its tab's colour."""
    workbook = openpyxl.load_workbook(path)
    colours, heading_colour = {}, None
    for cell in workbook["Índice"]["A"]:
        if cell.fill.fill_type:
            heading_colour = cell.fill.fgColor.rgb
        elif cell.hyperlink:
            assert (cell.hyperlink.location, cell.hyperlink.target) == (f"'{cell.value}'!A1", None)
            assert cell.offset(column=1).value
            colours[cell.value] = heading_colour
    others = [sheet for sheet in workbook if sheet.title != "Índice"]
    assert colours == {sheet.title: sheet.sheet_properties.tabColor.rgb for sheet in others}
    with zipfile.ZipFile(path) as archive:
        assert not any(b"External" in archive.read(name) for name in archive.namelist())
    return workbook


@pytest.mark.parametrize("kind", RUN)
def test_a_report_lists_every_sheet(kind, tmp_path):
    template, report = example(kind, tmp_path), tmp_path / "informe.xlsx"
    first = RUN[kind](template, output=report)
    workbook = assert_indexed(report)
    main = next(iter(first))
    assert workbook.active.title == workbook.sheetnames[0] == main
    assert is_as_written("Índice", list(workbook["Índice"].values))
    again = RUN[kind](report)
    assert again[main] == first[main]
    assert len(again["Avisos"]) == len(first["Avisos"])


def test_data_policy_results_and_workings_have_a_colour_each(tmp_path):
    allocate(CASES / "escuela", output=tmp_path / "informe.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "informe.xlsx")
    groups = [
        ("Profesores", "Inscritos"),
        ("Constantes", "Conjuntos", "Reglas"),
        ("Resultados", "Cargos", "Avisos"),
        ("Déficit por área", "Carga por materia"),
    ]
    colours = [{workbook[name].sheet_properties.tabColor.rgb for name in each} for each in groups]
    assert [len(each) for each in colours] == [1, 1, 1, 1]
    assert len(set.union(*colours)) == 4


def test_importing_a_workbook_says_nothing_of_its_index(tmp_path):
    workbook = prepared([example("modelo", tmp_path)])
    assert (workbook.notices, workbook.raw_sheets, workbook.proposed) == ([], [], 0)
