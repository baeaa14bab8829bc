"""The folder that the installer unpacks: Python, the wheels and Claustro, ready to run anywhere."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from scripts.installer import notices
from scripts.windows import embeddable, wheels

PACKAGES = Path("Lib/site-packages")
_PAYLOAD = Path(__file__).with_name("payload")
# The whole of sys.path. Without `import site`, no other Python's packages or variables count.
# The last two stand for pywin32's .pth file, which only `site` would read.
_SEARCH_PATH = (
    "python312.zip",
    ".",
    r"Lib\site-packages",
    r"Lib\site-packages\win32",
    r"Lib\site-packages\win32\lib",
)
# The VBA looks for xlwings' DLLs beside python.exe, and so does Windows for pywin32's.
_BESIDE_PYTHON = ("xlwings??-*.dll", "pywin32_system32/*.dll")
_LEFT_OUT = (
    # xlwings PRO has a commercial licence, and Claustro uses none of it.
    "xlwings/pro",
    "xlwings/xlwingslib.*",
    "xlwings-*.dist-info/licenses/LICENSE_PRO.txt",
    # What nothing runs.
    "bin",
    "*.pth",
    "*.chm",
    "adodbapi",
    "isapi",
    "pythonwin",
    "pywin32_system32",
    "pulp/solverdir/cbc/linux",
    "pulp/solverdir/cbc/osx",
    "pulp/solverdir/cbc/win/i32",
    "**/tests/*",
    "win32*/[dD]emos",
    "win32*/test",
    "win32comext/mapi",
    "**/*.pyi",
    "**/*.lib",
)
_KEPT = "numpy/_core/tests/_natype.py"  # numpy.testing imports it, and scipy imports that
_ONLY_UNPACK = (
    "--no-deps",
    "--no-index",
    "--no-compile",
    "--ignore-requires-python",  # here pip would compare with the Python that builds
    "--root-user-action=ignore",
)


def assemble(folder: Path, python_zip: Path, wheel_files: Sequence[Path]) -> None:
    """Fill a new folder."""
    folder.mkdir(parents=True)
    embeddable.unpack(python_zip, folder)
    (folder / "python312._pth").write_text("\n".join(_SEARCH_PATH) + "\n", newline="\r\n")
    packages = folder / PACKAGES
    wheels.pip("install", *_ONLY_UNPACK, *wheels.FOR_WINDOWS, "--target", packages, *wheel_files)
    for pattern in _BESIDE_PYTHON:
        for library in list(packages.glob(pattern)):
            library.rename(folder / library.name)
    _trim(packages)
    shutil.copy(_PAYLOAD / "claustro_setup.py", packages)
    (folder / "bin").mkdir()
    for script in _PAYLOAD.glob("*.bat"):
        shutil.copy(script, folder / "bin")
    notices.write(folder, packages)


def project_wheel(folder: Path) -> Path:
    wheels.pip(
        "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, wheels.PYPROJECT.parent
    )
    (wheel,) = folder.glob("*.whl")
    return wheel


def _trim(packages: Path) -> None:
    # pip notes there the path of each wheel on the machine that builds.
    for pattern in (*_LEFT_OUT, "*.dist-info/direct_url.json"):
        for path in list(packages.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            elif path != packages / _KEPT:
                path.unlink(missing_ok=True)
