"""Revisar reglas, the rules generated from Puntuación, and the policy as a .fis file."""

import numpy as np
import pytest
import skfuzzy

import claustro
from claustro.cli.entry import run as command
from claustro.faculty.sheets.default_policy import default_scores
from claustro.jobs.rule_review.job import audit
from tests.support import (
    CASES,
    by_department,
    case,
    column,
    problems,
    put,
    run,
    save_csv,
    sources,
    summary,
    warned,
)

INDICATORS = CASES / "indicadores"
BY_SCORES = {"Origen de las reglas": "Puntuación"}


def scores():
    header = ["Variable", "Término", "Puntos", "Tope", "Tope si hay varios"]
    return {"Puntuación": [header, *(list(row) for row in default_scores())]}


def priority(point, **overrides):
    rows = [["Departamento", "I1", "I2", "I3", "I4", "R"], ["A", *point, 1]]
    result = run({"Indicadores": rows}, {"Cargos disponibles": 1} | overrides)
    return result["Resultados"][0]["Prioridad"]


@pytest.fixture(scope="module")
def default():
    return audit(sources(case("sistema") | scores()), {}).as_json()


def test_the_default_rules_have_only_dips(default):
    assert set(column(default, "Tipo", "Revisión")) == {"descenso"}
    assert len(default["Reglas generadas"]) == 5 * 5 * 5 * 3


def centroid_by_skfuzzy(*clipped_triangles):
    y = np.linspace(0, 100, 2001)
    heights = [np.minimum(level, skfuzzy.trimf(y, corners)) for level, corners in clipped_triangles]
    return skfuzzy.defuzz(y, np.max(heights, axis=0), "centroid")


def test_mamdani_dips_about_8_points_and_sugeno_none_up_to_the_target(default):
    """Take I2 = 100 (Alto), I3 = 16 (Muy bajo 0.7, Bajo 0.3) and I4 = 42 (Alto), and raise I1.

    At 50 it is half Bajo and half Moderado, and at 70 wholly Moderado. That lets the rule that
    caps the priority at «Muy baja» fire at 0.7 and not 0.5, and silences the one for «Alta».
    """
    very_low, high, very_high = [0, 16, 36], [60, 73, 100], [73, 100, 100]
    before = centroid_by_skfuzzy((0.5, very_low), (0.3, high), (0.3, very_high))
    after = centroid_by_skfuzzy((0.7, very_low), (0.3, very_high))
    assert before - after == pytest.approx(8, abs=0.5)

    rows = [row for row in default["Descensos"] if row["Tramo"] != "más allá de 100"]
    assert [row["Descenso"] for row in rows if row["Inferencia"] == "Sugeno"] == [0] * 4
    assert [row["Descenso"] for row in rows[:3]] == pytest.approx([8] * 3, abs=0.5)
    assert rows[0]["Descenso"] >= before - after - 0.001
    for axis, row in enumerate(rows[:4]):
        point = [row[name] for name in ("I1", "I2", "I3", "I4")]
        better = [*point[:axis], row["Sube a"], *point[axis + 1 :]]
        assert priority(point) - priority(better) == pytest.approx(row["Descenso"])


def test_sugeno_never_dips_on_random_lines():
    draw = np.random.default_rng(3)
    for axis in range(4):
        points = np.repeat(draw.random((25, 1, 4)) * [200, 200, 200, 100], 20, axis=1)
        points[:, :, axis] = np.sort(100 * draw.random((25, 20)))
        rows = [[f"D{at:03}", *point, 1] for at, point in enumerate(points.reshape(-1, 4).tolist())]
        sheets = {"Indicadores": [["Departamento", "I1", "I2", "I3", "I4", "R"], *rows]}
        result = run(sheets, {"Cargos disponibles": 1, "Inferencia": "Sugeno"})["Resultados"]
        ordered = [row["Prioridad"] for row in sorted(result, key=lambda row: row["Departamento"])]
        steps = np.diff(np.reshape(ordered, (25, 20)))
        assert steps.min() > -1e-9
        assert steps.max() > 1  # the priority does move along these lines


def test_the_surface_and_the_distance_between_the_methods(default):
    # Its rows go from I1 = 0 by tens, with I3 held at 100 and I4 at 25.
    assert default["Superficie"][6]["I2 = 40"] == pytest.approx(priority([60, 40, 100, 25]))
    point = [20, 100, 100, 50]  # one of the grid that the audit compares
    at_one_point = abs(priority(point) - priority(point, Inferencia="Sugeno"))
    assert 0 < summary(default)["Diferencia media entre los dos"] < at_one_point
    assert at_one_point <= summary(default)["Mayor diferencia"]


@pytest.mark.slow
def test_gaps_repeats_contradictions_and_holes():
    sheets = case("sistema")
    rules = sheets["Reglas"]
    del rules[10]  # so the rules end in row 375
    rules += [
        list(rules[1]),  # row 376 repeats a rule
        [*rules[2][:4], "Alta"],  # row 377 contradicts one
        # Row 378 overlaps two: I4 Moderado gives 28 points, Media; I4 Alto gives 38, Alta.
        ["Muy alto", "Muy alto", "Muy alto", "no Bajo", "Alta"],
    ]
    sheets["Conjuntos"][17][3:6] = [35, 38, 42]  # I4 Moderado, while Bajo ends at 31
    sheets["Conjuntos"][18][3] = 42  # I4 Alto
    found = audit(sources(sheets), {}).as_json()["Revisión"]
    assert [(row["Tipo"], row["Celda"]) for row in found if row["Tipo"] != "descenso"] == [
        ("sin cubrir", ""),
        ("hueco", ""),
        ("contradicción", "E377"),
        ("contradicción", "E378"),
        ("repetida", "E376"),
        ("repetida", "E378"),
    ]
    assert found[0]["Hallazgo"] == "Ningún conjunto de I4 cubre el tramo de 31 a 35."
    assert "I1 es Muy bajo, I2 es Muy bajo, I3 es Alto e I4 es Bajo" in found[1]["Hallazgo"]


def test_rules_from_the_points():
    sheets = case("indicadores", "sistema") | scores()
    assert run(sheets, BY_SCORES)["Resultados"] == run(sheets)["Resultados"]
    put(sheets, "Puntuación!D7", None)  # I2 Muy bajo no longer caps
    assert warned(run(sheets), "elige la otra") == [("Puntuación", "")]
    result = run(sheets, BY_SCORES)
    # A's strongest rule has 7 + 0 + 7 + 7 points, so it is now «Baja», whose peak is at 36.
    assert by_department(result)["A"]["Prioridad"] > 36
    assert not result["Avisos"]


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("B2", "Nulo", "No es un término de I1"),
        ("D2", "Bajo", "No es un término de Prioridad"),
        ("C21", 0, "pide los mismos puntos, en C20"),
    ],
)
def test_faults_in_the_points(cell, value, words):
    sheets = put(case("indicadores") | scores(), f"Puntuación!{cell}", value)
    (problem,) = problems(sheets, BY_SCORES)
    assert (problem.sheet, problem.cell) == ("Puntuación", cell)
    assert words in problem.message


@pytest.mark.parametrize(
    "settings",
    [
        [],
        ["Inferencia=Sugeno"],
        ["Operador Y=producto", "Agregación=suma", "Defusificación=bisectriz"],
    ],
)
def test_export_then_import_changes_no_result(tmp_path, settings):
    sheets = case("indicadores", "sistema")
    sheets["Conjuntos"][3][2:] = "gaussiana", 15, 70, ""
    sheets["Reglas"][0] += "Peso", "Conector"
    sheets["Reglas"][1:] = [[*row, "", ""] for row in sheets["Reglas"][1:]]
    sheets["Reglas"].append(["no Alto", "cualquiera", "Bajo", "*", "Baja", "1/3", "o"])
    folder = save_csv(sheets, tmp_path / "datos")
    exported = tmp_path / "p.fis"
    book = tmp_path / "n.xlsx"
    expected = claustro.allocate(folder, overrides=dict(each.split("=") for each in settings))
    fixed = [f"--fijar={each}" for each in settings]
    assert command(["asignar", str(folder), "--json", f"--exportar={exported}", *fixed]) == 0
    assert command(["importar", str(INDICATORS), str(exported), f"--salida={book}"]) == 0
    for entries in ([INDICATORS, exported], [book], [CASES / "sistema", INDICATORS, exported]):
        found = claustro.allocate(*entries)
        assert column(found, "Prioridad") == pytest.approx(column(expected, "Prioridad"), abs=1e-9)
    assert column(expected, "Prioridad") != column(claustro.allocate(INDICATORS), "Prioridad")
