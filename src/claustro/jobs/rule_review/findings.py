"""What Revisar reglas finds in the sets and rules themselves, without evaluating them."""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from claustro.engines.fuzzy.audit import Overlap, coverage, holes
from claustro.engines.fuzzy.rules import Rule
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.rule_reading import premise_in_words
from claustro.faculty.sheets.methods import MAMDANI
from claustro.faculty.sheets.policy import CONCLUSION, OUTPUT, OUTPUT_RANGE, TERM, VARIABLE, WEIGHT
from claustro.tables.number_text import money, spanish_number
from claustro.tables.problems import Problem
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

# The kinds of finding, as the report names them.
UNCOVERED = "sin cubrir"  # values that are in no set
GAP = "hueco"  # a combination of terms that has no rule
REPEAT = "repetida"
CONTRADICTION = "contradicción"
UNUSED = "sin uso"
DIP = "descenso"
WARNING = "aviso"

_MOST_OF_A_KIND = 100
_MOST_COMBINATIONS = 1_000_000


class Finding(NamedTuple):
    """A row of the sheet Revisión."""

    kind: str
    problem: Problem


def structural_findings(policy: Policy) -> list[Finding]:
    """Return the holes in the sets, the gaps and clashes in the rules, and what is never used."""
    uncovered = list(_uncovered(policy))
    rules = policy.rules
    if rules is None:  # points give each combination of terms just one priority
        return uncovered
    combinations = prod(len(variable.terms) for variable in policy.system.inputs)
    if combinations > _MOST_COMBINATIONS:
        message = say(
            "No se buscaron huecos ni contradicciones: hay {} casos.", money(combinations)
        )
        skipped = Finding(GAP, rules.overall(message, "Use menos términos, o Puntuación."))
        return [*uncovered, skipped, *_unused(policy, rules)]
    unnamed, overlaps = coverage(policy.system)
    return [
        *uncovered,
        *_gaps(policy, rules, unnamed),
        *_clashes(rules, overlaps),
        *_unused(policy, rules),
    ]


def _uncovered(policy: Policy) -> Iterator[Finding]:
    system = policy.system
    checked = list(zip(system.inputs, policy.spans, strict=True))
    if policy.method == MAMDANI:
        checked.append((system.output, OUTPUT_RANGE))
    for variable, span in checked:
        for low, high in holes(variable, *span):
            if low < high:
                where = say("el tramo de {} a {}", spanish_number(low), spanish_number(high))
            elif variable.name != OUTPUT:
                where = say("el valor {}", spanish_number(low))
            else:
                continue  # a single point of the priority has no area, so nothing is lost
            message = say("Ningún conjunto de {} cubre {}.", variable.name, where)
            yield Finding(UNCOVERED, policy.sets.overall(message, "Amplíe los conjuntos vecinos."))


def _gaps(policy: Policy, rules: Table, unnamed: Sequence[tuple[int, ...]]) -> Iterator[Finding]:
    for terms in unnamed[:_MOST_OF_A_KIND]:
        premise = premise_in_words(Rule(terms, conclusion=None), policy.system)
        message = say("Ninguna regla dice qué pasa {}.", premise)
        yield Finding(GAP, rules.overall(message, "Añádala."))
    if len(unnamed) > _MOST_OF_A_KIND:
        message = say("Faltan además otras {}.", len(unnamed) - _MOST_OF_A_KIND)
        yield Finding(GAP, rules.overall(message, "Genérelas desde Puntuación."))


def _clashes(rules: Table, overlaps: Sequence[Overlap]) -> Iterator[Finding]:
    """Yield the rules that share a case with an earlier one, contradictions first."""
    for overlap in sorted(overlaps, key=lambda each: each.agrees)[:_MOST_OF_A_KIND]:
        if overlap.is_whole:
            cases = "las mismas condiciones que"
            remedy = "Deje una sola."
        else:
            cases = "casos en común con"
            remedy = "Si no es a propósito, acote una de las dos."
        gives = "la misma prioridad" if overlap.agrees else "otra prioridad; se aplican las dos"
        row = rules.rows[overlap.earlier] + 1
        message = say("Tiene {} la regla de la fila {}, y da {}.", cases, row, gives)
        kind = REPEAT if overlap.agrees else CONTRADICTION
        yield Finding(kind, rules.at(overlap.rule, CONCLUSION, message, remedy))
    if len(overlaps) > _MOST_OF_A_KIND:
        message = say("Hay otros {} solapamientos.", len(overlaps) - _MOST_OF_A_KIND)
        yield Finding(REPEAT, rules.overall(message))


def _unused(policy: Policy, rules: Table) -> Iterator[Finding]:
    """Yield the rules of weight 0, and the terms that no other rule names."""
    system = policy.system
    sets = policy.sets
    for record, rule in enumerate(system.rules):
        if not rule.weight:
            message = "Con peso 0, la regla no cuenta."
            yield Finding(UNUSED, rules.at(record, WEIGHT, message))
    named = [(*rule.conditions, rule.conclusion) for rule in system.rules if rule.weight]
    for axis, variable in enumerate((*system.inputs, system.output)):
        used = {terms[axis] for terms in named}
        records = [record for record, name in enumerate(sets[VARIABLE]) if name == variable.name]
        for position, term in enumerate(variable.terms):
            if position not in used:
                message = say(
                    "Ninguna regla nombra el término «{}» de {}.", term.name, variable.name
                )
                yield Finding(UNUSED, sets.at(records[position], TERM, message))


def with_meaning(name: str, policy: Policy) -> str:
    """Return an indicator's name, followed by what it measures where the name is a symbol."""
    meaning = next(each.meaning for each in policy.criteria if each.name == name)
    return f"{name} ({meaning})" if meaning else name
