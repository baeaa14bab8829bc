"""A LibreOffice that stays open, in which tests edit a workbook and read what it computes."""

import json
import subprocess
from contextlib import contextmanager
from pathlib import Path

SYSTEM_PYTHON = "/usr/bin/python3"  # Debian's python3-uno installs UNO for this one
DRIVER = Path(__file__).with_name("office_driver.py")


def has_uno():
    if not Path(SYSTEM_PYTHON).exists():
        return False
    return subprocess.run([SYSTEM_PYTHON, "-c", "import uno"], capture_output=True).returncode == 0


class Office:
    def __init__(self, process):
        self._process = process

    def ask(self, *request):
        """Call a method of the driver."""
        print(json.dumps(request, default=str), file=self._process.stdin, flush=True)
        return json.loads(self._process.stdout.readline())

    def verdict(self):
        return self.ask("values", "Resultados")[2][0]

    def results(self):
        """Return the rows of Resultados that show anything, as Asignar cargos gives them."""
        header, *rows = self.ask("values", "Resultados")[3:]
        table = rows[: next(at for at, row in enumerate(rows) if "amarillas" in str(row[0]))]
        return [
            {name: None if cell == "" else cell for name, cell in zip(header, row, strict=True)}
            for row in table
            if any(cell != "" for cell in row)
        ]


@contextmanager
def running_office(profile):
    command = [SYSTEM_PYTHON, "-I", DRIVER, profile]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:
        yield Office(process)
