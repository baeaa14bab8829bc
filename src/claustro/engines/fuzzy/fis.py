"""Reading MATLAB's .fis text: Mamdani and Sugeno systems."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from claustro.engines.fuzzy.fis_sections import FisError, Line, Section, read_sections
from claustro.engines.fuzzy.rules import Methods, Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import (
    CONSTANT,
    LINEAR,
    SIZES,
    BadParameter,
    Curve,
    Shape,
    shape_of,
)
from claustro.tables.limits import MOST_RULES
from claustro.tables.text import counted, quoted, tidy

__all__ = ["FisError", "parse"]

_MOST_VARIABLES = 30  # of each kind
_MOST_SETS = 200  # per variable; Sugeno's conclusions may be as many as the rules
_PADDED_SIZE = 4  # old versions fill the parameters up to this many with zeros
_TERM_KEY = re.compile("mf[0-9]+")
_TERM = re.compile(r"'(.*)'\s*:\s*'([^']*)'\s*,\s*\[([^\]]*)\]")
_RULE = re.compile(r"([^,(]*),([^,(]*)\(([^)]*)\)\s*:(.*)")


class _WrittenTerm(NamedTuple):
    """The parts of a line such as «MF1='bajo':'trimf',[0 5 10]»."""

    line: Line
    name: str
    kind: str
    values: Sequence[float]


def parse(text: str) -> list[System]:
    """Return one system for each output of a .fis text, or raise FisError.

    The systems share their inputs, methods and premises.
    """
    sections = read_sections(text)
    head = sections["system"]
    is_sugeno = head.choice("Type", ("mamdani", "sugeno")) == "sugeno"
    inputs = tuple(map(_input, _numbered(sections, "Input")))
    outputs = [
        _sugeno_output(section, len(inputs)) if is_sugeno else _variable(section)
        for section in _numbered(sections, "Output")
    ]
    names = [variable.name for variable in (*inputs, *outputs)]
    if len(set(names)) < len(names):
        raise FisError(f"Hay dos variables llamadas «{max(names, key=names.count)}».")
    lines = sections.get("rules", Section("Rules")).lines
    head.check_count("NumRules", len(lines), MOST_RULES)
    rules = [_rules(line, inputs, outputs, is_sugeno) for line in lines]
    methods = _methods(head, is_sugeno, [each[0] for each in rules])
    return [
        System(inputs, output, tuple(each[position] for each in rules), methods)
        for position, output in enumerate(outputs)
    ]


def _methods(head: Section, is_sugeno: bool, rules: Sequence[Rule]) -> Methods:
    joining = [rule for rule in rules if sum(term is not None for term in rule.conditions) > 1]
    has_and = any(not rule.is_or for rule in joining)
    has_or = any(rule.is_or for rule in joining)
    conjunction = _connective(head, "AndMethod", ("min", "prod"), is_used=has_and)
    disjunction = _connective(head, "OrMethod", ("max", "probor"), is_used=has_or)
    if is_sugeno:
        is_sum = head.choice("DefuzzMethod", ("wtaver", "wtsum")) == "wtsum"
        return Methods(conjunction, disjunction, is_sugeno=True, is_weighted_sum=is_sum)
    return Methods(
        conjunction=conjunction,
        disjunction=disjunction,
        implication=head.choice("ImpMethod", ("min", "prod")),
        aggregation=head.choice("AggMethod", ("max", "sum", "probor")),
        defuzzifier=head.choice("DefuzzMethod", ("centroid", "bisector", "mom", "som", "lom")),
    )


def _connective(head: Section, key: str, options: Sequence[str], is_used: bool) -> str:
    """Return the method of AND or of OR. One that joins nothing may be blank, or unknown."""
    try:
        return head.choice(key, options)
    except FisError:
        if is_used:
            raise
        return options[0]


def _numbered(sections: Mapping[str, Section], kind: str) -> Iterator[Section]:
    """Yield the sections of one kind, "Input" or "Output", in the order of their numbers."""
    count = sum(key.startswith(kind.lower()) for key in sections)
    sections["system"].check_count(f"Num{kind}s", count, _MOST_VARIABLES)
    for number in range(1, max(count, 1) + 1):
        section = sections.get(f"{kind.lower()}{number}")
        if section is None:
            raise FisError(f"Falta la sección [{kind}{number}].")
        yield section


def _input(section: Section) -> LinguisticVariable:
    """Return an input, which needs no sets if only linear conclusions use it."""
    if _term_count(section, _MOST_SETS):
        return _variable(section)
    low, high = _range(section, may_be_point=True)
    return LinguisticVariable(_name(section), low, high, terms=())


def _variable(section: Section) -> LinguisticVariable:
    low, high = _range(section, may_be_point=False)
    kinds = [kind for kind in SIZES if kind != CONSTANT]
    terms = [
        Term(each.name, _shape(each, SIZES[each.kind]))
        for each in _written_terms(section, kinds, _MOST_SETS)
    ]
    return LinguisticVariable(_name(section), low, high, tuple(terms))


def _sugeno_output(section: Section, input_count: int) -> LinguisticVariable:
    """Return an output of Sugeno's method, whose range takes no part in the result."""
    low, high = _range(section, may_be_point=True)
    terms = []
    for written in _written_terms(section, (CONSTANT, LINEAR), MOST_RULES):
        shape = _linear(written, input_count) if written.kind == LINEAR else _shape(written, 1)
        terms.append(Term(written.name, shape))
    return LinguisticVariable(_name(section), low, high, tuple(terms))


def _name(section: Section) -> str:
    return tidy(section.entry("Name")[1]) or section.name.strip().capitalize()


def _range(section: Section, may_be_point: bool) -> tuple[float, float]:
    line, span = section.entry("Range")
    match line.numbers(span.strip("[]")):
        case [low, high] if high - low > 1e-12 * (1 + abs(low)) or (may_be_point and low == high):
            return low, high
    raise line.error("el intervalo debe tener dos números, de menor a mayor.")


def _term_count(section: Section, most: int) -> int:
    count = sum(len(lines) for key, lines in section.entries.items() if _TERM_KEY.fullmatch(key))
    section.check_count("NumMFs", count, most)
    return count


def _written_terms(section: Section, kinds: Sequence[str], most: int) -> Iterator[_WrittenTerm]:
    """Yield the section's terms, of which there must be one at least."""
    for number in range(1, max(_term_count(section, most), 1) + 1):
        line, _ = section.entry(f"MF{number}")
        match = _TERM.fullmatch(line.text.partition("=")[2].strip())
        if match is None:
            raise line.error("se esperaba 'nombre':'forma',[parámetros].")
        values = line.numbers(match[3])
        if match[2].lower() not in kinds:
            raise line.error(
                f"Claustro no admite aquí «{tidy(match[2])}», sino {quoted(kinds, 'o', 20)}."
            )
        yield _WrittenTerm(line, tidy(match[1]), match[2].lower(), values)


def _shape(term: _WrittenTerm, size: int) -> Shape:
    if len(term.values) < size or any(term.values[size:]):  # old versions pad with zeros
        raise term.line.error(f"«{term.kind}» lleva {counted(size, 'parámetro', 'parámetros')}.")
    try:
        return shape_of(term.kind, term.values[:size])
    except BadParameter as fault:
        reason = "no puede ser 0" if fault.is_zero else "es menor que el anterior"
        raise term.line.error(f"el parámetro {fault.position + 1} {reason}.") from None


def _linear(term: _WrittenTerm, input_count: int) -> Shape:
    """Return a linear conclusion, or the constant that it is if no input counts in it."""
    size = input_count + 1
    values = term.values
    if len(values) == _PADDED_SIZE and not any(values[size:]):
        values = values[:size]
    if len(values) != size:
        raise term.line.error(
            f"«{LINEAR}» lleva {size} parámetros: uno por cada entrada y, al final, la constante."
        )
    return Curve(LINEAR, tuple(values)) if any(values[:-1]) else Curve(CONSTANT, (values[-1],))


def _rules(
    line: Line,
    inputs: Sequence[LinguisticVariable],
    outputs: Sequence[LinguisticVariable],
    is_sugeno: bool,
) -> list[Rule]:
    """Return a line's rule once for each output, with that output's conclusion."""
    match = _RULE.fullmatch(line.text)
    if match is None:
        raise line.error("se esperaba una regla como «1 2, 3 (1) : 1».")
    conditions = _indices(line, match[1], inputs)
    conclusions = _indices(line, match[2], outputs)
    weight = line.numbers(match[3])
    connective = line.numbers(match[4])
    if len(weight) != 1 or not 0 <= weight[0] <= 1:
        raise line.error("el peso debe estar entre 0 y 1.")
    if connective not in ([1], [2]):
        raise line.error("el conector debe ser 1 (Y) o 2 (O).")
    if is_sugeno and min(conclusions) < 0:
        raise line.error("en un sistema de Sugeno no se puede negar la conclusión.")
    terms = tuple(map(_term_position, conditions))
    negated = frozenset(axis for axis, index in enumerate(conditions) if index < 0)
    return [
        Rule(
            conditions=terms,
            conclusion=_term_position(index),
            weight=weight[0],
            negated=negated,
            is_or=connective == [2],
            denies=index < 0,
        )
        for index in conclusions
    ]


def _term_position(index: int) -> int | None:
    """Return the term that a rule's number names: they count from 1, and 0 means any."""
    return abs(index) - 1 if index else None


def _indices(line: Line, text: str, variables: Sequence[LinguisticVariable]) -> list[int]:
    values = line.numbers(text)
    if len(values) != len(variables):
        raise line.error(
            f"debe haber un número por cada una de {quoted(v.name for v in variables)}."
        )
    for value, variable in zip(values, variables, strict=True):
        if value % 1:
            raise line.error("Claustro no admite modificadores («hedges»), como «muy» o «algo».")
        if abs(value) > len(variable.terms):
            raise line.error(f"«{variable.name}» no tiene un conjunto número {abs(value):.0f}.")
    return list(map(int, values))
