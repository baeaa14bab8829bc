"""How much the allocation moves when its inputs and breakpoints are a little off."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats, Trapezoid
from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.equations import places
from claustro.jobs.allocation import analyses
from claustro.jobs.allocation.analyses.comparison import decimals_of_posts
from claustro.jobs.allocation.analyses.random_errors import RandomErrors, within_limits
from claustro.jobs.allocation.analyses.tried_agreements import unmet_minimums
from claustro.reports.result_table import CHANGED, Chart, ResultColumn, ResultTable
from claustro.tables.number_text import rounded, spanish_number
from claustro.tables.problems import InputError
from claustro.tables.sentence import say
from claustro.tables.text import quoted

_FIRM = 95  # percent of the simulations
_POSTS_QUANTILES = {
    "Cargos: percentil 95": 0.95,
    "Cargos: mediana": 0.5,
    "Cargos: percentil 5": 0.05,
}


class _Trial(NamedTuple):
    """What one simulation gives each of the faculty's departments."""

    assigned: Sequence[float]
    places: Sequence[int]
    posts: Sequence[float] = ()  # the whole ones, where they go by turns
    meets_minimums: bool = True


class _Spread(NamedTuple):
    """One department's standing, and its positions and its place in every simulation."""

    standing: Standing
    assigned: Floats
    places: Floats
    posts: Floats | None  # the whole ones, where they go by turns

    @property
    def chance(self) -> float:
        """The percent of the simulations in which it gets something."""
        return 100 * float(np.mean(self.assigned > 0))

    @property
    def voted(self) -> Floats:
        """What a council would vote in each: the whole posts, where they go by turns."""
        return self.assigned if self.posts is None else self.posts

    @property
    def voted_chance(self) -> float:
        return 100 * float(np.mean(self.voted > 0))

    @property
    def is_in_doubt(self) -> bool:
        """Whether the errors decide if it gets anything."""
        return 100 - _FIRM < self.voted_chance < _FIRM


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
    chances = {spread.standing.at: spread.voted_chance for spread in spreads}
    table = _table(allocation, spreads, len(trials))
    if unmet := sum(not trial.meets_minimums for trial in trials):
        note = (
            f"En {unmet} de los {len(trials)} repartos, el déficit de una escuela o el presupuesto "
            "no alcanza para un mínimo acordado. Cuentan igual, con ese mínimo sin completar."
        )
        table = replace(table, notes=[note, *table.notes])
    return analyses.Firmness([table], chances)


class _Simulation:
    """Repeats an allocation with random errors in its data and in its sets."""

    def __init__(self, allocation: Allocation) -> None:
        self._allocation = allocation
        self._errors = RandomErrors(allocation)

    def run(self) -> _Trial | None:
        """Return the next simulation, or None if it leaves some department without a rule."""
        allocation, errors = self._allocation, self._errors
        priorities = np.array(allocation.priorities)
        if errors.inferred:
            system = allocation.policy.system
            inputs = tuple(self._moved(variable) for variable in system.inputs)
            moved = replace(system, inputs=inputs, output=self._moved(system.output))
            engine = allocation.policy.engine_for(moved)
            points = within_limits(errors.indicators(), allocation.policy)
            priorities[errors.inferred] = engine.infer(points)
        deficits = errors.deficits()
        if np.isnan(priorities).any():
            return None
        ranks = [rounded(each, allocation.tie_decimals) for each in priorities]
        shares = allocation.shares_with(priorities.tolist(), deficits)
        if not allocation.decision.terms.are_by_turns:
            return _Trial(shares.assigned, places(ranks))
        decision = allocation.decision_with(priorities.tolist(), deficits)
        is_met = not unmet_minimums(decision)
        return _Trial(shares.assigned, places(ranks), decision.equivalents, is_met)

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
        perturbed = self._errors.perturbed(np.array(marks[1:-1], float))
        inner = np.sort(np.clip(perturbed, marks[0], marks[-1]))
        moved = dict(zip(marks[1:-1], inner.tolist(), strict=True))
        terms = (
            replace(term, shape=Trapezoid(*(moved.get(x, x) for x in term.shape.landmarks)))
            if isinstance(term.shape, Trapezoid)
            else term
            for term in variable.terms
        )
        return replace(variable, terms=tuple(terms))


def _spreads(allocation: Allocation, trials: Sequence[_Trial]) -> list[_Spread]:
    assigned = np.array([trial.assigned for trial in trials])
    all_places = np.array([trial.places for trial in trials])
    posts = np.array([trial.posts for trial in trials])
    return [
        _Spread(
            standing,
            assigned[:, standing.at],
            all_places[:, standing.at],
            posts[:, standing.at] if posts.size else None,
        )
        for standing in allocation.standings
    ]


def _posts_columns(allocation: Allocation) -> list[ResultColumn[_Spread]]:
    """Return the columns of the whole posts. Each percentile is one that some simulation gave."""
    posts, decimals = allocation.decision.equivalents, decimals_of_posts(allocation)

    def quantile_column(name: str, share: float) -> ResultColumn[_Spread]:
        def quantile(row: _Spread) -> float:
            return float(np.quantile(row.voted, share, method="nearest"))

        return ResultColumn(name, quantile, decimals, width=11)

    def keeps_posts(row: _Spread) -> float:
        return 100 * float(np.mean(row.voted == posts[row.standing.at]))

    return [
        ResultColumn("Cargos", lambda row: posts[row.standing.at], decimals, strong=True),
        ResultColumn("Los mismos cargos (%)", keeps_posts, decimals=0, strong=True, width=11),
        ResultColumn("Algún cargo (%)", lambda row: row.voted_chance, decimals=0, width=11),
        *(quantile_column(name, share) for name, share in _POSTS_QUANTILES.items()),
    ]


def _verdict(rows: Sequence[_Spread]) -> str:
    doubtful = [row.standing.name for row in rows if row.is_in_doubt]
    if not doubtful:
        return "Con errores de este tamaño, casi nunca cambia quién recibe cargos y quién no."
    verb = "reciba" if len(doubtful) == 1 else "reciban"
    return f"De un error en los datos puede depender que {verb} cargos {quoted(doubtful, most=5)}."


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
    series = ["Percentil 95", "Mediana", "Percentil 5"]
    noise = spanish_number(allocation.constants[parameters.NOISE])
    seed = allocation.constants[parameters.SEED]
    moved = "cada indicador, cada R y cada vértice de los conjuntos"
    fixed = "las reglas, las prioridades dadas, los conjuntos curvos"
    if allocation.policy.baremo:
        moved, fixed = "cada indicador y cada R", "los pesos, las prioridades dadas"
    lead = (
        f"{trials} repartos, con {moved} movido al azar hasta un {noise} %. En 9 de cada 10, los "
        "cargos quedan entre los percentiles 5 y 95."
    )
    if allocation.decision.terms.are_by_turns:
        columns[1:1] = _posts_columns(allocation)
        series = list(_POSTS_QUANTILES)
        lead += " Primero van los cargos enteros, que son los que se votan; luego, los Asignados."
    return ResultTable.of(
        analyses.FIRMNESS_TABLE,
        "Qué tan firme es el reparto",
        columns,
        rows,
        lead=f"{_verdict(rows)}\n{lead}",
        quiet_zeros=True,
        fills={(row, 0): CHANGED for row, spread in enumerate(rows) if spread.is_in_doubt},
        notes=[
            f"Semilla {seed:.0f}: repetir el cálculo da lo mismo. No varían {fixed} ni los "
            "valores que son 0. Mide el efecto de un error de ese tamaño, no la probabilidad de "
            "que lo haya."
        ],
        chart=Chart(
            title="Cargos en las simulaciones",
            categories=("Departamento",),
            series=series,
            axis="Cargos a dedicación exclusiva (las tres barras parten de 0)",
            nested=True,
            beside=True,
        ),
    )
