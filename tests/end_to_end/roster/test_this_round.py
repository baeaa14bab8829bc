"""A workbook started from the roster counts the posts in contest, once."""

import pytest

from tests.end_to_end.roster.helpers import errors, person, roster, start, tables
from tests.faculty.indicators.helpers import all_three, granted

CONTESTS = granted("""
    2024,Física,,DE,2,en concurso
    2024,Física,,MT,1,en concurso
    2023,Física,,DE,1,ocupado
    2023,Extinto,,DE,1,desierto""")


def ranked():
    return roster([person(1, "Titular"), person(2, "Instructor", hired=2023)])


def test_metas_has_them_in_the_entry_category_with_their_dedication():
    current = tables("metas", ranked() | CONTESTS)["Planta actual"]
    assert [(row["Perfil"], row["Profesores"]) for row in current] == [
        ("Instructor DE", 3),
        ("Instructor MT", 1),
        ("Titular DE", 1),
    ]


def test_personal_has_them_as_people():
    people = tables("personal", ranked() | CONTESTS)["Personal"]
    assert {row["Categoría"]: row["Actual"] for row in people} == {"Instructor": 4, "Titular": 1}


@pytest.mark.parametrize("kind", ["metas", "personal"])
def test_it_is_said_at_once_and_a_fault_has_its_cell(kind):
    started = start(kind, ranked() | CONTESTS)
    assert "3 cargos en concurso de Otorgados, en «Instructor»" in started.assumption
    assert any(started.assumption in each.text for each in started.derivations)
    assert not start(kind, ranked()).assumption
    (error,) = errors(kind, ranked() | granted("2024,Física,,DE,x,en concurso"))
    assert (error.sheet, error.cell) == ("Otorgados", "E2")


def test_metas_needs_the_department_of_an_open_contest():
    (error,) = errors("metas", ranked() | granted("2024,Química,,DE,1,en concurso"))
    assert (error.sheet, error.cell) == ("Otorgados", "B2")


def test_the_staff_of_metas_falls_short_by_r_and_by_the_small_courses():
    sheets = all_three()
    sheets["Profesores"][1][3] = 20  # administrative hours, which add half a post to Alfa's 2.5
    result = tables("metas", sheets)
    loads = {(row["Departamento"], row["Perfil"]): row["Secciones"] for row in result["Cargas"]}
    lacking = {
        row["Departamento"]: row["Matrículas"] / row["Alumnos por sección"]
        for row in result["Departamentos"]
    }
    for row in result["Planta actual"]:
        name = row["Departamento"]
        lacking[name] -= row["Profesores"] * loads[name, row["Perfil"]]
    # A post is two sections. Beta's four small courses count 0.8 posts in R, and 2 here.
    assert lacking == pytest.approx({"Alfa": 2 * 3, "Beta": 2 * (2.8 + 1.2)})
    assert any("solo rige en R" in row["De dónde sale"] for row in result["Origen de los datos"])
