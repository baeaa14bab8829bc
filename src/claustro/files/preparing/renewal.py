"""A new term's exports in the place of the earlier ones, under the same Equivalencias."""

import re
from collections.abc import Sequence

from claustro.files.preparing.exports import Export
from claustro.tables.reading.claiming import name_key, sheet_title
from claustro.tables.text import label_key

_LEAST_SHARED_HEADERS = 0.8
_LEAST_OVERLAP = 0.3


def successors(exports: Sequence[Export]) -> dict[Export, Export]:
    """Return, for each sheet of an earlier workbook that is superseded, the one that does so.

    That is the new sheet of the same name but for its digits, or else one with the same headers
    and many of the same people or courses.
    """
    pairs = [
        (likeness, old, new)
        for old in exports
        for new in exports
        if old.is_earlier and not new.is_earlier and (likeness := _likeness(old, new))
    ]
    found: dict[Export, Export] = {}
    for _, old, new in sorted(pairs, key=lambda pair: -pair[0]):
        if old not in found and new not in found.values():
            found[old] = new
    return found


def _likeness(old: Export, new: Export) -> float:
    names = name_key(sheet_title(old.name)), name_key(sheet_title(new.name))
    if names[0] == names[1]:
        return 4
    ours, theirs = (set(map(label_key, each.labels.values())) for each in (old, new))
    if len({re.sub(r"\d", "", name) for name in names}) == 1 and ours & theirs:
        return 3
    if len(ours & theirs) < _LEAST_SHARED_HEADERS * len(ours | theirs):
        return 0
    overlap = old.overlap(new)
    return overlap if overlap >= _LEAST_OVERLAP else 0
