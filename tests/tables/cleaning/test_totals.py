"""Totals are never counted, and no record is dropped for looking like one."""

from itertools import groupby

import pytest

from claustro import jobs
from claustro.faculty.records.sheets import ENROLMENT
from claustro.jobs.goal_plan.sheets import FUNDS
from claustro.tables.grid import Source
from claustro.tables.problems import Problems
from claustro.tables.progress import silent
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema.kinds import Number
from claustro.tables.schema.sheet import Column, Sheet
from tests.support import (
    BY_TURNS,
    assert_is_the_school,
    case,
    column,
    put,
    run,
    sources,
    summary,
    table,
    warned,
)

SECTIONS = "Código,Materia,Inscritos,Sección,Profesor"


def rows_counted(sheet, text):
    read = read_table(sheet, Source.of(sheet.name, table(text)), Problems())
    return [row + 1 for row in read.rows]


@pytest.mark.parametrize(
    "lines",
    [
        "M1,Álgebra,30,1,Ana\nM1,Álgebra,30,2,",  # full sections, one without a teacher
        "M1,Álgebra,10,1,Ana\nM1,Álgebra,20,2,Eva\nM1,Álgebra,30,3,",
        "M1,Calidad,30,1,Ana\nM2,Calidad Total,30,1,\nM2,Calidad Total,30,2,",
        "M1,Suma y resta,5,1,\nM2,Total Quality,5,1,\nM3,Promedio móvil,10,1,",
        "M1,Álgebra,30,1,Ana\nM1,Álgebra,25,Todos,Eva\nSUMA-101,Aritmética,9,1,Luz",
        "M1,Álgebra,30,1,Ana\nM1,Álgebra,30,,",  # counted, and doubted
        "M1,Álgebra,30,1,Ana\nM2,Física,30,,",  # the same students, but another course
    ],
)
def test_sections_that_only_look_like_totals(lines):
    assert len(rows_counted(ENROLMENT, f"{SECTIONS}\n{lines}")) == len(lines.splitlines())


@pytest.mark.parametrize(
    "total",
    [
        "M1,,30,,",
        "M1,Álgebra,30,,",
        "M1 Total,,30,,",
        "M1,Álgebra,30,Total,",
        "M1,Subtotal,99,,",
        ",,30,,",
        "M1,Álgebra,30,-,-",
        "M1,Álgebra,30,Todas las secciones,",
        "Cuenta M1,,2,,",
    ],
)
def test_one_subtotal_among_sections(total):
    text = f"{SECTIONS}\nM1,Álgebra,10,1,Ana\nM1,Álgebra,20,2,Eva\n{total}\nM2,Física,7,1,Luz"
    assert rows_counted(ENROLMENT, text) == [2, 3, 5]


def test_a_subtotal_that_adds_a_shared_section_once():
    text = f"{SECTIONS}\nM1,,10,1,Ana\nM1,,10,1,Eva\nM1,,5,2,Luz\nM1,,15,,"
    assert rows_counted(ENROLMENT, text) == [2, 3, 4]


@pytest.mark.parametrize(
    ("lines", "counted"),
    [
        ("Fuente externa,\nNómina,100", [2, 3]),
        ("Nómina,100\nTotal anual,100", [2, 3]),
        ("Nómina,100\nFondo total,20\nTotal 2014,30\nAcumulado,5", [2, 3, 4, 5]),
        ("Total anual,100\nBecas,20\nFuente: presupuesto de 2025,", [2, 3]),
        ("Nómina,100\nBecas,20\nTotal,120", [2, 3]),
        ("Nómina,100\nBecas,20\nTotal anual,120", [2, 3]),
    ],
)
def test_funds(lines, counted):
    assert rows_counted(FUNDS, f"Fondo,Presupuesto\n{lines}") == counted


def test_a_department_called_total_quality():
    sheets = case("escuela")
    for rows in sheets.values():
        rows[:] = [[cell.replace("Control", "Total Quality") for cell in row] for row in rows]
    result = run(sheets, BY_TURNS)
    assert_is_the_school(result)
    assert result["Avisos"] == []


@pytest.mark.parametrize(
    ("last", "is_counted"),
    [("Total Quality,70,5", True), ("Total Ingeniería,55,3", False), ("Promedio,55,1.5", False)],
)
def test_the_last_row_of_given_indicators(last, is_counted):
    rows = table(f"Departamento,Prioridad,R\nA,60,1\nB,50,2\n{last}")
    result = run({"Indicadores": rows}, {"Cargos disponibles": 1})
    assert (last.split(",")[0] in column(result, "Departamento")) is is_counted


def test_subtotals_that_no_cell_gives_away():
    sheets = case("escuela")
    rows, totals = [["Código", "Inscritos"]], {}
    for code, _, enrolled, *_ in sheets["Inscritos"][1:]:
        totals.setdefault(code, []).append(int(enrolled))
    for code, counts in totals.items():
        rows += [[code, count] for count in (*counts, sum(counts))]
    result = run(sheets | {"Inscritos": rows})
    assert_is_the_school(result)
    assert warned(result, "parece un total") == [("Inscritos", "B5")]


def test_a_row_without_section_that_does_not_add_up_is_doubted():
    sheets = case("escuela")
    sheets["Inscritos"].insert(4, ["IS00001", "", "90", "", ""])  # its sections have 91
    assert warned(run(sheets), "puede ser un subtotal") == [("Inscritos", "D5")]


def test_every_row_left_out_is_listed_and_without_names_on_request():
    sheets = case("escuela")
    sheets["Profesores"] += [["Elaborado por: Ana Ficticia"], ["Total general", 39]]
    listed = run(sheets)["Apartados"]
    assert [(row["Celda"], row["Valor"]) for row in listed] == [
        ("A41", "Elaborado por: Ana Ficticia"),
        ("A42", "Total general"),
    ]
    assert "Ficticia" not in str(run(sheets, {"Datos personales": "no"}))


def test_equal_sections_whose_name_is_given_once():
    lines = [f"M{number},{name},30" for number in range(6) for name in ("Álgebra", "", "")]
    assert len(rows_counted(ENROLMENT, "\n".join(["Código,Materia,Inscritos", *lines]))) == 18


def last_rows_counted(last_row, amounts, sections=(10, 20)):
    """Return whether the last row of each course is counted. Its sections always must be.

    Each course has these sections, and then `last_row` with one of the amounts.
    """
    lines, last_rows = [SECTIONS], []
    for number, amount in enumerate(amounts):
        for section, size in enumerate(sections, start=1):
            lines.append(f"M{number},Álgebra,{size},{section},Ana")
        lines.append(last_row.format(code=f"M{number}", amount=amount))
        last_rows.append(len(lines))
    counted = rows_counted(ENROLMENT, "\n".join(lines))
    assert set(range(2, len(lines) + 1)) - set(last_rows) <= set(counted)
    return [row in counted for row in last_rows]


WITHOUT_SECTION = "{code},Álgebra,{amount},,"
WITHOUT_CODE = ",Álgebra,{amount},,"
MARKED = "{code},Álgebra,{amount},Todos,Ana"


@pytest.mark.parametrize("last_row", [WITHOUT_SECTION, WITHOUT_CODE, MARKED])
def test_a_sum_is_chance_where_most_rows_like_it_are_no_sum(last_row):
    """Of three rows alike, only the first is 10 + 20. The last is one student off."""
    assert last_rows_counted(last_row, [30, 25, 31]) == [True, True, True]


@pytest.mark.parametrize("last_row", [WITHOUT_SECTION, WITHOUT_CODE, MARKED])
def test_a_sum_is_a_subtotal_where_half_the_rows_like_it_are_sums(last_row):
    assert last_rows_counted(last_row, [30, 25]) == [False, True]


def test_a_row_without_code_that_adds_three_sections_needs_no_other_like_it():
    counted = last_rows_counted(WITHOUT_CODE, [45, 25, 26], sections=(10, 20, 15))
    assert counted == [False, True, True]


@pytest.mark.parametrize(("sums", "others", "are_counted"), [(4, 1, False), (3, 3, True)])
def test_a_wrong_subtotal_goes_only_if_nearly_all_like_it_add_up(sums, others, are_counted):
    counted = last_rows_counted(WITHOUT_SECTION, [30] * sums + [25] * others)
    assert counted == [False] * sums + [are_counted] * others


@pytest.mark.parametrize(("others", "are_counted"), [(2, False), (3, True)])
def test_two_sums_take_the_rows_with_their_label_along_only_if_they_are_half(others, are_counted):
    """The label has a word for a total, but could be a course's name."""
    counted = last_rows_counted("{code},Suma del curso nuevo,{amount},,", [30, 30] + [25] * others)
    assert counted == [False, False] + [are_counted] * others


@pytest.mark.parametrize(
    ("sums", "others", "are_subtotals"),
    [
        pytest.param(3, 7, False, id="three in ten"),
        pytest.param(3, 1, False, id="three in four"),
        pytest.param(2, 0, False, id="all, but only two"),
        pytest.param(3, 0, True, id="all three"),
        pytest.param(4, 1, True, id="four in five"),
    ],
)
def test_rows_that_lack_only_a_name_must_add_up_throughout(sums, others, are_subtotals):
    """A third section may well have 10 + 20 students, and its course's name may be blank."""
    lines = ["Código,Materia,Inscritos"]
    for number, amount in enumerate([30] * sums + [25] * others):
        lines += [f"M{number},Álgebra,10", f"M{number},Álgebra,20", f"M{number},,{amount}"]
    left_out = set(range(2, len(lines) + 1)) - set(rows_counted(ENROLMENT, "\n".join(lines)))
    rows_of_sums = {4 + 3 * number for number in range(sums)}
    assert left_out == (rows_of_sums if are_subtotals else set())


def test_a_pivot_table_with_each_subtotal_on_top():
    sheets = case("escuela")
    rows = [sheets["Inscritos"][0]]
    for code, group in groupby(sheets["Inscritos"][1:], key=lambda row: row[0]):
        sections = [["", "", *row[2:]] for row in group]
        rows += [[code, "Materia", sum(int(row[2]) for row in sections), "", ""], *sections]
    rule = table("Tipo,Columna\nrellenar,Código")
    assert_is_the_school(run(sheets | {"Inscritos": rows, "Equivalencias": rule}))


@pytest.mark.parametrize("label", ["Total Facultad de Ciencias", "Facultad", "Todos"])
def test_a_last_department_that_sums_the_others(label):
    sheets = case("metas")
    _, *rows = sheets["Departamentos"]
    sheets["Departamentos"].append(
        [label, *(sum(map(int, each)) for each in list(zip(*rows, strict=True))[1:])]
    )
    report = jobs.load("metas").run(sources(sheets), {}, silent)
    assert summary(report.as_json())["Costo total"] == pytest.approx(2_089_200)  # test_thesis.py


def test_a_professor_called_suma_without_a_cedula():
    assert_is_the_school(
        run(put(put(case("escuela"), "Profesores!A5", "Suma"), "Profesores!B5", ""))
    )


def test_a_sheet_of_numbers_alone_has_no_total():
    sheet = Sheet("Puntos", "", columns=[Column(name, "", kind=Number()) for name in "xyz"])
    assert rows_counted(sheet, "x,y,z\n1,2,3\n2,3,4\n3,5,7") == [2, 3, 4]
