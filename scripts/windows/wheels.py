"""Windows wheels, fetched on Linux, so that pip needs no network in Wine."""

import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from email import message_from_bytes
from email.message import Message
from pathlib import Path

from packaging.requirements import Requirement

from scripts import lock
from scripts.windows import cpython

PYPROJECT = Path(__file__).parents[2] / "pyproject.toml"
WINDOWS = lock.environment("win32", cpython.VERSION)
FOR_WINDOWS = ("--only-binary=:all:", "--platform=win_amd64", f"--python-version={cpython.VERSION}")


def download(lock_file: Path, folder: Path) -> None:
    """Fetch the wheels that a file of the lock installs on Windows."""
    # pip judges markers by the system it runs on, so it gets a copy that has none.
    lines = [
        f"{name}=={package.version} {' '.join(package.hashes)}\n"
        for name, package in lock.read(lock_file, WINDOWS).items()
    ]
    with tempfile.TemporaryDirectory() as scratch:
        requirements = Path(scratch, "requirements.txt")
        requirements.write_text("".join(lines), encoding="utf-8")
        pip("download", "--no-deps", *FOR_WINDOWS, "--dest", folder, "--requirement", requirements)


def on_windows(lines: Iterable[str]) -> list[Requirement]:
    """Return the requirements that hold on Windows, without their markers."""
    holding = []
    for requirement in map(Requirement, lines):
        if requirement.marker is None or requirement.marker.evaluate(WINDOWS):
            requirement.marker = None
            holding.append(requirement)
    return holding


def requirements_of(wheel: Path) -> list[str]:
    return metadata_of(wheel).get_all("Requires-Dist", [])


def metadata_of(wheel: Path) -> Message:
    name, version = wheel.name.split("-")[:2]
    wanted = f"{name}-{version}.dist-info/metadata".lower()
    with zipfile.ZipFile(wheel) as archive:
        (member,) = [each for each in archive.namelist() if each.lower() == wanted]
        return message_from_bytes(archive.read(member))


def pip(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)
