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
        return next((at for at, own in self.labels.items() if _same(own, name)), None)

    def places_of(self, name: str) -> list[int]:
        """Return the same, and also the column that has that header but was given another use."""
        found = [self.place_of(name), *(at for at, own in self.labels.items() if _same(own, name))]
        return [at for at in dict.fromkeys(found) if at is not None]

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
    """Return the row, or pair of rows, that names the most columns, or report that there is none.

    A title may stand above it. `renamed` is what Equivalencias says of each label.
    """
    known = columns_by_key(sheet)

    def column_of(label: str) -> AnyColumn | None:
        return known.get(_key(renamed.get(label_key(label), label) or ""))

    def columns_named(labels: Labels) -> int:
        return len(set(map(column_of, labels.written.values())) - {None})

    def merit(labels: Labels) -> tuple[int, bool]:
        return columns_named(labels), labels.has_parts

    def is_plainly_the_header(labels: Mapping[int, str]) -> bool:
        named = list(map(column_of, labels.values()))
        required = (column for column in sheet.columns if column.is_required)
        return len(named) > 2 and None not in named and all(each in named for each in required)

    opening = _labels(rows[0]) if rows else {}
    searched = rows[:2] if is_plainly_the_header(opening) else rows
    candidates = possible_headers(searched, lambda label: column_of(label) is not None)
    best = max(candidates, key=merit, default=None)
    if best is None or not columns_named(best):
        required = [column.name for column in sheet.columns if column.need is not Need.NOTHING]
        required = required or [column.name for column in sheet.columns[:2]]
        problems.error(
            Problem(
                "No se encuentra la fila de encabezados.",
                say("Escriba sobre los datos una fila con {}.", quoted(required)),
                source.name,
                "A1",
                file=source.file,
            )
        )
        return None
    meanings = {
        at: name
        for at, label in best.written.items()
        if (name := renamed.get(label_key(label), label))
    }
    identity = fold if sheet.has_symbols else label_key
    takes_numbers = sheet.own_columns is not None and isinstance(sheet.own_columns.kind, Number)
    own = {
        identity(label): label
        for at, label in meanings.items()
        if _key(label) not in known and not (takes_numbers and _is_prose(rows[best.row + 1 :], at))
    }
    whole = sheet.with_own(label for label in own.values() if len(label) <= LONGEST_TEXT)
    found = _places(whole, sheet.columns, meanings, identity)
    header = Header(
        sheet=whole,
        source=source,
        top=best.top,
        row=best.row,
        labels=best.written,
        places={name: places[0] for name, places in found.items()},
        ignored=[at for at in best.written if at not in meanings]
        + [at for places in found.values() for at in places[1:]],
    )
    remedy = "Deje solo una, o cambie el encabezado de la que no deba usarse."
    for name, (first, *others) in found.items():
        message = say("La columna «{}» ya está en {}.", name, column_letters(first))
        problems.errors += [header.location(at).problem(message, remedy) for at in others]
    return header


def columns_by_key(sheet: Sheet) -> dict[str, AnyColumn]:
    """Return each column under the key of every header that may stand for it."""
    fallbacks = {label_key(name): column for column in sheet.columns for name in column.fallbacks}
    return fallbacks | by_key(sheet.columns)


def possible_headers(
    rows: Sequence[Sequence[Cell]], is_known: Callable[[str], bool]
) -> Iterator[Labels]:
    """Yield the labels of each of the first rows, and then of each pair that may be one header."""
    filled = (at for at, row in enumerate(rows) if not all(map(is_blank, row)))
    single = {at: _labels(rows[at]) for at in islice(filled, ROWS_SEARCHED)}
    for at, labels in single.items():
        yield Labels(at, at, labels)
    for at, upper in single.items():
        lower = {
            place: label
            for place, label in single.get(at + 1, {}).items()
            if not isinstance(rows[at + 1][place], Merged)
        }
        # A row of data has numbers, or values under headers that are complete.
        complete = [
            at for at in lower if is_known(upper.get(at, "")) and not _has_total(upper, lower, at)
        ]
        is_data = any(map(readings, lower.values())) or not all(
            is_known(lower[at]) for at in complete
        )
        if len(upper) > 1 and lower and not is_data:
            has_parts = any(
                is_known(upper.get(p, "")) and _has_total(upper, lower, p) for p in lower
            )
            yield Labels(at, at + 1, _joined(upper, lower, is_known), has_parts)


def _joined(
    upper: Mapping[int, str], lower: Mapping[int, str], is_known: Callable[[str], bool]
) -> dict[int, str]:
    """Return one label for each column. An upper one may span the blanks to its right."""
    labels = {}
    span = ""
    for at in sorted({*upper, *lower}):
        span = upper.get(at, span)
        if at not in lower:
            labels[at] = upper[at]
        elif is_known(span) and _has_total(upper, lower, at):  # Inscritos: Hombres, Mujeres, Total
            labels[at] = span if label_key(lower[at]) == "total" else f"{span}, {lower[at]}"
        elif is_known(upper.get(at, "")) and not is_known(f"{span} {lower[at]}"):
            labels[at] = upper[at] if at + 1 in upper or at + 1 not in lower else lower[at]
        else:
            forms = (f"{span} {lower[at]}", f"{span} de {lower[at]}", lower[at])
            labels[at] = next(filter(is_known, forms), lower[at])
    return labels


def _has_total(upper: Mapping[int, str], lower: Mapping[int, str], at: int) -> bool:
    """Return whether the upper label over this place spans several, of which one is «Total»."""
    start = max((place for place in upper if place <= at), default=0)
    end = min((place for place in upper if place > at), default=max(lower) + 1)
    return end - start > 1 and any(
        label_key(lower.get(p, "")) == "total" for p in range(start, end)
    )


def _places(
    sheet: Sheet,
    declared: Sequence[AnyColumn],
    labels: Mapping[int, str],
    identity: Callable[[str], str],
) -> dict[str, list[int]]:
    """Return every place that claims each column. `identity` compares the labels of own columns."""
    by_identity = defaultdict(list)
    for at, label in labels.items():
        by_identity[identity(label)].append(at)

    def labelled(keys: Sequence[str]) -> list[int]:
        return [at for at, label in labels.items() if {_key(label), label_key(label)} & set(keys)]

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
        at: unwrapped(shown(cell)[: LONGEST_TEXT + 1])
        for at, cell in enumerate(row)
        if not is_blank(cell)
    }


@lru_cache(maxsize=1 << 12)
def _key(label: str) -> str:
    return label_key(_UNIT.sub("", label))


def _same(label: str, other: str) -> bool:
    return label_key(label) == label_key(other)
