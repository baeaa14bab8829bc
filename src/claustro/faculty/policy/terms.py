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

Terms: TypeAlias = Mapping[str, NameIndex]  # by variable; a position is that of the term in it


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
    strays = {at: name for at, name in enumerate(table[VARIABLE]) if name and name not in known}
    if idle := [record for record, name in strays.items() if name in VARIABLES]:
        names = list(dict.fromkeys(strays[record] for record in idle))
        message = say("El cálculo no usa las filas de {}, que Criterios no nombra.", listed(names))
        problems.warn(table.at(idle[0], VARIABLE, message, "Puede borrarlas."))
    for record, name in strays.items():
        if record not in idle:
            remedy = say(
                "Escriba {}; o añada ese indicador a la hoja Criterios.", quoted(known, "o")
            )
            hint = did_you_mean(name, known)
            problems.error(table.at(record, VARIABLE, "No es un valor conocido.", hint + remedy))
    return len(idle) == len(strays) and table.is_sound(VARIABLE)


def read_terms(sets: Table, variables: Sequence[str], problems: Problems) -> Terms | None:
    """Return the terms that Conjuntos gives each variable, and report any fault in their names.

    It returns None where they cannot be relied on to check the other sheets.
    """
    are_known = check_variables(sets, variables, problems)
    for record, first in repeated_terms(sets):
        message = say(
            "Ese término de {} ya está en {}.", sets[VARIABLE][record], sets.cell(first, TERM)
        )
        problems.error(sets.at(record, TERM, message, "Deje una sola fila, o cambie el nombre."))
    wildcards = NameIndex(WILDCARDS)
    for record, term in enumerate(sets[TERM]):
        if wildcards.find(term) is not None:
            message = "En Reglas, ese nombre significa «cualquier término»."
            problems.error(sets.at(record, TERM, message, "Use otro nombre."))
    pairs = list(zip(sets[VARIABLE], sets[TERM], strict=True))
    names = {name: [term for variable, term in pairs if variable == name] for name in variables}
    empty = [name for name, terms in names.items() if not terms]
    if empty and are_known:
        remedy = "Escriba al menos uno por variable."
        problems.error(sets.overall(say("No hay conjuntos de {}.", quoted(empty, "ni de")), remedy))
    if crowded := [name for name, terms in names.items() if len(terms) > MOST_TERMS]:
        message = say("Hay demasiados conjuntos de {}.", listed(crowded))
        problems.error(sets.overall(message, f"Deje hasta {MOST_TERMS} por variable."))
    if empty or crowded or not are_known or not sets.is_sound(TERM):
        return None
    return {name: NameIndex(terms) for name, terms in names.items()}


def check_terms(
    table: Table,
    column: Column[str],
    records: Iterable[int],
    variable: str,
    terms: Terms,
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
