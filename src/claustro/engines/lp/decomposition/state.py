"""What a decomposition knows so far: its best solution, its bounds, and the levels it holds."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.decomposition.block import Block, Window, tolerance
from claustro.engines.lp.decomposition.master import Master
from claustro.engines.lp.decomposition.structure import Structure, as_terms
from claustro.engines.lp.levels import held_limit
from claustro.engines.lp.model import Floats, Model, Row

PROVEN = 2e-6  # a scaled objective this near to its bound is optimal
_NO_ROOM = 2e-5  # no more than what a solved level is given for rounding


class PriceProof(NamedTuple):
    """Prices, each block's least value at them, and the bound on the objective that follows."""

    weights: Floats
    least_values: Floats
    bound: float


class Allowance(NamedTuple):
    """How far above their least priced values the blocks may be, all together."""

    weights: Floats
    least_values: Floats  # per block
    room: float


class KnownSolution(NamedTuple):
    """A checked solution of the full model."""

    values: Floats
    objectives: Floats  # scaled


class SearchState:
    """The blocks and the centre of one model, with what has been found and proven of it."""

    def __init__(self, model: Model, structure: Structure) -> None:
        self._model = model
        self._centre = structure.centre
        self.blocks = [Block(form) for form in structure.blocks]
        self.master = Master(structure.centre)
        self.measures = np.zeros((len(self._centre.measures), len(model.variables)))
        self.measures[:, self._centre.columns] = self._centre.measures
        for form in structure.blocks:
            self.measures[:, form.columns] = form.measures
        self.best: KnownSolution | None = None
        self.bounds = np.zeros(len(structure.objective_scales))
        self.allowances: list[Allowance] = []  # one for each level that is held
        self._held = np.full(len(self.bounds), math.inf)
        self._cap_blocks()

    def aim(self, level: int) -> int:
        """Return the measure of a level's objective."""
        return self._centre.row_count + level

    def gap(self, level: int) -> float:
        """Return by how much a level of the best solution might still fall."""
        return self.best.objectives[level] - self.bounds[level] if self.best else math.inf

    def is_proven(self, level: int) -> bool:
        return self.gap(level) <= PROVEN + tolerance(self.bounds[level])

    def are_proven_before(self, level: int) -> bool:
        return all(map(self.is_proven, range(level)))

    def is_contradicted(self) -> bool:
        """Return whether the best solution is below a bound, which only a solver's fault allows."""
        return any(
            self.gap(level) < -1e-3 - 1e-9 * bound for level, bound in enumerate(self.bounds)
        )

    def raise_bound(self, level: int, bound: float) -> None:
        self.bounds[level] = max(self.bounds[level], bound)

    def consider(self, plans: Sequence[Floats] | None) -> KnownSolution | None:
        """Return the solution that these plans make, if it is valid, and keep it if it is best."""
        if plans is None:
            return None
        values = np.zeros(len(self._model.variables))
        for block, plan in zip(self.blocks, plans, strict=True):
            values[block.form.columns] = plan
        count = self._centre.row_count
        activities = self.measures[:count] @ values
        values[self._centre.columns] = self._centre.goal_rows.deviations(activities[None])[0]
        found = KnownSolution(values, self.measures[count:] @ values)
        if np.any(found.objectives > self._held + PROVEN) or self._model.checked(values) is None:
            return None
        if self.best is None or _precedes(found.objectives, self.best.objectives):
            self.best = found
        return found

    def hold(self, level: int, proof: PriceProof | None) -> None:
        """Keep the level from worsening, and leave out the plans that would worsen it."""
        assert self.best is not None
        aim = self.aim(level)
        self._held[level] = self._limit(level)
        if proof:
            room = max(0.0, self._held[level] - proof.bound)
            self.allowances.append(Allowance(proof.weights, proof.least_values, room + PROVEN))
            for block, window in zip(self.blocks, self._windows(level, proof), strict=True):
                block.narrow(window)
                block.settled(self.best.values[block.form.columns])
            is_priced = np.count_nonzero(proof.weights) > 1
            if room < _NO_ROOM and not is_priced and not self._centre.measures[aim].any():
                return  # each block is held at its own least, and a shared row would add nothing
        self.master.upper[aim] = self._held[level]

    def strengthened(self, level: int, proof: PriceProof | None) -> Model:
        """Return the full model with each block's windows. Its first rows are the centre's."""
        master = self.master
        rows = [
            Row(as_terms(self.measures[measure]), master.lower[measure], master.upper[measure])
            for measure in master.limited
        ]
        latest = self._windows(level, proof) if proof else []
        for position, block in enumerate(self.blocks):
            rows += block.rows_in_full_model(latest[position : position + 1])
        return Model(self._model.variables, rows)

    def _cap_blocks(self) -> None:
        """Keep each block from taking more of a hard row than the others could ever leave it."""
        most = self._centre.goal_rows.most
        for row in np.flatnonzero(np.isfinite(most)).tolist():
            least = np.array([block.least_use(row) for block in self.blocks])
            if np.isfinite(least).all() and least.sum() <= most[row]:
                for block, own in zip(self.blocks, least, strict=True):
                    block.cap(row, most[row] - least.sum() + own + PROVEN)

    def _windows(self, level: int, proof: PriceProof) -> list[Window]:
        """Return each block's range in the solutions that are no worse than the best one."""
        room = max(0.0, self._limit(level) - proof.bound)
        return [Window(proof.weights, least, least + room) for least in proof.least_values]

    def _limit(self, level: int) -> float:
        if self.best is None:
            return math.inf
        return held_limit(self.best.objectives[level], has_integers=True)


def _precedes(some: Floats, others: Floats) -> bool:
    """Return whether the first objective in which two solutions differ is lower in the first."""
    differences = (some - others)[abs(some - others) > PROVEN]
    return bool(len(differences) and differences[0] < 0)
