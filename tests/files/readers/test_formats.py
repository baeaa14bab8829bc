"""The same school, as offices save it.

The goal plan's costs are those of tests/jobs/goal_plan/test_thesis.py, and 3026.2 is the last
cost in Tabla 7 of Canós, Domingo and Liern.
"""

import re
import zipfile
from datetime import date
from html import escape

import pytest
from openpyxl.comments import Comment

from claustro import InputError, allocate, design, plan, solve
from claustro.files.readers.csv import csv_source
from tests.support import (
    BY_TURNS,
    ROOT,
    assert_is_the_school,
    case,
    convert,
    edit,
    needs_office,
    put,
    save_csv,
    save_workbook,
    summary,
)

TEMPLATES = ROOT / "workbook_templates"


def untidy(workbook):
    for row in workbook["Actividades"]["C2:H4"]:
        for cell in row:
            cell.value, cell.number_format = (cell.value or 0) / 100, "0.00%"
    people = workbook["Profesores"]
    for (cell,) in people.iter_rows(min_row=2, min_col=3, max_col=3):
        cell.value = date.fromisoformat(cell.value)
    people.merge_cells("K2:K14")
    people["I2"] = '=IF(1=1,"",1)'
    courses = workbook["Materias"]
    courses["F2"] = "=1+2"
    courses.move_range(courses.dimensions, rows=4, cols=2)
    courses["A1"] = "Materias   del año"
    courses["D6"].comment = Comment("una nota", "x")


@pytest.fixture(scope="module", params=["xls", "ods", "xlsm"])
def resaved(request, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp() / request.param
    folder.mkdir()
    sources = [
        save_workbook(case("escuela"), folder.parent / "escuela.xlsx", untidy),
        save_workbook(put(case("escuela"), "Materias!G2", "=1/0"), folder.parent / "error.xlsx"),
        *(path for path in TEMPLATES.glob("*.xlsx") if path.stem != "libro-vivo"),
    ]
    convert(sources, request.param, folder)
    return lambda name: folder / f"{name}.{request.param}"


@pytest.mark.slow
@needs_office
class TestSavedByLibreOffice:
    def test_percentages_dates_merges_formulas_and_a_table_at_c5(self, resaved):
        result = allocate(resaved("escuela"), overrides=BY_TURNS)
        assert_is_the_school(result)
        # A formula that gives an empty text is a blank, and the only one in its column.
        assert [(row["Hoja"], row["Celda"]) for row in result["Avisos"]] == [("Profesores", "I2")]
        assert "una nota" not in str(result)

    def test_an_error_value_is_no_blank(self, resaved):
        with pytest.raises(InputError) as raised:
            allocate(resaved("error"))
        assert [(p.sheet, p.cell) for p in raised.value.problems] == [("Materias", "G2")]

    def test_all_four_jobs(self, resaved):
        expected = allocate(TEMPLATES / "cargos.xlsx")["Cargos"]
        assert allocate(resaved("cargos"))["Cargos"] == list(map(pytest.approx, expected))
        assert summary(plan(resaved("metas")))["Costo total"] == 2_089_200
        for run, name in ((design, "personal"), (solve, "modelo")):
            assert summary(run(resaved(name)))["Costo total"] == pytest.approx(3026.2, abs=0.05)


def as_html(rows):
    """With a title table, no closing tags, and the first department in one tall cell."""
    lines = [
        "<table><tr><td colspan=12><b>Nómina</b></table><script>if (1<2) x='<td>'</script><table>"
    ]
    for at, row in enumerate(rows):
        cells = [f"<td>&nbsp;{escape(value).replace(' ', '<br>')}" for value in row]
        if 1 <= at <= 13:
            cells[10] = cells[10].replace("<td>", '<td rowspan="13">') if at == 1 else ""
        lines.append(f"<tr>{''.join(cells)}")
    return "\n".join(lines)


def test_files_that_are_not_what_their_names_say(tmp_path):
    sheets = case("escuela")
    people, sections, courses = map(sheets.pop, ("Profesores", "Inscritos", "Materias"))
    save_csv(sheets, tmp_path)
    (tmp_path / "Profesores.xls").write_text(as_html(people), encoding="cp1252")
    (tmp_path / "inscritos.xls").write_text("\n".join(map("\t".join, sections)), encoding="utf-16")
    save_workbook({"Hoja1": courses, "Hoja2": []}, tmp_path / "m.xlsx").rename(
        tmp_path / "MATERIAS.xls"
    )
    save_workbook(case("indicadores"), tmp_path / "otra cosa.xlsx")
    assert_is_the_school(allocate(tmp_path))


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = parts["xl/worksheets/sheet1.xml"]
    assert change(sheet) != sheet
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, change(content) if "worksheets/sheet" in name else content)
    return path


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(\w)", rb"<\1x:\2", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: xml.replace(b'"', b"'"),
    ],
    ids=["no addresses", "a prefix", "single quotes"],
)
def test_xml_as_other_programs_write_it(tmp_path, change):
    def percentages(workbook):
        workbook["Actividades"]["E2"] = 0.0614
        workbook["Actividades"]["E2"].number_format = "0%"

    path = save_workbook(case("escuela"), tmp_path / "e.xlsx", percentages)
    result = allocate(rewritten(path, change))
    assert_is_the_school(result)
    assert result["Resultados"][2]["I1"] == pytest.approx(61.4)  # 100·PAI/ReqI = 100·6.14/10


def test_another_sheet_of_the_file_settles_a_number(tmp_path):
    sheets = edit(case("metas"), "Fondos", "Presupuesto", lambda _: "")

    def as_text(workbook):
        workbook["Fondos"]["B2"] = "400.000"

    with pytest.raises(InputError, match="Puede leerse como 400000 o como 400"):
        plan(save_workbook(sheets, tmp_path / "a.xlsx", as_text))
    put(sheets, "Departamentos!C2", "30,0")
    assert (
        summary(plan(save_workbook(sheets, tmp_path / "b.xlsx", as_text)))["Costo total"] == 635_200
    )


def test_one_column_of_decimal_commas():
    assert csv_source("p", "p.csv", b"x\r\n0,5\r\n1\r\n").load().rows == [["x"], ["0,5"], ["1"]]
