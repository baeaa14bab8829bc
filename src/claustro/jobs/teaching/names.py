"""What the report calls each professor."""

from claustro.jobs.teaching.assignments import Names
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import Professor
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
