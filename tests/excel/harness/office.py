"""A headless LibreOffice with a profile of its own, reached over a named pipe."""

import json
import os
import shutil
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

SYSTEM_PYTHON = "/usr/bin/python3"


def is_available():
    if not (shutil.which("soffice") and shutil.which(SYSTEM_PYTHON)):
        return False
    return subprocess.run([SYSTEM_PYTHON, "-c", "import uno"], capture_output=True).returncode == 0


class Remote:
    """A UNO object. As in UNO, a capitalised name is a property and any other a method."""

    def __init__(self, server, number):
        vars(self).update(server=server, number=number)

    def __getattr__(self, name):
        if name[0].isupper():
            return self._ask("get", name)
        return lambda *arguments: self._ask("call", name, *arguments)

    def __setattr__(self, name, value):
        self._ask("set", name, value)

    def _ask(self, verb, name, *arguments):
        request = json.dumps(
            [verb, self.number, name, arguments], default=lambda o: {"object": o.number}
        )
        print(request, file=self.server.stdin, flush=True)
        reply = json.loads(
            self.server.stdout.readline(),
            object_hook=lambda o: Remote(self.server, o["object"]) if "object" in o else o,
        )
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply["result"]


def options(**values):
    return [{"struct": "beans.PropertyValue", "Name": k, "Value": v} for k, v in values.items()]


@contextmanager
def desktop(profile):
    pipe = f"claustro{os.getpid()}"
    command = ["soffice", "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    relay = [SYSTEM_PYTHON, Path(__file__).with_name("uno_server.py"), pipe]
    with (
        subprocess.Popen([*command, f"-env:UserInstallation={profile.as_uri()}"]) as office,
        subprocess.Popen(relay, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server,
    ):
        root = Remote(server, 0)
        try:
            yield root
        finally:
            with suppress(RuntimeError, ValueError, OSError):
                root.terminate()
            with suppress(subprocess.TimeoutExpired):
                office.wait(20)
            office.kill()
