import os
import shutil
from functools import cache

import pytest

from claustro.calc.extension.office import Office
from claustro.files.fault_log import log_path
from claustro.tables.problems import FileError
from tests.calc.desk import started
from tests.excel.helpers import by_turns
from tests.support import save_workbook

# What a package or a module of these names would do, if a click ever imported it.
TRAP = "import pathlib; pathlib.Path(__file__).with_name('sprung').touch()"


@cache
def _has_python():
    try:
        folder = Office.find().folder
    except FileError:
        return False
    return any(folder.glob("*pythonloader*"))


def _require(is_present, what):
    if not is_present and not os.environ.get("CLAUSTRO_REQUIRE_OFFICE"):
        pytest.skip(f"needs {what}")


@pytest.fixture(scope="package")
def office_with_python():
    _require(_has_python(), "LibreOffice with python3-uno")


@pytest.fixture(scope="package")
def traps(tmp_path_factory):
    """A folder of modules that must never run. LibreOffice starts in it, with it in PYTHONPATH."""
    folder = tmp_path_factory.mktemp("traps")
    for name in ("claustro", "numpy", "platformdirs", "xlsxwriter"):
        (folder / f"{name}.py").write_text(TRAP)
    return folder


@pytest.fixture(scope="package")
def window(office_with_python):
    programs = ["Xvfb", "xdotool", "openbox"]
    _require(all(map(shutil.which, programs)), ", ".join(programs))


@pytest.fixture(scope="package")
def shared_desk(window, traps, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(traps)
        with started(tmp_path_factory.mktemp("desk"), {"PYTHONPATH": str(traps)}) as desk:
            patch.undo()
            yield desk


@pytest.fixture
def desk(shared_desk):
    log_path().unlink(missing_ok=True)
    yield shared_desk
    shared_desk.close_all()
    shutil.rmtree(shared_desk.folder)
    shared_desk.folder.mkdir()
    assert not log_path().exists(), log_path().read_text()


@pytest.fixture
def school(desk, tmp_path):
    return desk.open(save_workbook(by_turns("escuela"), tmp_path / "escuela.xlsx"))
