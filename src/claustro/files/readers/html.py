"""The web page with a table that student systems export under the name .xls."""

import re
from functools import partial
from html.parser import HTMLParser

from claustro.files.readers.grids import RESAVE, GridBuilder
from claustro.tables.grid import Grid, Source
from claustro.tables.problems import FileError
from claustro.tables.sentence import say

_WIDEST_SPAN = 1000


def html_source(name: str, file: str, text: str) -> Source:
    """Return the page as one sheet, in which several tables stand one below another."""
    if not re.search(r"<t[dh][\s>]", text, re.IGNORECASE):
        raise FileError(
            say("«{}» es una página web (HTML) sin tabla, y no un libro. ", file) + RESAVE
        )
    return Source(name, partial(_load, name, text), file)


def _load(name: str, text: str) -> Grid:
    parser = _TableParser(GridBuilder(name))
    parser.feed(text)
    parser.close()
    return parser.grid()


def _span(attribute: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", attribute or "")
    return max(1, int(digits[1])) if digits else 1


class _TableParser(HTMLParser):
    """Puts the cells of a page's tables into a grid.

    Closing tags are optional in HTML, so an opening one also ends what came before.
    """

    def __init__(self, builder: GridBuilder) -> None:
        super().__init__()
        self._builder = builder
        self._row = -1
        self._column = 0
        self._next_column = 0
        self._texts: list[str] | None = None  # of the cell being read
        self._taken_until: dict[int, int] = {}  # by column, the last row that a cell above spans
        self._merges: list[tuple[int, int, int]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()
        if tag == "table":
            self._taken_until = {}
        elif tag == "tr":
            self._row += 1
            self._next_column = 0
        elif tag in ("td", "th"):
            self._start_cell(dict(attrs))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self._texts is not None and self.cdata_elem is None:  # not a script or a style
            self._texts.append(data)

    def grid(self) -> Grid:
        self._end_cell()
        for merge in self._merges:
            self._builder.merge_down(*merge)
        return self._builder.grid()

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        height = _span(attributes.get("rowspan"))
        width = _span(attributes.get("colspan"))
        self._row = max(self._row, 0)
        while self._taken_until.get(self._next_column, -1) >= self._row:
            self._next_column += 1
        self._column = self._next_column
        self._texts = []
        self._next_column += min(width, _WIDEST_SPAN)
        if height > 1:
            last = self._row + height - 1
            self._merges.append((self._row, last, self._column))
            self._taken_until |= dict.fromkeys(range(self._column, self._next_column), last)

    def _end_cell(self) -> None:
        if self._texts is not None:
            self._builder.put(self._row, self._column, " ".join("".join(self._texts).split()))
        self._texts = None
