"""What the tests of the batch files share."""

import re
import shutil

from tests.support import ROOT

SYSTEM_PATH = r"C:\windows\system32;C:\windows"
_FOLDERS = ("addin", "docs", "lock", "scripts", "src", "tests")
_FILES = ("README.md", "demo.bat", "pyproject.toml", "test.bat")


def copy_checkout(folder):
    """Return a copy of the working tree, as a user would extract it."""
    checkout = folder / "Claustro & cía. (copia)!"
    for name in _FOLDERS:
        shutil.copytree(ROOT / name, checkout / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in _FILES:
        shutil.copy(ROOT / name, checkout)
    return checkout


def path_with(wine, *folders):
    return ";".join([*map(wine.path, folders), SYSTEM_PATH])


def strangers_variables(folder):
    """Return variables that other programs may have left, none of which a script should obey."""
    modules = folder / "otros módulos"
    modules.mkdir(exist_ok=True)
    for name in ("claustro", "pip", "venv"):
        (modules / f"{name}.py").write_text("raise SystemExit(99)")
    return {
        "PYTHON": r"C:\Python27\python.exe",
        "PYTHONHOME": r"C:\Python27",
        "PYTHONPATH": modules,
        "ERRORLEVEL": "77",
    }


def assert_says(outcome, status, words):
    """Check a script's status and message, and that it blames the connection only if expected."""
    found_status, output = outcome
    # Wine's cmd ignores chcp when it reads a script, so there an accent becomes two other signs.
    pattern = re.sub(r"[^\x00-\x7f]", ".{1,2}", re.escape(words))
    assert found_status == status, output
    assert re.search(pattern, output), output
    assert ("Compruebe la conexi" in output) == ("conexión" in words), output
