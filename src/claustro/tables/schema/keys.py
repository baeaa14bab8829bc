"""Match the names in one sheet with those in another. No job compares names by itself.

A column declares the key that it refers to, once. The template's drop-down comes from the same
declaration:

    FUND = Column("Fondo", "De dónde se paga.", kind=Text())
    FUNDS = Sheet("Fondos", "De dónde sale el dinero.", columns=(FUND, BUDGET))
    PAID_FROM = replace(FUND, refers_to=ForeignKey("Fondos", "Fondo"))
    PROFILES = Sheet("Perfiles", "Los tipos de profesor.", columns=(PROFILE, PAID_FROM))

A job then asks the book, which finds the other sheet and reports every name that is not in it:

    book.keys.check_unique(funds, FUND)       # reports a fund that is listed twice
    book.keys.records(profiles, PAID_FROM)    # for each profile, its record in Fondos, or None
    book.keys.names(profiles, PAID_FROM)      # the same, as the name that Fondos first gives it
    book.keys.check_name(CURVE_FUND, name, location)  # a constant may declare `refers_to` too
    NameIndex.of(funds, FUND).spellings       # each fund once, as first written

How names compare follows from the declaration of the column referred to: see `Matching`. Names
that are not one column of a sheet, such as a model's variables, get an index of their own:

    variables = NameIndex(names, Matching.SYMBOLS)
    variables.find("x1")
    variables.resolve(table, VARIABLE, problems, message="No figura en…", remedy="Escriba…")
"""

import re
from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from functools import cached_property, lru_cache

from claustro.tables.problems import Location, ProblemKind, Problems
from claustro.tables.schema.sheet import Column, ForeignKey
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, fold

_DECIMAL = re.compile(r"\d+,\d+")
_MOST_CODE_SUGGESTIONS = 25  # each one searches every code, and there may be thousands


@lru_cache(maxsize=1 << 16)
def _code_key(code: str) -> str:
    if code.isdecimal():
        return code.lstrip("0") or "0"
    if "," in code and _DECIMAL.fullmatch(
        code
    ):  # a number's cell reads as 61,01 where a text says 61.01
        return code.replace(",", ".")
    return fold(code)


class Matching(Enum):
    """When two texts are the same name."""

    NAMES = auto()  # case, accents and spacing do not count
    CODES = auto()  # nor do a number's leading zeros, which Excel may drop in just one sheet
    SYMBOLS = auto()  # case and accents count only where two names differ in nothing else: x and X

    @classmethod
    def of(cls, table: Table, column: Column[str]) -> "Matching":
        """Return the matching that the sheet's `has_symbols` or the column's `is_code` asks for."""
        if table.sheet.has_symbols:
            return cls.SYMBOLS
        return cls.CODES if column.is_code else cls.NAMES

    def key(self, name: str) -> str:
        """Return the text that is equal for all the spellings of one name."""
        return self._key_function()(name)

    def keys(self, names: Iterable[str | None]) -> list[str | None]:
        """Return the key of each name, and None for each blank."""
        key, names = self._key_function(), list(names)
        by_name = {name: key(name) if name else None for name in set(names)}
        return list(map(by_name.__getitem__, names))

    def _key_function(self) -> Callable[[str], str]:
        if self is Matching.NAMES:
            return fold
        return _code_key if self is Matching.CODES else str


class NameIndex:
    """A list of names, in which any spelling of one finds its position. Blanks are skipped."""

    def __init__(self, names: Iterable[str | None], matching: Matching = Matching.NAMES) -> None:
        self._names = list(names)
        self._matching = matching
        self.positions: dict[str, list[int]] = {}  # by each name's key, in order of appearance
        for position, key in enumerate(matching.keys(self._names)):
            if key is not None:
                self.positions.setdefault(key, []).append(position)

    @classmethod
    def of(cls, table: Table | None, column: Column[str]) -> "NameIndex":
        """Return the index of a column, whose positions are records. Empty without a table."""
        if table is None:
            return cls(())
        return cls(table[column], Matching.of(table, column))

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def spelling_by_key(self) -> dict[str, str]:
        """Each distinct name as it is first written, under its key."""
        return {key: self._names[found[0]] or "" for key, found in self.positions.items()}

    @property
    def spellings(self) -> list[str]:
        """Each distinct name as it is first written."""
        return list(self.spelling_by_key.values())

    def find(self, name: str | None) -> int | None:
        """Return the first position of a name, or None if it is blank or unknown."""
        if not name:
            return None
        if found := self.positions.get(self._matching.key(name)):
            return found[0]
        if self._matching is Matching.SYMBOLS:
            alike = self._positions_by_fold.get(fold(name), [])
            if len(alike) == 1:
                return alike[0]
        return None

    def spelling(self, name: str | None) -> str | None:
        """Return a name as it is first written here, or None if it is blank or unknown."""
        position = self.find(name)
        return None if position is None else self._names[position]

    def suggestion(self, name: str) -> str:
        """Return «¿Quiso decir…? » with the name nearest to an unknown one, or nothing."""
        return did_you_mean(name, self.spellings)

    def resolve(
        self,
        table: Table,
        column: Column[str],
        problems: Problems,
        *,
        message: str,
        remedy: str,
        records: Iterable[int] | None = None,
    ) -> list[int | None]:
        """Return the position that each cell of a column names, and report each unknown name.

        A blank or an unknown name gives None. With `records`, the list covers only those.
        """
        names = table[column]
        found = {name: self.find(name) for name in set(names)}
        suggestions: dict[str, str] = {}
        positions = []
        if records is None:
            records = range(len(table))
        for record in records:
            name = names[record]
            positions.append(found[name])
            if name and found[name] is None:
                if name not in suggestions and self._may_suggest(len(suggestions)):
                    suggestions[name] = self.suggestion(name)
                advice = suggestions.get(name, "") + remedy
                problems.error(
                    table.at(record, column, message, advice).as_kind(ProblemKind.MISMATCH)
                )
        return positions

    def _may_suggest(self, made: int) -> bool:
        return self._matching is not Matching.CODES or made < _MOST_CODE_SUGGESTIONS

    @cached_property
    def _positions_by_fold(self) -> dict[str, list[int]]:
        alike: dict[str, list[int]] = {}
        for symbol, found in self.positions.items():
            alike.setdefault(fold(symbol), []).append(found[0])
        return alike


def unshared_names(indexes: Sequence[NameIndex]) -> list[str]:
    """Return the keys of the names that some index has and another lacks, in order met.

    It checks a key that holds both ways, where each sheet must have every name of the others.
    """
    keys = dict.fromkeys(key for index in indexes for key in index.positions)
    return [key for key in keys if not all(key in index.positions for index in indexes)]


class Keys:
    """Follows the foreign keys that a book's sheets declare. Get it as `book.keys`.

    While the column referred to is missing, empty or has a faulty cell, no name is called
    unknown: that fault is already reported, and the name may be the one that could not be read.
    """

    def __init__(self, table_named: Callable[[str], Table | None], problems: Problems) -> None:
        self._table_named = table_named
        self._problems = problems

    def check_unique(
        self,
        table: Table | None,
        column: Column[str],
        opening: str = "El nombre ya está",
        remedy: str = "Deje una sola fila, o cámbielo.",
    ) -> None:
        """Report each name that an earlier record already has, saying «`opening` en B4»."""
        if table is not None:
            keys = Matching.of(table, column).keys(table[column])
            self._problems.errors += table.repeated(keys, column, opening, remedy)

    def records(
        self,
        table: Table,
        column: Column[str],
        among: Sequence[int] | None = None,
        *,
        despite_faults: bool = False,
    ) -> list[int | None]:
        """Return the record of the other sheet that each cell names, and report unknown names.

        A blank or an unknown name gives None. With `among`, the list covers only those records.
        With `despite_faults`, a faulty cell in the other sheet does not hold the reports back.
        """
        key = _declared_key(table.sheet.column(column.name))
        home, index = self._home(key, despite_faults)
        if home is None:
            names = table[column]
            records = range(len(table)) if among is None else among
            return [index.find(names[record]) for record in records]
        return index.resolve(
            table,
            column,
            self._problems,
            message=_naming_sheet(key.message, home.name),
            remedy=_naming_sheet(key.remedy, home.name),
            records=among,
        )

    def names(self, table: Table, column: Column[str]) -> list[str | None]:
        """Return each cell's name as the other sheet first writes it, and report unknown names."""
        self.records(table, column)
        _, index = self._home(_declared_key(table.sheet.column(column.name)))
        return [index.spelling(name) for name in table[column]]

    def check_name(self, parameter: Column[str], name: str | None, location: Location) -> None:
        """Report at `location` a constant's value that is not in the column that it refers to."""
        key = _declared_key(parameter)
        home, index = self._home(key)
        if name and home is not None and index.find(name) is None:
            message = _naming_sheet(key.message, key.sheet)
            remedy = index.suggestion(name) + _naming_sheet(key.remedy, home.name)
            self._problems.error(location.problem(message, remedy))

    def _home(
        self, key: ForeignKey, despite_faults: bool = False
    ) -> tuple[Table | None, NameIndex]:
        """Return the table referred to, if it can be relied on, and its names in any case."""
        table = self._table_named(key.sheet)
        if not table:
            return None, NameIndex(())
        column = table.sheet.text_column(key.column)
        names = list(table[column])
        if key.only is not None:
            selector, wanted = key.only
            selectors = Matching.NAMES.keys(table[table.sheet.text_column(selector)])
            names = [
                name if selected == fold(wanted) else None
                for name, selected in zip(names, selectors, strict=True)
            ]
        index = NameIndex(names, Matching.of(table, column))
        return (table if despite_faults or table.is_sound(column) else None), index


def _declared_key(column: Column[object]) -> ForeignKey:
    if column.refers_to is None:
        raise ValueError(f"The column {column.name} does not declare `refers_to`.")
    return column.refers_to


def _naming_sheet(template: str, sheet: str) -> str:
    """Return a foreign key's sentence with the sheet's name, a value, for each `{sheet}`."""
    names = [sheet] * template.count("{sheet}")
    return say(template.replace("{sheet}", "{}"), *names)
