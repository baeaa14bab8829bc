"""Each department's priority: by Mamdani's inference, by Sugeno's, or as a sum of points."""

from collections.abc import Collection, Mapping

import numpy as np
import skfuzzy

from claustro.verification.baremo import Baremo
from claustro.verification.book import Book, NotRecomputed
from claustro.verification.cells import name, one_of
from claustro.verification.rules import (
    OPERATORS,
    Memberships,
    grade,
    rules_from_points,
    scores_of,
    written_rules,
)
from claustro.verification.sets import Array, FuzzySet, sets_of

EXACT = 0.001  # the tolerance, in points of priority, where the report comes from no grid
_DEFUZZIFIERS = {
    "centroide": "centroid",
    "bisectriz": "bisector",
    "media de los máximos": "mom",
    "menor de los máximos": "som",
    "mayor de los máximos": "lom",
}
_BY_MAXIMUM = ("mom", "som", "lom")
_NO_CLEAR_MAXIMUM = (
    "La defusificación por los máximos solo se recalcula con triángulos y trapecios en la "
    "prioridad, y con Agregación «máximo». Si no, su resultado depende del redondeo."
)


def policy_of(book: Book, indicators: list[str]) -> "Policy | Baremo":
    """Return what gives the priorities, by the constant Inferencia."""
    if book.constant("Inferencia", name) == "baremo":
        return Baremo(book)
    return Policy(book, indicators)


class Policy:
    """A report's sets, rules and methods. `tolerance` is the error that its grid may make."""

    def __init__(self, book: Book, indicators: list[str]) -> None:
        self._book = book
        self._sets = {indicator: sets_of(book, indicator) for indicator in indicators}
        self._method = self._choice("Inferencia", "Mamdani", "Sugeno", "Suma de puntos")
        self.tolerance = EXACT
        if self._method == "Suma de puntos":
            return
        is_written = self._choice("Origen de las reglas", "Reglas", "Puntuación") == "Reglas"
        self._rules = written_rules(book.sheet("Reglas"), indicators) if is_written else []
        usual_and = "producto" if self._method == "Sugeno" else "mínimo"
        self._connectives = {
            "y": OPERATORS[book.constant("Operador Y", one_of("mínimo", "producto"), usual_and)],
            "o": OPERATORS[self._choice("Operador O", "máximo", "suma probabilística")],
        }
        self._implication = self._choice("Implicación", "mínimo", "producto")
        self._aggregation = self._choice("Agregación", "máximo", "suma", "suma probabilística")
        self._defuzzifier = "centroid"
        if self._method == "Mamdani":
            self._defuzzifier = _DEFUZZIFIERS[self._choice("Defusificación", *_DEFUZZIFIERS)]
        outputs = sets_of(book, "Prioridad")
        self._grid, self.tolerance = self._grid_and_tolerance(outputs.values())
        self._curves = {term: each.at(self._grid) for term, each in outputs.items()}
        self._centroids: dict[str, float] = {}

    def priority(self, values: Mapping[str, float]) -> float:
        values = {key: round(each, 10) for key, each in values.items()}  # 100.0…01 is in no set
        memberships = {
            indicator: {
                term: each.at(np.array([values[indicator]]))[0] for term, each in sets.items()
            }
            for indicator, sets in self._sets.items()
        }
        if self._method == "Suma de puntos":
            return self._sum_of_points(memberships)
        fired = self._fired(memberships)
        if not fired:
            raise NotRecomputed("Hay un departamento en el que no se cumple ninguna regla.")
        return self._sugeno(fired) if self._method == "Sugeno" else self._mamdani(fired)

    def _sum_of_points(self, memberships: Memberships) -> float:
        total = 0.0
        for indicator, grades in memberships.items():
            scores = scores_of(self._book, indicator, grades)
            total += sum(grades[term] * scores[term].points for term in grades)
        return total

    def _fired(self, memberships: Memberships) -> list[tuple[str, float]]:
        """Return the conclusion and the strength of each rule that holds at all."""
        fired = []
        for rule in self._rules or rules_from_points(self._book, memberships):
            grades = [grade(term, memberships[each]) for each, term in rule.conditions.items()]
            strength = rule.weight * self._connectives[rule.connective](grades or [1])
            if strength > 0:
                fired.append((rule.conclusion, strength))
        return fired

    def _sugeno(self, fired: list[tuple[str, float]]) -> float:
        terms, strengths = zip(*fired, strict=True)
        for term in set(terms) - set(self._centroids):
            self._centroids[term] = self._defuzzified(grade(term, self._curves))
        return float(np.average([self._centroids[term] for term in terms], weights=strengths))

    def _mamdani(self, fired: list[tuple[str, float]]) -> float:
        imply, join = OPERATORS[self._implication], OPERATORS[self._aggregation]
        if self._aggregation == "máximo":  # only each term's strongest rule counts
            fired = list(dict(sorted(fired)).items())
        height = np.zeros_like(self._grid)
        for term, strength in fired:
            implied = imply([np.full_like(self._grid, strength), grade(term, self._curves)])
            height = join([height, implied])
        return self._defuzzified(height)

    def _defuzzified(self, height: Array) -> float:
        if not height.any():
            raise NotRecomputed("Un conjunto de la prioridad queda fuera de 0 a 100.", "Conjuntos")
        level = (height / height.max()).round(12)  # so that a plateau is level
        return float(skfuzzy.defuzz(self._grid, level, self._defuzzifier))

    def _grid_and_tolerance(self, outputs: Collection[FuzzySet]) -> tuple[Array, float]:
        even = np.linspace(0, 100, 10_001)
        corners = np.array([corner for each in outputs for corner in each.parameters])
        is_straight = all(each.shape in ("triangular", "trapezoidal") for each in outputs)
        is_plain = is_straight and self._aggregation == "máximo"
        if self._defuzzifier in _BY_MAXIMUM:  # these pick points of the grid, 0.01 apart
            if not is_plain:
                raise NotRecomputed(_NO_CLEAR_MAXIMUM, "Constantes")
            return np.union1d(even, corners.clip(0, 100)), 0.02
        # Points close to each corner keep vertical sides and faint rules exact.
        steps = np.logspace(-9, -2, 30)
        grid = np.union1d(even, np.add.outer(corners, [*-steps, 0, *steps]).clip(0, 100))
        # In all other cases the report comes from a grid too.
        is_exact = is_plain and (self._implication, self._defuzzifier) == ("mínimo", "centroid")
        return grid, EXACT if is_exact else 0.005

    def _choice(self, constant: str, *options: str) -> str:
        return str(self._book.constant(constant, one_of(*options)))
