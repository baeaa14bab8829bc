import pytest

from claustro.tables.grid import Grid, Source, address, position
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problems
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema.kinds import Number, Text
from claustro.tables.schema.sheet import Column, Need, Sheet
from claustro.tables.text import listed

NAME = Column("Nombre", "", kind=Text())
AREA = Column("Área", "", kind=Text(), need=Need.NOTHING)
HOURS = Column("Horas", "", ("Horas semanales",), kind=Number(), need=Need.COLUMN, default=0)
SHEET = Sheet("Hoja", "", columns=(NAME, AREA, HOURS))


def read(rows, delimiter=None):
    problems = Problems()
    table = read_table(SHEET, Source("Hoja", lambda: Grid(rows, delimiter)), problems)
    records = table and list(table.records())
    return records, [p.cell for p in problems.errors], sorted(p.cell for p in problems.warnings)


def test_a_table_under_a_title_with_gaps_and_other_columns():
    rows = [
        ["Horas"],
        [],
        ["", "", " HORAS  SEMANALES (h)", "Notas", "nombre"],
        ["", "", 4, "x", "a"],
        ["", " "],
        ["", "", " HORAS  SEMANALES (h)", "Notas", "nombre"],
        ["", "", "", "", "b"],
        ["", "", "mal", "", "c"],
    ]
    assert read(rows) == ([("a", None, 4), ("b", None, 0), ("c", None, None)], ["C8"], ["D3"])


def test_totals_and_notes_are_left_out_with_a_warning_but_a_record_named_total_is_not():
    rows = [
        ["Área", "Nombre", "Horas"],
        ["Total Quality", "x", 1],
        ["TOTAL facultad", "", 1],
        ["Fuente: archivo"],
    ]
    assert read(rows) == ([("x", "Total Quality", 1)], [], ["A3", "A4"])


def test_no_data_goes_unmentioned():
    rows = [["Nombre", "Horas", "Notas", "", "Áreas"], ["a", 1, "", 7], ["", "", "suelta"]]
    assert read(rows) == ([("a", None, 1)], [], ["C1", "C3", "D2", "E1"])


def test_a_column_given_twice_is_an_error():
    assert read([["Nombre", "Horas", "horas"], ["a", 1, 2]])[1] == ["C1"]


def test_a_sheet_without_headers_is_an_error():
    assert read([["a", 1]]) == (None, ["A1"], [])


@pytest.mark.parametrize("shifted", [["b", "7", "5", "x"], ["b", "7", "5", ""]])
def test_an_unquoted_decimal_comma_cannot_shift_a_csv_row(shifted):
    rows = [["Nombre", "Horas", "Área"], ["a", "1", "x"], shifted]
    assert read(rows, ",")[1] == ["D3"]


def test_a_separator_at_the_end_of_every_row_is_no_shift():
    rows = [["Nombre", "Horas"], ["a", "1", ""], ["b", "2", ""]]
    assert read(rows, ",") == ([("a", None, 1), ("b", None, 2)], [], [])


@pytest.mark.parametrize(
    ("name", "place"), [("A1", (0, 0)), ("AA10", (9, 26)), ("XFD3", (2, 16383))]
)
def test_addresses(name, place):
    assert (position(name), address(*place)) == (place, name)


def test_spanish():
    assert listed(["a", "Hidráulica"]) == "a e Hidráulica"
    assert listed(["a", "b", "hierro"]) == "a, b y hierro"
    assert listed(["a", "«Óptica»"], "o") == "a u «Óptica»"
    assert [spanish_number(x, 2) for x in (2.675, -0.001, 1200)] == ["2,68", "0,00", "1200,00"]
