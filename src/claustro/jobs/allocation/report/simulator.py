"""The share-out in a spreadsheet's own formulas, for a meeting with no add-in."""

from collections import defaultdict
from itertools import accumulate
from math import fsum
from typing import NamedTuple

from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.results import sharing_in_words
from claustro.reports.page import HEADER_ROW
from claustro.reports.result_table import CellFormula, ResultColumn, ResultTable

SIMULATOR = "Simulador"

# Formulas count rows from 1, and HEADER_ROW counts from 0.
FIRST_ROW = HEADER_ROW + 2
AVAILABLE = f"$B${HEADER_ROW}"  # the table's setting, just above its header


class _SimulatorRow(NamedTuple):
    number: int  # as the formulas name it
    standing: Standing
    ahead: float  # all that is suggested for the departments of a higher priority
    tied: float  # and for those of the same priority, this one included


def simulator_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Simulador, whose formulas redo the share-out as the reader edits it.

    The formulas name the columns by letter, from A for Departamento to H for Asignados.
    """
    rows = _rows(allocation)
    decimals = allocation.tie_decimals
    last_row = FIRST_ROW + len(rows) - 1
    all_ranks = f"$D${FIRST_ROW}:$D${last_row}"
    all_suggested = f"$E${FIRST_ROW}:$E${last_row}"

    def rank(row: _SimulatorRow) -> CellFormula:
        return CellFormula(f"=ROUND(B{row.number},{decimals})", float(row.standing.rank))

    def suggested(row: _SimulatorRow) -> CellFormula:
        return CellFormula(f"=B{row.number}*C{row.number}/100", row.standing.suggested)

    # SUMIF would turn the priority into text, whose decimal mark depends on the language.
    def ahead(row: _SimulatorRow) -> CellFormula:
        return rounded_formula(
            f"SUMPRODUCT(({all_ranks}>D{row.number})*{all_suggested})", row.ahead
        )

    def tied(row: _SimulatorRow) -> CellFormula:
        return CellFormula(f"=SUMPRODUCT(({all_ranks}=D{row.number})*{all_suggested})", row.tied)

    def assigned(row: _SimulatorRow) -> CellFormula:
        part = _part_served(row.number, allocation.shares.guarantee, f"SUM({all_suggested})")
        return rounded_formula(f"IF(G{row.number}>0,E{row.number}*{part},0)", row.standing.assigned)

    columns: list[ResultColumn[_SimulatorRow]] = [
        ResultColumn("Departamento", lambda row: row.standing.name),
        ResultColumn("Prioridad", lambda row: row.standing.priority, decimals=2, editable=True),
        ResultColumn(
            "R",
            lambda row: row.standing.department.deficit,
            decimals=2,
            editable=True,
            caption="Faltan",
        ),
        ResultColumn("Prioridad redondeada", rank, decimals=decimals),
        ResultColumn("Sugeridos", suggested, decimals=2),
        ResultColumn("Sugeridos por delante", ahead, decimals=2),
        ResultColumn("Sugeridos en su puesto", tied, decimals=2),
        ResultColumn("Asignados", assigned, decimals=2, strong=True),
    ]
    left_over = rounded_formula(
        f"MAX(0,{AVAILABLE}-SUM({all_suggested}))", allocation.shares.left_over
    )
    return ResultTable.of(
        SIMULATOR,
        "Simulador del reparto",
        columns,
        rows,
        notes=[
            "Cambie las celdas amarillas, y el reparto se rehace. No necesita el complemento, ni "
            "cambia las demás hojas. Las filas no se reordenan. Los cargos se asignan "
            f"{sharing_in_words(allocation)}; los empatados reciben la misma parte de sus "
            "sugeridos."
        ],
        quiet_zeros=True,
        setting=("Cargos disponibles", allocation.shares.available),
        outcome=("Sobrantes", left_over),
    )


def _part_served(row: int, guarantee: float, total: str) -> str:
    """Return the expression for the part of its Sugeridos that a row gets."""
    if not guarantee:
        return f"MAX(0,MIN(1,({AVAILABLE}-F{row})/G{row}))"
    if guarantee == 1:
        return f"MIN(1,{AVAILABLE}/{total})"
    first = f"{100 * guarantee:.12f}".rstrip("0").rstrip(".") + "%"
    left = f"{AVAILABLE}-{first}*{total}-(1-{first})*F{row}"
    return f"(MIN({first},{AVAILABLE}/{total})+MAX(0,MIN(1-{first},({left})/G{row})))"


def _rows(allocation: Allocation) -> list[_SimulatorRow]:
    ranked = allocation.standings
    claims = defaultdict(list)
    for standing in ranked:
        claims[standing.rank].append(standing.suggested)
    tied = {rank: fsum(amounts) for rank, amounts in claims.items()}  # from the highest rank down
    ahead = dict(zip(tied, accumulate(tied.values(), initial=0.0), strict=False))
    return [
        _SimulatorRow(number, standing, ahead[standing.rank], tied[standing.rank])
        for number, standing in enumerate(ranked, start=FIRST_ROW)
    ]


def rounded_formula(expression: str, value: float) -> CellFormula:
    """Return a formula that rounds its value, so that recalculating does not look like an edit."""
    return CellFormula(f"=ROUND({expression},9)", round(value, 9))
