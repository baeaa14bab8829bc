"""Splitting a CSV text into rows, where its quotes do not keep to the rules.

Exports write "Sala "Q"" without doubling the inner quotes, and a stray one can pair up with another
some lines down, swallowing the rows between.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from claustro.tables.limits import LARGEST_TEXT_FILE, MOST_FAULTS

_LINES_FOR_WIDTH = 200


@dataclass
class Parsed:
    """`mended` and `broken` are complete once `rows` has been gone through."""

    rows: Iterable[Sequence[str]] = ()
    mended: list[int] = field(default_factory=list)  # read with a stray quote as part of the text
    broken: list[int] = field(default_factory=list)  # not to be relied on


def reader(lines: Iterable[str], delimiter: str, strict: bool) -> Iterator[list[str]]:
    csv.field_size_limit(LARGEST_TEXT_FILE)  # a long remark is no reason to refuse a file
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def parse(text: str, delimiter: str) -> Parsed:
    """Split a CSV text. As its rows are read, those with stray quotes are noted in the result."""
    lines = io.StringIO(text, newline="")
    if '"' not in text:
        return Parsed(reader(lines, delimiter, strict=True))
    parsed = Parsed()
    parsed.rows = _rows(list(lines), delimiter, parsed)
    return parsed


def _rows(lines: Sequence[str], delimiter: str, parsed: Parsed) -> Iterator[Sequence[str]]:
    first = (
        _loosely(line, delimiter) for line in islice(filter(str.strip, lines), _LINES_FOR_WIDTH)
    )
    ((width, _),) = Counter(map(len, first)).most_common(1)
    line_number = count = 0
    while line_number < len(lines) and len(parsed.broken) < MOST_FAULTS:
        row, length = _strictly(lines, line_number, delimiter)
        if row is None or (
            length > 1 and _swallows(lines[line_number : line_number + length], delimiter, width)
        ):
            row, length = _loosely(lines[line_number], delimiter), 1
            if len(row) == width:
                parsed.mended.append(count)
            else:
                parsed.broken.append(count)
        yield row
        line_number += length
        count += 1


def _strictly(lines: Sequence[str], start: int, delimiter: str) -> tuple[list[str] | None, int]:
    """Return the row that starts at this line and the lines that it takes, or None for a fault."""
    rest = (lines[number] for number in range(start, len(lines)))
    rows = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return next(rows), rows.line_num
    except csv.Error:
        return None, 1


def _swallows(lines: Sequence[str], delimiter: str, width: int) -> bool:
    """Tell whether a value of several lines is really several rows: two of them are whole ones."""
    return width > 1 and sum(len(_loosely(line, delimiter)) == width for line in lines) > 1


def _loosely(line: str, delimiter: str) -> list[str]:
    """Split one line, in which only a quote before a delimiter closes a value."""
    mark = re.escape(delimiter)
    # A value is not quoted after all if the next one opens before this one closes.
    value = re.compile(rf' *"((?:(?!{mark} *"[^{mark}"]).)*?)" *(?={mark}|$)|([^{mark}]*)')
    line = line.rstrip("\r\n")
    values, start = [], 0
    while start <= len(line):
        found = value.match(line, start)
        assert found is not None
        quoted, bare = found.groups()
        if quoted is None:
            values.append(bare.lstrip().removeprefix('"'))
        else:
            values.append(quoted.replace('""', '"'))
        start = found.end() + 1
    return values
