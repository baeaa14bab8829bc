"""What the report calls each professor, and which of its inputs it may carry."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.sheets.teaching import PREFERENCES
from claustro.jobs.teaching.assignments import Names
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import Professor
from claustro.tables.privacy import Anonymous, anonymous
from claustro.tables.problems import Problem
from claustro.tables.schema.table import Table
from claustro.tables.text import fold


def names_in(roster: Roster, with_names: bool) -> Names:
    """Return their names, or numbers that follow what they teach and not the alphabet."""
    staffing = roster.staffing
    people = dict.fromkeys([*staffing.professors, *(each.professor for each in staffing.previous)])
    if with_names:
        return {each: each.name for each in sorted(people, key=lambda each: fold(each.department))}

    def order(professor: Professor) -> tuple[str, float, float, list[str]]:
        codes = sorted(offering.activity.code for offering in roster.sections(professor))
        return fold(professor.department), -professor.capacity, -roster.load(professor), codes

    ordered = sorted(people, key=order)
    return {professor: f"Profesor {number}" for number, professor in enumerate(ordered, start=1)}


def without_people(
    tables: Sequence[Table], warnings: Sequence[Problem], set_aside: Sequence[Problem]
) -> Anonymous:
    """Return the sheets that are about nobody, and the warnings without the cells that they quote.

    Blanking names would not do: a hiring date beside a capacity tells whose a load is.
    """
    impersonal = [each for each in tables if not any(c.is_personal for c in each.sheet.columns)]
    about_preferences = {
        name for each in tables if each.sheet.own_columns for name in each.source_names
    }
    # The reader's own warnings quote headers, which in a matrix may be people.
    message = "Hay un aviso sobre esta hoja, que solo figura en el informe con nombres."

    def discreet(warning: Problem) -> Problem:
        # Each professor may have sent a sheet of their own, such as «Preferencias de Ana Paz».
        if warning.sheet in about_preferences or fold(PREFERENCES.name) in fold(warning.sheet):
            blank = replace(warning, remedy="", column="", value="", file="")
            return replace(blank, message=message, sheet=PREFERENCES.name)
        return warning

    found = anonymous(tables, list(map(discreet, warnings)), list(map(discreet, set_aside)))
    return found._replace(tables=impersonal)
