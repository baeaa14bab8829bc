"""Reversals: a department that would get fewer posts for doing better, or more for doing worse."""

from collections.abc import Iterator, Sequence
from itertools import groupby, product
from typing import NamedTuple

from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.criteria.criterion import Criterion
from claustro.faculty.posts.sizes import NOISE
from claustro.faculty.sheets.criteria import LESS
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.sentence import say

STEPS = (5, 10, 20)  # percent of an indicator's own value
_THIRDS = 1e-6  # a factor such as 0.3333333 stands for a third


class Effort(NamedTuple):
    """How far a search may go in a large faculty."""

    departments: int  # that are tried doing better, and as many doing worse
    shared_rows: int  # departments times the share-outs that are made again


QUICK = Effort(departments=50, shared_rows=4_000)
THOROUGH = Effort(departments=500, shared_rows=100_000)


class Trial(NamedTuple):
    """One indicator of one department, a little better or worse."""

    standing: Standing
    criterion: Criterion
    percent: int  # negative for doing worse, whichever way the indicator counts
    priority: float

    @property
    def harm(self) -> float:
        """How far the priority moves against the change. Negative where it follows it."""
        gain = self.priority - self.standing.priority
        return -gain if self.percent > 0 else gain

    @property
    def change_in_words(self) -> str:
        criterion = self.criterion
        name = say("«{}»", criterion.name)
        if criterion.meaning:
            name = f"{criterion.meaning} ({criterion.name})"
        direction = "más" if _rise(criterion, self.percent) > 0 else "menos"
        return say("un {} % {} en {}", abs(self.percent), direction, name)


class Reversal(NamedTuple):
    """A trial that moves a department's whole posts against its change."""

    trial: Trial
    before: float
    after: float

    @property
    def size(self) -> float:
        return abs(self.after - self.before)

    @property
    def effect_in_words(self) -> str:
        """Such as «bajaría de 3 cargos a 1 con un 20 % más en extensión (I2)»."""
        verb = "bajaría" if self.after < self.before else "subiría"
        before, after = positions_in_words(self.before), up_to_two_decimals(self.after)
        return say("{} de {} a {} con {}", verb, before, after, self.trial.change_in_words)


class Reversals(NamedTuple):
    """What a search found: a department's worst case each way, the largest first."""

    losses: Sequence[Reversal]  # for doing better
    gains: Sequence[Reversal]  # for doing worse
    is_complete: bool = True  # False where the effort ran out

    @property
    def departments(self) -> set[int]:
        return {each.trial.standing.at for each in (*self.losses, *self.gains)}


def find_reversals(allocation: Allocation, effort: Effort) -> Reversals:
    """Return the reversals of the whole posts, as one indicator of one department changes."""
    if allocation.policy.baremo:
        return Reversals([], [])
    posts = allocation.decision.equivalents
    inferred = [each for each in allocation.standings if each.department.given_priority is None]
    holders = sorted((each for each in inferred if posts[each.at]), key=lambda s: -posts[s.at])
    wanting = [each for each in inferred if each.department.deficit > posts[each.at]]
    changes = [
        *product(holders[: effort.departments], STEPS),
        *product(wanting[: effort.departments], [-step for step in STEPS]),
    ]
    search = _Search(allocation, shares=max(2, effort.shared_rows // len(posts)))
    suspects = _by_department(_harmful_trials(allocation, changes))
    found = sorted(search.reversals(suspects), key=lambda each: -each.size)
    tried_all = max(len(holders), len(wanting)) <= effort.departments
    return Reversals(
        losses=[each for each in found if each.trial.percent > 0],
        gains=[each for each in found if each.trial.percent < 0],
        is_complete=tried_all and search.is_complete,
    )


def _harmful_trials(allocation: Allocation, changes: Sequence[tuple[Standing, int]]) -> list[Trial]:
    """Return the trials whose priority moves against their change, from one batch of inference."""
    criteria = allocation.faculty.criteria
    axes = [axis for axis, criterion in enumerate(criteria) if criterion.is_actionable]
    cases = [(standing, axis, percent) for standing, percent in changes for axis in axes]
    if not cases:
        return []
    points = [_changed_point(each, axis, criteria[axis], percent) for each, axis, percent in cases]
    priorities = allocation.policy.engine.infer(points).tolist()
    trials = (
        Trial(standing, criteria[axis], percent, priority)
        for (standing, axis, percent), priority in zip(cases, priorities, strict=True)
    )
    return [trial for trial in trials if trial.harm > NOISE]  # never NaN, which no rule covers


def _changed_point(
    standing: Standing, axis: int, criterion: Criterion, percent: int
) -> list[float]:
    """Return the indicators with one changed before its cap, so that one far above it stays."""

    def changed(value: float) -> float:
        return value + abs(value) * _rise(criterion, percent) / 100

    point = standing.department.point
    if workings := standing.department.workings:
        point[axis] = criterion.value(changed(workings.figures[axis]))
    else:
        point[axis] = criterion.capped(changed(point[axis]))
    return point


def _rise(criterion: Criterion, percent: int) -> int:
    """Return the percent by which an indicator rises when it gets better by this percent."""
    return -percent if criterion.sense == LESS else percent


def _by_department(trials: Sequence[Trial]) -> list[list[Trial]]:
    """Return each department's trials of each way, those that move Sugeridos most going first."""
    runs = groupby(trials, key=lambda trial: (trial.standing.at, trial.percent > 0))
    groups = [list(group) for _, group in runs]

    def stake(group: Sequence[Trial]) -> float:
        return max(trial.harm for trial in group) * group[0].standing.department.deficit

    return sorted(groups, key=stake, reverse=True)


class _Search:
    """Shares the posts again with one priority changed, no more than so many times."""

    def __init__(self, allocation: Allocation, shares: int) -> None:
        self._allocation = allocation
        self._shares_left = shares
        self.is_complete = True

    def reversals(self, suspects: Sequence[Sequence[Trial]]) -> Iterator[Reversal]:
        """Yield each group's largest reversal, with the smallest change that makes it."""
        self.is_complete = len(suspects) <= self._shares_left
        worst = [
            (self._reversal(max(group, key=lambda trial: trial.harm)), group)
            for group in suspects[: self._shares_left]
        ]
        for reversal, group in worst:
            if reversal:
                yield self._mildest(reversal, group)

    def _mildest(self, worst: Reversal, trials: Sequence[Trial]) -> Reversal:
        for step in STEPS[: STEPS.index(abs(worst.trial.percent))]:
            alike = [trial for trial in trials if abs(trial.percent) == step]
            if alike and self._shares_left > 0:
                milder = self._reversal(max(alike, key=lambda trial: trial.harm))
                if milder and milder.size >= worst.size:
                    return milder
        return worst

    def _reversal(self, trial: Trial) -> Reversal | None:
        self._shares_left -= 1
        decision, department = self._allocation.decision, trial.standing.at
        priorities = list(decision.priorities)
        priorities[department] = trial.priority
        other = self._allocation.decision_with(priorities, decision.deficits)
        before = decision.equivalents[department]
        after = other.equivalent_of(other.approved[department])
        against = before - after if trial.percent > 0 else after - before
        # Less than the smallest post is only the rounding's choice of other dedications.
        if against >= min(decision.terms.factors.values()) - _THIRDS:
            return Reversal(trial, before, after)
        return None
