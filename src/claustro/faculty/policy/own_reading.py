"""The policy for a faculty's own indicators, with a proposal for what the workbook lacks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from claustro.faculty.criteria.criterion import Criteria
from claustro.faculty.policy import proposal
from claustro.faculty.policy.building import rule_policy, sum_policy
from claustro.faculty.policy.default_tables import default_table, same_records
from claustro.faculty.policy.policy import Cases, Policy, span_of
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

# For each indicator, the rows of Conjuntos that are proposed, or None if it has no scale.
_Suggestions = Sequence[Sequence[proposal.Row] | None]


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
    are_proposable = None not in suggestions
    if not written and observed is None and not are_proposable:
        return None  # the departments' error, which is reported already, is the cause
    sets = _sets_in_force(book, criteria, written, suggestions)
    if sets is None:
        return None

    source = _rules_or_scores(book, criteria, written, sets, constants)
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


def _sets_in_force(
    book: FacultyBook, criteria: Criteria, written: Sequence[Sheet], suggestions: _Suggestions
) -> Table | None:
    """Return Conjuntos as written, or as proposed if no sheet of the policy is, or else None."""
    sheet, problems = book.declared.policy.sets, book.problems
    if not written:
        return _proposed_sets(sheet, criteria, suggestions, problems)
    if sheet not in written:
        remedy = "Escriba allí los de cada indicador; o vacíe Reglas y Puntuación, y se proponen."
        problems.error(criteria.at(0, "Los indicadores no tienen filas en Conjuntos.", remedy))
        return None
    sets = book.optional(sheet)
    if sets is None or not _has_every_indicator(sets, criteria, suggestions, problems):
        return None
    return sets


def _rules_or_scores(
    book: FacultyBook,
    criteria: Criteria,
    written: Sequence[Sheet],
    sets: Table,
    constants: Constants,
) -> Table | None:
    """Return the Reglas or Puntuación that holds, and choose the sum of points where it suits."""
    scores_sheet = book.declared.policy.scores
    # A new workbook says Mamdani, so that value alone does not show that the user chose it.
    is_unchosen = constants[INFERENCE] == MAMDANI and not constants.is_overridden(INFERENCE)
    sheet = _source_in_force(book, written, constants)
    if sheet is None:
        if is_unchosen or OUTPUT not in sets[VARIABLE]:
            constants.set(INFERENCE, POINT_SUM)
        return _proposed_scores(scores_sheet, criteria, sets, constants)
    source = book.optional(sheet)
    if is_unchosen and source and source.sheet is scores_sheet:
        _add_up_unless_a_ladder(source, constants, book.problems)
    return source


def _add_up_unless_a_ladder(scores: Table, constants: Constants, problems: Problems) -> None:
    """Choose the sum of points if Puntuación has no rows of Prioridad, which rules need."""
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
        if table is None:  # unreadable with the paper's columns, so it is the user's own
            written.append(sheet)
        elif len(table):
            default_counts = keeps_names and paper_sheet is PAPER_POLICY.sets
            if default_counts or not _is_default(book, sheet, table):
                written.append(sheet)
    return written


def _is_default(book: FacultyBook, sheet: Sheet, as_paper: Table) -> bool:
    """Return whether a sheet, read with the paper's columns, is as a new workbook has it."""
    if not same_records(as_paper, default_table(sheet.name)):
        return False
    return sheet is not book.declared.policy.rules or not _has_own_columns(book, sheet, as_paper)


def _has_own_columns(book: FacultyBook, rules: Sheet, as_paper: Table) -> bool:
    """Return whether Reglas has a column for an indicator that is none of the paper's."""
    table = book.peek(rules)
    return table is not None and not set(table.places) <= set(as_paper.places)


def _has_every_indicator(
    sets: Table,
    criteria: Criteria,
    suggestions: _Suggestions,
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
    suggestions: _Suggestions,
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
    suggestions: _Suggestions,
    constants: Constants,
    problems: Problems,
) -> Policy:
    """Return the policy with its sheets that equal the proposal marked, and warn of them.

    They are found by comparing, so the mark stays on sheets that were copied from a report.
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
    problems.warn(_starting_point_warning(policy.criteria, proposed))
    return replace(policy, proposed=list(proposed.values()))


def _starting_point_warning(criteria: Criteria, proposed: Mapping[str, Table]) -> Problem:
    """Return the warning about the `proposed` sheets, whose keys are their names in a sentence."""
    assert criteria.table is not None
    subject = listed(list(proposed)).capitalize()
    sheets = listed([table.sheet.name for table in proposed.values()])
    message = say("{} son un punto de partida que propone Claustro", subject)
    remedy = say("Revise la hoja {}, y escriba los suyos en {}", STARTING_POINT, sheets)
    if "los puntos" not in proposed:
        problem = criteria.table.overall(message + ".", remedy + ".")
        return problem.as_kind(ProblemKind.STARTING_POINT)
    message += ", no una decisión de la facultad: todos los indicadores pesan igual."
    remedy += ", o use Calibrar reglas."
    return Doubt.of(criteria.table.overall(message, remedy)).as_kind(ProblemKind.STARTING_POINT)
