"""Reading, evaluating and writing .fis files, with every shape and method."""

import json
import math
from itertools import product

import numpy as np
import pytest
import skfuzzy
from hypothesis import example, given
from hypothesis import strategies as st

from claustro.cli.entry import run as command
from claustro.engines.fuzzy import fis
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.fis_writing import as_text
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import shape_of
from tests.support import CASES, public

TEXT = """[System]
Name='prueba'
Type='mamdani'
Version=2.0
NumInputs=2
NumOutputs=2
NumRules=5
AndMethod='min'
OrMethod='max'
ImpMethod='min'
AggMethod='max'
DefuzzMethod='centroid'

[Input1]
Name='a'
Range=[0 10]
NumMFs=2
MF1='poco':'trimf',[0 0 8]
MF2='mucho':'gaussmf',[3 10]

[Input2]
Name='b'
Range=[0 10]
NumMFs=2
MF1='poco':'zmf',[1 9]
MF2='mucho':'trapmf',[2 7 10 10]

[Output1]
Name='y'
Range=[0 30]
NumMFs=3
MF1='bajo':'trimf',[0 5 13]
MF2='medio':'gaussmf',[3 16]
MF3='alto':'trapmf',[19 24 27 30]

[Output2]
Name='z'
Range=[0 1]
NumMFs=1
MF1='algo':'trimf',[0 0.3 0.6]

[Rules]
1 1, 1 1 (1) : 1
2 -1, 2 0 (0.7) : 1
2 2, 3 0 (0.9) : 2
0 2, 2 0 (0.4) : 1
-2 0, -1 0 (0.2) : 1
"""
X = np.linspace(-2, 12, 141)


@pytest.mark.parametrize(
    ("kind", "parameters", "expected"),
    [
        ("gaussmf", (2, 5), skfuzzy.gaussmf(X, 5, 2)),
        ("gauss2mf", (2, 4, 1, 8), skfuzzy.gauss2mf(X, 4, 2, 8, 1)),
        ("gbellmf", (2, 4, 6), skfuzzy.gbellmf(X, 2, 4, 6)),
        ("sigmf", (-3, 4), skfuzzy.sigmf(X, 4, -3)),
        ("dsigmf", (5, 2, 5, 7), skfuzzy.dsigmf(X, 2, 5, 7, 5)),
        ("psigmf", (2, 3, -5, 8), skfuzzy.psigmf(X, 3, 2, 8, -5)),
        ("smf", (1, 8), skfuzzy.smf(X, 1, 8)),
        ("zmf", (3, 7), skfuzzy.zmf(X, 3, 7)),
        ("pimf", (1, 4, 5, 10), skfuzzy.pimf(X, 1, 4, 5, 10)),
        ("linsmf", (4, 6), np.interp(X, [4, 6], [0, 1])),
        ("linzmf", (4, 6), np.interp(X, [4, 6], [1, 0])),
    ],
)
def test_shapes_against_skfuzzy_and_numpy(kind, parameters, expected):
    variable = LinguisticVariable("x", 0, 10, (Term("t", shape_of(kind, parameters)),))
    np.testing.assert_allclose(variable.grades(X)[0], expected, atol=1e-12)


OPERATORS = {
    "min": np.minimum,
    "max": np.maximum,
    "prod": np.multiply,
    "sum": np.add,
    "probor": lambda a, b: a + b - a * b,
}


Y = np.linspace(0, 30, 30_001)
LOW = skfuzzy.trimf(Y, [0, 5, 13])
MIDDLE = skfuzzy.gaussmf(Y, 16, 3)
HIGH = skfuzzy.trapmf(Y, [19, 24, 27, 30])


def by_the_book(a, b, conjunction, disjunction, implication, aggregation, defuzzifier):
    """Evaluate the five rules of TEXT one by one on a fine grid, with scikit-fuzzy's functions."""
    both = OPERATORS[conjunction]
    either = OPERATORS[disjunction]
    a1 = max(0, 1 - a / 8)
    a2 = math.exp(-((a - 10) ** 2) / 18)
    b1 = skfuzzy.zmf(np.array([b]), 1, 9)[0]
    b2 = np.interp(b, [2, 7], [0, 1])
    rules = [
        (both(a1, b1), LOW),
        (0.7 * both(a2, 1 - b1), MIDDLE),
        (0.9 * either(a2, b2), HIGH),
        (0.4 * b2, MIDDLE),
        (0.2 * (1 - a2), 1 - LOW),
    ]
    height = np.zeros_like(Y)
    for strength, conclusion in rules:
        height = OPERATORS[aggregation](height, OPERATORS[implication](strength, conclusion))
    if defuzzifier in ("centroid", "bisector"):
        return skfuzzy.defuzz(Y[::20], height[::20], defuzzifier)
    return skfuzzy.defuzz(Y, height.round(13), defuzzifier)


@pytest.mark.parametrize("defuzzifier", ["centroid", "bisector", "mom", "som", "lom"])
def test_every_method_with_not_or_and_weights(defuzzifier):
    points = [(1, 2), (4.5, 5.2), (9, 3.3), (7, 9)]
    options = ("min", "prod"), ("max", "probor"), ("min", "prod"), ("max", "sum", "probor")
    keys = "AndMethod='min'", "OrMethod='max'", "ImpMethod='min'", "AggMethod='max'"
    for methods in product(*options):
        text = TEXT.replace("centroid", defuzzifier)
        for key, method in zip(keys, methods, strict=True):
            text = text.replace(key, f"{key.split('=')[0]}='{method}'")
        expected = [by_the_book(*point, *methods, defuzzifier) for point in points]
        found = Engine(fis.parse(text)[0]).infer(points)
        assert found == pytest.approx(expected, abs=0.05), methods


def test_zero_order_sugeno():
    text = (
        TEXT.replace("mamdani", "sugeno").replace("centroid", "wtaver").replace("-1 0 (", "0 0 (")
    )
    for old, value in (
        ("'trimf',[0 5 13]", 5),
        ("'gaussmf',[3 16]", 15),
        ("'trapmf',[19 24 27 30]", 25),
    ):
        text = text.replace(old, f"'constant',[{value}]")
    systems = fis.parse(text.replace("'trimf',[0 0.3 0.6]", "'constant',[1]"))
    # At (10, 10): 0.7 for 15, 0.9 for 25 and 0.4 for 15, over a total strength of 2.
    assert Engine(systems[0]).infer([[10, 10]]) == pytest.approx([39 / 2])
    assert fis.parse(as_text("s", systems)) == systems


def test_writing_then_reading_changes_nothing():
    systems = fis.parse(TEXT)
    assert fis.parse(as_text("l'otro", systems)) == systems


@pytest.mark.parametrize("path", [*public("fis", "*.fis"), *public("sugeno", "*.fis")])
def test_fuzzylites_examples(path, tmp_path, capsys):
    """Each example comes with a .fld file of the outputs that fuzzylite gives."""
    systems = fis.parse(path.read_text())
    assert fis.parse(as_text("x", systems)) == systems
    header, *rows = (line.split() for line in path.with_suffix(".fld").read_text().splitlines())
    assert rows
    count = len(systems[0].inputs)
    (tmp_path / "p.csv").write_text("\n".join(",".join(row[:count]) for row in [header, *rows]))
    assert command(["inferir", str(path), str(tmp_path / "p.csv"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["Salidas"]
    for at, output in enumerate((system.output for system in systems), start=count):
        expected = [None if row[at] == "nan" else float(row[at]) for row in rows]
        tolerance = 0.005 * (output.high - output.low)
        if systems[0].methods.is_sugeno:
            # There is no grid, but fuzzylite drops rules weaker than 1e-6, and invkine1 has some.
            tolerance = 0.002 if path.stem == "invkine1" else 1e-7
        assert [row[header[at]] for row in found] == pytest.approx(expected, abs=tolerance)


def test_inferir_leaves_a_blank_and_warns(tmp_path, capsys):
    (tmp_path / "s.fis").write_text(TEXT, encoding="cp1252", newline="\r\n")
    (tmp_path / "p.csv").write_text("B;A\n0;0\n9,5;11\n")
    assert command(["inferir", str(tmp_path / "s.fis"), str(tmp_path / "p.csv"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert list(result["Salidas"][0]) == ["a", "b", "y", "z"]
    # Only the first rule gives z: a symmetric triangle about 0.3, which needs a below 8.
    assert [row["z"] for row in result["Salidas"]] == [pytest.approx(0.3), None]
    assert [(w["Celda"], w["Aviso"][:14]) for w in result["Avisos"]] == [
        ("B3", "a se sale de s"),
        ("B3", "Ninguna regla "),
    ]


def test_inferir_takes_a_workbooks_policy(capsys):
    """The figures come from a separate SciPy formulation of the default policy.

    Salazar, García and Márquez print 17.53, 70.43 and 74.94 in their Tabla 7.
    """
    points = CASES / "indicadores" / "Indicadores.csv"
    assert command(["inferir", str(CASES / "sistema"), str(points), "--json"]) == 0
    found = [row["Prioridad"] for row in json.loads(capsys.readouterr().out)["Salidas"]]
    assert found == pytest.approx([17.50, 70.45, 75.02], abs=0.005)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("'zmf'", "'rampmf'", "Línea 25.*no admite aquí «rampmf»"),
        ("'trimf',[0 5 13]", "'linear',[0 5 13]", "«linear»"),
        ("AndMethod='min'", "AndMethod='einstein_product'", "«einstein_product»"),
        ("'centroid'", "'wtsum'", "«wtsum»"),
        ("'mamdani'", "'tsukamoto'", "«tsukamoto»"),
        ("1 1, 1 1", "1.2 1, 1 1", "modificadores"),
        ("1 1, 1 1", "3 1, 1 1", "no tiene un conjunto número 3"),
        ("1 1, 1 1", "1, 1 1", "un número por cada una"),
        ("(0.7)", "(7)", "entre 0 y 1"),
        ("[3 10]", "[0 10]", "no puede ser 0"),
        ("[0 5 13]", "[0 15 13]", "parámetro 3 es menor"),
        ("[0 5 13]", "[0 5,5 13]", "con punto"),
        ("[0 5 13]", "[0 nan 13]", "finitos"),
        ("[0 5 13]", "[0 5 13] lower=0.5", "se esperaba"),
        ("-2 0, -1 0 (0.2) : 1\n", "", "NumRules=5.*trae 4"),
        ("Name='b'", "Name='a'", "dos variables llamadas «a»"),
    ],
)
def test_anything_else_is_refused_by_name(old, new, words):
    with pytest.raises(fis.FisError, match=words):
        fis.parse(TEXT.replace(old, new))


EDITS = st.tuples(
    st.integers(0, len(TEXT)),  # where it starts
    st.integers(0, 12),  # how much it removes
    st.text("0123456789 -.,'[]()=:\ne²", max_size=4) | st.text(max_size=2),  # what it inserts
)


def test_a_damaged_file_is_refused_or_gives_outputs_in_range():
    outcomes = set()

    @given(st.lists(EDITS, min_size=1, max_size=3))
    @example([(TEXT.index("[3 10]"), 2, "[0.5")])  # still a valid file
    def check(edits):
        text = TEXT
        for start, length, patch in edits:
            text = text[:start] + patch + text[start + length :]
        try:
            systems = fis.parse(text)
        except fis.FisError:
            outcomes.add("refused")
            return
        for system in systems:
            (value,) = Engine(system).infer([[3.0] * len(system.inputs)])
            if not math.isnan(value):
                assert system.output.low <= value <= system.output.high
                outcomes.add("evaluated")

    check()
    assert outcomes == {"refused", "evaluated"}
