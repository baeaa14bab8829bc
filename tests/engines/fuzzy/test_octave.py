"""Exports and inference against Octave's fuzzy-logic-toolkit, which gives every expected value."""

import os
import shutil
import subprocess
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import claustro
from claustro.cli.entry import run as command
from claustro.engines.fuzzy import fis
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.fis_writing import as_text
from claustro.engines.fuzzy.rules import Methods
from tests.engines.fuzzy.systems import awkward_system, fis_text
from tests.support import case, column, save_csv

pytestmark = pytest.mark.slow
OCTAVE = ["octave-cli", "--quiet", "--norc", "--no-history", "--eval"]
LOAD = "pkg load fuzzy-logic-toolkit;"


@cache
def has_octave():
    if not shutil.which(OCTAVE[0]):
        return False
    return subprocess.run([*OCTAVE, LOAD], capture_output=True, check=False).returncode == 0


@pytest.fixture
def in_octave(tmp_path):
    """A function that returns Octave's outputs for a .fis text, at these points and on a grid."""
    if not os.environ.get("CLAUSTRO_REQUIRE_OCTAVE") and not has_octave():
        pytest.skip("needs Octave and its fuzzy-logic-toolkit")

    def evaluate(text, points, grid=1001):
        (tmp_path / "octave.fis").write_text(text, encoding="utf-8")
        np.savetxt(tmp_path / "points.txt", points)
        script = f'printf("%.17g\\n", evalfis(load("points.txt"), readfis("octave.fis"), {grid}))'
        done = subprocess.run(
            [*OCTAVE, LOAD + script],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        assert done.returncode == 0, done.stderr
        return [float(word) for word in done.stdout.split()]

    return evaluate


@pytest.mark.parametrize("overrides", [{}, {"Inferencia": "Sugeno"}])
def test_an_exported_policy_gives_the_same_priorities(overrides, in_octave, tmp_path):
    names = ["I1", "I2", "I3", "I4"]
    rows = [(0, 0, 0, 0), (200, 200, 200, 100), (100, 100, 100, 100), (0, 200, 30, 42)]
    rows += (np.random.default_rng(1).random((4, 4)) * [150, 150, 150, 50]).round(1).tolist()
    sheet = [["Departamento", *names, "R"], *([f"D{at}", *row, 1] for at, row in enumerate(rows))]
    folder = save_csv({**case("indicadores"), "Indicadores": sheet}, tmp_path / "datos")
    exported = tmp_path / "p.fis"
    fixed = [f"--fijar={name}={value}" for name, value in overrides.items()]
    assert command(["asignar", str(folder), "--json", f"--exportar={exported}", *fixed]) == 0
    result = claustro.allocate(folder, overrides=overrides)
    points = np.transpose([column(result, name) for name in names])
    expected = in_octave(exported.read_text(encoding="utf-8"), points)
    assert len(expected) == len(rows)
    assert column(result, "Prioridad") == pytest.approx(expected, abs=0.01)


def test_so_does_a_policy_of_a_facultys_own_indicators(in_octave, tmp_path):
    folder, exported = save_csv(case("escuela", "criterios"), tmp_path / "d"), tmp_path / "p.fis"
    assert command(["asignar", str(folder), "--json", f"--exportar={exported}"]) == 0
    result = claustro.allocate(folder)
    points = np.transpose([column(result, name) for name in ("Publicaciones", "Relevo")])
    expected = in_octave(exported.read_text(encoding="utf-8"), points)
    assert column(result, "Prioridad") == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("input_count", "methods"),
    [
        (1, Methods()),
        (2, Methods(conjunction="prod", disjunction="probor", implication="prod")),
        (3, Methods(aggregation="sum")),
        (4, Methods(aggregation="probor")),
        (8, Methods(disjunction="probor")),
        (5, Methods(conjunction="prod", is_sugeno=True)),
        (6, Methods(is_sugeno=True, is_weighted_sum=True)),
    ],
)
def test_any_names_shapes_and_rules(input_count, methods, in_octave):
    rng = np.random.default_rng(input_count)
    system = awkward_system(rng, input_count, methods)
    points = np.vstack(
        [np.full((2, input_count), [[0], [100]]), rng.uniform(0, 100, (2, input_count))]
    )
    expected = in_octave(as_text("mi política", [system]), points)
    assert Engine(system).infer(points) == pytest.approx(expected, abs=0.01)


def test_a_lone_rule(in_octave):
    system = awkward_system(np.random.default_rng(3), 1, Methods(implication="prod"))
    system = replace(system, rules=system.rules[:1])
    expected = in_octave(as_text("s", [system]), [[30]])
    assert Engine(system).infer([30]) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("defuzzifier", ["wtaver", "wtsum"])
def test_first_order_sugeno(defuzzifier, in_octave):
    """Octave reads the very text that Claustro reads, so the writer takes no part."""
    rng = np.random.default_rng(7)
    bells = [f"'gaussmf',[1.5 {at * 2}]" for at in range(6)]
    planes = [f"'linear',[{' '.join(map(str, rng.integers(-9, 10, 4)))}]" for _ in range(35)]
    rules = [
        f"{at // 6 + 1} 0 {at % 6 + 1}, {at + 1} ({rng.choice([1, 0.4])}) : {rng.choice([1, 2])}"
        for at in range(36)
    ]
    output = [*planes, "'constant',[3]"]
    text = fis_text([bells, [], bells], output, rules, DefuzzMethod=defuzzifier)
    points = rng.uniform(0, 10, (20, 3))
    found = Engine(fis.parse(text)[0]).infer(points)
    assert found == pytest.approx(in_octave(text, points), abs=1e-9)
