"""The sheets of Proyectar, Docencia and the lists of problems, as their first screen shows them."""

import pytest

from claustro.jobs.projection.job import project
from claustro.jobs.teaching.job import assign_teaching
from claustro.reports.layout import lay_out
from claustro.reports.page import HEADER_ROW, SCREEN_WIDTH
from claustro.reports.shared_tables import problems_table
from claustro.reports.styles import NAVY
from claustro.tables.problems import Problem
from tests.support import case, sources
from tests.support import table as lines


def test_the_list_of_problems_fits_the_screen():
    problem = Problem("Falta. " * 30, "Escríbalo. " * 30, "Supuestos por departamento", "C4", "HCT")
    assert sum(lay_out(problems_table([problem], []), "").widths) <= SCREEN_WIDTH


@pytest.mark.slow
def test_docencia_fits_the_screen_with_its_filters_and_its_chart():
    report = assign_teaching(sources(case("escuela")), {})
    pages = {table.name: lay_out(table, "") for table in report.tables}
    assert [name for name, page in pages.items() if sum(page.widths) > SCREEN_WIDTH] == []
    assert pages["Docencia"].has_filter and pages["Sin cubrir"].has_filter
    assert pages["Carga por profesor"].chart.row <= HEADER_ROW + 1


@pytest.mark.slow
def test_proyectar_draws_the_plan_with_horizon_darkest():
    sheets = case("escuela") | {"Proyección": lines("Año,Cargos\n2014,2\n2015,2")}
    table = project(sources(sheets), {"Simulaciones": 10}).results[0]
    colours = dict(zip(table.chart.series, lay_out(table, "").chart.colours, strict=True))
    assert [name for name in colours if colours[name] == NAVY] == ["Déficit con horizonte"]
    assert table.lead.startswith("En 2015 faltarían ")


@pytest.mark.slow
def test_under_a_baremo_no_warning_sends_the_dean_to_the_rules():
    sheets = case("escuela") | {"Proyección": lines("Año,Cargos\n2014,0")}
    sheets["Criterios"] = lines("Indicador,Columna,Sentido,Tope,Peso\nPremios,Premios,más,10,100")
    departments = sorted({row[3] for row in sheets["Materias"][1:]})
    sheets["Actividades"] = [["Departamento", "Año", "Premios"]]
    sheets["Actividades"] += [[name, 2013, 0] for name in departments]
    overrides = {"Inferencia": "Baremo", "Prioridad mínima": 0, "Simulaciones": 10}
    warnings = project(sources(sheets), overrides).warnings
    remedies = [each.remedy for each in warnings if "prioridad de hoy es 0" in each.message]
    assert remedies == ["Si debe contar, revise el baremo."]
