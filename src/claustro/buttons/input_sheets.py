"""Adding to the open workbook the sheets of data that it lacks, as a new workbook has them."""

from collections.abc import Sequence
from datetime import UTC, datetime

from claustro.buttons.delivery import why_not_written
from claustro.buttons.host import Click, Placement, Refusal
from claustro.buttons.result_sheets import drawn_file
from claustro.files.writers.canvas import Canvas
from claustro.files.writers.input_sheets import write_tables
from claustro.reports.page import Page
from claustro.tables.schema.table import Table
from claustro.tables.text import quoted


def check_room(click: Click, names: Sequence[str]) -> None:
    """Raise Refusal if sheets of these names cannot be added."""
    if obstacle := click.book.obstacle():
        raise Refusal(obstacle)
    taken = {name.casefold() for name in click.book.taken_names()}
    for name in names:
        if name.casefold() in taken:
            raise Refusal(
                f"El libro ya tiene una hoja «{name}», que sirve para otra cosa. Cámbiele el "
                "nombre y vuelva a pulsar el botón."
            )


def add_sheets(click: Click, tables: Sequence[Table]) -> None:
    """Add a sheet for each table, all or none, and note it in the click. Raises Refusal.

    They have no drop-down that reads another sheet, since its copy would link to the drawn file.
    """
    names = [table.sheet.name for table in tables]
    check_room(click, names)
    canvas = Canvas("Hojas de datos", "Libro de Claustro", datetime.now(UTC))
    write_tables(canvas, tables)
    try:
        with drawn_file(canvas.finish(), click.spreadsheet.scratch_parent()) as file:
            click.book.put_sheets(file, [_placement(table) for table in tables])
    except Exception as error:
        raise Refusal(why_not_written(error)) from error
    added = "Se añadió la hoja" if len(names) == 1 else "Se añadieron las hojas"
    click.changes.append(f"{added} {quoted(names)}.")


def _placement(table: Table) -> Placement:
    widths: list[float] = [column.width for column in table.sheet.columns]
    return Placement(Page(table.sheet.name, widths, len(table)), is_input=True)
