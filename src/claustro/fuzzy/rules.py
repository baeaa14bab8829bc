"""A rule base and the variables that it speaks of."""

from dataclasses import dataclass

from claustro.fuzzy.sets import Variable


@dataclass(frozen=True)
class Rule:
    """If each input is its term, the output is `conclusion`. Terms are indices; None is any."""

    conditions: tuple[int | None, ...]
    conclusion: int
    weight: float = 1.0


@dataclass(frozen=True)
class System:
    inputs: tuple[Variable, ...]
    output: Variable
    rules: tuple[Rule, ...]
