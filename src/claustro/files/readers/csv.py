"""CSV files, in the encodings and with the separators that spreadsheets produce."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain, islice

from claustro.files.readers.csv_quotes import parse, reader
from claustro.tables.grid import Grid, Source
from claustro.tables.limits import MOST_CELLS, MOST_ROWS, Extent, too_large
from claustro.tables.problems import InputError, Location
from claustro.tables.sentence import say
from claustro.tables.text import listed

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LEGACY = ("cp1252", "mac_roman", "cp850")  # Excel's CSV, CSV (Macintosh) and CSV (MS-DOS)
_DELIMITERS = "\t;,|"  # from the least likely to occur inside a value
_DECLARED = re.compile(r'"?sep=(.)"?[ \t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_ONE_NUMERIC_COLUMN = re.compile(r"[^\t;,|\r\n]+(?:[\r\n]+(?:-?\d+(?:,\d*)?)?+)*+")
_MOST_ROWS_NAMED = 6
_RESAVE = "Abra el archivo en su hoja de cálculo y guárdelo como «CSV UTF-8» o como libro (.xlsx)."


def csv_source(name: str, file: str, content: bytes) -> Source:
    """Return the file as one sheet, which is parsed only if a job wants it."""
    return Source(name, cache(partial(_load, name, file, content)), file)


def _load(name: str, file: str, content: bytes) -> Grid:
    text = decode(content)
    if text is None:
        raise InputError([Location(name, file=file).problem("No es un texto legible.", _RESAVE)])
    if declared := _DECLARED.match(text):
        delimiter = declared[1]
        text = text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    if text.count(delimiter) > 3 * MOST_CELLS:  # empty rows may pad a sheet to its very end
        raise too_large(name)
    parsed = parse(text.rstrip("\x1a"), delimiter)
    rows: list[Sequence[str]] = []
    extent = Extent(name)
    for row_number, row in enumerate(parsed.rows):
        if any(row):
            extent.include(row_number, len(row) - 1)
        if row_number < MOST_ROWS:
            rows.append(row if any(row) else ())
    notices = [_quote_notice(parsed.mended)] if parsed.mended else []
    return Grid(rows, delimiter, notices, broken_rows=parsed.broken)


def _quote_notice(rows: Sequence[int]) -> str:
    numbers = [str(row + 1) for row in rows[:_MOST_ROWS_NAMED]]
    if len(rows) > _MOST_ROWS_NAMED:
        numbers.append(f"{len(rows) - _MOST_ROWS_NAMED} más")
    where = "la fila" if len(rows) == 1 else "las filas"
    return say(
        "Hay comillas sueltas en {} {}. Se leen como parte del texto.", where, listed(numbers)
    )


def decode(content: bytes) -> str | None:
    """Return the text in whichever encoding it was saved, or None if it is not text.

    Of the legacy code pages, the one that gives the most Spanish letters is taken.
    """
    encoding = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None
    )
    if encoding is None and content[:2].count(0) == 1:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            return None
        legacy = (content.decode(name, "replace") for name in _LEGACY)
        text = max(chain(legacy, [_decode_mixed(content)]), key=_count_spanish_letters)
    return None if "\0" in text else text


def _decode_mixed(content: bytes) -> str:
    """Decode UTF-8 into which someone pasted rows in Windows-1252."""
    return re.sub(
        "[\udc80-\udcff]",
        lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"),
        content.decode("utf-8", "surrogateescape"),
    )


def _count_spanish_letters(text: str) -> int:
    return sum(map(text.count, "áéíóúñü"))


def _delimiter(text: str) -> str:
    """Return the delimiter that splits the most rows as it splits a possible header.

    A row that holds a likelier delimiter is no header: «A;7,68» does not split at its comma.
    """

    def matching_rows(delimiter: str) -> int:
        likelier = set(_DELIMITERS[: _DELIMITERS.index(delimiter)])
        rows = list(
            islice(reader(io.StringIO(text[:65536], newline=""), delimiter, strict=False), 200)
        )
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max((widths[len(r)] for r in rows if likelier.isdisjoint("".join(r))), default=0)

    if _ONE_NUMERIC_COLUMN.fullmatch(text[:65536]):
        return "\t"
    return max(_DELIMITERS, key=matching_rows)
