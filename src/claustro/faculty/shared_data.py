"""The data that every job of a cargos workbook shares, as its fingerprint takes them."""

from collections.abc import Mapping, Sequence

from claustro.faculty.allocating import allocate_book, inputs_as_used
from claustro.faculty.workbook import FacultyBook
from claustro.tables.grid import Cell
from claustro.tables.problems import InputError
from claustro.tables.progress import silent
from claustro.tables.schema.table import Table


def shared_inputs(book: FacultyBook, overrides: Mapping[str, Cell]) -> Sequence[Table]:
    """Return the tables that Asignar cargos would use, or none if it cannot run."""
    apart = book.with_tables({})  # its problems are not the caller's
    try:
        return inputs_as_used(allocate_book(apart, overrides, silent), apart)
    except InputError:
        return []
