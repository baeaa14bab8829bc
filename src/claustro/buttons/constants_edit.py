"""Changing constants in the open workbook of posts, all or none.

A change is first made in a copy of the sheet's values, which is read as a calculation would read
it. Only then is it written: in the constant's own cell, or else in a row that is empty.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from claustro.buttons.host import CellEdit, Click, Refusal
from claustro.buttons.input_sheets import add_sheets
from claustro.buttons.open_book import sources_of
from claustro.buttons.problems_page import first_few
from claustro.faculty.parameters import CONSTANTS
from claustro.faculty.workbook import FacultyBook, open_book
from claustro.files import fault_log
from claustro.tables.cleaning import look_alikes
from claustro.tables.constants import (
    DESCRIPTION,
    FORMAT_VERSION,
    NAME,
    VALUE,
    VERSION,
    Constants,
    read_constants,
)
from claustro.tables.grid import Cell, Grid, Source, address, is_blank, shown
from claustro.tables.problems import InputError, Problem
from claustro.tables.schema.sheet import AnyColumn, by_key
from claustro.tables.schema.table import Table
from claustro.tables.text import label_key, listed

Settings = Mapping[str, str | float]  # values, by the constant's name

_PARAMETERS = by_key(CONSTANTS.parameters)


@dataclass(frozen=True)
class Change:
    """One constant's new value, and the cells that give it."""

    name: str
    value: CellEdit
    held: Cell = None
    labels: Sequence[CellEdit] = ()  # the other cells of a new row

    @property
    def edits(self) -> list[CellEdit]:
        return [*self.labels, self.value]

    def describe(self) -> str:
        cell, value = address(self.value.row, self.value.column), shown(self.value.value)
        if self.labels:
            before = "fila nueva"
        elif is_blank(self.held):
            before = "estaba vacía"
        else:
            before = f"decía «{shown(self.held)}»"
        return f"· {cell}, «{self.name}»: ahora «{value}»; {before}."


class OpenConstants:
    """The workbook's Constantes as they are now. Make another after changing them.

    Raises Refusal if the workbook cannot be read so far, or is of a later release.
    """

    def __init__(self, click: Click) -> None:
        self._click = click
        self._sources = sources_of(click)
        self.book, self.values = _read(self._sources)

    def require_sound(self) -> None:
        """Raise Refusal if the constants have an error, since their values are then unknown."""
        if self.book.problems.errors:
            raise _faulty(self.book.problems.errors)

    def plan(self, settings: Settings, raises_version: bool) -> list[Change]:
        """Return what the sheet needs in order to hold these values. Raises Refusal if it cannot.

        `raises_version` is for what an older release would misread.
        """
        wanted = {name: value for name, value in settings.items() if not self._holds(name, value)}
        if raises_version and self._stated_version() != FORMAT_VERSION:
            wanted[VERSION.name] = FORMAT_VERSION
        if not wanted:
            return []
        if obstacle := self._click.book.obstacle():
            raise Refusal(obstacle)
        if self._click.book.is_protected(self._source.name):
            remedy = self._click.spreadsheet.phrases.unprotect_sheet
            raise Refusal(f"La hoja «{self._source.name}» está protegida. {remedy}")
        return self._tried(wanted)

    def change(self, settings: Settings, raises_version: bool) -> None:
        """Give the constants these values, and note in the click what changed. Raises Refusal."""
        if CONSTANTS not in self.book:
            self._add_sheet(settings)
        elif changes := self.plan(settings, raises_version):
            self._write(changes)
            lines = [f"Cambios en la hoja {self._source.name}:"]
            lines += [change.describe() for change in changes]
            self._click.changes.append("\n".join([*lines, *version_notice(changes)]))

    @cached_property
    def _source(self) -> Source:
        source, *others = self.book.sources_of(CONSTANTS)
        if others:
            raise Refusal("Las constantes están en varias hojas. Júntelas en una sola.")
        return source

    @cached_property
    def _table(self) -> Table:
        table = self.book.peek(CONSTANTS)
        if table is None or not {NAME.name, VALUE.name} <= set(table.places):
            self.require_sound()
            raise Refusal(
                f"La hoja «{self._source.name}» no tiene las columnas «{NAME.name}» y "
                f"«{VALUE.name}». Escriba esos encabezados en su primera fila."
            )
        return table

    def _holds(self, name: str, value: str | float) -> bool:
        parameter = _parameter(name)
        return self.values.is_sound(parameter) and self.values.get(parameter) == value

    def _stated_version(self) -> float | None:
        """Return the sheet's own figure. `values` has today's, whatever the sheet says."""
        stated = self.values.location(VERSION).value
        return int(stated) if stated.isdecimal() else None

    def _record_of(self, name: str) -> int | None:
        for record, label in enumerate(self._table[NAME]):
            if _PARAMETERS.get(label_key(label or "")) is _parameter(name):
                return record
        return None

    def _tried(self, wanted: Settings) -> list[Change]:
        """Return the changes, with any new rows in the first place where they are read rightly."""
        in_place, missing = [], {}
        for name, value in wanted.items():
            if (record := self._record_of(name)) is None:
                missing[name] = value
            else:
                in_place.append(self._in_place(name, value, record))
        for new_rows in self._places_for(missing):
            changes = [*in_place, *new_rows]
            book, values = _read(self._sources_after(changes))
            if not book.problems.errors and self._differs_only_in(values, wanted):
                return changes
        self.require_sound()
        by_hand = listed([f"«{name}» en «{value}»" for name, value in wanted.items()])
        raise Refusal(
            f"Claustro no encuentra dónde escribir en la hoja «{self._source.name}» sin tocar "
            f"otros datos. Ponga usted {by_hand}."
        )

    def _in_place(self, name: str, value: str | float, record: int) -> Change:
        edit = CellEdit(self._table.rows[record], self._table.places[VALUE.name], value)
        if reason := self._why_not_writable(edit):
            raise Refusal(
                f"La celda {address(edit.row, edit.column)} de «{self._source.name}» {reason}, y "
                f"Claustro no la reemplaza. Haga usted que «{name}» valga «{value}»."
            )
        return Change(name, edit, held=self._table.cells[VALUE.name][record])

    def _places_for(self, missing: Settings) -> Iterator[list[Change]]:
        """Yield the new rows: right below the last constant, and then below all that there is."""
        rows = self._source.load().rows
        filled = {number for number, row in enumerate(rows) if not all(map(is_blank, row))}
        last_record = max(self._table.rows, default=self._table.header_row)
        for first in sorted({last_record + 1, max(filled) + 1}):
            numbers = range(first, first + len(missing))
            changes = [
                self._new_row(name, value, row)
                for row, (name, value) in zip(numbers, missing.items(), strict=True)
            ]
            edits = _edits(changes)
            are_empty = all(is_blank(_cell_at(rows, edit)) for edit in edits)
            if are_empty and not any(map(self._why_not_writable, edits)):
                yield changes

    def _new_row(self, name: str, value: str | float, row: int) -> Change:
        places = self._table.places
        labels = [CellEdit(row, places[NAME.name], name)]
        if DESCRIPTION.name in places:
            labels.append(CellEdit(row, places[DESCRIPTION.name], _parameter(name).help))
        return Change(name, CellEdit(row, places[VALUE.name], value), labels=labels)

    def _why_not_writable(self, edit: CellEdit) -> str:
        book, sheet = self._click.book, self._source.name
        if book.is_calculated(sheet, edit.row, edit.column):
            return "viene de una fórmula"
        if book.is_merged(sheet, edit.row, edit.column):
            return "está combinada con otras"
        return ""

    def _sources_after(self, changes: Sequence[Change]) -> list[Source]:
        grid = _edited(self._source.load(), _edits(changes))
        edited = Source(self._source.name, lambda: grid)
        return [edited if source is self._source else source for source in self._sources]

    def _differs_only_in(self, after: Constants, wanted: Settings) -> bool:
        for parameter in CONSTANTS.parameters:
            if after.get(parameter) != wanted.get(parameter.name, self.values.get(parameter)):
                return False
        return all(after.location(_parameter(name)).cell for name in wanted)

    def _write(self, changes: Sequence[Change]) -> None:
        """Write the cells, or put back what they held. Raises Refusal if they were not written."""
        book, sheet = self._click.book, self._source.name
        before = self._source.load().rows
        if book.read(sheet).rows != before:  # in Calc and on a Mac, the user can go on typing
            raise Refusal(f"La hoja «{sheet}» cambió mientras tanto. Vuelva a pulsar el botón.")
        edits = _edits(changes)
        try:
            book.write_cells(sheet, edits)
            if any(shown(book.cell(sheet, row, at)) != shown(value) for row, at, value in edits):
                raise _NotWritten
        except Exception as error:
            where = fault_log.record(error, "changing the constants")
            lines = [f"Puede que estos cambios en «{sheet}» quedaran a medias. Revíselos:"]
            lines += [change.describe() for change in changes]
            with fault_log.tolerated("restoring the constants"):
                book.write_cells(sheet, [_undoing(edit, before) for edit in edits])
                lines = [f"No se pudo escribir en «{sheet}», que sigue como estaba."]
            raise Refusal("\n".join([*lines, where])) from error

    def _add_sheet(self, settings: Settings) -> None:
        """Add Constantes with its defaults, which are what a workbook without it has."""
        for source in self.book.unclaimed():
            if look_alikes.has_headers_of(CONSTANTS, source, look_alikes.top_rows(source), {}):
                raise Refusal(
                    f"Falta la hoja «{CONSTANTS.name}». Si es «{source.name}», cámbiele el nombre "
                    "y vuelva a pulsar el botón."
                )
        constants = Constants(CONSTANTS)
        for name, value in settings.items():
            constants.set(_parameter(name), value)
        add_sheets(self._click, [constants.table()])


def version_notice(changes: Sequence[Change]) -> list[str]:
    """Return a sentence if the changes raise the format's version, or else none."""
    if any(change.name == VERSION.name for change in changes):
        return ["Las versiones anteriores de Claustro ya no calcularán este libro."]
    return []


class _NotWritten(Exception):
    """The spreadsheet took a value without an error, and the cell does not hold it."""


def _parameter(name: str) -> AnyColumn:
    return _PARAMETERS[label_key(name)]


def _read(sources: Sequence[Source]) -> tuple[FacultyBook, Constants]:
    try:
        book = open_book(sources)
        return book, read_constants(CONSTANTS, book, {})
    except InputError as error:
        raise _faulty(error.problems) from error


def _faulty(errors: Sequence[Problem]) -> Refusal:
    return Refusal(f"Corrija esto primero, y vuelva a pulsar el botón.\n\n{first_few(errors)}")


def _edits(changes: Sequence[Change]) -> list[CellEdit]:
    return [edit for change in changes for edit in change.edits]


def _cell_at(rows: Sequence[Sequence[Cell]], edit: CellEdit) -> Cell:
    if edit.row < len(rows) and edit.column < len(rows[edit.row]):
        return rows[edit.row][edit.column]
    return None


def _undoing(edit: CellEdit, before: Sequence[Sequence[Cell]]) -> CellEdit:
    held = _cell_at(before, edit)
    if held is None or isinstance(held, str | int | float):
        return edit._replace(value=held)
    return edit._replace(value=shown(held))


def _edited(grid: Grid, edits: Sequence[CellEdit]) -> Grid:
    rows = [list(row) for row in grid.rows]
    for row, column, value in edits:
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = value
    return replace(grid, rows=rows)
