"""From a workbook of records to the problem to solve."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from claustro.faculty.indicators.granted import net_deficits
from claustro.faculty.records.course_loads import check_weighting, course_loads
from claustro.faculty.records.deficit import Deficit, department_deficit
from claustro.faculty.records.departments import namesakes
from claustro.faculty.records.periods import records_of_one_period
from claustro.faculty.records.records import RecordReader, Records
from claustro.faculty.records.sheets import (
    CAPACITY,
    CODE,
    COURSES,
    MOST_COURSES,
    PROFESSORS,
    TEACHER,
    TIMETABLE,
    UNAVAILABLE,
    WEIGHTING,
)
from claustro.faculty.sheets.decision import GRANTED
from claustro.faculty.sheets.teaching import CURRENT, PREFERENCES, PROJECTS
from claustro.jobs.teaching.activities import Catalogue
from claustro.jobs.teaching.columns import timetables
from claustro.jobs.teaching.overlooked import idle_limits, misnamed_columns, optional_sheet
from claustro.jobs.teaching.people import Directory, Limits, read_professors
from claustro.jobs.teaching.preferences import Wishes, WishReader
from claustro.jobs.teaching.previous import read_previous
from claustro.jobs.teaching.staffing import Activity, Holding, Pair, Professor, Staffing, Terms
from claustro.tables.book import Book
from claustro.tables.causes import summed_up
from claustro.tables.constants import Constants
from claustro.tables.problems import Location, Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.text import fold

_TEACHES_IT_NOW, _OWN_AREA, _OTHER_AREA = 2, 1, 0
_NOBODY = re.compile(r"[-–—?]*|(por|sin) (asignar|designar|definir|profesor|docente)|vacante")
# What is said of a name in Inscritos that is of no use, and its remedy.
_STRANGER = (
    "No figura en Profesores, así que no cuenta que ya dicta la materia.",
    "Escriba su nombre o su cédula como allí.",
)
_NAMESAKE = (
    "Hay varios profesores con ese nombre, y no se sabe cuál dicta ya la materia.",
    "Escriba aquí su cédula.",
)
_FROM_ELSEWHERE = (
    "Es de otro departamento, y el reparto no le da esta materia.",
    "Para que pueda seguir con ella, anótelo en Preferencias.",
)


@dataclass(frozen=True)
class Term:
    """All that was read, without errors."""

    staffing: Staffing
    deficits: Mapping[str, Deficit]  # by department, less its posts in contest
    stranded: Sequence[Location]  # sections fixed to someone who is not in service
    has_timetables: bool
    tables: Sequence[Table]


def read_term(book: Book, constants: Constants, reports: Sheet) -> Term:
    """Read the records and this job's own sheets. `reports` is Actividades. Raises InputError."""
    problems = book.problems
    reader = RecordReader(book)
    weighting, projects = book.optional(WEIGHTING), optional_sheet(book, PROJECTS)
    preferences = optional_sheet(book, PREFERENCES)
    current = book.optional(CURRENT) if CURRENT in book else None
    granted = book.optional(GRANTED)
    if weighting:
        check_weighting(weighting, problems)
    records = reader.checked(constants, _shared_names(book, reports))
    problems.stop_on_errors()
    assert records is not None

    enrolment = records.enrolment
    evaluated = records_of_one_period(enrolment, constants, Problems())
    meetings = timetables(enrolment, TIMETABLE, problems, evaluated)
    has_timetables = any(meetings.values())
    loads = course_loads(records, weighting, constants, problems)
    if has_timetables:
        catalogue = Catalogue(
            records, course_loads(records, weighting, constants, problems, as_opened=True)
        )
        catalogue.use_timetables(meetings, problems)
    else:
        catalogue = Catalogue(records, loads)
    if projects:
        catalogue.add_projects(projects, problems)
    limits = Limits(records.professors.table, problems)
    professors = read_professors(records, limits, constants, problems)
    directory = Directory(records.professors.table, professors)
    wishes = WishReader(directory, catalogue, problems).wishes(preferences)
    previous = read_previous(current, directory, catalogue, problems) if current else []
    problems.stop_on_errors()

    people = records.professors.table
    problems.warnings += misnamed_columns(people, CAPACITY, MOST_COURSES, UNAVAILABLE)
    problems.warnings += misnamed_columns(enrolment, TIMETABLE)
    problems.warnings += idle_limits(people, professors, has_timetables)
    teaching_now = _teaching_now(records, evaluated, directory, catalogue, wishes, problems)
    activities = catalogue.in_order()
    staffing = Staffing(
        professors=list(professors.values()),
        offerings=[each for activity in activities for each in catalogue.offerings[activity]],
        terms=_terms(list(professors.values()), activities, wishes, teaching_now),
        fixed=sorted(wishes.fixed, key=_holding_order),
        previous=sorted(previous, key=_holding_order),
        vetoes=wishes.vetoes,
    )
    names = records.professors.names
    gross = [
        (names[key], department_deficit(key, records, loads, constants, problems))
        for key in sorted(names)
    ]
    optional = (weighting, preferences, projects, current, granted)
    return Term(
        staffing=staffing,
        deficits=dict(net_deficits(gross, granted, constants, problems)),
        stranded=wishes.stranded,
        has_timetables=has_timetables,
        tables=[*records.tables, *filter(None, optional)],
    )


def _shared_names(book: Book, reports: Sheet) -> set[str]:
    """Return the departments that only their school tells apart, as Actividades says if it can."""
    if table := book.peek(reports):
        return namesakes(table, range(len(table)))
    people, courses = book.peek(PROFESSORS), book.peek(COURSES)
    if not (people and courses):
        return set()
    return namesakes(people, range(len(people))) & namesakes(courses, range(len(courses)))


def _teaching_now(
    records: Records,
    evaluated: Sequence[int],
    directory: Directory,
    catalogue: Catalogue,
    wishes: Wishes,
    problems: Problems,
) -> set[Pair]:
    """Return who teaches what according to Inscritos, and warn of the names that are of no use."""
    table, pairs = records.enrolment, set()
    doubts = defaultdict(list)
    for record in evaluated:
        text = table[TEACHER][record] or ""
        course = catalogue.activities.get(Matching.CODES.key(table.valid(CODE)[record]))
        if course is None or _NOBODY.fullmatch(fold(text)):
            continue
        for name in [text] if directory.find(text) else re.split(r"[;/]|\sy\s", text):
            meant = directory.find(name)
            found = _likeliest(meant, directory, course.department)
            if len(found) == 1:
                (teacher,) = found
                pairs.add((teacher, course))
                is_lent = teacher.department != course.department
                if is_lent and (teacher, course) not in wishes.listed:
                    doubts[_FROM_ELSEWHERE].append(record)
            elif found:
                doubts[_NAMESAKE].append(record)
            elif not meant:
                doubts[_STRANGER].append(record)
    for (message, remedy), rows in doubts.items():
        problems.warn(summed_up(rows, lambda row: table.location(row, TEACHER), message, remedy))
    return pairs


def _likeliest(records: Sequence[int], directory: Directory, department: str) -> list[Professor]:
    """Return those of these people who are in service: the department's own, if it has any."""
    serving = [directory.professors[record] for record in records if record in directory.professors]
    return [professor for professor in serving if professor.department == department] or serving


def _terms(
    professors: Sequence[Professor],
    activities: Sequence[Activity],
    wishes: Wishes,
    teaching_now: set[Pair],
) -> dict[Pair, Terms]:
    """Return the allowed pairs: those within a department and those listed, less the vetoed."""
    at_home, elsewhere = defaultdict(list), defaultdict(list)
    for activity in activities:
        at_home[activity.department].append(activity)
    for professor, activity in sorted(wishes.listed, key=lambda pair: pair[1].code):
        if professor.department != activity.department:
            elsewhere[professor].append(activity)
    terms = {}
    for professor in professors:
        for activity in (*at_home[professor.department], *elsewhere[professor]):
            pair = professor, activity
            if pair not in wishes.vetoes:
                terms[pair] = Terms(
                    weight=wishes.weights.get(pair, _usual_weight(pair, teaching_now)),
                    hours=wishes.hours.get(pair, activity.hours),
                )
    return terms


def _usual_weight(pair: Pair, teaching_now: set[Pair]) -> float:
    professor, activity = pair
    if pair in teaching_now:
        return _TEACHES_IT_NOW
    is_at_home = professor.department == activity.department
    return _OWN_AREA if is_at_home and fold(professor.area) == fold(activity.area) else _OTHER_AREA


def _holding_order(holding: Holding) -> tuple[object, ...]:
    """Those that name their section come first, since they leave no choice."""
    labels = [offering.label or "" for offering in holding.offerings]
    return len(labels), holding.professor.name, holding.activity.code, labels, holding.count
