"""File names, locks and attributes, where Windows differs."""

import json
import shutil
import stat

import pytest

from tests.support import CASES, assert_is_the_school, case, save_workbook

REPORT = "datos - informe.xlsx"


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def assert_computes_the_school(wine, folder, *entries, **options):
    finished = wine.claustro("asignar", *entries, "--json", cwd=folder, **options)
    assert finished.status == 0, finished
    assert_is_the_school(json.loads(finished.stdout))


@pytest.mark.parametrize("name", ["datos [1].xlsx", "datos %CURSO%.xlsx", "datos $CURSO.xlsx"])
def test_an_existing_name_wins_over_its_neighbour(wine, folder, name):
    save_workbook(case("indicadores"), folder / "datos 1.xlsx")
    save_workbook(case("escuela"), folder / name)
    assert_computes_the_school(wine, folder, name, env={"CURSO": "1"})


@pytest.mark.parametrize("name", ["datos [1].xlsx", "*.csv"])
def test_a_missing_name_is_said_to_be_missing(wine, folder, name):
    save_workbook(case("escuela"), folder / "datos 1.xlsx")
    finished = wine.claustro("asignar", name, cwd=folder)
    assert finished.status == 2
    assert f"No se encuentra «{name}»" in finished.stderr


@pytest.mark.parametrize("name", ["año [1]", "~"])
def test_a_wildcard_in_a_folder_named_like_a_pattern(wine, folder, name):
    shutil.copytree(CASES / "indicadores", folder / "año 1")
    shutil.copytree(CASES / "escuela", folder / name)
    assert_computes_the_school(wine, folder, f"{name}\\*.csv")


def test_a_tilde_is_the_users_folder(wine, folder):
    save_workbook(case("escuela"), folder / "datos.xlsx")
    assert_computes_the_school(wine, wine.drive, f"~\\Documents\\{folder.name}\\datos.xlsx")


def test_outputs_get_the_names_typed(wine, folder):
    neighbours = ["r 1.fis", "r 1.xlsx"]
    for name in neighbours:
        (folder / name).touch()
    outputs = ["--salida", "r [1].xlsx", "--exportar", "r [1].fis"]
    assert_computes_the_school(wine, folder, CASES / "escuela", *outputs)
    assert names(folder) == [*neighbours, "r [1].fis", "r [1].xlsx"]
    assert [(folder / name).stat().st_size for name in neighbours] == [0, 0]


@pytest.fixture
def report(wine, folder):
    save_workbook(case("escuela"), folder / "datos.xlsx")
    assert wine.claustro("asignar", "datos.xlsx", cwd=folder).status == 0
    return folder / REPORT


def refusal(wine, report):
    """Return the message of a second run, which must leave the folder as it was."""
    before = report.read_bytes()
    finished = wine.claustro("asignar", "datos.xlsx", cwd=report.parent)
    assert finished.status == 2
    assert names(report.parent) == [REPORT, "datos.xlsx"]
    assert report.read_bytes() == before
    return finished.stderr


def test_a_read_only_report(wine, report):
    report.chmod(stat.S_IREAD)
    message = refusal(wine, report)
    assert "es de solo lectura" in message
    assert "abierto" not in message


def test_a_report_open_in_another_program(wine, report):
    with wine.holding(report):
        assert "abierto en algún programa" in refusal(wine, report)


def test_a_scratch_folder_goes_though_it_has_a_file_held_and_one_read_only(wine, folder):
    code = """
import os, stat, threading
from pathlib import Path
from claustro.scratch import scratch_folder

with scratch_folder(Path.cwd()) as folder:
    (folder / "protected").touch()
    os.chmod(folder / "protected", stat.S_IREAD)
    threading.Timer(0.2, (folder / "held").open("w").close).start()
print(os.listdir())
"""
    assert wine.python("-c", code, cwd=folder) == (0, "[]\n", "")
