import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from claustro.cli.entry import run
from claustro.excel.addin import install
from claustro.excel.addin.build import save_addin
from claustro.excel.addin.rehearsal import rehearse
from claustro.excel.addin.wrappers import wrappers_source
from claustro.excel.arguments import FORMULAS
from claustro.excel.reading import read_area
from tests.support import ROOT


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "José O'Neil"
    monkeypatch.setattr(Path, "home", lambda: folder)
    monkeypatch.setenv("APPDATA", str(folder / "AppData" / "Roaming"))
    return folder


def files(folder):
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
    )


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("win32", ["AppData/Roaming/Microsoft/Excel/XLSTART/claustro.xlam"]),
        (
            "darwin",
            [
                "Library/Application Scripts/com.microsoft.Excel/claustro-0.37.8.applescript",
                "Library/Group Containers/UBF8T346G9.Office/User Content.localized/"
                "Startup.localized/Excel/claustro.xlam",
            ],
        ),
    ],
)
def test_install_twice_and_uninstall(home, monkeypatch, system, expected):
    monkeypatch.setattr(install, "SYSTEM", system)
    assert [run(["excel", "instalar"]) for _ in range(2)] == [0, 0]
    assert files(home) == expected
    assert run(["excel", "desinstalar"]) == 0
    assert files(home) == []


def test_a_file_that_is_not_ours_is_neither_replaced_nor_removed(home, tmp_path):
    (tmp_path / "claustro.xlam").write_text("mío")
    assert run(["excel", "instalar", "--carpeta", str(tmp_path)]) == 2
    assert run(["excel", "construir", "--salida", str(tmp_path / "claustro.xlam")]) == 2
    run(["excel", "desinstalar", "--carpeta", str(tmp_path)])
    assert (tmp_path / "claustro.xlam").read_text() == "mío"


def test_comprobar_without_excel(home, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(install, "SYSTEM", "linux")

    def verdicts():
        status = run(["excel", "comprobar", "--carpeta", str(tmp_path)])
        return status, [line[:11].strip() for line in capsys.readouterr().out.splitlines()]

    assert verdicts() == (2, ["FALLA"])
    save_addin(tmp_path / "claustro.xlam", "/otro/python")
    assert verdicts() == (2, ["BIEN", "FALLA"])
    save_addin(tmp_path / "claustro.xlam", sys.executable)
    assert verdicts() == (0, ["BIEN", "BIEN", "SIN PROBAR"])


def test_the_rehearsal_passes_only_when_the_numbers_agree(excel, addin, tmp_path):
    def run_macro(name, arguments):
        excel.activate()
        excel.vba.excel.run(name.replace("'claustro.xlam'!", "Buttons."), *arguments)

    def evaluate(cells, text):
        """LibreOffice cannot call Python from a cell, so this does it in its place."""
        name, arguments = re.fullmatch(r"=(\w+)\((.*)\)", text).groups()
        book = excel.app.books[cells.sheet.book.name]

        def value(argument):
            sheet, is_range, address = argument.partition("!")
            if is_range:
                return read_area(book.sheets[sheet].range(address))
            return argument.strip('"') if argument[0] == '"' else float(argument)

        answer = getattr(import_module(FORMULAS[name].module), name)(
            *map(value, arguments.split(","))
        )
        cells.raw_value = 12.0 if name == "DEFICIT_DOCENTE" else answer

    wrappers_source()  # declares every formula
    excel.impl.run, excel.impl.on_formula = run_macro, evaluate
    excel.app.books.add()
    verdicts = list(rehearse(excel.app, addin, with_formulas=True))
    assert len(verdicts) == 24 + 10
    failed = [verdict.subject for verdict in verdicts if not verdict.passed]
    assert failed == ["Fórmula DEFICIT_DOCENTE"]  # the one that `evaluate` spoils
    assert (len(excel.app.books), excel.impl.alerts) == (1, [])
    assert not (tmp_path / ".claustro-comprobar").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="the macOS installer needs bash")
def test_the_macos_installer_says_what_to_do_without_python(tmp_path):
    environment = {"HOME": str(tmp_path), "PATH": str(tmp_path)}
    script = ROOT / "addin" / "Instalar.command"
    done = subprocess.run([script], env=environment, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout[:12]) == (1, "Falta Python")
    assert files(tmp_path) == []
