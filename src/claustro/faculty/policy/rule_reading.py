"""From Reglas to the rules, and from a rule back to words."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.engines.fuzzy.rules import Rule, System
from claustro.faculty.policy.terms import FuzzyTerms, check_terms
from claustro.faculty.sheets.policy import (
    CONCLUSION,
    CONNECTIVE,
    NOT,
    OR,
    OUTPUT,
    WEIGHT,
    WILDCARD,
    WILDCARDS,
)
from claustro.tables.limits import MOST_RULES
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import listed


class _Literal(NamedTuple):
    """What a cell of Reglas says."""

    term: int | None  # None for any term
    is_negated: bool = False


_ANY = _Literal(None)


def read_rules(table: Table, terms: FuzzyTerms, problems: Problems) -> list[Rule]:
    """Return a rule for each record of Reglas. They are right only if no error is reported."""
    if len(table) > MOST_RULES:
        remedy = f"Deje hasta {MOST_RULES}: «{WILDCARD}» permite juntar varias en una."
        problems.error(table.overall(say("Hay demasiadas reglas ({}).", len(table)), remedy))
        return []
    conditions = [table.sheet.text_column(name) for name in terms if name != OUTPUT]
    premises = zip(
        *(_literals(table, column, terms, problems) for column in conditions), strict=True
    )
    conclusions = _literals(table, CONCLUSION, terms, problems)
    rows = zip(premises, conclusions, table[WEIGHT], table[CONNECTIVE], strict=True)
    return [
        Rule(
            conditions=tuple(literal.term for literal in premise),
            conclusion=conclusion.term or 0,
            weight=weight or 0,
            negated=frozenset(axis for axis, literal in enumerate(premise) if literal.is_negated),
            is_or=connective == OR,
            denies=conclusion.is_negated,
        )
        for premise, conclusion, weight, connective in rows
    ]


def _literals(
    rules: Table, column: Column[str], terms: FuzzyTerms, problems: Problems
) -> list[_Literal]:
    """Return what each cell of a column says. A blank or an unknown name counts as any term."""
    known = _known_literals(column, terms[column.name])
    index = NameIndex(known)
    meanings = list(known.values())
    found = {name: index.find(name) for name in set(rules[column])}
    literals = []
    unknown = []
    for record, name in enumerate(rules[column]):
        position = found[name]
        literals.append(_ANY if position is None else meanings[position])
        if name is None and rules.is_blank(record, column):
            message = say("En blanco vale por cualquier término de {}.", column.name)
            remedy = f"Si es lo que quiere, escriba «{WILDCARD}»."
            problems.warn(rules.at(record, column, message, remedy))
        elif position is None:
            unknown.append(record)
    check_terms(rules, column, unknown, column.name, terms, problems)
    return literals


def _known_literals(column: Column[str], terms: NameIndex) -> dict[str, _Literal]:
    """Return all that a cell may say. Terms come first, so that one called «No apto» wins."""
    known = {name: _Literal(terms.find(name)) for name in terms.spellings}
    for name in terms.spellings:
        known.setdefault(f"{NOT} {name}", _Literal(terms.find(name), is_negated=True))
    if column is not CONCLUSION:
        for wildcard in WILDCARDS:
            known.setdefault(wildcard, _ANY)
    return known


def warn_of_contradictions(table: Table, rules: Sequence[Rule], problems: Problems) -> None:
    """Warn of each rule that repeats the conditions of an earlier one with another priority."""
    for record, first in repeats(rule.premise if rule.weight else None for rule in rules):
        if rules[record].conclusion != rules[first].conclusion:
            where = table.cell(first, CONCLUSION)
            message = say(
                "Las mismas condiciones dan otra prioridad en {}; se aplican las dos.", where
            )
            problems.warn(table.at(record, CONCLUSION, message, "Deje una sola regla."))


def premise_in_words(rule: Rule, system: System) -> str:
    """Return a rule's conditions in Spanish, such as «si I1 es Alto e I4 no es Bajo»."""
    parts = []
    for axis, (variable, term) in enumerate(zip(system.inputs, rule.conditions, strict=True)):
        if term is not None:
            verb = "no es" if axis in rule.negated else "es"
            parts.append(f"{variable.name} {verb} {variable.terms[term].name}")
    if not parts:
        return "en todo caso"
    conjunction = "o" if rule.is_or else "y"
    return f"si {listed(parts, conjunction)}"


def conclusion_in_words(rule: Rule, system: System) -> str:
    """Return a rule's conclusion in Spanish, such as «la prioridad es Media»."""
    name = system.output.terms[rule.conclusion or 0].name
    verb = "no es" if rule.denies else "es"
    return f"la prioridad {verb} {name}"
