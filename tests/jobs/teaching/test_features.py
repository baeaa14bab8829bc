"""Each thing that the job takes and gives, on departments small enough to work out by hand."""

import pytest

from claustro.jobs.teaching.timetable import parse_timetable
from claustro.tables.problems import CellFault
from tests.jobs.teaching.helpers import as_sheet, department, refusals, taught, teach
from tests.support import column, put, summary, warned

TWO = {"Ana": 10, "Luis": 10}
COURSES = {"M1": (10, 1), "M2": (10, 1)}
CROSSED = {("Ana", "M2"): 1, ("Luis", "M1"): 1}


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Lu 8:00-10:00; Mi 8:00-10:00", "Lu 8:00-10:00; Mi 8:00-10:00"),
        ("LUNES y miércoles de 8 a 10", "Lu 8:00-10:00; Mi 8:00-10:00"),
        ("Mar/Jue 2-3:30 p.m.", "Ma 14:00-15:30; Ju 14:00-15:30"),
        ("L-X 0800-0930, V 11.15 – 13h", "Lu 8:00-9:30; Mi 8:00-9:30; Vi 11:15-13:00"),
        ("Lu a Mi 11-1 pm", "Lu 11:00-13:00; Ma 11:00-13:00; Mi 11:00-13:00"),
        ("Sáb. 8-9 y 10-11", "Sá 8:00-9:00; Sá 10:00-11:00"),
        ("Por definir", ""),
    ],
)
def test_timetables_as_people_write_them(text, meant):
    assert str(parse_timetable(text)) == meant


@pytest.mark.parametrize(
    "text",
    ["Mañana", "Lu", "8-10", "Lu 10-8", "Lu 8", "Lu 8:75-10", "Lu 2-4", "Lu-Vi 8-9", "Lu 8-25"],
)
def test_a_doubtful_timetable_is_not_guessed(text):
    with pytest.raises(CellFault):
        parse_timetable(text)


def test_a_day_alone_is_a_whole_day_of_absence():
    assert str(parse_timetable("Vi; Lu 8-9", whole_days=True)) == "Lu 8:00-9:00; Vi 0:00-24:00"


@pytest.mark.parametrize(
    "rows",
    [
        [["Profesor", "Actividad", "Peso"], ["ANA", "m2", 5], ["Luis", "M2", "No"]],
        [["Cédula", "Código", "Peso"], ["7.001", "M2", "2,5"]],
        [
            ["Preferencias de 2025"],
            [],
            ["Docente", "M1", "M2"],
            ["Ana", "no", 1],
            ["Luis", 1, None],
        ],
        [["Profesor", "Área", "M1", "M2"], ["Ana", "A", "-", 4], ["Luis", "A", None, None]],
        [["Profesor", "M1", "M2"], ["Ana", None, 4], ["Luis", None, None]],
        [["Profesor", "M1", "Actividad", "Fijas"], ["Ana", 9, None, None], ["Ana", None, "M2", 1]],
        [["Semestre B"], [None, "M1", "M2"], ["Ana", 0, 4]],
        [["Profesor \\ Materia", "M1", "M2"], ["Ana", 0, 4]],
        [["Código", "Ana", "Luis"], ["M1", None, 3], ["M2", 3, "no"]],
    ],
)
def test_preferences_as_a_list_or_as_a_matrix(rows):
    people = {"Ana": {"Capacidad": 10, "Cédula": "V-7001"}, "Luis": 10}
    assert taught(teach(department(people, COURSES, Preferencias=rows))) == CROSSED


def test_who_teaches_it_now_keeps_it():
    sheets = department({"Ana Paz": 10, "Luis": 10}, COURSES)
    put(put(sheets, "Inscritos!D3", "PAZ, Ana"), "Inscritos!D2", "Nadie Conocido")
    result = teach(sheets)
    assert taught(result) == {("Ana Paz", "M2"): 1, ("Luis", "M1"): 1}
    assert summary(result)["Peso total"] == 2 + 1
    assert warned(result, "No figura en Profesores") == [("Inscritos", "D2")]


def test_the_usual_capacity_follows_dedication_administration_and_leave():
    people = {"A": {}, "B": {}, "C": {}, "D": {"Estado": "beca"}, "E": {"Estado": "jubilado"}}
    sheets = put(put(department(people, COURSES), "Profesores!C3", "MT"), "Profesores!D4", 20)
    assert column(teach(sheets), "Capacidad", "Carga por profesor") == [30, 15, 15, 0]


def test_the_plain_model_prefers_a_project_to_a_section():
    projects = [["Código", "Departamento", "Horas", "Unidades"], ["P", "D", 5, 3]]
    sheets = department({"Ana": 10}, {"M1": (10, 1)}, [("Ana", "P", 2)], Proyectos=projects)
    assert taught(teach(sheets)) == {("Ana", "M1"): 1}
    assert taught(teach(sheets, order="preferencias")) == {("Ana", "P"): 2}


@pytest.mark.parametrize(
    ("people", "courses", "preferences", "reason"),
    [
        ({"Ana": 10}, {"M1": (6, 2)}, [], "A nadie le quedan horas suficientes"),
        ({"Ana": 10, "Luis": 0}, {"M1": (6, 1)}, [("Ana", "M1", "no")], "Nadie puede dictarla"),
        (TWO, {"M1": (11, 1)}, [], "Supera la capacidad de todos"),
        ({"Ana": 30}, {"M1": (6, ["Lu 8-10", "Lu 9-11"])}, [], "Choca de horario"),
        ({"Ana": {"No disponible": "Lu"}}, {"M1": (6, ["Lu 8-10"])}, [], "Choca de horario"),
        ({"Ana": {"Máximo de materias": 1}}, COURSES, [], "Máximo de materias"),
    ],
)
def test_the_reason_why_a_section_is_left(people, courses, preferences, reason):
    (row,) = teach(department(people, courses, preferences))["Sin cubrir"]
    assert (row["Secciones"], row["Motivo"]) == (1, reason)


def test_a_section_that_someone_could_take_is_not_blamed_on_hours():
    sheets = department({"Ana": 10}, {"M1": (6, 1)}, [("Ana", "M1", -1)])
    (row,) = teach(sheets, order="preferencias")["Sin cubrir"]
    assert row["Motivo"] == "No se buscó cubrirla"


def test_a_section_in_several_rows_meets_at_all_their_times():
    sheets = department({"Ana": 30}, {"M1": (7, ["Lu 8-10"]), "M2": (6, ["Mi 9-11"])})
    sheets["Inscritos"].append(["M1", "1", 100, None, "Mi 8-10"])
    assert column(teach(sheets), "Horario", "Docencia") == ["Lu 8:00-10:00; Mi 8:00-10:00"]


def test_fixed_sections_are_placed_where_the_first_choice_would_block():
    courses = {"M1": (5, ["Lu 8-10", "Ma 8-10"]), "M2": (5, ["Lu 8-10", "Lu 9-11"])}
    fixed = [("Ana", "M1", None, None, 1), ("Ana", "M2", None, None, 1)]
    assert column(teach(department({"Ana": 10}, courses, fixed)), "Sección", "Docencia")[0] == "2"


def test_sections_fixed_by_number_add_up_without_timetables():
    fixed = [("Ana", "M1", -1, None, None, "1"), ("Ana", "M1", None, None, None, "2")]
    assert taught(teach(department(TWO, {"M1": (5, 2)}, fixed))) == {("Ana", "M1"): 2}


def fix(who, code, count=None, section=None, weight=None):
    return who, code, weight, None, count, section


@pytest.mark.parametrize(
    ("people", "courses", "fixed", "words", "cells"),
    [
        (TWO, COURSES, [fix("Ana", "M1", 1), fix("Ana", "M2", 1)], "suma 20 h", "E2 E3 F2"),
        (TWO, COURSES, [fix("Ana", "M1", 1), fix("Luis", "M1", 1)], "dos profesores", "E2 E3"),
        (TWO, {"M1": (1, 2)}, [fix("Ana", "M1", 3)], "hay 2", "E2"),
        (TWO, COURSES, [fix("Luis", "M2", 1), fix("Ana", "M1", 1, weight="no")], "vetada", "E3 C3"),
        ({"Ana": {"Estado": "beca"}}, COURSES, [fix("Ana", "M1", 1)], "es de 0 h", "E2 F2"),
        (TWO | {"Eva": {"Estado": "jubilado"}}, COURSES, [fix("Eva", "M1", 1)], "jubilado", "E2"),
        (
            {"Ana": {"Máximo de materias": 1}},
            COURSES,
            [fix("Ana", "M1", 1), fix("Ana", "M2", 1)],
            "su máximo es 1",
            "E2 E3 G2",
        ),
        (
            TWO,
            {"M1": (2, ["Lu 8-10", "Ma 8-10"]), "M2": (2, ["Lu 9-11"])},
            [fix("Ana", "M1", section="01"), fix("Ana", "M2", 1)],
            "horarios",
            "F2 E3 E2 E4",
        ),
    ],
)
def test_fixed_sections_that_cannot_hold_give_their_cells(people, courses, fixed, words, cells):
    result = teach(department(people, courses, fixed))
    assert summary(result)["Estado"] == "Infactible"
    assert column(result, "Celda", "Conflicto") == cells.split()
    assert words in result["Conflicto"][0]["Motivo"]


@pytest.mark.parametrize(
    ("reference", "value", "place", "words"),
    [
        ("Preferencias!A2", "Luiz", None, "¿Quiso decir «Luis»?"),
        ("Preferencias!B2", "M9", None, "Materias o en Proyectos"),
        ("Preferencias!B2", None, None, "Llénela"),
        ("Preferencias!C2", "mucho", None, "«no» para un veto"),
        ("Preferencias!F2", "7", None, "Escriba «1»"),
        ("Preferencias!A3", "Luis", "Preferencias!C3", "Deje uno solo"),
        ("Profesores!A2", "Luis", "Preferencias!A2", "su cédula"),
        ("Profesores!F2", "media", None, "un número"),
        ("Profesores!H2", "por las tardes", None, "Lu 8:00-10:00"),
        ("Inscritos!E2", "Lu 8", None, "Lu 8:00-10:00"),
    ],
)
def test_a_fault_gets_its_cell_and_remedy(reference, value, place, words):
    rows = [("Luis", "M1", 3), ("Eva", "M1", 2)]
    sheets = department(TWO | {"Eva": 5}, {"M1": (5, ["Lu 8-10"])}, rows)
    (problem,) = refusals(put(sheets, reference, value))
    assert f"{problem.sheet}!{problem.cell}" == (place or reference)
    assert words in problem.remedy


def test_an_order_that_would_share_nothing_out_is_refused():
    (problem,) = refusals(department(TWO, COURSES), order="carga, horas")
    assert "Empiece por" in problem.remedy


def test_namesakes_are_told_apart_by_their_cedula():
    people = {"Ana": {"Capacidad": 10, "Cédula": "1"}, "x": {"Capacidad": 10, "Cédula": "2"}}
    sheets = put(department(people, COURSES, [("2", "M1", 5)]), "Profesores!A3", "Ana")
    assert taught(teach(sheets)) == {("Ana (1)", "M2"): 1, ("Ana (2)", "M1"): 1}


@pytest.mark.parametrize("leaves", ["on leave", "gone"])
def test_after_a_leave_only_that_professors_sections_move(leaves):
    """Without the kept plan, Eva would take M2 for its weight, and leave M3 to Luis."""
    people, courses = {"Ana": 10, "Luis": 10, "Eva": 10, "Sara": 10}, COURSES | {"M3": (10, 1)}
    wishes = [("Ana", "M1", 9), ("Luis", "M2", 5), ("Eva", "M3", 5)]
    kept = teach(department(people, courses, wishes), keep=True)["Docencia vigente"]
    people["Ana"] = {"Estado": "mejoramiento"}
    if leaves == "gone":
        del people["Ana"]
    sheets = department(people, courses, [("Eva", "M2", 9), ("Luis", "M3", 9)])
    assert ("Eva", "M2") in taught(teach(sheets))
    result = teach(sheets | {"Docencia vigente": as_sheet(kept)})
    assert taught(result) == {("Sara", "M1"): 1, ("Luis", "M2"): 1, ("Eva", "M3"): 1}
    assert summary(result)["Secciones movidas"] == 1
    moves = {row["Profesor"]: (row["Deja"], row["Recibe"]) for row in result["Cambios de docencia"]}
    assert moves == {"Ana": (1, 0), "Sara": (0, 1)}


def test_covering_almost_nothing_is_doubted():
    assert warned(teach(department({"Ana": 4}, COURSES)), "ni la quinta parte")


def test_a_kept_row_counts_all_its_sections_though_it_names_only_some():
    kept = [["Profesor", "Código", "Secciones", "Sección"], ["Ana", "M1", 2, "1"]]
    for offered in (2, ["Lu 8-9", "Ma 8-9"]):
        sheets = department(TWO, {"M1": (5, offered)}) | {"Docencia vigente": kept}
        assert taught(teach(sheets)) == {("Ana", "M1"): 2}


def test_a_kept_section_that_no_longer_exists_is_pointed_out():
    kept = [["Profesor", "Código", "Sección"], ["Ana", "M1", "A"]]
    result = teach(department(TWO, {"M1": (5, ["Lu 8-9"])}) | {"Docencia vigente": kept})
    assert warned(result, "ya no tiene esa sección") == [("Docencia vigente", "C2")]


@pytest.mark.parametrize(("own_hours", "is_explained"), [(12, True), (8, True), (None, False)])
def test_a_section_left_beside_enough_hours_is_explained(own_hours, is_explained):
    """Ana has 10 h. At 12 h no section of 6 fits, and at 8 h none fits beside the 3 h of M2."""
    wishes = [("Ana", "M1", None, own_hours), ("Ana", "M2", None, None, 1)]
    (row,) = teach(department({"Ana": 10}, {"M1": (6, 2), "M2": (3, 1)}, wishes))["Sin cubrir"]
    assert ("le cuesta más" in row["Detalle"]) == is_explained


def test_a_sheet_named_after_someone_is_not_named_in_a_report_without_names():
    sheets = department(TWO, COURSES) | {"Preferencias de Luis": [["Profesor"], ["Luis"]]}
    assert "Luis" in str(teach(sheets)["Avisos"])
    assert "Luis" not in str(teach(sheets, **{"Datos personales": "no"}))


@pytest.mark.parametrize("label", ["A y B", "1,2", "1 (Mérida, centro)"])
def test_a_kept_plan_stands_whatever_its_sections_are_called(label):
    sheets = put(department(TWO, {"M1": (5, ["Lu 8-9"])}), "Inscritos!B2", label)
    kept = as_sheet(teach(sheets, keep=True)["Docencia vigente"])
    assert summary(teach(sheets | {"Docencia vigente": kept}))["Secciones movidas"] == 0


def test_one_section_is_not_fixed_for_two_even_without_timetables():
    fixed = [fix("Ana", "M1", section="1"), fix("Luis", "M1", section="01")]
    (problem,) = refusals(department(TWO, {"M1": (5, 2)}, fixed))
    assert problem.cell == "F3"
    assert "otro profesor, en F2" in problem.message
