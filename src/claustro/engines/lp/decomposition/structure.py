"""Splitting a goal programme into its blocks and the rows that join them.

A plan of a block is known to the rest of the model by its *measures*: what it adds to each shared
row, and then to each objective.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.model import Coefficients, Floats, Model, Row

_WIDEST_RANGE = 1e7  # of an objective's coefficients, once scaled


class GoalRows:
    """Rows whose deviations follow from their whole variables, with no need of a solver."""

    def __init__(self, rows: Sequence[Row], deviations: Sequence[int], scales: Floats) -> None:
        """Take each row divided by its scale. `deviations` lists their fractional variables."""
        self.lower = np.array([row.lower for row in rows], float) / scales
        self.upper = np.array([row.upper for row in rows], float) / scales
        self.coefficients = dense([row.terms for row in rows], deviations) / scales[:, None]
        if np.any(np.count_nonzero(self.coefficients, axis=0) != 1):
            raise ValueError("a fractional variable must be the deviation of a single row")
        _, self.row_of = np.nonzero(self.coefficients.T)
        room = 1e-6 / scales
        may_lack = (self.coefficients > 0).any(axis=1)
        may_exceed = (self.coefficients < 0).any(axis=1)
        # The range of activities that deviations can mend.
        self.least = np.where(may_lack, -np.inf, self.lower - room - 1e-12 * abs(self.lower))
        self.most = np.where(may_exceed, np.inf, self.upper + room + 1e-12 * abs(self.upper))

    def admits(self, activities: Floats) -> NDArray[np.bool_]:
        """Return, for each line of activities, whether deviations can make every row hold."""
        holds = (self.least <= activities) & (activities <= self.most)
        return np.asarray(holds.all(axis=1))

    def deviations(self, activities: Floats) -> Floats:
        """Return the least deviations for each line of activities."""
        coefficients = self.coefficients.sum(axis=0)
        limits = np.where(coefficients > 0, self.lower[self.row_of], self.upper[self.row_of])
        needed = (limits - activities[:, self.row_of]) / coefficients
        return np.where(needed > 1e-10, needed, 0.0)


@dataclass(frozen=True)
class BlockModel:
    """One block: its own model, with the whole variables first, and how it is measured."""

    columns: list[int]  # of its variables, in the full model
    whole_count: int
    model: Model
    matrix: Floats  # of its rows, over the whole variables
    goal_rows: GoalRows
    measures: Floats  # a line per measure, over all its variables

    def completed(self, wholes: Floats) -> Floats:
        """Return the lines of whole values that satisfy the block, each with its deviations."""
        activities = wholes @ self.matrix.T
        valid = self.goal_rows.admits(activities)
        return np.hstack([wholes[valid], self.goal_rows.deviations(activities[valid])])


@dataclass(frozen=True)
class Centre:
    """The shared rows, and their deviations."""

    columns: list[int]  # of those deviations, in the full model
    goal_rows: GoalRows
    measures: Floats  # a line per measure, over those deviations

    @property
    def row_count(self) -> int:
        return len(self.goal_rows.lower)

    def first_levels(self) -> NDArray[np.intp]:
        """Return, for each shared row, the first objective on which it has any bearing."""
        rows = self.goal_rows
        costs = self.measures[self.row_count :]
        levels = np.full(self.row_count, len(costs), np.intp)
        for level, deviation in zip(*np.nonzero(costs), strict=True):
            levels[rows.row_of[deviation]] = min(levels[rows.row_of[deviation]], level)
        levels[np.isfinite(rows.least) | np.isfinite(rows.most)] = 0
        return levels


class Structure(NamedTuple):
    """A split model. Each objective's measure is its value divided by its scale."""

    blocks: Sequence[BlockModel]
    centre: Centre
    objective_scales: Floats


def split(
    model: Model, objectives: Sequence[Coefficients], groups: Sequence[Sequence[int]]
) -> Structure:
    """Return the model as a block for each group of whole variables, and the rows that they share.

    Every other variable must be a deviation: not negative, and in a single row.
    """
    group_of = {column: number for number, group in enumerate(groups) for column in group}
    own_rows, shared = _own_and_shared(model.rows, group_of, len(groups))

    def deviations_in(rows: Sequence[Row]) -> list[int]:
        return [column for row in rows for column in row.terms if column not in group_of]

    row_scales = np.array([_row_scale(row, group_of) for row in shared])
    objective_scales = np.array([_objective_scale(objective) for objective in objectives])
    measured = [*(row.terms for row in shared), *objectives]
    measures = dense(measured, range(len(model.variables)))
    measures /= np.concatenate([row_scales, objective_scales])[:, None]
    blocks = [
        _block(model, group, deviations_in(rows), rows, measures)
        for group, rows in zip(groups, own_rows, strict=True)
    ]
    central = deviations_in(shared)
    centre = Centre(central, GoalRows(shared, central, row_scales), measures[:, central])
    return Structure(blocks, centre, objective_scales)


def dense(lines: Sequence[Coefficients], columns: Sequence[int]) -> Floats:
    """Return the matrix of these terms over these columns."""
    values = [[terms.get(column, 0.0) for column in columns] for terms in lines]
    return np.array(values, float).reshape(len(lines), len(columns))


def as_terms(coefficients: Floats, columns: Sequence[int] | None = None) -> dict[int, float]:
    """Return the coefficients that are not zero, under these columns or else their positions."""
    keys = range(len(coefficients)) if columns is None else columns
    return {key: value for key, value in zip(keys, coefficients.tolist(), strict=True) if value}


def _block(
    model: Model,
    wholes: Sequence[int],
    deviations: Sequence[int],
    rows: Sequence[Row],
    measures: Floats,
) -> BlockModel:
    columns = [*wholes, *deviations]
    position = {column: own for own, column in enumerate(columns)}
    renumbered = [
        row._replace(terms={position[column]: value for column, value in row.terms.items()})
        for row in rows
    ]
    return BlockModel(
        columns=columns,
        whole_count=len(wholes),
        model=Model([model.variables[column] for column in columns], renumbered),
        matrix=dense([row.terms for row in rows], wholes),
        goal_rows=GoalRows(rows, deviations, np.ones(len(rows))),
        measures=measures[:, columns],
    )


def _own_and_shared(
    rows: Sequence[Row], group_of: Mapping[int, int], group_count: int
) -> tuple[list[list[Row]], list[Row]]:
    """Return the rows that have whole variables of one group only, by group, and all the others."""
    own: list[list[Row]] = [[] for _ in range(group_count)]
    shared = []
    for row in rows:
        owners = {group_of[column] for column in row.terms if column in group_of}
        if len(owners) == 1:
            own[owners.pop()].append(row)
        else:
            shared.append(row)
    return own, shared


def _row_scale(row: Row, wholes: Container[int]) -> float:
    """Return the size of the largest coefficient that a row has on a whole variable."""
    return max((abs(value) for column, value in row.terms.items() if column in wholes), default=1.0)


def _objective_scale(objective: Coefficients) -> float:
    """Return the unit in which an objective's smallest coefficient is 1, so that none is lost."""
    sizes = [abs(value) for value in objective.values() if value] or [1.0]
    return max(min(sizes), max(sizes) / _WIDEST_RANGE)
