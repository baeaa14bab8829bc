"""Constantes shows the usual constants first, and the rest under headings that read as nothing."""

import io
from functools import cache

import openpyxl
import pytest

from claustro import allocate, jobs
from claustro.files.inputs import read_inputs
from claustro.files.writers.constants_rows import ConstantRow, folded_rows
from claustro.files.writers.template_file import template_bytes
from claustro.jobs.task import Template
from claustro.tables.book import Book
from claustro.tables.constants import Constants, constants_sheet, parameter, read_constants
from claustro.tables.grid import Source
from claustro.tables.schema.kinds import Number
from tests.support import CASES, assert_is_the_school, convert, needs_office

A, B, C, D, E = (parameter(f"Dato {letter}", "Un dato.", Number(), 1) for letter in "ABCDE")
SHEET = constants_sheet(A, B, C, D, E, usual=[D], expert={"raros": [B]})


def read(*rows):
    book = Book([Source.of("Constantes", [["Parámetro", "Valor"], *rows])], [SHEET])
    return read_constants(SHEET, book, {}), book.problems


@cache
def blank_constants(kind):
    content = template_bytes(jobs.template(kind, with_example=False))
    return openpyxl.load_workbook(io.BytesIO(content))["Constantes"]


def test_an_unlisted_constant_goes_with_the_one_before_it():
    groups = SHEET.groups()
    assert list(groups) == ["", "Avanzado: raros", "Avanzado: este libro"]
    assert (groups[""], groups["Avanzado: raros"]) == ([A, D, E], [B, C])


@pytest.mark.parametrize("heading", ["Avanzado: raros", " AVANZADO: uno de otra versión"])
def test_a_heading_reads_silently(heading):
    constants, problems = read(["Dato A", 2], [heading, None], ["Dato B", 3])
    assert (constants[A], constants[B], problems.errors, problems.warnings) == (2, 3, [], [])


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (["Datto B", None], "A3", "No es una constante"),
        (["Avanzados", None], "A3", "No es una constante"),
        (["Avanzado: raros", 3], "B3", "es un título"),
    ],
)
def test_a_misspelt_constant_or_a_value_beside_a_heading_is_an_error(row, cell, words):
    _, problems = read(["Dato A", 2], row)
    (error,) = problems.errors
    assert error.cell == cell and words in error.message


@pytest.mark.parametrize("kind", jobs.by_kind())
def test_every_template_opens_with_a_few_and_holds_each_once(kind):
    sheet = blank_constants(kind)
    names = [cell.value for cell in sheet["A"][1:]]
    headings = [name for name in names if name.startswith("Avanzado:")]
    assert 0 < names.index(headings[0]) <= 12
    (declared,) = (each for each in jobs.load(kind).sheets if each.name == "Constantes")
    assert sorted(names) == sorted([*headings, *(each.name for each in declared.parameters)])
    assert [table.ref for table in sheet.tables.values()] == [sheet.dimensions]


def test_the_constants_under_a_heading_are_folded():
    sheet = blank_constants("cargos")
    is_under_heading = False
    for cell in sheet["A"][1:]:
        is_heading = cell.value.startswith("Avanzado:")
        is_under_heading |= is_heading
        row, is_folded = sheet.row_dimensions[cell.row], is_under_heading and not is_heading
        assert (row.hidden, row.outlineLevel) == (is_folded, int(is_folded))


def test_a_changed_constant_is_outside_its_fold_and_a_folded_one_is_read(tmp_path):
    constants = Constants(SHEET)
    constants.set(B, 7)
    template = Template("Prueba", "", [], [], [constants.table()])
    workbook = openpyxl.load_workbook(io.BytesIO(template_bytes(template)))
    sheet = workbook["Constantes"]
    rows = {cell.value: sheet.row_dimensions[cell.row] for cell in sheet["A"]}
    assert (rows["Dato B"].hidden, rows["Dato B"].outlineLevel) == (False, 0)
    assert rows["Dato C"].hidden
    sheet.cell(rows["Dato C"].index, 2, 9)
    workbook.save(tmp_path / "libro.xlsx")
    found = read_constants(SHEET, Book(read_inputs([tmp_path / "libro.xlsx"]).sources, [SHEET]), {})
    assert (found[B], found[C]) == (7, 9)


def test_a_third_that_calc_saved_still_folds():
    third = parameter("Parte", "Una parte.", Number(), 1 / 3)
    heading = ConstantRow("Avanzado: raros", None, None, is_heading=True)
    rows = [ConstantRow("Parte", value, None, third) for value in (0.333333333333333, 0.33)]
    assert folded_rows([heading, *rows]) == {2}


def test_a_third_shows_as_a_fraction_and_stays_exact():
    cells = {name.value: value for name, value, _ in blank_constants("cargos")}
    assert (cells["Factor TCV"].value, cells["Factor TCV"].number_format) == (1 / 3, "# ?/???")
    assert cells["Factor MT"].number_format == "General"
    assert cells["Cargos disponibles"].coordinate == "B2"


@pytest.mark.slow
@needs_office
def test_headings_and_thirds_survive_a_spreadsheet_and_its_csv(tmp_path):
    first = allocate(CASES / "escuela", output=tmp_path / "informe.xlsx")
    convert([tmp_path / "informe.xlsx"], "xlsx", tmp_path / "libro")
    every_sheet_as_shown = "44,34,76,1,,0,false,true,true,false,false,-1"
    csv_filter = f"csv:Text - txt - csv (StarCalc):{every_sheet_as_shown}"
    convert([tmp_path / "informe.xlsx"], csv_filter, tmp_path / "csv")
    saved = (tmp_path / "csv/informe-Constantes.csv").rename(tmp_path / "Constantes.csv")
    assert "1/3" in saved.read_text(encoding="utf-8")
    records = [path for path in (CASES / "escuela").glob("*.csv") if path.name != saved.name]
    from_csv = allocate(saved, *records)
    from_workbook = allocate(tmp_path / "libro/informe.xlsx")
    assert from_csv["Resultados"] == first["Resultados"]
    assert_is_the_school(from_workbook)
    assert len(from_csv["Avisos"]) == len(from_workbook["Avisos"]) == len(first["Avisos"])
