"""Keeping professors' names out of the Dictamen, wherever in the data they were written."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from claustro.faculty.records.sheets import PROFESSOR_NAME, TEACHER
from claustro.reports.result_table import ResultTable
from claustro.tables.constants import ConstantsSheet
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.table import Table
from claustro.tables.text import fold

OMITTED = "[nombre omitido]"
_WORD = re.compile(r"[^\W_]+")
_QUOTATION = re.compile(r"«([^«»]*)»")
_PLACEHOLDER = re.compile(
    r"(por|sin|a) (\w+[aei]r|nombre|profesor|docente)$|(nuevo )?(cargo|vacante)\b"
)


class Discretion:
    """Removes people from texts, given the sheets that were read.

    A name is found whatever its case, accents, punctuation and order of words. That misses the
    names in rows that were left out, so a warning also loses each quotation not known to be safe.
    """

    def __init__(self, tables: Sequence[Table], safe_names: Iterable[str]) -> None:
        keys = (_key(_WORD.findall(name)) for name in _people(tables))
        self._names = {key for key in keys if len(key) > 1}
        self._words = {word for key in self._names for word in key}
        self._lengths = sorted({len(key) for key in self._names}, reverse=True)
        self._safe = {fold(name) for name in (*safe_names, *_declared_names(tables))}

    def text(self, text: str) -> str:
        """Return the text without any professor's full name."""
        words = list(_WORD.finditer(text))
        pieces, copied, at = [], 0, 0
        while at < len(words):
            length = self._name_length(words, at)
            if length:
                pieces += [text[copied : words[at].start()], OMITTED]
                copied = words[at + length - 1].end()
            at += length or 1
        return "".join([*pieces, text[copied:]])

    def table(self, table: ResultTable) -> ResultTable:
        """Return the table with its cells and its notes treated as `text` does."""
        rows = [
            [self.text(value) if isinstance(value, str) else value for value in row]
            for row in table.rows
        ]
        return replace(table, rows=rows, notes=[self.text(note) for note in table.notes])

    def warning(self, message: str) -> str:
        """Return a warning's message, with «…» for whatever it quotes that may be anyone."""

        def kept(quotation: re.Match[str]) -> str:
            return quotation[0] if self.is_safe(quotation[1]) else "«…»"

        # A cell's own guillemets would hide where its quotation ends.
        if not re.fullmatch("(«»)*", re.sub("[^«»]", "", message)):
            return self.text(re.sub("[«»].*»|[«»].*", "«…»", message, flags=re.DOTALL))
        return self.text(_QUOTATION.sub(kept, message))

    def is_safe(self, name: str) -> bool:
        """Return whether it is the name of a department, an area or something that we declare."""
        return fold(name) in self._safe

    def _name_length(self, words: Sequence[re.Match[str]], at: int) -> int:
        """Return how many words make the longest name that starts here, or 0 if none does."""
        if fold(words[at][0]) not in self._words:
            return 0
        for length in self._lengths:
            run = [word[0] for word in words[at : at + length]]
            if len(run) == length and _key(run) in self._names:
                return length
        return 0


def _key(words: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(map(fold, words)))


def _people(tables: Sequence[Table]) -> set[str]:
    """Return the names of professors, less such as «Por asignar», which stand for nobody."""
    names = {
        name
        for table in tables
        for column in (PROFESSOR_NAME, TEACHER)
        if column in table.sheet.columns
        for name in table[column]
        if name
    }
    return {name for name in names if not _PLACEHOLDER.match(fold(name))}


def _declared_names(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        sheet = table.sheet
        parameters = sheet.parameters if isinstance(sheet, ConstantsSheet) else ()
        yield from (sheet.name, *sheet.aliases)
        for column in (*sheet.columns, *parameters):
            yield from (column.name, *column.aliases)
            if isinstance(column.kind, Choice):
                yield from column.kind.options
