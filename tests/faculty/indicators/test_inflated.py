"""Doubts about a deficit that is cheap to declare, and data that only look like it."""

import pytest

from claustro.jobs.allocation.job import allocate
from claustro.tables.problems import Doubt
from tests.faculty.indicators.helpers import faculty, granted, with_courses, with_people
from tests.support import by_department, case, run, sources

HOURS = "Carga administrativa"


def doubts(sheets, overrides=None):
    warnings = allocate(sources(sheets), overrides or {}).warnings
    return [each for each in warnings if isinstance(each, Doubt)]


def test_courses_of_one_student():
    sheets = with_courses(faculty(Alfa=24, Beta=20), "Beta", [1] * 10)
    (doubt,) = doubts(sheets)
    assert (doubt.sheet, doubt.cell) == ("Materias", "A4")
    assert doubt.message == (
        "Todo el déficit de «Beta» (R = 5) viene de 10 materias con menos de 5 inscritos."
    )
    assert "«Mínimo de alumnos»: con 5, ese déficit sería 1." in doubt.remedy
    assert by_department(run(sheets, {"Mínimo de alumnos": 5}))["Beta"]["R"] == pytest.approx(1)
    assert not doubts(sheets, {"Mínimo de alumnos": 1})


def test_the_part_of_r_is_what_is_left_after_the_contests():
    sheets = with_courses(faculty(Alfa=24, Beta=26), "Beta", [1] * 6)
    (doubt,) = doubts(sheets | granted("2024,Beta,,DE,1,en concurso"))
    assert doubt.message.startswith("Del déficit de «Beta» (R = 5), 3 viene de 6 materias")


def test_hours_just_over_the_threshold():
    sheets = with_people(faculty(Alfa=20, Beta=20), "Alfa", HOURS, [10] * 10)
    with_people(sheets, "Beta", HOURS, [11] * 10)
    (doubt,) = doubts(sheets)
    assert (doubt.sheet, doubt.cell) == ("Profesores", "D12")
    assert doubt.message.startswith("Todo el déficit de «Beta» (R = 2,75) viene de 10 profesores")
    assert "ponga 0 en «Umbral administrativo»" in doubt.remedy
    remedied = run(sheets, {"Umbral administrativo": 0})
    assert [row["R"] for row in remedied["Resultados"]] == pytest.approx([2.5, 2.75])
    assert not doubts(sheets, {"Umbral administrativo": 0})


def test_the_top_winner_on_three_times_its_staff():
    sheets = faculty(Alfa=80, Beta=60, Gama=60, **dict.fromkeys("DEFG", 20))
    (doubt,) = doubts(sheets, {"Reparto": "proporcional", "Cargos disponibles": 7})
    assert (doubt.sheet, doubt.cell) == ("Materias", "A2")
    assert "«Alfa»" in doubt.message and "le faltan 30 profesores, y tiene 10" in doubt.message


def test_a_vast_deficit_that_wins_nothing_or_falls_short_is_not_doubted():
    others = dict.fromkeys("DEFG", 20)
    assert not doubts(faculty(Alfa=79, Beta=60, **others))
    capped = {"Acuerdos": [["Departamento", "Máximo", "Motivo"], ["Alfa", 0, "No tiene aulas"]]}
    assert not doubts(faculty(Alfa=80, Beta=60, **others) | capped)


CLEAN = {
    "a few graduate courses": with_courses(faculty(Alfa=24, Beta=20), "Beta", [2, 3, 1, 4]),
    "small but not tiny": with_courses(faculty(Alfa=24, Beta=20), "Beta", [5] * 10),
    "little of a large R": with_courses(faculty(Alfa=24, Beta=40), "Beta", [1] * 6),
    "tiny courses, no deficit": with_courses(faculty(Alfa=24, Beta=10), "Beta", [1] * 10),
    "one head": with_people(faculty(Alfa=24, Beta=20), "Beta", HOURS, [12]),
    "four coordinators": with_people(faculty(Alfa=24, Beta=20), "Beta", HOURS, [12] * 4),
    "well over": with_people(faculty(Alfa=24, Beta=20), "Beta", HOURS, [20] * 6),
    "hours, no deficit": with_people(faculty(Alfa=24, Beta=14), "Beta", HOURS, [11] * 10),
    "hours of those on leave": with_people(
        with_people(faculty(Alfa=24, Beta=20), "Beta", HOURS, [11] * 5),
        "Beta",
        "Estado",
        ["mejoramiento"] * 5,
    ),
    "escuela": case("escuela"),
    "registro": case("registro"),
}


@pytest.mark.parametrize("name", CLEAN)
def test_clean_data_get_no_doubt(name):
    assert not doubts(CLEAN[name])
