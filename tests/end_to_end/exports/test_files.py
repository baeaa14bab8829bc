"""Forms that only a file has: its quotes, its calendar, its times and its folder."""

from datetime import date, timedelta

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from claustro import InputError, allocate
from claustro.files.readers.csv_quotes import parse
from tests.end_to_end.exports.forms import HOURS
from tests.support import (
    BY_TURNS,
    assert_is_the_school,
    case,
    convert,
    edit,
    needs_office,
    save_csv,
    save_workbook,
    warned,
)


@pytest.mark.parametrize(
    ("text", "rows", "mended", "broken"),
    [
        ('"1";"Sala "Q"";"x"', [["1", 'Sala "Q"', "x"]], [1], []),
        ('"1";"Tubo 5"";"x"\n"2";"y";"z"', [["1", 'Tubo 5"', "x"], ["2", "y", "z"]], [1], []),
        (
            '1;"uno;x\n2;dos;y\n3;tres";z',
            [["1", "uno", "x"], ["2", "dos", "y"], ["3", 'tres"', "z"]],
            [1],
            [],
        ),
        ('1;"uno;x\n2;dos;y', [["1", "uno", "x"], ["2", "dos", "y"]], [1], []),
        ('1;"una nota;\nlarga";x', [["1", "una nota;\nlarga", "x"]], [], []),
        ('1;"dijo ""sí""";x', [["1", 'dijo "sí"', "x"]], [], []),
        ('1;"a;b;x\n2;c;y', [["1", "a", "b", "x"], ["2", "c", "y"]], [], [1]),
    ],
)
def test_quotes(text, rows, mended, broken):
    parsed = parse(f"a;b;c\n{text}\n9;9;9\n", ";")
    assert list(parsed.rows)[1:-1] == rows
    assert (parsed.mended, parsed.broken) == (mended, broken)


def test_two_stray_quotes_swallow_no_section(tmp_path):
    path = save_csv(case("escuela"), tmp_path) / "Inscritos.csv"
    text = (
        path.read_text("utf-8")
        .replace("Materia 1,40", '"Materia 1,40')
        .replace("Materia 2,47", 'Materia 2",47')
    )
    path.write_text(text, "utf-8")
    result = allocate(tmp_path)
    assert_is_the_school(result)
    assert warned(result, "comillas sueltas en la fila 2")


def test_a_row_whose_quotes_cannot_be_made_out_is_one_error(tmp_path):
    path = save_csv(case("escuela"), tmp_path) / "Inscritos.csv"
    path.write_text(path.read_text("utf-8").replace("Materia 1,40", '"Materia, 1,40'), "utf-8")
    with pytest.raises(InputError) as raised:
        allocate(tmp_path)
    assert [(each.sheet, each.cell) for each in raised.value.problems] == [("Inscritos", "A2")]


@pytest.mark.parametrize(
    "suffix",
    [
        "xlsx",
        *(pytest.param(each, marks=[pytest.mark.slow, needs_office]) for each in ("xls", "ods")),
    ],
)
def test_time_cells_and_day_numbers_from_1904(tmp_path, suffix):
    sheets = case("escuela")
    for header in HOURS:
        edit(sheets, "Materias", header, lambda hours: timedelta(hours=int(hours)))
    edit(sheets, "Profesores", "Carga administrativa", lambda hours: timedelta(hours=int(hours)))
    edit(
        sheets,
        "Profesores",
        "Fecha de ingreso",
        lambda d: (date.fromisoformat(d) - date(1904, 1, 1)).days,
    )
    sheets["Constantes"][-1][1] = (date(2013, 12, 31) - date(1904, 1, 1)).days

    def as_on_an_old_mac(workbook):
        workbook.epoch = CALENDAR_MAC_1904
        for (cell,) in workbook["Materias"]["F2:F32"]:
            cell.number_format = "h:mm"
        for row in workbook["Materias"]["G2:K32"]:
            for cell in row:
                cell.value = cell.value or 0

    path = save_workbook(sheets, tmp_path / "datos.xlsx", as_on_an_old_mac)
    if suffix != "xlsx":
        convert([path], suffix, tmp_path / "out")
        path = tmp_path / "out" / f"datos.{suffix}"
    assert_is_the_school(allocate(path))


def test_workbooks_in_a_folder_are_read_if_mapped_and_named_if_not(tmp_path):
    sheets = case("escuela")
    header, *rows = sheets.pop("Profesores")
    save_workbook({"Hoja1": [header, *rows[:-2]]}, tmp_path / "Nómina 2013.xlsx")
    save_workbook({"Datos": [header, *rows[-2:]], "Notas": [["x"]]}, tmp_path / "altas.xlsx")
    (tmp_path / "dañado.xlsx").write_bytes(b"PK\x03\x04")
    rules = [["Tipo", "Su nombre", "Equivale a"], ["hoja", "Nómina 2013", "Profesores"]]
    save_csv(sheets | {"Equivalencias": rules}, tmp_path)
    assert warned(allocate(tmp_path), "tiene los encabezados de Profesores") == [("Datos", "")]

    save_csv({"Equivalencias": [*rules, ["hoja", "altas.xlsx", "Profesores"]]}, tmp_path)
    for _ in range(2):  # the second time, its own report lies in the folder too
        result = allocate(tmp_path, overrides=BY_TURNS, output=tmp_path / "informe.xlsx")
        assert_is_the_school(result)
        assert result["Avisos"] == []
