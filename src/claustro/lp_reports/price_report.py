"""What each limit is worth, and how far each cost may move."""

from collections.abc import Iterator
from typing import NamedTuple

from claustro.engines.lp.programme import Programme
from claustro.engines.lp.sensitivity import CostRange, RowPrice, Sensitivity
from claustro.lp_reports.subject import figures
from claustro.reports.result_table import ResultColumn, ResultTable

SHADOW_PRICES = "Precios sombra"
COST_RANGES = "Rangos de costos"

_RANGES_NOTE = "En blanco: sin límite. Cada rango vale si no cambia nada más."


class _PricedRow(NamedTuple):
    name: str
    prices: RowPrice


class _PricedVariable(NamedTuple):
    name: str
    value: float
    cost: float
    prices: CostRange


def price_tables(prices: Sensitivity, programme: Programme) -> Iterator[ResultTable]:
    """Yield Precios sombra and Rangos de costos, for a programme whose levels are held by rows."""
    objective = "el objetivo" if programme.maximise else "el costo total"
    caveat = ""
    if programme.model.has_integers:
        caveat = " Se calcula admitiendo fracciones: con enteros es solo una guía."
    for name in programme.level_names.values():
        caveat += f" «{name}» figura como un límite más, fijado en lo que da la solución."
    yield _shadow_prices(prices, programme, objective, caveat)
    yield _cost_ranges(prices, programme, objective, caveat)


def _shadow_prices(
    prices: Sensitivity, programme: Programme, objective: str, caveat: str
) -> ResultTable:
    rows = [
        _PricedRow(name, row) for name, row in zip(programme.row_names, prices.rows, strict=True)
    ]
    columns: list[ResultColumn[_PricedRow]] = [
        ResultColumn("Restricción", lambda row: row.name),
        figures("Límite", lambda row: row.prices.limit, rows),
        figures("Obtenido", lambda row: row.prices.activity, rows),
        figures("Holgura", lambda row: row.prices.slack, rows),
        figures("Precio sombra", lambda row: row.prices.price, rows, strong=True),
        figures("Desde", lambda row: row.prices.lowest, rows),
        figures("Hasta", lambda row: row.prices.highest, rows),
    ]
    notes = [_RANGES_NOTE]
    if programme.shares:
        notes.append(
            "En una cuota, las cifras son personas por encima del porcentaje, y no puntos."
        )
    return ResultTable.of(
        SHADOW_PRICES,
        "Cuánto vale cada límite",
        columns,
        rows,
        lead=f"El precio sombra es lo que cambia {objective} por cada unidad que sube el límite, "
        f"mientras este quede entre Desde y Hasta.{caveat}",
        notes=notes,
    )


def _cost_ranges(
    prices: Sensitivity, programme: Programme, objective: str, caveat: str
) -> ResultTable:
    variables = [
        _PricedVariable(
            name=name,
            value=prices.values[index],
            cost=programme.objective.get(index, 0),
            prices=prices.variables[index],
        )
        for index, name in enumerate(programme.variable_names)
    ]
    columns: list[ResultColumn[_PricedVariable]] = [
        ResultColumn("Variable", lambda variable: variable.name),
        figures("Valor", lambda variable: variable.value, variables),
        figures("Costo unitario", lambda variable: variable.cost, variables),
        figures("Costo reducido", lambda variable: variable.prices.reduced_cost, variables),
        figures("Desde", lambda variable: variable.prices.lowest, variables),
        figures("Hasta", lambda variable: variable.prices.highest, variables),
    ]
    return ResultTable.of(
        COST_RANGES,
        "Cuánto puede cambiar cada costo",
        columns,
        variables,
        lead="La solución sigue siendo óptima mientras el costo unitario quede entre Desde y "
        f"Hasta. El costo reducido es lo que cambia {objective} por cada unidad que se le suma a "
        f"la fuerza a la variable.{caveat}",
        notes=[_RANGES_NOTE],
    )
