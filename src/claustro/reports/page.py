"""A result sheet ready to be written: its cells, their styles and sizes, and its chart."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, cycle, islice
from typing import TypeAlias

from claustro.reports.result_table import Chart
from claustro.reports.roles import Role
from claustro.reports.styles import (
    BACKGROUND_COLOURS,
    BAR_COLOURS,
    LINE_COLOURS,
    MANY_BAR_COLOURS,
    NAVY,
    Style,
)

HEADER_ROW = 3  # counted from 0, as every row and column here
CHART_NAME = "Gráfico de Claustro"
BAR_GAP = 45  # between groups of bars, in percent of a bar's width
FOOTER = ("&8Claustro · &A", "&8Página &P de &N")  # left and right
TALLEST_ROW = 409  # points; Excel allows no more
LONGEST_TEXT = 8000  # a cell holds 32,767 characters
SCREEN_WIDTH = 152  # the characters across 1366 pixels in Calc, whose columns are the wider
_WIDEST_PORTRAIT = 118  # characters

# By row and column of a page: the sheet and the cell that a click there opens.
Links: TypeAlias = Mapping[tuple[int, int], tuple[str, str]]


@dataclass(frozen=True)
class Block:
    """A run of cells of one style, down a column. With a `span`, one cell merged across."""

    row: int
    column: int
    values: Sequence[str | float | None]
    style: Style
    span: int = 1


@dataclass(frozen=True)
class PlacedChart:
    """A chart with its place and size on the page, and the columns that it draws."""

    chart: Chart
    row: int
    width: float  # points
    height: float
    groups: int  # how many of the table's rows it shows
    categories: range  # columns
    series: Sequence[int]
    starts_page: bool
    from_zero: bool  # the axis, unless a value is below it
    column: int = 0  # where it starts; after the table's last, if it stands beside it

    @property
    def colours(self) -> list[str]:
        """The colour of each series."""
        if emphasis := self.chart.emphasis:
            others = cycle(BACKGROUND_COLOURS)
            return [NAVY if name == emphasis else next(others) for name in self.chart.series]
        if self.chart.as_lines and len(self.series) > 1:
            return list(islice(cycle(LINE_COLOURS), len(self.series)))
        if len(self.series) > len(BAR_COLOURS):
            return list(islice(cycle(MANY_BAR_COLOURS), len(self.series)))
        return list(BAR_COLOURS[-len(self.series) :])


@dataclass
class Page:
    """One sheet of a report, which a writer draws without deciding anything more."""

    name: str
    widths: list[float]  # of each column, in characters; 0 hides it
    body_rows: int
    blocks: list[Block] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)  # in points, by row
    chart: PlacedChart | None = None
    links: Links = field(default_factory=dict)
    role: Role = Role.RESULTS
    breaks: list[int] = field(default_factory=list)  # the rows that start a printed page
    has_filter: bool = False  # on the header and the body

    @property
    def landscape(self) -> bool:
        has_chart_beside = bool(self.chart and self.chart.column)
        return has_chart_beside or sum(self.widths) > _WIDEST_PORTRAIT

    @property
    def paragraph_widths(self) -> list[float]:
        """The widths of the columns that a paragraph spans: those that fit on the screen."""
        fitting = sum(edge <= SCREEN_WIDTH for edge in accumulate(self.widths))
        return self.widths[: max(1, fitting)]

    @property
    def repeats_header(self) -> bool:
        """Whether every printed page has the header: not if the only other one is the chart's."""
        return not self.chart or bool(self.chart.column) or self.body_rows > self.chart.groups

    def values(self) -> list[list[str | float | None]]:
        """Return the page's cells row by row, with None for an empty one."""
        height = max(block.row + len(block.values) for block in self.blocks)
        rows: list[list[str | float | None]] = [[None] * len(self.widths) for _ in range(height)]
        for block in self.blocks:
            for row, value in enumerate(block.values, start=block.row):
                rows[row][block.column] = value
        return rows

    def add_paragraph(self, row: int, text: str, style: Style) -> None:
        """Add a text across the screen, in a row tall enough for it."""
        text = text[:LONGEST_TEXT]
        self.blocks.append(Block(row, 0, [text], style, span=len(self.paragraph_widths)))
        self.heights[row] = text_height(text, sum(self.paragraph_widths), style.size)

    def fit_rows(self, column: int, values: Sequence[str | float | None], size: int = 11) -> None:
        """Make each row tall enough for its text in this column, as not every spreadsheet does."""
        width = self.widths[column]
        for row, value in enumerate(values, start=HEADER_ROW + 1):
            if isinstance(value, str) and len(value) > width - 2:
                needed = text_height(value, width - 1, size)
                self.heights[row] = max(self.heights.get(row, 0), needed)


def text_height(text: str, width: float, size: int = 11) -> float:
    """Return the height in points that a text needs when it is wrapped to a width.

    Widths count digits, which are a little wider than the average letter.
    """
    letters = max(1, int(1.04 * width * 11 / size))
    lines = sum(_line_count(paragraph, letters) for paragraph in text.split("\n"))
    return min(lines * size * 1.3 + 4, TALLEST_ROW)


def _line_count(paragraph: str, letters: int) -> int:
    if len(paragraph.expandtabs()) <= letters:
        return 1
    # Looking for hyphens is most of the cost of wrapping, and few texts have any.
    return len(textwrap.wrap(paragraph, letters, break_on_hyphens="-" in paragraph)) or 1
