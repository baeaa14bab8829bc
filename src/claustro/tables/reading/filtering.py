"""Leaving rows out by a value, as the rows «excluir» and «incluir» of Equivalencias ask."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from claustro.tables.cleaning.body import Body, Remarks, SheetCell
from claustro.tables.cleaning.header import Header, columns_by_key
from claustro.tables.grid import Cell, is_blank, shown, unwrapped
from claustro.tables.schema.glossary import BLANK, EXCLUDE, INCLUDE, ColumnRule, Glossary
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.sentence import say
from claustro.tables.text import label_key


def key_of(cell: Cell) -> str:
    """Return the text that is equal for all the ways of writing a name or a code."""
    return Matching.CODES.key(unwrapped(shown(cell)).lstrip("'"))


class RowFilter:
    def __init__(self, header: Header, body: Body, glossary: Glossary, remarks: Remarks) -> None:
        self._header, self._body = header, body
        self._glossary, self._remarks = glossary, remarks
        self._columns = {place: header.sheet.column(name) for name, place in body.places.items()}
        self._dropped: set[int] = set()
        self.used_places: set[int] = set()

    def apply(self, gone: Mapping[str, Collection[str]]) -> dict[str, list[Cell]]:
        """Drop the rows, and return their cells by declared column.

        `gone` holds, by column, the keys of names whose own rows another sheet left out.
        """
        inclusions: dict[int, list[ColumnRule]] = {}
        for rule in self._glossary.rules:
            if rule.kind not in (EXCLUDE, INCLUDE):
                continue
            for place in self._places_of(rule):
                rule.found_column = True
                self.used_places.add(place)
                if rule.kind == INCLUDE:
                    inclusions.setdefault(place, []).append(rule)
                else:
                    # The value stays out of the message, since it may be somebody's name.
                    cell = rule.value_cell.cell
                    message = say("La fila no se cuenta: la excluye Equivalencias, en {}.", cell)
                    self._drop(place, self._matching(place, rule), message)
        for place, rules in inclusions.items():
            self._keep_only(place, rules)
        for name in gone.keys() & self._body.places.keys():
            self._drop_names(self._body.places[name], gone[name])
        left_out = {
            column.name: [
                self._translated(place, self._body.columns[place][position])
                for position in self._dropped
            ]
            for place, column in self._columns.items()
            if self._dropped and not column.is_quantity
        }
        self._body.drop(self._dropped)
        return left_out

    def _places_of(self, rule: ColumnRule) -> list[int]:
        """Return where the rule's column stands: by our name, by the user's header, or both."""
        known = columns_by_key(self._header.sheet)
        column = known.get(label_key(rule.column))
        if column is None and not self._header.places_of(rule.column):
            column = known.get(label_key(rule.our_column))
        ours = self._body.places.get(column.name) if column else None
        places = self._header.places_of(rule.column) if ours is None else [ours]
        if rule.kind == EXCLUDE:
            places += self._header.places_of(rule.column)
        return list(dict.fromkeys(places))

    def _drop_names(self, place: int, keys: Collection[str]) -> None:
        cells = self._cells_where(place, lambda spellings: spellings[-1] in keys)
        self._drop(place, cells, "La fila no se cuenta: eso mismo se excluyó en otra hoja.")

    def _keep_only(self, place: int, rules: Sequence[ColumnRule]) -> None:
        kept = set().union(*(self._matching(place, rule) for rule in rules))
        others = set(self._body.columns[place]) - kept
        if place in self._columns:  # there a blank has a meaning of its own, or is an error
            others = {cell for cell in others if not is_blank(cell)}
        if not others:
            return
        for rule in rules:
            rule.narrowed[self._header.sheet.name] = self._header.source.name
            rule.meets_names |= place in self._columns and bool(self._columns[place].refers_to)
        self._drop(place, others, "La fila no se cuenta: Equivalencias solo incluye otros valores.")

    def _matching(self, place: int, rule: ColumnRule) -> set[Cell]:
        if rule.value == BLANK:
            cells = set(filter(is_blank, set(self._body.columns[place])))
        else:
            wanted = {key_of(rule.value), self._spellings(place, rule.value)[-1]}
            pattern = re.compile("|".join(re.escape(key).replace(r"\*", ".*") for key in wanted))
            cells = self._cells_where(place, lambda keys: any(map(pattern.fullmatch, keys)))
        rule.found_value |= bool(cells)
        return cells

    def _cells_where(self, place: int, holds: Callable[[Sequence[str]], bool]) -> set[Cell]:
        distinct = set(self._body.columns[place])
        return {c for c in distinct if not is_blank(c) and holds(self._spellings(place, c))}

    def _spellings(self, place: int, cell: Cell) -> list[str]:
        """Return the key of a cell as it is written, and then as Claustro reads it."""
        return [key_of(cell), key_of(self._translated(place, cell))]

    def _translated(self, place: int, cell: Cell) -> Cell:
        column: AnyColumn | None = self._columns.get(place)
        if column is None:
            return cell
        own = self._glossary.values.get(column.name, {})
        if own and (key := Glossary.key(column, shown(cell))) in own:
            return own[key]
        if isinstance(column.kind, Choice):
            return column.kind.find(shown(cell)) or cell
        return cell

    def _drop(self, place: int, cells: Collection[Cell], message: str) -> None:
        body = self._body
        for position in body.where(place, cells):
            if position not in self._dropped:
                self._dropped.add(position)
                cell = SheetCell(
                    self._header.source, body.rows[position], place, body.columns[place][position]
                )
                self._remarks.add(cell, message)
