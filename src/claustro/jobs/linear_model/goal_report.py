"""The tables on goals: each one's attainment, and each level's deviation."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.jobs.linear_model.goals import Attainment
from claustro.lp_reports.subject import figures, priorities_verdict
from claustro.reports.result_table import LOSS, ResultColumn, ResultTable
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.text import listed, quoted

LEVELS = "Niveles"
ATTAINMENT = "Logro"

_MOST_NAMES = 12


class _Level(NamedTuple):
    priority: int
    goals: Sequence[Attainment]

    @property
    def deviation(self) -> float:
        return sum(each.goal.weight * each.missed_by for each in self.goals)

    @property
    def names(self) -> str:
        names = [f"{each.name} ({each.goal.deviation})" for each in self.goals]
        if len(names) > _MOST_NAMES:
            names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1} más"]
        return listed(names)


def goal_tables(attained: Sequence[Attainment]) -> list[ResultTable]:
    """Return Logro and Niveles, both in order of priority."""
    ordered = sorted(attained, key=lambda each: each.goal.priority)
    return [_attainment_table(ordered), _levels_table(ordered)]


def _attainment_table(rows: Sequence[Attainment]) -> ResultTable:
    columns: list[ResultColumn[Attainment]] = [
        ResultColumn("Restricción", lambda row: row.name, width=24),
        ResultColumn("Prioridad", lambda row: row.goal.priority, 0),
        ResultColumn("Se evita", lambda row: row.goal.deviation),
        figures("Meta", lambda row: row.target, rows),
        figures("Obtenido", lambda row: row.reached, rows, strong=True),
        figures("Falta", lambda row: row.shortfall, rows),
        figures("Exceso", lambda row: row.excess, rows),
        figures("Peso", lambda row: row.goal.weight, rows),
        figures("Desvío", lambda row: row.goal.weight * row.missed_by, rows),
        ResultColumn("Cumplida", lambda row: NO if row.missed_by else YES),
    ]
    return ResultTable.of(
        ATTAINMENT,
        "Logro de cada meta",
        columns,
        rows,
        lead=_verdict(rows),
        notes=[
            "En color, lo que no se cumple. El Desvío es la falta o el exceso que la meta evita, "
            "multiplicado por su peso."
        ],
        fills={
            (row, column): LOSS
            for row, each in enumerate(rows)
            if each.missed_by
            for column in range(len(columns))
        },
        quiet_zeros=True,
    )


def _verdict(goals: Sequence[Attainment]) -> str:
    missed = list(dict.fromkeys(each.name for each in goals if each.missed_by))
    if not missed:
        return "Se cumplen todas las metas."
    verb = "cumple" if len(missed) == 1 else "cumplen"
    rest = " Lo demás se cumple." if any(not each.missed_by for each in goals) else ""
    return f"No se {verb} {quoted(missed, most=5)}.{rest}"


def _levels_table(goals: Sequence[Attainment]) -> ResultTable:
    levels = [
        _Level(priority, [each for each in goals if each.goal.priority == priority])
        for priority in dict.fromkeys(each.goal.priority for each in goals)
    ]
    columns: list[ResultColumn[_Level]] = [
        ResultColumn("Prioridad", lambda level: level.priority, 0),
        figures("Desvío", lambda level: level.deviation, levels, strong=True),
        ResultColumn("Metas", lambda level: level.names, width=60),
    ]
    return ResultTable.of(
        LEVELS,
        "Desvío por prioridad",
        columns,
        levels,
        lead=priorities_verdict({level.priority: level.deviation for level in levels}),
        notes=[
            "Desvío: la suma de los de sus metas, cada uno por su peso. 0 es cumplirlas todas.",
            "Ninguna prioridad se mejora a costa de otra anterior.",
        ],
        fills={(row, 1): LOSS for row, level in enumerate(levels) if level.deviation},
    )
