"""Reparto and Mínimo garantizado. The expected figures are worked out by hand."""

import random

import openpyxl
import pytest

import claustro
from claustro.faculty.equations import share_out
from claustro.jobs.allocation.formulas import REPARTIR_CARGOS
from claustro.jobs.allocation.job import allocate
from tests.support import column, convert, needs_office, run, save_csv, sources, table, warned

# They are suggested 4, 2, 3 and 1.
SHEETS = {"Indicadores": table("Departamento,R,Prioridad\nA,5,80\nB,4,50\nC,10,30\nD,10,10")}
PROPORTIONAL = {"Reparto": "proporcional"}
A_FIFTH = {"Mínimo garantizado": 20}
CASES = [
    ({}, 6, [4, 2, 0, 0]),
    (PROPORTIONAL, 6, [2.4, 1.2, 1.8, 0.6]),
    (PROPORTIONAL, 12, [4, 2, 3, 1]),
    (A_FIFTH, 6, [4, 0.4 + 0.8, 0.6, 0.2]),  # of the 4 left, A takes 3.2
    (A_FIFTH, 1, [0.4, 0.2, 0.3, 0.1]),  # too few for the minimum
    (A_FIFTH, 0, [0, 0, 0, 0]),
    (A_FIFTH, 12, [4, 2, 3, 1]),
]


@pytest.mark.parametrize(("way", "available", "expected"), CASES)
def test_each_way(way, available, expected):
    result = run(SHEETS, way | {"Cargos disponibles": available})
    assert column(result, "Asignados") == pytest.approx(expected)
    constants = [["Parámetro", "Valor"], *map(list, way.items())]
    shares = REPARTIR_CARGOS([80.0, 50.0, 30.0, 10.0], [5.0, 4.0, 10.0, 10.0], available, constants)
    assert shares[1] == pytest.approx(expected)


def test_the_explanation_says_which_part_is_the_minimum():
    result = run(SHEETS, A_FIFTH | {"Cargos disponibles": 6})
    outcomes = [text.splitlines()[0] for text in column(result, "Detalle", "Explicación")]
    assert outcomes[0] == "Recibe los 4,00 cargos que se le sugieren."
    assert outcomes[1].endswith("del 20 % y algo más, porque son los últimos que quedaban.")
    assert outcomes[2].endswith("que se le sugieren: el mínimo garantizado del 20 %.")
    result = run(SHEETS, PROPORTIONAL | {"Cargos disponibles": 6})
    assert "el 60 %, como todos." in result["Explicación"][3]["Explicación"]


def test_a_minimum_that_does_nothing_or_looks_like_a_fraction_is_warned_of():
    assert warned(
        run(SHEETS, PROPORTIONAL | A_FIFTH | {"Cargos disponibles": 6}), "No tiene efecto"
    )
    assert warned(run(SHEETS, {"Mínimo garantizado": 0.2, "Cargos disponibles": 6}), "0,2 %")


def test_scenarios_compare_them():
    scenarios = table("""
        Escenario,Departamento,Cambio,Porcentaje,Constante,Valor
        P,,constante,,Reparto,proporcional
        M,,constante,,Mínimo garantizado,20 %""")
    given = sources(SHEETS | {"Escenarios": scenarios})
    result = allocate(given, {"Cargos disponibles": 6}, wanted=["escenarios"]).as_json()
    assert column(result, "P", "Comparación") == pytest.approx([2.4, 1.2, 1.8, 0.6])
    assert column(result, "M", "Comparación") == pytest.approx([4, 1.2, 0.6, 0.2])


def test_on_random_cases_all_is_assigned_and_one_more_position_takes_from_nobody():
    draw = random.Random(14)
    for _ in range(300):
        priorities = [draw.choice([0, 30, 30, draw.uniform(0, 100)]) for _ in range(6)]
        deficits = [draw.choice([0, draw.uniform(0, 9)]) for _ in range(6)]
        available, guarantee = draw.uniform(0, 8), draw.choice([1, draw.random()])
        shares = share_out(priorities, deficits, available, 2, guarantee)
        more = share_out(priorities, deficits, available + 1, 2, guarantee)
        total = sum(shares.suggested)
        assert sum(shares.assigned) == pytest.approx(min(available, total))
        for gets, wants, then in zip(shares.assigned, shares.suggested, more.assigned, strict=True):
            assert gets <= min(wants, then) + 1e-12
            assert gets >= wants * min(guarantee, available / (total or 1)) - 1e-12


@pytest.mark.slow
@needs_office
def test_the_simulator_follows_in_libreoffice(tmp_path):
    folder = save_csv(SHEETS, tmp_path / "datos")
    paths = [tmp_path / f"{at}.xlsx" for at in range(len(CASES))]
    for path, (way, available, _) in zip(paths, CASES, strict=True):
        claustro.allocate(folder, overrides=way | {"Cargos disponibles": 3}, output=path)
        workbook = openpyxl.load_workbook(path)
        workbook["Simulador"]["B3"] = available
        workbook.save(path)
    convert(paths, "xlsx", tmp_path / "out")
    for path, (_, _, expected) in zip(paths, CASES, strict=True):
        sheet = openpyxl.load_workbook(tmp_path / "out" / path.name, data_only=True)["Simulador"]
        assert [cell.value for (cell,) in sheet["H5:H8"]] == pytest.approx(expected, abs=1e-8)
