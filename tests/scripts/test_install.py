"""scripts/install.py and the macOS scripts. tests/end_to_end/windows runs the batch files."""

import shutil
import subprocess
import sys

import pytest

from scripts import install
from tests.support import ROOT

needs_bash = pytest.mark.skipif(sys.platform == "win32", reason="the macOS scripts need bash")


@pytest.fixture
def environment(tmp_path):
    return tmp_path / "Library/Application Support/Claustro/entorno"


def fail_in_pip(monkeypatch, output):
    def run(command, **options):
        return subprocess.CompletedProcess(command, int("pip" in command), output.encode())

    monkeypatch.setattr(install.subprocess, "run", run)


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("due to an OSError: [Errno 28] No space left on device", "No queda espacio"),
        ("due to an OSError: [WinError 5] Acceso denegado", "no permitió escribir"),
        ("connection broken by 'SSLError([SSL: CERTIFICATE_VERIFY_FAILED])'", "no es de confianza"),
        ("connection broken by 'ProxyError'\nNo matching distribution", "Compruebe la conexión"),
        ("ERROR: No matching distribution found for highspy", "No se encontró"),
        ("error: metadata-generation-failed", "Descargue Claustro de nuevo"),
    ],
)
def test_each_failure_of_pip_has_its_message(environment, monkeypatch, capsys, output, words):
    fail_in_pip(monkeypatch, output)
    assert install.main(environment, []) == 1
    message = capsys.readouterr().out
    assert words in message
    assert ("Compruebe la conexión" in message) == ("conexión" in words)
    assert environment.with_name("instalacion.log").read_text() == output


def test_the_installation_that_an_interrupted_run_set_aside_is_not_lost(environment, monkeypatch):
    earlier = environment.with_name("entorno.anterior")
    for folder, name in ((earlier, "working"), (environment, "half done")):
        folder.mkdir(parents=True)
        (folder / name).touch()
    fail_in_pip(monkeypatch, "")
    assert install.main(environment, []) == 1
    assert [path.name for path in environment.iterdir()] == ["working"]


def open_script(script, home, **variables):
    finished = subprocess.run(
        [script],
        cwd=home,
        env={"HOME": str(home), "PATH": "/usr/bin:/bin"} | variables,
        capture_output=True,
        encoding="utf-8",
    )
    return finished.returncode, finished.stdout


@needs_bash
@pytest.mark.slow
def test_instalar_ignores_inherited_variables_and_the_current_folder(tmp_path):
    (tmp_path / "python3.13").symlink_to(sys.executable)
    (tmp_path / "venv.py").write_text("raise SystemExit(99)")
    status, output = open_script(
        ROOT / "addin/Instalar.command",
        tmp_path,
        PATH=str(tmp_path),
        PYTHONHOME=str(tmp_path),
        PYTHONPATH=str(tmp_path),
        PIP_NO_INDEX="1",  # so that it gets no further than pip's first step
        PIP_CONFIG_FILE="/dev/null",
    )
    assert (status, "No se encontró uno de sus componentes" in output) == (1, True), output


@needs_bash
def test_instalar_taken_out_of_its_folder(tmp_path):
    status, output = open_script(shutil.copy(ROOT / "addin/Instalar.command", tmp_path), tmp_path)
    assert (status, output[:16]) == (1, "Extraiga primero")


@needs_bash
def test_a_damaged_installation_is_named_and_can_be_removed(tmp_path, environment):
    check, uninstall = ROOT / "addin/Comprobar.command", ROOT / "addin/Desinstalar.command"
    office = tmp_path / "Library/Group Containers/UBF8T346G9.Office"
    addin = office / "User Content.localized/Startup.localized/Excel/claustro.xlam"
    environment.mkdir(parents=True)
    addin.parent.mkdir(parents=True)
    addin.touch()
    status, output = open_script(check, tmp_path)
    assert (status, "está dañada" in output) == (1, True)
    status, output = open_script(uninstall, tmp_path)
    assert (status, str(addin) in output) == (1, True)
    addin.unlink()
    assert open_script(uninstall, tmp_path)[0] == 0
    assert not environment.exists()
    assert open_script(check, tmp_path) == (1, "Claustro no está instalado. Abra Instalar.\n")
    assert open_script(uninstall, tmp_path) == (0, "Claustro no está instalado.\n")
