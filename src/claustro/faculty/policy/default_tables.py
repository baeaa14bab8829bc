"""The default Conjuntos, Puntuación and Reglas, as tables."""

from functools import cache

from claustro.faculty.policy.scores import read_ladder, rules_table
from claustro.faculty.policy.terms import read_terms
from claustro.faculty.sheets import default_policy as defaults
from claustro.faculty.sheets.policy import RULES, SCORES, SETS, VARIABLES
from claustro.tables.problems import Problems
from claustro.tables.schema.table import Table


@cache
def default_sets() -> Table:
    return Table.of(SETS, defaults.default_sets())


@cache
def default_scores() -> Table:
    return Table.of(SCORES, defaults.default_scores())


@cache
def default_rules() -> Table:
    terms = read_terms(default_sets(), VARIABLES, Problems())
    assert terms is not None
    ladder = read_ladder(default_scores(), terms, Problems())
    assert ladder is not None
    return rules_table(ladder, terms, RULES)


def default_table(sheet_name: str) -> Table:
    """Return the default of one of the three sheets."""
    by_name = {SETS.name: default_sets, SCORES.name: default_scores, RULES.name: default_rules}
    return by_name[sheet_name]()


def same_records(one: Table, other: Table) -> bool:
    return set(one.records()) == set(other.records())
