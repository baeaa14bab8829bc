"""Figures that are read as written though meant otherwise, and sentences that must stay true."""

import pytest

from claustro.jobs.projection.job import project
from claustro.tables.problems import Doubt
from tests.jobs.projection.helpers import faculty, projected, with_column
from tests.support import sources, summary, table, warned

OWN = "Supuestos por departamento"


def small(positions=(1, 1, 1), **options):
    return faculty({"A": (80, 4, [5, 26]), "B": (40, 4, [5, 26])}, positions, **options)


def report_of(sheets, overrides=None):
    return project(sources(sheets), {"Simulaciones": 10, **(overrides or {})})


def result_table(name, sheets, overrides=None):
    return next(each for each in report_of(sheets, overrides).results if each.name == name)


def growing(*cells):
    sheets = small()
    for row, cell in zip(sheets["Proyección"][1:], cells, strict=True):
        row[2] = cell
    return sheets


@pytest.mark.parametrize(
    ("rates", "cells"),
    [("25,0.2\n30,0.4\n40,100", ["B2", "B3"]), ("25,0.2\n30,1", [""]), ("0,0.5\n25,20", [])],
)
def test_retirement_rates_as_fractions_are_doubted(rates, cells):
    warnings = report_of(small(rates=rates)).warnings
    doubts = [each for each in warnings if isinstance(each, Doubt) and "tal cual" in each.message]
    assert [each.cell for each in doubts] == cells


@pytest.mark.parametrize(
    ("growth", "words", "cells"),
    [
        ((5, 0.02, 0), "muy poco", ["C3"]),
        ((0.25, -0.1, 0), "muy poco", ["C3"]),
        (("0.1%", 0.5, 2), "tal cual", []),
        ((1.02, 1, 0.98), "factor", ["C2", "C4"]),
        ((1, 1, 1), "factor", []),
        ((1.1, 2, 1), "factor", []),
        ((2, None, None), "desde 2022, los inscritos no cambian", ["C3"]),
        ((2, 0, None), "no se repite", []),
    ],
)
def test_a_growth_that_likely_means_another_is_told(growth, words, cells):
    assert [cell for _, cell in warned(projected(growing(*growth)), words)] == cells


def test_a_budget_written_once_is_told_to_lapse():
    sheets = with_column(small(), "Proyección", "Presupuesto", [500, None, None])
    with_column(sheets, "Proyección", "Costo por cargo", [100, None, None])
    assert warned(projected(sheets), "desde 2022, la nómina") == [("Proyección", "D3")]


def test_the_cost_of_a_new_post_alone_is_told_to_do_nothing():
    sheets = with_column(small(), "Proyección", "Costo por cargo nuevo", [80, None, None])
    assert warned(projected(sheets), "No tiene efecto") == [("Proyección", "D2")]


def test_a_past_retirement_that_is_not_counted_is_told():
    past = table("Fecha de ingreso,Fecha de retiro\n1990,2020\n2019-03-01,2019-09-01")
    result = projected(small() | {"Retiros pasados": past})
    assert warned(result, "sin llegar a un año") == [("Retiros pasados", "B3")]


def test_offices_that_another_row_replaces_are_not_called_too_few():
    own = table("Departamento,Año,Oficinas\nA,,0\nA,2021,9")
    assert not warned(projected(small() | {OWN: own}), "No caben")


def test_one_year_is_no_span():
    assert summary(projected(small([1])))["Años"] == "2021"


def test_a_figure_that_is_rounded_up_says_so():
    # Each department keeps 1 of the 4 that it needs, and B needs 1 more: 7 in 3 years.
    sheets = faculty({"A": (80, 4, [5, 26]), "B": (40, 5, [5, 26])}, [1, 1, 1])
    assert "2,34, redondeando hacia arriba." in result_table("Cerrar el déficit", sheets).lead
    assert ": 2,00. " in result_table("Cerrar el déficit", small()).lead


class TestCalendar:
    def notes(self, sheets, overrides=None):
        return " ".join(result_table("Calendario de cargos", sheets, overrides).notes)

    def test_a_guarantee_is_advised_only_where_it_can_help(self):
        assert "Mínimo garantizado" in self.notes(small())
        assert "Mínimo garantizado" not in self.notes(small([0, 0, 0]))
        notes = self.notes(small() | {OWN: table("Departamento,Oficinas\nB,1")})
        assert "Mínimo garantizado" not in notes and "En «B» no cabe nadie más" in notes

    def test_guaranteed_positions_are_not_said_to_lower_the_deficit(self):
        assert self.notes(small(), {"Reparto": "proporcional"}).startswith("Salvo lo garantizado")

    def test_half_positions_are_not_rounded_to_whole_ones(self):
        calendar = result_table("Calendario de cargos", small([1.5, 1]), {"Cargos enteros": "sí"})
        assert "abre 2 de los 2,50 cargos" in calendar.lead
