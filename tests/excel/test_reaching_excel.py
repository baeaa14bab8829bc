"""A button's Python starting, finding its Excel and ending, on each system."""

import os
import re
import shlex
import subprocess
import sys

import pytest

from claustro.buttons.catalogue import edition
from claustro.excel.addin.bridge import applescript_source
from claustro.excel.addin.build import save_addin
from claustro.excel.single_press import one_at_a_time
from claustro.files import fault_log
from tests.excel.helpers import ALLOCATE, only_mac, only_windows
from tests.excel.stand_in.com import WINDOWLESS_PID
from tests.excel.stand_in.members import refuse
from tests.excel.stand_in.vba import Vba
from tests.support import ROOT, case, save_workbook

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX system")


def test_a_workbook_with_an_awkward_name_is_the_one_that_is_used(excel, small, tmp_path):
    sheets = case("indicadores")
    other = excel.open(save_workbook(sheets, tmp_path / " a=b & O'Neil ñ.xlsx"))
    assert excel.click(ALLOCATE) == ""
    assert ("Resultados" in other.sheet_names, "Resultados" in small.sheet_names) == (True, False)


@pytest.mark.parametrize("action", ["allocate", "withdrawn"])
def test_the_last_releases_addin_says_how_to_update_itself(excel, small, action):
    """Its command is as release 0.1.0 builds it. A button that still exists does its work too."""
    run_here = excel.vba.on_command
    released = f"m.press(action='{action}',book='datos_002Exlsx',files='',)"
    excel.vba.on_command = lambda command: run_here(re.sub(r"m\.press\(.*?\)", released, command))
    assert "cierre Excel y abra «Instalar»" in excel.click(ALLOCATE)
    assert ("Resultados" in small.sheet_names) == (action == "allocate")


@only_mac
def test_a_denied_permission_is_explained(excel, small):
    excel.system.is_permitted = False
    assert "Privacidad y seguridad > Automatización" in excel.click(ALLOCATE)
    assert excel.vba.application.vba_get("StatusBar") is False


@only_mac
@needs_posix
def test_a_second_click_waits_for_the_first(excel, small):
    with one_at_a_time(is_needed=True):
        assert excel.click(ALLOCATE).startswith("Claustro aún está trabajando")
        assert excel.model.calls == []
    assert excel.click(ALLOCATE) == ""


@only_windows
def test_an_excel_that_does_not_answer_still_gets_a_message(excel, small):
    excel.model.before_call = lambda label: refuse("busy")
    message = excel.click(ALLOCATE, may_log=True)
    assert message.startswith("Claustro no pudo terminar")
    assert str(fault_log.log_path()) in message


@pytest.mark.parametrize(
    ("last_line", "kills"),
    [
        ("import claustro.excel.library", False),
        (
            f"import claustro.excel.macros as m; m.press(action='help', edition='{edition()}')",
            False,
        ),
        ("pass", True),
    ],
)
@pytest.mark.slow
def test_ending_python_kills_no_excel(last_line, kills):
    """xlwings alone does, which shows that this can fail."""
    script = f"""
import atexit, sys, webbrowser, xlwings
from tests.excel.stand_in.com import Windows
atexit.register(lambda: print(windows.commands))
windows = Windows()
sys.modules["xlwings._xlwindows"], xlwings.apps = windows.layer, []
webbrowser.open = lambda address: True
{last_line}
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert (f"'taskkill', '/PID', '{WINDOWLESS_PID}'" in done.stdout) == kills


def test_no_command_imports_xlwings_before_claustro_does(vba):
    vba.click("ClaustroHelp")
    for command in (vba.commands[0], vba.formula_server_command()):
        assert "import xlwings" not in command
        assert "claustro.excel" in command
    shell_command = applescript_source().partition(b"set ShellCommand to ")[2].splitlines()[0]
    assert shell_command.startswith(b'PythonInterpreter & " -B -u -W ignore -c \\"" & ')


def test_a_click_does_not_wait_for_pandas():
    script = "import sys, claustro.excel.host; print('pandas' in sys.modules); import pandas"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "False\n")


@needs_posix
class TestOnMacosAPythonThatCannotStart:
    @pytest.fixture
    def alerts_after_running(self, tmp_path, monkeypatch):
        """Run the shell command that xlwings' AppleScript makes, with an osascript that prints."""
        osascript = tmp_path / "osascript"
        osascript.write_text('#!/bin/sh\nfor last; do :; done\necho "$last"\n')
        osascript.chmod(0o755)
        environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}

        def run(interpreter, python):
            save_addin(tmp_path / "claustro.xlam", str(interpreter))
            vba = Vba(tmp_path / "claustro.xlam", monkeypatch, mac=True)
            vba.click("ClaustroHelp")
            program = vba.commands[0][1].split("|")[1]
            command = f"{program} -B -u -W ignore -c {shlex.quote(python)} --from_xl=1"
            done = subprocess.run(command, shell=True, env=environment, capture_output=True)
            return done.stdout.decode().splitlines()

        return run

    def test_is_missing(self, alerts_after_running, tmp_path):
        (alert,) = alerts_after_running(tmp_path / "José O'Neil" / "python", "pass")
        assert alert.startswith("Claustro no pudo arrancar")
        assert alert.endswith(f"{fault_log.startup_log_path()}.")

    def test_lacks_a_module(self, alerts_after_running):
        assert len(alerts_after_running(sys.executable, "import no_such_module")) == 1
        assert "ModuleNotFoundError" in fault_log.startup_log_path().read_text(encoding="utf-8")

    def test_but_one_that_starts_says_nothing(self, alerts_after_running):
        assert alerts_after_running(sys.executable, "import claustro") == []
