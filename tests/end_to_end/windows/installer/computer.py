"""A Windows without Python, and what the tests do on it and see of it."""

import json
import time
from contextlib import contextmanager
from pathlib import Path

from tests.end_to_end.windows.wine import LONG_RUN
from tests.support import ROOT, assert_is_the_school

APP_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Claustro"
_USER = Path(__file__).with_name("user.py")
_APP_ENTRY = f"""
import json, winreg
try:
    key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, {APP_KEY!r})
except FileNotFoundError:
    print("null")
else:
    values = (winreg.EnumValue(key, at)[:2] for at in range(winreg.QueryInfoKey(key)[1]))
    print(json.dumps(dict(values)))
"""
_EXCEL_WINDOW = """
import ctypes, sys, win32gui
window_class = win32gui.WNDCLASS()
window_class.lpszClassName = "XLMAIN"
win32gui.RegisterClass(window_class)
win32gui.CreateWindow("XLMAIN", "Libro1", 0, 0, 0, 9, 9, 0, 0, 0, None)
print("open", flush=True)
sys.stdin.read()
"""
_TEST_TOOLS = ("pytest", "pluggy", "iniconfig", "colorama")  # pure Python, so used as they are


class Computer:
    def __init__(self, wine):
        self.wine = wine
        self.folder = wine.local_appdata / "Claustro"
        self.program = self.folder / "programa"
        self.python = self.program / "python.exe"
        self.uninstaller = self.folder / "Desinstalar.exe"
        self.addin = wine.appdata / "Microsoft/Excel/XLSTART/claustro.xlam"
        self.menu = wine.appdata / "Microsoft/Windows/Start Menu/Programs/Claustro"
        self.documents = wine.home / "Documents"

    def silently(self, program, *options):
        """Return the exit status of an installer in silent mode."""
        return self.wine.run([program, "/S", *options], timeout=LONG_RUN).status

    def uninstall_and_wait(self):
        """With `_?=`, it does not hand over to a copy of itself, so its status is seen."""
        line = f'"{self.wine.path(self.uninstaller)}" /S _?={self.wine.path(self.folder)}'
        return self.wine.run(line, timeout=LONG_RUN).status

    def by_hand(self, program, *buttons):
        """Return the exit status, and the texts of the window of each button."""
        command = [self.wine.base_python, "-I", _USER, program, *buttons]
        finished = self.wine.run(command, timeout=LONG_RUN)
        assert finished.stderr == ""
        pages = ["\n".join(json.loads(line)) for line in finished.stdout.splitlines()]
        return finished.status, pages

    def claustro(self, arguments, **options):
        """Type a command as an IT script would."""
        script = self.wine.path(self.program / "bin/claustro.bat")
        return self.wine.cmd(f'"{script}" {arguments}', **options)

    def play(self, scene, cwd):
        """Play a scene of the stand-in for Excel, on the installed Python."""
        tools = [next(self.wine.wheels.glob(f"{name}-[0-9]*.whl")) for name in _TEST_TOOLS]
        code = (
            "import sys; sys.path += sys.argv[2:]\n"
            "from tests.end_to_end.windows.excel.scenes import main; main()"
        )
        command = [self.python, "-c", code, scene, ROOT, *tools]
        finished = self.wine.run(command, cwd=cwd, timeout=LONG_RUN)
        assert finished.status == 0, finished.stderr
        return json.loads(finished.stdout.splitlines()[-1])

    def app_entry(self):
        """Return what Windows lists among the installed apps, or None."""
        return json.loads(self.wine.run([self.wine.base_python, "-c", _APP_ENTRY]).stdout)

    def names(self):
        """Return what is in Claustro's folder, less its caches and logs."""
        return {path.name for path in self.folder.glob("*")} - {"Cache", "Logs"}

    def log(self):
        return (self.folder / "instalacion.log").read_text(encoding="utf-16")

    def assert_computes(self, cases, **options):
        finished = self.claustro("asignar escuela --json", cwd=cases, **options)
        assert finished.status == 0, finished
        assert_is_the_school(json.loads(finished.stdout))

    @contextmanager
    def running(self, code):
        """Keep the installed Python busy, from when the code prints «open»."""
        with self.wine.start([self.python, "-c", code]) as process:
            process.wait_for("open")
            yield
            process.finish()

    @contextmanager
    def with_a_spreadsheet(self):
        """Have a program open .xlsx files. Yield where it puts a copy of what it is given."""
        copy = self.wine.drive / "opened.xlsx"
        copying = "import os, shutil, sys; os.replace(shutil.copy(sys.argv[1], 'C:/'), sys.argv[2])"
        command = f'{self.wine.path(self.wine.base_python)} -c "{copying}" "%1" C:/opened.xlsx'
        self._edit_registry("add", r"HKCR\.xlsx", "/d", "Libro")
        self._edit_registry("add", r"HKCR\Libro\shell\open\command", "/d", command)
        try:
            yield copy
        finally:
            self._edit_registry("delete", r"HKCR\.xlsx")

    def _edit_registry(self, *arguments):
        assert self.wine.run(["reg.exe", *arguments, "/f"]).status == 0

    def with_excel_open(self):
        return self.running(_EXCEL_WINDOW)


def wait_until(condition, timeout=180):
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.5)
