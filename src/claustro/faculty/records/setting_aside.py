"""Leaving out the sections and the departments that match nothing, where a constant allows it."""

from collections.abc import Sequence

from claustro.faculty.records.departments import Disagreement
from claustro.faculty.records.parameters import SET_ASIDE
from claustro.faculty.records.sheets import CODE, DEPARTMENT, ENROLLED, PROFESSORS
from claustro.tables.number_text import money
from claustro.tables.problems import Doubt, Problem, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import joined, say
from claustro.tables.text import counted, listed, quoted

LIST_NAME = "Apartados"
_WORRYING_SHARE = 0.2  # of the students


def set_aside(
    enrolment: Table,
    evaluated: Sequence[int],
    orphans: Sequence[int],
    departments: Sequence[Disagreement],
    problems: Problems,
) -> None:
    """List each code and department once, and sum them up in one warning.

    `orphans` are those of the `evaluated` records of Inscritos whose course is unknown.
    """
    by_code: dict[str | None, list[int]] = {}
    for record in orphans:
        by_code.setdefault(enrolment[CODE][record], []).append(record)
    for records in by_code.values():
        message = say("La materia no figura en Materias: {}.", _size(enrolment, records))
        problems.set_aside.append(enrolment.at(records[0], CODE, message))
    for found in departments:
        problems.set_aside.append(_listed_department(found))

    if not (orphans or departments):
        return
    sheet = enrolment if orphans else departments[0].holders[0].table
    summary = Problem(
        _what_is_left_out(enrolment, orphans, departments),
        f"Así lo pide «{SET_ASIDE.name}». Compruebe en la hoja {LIST_NAME} que no son erratas.",
        sheet=sheet.name,
    )
    is_much = _students(enrolment, orphans) > _WORRYING_SHARE * _students(enrolment, evaluated)
    has_slip = any(found.similar for found in departments)
    if is_much or has_slip:
        summary = Doubt.of(summary)
    problems.warn(summary)


def _what_is_left_out(
    enrolment: Table, orphans: Sequence[int], departments: Sequence[Disagreement]
) -> str:
    parts = []
    if orphans:
        parts.append(say("{}, de materias desconocidas", _size(enrolment, orphans)))
    if departments:
        names = quoted((found.name for found in departments), most=4)
        units = counted(len(departments), "unidad que falta", "unidades que faltan")
        people = counted(sum(map(_professors, departments)), "profesor", "profesores")
        parts.append(say("{} en alguna hoja ({}), con {}", units, names, people))
    return say("El cálculo deja fuera {}.", joined("; y ", parts))


def _listed_department(found: Disagreement) -> Problem:
    rows = [
        say("{} en {}", counted(len(each.records[found.key]), "fila", "filas"), each.table.name)
        for each in found.holders
    ]
    first = found.holders[0]
    remedy = say("Si es «{}», escríbalo igual.", found.similar) if found.similar else ""
    message = say("{} Tiene {}.", found.message, listed(rows))
    return first.table.at(first.records[found.key][0], DEPARTMENT, message, remedy)


def _professors(found: Disagreement) -> int:
    return sum(
        len(each.records[found.key]) for each in found.holders if each.table.sheet is PROFESSORS
    )


def _students(table: Table, records: Sequence[int]) -> float:
    return sum(table[ENROLLED][record] or 0 for record in records)


def _size(table: Table, records: Sequence[int]) -> str:
    students = _students(table, records)
    noun = "inscrito" if students == 1 else "inscritos"
    rows = counted(len(records), "fila", "filas")
    return say("{} de Inscritos con {}", rows, f"{money(students)} {noun}")
