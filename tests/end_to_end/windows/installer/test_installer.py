"""Instalar-Claustro.exe, from the first installation to its removal."""

import ast
import re
import shutil
import subprocess
import sys

import openpyxl
import pytest

from claustro.buttons.catalogue import all_buttons
from claustro.cli.commands import all_commands
from claustro.excel.addin.wrappers import declared_formulas
from claustro.version import __version__
from scripts.installer import build, pins
from scripts.windows import embeddable
from tests.end_to_end.windows.batch import assert_says, strangers_variables
from tests.end_to_end.windows.installer.computer import wait_until
from tests.support import CASES, ROOT

pytestmark = pytest.mark.xdist_group("installer")
FAILED, IN_USE, ALREADY_RUNNING = 2, 3, 4
# What only macOS or LibreOffice's own Python has.
OF_OTHER_HOSTS = ("aem", "appscript", "com", "uno", "unohelper")
BINARIES = (".dll", ".exe", ".pyd")
INSTALLED = {"programa", "Desinstalar.exe"}
AFTER_A_FAILURE = INSTALLED | {"instalacion.log"}


@pytest.fixture(scope="module")
def broken_installer(windows_cache, tmp_path_factory):
    """One whose Python has no Claustro, as when an antivirus takes files away. It is quick."""
    program = tmp_path_factory.mktemp("program")
    embeddable.unpack(embeddable.repackaged(windows_cache), program)
    return build.pack(program, tmp_path_factory.mktemp("broken"), is_trial=True)


@pytest.fixture
def marker(computer):
    """A file that only the installation of this moment has."""
    path = computer.program / "earlier.txt"
    path.touch()
    return path


def test_it_replaces_the_scripts_installation_and_is_among_the_apps(wine, computer, installer):
    assert installer.stat().st_size < 150_000_000
    assert computer.names() - {"instalacion.log"} == INSTALLED
    entry = computer.app_entry()
    assert entry["DisplayName"] == "Claustro (PRUEBA: no distribuir)"
    assert entry["DisplayVersion"] == __version__
    assert entry["UninstallString"] == f'"{wine.path(computer.uninstaller)}"'


def test_the_pins_are_all_that_the_wheels_ask_for(windows_cache, installer):
    _, *lines = pins.FILE.read_text().splitlines()
    assert pins.lines_for(windows_cache / "pinned", pins.declared()) == lines


def test_each_package_comes_with_its_notice_and_xlwings_without_its_commercial_part(computer):
    notices = (computer.program / "Licencias.txt").read_text(encoding="utf-8-sig")
    titles = notices.lower().replace("_", "-").splitlines()
    assert [
        name for name, pin in pins.read().items() if f"{name} {pin.version}" not in titles
    ] == []
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in notices
    assert "Eclipse Public License" in notices  # CBC's
    assert not (computer.program / "Lib/site-packages/xlwings/pro").exists()


def test_it_brings_the_c_runtimes_that_wine_has_and_a_new_windows_lacks(computer):
    files = [path for path in computer.program.rglob("*") if path.suffix in BINARIES]
    headers = subprocess.run(["objdump", "-p", *files], capture_output=True, check=True).stdout
    runtime = r"dll name: ((?:msvcp|vcruntime|vcomp|concrt|mfc)1\S+)"
    needed = set(re.findall(runtime, headers.decode("latin-1").lower()))
    assert "vcruntime140.dll" in needed
    assert needed - {path.name.lower() for path in files} == set()


def test_comprobar_passes_every_button_and_every_formula(computer, folder):
    seen = computer.play("comprobar", cwd=folder)
    assert "".join(path.read_text() for path in computer.folder.glob("Logs/*")) == ""
    lines = [line for line in seen["output"].splitlines() if not line.startswith("Si necesita")]
    assert [line for line in lines if not line.startswith("BIEN")] == []
    assert sum("Botón" in line for line in lines) > len(all_buttons())
    assert sum("Fórmula" in line for line in lines) == len(declared_formulas())
    assert (seen["status"], seen["has_quit"]) == (0, True)
    assert (seen["alerts"], seen["vba_messages"]) == ([], [])


def imported_modules():
    for path in (ROOT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                yield node.module


def test_every_library_that_claustro_imports_loads(wine, computer):
    """A command may import, only when it runs, something that was left out."""
    others = {"claustro", *sys.stdlib_module_names, *OF_OTHER_HOSTS}
    libraries = {name for name in imported_modules() if name.partition(".")[0] not in others}
    assert libraries >= {"numpy", "pandas", "xlwings"}
    code = f"import {', '.join(sorted(libraries))}"
    finished = wine.run([computer.python, "-c", code])
    assert finished.status == 0, finished.stderr


def test_the_command_line_ignores_another_pythons_settings(wine, computer, folder):
    users_packages = wine.appdata / "Python/Python312/site-packages"
    users_packages.mkdir(parents=True)
    (users_packages / "stranger.pth").write_text("import os; os._exit(99)")
    variables = strangers_variables(folder)
    cwd = variables["PYTHONPATH"]
    shutil.copytree(CASES / "escuela", cwd / "escuela")
    try:
        computer.assert_computes(cwd, env=variables)
        assert computer.claustro("asignar falta.xlsx", cwd=cwd).status == 2
    finally:
        shutil.rmtree(wine.appdata / "Python")


def test_the_start_menus_shortcuts(wine, computer):
    code = """
import sys, pathlib, pythoncom
from win32com.shell import shell
for path in pathlib.Path(sys.argv[1]).iterdir():
    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLinkW
    )
    link.QueryInterface(pythoncom.IID_IPersistFile).Load(str(path))
    line = f'"{link.GetPath(0)[0]}" {link.GetArguments()}'
    sys.stdout.buffer.write(f"{path.stem}|{link.GetWorkingDirectory()}|{line}\\n".encode())
"""
    finished = wine.run([computer.python, "-c", code, computer.menu])
    assert finished.status == 0, finished
    rows = [line.split("|") for line in finished.stdout.splitlines()]
    assert {start for _, start, _ in rows} == {wine.path(computer.documents)}
    lines = {name: line for name, _, line in rows}
    assert len(lines) == 5

    listed = wine.run(lines["Consola de Claustro"]).stdout.split()
    assert set(listed) >= set(all_commands().commands)
    checked = wine.run(lines["Comprobar Claustro"]).stdout
    assert "BIEN       Corresponde a esta versión de Claustro y a este Python" in checked
    assert "No se pudo abrir Excel" in checked
    assert checked.endswith("Pulse Intro para continuar.")

    example = computer.documents / "Ejemplo de Claustro.xlsx"
    example.write_bytes(b"edited")
    assert "No se encontró Excel ni LibreOffice" in wine.run(lines["Ejemplo de Claustro"]).stdout
    assert example.read_bytes() == b"edited"
    example.unlink()


def test_the_scripts_check_this_installation_and_leave_it_alone(wine, computer):
    def opened(script):
        finished = wine.cmd(f'"{wine.path(ROOT / "addin" / script)}"')
        return finished.status, finished.stdout

    assert_says(opened("Instalar.bat"), 1, "abra el instalador nuevo")
    assert_says(opened("Desinstalar.bat"), 1, "Quítelo en Configuración")
    assert_says(opened("Comprobar.bat"), 2, "BIEN       Corresponde a esta versión")


def test_nothing_changes_while_excel_is_open(computer, installer, marker):
    with computer.with_excel_open():
        assert computer.silently(installer) == IN_USE
        assert "Excel está abierto" in computer.log()
        assert computer.uninstall_and_wait() == IN_USE
    assert (marker.exists(), computer.addin.exists()) == (True, True)
    assert computer.names() == AFTER_A_FAILURE


def test_nothing_changes_while_claustro_is_running(computer, installer, marker):
    with computer.running("import sys; print('open', flush=True); sys.stdin.read()"):
        assert computer.silently(installer) == IN_USE
    assert "Claustro está en uso" in computer.log()
    assert marker.exists()


def test_two_installers_do_not_run_at_once(computer, broken_installer):
    first = """
import ctypes, sys
ctypes.windll.kernel32.CreateMutexW(None, False, "Claustro.Instalador")
print("open", flush=True)
sys.stdin.read()
"""
    with computer.running(first):
        assert computer.silently(broken_installer) == ALREADY_RUNNING


def test_a_program_that_does_not_run_leaves_the_earlier_one(computer, broken_installer, marker):
    # As a power cut between the two renamings would leave it.
    computer.program.rename(computer.folder / "programa.anterior")
    status, (_, message, last) = computer.by_hand(broken_installer, "Instalar", "OK", "Cancelar")
    assert status == FAILED
    assert "El programa no funciona en este equipo" in message
    assert "No se instaló Claustro" in last
    assert "claustro_setup" in computer.log()
    assert (marker.exists(), computer.names()) == (True, AFTER_A_FAILURE)


def test_an_upgrade_that_fails_at_its_last_step_is_undone(wine, computer, installer, marker):
    with wine.holding(computer.addin):
        assert computer.silently(installer) == FAILED
    assert "«claustro.xlam»: parece estar abierto" in computer.log()
    assert (marker.exists(), computer.names()) == (True, AFTER_A_FAILURE)
    computer.assert_computes(CASES)


def test_an_upgrade_by_hand_ends_in_the_example(computer, installer, marker):
    computer.addin.unlink()
    buttons = ["Instalar", "Añadir Claustro a LibreOffice", "Terminar"]  # the second, to untick it
    with computer.with_a_spreadsheet() as opened:
        status, (first, _, last) = computer.by_hand(installer, *buttons)
        wait_until(opened.exists)
    assert status == 0
    assert first.startswith("Instalación de Claustro (PRUEBA: no distribuir)")
    assert "No lo entregue a nadie" in first
    assert "No se encontró Excel" in last
    assert (marker.exists(), computer.addin.exists()) == (False, True)
    assert computer.names() == INSTALLED
    example = computer.documents / "Ejemplo de Claustro.xlsx"
    assert opened.read_bytes() == example.read_bytes()
    assert "Profesores" in openpyxl.load_workbook(example).sheetnames


def test_uninstalling_leaves_only_the_users_files(wine, computer):
    others = [
        computer.documents / "cargos.xlsx",
        computer.folder / "mis cargos.xlsx",
        computer.addin.with_name("PERSONAL.XLSB"),
    ]
    for path in others:
        path.write_bytes(b"the user's")
    uninstaller = computer.uninstaller.read_bytes()
    assert wine.run(computer.app_entry()["QuietUninstallString"]).status == 0
    wait_until(lambda: not computer.uninstaller.exists())
    assert [path.name for path in computer.folder.iterdir()] == ["mis cargos.xlsx"]
    assert (computer.addin.exists(), computer.menu.exists()) == (False, False)
    assert computer.app_entry() is None
    assert [path.read_bytes() for path in others] == [b"the user's"] * 3

    # It also removes an installation whose Python no longer starts.
    computer.program.mkdir()
    for path in (computer.python, computer.addin):
        path.write_bytes(b"damaged")
    computer.uninstaller.write_bytes(uninstaller)
    assert computer.uninstall_and_wait() == 0
    assert (computer.program.exists(), computer.addin.exists()) == (False, False)
