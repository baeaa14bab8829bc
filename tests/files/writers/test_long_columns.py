"""Long columns are written apart. The expected workbook is the one that XlsxWriter writes alone."""

import io
import random
from datetime import date, datetime

import openpyxl
import pytest
import python_calamine

from claustro import allocate
from claustro.files.writers import canvas, long_columns
from claustro.reports.result_table import CellFormula, Money
from claustro.reports.styles import LEAD, Style
from tests.support import CASES, assert_is_the_school, convert, needs_office

VALUES = [
    *(None, "", "Física", "007", "a & <b>", "</row>", '<c r="A1">', "]]>", "李 🎓", "x" * 9000),
    *("=1+1", "+34", "'a", " margen ", "dos\nlíneas", "a_x0041_", "\x01", "\xa0"),
    *(0, -7, 10**17, 1 / 3, 1e-300, -2.5e20),
    *(date(2024, 2, 29), date(1900, 1, 5)),
]
SUBCLASSES = [3, Money(3.5), CellFormula("=1+2", 3), datetime(2020, 5, 6, 7, 8)]


def workbook_of(values_by_column):
    drawn = canvas.Canvas("Prueba", "Prueba", datetime(2024, 1, 1))
    drawn.add_sheet("Vacía")
    sheet = drawn.add_sheet("Larga")
    sheet.set_row(300, 44)
    sheet.set_row(900, 33)
    for at, values in enumerate(values_by_column):
        style = Style(size=9 + at)
        drawn.write_down(sheet, 2 * at, 13 * at, values, style, with_blanks=at % 2 == 0)
    drawn.write(sheet, 200, 0, "Escrito después", LEAD)
    return drawn.finish()


def seen(content):
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Larga"]
    cells = {
        place: (cell.value, cell.data_type, cell.font.sz, cell.quotePrefix)
        for place, cell in sheet._cells.items()
    }
    heights = {row: size.height for row, size in sheet.row_dimensions.items() if size.height}
    stated_size = openpyxl.load_workbook(io.BytesIO(content), read_only=True)["Larga"].max_row
    quick = python_calamine.load_workbook(io.BytesIO(content)).get_sheet_by_name("Larga")
    return cells, heights, stated_size, quick.to_python()


def test_every_kind_of_cell_reads_as_if_xlsxwriter_had_written_it(monkeypatch):
    draw = random.Random(1).choices
    columns = [
        draw(VALUES, k=600),
        draw(VALUES, k=700),
        draw(SUBCLASSES, k=650),
        [None] * 400 + ["a", "b"] + [None] * 400,
    ]
    ours = workbook_of(columns)
    monkeypatch.setattr(canvas, "_LONG_COLUMN", 10**9)
    plain = workbook_of(columns)
    assert ours != plain
    assert seen(ours) == seen(plain)


@pytest.fixture
def merged_report(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "_LONG_COLUMN", 4)
    monkeypatch.setattr(long_columns, "_FIRST_CELLS", 1)
    allocate(CASES / "escuela", output=tmp_path / "informe.xlsx")
    return tmp_path / "informe.xlsx"


def test_such_a_report_runs_again_and_counts_as_untouched(merged_report):
    assert_is_the_school(allocate(merged_report))
    assert_is_the_school(allocate(CASES / "escuela", output=merged_report))


@pytest.mark.slow
@needs_office
def test_libreoffice_reads_such_a_report(merged_report, tmp_path):
    convert([merged_report], "xlsx", tmp_path / "guardado")
    assert_is_the_school(allocate(tmp_path / "guardado" / merged_report.name))
