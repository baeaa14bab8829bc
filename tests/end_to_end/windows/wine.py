"""A Windows of its own for one run of the tests, driven from Linux.

Paths are Linux `Path`s throughout. One given as an argument or as a variable's value is converted.
"""

import json
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from scripts.windows.wine import LOADER, SERVER
from tests.end_to_end.windows.process import Process
from tests.support import ROOT

USER = "José O'Neil (año 1)"
# Seconds after which a program counts as hung: one command, and an installation or all the buttons.
SHORT_RUN, LONG_RUN = 400, 2400
_LAUNCHER = Path(__file__).with_name("launcher.py")


class Wine:
    """As a context manager, it is booted on entering the block and removed on leaving it."""

    def __init__(self, cache, folder, has_python=True):
        """Without `has_python`, the one that starts our programs is where nothing would look."""
        self._has_python = has_python
        self._cache = cache
        self._folder = folder
        self.wheels = cache / "wheels"
        self.drive = folder / "prefix/drive_c"
        self.home = self.drive / "users" / USER
        self.appdata = self.home / "AppData/Roaming"
        self.local_appdata = self.home / "AppData/Local"
        self.temp = self.local_appdata / "Temp"
        self.base_python = self.local_appdata / "Programs/Python/Python312/python.exe"
        if not has_python:
            self.base_python = self.drive / "launcher/python.exe"
        # Where Instalar.bat puts it. xlwings' DLLs land at its root, where the VBA looks.
        self.environment = self.local_appdata / "Claustro/entorno"
        self.python_exe = self.environment / "Scripts/python.exe"

    def __enter__(self):
        try:
            self.boot()
        except BaseException:
            self.shut_down()
            raise
        return self

    def __exit__(self, *exception):
        self.shut_down()

    def path(self, path):
        """Return the Windows name of a Linux path."""
        if path.is_relative_to(self.drive):
            return "C:\\" + "\\".join(path.relative_to(self.drive).parts)
        return "Z:" + str(path).replace("/", "\\")

    def start(self, command, cwd=None, env=None, with_tests=False):
        """Start a program in the background, and return its `Process`.

        `command` is a list of arguments, or a whole command line as Windows is to receive it.
        With `with_tests`, Python there can import the checkout's `tests` package.
        """
        if not isinstance(command, str):
            command = [self._text(argument) for argument in command]
        variables = {
            "TEMP": self.temp,
            "TMP": self.temp,
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": "file:///Z:" + self.wheels.as_uri().removeprefix("file://"),
            "PIP_COMPILE": "0",
            "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        }
        if with_tests:
            variables["PYTHONPATH"] = ROOT
        variables.update(env or {})
        request = [command, {name: self._text(value) for name, value in variables.items()}]
        launcher = [self.path(self.base_python), "-I", "-S", self.path(_LAUNCHER)]
        return Process(
            [self._cache / "wine" / LOADER, *launcher, json.dumps(request)],
            cwd or self.home,
            self._linux_variables(),
        )

    def run(self, command, timeout=SHORT_RUN, **options):
        """Run a program as `start` does, to its end. Return its status, stdout and stderr."""
        with self.start(command, **options) as process:
            return process.finish(timeout)

    def python(self, *arguments, **options):
        """Run the Python in which Claustro is installed."""
        return self.run([self.python_exe, *arguments], **options)

    def claustro(self, *arguments, **options):
        return self.python("-m", "claustro", *arguments, **options)

    def cmd(self, line, **options):
        """Run a line as typed in cmd."""
        return self.run(f'cmd.exe /s /c "{line}"', **options)

    @contextmanager
    def holding(self, file):
        """Keep a file open in another program, as Excel would."""
        code = "import sys; file = open(sys.argv[1]); print('open', flush=True); sys.stdin.read()"
        with self.start([self.base_python, "-c", code, file]) as holder:
            holder.wait_for("open")
            yield
            holder.finish()

    def boot(self):
        (self._folder / "prefix").mkdir()
        # A server's first program boots it. `wineboot --init` would add a second service manager.
        self._run_tool(SERVER, "--persistent")
        # With this driver, windows can be made without X. The desktop reads it only as it starts.
        drivers = r"HKCU\Software\Wine\Drivers"
        self._run_tool(LOADER, "reg", "add", drivers, "/v", "Graphics", "/d", "null", "/f")
        self._stop_server()
        self._run_tool(SERVER, "--persistent")
        self._run_tool(LOADER, "cmd", "/c", "exit")
        self.temp.mkdir(exist_ok=True)
        shutil.copytree(self._cache / "python", self.base_python.parent)
        if self._has_python:
            # Its virtual environments hold a copy of python.exe, which must find its DLLs.
            for library in self.base_python.parent.glob("*.dll"):
                shutil.copy(library, self.drive / "windows/system32")

    def shut_down(self):
        """End every program of this Windows, and remove it."""
        self._stop_server()
        shutil.rmtree(self._folder)

    def _stop_server(self):
        self._run_tool(SERVER, "--kill", check=False)
        self._run_tool(SERVER, "--wait", check=False)

    def _text(self, value):
        return self.path(value) if isinstance(value, Path) else value

    def _run_tool(self, program, *arguments, check=True):
        # To a file: Wine's services would keep a pipe open.
        log = self._folder / "wine.log"
        with log.open("ab") as output:
            finished = subprocess.run(
                [self._cache / "wine" / program, *arguments],
                cwd=self._folder,
                env=self._linux_variables(),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                timeout=SHORT_RUN,
            )
        assert finished.returncode == 0 or not check, log.read_text(errors="replace")

    def _linux_variables(self):
        """Wine hands its variables on to Windows, so it gets none of the developer's."""
        return {
            "LANG": "C.UTF-8",
            "USER": USER,
            "HOME": str(self._folder),
            "XDG_RUNTIME_DIR": str(self._folder),
            "WINEPREFIX": str(self._folder / "prefix"),
            "WINESERVER": str(self._cache / "wine" / SERVER),
            "WINELOADER": str(self._cache / "wine" / LOADER),
            "WINEDEBUG": "-all",
            # Nothing may offer to download Mono or Gecko, or wait in a debugger after a crash.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe,winemenubuilder.exe=",
        }
