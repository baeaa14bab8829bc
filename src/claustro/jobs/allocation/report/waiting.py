"""What each department is told about its turns, and what would bring in one that got nothing."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from claustro.faculty.allocation import Allocation, Offer, Queued, Standing
from claustro.faculty.criteria.criterion import TARGET
from claustro.faculty.posts.turns import exceeds, running_cost
from claustro.faculty.sheets.criteria import LESS, UP_TO_REQUIRED
from claustro.jobs.allocation.report.decision_wording import (
    change_by_agreements,
    positions_in_words,
)
from claustro.tables.number_text import money, two_decimals, up_to_two_decimals
from claustro.tables.text import listed

_MOST_ADVISED = 30  # departments, the nearest to the cut; for each, priorities are inferred again
_STEPS = 50  # into which an indicator's range is cut to look for a change
_MOST_PLACES = 8


class _Change(NamedTuple):
    """A change of one indicator, and the priority that it gives."""

    steps: int
    axis: int
    value: float
    priority: float


class Waiting:
    """Says how each department stands in an allocation whose posts go by turns."""

    def __init__(self, allocation: Allocation) -> None:
        self._allocation = allocation
        self._rules = allocation.decision.rules
        self._turns: defaultdict[int, list[Queued]] = defaultdict(list)
        for queued in allocation.queue:
            self._turns[queued.standing.at].append(queued)
        firsts = [turns[0] for turns in self._turns.values() if not turns[0].is_given]
        self._advised = {queued.standing.at for queued in firsts[:_MOST_ADVISED]}
        contested = [q for q in allocation.queue if q.is_given and not q.turn.stage.is_agreed]
        self._last_given = contested[-1].turn if contested else None
        self._costs: list[float] = []
        if self._rules.budget is not None:
            self._costs = running_cost((q.turn for q in allocation.queue), self._rules.size)
        found = allocation.decision.turn_list
        self._barred = {turn.department for turn in found.barred} if found else set()

    def outcome(self, offer: Offer) -> str:
        """Return the outcome in a few words, to be read down a column."""
        department = offer.standing.at
        if offer.posts:
            return "Recibe cargos"
        if self._turns[department]:
            return "En espera"
        return "Nada: por acuerdo" if department in self._barred else "Nada: sin turno"

    def explained(self, offer: Offer) -> str:
        """Return what a department gets, by which turns, and what its next one would take."""
        turns = self._turns[offer.standing.at]
        given = [queued for queued in turns if queued.is_given]
        if not turns:
            sentences = [self._without_turns(offer.standing)]
        elif given:
            sentences = [f"Recibe {positions_in_words(offer.equivalent)}, {_places(given)}."]
            if len(given) < len(turns):
                sentences.append(f"Su siguiente turno {self._to_reach(turns[len(given)])}")
        else:
            sentences = [f"No recibe cargos. Su primer turno {self._to_reach(turns[0])}"]
            sentences += self._own_way_in(offer.standing)
        return " ".join(filter(None, [*sentences, change_by_agreements(offer)]))

    def in_brief(self, offer: Offer) -> str:
        """Return one sentence on what a department gets, or on what it would take to get a post."""
        turns = self._turns[offer.standing.at]
        if not turns:
            return self._without_turns(offer.standing)
        text = (
            f"Recibe {positions_in_words(offer.equivalent)}" if offer.posts else "No recibe cargos"
        )
        if offer.equivalent != offer.proposed:
            text += f" (sin los acuerdos recibiría {up_to_two_decimals(offer.proposed)})"
        if offer.posts:
            return f"{text}."
        return f"{text}: le llegaría el turno con {self._needs(turns[0])}."

    def _without_turns(self, standing: Standing) -> str:
        if standing.at in self._barred:
            return "No recibe cargos, porque lo impide un máximo acordado."
        if not standing.department.deficit:
            return "No recibe cargos, porque no tiene déficit."
        least = two_decimals(self._rules.size.unit / 2)
        return f"No recibe cargos: para tener un turno, su déficit debe llegar a {least}."

    def _to_reach(self, queued: Queued) -> str:
        """Return the end of a sentence: a turn's place, and what more it takes to get there."""
        return f"es el {queued.position}: entraría con {self._needs(queued)}."

    def _needs(self, queued: Queued) -> str:
        rules, needs = self._rules, []
        lacking = rules.size.positions(queued.position) - rules.available
        if lacking > 1e-9:
            needs.append(f"{positions_in_words(_rounded_up(lacking))} más")
        if rules.budget is not None:
            cost = max(self._costs[: queued.position])
            if exceeds(cost, rules.budget):
                needs.append(f"un presupuesto de {money(_rounded_up(cost))}")
        return listed(needs)

    def _own_way_in(self, standing: Standing) -> Iterator[str]:
        """Yield the priority that would give it a post, and one change that gives that priority."""
        if standing.at not in self._advised or self._last_given is None:
            return
        needed = self._priority_needed(standing)
        if needed is None:
            yield "Con su déficit, no entraría ni con la prioridad máxima."
            return
        if not self._gets_a_post(standing, needed):
            return
        text = f"También entraría con una prioridad de {two_decimals(needed)}"
        if standing.department.given_priority is not None:
            yield f"{text}."
        elif change := self._least_change(standing, needed):
            criterion = self._allocation.policy.criteria[change.axis]
            name = (
                f"{criterion.meaning} ({criterion.name})" if criterion.meaning else criterion.name
            )
            now = up_to_two_decimals(standing.department.point[change.axis])
            then = up_to_two_decimals(change.value)
            yield f"{text}: le bastaría llevar {name} de {now} a {then}."
        else:
            yield f"{text}, que no logra mejorando un solo indicador."

    def _priority_needed(self, standing: Standing) -> float | None:
        """Return the least priority, in hundredths, whose first turn beats the last one given."""
        assert self._last_given is not None
        rival, deficit = self._last_given.merit, standing.department.deficit

        def is_enough(hundredths: int) -> bool:
            return self._rules.turn(standing.at, 1, hundredths / 100, deficit).merit < rival

        least = bisect_left(range(10_001), True, key=is_enough)
        return least / 100 if least <= 10_000 else None

    def _gets_a_post(self, standing: Standing, priority: float) -> bool:
        """Beating the last turn is enough, unless a school's limit or the budget is in the way."""
        decision = self._allocation.decision
        if not decision.terms.agreements and decision.terms.budget is None:
            return True
        priorities = list(decision.priorities)
        priorities[standing.at] = priority
        return self._rules.share(priorities, decision.deficits).given[standing.at] > 0

    def _least_change(self, standing: Standing, needed: float) -> _Change | None:
        """Return the smallest improvement of one indicator in its hands that gives `needed`."""
        policy, point = self._allocation.policy, standing.department.point
        trials = [
            (steps, axis, value)
            for axis, criterion in enumerate(policy.criteria)
            if criterion.is_actionable
            for steps, value in enumerate(self._better_values(point[axis], axis))
        ]
        if not trials:
            return None
        points = np.tile(point, (len(trials), 1))
        for row, (_, axis, value) in enumerate(trials):
            points[row, axis] = value
        priorities = policy.engine.infer(points).tolist()
        changes = [_Change(*trial, each) for trial, each in zip(trials, priorities, strict=True)]
        return min((change for change in changes if change.priority >= needed), default=None)

    def _better_values(self, value: float, axis: int) -> list[float]:
        """Return round values of an indicator that are better than this one, the nearest first."""
        policy = self._allocation.policy
        low, high = policy.spans[axis]
        sense = policy.criteria[axis].sense
        marks = [round(mark, 2) for mark in np.linspace(low, high, _STEPS + 1).tolist()]
        if sense == LESS:
            return [mark for mark in reversed(marks) if mark < value]
        best = min(high, TARGET) if sense == UP_TO_REQUIRED else high
        return [mark for mark in marks if value < mark <= best]


def _places(given: Sequence[Queued]) -> str:
    if len(given) == 1:
        return f"en el turno {given[0].position}"
    if len(given) > _MOST_PLACES:
        return f"en {len(given)} turnos, entre el {given[0].position} y el {given[-1].position}"
    return f"en los turnos {listed([str(queued.position) for queued in given])}"


def _rounded_up(amount: float) -> float:
    """Return the amount with two decimals, and never less, so that typing it in is enough."""
    return float(np.ceil(100 * amount - 1e-6)) / 100
