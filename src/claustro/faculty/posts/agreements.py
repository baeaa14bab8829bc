"""Acuerdos: reading what the council has agreed, and saying why it cannot all hold."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from claustro.faculty.indicators.department import Faculty
from claustro.faculty.posts.sizes import TurnSize
from claustro.faculty.posts.turns import Limit, Limits, Stop, TurnList, TurnRules, running_cost
from claustro.faculty.sheets.decision import (
    AGREED_DEPARTMENT,
    AGREED_SCHOOL,
    LEAST,
    MOST,
    REASON,
)
from claustro.tables.number_text import money, up_to_two_decimals
from claustro.tables.problems import Location, Problem, ProblemKind, Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed, quoted


@dataclass(frozen=True, kw_only=True)
class Agreement:
    """A row of Acuerdos. Its figures are in full positions."""

    name: str  # of the department or the school, as the data spell it
    is_school: bool
    departments: tuple[int, ...]  # the positions of those that it binds
    least: float | None
    most: float | None
    reason: str
    least_cell: Location
    most_cell: Location

    @property
    def subject(self) -> str:
        return say("la escuela «{}»" if self.is_school else "«{}»", self.name)

    @property
    def terms(self) -> str:
        """What it says, as «al menos 3», «como mucho 2», «exactamente 1» or «entre 1 y 3»."""
        if self.least is None:
            return f"como mucho {up_to_two_decimals(self.most or 0)}"
        if self.most is None:
            return f"al menos {up_to_two_decimals(self.least)}"
        if self.least == self.most:
            return f"exactamente {up_to_two_decimals(self.least)}"
        return f"entre {up_to_two_decimals(self.least)} y {up_to_two_decimals(self.most)}"


def read_agreements(table: Table, faculty: Faculty, problems: Problems) -> list[Agreement]:
    """Return the agreements by name, so that row order decides nothing, and report faulty rows."""
    reader = _Reader(table, faculty, problems)
    found = [each for record in range(len(table)) if (each := reader.agreement(record))]
    if any(each.is_school for each in found):
        reader.warn_of_departments_without_school()
    return sorted(
        found, key=lambda each: (each.is_school, each.departments, each.terms, each.reason)
    )


class _Reader:
    def __init__(self, table: Table, faculty: Faculty, problems: Problems) -> None:
        self._table, self._problems = table, problems
        self._departments = NameIndex(each.name for each in faculty.departments)
        self._school_names = faculty.schools
        self._schools = NameIndex(faculty.schools)

    def agreement(self, record: int) -> Agreement | None:
        table = self._table
        columns = (AGREED_DEPARTMENT, AGREED_SCHOOL, LEAST, MOST)
        if any((column.name, record) in table.faulty for column in columns):
            return None
        least, most = table[LEAST][record], table[MOST][record]
        if least is None and most is None:
            remedy = "Escriba un Mínimo, un Máximo o los dos; o borre la fila."
            self._problems.error(table.at(record, LEAST, "El acuerdo no tiene cifras.", remedy))
        department, school = table[AGREED_DEPARTMENT][record], table[AGREED_SCHOOL][record]
        if department:
            bound = self._department(record, department, school)
        elif school:
            bound = self._school(record, school)
        else:
            message = "Falta decir de quién es el acuerdo."
            remedy = "Escriba un Departamento o una Escuela."
            self._problems.error(table.at(record, AGREED_DEPARTMENT, message, remedy))
            return None
        if not bound or (least is None and most is None):
            return None
        names = self._departments.spellings if department else self._school_names
        return Agreement(
            name=names[bound[0]] or "",
            is_school=not department,
            departments=bound,
            least=least,
            most=most,
            reason=table[REASON][record] or "",
            least_cell=table.location(record, LEAST),
            most_cell=table.location(record, MOST),
        )

    def _department(self, record: int, name: str, school: str | None) -> tuple[int, ...]:
        """A school beside a department only tells it from its namesakes."""
        position = self._departments.find(name)
        if position is None and school:
            position = self._departments.find(f"{name} ({school})")
        if position is None:
            remedy = self._departments.suggestion(name) + "Escríbalo como en Resultados."
            problem = self._table.at(record, AGREED_DEPARTMENT, "No figura en los datos.", remedy)
            self._problems.error(problem.as_kind(ProblemKind.MISMATCH))
            return ()
        own = self._school_names[position]
        if school and own and self._schools.find(school) != self._schools.find(own):
            message = say("«{}» es de la escuela «{}».", name, own)
            remedy = "Escriba solo el Departamento, o solo la Escuela."
            self._problems.error(self._table.at(record, AGREED_SCHOOL, message, remedy))
            return ()
        return (position,)

    def _school(self, record: int, name: str) -> tuple[int, ...]:
        if own := self._schools.spelling(name):
            spellings = map(self._schools.spelling, self._school_names)
            return tuple(position for position, each in enumerate(spellings) if each == own)
        if self._schools:
            options = quoted(sorted(self._schools.spellings), "o")
            remedy = self._schools.suggestion(name) + say("Escriba {}.", options)
        else:
            remedy = "Diga la «Escuela» de cada departamento en Actividades o en Indicadores."
        message = "Ningún departamento es de esa escuela."
        problem = self._table.at(record, AGREED_SCHOOL, message, remedy)
        self._problems.error(problem.as_kind(ProblemKind.MISMATCH))
        return ()

    def warn_of_departments_without_school(self) -> None:
        pairs = zip(self._departments.spellings, self._school_names, strict=True)
        if names := [name for name, school in pairs if school is None]:
            message = say(
                "Los acuerdos por escuela no cuentan a {}, sin escuela conocida.",
                quoted(names, most=4),
            )
            remedy = "Diga su «Escuela» en Actividades o en Indicadores."
            self._problems.warn(self._table.overall(message, remedy))


def limits_of(agreements: Iterable[Agreement], size: TurnSize) -> Limits:
    """Return the agreements in whole turns: minimums round up, maximums down, and all rows hold."""
    by_department: dict[int, Limit] = {}
    by_school: dict[str, Limit] = {}
    schools: dict[int, str] = {}
    for rows in _by_subject(agreements):
        limit, first = _limit(rows, size), rows[0]
        if first.is_school:
            by_school[first.name] = limit
            schools |= dict.fromkeys(first.departments, first.name)
        else:
            by_department[first.departments[0]] = limit
    return Limits(by_department, by_school, schools)


def _by_subject(agreements: Iterable[Agreement]) -> list[list[Agreement]]:
    groups: dict[tuple[bool, str], list[Agreement]] = {}
    for each in agreements:
        groups.setdefault((each.is_school, each.name), []).append(each)
    return list(groups.values())


def _limit(rows: Sequence[Agreement], size: TurnSize) -> Limit:
    maximums = [size.turns_within(row.most) for row in rows if row.most is not None]
    return Limit(
        least=max(size.turns_reaching(row.least or 0) for row in rows),
        most=min(maximums, default=math.inf),
    )


def contradictions(agreements: Sequence[Agreement], size: TurnSize) -> Iterator[Problem]:
    """Yield each minimum that a maximum rules out, however many positions there are."""
    subjects = _by_subject(agreements)
    for rows in subjects:
        limit = _limit(rows, size)
        if limit.least > limit.most:
            yield _above_own_maximum(_floor(rows), _ceiling(rows), size)
        elif rows[0].is_school:
            own = [each for each in subjects if _is_within(each[0], rows[0])]
            total = sum(_limit(each, size).least for each in own)
            if total > limit.most:
                floors = [_floor(each) for each in own if _limit(each, size).least]
                message = say(
                    "Los mínimos de sus departamentos suman {}, y pasan del máximo de {}: {}.",
                    _positions(total, size),
                    rows[0].subject,
                    _minimums(floors),
                )
                yield _ceiling(rows).most_cell.problem(message, "Súbalo, o baje esos mínimos.")


def _above_own_maximum(floor: Agreement, ceiling: Agreement, size: TurnSize) -> Problem:
    assert floor.least is not None and ceiling.most is not None
    most = say("{} (celda {})", up_to_two_decimals(ceiling.most), ceiling.most_cell.cell)
    if floor.least > ceiling.most:
        message = say("El mínimo de {} pasa de su máximo, que es {}.", floor.subject, most)
        return floor.least_cell.problem(message, "Baje el mínimo, o suba el máximo.")
    message = say(
        "Los cargos se dan de {} en {}, y así {} no puede llegar a su mínimo sin pasar de su "
        "máximo, que es {}.",
        _positions(1, size),
        _positions(1, size),
        floor.subject,
        most,
    )
    remedy = "Cambie esas cifras, o añada una dedicación menor a «Tipos de cargo»."
    return floor.least_cell.problem(message, remedy)


def unmet_minimums(
    agreements: Sequence[Agreement], rules: TurnRules, found: TurnList
) -> Iterator[Problem]:
    """Yield why minimums are not met: a school lacks turns, or the list is cut before them."""
    size, subjects = rules.size, _by_subject(agreements)
    in_list = Counter(turn.department for turn in found.turns)
    for rows in subjects:
        turns = sum(in_list[department] for department in rows[0].departments)
        if rows[0].is_school and turns < _limit(rows, size).least:
            barred = {turn.department for turn in found.barred}
            capped = [each for each in subjects if _is_within(each[0], rows[0])]
            ceilings = [_ceiling(each) for each in capped if each[0].departments[0] in barred]
            yield _school_without_turns(_floor(rows), _positions(turns, size), ceilings)
    agreed = [turn for turn in found.turns if turn.stage.is_agreed]
    if found.cut >= len(agreed):
        return
    floors = [_floor(rows) for rows in subjects if _limit(rows, size).least]
    if found.stop is Stop.BUDGET:
        needed, budget = money(max(running_cost(agreed, size))), money(rules.budget or 0)
        message = say("Los mínimos cuestan {}, y el presupuesto es {}", needed, budget)
        remedy = say("Baje algún mínimo, o suba «Presupuesto» a {}.", needed)
    else:
        needed, available = _positions(len(agreed), size), up_to_two_decimals(rules.available)
        message = say("Los mínimos suman {}, y los cargos disponibles son {}", needed, available)
        remedy = say("Baje algún mínimo, o suba «Cargos disponibles» a {}.", needed)
    yield floors[0].least_cell.problem(message + say(": {}.", _minimums(floors)), remedy)


def _school_without_turns(floor: Agreement, turns: str, ceilings: Sequence[Agreement]) -> Problem:
    message = say("El déficit de {} solo da para {} en cargos", floor.subject, turns)
    if ceilings:
        cells = [say("«{}» (celda {})", each.name, each.most_cell.cell) for each in ceilings]
        message += say(", con el máximo de {}", listed(cells))
    remedy = "Baje este mínimo, o acuerde uno para un departamento suyo: ese sí puede pasar de R."
    return floor.least_cell.problem(message + ", y no llega a su mínimo.", remedy)


def _is_within(agreement: Agreement, school: Agreement) -> bool:
    return not agreement.is_school and agreement.departments[0] in school.departments


def _floor(rows: Sequence[Agreement]) -> Agreement:
    """Return the row with the highest minimum."""
    return max(rows, key=lambda row: row.least or 0)


def _ceiling(rows: Sequence[Agreement]) -> Agreement:
    """Return the row with the lowest maximum."""
    return min(rows, key=lambda row: math.inf if row.most is None else row.most)


def _minimums(floors: Sequence[Agreement]) -> str:
    texts = []
    for each in floors:
        least = up_to_two_decimals(each.least or 0)
        texts.append(say("{} para {} (celda {})", least, each.subject, each.least_cell.cell))
    return listed(texts)


def _positions(turns: int, size: TurnSize) -> str:
    return up_to_two_decimals(size.positions(turns))
