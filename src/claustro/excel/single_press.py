"""On macOS Excel does not wait for a button, so a second click or a key could mix with it."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from claustro.buttons.host import Refusal
from claustro.files.folders import cache_folder

# With no default button, so that an Enter meant for a cell does not close it.
_NOTICE = (
    'display dialog "Claustro está trabajando. Espere a que esta ventana se cierre: lo que escriba '
    'mientras tanto no entra en el libro." with title "Claustro" buttons {"Ocultar"} '
    "giving up after 3600"
)


@contextmanager
def one_at_a_time(is_needed: bool) -> Iterator[None]:
    """Hold a lock, which the system frees even if Python is killed. Refuse if it is taken."""
    if sys.platform == "win32" or not is_needed:
        yield
        return
    import fcntl

    cache_folder().mkdir(parents=True, exist_ok=True)
    with (cache_folder() / "button.lock").open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Refusal(
                "Claustro aún está trabajando. Espere a que termine antes de pulsar otro botón."
            ) from None
        yield


@contextmanager
def keyboard_taken(is_needed: bool) -> Iterator[None]:
    """Keep a window of the system in front of Excel, so that no key reaches a cell."""
    window = show_notice() if is_needed else None
    try:
        yield
    finally:
        if window:
            window.terminate()
            window.wait()


def show_notice() -> "subprocess.Popen[bytes] | None":
    command = ["osascript", "-e", "activate", "-e", _NOTICE]
    try:
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    except OSError:  # the click works without it
        return None
