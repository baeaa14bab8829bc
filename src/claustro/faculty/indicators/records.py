"""From the sheets of records to each department's deficit and indicators."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from claustro.faculty import equations, parameters
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.indicators import activity
from claustro.faculty.indicators.department import (
    LARGEST_LIKELY_FRACTION,
    DepartmentFigures,
    Faculty,
    Workings,
)
from claustro.faculty.records import staff
from claustro.faculty.records.course_loads import CourseLoad, check_weighting, course_loads
from claustro.faculty.records.deficit import Deficit, department_deficit
from claustro.faculty.records.departments import Membership, check_one_row_each, namesakes
from claustro.faculty.records.records import RecordReader, Records
from claustro.faculty.records.sheets import DEPARTMENT, WEIGHTING
from claustro.faculty.sheets.criteria import CAP, ELIGIBLE, RELATIVE_DEFICIT, REQUIRED
from claustro.faculty.sheets.indicators import YEAR
from claustro.faculty.workbook import FacultyBook
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.problems import Doubt, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import quoted


def computed_indicators(book: FacultyBook, constants: Constants) -> Faculty | None:
    """Return every department's indicators and R, from the sheets of records.

    Return None if these sheets, or anything read before them, have an error.
    """
    problems = book.problems
    criteria = book.criteria(constants)
    reports, shared_names = _read_reports(book, criteria, constants)
    _settle_cut_date(criteria, constants, problems)
    # A row whose year or department cannot be read would look like a missing department.
    readable = reports if reports and reports.table.is_sound(YEAR, DEPARTMENT) else None
    work = _read_workload(book, constants, shared_names, readable)
    if work is None:
        return None

    professors = work.records.professors
    _warn_if_in_several_schools(professors, reports is not None, problems)
    if constants.get(parameters.CUT_DATE):
        staff.warn_about_dates(professors.table, professors.all_records, constants, problems)
    departments = [_department(key, criteria, reports, work) for key in sorted(professors.records)]
    if problems.errors:
        return None
    if criteria.are_own:
        _warn_about_scales(criteria, departments, problems)
    tables = [*work.tables, reports.table] if reports else work.tables
    return Faculty(departments, tables, from_records=True, criteria=criteria, records=work.records)


def _read_reports(
    book: FacultyBook, criteria: Criteria, constants: Constants
) -> tuple[Membership | None, set[str]]:
    """Return the evaluated year's rows of Actividades, and the names that several schools share.

    Where no indicator needs that sheet, it gives at most the year.
    """
    sheet, problems = book.declared.activities, book.problems
    table = None
    if not criteria.are_own or (criteria.activities and book.has_records(sheet)):
        table = book.required(sheet)
    elif unused := book.peek(sheet):
        years = [year for year in unused[YEAR] if year is not None]
        if years and constants.get(parameters.YEAR) is None:
            constants.set(parameters.YEAR, max(years))
        reason = "ningún indicador de Criterios sale de ella, y solo puede dar el año"
        book.warn_unused(sheet, reason, "Para usarla, nombre una columna suya en Criterios.")
    records = activity.evaluated_records(table, criteria, constants, problems) if table else []
    if criteria.are_own:
        activity.check_own_columns(book, criteria, table, records)
    if table is None:
        return None, set()
    shared_names = namesakes(table, records)
    described = say("{} de {}", table.name, f"{constants.get(parameters.YEAR) or 0:.0f}")
    reports = Membership.of(table, records, shared_names, described)
    check_one_row_each(reports, problems)
    return reports, shared_names


def _settle_cut_date(criteria: Criteria, constants: Constants, problems: Problems) -> None:
    """Set a missing cut date to the end of the evaluated year, or report that one is needed."""
    if constants.get(parameters.CUT_DATE):
        return
    is_sound = constants.is_sound(parameters.YEAR, parameters.CUT_DATE)
    if year := constants.get(parameters.YEAR):
        constants.set(parameters.CUT_DATE, date(int(year), 12, 31))
    elif criteria.count_retirements and not criteria.activities and is_sound:
        message = "Sin Actividades, falta saber en qué fecha se cuentan los jubilables."
        remedy = "Escriba en Constantes el «Año» o la «Fecha de corte»."
        problems.error(constants.at(parameters.CUT_DATE, message, remedy))


def computed_deficits(book: Book, constants: Constants) -> list[tuple[str, Deficit]]:
    """Return each department's name and R alone, which needs no Actividades. Raises InputError."""
    work = _read_workload(book, constants, shared_names=(), reports=None)
    if work:
        _refuse_namesakes(work.records.professors, book.problems)
    book.problems.stop_on_errors()
    assert work is not None
    names = work.records.professors.names
    return [(names[key], work.deficit(key)) for key in sorted(names)]


@dataclass(frozen=True)
class _Workload:
    """The university's records, with the weighted hours that each course needs."""

    records: Records
    loads: Sequence[CourseLoad]  # for each record of Materias
    tables: Sequence[Table]
    constants: Constants
    problems: Problems

    def deficit(self, key: str) -> Deficit:
        return department_deficit(key, self.records, self.loads, self.constants, self.problems)


def _read_workload(
    book: Book, constants: Constants, shared_names: Collection[str], reports: Membership | None
) -> _Workload | None:
    problems = book.problems
    reader = RecordReader(book)
    weighting = book.optional(WEIGHTING)
    records = reader.checked(constants, shared_names, also_in=reports)
    if weighting:
        check_weighting(weighting, problems)
    if records is None or problems.errors:
        return None
    return _Workload(
        records=records,
        loads=course_loads(records, weighting, constants, problems),
        tables=[*records.tables, weighting] if weighting else records.tables,
        constants=constants,
        problems=problems,
    )


def _department(
    key: str, criteria: Criteria, reports: Membership | None, work: _Workload
) -> DepartmentFigures:
    professors = work.records.professors
    deficit = work.deficit(key)
    figures = []
    for criterion in criteria:
        if criterion.activity:
            assert reports is not None
            figures.append(reports.table.valid(criterion.activity)[reports.records[key][0]])
        elif deficit.staff.equivalent:
            figures.append(computed_figure(criterion, deficit))
        else:
            figures.append(0.0)
            template = "Todos sus profesores tienen factor 0, así que no se puede calcular {}."
            message = say(template, criterion.name)
            remedy = "Revise sus dedicaciones y los factores de Constantes."
            first = professors.records[key][0]
            work.problems.error(professors.table.at(first, DEPARTMENT, message, remedy))
    memberships = [each for each in (professors, work.records.courses, reports) if each]
    return DepartmentFigures(
        name=(reports or professors).names[key],
        indicators=list(map(Criterion.value, criteria, figures)),
        deficit=deficit.total,
        records={members.table.sheet: members.records[key] for members in memberships},
        workings=Workings(figures, deficit),
    )


def computed_figure(criterion: Criterion, deficit: Deficit) -> float:
    """Return the eligible or R as a percentage of the staff, or else its students per professor."""
    staff_size = deficit.staff.equivalent
    if criterion.computed == ELIGIBLE:
        return equations.eligible_percentage(deficit.staff.eligible, staff_size)
    if criterion.computed == RELATIVE_DEFICIT:
        return 100 * (deficit.total / staff_size)
    return deficit.students / staff_size


def _warn_about_scales(
    criteria: Criteria, departments: Sequence[DepartmentFigures], problems: Problems
) -> None:
    """Warn of an indicator whose Requerido or Tope seems to be in other units than its figures."""
    for axis, criterion in enumerate(criteria):
        values = [department.point[axis] for department in departments]
        if criterion.required and 0 < max(values) <= LARGEST_LIKELY_FRACTION:
            message = say("En {}, nadie llega ni al 3 % de lo requerido.", criterion.name)
            remedy = "Compruebe que está en la misma unidad que la Columna: 0,25 no es 25 %."
            problems.warn(Doubt.of(criteria.at(axis, message, remedy, REQUIRED)))
        elif len(values) > 2 and min(values) == criterion.cap:
            message = say(
                "Todos llegan al Tope de {}, que así no distingue a nadie.", criterion.name
            )
            remedy = "Compruebe el Tope y el Requerido, y la unidad de la Columna."
            problems.warn(criteria.at(axis, message, remedy, CAP))


def _warn_if_in_several_schools(
    professors: Membership, has_reports: bool, problems: Problems
) -> None:
    remedy = "Si son varios, dé un nombre distinto a cada uno."
    if has_reports:
        remedy = "Si son varios, dé a cada uno su fila en Actividades, con su «Escuela»."
    for key, records in professors.records.items():
        schools = professors.schools(key)
        if len(schools) > 1:
            message = say(
                "Tiene profesores en las escuelas {}, y se trata como un solo departamento.",
                quoted(schools),
            )
            problems.warn(professors.table.at(records[0], DEPARTMENT, message, remedy))


def _refuse_namesakes(professors: Membership, problems: Problems) -> None:
    """Report a name in two schools: only Actividades can say if it is one department or two."""
    message = "El departamento figura en varias escuelas."
    remedy = "Dé un nombre distinto a cada uno, o calcule también con Actividades."
    for key, records in professors.records.items():
        if len(professors.schools(key)) > 1:
            problems.error(professors.table.at(records[0], DEPARTMENT, message, remedy))
