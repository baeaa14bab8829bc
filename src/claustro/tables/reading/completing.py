"""Filling in the cells that an export leaves blank because they go without saying."""

from collections.abc import Collection, Mapping, Sequence

from claustro.tables.cleaning.body import Body, Remarks, SheetCell
from claustro.tables.cleaning.header import Header, columns_by_key
from claustro.tables.cleaning.records import Heading
from claustro.tables.grid import Cell, Merged, is_blank, shown
from claustro.tables.schema.glossary import FILL, OWN_NAME, Glossary
from claustro.tables.text import fold, label_key


def places_to_fill(header: Header, body: Body, glossary: Glossary) -> list[int]:
    """Return the columns in which a blank takes the value above, adding any that is absent."""
    places = []
    for rule in glossary.rules:
        if rule.kind != FILL:
            continue
        place = header.place_of(rule.column)
        column = columns_by_key(header.sheet).get(label_key(rule.column))
        if place is None and column is not None and (column.is_required or rule.is_scoped):
            place = body.ensure(column.name)
        if place is not None:
            rule.found_column = True
            places.append(place)
    return places


def fill_down(body: Body, places: Collection[int], headings: Sequence[Heading]) -> None:
    """Give each blank the value of its heading and, in these places, that of the row above."""
    for place in {*places, *(place for heading in headings for place in heading.cells)}:
        pending = [heading for heading in reversed(headings) if place in heading.cells]
        cells = body.columns[place]
        current: Cell = None
        for position, row in enumerate(body.rows):
            while pending and pending[-1].row < row:
                current = pending.pop().cells[place]
            if is_blank(cells[position]):
                body.put(place, position, current)
            elif place in places:
                current = cells[position]


def fill_fixed(header: Header, body: Body, fixed: Mapping[str, Cell]) -> None:
    """Give the blank or absent cells of some columns the value that Equivalencias fixes."""
    source = header.source
    for name, value in fixed.items():
        if value == OWN_NAME:
            value = source.own_name
            if label_key(value) in header.sheet.spellings():  # «Materias» is no department
                continue
        place = body.ensure(name)
        for position in body.blanks(place):
            body.put(place, position, value)


def drop_repeats(header: Header, body: Body, remarks: Remarks) -> None:
    """Drop each row that repeats an earlier one's key, and says nothing different."""
    sheet = header.sheet
    if sheet.listed_once_by not in body.places:
        return
    key_place = body.places[sheet.listed_once_by]
    if len(set(map(_plain, body.distinct(key_place)))) == len(body):
        return
    keys = list(map(_plain, body.columns[key_place]))
    compared = [
        body.columns[body.places[column.name]]
        for column in sheet.columns
        if column.decides and column.name in body.places
    ]
    first: dict[Cell, int] = {}
    repeats = set()
    for position, key in enumerate(keys):
        original = first.setdefault(key, position)
        if original == position or is_blank(key):
            continue
        if all(_adds_nothing(cells[position], cells[original]) for cells in compared):
            repeats.add(position)
            cell = SheetCell(header.source, body.rows[position], key_place, key)
            remarks.add(cell, repeat_message(sheet.name), is_listed=False)
    body.drop(repeats)


def repeat_message(sheet_name: str) -> str:
    """Return the warning for a row that only repeats another."""
    return f"Ya figura con los mismos datos, y en {sheet_name} cuenta una sola vez."


def _plain(cell: Cell) -> Cell:
    return cell.value if isinstance(cell, Merged) else cell


def _adds_nothing(cell: Cell, original: Cell) -> bool:
    return cell == original or is_blank(cell) or fold(shown(cell)) == fold(shown(original))
