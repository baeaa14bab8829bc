"""The policy for a faculty's own indicators, with a proposal for what the workbook lacks."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.criteria.criterion import Criteria
from claustro.faculty.policy import proposal
from claustro.faculty.policy.building import rule_policy, sum_policy
from claustro.faculty.policy.default_tables import default_table, same_records
from claustro.faculty.policy.policy import Policy, span_of
from claustro.faculty.policy.set_reading import read_variables
from claustro.faculty.policy.starting_point import STARTING_POINT
from claustro.faculty.sheets.criteria import CAP
from claustro.faculty.sheets.methods import (
    FROM_RULES,
    FROM_SCORES,
    INFERENCE,
    MAMDANI,
    POINT_SUM,
    RULE_ORIGIN,
    chosen_methods,
)
from claustro.faculty.sheets.policy import OUTPUT, PAPER_POLICY, VARIABLE, VARIABLES
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.problems import Doubt, Problem, ProblemKind, Problems
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed

Cases = Sequence[Sequence[float]]


def own_policy(book: FacultyBook, constants: Constants, observed: Cases | None) -> Policy | None:
    """Return the policy of a book that has Criterios, or None after an error.

    `observed` are the departments' indicators, which give a scale to one that has no other. They
    are None if an error kept them from being read.
    """
    criteria, sheets, problems = book.criteria(constants), book.declared.policy, book.problems
    written = _written_sheets(book)
    suggestions = [
        proposal.proposed_sets(criterion, [case[axis] for case in observed or ()])
        for axis, criterion in enumerate(criteria)
    ]
    if sheets.sets in written:
        sets = book.optional(sheets.sets)
        if sets is None or not _has_every_indicator(sets, criteria, suggestions, problems):
            return None
    elif written:
        remedy = "Escriba allí los de cada indicador; o vacíe Reglas y Puntuación, y se proponen."
        problems.error(criteria.at(0, "Los indicadores no tienen filas en Conjuntos.", remedy))
        return None
    elif observed is None and None in suggestions:  # the departments' error is the cause
        return None
    else:
        sets = _proposed_sets(sheets.sets, criteria, suggestions, problems)
        if sets is None:
            return None

    # A new workbook says Mamdani, which is thus nobody's choice.
    is_unchosen = constants[INFERENCE] == MAMDANI and not constants.is_overridden(INFERENCE)
    source_sheet = _source_in_force(book, written, constants)
    if source_sheet is None:
        if is_unchosen or OUTPUT not in sets[VARIABLE]:
            constants.set(INFERENCE, POINT_SUM)
        source = _proposed_scores(sheets.scores, criteria, sets, constants)
    else:
        source = book.optional(source_sheet)
        if is_unchosen and source and source.sheet is sheets.scores:
            _add_up_unless_a_ladder(source, constants, problems)
    if source is None:  # the sheet is unreadable, or else the sets are, and that needs reporting
        read_variables(sets, criteria.names, problems, takes_constants=True)
        return None
    constants.set(RULE_ORIGIN, FROM_RULES if source.sheet is sheets.rules else FROM_SCORES)
    if constants[INFERENCE] == POINT_SUM:
        policy = sum_policy(criteria, sets, source, problems)
    else:
        methods = chosen_methods(constants)
        policy = rule_policy(criteria, sets, source, methods, sheets.rules, problems)
    if policy is None:
        return None
    _warn_of_the_other_sheet(book, written, policy)
    return _marked(policy, suggestions, constants, problems)


def _add_up_unless_a_ladder(scores: Table, constants: Constants, problems: Problems) -> None:
    """Choose the sum of points for a Puntuación without the rows that would make rules of it."""
    if OUTPUT not in scores[VARIABLE]:
        constants.set(INFERENCE, POINT_SUM)
        message = f"No tiene filas de {OUTPUT}, así que la prioridad es la suma de los puntos."
        remedy = f"Si es lo que quiere, ponga la constante «{INFERENCE.name}» en «{POINT_SUM}»."
        problems.warn(scores.overall(message, remedy))


def _written_sheets(book: FacultyBook) -> list[Sheet]:
    """Return the policy's sheets that hold anything but what a new workbook has for I1 to I4.

    The default sets count if every indicator is one of those four.
    """
    as_paper = book.as_paper
    assert as_paper is not None and book.own_criteria is not None
    keeps_names = set(book.own_criteria.names) <= set(VARIABLES)
    written = []
    for sheet, paper_sheet in zip(book.declared.policy, PAPER_POLICY, strict=True):
        if sheet not in book:
            book.optional(sheet)  # warns of a sheet whose name is nearly this one's
            continue
        table = as_paper.peek(paper_sheet)
        is_empty = table is not None and not len(table)
        is_default = table is not None and same_records(table, default_table(sheet.name))
        if sheet is book.declared.policy.rules and table is not None:
            is_default = is_default and not _has_own_columns(book, sheet, table)
        if not is_empty and (not is_default or (keeps_names and paper_sheet is PAPER_POLICY.sets)):
            written.append(sheet)
    return written


def _has_own_columns(book: FacultyBook, rules: Sheet, as_paper: Table) -> bool:
    """Return whether Reglas has a column for an indicator that is none of the paper's."""
    table = book.peek(rules)
    return table is not None and not set(table.places) <= set(as_paper.places)


def _has_every_indicator(
    sets: Table,
    criteria: Criteria,
    suggestions: Sequence[Sequence[proposal.Row] | None],
    problems: Problems,
) -> bool:
    """Return whether each indicator has a row in Conjuntos, and report those that have none."""
    present = set(sets[VARIABLE])
    if not present <= {*criteria.names, *VARIABLES}:
        return True  # a name is misspelt, which reading the terms reports
    for axis, (criterion, rows) in enumerate(zip(criteria, suggestions, strict=True)):
        if criterion.name not in present:
            remedy = "Añada sus filas, o vacíe Conjuntos, Reglas y Puntuación para que Claustro "
            remedy += "lo proponga todo."
            if rows:
                remedy += say(" Como punto de partida: {}", proposal.sets_in_words(rows))
            problems.error(criteria.at(axis, say("No tiene conjuntos en {}.", sets.name), remedy))
    return present >= set(criteria.names)


def _proposed_sets(
    sheet: Sheet,
    criteria: Criteria,
    suggestions: Sequence[Sequence[proposal.Row] | None],
    problems: Problems,
) -> Table | None:
    for axis, rows in enumerate(suggestions):
        if rows is None:
            message = "Sin Tope, Requerido ni datos, no se le pueden proponer conjuntos."
            remedy = "Escriba su Tope, o sus filas en Conjuntos."
            problems.error(criteria.at(axis, message, remedy, CAP))
    if None in suggestions:
        return None
    own = [row for rows in suggestions for row in rows or ()]
    return Table.of(sheet, [*own, *proposal.priority_sets()])


def _proposed_scores(
    sheet: Sheet, criteria: Criteria, sets: Table, constants: Constants
) -> Table | None:
    """Return the Puntuación proposed for these sets, or None if a shape of theirs has an error."""
    found = Problems()
    *inputs, output = read_variables(sets, [*criteria.names, OUTPUT], found, takes_constants=True)
    if found.errors or sets.faulty:
        return None
    rows = proposal.proposed_points(criteria, inputs, list(map(span_of, criteria, inputs)))
    if constants[INFERENCE] != POINT_SUM and output.terms:
        rows += proposal.proposed_ladder(output)
    return Table.of(sheet, rows)


def _source_in_force(
    book: FacultyBook, written: Sequence[Sheet], constants: Constants
) -> Sheet | None:
    """Return the one of Reglas and Puntuación that holds, or None if points must be proposed."""
    sheets = book.declared.policy
    wants_scores = constants[RULE_ORIGIN] == FROM_SCORES or constants[INFERENCE] == POINT_SUM
    if sheets.rules in written and not wants_scores:
        return sheets.rules
    return sheets.scores if sheets.scores in written else None


def _warn_of_the_other_sheet(book: FacultyBook, written: Sequence[Sheet], policy: Policy) -> None:
    sheets = book.declared.policy
    other = sheets.rules if policy.scores else sheets.scores
    table = book.peek(other) if other in written else None
    if table and not (policy.rules and same_records(table, policy.rules)):
        reason = f"las constantes «{RULE_ORIGIN.name}» e «{INFERENCE.name}» eligen la otra"
        book.warn_unused(other, reason, "Para usarla, cambie esas constantes.")


def _marked(
    policy: Policy,
    suggestions: Sequence[Sequence[proposal.Row] | None],
    constants: Constants,
    problems: Problems,
) -> Policy:
    """Return the policy with its sheets that equal the proposal marked, and warn of them.

    Comparing keeps the mark on a report that is computed again, and on sheets copied from it.
    """
    sets, scores = policy.sets, policy.scores
    proposed = {}
    suggested = Table.of(sets.sheet, [row for rows in suggestions for row in rows or ()])
    if None not in suggestions and set(suggested.records()) <= set(sets.records()):
        proposed["los conjuntos"] = sets
    if scores:
        points = _proposed_scores(scores.sheet, policy.criteria, sets, constants)
        if points and same_records(points, scores):
            proposed["los puntos"] = scores
    if not proposed:
        return policy
    message = say(
        "{} son un punto de partida que propone Claustro", listed(list(proposed)).capitalize()
    )
    remedy = f"Revise la hoja {STARTING_POINT}, y escriba los suyos en "
    remedy += listed([table.sheet.name for table in proposed.values()])
    assert policy.criteria.table is not None
    problem: Problem
    if "los puntos" in proposed:
        message += ", no una decisión de la facultad: todos los indicadores pesan igual."
        remedy += ", o use Calibrar reglas."
        problem = Doubt.of(policy.criteria.table.overall(message, remedy))
    else:
        problem = policy.criteria.table.overall(say("{}.", message), say("{}.", remedy))
    problems.warn(problem.as_kind(ProblemKind.STARTING_POINT))
    return replace(policy, proposed=list(proposed.values()))
