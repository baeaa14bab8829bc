"""Simulador for posts by turns: a spreadsheet's own formulas move the cut during a meeting.

Each row holds the places of its department's turns, so the sheet refers to no other.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.faculty.allocation import Allocation, Offer
from claustro.faculty.posts.turns import Stop
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.jobs.allocation.report.simulator import (
    AVAILABLE,
    FIRST_ROW,
    SIMULATOR,
    rounded_formula,
)
from claustro.reports.result_table import CellFormula, ResultColumn, ResultTable
from claustro.tables.grid import address

_FIRST_TURN_COLUMN = 4  # from 0
_MOST_WAITING = 40  # columns past a department's last post; an absurd R would need thousands
_MOST_COLUMNS = 16_000  # that a sheet has


class _Row(NamedTuple):
    number: int  # as the formulas name it
    offer: Offer
    places: Sequence[int]  # of its turns in the list


def turn_simulator_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Simulador of an allocation whose posts go by turns."""
    decision = allocation.decision
    size, rows = decision.rules.size, _rows(allocation)
    assert decision.turn_list is not None
    most_given = max(decision.turn_list.given.values(), default=0)
    longest = max(len(row.places) for row in rows)
    width = max(1, min(longest, most_given + _MOST_WAITING, _MOST_COLUMNS))
    unshown = min((row.places[width] for row in rows if len(row.places) > width), default=None)
    last, notes = _last_turn(allocation, unshown)
    unit = f"{size.unit:.15g}"
    cut = f"MIN({last},{AVAILABLE}/{unit}+0.000000001)"

    def posts(row: _Row) -> CellFormula:
        first = address(row.number - 1, _FIRST_TURN_COLUMN)
        cells = f"{first}:{address(row.number - 1, _FIRST_TURN_COLUMN + width - 1)}"
        count = f"SUMPRODUCT(ISNUMBER({cells})*({cells}<={cut}))"
        return rounded_formula(f"{unit}*{count}", row.offer.equivalent)

    def change(row: _Row) -> CellFormula:
        return CellFormula(f"=ROUND(B{row.number}-C{row.number},6)", 0)

    def place_column(turn: int) -> ResultColumn[_Row]:
        def place(row: _Row) -> int | None:
            return row.places[turn] if turn < len(row.places) else None

        return ResultColumn(f"Turno {turn + 1}", place, decimals=0)

    columns: list[ResultColumn[_Row]] = [
        ResultColumn("Departamento", lambda row: row.offer.standing.name),
        ResultColumn("Cargos", posts, decimals=2, strong=True),
        ResultColumn("En el informe", lambda row: row.offer.equivalent, decimals=2),
        ResultColumn("Cambio", change, decimals=2),
        *map(place_column, range(width)),
    ]
    given = f"SUM($B${FIRST_ROW}:$B${FIRST_ROW + len(rows) - 1})"
    left_over = max(0.0, decision.available - decision.total)
    return ResultTable.of(
        SIMULATOR,
        "Simulador: qué pasa con más o con menos cargos",
        columns,
        rows,
        notes=[
            "Cambie la celda amarilla, y el corte se mueve. No necesita el complemento, ni cambia "
            "las demás hojas. A la derecha está el lugar de cada turno en la hoja Turnos.",
            *notes,
        ],
        quiet_zeros=True,
        setting=("Cargos disponibles", decision.available),
        outcome=("Sobrantes", rounded_formula(f"MAX(0,{AVAILABLE}-{given})", left_over)),
    )


def _rows(allocation: Allocation) -> list[_Row]:
    places = defaultdict(list)
    for queued in allocation.queue:
        places[queued.standing.at].append(queued.position)
    return [
        _Row(number, offer, places[offer.standing.at])
        for number, offer in enumerate(allocation.offers, start=FIRST_ROW)
    ]


def _last_turn(allocation: Allocation, first_unshown: int | None) -> tuple[int, list[str]]:
    """Return the last turn that more positions can reach here, and notes on the sheet's limits."""
    decision = allocation.decision
    size, last, notes = decision.rules.size, len(allocation.queue), []
    if decision.terms.budget is not None:
        unlimited = replace(decision.rules, available=size.positions(last))
        found = unlimited.share(decision.priorities, decision.deficits)
        if found.stop is Stop.BUDGET:
            last = found.cut
            notes.append(
                f"El presupuesto no deja pasar de {positions_in_words(size.positions(last))}."
            )
    if first_unshown is not None and first_unshown <= last:
        last = first_unshown - 1
        notes.append(f"Esta hoja solo simula hasta {positions_in_words(size.positions(last))}.")
    if agreed := sum(queued.turn.stage.is_agreed for queued in allocation.queue):
        least = positions_in_words(size.positions(agreed))
        notes.append(f"Con menos de {least} no se cumplen los mínimos acordados.")
    return last, notes
