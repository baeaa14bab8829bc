"""Unused columns which say that some rows should not count, as «Cancelada» does."""

import re
from collections import Counter
from collections.abc import Sequence

from claustro.tables.cleaning.header import Header
from claustro.tables.grid import Cell, shown
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.glossary import EXCLUDE, row_to_add
from claustro.tables.schema.kinds import NO, YES, YesNo
from claustro.tables.sentence import say
from claustro.tables.text import counted, fold, quoted

_VOID = re.compile(
    r"(?:(?:seccion|grupo|curso) )?(?:canc|(?:cancel|anul|elimin|retir|ces)ad[oa]s?|cancell?ed"
    r"|suspendid[oa]s?|fallecid[oa]s?|inactiv[oa]s?|(?:dad[oa] )?de baja"
    r"|no (?:(?:abiert|ofertad|dictad|activ)[oa]|vigente))\b"
)
_IN_FORCE = re.compile(r"(?:activ|abiert|ofertad)[oa]|vigente")
_STATUS = re.compile(r"\b(?:estado|situacion|e?status)\b(?! civil)")
_MOST_STATES = 12
_ANSWERS = YesNo()


def void_values(label: str, cells: Sequence[Cell]) -> list[str]:
    """Return the values of a column that say of their rows that they do not count."""
    distinct = set(cells)
    if len(distinct) > _MOST_STATES:
        return []
    texts = {fold(shown(cell)): shown(cell) for cell in sorted(distinct, key=shown)}
    header = fold(label).strip("¿?")
    if _VOID.match(header) and not header.endswith("s"):  # «Retirados» is a count
        return [text for text in texts.values() if text and _ANSWERS.find(text) == YES]
    if _IN_FORCE.fullmatch(header):
        return [text for text in texts.values() if text and _ANSWERS.find(text) == NO]
    is_status = bool(_STATUS.search(header))  # elsewhere «baja» means low
    return [
        text for key, text in texts.items() if _VOID.match(key) or (is_status and key == "baja")
    ]


def voided(header: Header, place: int, cells: Sequence[Cell]) -> list[Problem]:
    """Return a doubt for each value like «Cancelada», with the row that would exclude it."""
    label = header.labels[place]
    problems: list[Problem] = []
    for value in void_values(label, cells):
        rows = counted(sum(fold(shown(cell)) == fold(value) for cell in cells), "fila", "filas")
        problem = header.location(place).problem(
            say("El cálculo cuenta {} con «{}» en la columna «{}».", rows, value, label),
            say("Para que no cuenten, {}.", row_to_add(EXCLUDE, value, column=label)),
        )
        problems.append(Doubt.of(problem))
    return problems


def unread_status(header: Header, place: int, cells: Sequence[Cell]) -> list[Problem]:
    """Return a warning for a column of states whose words do not tell which ones count."""
    label = header.labels[place]
    if not _STATUS.search(fold(label)):
        return []
    values = Counter(filter(None, map(shown, cells)))
    if not 1 < len(values) <= _MOST_STATES:
        return []
    row = row_to_add(EXCLUDE, column=label)
    problem = header.location(place).problem(
        say("El cálculo no usa «{}», y cuenta por igual las filas con {}.", label, quoted(values)),
        say("Si las de algún valor no deben contar, {}, y ese valor en «Su nombre».", row),
    )
    return [problem]
