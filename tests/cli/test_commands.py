import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from claustro.cli.entry import run
from claustro.files.fault_log import log_path
from tests.support import CASES, case, column, put, save_csv, save_workbook

SCHOOL = str(CASES / "escuela")


@pytest.fixture
def claustro(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run(list(map(str, arguments))), *capsys.readouterr())


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def test_from_a_new_workbook_to_its_report(claustro):
    assert claustro("nuevo", "cargos", "--ejemplo")[0] == 0
    before = Path("cargos.xlsx").read_bytes()
    for _ in range(2):
        status, out, err = claustro("asignar", "cargos.xlsx")
    assert (status, err.count("\n- ")) == (0, 1)
    assert "mejorar puede costar cargos" in err  # as the paper's rules do on the example
    assert "Investigación de Operaciones" in out
    assert names() == ["cargos - informe.xlsx", "cargos.xlsx"]
    assert claustro("nuevo", "cargos")[0] == 2
    assert Path("cargos.xlsx").read_bytes() == before


def test_the_terminal_shows_the_table(claustro):
    _, out, _ = claustro("asignar", SCHOOL, "--salida", "r.xlsx")
    expected = "Control 200,00 127,40 84,60 3,23 0,00 54,29 0,00 0,00"
    assert expected in [" ".join(line.split()) for line in out.splitlines()]


def test_the_default_name_steps_aside_for_a_users_file(claustro):
    shutil.copytree(SCHOOL, "datos")
    Path("datos - informe.xlsx").write_text("mío")
    claustro("asignar", "datos")
    assert names() == ["datos", "datos - informe (2).xlsx", "datos - informe.xlsx"]
    claustro("asignar", *Path("datos").iterdir())
    assert "informe.xlsx" in names("datos")


def test_json_is_alone_unrounded_and_writes_nothing(claustro):
    workbook = save_workbook(put(case("escuela"), "Profesores!J3", "Civil"), Path("e.xlsx"))
    settings = ["--fijar", "cargos disponibles=9", "--fijar", "Cargos disponibles = 2,5"]
    status, out, err = claustro("asignar", workbook, "--json", *settings)
    result = json.loads(out)
    assert (status, names()) == (0, ["e.xlsx"])
    assert column(result, "R")[1] == pytest.approx(187 / 30, abs=1e-12)
    assert sum(column(result, "Asignados")) == pytest.approx(2.5)
    assert result["Avisos"][0]["Aviso"] in err
    assert json.loads(claustro("asignar", workbook, "--json", "--salida", "r.xlsx")[1])
    assert names() == ["e.xlsx", "r.xlsx"]


def test_bad_input_lists_everything_and_writes_nothing(claustro):
    sheets = put(case("escuela"), "Materias!L3", 0)
    for row in (2, 3, 4, 5, 6, 7, 20):
        put(sheets, f"Profesores!F{row}", "XX")
    status, out, err = claustro("asignar", save_csv(sheets, Path("datos")))
    assert (status, out, names()) == (2, "", ["datos"])
    assert "hay 8 problemas" in err
    assert (
        "Hoja Profesores (Profesores.csv), celdas F2:F7 y F20 (7 en total), «Dedicación» = «XX»"
        in err
    )
    assert (
        "celda L3, «Límite» = «0»: No puede ser cero. Escriba un número entero mayor que 0." in err
    )


def test_planificar_and_its_exit_statuses(claustro):
    claustro("nuevo", "metas", "--ejemplo")
    status, out, _ = claustro("planificar", "metas.xlsx", "--curva")
    assert (status, "cuesta 2 089 200 al año" in out) == (0, True)
    again = json.loads(claustro("planificar", "metas - informe.xlsx", "--json")[1])
    assert (len(again["Curva de presupuesto"]), again["Avisos"]) == (11, [])
    assert column(again, "Desvío", "Niveles") == [0, 0, 29]

    strict = ["--fijar", "Enteros=sí", "--fijar", "Intervalos=exigir"]
    status, out, _ = claustro("planificar", "metas.xlsx", *strict, "--salida", "no.xlsx")
    assert (status, "No hay plan para «C»" in out, "no.xlsx" in names()) == (1, True, True)
    assert claustro("planificar", "metas.xlsx", "--fijar", "Solver=otro")[0] == 2


def test_names_are_not_terminal_markup(claustro):
    sheets = put(case("indicadores"), "Indicadores!A2", "[/bold] :smile: \x1b[31m")
    _, out, _ = claustro("asignar", save_csv(sheets, Path("datos")))
    assert "[/bold] :smile: [31m" in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "Órdenes:"),
        (["asignr"], "¿Quiso decir «asignar»?"),
        (["asignar"], "Falta ENTRADA."),
        (["asignar", "x", "--jsn"], "No existe la opción --jsn"),
        (["asignar", "x", "--salida"], "le falta su valor"),
        (["asignar", "x", "--fijar", "HC"], "No se entiende --fijar"),
        (["asignar", "x.xlsx"], "No se encuentra"),
        (["planificar", SCHOOL], "Use «claustro asignar»"),
        (["nuevo", "otro"], "Escriba cargos"),
        (["nuevo", "cargos", "más"], "Sobran o faltan"),
    ],
)
def test_usage_errors_are_spanish(claustro, arguments, words):
    status, _, err = claustro(*arguments)
    assert status == 2
    assert words in err


@pytest.mark.parametrize("command", [[], ["asignar"], ["planificar"], ["nuevo"], ["excel"]])
def test_help_is_spanish(claustro, command):
    status, out, _ = claustro(*command, "--ayuda")
    assert (status, out[:13]) == (0, "Uso: claustro")
    assert not {"usage:", "options:", "[options]", "show", "commands:"} & set(out.lower().split())


def test_our_own_fault_is_no_traceback_and_is_not_blamed_on_the_input(claustro, monkeypatch):
    monkeypatch.setattr("claustro.faculty.allocating.share_out", None)
    status, _, err = claustro("asignar", SCHOOL, "--json")
    assert (status, "error interno" in err) == (3, True)
    assert str(log_path()) in " ".join(err.split("\n"))
    assert "claustro.faculty.allocating" in log_path().read_text(encoding="utf-8")


def test_a_real_process_under_a_legacy_code_page_and_without_heavy_imports():
    command = [sys.executable, "-X", "importtime", "-m", "claustro", "asignar", SCHOOL, "--json"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp437"}
    )
    assert column(json.loads(done.stdout), "Departamento")[2] == "Computación"
    imported = {line.split()[-1] for line in done.stderr.decode().splitlines() if line}
    assert "numpy" in imported
    assert not imported & {"pandas", "scipy", "xlsxwriter", "rich", "xlwings", "pulp", "highspy"}


def test_one_kind_of_report_does_not_replace_another(tmp_path):
    sheets = case("indicadores") | {
        "Reglas": [["I1", "I2", "I3", "I4", "Prioridad"], [*"****", "Baja"]]
    }
    book = str(save_workbook(sheets, tmp_path / "d.xlsx"))
    for arguments in (["asignar"], ["asignar", "--sin-nombres"], ["revisar"]):
        assert run([*arguments, book]) == 0
    expected = {"d", "d - informe", "d - informe sin nombres", "d - revisión"}
    assert {path.stem for path in tmp_path.iterdir()} == expected


def test_the_list_of_commands_cuts_no_sentence_short(claustro):
    _, out, _ = claustro("--ayuda")
    assert "importar" in out and "..." not in out.partition("Órdenes:")[2]
