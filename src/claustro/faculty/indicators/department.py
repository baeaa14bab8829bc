"""A department's row of the paper's Tabla 3, and reading such rows ready-made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import Criteria
from claustro.faculty.indicators.activity import warn_if_fractions
from claustro.faculty.records.deficit import Deficit
from claustro.faculty.records.departments import Membership, check_one_row_each, namesakes
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import SCHOOL
from claustro.faculty.sheets.criteria import ELIGIBLE, UP_TO_REQUIRED
from claustro.faculty.sheets.indicators import DEFICIT, GIVEN_PRIORITY
from claustro.tables.constants import Constants
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import quoted

# I1 to I3 reach 200 % and a little more, so as fractions they would be no larger than this.
LARGEST_LIKELY_FRACTION = 2.3


@dataclass(frozen=True)
class Workings:
    """What the indicators were computed from."""

    figures: Sequence[float]  # of each indicator, before its requirement and its cap
    deficit: Deficit


@dataclass(frozen=True)
class DepartmentFigures:
    """A department with its indicators and its deficit."""

    name: str
    indicators: Sequence[float | None]  # None only beside a given priority
    deficit: float  # R, less the posts in contest
    records: Mapping[Sheet, Sequence[int]]  # its rows in each sheet
    given_priority: float | None = None
    workings: Workings | None = None
    in_contest: float = 0.0  # posts granted in earlier rounds, and not yet filled
    gross_deficit: float | None = None  # R before them, where there are any

    @property
    def point(self) -> list[float]:
        """The indicators of a department whose priority is inferred."""
        return [value for value in self.indicators if value is not None]


@dataclass(frozen=True)
class Faculty:
    """The departments that take part in an allocation."""

    departments: Sequence[DepartmentFigures]  # sorted by name, so that row order decides nothing
    tables: Sequence[Table]  # the sheets that they came from
    from_records: bool  # False where Indicadores gave the figures ready-made
    criteria: Criteria
    records: Records | None = None  # what the figures were computed from

    @property
    def points(self) -> list[list[float]]:
        """The indicators of the departments that have them all."""
        return [each.point for each in self.departments if None not in each.indicators]

    @cached_property
    def schools(self) -> list[str | None]:
        """Each department's school, or None where the sheets give none or several."""
        tables = {table.sheet: table for table in self.tables}
        return [_school_of(department, tables) for department in self.departments]


def _school_of(department: DepartmentFigures, tables: Mapping[Sheet, Table]) -> str | None:
    """Ask first the sheet with a row per department, which `records` lists last."""
    for sheet, records in reversed(list(department.records.items())):
        column = tables[sheet][SCHOOL]
        schools = NameIndex(sorted({column[record] or "" for record in records})).spellings
        if schools:
            return schools[0] if len(schools) == 1 else None
    return None


def given_indicators(
    table: Table, criteria: Criteria, constants: Constants, problems: Problems
) -> Faculty | None:
    """Return the departments of the sheet Indicadores.

    Return None if the sheet, or anything read before it, has an error.
    """
    records = range(len(table))
    members = Membership.of(table, records, namesakes(table, records))
    check_one_row_each(members, problems)
    inferred = [record for record in records if table.is_blank(record, GIVEN_PRIORITY)]
    _check_complete(table, criteria, inferred, problems)
    if problems.errors:
        return None
    _warn_about_priorities(table, inferred, problems)
    performance = [c.column for c in criteria if c.required or c.sense == UP_TO_REQUIRED]
    retirement = [c.column for c in criteria if c.computed == ELIGIBLE and not c.required]
    warn_if_fractions(table, inferred, performance, LARGEST_LIKELY_FRACTION, problems)
    warn_if_fractions(table, inferred, retirement, 1, problems)
    warn_if_fractions(table, records, [GIVEN_PRIORITY], 1, problems)
    _warn_about_idle_overrides(constants, problems)
    departments = [
        DepartmentFigures(
            name=members.names[key],
            indicators=_capped(table, record, criteria, problems),
            deficit=table.valid(DEFICIT)[record],
            records={table.sheet: [record]},
            given_priority=table[GIVEN_PRIORITY][record],
        )
        for key, (record,) in sorted(members.records.items())
    ]
    return Faculty(departments, [table], from_records=False, criteria=criteria)


def _check_complete(
    table: Table, criteria: Criteria, inferred: Sequence[int], problems: Problems
) -> None:
    columns = [criterion.column for criterion in criteria]
    absent = [column.name for column in columns if not table.has(column)]
    if inferred and absent and criteria.are_own:
        for name in absent:
            message = say("{} no tiene una columna con ese nombre.", table.name)
            remedy = "Añádala, o escriba el nombre igual en las dos hojas."
            problems.error(criteria.at(criteria.names.index(name), message, remedy))
    elif inferred and absent:
        lacks = "Falta la columna" if len(absent) == 1 else "Faltan las columnas"
        remedy = "Añada lo que falta, o dé la «Prioridad» de todos los departamentos."
        problems.error(table.overall(say("{} {}.", lacks, quoted(absent)), remedy))
    for column in filter(table.has, columns):
        for record in inferred:
            if table.is_blank(record, column):
                remedy = say(
                    "Escriba {}, o la «Prioridad» del departamento.", column.kind.describe()
                )
                problems.error(table.at(record, column, "La celda está vacía.", remedy))


def _warn_about_priorities(table: Table, inferred: Sequence[int], problems: Problems) -> None:
    if len(inferred) < len(table):
        for record in inferred:
            message = "Esta prioridad se calcula con las reglas, mientras que otras vienen dadas."
            problems.warn(table.at(record, GIVEN_PRIORITY, message))


def _warn_about_idle_overrides(constants: Constants, problems: Problems) -> None:
    for parameter in filter(constants.is_overridden, parameters.RECORD_PARAMETERS):
        effect = "No tiene efecto"
        if parameter in parameters.POST_FACTORS:
            effect = "Solo afecta a la hoja Cargos"
        message = say("{}, porque los indicadores vienen ya calculados.", effect)
        problems.warn(constants.at(parameter, message))


def _capped(
    table: Table, record: int, criteria: Criteria, problems: Problems
) -> list[float | None]:
    values = []
    for criterion in criteria:
        value = table[criterion.column][record]
        if value is not None and criterion.capped(value) < value:
            value = criterion.capped(value)
            message = say("Pasa del tope; se toma {}.", spanish_number(value))
            problems.warn(table.at(record, criterion.column, message))
        values.append(value)
    return values
