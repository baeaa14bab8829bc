"""The list of turns, made by calling each time the department with the best claim to one more."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isclose
from typing import NamedTuple

from claustro.verification.agreements import Agreement

GUARANTEED, SUGGESTED, BEYOND = "Garantizado", "Sugerido", "Más allá de lo sugerido"
_STAGES = [GUARANTEED, SUGGESTED, BEYOND]


class Claimant(NamedTuple):
    name: str
    priority: float
    rounded: float  # the priority, as it is compared for ties
    deficit: float


class Turn(NamedTuple):
    department: str
    quotient: float
    stage: str


@dataclass(frozen=True)
class Precision:
    """How far apart two figures may be, in proportion to their size, and still count as equal."""

    noise: float

    def equal(self, one: float, other: float) -> bool:
        return isclose(one, other, rel_tol=self.noise, abs_tol=self.noise)

    def at_most(self, amount: float, limit: float) -> bool:
        return amount <= limit or self.equal(amount, limit)


@dataclass(frozen=True)
class _Claim:
    """A department's next turn. The lesser of two claims is the one that is served first."""

    turn: Turn
    standing: tuple[float, ...]  # the greater goes first, by the first figure that differs
    precision: Precision

    def __lt__(self, other: "_Claim") -> bool:
        for mine, theirs in zip(self.standing, other.standing, strict=True):
            if not self.precision.equal(mine, theirs):
                return mine > theirs
        return self.turn.department < other.turn.department


class Roll:
    """One calling of the turns. `unit` is a turn's size, and `guarantee` is g, from 0 to 1."""

    def __init__(
        self,
        claimants: Sequence[Claimant],
        agreements: Sequence[Agreement],
        unit: float,
        guarantee: float,
        precision: Precision,
    ) -> None:
        self._claimants, self._precision = claimants, precision
        self._unit, self._guarantee = unit, guarantee
        self._binding: dict[str, list[Agreement]] = {each.name: [] for each in claimants}
        for agreement in agreements:
            for department in agreement.departments:
                self._binding[department].append(agreement)
        self._called = Counter[str]()  # turns so far, by department
        self._counted = Counter[int]()  # the same, by row of Acuerdos

    def turns(self) -> Iterator[Turn]:
        """Yield the whole list, without the turns that a maximum bars."""
        for turn in self._call(lambda each: self._is_short(each, as_school=False)):
            yield turn._replace(stage="Mínimo del departamento")
        for turn in self._call(self._is_owed_by_school):
            yield turn._replace(stage="Mínimo de la escuela")
        yield from self._call(self._lacks)

    def _call(self, is_due: Callable[[Claimant], bool]) -> Iterator[Turn]:
        """Yield turns, the best claim first, until nobody is due one."""
        by_name: Mapping[str, Claimant] = {each.name: each for each in self._claimants}
        waiting = sorted(map(self._next_claim, self._claimants))
        while waiting:
            turn = heapq.heappop(waiting).turn
            claimant = by_name[turn.department]
            if is_due(claimant) and self._has_room(claimant):
                self._called[claimant.name] += 1
                self._counted.update(each.row for each in self._binding[claimant.name])
                heapq.heappush(waiting, self._next_claim(claimant))
                yield turn

    def _next_claim(self, claimant: Claimant) -> _Claim:
        quotient = claimant.priority * claimant.deficit / 100 / self._midpoint(claimant)
        stage, rank = BEYOND, 0.0
        if self._precision.at_most(1, quotient * self._guarantee):
            stage = GUARANTEED
        elif self._precision.at_most(1, quotient):
            stage, rank = SUGGESTED, claimant.rounded
        standing = (-_STAGES.index(stage), rank, quotient, claimant.priority, claimant.deficit)
        return _Claim(Turn(claimant.name, quotient, stage), standing, self._precision)

    def _midpoint(self, claimant: Claimant) -> float:
        """Return (k − ½)·u for the department's next turn."""
        return (self._called[claimant.name] + 0.5) * self._unit

    def _lacks(self, claimant: Claimant) -> bool:
        return self._precision.at_most(self._midpoint(claimant), claimant.deficit)

    def _is_short(self, claimant: Claimant, *, as_school: bool) -> bool:
        """Tell whether the department, or else its school, is still under an agreed minimum."""
        return any(
            not self._precision.at_most(each.least, self._counted[each.row] * self._unit)
            for each in self._binding[claimant.name]
            if each.is_school == as_school
        )

    def _is_owed_by_school(self, claimant: Claimant) -> bool:
        return self._lacks(claimant) and self._is_short(claimant, as_school=True)

    def _has_room(self, claimant: Claimant) -> bool:
        return all(
            self._precision.at_most((self._counted[each.row] + 1) * self._unit, each.most)
            for each in self._binding[claimant.name]
        )
