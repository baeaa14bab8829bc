"""Evaluar .fis: a fuzzy system's outputs at each row of a sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import System
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats
from claustro.jobs.fis_evaluation.output_warnings import (
    output_warnings,
    range_in_words,
    rows_in_words,
)
from claustro.jobs.task import Task
from claustro.reports.report import Report
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.reports.shared_tables import alerts_of, summary_table
from claustro.tables.grid import Cell, Source
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Location, Problem, Problems, in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema.kinds import Number, Text
from claustro.tables.schema.sheet import Column, Sheet, Value
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, listed, quoted

OUTPUTS = "Salidas"
_TITLE = "Salidas del sistema difuso"
_NUMBER = Number(minimum=-1e15, maximum=1e15, percent=True)


class _Point(NamedTuple):
    """A row of Salidas."""

    inputs: Sequence[float]
    outputs: Sequence[float | None]  # None where the rules give no number


class _Reading(NamedTuple):
    """One attempt to read a sheet as the points, and what was wrong with it."""

    table: Table | None
    problems: Problems


def task(name: str, systems: Sequence[System]) -> Task:
    """Return the task that evaluates a .fis file at each row of a sheet.

    `name` is the file's, and `systems` has one system for each of its outputs. Running the task
    raises InputError unless one sheet has a number for each input in each row.
    """
    return Task(sheets=(), result_names=(OUTPUTS,), run=partial(_evaluate, name, systems))


def _evaluate(
    name: str,
    systems: Sequence[System],
    sources: Sequence[Source],
    overrides: Mapping[str, Cell],
    progress: Progress = silent,
) -> Report:
    problems = Problems()
    inputs = systems[0].inputs
    columns = [Column(each.name, "Una entrada del sistema.", kind=_NUMBER) for each in inputs]
    sheet = Sheet("Entradas", "Un punto por fila.", columns=columns, has_symbols=True)
    table = _read_points(sheet, sources, problems)
    for variable, column in zip(inputs, columns, strict=True):
        _warn_if_outside(table, column, variable, problems)
    points = np.array([table.valid(column) for column in columns], float).T
    by_output = []
    for system in systems:
        progress(f"calculando {system.output.name}")
        by_output.append(_outputs(system, points, table, problems))
        _warn_if_signed(system, name, problems)
    rows = [
        _Point(point, outputs) for point, *outputs in zip(points.tolist(), *by_output, strict=True)
    ]
    warnings = in_sheet_order(problems.warnings)
    facts: list[tuple[str, Value]] = [
        ("Sistema", name),
        ("Puntos", len(rows)),
        ("Reglas", len(systems[0].rules)),
        ("Avisos", len(warnings)),
    ]
    outputs_table = _outputs_table(name, systems, rows)
    return Report(
        title=_TITLE,
        results=[
            replace(outputs_table, alerts=alerts_of(warnings)),
            summary_table("Resumen", facts),
        ],
        inputs=[table],
        fingerprinted=[table, _as_table(systems)],
        warnings=warnings,
    )


def _as_table(systems: Sequence[System]) -> Table:
    """Return the systems in the form that a fingerprint takes."""
    definition = Column("Definición", "Sus variables, reglas y métodos.", kind=Text())
    sheet = Sheet("Sistema", "Una salida por fila.", columns=[definition])
    return Table.of(sheet, [[repr(system)] for system in systems])


def _read_points(sheet: Sheet, sources: Sequence[Source], problems: Problems) -> Table:
    """Return the one sheet, whatever its name, that has the inputs as columns.

    Of several, the one that is called like `sheet` wins. Raises InputError.
    """
    attempts = []
    for source in sources:
        found = Problems()
        attempts.append(_Reading(read_table(sheet, source, found), found))
    fitting = _fitting(attempts, sheet)
    if len(fitting) > 1:
        names = quoted(each.table.name for each in fitting if each.table)
        remedy = say("Llame «{}» a la que deba usarse.", sheet.name)
        problems.error(Problem(say("Hay puntos en varias hojas: {}.", names), remedy))
    # If none fits, the first sheet's faults say what it lacks.
    table, found = fitting[0] if fitting else attempts[0]
    problems.errors += found.errors
    problems.warnings += found.warnings
    if table is not None and not len(table):
        names = quoted(column.name for column in sheet.columns)
        remedy = say("Escríbalos bajo los encabezados {}.", names)
        problems.error(table.overall("No hay puntos.", remedy))
    problems.stop_on_errors()
    assert table is not None
    return table


def _fitting(attempts: Sequence[_Reading], sheet: Sheet) -> list[_Reading]:
    """Return the readings that have rows and every input: only those named like `sheet`, if any."""
    complete = []
    named = []
    for attempt in attempts:
        table = attempt.table
        if table and all(table.has(column) for column in sheet.columns):
            complete.append(attempt)
            if table.name == sheet.name:
                named.append(attempt)
    return named or complete


def _warn_if_outside(
    table: Table, column: Column[float], variable: LinguisticVariable, problems: Problems
) -> None:
    values = enumerate(table.valid(column))
    if outside := [record for record, x in values if not variable.low <= x <= variable.high]:
        span = range_in_words(variable)
        rows = rows_in_words(table, outside)
        message = say("{} se sale de su intervalo, {}, en {}.", variable.name, span, rows)
        problems.warn(table.at(outside[0], column, message, "Se evalúa tal cual; compruébelo."))


def _outputs(
    system: System, points: Floats, table: Table, problems: Problems
) -> list[float | None]:
    """Return the system's output at each point: None, with a warning, where there is none."""
    engine = Engine(system)
    outputs = engine.infer(points)
    problems.warnings += output_warnings(engine, points, outputs, table)
    return [None if math.isnan(x) else x for x in outputs.tolist()]


def _warn_if_signed(system: System, file: str, problems: Problems) -> None:
    """Warn where MATLAB may pick another maximum, because the output can be negative."""
    defuzzifier = system.methods.defuzzifier
    if defuzzifier in ("som", "lom") and system.output.low < 0:
        message = say("En {}, «{}» compara con signo.", system.output.name, defuzzifier)
        remedy = "MATLAB puede comparar en valor absoluto."
        problems.warn(Location(file=file).problem(message, remedy))


def _outputs_table(name: str, systems: Sequence[System], rows: Sequence[_Point]) -> ResultTable:
    def input_column(position: int, header: str) -> ResultColumn[_Point]:
        return ResultColumn(header, lambda point: point.inputs[position], decimals=FIT)

    def output_column(position: int, header: str) -> ResultColumn[_Point]:
        return ResultColumn(header, lambda point: point.outputs[position], decimals=4, strong=True)

    columns = [
        input_column(position, variable.name) for position, variable in enumerate(systems[0].inputs)
    ]
    columns += [
        output_column(position, system.output.name) for position, system in enumerate(systems)
    ]
    spans = [
        _span(system.output.name, [point.outputs[position] for point in rows])
        for position, system in enumerate(systems)
    ]
    lead = f"Según «{name}», en {counted(len(rows), 'punto', 'puntos')}, {listed(spans)}."
    return ResultTable.of(OUTPUTS, _TITLE, columns, rows, lead=lead)


def _span(output: str, values: Sequence[float | None]) -> str:
    """Return the words for the values that an output takes, as its column rounds them."""
    known = [round(value, 4) for value in values if value is not None]
    if not known:
        return f"«{output}» queda sin valor"
    lowest, highest = spanish_number(min(known)), spanish_number(max(known))
    words = f"vale {lowest}" if lowest == highest else f"va de {lowest} a {highest}"
    if blanks := len(values) - len(known):
        words += f" (queda sin valor en {blanks})"
    return f"«{output}» {words}"
