"""Planning the whole horizon at once, as one linear programme."""

from collections import defaultdict
from math import ceil

import numpy as np

from claustro.engines.lp.builder import Expression, ModelBuilder, total
from claustro.engines.lp.levels import minimise_in_order
from claustro.engines.lp.model import Floats, Model, SolverFailure, Status
from claustro.engines.lp.solver import Solver
from claustro.jobs.projection.outlook import NOISE, Outlook, Plan, positive_part
from claustro.tables.progress import Progress

_LEVELS = ("el menor déficit", "los cargos justos", "el año de cada cargo", "los empates")
_NEARLY_WHOLE = 1e-6


def whole_horizon(
    outlook: Outlook, guaranteed: Floats, solver: Solver, progress: Progress
) -> tuple[Plan | None, Status]:
    """Return the plan of least weighted deficit, and then of fewest positions.

    Of those it opens each position as late as it can, and then treats equal priorities alike.
    No department falls behind what it is `guaranteed` year by year. There is no plan if the
    time ran out before one was found. Raises SolverFailure.
    """
    programme = _Programme(outlook, guaranteed)
    objectives = [
        programme.weighted_deficit(),
        total(each[-1] for each in programme.opened),
        total(each for row in programme.opened for each in row),
    ]
    if not outlook.terms.whole:
        unevenness = programme.unevenness()
        if unevenness.terms:
            objectives.append(unevenness)
    columns = np.array([[next(iter(each.terms)) for each in row] for row in programme.opened])

    def solve(model: Model) -> tuple[Floats | None, Status]:
        outcome = minimise_in_order(
            model,
            [each.terms for each in objectives],
            solver,
            on_level=lambda level: progress(f"planificando el horizonte: {_LEVELS[level]}"),
        )
        if outcome.values is not None:
            return outcome.values[columns], outcome.status
        if outcome.status is not Status.TIME_LIMIT:
            raise SolverFailure("no plan, though opening only what is guaranteed is one")
        return None, outcome.status

    # Every vertex is whole, so the relaxed model suffices unless the solver's rounding spoils it.
    so_far, status = solve(programme.build.model.relaxed())
    if outlook.terms.whole and so_far is not None:
        if np.abs(so_far - so_far.round()).max() < _NEARLY_WHOLE:
            so_far = so_far.round()
        else:
            so_far, status = solve(programme.build.model)
    if so_far is None:
        return None, status
    return Plan(outlook, positive_part(np.diff(so_far, prepend=0.0))), status


def tied_groups(outlook: Outlook) -> list[list[int]]:
    """Return the sets of departments whose deficits weigh the same."""
    groups = defaultdict(list)
    for department, weight in enumerate(outlook.weights.tolist()):
        if weight > 0 and outlook.shortfall[department].max() > NOISE:
            groups[round(weight, 9)].append(department)
    return [group for group in groups.values() if len(group) > 1]


class _Programme:
    """The linear programme. Its variables are the positions opened so far, for short rows."""

    def __init__(self, outlook: Outlook, guaranteed: Floats) -> None:
        self._outlook = outlook
        self.build = ModelBuilder()
        most = outlook.office_limit
        least = np.minimum(outlook.usable(np.cumsum(guaranteed, axis=1)), most)
        self.opened = [
            self._openings(name, least[department], most[department])
            for department, name in enumerate(outlook.names)
        ]
        self._limit_totals()
        self._deficits = {
            (department, year): self._deficit(department, year)
            for department, year in np.argwhere(outlook.shortfall > NOISE).tolist()
            if year >= outlook.terms.delay  # no plan changes the years before
        }

    def weighted_deficit(self) -> Expression:
        weights = self._outlook.weights.tolist()
        return total(
            weights[department] * deficit for (department, _), deficit in self._deficits.items()
        )

    def unevenness(self) -> Expression:
        """Return the sum, over years and ties, of the largest part of a shortfall left unmet."""
        largest = []
        for group in tied_groups(self._outlook):
            for year in range(len(self._outlook.years)):
                members = [
                    department for department in group if (department, year) in self._deficits
                ]
                if len(members) > 1:
                    part = self.build.variable("Mayor parte sin cubrir")
                    largest.append(part)
                    for department in members:
                        shortfall = float(self._outlook.shortfall[department, year])
                        self.build.require(
                            self._deficits[department, year] <= shortfall * part, "Empate"
                        )
        return total(largest)

    def _openings(self, name: str, least: Floats, most: Floats) -> list[Expression]:
        opened: list[Expression] = []
        for lower, upper in zip(least.tolist(), most.tolist(), strict=True):
            so_far = self.build.variable(
                f"Cargos de {name}", lower=lower, upper=upper, whole=self._outlook.terms.whole
            )
            if opened:
                self.build.require(so_far >= opened[-1], "Un cargo no se cierra")
            opened.append(so_far)
        return opened

    def _limit_totals(self) -> None:
        outlook = self._outlook
        carries_over = outlook.terms.carries_over
        pools = outlook.usable(np.cumsum(outlook.pool) if carries_over else outlook.pool)
        before = Expression()
        for year, pool in enumerate(pools.tolist()):
            so_far = total(row[year] for row in self.opened)
            drawn = so_far if carries_over else so_far - before
            self.build.require(drawn <= pool, "Cargos")
            limit = float(outlook.budget_limit[year])
            if np.isfinite(limit):
                self.build.require(so_far <= limit, "Presupuesto")
            before = so_far

    def _deficit(self, department: int, year: int) -> Expression:
        outlook = self._outlook
        shortfall = float(outlook.shortfall[department, year])
        hired = self.opened[department][year - outlook.terms.delay]
        deficit = self.build.variable(f"Déficit de {outlook.names[department]}")
        self.build.require(deficit + hired >= shortfall, "Déficit")
        enough = ceil(shortfall - NOISE)
        if outlook.terms.whole and enough - shortfall > NOISE:
            # The last post removes only a fraction. With this row every vertex is whole.
            fraction = shortfall - (enough - 1)
            self.build.require(deficit >= fraction * (enough - hired), "Último cargo")
        return deficit
