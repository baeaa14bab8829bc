"""The rules that fire for a department: those of Reglas, or those that Puntuación stands for."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from claustro.verification.book import Book, NotRecomputed, Sheet
from claustro.verification.cells import name, number, one_of, signed

Memberships: TypeAlias = Mapping[str, Mapping[str, float]]  # by indicator, and then by term
Operator: TypeAlias = Callable[[Any], Any]  # joins a list of numbers, or of curves

OPERATORS: dict[str, Operator] = {
    "mínimo": lambda grades: np.min(grades, axis=0),
    "producto": lambda grades: np.prod(grades, axis=0),
    "máximo": lambda grades: np.max(grades, axis=0),
    "suma": lambda grades: np.sum(grades, axis=0),
    "suma probabilística": lambda grades: 1 - np.prod(1 - np.array(grades), axis=0),
}
_ANY_TERM = ("", "*", "cualquiera")


class Rule(NamedTuple):
    conditions: dict[str, str]  # by indicator
    conclusion: str
    weight: float = 1
    connective: str = "y"


class Score(NamedTuple):
    points: float
    ceiling: str
    joint_ceiling: str


def grade(term: str, grades: Mapping[str, Any]) -> Any:
    """Return the membership in a term, such as «bajo», or in its opposite, «no bajo»."""
    if term in grades:
        return grades[term]
    if term.startswith("no ") and term[3:] in grades:
        return 1 - grades[term[3:]]
    raise NotRecomputed(f"El término «{term}» no figura en Conjuntos.")


def written_rules(sheet: Sheet, indicators: Collection[str]) -> list[Rule]:
    rules = []
    for row in sheet.rows:
        terms = {indicator: sheet.value(row, indicator, name, "") for indicator in indicators}
        rules.append(
            Rule(
                conditions={each: term for each, term in terms.items() if term not in _ANY_TERM},
                conclusion=sheet.value(row, "Prioridad", name),
                weight=sheet.value(row, "Peso", number, 1),
                connective=sheet.value(row, "Conector", one_of("y", "o"), "y"),
            )
        )
    return rules


def scores_of(book: Book, variable: str, terms: Collection[str]) -> dict[str, Score]:
    """Return a variable's rows of Puntuación, which must include these terms."""
    sheet = book.sheet("Puntuación")
    scores = {
        sheet.value(row, "Término", name): Score(
            points=sheet.value(row, "Puntos", signed),
            ceiling=sheet.value(row, "Tope", name, ""),
            joint_ceiling=sheet.value(row, "Tope si hay varios", name, ""),
        )
        for row in sheet.rows
        if sheet.value(row, "Variable", name) == name(variable)
    }
    if not scores or not set(terms) <= set(scores):
        raise NotRecomputed(f"Faltan puntos de «{variable}».", sheet.title)
    return scores


def rules_from_points(book: Book, memberships: Memberships) -> Iterator[Rule]:
    """Yield a rule for each combination of the terms that a department is in."""
    needed = {term: score.points for term, score in scores_of(book, "Prioridad", []).items()}
    scores = {each: scores_of(book, each, grades) for each, grades in memberships.items()}
    held = [[term for term in grades if grades[term] > 0] for grades in memberships.values()]
    for terms in product(*held):
        conditions = dict(zip(memberships, terms, strict=True))
        chosen = [scores[indicator][term] for indicator, term in conditions.items()]
        yield Rule(conditions, _conclusion(chosen, needed))


def _conclusion(chosen: Sequence[Score], needed: Mapping[str, float]) -> str:
    """Return the highest term of the priority that these scores reach, under their ceilings.

    `needed` has the points that each term of the priority takes.
    """
    total = sum(score.points for score in chosen) + 1e-9
    for ceiling in _ceilings(chosen):
        total = min(total, grade(ceiling, needed))
    ladder = sorted(needed, key=needed.__getitem__)
    reached = [term for term in ladder if needed[term] <= total]
    return reached[-1] if reached else ladder[0]


def _ceilings(chosen: Sequence[Score]) -> list[str]:
    """Return every Tope, and every «Tope si hay varios» if more than one score has it."""
    ceilings = [score.ceiling for score in chosen if score.ceiling]
    joint = [score.joint_ceiling for score in chosen if score.joint_ceiling]
    if len(joint) > 1:
        ceilings += joint
    return ceilings
