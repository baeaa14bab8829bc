"""The sheets of Proyectar, Docencia and the lists of problems, as their first screen shows them."""

import pytest

from claustro.jobs.projection.job import project
from claustro.jobs.teaching.job import assign_teaching
from claustro.reports.layout import lay_out
from claustro.reports.page import HEADER_ROW
from claustro.reports.shared_tables import problems_table
from claustro.reports.styles import NAVY
from claustro.tables.problems import Problem
from tests.support import case, sources
from tests.support import table as lines

# The characters that Calc fits in 1366 pixels where it lacks Calibri, and takes a wider font.
NARROW_SCREEN = 126


def test_the_list_of_problems_fits_the_screen():
    problem = Problem("Falta. " * 30, "Escríbalo. " * 30, "Supuestos por departamento", "C4", "HCT")
    assert sum(lay_out(problems_table([problem], []), "").widths) <= NARROW_SCREEN


@pytest.mark.slow
def test_docencia_fits_the_screen_with_its_filters_and_its_chart():
    report = assign_teaching(sources(case("escuela")), {})
    pages = {table.name: lay_out(table, "") for table in report.tables}
    assert [name for name, page in pages.items() if sum(page.widths) > NARROW_SCREEN] == []
    assert pages["Docencia"].has_filter and pages["Sin cubrir"].has_filter
    assert pages["Carga por profesor"].chart.row <= HEADER_ROW + 1


@pytest.mark.slow
def test_proyectar_draws_the_plan_with_horizon_darkest():
    sheets = case("escuela") | {"Proyección": lines("Año,Cargos\n2014,2\n2015,2")}
    table = project(sources(sheets), {"Simulaciones": 10}).results[0]
    colours = dict(zip(table.chart.series, lay_out(table, "").chart.colours, strict=True))
    assert [name for name in colours if colours[name] == NAVY] == ["Déficit con horizonte"]
    assert table.lead.startswith("En 2015 faltarían ")
