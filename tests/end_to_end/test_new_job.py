"""The job of docs/adding-a-job.md, added as that page says: one folder, and one line."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGE = (ROOT / "docs" / "adding-a-job.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"^`(src/\S+)`:\n\n```python\n(.*?)```", PAGE, re.MULTILINE | re.DOTALL))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A copy of the project that has the new job."""
    root = tmp_path_factory.mktemp("project")
    for name in ("src", "addin", "scripts", "benchmarks", "docs", "tests", "workbook_templates"):
        shutil.copytree(ROOT / name, root / name)
    shutil.copy(ROOT / "pyproject.toml", root)
    assert {name.rpartition("/")[0] for name in FILES} == {"src/claustro/jobs/hours"}
    (root / "src/claustro/jobs/hours").mkdir()
    for name, source in FILES.items():
        (root / name).write_text(source, encoding="utf-8")
    listing = root / "src/claustro/jobs/__init__.py"
    text = listing.read_text(encoding="utf-8")
    listing.write_text(text.replace('",\n]\n', '",\n    "hours",\n]\n', 1), encoding="utf-8")
    return root


def python(project, *arguments):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=project,
        env=os.environ | {"PYTHONPATH": str(project / "src")},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_it_gets_its_commands(project):
    python(project, "-m", "claustro", "nuevo", "horas", "--ejemplo")
    result = json.loads(python(project, "-m", "claustro", "sumar", "horas.xlsx", "--json"))
    assert result["Totales"] == [
        {"Departamento": "Física", "Horas": 4 + 6},
        {"Departamento": "Química", "Horas": 3},
    ]


def test_it_gets_its_buttons_its_formula_and_its_rows_in_the_reference(project):
    script = """
from claustro.excel.addin import ribbon, wrappers
from scripts.reference import command_reference
print(ribbon.ribbon_xml().decode("ascii", "ignore"), ribbon.callbacks_source())
print(wrappers.wrappers_source().encode(), command_reference().encode())
"""
    text = python(project, "-c", script)
    for name in ("ClaustroAddHours", "ClaustroNewBlankHours", "ClaustroNewExampleHours"):
        assert f'onAction="{name}"' in text
        assert f"Public Sub {name}(" in text
    assert "Public Function HORAS_TOTALES(horas)" in text
    assert "| `sumar` | Sumar horas | `horas` | `Totales`, `Avisos` |" in text


@pytest.mark.slow
def test_comprobar_presses_its_buttons_and_tries_its_formula(project):
    test = "tests/excel/test_check.py::test_on_windows_it_passes_only_where_the_numbers_agree"
    output = python(project, "-m", "pytest", "-s", "-p", "no:xdist", test)
    for subject in ("Botón Sumar horas", "Fórmula HORAS_TOTALES", "Horas, con ejemplo"):
        assert subject in output


@pytest.mark.slow
def test_it_passes_lint(project):
    python(project, "-m", "ruff", "check")
    python(project, "-m", "ruff", "format", "--check", "src")
    python(project, "-m", "mypy", "src/claustro/jobs/hours")
    script = "import sys; from importlinter import cli; sys.exit(cli.lint_imports(no_cache=True))"
    assert "0 broken" in python(project, "-c", script)
