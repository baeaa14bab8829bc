"""An exported .fis comes back as it was, and so does one from before the stand-ins."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import claustro
from claustro.engines.fuzzy import fis
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.fis_writing import as_text
from claustro.engines.fuzzy.rules import Methods
from claustro.engines.fuzzy.shapes import Trapezoid
from claustro.faculty.policy.reading import default_policy
from tests.engines.fuzzy.systems import RAMPS, awkward_system, fis_text
from tests.support import CASES, column


@pytest.mark.parametrize("seed", range(16))
def test_names_shapes_and_rules_come_back(seed):
    methods = Methods(aggregation="probor")
    system = awkward_system(np.random.default_rng(seed), 1 + seed % 8, methods)
    if seed % 3 == 0:
        system = replace(system, rules=system.rules[:1])
    assert fis.parse(as_text("mi política", [system])) == [system]


@pytest.mark.parametrize("seed", range(8))
def test_without_its_comments_the_file_gives_the_same_outputs(seed):
    rng = np.random.default_rng(seed)
    system = awkward_system(rng, 1 + seed, Methods())
    lines = as_text("s", [system]).splitlines()
    (bare,) = fis.parse("\n".join(line for line in lines if not line.startswith("%")))
    points = rng.integers(0, 11, (30, len(system.inputs))) * 10
    assert bare != system
    assert Engine(bare).infer(points) == pytest.approx(Engine(system).infer(points), abs=0.005)


def test_an_edited_line_wins_over_its_comment():
    text = as_text("p", [default_policy().system])
    (moved,) = fis.parse(
        text.replace("'Muy_bajo':'trapmf',[-1e-06 0 10", "'Muy_bajo':'trapmf',[-5 0 12")
    )
    (renamed,) = fis.parse(text.replace("='Muy_bajo'", "='Escaso'"))
    first_terms = [each.inputs[0].terms[0] for each in (moved, renamed)]
    assert [(term.name, term.shape) for term in first_terms] == [
        ("Muy bajo", Trapezoid(-5, 0, 12, 30)),
        ("Escaso", Trapezoid(0, 0, 10, 30)),
    ]


@pytest.mark.parametrize(
    ("shape", "methods", "words"),
    [
        ("'gbellmf',[2 2.5 5]", {}, "«m1», de «x1»: exige que la pendiente"),
        ("'pimf',[0 6 4 10]", {}, "acabe de subir"),
        ("'dsigmf',[5 4 1 5]", {}, "se cruzan"),
        (RAMPS[0], {"DefuzzMethod": "bisector"}, "Con «bisector»"),
        (RAMPS[0], {"AggMethod": "probor"}, "Para MATLAB"),
    ],
)
def test_the_file_says_what_another_program_will_not_reproduce(shape, methods, words):
    def exported(shape, **methods):
        text = fis_text([[shape]], RAMPS, ["1, 1"], kind="mamdani", **methods)
        return as_text("s", fis.parse(text))

    assert words in exported(shape, **methods)
    assert words not in exported(RAMPS[0])


def test_an_export_of_format_1_still_imports():
    """The figures are those of `test_inferir_takes_a_workbooks_policy`, from SciPy."""
    path = Path(__file__).with_name("format-1.fis")
    result = claustro.allocate(CASES / "indicadores", path)
    assert sorted(column(result, "Prioridad")) == pytest.approx([17.50, 70.45, 75.02], abs=0.005)
    assert fis.parse(path.read_text(encoding="utf-8"))[0].output.terms[1].name == "Muy baja"
