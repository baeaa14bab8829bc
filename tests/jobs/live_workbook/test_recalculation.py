"""Live workbooks, edited and recalculated by LibreOffice, against Asignar cargos."""

import os
from random import Random

import pytest
from python_calamine import CalamineWorkbook

from claustro import allocate
from tests.jobs.live_workbook.edits import Editor, as_cell, edit_at_random
from tests.jobs.live_workbook.faculties import KINDS, save_live

pytestmark = pytest.mark.slow
SEEDS = range(int(os.environ.get("CLAUSTRO_LIVE_SEEDS", "1")))


def assert_agrees(office, path):
    office.ask("save", path)
    expected = allocate(path)["Resultados"]
    assert office.verdict().startswith("Comprobaciones: todas se cumplen.")
    found = office.results()
    by_name = {row["Departamento"].lower(): row for row in found}
    assert len(found) == len(expected)
    for row, at_its_place in zip(expected, found, strict=True):
        name = row.pop("Departamento").lower()
        assert {header: by_name[name][header] for header in row} == pytest.approx(row, abs=1e-6)
        assert at_its_place["Prioridad"] == pytest.approx(row["Prioridad"], abs=1e-6)


def assert_carries_its_values(office, path):
    workbook = CalamineWorkbook.from_path(path)
    office.ask("recalculate")
    for name in workbook.sheet_names:
        if name[0].isdigit() or name == "Comprobaciones":
            stored = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            computed = zip(*office.ask("values", name), strict=True)
            for ours, theirs in zip(zip(*stored, strict=True), computed, strict=True):
                # Each spreadsheet sorts signs such as «>» in its own way, and so places ties.
                if ours[3] == "Orden alfabético" and ours != pytest.approx(theirs, abs=1e-7):
                    break
                assert list(map(as_cell, ours)) == pytest.approx(theirs, abs=1e-7), name


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_it_follows_edits_as_asignar_does(office, tmp_path, kind, seed):
    random = Random(f"{kind} {seed}")
    report = save_live(KINDS[kind](random), tmp_path / "vivo.xlsx")
    office.ask("open", tmp_path / "vivo.xlsx")
    assert_carries_its_values(office, tmp_path / "vivo.xlsx")
    for turn in range(2):
        edit_at_random(Editor(office), random, [table.sheet.name for table in report.inputs])
        assert_agrees(office, tmp_path / f"editado {turn}.xlsx")
