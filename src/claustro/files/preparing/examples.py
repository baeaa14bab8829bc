"""Telling a workbook that began as one of Claustro's examples, of any release, from a real one."""

import re
from collections.abc import Sequence

from claustro.faculty.records.sheets import ENROLMENT, PROFESSORS
from claustro.jobs.stated_kind import INSTRUCTIONS
from claustro.tables.grid import Source, shown
from claustro.tables.problems import FileError, InputError
from claustro.tables.text import label_key

# Saved workbooks have these words, so none can be dropped.
_INTRODUCTIONS = re.compile(r"Trae (un ejemplo|el ejemplo|el modelo \(P\)|la compañía telefónica)")
_MARKS = ("(ficticio)", "(ficticia)")


def is_example(sources: Sequence[Source]) -> bool:
    """Tell whether its start page says so, or its people do: Cerrar ronda writes another page."""
    start_page = (text for each in sources if each.name == INSTRUCTIONS for text in _lines(each))
    return any(map(_INTRODUCTIONS.search, start_page)) or has_fictional_people(sources)


def has_fictional_people(sources: Sequence[Source]) -> bool:
    """Tell whether most of its professors, or of its sections, have a name marked as fictional."""
    names = {*PROFESSORS.spellings(), *ENROLMENT.spellings()}
    for source in sources:
        if label_key(source.name) in names:
            lines = _lines(source)
            marked = [line for line in lines if any(mark in line for mark in _MARKS)]
            if 2 * len(marked) > len(lines):
                return True
    return False


def _lines(source: Source) -> list[str]:
    try:
        rows = source.load().rows
    except (FileError, InputError):  # whoever needs the sheet reports it
        return []
    return [" ".join(map(shown, row)) for row in rows if any(row)]
