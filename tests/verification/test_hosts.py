"""The command `verificar`, and the function `verify`."""

import json
import subprocess
import sys

import openpyxl
import pytest

import claustro
from claustro.cli.entry import run
from tests.support import CASES, case, save_workbook, summary
from tests.verification.helpers import saved_report


def edited(path, target, sheet, address, value):
    workbook = openpyxl.load_workbook(path)
    workbook[sheet][address] = value
    workbook.save(target)
    return target


@pytest.fixture(scope="module")
def small_report(tmp_path_factory):
    sheets = case("indicadores") | {
        "Reglas": [["I1", "I2", "I3", "I4", "Prioridad"], [*"****", "Baja"]]
    }
    return saved_report(sheets, tmp_path_factory.mktemp("small") / "informe.xlsx")


def test_a_pass_is_status_0_and_changes_no_file(small_report, capsys):
    before = small_report.read_bytes()
    assert run(["verificar", str(small_report)]) == 0
    assert capsys.readouterr().out.startswith("Verificado: las 57 cifras")
    assert (small_report.read_bytes(), list(small_report.parent.iterdir())) == (
        before,
        [small_report],
    )


def test_a_difference_is_status_1_with_its_cell_and_both_values(small_report, tmp_path, capsys):
    path = edited(small_report, tmp_path / "a.xlsx", "Resultados", "F5", 8.5)
    assert run(["verificar", str(path)]) == 1
    first, verdict, *_ = capsys.readouterr().out.splitlines()
    assert (
        first == "- Hoja Resultados, celda F5. R de A: el informe tiene 8,5, y el cálculo da 7,68."
    )
    assert verdict.startswith("NO COINCIDE: hay 1 diferencia")


def test_an_incomplete_check_is_status_1_and_json_equals_the_function(
    small_report, tmp_path, capsys
):
    path = edited(small_report, tmp_path / "a.xlsx", "Constantes", "A2", "Cupos")
    assert run(["verificar", str(path), "--json"]) == 1
    result = claustro.verify(path)
    assert json.loads(capsys.readouterr().out) == result
    assert summary(result)["Veredicto"] == "Verificación incompleta"
    assert list(claustro.frames(result)["Verificación"]["Celda"]) == ["B2", "", "I4", "J4"]


def test_what_is_no_report_is_status_2(small_report, tmp_path, capsys):
    (tmp_path / "cortado.xlsx").write_bytes(small_report.read_bytes()[:3000])
    (tmp_path / "vacío.xlsx").touch()
    files = {
        tmp_path / "falta.xlsx": "No se encuentra",
        tmp_path / "cortado.xlsx": "está dañado",
        tmp_path / "vacío.xlsx": "está dañado",
        CASES / "escuela" / "Materias.csv": "no es un libro .xlsx",
        save_workbook(case("indicadores"), tmp_path / "datos.xlsx"): "no es un informe",
        save_workbook({"Resultados": [["Nota"], [1]]}, tmp_path / "otro.xlsx"): "no es un informe",
    }
    for path, words in files.items():
        assert run(["verificar", str(path)]) == 2
        assert words in capsys.readouterr().err
    with pytest.raises(claustro.FileError):
        claustro.verify(tmp_path / "datos.xlsx")


@pytest.mark.slow
def test_only_this_click_imports_the_slow_libraries(school_report):
    """The add-in hides pandas while xlwings loads, and the verification must still get it."""
    script = f"""
import sys, claustro.excel.macros, claustro.excel.host, claustro.cli.entry
assert not {{"pandas", "openpyxl", "scipy", "skfuzzy"}} & set(sys.modules)
assert claustro.cli.entry.run(["verificar", {str(school_report)!r}]) == 0
assert not {{"networkx", "matplotlib"}} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
