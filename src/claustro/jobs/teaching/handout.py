"""A printed page for each department, to be handed round. It tells nobody's preferences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from claustro.jobs.teaching.assignments import Assignment, Names
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.staffing import Offering, Professor
from claustro.jobs.teaching.uncovered import Uncovered
from claustro.jobs.teaching.wording import hours_text, sections_text
from claustro.reports.result_table import CHANGED, FIT, ResultColumn, ResultTable
from claustro.tables.number_text import up_to_two_decimals

HANDOUT = "Docencia por departamento"
_NOBODY = "Sin profesor"


class _Line(NamedTuple):
    who: str | None
    what: str | None
    when: str | None = None
    sections: int | None = None
    hours: float | None = None
    load: str | None = None


def handout_table(
    roster: Roster,
    assignments: Sequence[Assignment],
    left: Sequence[Uncovered],
    names: Names,
    has_timetables: bool,
) -> ResultTable:
    serving = set(roster.staffing.professors)
    members, own, visiting = defaultdict(list), defaultdict(list), defaultdict(list)
    wanting = defaultdict(list)
    for professor in filter(serving.__contains__, names):
        members[professor.department].append(professor)
    for row in assignments:
        own[row.professor].append(row)
        if row.activity.department != row.professor.department:
            visiting[row.activity.department].append(row)
    for each in left:
        wanting[each.offering.activity.department].append(each)

    lines: list[_Line] = []
    headings, marked = [], []
    for department, professors in members.items():
        headings.append(len(lines))
        lines.append(_Line(department, _balance(wanting[department])))
        for professor in professors:
            lines += _professor_lines(roster, professor, names[professor], own[professor])
        for row in visiting[department]:
            who = f"{names[row.professor]}, de {row.professor.department}"
            lines.append(_line(who, row.offering, row.count, row.hours))
        for each in wanting[department]:
            marked.append(len(lines))
            lines.append(_line(_NOBODY, each.offering, each.count, each.hours))
    table = ResultTable.of(
        HANDOUT,
        HANDOUT,
        _columns(has_timetables),
        lines,
        lead="Cada departamento se imprime en su propia página. Las horas son ponderadas.",
        fills={(row, 0): CHANGED for row in marked},
    )
    return replace(table, headings=headings)


def _columns(has_timetables: bool) -> list[ResultColumn[_Line]]:
    columns: list[ResultColumn[_Line]]
    if has_timetables:
        columns = [
            ResultColumn("Profesor", lambda line: line.who, width=32),
            ResultColumn("Materia", lambda line: line.what, width=30),
            ResultColumn("Sección y horario", lambda line: line.when, width=32),
        ]
    else:
        columns = [
            ResultColumn("Profesor", lambda line: line.who, width=36),
            ResultColumn("Materia", lambda line: line.what, width=44),
        ]
    return [
        *columns,
        ResultColumn("Secciones", lambda line: line.sections, decimals=0),
        ResultColumn("Horas", lambda line: line.hours, decimals=FIT),
        ResultColumn("Carga", lambda line: line.load, width=11),
    ]


def _balance(left: Sequence[Uncovered]) -> str:
    if not left:
        return "Todas las secciones tienen profesor"
    sections, hours = sum(each.count for each in left), fsum(each.hours for each in left)
    return f"Sin profesor: {sections_text(sections)}, {hours_text(hours)}"


def _professor_lines(
    roster: Roster, professor: Professor, name: str, rows: Sequence[Assignment]
) -> Iterator[_Line]:
    load = (
        f"{up_to_two_decimals(roster.load(professor))} de {up_to_two_decimals(professor.capacity)}"
    )
    if not rows:
        yield _Line(name, "Sin docencia", load=load)
    for number, row in enumerate(rows):
        line = _line(None, row.offering, row.count, row.hours)
        if row.activity.department != professor.department:
            line = line._replace(what=f"{line.what}, de {row.activity.department}")
        yield line._replace(who=name, load=load) if number == 0 else line


def _line(who: str | None, offering: Offering, count: int, hours: float) -> _Line:
    activity = offering.activity
    what = f"{activity.code} {activity.name or ''}".strip()
    if activity.is_project:
        what += " (proyecto)"
    when = ": ".join(filter(None, [offering.label, str(offering.timetable)]))
    return _Line(who, what, when or None, count, hours)
