"""The limits that the sheet Acuerdos sets on departments and on schools."""

from collections.abc import Collection
from math import inf
from typing import NamedTuple

from claustro.verification.book import Book, Sheet
from claustro.verification.cells import name, number, text


class Agreement(NamedTuple):
    """A row of Acuerdos, in full positions. Every row holds, also two about one department."""

    row: int
    subject: str  # as the row writes it
    is_school: bool
    departments: frozenset[str]
    least: float
    most: float


def agreements_of(book: Book, schools: dict[str, str]) -> list[Agreement]:
    """Return the agreements. `schools` has each department's school, or "" if it has none."""
    if not book.has("Acuerdos"):
        return []
    sheet = book.sheet("Acuerdos")
    return [_agreement(sheet, row, schools) for row in sheet.rows]


def _agreement(sheet: Sheet, row: int, schools: dict[str, str]) -> Agreement:
    department = sheet.value(row, "Departamento", text, "")
    if department:
        subject, bound = department, {_department(sheet, row, schools)}
    else:
        subject = sheet.value(row, "Escuela", text)
        bound = {each for each, school in schools.items() if school == name(subject)}
        if not bound:
            raise sheet.fault(row, "Escuela", "Ningún departamento es de esa escuela.")
    least, most = sheet.value(row, "Mínimo", number, 0), sheet.value(row, "Máximo", number, inf)
    return Agreement(row, subject, not department, frozenset(bound), least, most)


def _department(sheet: Sheet, row: int, departments: Collection[str]) -> str:
    """Return the row's department. A school beside it only tells it from its namesakes."""
    plain, school = sheet.value(row, "Departamento", name), sheet.value(row, "Escuela", name, "")
    for candidate in (plain, f"{plain} ({school})"):
        if candidate in departments:
            return str(candidate)
    raise sheet.fault(row, "Departamento", "El departamento no figura en los datos.")
