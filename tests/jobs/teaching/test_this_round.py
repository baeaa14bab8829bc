"""Repartir docencia has the R of Resultados, and profiles the posts that were approved."""

from collections import Counter

import pytest

from claustro.jobs.teaching.job import assign_teaching
from tests.faculty.indicators.helpers import all_three, faculty, granted
from tests.jobs.teaching.helpers import refusals, teach
from tests.support import by_department, sources, table

COMPARISON, PROFILES = "Docencia y déficit", "Perfiles de los cargos"
AGREED = {"Acuerdos": table("Departamento,Mínimo,Motivo\nBeta,2,Acreditación")}
COSTS = {"Costo de los cargos": table("Dedicación,Costo\nDE,10")}


def with_areas(sheets):
    """Put half of Alfa's professors in Datos, which has 12 sections, and the rest in Redes."""
    sheets["Materias"].append(["Alfa2", "Alfa", 5, 40])
    sheets["Inscritos"].append(["Alfa2", 12 * 40])
    for name, areas in (
        ("Profesores", ["Redes"] * 5 + ["Datos"] * 5),
        ("Materias", ["Redes", "Datos"]),
    ):
        for row, area in zip(sheets[name], ["Área", *areas], strict=True):
            row.append(area)
    return sheets


def test_each_option_is_a_part_of_the_difference_from_r():
    rows = by_department(teach(all_three()), COMPARISON)
    # Alfa leaves 8 of its 28 sections, and Beta, with 7 teaching, 14 of its 28.
    figures = [(row["Horas sin cubrir"], row["R"], row["Diferencia"]) for row in rows.values()]
    assert figures == [pytest.approx((120, 2.5, 45)), pytest.approx((210, 2.8, 126))]
    assert rows["Alfa"]["Por qué difieren"] == (
        "+45 h de los cargos en concurso, que R ya descuenta"
    )
    assert rows["Beta"]["Por qué difieren"] == (
        "+36 h de materias con pocos alumnos, que R no cuenta enteras; "
        "+90 h de profesores en mejoramiento, que se cubren con suplencias"
    )


def test_contests_beyond_the_deficit_and_without_an_area_still_add_up():
    contests = granted("2024,Alfa,Redes,DE,1,en concurso\n2024,Alfa,,DE,4,en concurso")
    whole, data, networks = teach(with_areas(faculty(Alfa=14)) | contests)[COMPARISON]
    assert [row["R"] for row in (whole, data, networks)] == [0, 1, 1]
    assert whole["Diferencia"] == 90
    assert whole["Por qué difieren"].startswith("+150 h de los cargos en concurso")
    assert "; −60 h que sobran" in whole["Por qué difieren"]


@pytest.mark.parametrize(
    ("more", "overrides", "expected"),
    [
        ({}, {}, {"Alfa": 3, "Beta": 1}),
        (AGREED, {}, {"Alfa": 2, "Beta": 2}),
        (AGREED | COSTS, {"Presupuesto": 35}, {"Alfa": 1, "Beta": 2}),
        (granted("2024,Alfa,,DE,5,en concurso"), {}, {"Alfa": 1, "Beta": 2}),
    ],
)
def test_the_profiles_are_those_of_the_approved_posts(more, overrides, expected):
    # R is 6 and 2, with equal priorities.
    report = assign_teaching(sources(faculty(Alfa=32, Beta=24) | more), overrides)
    assert Counter(row["Departamento"] for row in report.as_json()[PROFILES]) == expected
    assert set(more) <= {each.sheet.name for each in report.inputs}


def test_a_post_by_turns_teaches_in_its_approved_area():
    # Redes has the most hours uncovered, but its contests leave Datos the neediest.
    sheets = with_areas(faculty(Alfa=16)) | granted("2024,Alfa,Redes,DE,3,en concurso")
    (profile,) = teach(sheets)[PROFILES]
    assert (profile["Área del cargo"], profile["Áreas"]) == ("Datos", "Datos")


def test_a_fault_in_otorgados_is_named_since_r_depends_on_it():
    (error,) = refusals(faculty(Alfa=24) | granted("2024,Gama,,DE,1,en concurso"))
    assert (error.sheet, error.cell) == ("Otorgados", "B2")
