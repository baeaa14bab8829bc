"""Reading Puntuación: as a short way to write every rule, or as points to be added up."""

from claustro.faculty.policy.ladder import Ladder, Rung, ScoredTerm
from claustro.faculty.policy.terms import (
    FuzzyTerms,
    check_terms,
    check_variables,
    repeated_terms,
    term_records,
)
from claustro.faculty.sheets.methods import INFERENCE, POINT_SUM
from claustro.faculty.sheets.policy import CEILING, JOINT_CEILING, OUTPUT, SCORE, TERM, VARIABLE
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import quoted


def read_ladder(scores: Table, terms: FuzzyTerms, problems: Problems) -> Ladder | None:
    """Return the rules that Puntuación stands for, or None if it has an error."""
    errors_before = len(problems.errors)
    _check_ladder(scores, terms, problems)
    if not _is_complete(scores, terms, errors_before, problems):
        return None
    points = scores.valid(SCORE)
    priorities = _record_by_term(scores, terms, OUTPUT)
    rungs = sorted(Rung(points[record], term) for term, record in enumerate(priorities.values()))
    by_name = NameIndex(terms[OUTPUT].spellings[rung.term] for rung in rungs)

    def scored_terms(variable: str) -> list[ScoredTerm]:
        return [
            ScoredTerm(
                points=points[record],
                ceiling=by_name.find(scores[CEILING][record]),
                joint_ceiling=by_name.find(scores[JOINT_CEILING][record]),
            )
            for record in _record_by_term(scores, terms, variable).values()
        ]

    return Ladder([scored_terms(name) for name in terms if name != OUTPUT], rungs)


def rules_table(ladder: Ladder, terms: FuzzyTerms, sheet: Sheet) -> Table:
    """Return the ladder written out as the sheet Reglas."""
    names = [index.spellings for index in terms.values()]
    rows = [
        [
            own[term or 0]
            for own, term in zip(names, (*rule.conditions, rule.conclusion), strict=True)
        ]
        for rule in ladder.rules()
    ]
    return Table.of(sheet, rows)


def read_points(scores: Table, terms: FuzzyTerms, problems: Problems) -> list[list[float]] | None:
    """Return the points of each indicator's terms, or None if Puntuación has an error."""
    if not _is_complete(scores, terms, len(problems.errors), problems):
        return None
    rows = zip(scores[VARIABLE], scores[CEILING], scores[JOINT_CEILING], strict=True)
    idle = [row for row, (name, *ceilings) in enumerate(rows) if name == OUTPUT or any(ceilings)]
    if idle:
        message = f"Con «{POINT_SUM}» no cuentan los topes ni las filas de {OUTPUT}."
        remedy = f"Bórrelos, o cambie la constante «{INFERENCE.name}»."
        problems.warn(scores.at(idle[0], VARIABLE, message, remedy))
    points = scores.valid(SCORE)
    return [
        [points[record] for record in _record_by_term(scores, terms, name).values()]
        for name in terms
    ]


def _record_by_term(scores: Table, terms: FuzzyTerms, variable: str) -> dict[str, int]:
    """Return the record of each term that has one, as Conjuntos spells and orders them."""
    records = term_records(scores, variable)
    found = {name: records.find(name) for name in terms[variable].spellings}
    return {name: record for name, record in found.items() if record is not None}


def _check_ladder(scores: Table, terms: FuzzyTerms, problems: Problems) -> None:
    for column in (CEILING, JOINT_CEILING):
        check_terms(scores, column, range(len(scores)), OUTPUT, terms, problems)
    pairs = zip(scores[VARIABLE], scores[SCORE], strict=True)
    for record, first in repeats(points if name == OUTPUT else None for name, points in pairs):
        where = scores.cell(first, SCORE)
        message = say("Otro término de la prioridad pide los mismos puntos, en {}.", where)
        problems.error(scores.at(record, SCORE, message, "Cambie uno de los dos."))


def _is_complete(scores: Table, terms: FuzzyTerms, errors_before: int, problems: Problems) -> bool:
    """Return whether each term has just one row, and no error has come since `errors_before`."""
    check_variables(scores, list(terms), problems)
    for variable in terms:
        own = [record for record, name in enumerate(scores[VARIABLE]) if name == variable]
        check_terms(scores, TERM, own, variable, terms, problems)
    for record, first in repeated_terms(scores):
        message = say("Ese término ya está en {}.", scores.cell(first, TERM))
        problems.error(scores.at(record, TERM, message, "Deje una sola fila."))
    # After another error, a term that seems missing may only be misspelt.
    if len(problems.errors) > errors_before or scores.faulty:
        return False
    return _scores_every_term(scores, terms, problems)


def _scores_every_term(scores: Table, terms: FuzzyTerms, problems: Problems) -> bool:
    """Return whether every term of Conjuntos has points, and report those that have none."""
    missing = []
    for variable, index in terms.items():
        scored = _record_by_term(scores, terms, variable)
        missing += [f"{variable}: {name}" for name in index.spellings if name not in scored]
    if missing:
        remedy = "Añada sus filas."
        if OUTPUT in terms and OUTPUT not in scores[VARIABLE]:
            remedy += f" Si la prioridad es la suma, ponga «{INFERENCE.name}» en «{POINT_SUM}»."
        problems.error(scores.overall(say("Faltan los puntos de {}.", quoted(missing)), remedy))
    return not missing
