"""demo.bat and test.bat, run by cmd."""

import shutil

import pytest

from tests.end_to_end.windows.batch import (
    assert_says,
    copy_checkout,
    path_with,
    strangers_variables,
)
from tests.end_to_end.windows.wine import LONG_RUN


@pytest.fixture
def checkout(folder):
    return copy_checkout(folder)


@pytest.fixture
def run(wine, folder, checkout):
    usual = strangers_variables(folder) | {"PATH": path_with(wine, wine.base_python.parent)}

    def run(script, arguments="", **variables):
        line = f'"{wine.path(checkout / script)}" {arguments}'
        finished = wine.cmd(line, env=usual | variables, timeout=LONG_RUN)
        return finished.status, finished.stdout + finished.stderr

    return run


def test_demo_over_a_damaged_environment_and_then_the_tests(wine, checkout, run):
    (checkout / ".venv/Scripts").mkdir(parents=True)
    shutil.copy(wine.base_python, checkout / ".venv/Scripts")
    (checkout / ".venv/pyvenv.cfg").write_text("home = C:\\Python quitado\n")
    assert_says(run("demo.bat"), 0, "Investigación de Operaciones")
    assert (checkout / "demo/cargos - informe.xlsx").is_file()

    (checkout / "demo/cargos.xlsx").write_bytes(b"\0 no workbook")
    assert_says(run("demo.bat"), 2, "cargos.xlsx")

    (checkout / "tests/test_two.py").write_text(
        "def test_passes(): import claustro, openpyxl\ndef test_fails(): assert False\n"
    )
    assert_says(run("test.bat", r"-q tests\test_two.py"), 1, "1 failed, 1 passed")
    assert_says(run("test.bat", r"-q tests\test_scratch.py tests\files\test_disk.py"), 0, "passed")


@pytest.mark.parametrize("script", ["demo.bat", "test.bat"])
def test_without_python(wine, run, script):
    assert_says(run(script, PATH=path_with(wine)), 1, "Falta Python")


def test_where_no_environment_can_be_made(checkout, run):
    (checkout / ".venv").touch()
    assert_says(run("demo.bat"), 1, "no pudo crear")


def test_without_the_packages(checkout, run):
    assert_says(run("demo.bat", PIP_FIND_LINKS=""), 1, "No se pudieron instalar")
    assert not (checkout / "demo").exists()
