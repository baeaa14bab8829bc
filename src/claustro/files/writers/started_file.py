"""A workbook started from the roster: its template, what is left to fill in, and the workings."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from claustro.faculty.records.derived import TO_FILL, Derivation
from claustro.files.writers.canvas import Canvas
from claustro.files.writers.index_sheet import IndexEntry
from claustro.files.writers.result_sheets import write_page
from claustro.files.writers.template_file import Additions, save_template
from claustro.jobs.task import Started
from claustro.reports.layout import lay_out
from claustro.reports.result_table import Field, ResultColumn, ResultTable
from claustro.reports.roles import Role
from claustro.reports.shared_tables import alerts_of, warnings_table
from claustro.tables.constants import ConstantsSheet
from claustro.tables.grid import address, shown
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, listed, quoted

ORIGIN = "Origen de los datos"
NOTICES = "Avisos de la nómina"  # Avisos is for the job's own
YELLOW = "#FFE699"


class Pending(NamedTuple):
    """A column with cells that the user must fill in."""

    table: Table
    column: str
    cells: int


def pending(started: Started) -> dict[Derivation, Pending]:
    tables = {table.sheet.name: table for table in started.template.tables}
    found = {}
    for each in started.derivations:
        table = tables[each.sheet.name]
        if each.is_pending:
            cells = sum(value in (None, TO_FILL) for value in table[each.column])
            found[each] = Pending(table, each.column.name, cells)
    return found


def advice(started: Started) -> str:
    """Return what to do next, for a message and for the first step of Instrucciones."""
    by_sheet: dict[str, list[str]] = {}
    columns = pending(started).values()
    for each in columns:
        by_sheet.setdefault(each.table.sheet.name, []).append(each.column)
    places = "; ".join(f"en {sheet}, {quoted(names)}" for sheet, names in by_sheet.items())
    cells = counted(sum(each.cells for each in columns), "celda amarilla", "celdas amarillas")
    return f"Antes de calcular, llene lo que la nómina no dice. Son {cells}: {places}."


def added_tables(started: Started) -> list[ResultTable]:
    """Return the sheets that explain the workbook."""
    tables = [_origin_table(started), *started.workings]
    if notices := _notices(started):
        lead = "Las celdas son las de los archivos de partida. Si los corrige, cree otro libro."
        tables.append(replace(warnings_table(notices), name=NOTICES, title=NOTICES, lead=lead))
    alerts = alerts_of(notices, listed_in=NOTICES)
    return [
        replace(table, is_workings=True, alerts=() if table.name == NOTICES else alerts)
        for table in tables
    ]


def all_tables(started: Started) -> list[ResultTable]:
    """Return the sheets that have rows, those that explain them, and every warning."""
    filled = [
        ResultTable(each.name, each.name, list(map(Field, each.values)), list(each.records()))
        for each in started.template.tables
        if len(each) and not isinstance(each.sheet, ConstantsSheet)
    ]
    warnings = warnings_table([*started.warnings, *started.reading_warnings])
    return [*filled, _origin_table(started), *started.workings, warnings]


def save_started(started: Started, path: Path) -> None:
    """Write the workbook to a new .xlsx file. Raises FileError if it exists or cannot be made."""
    tables = added_tables(started)
    verb = "dicen" if len(tables) > 1 else "dice"
    review = (
        f"Lea {listed([table.name for table in tables])}, que "
        f"{verb} de dónde sale cada cifra y qué se supuso. Este "
        "libro no lleva nombres ni cédulas, y no cambia si después cambia el de cargos."
    )
    template = replace(started.template, steps=[advice(started), review, *started.template.steps])
    additions = Additions(
        entries=[IndexEntry(table.name, Role.WORKINGS, f"{table.title}.") for table in tables],
        write=partial(_write_additions, started, tables),
        decimals={
            (each.sheet.name, each.column.name): each.decimals
            for each in started.derivations
            if each.decimals is not None
        },
    )
    save_template(template, path, additions)


def _write_additions(started: Started, tables: Sequence[ResultTable], canvas: Canvas) -> None:
    tint = canvas.workbook.add_format({"bg_color": YELLOW})
    for table, column, _ in pending(started).values():
        place = table.sheet.index(column)
        until_filled = f"=NOT(ISNUMBER({address(1, place)}))"
        rule = {"type": "formula", "criteria": until_filled, "format": tint}
        sheet = canvas.workbook.get_worksheet_by_name(table.sheet.name)
        sheet.conditional_format(1, place, len(table), place, rule)
    line = f"Creado por Claustro el {shown(date.today())}, desde un libro de cargos."
    for each in tables:
        write_page(canvas, lay_out(each, line))


def _origin_table(started: Started) -> ResultTable:
    to_fill = pending(started)
    order = [table.sheet.name for table in started.template.tables]
    rows = sorted(
        started.derivations, key=lambda each: (not each.is_pending, order.index(each.sheet.name))
    )
    columns: list[ResultColumn[Derivation]] = [
        ResultColumn("Hoja", lambda each: each.sheet.name),
        ResultColumn("Columna", lambda each: each.column.name),
        ResultColumn(
            "Celdas por llenar",
            lambda each: to_fill[each].cells if each in to_fill else None,
            decimals=0,
        ),
        ResultColumn("De dónde sale", lambda each: each.text, width=70),
    ]
    return ResultTable.of(
        ORIGIN,
        "Qué falta, y de dónde sale lo demás",
        columns,
        rows,
        lead="Claustro no inventa lo que la nómina no dice: lo deja en amarillo, y no calcula "
        "mientras falte. Esta lista es la del día en que se creó el libro.",
        fills={(row, 2): YELLOW for row, each in enumerate(rows) if each.is_pending},
    )


def _notices(started: Started) -> list[Problem]:
    """Return the warnings that quote nobody, each with the file that it is about."""
    notices = [
        replace(each, sheet=f"{each.sheet} ({each.file})") if each.sheet and each.file else each
        for each in started.warnings
    ]
    if doubts := [each for each in started.reading_warnings if isinstance(each, Doubt)]:
        message = say(
            "Al leer los datos hubo {}.", counted(len(doubts), "aviso grave", "avisos graves")
        )
        remedy = "No se copian aquí, por si citan a alguien. Pulse Validar datos en aquel libro."
        notices.append(Doubt(message, remedy, doubts[0].sheet, doubts[0].cell))
    return notices
