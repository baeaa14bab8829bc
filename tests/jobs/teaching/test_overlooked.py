"""What a head wrote and the plan ignores is said above the plan, and not only in Avisos."""

import pytest

from claustro.jobs.teaching.job import assign_teaching
from tests.jobs.teaching.helpers import department
from tests.support import put, sources


def alerts(sheets):
    return " ".join(assign_teaching(sources(sheets), {}).results[0].alerts)


def limited(**more):
    ana = {"Capacidad": 10, "No disponible": "Lu", "Máximo de materias": 1}
    return department({"Ana": ana}, {"M1": (5, ["Ma 8-10"])}, **more)


@pytest.mark.parametrize(
    ("reference", "header", "meant"),
    [
        ("Profesores!F1", "Capasidad", "Capacidad"),
        ("Profesores!F1", "Horas máximas", "Capacidad"),
        ("Profesores!G1", "Máx. materias", "Máximo de materias"),
        ("Profesores!H1", "Disponibilidad", "No disponible"),
        ("Inscritos!E1", "Horarios", "Horario"),
        ("Inscritos!E1", "Hora de inicio", "Horario"),
    ],
)
def test_a_limit_under_another_header(reference, header, meant):
    assert f"no usa «{header}», y se hace sin «{meant}»" in alerts(
        put(limited(), reference, header)
    )


def test_a_column_that_is_something_else_raises_no_doubt():
    sheets = put(limited(), "Profesores!F1", "Capasidad")
    rows = [["Tipo", "Su nombre", "Equivale a"], ["encabezado", "Capasidad", "ignorar"]]
    assert not alerts(sheets | {"Equivalencias": rows})
    assert not alerts(put(limited(), "Profesores!F1", "Oficina"))


@pytest.mark.parametrize(
    ("header", "is_doubted"), [("Secciones fijas", True), ("Veto", True), ("Observaciones", False)]
)
def test_an_unused_column_beside_the_weights(header, is_doubted):
    rows = [["Profesor", "Actividad", "Peso", header], ["Ana", "M1", 1, 1]]
    assert (header in alerts(limited(Preferencias=rows))) == is_doubted


def test_preferences_in_a_sheet_of_another_name():
    sheets = limited() | {"Preferencias 2025": [["Profesor", "M1"], ["Ana", "no"]]}
    assert "casi como «Preferencias»" in alerts(sheets)


def test_absences_without_timetables():
    assert "no respeta «No disponible»" in alerts(put(limited(), "Inscritos!E2", None))


def test_a_capacity_written_as_a_share():
    assert "fracción" in alerts(department({"Ana": 0.5, "Luis": 10}, {"M1": (5, 1)}))


@pytest.mark.parametrize(("cell", "is_doubted"), [(0, True), (None, False), (1, False)])
def test_a_zero_in_a_matrix_that_lends_a_professor(cell, is_doubted):
    people, courses = {"Ana": 10, "Eva": {"Departamento": "E"}}, {"M1": (5, 1), "N": (5, 1, "E")}
    rows = [["Profesor", "M1", "N"], ["Ana", 0, None], ["Eva", cell, 3]]
    assert ("un 0 permite" in alerts(department(people, courses, Preferencias=rows))) == is_doubted
