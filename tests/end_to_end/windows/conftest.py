"""Tests that run on Linux and drive Windows CPython under Wine. `make test-windows` runs them."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.end_to_end.windows.wine import LONG_RUN, Wine
from tests.support import ROOT

CACHE = os.environ.get("CLAUSTRO_WINDOWS")  # the folder that scripts.windows filled
collect_ignore_glob = [] if CACHE else ["*"]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _without_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _without_skip((yield))


def _without_skip(report):
    """A skip here would pass for a test on Windows that never ran."""
    if report.skipped:
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def windows_cache():
    assert CACHE, "Run these tests with `make test-windows`."
    return Path(CACHE).resolve()


@pytest.fixture(scope="session")
def wine(windows_cache, tmp_path_factory):
    """A new Windows, with the working tree's Claustro installed, and pytest."""
    with Wine(windows_cache, tmp_path_factory.mktemp("wine")) as wine:
        _install(wine, _build_wheel(wine.wheels, tmp_path_factory.mktemp("wheel")))
        yield wine


@pytest.fixture
def folder(wine):
    """An empty folder on drive C, with an awkward name."""
    return Path(tempfile.mkdtemp(prefix="Mis datos d'año (2) ", dir=wine.home / "Documents"))


def _build_wheel(wheels, folder):
    pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-index"]
    subprocess.run([*pip, "--find-links", wheels, "--wheel-dir", folder, ROOT], check=True)
    return next(folder.glob("claustro-*.whl"))


def _install(wine, wheel):
    created = wine.run([wine.base_python, "-m", "venv", wine.environment])
    assert created.status == 0, created
    installed = wine.python("-m", "pip", "install", "--quiet", wheel, "pytest", timeout=LONG_RUN)
    assert installed.status == 0, installed
