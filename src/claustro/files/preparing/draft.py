"""Equivalencias while it is being proposed."""

from collections.abc import Mapping, Sequence

from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.files.preparing.exports import Export
from claustro.files.preparing.prepared import DropDown
from claustro.tables.book import Book
from claustro.tables.grid import Source, shown
from claustro.tables.problems import Problem, Problems
from claustro.tables.reading.claiming import name_key
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema.equivalence_sheet import (
    ACCEPTED,
    IN_COLUMN,
    IN_SHEET,
    KIND,
    MEANING,
    OWN,
    PROPOSAL,
    REASON,
    TO_COMPLETE,
    TO_CONFIRM,
)
from claustro.tables.schema.glossary import FIXED, SHEET_NAME
from claustro.tables.schema.sheet import AnyColumn, Sheet, Value
from claustro.tables.schema.table import Table, with_faults_as_text
from claustro.tables.text import label_key

_Row = dict[str, Value]  # by column


class Draft:
    """The rows that the user brought, and after them the proposals."""

    def __init__(self, exports: Sequence[Export], sheets: Sequence[Sheet]) -> None:
        self.exports = {export.name: export for export in exports}
        self.sheets = sheets
        self.drop_downs: list[DropDown] = []
        self.proposed = 0
        self._rows: list[_Row] = []

    def take_over(
        self, source: Source, new_names: Mapping[str, str], with_unanswered: bool = False
    ) -> list[Problem]:
        """Add the rows of an Equivalencias, by default less the proposals that nobody answered.

        `new_names` gives, by key, the present name of each sheet that has changed it.
        Return the faults that kept anything from being taken.
        """
        problems = Problems()
        table = read_table(EQUIVALENCES, source, problems)
        records = with_faults_as_text(table).records() if table else ()
        for record in records:
            row = dict(zip((column.name for column in EQUIVALENCES.columns), record, strict=True))
            names_a_sheet = [OWN, IN_SHEET] if row[KIND.name] in (SHEET_NAME, FIXED) else [IN_SHEET]
            for column in names_a_sheet:
                name = row[column.name]
                row[column.name] = new_names.get(name_key(shown(name)), name)
            if (with_unanswered or not _is_waiting(row)) and row not in self._rows:
                self._rows.append(row)
        return [problem for problem in problems.errors if not problem.column]

    def propose(
        self,
        kind: str,
        state: str,
        reason: str,
        *,
        own: str | None = None,
        meaning: str | None = None,
        column: str | None = None,
        sheet: str | None = None,
        options: Sequence[str] = (),
        options_for: AnyColumn = MEANING,
    ) -> None:
        """Add a row, unless one says the same already or the user has rejected it."""
        cells = {KIND: kind, OWN: own, MEANING: meaning, IN_COLUMN: column, IN_SHEET: sheet}
        row: _Row = {each.name: None for each in EQUIVALENCES.columns}
        row |= {each.name: cell for each, cell in cells.items()}
        row |= {PROPOSAL.name: state, REASON.name: reason}
        if _gist(row) in map(_gist, self._rows):
            return
        if options:
            self.drop_downs.append(DropDown(len(self._rows), options_for.name, options))
        self._rows.append(row)
        self.proposed += 1

    @property
    def waiting(self) -> int:
        return sum(map(_is_waiting, self._rows))

    def table(self) -> Table:
        return Table.of(EQUIVALENCES, [list(row.values()) for row in self._rows])

    def book(self) -> Book:
        """Return the exports as they would be read if the user accepted every proposal."""
        rows = [
            [
                ACCEPTED if name == PROPOSAL.name and cell == TO_CONFIRM else cell
                for name, cell in row.items()
            ]
            for row in self._rows
        ]
        sources = [export.source for export in self.exports.values()]
        return Book([*sources, EQUIVALENCES.source(rows)], self.sheets, EQUIVALENCES)


def _is_waiting(row: _Row) -> bool:
    is_incomplete = row[OWN.name] is None or row[MEANING.name] is None
    state = row[PROPOSAL.name]
    return state == TO_CONFIRM or (state == TO_COMPLETE and is_incomplete)


def _gist(row: _Row) -> list[str]:
    return [label_key(shown(row[each.name])) for each in (KIND, OWN, MEANING, IN_COLUMN, IN_SHEET)]
