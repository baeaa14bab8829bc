"""Profesores as this job needs them: each one's limits, and a name that is theirs alone."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from claustro.faculty.records.parameters import LOAD
from claustro.faculty.records.professors import identity_key
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import (
    AREA,
    CAPACITY,
    IDENTITY,
    IMPROVING,
    MOST_COURSES,
    PROFESSOR_NAME,
    STATE,
    UNAVAILABLE,
)
from claustro.faculty.records.staff import count_staff
from claustro.faculty.sheets.teaching import USUAL_MOST_COURSES
from claustro.jobs.teaching.columns import parsed_as, timetables
from claustro.jobs.teaching.staffing import Professor
from claustro.tables.causes import summed_up
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.problems import Location, Problem, Problems
from claustro.tables.schema.kinds import Hours, Number
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, fold, listed


class Limits:
    """The columns of Profesores that only this job reads. Making it reports their faults."""

    def __init__(self, table: Table, problems: Problems) -> None:
        self.capacities = parsed_as(table, CAPACITY, Hours(maximum=5000), problems)
        self.courses = parsed_as(table, MOST_COURSES, Number(whole=True, maximum=1000), problems)
        self.unavailable = timetables(table, UNAVAILABLE, problems, whole_days=True)


def read_professors(
    records: Records, limits: Limits, constants: Constants, problems: Problems
) -> dict[int, Professor]:
    """Return those in service by record, in an order that does not depend on that of the rows."""
    members, table = records.professors, records.professors.table
    department_of = {record: key for key, found in members.records.items() for record in found}

    def order(record: int) -> tuple[object, ...]:
        words = re.split(r"(\d+)", fold(table[PROFESSOR_NAME][record] or ""))
        name = [word.zfill(12) if word.isdecimal() else word for word in words]  # 2 before 10
        cells = (
            table[column][record] for column in table.sheet.columns if column is not PROFESSOR_NAME
        )
        return department_of[record], name, [fold(shown(cell)) for cell in cells]

    ordered = sorted(department_of, key=order)
    names = _distinct_names(table, ordered, problems)
    professors = {}
    for record in ordered:
        staff = count_staff(records, [record], constants)
        free = staff.equivalent - staff.improving - staff.administrative
        usual = round(constants[LOAD] * free, 9)
        own, most = limits.capacities[record], limits.courses[record]
        cells = {
            column.name: table.location(record, column if table.has(column) else PROFESSOR_NAME)
            for column in (CAPACITY, MOST_COURSES, UNAVAILABLE)
        }
        if most is None:
            most = constants.get(USUAL_MOST_COURSES)
            cells[MOST_COURSES.name] = constants.location(USUAL_MOST_COURSES)
        if own and table[STATE][record] == IMPROVING:
            message = "Está en mejoramiento, pero tiene Capacidad y puede recibir secciones."
            problems.warn(table.at(record, CAPACITY, message, "Si no da clase, borre esta celda."))
        professors[record] = Professor(
            name=names[record],
            department=members.names[department_of[record]],
            area=table.valid(AREA)[record],
            capacity=usual if own is None else own,
            usual_capacity=usual,
            most_courses=None if most is None else int(most),
            unavailable=limits.unavailable[record],
            cells=cells,
        )
    return professors


def _distinct_names(table: Table, records: Sequence[int], problems: Problems) -> dict[int, str]:
    """Return each one's name. Namesakes get their cédula after it, or else a number."""
    identities = table[IDENTITY]
    names = {
        record: table[PROFESSOR_NAME][record] or identities[record] or "Sin nombre"
        for record in records
    }
    bearers = Counter(map(fold, names.values()))
    numbered: Counter[str] = Counter()
    unclear = []
    for record, name in names.items():
        if bearers[fold(name)] > 1 and identities[record]:
            names[record] = f"{name} ({identities[record]})"
        elif bearers[fold(name)] > 1:
            numbered[fold(name)] += 1
            names[record] = f"{name} ({numbered[fold(name)]})"
            unclear.append(record)
    if unclear:
        message = "Ni el nombre ni la cédula distinguen a este profesor, y el informe lo numera."
        remedy = "Escriba su nombre completo o su cédula."
        problems.warn(
            summed_up(
                sorted(unclear),
                lambda record: table.location(record, PROFESSOR_NAME),
                message,
                remedy,
            )
        )
    return names


class Directory:
    """Finds the records of Profesores that a name or a cédula may mean."""

    def __init__(self, table: Table, professors: Mapping[int, Professor]) -> None:
        self._table = table
        self.professors = professors
        self._by_name = defaultdict(list)
        self._by_words = defaultdict(list)
        self._by_identity = defaultdict(list)
        for record, name in enumerate(table[PROFESSOR_NAME]):
            spellings = [name, professors[record].name] if record in professors else [name]
            for key in {fold(each) for each in spellings if each}:
                self._by_name[key].append(record)
                self._by_words[_words(key)].append(record)
            if identity := identity_key(table[IDENTITY][record]):
                self._by_identity[identity].append(record)
        left_out = [*table.left_out.get(PROFESSOR_NAME.name, ())]
        left_out += table.left_out.get(IDENTITY.name, ())
        self._left_out = {fold(shown(cell)) for cell in left_out}

    def find(self, text: str) -> list[int]:
        """Return those in service if any is meant, and otherwise the others."""
        found = (
            self._by_name.get(fold(text))
            or self._by_identity.get(identity_key(text) or "")
            or self._by_words.get(_words(text), [])
        )
        return [record for record in found if record in self.professors] or found

    def is_left_out(self, text: str) -> bool:
        """Return whether Equivalencias leaves this person's row out."""
        return fold(text) in self._left_out

    def unknown(self, text: str, place: Location) -> Problem:
        hint = did_you_mean(text, set(filter(None, self._table[PROFESSOR_NAME])))
        remedy = say("{}Escriba su nombre o su cédula como allí, o añádalo.", hint)
        return place.problem(say("No figura en {}.", self._table.name), remedy)

    def ambiguous(self, records: Sequence[int], place: Location) -> Problem:
        cells = listed([self._table.cell(record, PROFESSOR_NAME) for record in records])
        message = say("Hay varios profesores con ese nombre en {}: {}.", self._table.name, cells)
        remedy = "Escriba aquí su cédula, o distinga sus nombres en las dos hojas."
        return place.problem(message, remedy)


def _words(name: str) -> tuple[str, ...]:
    """Return what «Pérez, Ana» and «Ana Pérez» have in common."""
    return tuple(sorted(re.findall(r"\w+", fold(name))))
