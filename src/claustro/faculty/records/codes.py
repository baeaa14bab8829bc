"""Course codes that Excel took for a date or a number, in one sheet and not in the other."""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date

from claustro.faculty.records.sheets import CODE
from claustro.tables.causes import summed_up
from claustro.tables.grid import Cell, Merged, shown
from claustro.tables.problems import Problem, Problems
from claustro.tables.schema.dates import month_number
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import fold, quoted

_NUMBER = re.compile(r"\d+([.,]\d+)?(e[+-]?\d{1,2})?")
_TWO_PARTS = re.compile(r"(\d{1,4}|[a-z]{3,4})[-/ ]?(?<![0-9])(\d{1,4})|(\d\d?)[-/]([a-z]{3,4})")
_AS_EXCEL_SHOWS = re.compile(r"\d\d?-[a-z]{3}|[a-z]{3}-\d\d|\d\d?/\d\d?/\d{4}|\d[.,]\d+e\+\d\d")
_RETYPE = "Dé a la columna formato de texto y vuelva a escribir el código."


def restored(table: Table, other: Table, problems: Problems) -> Table:
    """Return the table, with the other's spelling for each code that Excel changed in it.

    Such a code that cannot be told for certain is an error at its own cell.
    """
    if _agree_as_written(table, other):
        return table
    ours, theirs = NameIndex.of(table, CODE), NameIndex.of(other, CODE)
    unmatched = [code for key, code in theirs.spelling_by_key.items() if key not in ours.positions]
    if not unmatched:
        return table

    originals, doubts = _trace_changed_codes(table, ours, theirs, _by_meaning(unmatched))
    for record, message in doubts.items():
        problems.error(table.at(record, CODE, message, _RETYPE))
    if originals:
        problems.warn(_restoring_warning(table, originals, other.name))
    return _with_codes(table, originals, faulty=doubts)


def _agree_as_written(table: Table, other: Table) -> bool:
    """Tell, without matching any code, that none of the table's needs restoring."""
    written, expected = set(table[CODE]), set(other[CODE])
    are_texts = set(map(type, table.cells[CODE.name])) == {str}
    return expected <= written or (are_texts and written <= expected)


def _by_meaning(codes: Iterable[str]) -> dict[Hashable, list[str]]:
    """Return the codes under each number or date that a spreadsheet may make of them."""
    by_meaning: dict[Hashable, list[str]] = {}
    for code in codes:
        for meaning in _meanings(code):
            by_meaning.setdefault(meaning, []).append(code)
    return by_meaning


def _trace_changed_codes(
    table: Table, ours: NameIndex, theirs: NameIndex, candidates: Mapping[Hashable, list[str]]
) -> tuple[dict[int, str], dict[int, str]]:
    """Return, by record, the original codes that are certain, and why the others are not."""
    originals: dict[int, str] = {}
    doubts: dict[int, str] = {}
    for key, records in ours.positions.items():
        cell = table.cells[CODE.name][records[0]]
        if isinstance(cell, Merged):
            cell = cell.value
        is_matched = key in theirs.positions
        if is_matched and not isinstance(cell, float):
            continue
        found = _originals_of(cell, candidates)
        if len(found) == 1 and not is_matched:
            originals.update(dict.fromkeys(records, found[0]))
        elif message := _doubt(cell, found, theirs.spelling_by_key.get(key)):
            doubts.update(dict.fromkeys(records, message))
    return originals, doubts


def _doubt(cell: Cell, found: list[str], match: str | None) -> str:
    """Return why a changed code cannot be restored, or nothing if it seems unchanged."""
    options = [match, *found] if match else found
    if len(options) > 1:
        return say(
            "La hoja de cálculo cambió este código, y ya no se sabe si era {}.",
            quoted(options, "o"),
        )
    if isinstance(cell, date) and match is None:
        return "La hoja de cálculo convirtió este código en una fecha."
    return ""


def _restoring_warning(table: Table, originals: Mapping[int, str], other_sheet: str) -> Problem:
    records = sorted(originals)
    code = originals[records[0]]
    message = say(
        "La hoja de cálculo cambió este código. Se toma por «{}», que está en {}.",
        code,
        other_sheet,
    )
    return summed_up(records, lambda record: table.location(record, CODE), message, _RETYPE)


def _with_codes(table: Table, originals: Mapping[int, str], faulty: Collection[int]) -> Table:
    """Return the table with the original codes in their records, and the faulty ones blank."""
    codes = list(table[CODE])
    for record, code in originals.items():
        codes[record] = code
    for record in faulty:
        codes[record] = None
    return replace(
        table,
        values={**table.values, CODE.name: codes},
        faulty=table.faulty | {(CODE.name, record) for record in faulty},
    )


def _originals_of(cell: Cell, originals: Mapping[Hashable, list[str]]) -> list[str]:
    """Return the codes that Excel may have turned into this cell."""
    text = fold(shown(cell))
    if isinstance(cell, str) and not _AS_EXCEL_SHOWS.fullmatch(text):
        # A CSV file keeps only what Excel showed: 61.1 for 61.10, and 100000 for 1E5.
        is_plain_number = _NUMBER.fullmatch(text) and not re.search(r"e|[.,]\d*0$", text)
        if not is_plain_number:
            return []
    found = {code for meaning in _meanings(text) for code in originals.get(meaning, ())}
    return sorted(code for code in found if Matching.CODES.key(code) != Matching.CODES.key(text))


def _meanings(code: str) -> Iterator[Hashable]:
    """Yield what a spreadsheet makes of a code: a number, or a date's two parts in any order."""
    text = fold(code)
    if _NUMBER.fullmatch(text) and len(text) < 16:
        yield float(text.replace(",", "."))
    elif whole := re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4})", text):
        day, month, year = map(int, whole.groups())
        yield frozenset((day, month))
        if day == 1:
            yield from (frozenset((month, year)), frozenset((month, year % 100)))
    elif parts := _TWO_PARTS.fullmatch(text):
        try:
            yield frozenset(month_number(part) for part in parts.groups() if part)
        except ValueError:
            return
