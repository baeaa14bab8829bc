"""The four ways to share a round: the rules or the baremo, by priority or in proportion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import fsum
from statistics import fmean

import numpy as np

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.equations import share_out
from claustro.faculty.policy.alternatives import baremo_of, fuzzy_policy_of
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.priority import priorities
from claustro.faculty.sheets.methods import BAREMO, MAMDANI
from claustro.jobs.allocation.analyses import Base
from claustro.jobs.allocation.analyses.random_errors import RandomErrors, within_limits
from claustro.tables.problems import Problem, Problems
from claustro.tables.sentence import say

RULES = "Reglas"
_SIMULATED_ROWS = 100_000  # departments times simulations, past which there are fewer of these
_FEWEST_RUNS = 30


@dataclass(frozen=True, eq=False)
class Option:
    """A policy with a way of sharing, and what it gives on the workbook's data and terms."""

    sharing: str  # a value of Reparto
    allocation: Allocation
    is_in_force: bool

    @property
    def policy_name(self) -> str:
        policy = self.allocation.policy
        if policy.baremo:
            return BAREMO
        if policy.is_default and policy.method == MAMDANI:
            return "Artículo"
        return RULES if policy.method == MAMDANI else policy.method

    @property
    def name(self) -> str:
        return f"{self.policy_name}, {self.sharing}"

    @property
    def posts(self) -> Sequence[float]:
        return self.allocation.decision.equivalents


def options_of(base: Base) -> tuple[list[Option], list[Problem]]:
    """Return the options that the workbook admits, and why it admits no other.

    The policy that is not in force may lack what it needs, such as the baremo's weights.
    """
    allocation, constants = base.allocation, base.allocation.constants
    has_baremo = allocation.policy.baremo is not None
    read_other = fuzzy_policy_of if has_baremo else baremo_of
    other = read_other(base.book, constants, allocation.faculty.points)
    gaps = Problems()
    policies = [(allocation.policy, allocation.priorities)]
    if other.policy:
        ranking = priorities(allocation.faculty.departments, other.policy, gaps)
        if not gaps.errors:
            policies.insert(0 if has_baremo else 1, (other.policy, ranking))
    guarantees = {
        parameters.BY_PRIORITY: constants[parameters.GUARANTEE] / 100,
        parameters.PROPORTIONAL: 1.0,
    }
    options = [
        Option(
            sharing=sharing,
            allocation=_under(allocation, policy, ranking, guarantee),
            is_in_force=policy is allocation.policy and sharing == constants[parameters.SHARING],
        )
        for policy, ranking in policies
        for sharing, guarantee in guarantees.items()
    ]
    missing = "las reglas" if has_baremo else "el baremo"
    reasons = [
        replace(each, message=say("No se puede comparar con {}. {}", missing, each.message))
        for each in (*other.errors, *gaps.errors)
    ]
    return options, reasons


def _under(
    allocation: Allocation, policy: Policy, ranking: Sequence[float], guarantee: float
) -> Allocation:
    decision = replace(allocation.decision, priorities=ranking, guarantee=guarantee)
    shares = share_out(
        ranking, decision.deficits, decision.available, decision.tie_decimals, guarantee
    )
    return replace(
        allocation, policy=policy, priorities=ranking, shares=shares, whole_posts=decision
    )


def posts_moved(before: Sequence[float], after: Sequence[float]) -> float:
    """Return the posts that change hands: those won or those lost, whichever are more."""
    changes = [new - old for old, new in zip(before, after, strict=True)]
    won = fsum(change for change in changes if change > 0)
    lost = -fsum(change for change in changes if change < 0)
    return round(max(won, lost), 9)


@dataclass(frozen=True)
class Unsteadiness:
    """The posts that each option moves, in simulations with the same errors for all."""

    moved: Mapping[Option, Sequence[float]]
    runs: int  # those that were tried, of which `counted` left no department without a rule

    @property
    def counted(self) -> int:
        return min(map(len, self.moved.values()))

    def mean(self, option: Option) -> float | None:
        return fmean(self.moved[option]) if self.counted else None

    def worst(self, option: Option) -> float | None:
        """Return the posts moved that 19 simulations in 20 do not pass."""
        if not self.counted:
            return None
        return float(np.quantile(self.moved[option], 0.95, method="higher"))


def unsteadiness(base: Base, options: Sequence[Option]) -> Unsteadiness:
    """Return how many posts move when the indicators and R are off by up to Variación."""
    allocation = base.allocation
    affordable = max(_FEWEST_RUNS, _SIMULATED_ROWS // len(allocation.priorities))
    runs = min(int(allocation.constants[parameters.RUNS]), affordable)
    errors = RandomErrors(allocation)
    draws = [(errors.indicators(), errors.deficits()) for _ in range(runs)]
    points = np.concatenate([indicators for indicators, _ in draws])
    rankings = {}
    for name, each in {option.policy_name: option.allocation for option in options}.items():
        rankings[name] = np.tile(np.array(each.priorities, dtype=float), (runs, 1))
        if errors.inferred:
            inferred = each.policy.engine.infer(within_limits(points, each.policy))
            rankings[name][:, errors.inferred] = inferred.reshape(runs, -1)
    moved: dict[Option, list[float]] = {option: [] for option in options}
    for run, (_, deficits) in enumerate(draws):
        if run % 100 == 0:
            base.progress(f"simulación {run + 1} de {runs}")
        if any(np.isnan(ranking[run]).any() for ranking in rankings.values()):
            continue
        for option in options:
            ranking = rankings[option.policy_name][run].tolist()
            decision = option.allocation.decision_with(ranking, deficits)
            moved[option].append(posts_moved(option.posts, decision.equivalents))
    return Unsteadiness(moved, runs)
