import os
import sys
from pathlib import Path

import pytest
import xlwings as xw

from claustro.excel.addin.build import save_addin
from tests.excel.harness import calc, office
from tests.excel.harness.vba import Vba, python_arguments
from tests.support import case, save_workbook

INTERPRETER = "C:\\Users\\José O'Neil (Łódź)\\entorno\\Scripts\\python.exe"


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "claustro.xlam"
    save_addin(path, INTERPRETER)
    return path


@pytest.fixture
def vba(addin, monkeypatch):
    return Vba(addin, monkeypatch)


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    if not office.is_available():
        reason = "LibreOffice Calc and python3-uno are not installed"
        (pytest.fail if os.environ.get("CLAUSTRO_REQUIRE_OFFICE") else pytest.skip)(reason)
    with office.desktop(tmp_path_factory.mktemp("profile")) as root:
        yield root


class Excel:
    """A button's real VBA makes the command, whose real Python then drives LibreOffice."""

    def __init__(self, desktop, vba, monkeypatch):
        self.impl, self.vba, self._monkeypatch = calc.App(desktop), vba, monkeypatch
        self.app = xw.App(impl=self.impl)
        vba.on_command = self._run
        monkeypatch.setattr(xw.main, "apps", type("Apps", (), {"active": self.app}))

    def open(self, path):
        return self.app.books.open(path)

    def click(self, callback):
        """Returns the message shown, if any."""
        self.impl.alerts.clear()
        self.activate()
        self.vba.click(callback)
        assert len(self.impl.alerts) < 2
        assert not self.vba.messages
        return "".join(self.impl.alerts)

    def activate(self):
        if self.impl.books.items:
            self.vba.open(self.impl.active.name)

    def _run(self, command):
        if not self.impl.books.items and "placeholder" in command:
            self.impl.books.add()
        if self.impl.books.items:
            self._monkeypatch.setattr(
                xw.Book, "_mock_caller", xw.Book(impl=self.impl.active), False
            )
        _, _, _, flag, script, *arguments = python_arguments(command)
        self._monkeypatch.setattr(sys, "argv", [flag, *arguments])
        exec(script, {})


@pytest.fixture
def excel(desktop, vba, monkeypatch, tmp_path):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    running = Excel(desktop, vba, monkeypatch)
    running.impl.api.DefaultFilePath = str(tmp_path)
    yield running
    for book in running.impl.books:
        book.close()


@pytest.fixture
def book_of(excel, tmp_path):
    return lambda sheets, edit=None: excel.open(
        save_workbook(sheets, tmp_path / "datos.xlsx", edit)
    )


@pytest.fixture
def school(book_of):
    return book_of(case("escuela"))


@pytest.fixture
def small(book_of):
    return book_of(case("indicadores"))
