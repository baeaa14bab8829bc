"""The next round's Otorgados: its earlier rows, and the posts that this round approved."""

from collections import Counter
from collections.abc import Sequence
from itertools import count, zip_longest
from typing import NamedTuple

from claustro.faculty.allocation import Allocation
from claustro.faculty.records.sheets import NO_AREA
from claustro.faculty.rounds.names import round_name
from claustro.faculty.sheets import decision as sheets
from claustro.faculty.sheets import previous_round
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import Doubt
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


class Grant(NamedTuple):
    """A row of Otorgados, in the order of its columns."""

    round_name: str
    department: str
    area: str | None
    dedication: str
    quantity: int
    state: str = sheets.IN_CONTEST


def free_round_name(book: Book, constants: Constants) -> str:
    """Return this round's name, which no closed round has.

    A name that the user typed twice is reported to the book as an error. One that was worked out
    gets a number and a warning, since a year may have several rounds.
    """
    name = round_name(constants)
    granted, figures = book.peek(sheets.GRANTED), book.peek(previous_round.FIGURES)
    taken = NameIndex(
        [
            *(granted[sheets.GRANTED_ROUND] if granted else ()),
            *(figures[previous_round.ROUND] if figures else ()),
        ],
        Matching.CODES,
    )
    if taken.find(name) is None:
        return name
    free = next(f"{name} ({n})" for n in count(2) if taken.find(f"{name} ({n})") is None)
    message = say("Este libro ya tiene una ronda cerrada con el nombre «{}».", name)
    if constants.get(sheets.ROUND):
        remedy = say(
            "Si esta es otra, póngale otro nombre, como «{}». Si quiere rehacer aquel cierre, "
            "ciérrela desde el libro con que se decidió.",
            free,
        )
        book.problems.error(constants.at(sheets.ROUND, message, remedy))
    else:
        message += say(" Esta se cierra como otra, «{}», y sus cargos se suman a aquellos.", free)
        remedy = "Si el consejo no ha decidido otra ronda, descarte el libro nuevo."
        book.problems.warn(Doubt.of(constants.at(sheets.ROUND, message, remedy)))
    return free


def grants_of(allocation: Allocation, name: str) -> list[Grant]:
    """Return the approved posts, with a row for each department, area and dedication."""
    return [
        Grant(
            round_name=name,
            department=offer.standing.name,
            area=None if post.area == NO_AREA else post.area,
            dedication=post.dedication,
            quantity=quantity,
        )
        for offer in allocation.offers
        for post, quantity in Counter(offer.posts).items()
    ]


def granted_source(book: Book, grants: Sequence[Grant]) -> Source:
    """Return Otorgados with the grants at its foot. It keeps any columns of the user's own."""
    earlier = book.peek(sheets.GRANTED)
    own = _own_columns(book, earlier) if earlier else []
    header: list[Cell] = [column.name for column in sheets.GRANTED.columns]
    rows: list[list[Cell]] = [header]
    if earlier:
        rows += [list(record) for record in earlier.records()]
    for column in own:
        for row, cell in zip(rows, column, strict=True):
            row.append(cell)
    return Source.of(sheets.GRANTED.name, [*rows, *grants])


def _own_columns(book: Book, granted: Table) -> list[list[Cell]]:
    """Return each column that Claustro does not read, as its header and a cell for each record."""
    source, *others = book.sources_of(sheets.GRANTED)
    if others:  # stacked sheets, whose other columns need not agree
        return []
    grid = source.load().rows
    columns = zip_longest(*(grid[row] for row in (granted.header_row, *granted.rows)))
    read = set(granted.places.values())
    return [list(cells) for place, cells in enumerate(columns) if place not in read and any(cells)]
