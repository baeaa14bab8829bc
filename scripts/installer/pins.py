"""The wheels that the installer holds, which `make installer-pins` takes from the lock."""

import hashlib
import re
import tempfile
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from packaging.utils import canonicalize_name, parse_wheel_filename

from scripts import lock
from scripts.windows import wheels

FILE = Path(__file__).with_name("pins.txt")
PROJECT = "claustro"
_HEADER = "# Written by `make installer-pins`. Do not edit.\n"
_LINE = re.compile(r"(?P<name>\S+)==(?P<version>\S+) --hash=sha256:\w+  # for (?P<users>.+)")


class Pin(NamedTuple):
    version: str
    users: Sequence[str]  # the packages that ask for it


def read() -> dict[str, Pin]:
    lines = map(_LINE.fullmatch, FILE.read_text(encoding="utf-8").splitlines())
    return {each["name"]: Pin(each["version"], each["users"].split(", ")) for each in lines if each}


def declared() -> list[str]:
    metadata = tomllib.loads(wheels.PYPROJECT.read_text(encoding="utf-8"))
    return list(metadata["project"]["dependencies"])


def disagreements(pins: Mapping[str, Pin], dependencies: Sequence[str]) -> Iterator[str]:
    """Compare the pins with the project's own dependencies, in both directions."""
    asked = {str(canonicalize_name(each.name)): each for each in wheels.on_windows(dependencies)}
    for name, requirement in asked.items():
        if name not in pins or PROJECT not in pins[name].users:
            yield f"{name} is a dependency, and is not pinned as one"
        elif pins[name].version not in requirement.specifier:
            yield f"{name} is pinned at {pins[name].version}, outside {requirement.specifier}"
    for name, pin in pins.items():
        if PROJECT in pin.users and name not in asked:
            yield f"{name} is pinned as a dependency, and is not one"


def download(folder: Path) -> None:
    """pip refuses a wheel that has another hash."""
    options = ["--no-deps", "--require-hashes", *wheels.FOR_WINDOWS]
    wheels.pip("download", *options, "--dest", folder, "--requirement", FILE)


def lines_for(folder: Path, dependencies: Sequence[str]) -> list[str]:
    """Return a line for each wheel in the folder that the dependencies lead to, on Windows."""
    by_name = {parse_wheel_filename(path.name)[0]: path for path in folder.glob("*.whl")}
    users: dict[str, set[str]] = {}
    waiting = [(PROJECT, dependencies)]
    lines = {}
    while waiting:
        user, requirements = waiting.pop()
        for requirement in wheels.on_windows(requirements):
            name = canonicalize_name(requirement.name)
            if name not in users:
                wheel = by_name[name]
                version = parse_wheel_filename(wheel.name)[1]
                digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
                lines[name] = f"{name}=={version} --hash=sha256:{digest}"
                waiting.append((name, wheels.requirements_of(wheel)))
            users.setdefault(name, set()).add(user)
    return [f"{lines[name]}  # for {', '.join(sorted(users[name]))}" for name in sorted(lines)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        wheels.download(lock.RUNTIME, Path(folder))
        lines = lines_for(Path(folder), declared())
    FILE.write_text(_HEADER + "\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
