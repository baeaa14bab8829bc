"""What works through temporary files must not depend on their folder's name, or its removal."""

import io
import os
import zipfile
from datetime import datetime
from pathlib import Path

import highspy
import pytest

from claustro import scratch
from claustro.engines.lp import interchange
from claustro.engines.lp.solvers import cbc
from claustro.files.writers import canvas

AT_LEAST_TWO = "Minimize\n obj: x\nSubject To\n c: 3 x >= 6\nEnd"


@pytest.fixture
def held_folders(tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("in use")

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(os, "rmdir", refuse)
    monkeypatch.setattr(scratch, "_SECONDS_BEFORE_RETRIES", ())


def test_a_model_is_read_solved_and_written_though_no_folder_can_be_removed(held_folders):
    programme = interchange.parse(AT_LEAST_TWO, ".lp")
    assert cbc.solve(programme.model, programme.objective, 10).values.tolist() == [2]
    assert "Subject To" in interchange.as_text(programme, ".lp")


def test_a_large_workbook_is_finished_though_no_folder_can_be_removed(held_folders, monkeypatch):
    monkeypatch.setattr(canvas, "_MOST_ROWS_IN_MEMORY", 0)
    workbook = canvas.Canvas("Informe", "Prueba", datetime(2024, 1, 1))
    workbook.add_sheet("Hoja")
    assert "xl/worksheets/sheet1.xml" in zipfile.ZipFile(io.BytesIO(workbook.finish())).namelist()


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_highs_is_given_only_ascii_paths(suffix, tmp_path, monkeypatch):
    def only_ascii(method):
        def checked(highs, path):
            assert path.isascii()
            return method(highs, path)

        return checked

    for name in ("readModel", "writeModel"):
        monkeypatch.setattr(highspy.Highs, name, only_ascii(getattr(highspy.Highs, name)))
    temp = tmp_path / "José 李"
    temp.mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(temp))
    current = Path.cwd()
    text = interchange.as_text(interchange.parse(AT_LEAST_TWO, ".lp"), suffix)
    (row,) = interchange.parse(text, suffix).model.rows
    assert (row.terms, row.lower) == ({0: 3}, 6)
    assert (Path.cwd(), list(temp.iterdir())) == (current, [])
