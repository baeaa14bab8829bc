"""A system that Evaluar .fis takes, but a policy's sheets cannot hold, allocates nothing."""

import pytest

import claustro
from claustro.tables.problems import FileError
from tests.engines.fuzzy.systems import RAMPS, fis_text
from tests.support import CASES

CONSTANT = ["'constant',[50]"]


@pytest.mark.parametrize(
    ("inputs", "output", "defuzzifier", "words"),
    [
        ([RAMPS] * 4, ["'linear',[1 0 0 0 5]"], "wtaver", "conclusiones «linear»"),
        ([RAMPS] * 4, CONSTANT, "wtsum", "usa «wtsum»"),
        ([RAMPS, RAMPS, RAMPS, []], CONSTANT, "wtaver", "no tiene conjuntos de «x4»"),
    ],
)
def test_it_is_refused_by_name(inputs, output, defuzzifier, words, tmp_path):
    path = tmp_path / "p.fis"
    path.write_text(fis_text(inputs, output, ["1 0 0 0, 1"], DefuzzMethod=defuzzifier))
    with pytest.raises(FileError, match=words):
        claustro.allocate(CASES / "indicadores", path)
