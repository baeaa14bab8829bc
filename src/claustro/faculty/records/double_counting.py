"""Inscritos: rows that hold the same students as others, though no section's name repeats."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from claustro.faculty.records.periods import periods_of
from claustro.faculty.records.sheets import CAMPUS, CODE, ENROLLED, PERIOD, SECTION, TEACHER
from claustro.tables.causes import summed_up
from claustro.tables.cleaning.void_rows import void_values
from claustro.tables.grid import shown
from claustro.tables.problems import Doubt, Problem, Problems
from claustro.tables.schema.glossary import EXCLUDE, HEADER, INCLUDE, row_to_add
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import fold, quoted

_LECTURE = re.compile(r"t|te|teo|teor|teoria|teoric[oa]|clase|cat|catedra|magistral|lec|lecture")
_PRACTICAL = re.compile(r"l|lb|lab|laboratorio|p|pl|pr|pra|prac|practic[oa]s?|tp|tal|taller")
_SPELT_OUT = re.compile(r"lab|practic|taller")
_HARMLESS = re.compile(r"\b(?:turno|jornada|horario|dias?|aula|salon|edificio|sexo|idioma)\b")
_KIND_OF_CLASS = re.compile(r"componente|actividad|tipo de (?:reunion|clase|grupo|sesion|horario)")
_FEWEST_COURSES = 3  # in which a pattern must hold before it means anything
_COURSES_SAMPLED = 200
_MOST_KINDS = 6  # of values in a column that may be a term or a kind of class
_FIRST, _LAST = 0, -1  # of a course's rows

_Groups = Sequence[Sequence[int]]  # the records of each course in each period
_ClassKinds = Mapping[str | None, str | None]  # what `_kind_of_class` gives for each section


def without_doubles(table: Table, problems: Problems) -> Table:
    """Return the table without the rows whose students are plainly in other rows as well."""
    groups = _by_course(table, range(len(table)))
    dropped = _sums_of_the_rest(table, groups)
    if dropped:
        message = "Esta fila suma las demás de su materia: parece un total, y no se cuenta."
    elif dropped := _practical_groups(table, groups, problems):
        message = (
            "Los grupos de laboratorio o práctica de la materia suman los mismos inscritos que "
            "los de teoría, y no se cuentan otra vez."
        )
    else:
        return table
    problems.warn(summed_up(dropped, lambda record: table.location(record, ENROLLED), message))
    problems.set_aside += [table.at(record, ENROLLED, message) for record in dropped]
    gone = set(dropped)
    return table.subset([record for record in range(len(table)) if record not in gone])


def warn_of_doubles(table: Table, records: Sequence[int], problems: Problems) -> None:
    """Warn where the same students may be in two rows, and nothing can tell for certain."""
    courses = _by_course(table, records)
    groups = [group for group in courses if len(group) > 1]
    if any(table[SECTION]) and 5 * len(groups) >= 4 * len(courses):
        problems.warnings += _equal_halves(table, courses)
    problems.warnings += _rows_without_section(table, groups)
    if not any(table[SECTION]):
        problems.warnings += _twin_rows(table, groups, len(records))
    problems.warnings += _cancelled_in_place_of_teacher(table, records)
    named = {warning.cell for warning in problems.warnings if isinstance(warning, Doubt)}
    for label, column in table.unused.items():
        is_explained = column.header.cell in named or _HARMLESS.search(fold(label))
        if not is_explained and 1 < len(set(column.cells)) <= _MOST_KINDS:
            problems.warnings += _parted_by(table, groups, label)


def _by_course(table: Table, records: Iterable[int]) -> list[list[int]]:
    periods, _ = periods_of(table)
    keys = list(zip(Matching.CODES.keys(table[CODE]), periods, strict=True))
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for record in records:
        groups[keys[record]].append(record)
    return list(groups.values())


def _students(table: Table, records: Collection[int]) -> float:
    """Return the students of these rows, with those of a repeated section once."""
    sections, campuses, enrolled = table[SECTION], table[CAMPUS], table[ENROLLED]
    once = {
        (sections[record] or record, campuses[record], enrolled[record]): enrolled[record] or 0
        for record in records
    }
    return sum(once.values())


def _sums_of_the_rest(table: Table, groups: _Groups) -> list[int]:
    """Return the last row of each course, or the first, if nearly always it sums the others."""
    enrolled = table[ENROLLED]
    several = [group for group in groups if len(group) > 1]
    sample = [group for group in several if len(group) > 2][:_COURSES_SAMPLED]
    if len(sample) < _FEWEST_COURSES:
        return []

    def sums_the_rest(group: Sequence[int], end: int) -> bool:
        rest = group[1:] if end == _FIRST else group[:-1]
        return 0 < (enrolled[group[end]] or 0) == _students(table, rest)

    for end in (_LAST, _FIRST):
        if sum(sums_the_rest(group, end) for group in sample) >= 0.9 * len(sample):
            return [group[end] for group in several if sums_the_rest(group, end)]
    return []


def _kind_of_class(label: str | None) -> str | None:
    """Return "lecture" for T1 or «Teoría», "practical" for L1 or «1-LAB», and otherwise None."""
    if label is None or len(label) < 2:  # sections are lettered, and T may be «tarde»
        return None
    words = re.findall(r"[a-z]+", fold(label))
    if any(map(_PRACTICAL.fullmatch, words)):
        return "practical"
    if any(map(_LECTURE.fullmatch, words)):
        return "lecture"
    return None


def _practical_groups(table: Table, groups: _Groups, problems: Problems) -> list[int]:
    """Return the practical groups that add up to their lectures, and warn of those that do not."""
    sections = table[SECTION]
    kinds = {label: _kind_of_class(label) for label in set(sections)}
    if "practical" not in kinds.values():
        return []
    doubles: list[int] = []
    doubtful: list[int] = []
    for group in groups:
        practical: list[int] = []
        others: list[int] = []
        for record in group:
            if kinds[sections[record]] == "practical":
                practical.append(record)
            else:
                others.append(record)
        if not (practical and others and _are_plainly_practical(table, practical, others, kinds)):
            continue
        if _students(table, practical) == _students(table, others):
            doubles += practical
        else:
            doubtful += practical
    if doubtful:
        problems.warn(_doubt_of_practical_groups(table, doubtful))
    return doubles


def _are_plainly_practical(
    table: Table, practical: Sequence[int], others: Sequence[int], kinds: _ClassKinds
) -> bool:
    """Tell whether a course's sections that look like practical groups can be nothing else."""
    sections = table[SECTION]
    if all(kinds[sections[record]] == "lecture" for record in others):
        return True
    labels = [fold(sections[record] or "") for record in practical]
    others_are_numbered = all((sections[record] or "").isdecimal() for record in others)
    if others_are_numbered and all("l" in label for label in labels):  # P1 may be a paralelo
        return True
    return all(map(_SPELT_OUT.search, labels))


def _doubt_of_practical_groups(table: Table, records: Sequence[int]) -> Doubt:
    pattern = re.sub(r"\d+", "*", table[SECTION][records[0]] or "")
    message = (
        "Hay materias con grupos de teoría y de laboratorio o práctica, y se suman todos: "
        "quizá los mismos alumnos cuentan dos veces."
    )
    remedy = say("Si son los mismos, {}.", row_to_add(EXCLUDE, pattern, column=SECTION.name))
    problem = summed_up(records, lambda record: table.location(record, SECTION), message, remedy)
    return Doubt.of(problem)


def _cancelled_in_place_of_teacher(table: Table, records: Sequence[int]) -> Iterator[Problem]:
    teachers = table[TEACHER]
    for text in {each for each in set(teachers) if each and each[:4].lower() in ("canc", "anul")}:
        if not void_values(TEACHER.name, [text]):
            continue
        found = [record for record in records if teachers[record] == text]
        if found:
            message = say("La sección dice «{}», pero se cuenta.", text)
            row = row_to_add(EXCLUDE, text, column=TEACHER.name)
            remedy = say("Para que no cuente, {}.", row)
            yield Doubt.of(
                summed_up(found, lambda record: table.location(record, TEACHER), message, remedy)
            )


def _equal_halves(table: Table, courses: _Groups) -> Iterator[Problem]:
    """Yield a warning if nearly every course has two sets of sections with the same students."""
    sections, campuses, enrolled = table[SECTION], table[CAMPUS], table[ENROLLED]

    def has_halves(group: Sequence[int]) -> bool:
        once = {
            (sections[record] or "", campuses[record]): enrolled[record] or 0 for record in group
        }
        by_letters: Counter[str] = Counter()
        for (section, _), students in once.items():
            by_letters[section.strip("0123456789")] += int(students)
        are_pairs = all(count % 2 == 0 for count in Counter(once.values()).values())
        return are_pairs or (len(by_letters) == 2 and len(set(by_letters.values())) == 1)

    sample = courses[:: len(courses) // _COURSES_SAMPLED + 1]
    halved = list(filter(has_halves, sample))
    sizes = {enrolled[group[0]] for group in halved}  # full sections are all of a few sizes
    if len(sizes) > _FEWEST_COURSES and 5 * len(halved) >= 4 * len(sample):
        problem = table.at(
            halved[0][1],
            SECTION,
            "En casi todas las materias, unas secciones suman los mismos inscritos que las demás: "
            "quizá son los mismos alumnos, en teoría y en laboratorio, y cuentan dos veces.",
            f"Si lo son, deje fuera unas con una fila «{EXCLUDE}» en Equivalencias. "
            "En «Su nombre», un * vale por cualquier texto.",
        )
        yield Doubt.of(problem)


def _rows_without_section(table: Table, groups: _Groups) -> Iterator[Problem]:
    """Yield a warning for each row without a section that is large enough to be a subtotal."""
    sections, enrolled = table[SECTION], table[ENROLLED]
    if None not in sections:
        return
    suspects = []
    for group in groups:
        named = [enrolled[record] or 0 for record in group if sections[record]]
        if named:
            unnamed = [record for record in group if not sections[record]]
            suspects += [record for record in unnamed if (enrolled[record] or 0) >= max(named)]
    message = "La fila no tiene sección y se cuenta como una más, pero puede ser un subtotal."
    remedy = "Si lo es, bórrela. Si no, escriba su sección."
    for record in suspects:
        yield Doubt.of(table.at(record, SECTION, message, remedy))


def _twin_rows(table: Table, groups: _Groups, total: int) -> Iterator[Problem]:
    """Yield a warning if, with no section to go by, many rows repeat a course and its students."""
    enrolled = table[ENROLLED]
    twins = []
    for group in groups:
        seen: Counter[float | None] = Counter()
        for record in group:
            seen[enrolled[record]] += 1
            if enrolled[record] and seen[enrolled[record]] > 1:
                twins.append(record)
    if twins:
        message = (
            "Hay filas con la misma materia y los mismos inscritos, y ninguna columna de sección. "
            "Se suman todas: quizá son una sección repetida."
        )
        remedy = f"Añada la columna «{SECTION.name}», o diga en Equivalencias cuál es."
        problem = summed_up(twins, lambda record: table.location(record, ENROLLED), message, remedy)
        if len(twins) >= max(_FEWEST_COURSES, 0.15 * total):
            yield Doubt.of(problem)
        elif table.unused or len(twins) >= 0.05 * total:
            yield problem


class _Split(NamedTuple):
    """How many courses the values of a column split into parts."""

    courses: int  # with several parts, whose students are added up
    even: int  # of those, with the same students in every part
    complete: int  # of those, with a part for every value of the column


def _parted_by(table: Table, groups: _Groups, label: str) -> Iterator[Problem]:
    """Yield a warning if an unused column parts the courses as terms or kinds of class would."""
    values = set(map(shown, set(table.unused[label].cells)))
    split = _split_by(table, groups, label)
    # Every term lists nearly every course, even those that have a single section.
    looks_like_terms = split.complete >= max(_FEWEST_COURSES, 0.8 * len(set(table[CODE])))
    if looks_like_terms or _looks_like_kinds_of_class(label, values, split):
        yield Doubt.of(_unused_column_warning(table, label, values))
    elif split.complete >= _FEWEST_COURSES and not any(table[SECTION]):
        yield _unused_column_warning(table, label, values)


def _split_by(table: Table, groups: _Groups, label: str) -> _Split:
    cells = table.unused[label].cells
    texts = {cell: shown(cell) for cell in set(cells)}
    value_count = len(set(texts.values()))
    courses, even, complete = 0, 0, 0
    for group in groups:
        parts: dict[str, list[int]] = {}
        for record in group:
            parts.setdefault(texts[cells[record]], []).append(record)
        totals = [_students(table, part) for part in parts.values()]
        if len(parts) > 1 and _students(table, group) > max(totals):
            courses += 1
            even += max(totals) == min(totals)
            complete += len(parts) == value_count
    return _Split(courses, even, complete)


def _looks_like_kinds_of_class(label: str, values: Collection[str], split: _Split) -> bool:
    """Tell whether a column's values, its header or its even parts suggest lectures and labs."""
    words = set(map(fold, values))
    are_initials = words in ({"t", "l"}, {"t", "p"}, {"t", "l", "p"})
    if are_initials or any(map(_SPELT_OUT.search, words)):
        return split.courses > 0
    if split.courses < _FEWEST_COURSES:
        return False
    return split.even >= 0.8 * split.courses or bool(_KIND_OF_CLASS.search(fold(label)))


def _unused_column_warning(table: Table, label: str, values: Collection[str]) -> Problem:
    written = sorted(filter(None, values))
    lecture = next((each for each in written if _LECTURE.fullmatch(fold(each))), written[0])
    message = say(
        "El cálculo no usa la columna «{}», y suma los inscritos de {}: quizá los "
        "mismos alumnos cuentan más de una vez.",
        label,
        quoted(written),
    )
    as_period = row_to_add(HEADER, label, PERIOD.name)
    as_kind = row_to_add(INCLUDE, lecture, column=label, sheet=table.sheet.name)
    remedy = say("Si es el período, {}. Si es el tipo de clase, {}.", as_period, as_kind)
    return table.unused[label].header.problem(message, remedy)
