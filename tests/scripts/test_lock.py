"""The lock against pyproject.toml, on every system and Python. `make lock` mends a failure."""

import re
import tomllib
from itertools import product

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts import lock
from scripts.installer import pins
from scripts.windows import wheels
from tests.support import ROOT

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
DECLARED = {
    lock.RUNTIME: PYPROJECT["project"]["dependencies"],
    lock.BUILD: PYPROJECT["build-system"]["requires"] + PYPROJECT["dependency-groups"]["build"],
    lock.DEV: PYPROJECT["project"]["optional-dependencies"]["dev"],
}
everywhere = pytest.mark.parametrize(
    ("platform", "python"), list(product(lock.PLATFORMS, ["3.11", "3.12", "3.13"]))
)


@everywhere
def test_the_lock_satisfies_pyproject(platform, python):
    markers = lock.environment(platform, python)
    for file, declared in DECLARED.items():
        locked = lock.read(file, markers)
        for requirement in map(Requirement, declared):
            if requirement.marker is None or requirement.marker.evaluate(markers):
                package = locked[canonicalize_name(requirement.name)]
                assert package.version in requirement.specifier, requirement


@everywhere
def test_the_tests_run_on_the_versions_that_the_demo_installs(platform, python):
    markers = lock.environment(platform, python)
    development = lock.read(lock.DEV, markers)
    assert all(package.hashes for package in development.values())
    for file in (lock.RUNTIME, lock.BUILD):
        for name, package in lock.read(file, markers).items():
            assert package == development[name], name


def test_markers_choose_the_packages():
    def names(platform):
        return lock.read(lock.RUNTIME, lock.environment(platform, "3.12")).keys()

    assert "pywin32" in names("win32") - names("linux")
    assert "appscript" in names("darwin") - names("linux")


@pytest.mark.parametrize("file", DECLARED, ids=lambda file: file.name)
def test_the_lock_names_no_index_and_no_path(file):
    allowed = re.compile(r"#.*|[\w-]+==[\w.]+( ; [^/]+)? \\| +--hash=sha256:\w{64}( \\)?")
    lines = file.read_text(encoding="utf-8").splitlines()
    assert [line for line in lines if "/" in line or not allowed.fullmatch(line)] == []


def test_the_installer_holds_the_locked_versions():
    locked = lock.read(lock.RUNTIME, wheels.WINDOWS)
    pinned = {name: pin.version for name, pin in pins.read().items()}
    assert pinned == {name: each.version for name, each in locked.items()}, "make installer-pins"
