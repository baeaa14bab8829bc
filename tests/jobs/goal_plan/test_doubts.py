"""Absurd plans get a warning with their cause. The figures are worked out by hand."""

import pytest

from claustro.jobs.goal_plan.job import plan
from tests.jobs.goal_plan.helpers import GOALS_HEADER, run, with_column
from tests.support import case, put, sources, summary, table, warned


def physics(*goals, current=None):
    """Return a department that needs 40 sections, 6 courses and 8 theses, for 400 students."""
    sheets = {
        "Departamentos": table("""
            Departamento,Matrículas,Alumnos por sección,Materias de posgrado,Tesistas,Alumnos
            Física,1200,30,6,8,400"""),
        "Perfiles": table("""
            Perfil,Secciones,Materias,Tesis,Costo,Fondo,Régimen,Doctor
            TC doctor,4,2,3,60000,Nómina,TC,sí
            TC,6,0,0,45000,Nómina,TC,no
            Horas,2,0,0,9000,Nómina,Horas,no"""),
        "Metas": [GOALS_HEADER, *(goal.split(",") for goal in goals)],
        "Fondos": table("Fondo,Presupuesto\nNómina,"),
    }
    if current:
        sheets["Planta actual"] = [["Departamento", "Perfil", "Profesores"]]
        sheets["Planta actual"] += [["Física", *each] for each in current.items()]
    return sheets


DOCTORS = "Doctores,,porcentaje,Doctor=sí,,al menos,40,,1,1"
FULL_TIME = "TC,,porcentaje,Régimen=TC,,al menos,70,,2,1"


def texts(result):
    return [
        f"{row['Hoja']}!{row['Celda']} {row['Aviso']} {row['Qué hacer']}"
        for row in result["Avisos"]
    ]


def test_capacity_many_times_the_need_names_the_goal_that_asks_for_it():
    """15 hourly staff are 30 % of 50. The 32 hires teach 192 sections, and today's staff 42."""
    harmless = "Doctores,,porcentaje,Doctor=sí,,al menos,5,,1,1"
    sheets = physics(harmless, FULL_TIME, current={"Horas": 15, "TC doctor": 3})
    (text,) = texts(run(sheets))
    assert text.startswith("Metas!G3 «Física» queda con capacidad para 234 secciones y necesita 40")
    assert "meta «TC»" in text
    assert "«Holgura de secciones» o un Presupuesto" in text
    assert "234 secciones" in plan(sources(sheets), {}).results[0].alerts[0]
    assert run(sheets, Holgura_de_secciones=50)["Avisos"] == []


def test_capacity_that_todays_staff_already_has_points_at_the_need():
    sheets = put(physics(DOCTORS, current={"TC doctor": 10, "TC": 5}), "Departamentos!B2", 120)
    assert warned(run(sheets), "ya con la planta actual") == [("Departamentos", "B2")]


def test_a_count_of_the_whole_university_can_be_the_cause():
    sheets = physics("Plazas,,cantidad,,,al menos,300,,1,1")
    result = run(with_column(sheets, "Metas", "Ámbito", ["universidad"]))
    assert warned(result, "por la meta «Plazas»") == [("Metas", "G2")]


def test_a_ratio_upside_down():
    result = run(physics("Rel,,alumnos por profesor,,Alumnos,como máximo,0.05,,1,1"))
    assert "parece estar al revés" in texts(result)[0]
    assert "escriba 20" in texts(result)[0]


def with_hourly_doctors(answer, goal=DOCTORS):
    sheets = physics(goal, current={"Horas doctor": 10})
    sheets["Perfiles"].append(["Horas doctor", 2, 2, 3, 12000, "Nómina", "Horas", answer])
    return sheets


@pytest.mark.parametrize("answer", ["sí", "SI", "x", "X", "s", 1, "1", True])
@pytest.mark.parametrize("asked", ["sí", "x"])
def test_any_spelling_of_yes_is_yes(answer, asked):
    """The 10 doctors are half of the staff once 10 hourly staff take the other 20 sections."""
    result = run(with_hourly_doctors(answer, DOCTORS.replace("sí", asked)), Solver="HiGHS")
    assert (summary(result)["Costo total"], result["Avisos"]) == (210_000, [])


def test_an_answer_that_is_neither_is_flagged():
    assert warned(run(with_hourly_doctors("Dr.")), "No dice «sí» ni «no»") == [("Perfiles", "H5")]


def test_in_a_column_of_ticks_a_blank_is_no():
    sheets = physics("Sin,,cantidad,Doctor=no,,al menos,20,,1,1")
    for cell, value in (("H2", "x"), ("H3", None), ("H4", None)):
        put(sheets, f"Perfiles!{cell}", value)
    assert run(sheets)["Logro"][0]["Obtenido"] == 20


def test_a_grade_is_not_taken_for_a_yes():
    """Grade 1 is the 3 doctors that the courses need, and not the staff of grade S."""
    sheets = physics("Grado,,cantidad,Grado=1,,al menos,0,,1,1")
    result = run(with_column(sheets, "Perfiles", "Grado", [1, 2, "S"]))
    assert result["Logro"][0]["Obtenido"] == 3


def test_a_value_that_differs_only_in_punctuation_is_flagged():
    result = run(put(physics(FULL_TIME), "Perfiles!G3", "T.C."))
    assert warned(result, "«T.C.» no es «TC»") == [("Perfiles", "G3")]


def test_a_department_missing_from_todays_staff():
    sheets = physics(DOCTORS, current={"TC": 5})
    sheets["Departamentos"].append(["Química", 600, 30, 2, 2, 200])
    assert warned(run(sheets), "«Química» no figura") == [("Planta actual", "")]
    sheets["Planta actual"].append(["Química", "TC", 0])
    assert run(sheets)["Avisos"] == []


@pytest.mark.parametrize(
    ("intervals", "whole", "words"),
    [
        # The 3 doctors are 7 % of 42.86 people, and 17 would do. An hourly post costs 9,000.
        ("exigir", "no", "crece en 25,9 y cuesta 232 714 más"),
        ("exigir", "sí", "crece en 26 y cuesta 234 000 más"),
        ("ajustar", "no", "crece en 43 y cuesta 387 000 más"),  # they are 5 % of 60
    ],
)
def test_hiring_only_to_dilute_a_goal_that_was_passed(intervals, whole, words):
    sheets = physics("Doctores,,porcentaje,Doctor=sí,,al menos,5,2,1,1")
    (text,) = texts(run(sheets, Intervalos=intervals, Enteros=whole))
    assert text.startswith("Metas!H2 La meta «Doctores» ya se cumplía con creces en «Física»")
    assert words in text


def test_hiring_to_reach_an_interval_is_no_dilution():
    sheets = physics("Doctores,,porcentaje,Doctor=sí,,al menos,40,5,1,1")
    assert run(sheets, Intervalos="exigir")["Avisos"] == []


@pytest.mark.parametrize(
    ("edits", "cell", "words"),
    [
        ({"Departamentos!C2": 0.033}, ("Departamentos", "C2"), "menos de un alumno"),
        (
            {"Departamentos!B2": 30, "Departamentos!C2": 1200},
            ("Departamentos", "C2"),
            "sola sección",
        ),
        ({"Perfiles!E3": 45}, ("Perfiles", "E3"), "«TC» cuesta 45,"),
        ({"Perfiles!E4": 0}, ("Perfiles", "E4"), "no cuesta nada"),
        ({"Perfiles!B4": 0}, ("Perfiles", "A4"), "cuenta como profesor"),
    ],
)
def test_a_likely_slip_is_flagged_at_its_cell(edits, cell, words):
    sheets = physics(DOCTORS)
    for reference, value in edits.items():
        put(sheets, reference, value)
    assert warned(run(sheets), words) == [cell]


def test_a_sum_of_money_that_swamps_its_level():
    sheets = physics(DOCTORS, "Gasto,,suma,,Costo,como máximo,300000,,1,1")
    assert warned(run(sheets), "casi no cuenta") == [("Metas", "G3")]
    assert run(put(sheets, "Metas!J3", 1 / 60_000))["Avisos"] == []


@pytest.mark.parametrize("intervals", ["informar", "exigir"])
def test_the_thesis_example_raises_no_doubt(intervals):
    assert run(case("metas"), Intervalos=intervals, Solver="HiGHS")["Avisos"] == []
