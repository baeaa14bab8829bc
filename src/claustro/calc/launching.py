"""Showing the user a file that a button has written."""

import shutil
import subprocess
import sys
import webbrowser
from pathlib import Path

from claustro.calc.link import Link

_SECONDS_TO_FAIL = 3


def browse(address: str) -> bool:
    """Tell whether a browser took it. On Linux, `webbrowser` does not wait for xdg-open to fail."""
    if sys.platform != "linux" or not shutil.which("xdg-open"):
        return webbrowser.open(address)
    opener = subprocess.Popen(
        ["xdg-open", address], stderr=subprocess.DEVNULL, start_new_session=True
    )
    try:
        return opener.wait(_SECONDS_TO_FAIL) == 0
    except subprocess.TimeoutExpired:  # it lasts as long as the browser that it started
        return True


def launch(link: Link, path: Path) -> bool:
    """Open a workbook in Calc, or a document in Writer, which may not be installed."""
    desktop = link.create("frame.Desktop")
    return desktop.loadComponentFromURL(path.as_uri(), "_default", 0, []) is not None
