"""Calibrar reglas with a baremo, and with posts that go by turns."""

import numpy as np
import openpyxl
import pytest

from claustro.cli.entry import run as command
from claustro.jobs.calibration.job import calibrate, propose_examples
from tests.faculty.policy.test_baremo import own, with_default_sheets
from tests.jobs.calibration.test_calibration import POINTS, as_sheets, drawn, examples, priorities
from tests.support import by_department, case, column, put, run, save_csv, sources, table

BAREMO = {"Inferencia": "Baremo"}
EFFECT = "Quién gana y quién pierde"


def hidden(cases):
    return 20 + 80 * np.minimum(cases / [100, 100, 100, 50], 1) @ [0.1, 0.4, 0.15, 0.35]


def judged(count=8):
    cases = drawn(count, seed=1) * 0.6
    return examples(cases, hidden(cases))


def test_under_a_baremo_it_recovers_the_weights_and_the_least_priority():
    report = calibrate(sources(judged()), BAREMO)
    assert column(report.as_json(), "Peso", POINTS) == pytest.approx([10, 40, 15, 35])
    assert column(report.as_json(), "Determinado", POINTS) == ["sí"] * 4
    new = drawn(20, seed=2)
    assert priorities(report, new) == pytest.approx(hidden(new))


@pytest.mark.slow
def test_the_calibrated_baremo_keeps_the_faculty_s_requirements():
    overrides = BAREMO | {"ReqI": 14}
    sheets = case("escuela") | judged()
    before = run(sheets, overrides)
    after = run(as_sheets(calibrate(sources(sheets), overrides)))
    for name, row in by_department(after).items():
        point = [by_department(before)[name][each] for each in ("I1", "I2", "I3", "I4")]
        assert row["Prioridad"] == pytest.approx(hidden(np.array(point)))
    assert not any("No tiene efecto" in each for each in column(after, "Aviso", "Avisos"))


def test_an_order_alone_keeps_the_least_priority_of_a_baremo():
    sheets = put(own(), "Criterios!B2", "80")
    sheets["Ejemplos"] = table("""Obra,Carga,Deserción,Puesto
        0,0,0,1
        0,40,20,2
        80,0,20,3
        0,0,20,4""")
    written = as_sheets(calibrate(sources(sheets), {}))
    work, load, dropout = (row[-1] for row in written["Criterios"][1:])
    assert dropout > load > 0.8 * work > 0
    assert ["Prioridad mínima", 40] in [row[:2] for row in written["Constantes"]]


def test_cases_are_proposed_for_a_baremo_and_edited_rules_are_kept():
    sheets = put(with_default_sheets(case("ronda")), "Reglas!F2", 0.5)
    written = as_sheets(propose_examples(sources(sheets), BAREMO))
    assert len(written["Ejemplos"]) == 1 + 24
    assert written["Reglas"][1][5] == 0.5


def test_gains_and_losses_are_whole_posts_with_the_agreements():
    sheets = case("ronda", "ronda-acuerdos") | judged(5)
    del sheets["Otorgados"]
    report = calibrate(sources(sheets), {})
    effect = by_department(report.as_json(), EFFECT)
    names = ["Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo"]
    assert [effect[name]["Cargos actuales"] for name in names] == [3, 1, 3, 0, 0, 3]
    approved = by_department(run(as_sheets(report)), "Cargos")
    for name, row in effect.items():
        assert row["Cargos calibrados"] == approved.get(name, {"Equivalente": 0})["Equivalente"]
        assert row["Diferencia"] == row["Cargos calibrados"] - row["Cargos actuales"]


@pytest.mark.parametrize("flags", [pytest.param([], marks=pytest.mark.slow), ["--ejemplos"]])
def test_the_new_workbook_carries_the_sheets_of_decisions(tmp_path, flags):
    sheets = case("ronda", "ronda-acuerdos") | judged(6)
    sheets["Política anterior"] = table("Aspecto,Cómo estaba\nInferencia,Sugeno")
    data, output = save_csv(sheets, tmp_path / "datos"), tmp_path / "calibrado.xlsx"
    arguments = [str(data), "--fijar", "Inferencia=Baremo", "--salida", str(output), *flags]
    assert not command(["calibrar", *arguments])
    workbook = openpyxl.load_workbook(output)
    for name in ("Acuerdos", "Costo de los cargos", "Otorgados", "Política anterior"):
        header, *rows = sheets[name]
        written, *kept = workbook[name].values
        places = [written.index(label) for label in header]
        assert [[str(row[at] or "") for at in places] for row in kept[: len(rows)]] == rows
