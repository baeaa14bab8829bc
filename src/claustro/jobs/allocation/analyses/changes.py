"""What a row of Escenarios does to the data, as one would do it by hand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from claustro.faculty.indicators.department import DepartmentFigures
from claustro.faculty.records.sheets import (
    ACTIVE,
    ADMIN_HOURS,
    AREA,
    CODE,
    COURSES,
    DEDICATION,
    ENROLLED,
    ENROLMENT,
    HIRED,
    IMPROVING,
    PROFESSORS,
    STATE,
)
from claustro.faculty.sheets import scenarios as kinds
from claustro.jobs.allocation.analyses.tried_agreements import TriedAgreement
from claustro.jobs.allocation.analyses.variation import Variation
from claustro.tables.grid import Cell, shown
from claustro.tables.number_text import rounded, spanish_number
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.sheet import AnyColumn, Column
from claustro.tables.schema.table import Table
from claustro.tables.text import counted, listed

NEED_RECORDS = (kinds.ENROLMENT, kinds.DEDICATION, kinds.LEAVE)  # Indicadores cannot follow these
_MOST_ROWS_NAMED = 30

_Departments = Sequence[DepartmentFigures]


@dataclass(frozen=True)
class ScenarioChange:
    """A row of Escenarios, once read."""

    kind: str
    department: DepartmentFigures | None  # None for all
    percent: float = 0
    value: Cell = None  # a dedication, an activity's value or a constant's cell
    parameter: AnyColumn | None = None
    columns: Sequence[Column[float]] = ()  # those that it changes, of Actividades or Indicadores
    tried: TriedAgreement | None = None

    @property
    def subject(self) -> str:
        """Whom it changes, as Cambios aplicados shows it."""
        if self.tried:
            return self.tried.subject
        return self.department.name if self.department else "Todos"

    def apply(self, variation: Variation) -> str:
        """Make the change in the variation, and return what it did, in Spanish."""
        if self.tried:
            variation.agreements, description = self.tried.applied_to(variation.agreements)
            return description
        if self.parameter:
            return self._set_constant(variation, self.parameter)
        faculty = variation.base.allocation.faculty
        departments = [self.department] if self.department else faculty.departments
        if self.kind == kinds.ENROLMENT:
            return self._scale_enrolment(variation, departments)
        if self.kind in (kinds.DEDICATION, kinds.LEAVE):
            return self._move_staff(variation, departments)
        return self._change_activities(variation, departments)

    @property
    def _scaling_in_words(self) -> str:
        verb = "suben" if self.percent >= 0 else "bajan"
        return f"{verb} un {spanish_number(abs(self.percent))} %"

    def _scaled(self, value: float) -> float:
        return value * (100 + self.percent) / 100

    def _set_constant(self, variation: Variation, parameter: AnyColumn) -> str:
        if self.department:
            constants = variation.own_constants.setdefault(self.department.name, {})
        else:
            constants = variation.constants
        constants[parameter.name] = self.value
        return f"«{parameter.name}» vale «{shown(self.value)}»."

    def _scale_enrolment(self, variation: Variation, departments: _Departments) -> str:
        course_codes = Matching.CODES.keys(variation.table(COURSES)[CODE])
        own_codes = {course_codes[row] for each in departments for row in each.records[COURSES]}
        sections = variation.table(ENROLMENT)
        enrolled = sections.valid(ENROLLED)
        counts = {
            record: float(rounded(self._scaled(enrolled[record]), 0))
            for record, code in enumerate(Matching.CODES.keys(sections[CODE]))
            if code in own_codes
        }
        variation.put(ENROLMENT, ENROLLED, counts)
        return f"Los inscritos de cada sección {self._scaling_in_words}, y se redondean."

    def _change_activities(self, variation: Variation, departments: _Departments) -> str:
        declared = variation.base.book.declared
        from_records = variation.base.allocation.faculty.from_records
        sheet = declared.activities if from_records else declared.indicators
        for column in self.columns:
            old = variation.table(sheet)[column]
            changes: dict[int, float] = {}
            for record in (row for department in departments for row in department.records[sheet]):
                value = old[record]
                if value is None:
                    continue
                if isinstance(self.value, float):
                    changes[record] = self.value
                else:
                    changes[record] = self._scaled(value)
            variation.put(sheet, column, changes)
        what = f"Los valores de {listed([column.name for column in self.columns])}"
        if self.value is None:
            return f"{what} {self._scaling_in_words}."
        return f"{what} pasan a {shown(self.value)}."

    def _move_staff(self, variation: Variation, departments: _Departments) -> str:
        """Change the dedication or the state of a share of each department's professors.

        They are taken evenly across areas and seniority, so that row order decides nothing.
        """
        table = variation.table(PROFESSORS)
        changes: dict[int, str] = {}
        for department in departments:
            everyone = _by_area_and_seniority(table, department.records[PROFESSORS])
            count = math.ceil(len(everyone) * self.percent / 100 - 0.5 - 1e-9)  # a half goes down
            if self.kind == kinds.DEDICATION:
                changes |= _new_dedications(table, everyone, count, str(self.value))
            else:
                changes |= _new_states(table, everyone, count)
        variation.put(PROFESSORS, DEDICATION if self.kind == kinds.DEDICATION else STATE, changes)
        return _moves_in_words(table, changes)


def _by_area_and_seniority(table: Table, records: Sequence[int]) -> list[int]:
    """Return professors' records, sorted by all that can affect a result."""

    def order(record: int) -> tuple[object, ...]:
        return (
            Matching.NAMES.key(table.valid(AREA)[record]),
            table[HIRED][record],
            table[DEDICATION][record],
            table[STATE][record],
            table[ADMIN_HOURS][record],
        )

    return sorted(records, key=order)


def _new_dedications(
    table: Table, records: Sequence[int], count: int, dedication: str
) -> dict[int, str]:
    """Return the changes that give this dedication to `count` more professors, none retired."""
    candidates = [
        record
        for record in records
        if table[STATE][record] in (ACTIVE, IMPROVING) and table[DEDICATION][record] != dedication
    ]
    return dict.fromkeys(_evenly_spaced(candidates, count), dedication)


def _new_states(table: Table, records: Sequence[int], on_leave: int) -> dict[int, str]:
    """Return the changes that leave so many of these professors on study leave."""
    active = [record for record in records if table[STATE][record] == ACTIVE]
    away = [record for record in records if table[STATE][record] == IMPROVING]
    if on_leave >= len(away):
        return dict.fromkeys(_evenly_spaced(active, on_leave - len(away)), IMPROVING)
    return dict.fromkeys(_evenly_spaced(away, len(away) - on_leave), ACTIVE)


def _evenly_spaced(records: Sequence[int], count: int) -> list[int]:
    """Return `count` of the records, evenly spaced, or all of them if there are no more."""
    count = min(count, len(records))
    return [records[(2 * step + 1) * len(records) // (2 * count)] for step in range(count)]


def _moves_in_words(table: Table, changes: Mapping[int, str]) -> str:
    """Return how many professors take each new value and, if they are few, in which rows."""
    sentences = []
    for value in dict.fromkeys(changes.values()):
        rows = sorted(table.rows[record] + 1 for record, new in changes.items() if new == value)
        verb = "pasa" if len(rows) == 1 else "pasan"
        text = f"A «{value}» {verb} {counted(len(rows), 'profesor', 'profesores')}"
        if len(rows) <= _MOST_ROWS_NAMED:
            noun = "fila" if len(rows) == 1 else "filas"
            text += f" ({table.name}, {noun} {listed([str(row) for row in rows])})"
        sentences.append(f"{text}.")
    return " ".join(sentences) or "Ningún profesor cambia."
