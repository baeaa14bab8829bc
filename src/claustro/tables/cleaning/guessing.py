"""How likely one of the user's columns is to be a declared one, by its header and its values.

A guess never changes a result by itself. It becomes a warning, or a proposal in Equivalencias.
"""

import re
from collections.abc import Callable, Collection, Sequence
from datetime import date
from typing import NamedTuple

from claustro.tables.grid import Cell, Merged, is_blank, shown
from claustro.tables.problems import CellFault
from claustro.tables.schema.kinds import Choice, Date, FormatHints, Number, Year
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.text import fold, label_key, nearest, words_of

# How far a guess can be trusted.
KNOWN = 1.0
SURE = 0.8
LIKELY = 0.7
POSSIBLE = 0.45

_VAGUE = 0.5
_SAMPLE = 300


class Guess(NamedTuple):
    confidence: float
    by_header: bool
    by_values: bool

    @property
    def reason(self) -> str:
        if self.by_header and self.by_values:
            return "Por su encabezado y por sus valores."
        return "Por su encabezado." if self.by_header else "Por sus valores."


def sample_of(cells: Sequence[Cell]) -> list[Cell]:
    """Return some of the cells that are not blank, from the whole length of the column."""
    spaced = cells[:: len(cells) // _SAMPLE + 1]
    plain = (cell.value if isinstance(cell, Merged) else cell for cell in spaced)
    return [cell for cell in plain if not is_blank(cell)]


def guess(
    column: AnyColumn, label: str, sample: Sequence[Cell], known_values: Collection[str] = ()
) -> Guess:
    """Judge a user's column. `known_values` are those of the same column elsewhere, folded."""
    if set(words_of(label)) & set(column.clues.never):
        return Guess(0, by_header=False, by_values=False)
    by_header = header_confidence(column, label)
    if by_header == KNOWN or not sample:
        return Guess(by_header, by_header > 0, by_values=False)
    if _values_tell(column, sample, known_values):
        return Guess(min(0.95, by_header + POSSIBLE), by_header > 0, by_values=True)
    if not by_header or _share(sample, lambda cell: _may_hold(column, cell)) > 0.6:
        return Guess(by_header, by_header > 0, by_values=False)
    # Its own words for the options are no proof against a header that is nearly certain.
    is_open = isinstance(column.kind, Choice) and by_header >= SURE
    return Guess(_VAGUE if is_open else 0, is_open, by_values=False)


def header_confidence(column: AnyColumn, label: str) -> float:
    """Return how surely a header names the column, from 0 up to KNOWN."""
    names = [column.name, *column.aliases, *column.fallbacks]
    if label_key(label) in map(label_key, names):
        return KNOWN
    words = words_of(label)
    if any(words == words_of(name) for name in (*names, *column.clues.names)):
        return SURE
    # Among short headers such as HL and HP, or PAI and PAD, one letter is all the meaning.
    long_names = [name for name in (*names, *column.clues.names) if len(name) > 3]
    if any(len(words) == len(words_of(name)) and nearest(label, [name]) for name in long_names):
        return LIKELY
    vague = (*names, *column.clues.names, *column.clues.vague_names)
    if any(words_of(name) and set(words_of(name)) <= set(words) for name in vague):
        return _VAGUE
    return 0


def likely_option(column: AnyColumn, text: str) -> str | None:
    """Return the option of a Choice column that an unknown word may stand for."""
    if "no" in words_of(text):
        return None
    for option, pattern in column.clues.options.items():
        if re.search(pattern, fold(text)):
            return option
    if not isinstance(column.kind, Choice):
        return None
    options = column.kind.options
    spellings = {each: option for option in options for each in (option, *options[option])}
    return spellings.get(nearest(text, [each for each in spellings if len(each) > 3]) or "")


def _values_tell(column: AnyColumn, sample: Sequence[Cell], known_values: Collection[str]) -> bool:
    """Return whether the values are of a sort that few other columns would hold."""
    kind = column.kind
    if known_values and not column.is_quantity:
        distinct = {fold(shown(cell)) for cell in sample}
        shared = {text for text in distinct if text in known_values and len(text) > 2}
        if 2 * len(shared) > min(len(distinct), len(known_values)):
            return True
    if column.clues.pattern:
        pattern = re.compile(column.clues.pattern)
        return _share(sample, lambda cell: bool(pattern.fullmatch(fold(shown(cell))))) > 0.8
    if isinstance(kind, Date):
        return _share(sample, lambda cell: _is_written_as_a_date(column, cell)) > 0.8
    if isinstance(kind, Year):
        return _share(sample, lambda cell: _may_hold(column, cell)) > 0.8
    if isinstance(kind, Choice):
        return _share(sample, lambda cell: _is_an_option(column, kind, shown(cell))) > 0.6
    return False


def _is_an_option(column: AnyColumn, kind: Choice, text: str) -> bool:
    """Tell whether a word is one of the options. Any column may say «sí», «no» or 1."""
    is_common = label_key(text) in ("si", "no", "verdadero", "falso", "true", "false", "yes")
    if is_common or len(text) < 2 or text.isdecimal():
        return False
    return bool(kind.find(text) or likely_option(column, text))


def _is_written_as_a_date(column: AnyColumn, cell: Cell) -> bool:
    return isinstance(cell, date) or (not shown(cell).isdecimal() and _may_hold(column, cell))


def _may_hold(column: AnyColumn, cell: Cell) -> bool:
    if not (column.is_code or isinstance(column.kind, Number | Date | Choice)):
        return isinstance(cell, str) and not cell.isdecimal()  # a name is no number
    try:
        column.parse(cell, FormatHints([cell], delimiter=","))
    except CellFault:
        return False
    return True


def _share(sample: Sequence[Cell], holds: Callable[[Cell], bool]) -> float:
    verdicts = {cell: holds(cell) for cell in set(sample)}
    return sum(verdicts[cell] for cell in sample) / len(sample)
