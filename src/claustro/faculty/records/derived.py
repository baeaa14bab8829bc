"""The sheets of a workbook that is started from the records, and where each column comes from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from claustro.tables.schema.sheet import AnyColumn, Sheet, Value
from claustro.tables.schema.table import Table
from claustro.tables.text import counted

# Stands in a cell whose blank would be read as 0. It is no number, so the job stops at it.
TO_FILL = "por completar"
NO_CONTESTS = "No incluye los cargos que hoy reparte Asignar cargos."
_WIDEST = 60  # characters

Row = Mapping[AnyColumn, Value]


@dataclass(frozen=True)
class Derivation:
    """Where a column's values come from, or why the user must give them."""

    sheet: Sheet
    column: AnyColumn
    text: str
    is_pending: bool = False  # in its cells that are blank, or say TO_FILL
    decimals: int | None = None  # to show; the cell keeps them all
    help: str = ""  # for its header's note, where the usual one would mislead


def contests_note(posts: int, category: str | None) -> str:
    """Return what a started workbook says of the posts in contest that it counts, if any."""
    if not posts:
        return ""
    where = f", en «{category}», la categoría de ingreso más reciente" if category else ""
    return (
        f"La planta de partida incluye además {counted(posts, 'cargo', 'cargos')} en concurso de "
        f"Otorgados{where}. {NO_CONTESTS}"
    )


def derived_table(sheet: Sheet, rows: Sequence[Row], derivations: Sequence[Derivation]) -> Table:
    """Return a table whose other columns are blank, and whose texts all fit."""
    helps = {each.column.name: each.help for each in derivations if each.sheet.name == sheet.name}
    named = [{column.name: value for column, value in row.items()} for row in rows]
    columns = []
    for column in sheet.columns:
        values = [row.get(column.name) for row in named]
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        width = max(column.width, min(longest + 2, _WIDEST))
        columns.append(replace(column, width=width, help=helps.get(column.name) or column.help))
    records = [[row.get(column.name) for column in columns] for row in named]
    return Table.of(replace(sheet, columns=columns), records)


def with_rows(
    blank: Sequence[Table],
    contents: Mapping[Sheet, Sequence[Row]],
    derivations: Sequence[Derivation] = (),
) -> list[Table]:
    """Return a blank workbook's tables, with these sheets in place of those of the same name."""
    filled = {
        sheet.name: derived_table(sheet, rows, derivations) for sheet, rows in contents.items()
    }
    return [filled.get(table.sheet.name, table) for table in blank]
