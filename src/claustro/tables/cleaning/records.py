"""Telling a sheet's records from its empty rows, titles, notes, headings and repeated headers."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from claustro.tables.cleaning.body import Body, Remarks, SheetCell, filled_cells
from claustro.tables.cleaning.guessing import SURE, header_confidence
from claustro.tables.cleaning.header import Header, columns_by_key
from claustro.tables.cleaning.total_labels import has_total_word
from claustro.tables.grid import Cell, Grid, Merged, shown
from claustro.tables.schema.sheet import AnyColumn, Need
from claustro.tables.text import fold, label_key

_NOTE = re.compile(
    r"(fuente|notas?|elaborad[oa]|generad[oa]|impreso|emitido|fin del?|source|note)\b( ?:)?"
)
_PAGE = re.compile(
    r"(?:^|\W)(?:pag(?:ina|e)?\.?:? ?\d+|hoja \d+ de \d+|continuacion)(?:$|\W)"
    r"|^- ?\d+ ?-$|^\(?\d+ (?:filas?|registros?|rows?|profesores|docentes|secciones|materias)\b"
)
_RULE = re.compile(r"[-=_*. ]{3,}")
_ODD_LINE = re.compile(r"^(?:[^\w\n]|[Pp][ÁáAa][Gg]|.*:|.* $).*$", re.MULTILINE)
_MOST_TITLE_CELLS = 3
_MOST_TITLE_ROWS = 6

_Filled = Mapping[int, Cell]


class Heading(NamedTuple):
    """A row that gives some columns their value for the records below it."""

    row: int
    cells: Mapping[int, Cell]  # by place


class RecordFinder:
    """Drops from a body the rows that are no records. Each that holds anything gets a remark."""

    def __init__(
        self,
        grid: Grid,
        header: Header,
        body: Body,
        declared: Mapping[int, AnyColumn],
        filled_down: Collection[int],
        renamed: Mapping[str, str | None],
        remarks: Remarks,
    ) -> None:
        self._grid, self._header, self._body = grid, header, body
        self._declared, self._filled_down = declared, filled_down
        self._renamed, self._remarks = renamed, remarks
        self._required = [place for place, column in declared.items() if column.need is Need.VALUE]
        self._header_rows = [
            _texts(filled_cells(grid.rows[row])) for row in {header.top, header.row}
        ]
        self._above = {row: filled_cells(grid.rows[row]) for row in range(header.top)}
        self._titles = {_gist(filled) for filled in self._above.values()}
        self.headings: list[Heading] = []
        self.lone_cells: list[SheetCell] = []  # records of one cell, which may be headings

    def drop_others(self) -> None:
        for row, filled in self._above.items():
            if cells := self._heading_above(filled):
                self.headings.append(Heading(row, cells))
        body = self._body
        body.drop(
            {position for position in self._unusual() if not self._is_record(body.rows[position])}
        )

    def _unusual(self) -> list[int]:
        """Return the positions that need a close look, which in a large sheet are few."""
        body, labels = self._body, self._header.labels
        anchors = self._required or list(self._header.places.values())[:1]
        if len(anchors) < 2 and not self._header.sheet.has_symbols:
            return list(range(len(body)))
        found = set()
        known = {cell for filled in self._above.values() for cell in filled.values()}
        known.update(text for texts in self._header_rows for text in texts.values())
        for place in {min(labels), *anchors}:
            found.update(body.blanks(place))
            cells = body.distinct(place)
            found.update(body.where(place, cells & known | _odd_cells(cells)))
        return sorted(found)

    def _is_record(self, row: int) -> bool:
        filled = filled_cells(self._grid.rows[row])
        if not filled or self._is_header(filled):
            return False
        if self._is_plainly_a_record(filled):
            return True
        if all(_RULE.fullmatch(shown(cell)) for cell in filled.values()):
            return False
        if cells := self._named_heading(filled):
            self.headings.append(Heading(row, cells))
            reason = "Es el título de un grupo: vale para las filas que siguen, y no se cuenta."
        elif self._header.sheet.has_symbols:
            reason = self._outside_reason(filled)
        elif self._is_title(filled):
            reason = "Parece un título o un pie de página, y no se cuenta."
        elif self._is_note(filled):
            reason = "Parece una nota, y no se cuenta."
        elif cells := self._bare_heading(filled):
            self.headings.append(Heading(row, cells))
            return False
        elif self._announces_what_follows(row, filled):
            reason = "Parece un título, y no se cuenta."
        else:
            reason = self._outside_reason(filled)
        self._take_note(row, filled, reason)
        return not reason

    def _is_plainly_a_record(self, filled: _Filled) -> bool:
        """Return whether it is a full row that opens with a letter or digit, under no title."""
        is_full = len(filled) > _MOST_TITLE_CELLS and not filled.keys().isdisjoint(self._declared)
        return is_full and not self._above and shown(filled[min(filled)])[:1].isalnum()

    def _take_note(self, row: int, filled: _Filled, reason: str) -> None:
        """Remark on a row that is left out for a reason, or remember a record of one cell."""
        lead = SheetCell(self._header.source, row, min(filled), filled[min(filled)])
        if reason:
            self._remarks.add(lead, reason)
        elif len(filled) == 1:
            self.lone_cells.append(lead)

    def _outside_reason(self, filled: _Filled) -> str:
        if filled.keys() & self._declared.keys():
            return ""
        return "La fila no tiene datos en las columnas del cálculo, y no se cuenta."

    def _is_header(self, filled: _Filled) -> bool:
        return any(
            each.keys() == filled.keys() and _has_texts(filled, each) for each in self._header_rows
        )

    def _cannot_be_record(self, filled: _Filled) -> bool:
        is_short = len(filled) <= _MOST_TITLE_CELLS
        return is_short and any(place not in filled for place in self._required)

    def _is_title(self, filled: _Filled) -> bool:
        if len(filled) <= _MOST_TITLE_CELLS:
            pages = [place for place, cell in filled.items() if _PAGE.search(fold(shown(cell)))]
            in_number = any(
                place in self._declared and self._declared[place].is_quantity for place in pages
            )
            if pages and (len(filled) == 1 or in_number or self._cannot_be_record(filled)):
                return True
        # A bare heading above the first header would pass for the title of every page.
        is_repeat = _texts(filled) in map(_texts, self._above.values()) and not (
            self._filled_down and self._is_first_heading(filled)
        )
        return is_repeat or (len(filled) > 1 and _gist(filled) in self._titles)

    def _is_note(self, filled: _Filled) -> bool:
        found = _NOTE.match(fold(shown(filled[min(filled)])))
        if not found:
            return False
        # «Fuente externa» may be a fund, where a name is all that a record needs.
        return len(filled) == 1 and (bool(found[2]) or self._cannot_be_record(filled))

    def _named_heading(self, filled: _Filled, is_above: bool = False) -> _Filled:
        """Return the cell that «Departamento: Física» gives, in one cell or in two."""
        texts = [shown(cell) for cell in filled.values()]
        if len(texts) > 2 or self._header.sheet.has_symbols:
            return {}
        label, colon, value = " ".join(texts).partition(":")
        if not colon or not value.strip():
            return {}
        column = self._column_called(label)
        if column is None or column.is_quantity:
            return {}
        if is_above:
            # Above the header it is a title, unless the records need it or others like it follow.
            is_heading = self._needs_headings(column) or self._recurs(label)
        else:
            is_heading = self._cannot_be_record(filled) or column.name not in self._body.places
        if not is_heading:
            return {}
        return {self._body.ensure(column.name): value.strip()}

    def _needs_headings(self, column: AnyColumn) -> bool:
        """Return whether the column is to be filled down, or is expected and absent."""
        if self._body.places.get(column.name) in self._filled_down:
            return True
        return column.need is not Need.NOTHING and column.name not in self._header.places

    def _column_called(self, label: str) -> AnyColumn | None:
        """Return the column that has this label, or else a required one that it surely means."""
        name = self._renamed.get(label_key(label), label) or ""
        if known := columns_by_key(self._header.sheet).get(label_key(name)):
            return known
        required = (column for column in self._header.sheet.columns if column.is_required)
        return next((each for each in required if header_confidence(each, label) >= SURE), None)

    def _recurs(self, label: str) -> bool:
        """Return whether rows below the header open with this label too."""
        opening = f"{fold(label)}:"
        cells = self._body.distinct(min(self._header.labels))
        return any(isinstance(cell, str) and fold(cell).startswith(opening) for cell in cells)

    def _heading_above(self, filled: _Filled) -> Mapping[int, Cell]:
        if not filled:
            return {}
        if named := self._named_heading(filled, is_above=True):
            return named
        return self._bare_heading(filled) if self._is_first_heading(filled) else {}

    def _is_first_heading(self, filled: _Filled) -> bool:
        """Return whether this is the last line over the header, and the next row is no heading."""
        lines = [each for each in self._above.values() if each]
        below = (filled_cells(row) for row in self._grid.rows[self._header.row + 1 :][:10])
        first: _Filled = next(filter(None, below), {})
        has_no_column = any(place < 0 for place in self._filled_down)
        return has_no_column and bool(lines) and filled == lines[-1] and len(first) > 1

    def _bare_heading(self, filled: _Filled) -> Mapping[int, Cell]:
        """Return the cells of a row that holds only values of the columns to be filled down."""
        if not self._filled_down or any(has_total_word(shown(c)) for c in filled.values()):
            return {}
        if not self._lacks_own_cells(filled):
            return {}
        deciding = {
            place for place in filled if place in self._declared and self._declared[place].decides
        }
        if deciding and deciding.issubset(self._filled_down):
            return {place: cell for place, cell in filled.items() if place in self._filled_down}
        return self._lone_heading(filled)

    def _lone_heading(self, filled: _Filled) -> Mapping[int, Cell]:
        """Return a row's only text under the column to be filled down, if it is clear which."""
        (place, cell), *others = filled.items()
        if others or not isinstance(cell, str):
            return {}
        if place in self._filled_down:
            return filled
        added = [each for each in self._filled_down if each < 0]  # the sheet lacks these columns
        candidates = added or list(self._filled_down)
        return {candidates[0]: cell} if len(candidates) == 1 else {}

    def _lacks_own_cells(self, filled: _Filled) -> bool:
        own = [place for place in self._required if place not in self._filled_down]
        return any(place not in filled for place in own) and len(filled) <= _MOST_TITLE_CELLS

    def _announces_what_follows(self, row: int, filled: _Filled) -> bool:
        """Return whether a lone text tops a repeated header, or names the next row's group."""
        if len(filled) > 1 or not self._cannot_be_record(filled):
            return False
        ((place, cell),) = filled.items()
        rows = self._grid.rows[row + 1 : row + 1 + _MOST_TITLE_ROWS]
        following: _Filled = next((each for each in map(filled_cells, rows) if len(each) > 1), {})
        if self._is_header(following):
            return _gist(filled) in self._titles or place not in self._required
        elsewhere = [fold(shown(other)) for beside, other in following.items() if beside != place]
        return isinstance(cell, str) and fold(cell) in elsewhere


def _odd_cells(cells: Collection[Cell]) -> set[Cell]:
    """Return those that may be a page's number, a heading, a rule or a header with stray spaces."""
    texts = [cell for cell in cells if type(cell) is str]
    odd = _ODD_LINE.findall("\n".join(texts))
    return {*odd, *(cell for cell in cells if type(cell) is Merged)}


def _texts(filled: _Filled) -> dict[int, str]:
    return {place: shown(cell) for place, cell in filled.items()}


def _has_texts(filled: _Filled, texts: Mapping[int, str]) -> bool:
    return all(shown(cell) == texts[place] for place, cell in filled.items())


def _gist(filled: _Filled) -> Sequence[tuple[int, str]]:
    """Return a row less its digits, in which the titles of a report's pages differ."""
    return tuple((place, re.sub(r"\d+", "", shown(cell))) for place, cell in filled.items())
