import atexit
import sys
from functools import partial
from pathlib import Path

import pytest
import xlwings as xw

from claustro.excel import formulas, launching, single_press
from claustro.excel.addin.build import save_addin
from claustro.excel.addin.wrappers import FORMULAS_MODULE, declared_formulas
from claustro.files import fault_log
from tests.excel.helpers import by_turns
from tests.excel.stand_in import layers
from tests.excel.stand_in.apple import Mac
from tests.excel.stand_in.com import Dispatch, Windows
from tests.excel.stand_in.com_values import MISSING_ARGUMENT, as_com
from tests.excel.stand_in.desk import Desk, run_here
from tests.excel.stand_in.model import Model
from tests.excel.stand_in.vba import Vba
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
def systems():
    loaded = {"windows": Windows(), "mac": Mac()}
    for system in loaded.values():
        atexit.unregister(system.layer.cleanup)
    return loaded


class Excel(Desk):
    def __init__(self, system, vba, monkeypatch):
        super().__init__(Model(), vba, partial(run_here, monkeypatch=monkeypatch))
        self.system = system
        system.attach(self.model, monkeypatch)
        layers.activate(system, monkeypatch)

    def click(self, callback, may_log=False):
        """Return the message shown, if any. A fault that was only logged fails the test too."""
        self.system.alerts.clear()
        self.system.questions.clear()
        self.model.calls.clear()
        fault_log.log_path().unlink(missing_ok=True)
        self.press(callback)
        assert len(self.system.alerts) < 2
        assert not self.vba.messages
        assert may_log or not fault_log.log_path().exists(), fault_log.log_path().read_text()
        return "".join(self.system.alerts)

    def choose(self, *paths):
        """On macOS the dialog takes one file."""
        is_mac = isinstance(self.system, Mac)
        self.vba.chosen_files = str(paths[0]) if is_mac else list(map(str, paths))

    def settings(self):
        names = "ScreenUpdating", "EnableEvents", "DisplayAlerts", "Calculation", "StatusBar"
        return [self.model.get(self.model.application, name) for name in names]


@pytest.fixture(params=["windows", "mac"])
def system(request):
    return request.param


@pytest.fixture
def excel(system, systems, addin, monkeypatch, tmp_path):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    running = Excel(systems[system], Vba(addin, monkeypatch, mac=system == "mac"), monkeypatch)
    running.launched = []
    monkeypatch.setattr(launching, "open_with_system", running.launched.append)
    monkeypatch.setattr(single_press, "show_notice", lambda: None)
    running.model.default_folder = str(tmp_path)
    return running


@pytest.fixture
def book_of(excel, tmp_path):
    return lambda sheets, edit=None: excel.open(
        save_workbook(sheets, tmp_path / "datos.xlsx", edit)
    )


@pytest.fixture
def school(book_of):
    return book_of(by_turns("escuela"))


@pytest.fixture
def small(book_of):
    return book_of(case("indicadores"))


@pytest.fixture
def example(excel):
    excel.click("ClaustroNewExample")
    (book,) = excel.books
    return book


@pytest.fixture
def call_udf(excel, monkeypatch):
    """Call a formula through xlwings' own entry point, which exists only on Windows."""
    monkeypatch.setitem(sys.modules, "xlwings.com_server", layers.module("server", loop=None))
    udfs = layers.load_layer("udfs", [])
    monkeypatch.setattr(xw, "func", udfs.xlfunc)
    monkeypatch.setattr(xw, "arg", udfs.xlarg)
    formulas.exposed.cache_clear()

    def call(name, given, module=FORMULAS_MODULE):
        values = [as_com(each, partial(Dispatch, excel.model)) for each in given]
        values += [MISSING_ARGUMENT] * (len(declared_formulas()[name].arguments) - len(values))
        return udfs.call_udf(module, name, values)

    yield call
    formulas.exposed.cache_clear()
