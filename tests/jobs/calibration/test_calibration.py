"""Calibrar reglas. Hidden policies are written here with np.interp, and fits checked with SciPy."""

import numpy as np
import openpyxl
import pytest
from scipy.optimize import linprog

import claustro
from claustro.cli.entry import run as command
from claustro.jobs.calibration.job import calibrate, propose_examples
from tests.support import case, column, put, run, save_csv, sources, summary, table, warned

NAMES = ["I1", "I2", "I3", "I4"]
TOPS = [200, 200, 200, 100]
# Where the default sets break, and which term is whole there.
PERFORMANCE = ([10, 30, 70, 100, 125, 190], [0, 1, 2, 3, 3, 4])
BREAKS = [PERFORMANCE, PERFORMANCE, PERFORMANCE, ([11, 31, 42], [0, 1, 2])]
HIDDEN = [[1, 9, 20, 34, 30], [1, 4, 6, 15, 18], [1, 1, 8, 12, 5], [1, 10, 29]]
POINTS = "Puntos calibrados"
CASES = "Ajuste de los ejemplos"


def hidden(cases):
    return sum(
        np.interp(cases[:, axis], places, np.take(HIDDEN[axis], terms))
        for axis, (places, terms) in enumerate(BREAKS)
    )


def drawn(count, seed):
    return np.random.default_rng(seed).uniform(0, TOPS, (count, 4))


def examples(cases, judgements, header="Prioridad"):
    rows = np.column_stack([cases, judgements]).tolist()
    return {"Ejemplos": [[*NAMES, header], *rows]}


def calibrated(sheets):
    return calibrate(sources(sheets), {})


def as_sheets(report):
    return {
        each.sheet.name: [[c.name for c in each.sheet.columns], *map(list, each.records())]
        for each in report.inputs
    }


def priorities(report, cases, names=NAMES):
    """Return what Asignar cargos gives these cases under the workbook that the report holds."""
    rows = [[f"D{at:05}", *values, 0] for at, values in enumerate(np.asarray(cases).tolist())]
    sheets = as_sheets(report) | {"Indicadores": [["Departamento", *names, "R"], *rows]}
    result = run(sheets, {"Cargos disponibles": 0})["Resultados"]
    return np.array([row["Prioridad"] for row in sorted(result, key=lambda r: r["Departamento"])])


def assert_is_monotone(report):
    """Along I1 to I3 up to 100, and along all of I4. Any one line stands for all in a sum."""
    for axis in range(4):
        line = np.tile([50.0, 50, 50, 20], (101, 1))
        line[:, axis] = np.arange(101)
        assert np.diff(priorities(report, line)).min() >= -1e-9


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 6))]
)
def test_80_examples_recover_a_hidden_policy(seed):
    cases, new = drawn(80, seed), drawn(300, 100 + seed)
    report = calibrated(examples(cases, hidden(cases)))
    assert np.abs(priorities(report, new) - hidden(new)).mean() < 1
    facts = summary(report.as_json())
    assert facts["Error medio"] == pytest.approx(0, abs=1e-5)
    assert facts["Error medio dejando uno fuera"] < 1
    assert facts["Contradicciones"] == 0


def least_error_by_scipy(cases, judged):
    """Return the least Σ|error| of a sum of points that rises as asked and stays in 0 to 100."""
    grades = np.column_stack(
        [
            np.interp(cases[:, axis], places, np.equal(terms, term))
            for axis, (places, terms) in enumerate(BREAKS)
            for term in range(max(terms) + 1)
        ]
    )
    count, unit = len(cases), np.eye(18 + 4 + len(cases))  # points, each indicator's most, errors
    rows = [unit[at] - unit[at + 1] for at in (0, 1, 2, 5, 6, 7, 10, 11, 12, 15, 16)]
    rows += [unit[at] - unit[18 + at // 5] for at in range(18)]
    limits = [0] * len(rows)
    rows.append(unit[18:22].sum(axis=0))
    limits.append(100)
    for sign in (1, -1):
        rows += list(np.hstack([sign * grades, np.zeros((count, 4)), -np.eye(count)]))
        limits += list(sign * judged)
    return linprog(unit[22:].sum(axis=0), rows, limits).fun


@pytest.mark.parametrize("noise", [15, pytest.param(60, marks=pytest.mark.slow)])
def test_noisy_examples_get_the_least_error_and_a_monotone_policy(noise):
    cases = drawn(30, 7)
    judged = np.clip(hidden(cases) + np.random.default_rng(7).normal(0, noise, 30), 0, 100)
    report = calibrated(examples(cases, judged))
    errors = column(report.as_json(), "Error", CASES)
    assert np.abs(errors).sum() == pytest.approx(least_error_by_scipy(cases, judged), abs=1e-3)
    assert priorities(report, cases) - judged == pytest.approx(errors, abs=1e-4)
    assert_is_monotone(report)


@pytest.mark.slow
def test_an_order_alone_is_kept():
    cases = drawn(20, 3)
    places = 1 + np.argsort(np.argsort(-hidden(cases)))
    report = calibrated(examples(cases, places, "Puesto"))
    assert np.diff(priorities(report, cases)[np.argsort(places)]).max() < -0.01
    assert summary(report.as_json())["Pares en el orden del consejo (%)"] == 100
    assert_is_monotone(report)


def one_indicator(rows, sense="más"):
    """Return a workbook with five even terms from 0 to 100, now worth 0, 25, 50, 75 and 100."""
    return {"Criterios": table(f"Indicador,Tope,Sentido\nX,100,{sense}"), "Ejemplos": table(rows)}


def test_what_the_examples_leave_open_stays_nearest_to_the_present_points():
    result = calibrated(one_indicator("X,Prioridad\n0,10\n0,10\n50,20\n100,90")).as_json()
    assert column(result, "Puntos", POINTS) == [10, 20, 20, 75, 90]
    assert column(result, "Mínimo", POINTS) == [10, 10, 20, 20, 90]
    assert column(result, "Máximo", POINTS) == [10, 20, 20, 90, 90]
    assert column(result, "Determinado", POINTS) == ["sí", "no", "sí", "no", "sí"]
    # Left out, the cases at 50 and 100 get their present points.
    assert column(result, "Error dejándolo fuera", CASES) == [0, 0, 30, 10]
    assert warned(result, "2 de 5 términos")


@pytest.mark.parametrize(
    ("rows", "sense", "pairs"),
    [
        ("X,Prioridad\n10,30\n60,20\n90,80", "más", [("B3", "B2")]),
        ("X,Prioridad\n10,90\n60,20\n90,80", "menos", [("B3", "B4")]),
        ("X,Puesto\n10,3\n60,1\n60,2", "más", [("B4", "B3")]),
        ("X,Puesto\n10,2\n60,1\n90,1", "más", []),
    ],
)
def test_contradictions_name_both_cells(rows, sense, pairs):
    result = calibrated(one_indicator(rows, sense)).as_json()
    assert [(row["Celda"], row["Otra celda"]) for row in result["Contradicciones"]] == pairs
    points = column(result, "Puntos", POINTS)
    assert points == sorted(points, reverse=sense == "menos")


def test_sets_that_do_not_add_up_to_1_still_give_a_monotone_policy():
    sheets = one_indicator("X,Prioridad\n0,10\n30,60\n50,40\n70,90\n100,70")
    sheets["Conjuntos"] = table("""
        Variable,Término,Forma,a,b,c,d
        X,Bajo,trapezoidal,0,0,40,40
        X,Medio,trapezoidal,20,45,100,100
        X,Alto,triangular,60,100,100,""")
    line = priorities(calibrated(sheets), np.linspace(0, 100, 401)[:, None], ["X"])
    assert np.diff(line).min() >= -1e-6
    assert line[-1] > line[0]


def test_the_output_is_a_workbook_ready_to_allocate_and_the_input_stays(tmp_path):
    sheets = case("escuela", "criterios")
    sheets["Ejemplos"] = table("""
        Publicaciones,Relevo,Prioridad
        0,0,0
        38,0,10
        100,0,20
        0,66,66
        0,100,80""")
    folder = save_csv(sheets, tmp_path / "datos")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert command(["calibrar", str(folder), "--salida", str(tmp_path / "c.xlsx")]) == 0
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    result = claustro.allocate(tmp_path / "c.xlsx")
    expected = [10 + 10 * 18 / 62 + 28.5714, 20 + 3.2258, 10 * 24 / 38 + 10]
    assert column(result, "Prioridad") == pytest.approx(expected, abs=1e-4)
    assert result["Avisos"] == []
    # Computación had all 4 positions, and is still suggested more than that.
    changes = claustro.calibrate(folder, overrides={"Cargos disponibles": 6})
    gainer, *_, loser = changes["Quién gana y quién pierde"]
    assert (gainer["Departamento"], loser["Departamento"]) == (
        "Investigación de Operaciones",
        "Computación",
    )
    assert loser["Diferencia"] == pytest.approx(12.1 * (expected[0] - 45.32) / 100, abs=1e-3)


@pytest.mark.slow
def test_proposed_cases_once_judged_determine_every_point(tmp_path):
    claustro.calibrate(
        save_csv(case("escuela"), tmp_path / "d"), output=tmp_path / "e.xlsx", propose_examples=True
    )
    header, *rows = map(list, openpyxl.load_workbook(tmp_path / "e.xlsx")["Ejemplos"].values)
    assert 24 <= len(rows) <= 48
    assert {"Control", "Computación"} <= {row[0] for row in rows}
    assert {row[5] for row in rows} == {None}
    for row in rows:
        row[5] = float(hidden(np.array([row[1:5]]))[0])
    result = calibrated({"Ejemplos": [header, *rows]}).as_json()
    assert set(column(result, "Determinado", POINTS)) == {"sí"}
    assert column(result, "Puntos", POINTS) == pytest.approx(np.concatenate(HIDDEN), abs=1e-4)


def test_proposing_keeps_the_cases_already_judged():
    sheets = one_indicator("Caso,X,Prioridad\nMío,50,33")
    _, first, *others = as_sheets(propose_examples(sources(sheets), {}))["Ejemplos"]
    assert first == ["Mío", 50, 33, None]
    assert others
    assert 50 not in [row[1] for row in others]


def test_examples_of_other_indicators_are_set_aside():
    sheets = case("escuela", "criterios") | examples(drawn(5, 0), [1, 2, 3, 4, 5])
    with pytest.raises(claustro.InputError, match="no son de los indicadores que rigen"):
        calibrated(sheets)
    report = propose_examples(sources(sheets), {})
    assert warned(report.as_json(), "no se copian") == [("Ejemplos", "")]
    assert as_sheets(report)["Ejemplos"][0][1:3] == ["Publicaciones", "Relevo"]


GOOD = "X,Prioridad,Puesto\n10,30,\n60,40,\n90,80,"


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        (put(one_indicator(GOOD), "Ejemplos!B3", ""), "B3", "hacen falta al menos 3"),
        (one_indicator("X,Prioridad\n10,30"), "B2", "Proponer ejemplos"),
        (one_indicator("X,Prioridad"), "A2", "Proponer ejemplos"),
        (put(one_indicator(GOOD), "Ejemplos!B2", "130"), "B2", "entre 0 y 100"),
        (put(one_indicator(GOOD), "Ejemplos!A2", ""), "A2", "vacía"),
        (put(one_indicator(GOOD), "Ejemplos!A2", "-5"), "A2", "Ningún conjunto de X"),
        (one_indicator("X,Puesto\n1,1\n2,1\n3,1"), "B2", "no ordena nada"),
        (one_indicator("Y,Prioridad\n1,1\n2,1\n3,1"), "C1", "Falta la columna «X»"),
    ],
)
def test_bad_examples_get_their_cell_and_remedy(sheets, cell, words):
    with pytest.raises(claustro.InputError) as raised:
        calibrated(sheets)
    (problem,) = raised.value.problems
    assert (problem.sheet, problem.cell) == ("Ejemplos", cell)
    assert words in str(problem)
