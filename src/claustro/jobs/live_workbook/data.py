"""The sheets of input of a live workbook: the rows that count, as Claustro understood them.

Formulas neither mend rows nor leave any out, so that is done once, here, and a warning says so.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.records.departments import namesakes
from claustro.faculty.records.parameters import PERIOD
from claustro.faculty.records.periods import records_of_one_period
from claustro.faculty.records.sections import demand_by_course, section_identities
from claustro.faculty.records.sheets import (
    CODE,
    COURSES,
    DEGREE,
    DEPARTMENT,
    ENROLLED,
    ENROLMENT,
    PROFESSORS,
    RETIRED,
    SCHOOL,
    STATE,
    TEACHER,
    WEIGHTING,
)
from claustro.faculty.sheets.decision import GRANTED
from claustro.faculty.sheets.indicators import ACTIVITIES, INDICATORS, YEAR
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.privacy import without
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.kinds import NO
from claustro.tables.schema.sheet import AnyColumn, Value
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, quoted


def live_constants(
    allocation: Allocation, given: Mapping[AnyColumn, Value], tables: Sequence[Table]
) -> Constants:
    """Return the allocation's constants, blank again wherever the formulas work them out.

    `given` are their values as they were read.
    """
    constants = allocation.constants
    constants.set(parameters.CUT_DATE, given[parameters.CUT_DATE])
    if any(table.sheet.name == ACTIVITIES.name for table in tables):
        constants.set(parameters.YEAR, given[parameters.YEAR])
    constants.set(PERIOD, None)  # the rows of any other are left out
    # The workbook is made to circulate, and «sí» is what every new one says.
    if not constants.is_overridden(parameters.WITH_NAMES):
        constants.set(parameters.WITH_NAMES, NO)
    return constants


def live_tables(allocation: Allocation, book: FacultyBook) -> dict[str, Table]:
    """Return the sheets that formulas read, by name, but for Constantes."""
    faculty, policy = allocation.faculty, allocation.policy
    tables = {table.sheet.name: table for table in faculty.tables}
    tables |= _with_distinct_names(tables, allocation, book.problems)
    if faculty.from_records:
        tables |= _rows_that_count(tables, allocation, book.problems)
        tables.setdefault(WEIGHTING.name, Table.of(WEIGHTING, []))
        if own_dedications := book.equivalences.own_options_table():
            tables[own_dedications.sheet.name] = own_dedications
    # Even without rows, since a sheet that a reader added later would not be read.
    tables[GRANTED.name] = tables.pop(GRANTED.name, Table.of(GRANTED, []))
    policy_tables = list(faculty.criteria.tables)
    if allocation.infers and not policy.baremo:
        source = policy.scores or policy.rules
        assert source is not None
        policy_tables += [policy.sets, source]
    return tables | {table.sheet.name: table for table in policy_tables}


def _with_distinct_names(
    tables: dict[str, Table], allocation: Allocation, problems: Problems
) -> dict[str, Table]:
    """Return the sheets in which departments of one name take their school's, as results do."""
    listing = tables.get(ACTIVITIES.name) or tables.get(INDICATORS.name)
    if listing is None:
        return {}
    records: Sequence[int] = range(len(listing))
    if allocation.faculty.from_records:
        year = allocation.constants[parameters.YEAR]
        records = [record for record in records if listing[YEAR][record] == year]
    shared = namesakes(listing, records)
    if shared:
        names = {name for name in listing.valid(DEPARTMENT) if Matching.NAMES.key(name) in shared}
        message = say("En el libro vivo, {} lleva su escuela en el nombre.", quoted(sorted(names)))
        problems.warn(listing.overall(message, "Escríbalo así en las filas que añada."))
    # Otorgados has no Escuela, and already names its departments as the results do.
    with_schools = [table for table in tables.values() if SCHOOL.name in table.values]
    return {table.sheet.name: _renamed(table, shared) for table in with_schools}


def _renamed(table: Table, shared: Collection[str]) -> Table:
    """Return the table with the school added to each department's name that is `shared`."""
    names = []
    for name, school in zip(table.valid(DEPARTMENT), table[SCHOOL], strict=True):
        if school and Matching.NAMES.key(name) in shared:
            name = f"{name} ({school})"
        names.append(name)
    return replace(table, values={**table.values, DEPARTMENT.name: names})


def _rows_that_count(
    tables: dict[str, Table], allocation: Allocation, problems: Problems
) -> dict[str, Table]:
    known = {Matching.NAMES.key(each.name) for each in allocation.faculty.departments}

    def of_known_departments(table: Table, or_else: Sequence[bool] = ()) -> Table:
        """Return the records of the departments that take part, and those that `or_else` marks."""
        keys = Matching.NAMES.keys(table[DEPARTMENT])
        pairs = enumerate(zip(keys, or_else or [False] * len(table), strict=True))
        return table.subset([record for record, (key, stays) in pairs if stays or key in known])

    professors = tables[PROFESSORS.name]
    courses = of_known_departments(tables[COURSES.name])
    kept = [
        of_known_departments(professors, [state == RETIRED for state in professors[STATE]]),
        courses,
        without(_each_section_once(tables[ENROLMENT.name], courses, allocation), [TEACHER]),
    ]
    if activities := tables.get(ACTIVITIES.name):
        year = allocation.constants[parameters.YEAR]
        kept.append(of_known_departments(activities, [each != year for each in activities[YEAR]]))
    for table in kept:
        if left := len(tables[table.sheet.name]) - len(table):
            message = say(
                "El libro vivo lleva {} menos: las que el ", counted(left, "fila", "filas")
            )
            message += "cálculo deja fuera, y las que repiten una sección."
            problems.warn(table.overall(message, "Los demás avisos dicen cuáles son."))
    return {table.sheet.name: table for table in kept}


def _each_section_once(table: Table, courses: Table, allocation: Allocation) -> Table:
    """Return the evaluated period's sections of these courses, each in one row."""
    told_already = Problems()
    codes, enrolled = Matching.CODES.keys(table[CODE]), table.valid(ENROLLED)
    evaluated = records_of_one_period(table, allocation.constants, told_already)
    students = sum(
        each.students for each in demand_by_course(table, evaluated, Problems()).values()
    )
    rows_of: dict[Hashable, list[int]] = {}
    for record, identity in zip(
        evaluated, section_identities(table, evaluated, codes), strict=True
    ):
        rows_of.setdefault(identity or record, []).append(record)
    totals = list(enrolled)
    if students != sum(enrolled[first] for first, *_ in rows_of.values()):
        # A section is listed for each degree, with that degree's students.
        degrees = Matching.NAMES.keys(table[DEGREE])
        for records in rows_of.values():
            totals[records[0]] = sum(
                {degrees[record]: enrolled[record] for record in records}.values()
            )
        table = without(table, [DEGREE])
    # Claustro takes «61.01» for «61,01», and formulas do not, so codes are spelt as in Materias.
    spelt = list(map(NameIndex.of(courses, CODE).spelling, table[CODE]))
    table = replace(table, values={**table.values, CODE.name: spelt, ENROLLED.name: totals})
    return table.subset([first for first, *_ in rows_of.values() if spelt[first]])
