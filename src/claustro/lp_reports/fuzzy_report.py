"""The sweep over μ, like the paper's Tabla 7, and its counterpart for tolerances."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from claustro.engines.lp.fuzzy.sweep import Point, Sweep
from claustro.engines.lp.fuzzy.tolerances import Compromise
from claustro.engines.lp.model import Floats
from claustro.engines.lp.optimum import Optimum
from claustro.engines.lp.programme import Programme
from claustro.lp_reports.analysis import Study, Tolerances
from claustro.lp_reports.solving import STATES
from claustro.lp_reports.subject import figures, shown_value
from claustro.reports.result_table import FIT, Chart, ResultColumn, ResultTable, distinct_columns
from claustro.tables.number_text import exact_figure, figure, significant
from claustro.tables.text import listed

Item = TypeVar("Item")

SWEEP = "Barrido"
TOLERANCES = "Tolerancias"
COMPROMISES = "Compromisos"

_COST = "Costo"
_MOST_VARIABLES = 8


class _Method(NamedTuple):
    """A row of Compromisos."""

    name: str
    compromise: Compromise | None

    @property
    def satisfaction(self) -> float | None:
        return significant(self.compromise.satisfaction) if self.compromise else None

    @property
    def optimum(self) -> Optimum | None:
        return self.compromise.optimum if self.compromise else None


def fuzzy_tables(study: Study) -> Iterator[ResultTable]:
    """Yield Barrido if the study has a sweep, and Tolerancias and Compromisos if it has those."""
    programme = study.chosen.programme
    if study.sweep:
        lead = "El grado μ lleva cada valor borroso de su Desde (0) a su Hasta (1). "
        lead += feasible_grades(study.sweep)
        if study.is_sweep_relaxed:
            lead += " Aquí se admiten fracciones; los enteros se exigen solo en el grado elegido."
        yield _curve(
            name=SWEEP,
            title="La solución con cada grado μ",
            axis="μ",
            caption="(grado)",
            points=study.sweep.points,
            programme=programme,
            lead=lead,
        )
    if study.tolerances:
        lead = "Con satisfacción 1 no se usa ninguna tolerancia; con 0, todas por entero."
        if study.tolerances.grade is not None:
            lead += f" Calculado con el grado μ en {figure(study.tolerances.grade)}."
        yield _curve(
            name=TOLERANCES,
            title="La solución con cada grado de satisfacción",
            axis="Satisfacción",
            points=study.tolerances.points,
            programme=programme,
            lead=lead,
        )
        if not programme.levels:
            yield _compromises(study.tolerances, programme)


def feasible_grades(sweep: Sweep) -> str:
    """Return the sentence that says which grades have a solution."""
    if not sweep.stretches:
        return "No se halló solución con ningún grado."
    if sweep.stretches == [(0, 1)]:
        return "Hay solución con todos los grados probados."
    spans = [f"de {exact_figure(low)} a {exact_figure(high)}" for low, high in sweep.stretches]
    return f"Hay solución con μ {listed(spans)}."


def _curve(
    name: str,
    title: str,
    axis: str,
    points: Sequence[Point],
    programme: Programme,
    lead: str,
    caption: str = "",
) -> ResultTable:
    shown, notes = _variables([point.optimum for point in points], programme)
    columns: list[ResultColumn[Point]] = [
        ResultColumn(axis, lambda point: point.grade, FIT, caption=caption),
        ResultColumn("Estado", lambda point: STATES[point.optimum.status]),
    ]
    columns += _solution_columns(shown, programme, points, lambda point: point.optimum)
    lead = f"{_ends(points, programme)} {lead}".strip()
    chart = None
    if programme.has_objective and any(point.optimum.value is not None for point in points):
        what = "Objetivo" if programme.maximise else "Costo"
        chart = Chart(
            f"{what} según {axis.lower()} {caption}".strip(), (axis,), (_COST,), what, as_lines=True
        )
    return ResultTable.of(
        name, title, distinct_columns(columns), points, lead=lead, notes=notes, chart=chart
    )


def _ends(points: Sequence[Point], programme: Programme) -> str:
    """Return the sentence on the objective at the first and last grades that have a solution."""
    solved = [(each.grade, each.optimum.value) for each in points if each.optimum.value is not None]
    if len(solved) < 2 or not programme.has_objective:
        return ""
    what = "El objetivo" if programme.maximise else "El costo"
    ends = [
        f"{figure(value)} con el grado {figure(grade)}" for grade, value in (solved[0], solved[-1])
    ]
    return f"{what} es {listed(ends)}."


def _compromises(tolerances: Tolerances, programme: Programme) -> ResultTable:
    methods = [_Method(name, compromise) for name, compromise in tolerances.compromises.items()]
    shown, notes = _variables([method.optimum for method in methods if method.optimum], programme)
    columns: list[ResultColumn[_Method]] = [
        ResultColumn("Método", lambda method: method.name),
        ResultColumn("Satisfacción", lambda method: method.satisfaction, 4),
    ]
    columns += _solution_columns(shown, programme, methods, lambda method: method.optimum)
    if not all(method.compromise for method in methods):
        notes.append("En blanco: no se alcanza ni usando todas las tolerancias.")
    return ResultTable.of(
        COMPROMISES,
        "Compromisos entre el objetivo y las tolerancias",
        distinct_columns(columns),
        methods,
        lead="Werners equilibra las tolerancias con lo que se gana al usarlas; Zimmermann, con la "
        "Meta de Constantes. La constante Compromiso elige cuál se da como solución.",
        notes=notes,
    )


def _variables(optima: Sequence[Optimum], programme: Programme) -> tuple[list[int], list[str]]:
    """Return the variables that get a column, which are those that vary, and notes on the rest."""
    notes = ["Costo es el valor del objetivo, que aquí se maximiza."] if programme.maximise else []
    count = len(programme.model.variables) - programme.deviation_count
    solved: list[Floats] = [each.values[:count] for each in optima if each.values is not None]
    if len(solved) < 2:
        return [], notes
    spread = np.ptp(solved, axis=0)
    size = np.abs(solved).max(axis=0)
    varying = np.flatnonzero(spread > 1e-7 * size).tolist()
    widest_first = sorted(varying, key=lambda column: -spread[column])
    shown = sorted(widest_first[:_MOST_VARIABLES])
    if len(shown) < len(varying):
        notes.append(f"Cambian {len(varying)} variables; se muestran las {len(shown)} que más.")
        return shown, notes
    steady = [
        f"{programme.variable_names[column]} = {figure(solved[0][column])}"
        for column in np.flatnonzero(size > 0).tolist()
        if column not in varying
    ]
    if 0 < len(steady) <= 2 * _MOST_VARIABLES:
        note = f"No cambian: {'; '.join(steady)}."
        if len(varying) + len(steady) < len(size):
            note += " Las demás valen 0."
        notes.append(note)
    return shown, notes


def _solution_columns(
    shown: Sequence[int],
    programme: Programme,
    items: Sequence[Item],
    optimum_of: Callable[[Item], Optimum | None],
) -> list[ResultColumn[Item]]:
    """Return a column for each level of goals, for Costo, and for each variable shown.

    Without a solution they are blank.
    """

    def level_column(position: int, priority: int) -> ResultColumn[Item]:
        def value(item: Item) -> float | None:
            optimum = optimum_of(item)
            return optimum.levels[position] if optimum and optimum.levels else None

        name = programme.level_names.get(priority, f"Desvío de la prioridad {priority}")
        return figures(name, value, items, strong=True)

    def cost(item: Item) -> float | None:
        optimum = optimum_of(item)
        return shown_value(optimum.value, programme) if optimum else None

    def variable_column(index: int) -> ResultColumn[Item]:
        def value(item: Item) -> float | None:
            optimum = optimum_of(item)
            if optimum is None or optimum.values is None:
                return None
            return float(optimum.values[index])

        return figures(programme.variable_names[index], value, items)

    columns = [level_column(index, priority) for index, priority in enumerate(programme.levels)]
    columns.append(figures(_COST, cost, items, strong=True))
    return [*columns, *map(variable_column, shown)]
