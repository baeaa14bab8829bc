"""The user's sheets, matched by name to the ones a job declares."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial

from claustro.tables.cleaning import look_alikes
from claustro.tables.cleaning.body import Remarks
from claustro.tables.grid import Cell, Grid, Source
from claustro.tables.problems import Problem, Problems
from claustro.tables.reading import claiming
from claustro.tables.reading.equivalences import Equivalences, read_equivalences
from claustro.tables.reading.filtering import key_of
from claustro.tables.reading.sheet_reader import Surroundings, numeric_cells, read_table
from claustro.tables.reading.stacking import stacked, told_once
from claustro.tables.schema.equivalence_sheet import (
    EquivalencesSheet,
    equivalences_for,
    is_equivalences,
)
from claustro.tables.schema.glossary import SHEET_NAME, Glossary, row_to_add
from claustro.tables.schema.keys import Keys
from claustro.tables.schema.sheet import Need, Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import nearest, quoted


class Book:
    """Gives a job its declared sheets as tables, and collects their faults in `problems`.

    A sheet is read the first time that it is asked for. `equivalences` declares the sheet
    Equivalencias; by default it is the one that the columns of `sheets` call for.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        sheets: Sequence[Sheet],
        equivalences: EquivalencesSheet | None = None,
    ) -> None:
        self.problems = Problems()
        self._tables: dict[Sheet, tuple[Table | None, Problems]] = {}
        self._amended: set[Sheet] = set()
        self._numbers: dict[tuple[Sheet, Source], set[Cell]] = {}
        self._top_rows = cache(look_alikes.top_rows)
        self._sources = [source for source in sources if not is_equivalences(source)]
        self._others: list[Source] = []
        self._loaders: dict[Source, Callable[[], Grid]] = {}  # of those that feed several sheets
        declaration = equivalences or equivalences_for(sheets)
        self.equivalences = Equivalences(declaration)
        own = list(filter(is_equivalences, sources))
        self._found = claiming.Claims(own, [declaration], {}, self.problems).found
        if declaration in self and (table := self.optional(declaration)):
            self.equivalences = read_equivalences(declaration, table, sheets, self.problems)
        claims = claiming.Claims(self._sources, sheets, self.equivalences.sheets, self.problems)
        self._found, self._others = claims.found, claims.others
        self._loaders = {source: cache(source.load) for source in self._shared_sources()}
        self.problems.warnings += self.equivalences.absent_sheets(claims.used_keys, self._found)
        if self.equivalences.rules:
            for sheet in self._found:  # only then is it known which rules found nothing
                self._read(sheet)
            self.equivalences.check_rules(self.problems)

    def _shared_sources(self) -> set[Source]:
        every = [source for sources in self._found.values() for source in sources]
        return {source for source in every if every.count(source) > 1}

    def __contains__(self, sheet: Sheet) -> bool:
        return sheet in self._found

    @property
    def keys(self) -> Keys:
        """Follows the foreign keys between these sheets, and reports into `problems`."""
        return Keys(self._table_named, self.problems)

    def _table_named(self, declared_name: str) -> Table | None:
        sheet = next((sheet for sheet in self._found if sheet.name == declared_name), None)
        return None if sheet is None else self.peek(sheet)

    def unclaimed(self) -> list[Source]:
        """Return the user's sheets that match no declared sheet."""
        return list(self._others)

    def sources_of(self, sheet: Sheet) -> Sequence[Source]:
        """Return the user's sheets that feed a declared one."""
        return self._found.get(sheet, ())

    def shares_a_source(self, sheet: Sheet) -> bool:
        """Return whether one of the user's sheets feeds this one and another."""
        return any(source in self._loaders for source in self.sources_of(sheet))

    def amend(self, sheet: Sheet, table: Table) -> None:
        """Give out this table from now on, since a job has mended what was read."""
        self._tables[sheet] = (table, self._read(sheet)[1])
        self._amended = self._amended | {sheet}

    def is_amended(self, sheet: Sheet) -> bool:
        return sheet in self._amended

    def with_tables(self, tables: Mapping[Sheet, Table]) -> "Book":
        """Return the same book, with no problems yet, as if these sheets had been edited."""
        edited = copy(self)
        edited.problems = Problems()
        edited._tables = dict(self._tables)
        for sheet, table in tables.items():
            edited._tables[sheet] = (table, Problems())
        return edited

    def peek(self, sheet: Sheet) -> Table | None:
        """Return the table as it reads, faults and all, without reporting any problem."""
        return self._read(sheet)[0] if sheet in self else None

    def has_records(self, sheet: Sheet) -> bool:
        """Return whether anything stands below the header, without reporting any problem."""
        if sheet not in self:
            return False
        table, _ = self._read(sheet)
        return table is None or len(table) > 0

    def optional(self, sheet: Sheet, is_required: bool = False) -> Table | None:
        """Return the table and report its problems. None if it is absent or unreadable."""
        if sheet in self:
            table, found = self._read(sheet)
            self.problems.errors += found.errors
            self.problems.warnings += found.warnings
            self.problems.set_aside += found.set_aside
            if table is not None and not (is_required or table.cells or len(table)):
                message = "La hoja está vacía, sin encabezados siquiera."
                remedy = "Si debía traer datos, vuelva a exportarla."
                self.problems.warn(table.overall(message, remedy))
            if table is not None:
                self._warn_of_look_alikes(sheet, table)
            return table
        if similar := self._similar(sheet):
            remedy = say("Si debe usarla, cambie su nombre por «{}».", sheet.name)
            message = "El cálculo no usa esta hoja."
            self.problems.warn(Problem(message, remedy, similar.name, file=similar.file))
        return None

    def required(self, sheet: Sheet, alternative: str = "") -> Table | None:
        """Return the table if it has a record. Otherwise report an error and return None.

        `alternative` is a sentence to add to the remedy.
        """
        if sheet not in self:
            message = say("Falta la hoja «{}».", sheet.name)
            self.problems.error(Problem(message, self._how_to_add(sheet) + alternative, sheet.name))
            return None
        table = self.optional(sheet, is_required=True)
        if table is not None and not len(table) and table.left_out:
            remedy = "Revise allí las filas «incluir» y «excluir», y diga en «Hoja» dónde rigen."
            self.problems.error(table.overall("Equivalencias deja fuera todas sus filas.", remedy))
            return None
        if table is not None and not len(table):
            remedy = say("Escríbalos debajo de los encabezados. {}{}", sheet.help, alternative)
            self.problems.error(table.overall("La hoja no tiene datos.", remedy))
            return None
        return table

    def warn_unused(self, sheet: Sheet, reason: str, remedy: str) -> None:
        """Warn that a sheet which is present plays no part in the result."""
        message = say("El cálculo no usa esta hoja: {}.", reason)
        for source in self._found[sheet]:
            self.problems.warn(Problem(message, remedy, source.name, file=source.file))

    def _read(self, sheet: Sheet) -> tuple[Table | None, Problems]:
        if sheet in self._tables:
            return self._tables[sheet]
        found, remarks = Problems(), Remarks()
        self._tables[sheet] = (None, found)  # sheets may refer to each other
        gone = self._gone(sheet)
        parts = []
        for source in self._found[sheet]:
            around = replace(
                self._surroundings(sheet, source),
                gone=gone,
                file_numbers=partial(self._numbers_beside, sheet, source),
                remarks=remarks,
            )
            parts.append(read_table(sheet, self._loaded_once(source), found, around))
        if len(parts) > 1:
            found.warnings = told_once(found.warnings)
        remarks.report(found)
        readable = [part for part in parts if part is not None]
        table = stacked(sheet, readable, found) if len(readable) == len(parts) else None
        self._tables[sheet] = (table, found)
        return table, found

    def _loaded_once(self, source: Source) -> Source:
        return replace(source, load=self._loaders[source]) if source in self._loaders else source

    def _surroundings(self, sheet: Sheet, source: Source) -> Surroundings:
        also_feeds = {
            other: self.glossary(other, source)
            for other, sources in self._found.items()
            if other is not sheet and source in sources
        }
        return Surroundings(self.glossary(sheet, source), also_feeds)

    def glossary(self, sheet: Sheet, source: Source) -> Glossary:
        """Return what Equivalencias says about a source, read as this sheet."""
        if is_equivalences(source):
            return Glossary()
        keys = claiming.keys_of(source, self._sources, self.equivalences.sheets)
        return self.equivalences.glossary(sheet, keys)

    def _gone(self, sheet: Sheet) -> dict[str, set[str]]:
        """Return, by column, the names that it refers to and that their own sheet left out."""
        if not self.equivalences.rules:
            return {}
        gone = {}
        for column in sheet.columns:
            key = column.refers_to
            home = self._table_named(key.sheet) if key else None
            if key and home is not None and home.left_out.get(key.column):
                kept = set(map(key_of, set(home.values[key.column])))
                gone[column.name] = set(map(key_of, set(home.left_out[key.column]))) - kept
        return gone

    def file_numbers(self, sheet: Sheet) -> Iterator[Cell]:
        """Yield the numeric cells of its file's other sheets, which show the decimal mark."""
        return self._numbers_beside(sheet, self._found[sheet][0])

    def _numbers_beside(self, sheet: Sheet, source: Source) -> Iterator[Cell]:
        for other, sources in self._found.items():
            for each in sources:
                if each.file == source.file and (other, each) != (sheet, source):
                    yield from self._numbers_of(other, each)

    def _numbers_of(self, sheet: Sheet, source: Source) -> set[Cell]:
        """Return a source's numeric cells, without `_read`, which would ask the others in turn."""
        if (sheet, source) not in self._numbers:
            around = self._surroundings(sheet, source)
            table = read_table(sheet, self._loaded_once(source), Problems(), around)
            self._numbers[sheet, source] = set(numeric_cells(table) if table else ())
        return self._numbers[sheet, source]

    def _warn_of_look_alikes(self, sheet: Sheet, table: Table) -> None:
        for source in self._others:
            if rows := self._top_rows(source):
                renamed = self.glossary(sheet, self._found[sheet][0]).headers
                self.problems.warnings += look_alikes.look_alike(
                    source, rows, table, sheet, renamed
                )

    def _similar(self, sheet: Sheet) -> Source | None:
        """Return an unclaimed sheet that may be this one misnamed, leaving results aside."""
        named = [
            source
            for source in self._others
            if nearest(source.name, [sheet.name]) or look_alikes.extends(source.name, sheet.name)
        ]
        return next(filter(self._top_rows, named), None)

    def _how_to_add(self, sheet: Sheet) -> str:
        renamed = self.equivalences.glossary(sheet, ()).headers
        with_headers = (
            source
            for source in self._sources
            if (source in self._others or sheet.listed_once_by or sheet.is_listing)
            and look_alikes.has_headers_of(sheet, source, self._top_rows(source), renamed)
        )
        if similar := self._similar(sheet) or next(with_headers, None):
            row = row_to_add(SHEET_NAME, similar.own_name, sheet.name)
            return say("Si es «{}», {}.", similar.own_name, row)
        columns = [column.name for column in sheet.columns if column.need is not Need.NOTHING]
        remedy = say("Añada esa hoja, o el archivo {}.csv, con {}.", sheet.name, quoted(columns))
        if any(map(self._top_rows, self._others)):
            remedy += " Si sus archivos se llaman de otro modo, use Preparar datos."
        return remedy
