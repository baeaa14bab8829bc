"""The people of a roster, with just what is needed to find them in another."""

import re
from dataclasses import dataclass, replace
from datetime import date

from claustro.faculty.records.professors import identity_key
from claustro.faculty.records.ranks import RANK, rank_key
from claustro.faculty.records.sheets import (
    DEPARTMENT,
    HIRED,
    IDENTITY,
    PROFESSOR_NAME,
    RETIRED,
    STATE,
)
from claustro.tables.problems import Location, Problem
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table
from claustro.tables.text import fold, words_of

_LABEL = re.compile(r"^(c\.? ?i\.?|c[eé]dula|dni)\b[\s.:]*", re.IGNORECASE)
_NO_DECIMALS = re.compile(r"[.,]0{1,2}$")  # as a number's cell is exported: 12345678.0
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)  # 1,23E+07 has lost its digits


@dataclass(frozen=True, eq=False)
class Person:
    identity: str | None
    name: frozenset[str]  # its words, in any order
    hired: date | None
    rank: str  # its key
    department: str  # its key
    is_serving: bool
    table: Table
    record: int
    label: str  # what messages call the roster's file, if they must

    @property
    def digits(self) -> str | None:
        return re.sub(r"\D", "", self.identity).lstrip("0") if self.identity else None

    @property
    def has_letters(self) -> bool:
        """Whether its cédula is written with any, «V» included."""
        return any(map(str.isalpha, _bare(self.table[IDENTITY][self.record] or "")))

    def location(self, column: AnyColumn) -> Location:
        """Return one of the person's cells, without its value if that tells who it is."""
        found = self.table.location(self.record, column)
        value = "" if column.is_personal else found.value
        return replace(found, value=value, file=labelled(self.label, found.file))


def people_of(table: Table, label: str = "") -> list[Person]:
    """Return a person for each row of a roster. `label` is what messages call the roster."""
    return [
        Person(
            identity=_identity(table[IDENTITY][record]),
            name=frozenset(words_of(table[PROFESSOR_NAME][record] or "")),
            hired=table[HIRED][record],
            rank=rank_key(table[RANK][record]),
            department=fold(table[DEPARTMENT][record] or ""),
            is_serving=table[STATE][record] != RETIRED,
            table=table,
            record=record,
            label=label,
        )
        for record in range(len(table))
    ]


def labelled(label: str, file: str) -> str:
    return ", ".join(filter(None, [label, file]))


def with_label(problem: Problem, label: str) -> Problem:
    """Return the problem with the roster's label before the name of its file."""
    return replace(problem, file=labelled(label, problem.file))


def _identity(written: str | None) -> str | None:
    """Return a cédula's key, or None for what stands in for one, such as «S/N» or «0»."""
    if written is None or _ROUNDED.fullmatch(written) or not re.search("[1-9]", written):
        return None
    return identity_key(_bare(written))


def _bare(written: str) -> str:
    return _NO_DECIMALS.sub("", _LABEL.sub("", written))
