"""How much the allocation moves when its inputs and breakpoints are a little off."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats, Trapezoid
from claustro.faculty import equations, parameters
from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.equations import places
from claustro.jobs.allocation import analyses
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import rounded, spanish_number
from claustro.tables.problems import InputError
from claustro.tables.sentence import say


class _Trial(NamedTuple):
    """What one simulation gives each of the faculty's departments."""

    assigned: Sequence[float]
    places: Sequence[int]


class _Spread(NamedTuple):
    """One department's standing, and its positions and its place in every simulation."""

    standing: Standing
    assigned: Floats
    places: Floats

    @property
    def chance(self) -> float:
        """The percent of the simulations in which it gets something."""
        return 100 * float(np.mean(self.assigned > 0))


def analyse(base: analyses.Base) -> analyses.Firmness:
    """Return the sheet Firmeza and its figures. Raises InputError if no simulation has a result."""
    allocation = base.allocation
    constants = allocation.constants
    runs = int(constants[parameters.RUNS])
    simulation = _Simulation(allocation)
    trials = []
    for run in range(runs):
        if run % 100 == 0:
            base.progress(f"simulación {run + 1} de {runs}")
        if trial := simulation.run():
            trials.append(trial)
    if lost := runs - len(trials):
        message = say(
            "En {} de {} simulaciones algún departamento quedó sin regla, y no cuentan.", lost, runs
        )
        problem = constants.at(parameters.NOISE, message, "Busque los huecos con Revisar reglas.")
        if not trials:
            raise InputError([problem])
        base.book.problems.warn(problem)
    spreads = _spreads(allocation, trials)
    chances = {spread.standing.at: spread.chance for spread in spreads}
    return analyses.Firmness([_table(allocation, spreads, len(trials))], chances)


class _Simulation:
    """Repeats an allocation with errors drawn at random from the seed in Constantes.

    The order of the draws is part of the result: changing it changes every report.
    """

    def __init__(self, allocation: Allocation) -> None:
        constants = allocation.constants
        departments = allocation.faculty.departments
        self._allocation = allocation
        self._noise = constants[parameters.NOISE] / 100
        self._random = np.random.Generator(np.random.PCG64(int(constants[parameters.SEED]))).random
        self._inferred = [at for at, each in enumerate(departments) if each.given_priority is None]
        self._deficits = np.array([department.deficit for department in departments])
        criteria = allocation.faculty.criteria
        self._limits = np.array([_limits(allocation, axis) for axis in range(len(criteria))]).T
        # The indicators before the cap, so that a department far above it stays there.
        points = [departments[at].point for at in self._inferred]
        self._points = np.array(points, dtype=float).reshape(-1, len(criteria))
        for row, at in enumerate(self._inferred):
            if workings := departments[at].workings:
                for axis, figure in enumerate(workings.figures):
                    if required := criteria[axis].required:
                        self._points[row, axis] = equations.indicator(figure, required)
                    else:
                        self._points[row, axis] = figure

    def run(self) -> _Trial | None:
        """Return the next simulation, or None if it leaves some department without a rule."""
        allocation = self._allocation
        priorities = np.array(allocation.priorities)
        if self._inferred:
            system = allocation.policy.system
            inputs = tuple(self._moved(variable) for variable in system.inputs)
            moved = replace(system, inputs=inputs, output=self._moved(system.output))
            engine = allocation.policy.engine_for(moved)
            points = np.clip(self._perturbed(self._points), *self._limits)
            priorities[self._inferred] = engine.infer(points)
        deficits = self._perturbed(self._deficits).tolist()
        if np.isnan(priorities).any():
            return None
        decimals = allocation.tie_decimals
        shares = allocation.shares_with(priorities.tolist(), deficits)
        return _Trial(shares.assigned, places([rounded(each, decimals) for each in priorities]))

    def _perturbed(self, values: Floats) -> Floats:
        """Return the values, each off by a uniform share of itself, up to the noise."""
        return values * (1 + self._noise * (2 * self._random(values.shape) - 1))

    def _moved(self, variable: LinguisticVariable) -> LinguisticVariable:
        """Return the variable with the breakpoints of its trapezoids perturbed.

        Sets that share a breakpoint move it together, and the ends stay, so no gap opens.
        """
        shapes = [term.shape for term in variable.terms]
        marks = sorted(
            {x for each in shapes if isinstance(each, Trapezoid) for x in each.landmarks}
        )
        if not marks:
            return variable
        inner = np.sort(np.clip(self._perturbed(np.array(marks[1:-1], float)), marks[0], marks[-1]))
        moved = dict(zip(marks[1:-1], inner.tolist(), strict=True))
        terms = (
            replace(term, shape=Trapezoid(*(moved.get(x, x) for x in term.shape.landmarks)))
            if isinstance(term.shape, Trapezoid)
            else term
            for term in variable.terms
        )
        return replace(variable, terms=tuple(terms))


def _limits(allocation: Allocation, axis: int) -> tuple[float, float]:
    """Return how far an error may take an indicator: to its cap, or else to its sets' end."""
    low, high = allocation.policy.spans[axis]
    if allocation.policy.system.inputs[axis].curves:  # a curve goes on past its last landmark
        top = allocation.faculty.criteria[axis].top
        return -np.inf, np.inf if top is None else top
    return low, high


def _spreads(allocation: Allocation, trials: Sequence[_Trial]) -> list[_Spread]:
    assigned = np.array([trial.assigned for trial in trials])
    all_places = np.array([trial.places for trial in trials])
    return [
        _Spread(standing, assigned[:, standing.at], all_places[:, standing.at])
        for standing in allocation.standings
    ]


def _table(allocation: Allocation, rows: Sequence[_Spread], trials: int) -> ResultTable:
    def quantile_column(name: str, share: float) -> ResultColumn[_Spread]:
        return ResultColumn(name, lambda row: float(np.quantile(row.assigned, share)), decimals=2)

    def keeps_place(row: _Spread) -> float:
        return 100 * float(np.mean(row.places == row.standing.place))

    columns: list[ResultColumn[_Spread]] = [
        ResultColumn("Departamento", lambda row: row.standing.name),
        ResultColumn("Asignados", lambda row: row.standing.assigned, decimals=2, strong=True),
        quantile_column("Máximo", 1.0),
        quantile_column("Percentil 95", 0.95),
        quantile_column("Mediana", 0.5),
        quantile_column("Percentil 5", 0.05),
        quantile_column("Mínimo", 0.0),
        ResultColumn("Recibe algo (%)", lambda row: row.chance, decimals=0),
        ResultColumn("Puesto", lambda row: row.standing.place, decimals=0),
        ResultColumn("Conserva el puesto (%)", keeps_place, decimals=0, strong=True),
        ResultColumn("Mejor puesto", lambda row: int(row.places.min()), decimals=0),
        ResultColumn("Peor puesto", lambda row: int(row.places.max()), decimals=0),
    ]
    noise = spanish_number(allocation.constants[parameters.NOISE])
    seed = allocation.constants[parameters.SEED]
    return ResultTable.of(
        analyses.FIRMNESS_TABLE,
        "Qué tan firme es el reparto",
        columns,
        rows,
        lead=(
            f"{trials} repartos, con cada indicador, cada R y cada vértice de los conjuntos "
            f"movido al azar hasta un {noise} %. En 9 de cada 10, los cargos quedan entre los "
            "percentiles 5 y 95."
        ),
        notes=[
            f"Semilla {seed:.0f}: repetir el cálculo da lo mismo. No varían las reglas, las "
            "prioridades dadas, los conjuntos curvos ni los valores que son 0. Mide el efecto de "
            "un error de ese tamaño, no la probabilidad de que lo haya."
        ],
        chart=Chart(
            title="Cargos en las simulaciones",
            categories=("Departamento",),
            series=("Percentil 95", "Mediana", "Percentil 5"),
            axis="Cargos a dedicación exclusiva (las tres barras parten de 0)",
            nested=True,
        ),
    )
