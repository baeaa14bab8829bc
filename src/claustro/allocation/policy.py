"""From Conjuntos and Reglas to a fuzzy system."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from claustro.allocation.default_policy import TRIANGLE, default_rules, default_sets
from claustro.allocation.policy_sheets import (
    CONCLUSION,
    CONDITIONS,
    OUTPUT,
    POINTS,
    RULES,
    SETS,
    SHAPE,
    TERM,
    VARIABLE,
    WEIGHT,
    WILDCARD,
)
from claustro.fuzzy.mamdani import Mamdani
from claustro.fuzzy.rules import Rule, System
from claustro.fuzzy.sets import Term, Trapezoid, Variable
from claustro.tables.book import Book
from claustro.tables.problems import Problems
from claustro.tables.schema import Column
from claustro.tables.table import Table, repeats
from claustro.tables.text import did_you_mean, fold, quoted, spanish_number

_WILDCARDS = {WILDCARD, "*", "-", "todos"}
_VARIABLES = (*(column.name for column in CONDITIONS), OUTPUT)
_OUTPUT_RANGE = (0.0, 100.0)


@dataclass(frozen=True)
class Policy:
    system: System
    sets: Table
    rules: Table

    @cached_property
    def engine(self) -> Mamdani:
        return Mamdani(self.system)

    @cached_property
    def is_default(self) -> bool:
        return _meaning(self.system) == _meaning(default_policy().system)


def _meaning(system: System) -> set[tuple[object, ...]]:
    """The rules in terms of their sets' shapes: no row order, and no names."""
    variables = (*system.inputs, system.output)
    return {
        (
            rule.weight,
            *(
                None if term is None else variable.terms[term].shape
                for variable, term in zip(
                    variables, (*rule.conditions, rule.conclusion), strict=True
                )
            ),
        )
        for rule in system.rules
    }


@cache
def default_policy() -> Policy:
    sets, rules = Table.of(SETS, default_sets()), Table.of(RULES, default_rules())
    policy = _build(sets, rules, Problems())
    assert policy is not None
    return policy


def read_policy(book: Book) -> Policy | None:
    """The workbook's own sheets; the default for one that is absent. None after an error."""
    default = default_policy()
    tables = []
    for sheet, fallback in ((SETS, default.sets), (RULES, default.rules)):
        if sheet in book:
            tables.append(book.required(sheet, " Sin esta hoja, rige la predeterminada."))
        else:
            book.optional(sheet)  # warns of a sheet whose name is nearly this one's
            tables.append(fallback)
    sets, rules = tables
    if sets is None or rules is None:
        return None
    if SETS in book and RULES not in book and not _fits_default_rules(sets, book.problems):
        return None
    return _build(sets, rules, book.problems)


def _build(sets: Table, rules: Table, problems: Problems) -> Policy | None:
    errors_before = len(problems.errors)
    members = _records_by_variable(sets, problems)
    shapes = [_shape(sets, record, problems) for record in range(len(sets))]
    if not sets.is_sound(VARIABLE, TERM) or not all(members.values()):
        return None
    names = {v: [sets.valid(TERM)[record] for record in members[v]] for v in _VARIABLES}
    terms = [_terms(rules, column, names[column.name], problems) for column in CONDITIONS]
    conclusions = _terms(rules, CONCLUSION, names[OUTPUT], problems)
    if len(problems.errors) > errors_before or sets.faulty or rules.faulty:
        return None
    *inputs, output = _variables(sets, members, shapes).values()
    parsed = [
        Rule(tuple(conditions), conclusion or 0, weight)
        for *conditions, conclusion, weight in zip(
            *terms, conclusions, rules.valid(WEIGHT), strict=True
        )
    ]
    _warn_of_contradictions(rules, parsed, problems)
    return Policy(System(tuple(inputs), output, tuple(parsed)), sets, rules)


def read_variables(book: Book) -> dict[str, Variable]:
    """The sets alone, whatever the rules say. Raises InputError."""
    sets = book.required(SETS) if SETS in book else default_policy().sets
    if sets is not None:
        members = _records_by_variable(sets, book.problems)
        shapes = [_shape(sets, record, book.problems) for record in range(len(sets))]
    book.problems.stop_on_errors()
    assert sets is not None
    return _variables(sets, members, shapes)


def _variables(
    sets: Table, members: Mapping[str, Sequence[int]], shapes: Sequence[Trapezoid | None]
) -> dict[str, Variable]:
    names = sets.valid(TERM)
    return {
        name: _variable(name, [Term(names[r], shape) for r in records if (shape := shapes[r])])
        for name, records in members.items()
    }


def _variable(name: str, terms: Sequence[Term]) -> Variable:
    span = min(term.shape.a for term in terms), max(term.shape.d for term in terms)
    low, high = _OUTPUT_RANGE if name == OUTPUT else span
    return Variable(name, low, high, tuple(terms))


def _records_by_variable(sets: Table, problems: Problems) -> Mapping[str, Sequence[int]]:
    pairs = list(zip(sets[VARIABLE], sets[TERM], strict=True))
    for record, first in repeats((v, fold(term)) if v and term else None for v, term in pairs):
        message = f"Ese término de {pairs[record][0]} ya está en {sets.cell(first, TERM)}."
        problems.error(sets.at(record, TERM, message, "Deje una sola fila, o cambie el nombre."))
    for record, (_, term) in enumerate(pairs):
        if term and fold(term) in _WILDCARDS:
            message = "En Reglas, ese nombre significa «cualquier término»."
            problems.error(sets.at(record, TERM, message, "Use otro nombre."))
    members = {name: [r for r, (v, _) in enumerate(pairs) if v == name] for name in _VARIABLES}
    empty = [name for name, records in members.items() if not records]
    if empty and sets.is_sound(VARIABLE):
        remedy = "Escriba al menos uno por variable."
        problems.error(sets.overall(f"No hay conjuntos de {quoted(empty, 'ni de')}.", remedy))
    return members


def _shape(sets: Table, record: int, problems: Problems) -> Trapezoid | None:
    if sets[SHAPE][record] is None:
        return None
    is_triangle = sets[SHAPE][record] == TRIANGLE
    last = POINTS[3]
    if is_triangle and sets[last][record] is not None:
        remedy = "Deje la celda en blanco, o cambie la forma a «trapezoidal»."
        problems.error(sets.at(record, last, "Un triángulo solo usa a, b y c.", remedy))
    if not is_triangle and sets.is_blank(record, last):
        remedy = "Escriba d, o cambie la forma a «triangular»."
        problems.error(sets.at(record, last, "Un trapecio necesita cuatro puntos.", remedy))
    columns = POINTS[:3] if is_triangle else POINTS
    points = [point for column in columns if (point := sets[column][record]) is not None]
    if len(points) < len(columns):
        return None
    for column, (before, point) in zip(columns[1:], pairwise(points), strict=True):
        if point < before:
            message = f"Es menor que el punto anterior ({spanish_number(before)})."
            problems.error(sets.at(record, column, message, "Ordene los puntos de menor a mayor."))
            return None
    low, high = _OUTPUT_RANGE
    if sets[VARIABLE][record] == OUTPUT and min(points[-1], high) <= max(points[0], low):
        message = "El conjunto no abarca ningún tramo entre 0 y 100, y no pesaría en la prioridad."
        problems.error(sets.at(record, TERM, message, "Separe sus puntos dentro de ese intervalo."))
    return Trapezoid(points[0], points[1], points[-2], points[-1])


def _terms(
    rules: Table, column: Column[str], names: Sequence[str], problems: Problems
) -> list[int | None]:
    """Each rule's term in this column, as an index; None for a wildcard or a fault."""
    indices = {fold(name): at for at, name in enumerate(names)}
    wildcards = set() if column is CONCLUSION else _WILDCARDS
    for record, name in enumerate(rules[column]):
        if rules.is_blank(record, column):
            message = f"En blanco vale por cualquier término de {column.name}."
            remedy = f"Si es lo que quiere, escriba «{WILDCARD}»."
            problems.warn(rules.at(record, column, message, remedy))
        elif name and fold(name) not in indices and fold(name) not in wildcards:
            message = f"No es un término de {column.name} en Conjuntos."
            remedy = f"{did_you_mean(name, names)}Escriba {quoted(names, 'o')}."
            problems.error(rules.at(record, column, message, remedy))
    return [indices.get(fold(name or "")) for name in rules[column]]


def _fits_default_rules(sets: Table, problems: Problems) -> bool:
    """Otherwise the errors would point at cells of a sheet that the user does not have."""
    present = {(v, fold(term or "")) for v, term in zip(sets[VARIABLE], sets[TERM], strict=True)}
    missing = [f"{v}: {t}" for v, t, *_ in default_sets() if (v, fold(str(t))) not in present]
    if missing and sets.is_sound(VARIABLE, TERM):
        problems.error(
            sets.overall(
                f"No hay hoja Reglas, y las reglas predeterminadas necesitan {quoted(missing)}.",
                "Añada esos conjuntos, o una hoja Reglas que use los suyos.",
            )
        )
        return False
    return True


def _warn_of_contradictions(table: Table, rules: Sequence[Rule], problems: Problems) -> None:
    for record, first in repeats(rule.conditions if rule.weight else None for rule in rules):
        if rules[record].conclusion != rules[first].conclusion:
            where = table.cell(first, CONCLUSION)
            message = f"Las mismas condiciones dan otra prioridad en {where}; se aplican las dos."
            problems.warn(table.at(record, CONCLUSION, message, "Deje una sola regla."))
