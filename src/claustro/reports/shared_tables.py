"""The tables that every job reports in the same way: its summary and its problems."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.causes import by_cause
from claustro.tables.problems import Doubt, Problem, in_sheet_order
from claustro.tables.schema.sheet import Value
from claustro.tables.text import counted

WARNINGS = "Avisos"
SUMMARY = "Resumen"
PROBLEMS = "Problemas"
_MOST_ALERTS = 3
_CASES_NOTE = (
    "Primero va un caso de cada causa, y después todos los demás. Casos dice cuántas filas de "
    "esta lista comparten esa causa."
)


class Fact(NamedTuple):
    """A row of a summary."""

    concept: str
    value: Value


def summary_table(title: str, facts: Iterable[tuple[str, Value]]) -> ResultTable:
    """Return the Resumen table, which has a row for each pair of a concept and its value."""
    columns: list[ResultColumn[Fact]] = [
        ResultColumn("Concepto", lambda fact: fact.concept),
        ResultColumn("Valor", lambda fact: fact.value, width=62),
    ]
    return ResultTable.of(SUMMARY, title, columns, map(Fact._make, facts))


class _Listed(NamedTuple):
    """A row of a table of problems."""

    problem: Problem
    cases: int | None  # how many have its cause, in the first of them
    level: str


def warnings_table(warnings: Sequence[Problem]) -> ResultTable:
    """Return the Avisos table, by cause and without repeats."""
    rows = _causes_first(warnings, "Aviso")
    return ResultTable.of(
        WARNINGS,
        "Avisos",
        [*_problem_columns("Aviso"), _CASES],
        rows,
        lead="No impiden el cálculo, pero conviene leerlos antes de presentar el resultado.",
        notes=_notes(rows),
        when_empty="No hay avisos.",
    )


def problems_table(errors: Sequence[Problem], warnings: Sequence[Problem]) -> ResultTable:
    """Return the Problemas table: every cause once, the likeliest root first, and then the rest."""
    rows = [*_causes_first(errors, "Error"), *_causes_first(warnings, "Aviso")]
    level: ResultColumn[_Listed] = ResultColumn("Tipo", lambda row: row.level)
    return ResultTable.of(
        PROBLEMS,
        "Problemas en los datos",
        [level, *_problem_columns("Problema"), _CASES],
        sorted(rows, key=lambda row: row.cases is None),
        lead=f"{counted(len(errors), 'error', 'errores')} y "
        f"{counted(len(warnings), 'aviso', 'avisos')}. Los errores impiden calcular; los avisos, "
        "no. Empiece por arriba: corregir una causa suele resolver muchos casos.",
        notes=_notes(rows),
    )


def set_aside_table(name: str, problems: Sequence[Problem]) -> ResultTable:
    """Return the list of the rows and the names that a job left out."""
    return ResultTable.of(
        name,
        "Datos que quedan fuera del cálculo",
        _problem_columns("Motivo"),
        [_Listed(problem, None, "") for problem in in_sheet_order(problems)],
        lead="Avisos los resume. Un nombre que no coincide figura una vez, con su primera celda.",
    )


def _causes_first(problems: Sequence[Problem], level: str) -> list[_Listed]:
    causes = by_cause(problems)
    return [
        *(_Listed(cause.problems[0], len(cause.problems), level) for cause in causes),
        *(_Listed(problem, None, level) for cause in causes for problem in cause.problems[1:]),
    ]


def alerts_of(warnings: Sequence[Problem], listed_in: str = WARNINGS) -> list[str]:
    """Return what to say above a main table: each cause of doubt once, and a few at most.

    The last line sends the reader to the sheet `listed_in`. Without doubts the list is empty.
    """
    doubts = doubts_among(warnings)
    if not doubts:
        return []
    return [*doubts, f"Antes de usar estas cifras, lea la hoja {listed_in}."]


def doubts_among(warnings: Sequence[Problem]) -> list[str]:
    """Return the message of each doubt once, and a few at most."""
    doubts = dict.fromkeys(each.message for each in warnings if isinstance(each, Doubt))
    return list(doubts)[:_MOST_ALERTS]


def _notes(rows: Sequence[_Listed]) -> list[str]:
    return [_CASES_NOTE] if any(row.cases is None for row in rows) else []


def _problem_columns(message: str) -> list[ResultColumn[_Listed]]:
    """Return the columns of a table of problems. `message` is the header of their messages."""
    return [
        ResultColumn("Hoja", lambda row: row.problem.sheet or row.problem.file, width=14),
        ResultColumn("Celda", lambda row: row.problem.cell),
        ResultColumn("Columna", lambda row: row.problem.column, width=15),
        ResultColumn("Valor", lambda row: row.problem.short_value, width=14),
        ResultColumn(message, lambda row: row.problem.message, width=46),
        ResultColumn("Qué hacer", lambda row: row.problem.remedy, width=38),
    ]


_CASES: ResultColumn[_Listed] = ResultColumn(
    "Casos", lambda row: None if row.cases == 1 else row.cases, decimals=0
)
