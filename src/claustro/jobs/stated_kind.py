"""The line with which a new workbook says what kind it is."""

import re
from collections.abc import Sequence

from claustro.tables.constants import FORMAT_VERSION
from claustro.tables.grid import Source, shown
from claustro.tables.problems import FileError, InputError

INSTRUCTIONS = "Instrucciones"
INDEX = "Índice"
CHARTS = "Gráficos"
_STATEMENT = re.compile(r"Claustro · tipo de libro: (\w+) ·")


def statement(kind: str) -> str:
    """Return the last line of Instrucciones. In Constantes, an older release would refuse it."""
    return f"Claustro · tipo de libro: {kind} · versión del formato: {FORMAT_VERSION}"


def stated_kind(sources: Sequence[Source]) -> str | None:
    """Return the kind that the sheet Instrucciones states, if it states one."""
    for source in sources:
        if source.name == INSTRUCTIONS:
            try:
                rows = source.load().rows
            except (FileError, InputError):  # no job needs this sheet
                continue
            for row in rows:
                if row and (found := _STATEMENT.match(shown(row[0]))):
                    return found[1]
    return None
