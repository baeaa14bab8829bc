"""Ayuda's browser on Linux, where xdg-open fails only after it has started."""

import sys

import pytest

from claustro.calc.launching import browse


@pytest.mark.skipif(sys.platform != "linux", reason="xdg-open is Linux's")
@pytest.mark.parametrize(("status", "is_shown"), [(0, True), (3, False)])
def test_it_tells_whether_a_browser_took_the_page(tmp_path, monkeypatch, status, is_shown):
    opener = tmp_path / "xdg-open"
    opener.write_text(f"#!/bin/sh\nexit {status}\n")
    opener.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("claustro.calc.launching._SECONDS_TO_FAIL", 180)  # on a busy machine
    assert browse((tmp_path / "guía.html").as_uri()) is is_shown
