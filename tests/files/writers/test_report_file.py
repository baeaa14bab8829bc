import errno
import os
import shutil
import sys
from pathlib import Path

import openpyxl
import pytest

from claustro import FileError, allocate
from tests.support import CASES, case, save_workbook

SCHOOL = CASES / "escuela"


@pytest.fixture(scope="module")
def first_report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "informe.xlsx"
    allocate(SCHOOL, output=path)
    return path


@pytest.fixture
def report(first_report, tmp_path):
    return Path(shutil.copy(first_report, tmp_path))


def test_sheets_numbers_chart_and_print_setup(report):
    workbook = openpyxl.load_workbook(report)
    assert workbook.sheetnames == [
        "Resultados",
        "Cargos",
        "Explicación",
        "Índice",
        "Resumen",
        "Simulador",
        "Avisos",
        "Constantes",
        "Profesores",
        "Materias",
        "Inscritos",
        "Actividades",
        "Conjuntos",
        "Reglas",
        "Déficit por departamento",
        "Déficit por área",
        "Origen de los indicadores",
        "Carga por materia",
    ]
    assert {sheet.sheet_state for sheet in workbook} == {"visible"}
    assert not any(row.hidden for row in workbook["Constantes"].row_dimensions.values())
    sheet = workbook["Resultados"]
    assert [cell.value for cell in sheet[4]][5:9] == ["R", "Prioridad", "Sugeridos", "Asignados"]
    # I1 = 100·6.14/10, I3 = 100·16.53/20 and Sugeridos = 17.5 % of R. The priority is that of
    # Salazar, García and Márquez, 17.53, as fitted; for the rest, see `assert_is_the_school`.
    assert [cell.value for cell in sheet[7][:9]] == pytest.approx(
        ["Computación", 61.4, 0, 82.65, 28.5714, 12.1, 17.5, 2.118, 1.665], abs=0.005
    )
    assert sheet["I7"].number_format == '0.00;-0.00;"–"'
    (chart,) = sheet._charts
    assert [series.val.numRef.f for series in chart.series] == [
        f"Resultados!${letter}$5:${letter}$7" for letter in "FHI"
    ]
    for each in workbook:
        assert (each.page_setup.paperSize, each.sheet_properties.pageSetUpPr.fitToPage) == (9, True)


@pytest.mark.parametrize("folder", ["escuela", "indicadores"])
def test_a_report_runs_again_with_its_overrides(tmp_path, folder):
    first, second = tmp_path / "1.xlsx", tmp_path / "2.xlsx"
    original = allocate(CASES / folder, overrides={"Horas disponibles": 50, "HC": 25}, output=first)
    again = allocate(first, output=second)
    assert again["Resultados"] == original["Resultados"]
    assert sum(row["Asignados"] for row in again["Resultados"]) == pytest.approx(50 / 40)
    marks = [
        openpyxl.load_workbook(p)["Resultados"]["A2"].value.split(". ")[1] for p in (first, second)
    ]
    assert marks[0] == marks[1]
    assert "Huella" in marks[0]


NAMES = [
    "=1+1",
    "+34",
    "-x",
    "@SUM(A1)",
    "{=A1}",
    "http://a.example",
    "<r><t>x</t></r>",
    "007",
    "a_x0041_",
]


def test_users_text_stays_text(tmp_path):
    source = tmp_path / "Indicadores.csv"
    lines = [f"{name},{90 - at},1" for at, name in enumerate(NAMES)]
    source.write_text("\n".join(["Departamento,Prioridad,R", *lines]), encoding="utf-8")
    allocate(source, overrides={"Cargos disponibles": 1}, output=tmp_path / "r.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    del workbook["Índice"]  # its links hold the names of sheets alone
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    live = [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {cell.parent.title for cell in live} == {"Simulador"}
    assert min(cell.column for cell in live) > 3  # past the names, priorities and deficits
    assert workbook["Resultados"]["A5"].quotePrefix
    assert [row["Departamento"] for row in allocate(tmp_path / "r.xlsx")["Resultados"]] == NAMES


def refused(entry, output, words):
    """Expect a refusal with these words, and tell whether the folder is as it was."""
    before = {path: path.read_bytes() for path in output.parent.iterdir()}
    with pytest.raises(FileError, match=words):
        allocate(entry, overrides={"Cargos disponibles": 1}, output=output)
    return before == {path: path.read_bytes() for path in output.parent.iterdir()}


def test_an_untouched_report_is_replaced(report):
    allocate(SCHOOL, overrides={"Cargos disponibles": 1}, output=report)
    assert openpyxl.load_workbook(report)["Resumen"]["B5"].value == 1


def test_nothing_else_is_replaced(report, tmp_path):
    assert refused(report, report, "archivo de entrada")
    assert refused(SCHOOL, save_workbook(case("escuela"), tmp_path / "mío.xlsx"), "no se reemplaza")
    workbook = openpyxl.load_workbook(report)
    workbook["Resultados"]["K1"] = "Mis notas"
    workbook.save(report)
    assert refused(SCHOOL, report, "no se reemplaza")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows locks the file itself")
def test_a_report_open_in_excel_on_macos(report):
    report.with_name("~$informe.xlsx").write_text("x")
    assert refused(SCHOOL, report, "abierto en algún programa")


@pytest.mark.parametrize(
    ("owner", "function", "code", "words"),
    [
        (Path, "replace", errno.EACCES, "abierto en algún programa"),
        (os, "fsync", errno.ENOSPC, "espacio"),
    ],
)
def test_a_failed_write_leaves_the_last_report(report, monkeypatch, owner, function, code, words):
    def fail(*_):
        raise OSError(code, "simulated")

    monkeypatch.setattr(owner, function, fail)
    assert refused(SCHOOL, report, words)


@pytest.mark.parametrize(("name", "words"), [("no/r.xlsx", "no existe"), ("r.csv", "terminar en")])
def test_impossible_destinations(tmp_path, name, words):
    with pytest.raises(FileError, match=words):
        allocate(SCHOOL, output=tmp_path / name)
