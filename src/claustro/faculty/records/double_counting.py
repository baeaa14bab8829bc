"""Inscritos: rows that hold the same students as others, though no section's name repeats."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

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

_Groups = Sequence[Sequence[int]]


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
    problems.warn(summed_up(dropped, lambda at: table.location(at, ENROLLED), message))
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
    once = {(sections[at] or at, campuses[at], enrolled[at]): enrolled[at] or 0 for at in records}
    return sum(once.values())


def _sums_of_the_rest(table: Table, groups: _Groups) -> list[int]:
    """Return the last row of each course, or the first, if nearly always it sums the others."""
    enrolled = table[ENROLLED]
    several = [group for group in groups if len(group) > 1]
    long = [group for group in several if len(group) > 2]
    for end, rest in ((-1, slice(-1)), (0, slice(1, None))):

        def adds_up(group: Sequence[int], end: int = end, rest: slice = rest) -> bool:
            return 0 < (enrolled[group[end]] or 0) == _students(table, group[rest])

        sample = long[:_COURSES_SAMPLED]
        if len(sample) >= _FEWEST_COURSES and sum(map(adds_up, sample)) >= 0.9 * len(sample):
            return [group[end] for group in several if adds_up(group)]
    return []


def _kind_of_class(label: str | None) -> str | None:
    """Return "lecture" for T1 or «Teoría», "practical" for L1 or «1-LAB», and otherwise None."""
    if label is None or len(label) < 2:  # sections are lettered, and T may be «tarde»
        return None
    words = re.findall(r"[a-z]+", fold(label))
    if any(map(_PRACTICAL.fullmatch, words)):
        return "practical"
    return "lecture" if any(map(_LECTURE.fullmatch, words)) else None


def _practical_groups(table: Table, groups: _Groups, problems: Problems) -> list[int]:
    """Return the practical groups that add up to their lectures, and warn of those that do not."""
    kinds = {label: _kind_of_class(label) for label in set(table[SECTION])}
    if "practical" not in kinds.values():
        return []
    sections = table[SECTION]
    doubles: list[int] = []
    doubtful: list[int] = []
    for group in groups:
        practical = [at for at in group if kinds[sections[at]] == "practical"]
        others = [at for at in group if kinds[sections[at]] != "practical"]
        is_lecture = all(kinds[sections[at]] for at in others) or (
            all((sections[at] or "").isdecimal() for at in others)
            and all("l" in fold(sections[at] or "") for at in practical)  # P1 may be a paralelo
        )
        is_clear = is_lecture or all(
            _SPELT_OUT.search(fold(sections[at] or "")) for at in practical
        )
        if practical and others and is_clear:
            is_equal = _students(table, practical) == _students(table, others)
            (doubles if is_equal else doubtful).extend(practical)
    if doubtful:
        pattern = re.sub(r"\d+", "*", sections[doubtful[0]] or "")
        message = (
            "Hay materias con grupos de teoría y de laboratorio o práctica, y se suman todos: "
            "quizá los mismos alumnos cuentan dos veces."
        )
        remedy = say("Si son los mismos, {}.", row_to_add(EXCLUDE, pattern, column=SECTION.name))
        problem = summed_up(doubtful, lambda at: table.location(at, SECTION), message, remedy)
        problems.warn(Doubt.of(problem))
    return doubles


def _cancelled_in_place_of_teacher(table: Table, records: Sequence[int]) -> Iterator[Problem]:
    teachers = table[TEACHER]
    for text in {each for each in set(teachers) if each and each[:4].lower() in ("canc", "anul")}:
        if void_values(TEACHER.name, [text]) and (
            found := [at for at in records if teachers[at] == text]
        ):
            message = say("La sección dice «{}», pero se cuenta.", text)
            row = row_to_add(EXCLUDE, text, column=TEACHER.name)
            remedy = say("Para que no cuente, {}.", row)
            yield Doubt.of(
                summed_up(found, lambda at: table.location(at, TEACHER), message, remedy)
            )


def _equal_halves(table: Table, courses: _Groups) -> Iterator[Problem]:
    """Yield a warning if nearly every course has two sets of sections with the same students."""
    sections, campuses, enrolled = table[SECTION], table[CAMPUS], table[ENROLLED]

    def has_halves(group: Sequence[int]) -> bool:
        once = {(sections[at] or "", campuses[at]): enrolled[at] or 0 for at in group}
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
    sections, enrolled = table[SECTION], table[ENROLLED]
    suspects = []
    for group in groups if None in sections else ():
        named = [enrolled[at] or 0 for at in group if sections[at]]
        suspects += [
            at for at in group if named and not sections[at] and (enrolled[at] or 0) >= max(named)
        ]
    message = "La fila no tiene sección y se cuenta como una más, pero puede ser un subtotal."
    remedy = "Si lo es, bórrela. Si no, escriba su sección."
    return (Doubt.of(table.at(record, SECTION, message, remedy)) for record in suspects)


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
        problem = summed_up(twins, lambda at: table.location(at, ENROLLED), message, remedy)
        if len(twins) >= max(_FEWEST_COURSES, 0.15 * total):
            yield Doubt.of(problem)
        elif table.unused or len(twins) >= 0.05 * total:
            yield problem


def _parted_by(table: Table, groups: _Groups, label: str) -> Iterator[Problem]:
    """Yield a warning if an unused column parts the courses as terms or kinds of class would."""
    column = table.unused[label]
    texts = {cell: shown(cell) for cell in set(column.cells)}
    parted, even, added = 0, 0, 0
    for group in groups:
        parts: dict[str, list[int]] = {}
        for record in group:
            parts.setdefault(texts[column.cells[record]], []).append(record)
        totals = [_students(table, part) for part in parts.values()]
        if len(parts) > 1 and _students(table, group) > max(totals):
            parted += 1
            even += max(totals) == min(totals)
            added += len(parts) == len(set(texts.values()))
    words = set(map(fold, texts.values()))
    has_practical = any(map(_SPELT_OUT.search, words)) or {"t"} < words <= {"t", "l", "p"}
    is_suspect = parted >= _FEWEST_COURSES and even >= 0.8 * parted
    is_suspect |= parted > 0 and has_practical
    # Every term lists nearly every course, even those that have a single section.
    courses = len(set(table[CODE]))
    is_suspect |= bool(_KIND_OF_CLASS.search(fold(label))) and parted >= _FEWEST_COURSES
    is_everywhere = added >= max(_FEWEST_COURSES, 0.8 * courses)
    if is_suspect or is_everywhere or (added >= _FEWEST_COURSES and not any(table[SECTION])):
        values = sorted(filter(None, set(texts.values())))
        usual = next((each for each in values if _LECTURE.fullmatch(fold(each))), values[0])
        problem = column.header.problem(
            say(
                "El cálculo no usa la columna «{}», y suma los inscritos de {}: quizá los "
                "mismos alumnos cuentan más de una vez.",
                label,
                quoted(values),
            ),
            say(
                "Si es el período, {}. Si es el tipo de clase, {}.",
                row_to_add(HEADER, label, PERIOD.name),
                row_to_add(INCLUDE, usual, column=label, sheet=table.sheet.name),
            ),
        )
        yield Doubt.of(problem) if is_suspect or is_everywhere else problem
