"""The installed add-in's own command lines, xlwings, pywin32 and real COM, against the stand-in.

These run in a virtual environment. installer/ has Comprobar press every button, on its own Python.
"""

import json
import shutil

import pytest

from claustro import allocate
from tests.end_to_end.windows.wine import LONG_RUN
from tests.support import ROOT

EXAMPLE = ROOT / "workbook_templates" / "cargos.xlsx"
ONE_WARNING = "No hay errores, pero sí 1 aviso."  # that doing better can cost posts


@pytest.fixture
def play(wine, folder):
    installed = wine.claustro("excel", "instalar")
    assert installed.status == 0, installed
    shutil.copy(EXAMPLE, folder)

    def play(scene):
        options = {"cwd": folder, "with_tests": True, "timeout": LONG_RUN}
        finished = wine.python("-m", "tests.end_to_end.windows.excel.scenes", scene, **options)
        assert finished.status == 0, finished.stderr
        logs = [path.read_text() for path in wine.local_appdata.glob("Claustro/Logs/*")]
        assert logs == []
        seen = json.loads(finished.stdout.splitlines()[-1])
        assert seen["vba_messages"] == []
        return seen

    yield play
    wine.claustro("excel", "desinstalar")


def test_asignar_cargos_puts_tabla_4_in_the_open_workbook(wine, play):
    expected = allocate(EXAMPLE)["Resultados"]
    seen = play("allocate_twice")
    first, second = seen["clicks"]
    for click in (first, second):
        header, *rows = click["table"]
        assert header == list(expected[0])
        assert rows == [pytest.approx(list(row.values()), abs=1e-9) for row in expected]
        assert click["calls"] <= 1000
    assert (second["sheets"], second["charts"]) == (first["sheets"], first["charts"])
    assert len(first["charts"]) == 1
    of_both_clicks, alert = seen["alerts"]  # a repeated alert is recorded once
    assert "Hay 1 aviso" in of_both_clicks
    assert alert.startswith(ONE_WARNING)
    assert alert.endswith("Los resultados están al día.")
    assert seen["books"] == ["cargos.xlsx"]
    assert list(wine.local_appdata.glob("Claustro/Cache/hojas/*")) == []


def test_a_damaged_cache_of_com_wrappers_heals_itself(play):
    alerts = play("validate_with_damaged_caches")["alerts"]
    assert [alert[: len(ONE_WARNING)] for alert in alerts] == ["pressed", ONE_WARNING] * 3


def test_a_formula_takes_values_and_ranges_through_the_dll(play):
    seen = play("formulas")
    assert seen["values"] == [[pytest.approx(61.4)]]
    assert seen["range"][0] == [pytest.approx(61.4)]
    assert "error de fórmula" in seen["range"][1][0]
    assert "«año»" in seen["text"][0][0]


@pytest.mark.parametrize(
    ("module", "survives"), [("claustro.excel.library", True), ("xlwings", False)]
)
def test_an_excel_with_no_workbook_outlives_our_python(wine, module, survives):
    """xlwings alone kills it, which shows that this can fail."""
    impostor = shutil.copy(wine.base_python, wine.base_python.with_name("EXCEL.exe"))
    waiting = "import sys; print('open', flush=True); sys.stdin.read(); print('closed')"
    with wine.start([impostor, "-c", waiting]) as excel:
        excel.wait_for("open")
        assert wine.python("-c", f"import {module}").status == 0
        assert ("closed" in excel.finish().stdout) == survives
    impostor.unlink()
