"""Keeping people's names and identity numbers out of a report or a document.

Two rules do it. Whatever a problem quotes from the data is withheld, unless it is known to be
nobody's name. And the people whom the sheets list are hidden in any text, quoted or not.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, groupby
from typing import NamedTuple

from claustro.tables.constants import NAME, VALUE, ConstantsSheet
from claustro.tables.grid import shown
from claustro.tables.problems import Problem
from claustro.tables.schema.equivalence_sheet import EquivalencesSheet
from claustro.tables.schema.glossary import HEADER, IGNORE
from claustro.tables.schema.kinds import NO, YES, Choice
from claustro.tables.schema.sheet import AnyColumn, Column, Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import Inserted, with_values
from claustro.tables.text import fold, tidy, words_of

_PERSON = "[dato personal]"
_WITHHELD = "…"
_ONLY_WITH_NAMES = "Hay un aviso sobre esta hoja, que solo figura en el informe con nombres."
_OUR_WORDS = ("Equivalencias", HEADER, IGNORE, YES, NO)  # remedies quote them

_WORD = re.compile(r"\d+(?:\.\d{3})*|[^\W\d_]+")  # 12.345.678 is one
_SHORTEST_IDENTITY = 6  # digits; a shorter number may as well be a year or a count
_SHORT_NUMBER = re.compile(r"-?\d{1,5}([.,]\d+)? ?%?")
_NOBODY = re.compile(
    r"(por|sin) (\w+[aei]r|nombre|profesor|docente)$|(nuevo )?(cargo|vacante)\b"
    r"|a (asignar|designar|contratar|confirmar|definir|determinar|nombrar|cubrir)$"
)


class Anonymous(NamedTuple):
    """The parts of a report that could name someone, once they do not."""

    tables: list[Table]
    warnings: list[Problem]
    set_aside: list[Problem]


def anonymous(
    tables: Sequence[Table],
    warnings: Sequence[Problem],
    set_aside: Sequence[Problem] = (),
    declared: Sequence[Sheet] = (),
) -> Anonymous:
    """Return the tables with their personal columns blank, and the problems without any person.

    A problem may still quote what those tables show, and what they or `declared` call a sheet,
    a column, a constant or an option.
    """
    personal = {column for table in tables for column in table.sheet.columns if column.is_personal}
    blanked = [_without_personal_constants(without(table, personal)) for table in tables]
    if not warnings and not set_aside:
        return Anonymous(blanked, [], [])
    discretion = Discretion(tables, _texts_shown(blanked), declared)
    return Anonymous(
        tables=blanked,
        warnings=list(dict.fromkeys(map(discretion.problem, warnings))),
        set_aside=list(map(discretion.problem, set_aside)),
    )


def without(table: Table, columns: Collection[AnyColumn]) -> Table:
    """Return the table with these columns blank."""
    blank = {c.name: [None] * len(table) for c in table.sheet.columns if c in columns}
    return replace(table, values={**table.values, **blank})


def _without_personal_constants(table: Table) -> Table:
    if not isinstance(table.sheet, ConstantsSheet):
        return table
    personal = {each.name for each in table.sheet.parameters if each.is_personal}
    pairs = zip(table[NAME], table[VALUE], strict=True)
    values = [None if name in personal else value for name, value in pairs]
    return replace(table, values={**table.values, VALUE.name: values})


def without_names_in(table: Table, column: Column[str], people: Sequence[Table]) -> Table:
    """Return the table with those whom the other tables list hidden in a column of free text."""
    hidden = People(_personal_texts(people)).hidden_in_value
    texts = [text and hidden(text) for text in table[column]]
    return replace(table, values={**table.values, column.name: texts})


def is_about_people(sheet: Sheet) -> bool:
    """Return whether any of the sheet's columns tells who someone is."""
    return any(column.is_personal for column in sheet.columns)


class People:
    """Finds listed people in a text, whatever its case, accents, punctuation and order of words."""

    def __init__(self, names: Iterable[str], mark: str = _PERSON) -> None:
        """`names` holds names and cédulas. `mark` is what a person is replaced with."""
        self.mark = mark
        self._identities: set[str] = set()
        self._single_names: set[str] = set()
        self._pairs: set[frozenset[str]] = set()
        for name in names:
            if not _NOBODY.match(fold(name)):
                self._learn({_key(word) for word in _WORD.findall(tidy(name))} - {""})
        self._known = self._identities.union(self._single_names, *self._pairs)

    def _learn(self, words: set[str]) -> None:
        for word in words:
            if word.isdigit() and len(word) >= _SHORTEST_IDENTITY:
                self._identities.add(word)
            elif len(words) == 1 and word.isalpha():
                self._single_names.add(word)
        for pair in combinations(words, 2):
            if any(map(_is_full_word, pair)):  # not the «8:00» of someone's hours
                self._pairs.add(frozenset(pair))

    def hidden_in_value(self, value: str) -> str:
        """Return a value from the data without cédulas, one-word names, or two words of a name."""
        return self._hidden(value, is_value=True)

    def hidden_in_prose(self, text: str) -> str:
        """Return a text without cédulas, and without two words of a name that stand together.

        Words that stand alone are left, since they may be ours.
        """
        return self._hidden(text, is_value=False)

    def _hidden(self, text: str, is_value: bool) -> str:
        tidied = tidy(text)  # joins the accents that macOS keeps apart in file names
        words = [word for word in _WORD.finditer(tidied) if _key(word[0])]
        telling = self._telling([_key(word[0]) for word in words], is_value)
        if not telling:
            return text
        pieces, copied = [], 0
        for is_telling, positions in groupby(range(len(words)), key=telling.__contains__):
            if is_telling:
                run = [words[position] for position in positions]
                pieces += [tidied[copied : run[0].start()], self.mark]
                copied = run[-1].end()
        return "".join([*pieces, tidied[copied:]])

    def _telling(self, keys: Sequence[str], is_value: bool) -> set[int]:
        """Return the positions of the words that tell who someone is."""
        known = [(position, key) for position, key in enumerate(keys) if key in self._known]
        telling = set()
        for position, key in known:
            if key in self._identities or (is_value and key in self._single_names):
                telling.add(position)
        for (first, one), (second, other) in combinations(known, 2):
            # A middle name may stand between two words, but not between a word and a number.
            reach = 2 if _is_full_word(one) and _is_full_word(other) else 1
            if (is_value or second - first <= reach) and frozenset((one, other)) in self._pairs:
                telling.update((first, second))
        return telling


class Discretion:
    """Removes people from problems, given the sheets that were read."""

    def __init__(
        self,
        tables: Sequence[Table],
        safe_names: Iterable[str],
        declared: Sequence[Sheet] = (),
        mark: str = _PERSON,
    ) -> None:
        """`safe_names` may be quoted, as may the names that the tables and `declared` declare."""
        sheets = [*(table.sheet for table in tables), *declared]
        self.people = People(_personal_texts(tables), mark)
        self._safe = set(map(fold, [*safe_names, *_declared_names(sheets), *_OUR_WORDS]))
        self._headed_by_people = list(filter(_may_be_headed_by_people, sheets))
        self._sheets: dict[str, Sheet] = {}  # by the name that problems use
        for table in sorted(tables, key=lambda table: is_about_people(table.sheet)):
            self._sheets.update(dict.fromkeys(table.source_names, table.sheet))

    def is_safe(self, name: str) -> bool:
        """Return whether the name may be quoted."""
        return fold(name) in self._safe

    def message(self, message: str) -> str:
        """Return a message with «…» for each quoted value that is not safe, and with no person."""
        return self._sentence(message, lambda _: _WITHHELD)

    def problem(self, problem: Problem) -> Problem:
        """Return the problem with nobody in its words, its place or its value."""
        if matrix := self._matrix_of(problem):
            blank = replace(problem, remedy="", column="", value="", file="")
            return replace(blank, message=_ONLY_WITH_NAMES, sheet=matrix.name)
        return replace(
            problem,
            message=self._sentence(problem.message, self._stand_in),
            remedy=self._sentence(problem.remedy, self._stand_in),
            sheet=self._sheet_name(problem.sheet),
            column=self._quotation(problem.column, self._stand_in),
            value=self._cell_value(problem),
            file="" if problem.sheet else self._quotation(problem.file, self._stand_in),
        )

    def _sentence(self, text: str, stand_in: Callable[[str], str]) -> str:
        def discreet(value: Inserted) -> str:
            if value.is_quoted:
                return self._quotation(value.text, stand_in)
            if "«" in value.text or "»" in value.text:  # what it quotes is not known
                return f"«{stand_in(value.text)}»"
            return self.people.hidden_in_value(value.text)

        # The last pass finds a person in a text that has lost its parts.
        return self.people.hidden_in_prose(with_values(text, discreet))

    def _quotation(self, text: str, stand_in: Callable[[str], str]) -> str:
        if not text or self.is_safe(text):
            return self.people.hidden_in_value(text)
        return stand_in(text)

    def _stand_in(self, text: str) -> str:
        """Return what replaces a withheld text, which says whether it named a listed person."""
        return _WITHHELD if self.people.hidden_in_value(text) == text else self.people.mark

    def _sheet_name(self, name: str) -> str:
        if name in self._sheets and not self.is_safe(name):
            # Not the declared name alone: the cell is not that of the report's copy of the sheet.
            return f"{_WITHHELD} ({self._sheets[name].name})"
        return self._quotation(name, self._stand_in)

    def _cell_value(self, problem: Problem) -> str:
        """Return the cell's value, or nothing if any cell of its sheet may be about someone."""
        sheet = self._sheets.get(problem.sheet)
        if sheet is None or is_about_people(sheet) or isinstance(sheet, EquivalencesSheet):
            return ""
        if _SHORT_NUMBER.fullmatch(problem.value):
            return self.people.hidden_in_value(problem.value)
        return self._quotation(problem.value, self._stand_in)

    def _matrix_of(self, problem: Problem) -> Sheet | None:
        """Return the problem's sheet if people may be its headers, or a part of its name."""
        read_as = self._sheets.get(problem.sheet)
        for sheet in self._headed_by_people:
            # Each professor may have sent a sheet of their own, such as «Preferencias de Ana Paz».
            if sheet is read_as or fold(sheet.name) in fold(problem.sheet):
                return sheet
        return None


def _may_be_headed_by_people(sheet: Sheet) -> bool:
    return sheet.own_columns is not None and is_about_people(sheet)


def _personal_texts(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        for column in table.sheet.columns:
            if column.is_personal:
                # The cells as written are still there in a column that was blanked.
                yield from map(shown, {*table.cells.get(column.name, ()), *table[column]})


def _texts_shown(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        if not _may_be_headed_by_people(table.sheet):
            for values in table.values.values():
                yield from (value for value in set(values) if isinstance(value, str))


def _declared_names(sheets: Sequence[Sheet]) -> Iterator[str]:
    for sheet in sheets:
        yield from (sheet.name, *sheet.aliases)
        if _may_be_headed_by_people(sheet):
            continue
        parameters = sheet.parameters if isinstance(sheet, ConstantsSheet) else ()
        for column in (*sheet.columns, *parameters):
            yield from (column.name, *column.aliases)
            if isinstance(column.kind, Choice):
                yield from column.kind.options


@lru_cache(maxsize=1 << 14)
def _key(word: str) -> str:
    """Return the word without case, accents or dots. One such as «de» has an empty key."""
    return "".join(words_of(word))


def _is_full_word(key: str) -> bool:
    return len(key) > 1 and key.isalpha()
