"""From Conjuntos, Reglas or Puntuación, and the constants to the policy in force."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from claustro.engines.fuzzy.rules import Methods, System
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import Criteria, paper_criteria
from claustro.faculty.policy import set_reading
from claustro.faculty.policy.baremo_reading import baremo_policy, warn_of_unused_baremo
from claustro.faculty.policy.building import rule_policy, sum_policy
from claustro.faculty.policy.default_tables import (
    default_rules,
    default_scores,
    default_sets,
    default_table,
    same_records,
)
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.terms import read_terms, term_records
from claustro.faculty.sheets.methods import (
    BAREMO,
    FROM_SCORES,
    INFERENCE,
    POINT_SUM,
    RULE_ORIGIN,
    chosen_methods,
)
from claustro.faculty.sheets.policy import PAPER_POLICY, RULES, TERM, VARIABLE, VARIABLES
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import quoted


@cache
def default_policy() -> Policy:
    """Return the policy that holds where a workbook has none of its own."""
    criteria = paper_criteria(Constants(parameters.CONSTANTS))
    policy = rule_policy(criteria, default_sets(), default_rules(), Methods(), RULES, Problems())
    assert policy is not None
    return replace(policy, scores=default_scores(), is_default=True)


def read_policy(
    book: FacultyBook, constants: Constants, observed: Sequence[Sequence[float]] | None = ()
) -> Policy | None:
    """Return the workbook's policy, or None after an error.

    For I1 to I4, the default sheet stands in for one that is absent. For other indicators Claustro
    proposes one, and may need the departments' values, `observed`, which are None after an error.
    """
    if constants[INFERENCE] == BAREMO:
        for sheet in edited_sheets(book):
            reason = f"tiene cambios, pero la constante «{INFERENCE.name}» es «{BAREMO}»"
            book.warn_unused(sheet, reason, "Para usarla, cambie esa constante.")
        return baremo_policy(book, constants, observed or ())
    policy = _fuzzy_policy(book, constants, observed)
    if policy:
        warn_of_unused_baremo(book, constants)
    return policy


def edited_sheets(book: FacultyBook) -> list[Sheet]:
    """Return those of Conjuntos, Puntuación and Reglas that are not as a new workbook has them."""
    edited = []
    as_paper = book.as_paper or book
    for sheet, paper_sheet in zip(book.declared.policy, PAPER_POLICY, strict=True):
        if not book.has_records(sheet):
            continue
        table = as_paper.peek(paper_sheet)
        if table is None or (len(table) and not same_records(table, default_table(sheet.name))):
            edited.append(sheet)
    return edited


def _fuzzy_policy(
    book: FacultyBook, constants: Constants, observed: Sequence[Sequence[float]] | None
) -> Policy | None:
    if book.own_criteria is None or _restates_the_paper(book.own_criteria):
        return _paper_policy(book, constants)
    from claustro.faculty.policy.own_reading import own_policy

    if not constants.is_sound(INFERENCE, RULE_ORIGIN):
        return None
    return own_policy(book, constants, observed)


def _restates_the_paper(criteria: Criteria) -> bool:
    """Return whether Criterios has I1 to I4, in their order and senses, as the defaults need."""
    paper = paper_criteria(Constants(parameters.CONSTANTS))
    return [(each.name, each.sense) for each in criteria] == [(c.name, c.sense) for c in paper]


def _paper_policy(book: FacultyBook, constants: Constants) -> Policy | None:
    sheets, criteria, problems = book.declared.policy, book.criteria(constants), book.problems
    is_sum = constants[INFERENCE] == POINT_SUM
    uses_scores = is_sum or constants[RULE_ORIGIN] == FROM_SCORES
    source_sheet = sheets.scores if uses_scores else sheets.rules
    sets = _own_or_default(book, sheets.sets)
    source = _own_or_default(book, source_sheet)
    if sets is None or source is None or not constants.is_sound(INFERENCE, RULE_ORIGIN):
        return None
    has_only_sets = sheets.sets in book and source_sheet not in book
    if has_only_sets and not _fits_default(sets, source, problems):
        return None
    if is_sum:
        policy = sum_policy(criteria, sets, source, problems)
    else:
        methods = chosen_methods(constants)
        policy = rule_policy(criteria, sets, source, methods, sheets.rules, problems)
    if policy is None:
        return None
    _warn_of_ignored_edits(book, policy)
    return replace(policy, is_default=_is_default(policy))


def _is_default(policy: Policy) -> bool:
    """Return whether the sets and rules mean what the default ones do, in any order and wording."""
    if policy.rules is None:
        return False
    if same_records(policy.sets, default_sets()) and same_records(policy.rules, default_rules()):
        return True  # the usual case, which is spared building the default system
    return _meaning(policy.system) == _meaning(default_policy().system)


def _meaning(system: System) -> set[tuple[object, ...]]:
    """Return the rules with each term replaced by its shape, so that no name or order remains."""
    variables = (*system.inputs, system.output)
    meanings: set[tuple[object, ...]] = set()
    for rule in system.rules:
        shapes = tuple(
            None if term is None else variable.terms[term].shape
            for variable, term in zip(variables, (*rule.conditions, rule.conclusion), strict=True)
        )
        meanings.add((shapes, rule.weight, rule.negated, rule.is_or, rule.denies))
    return meanings


def read_variables(book: FacultyBook) -> list[LinguisticVariable]:
    """Return the variables that Conjuntos names, whatever the rules say, or raise InputError."""
    variables = []
    if sets := _own_or_default(book, PAPER_POLICY.sets):
        index = NameIndex(sets[VARIABLE])
        spelt = [index.spelling(name) for name in sets[VARIABLE]]
        sets = replace(sets, values={**sets.values, VARIABLE.name: spelt})
        names = index.spellings
        variables = set_reading.read_variables(sets, names, book.problems, takes_constants=True)
        read_terms(sets, names, book.problems)
    book.problems.stop_on_errors()
    return variables


def _own_or_default(book: FacultyBook, sheet: Sheet) -> Table | None:
    # Importing a Criterios of I1 to I4 leaves these sheets empty.
    if book.has_records(sheet) or (sheet in book and book.own_criteria is None):
        return book.required(sheet, " Sin esta hoja, rige la predeterminada.")
    book.optional(sheet)  # warns of a sheet whose name is nearly this one's
    return default_table(sheet.name)


def _fits_default(sets: Table, source: Table, problems: Problems) -> bool:
    """Return whether the user's sets have every term that the default rules name.

    If not, it says so once. The usual errors would point at cells of a sheet that is not there.
    """
    present = {variable: term_records(sets, variable) for variable in VARIABLES}
    default = default_sets()
    missing = [
        f"{variable}: {term}"
        for variable, term in zip(default.valid(VARIABLE), default.valid(TERM), strict=True)
        if present[variable].find(term) is None
    ]
    if missing and sets.is_sound(VARIABLE, TERM) and set(sets[VARIABLE]) <= set(VARIABLES):
        template = "No hay hoja {}, y las reglas predeterminadas necesitan {}."
        message = say(template, source.name, quoted(missing))
        remedy = say("Añada esos conjuntos, o una hoja {} que use los suyos.", source.name)
        problems.error(sets.overall(message, remedy))
        return False
    return True


def _warn_of_ignored_edits(book: FacultyBook, policy: Policy) -> None:
    """Warn if the one of Reglas and Puntuación that is not in force has been edited."""
    sheets = book.declared.policy
    sheet = sheets.rules if policy.scores else sheets.scores
    other = book.peek(sheet)
    if not other or same_records(other, default_table(sheet.name)):
        return
    if policy.points:
        reason = f"tiene cambios, pero la constante «{INFERENCE.name}» es «{POINT_SUM}»"
        book.warn_unused(sheet, reason, "Para usarla, cambie esa constante.")
    elif not (policy.rules and same_records(other, policy.rules)):
        reason = f"tiene cambios, pero la constante «{RULE_ORIGIN.name}» elige la otra"
        book.warn_unused(sheet, reason, say("Para usarla, ponga allí «{}».", sheet.name))


def exported_policy(policy: Policy, suffix: str) -> str:
    """Return the policy as the text of a .fis file, the only `suffix` that it has."""
    from claustro.faculty.policy.fis import exported  # slow to import, and seldom needed

    return exported(policy)
