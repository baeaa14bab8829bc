"""An allocation workbook, in which the columns of some sheets follow Criterios."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import Criteria, paper_criteria
from claustro.faculty.criteria.reading import read_criteria
from claustro.faculty.records import sheets as university
from claustro.faculty.records.sheets import DEPARTMENT, SCHOOL, WEIGHTING
from claustro.faculty.sheets import decision, previous_round
from claustro.faculty.sheets import projection as projection_sheets
from claustro.faculty.sheets import teaching as teaching_sheets
from claustro.faculty.sheets.criteria import CRITERIA
from claustro.faculty.sheets.examples import EXAMPLES, examples_sheet
from claustro.faculty.sheets.indicators import ACTIVITIES, DEFICIT, GIVEN_PRIORITY, INDICATORS, YEAR
from claustro.faculty.sheets.policy import PAPER_POLICY, PolicySheets, policy_sheets
from claustro.faculty.sheets.scenarios import SCENARIOS
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.grid import Source
from claustro.tables.schema.kinds import Text
from claustro.tables.schema.sheet import Column, Need, Sheet
from claustro.tables.schema.table import Table


class Declarations(NamedTuple):
    """The sheets that name the indicators, as one workbook has them."""

    activities: Sheet
    indicators: Sheet
    policy: PolicySheets
    examples: Sheet

    @property
    def all_sheets(self) -> tuple[Sheet, ...]:
        return (
            parameters.CONSTANTS,
            *university.SHEETS,
            self.activities,
            WEIGHTING,
            self.indicators,
            *decision.SHEETS,
            *previous_round.SHEETS,
            SCENARIOS,
            CRITERIA,
            *self.policy,
            self.examples,
            *teaching_sheets.SHEETS,
            *projection_sheets.SHEETS,
        )


_PAPER = Declarations(ACTIVITIES, INDICATORS, PAPER_POLICY, EXAMPLES)
SHEETS = _PAPER.all_sheets


class FacultyBook(Book):
    """A book that knows the faculty's own indicators, if it has any. Make it with `open_book`."""

    def __init__(
        self,
        sources: Sequence[Source],
        own_criteria: Criteria | None = None,
        as_paper: Book | None = None,
    ) -> None:
        self._given = sources
        self.own_criteria = own_criteria
        self.as_paper = as_paper  # with own criteria: the same sheets, read for I1 to I4
        self.declared = _PAPER if own_criteria is None else _declarations(own_criteria)
        super().__init__(sources, self.declared.all_sheets)

    def criteria(self, constants: Constants) -> Criteria:
        """Return the indicators in force."""
        return self.own_criteria or paper_criteria(constants)

    def with_tables(self, tables: Mapping[Sheet, Table]) -> "FacultyBook":
        return cast("FacultyBook", super().with_tables(tables))

    def activity_headers(self) -> list[str]:
        """Return the headers of Actividades that could give an indicator, used or not."""
        any_column = Column("", "", kind=Text(is_remark=True), need=Need.NOTHING)
        sheet = replace(ACTIVITIES, columns=(DEPARTMENT, YEAR, SCHOOL), own_columns=any_column)
        table = Book(self._given, [sheet]).peek(sheet)
        found = () if table is None else table.sheet.columns[len(sheet.columns) :]
        return [column.name for column in found]


def open_book(sources: Sequence[Source]) -> FacultyBook:
    """Return the book of these sheets.

    Raises InputError at once if Criterios has an error, since other sheets cannot be read without.
    """
    book = FacultyBook(sources)
    if not book.has_records(CRITERIA):
        if CRITERIA not in book:
            book.optional(CRITERIA)  # warns of a sheet whose name is nearly this one's
        return book
    # What this book found so far may be about columns that only Criterios declares.
    probe = book.with_tables({})
    table = probe.optional(CRITERIA)
    criteria = read_criteria(table, probe.problems) if table else None
    probe.problems.stop_on_errors()
    own = FacultyBook(sources, criteria, as_paper=book)
    own.problems.warnings += probe.problems.warnings
    return own


def _declarations(criteria: Criteria) -> Declarations:
    columns = [criterion.column for criterion in criteria]
    given = replace(GIVEN_PRIORITY, help="Solo si ya está decidida: sustituye a las reglas.")
    return Declarations(
        activities=replace(ACTIVITIES, columns=(DEPARTMENT, YEAR, *criteria.activities, SCHOOL)),
        indicators=replace(INDICATORS, columns=(DEPARTMENT, *columns, DEFICIT, given, SCHOOL)),
        policy=policy_sheets(criteria.names),
        examples=examples_sheet(columns),
    )
