"""A second example for Planificar por metas: a small fictional university, in whole people."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.sheets import RATIO, SHARE
from claustro.jobs.goal_plan.template import cautions, template
from claustro.jobs.task import Template
from claustro.lp_reports.solving import AT_LEAST, AT_MOST
from claustro.tables.constants import Constants
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

_ABOUT = (
    "Trae un ejemplo ficticio: tres departamentos de una universidad, con un presupuesto que no "
    "alcanza para todas las metas. Todas las cifras son inventadas."
)
_FUND, _BUDGET = "Nómina", 2_650_000
_DEDICATION = "Dedicación"
_FULL_TIME, _HALF_TIME = "Tiempo completo", "Medio tiempo"

# Enrolments, the size of a section, graduate courses, theses and students.
_DEPARTMENTS = (
    ("Biología", 3000, 30, 10, 14, 520),
    ("Historia", 2100, 35, 6, 9, 340),
    ("Matemáticas", 4800, 40, 8, 10, 600),
)
# Sections, graduate courses, theses, cost, dedication and whether they hold a doctorate.
_PROFILES = (
    ("Doctor a tiempo completo", 4, 1, 2, 48_000, _FULL_TIME, YES),
    ("Magíster a tiempo completo", 6, 0, 0, 36_000, _FULL_TIME, NO),
    ("Magíster a medio tiempo", 3, 0, 0, 17_000, _HALF_TIME, NO),
)
_CURRENT = {"Biología": (8, 8, 6), "Historia": (5, 5, 4), "Matemáticas": (7, 11, 8)}  # by profile
_GOALS = (
    ("Con doctorado", None, SHARE, "Doctorado=sí", None, AT_LEAST, 40, None, 1),
    ("A tiempo completo", None, SHARE, f"{_DEDICATION}={_FULL_TIME}", None, AT_LEAST, 70, None, 2),
    ("Alumnos por profesor", None, RATIO, None, "Alumnos", AT_MOST, 20, None, 3),
)


def university_example() -> Template:
    """Return what a new workbook holds, filled in with the fictional university."""
    blank = template(with_example=False)
    constants = Constants(sheets.CONSTANTS)
    constants.set(sheets.WHOLE, YES)
    return replace(
        blank,
        introduction=f"{blank.introduction} {_ABOUT}",
        cautions=cautions(_DEDICATION),
        tables=[
            constants.table(),
            Table.of(sheets.DEPARTMENTS.with_own(["Alumnos"]), _DEPARTMENTS),
            Table.of(sheets.PROFILES.with_own([_DEDICATION, "Doctorado"]), _profiles()),
            Table.of(sheets.GOALS, _GOALS),
            Table.of(sheets.FUNDS, [(_FUND, _BUDGET)]),
            Table.of(sheets.DEPARTMENT_LOADS, []),
            Table.of(sheets.CURRENT, _current_staff()),
        ],
    )


def _profiles() -> list[Sequence[Value]]:
    return [
        (name, sections, courses, theses, cost, _FUND, YES, dedication, has_doctorate)
        for name, sections, courses, theses, cost, dedication, has_doctorate in _PROFILES
    ]


def _current_staff() -> list[Sequence[Value]]:
    return [
        (department, profile[0], professors)
        for department, counts in _CURRENT.items()
        for profile, professors in zip(_PROFILES, counts, strict=True)
    ]
