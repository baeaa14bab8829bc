"""Verificar informe is the only task that loads SciPy and scikit-fuzzy."""

from tests.support import CASES


def test_a_report_is_verified_on_windows(wine):
    done = wine.claustro("verificar", CASES / "format-1-reports" / "escuela.xlsx")
    assert done.stdout.startswith("Verificado: las 302 cifras"), done.stderr
