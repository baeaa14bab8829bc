"""These tests share a Windows of their own, since the others' has Python and Claustro already."""

import subprocess
import sys

import pytest

from claustro.excel.addin.build import save_addin
from scripts.installer.build import TRIAL_NAME
from tests.end_to_end.windows.installer.computer import Computer
from tests.end_to_end.windows.wine import Wine
from tests.support import ROOT


@pytest.fixture(scope="package")
def installer(windows_cache, tmp_path_factory):
    output = tmp_path_factory.mktemp("dist")
    command = [sys.executable, "-m", "scripts.installer", windows_cache, output, "--trial"]
    subprocess.run(command, cwd=ROOT, check=True)
    return output / TRIAL_NAME


@pytest.fixture(scope="package")
def wine(windows_cache, tmp_path_factory):
    with Wine(windows_cache, tmp_path_factory.mktemp("wine"), has_python=False) as wine:
        yield wine


@pytest.fixture
def computer(wine, installer):
    """Claustro installed in silence, over what Instalar.bat leaves. Each test keeps it working."""
    computer = Computer(wine)
    if not computer.python.exists():
        made = wine.run([wine.base_python, "-m", "venv", "--without-pip", wine.environment])
        assert made.status == 0, made
        computer.addin.parent.mkdir(parents=True, exist_ok=True)
        save_addin(computer.addin, wine.path(wine.python_exe))
        assert computer.silently(installer) == 0, computer.log()
    return computer
