"""Reading the files in lock/, which `make lock` writes."""

from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement

FOLDER = Path(__file__).parents[1] / "lock"
RUNTIME = FOLDER / "runtime.txt"
BUILD = FOLDER / "build.txt"
DEV = FOLDER / "dev.txt"  # the other two, and the development tools

_SYSTEMS = {  # by sys.platform: os.name, platform.system() and platform.machine()
    "linux": ("posix", "Linux", "x86_64"),
    "darwin": ("posix", "Darwin", "arm64"),
    "win32": ("nt", "Windows", "AMD64"),
}
PLATFORMS = tuple(_SYSTEMS)


class Locked(NamedTuple):
    version: str
    hashes: list[str]  # as pip's options, one for each file of the release


def environment(platform: str, python: str) -> dict[str, str]:
    """Return what markers see on a platform and a version of Python, such as "win32" and "3.12"."""
    os_name, system, machine = _SYSTEMS[platform]
    return {
        "os_name": os_name,
        "sys_platform": platform,
        "platform_system": system,
        "platform_machine": machine,
        "python_version": python,
        "python_full_version": f"{python}.9",
        "extra": "",
    }


def read(file: Path, markers: dict[str, str]) -> dict[str, Locked]:
    """Return the packages that a file installs in that environment, by canonical name."""
    packages = {}
    for line in file.read_text(encoding="utf-8").replace("\\\n", "").splitlines():
        if line.startswith("#"):
            continue
        text, *digests = line.split("--hash=")
        requirement = Requirement(text)
        if requirement.marker is None or requirement.marker.evaluate(markers):
            (exact,) = requirement.specifier
            hashes = [f"--hash={digest.strip()}" for digest in digests]
            packages[requirement.name] = Locked(exact.version, hashes)
    return packages
