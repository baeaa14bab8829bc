"""Why a case has its priority, in words: its terms, and the rules or the points behind it."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import ActiveTerm
from claustro.faculty.criteria.criterion import Criterion
from claustro.faculty.policy.baremo import Baremo
from claustro.faculty.policy.points import PointSum
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.rule_reading import conclusion_in_words, premise_in_words
from claustro.tables.number_text import spanish_number
from claustro.tables.text import counted, listed

_MOST_RULES = 3
_LEAST_SHOWN = 0.005  # a smaller grade or strength would read as 0,00


class Reasons(NamedTuple):
    """What a priority rests on."""

    indicators: Sequence[str]  # a sentence for each
    rules: Sequence[str]  # those that decide, strongest first; none in a sum of points

    @property
    def rules_opening(self) -> str:
        return "Deciden las reglas" if len(self.rules) > 1 else "Decide la regla"


class _FiredRule(NamedTuple):
    """A rule in words, with its strength at some point."""

    strength: float
    premise: str
    conclusion: str


def priorities_in_words(
    points: Sequence[Sequence[float]], priorities: Sequence[float], policy: Policy
) -> Iterator[str]:
    """Yield a text for each case: its priority, its terms, and the rules that decide."""
    for priority, found in zip(priorities, reasons(points, policy), strict=True):
        text = f"Su prioridad es {spanish_number(priority, 2)}. {' '.join(found.indicators)}"
        if found.rules:
            text += f"\n{found.rules_opening} {listed(found.rules)}."
        yield text


def reasons(points: Sequence[Sequence[float]], policy: Policy) -> Iterator[Reasons]:
    """Yield the reasons of each case."""
    if policy.baremo:
        yield from _baremo_reasons(points, policy.baremo)
        return
    system = policy.system
    by_indicator = [_indicator_in_words(policy, axis, points) for axis in range(len(system.inputs))]

    @cache
    def words(rule: Rule) -> tuple[str, str]:
        return premise_in_words(rule, system), conclusion_in_words(rule, system)

    for fired, *indicators in zip(
        policy.fired(policy.as_evaluated(points)), *by_indicator, strict=True
    ):
        rules = [_FiredRule(round(strength, 12), *words(rule)) for rule, strength in fired]
        yield Reasons(indicators, _rules_in_words(_deciding(rules, system)))


def _baremo_reasons(points: Sequence[Sequence[float]], baremo: Baremo) -> Iterator[Reasons]:
    """Yield the terms of each case's sum: the least priority, and each indicator's points."""
    least = f"Todos parten de {spanish_number(baremo.least_priority, 2)} puntos."
    possible = [spanish_number(points, 2) for points in baremo.possible_points]
    for point, parts in zip(points, baremo.parts(points).tolist(), strict=True):
        sentences = [least]
        for axis, indicator in enumerate(baremo.indicators):
            label = _label(indicator.criterion, point[axis])
            earned = spanish_number(parts[axis], 2)
            sentences.append(f"{label}: suma {earned} puntos, de {possible[axis]} posibles.")
        yield Reasons(sentences, rules=())


def _label(criterion: Criterion, value: float) -> str:
    label = f"{criterion.name} = {spanish_number(value, 2)}"
    if criterion.meaning:
        return f"{criterion.meaning.capitalize()} ({label})"
    return label


def terms_in_words(terms: Sequence[ActiveTerm]) -> str:
    """Return the terms that a value is in, as «Alto» or «entre Alto y Moderado»."""
    if not terms:
        return "fuera de todo conjunto"
    if len(terms) > 1 and terms[1].grade > _LEAST_SHOWN:
        return f"entre {terms[0].name} y {terms[1].name}"
    return terms[0].name


def _indicator_in_words(policy: Policy, axis: int, points: Sequence[Sequence[float]]) -> list[str]:
    criterion = policy.criteria[axis]
    values = [point[axis] for point in points]
    earnings = [""] * len(points)
    evaluated = policy.as_evaluated(points)
    if isinstance(policy.evaluator, PointSum):
        _, most = policy.evaluator.ranges(policy.spans)[axis]
        earnings = [
            f"; da {spanish_number(part, 2)} puntos, de {spanish_number(most, 2)} posibles"
            for part in policy.evaluator.parts(evaluated)[:, axis].tolist()
        ]
    sentences = []
    active = policy.system.inputs[axis].active_terms([point[axis] for point in evaluated])
    for value, terms, earning in zip(values, active, earnings, strict=True):
        sentences.append(f"{_label(criterion, value)}: {terms_in_words(terms)}{earning}.")
    return sentences


def _deciding(fired: Sequence[_FiredRule], system: System) -> list[_FiredRule]:
    """Return the rules that shape the result, strongest first."""
    ordered = sorted(fired, key=lambda rule: (-rule.strength, rule.conclusion, rule.premise))
    if system.methods.is_sugeno or system.methods.aggregation != "max":
        return ordered
    # Of the rules with one conclusion, the maximum keeps only the strongest.
    strongest: dict[str, _FiredRule] = {}
    for rule in ordered:
        strongest.setdefault(rule.conclusion, rule)
    return list(strongest.values())


def _rules_in_words(rules: Sequence[_FiredRule]) -> list[str]:
    told = []
    for rule in rules[:_MOST_RULES]:
        is_shown = rule.strength >= _LEAST_SHOWN
        strength = spanish_number(rule.strength, 2) if is_shown else "menor que 0,01"
        told.append(f"«{rule.premise}, {rule.conclusion}» (fuerza {strength})")
    if len(rules) > _MOST_RULES:
        told.append(f"{counted(len(rules) - _MOST_RULES, 'regla', 'reglas')} de menos fuerza")
    return told
