"""Mamdani's output sets that are many, narrow, a point or out of range. All values are by hand."""

import pytest

from claustro.engines.fuzzy import fis
from claustro.engines.fuzzy.engine import Engine
from tests.engines.fuzzy.systems import RAMPS, fis_text, inferir
from tests.support import column, warned

POINT = "'trimf',[20 20 20]"
WIDE = "'trimf',[60 80 100]"


def mamdani(*output, **methods):
    return fis_text([RAMPS], output, ["1, 1", "2, 2"], kind="mamdani", **methods)


@pytest.mark.parametrize("methods", [{}, {"ImpMethod": "prod"}, {"DefuzzMethod": "bisector"}])
def test_a_point_is_used_alone_and_warned_of_beside_an_area(methods, tmp_path, capsys):
    result = inferir(mamdani(POINT, WIDE, **methods), [0, 1, 10, 11], tmp_path, capsys)
    assert column(result, "y", "Salidas") == pytest.approx([20, 80, 80, None], abs=0.06)
    assert warned(result, "En 1 fila (2), las reglas dan «m1» para «y», y ningún") == [("p", "A2")]
    assert warned(result, "En 1 fila (3), las reglas dan «m1» para «y», pero") == [("p", "A3")]
    assert warned(result, "Ninguna regla da y en 1 fila (5)") == [("p", "A5")]


@pytest.mark.parametrize("other", ["'trapmf',[100 100 100 100]", "'trimf',[100 100 130]"])
def test_points_count_by_their_strengths(other):
    (system,) = fis.parse(mamdani("'trimf',[0.3 0.3 0.3]", other))
    assert Engine(system).infer([2.5]) == pytest.approx([0.75 * 0.3 + 0.25 * 100], abs=1e-9)


def test_a_maximum_needs_no_area(tmp_path, capsys):
    result = inferir(mamdani(POINT, WIDE, DefuzzMethod="mom"), [1, 9], tmp_path, capsys)
    assert column(result, "y", "Salidas") == pytest.approx([20, 80], abs=0.01)
    assert result["Avisos"] == []


def test_a_set_outside_the_range_is_not_blamed_on_the_rules(tmp_path, capsys):
    result = inferir(mamdani("'trimf',[110 120 130]", WIDE), [0, 5, 10], tmp_path, capsys)
    assert column(result, "y", "Salidas") == pytest.approx([None, 80, 80])
    (warning,) = column(result, "Aviso", "Avisos")
    assert "2 filas (2 y 3)" in warning and "no abarca nada del intervalo, de 0 a 100" in warning


def test_a_strength_too_small_to_use_is_not_called_none(tmp_path, capsys):
    sets = [["'gaussmf',[0.1 0]"]]
    text = fis_text(sets, ["'trimf',[0 0.1 0.2]"], ["1, 1"], kind="mamdani")
    result = inferir(text, ["3.8580"], tmp_path, capsys)  # the strength is the smallest float
    assert column(result, "y", "Salidas") == [None]
    (warning,) = column(result, "Aviso", "Avisos")
    assert "se cumplen tan poco" in warning


def test_bells_narrower_than_the_grid_keep_their_weights():
    (system,) = fis.parse(
        mamdani("'gaussmf',[0.01 20]", "'gaussmf',[0.02 80.03]", ImpMethod="prod")
    )
    # The areas are as 0.75·0.01 to 0.25·0.02.
    assert Engine(system).infer([2.5]) == pytest.approx([0.6 * 20 + 0.4 * 80.03], abs=0.01)


def test_an_output_of_200_sets():
    sets = [f"'trimf',[{at / 2} {at / 2 + 0.25} {at / 2 + 0.5}]" for at in range(200)]
    (system,) = fis.parse(fis_text([RAMPS], sets, ["1, 41", "2, 200"], kind="mamdani"))
    # Equal triangles about 20.25 and 99.75, whose areas cut at h are as h·(2 − h).
    expected = (0.96 * 20.25 + 0.36 * 99.75) / (0.96 + 0.36)
    assert Engine(system).infer([2]) == pytest.approx([expected], abs=0.02)
