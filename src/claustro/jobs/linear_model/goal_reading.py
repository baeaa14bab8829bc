"""Reading the sheet Objetivos."""

from collections.abc import Iterator, Sequence

from claustro.jobs.linear_model import sheets
from claustro.jobs.linear_model.goals import Goal
from claustro.jobs.linear_model.sheets import BOTH, DEVIATION, EXCESS, KNOWN_ROW, SHORTFALL, WEIGHT
from claustro.jobs.linear_model.statement import Line
from claustro.lp_reports import sheets as shared_sheets
from claustro.lp_reports.sheets import TOLERANCE
from claustro.lp_reports.solving import AT_LEAST, AT_MOST
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.problems import Doubt, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_BREAKS = {AT_LEAST: SHORTFALL, AT_MOST: EXCESS}  # the deviation that breaks a sense


def read_goals(table: Table, matrix: Table, lines: Sequence[Line], book: Book) -> list[Goal]:
    """Return the goals, and report their problems. `lines` has one for each record of `matrix`."""
    problems = book.problems
    goals = dict(_goals(table, lines, book))
    _check_repeats(table, goals, problems)
    for row in dict.fromkeys(goal.row for goal in goals.values()):
        own = {record: goal for record, goal in goals.items() if goal.row == row}
        _check_line(matrix, row, lines[row], problems)
        if table.is_sound(DEVIATION):
            _check_direction(table, own, lines[row], problems)
    # A goal's row is counted among the restrictions alone, without the objective.
    restrictions = [record for record, line in enumerate(lines) if not line.is_objective]
    position = {record: row for row, record in enumerate(restrictions)}
    return [goal._replace(row=position[goal.row]) for goal in goals.values()]


def check_no_compromise(constants: Constants, problems: Problems) -> None:
    """Report each constant that would trade the objective off, since goals come before it."""
    message = f"No puede usarse con la hoja {sheets.GOALS.name}, cuyas prioridades van primero."
    shared_sheets.check_no_compromise(constants, message, problems)


def _goals(table: Table, lines: Sequence[Line], book: Book) -> Iterator[tuple[int, Goal]]:
    """Yield each sound record with its goal, whose row is as yet a record of Modelo."""
    problems = book.problems
    for record, row in enumerate(book.keys.records(table, KNOWN_ROW)):
        priority = table[sheets.PRIORITY][record]
        weight = table[WEIGHT][record]
        deviation = table[DEVIATION][record]
        if row is None or priority is None or weight is None:
            continue
        if lines[row].is_objective:
            message = "Es el objetivo del modelo, que siempre va después de las metas."
            remedy = "Borre esta fila, o dele en Modelo otro Sentido y un Valor al que aspirar."
            problems.error(table.at(record, KNOWN_ROW, message, remedy))
            continue
        if not weight:
            message = "Con peso 0, esta meta no influye en la solución."
            problems.warn(table.at(record, WEIGHT, message, "Si debe influir, dele un peso."))
        if table.is_blank(record, DEVIATION):
            deviation = _BREAKS.get(lines[row].sense, BOTH)
        if deviation:
            yield record, Goal(row, deviation, int(priority), weight)


def _check_repeats(table: Table, goals: dict[int, Goal], problems: Problems) -> None:
    first_record: dict[tuple[int, int, str], int] = {}
    for record, goal in goals.items():
        keys = ((goal.row, goal.priority, side) for side in goal.sides)
        earlier = min([first_record.setdefault(key, record) for key in keys])
        if earlier != record:
            message = say(
                "Ese desvío ya cuenta en esa prioridad, en {}.", table.cell(earlier, KNOWN_ROW)
            )
            problems.error(table.at(record, KNOWN_ROW, message, "Deje una sola fila."))


def _check_line(matrix: Table, record: int, line: Line, problems: Problems) -> None:
    if line.tolerance:
        message = f"La fila está en {sheets.GOALS.name}, y una meta no lleva tolerancia."
        remedy = "Borre la tolerancia: la meta ya puede incumplirse."
        problems.error(matrix.at(record, TOLERANCE, message, remedy))
    if line.is_rigid:
        message = (
            f"La fila está en {sheets.GOALS.name}, así que puede incumplirse aun siendo rígida."
        )
        remedy = f"Si debe cumplirse siempre, quítela de {sheets.GOALS.name}."
        problems.warn(matrix.at(record, sheets.RIGID, message, remedy))


def _check_direction(table: Table, goals: dict[int, Goal], line: Line, problems: Problems) -> None:
    """Warn if the goals of one row count only the deviation that its sense allows."""
    unwanted = _BREAKS.get(line.sense)
    if unwanted and not any(unwanted in goal.sides for goal in goals.values()):
        record, goal = next(iter(goals.items()))
        message = say("«{}» dice «{}» en Modelo, ", line.name, line.sense)
        message += say(
            "pero como meta solo cuenta su «{}»: nada impide incumplirla.", goal.deviation
        )
        remedy = say("Escriba «{}» o «{}», o corrija el Sentido.", unwanted, BOTH)
        problems.warn(Doubt.of(table.at(record, DEVIATION, message, remedy)))
