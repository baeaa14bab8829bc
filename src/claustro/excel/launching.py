"""Showing the user a file that a button has written."""

import os
import subprocess
import sys
from pathlib import Path

from claustro.buttons.host import Spreadsheet
from claustro.files.destination import DOCUMENT_SUFFIX


def launch(excel: Spreadsheet, path: Path) -> bool:
    """Open a workbook in this Excel, which is waiting for us, or a document in its own program."""
    if path.suffix == DOCUMENT_SUFFIX:
        return open_with_system(path)
    excel.open(path)
    return True


def open_with_system(path: Path) -> bool:
    if sys.platform == "win32":
        try:
            os.startfile(path)
        except OSError:  # no program opens such files
            return False
        return True
    return subprocess.run(["open", path], check=False, capture_output=True).returncode == 0
