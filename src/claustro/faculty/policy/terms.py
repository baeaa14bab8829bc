"""The names of each variable's terms, which Reglas and Puntuación refer to."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from claustro.faculty.sheets.policy import OUTPUT, TERM, VARIABLE, VARIABLES, WILDCARDS
from claustro.tables.limits import MOST_TERMS
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.sheet import Column
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, listed, quoted

# The names of each variable's terms, in the order of Conjuntos.
FuzzyTerms: TypeAlias = Mapping[str, NameIndex]


def term_records(table: Table, variable: str) -> NameIndex:
    """Return the index in which a variable's term finds its record of Conjuntos or Puntuación."""
    pairs = zip(table[VARIABLE], table[TERM], strict=True)
    return NameIndex(term if name == variable else None for name, term in pairs)


def repeated_terms(table: Table) -> list[tuple[int, int]]:
    """Return each record whose variable and term were met before, with the first that had them."""
    pairs = zip(table[VARIABLE], Matching.NAMES.keys(table[TERM]), strict=True)
    return list(
        repeats((variable, term) if variable and term else None for variable, term in pairs)
    )


def check_variables(table: Table, variables: Sequence[str], problems: Problems) -> bool:
    """Return whether every Variable of Conjuntos or Puntuación is known, and report the others.

    Rows of I1 to I4 that Criterios has left without a use only get a warning.
    """
    known = list(dict.fromkeys([*variables, OUTPUT]))
    idle: list[int] = []
    are_known = True
    for record, name in enumerate(table[VARIABLE]):
        if not name or name in known:
            continue
        if name in VARIABLES:
            idle.append(record)
            continue
        are_known = False
        remedy = did_you_mean(name, known)
        remedy += say("Escriba {}; o añada ese indicador a la hoja Criterios.", quoted(known, "o"))
        problems.error(table.at(record, VARIABLE, "No es un valor conocido.", remedy))
    if idle:
        names = list(dict.fromkeys(table[VARIABLE][record] or "" for record in idle))
        message = say("El cálculo no usa las filas de {}, que Criterios no nombra.", listed(names))
        problems.warn(table.at(idle[0], VARIABLE, message, "Puede borrarlas."))
    return are_known and table.is_sound(VARIABLE)


def read_terms(sets: Table, variables: Sequence[str], problems: Problems) -> FuzzyTerms | None:
    """Return the terms that Conjuntos gives each variable, and report any fault in their names.

    It returns None where they cannot be relied on to check the other sheets.
    """
    are_known = check_variables(sets, variables, problems)
    _check_term_names(sets, problems)
    pairs = list(zip(sets[VARIABLE], sets[TERM], strict=True))
    names = {name: [term for variable, term in pairs if variable == name] for name in variables}
    counts = {name: len(terms) for name, terms in names.items()}
    are_counts_right = _check_term_counts(sets, counts, are_known, problems)
    if not (are_counts_right and are_known and sets.is_sound(TERM)):
        return None
    return {name: NameIndex(terms) for name, terms in names.items()}


def _check_term_names(sets: Table, problems: Problems) -> None:
    """Report a term that its variable has twice, and one that Reglas would take for a wildcard."""
    for record, first in repeated_terms(sets):
        variable, where = sets[VARIABLE][record], sets.cell(first, TERM)
        message = say("Ese término de {} ya está en {}.", variable, where)
        problems.error(sets.at(record, TERM, message, "Deje una sola fila, o cambie el nombre."))
    wildcards = NameIndex(WILDCARDS)
    for record, term in enumerate(sets[TERM]):
        if wildcards.find(term) is not None:
            message = "En Reglas, ese nombre significa «cualquier término»."
            problems.error(sets.at(record, TERM, message, "Use otro nombre."))


def _check_term_counts(
    sets: Table, counts: Mapping[str, int], are_known: bool, problems: Problems
) -> bool:
    """Return whether no variable has too many terms or none, and report those that do.

    Unless all the variables `are_known`, one without terms is not reported: it may be misspelt.
    """
    empty = [name for name, count in counts.items() if not count]
    crowded = [name for name, count in counts.items() if count > MOST_TERMS]
    if empty and are_known:
        message = say("No hay conjuntos de {}.", quoted(empty, "ni de"))
        problems.error(sets.overall(message, "Escriba al menos uno por variable."))
    if crowded:
        message = say("Hay demasiados conjuntos de {}.", listed(crowded))
        problems.error(sets.overall(message, f"Deje hasta {MOST_TERMS} por variable."))
    return not (empty or crowded)


def check_terms(
    table: Table,
    column: Column[str],
    records: Iterable[int],
    variable: str,
    terms: FuzzyTerms,
    problems: Problems,
) -> None:
    """Report each of these records whose cell names no term of the variable. A blank passes."""
    index = terms[variable]
    index.resolve(
        table,
        column,
        problems,
        message=say("No es un término de {} en Conjuntos.", variable),
        remedy=say("Escriba {}.", quoted(index.spellings, "o")),
        records=records,
    )
