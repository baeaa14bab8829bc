"""Small fictional departments, written as sheets."""

import pytest

from claustro import InputError
from claustro.jobs.teaching.job import assign_teaching
from tests.support import sources


def department(professors, courses, preferences=(), name="D", **more):
    """Return the sheets of a department.

    `professors` maps each name to its capacity, or to its cells by header. `courses` maps each code
    to the weighted hours of a section, and to the number of sections or their timetables.
    """
    extra = ["Capacidad", "Máximo de materias", "No disponible", "Cédula", "Estado", "Área"]
    usual = {"Estado": "activo", "Área": "A", "Departamento": name}
    people = [["Nombre", "Fecha de ingreso", "Dedicación", "Carga administrativa"]]
    people[0] += ["Departamento", *extra]
    for who, own in professors.items():
        cells = usual | (own if isinstance(own, dict) else {"Capacidad": own})
        people.append([who, "2010-01-01", "DE", 0, *map(cells.get, people[0][4:])])
    subjects = [["Código", "Departamento", "Área", "HCT", "HL", "HP", "Hcamp", "Hsem", "HRE"]]
    subjects[0].append("Límite")
    sections = [["Código", "Sección", "Inscritos", "Profesor", "Horario"]]
    for code, (hours, offered, *home) in courses.items():
        subjects.append([code, *(home or [name]), "A", 0, 0, 0, 0, 0, hours, 100])
        timetables = [None] * offered if isinstance(offered, int) else offered
        for number, timetable in enumerate(timetables, start=1):
            sections.append([code, str(number), 101 - number, None, timetable])
    header = ["Profesor", "Actividad", "Peso", "Horas", "Fijas", "Sección"]
    sheets = {"Profesores": people, "Materias": subjects, "Inscritos": sections}
    if preferences:
        sheets["Preferencias"] = [
            header,
            *([*row, *[None] * (6 - len(row))] for row in preferences),
        ]
    return sheets | more


def teach(sheets, keep=False, **overrides):
    """Return the tables of Repartir docencia. `order` is short for its constant."""
    if "order" in overrides:
        overrides["Orden de la docencia"] = overrides.pop("order")
    return assign_teaching(sources(sheets), overrides, keep=keep).as_json()


def refusals(sheets, **overrides):
    with pytest.raises(InputError) as raised:
        teach(sheets, **overrides)
    return raised.value.problems


def taught(result):
    """Return the sections of each pair of a professor and a code."""
    found = {}
    for row in result["Docencia"]:
        pair = row["Profesor"], row["Código"]
        found[pair] = found.get(pair, 0) + row["Secciones"]
    return found


def as_sheet(records):
    return [list(records[0]), *(list(record.values()) for record in records)]
