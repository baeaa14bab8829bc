"""The stand-in with the installed add-in loaded: its buttons start real processes."""

import ctypes
import os
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import pythoncom
import win32con
import win32event
import win32gui
from win32com.client import VARIANT, dynamic

from claustro.excel.addin.install import addin_path
from claustro.excel.addin.wrappers import FORMULAS_MODULE, declared_formulas
from tests.end_to_end.windows.excel.server import Server
from tests.excel.stand_in.com_values import MISSING_ARGUMENT
from tests.excel.stand_in.desk import Desk
from tests.excel.stand_in.formulas import calculator
from tests.excel.stand_in.model import Model
from tests.excel.stand_in.vba import Vba

_DIALOG_CLASS, _DIALOG_TEXT = "#32770", 0xFFFF


class Excel(Desk):
    def __init__(self, monkeypatch):
        environment = {name.lower(): value for name, value in os.environ.items()}
        vba = Vba(addin_path(None), monkeypatch, environment=environment)
        super().__init__(Model(), vba, self._run_for_vba)
        self.model.default_folder = str(Path.cwd())
        self.model.on_formula = calculator(self.model, self.call_formula)
        self.server = Server(self.model, str(Path.cwd() / "excel.tlb"))
        self.alerts, self._formula_server = [], None

    def run(self, command):
        """Run a program to its end, answering its calls and dismissing its messages meanwhile."""
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        output = []
        reader = threading.Thread(target=lambda: output.append(process.stdout.read()), daemon=True)
        reader.start()
        while process.poll() is None:
            win32event.MsgWaitForMultipleObjects((), False, 50, win32event.QS_ALLINPUT)
            pythoncom.PumpWaitingMessages()
            self._dismiss_message()
        reader.join(5)
        return process.returncode, b"".join(output).decode("utf-8", "replace")

    def call_formula(self, name, given):
        """Do as the formula's VBA does, and return rows."""
        formula = declared_formulas()[name]
        arguments = [
            self.server.expose(each) if hasattr(each, "vba_get") else each for each in given
        ]
        left_out = VARIANT(pythoncom.VT_ERROR, MISSING_ARGUMENT)
        arguments += [left_out] * (len(formula.arguments) - len(arguments))
        answer = self._python().CallUDF(FORMULAS_MODULE, name, arguments)
        rows = answer if isinstance(answer, tuple) else (answer,)
        return rows if isinstance(rows[0], tuple) else (rows,)

    def _python(self):
        """Have xlwings' DLL start the COM server, with the VBA's own command."""
        if self._formula_server is None:
            folders = Path(sys.executable).parents[:2]  # where the VBA looks
            (path,) = (found for folder in folders for found in folder.glob("xlwings64-*.dll"))
            variant = (ctypes.c_uint64 * 3)()
            command = self.vba.formula_server_command().encode("mbcs")
            failed = ctypes.WinDLL(str(path)).XLPyDLLActivateAuto(variant, command, 1)
            assert not failed, ctypes.wstring_at(variant[1])
            server = pythoncom.ObjectFromAddress(variant[1], pythoncom.IID_IDispatch)
            self._formula_server = dynamic.Dispatch(server)
        return self._formula_server

    def _run_for_vba(self, command):
        self.vba.exit_code, _ = self.run(command)

    def _dismiss_message(self):
        dialog = ctypes.windll.user32.FindWindowW(_DIALOG_CLASS, "Claustro")
        if dialog and win32gui.IsWindowVisible(dialog):
            with suppress(win32gui.error):  # the last OK may close it at any moment
                text = win32gui.GetWindowText(win32gui.GetDlgItem(dialog, _DIALOG_TEXT))
                if text and self.alerts[-1:] != [text]:
                    self.alerts.append(text)
                win32gui.PostMessage(dialog, win32con.WM_COMMAND, win32con.IDOK, 0)


@contextmanager
def running_excel():
    with pytest.MonkeyPatch.context() as monkeypatch:
        excel = Excel(monkeypatch)
        try:
            yield excel
        finally:
            excel.server.unregister()
    assert excel.server.faults == []
