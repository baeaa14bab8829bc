"""Proyectar beside the allocation in one workbook: faults, files, privacy and the fingerprint."""

import json
import zipfile

import openpyxl
import pytest

import claustro
from claustro import InputError, jobs
from claustro.cli.entry import run as command
from claustro.jobs.allocation.job import allocate
from claustro.jobs.projection.job import project
from claustro.reports.provenance import fingerprint
from tests.jobs.projection.helpers import HORIZON, YEARLY, projected, school, with_column
from tests.support import (
    CASES,
    case,
    edit,
    put,
    run,
    save_workbook,
    sources,
    summary,
    table,
    warned,
)

OWN, PAST = "Supuestos por departamento", "Retiros pasados"


def full():
    sheets = with_column(school(), "Proyección", "Presupuesto", [None, 6000, None, None, None])
    with_column(sheets, "Proyección", "Costo por cargo", [100, None, None, None, None])
    sheets[OWN] = table("Departamento,Año,Crecimiento,Oficinas\nControl,2015,3,30\nControl,,1,25")
    sheets[PAST] = table("Fecha de ingreso,Fecha de retiro,Cédula\n1980-01-01,2012-01-01,V-7654321")
    return sheets


def errors(sheets, overrides=None):
    with pytest.raises(InputError) as raised:
        projected(sheets, overrides)
    return raised.value.problems


@pytest.mark.parametrize(
    ("reference", "value", "cell", "words"),
    [
        ("Proyección!A6", 2017, "A6", "Ese año ya está en A5"),
        ("Proyección!A6", 2020, "A6", "Faltan los años 2018 y 2019"),
        ("Proyección!A2", 2019, "A3", "Falta el año 2014. La proyección empieza en 2014"),
        ("Proyección!A6", 2013, "A6", "empieza en 2014"),
        ("Proyección!A6", 2029, "A6", "hasta 15 años"),
        ("Proyección!A4", "", "A4", "le falta el año"),
        ("Proyección!A6", "", "A6", "le falta el año"),
        ("Proyección!B3", "", "B3", "vacía"),
        ("Proyección!C3", -101, "C3", "demasiado pequeño"),
        ("Proyección!E2", "", "E3", "cuánto cuesta un cargo"),
        ("Retiro!B3", 140, "B3", "entre 0 y 100"),
        ("Retiro!A3", 25, "A3", "ya están en A2"),
        (f"{PAST}!B2", "1979-01-01", "B2", "anterior a su fecha de ingreso"),
        (f"{OWN}!A2", "Contrl", "A2", "¿Quiso decir «Control»?"),
        (f"{OWN}!B2", 2030, "B2", "entre 2014 y 2018"),
    ],
)
def test_a_fault_gets_its_cell_and_stops_only_proyectar(reference, value, cell, words):
    sheets = put(full(), reference, value)
    (found,) = errors(sheets)
    assert (found.sheet, found.cell) == (reference.split("!")[0], cell)
    assert words in str(found) and found.remedy
    checked = jobs.check("cargos", sources(sheets))
    (told,) = (each for each in checked.warnings if "Impide Proyectar, pero no" in each.message)
    assert (told.cell, told.remedy) == (cell, found.remedy)


@pytest.mark.parametrize(
    ("name", "value"), [("Año meta", 2019), ("Años de espera", 5), ("Retiros desde", 2014)]
)
def test_a_constant_outside_the_horizon_is_refused(name, value):
    assert [each.column for each in errors(school(), {name: value})] == [name]


def test_a_departments_year_cannot_be_given_twice():
    assert [each.cell for each in errors(put(full(), f"{OWN}!B3", 2015))] == ["C3", "D3"]


def test_what_a_projection_cannot_do_without_is_named():
    (absent,) = errors(case("escuela"))
    assert "Proyección" in absent.message and "«Año» y «Cargos»" in absent.remedy
    (ready_made,) = errors(case("indicadores", "proyeccion"))
    assert "fechas de ingreso" in ready_made.message


@pytest.mark.parametrize(
    ("changes", "words", "place"),
    [
        ({"Retiro": "Desde,Probabilidad\n25,0.2\n30,1"}, "muy bajos", ("Retiro", "")),
        ({"Retiro": "Desde,Probabilidad\n65,50"}, "nadie se retira", ("Retiro", "")),
        ({"Proyección": "Año,Cargos,Crecimiento\n2014,1,0.02"}, "muy poco", ("Proyección", "C2")),
        (
            {"Proyección": "Año,Cargos,Crecimiento\n2014,1,90\n2015,1,95"},
            "3,7 veces",
            ("Proyección", ""),
        ),
        (
            {"Proyección": "Año,Cargos,Presupuesto,Costo por cargo\n2014,4,400,100"},
            "no cubre ni a los profesores actuales",
            ("Proyección", "C2"),
        ),
        ({OWN: "Departamento,Oficinas\nControl,2"}, "No caben", (OWN, "B2")),
    ],
)
def test_a_likely_misunderstanding_is_warned_of(changes, words, place):
    sheets = school() | {name: table(text) for name, text in changes.items()}
    assert warned(projected(sheets), words) == [place]


def test_when_the_time_runs_out_the_plan_is_no_worse_than_year_by_year_and_says_so():
    result = projected(school(), {"Límite de tiempo": 1e-8})
    facts = summary(result)
    assert facts["Estado"] == "Límite de tiempo" and warned(result, "Se agotó el tiempo")
    assert facts[f"Déficit ponderado {HORIZON}"] <= facts[f"Déficit ponderado {YEARLY}"]
    assert "ningún plan" not in facts["Qué se gana"]


def test_the_allocation_and_its_future_ignore_these_sheets_even_their_faults():
    sheets = put(put(full(), "Retiro!B2", 300), "Proyección!A2", "pronto")
    sheets["Constantes"] += [["Reposición", 50], ["Cargos enteros", "sí"]]
    ours, plain = (
        allocate(sources(each), {"Años futuros": 2}, wanted=["futuro"])
        for each in (sheets, case("escuela"))
    )
    assert ours.as_json() == plain.as_json()
    assert fingerprint(ours.inputs) == fingerprint(plain.inputs)
    assert run(sheets, {"Redondeo": "por turnos", "Tipos de cargo": "DE"})["Avisos"] == []


@pytest.mark.slow
def test_the_fingerprint_covers_what_only_proyectar_reads():
    def code(sheets, overrides):
        return fingerprint(project(sources(sheets), overrides).deciding_inputs)

    cells = {"Proyección!B2": 11, "Retiro!B2": 21, f"{PAST}!B2": "2011", f"{OWN}!D2": 31}
    constants = {"Reposición": 9, "Acumular cargos": "sí", "Años de espera": 1, "Semilla": 2}
    constants |= {"Cargos enteros": "sí", "Año meta": 2016, "Retiros desde": 2010}
    codes = [
        code(full(), {}),
        *(code(put(full(), reference, value), {}) for reference, value in cells.items()),
        *(code(full(), {name: value}) for name, value in constants.items()),
    ]
    assert len(set(codes)) == len(codes)
    assert code(full(), {"Datos personales": "no"}) == codes[0]


def with_one_still_serving():
    sheets = full()
    sheets[PAST].append(["2008-02-18", "2012-06-30", "V-00000001"])
    return sheets


def test_a_retirement_that_only_its_cedula_rules_out_is_not_among_the_inputs():
    report = project(sources(with_one_still_serving()), {"Simulaciones": 10})
    assert [len(each) for each in report.inputs if each.sheet.name == PAST] == [1]


@pytest.mark.slow
def test_the_cedula_that_rules_a_retirement_out_is_in_the_fingerprint():
    def code(sheets):
        return fingerprint(project(sources(sheets), {"Simulaciones": 10}).deciding_inputs)

    renumbered = edit(with_one_still_serving(), "Profesores", "Cédula", lambda old: f"9{old}")
    assert code(renumbered) != code(with_one_still_serving())


@pytest.mark.slow
def test_a_report_gives_itself_again_and_can_leave_people_out(tmp_path):
    entry = save_workbook(with_one_still_serving(), tmp_path / "datos.xlsx")
    for with_names in ("sí", "no"):
        report = tmp_path / f"{with_names}.xlsx"
        first = claustro.project(entry, output=report, overrides={"Datos personales": with_names})
        assert claustro.project(report) | {"Avisos": None} == first | {"Avisos": None}
        with zipfile.ZipFile(report) as archive:
            text = archive.read("xl/sharedStrings.xml").decode()
        assert [each in text for each in ("7654321", "Docente 1")] == [with_names == "sí"] * 2


@pytest.mark.slow
def test_preparar_datos_and_proponer_ejemplos_carry_the_sheets_along(tmp_path):
    entry = save_workbook(full(), tmp_path / "datos.xlsx")
    claustro.prepare(entry, output=tmp_path / "a.xlsx")
    claustro.calibrate(entry, output=tmp_path / "b.xlsx", propose_examples=True)
    for name in ("a.xlsx", "b.xlsx"):
        assert claustro.project(tmp_path / name)["Resumen"] == claustro.project(entry)["Resumen"]


def test_the_command_prints_the_tables(capsys):
    assert command(["proyectar", str(CASES / "escuela"), str(CASES / "proyeccion"), "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["Plan plurianual"]) == 3 * 5


@pytest.mark.slow
def test_the_example_has_ten_years_a_chart_and_a_shaded_map(tmp_path):
    book, report = tmp_path / "cargos.xlsx", tmp_path / "informe.xlsx"
    assert command(["nuevo", "cargos", "--ejemplo", "--salida", str(book)]) == 0
    result = claustro.project(book, output=report)
    assert len(result["Plan plurianual"]) == 20 * 10
    assert len(result["Avisos"]) == len(warned(result, "un supuesto")) == 1
    workbook = openpyxl.load_workbook(report)
    (chart,) = workbook["Déficit por año"]._charts
    assert len(chart.series) == 3
    cells = [cell for row in workbook["Mapa de retiros"]["C5:L24"] for cell in row]
    assert len({cell.fill.fgColor.rgb for cell in cells}) > 4
    whole = claustro.project(book, overrides={"Cargos enteros": "sí", "Reposición": 35})
    assert summary(whole)["Estado"] == "Óptimo"
