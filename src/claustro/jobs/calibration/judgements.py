"""The cases that a council has judged, and which of them contradict each other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from claustro.faculty.criteria.criterion import TARGET, Criteria
from claustro.faculty.indicators.activity import warn_if_fractions
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets.criteria import LESS, UP_TO_REQUIRED
from claustro.faculty.sheets.examples import CASE, PLACE, PRIORITY
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problem, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted

MOST_JUDGEMENTS = 1000
_HOW_TO_GET_CASES = "Para que Claustro proponga casos, pulse Avanzado > Proponer ejemplos."


def offering_cases(problem: Problem) -> Problem:
    """Return the problem with advice on how to get cases to judge."""
    remedy = problem.remedy + " " + _HOW_TO_GET_CASES
    return replace(problem, remedy=remedy, command_hint="O añada --ejemplos a la orden.")


class Judgement(NamedTuple):
    """A row of Ejemplos with a priority, a place in an order, or both."""

    record: int
    name: str
    values: Sequence[float]  # of the indicators, within their caps
    priority: float | None
    place: float | None


class Contradiction(NamedTuple):
    """A case that is no worse in any indicator than another, and was judged below it."""

    better: Judgement
    worse: Judgement
    is_by_priority: bool  # or else by place


def read_judgements(table: Table, policy: Policy, problems: Problems) -> list[Judgement]:
    """Return the judged rows of a sound Ejemplos. They are usable only if no error is reported."""
    pairs = list(zip(table[PRIORITY], table[PLACE], strict=True))
    judged = [record for record, pair in enumerate(pairs) if pair != (None, None)]
    unjudged = sorted(set(range(len(table))) - set(judged))
    judgements = [
        Judgement(
            record=record,
            name=table[CASE][record] or f"Fila {table.rows[record] + 1}",
            values=_values(table, record, policy, problems),
            priority=pairs[record][0],
            place=pairs[record][1],
        )
        for record in judged
    ]
    if fault := _why_not_enough(table, judgements, unjudged, len(policy.criteria)):
        problems.error(fault)
    elif unjudged:
        message = say("Hay {} sin juzgar, que no se usan.", counted(len(unjudged), "caso", "casos"))
        problems.warn(table.at(unjudged[0], PRIORITY, message, "Dé su Prioridad o su Puesto."))
    warn_if_fractions(table, judged, [PRIORITY], 1, problems)
    return judgements


def _values(table: Table, record: int, policy: Policy, problems: Problems) -> list[float]:
    values = []
    for criterion, variable in zip(policy.criteria, policy.system.inputs, strict=True):
        given = table.valid(criterion.column)[record]
        values.append(criterion.capped(given))
        if values[-1] < given:
            message = say("Pasa del tope; se toma {}.", spanish_number(values[-1]))
            problems.warn(table.at(record, criterion.column, message))
        if not variable.active_terms(values[-1:])[0]:
            message = say("Ningún conjunto de {} cubre ese valor.", criterion.name)
            remedy = "Corríjalo, o amplíe los conjuntos."
            problems.error(table.at(record, criterion.column, message, remedy))
    return values


def _why_not_enough(
    table: Table, judgements: Sequence[Judgement], unjudged: Sequence[int], indicators: int
) -> Problem | None:
    least = max(3, indicators + 1)
    if len(judgements) < least:
        found = counted(len(judgements), "caso juzgado", "casos juzgados")
        message = say(
            "Hay {}, y hacen falta al menos {}; conviene tener unas decenas.", found, least
        )
        if unjudged:
            return table.at(unjudged[0], PRIORITY, message, "Dé la Prioridad o el Puesto de más.")
        return offering_cases(table.at(len(table) - 1, PRIORITY, message, "Añada más."))
    if len(judgements) > MOST_JUDGEMENTS:
        first_extra = judgements[MOST_JUDGEMENTS].record
        remedy = f"Deje hasta {MOST_JUDGEMENTS}."
        return table.at(first_extra, PRIORITY, "Hay demasiados casos.", remedy)
    places = {each.place for each in judgements} - {None}
    only_placed = [each for each in judgements if each.priority is None]
    if only_placed and len(places) < 2:
        message = "Un solo puesto no ordena nada."
        remedy = "Dé puestos distintos a varios casos, o la Prioridad de este."
        return table.at(only_placed[0].record, PLACE, message, remedy)
    return None


def contradictions(judgements: Sequence[Judgement], criteria: Criteria) -> list[Contradiction]:
    """Return the pairs that no monotone policy can satisfy, the widest first."""
    values = np.array([each.values for each in judgements])
    is_no_worse = np.ones((len(values), len(values)), dtype=bool)  # the row's, than the column's
    for criterion, own in zip(criteria, values.T, strict=True):
        one, other = own[:, None], own[None, :]
        holds = one <= other if criterion.sense == LESS else one >= other
        if criterion.sense == UP_TO_REQUIRED:
            holds &= (one <= TARGET) | (one == other)
        is_no_worse &= holds
    # None becomes NaN, which is neither above nor below anything.
    priorities = np.array([each.priority for each in judgements], dtype=float)
    places = np.array([each.place for each in judgements], dtype=float)
    priority_gaps = np.where(is_no_worse, priorities[None, :] - priorities[:, None], 0)
    place_gaps = np.where(is_no_worse & ~(priority_gaps > 0), places[:, None] - places[None, :], 0)
    found = []
    for gaps in (priority_gaps, place_gaps):
        pairs = np.argwhere(gaps > 0)
        for better, worse in pairs[np.argsort(-gaps[gaps > 0], kind="stable")].tolist():
            found.append(
                Contradiction(judgements[better], judgements[worse], gaps is priority_gaps)
            )
    return found
