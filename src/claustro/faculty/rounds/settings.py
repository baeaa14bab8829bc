"""A round's policy and circumstances as short texts, which Política anterior keeps."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.criteria.criterion import PAPER_PARAMETERS
from claustro.faculty.policy.policy import Policy
from claustro.faculty.records.parameters import PERIOD
from claustro.faculty.records.sheets import WEIGHTING
from claustro.faculty.sheets import decision, methods
from claustro.faculty.sheets import previous_round as sheets
from claustro.faculty.sheets.criteria import CRITERIA
from claustro.faculty.sheets.policy import RULES, SCORES, SETS
from claustro.reports.provenance import fingerprint
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.number_text import spanish_number
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

# What says which data are evaluated. They change with every round, and are no policy.
DATES: tuple[AnyColumn, ...] = (parameters.YEAR, parameters.CUT_DATE, PERIOD)
_OWN_DEDICATIONS = "Dedicaciones propias"
_WEIGHTS = "Pesos del baremo"
_BY_CODE = (CRITERIA.name, SETS.name, RULES.name, SCORES.name, WEIGHTING.name, _OWN_DEDICATIONS)
_SHARING: tuple[AnyColumn, ...] = (
    parameters.SHARING,
    parameters.GUARANTEE,
    parameters.TIE_DECIMALS,
    decision.ROUNDING,
    parameters.POST_KINDS,
    *parameters.POST_FACTORS,
)
_OPERATORS = [
    each for each in methods.PARAMETERS if each not in (methods.INFERENCE, methods.RULE_ORIGIN)
]


class PolicyChange(NamedTuple):
    """An aspect of the policy that differs between two rounds."""

    aspect: str
    before: str
    now: str

    @property
    def in_words(self) -> str:
        if self.aspect in _BY_CODE:
            return say("el contenido de «{}»", self.aspect)
        before, now = self.before or "en blanco", self.now or "en blanco"
        return say("{}, de «{}» a «{}»", self.aspect, before, now)


def policy_settings(allocation: Allocation, book: Book) -> dict[str, str]:
    """Return each aspect of the policy that acts on this allocation, under its name.

    A constant is given by its value, and a sheet by its fingerprint.
    """
    constants = allocation.constants
    settings = {methods.INFERENCE.name: "prioridades dadas"}
    if allocation.infers:
        settings = _priority_settings(allocation.policy, constants)
    settings |= _as_texts(_SHARING, constants)
    if allocation.faculty.from_records:
        idle = {*DATES, *PAPER_PARAMETERS} if allocation.faculty.criteria.are_own else set(DATES)
        behind_deficit = [*parameters.RECORD_PARAMETERS, parameters.HOURS_PER_POSITION]
        settings |= _as_texts((each for each in behind_deficit if each not in idle), constants)
        settings[WEIGHTING.name] = _code(book.peek(WEIGHTING))
        settings[_OWN_DEDICATIONS] = _code(book.equivalences.own_options_table())
    return settings


def _priority_settings(policy: Policy, constants: Constants) -> dict[str, str]:
    settings = {methods.INFERENCE.name: policy.method, CRITERIA.name: _code(policy.criteria.table)}
    if not policy.criteria.are_own:
        settings |= _as_texts([parameters.CAP], constants)
    if policy.baremo:
        settings[_WEIGHTS] = " / ".join(
            spanish_number(each.weight) for each in policy.baremo.indicators
        )
        return settings | _as_texts([methods.LEAST_PRIORITY], constants)
    settings[SETS.name] = _code(policy.sets)
    if policy.scores:
        settings[SCORES.name] = _code(policy.scores)
    else:
        settings[RULES.name] = _code(policy.rules)
    if policy.points:
        return settings
    in_force = methods.as_constants(policy.system.methods)
    settings |= {each.name: in_force[each.name] for each in _OPERATORS}
    return settings | _as_texts([methods.RULE_ORIGIN], constants)


def circumstances(allocation: Allocation) -> dict[str, str]:
    """Return what the round had to share out, and the dates of its records, by name."""
    constants = allocation.constants
    found = {parameters.POSITIONS.name: spanish_number(allocation.shares.available)}
    found |= _as_texts([decision.BUDGET], constants)
    if allocation.faculty.from_records:
        found |= _as_texts(DATES, constants)
    return found


def _as_texts(wanted: Iterable[AnyColumn], constants: Constants) -> dict[str, str]:
    texts = {}
    for parameter in wanted:
        value = constants.get(parameter)
        if isinstance(value, int | float):
            texts[parameter.name] = spanish_number(value)
        else:
            texts[parameter.name] = shown(value)
    return texts


def _code(table: Table | None) -> str:
    return fingerprint([table]) if table else ""


def settings_table(allocation: Allocation, book: Book) -> Table:
    """Return the sheet Política anterior."""
    settings = circumstances(allocation) | policy_settings(allocation, book)
    return Table.of(sheets.POLICY, [(name, text or None) for name, text in settings.items()])


def policy_changes(before: Mapping[str, str], now: Mapping[str, str]) -> list[PolicyChange]:
    """Return the aspects that differ, of those that acted in both rounds."""
    return [
        PolicyChange(aspect, before[aspect], text)
        for aspect, text in now.items()
        if before.get(aspect, text) != text
    ]
