"""Equations that fractions can meet and whole numbers "step over", such as 2x − 2y = 1.

Without bounds, branching never ends on them. They may be hidden: an exact quota on two head counts,
each of which follows from whole hires, is such an equation once the head counts are substituted.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from claustro.engines.lp.checking.proofs import TOLERANCE
from claustro.engines.lp.model import Model, Row

_MOST_WORK = 200_000  # coefficients rewritten, after which the search gives up
_CLEAR = 100  # a cut is made only where a row is missed by this many times its doubt
_LARGEST_DENOMINATOR = 10**4


@dataclass
class _Span:
    """lower ≤ Σ terms ≤ upper, in exact fractions. Its limits may be off by `doubt`."""

    terms: dict[int, Fraction]
    lower: Fraction
    upper: Fraction
    doubt: float

    def substitute(self, variable: int, equation: "_Span") -> None:
        """Subtract the multiple of an equation that takes the variable out."""
        factor = self.terms[variable] / equation.terms[variable]
        self.add(-factor, equation.terms)
        self.lower -= factor * equation.lower
        self.upper -= factor * equation.lower
        self.doubt += abs(factor) * equation.doubt

    def add(self, factor: Fraction, terms: dict[int, Fraction]) -> None:
        for column, value in terms.items():
            self.terms[column] = self.terms.get(column, 0) + factor * value
            if not self.terms[column]:
                del self.terms[column]


def has_no_whole_point(model: Model) -> bool:
    """Return whether the rows that are limited on both sides have no solution in whole numbers.

    True is a proof. False is not, since bounds and the other rows are left out.
    """
    return _substituted(model, slacks=()).is_impossible()


def with_rounding_cuts(model: Model, slacks: Collection[int]) -> Model:
    """Return the model with rows that say how far from 0 whole numbers push these slacks.

    They are Gomory's cuts, and leave out no solution. Without them the least slack of an equation
    that is stepped over might never be proven. A slack is continuous and not negative.
    """
    if not model.has_integers:
        return model
    cuts = (_cut(span, slacks) for span in _substituted(model, slacks).spans)
    return Model(model.variables, [*model.rows, *filter(None, cuts)])


def _substituted(model: Model, slacks: Collection[int]) -> "_System":
    """Return what the two-sided rows say of the whole variables and these slacks alone."""
    kept = {column for column, variable in enumerate(model.variables) if variable.whole} | set(
        slacks
    )
    rows = _binding(_two_sided(model.with_fixed_terms_moved().rows), kept)
    system = _System([_exact(row) for row in rows], kept)
    system.eliminate_continuous()
    return system


def _cut(span: _Span, slacks: Collection[int]) -> Row | None:
    """Return the cut of a row whose whole terms step over its range, and None for any other."""
    whole = [value for column, value in span.terms.items() if column not in slacks]
    if not whole or len(whole) == len(span.terms):
        return None
    step = _step(whole)
    below = span.lower % step
    above = step - below - (span.upper - span.lower)
    if min(below, above) <= _CLEAR * span.doubt:
        return None
    terms = {}
    for column, value in span.terms.items():
        if column in slacks:
            distance = below if value > 0 else above
            terms[column] = float(abs(value) / distance)
    return Row(terms, lower=1.0)


def _two_sided(rows: Sequence[Row]) -> list[Row]:
    """Return the rows with two limits, and those that two parallel rows make between them."""
    found = []
    one_sided: dict[frozenset[int], list[Row]] = {}  # by their variables
    for row in rows:
        terms = {column: value for column, value in row.terms.items() if value}
        if not terms:
            continue
        if _has_both_limits(row):
            found.append(row._replace(terms=terms))
        else:
            one_sided.setdefault(frozenset(terms), []).append(row._replace(terms=terms))
    for alike in one_sided.values():
        if len(alike) > 1:
            found += filter(_has_both_limits, _parallel_rows_merged(alike))
    return found


def _has_both_limits(row: Row) -> bool:
    return math.isfinite(row.upper - row.lower)


def _parallel_rows_merged(rows: Sequence[Row]) -> list[Row]:
    """Return one row, with the tightest limits, for each set of rows that are proportional."""
    by_shape: dict[tuple[tuple[int, str], ...], Row] = {}
    for row in rows:
        first = min(row.terms)
        shape = tuple(
            (column, f"{row.terms[column] / row.terms[first]:.12g}") for column in sorted(row.terms)
        )
        kept = by_shape.setdefault(shape, row)
        ratio = kept.terms[first] / row.terms[first]
        lower, upper = sorted((ratio * row.lower, ratio * row.upper))
        by_shape[shape] = kept._replace(lower=max(kept.lower, lower), upper=min(kept.upper, upper))
    return list(by_shape.values())


def _binding(rows: list[Row], kept: Collection[int]) -> list[Row]:
    """Return the rows, less those that a continuous variable of their own can always meet."""
    while True:
        uses = Counter(column for row in rows for column in row.terms if column not in kept)
        binding = [row for row in rows if all(uses[column] != 1 for column in row.terms)]
        if len(binding) == len(rows):
            return rows
        rows = binding


def _exact(row: Row) -> _Span:
    """Return a row in fractions, in a unit that makes its coefficients simple if there is one."""
    unit = min(map(abs, row.terms.values()))
    if not all(_simple(value / unit) for value in row.terms.values()):
        unit = 1.0
    terms = {column: _meant(value / unit) for column, value in row.terms.items()}
    doubt = TOLERANCE * max(map(abs, [row.lower, row.upper, *row.terms.values()])) / unit
    return _Span(terms, _meant(row.lower / unit), _meant(row.upper / unit), doubt)


def _meant(value: float) -> Fraction:
    """Return the fraction that the author of a number most likely meant."""
    return _simple(value) or Fraction(f"{value:.14g}")


@lru_cache(maxsize=1024)
def _simple(value: float) -> Fraction | None:
    """Return the plain fraction that a number stands for: 3/5 for 1 − 0.4, and 1/3 for 0.333…."""
    simple = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return simple if math.isclose(simple, value, rel_tol=1e-14) else None


class _System:
    """Rows in exact fractions, from which variables are eliminated one at a time."""

    def __init__(self, spans: list[_Span], kept: Collection[int]) -> None:
        self.spans = spans
        self._kept = kept
        self._work = 0

    def eliminate_continuous(self) -> None:
        """Solve equations for their continuous variables, and keep the rows left without any."""
        for span in sorted(self.spans, key=lambda each: len(each.terms)):
            variable = next((column for column in span.terms if column not in self._kept), None)
            if variable is not None and span.lower == span.upper and self._work < _MOST_WORK:
                self._solve_for(variable, span)
        self.spans = [
            each for each in self.spans if all(column in self._kept for column in each.terms)
        ]

    def is_impossible(self) -> bool:
        """Return whether some row is stepped over, alone or once the equations are solved."""
        while self._work < _MOST_WORK:
            if not all(map(_round_inwards, self.spans)):
                return True
            equations = (each for each in self.spans if each.terms and each.lower == each.upper)
            equation = next((each for each in equations if not each.doubt), None)
            if equation is None or len(self.spans) == 1:
                break
            self._solve_for(self._reduce(equation), equation)
            self._work += sum(len(each.terms) for each in self.spans)
        return False

    def _reduce(self, equation: _Span) -> int:
        """Return a variable whose coefficient divides all the equation's others.

        Until there is one, variables are changed in every row, as in Euclid's algorithm.
        """
        while True:
            variable = min(equation.terms, key=lambda column: abs(equation.terms[column]))
            least = equation.terms[variable]
            if all(value % least == 0 for value in equation.terms.values()):
                return variable
            quotients = {
                column: Fraction(value // least)
                for column, value in equation.terms.items()
                if column != variable
            }
            for span in self.spans:
                if variable in span.terms:
                    span.add(-span.terms[variable], quotients)
                    self._work += len(quotients)

    def _solve_for(self, variable: int, equation: _Span) -> None:
        self.spans = [each for each in self.spans if each is not equation]
        for span in self.spans:
            if variable in span.terms:
                span.substitute(variable, equation)
                self._work += len(equation.terms)


def _step(coefficients: Collection[Fraction]) -> Fraction:
    """Return the greatest common divisor: whole variables give just its multiples."""
    return Fraction(
        math.gcd(*(each.numerator for each in coefficients)),
        math.lcm(*(each.denominator for each in coefficients)),
    )


def _round_inwards(span: _Span) -> bool:
    """Move the limits to values that whole numbers can give, and return whether any is left."""
    if not span.terms:
        return True  # whether it holds has nothing to do with whole numbers
    step = _step(span.terms.values())
    doubt = Fraction(span.doubt)
    if 2 * doubt < step:
        span.lower = math.ceil((span.lower - doubt) / step) * step
        span.upper = math.floor((span.upper + doubt) / step) * step
        span.doubt = 0.0
        return span.lower <= span.upper
    return True
