"""The example in workbook_templates, and a second formula engine."""

import io
import re
import zipfile
from random import Random

import openpyxl
import pytest
from pyopenvba.apps.excel import ExcelApplication
from python_calamine import CalamineWorkbook

from claustro import allocate
from scripts.generate import LIVE_EXAMPLE, live_example
from tests.jobs.live_workbook.edits import Editor
from tests.jobs.live_workbook.faculties import KINDS, save_live
from tests.jobs.live_workbook.test_recalculation import assert_agrees

pytestmark = pytest.mark.slow


def test_the_example_is_current_and_small():
    def contents(file):
        book = CalamineWorkbook.from_filelike(file)
        values = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
        with zipfile.ZipFile(file) as archive:
            sheets = [archive.read(name) for name in archive.namelist() if "sheets/sheet" in name]
        return values, [
            piece.partition(b"</f>")[0] for xml in sheets for piece in xml.split(b"<f>")[1:]
        ]

    saved = LIVE_EXAMPLE.read_bytes()
    is_current = contents(io.BytesIO(saved)) == contents(io.BytesIO(live_example()))
    assert is_current, "Run `make generate`."
    assert len(saved) < 1_000_000


def test_the_example_follows_an_enrolment_a_state_a_set_a_rule_and_the_positions(office, tmp_path):
    office.ask("open", LIVE_EXAMPLE)
    fired = next(row[0] for row in office.ask("values", "18. Fuerzas")[4:] if max(row[10:]) > 0.4)
    for edit in (
        lambda editor: editor.put("Inscritos", 2, "Inscritos", 400),
        lambda editor: editor.put("Profesores", 2, "Estado", "mejoramiento"),
        lambda editor: editor.corners("Prioridad", "Alta", [40]),
        lambda editor: editor.put("Reglas", int(fired), "Prioridad", "Muy alta"),
        lambda editor: editor.constant("Cargos disponibles", 12),
    ):
        before = office.results()
        edit(Editor(office)).apply()
        assert office.results() != before
    assert_agrees(office, tmp_path / "editado.xlsx")


def test_pyopenvba_computes_the_same(tmp_path):
    """Its model of Excel shares nothing with LibreOffice. Saving with openpyxl drops all values."""
    save_live(KINDS["given"](Random(3)), tmp_path / "vivo.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "vivo.xlsx")
    workbook["Indicadores"]["C5"] = 64
    workbook["Reglas"]["E2"] = "alta"
    workbook.save(tmp_path / "editado.xlsx")
    expected = allocate(tmp_path / "editado.xlsx")["Resultados"]
    with (
        zipfile.ZipFile(tmp_path / "editado.xlsx") as source,
        zipfile.ZipFile(tmp_path / "sin valores.xlsx", "w") as target,
    ):
        for name in source.namelist():  # it would take an empty value for the formula's
            target.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"", source.read(name)))
    excel = ExcelApplication.open(tmp_path / "sin valores.xlsx", with_vba=False)
    assert excel.sheet("Resultados").value("A3").startswith("Comprobaciones: todas se cumplen.")
    for row, found in zip(expected, excel.sheet("Resultados").value("A5:I11"), strict=True):
        assert [None if each == "" else each for each in found] == pytest.approx(
            list(row.values()), abs=1e-6
        )
