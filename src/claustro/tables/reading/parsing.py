"""From a column's cells to its values, with every fault and what looks like one."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import cast

from claustro.tables.causes import summed_up
from claustro.tables.cleaning.body import blanks_among
from claustro.tables.grid import Cell, is_blank, shown
from claustro.tables.limits import MOST_FAULTS
from claustro.tables.problems import CellFault, Problem
from claustro.tables.schema.glossary import FILL, VALUE, Glossary, row_to_add
from claustro.tables.schema.kinds import LONGEST_TEXT, Choice, Date, FormatHints, Text
from claustro.tables.schema.sheet import DASHES, AnyColumn, Need, Value
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import tidy

Faults = Sequence[tuple[int, CellFault]]  # by record

_SHORTEST_FULL_COLUMN = 8
_LONE_SHARE = 0.1


def parse_column(
    column: AnyColumn, hints: FormatHints, own: Mapping[str, Value] | None
) -> tuple[list[Value], Faults]:
    """Return a column's values, and its faults. `own` holds the user's own words.

    Each distinct cell is parsed once, since most columns hold few.
    """
    cells = hints.column
    distinct = set(cells)
    # Names and codes are most of a large file, and seldom need anything done to them.
    if type(column.kind) is Text and not own and _are_plain(distinct):
        return cast("list[Value]", cells), []
    if not distinct.isdisjoint((0, 1)) and bool in set(map(type, cells)):  # TRUE equals 1
        cells = [shown(cell) if isinstance(cell, bool) else cell for cell in cells]
        distinct = set(cells)
    parsed: dict[Cell, Value] = dict.fromkeys(distinct)
    faults: dict[Cell, CellFault] = {}
    for cell in distinct:
        try:
            if own and (key := Glossary.key(column, shown(cell))) in own:
                parsed[cell] = own[key]
            else:
                parsed[cell] = column.parse(cell, hints)
        except CellFault as fault:
            faults[cell] = fault.with_traceback(None)
    values = list(map(parsed.__getitem__, cells))
    if not faults:
        return values, []
    return values, [(record, faults[cell]) for record, cell in enumerate(cells) if cell in faults]


def _are_plain(cells: Collection[Cell]) -> bool:
    """Return whether all are texts that parsing would leave as they are."""
    texts = [cell for cell in cells if type(cell) is str and 0 < len(cell) <= LONGEST_TEXT]
    if len(texts) < len(cells):
        return False
    joined = f"|{'|'.join(texts)}|"
    marks = (" |", "| ", "|#", "|Err:", "|=", "|'")
    return not any(mark in joined for mark in marks) and tidy(joined) == joined


def errors_of(table: Table, column: AnyColumn, faults: Faults) -> Iterator[Problem]:
    """Yield an error for each of a column's first faults, and one that counts the rest."""
    if not faults:
        return
    cells = table.cells[column.name]
    is_translatable = table.sheet.is_listing and isinstance(column.kind, Choice)
    for_blanks = _remedy_for_blanks(table, column)
    for record, fault in faults[:MOST_FAULTS]:
        remedy = for_blanks if for_blanks and is_blank(cells[record]) else fault.remedy
        if is_translatable and not is_blank(cells[record]):
            remedy += f" O diga en Equivalencias a cuál equivale, con Tipo «{VALUE}»."
        yield table.at(record, column, fault.message, remedy)
    if rest := faults[MOST_FAULTS:]:
        first_unlisted, _ = rest[0]
        message = say("Desde aquí hay {} errores más en esta columna.", len(rest))
        yield table.at(first_unlisted, column, message, "Corrija primero los anteriores.")


def _remedy_for_blanks(table: Table, column: AnyColumn) -> str:
    """Return a remedy that names the likely cause of the column's blanks, or "" if none does."""
    if column.is_quantity:
        return ""
    if is_given_once_per_group(table.cells[column.name]):
        row = row_to_add(FILL, column=column.name)
        return say("Si el valor solo va en la primera fila de cada grupo, {}. Si no, llénela.", row)
    if table.sheet.is_policy or table.sheet.has_symbols or table.sheet.is_in_our_words:
        return ""
    return f"Llénela o, si la fila es un total o un título, bórrela. {column.explain()}"


def is_given_once_per_group(cells: Sequence[Cell]) -> bool:
    """Return whether many cells are blank, the first is not, and no value follows itself."""
    filled = [shown(cell) for cell in cells if not is_blank(cell)]
    blanks = len(cells) - len(filled)
    if blanks < 3 or 4 * blanks < len(cells) or is_blank(cells[0]):
        return False
    return all(map(str.__ne__, filled, filled[1:]))


def warnings_of(table: Table, column: AnyColumn) -> Iterator[Problem]:
    """Yield what was read without fault, but on an assumption that may be wrong."""
    cells = table.cells[column.name]
    if column.need is Need.COLUMN and column.default == 0 and len(cells) >= _SHORTEST_FULL_COLUMN:
        distinct = set(cells)
        blank = blanks_among(distinct) | distinct.intersection(DASHES)
        blanks = [record for record, cell in enumerate(cells) if cell in blank] if blank else []
        if 0 < len(blanks) <= max(1, _LONE_SHARE * len(cells)):
            message = "No hay un número y se toma como 0, pero el resto de la columna está lleno."
            remedy = "Escriba el valor, aunque sea 0."
            yield from (table.at(record, column, message, remedy) for record in blanks)
    if table.is_1904 and isinstance(column.kind, Date):
        yield from _warn_of_serials(table, column)


def _warn_of_serials(table: Table, column: AnyColumn) -> Iterator[Problem]:
    """Warn of dates given as numbers, in a workbook that counts its days from 1904."""
    serials = [record for record, cell in enumerate(table.cells[column.name]) if _is_serial(cell)]
    if serials:
        day = shown(table[column][serials[0]])
        message = say("Es un número, y el libro cuenta los días desde 1904: se lee como {}.", day)
        remedy = "Si se pegó de otro libro, compruebe que no son cuatro años de más."
        yield summed_up(serials, lambda record: table.location(record, column), message, remedy)


def _is_serial(cell: Cell) -> bool:
    whole = shown(cell).partition(",")[0]
    return whole.isdecimal() and len(whole) == len("36500")
