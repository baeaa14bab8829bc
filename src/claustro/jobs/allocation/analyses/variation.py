"""The allocation again, with some tables or constants changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from claustro.faculty import parameters
from claustro.faculty.allocating import read_faculty, with_posts
from claustro.faculty.allocation import Allocation
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.sheets.decision import AGREEMENTS
from claustro.faculty.workbook import FacultyBook
from claustro.jobs.allocation.analyses import Base
from claustro.jobs.allocation.analyses.tried_agreements import (
    cited_with_their_sheet,
    with_agreements,
)
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Cell
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.sheet import AnyColumn, Sheet, Value
from claustro.tables.schema.table import Table
from claustro.tables.text import label_key

_AMOUNTS = {label_key(each.name) for each in (parameters.POSITIONS, parameters.HOURS)}


@dataclass
class Variation:
    """The changes made so far to the data of the base allocation, which itself stays as it is."""

    base: Base
    tables: dict[Sheet, Table] = field(default_factory=dict)
    constants: dict[str, Cell] = field(default_factory=dict)
    own_constants: dict[str, dict[str, Cell]] = field(default_factory=dict)  # by department
    agreements: list[Agreement] = field(init=False)

    def __post_init__(self) -> None:
        self.agreements = cited_with_their_sheet(self.base.allocation.decision.terms.agreements)

    def table(self, sheet: Sheet) -> Table:
        """Return a sheet that the base has read, with the changes made to it."""
        table = self.tables.get(sheet) or self.base.book.peek(sheet)
        assert table is not None
        return table

    def put(self, sheet: Sheet, column: AnyColumn, changes: Mapping[int, Value]) -> None:
        """Change some values of a column, given by record."""
        table = self.table(sheet)
        values = [changes.get(record, old) for record, old in enumerate(table[column])]
        self.tables[sheet] = replace(table, values={**table.values, column.name: values})

    def allocation(self) -> Allocation:
        """Return the allocation of the changed data, or raise InputError.

        It goes through the very code that the base went through. An agreed minimum that cannot be
        met is left unmet.
        """
        faculty, book, constants = self._read({})
        for name, own in self.own_constants.items():
            # Read all the departments with these constants, and keep only this one's figures.
            apart, other_book, _ = self._read(own)
            other_book.problems.stop_on_errors()
            if not (faculty and apart):
                continue
            chosen = NameIndex(each.name for each in faculty.departments).find(name)
            if chosen is not None:
                mixed = list(faculty.departments)
                mixed[chosen] = apart.departments[chosen]
                faculty = replace(faculty, departments=mixed)
        free = with_posts(faculty, book, constants, self.base.allocation.faculty)
        return with_agreements(free, self.agreements)

    def _read(self, own: Mapping[str, Cell]) -> tuple[Faculty | None, FacultyBook, Constants]:
        """Read the changed data, with one department's `own` constants over all the others.

        Acuerdos is left out, since `agreements` stands for it.
        """
        book = self.base.book.with_tables({**self.tables, AGREEMENTS: Table.of(AGREEMENTS, [])})
        given = dict(self.base.overrides)
        if _AMOUNTS & set(map(label_key, self.constants)):  # positions replace hours, and back
            given = {name: cell for name, cell in given.items() if label_key(name) not in _AMOUNTS}
        # However a constant is spelt, the last value given to it holds.
        latest = {}
        for layer in (given, self.constants, own):
            for name, cell in layer.items():
                latest[label_key(name)] = (name, cell)
        constants = read_constants(parameters.CONSTANTS, book, dict(latest.values()))
        return read_faculty(book, constants), book, constants
