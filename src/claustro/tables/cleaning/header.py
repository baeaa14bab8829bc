"""Finding a sheet's header row and matching its labels to the declared columns."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from claustro.tables.grid import (
    Cell,
    Merged,
    Source,
    address,
    column_letters,
    is_blank,
    shown,
    unwrapped,
)
from claustro.tables.problems import Location, Problem, Problems
from claustro.tables.schema.kinds import LONGEST_TEXT, Number
from claustro.tables.schema.numbers import readings
from claustro.tables.schema.sheet import AnyColumn, Need, Sheet, by_key
from claustro.tables.sentence import say
from claustro.tables.text import fold, label_key, quoted

ROWS_SEARCHED = 50
_WORDS = re.compile(r"\s*[^\W\d]{2}")
_UNIT = re.compile(r"\((%|h|horas)\)\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    sheet: Sheet  # with the user's own columns, where it takes them
    source: Source
    top: int  # its first row, where it takes two
    row: int
    labels: Mapping[int, str]  # every one that is not blank, as written
    places: Mapping[str, int]  # the declared columns found
    ignored: Sequence[int]  # by order of Equivalencias

    def place_of(self, name: str) -> int | None:
        """Return where the column stands that has this header, the user's or ours."""
        column = columns_by_key(self.sheet).get(label_key(name))
        if column is not None and column.name in self.places:
            return self.places[column.name]
        return next(iter(self._labelled(name)), None)

    def places_of(self, name: str) -> list[int]:
        """Return where our column of this name stands, and every column with it as its header."""
        found = [self.place_of(name), *self._labelled(name)]
        return [place for place in dict.fromkeys(found) if place is not None]

    def _labelled(self, name: str) -> list[int]:
        key = label_key(name)
        return [place for place, label in self.labels.items() if label_key(label) == key]

    def location(self, place: int) -> Location:
        return Location(
            sheet=self.source.name,
            cell=address(self.row, place),
            value=self.labels.get(place, ""),
            file=self.source.file,
        )


class Labels(NamedTuple):
    """The labels of one row, or of two that make a header together."""

    top: int
    row: int
    written: dict[int, str]
    has_parts: bool = False  # a column of ours is split into parts and their total


def find_header(
    sheet: Sheet,
    source: Source,
    rows: Sequence[Sequence[Cell]],
    problems: Problems,
    renamed: Mapping[str, str | None],
) -> Header | None:
    """Return the row, or pair of rows, that names the most columns. A title may stand above it.

    `renamed` is what Equivalencias says of each label: our name for it, or None to ignore it.
    Where no row names a column, it adds an error to `problems` and returns None.
    """
    labels = _best_labels(sheet, rows, renamed)
    if labels is None:
        problems.error(_no_header(sheet, source))
        return None
    meanings: dict[int, str] = {}
    ignored = []
    for place, label in labels.written.items():
        if name := renamed.get(label_key(label), label):
            meanings[place] = name
        else:
            ignored.append(place)
    identity = fold if sheet.has_symbols else label_key
    whole = sheet.with_own(_own_columns(sheet, meanings, rows, labels.row, identity))
    found = _places(whole, sheet.columns, meanings, identity)
    repeated = [place for places in found.values() for place in places[1:]]
    header = Header(
        sheet=whole,
        source=source,
        top=labels.top,
        row=labels.row,
        labels=labels.written,
        places={name: places[0] for name, places in found.items()},
        ignored=ignored + repeated,
    )
    problems.errors += _repeated_columns(header, found)
    return header


def _best_labels(
    sheet: Sheet, rows: Sequence[Sequence[Cell]], renamed: Mapping[str, str | None]
) -> Labels | None:
    """Return the possible header that names the most columns, or None if none names any."""
    known = columns_by_key(sheet)

    def column_of(label: str) -> AnyColumn | None:
        return known.get(_key(renamed.get(label_key(label), label) or ""))

    def columns_named(labels: Labels) -> int:
        return len(set(map(column_of, labels.written.values())) - {None})

    def merit(labels: Labels) -> tuple[int, bool]:
        return columns_named(labels), labels.has_parts

    opening = _labels(rows[0]) if rows else {}
    if _is_plainly_the_header(sheet, list(map(column_of, opening.values()))):
        rows = rows[:2]
    candidates = possible_headers(rows, lambda label: column_of(label) is not None)
    best = max(candidates, key=merit, default=None)
    if best is None or not columns_named(best):
        return None
    return best


def _is_plainly_the_header(sheet: Sheet, named: Sequence[AnyColumn | None]) -> bool:
    """Return whether a row's labels all name columns, the required ones among them."""
    required = (column for column in sheet.columns if column.is_required)
    return len(named) > 2 and None not in named and all(each in named for each in required)


def _no_header(sheet: Sheet, source: Source) -> Problem:
    expected = [column.name for column in sheet.columns if column.need is not Need.NOTHING]
    expected = expected or [column.name for column in sheet.columns[:2]]
    return Location(source.name, "A1", file=source.file).problem(
        "No se encuentra la fila de encabezados.",
        say("Escriba sobre los datos una fila con {}.", quoted(expected)),
    )


def _own_columns(
    sheet: Sheet,
    meanings: Mapping[int, str],
    rows: Sequence[Sequence[Cell]],
    header_row: int,
    identity: Callable[[str], str],
) -> list[str]:
    """Return the labels that may be columns of the user's own, once each."""
    known = columns_by_key(sheet)
    takes_numbers = sheet.own_columns is not None and isinstance(sheet.own_columns.kind, Number)
    own = {}
    for place, label in meanings.items():
        if _key(label) in known:
            continue
        if takes_numbers and _is_prose(rows[header_row + 1 :], place):
            continue
        own[identity(label)] = label
    return [label for label in own.values() if len(label) <= LONGEST_TEXT]


def _repeated_columns(header: Header, found: Mapping[str, Sequence[int]]) -> Iterator[Problem]:
    remedy = "Deje solo una, o cambie el encabezado de la que no deba usarse."
    for name, (first, *others) in found.items():
        for place in others:
            message = say("La columna «{}» ya está en {}.", name, column_letters(first))
            yield header.location(place).problem(message, remedy)


def columns_by_key(sheet: Sheet) -> dict[str, AnyColumn]:
    """Return each column under the key of every header that may stand for it."""
    fallbacks = {label_key(name): column for column in sheet.columns for name in column.fallbacks}
    return fallbacks | by_key(sheet.columns)


def possible_headers(
    rows: Sequence[Sequence[Cell]], is_known: Callable[[str], bool]
) -> Iterator[Labels]:
    """Yield the labels of each of the first rows, and then of each pair that may be one header."""
    filled = (row for row, cells in enumerate(rows) if not all(map(is_blank, cells)))
    single = {row: _labels(rows[row]) for row in islice(filled, ROWS_SEARCHED)}
    for row, labels in single.items():
        yield Labels(row, row, labels)
    for row, upper in single.items():
        lower = {
            place: label
            for place, label in single.get(row + 1, {}).items()
            if not isinstance(rows[row + 1][place], Merged)
        }
        if len(upper) > 1 and lower and not _is_data(upper, lower, is_known):
            has_parts = any(
                is_known(upper.get(place, "")) and _has_total(upper, lower, place)
                for place in lower
            )
            yield Labels(row, row + 1, _joined(upper, lower, is_known), has_parts)


def _is_data(
    upper: Mapping[int, str], lower: Mapping[int, str], is_known: Callable[[str], bool]
) -> bool:
    """Return whether the lower row has numbers, or values under headers that are complete."""
    if any(map(readings, lower.values())):
        return True
    for place, label in lower.items():
        is_complete = is_known(upper.get(place, "")) and not _has_total(upper, lower, place)
        if is_complete and not is_known(label):
            return True
    return False


def _joined(
    upper: Mapping[int, str], lower: Mapping[int, str], is_known: Callable[[str], bool]
) -> dict[int, str]:
    """Return one label for each column. An upper one may span the blanks to its right."""
    labels = {}
    span = ""
    for place in sorted({*upper, *lower}):
        span = upper.get(place, span)
        if place not in lower:
            labels[place] = upper[place]
        elif is_known(span) and _has_total(
            upper, lower, place
        ):  # Inscritos: Hombres, Mujeres, Total
            labels[place] = (
                span if label_key(lower[place]) == "total" else f"{span}, {lower[place]}"
            )
        elif is_known(upper.get(place, "")) and not is_known(f"{span} {lower[place]}"):
            spans_next = place + 1 in lower and place + 1 not in upper
            labels[place] = lower[place] if spans_next else upper[place]
        else:
            forms = (f"{span} {lower[place]}", f"{span} de {lower[place]}", lower[place])
            labels[place] = next(filter(is_known, forms), lower[place])
    return labels


def _has_total(upper: Mapping[int, str], lower: Mapping[int, str], place: int) -> bool:
    """Return whether the upper label over this place spans several, of which one is «Total»."""
    start = max((other for other in upper if other <= place), default=0)
    end = min((other for other in upper if other > place), default=max(lower) + 1)
    spanned = [lower.get(other, "") for other in range(start, end)]
    return len(spanned) > 1 and "total" in map(label_key, spanned)


def _places(
    sheet: Sheet,
    declared: Sequence[AnyColumn],
    labels: Mapping[int, str],
    identity: Callable[[str], str],
) -> dict[str, list[int]]:
    """Return every place that claims each column. `identity` compares the labels of own columns."""
    by_identity = defaultdict(list)
    for place, label in labels.items():
        by_identity[identity(label)].append(place)

    def labelled(keys: Sequence[str]) -> list[int]:
        return [
            place for place, label in labels.items() if {_key(label), label_key(label)} & set(keys)
        ]

    places = {}
    for column in sheet.columns:
        if column in declared:
            own, *aliases = column.spellings()
            tiers = [[own], aliases, *([label_key(name)] for name in column.fallbacks)]
            found = next(filter(None, map(labelled, tiers)), [])
        else:
            found = by_identity[identity(column.name)]
        if found:
            places[column.name] = found
    return places


def _is_prose(rows: Sequence[Sequence[Cell]], place: int) -> bool:
    """Return whether a column holds remarks: several cells of words, and no possible number."""
    cells = [row[place] for row in rows if place < len(row) and not is_blank(row[place])]
    return len(cells) > 1 and all(isinstance(c, str) and _WORDS.match(c) for c in cells)


def _labels(row: Sequence[Cell]) -> dict[int, str]:
    return {
        place: unwrapped(shown(cell)[: LONGEST_TEXT + 1])
        for place, cell in enumerate(row)
        if not is_blank(cell)
    }


@lru_cache(maxsize=1 << 12)
def _key(label: str) -> str:
    return label_key(_UNIT.sub("", label))
