"""What a live workbook leaves out, the whole posts, and how it says so.

Their sheets and constants are still carried, so that Asignar cargos on the live workbook gives the
posts that it gives on the original.
"""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty import parameters
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.sheets.decision import (
    AGREEMENTS,
    BUDGET,
    BY_TURNS,
    COSTS,
    NEAREST,
    REASON,
    ROUNDING,
)
from claustro.faculty.workbook import FacultyBook
from claustro.jobs.live_workbook.draft import BLANK, literal
from claustro.tables.constants import DESCRIPTION, NAME, Constants
from claustro.tables.privacy import without_names_in
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table

PARAMETERS: Sequence[AnyColumn] = (parameters.POST_KINDS, ROUNDING, BUDGET)
NO_EFFECT = "No cambia nada en este libro vivo: solo rige al pulsar Asignar cargos."
WHERE = "Vea Cargos y Simulador, en el informe de Asignar cargos."
NOTE = (
    "Este libro llega hasta los Asignados. No calcula los cargos enteros, ni sus turnos, acuerdos, "
    f"costos o presupuesto. {WHERE}"
)
_SEPARATOR = ", "
_LONGEST_LIST = 255  # characters


def carried_tables(book: FacultyBook) -> list[Table]:
    """Return those of Acuerdos and Costo de los cargos that have rows. Faults go to the book."""
    tables = [book.optional(AGREEMENTS), book.optional(COSTS)]
    return [table for table in tables if table]


def without_people(table: Table, faculty: Faculty) -> Table:
    """Return Acuerdos with no listed person in its reasons, and any other sheet as it is."""
    if table.sheet is AGREEMENTS:
        return without_names_in(table, REASON, faculty.tables)
    return table


def constants_table(constants: Constants) -> Table:
    """Return Constantes, where each one of the whole posts says that no formula follows it."""
    table = constants.table()
    idle = {each.name for each in PARAMETERS}
    descriptions = list(table.valid(DESCRIPTION))
    for record, name in enumerate(table[NAME]):
        if name in idle:
            descriptions[record] = f"{NO_EFFECT} {descriptions[record]}"
    return replace(table, values={**table.values, DESCRIPTION.name: descriptions})


def notice(constants: Constants, carried: Sequence[Table]) -> str:
    """Return the formula for a line that names what is not applied, or else for no text.

    It names what the workbook used when it was made, and any constant that a reader sets later.
    """
    turns = literal(f"{_SEPARATOR}los turnos («{ROUNDING.name}»)")
    if constants[ROUNDING] != BY_TURNS:
        turns = _once_changed(ROUNDING, NEAREST, turns)
    budget = literal(f"{_SEPARATOR}el «{BUDGET.name}»")
    if constants.get(BUDGET) is None:
        budget = _once_changed(BUDGET, "", budget)
    sheets = [literal(f"{_SEPARATOR}la hoja {table.sheet.name}") for table in carried]
    parts = "&".join([turns, *sheets, budget])
    names = f"MID({parts},{len(_SEPARATOR) + 1},{_LONGEST_LIST})"
    line = f'CHAR(10)&"Este libro no calcula cargos enteros. No aplica: "&{names}&". {WHERE}"'
    return f"IF({parts}={BLANK},{BLANK},{line})"


def _once_changed(parameter: AnyColumn, first: str, text: str) -> str:
    """Return the formula for `text`, or for none while the constant is blank or is `first`."""
    sheet = parameters.CONSTANTS.name
    cell = f"INDEX('{sheet}'!$B:$B,MATCH({literal(parameter.name)},'{sheet}'!$A:$A,0))"
    is_unchanged = f"{cell}={BLANK}"
    if first:
        is_unchanged = f"OR({is_unchanged},{cell}={literal(first)})"
    return f"IFERROR(IF({is_unchanged},{BLANK},{text}),{text})"
