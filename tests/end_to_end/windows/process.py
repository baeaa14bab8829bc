"""A running program whose output is collected as it comes."""

import os
import signal
import subprocess
import threading
import time
from contextlib import suppress
from typing import NamedTuple


class Finished(NamedTuple):
    status: int
    stdout: str
    stderr: str


class _Collector(threading.Thread):
    """Windows Python cannot write to a Linux file, and a pipe that nobody reads fills up."""

    def __init__(self, pipe):
        super().__init__(daemon=True)
        self._pipe = pipe
        self._content = bytearray()
        self.start()

    def run(self):
        with self._pipe:
            while chunk := self._pipe.read1():
                self._content += chunk

    @property
    def text(self):
        return self._content.decode("utf-8", "replace").replace("\r\n", "\n")


class Process:
    """As a context manager, it is ended on leaving the block."""

    def __init__(self, command, cwd, environment):
        self._process = subprocess.Popen(
            command,
            cwd=cwd,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        self._stdout = _Collector(self._process.stdout)
        self._stderr = _Collector(self._process.stderr)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        if self._process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self.finish()

    def wait_for(self, text, timeout=60):
        """Return the standard output so far, as soon as it holds the text."""
        deadline = time.monotonic() + timeout
        while text not in self._stdout.text:
            if time.monotonic() > deadline or not self._stdout.is_alive():
                assert text in self._stdout.text, self._output()
            time.sleep(0.05)
        return self._stdout.text

    def finish(self, timeout=180):
        """Close its standard input and wait for it to end."""
        self._process.stdin.close()
        try:
            status = self._process.wait(timeout)
        except subprocess.TimeoutExpired:
            raise TimeoutError(self._output()) from None
        for collector in (self._stdout, self._stderr):
            collector.join(2)  # a program that it left running may keep the pipe open
        return Finished(status, self._stdout.text, self._stderr.text)

    def _output(self):
        return self._stdout.text + self._stderr.text
