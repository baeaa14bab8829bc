"""Every command gives on Windows what it gives on Linux. An exit status alone would hide faults."""

import json
import math
import shutil
import subprocess
import sys

import openpyxl
import pytest

from tests.support import CASES

# Compilers and numpy versions round differently. The absolute part is for what should be zero.
TOLERANCE = {"rel_tol": 1e-9, "abs_tol": 1e-9}
KINDS = ("cargos", "metas", "personal", "modelo")


def on_linux(*arguments, cwd):
    command = [sys.executable, "-m", "claustro", *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")


def leaves(value, place=""):
    """Return each text and number of a JSON value, by where it stands."""
    if isinstance(value, dict) and value:
        children = value.items()
    elif isinstance(value, list) and value:
        children = enumerate(value)
    else:
        return {place: value}
    found = {}
    for key, child in children:
        found |= leaves(child, f"{place}/{key}")
    return found


def assert_agree(windows, linux):
    found, expected = leaves(windows), leaves(linux)
    differences = [
        f"{place}: {found.get(place, 'absent')!r}, on Linux {expected.get(place, 'absent')!r}"
        for place in found | expected
        if not is_same(found.get(place, "absent"), expected.get(place, "absent"))
    ]
    assert not differences, "\n".join(differences[:20])


def is_same(first, second):
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, **TOLERANCE)
    return first == second


def cells(path):
    workbook = openpyxl.load_workbook(path)
    return {sheet.title: list(map(list, sheet.values)) for sheet in workbook}


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    for kind in KINDS:
        assert on_linux("nuevo", kind, "--ejemplo", cwd=folder).returncode == 0
    shutil.copy(CASES / "format-1/escenarios.xlsx", folder)
    for name in ("escuela", "telefonica"):
        shutil.copytree(CASES / name, folder / name)
    (folder / "puntos.csv").write_text("I1,I2,I3,I4\n20,30,40,50\n80,70,60,50\n0,100,0,100\n")
    return folder


@pytest.fixture
def compare(wine, folder, examples):
    """Run a command on both systems, and return its JSON once they are found to agree."""
    shutil.copytree(examples, folder, dirs_exist_ok=True)
    # Letters outside the ANSI code page. HiGHS cannot open a file there by its full name.
    temp = folder / "Łukasz 李 (tmp)"
    temp.mkdir()

    def compare(*arguments, windows_only=(), status=0):
        linux = on_linux(*arguments, "--json", cwd=folder)
        variables = {"TEMP": temp, "TMP": temp}
        windows = wine.claustro(*arguments, "--json", *windows_only, cwd=folder, env=variables)
        assert (windows.status, linux.returncode) == (status, status), windows.stderr
        result = json.loads(windows.stdout)
        assert_agree(result, json.loads(linux.stdout))
        assert list(temp.iterdir()) == []
        return result

    return compare


def solver(result):
    (row,) = [row for row in result["Resumen"] if row["Concepto"] == "Solver"]
    return row["Valor"]


def test_asignar_with_every_analysis(compare, folder):
    analyses = ["--escenarios", "--futuro", "--firmeza", "--mejoras"]
    result = compare("asignar", "escenarios.xlsx", *analyses, windows_only=["--salida", "r.xlsx"])
    sheet = openpyxl.load_workbook(folder / "r.xlsx")["Resultados"]
    written = {value for row in sheet.values for value in row}
    assert written >= {row["Departamento"] for row in result["Resultados"]}


@pytest.mark.parametrize("entry", ["cargos.xlsx", "escuela"])
def test_asignar(compare, entry):
    assert compare("asignar", entry)["Resultados"]


def test_revisar_and_inferir_with_the_system_it_exports(compare):
    compare("revisar", "cargos.xlsx", windows_only=["--exportar", "política.fis"])
    from_file = compare("inferir", "política.fis", "puntos.csv")
    assert len(next(iter(from_file.values()))) == 3


@pytest.mark.parametrize(
    ("command", "entry"),
    [("planificar", "metas.xlsx"), ("disenar", "personal.xlsx"), ("resolver", "modelo.xlsx")],
)
@pytest.mark.parametrize("name", ["CBC", "HiGHS"])
def test_the_solver_asked_for_answers(compare, command, entry, name):
    assert solver(compare(command, entry, "--fijar", f"Solver={name}")) == name


def test_planificar_with_its_curve(compare):
    assert "Curva de presupuesto" in compare("planificar", "metas.xlsx", "--curva")


def test_planificar_in_whole_numbers_with_no_plan(compare):
    strict = ["--fijar", "Enteros=sí", "--fijar", "Intervalos=exigir"]
    assert "Planta" not in compare("planificar", "metas.xlsx", *strict, status=1)


def test_disenar_from_csv_files_with_a_conflict(compare):
    assert "Conflicto" in compare("disenar", "telefonica")


@pytest.mark.parametrize("name", ["exportación.lp", "exportación.mps"])
def test_a_model_is_exported_and_read_again(compare, folder, name):
    compare("resolver", "modelo.xlsx", windows_only=["--exportar", name])
    on_linux("resolver", "modelo.xlsx", "--json", "--exportar", f"linux {name}", cwd=folder)
    assert (folder / name).read_bytes() == (folder / f"linux {name}").read_bytes()
    assert solver(compare("resolver", name)) == "CBC"


@pytest.mark.parametrize("kind", KINDS)
def test_nuevo(wine, folder, examples, kind):
    assert wine.claustro("nuevo", kind, "--ejemplo", cwd=folder).status == 0
    assert_agree(cells(folder / f"{kind}.xlsx"), cells(examples / f"{kind}.xlsx"))


@pytest.mark.parametrize("entry", ["escuela", "modelo.lp"])
def test_importar(wine, folder, entry):
    shutil.copytree(CASES / "escuela", folder / "escuela")
    (folder / "modelo.lp").write_text("Minimize\n obj: x\nSubject To\n c: 3 x >= 6\nEnd\n")
    assert wine.claustro("importar", entry, "--salida", "windows.xlsx", cwd=folder).status == 0
    on_linux("importar", entry, "--salida", "linux.xlsx", cwd=folder)
    assert_agree(cells(folder / "windows.xlsx"), cells(folder / "linux.xlsx"))
