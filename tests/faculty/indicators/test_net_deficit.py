"""Mejoramiento, Mínimo de alumnos and Otorgados, from records, and the workings that show them."""

from collections import Counter

import pytest

from claustro.jobs.allocation.job import allocate
from tests.faculty.indicators.helpers import all_three, faculty, granted, with_courses, with_people
from tests.support import by_department, case, column, edit, problems, run, sources, table, warned

BY_DEPARTMENT, BY_AREA, BY_COURSE = (
    "Déficit por departamento",
    "Déficit por área",
    "Carga por materia",
)


def deficits(result):
    return {name: row["R"] for name, row in by_department(result).items()}


def words(sheets, name):
    (found,) = [each for each in allocate(sources(sheets), {}).results if each.name == name]
    return " ".join([found.lead, *found.notes])


def with_areas():
    """Alfa's five in Redes need 8, and its five in Datos need 7."""
    sheets = faculty(Alfa=16, Beta=22)
    sheets["Materias"].append(["Alfa2", "Alfa", 5, 40])
    sheets["Inscritos"].append(["Alfa2", 14 * 40])
    areas = {
        "Profesores": ["Redes"] * 5 + ["Datos"] * 5 + ["Suelos"] * 10,
        "Materias": ["Redes", "Suelos", "Datos"],
    }
    for name, values in areas.items():
        for row, value in zip(sheets[name], ["Área", *values], strict=True):
            row.append(value)
    return sheets


def test_leave_counts_or_yields_substitutes():
    sheets = with_people(faculty(Alfa=24, Beta=20), "Beta", "Estado", ["mejoramiento"] * 4)
    assert deficits(run(sheets)) == {"Alfa": 2, "Beta": 4}
    covered = run(sheets, {"Mejoramiento": "suplencias"})
    assert deficits(covered) == {"Alfa": 2, "Beta": 0}
    assert [(row["Departamento"], row["Suplencias"]) for row in covered["Suplencias"]] == [
        ("Beta", 4)
    ]


@pytest.mark.parametrize(
    ("overrides", "expected"),
    [
        ({}, 4 / 2),
        ({"Mínimo de alumnos": 5}, (1 / 5 + 4 / 5 + 1 + 1) / 2),
        ({"Mínimo de alumnos": 10}, (1 + 4 + 5 + 6) / 10 / 2),
        ({"Mínimo de alumnos": 5, "Ssp": 1}, 20 + 3 - 10),
    ],
)
def test_a_course_below_the_minimum_counts_a_fraction(overrides, expected):
    sheets = with_courses(faculty(Alfa=20, Beta=20), "Beta", [0, 1, 4, 5, 6])
    assert deficits(run(sheets, overrides))["Beta"] == pytest.approx(expected)


def test_only_open_contests_leave_r_and_never_below_zero():
    sheets = faculty(Alfa=30, Beta=22) | granted("""
        2024,alfa,,DE,1,en concurso
        2024,alfa,,DE,1,en concurso
        2024,Alfa,,MT,1,En concurso
        2024,Alfa,,TCV,3,en concurso
        2024,Beta,,DE,3,en concurso
        2023,Alfa,,DE,1,ocupado
        2023,Alfa,,DE,1,desierto
        2023,Alfa,,DE,1,anulado
        2010,Extinto,,DE,1,ocupado""")
    result = run(sheets)
    assert deficits(result) == pytest.approx({"Alfa": 5 - 3.5, "Beta": 0})
    assert column(result, "En concurso", BY_DEPARTMENT) == pytest.approx([3.5, 3])
    assert not warned(result, "figura")


def test_an_open_contest_needs_a_department_of_today():
    (error,) = problems(faculty(Alfa=30, Beta=22) | granted("2024,Alfaa,,DE,1,en concurso"))
    assert (error.sheet, error.cell) == ("Otorgados", "B2")
    assert "¿Quiso decir «Alfa»?" in error.remedy


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("2024,Alfa,,DE,1,", "F2"),
        ("2024,Alfa,,DE,1,quizá", "F2"),
        ("2024,Alfa,,DE,,en concurso", "E2"),
        ("2024,Alfa,,,1,en concurso", "D2"),
        ("2024,,,DE,1,en concurso", "B2"),
    ],
)
def test_an_incomplete_row_is_an_error(row, cell):
    (error,) = problems(faculty(Alfa=30, Beta=22) | granted(row))
    assert (error.sheet, error.cell) == ("Otorgados", cell)


def test_a_contest_leaves_its_area_so_the_next_post_goes_to_another():
    one_post = {"Cargos disponibles": 1}
    assert run(with_areas(), one_post)["Turnos"][0]["Área"] == "Redes"
    result = run(with_areas() | granted("2024,Alfa,redes,DE,2,en concurso"), one_post)
    assert result["Turnos"][0]["Área"] == "Datos"
    in_contest = {row["Área"]: row["En concurso"] for row in result[BY_AREA]}
    assert in_contest == {"Redes": 2, "Datos": 0, "Suelos": 0}


def test_a_contest_without_a_known_area_is_told_apart():
    sheets = with_areas() | granted("""
        2024,Alfa,Redez,DE,1,en concurso
        2024,Alfa,,MT,1,en concurso
        2024,Beta,,DE,1,en concurso""")
    result = run(sheets)
    assert deficits(result) == {"Alfa": 3.5, "Beta": 0}
    assert warned(result, "No es un área") == [("Otorgados", "C2")]
    assert column(result, "En concurso", BY_AREA) == [0, 0, 0]
    assert "sin área conocida: 1,5 de «Alfa» y 1 de «Beta»." in words(sheets, BY_AREA)


def test_an_area_is_not_questioned_where_the_records_have_none():
    result = run(faculty(Alfa=30, Beta=22) | granted("2024,Alfa,Redes,DE,1,en concurso"))
    assert deficits(result)["Alfa"] == 4 and not warned(result, "No es un área")


def test_the_relative_deficit_is_net_and_the_eligible_stay():
    sheets = with_people(faculty(Alfa=30, Beta=22), "Alfa", "Fecha de ingreso", ["1990-03-01"])
    sheets["Criterios"] = table("""
        Indicador,Columna,Tope,Sentido
        Falta,déficit relativo,100,más
        Edad,jubilables,100,más""")
    alfa = by_department(run(sheets | granted("2024,Alfa,,DE,2,en concurso")))["Alfa"]
    assert (alfa["R"], alfa["Falta"], alfa["Edad"]) == pytest.approx((3, 30, 10))


def test_the_workings_add_up_to_r():
    sheets = all_three()
    for name in ("Profesores", "Materias"):
        sheets[name] = [[*row, "Redes" if n else "Área"] for n, row in enumerate(sheets[name])]
    result = run(edit(sheets, "Otorgados", "Área", lambda _: "Redes"))
    assert deficits(result) == pytest.approx({"Alfa": 2.5, "Beta": 2.8})
    hours = Counter()
    for row in result[BY_COURSE]:
        assert row["Horas ponderadas"] == row["Secciones en R"] * row["Horas por sección"]
        hours[row["Departamento"]] += row["Horas ponderadas"]
    for name in (BY_DEPARTMENT, BY_AREA):
        for department, row in by_department(result, name).items():
            assert row["Necesidad"] == pytest.approx(hours[department] / 30)
            parts = row["Preq"] + row["Pmej"] + row["Padm"] - row["Psob"] - row["En concurso"]
            assert parts == pytest.approx(deficits(result)[department])
    said = words(all_three(), BY_DEPARTMENT)
    assert "Psob − En concurso" in said and "Suplencias" in said and "Mínimo de alumnos" in said


def test_the_workings_name_nothing_that_is_not_used():
    sheets = case("escuela") | granted("2012,Control,,DE,1,ocupado")
    report = allocate(sources(sheets), {})
    for each in report.results:
        if each.name in (BY_DEPARTMENT, BY_AREA, BY_COURSE):
            text = " ".join([each.lead, *each.notes, *(field.name for field in each.fields)])
            assert not [w for w in ("concurso", "Suplencias", "Mínimo", "en R") if w in text]
