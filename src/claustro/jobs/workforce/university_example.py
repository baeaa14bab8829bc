"""A second example for Diseñar plantilla: the teaching staff of a fictional university."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.records.derived import Row, with_rows
from claustro.jobs.task import Template
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.template import template
from claustro.lp_reports.solving import AT_LEAST, AT_MOST
from claustro.tables.constants import Constants
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Sheet

_ABOUT = (
    "Trae un ejemplo ficticio: el profesorado de una universidad, para el año que viene. Todas las "
    "cifras son inventadas, y los costos van en miles."
)
_WOMEN, _MEN = "Mujeres", "Hombres"
# Women, men, what it costs to hire one, and how many are needed.
_CATEGORIES = {
    "Instructor": (34, 30, 6, 62),
    "Asistente": (38, 42, 10, 84),
    "Agregado": (26, 40, 18, 70),
    "Asociado": (14, 34, 28, 50),
    "Titular": (10, 32, 40, 42),
}
# The rate for today's staff, and for those hired, who are not promoted in their first year.
_TRANSITIONS = (
    ("Instructor", "Instructor", 0.74, 0.9),
    ("Instructor", "Asistente", 0.16, 0),
    ("Asistente", "Asistente", 0.82, 0.92),
    ("Asistente", "Agregado", 0.12, 0),
    ("Agregado", "Agregado", 0.86, 0.95),
    ("Agregado", "Asociado", 0.09, 0),
    ("Asociado", "Asociado", 0.86, 0.95),
    ("Asociado", "Titular", 0.07, 0),
    ("Titular", "Titular", 0.88, 0.95),
)
_SCHOLARSHIPS = (
    ("Instructor", "Asistente", 3),
    ("Asistente", "Agregado", 6),
    ("Agregado", "Asociado", 8),
    ("Asociado", "Titular", 10),
)
_PERCENT_WOMEN = {"Instructor": 50, "Asistente": 48, "Agregado": 40, "Asociado": 33, "Titular": 28}
_LIMITS = (
    ("Becas de formación", sheets.TRAINED, 14),
    ("Concursos del año", sheets.HIRED, 36),
)


def university_example() -> Template:
    """Return what a new workbook holds, filled in with the fictional university."""
    blank = template(with_example=False)
    constants = Constants(sheets.CONSTANTS)
    constants.set(sheets.WHOLE, YES)
    tables = [constants.table() if t.sheet is sheets.CONSTANTS else t for t in blank.tables]
    return replace(
        blank, introduction=f"{blank.introduction} {_ABOUT}", tables=with_rows(tables, _contents())
    )


def _contents() -> dict[Sheet, Sequence[Row]]:
    return {
        sheets.PEOPLE: [
            {
                sheets.CATEGORY: category,
                sheets.GROUP: group,
                sheets.CURRENT: people,
                sheets.HIRING_COST: cost,
            }
            for category, (women, men, cost, _) in _CATEGORIES.items()
            for group, people in ((_WOMEN, women), (_MEN, men))
        ],
        sheets.TRANSITIONS: [
            {
                sheets.ORIGIN: source,
                sheets.DESTINATION: target,
                sheets.OLD_RATE: old,
                sheets.NEW_RATE: new,
            }
            for source, target, old, new in _TRANSITIONS
        ],
        sheets.TRAINING: [
            {sheets.ORIGIN: source, sheets.DESTINATION: target, sheets.TRAINING_COST: cost}
            for source, target, cost in _SCHOLARSHIPS
        ],
        sheets.NEEDS: [
            {sheets.CATEGORY: category, sheets.MINIMUM: needed}
            for category, (*_, needed) in _CATEGORIES.items()
        ],
        sheets.QUOTAS: [
            {
                sheets.CATEGORY: category,
                sheets.GROUP: _WOMEN,
                sheets.SENSE: AT_LEAST,
                sheets.PERCENTAGE: percent,
            }
            for category, percent in _PERCENT_WOMEN.items()
        ],
        sheets.RESTRICTIONS: [
            {sheets.NAME: name, sheets.CONCEPT: concept, sheets.SENSE: AT_MOST, sheets.VALUE: most}
            for name, concept, most in _LIMITS
        ],
    }
