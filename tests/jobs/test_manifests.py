"""What the hosts take from the manifests, and how a workbook's kind is told."""

import re
import subprocess
import sys

import openpyxl
import pytest

from claustro import jobs
from claustro.buttons.catalogue import all_buttons
from claustro.files.inputs import read_inputs
from claustro.files.writers.template_file import save_template
from scripts.reference import with_command_reference
from tests.support import CASES, ROOT, case, sources


def test_the_manifests_import_no_job_and_no_library():
    script = "import sys, claustro.buttons.catalogue as c; c.edition(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    modules = done.stdout.split()
    of_jobs = {name for name in modules if re.match(r"claustro\.jobs\.\w+\.", name)}
    assert of_jobs == {f"claustro.jobs.{folder}.manifest" for folder in jobs.FOLDERS}
    assert not {"numpy", "xlwings", "xlsxwriter", "pandas"}.intersection(modules)


def test_actions_commands_and_formulas_are_distinct():
    actions = [button.action for button, _ in all_buttons()]
    commands = [entry.command for each in jobs.manifests() for entry in each.entries]
    formulas = [name for each in jobs.manifests() for name in each.formulas]
    for names in (actions, commands, formulas):
        assert len({name.lower() for name in names}) == len(names)
    assert all(re.fullmatch("[a-z][A-Za-z]*", action) for action in actions)


def test_the_reference_is_up_to_date():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert "claustro asignar ENTRADA..." in page
    assert with_command_reference(page) == page, "Run `make generate`."


def test_a_new_workbook_states_its_kind_whatever_else_it_holds(tmp_path):
    """It has more sheets of another job than of its own, so its sheets alone would mislead."""
    save_template(jobs.template("modelo", with_example=True), tmp_path / "a.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for name in ("Profesores", "Materias", "Inscritos", "Actividades", "Reglas"):
        workbook.create_sheet(name)
    workbook.save(tmp_path / "a.xlsx")
    found = read_inputs([tmp_path / "a.xlsx"]).sources
    assert jobs.kind_of(found) == "modelo"
    assert jobs.kind_of([each for each in found if each.name != "Instrucciones"]) == "cargos"


@pytest.mark.parametrize("stated", ["metas", "futuro"])
def test_a_stated_kind_with_none_of_its_sheets_does_not_count(stated):
    instructions = [[f"Claustro · tipo de libro: {stated} · versión del formato: 1"]]
    assert jobs.kind_of(sources(case("indicadores") | {"Instrucciones": instructions})) == "cargos"


@pytest.mark.parametrize("kind", ["cargos", "metas", "personal", "modelo"])
def test_an_older_workbook_is_told_by_its_sheets(kind):
    assert jobs.kind_of(read_inputs([CASES / "format-1" / f"{kind}.xlsx"]).sources) == kind
