"""Proposing what unknown values mean, which rows do not count, and how to fill what is missing."""

from collections.abc import Collection, Sequence

from claustro.files.preparing.draft import Draft
from claustro.files.preparing.exports import Export
from claustro.files.preparing.name_proposals import ask_for_header
from claustro.files.preparing.pairing import Pairer
from claustro.tables.book import Book
from claustro.tables.cleaning.body import filled_cells
from claustro.tables.cleaning.guessing import likely_option
from claustro.tables.cleaning.void_rows import void_values
from claustro.tables.grid import Cell, ErrorValue, UnsavedFormula, error_in, shown
from claustro.tables.problems import Problems
from claustro.tables.reading.parsing import is_given_once_per_group
from claustro.tables.reading.sheet_reader import Surroundings, read_table
from claustro.tables.schema.equivalence_sheet import PROPOSED, TO_COMPLETE, TO_CONFIRM
from claustro.tables.schema.glossary import EXCLUDE, FILL, FIXED, IGNORE, OWN_NAME, VALUE, Glossary
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import AnyColumn, Need, Sheet
from claustro.tables.schema.table import Table
from claustro.tables.text import counted, fold, nearest

_MOST_VALUES = 300  # of one column; beyond that it is the wrong column


def propose_fillings(draft: Draft, pairer: Pairer) -> None:
    """Propose where each required column comes from, if it is absent or mostly blank."""
    book = draft.book()
    for sheet in draft.sheets:
        for source in book.sources_of(sheet):
            around = Surroundings(book.glossary(sheet, source))
            table = read_table(sheet, source, Problems(), around)
            if not table:
                continue
            for column in sheet.columns:
                if column.is_required and not table.has(column):
                    siblings = [each.name for each in book.sources_of(sheet)]
                    export = draft.exports[source.name]
                    known = pairer.known_values(column, export)
                    _propose_origin(draft, export, siblings, table, column, known)
                elif column.need is Need.VALUE and _comes_once_per_group(table, column):
                    reason = "Parece que el valor solo va en la primera fila de cada grupo."
                    draft.propose(FILL, TO_CONFIRM, reason, column=column.name, sheet=sheet.name)


def _comes_once_per_group(table: Table, column: AnyColumn) -> bool:
    return not column.is_quantity and is_given_once_per_group(table.cells[column.name])


def _propose_origin(
    draft: Draft,
    export: Export,
    siblings: Sequence[str],
    table: Table,
    column: AnyColumn,
    known: Collection[str],
) -> None:
    """Propose where a required column that the export lacks gets its values.

    `known` are the values that other exports have in this column, folded.
    """
    sheet = table.sheet.name
    lone = {fold(shown(*row.values())) for row in map(filled_cells, export.body) if len(row) == 1}
    if any(fold(name) in known for name in siblings):
        reason = f"Cada hoja lleva el nombre de su «{column.name}»."
        draft.propose(FIXED, PROPOSED, reason, meaning=OWN_NAME, column=column.name, sheet=sheet)
    elif not lone.isdisjoint(known):
        reason = "El valor va en una fila de título, sobre las de su grupo."
        draft.propose(FILL, PROPOSED, reason, column=column.name, sheet=sheet)
    elif value := column.clues.usual_value:
        reason = f"Falta la columna en «{export.name}». Acéptela si a todos les vale «{value}»."
        draft.propose(FIXED, TO_CONFIRM, reason, meaning=value, column=column.name, sheet=sheet)
    else:
        free = [
            label for place, label in export.labels.items() if place not in table.places.values()
        ]
        ask_for_header(draft, export, table.sheet, column.name, free)


def propose_values(draft: Draft) -> None:
    """Propose what each unknown value means, and which values should leave their rows out."""
    book = draft.book()
    asked: set[tuple[str, str]] = set()
    for sheet in draft.sheets:
        if not (table := book.peek(sheet)):
            continue
        for label, unused in table.unused.items():
            for value in void_values(label, unused.cells):
                reason = f"Si la acepta, no cuentan las filas con «{value}»."
                draft.propose(EXCLUDE, TO_CONFIRM, reason, own=value, column=label)
        for column in sheet.columns:
            unknown, options = _unknown_values(book, draft.sheets, table, column)
            for texts in list(unknown.values())[:_MOST_VALUES]:
                if (key := (column.name, Glossary.key(column, texts[0]))) not in asked:
                    asked.add(key)
                    _propose_value(draft, column, texts, options)


def _unknown_values(
    book: Book, sheets: Sequence[Sheet], table: Table, column: AnyColumn
) -> tuple[dict[str, list[str]], list[str]]:
    """Return the cells that are none of a column's options or names, by key, and those options."""
    cells = table.cells.get(column.name, ())
    key = column.refers_to
    if isinstance(column.kind, Choice):
        records = sorted(record for name, record in table.faulty if name == column.name)
        options = [*column.kind.options]
        if column.takes_own_options:
            options += book.equivalences.factors
    elif key and not key.only and not column.is_code:
        home = next((book.peek(sheet) for sheet in sheets if sheet.name == key.sheet), None)
        names = NameIndex.of(home, home.sheet.text_column(key.column)) if home else NameIndex(())
        given = table[table.sheet.text_column(column.name)]
        records = [
            record for record, name in enumerate(given) if names and names.find(name) is None
        ]
        options = names.spellings
    else:
        return {}, []
    if not cells:
        return {}, options
    return _texts_by_key(column, [cells[record] for record in records]), options


def _texts_by_key(column: AnyColumn, cells: Sequence[Cell]) -> dict[str, list[str]]:
    """Group the cells that spell the same value. Blanks and errors need no translation."""
    unknown: dict[str, list[str]] = {}
    for cell in cells:
        text = shown(cell)
        if text and not isinstance(cell, ErrorValue | UnsavedFormula) and not error_in(text):
            unknown.setdefault(Glossary.key(column, text), []).append(text)
    return unknown


def _propose_value(
    draft: Draft, column: AnyColumn, texts: Sequence[str], options: Sequence[str]
) -> None:
    text, rows = texts[0], counted(len(texts), "fila", "filas")
    meaning = likely_option(column, text) or nearest(text, options)
    if meaning is None and void_values(column.name, [text]):
        meaning = IGNORE
    reason = f"No es un valor conocido, y está en {rows}."
    if key := column.refers_to:
        reason = f"No figura en {key.sheet}, y está en {rows}."
    if meaning is None:
        reason += f" Elija a qué equivale, o «{IGNORE}» para que no cuente."
    draft.propose(
        VALUE,
        TO_CONFIRM if meaning else TO_COMPLETE,
        reason,
        own=text,
        meaning=meaning,
        column=column.name,
        options=[*options, IGNORE],
    )
