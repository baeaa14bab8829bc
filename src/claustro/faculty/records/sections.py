"""Inscritos: each section once, and how many students and sections each course has."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from claustro.faculty.records.sheets import CAMPUS, CODE, DEGREE, ENROLLED, PERIOD, SECTION
from claustro.tables.causes import summed_up
from claustro.tables.grid import shown
from claustro.tables.problems import Doubt, Problems
from claustro.tables.schema.glossary import FIXED, HEADER, IGNORE, INCLUDE, OWN_NAME, row_to_add
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say

_FEWEST_TO_TELL = 3
_NOT_A_SECTION = f"Si esa columna no numera las secciones, póngale «{IGNORE}» en Equivalencias."


class Demand(NamedTuple):
    students: int
    sections: int  # those that have a student


class _Repeat(NamedTuple):
    record: int
    first: int


def demand_by_course(table: Table, records: Sequence[int], problems: Problems) -> dict[str, Demand]:
    """Return the demand under each course's key, counting a section that is listed again once.

    A section is often listed for each of its teachers, or for each degree that takes it.
    """
    codes, enrolled = Matching.CODES.keys(table[CODE]), table[ENROLLED]
    identities = section_identities(table, records, codes)
    repeated = _repeats_to_skip(table, records, identities, problems)
    _report(table, repeated, problems)
    _warn_of_blank_campuses(table, records, problems)

    skipped = {each.record for each in repeated}
    students: dict[str, float] = {}
    for record in records:
        code = codes[record]
        if code is not None and record not in skipped:
            students[code] = students.get(code, 0) + (enrolled[record] or 0)
    pairs = zip(identities, records, strict=True)
    with_students = {
        identity or record: codes[record] for identity, record in pairs if enrolled[record]
    }
    opened = Counter(with_students.values())
    return {code: Demand(int(total), opened[code]) for code, total in students.items()}


def section_identities(
    table: Table, records: Sequence[int], codes: Sequence[str | None]
) -> list[Hashable | None]:
    """Return the keys of course, section and campus for each of these records.

    `codes` has the key of every record's course. A record without a course, a section or a number
    of students gets None.
    """
    sections, campuses = Matching.CODES.keys(table[SECTION]), Matching.NAMES.keys(table[CAMPUS])
    enrolled = table[ENROLLED]
    identities: list[Hashable | None] = []
    for record in records:
        if codes[record] and sections[record] and enrolled[record] is not None:
            identities.append((codes[record], sections[record], campuses[record]))
        else:
            identities.append(None)
    return identities


def _repeats_to_skip(
    table: Table, records: Sequence[int], identities: Sequence[Hashable | None], problems: Problems
) -> list[_Repeat]:
    """Return the rows that list a section again, but for those that add a degree's students."""
    repeated = _repeats(records, identities)
    if not _is_split_by_degree(table, repeated):
        if table.has(DEGREE):
            _warn_of_even_splits(table, repeated, problems)
        return repeated
    message = "Esta sección figura una vez por carrera, y sus inscritos se suman."
    split = [each.record for each in repeated if _differ_in_degree(table, each)]
    problems.warn(summed_up(split, lambda record: table.location(record, SECTION), message))
    degrees = Matching.NAMES.keys(table[DEGREE])
    pairs = zip(identities, records, strict=True)
    return _repeats(records, [key and (key, degrees[record]) for key, record in pairs])


def _repeats(records: Sequence[int], keys: Sequence[Hashable | None]) -> list[_Repeat]:
    return [_Repeat(records[again], records[first]) for again, first in repeats(keys)]


def _differ_in_degree(table: Table, repeat: _Repeat) -> bool:
    one, other = Matching.NAMES.keys(table[DEGREE][record] for record in repeat)
    return one != other


def _is_split_by_degree(table: Table, repeated: Sequence[_Repeat]) -> bool:
    """Tell whether each degree's row has that degree's students, and not the whole section's."""
    if not table.has(DEGREE):
        return False
    enrolled = table[ENROLLED]
    across = [each for each in repeated if _differ_in_degree(table, each)]
    return 2 * sum(enrolled[each.record] != enrolled[each.first] for each in across) > len(across)


def _warn_of_even_splits(table: Table, repeated: Sequence[_Repeat], problems: Problems) -> None:
    """Warn where too few sections repeat to tell whose students each degree's row has."""
    across = [each for each in repeated if _differ_in_degree(table, each)]
    if 0 < len(across) < _FEWEST_TO_TELL:
        message = "La sección figura en dos carreras, y no se sabe si son los mismos alumnos."
        remedy = "Se cuenta una vez. Si son otros, súmelos en una sola fila."
        problems.warn(Doubt.of(table.at(across[0].record, DEGREE, message, remedy)))


def _report(table: Table, repeated: Sequence[_Repeat], problems: Problems) -> None:
    enrolled = table[ENROLLED]
    same = [each for each in repeated if enrolled[each.record] == enrolled[each.first]]
    different = [each for each in repeated if enrolled[each.record] != enrolled[each.first]]

    def opening(repeat: _Repeat) -> str:
        code = table[CODE][repeat.record]
        return say("Esta sección de {} ya está en {}", code, table.cell(repeat.first, SECTION))

    if same:
        message = say("{}; sus inscritos se cuentan una sola vez.", opening(same[0]))
        remedy = f"Si es otra, cambie su número. {_NOT_A_SECTION}"
        problems.warn(
            summed_up(same, lambda repeat: table.location(repeat.record, SECTION), message, remedy)
        )
    if across := [each for each in same if _are_in_two_sheets(table, each)]:
        message = "Hay secciones con el mismo número en dos hojas, y se cuentan una sola vez."
        row = row_to_add(FIXED, meaning=OWN_NAME, column=CAMPUS.name)
        problem = table.at(
            across[0].record, SECTION, message, say("Si son de sedes distintas, {}.", row)
        )
        problems.warn(Doubt.of(problem))
    remedy = f"Deje una sola fila o, si es otra sección, cambie su número. {_NOT_A_SECTION}"
    if label := _column_that_parts(table, different):
        # Renumbering would add up two terms, or a lecture and its laboratory.
        remedy = say(
            "Las filas difieren en «{}». Si esa columna es la sede o el turno, {}; si es "
            "el período, ponga «{}». Si es el tipo de clase, quédese con uno solo "
            "mediante una fila «{}».",
            label,
            row_to_add(HEADER, label, CAMPUS.name),
            PERIOD.name,
            INCLUDE,
        )
    for each in different:
        message = say("{}, con otro número de inscritos.", opening(each))
        problems.error(table.at(each.record, SECTION, message, remedy))


def _are_in_two_sheets(table: Table, repeat: _Repeat) -> bool:
    return bool(table.origins) and table.origins[repeat.record] != table.origins[repeat.first]


def _warn_of_blank_campuses(table: Table, records: Sequence[int], problems: Problems) -> None:
    """Warn of a section without a campus whose number some campus has too."""
    campuses = table[CAMPUS]
    if all(campuses) or not any(campuses):
        return
    sections = list(zip(table[CODE], table[SECTION], strict=True))
    placed = {sections[record] for record in records if campuses[record]}
    message = "Falta la sede, y esta sección se cuenta aparte de otra con el mismo número."
    problems.warnings += [
        Doubt.of(table.at(record, CAMPUS, message, "Escriba la sede."))
        for record in records
        if not campuses[record] and table[SECTION][record] and sections[record] in placed
    ]


def _column_that_parts(table: Table, repeated: Sequence[_Repeat]) -> str | None:
    """Return the unused column with fewest values of those in which the repeated rows differ."""
    sizes: Mapping[str, int] = {
        label: len(set(column.cells))
        for label, column in table.unused.items()
        if repeated and all(shown(column.cells[a]) != shown(column.cells[b]) for a, b in repeated)
    }
    return min(sizes, key=sizes.__getitem__, default=None)
