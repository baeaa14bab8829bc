"""From the rows of Escenarios to the changes that they ask for."""

from collections.abc import Collection, Sequence
from typing import cast

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import PAPER_PARAMETERS, Criterion
from claustro.faculty.indicators.department import DepartmentFigures, Faculty
from claustro.faculty.records.parameters import PERIOD
from claustro.faculty.records.sheets import DEDICATION
from claustro.faculty.sheets import decision
from claustro.faculty.sheets import scenarios as kinds
from claustro.faculty.sheets.scenarios import (
    CHANGE,
    PARAMETER,
    PERCENTAGE,
    VALUE,
    WHERE,
    WHICH_SCHOOL,
)
from claustro.jobs.allocation.analyses.changes import ScenarioChange
from claustro.jobs.allocation.analyses.tried_agreements import TriedAgreement, read_agreement
from claustro.tables.grid import Cell, shown
from claustro.tables.problems import CellFault, Problems
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.kinds import FormatHints
from claustro.tables.schema.sheet import AnyColumn, Column, by_key
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, label_key, quoted

_ALL = "todos"  # in the column Departamento, the same as a blank
_PARAMETERS = by_key(parameters.CONSTANTS.parameters)
_NOT_ACTIVITIES = (kinds.ENROLMENT, kinds.DEDICATION, kinds.LEAVE, kinds.CONSTANT)
_BY_DEPARTMENT = set(parameters.RECORD_PARAMETERS) - {parameters.YEAR, PERIOD}


def read_changes(
    table: Table, faculty: Faculty, own_dedications: Collection[str], problems: Problems
) -> list[ScenarioChange]:
    """Return the change of each record. They are right only if no error is reported.

    `own_dedications` are those that the sheet Equivalencias adds.
    """
    departments = _departments(table, faculty, problems)
    reader = _RowReader(table, faculty, own_dedications, problems)
    return [reader.change(record, department) for record, department in enumerate(departments)]


def _departments(
    table: Table, faculty: Faculty, problems: Problems
) -> list[DepartmentFigures | None]:
    """Return the department that each record names, or None for all, and report unknown ones."""
    index = NameIndex(department.name for department in faculty.departments)
    keys = Matching.NAMES.keys(table[WHERE])
    remedy = "Corrija el nombre."
    if set(table[CHANGE]) & set(kinds.AGREEMENTS):
        remedy += f" El de una escuela va en la columna «{WHICH_SCHOOL.name}»."
    index.resolve(
        table,
        WHERE,
        problems,
        message="No es un departamento del reparto.",
        remedy=remedy,
        records=[record for record, key in enumerate(keys) if key != _ALL],
    )
    positions = (index.find(name) for name in table[WHERE])
    return [None if at is None else faculty.departments[at] for at in positions]


def _means(kind: str, name: str) -> bool:
    """Return whether a Cambio stands for this name, which reading may have turned into a kind."""
    return label_key(kind) == label_key(kinds.KINDS.find(name) or name)


class _RowReader:
    def __init__(
        self, table: Table, faculty: Faculty, own_dedications: Collection[str], problems: Problems
    ) -> None:
        self._table = table
        self._faculty = faculty
        self._own_dedications = {label_key(name): name for name in own_dedications}
        self._problems = problems

    def change(self, record: int, department: DepartmentFigures | None) -> ScenarioChange:
        kind = self._table.valid(CHANGE)[record]
        # A faculty's own indicator may bear the name of an agreement, and then keeps it.
        if kind in kinds.AGREEMENTS and not self._named(kind):
            return self._agreement(record, kind, department)
        if self._table[WHICH_SCHOOL][record] and not self._table[WHERE][record]:
            remedy = "Borre la celda, o escriba una fila para cada departamento de la escuela."
            self._fail(record, WHICH_SCHOOL, "Solo un acuerdo puede ser de una escuela.", remedy)
        return self._change_of_data(record, kind, department)

    def _agreement(
        self, record: int, kind: str, department: DepartmentFigures | None
    ) -> ScenarioChange:
        lifts = kind == kinds.NO_AGREEMENT
        self._check_filled(record, kind, () if lifts else (VALUE,))
        posts = 0.0 if lifts else cast("float | None", self._value(record, decision.LEAST))
        name, school = self._table[WHERE][record], self._table[WHICH_SCHOOL][record]
        agreement = None
        if department or (school and not name):
            agreement = read_agreement(
                self._table, record, posts or 0.0, self._faculty, self._problems
            )
        elif (not name or Matching.NAMES.key(name) == _ALL) and (school or not lifts):
            remedy = "Escriba un Departamento, o déjelo en blanco y escriba una Escuela."
            self._fail(record, WHERE, "Falta decir de quién es el acuerdo.", remedy)
        return ScenarioChange(kind, department, tried=TriedAgreement(kind, agreement))

    def _change_of_data(
        self, record: int, kind: str, department: DepartmentFigures | None
    ) -> ScenarioChange:
        percent = self._table[PERCENTAGE][record] or 0
        columns = [] if kind in _NOT_ACTIVITIES else self._changed_columns(record, kind)
        if not columns and kind not in _NOT_ACTIVITIES:
            return ScenarioChange(kind, department)
        used = self._columns_used(record, kind)
        self._check_filled(record, kind, used)
        if kind in (kinds.DEDICATION, kinds.LEAVE) and not 0 <= percent <= 100:
            self._fail(record, PERCENTAGE, "Es una parte de los profesores.", "Escriba de 0 a 100.")
        if kind == kinds.CONSTANT:
            parameter = self._parameter(record, department)
            value = self._value(record, parameter) if parameter else None
            return ScenarioChange(kind, department, value=value, parameter=parameter)
        if VALUE not in used:
            return ScenarioChange(kind, department, percent, columns=columns)
        parsers: Sequence[AnyColumn] = columns or (DEDICATION,)
        values = [self._value(record, column) for column in parsers]
        return ScenarioChange(kind, department, percent, values[0], columns=columns)

    def _changed_columns(self, record: int, kind: str) -> list[Column[float]]:
        """Return the columns that a change of activities names, and report if it names none."""
        named = self._named(kind)
        if columns := list(dict.fromkeys(filter(None, map(self._column_of, named)))):
            return columns
        self._report_no_column(record, kind, names_a_criterion=bool(named))
        return []

    def _named(self, kind: str) -> list[Criterion]:
        """Return the indicators that a Cambio stands for."""
        criteria = self._faculty.criteria
        if kind == kinds.ACTIVITY:
            return [criterion for criterion in criteria if not criterion.computed]
        named = [criterion for criterion in criteria if _means(kind, criterion.name)]
        return named or [c for c in criteria if c.activity and _means(kind, c.activity.name)]

    def _report_no_column(self, record: int, kind: str, names_a_criterion: bool) -> None:
        criteria = self._faculty.criteria
        options = [
            kinds.ENROLMENT,
            kinds.DEDICATION,
            kinds.LEAVE,
            kinds.CONSTANT,
            *kinds.AGREEMENTS,
        ]
        if changeable := [each.name for each in criteria if self._column_of(each)]:
            options += [kinds.ACTIVITY, *changeable]
        if not criteria.are_own:
            options = list(kinds.KINDS.options)
        if names_a_criterion:
            message = "Ese indicador se calcula de los profesores y los inscritos."
        elif kinds.KINDS.find(kind):
            message = "Ningún indicador de Criterios depende de eso."
        else:
            message = "No es un valor conocido."
        every_option = quoted(options, "o", most=len(options))
        remedy = say("{}Escriba {}.", did_you_mean(kind, options), every_option)
        self._fail(record, CHANGE, message, remedy)

    def _column_of(self, criterion: Criterion) -> Column[float] | None:
        return criterion.activity if self._faculty.from_records else criterion.column

    def _columns_used(self, record: int, kind: str) -> Sequence[AnyColumn]:
        if kind == kinds.CONSTANT:
            return PARAMETER, VALUE
        if kind == kinds.DEDICATION:
            return PERCENTAGE, VALUE
        if kind in (kinds.ENROLMENT, kinds.LEAVE):
            return (PERCENTAGE,)
        # An activity takes a new value, or else a percentage.
        if self._table[VALUE][record] is not None and self._table[PERCENTAGE][record] is None:
            return (VALUE,)
        return (PERCENTAGE,)

    def _check_filled(self, record: int, kind: str, used: Sequence[AnyColumn]) -> None:
        """Report a cell that this kind of change needs and lacks, or has and does not use."""
        for column in (PERCENTAGE, PARAMETER, VALUE):
            is_blank = self._table[column][record] is None
            if column in used and is_blank:
                message = say("El cambio «{}» necesita «{}».", kind, column.name)
                self._fail(record, column, message, column.help)
            elif column not in used and not is_blank:
                self._fail(
                    record, column, say("Sobra en este cambio de «{}».", kind), "Borre la celda."
                )

    def _parameter(self, record: int, department: DepartmentFigures | None) -> AnyColumn | None:
        name = self._table[PARAMETER][record]
        found = _PARAMETERS.get(label_key(name or ""))
        if name and found is None:
            hint = did_you_mean(name, (each.name for each in _PARAMETERS.values()))
            message = "No es una constante conocida."
            self._fail(record, PARAMETER, message, say("{}Corrija el nombre.", hint))
        elif found in PAPER_PARAMETERS and self._faculty.criteria.are_own:
            message = "No tiene efecto, porque los indicadores son los de Criterios."
            self._fail(record, PARAMETER, message, "Escriba en Cambio el nombre de un indicador.")
        elif found and department and found not in _BY_DEPARTMENT:
            message = say("«{}» es la misma para todos los departamentos.", found.name)
            self._fail(record, WHERE, message, "Deje la celda en blanco.")
        return found

    def _value(self, record: int, column: AnyColumn) -> Cell:
        """Return the record's Valor, parsed as a cell of the column that it changes."""
        if self._table[VALUE][record] is None:
            return None
        cells = self._table.cells[VALUE.name]
        key = label_key(shown(cells[record]))
        if column.takes_own_options and key in self._own_dedications:
            return self._own_dedications[key]
        try:
            return cast("Cell", column.parse(cells[record], FormatHints(cells)))
        except CellFault as fault:
            self._fail(record, VALUE, fault.message, fault.remedy)
            return None

    def _fail(self, record: int, column: AnyColumn, message: str, remedy: str) -> None:
        self._problems.error(self._table.at(record, column, message, remedy))
