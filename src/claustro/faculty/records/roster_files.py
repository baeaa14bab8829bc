"""Reading the records of Asignar cargos in order to start another kind of workbook from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.faculty.records.professors import serving_records
from claustro.faculty.records.sheets import PROFESSORS
from claustro.tables.book import Book
from claustro.tables.constants import Constants, ConstantsSheet, read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import Problems
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table

_REPORTS = "Actividades"
_NEEDS_PEOPLE = " El libro nuevo sale de los profesores, uno a uno: Indicadores no basta."


@dataclass(frozen=True)
class RosterFiles:
    """The sheets that hold one year's records."""

    sources: Sequence[Source]
    sheets: Sequence[Sheet]  # as Asignar cargos declares them
    names: Sequence[str] = ()  # of the files or folders, which may tell the year
    overrides: Mapping[str, Cell] = field(default_factory=dict)

    def book(self) -> Book:
        return Book(self.sources, self.sheets, EQUIVALENCES)

    def constants(self, book: Book) -> Constants:
        declared = next(sheet for sheet in self.sheets if isinstance(sheet, ConstantsSheet))
        return read_constants(declared, book, self.overrides)

    def reports(self, book: Book) -> Table | None:
        """Return Actividades as it reads. No fault in it matters here."""
        return book.peek(next(sheet for sheet in self.sheets if sheet.name == _REPORTS))


@dataclass(frozen=True)
class Rosters:
    """Today's records, and perhaps an earlier year's, from which a workbook is started."""

    today: RosterFiles
    earlier: RosterFiles | None = None
    years_apart: float | None = None  # where the user says so, whatever their dates


def professors_of(book: Book) -> Table:
    """Return Profesores, or raise InputError if there are none."""
    table = book.required(PROFESSORS, _NEEDS_PEOPLE)
    if table is None:
        book.problems.stop_on_errors()
    assert table is not None
    return table


def serving(professors: Table, problems: Problems) -> list[int]:
    """Return the records of all but the retired. Raises InputError on any error so far."""
    records = serving_records(professors, problems)
    if not records:
        remedy = "Compruebe la columna «Estado»."
        problems.error(professors.overall("No hay ningún profesor en servicio.", remedy))
    problems.stop_on_errors()
    return records
