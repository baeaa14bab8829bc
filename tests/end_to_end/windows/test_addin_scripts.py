"""Instalar.bat, Comprobar.bat and Desinstalar.bat, run by cmd."""

import shutil
import socket

import pytest

from tests.end_to_end.windows.batch import (
    assert_says,
    copy_checkout,
    path_with,
    strangers_variables,
)
from tests.end_to_end.windows.wine import LONG_RUN

NO_WHEELS = {"PIP_FIND_LINKS": ""}  # the installer then stops at pip's first step


class Computer:
    """A user with empty AppData folders, a Python on the PATH and strangers' variables."""

    def __init__(self, wine, folder):
        self._wine = wine
        self.checkout = copy_checkout(folder)
        self.local = folder / "Local & más!"
        self.environment = self.local / "Claustro/entorno"
        self.addin = folder / "Roaming/Microsoft/Excel/XLSTART/claustro.xlam"
        self.variables = strangers_variables(folder) | {
            "APPDATA": folder / "Roaming",
            "LOCALAPPDATA": self.local,
            "PATH": path_with(wine, wine.base_python.parent),
            "PIP_TARGET": folder / "otro sitio",
        }

    def open(self, script, **variables):
        """Return the status and the output. The current folder has a stranger's claustro.py."""
        line = f'"{self._wine.path(self.checkout)}\\addin\\{script}.bat"'
        cwd = self.variables["PYTHONPATH"]
        finished = self._wine.cmd(line, cwd=cwd, env=self.variables | variables, timeout=LONG_RUN)
        return finished.status, finished.stdout + finished.stderr

    def with_damaged_environment(self):
        (self.environment / "Scripts").mkdir(parents=True)
        shutil.copy(self._wine.base_python, self.environment / "Scripts")
        (self.environment / "pyvenv.cfg").write_text("home = C:\\Python quitado\n")
        return self.environment / "pyvenv.cfg"

    def with_working_environment(self):
        """One that borrows the packages of the fixture's, which saves installing them."""
        created = self._wine.run(
            [self._wine.base_python, "-m", "venv", "--without-pip", self.environment]
        )
        assert created.status == 0, created
        packages = self._wine.path(self._wine.environment / "Lib/site-packages")
        borrowing = f"import site; site.addsitedir({packages!a})"
        (self.environment / "Lib/site-packages/borrowed.pth").write_text(borrowing)
        python = self.environment / "Scripts/python.exe"
        variables = {"APPDATA": self.variables["APPDATA"]}
        installed = self._wine.run([python, "-m", "claustro", "excel", "instalar"], env=variables)
        assert installed.status == 0, installed


@pytest.fixture
def computer(wine, folder):
    return Computer(wine, folder)


@pytest.fixture
def store_python(wine, folder):
    home = folder / "WindowsApps/PythonSoftwareFoundation.Python.3.12_x64__qbz5n2kfra8p0"
    shutil.copytree(wine.base_python.parent, home)
    return home


def test_install_over_a_damaged_environment_then_check_then_uninstall(computer):
    stale = computer.with_damaged_environment().with_name("stale.pyd")
    stale.touch()
    assert_says(computer.open("Instalar"), 0, "Complemento instalado")
    assert computer.addin.is_file()
    assert not stale.exists()
    assert not computer.environment.with_name("entorno.anterior").exists()

    status, output = computer.open("Comprobar")
    failures = [line for line in output.splitlines() if line.startswith("FALLA")]
    assert (status, len(failures)) == (2, 1), output
    assert "No se pudo abrir Excel" in failures[0]

    assert_says(computer.open("Desinstalar"), 0, "Complemento desinstalado")
    assert not computer.addin.exists()
    assert not computer.environment.exists()


def test_install_from_inside_the_zip(computer):
    shutil.rmtree(computer.checkout / "scripts")
    (computer.checkout / "pyproject.toml").unlink()
    assert_says(computer.open("Instalar"), 1, "Extraiga primero")


def test_install_without_python(wine, computer):
    assert_says(computer.open("Instalar", PATH=path_with(wine)), 1, "Falta Python")


def test_install_with_only_the_stores_python(wine, computer, store_python):
    outcome = computer.open("Instalar", PATH=path_with(wine, store_python))
    assert_says(outcome, 1, "Microsoft Store")
    assert not computer.local.exists()


def test_install_finds_a_python_that_the_stores_hides(wine, computer, store_python):
    shutil.copytree(wine.base_python.parent, computer.local / "Programs/Python/Python312")
    outcome = computer.open("Instalar", PATH=path_with(wine, store_python), **NO_WHEELS)
    assert_says(outcome, 1, "No se encontró uno de sus componentes")


def test_install_with_a_python_that_is_a_batch_file(wine, computer, folder):
    (folder / "python.bat").write_text('@"%REAL_PYTHON%" %*\r\n')
    variables = {"PATH": path_with(wine, folder), "REAL_PYTHON": wine.base_python}
    outcome = computer.open("Instalar", **variables, **NO_WHEELS)
    assert_says(outcome, 1, "No se encontró uno de sus componentes")


def test_install_with_a_python_that_cannot_make_an_environment(wine, computer, folder):
    shutil.copytree(wine.base_python.parent, folder / "Python")
    shutil.rmtree(folder / "Python/Lib/ensurepip")
    outcome = computer.open("Instalar", PATH=path_with(wine, folder / "Python"))
    assert_says(outcome, 1, "Repare o reinstale Python")
    assert "ensurepip" in computer.environment.with_name("instalacion.log").read_text("latin-1")


def test_install_where_nothing_can_be_written(computer):
    computer.local.touch()
    assert_says(computer.open("Instalar"), 1, "No se puede escribir")


def test_install_without_a_connection_keeps_the_earlier_installation(computer):
    earlier = computer.with_damaged_environment()
    content = earlier.read_bytes()
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{unanswered.getsockname()[1]}/simple"
        pip = {"PIP_NO_INDEX": "0", "PIP_INDEX_URL": index, "PIP_RETRIES": "1"}
        assert_says(computer.open("Instalar", **pip, **NO_WHEELS), 1, "Compruebe la conexión")
    assert earlier.read_bytes() == content


def test_install_while_the_last_installation_is_in_use(wine, computer):
    # Windows would refuse to rename the environment. Wine refuses only to delete a file in use.
    computer.with_damaged_environment()
    left = computer.environment.with_name("entorno.anterior")
    left.mkdir()
    with wine.holding(computer.environment / "pyvenv.cfg"):
        assert_says(computer.open("Instalar"), 1, "está en uso. Cierre Excel")


def test_install_while_excel_holds_the_addin(wine, computer):
    computer.with_working_environment()
    with wine.holding(computer.addin):
        assert_says(computer.open("Instalar"), 1, "parece estar abierto en algún programa")
    assert (computer.environment / "Lib/site-packages/borrowed.pth").exists()


def test_check_and_uninstall_with_nothing_installed(computer):
    assert_says(computer.open("Comprobar"), 1, "no está instalado")
    assert_says(computer.open("Desinstalar"), 0, "no está instalado")


def test_check_and_uninstall_a_damaged_installation(computer):
    computer.with_damaged_environment()
    computer.addin.parent.mkdir(parents=True)
    computer.addin.touch()
    assert_says(computer.open("Comprobar"), 1, "está dañada")
    assert_says(computer.open("Desinstalar"), 1, "XLSTART\\claustro.xlam")
    computer.addin.unlink()
    assert_says(computer.open("Desinstalar"), 0, "Se borraron")
    assert not computer.environment.exists()


def test_uninstall_while_its_files_are_in_use(wine, computer):
    computer.with_working_environment()
    with wine.holding(computer.addin):
        assert_says(computer.open("Desinstalar"), 2, "Cierre Excel")
    assert (computer.environment / "Scripts/python.exe").exists()
    with wine.holding(computer.environment / "pyvenv.cfg"):
        assert_says(computer.open("Desinstalar"), 1, "está en uso")
    assert_says(computer.open("Desinstalar"), 0, "Se borraron")
    assert not computer.environment.exists()
