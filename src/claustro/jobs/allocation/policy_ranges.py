"""The policy that a formula is given as ranges, parsed once for all the cells."""

from collections.abc import Hashable
from functools import lru_cache

from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.faculty import parameters
from claustro.faculty.allocating import policy_alone
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.reading import read_variables
from claustro.faculty.sheets.criteria import CRITERIA
from claustro.faculty.sheets.methods import FROM_SCORES, INFERENCE, POINT_SUM, RULE_ORIGIN
from claustro.faculty.sheets.policy import RULES, SCORES, SETS
from claustro.faculty.workbook import open_book
from claustro.jobs.formula_arguments import Argument, sources
from claustro.tables.constants import read_constants
from claustro.tables.grid import Area, Source
from claustro.tables.problems import InputError


def frozen(argument: Argument) -> Hashable:
    """Return a formula's argument in a form that can be a cache's key."""
    if isinstance(argument, Area):
        return Area(tuple(map(tuple, argument.rows)), argument.top, argument.left)
    if isinstance(argument, list):
        return tuple(map(tuple, argument) if argument and type(argument[0]) is list else argument)
    return argument


@lru_cache(maxsize=16)
def parsed_variables(sets: Hashable) -> list[LinguisticVariable]:
    """Return the fuzzy variables of a frozen range of Conjuntos. Raises InputError."""
    return read_variables(open_book(sources({SETS: sets})))


def policy_sources(
    sets: Argument, rules: Argument, constants: Argument, criteria: Argument
) -> list[Source]:
    """Return the ranges as sheets. That of the rules is Puntuación if the constants say so."""
    given = sources({parameters.CONSTANTS: constants})
    values = read_constants(parameters.CONSTANTS, open_book(given), {})
    are_scores = values[RULE_ORIGIN] == FROM_SCORES or values[INFERENCE] == POINT_SUM
    ranges = {CRITERIA: criteria, SETS: sets, SCORES if are_scores else RULES: rules}
    return [*given, *sources(ranges)]


@lru_cache(maxsize=16)
def parsed_policy(
    sets: Hashable, rules: Hashable, constants: Hashable, criteria: Hashable
) -> Policy | InputError:
    """Return the policy of frozen ranges of sets, rules, constants and criteria.

    The cache's key is the cells themselves, so it is never stale. An error is returned, not raised,
    so that it is cached too.
    """
    try:
        book = open_book(policy_sources(sets, rules, constants, criteria))
        return policy_alone(book, read_constants(parameters.CONSTANTS, book, {}))
    except InputError as error:
        return InputError(error.problems)


def policy_of(sets: Argument, rules: Argument, constants: Argument, criteria: Argument) -> Policy:
    """Return the policy of these ranges. Raises InputError."""
    parsed = parsed_policy(frozen(sets), frozen(rules), frozen(constants), frozen(criteria))
    if isinstance(parsed, InputError):
        raise parsed.with_traceback(None)
    return parsed
