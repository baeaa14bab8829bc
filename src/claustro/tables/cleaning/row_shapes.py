"""Rows whose cells may not stand under their headers."""

from bisect import bisect_left
from collections.abc import Sequence

from claustro.tables.cleaning.body import Body, SheetCell
from claustro.tables.cleaning.header import Header
from claustro.tables.grid import Grid, is_blank, shown
from claustro.tables.problems import Problem, Problems
from claustro.tables.schema.equivalence_sheet import EquivalencesSheet
from claustro.tables.sentence import say

# A workbook has no separators to show a shifted row by, so Preparar datos marks it in this column.
TO_REVIEW = "Revisar (Claustro)"
SHIFTED = "La fila tiene más valores que el encabezado, así que pueden estar corridos."
BROKEN = "En esta fila hay unas comillas que no se cierran donde deben."


def check_shapes(grid: Grid, header: Header, body: Body, problems: Problems) -> None:
    """Report values under no header, and the records that a CSV file may have shifted."""
    _report_unlabelled(grid, header, problems)
    if (place := header.place_of(TO_REVIEW)) is not None:
        remedy = "Ponga cada valor de la fila bajo su encabezado, y después borre esta celda."
        for row, mark in zip(body.rows, body.columns[place], strict=True):
            if not is_blank(mark):
                problems.error(_problem(grid, header, row, place, shown(mark), remedy))
    if not grid.delimiter:
        return
    width = max(header.labels) + 1
    for row in body.rows:
        length = len(grid.rows[row])
        if length == width:
            continue
        if (place := shifted_cell(grid, header.row, row)) is not None:
            remedy = say("Ponga entre comillas los valores que contengan «{}».", grid.delimiter)
            problems.error(_problem(grid, header, row, place, SHIFTED, remedy))
        elif length < width and not isinstance(header.sheet, EquivalencesSheet):
            message = "La fila tiene menos valores que el encabezado; los últimos quedan en blanco."
            remedy = "Compruebe que cada valor está en su columna."
            problems.warn(_problem(grid, header, row, length, message, remedy))


def shifted_cell(grid: Grid, header_row: int, row: int) -> int | None:
    """Return the place of the cell that shows a CSV row to be longer than its header, if any."""
    cells, labels = grid.rows[row], grid.rows[header_row]
    # An empty extra cell is a shift too, unless the header is padded as well.
    if len(cells) > len(labels) and not _every_row_is_padded(grid, header_row, row):
        return len(cells) - 1
    above = grid.rows[header_row - 1] if header_row else ()
    width = max(_filled_width(labels), _filled_width(above))  # the header may take two rows
    return next((place for place in range(width, len(cells)) if not is_blank(cells[place])), None)


def _filled_width(row: Sequence[object]) -> int:
    return max((place + 1 for place, cell in enumerate(row) if cell), default=0)


def _every_row_is_padded(grid: Grid, header_row: int, row: int) -> bool:
    """Return whether the rows near this one all end in a separator, as in some exports."""
    cells = grid.rows[row]
    near = grid.rows[max(header_row + 1, row - 3) : row + 4]
    return is_blank(cells[-1]) and all(len(other) in (0, len(cells)) for other in near)


def _report_unlabelled(grid: Grid, header: Header, problems: Problems) -> None:
    """Warn of values under a blank header: likely notes, but perhaps a column of data."""
    width = max(header.labels) + 1 if grid.delimiter else max(map(len, grid.rows))
    unseen = sorted(set(range(width)) - header.labels.keys())
    message = "Esta columna no tiene encabezado, y el cálculo no la usa."
    for row in range(header.row + 1, len(grid.rows)):
        if not unseen:
            return
        cells = grid.rows[row]
        for place in unseen[: bisect_left(unseen, len(cells))]:
            if not is_blank(cells[place]):
                problems.warn(_problem(grid, header, row, place, message))
                unseen.remove(place)


def _problem(
    grid: Grid, header: Header, row: int, place: int, message: str, remedy: str = ""
) -> Problem:
    cell = grid.rows[row][place] if place < len(grid.rows[row]) else None
    return SheetCell(header.source, row, place, cell).location().problem(message, remedy)
