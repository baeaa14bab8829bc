"""Where a better indicator gives a lower priority, and how Mamdani and Sugeno compare."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from claustro.engines.fuzzy.audit import Dip, Span, deepest_dip
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import Methods
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import CONSTANT, Floats
from claustro.faculty.criteria.criterion import TARGET, Criterion
from claustro.faculty.policy.policy import Evaluator, Policy
from claustro.faculty.sheets.criteria import LESS, UP_TO_REQUIRED
from claustro.faculty.sheets.methods import MAMDANI, SUGENO
from claustro.jobs.rule_review.findings import DIP, Finding, with_meaning
from claustro.reports.result_table import ResultColumn, ResultTable, distinct_columns
from claustro.reports.shared_tables import Fact
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problem
from claustro.tables.progress import Progress
from claustro.tables.sentence import say

DIPS = "Descensos"
METHODS = "Mamdani y Sugeno"

_UP_TO_TARGET = "hasta 100"
_PAST_TARGET = "más allá de 100"
_WHOLE_RANGE = "todo"
_DOWNWARD = "todo, bajando"
_MOST_GRID_INDICATORS = 4  # with more, cases are sampled
_CASES_SAMPLED = 5000
_VALUES_COMPARED = 21  # of each indicator, between the two methods
_LINES_SAMPLED = 120
_STEPS_PER_LINE = 25


class DipSearch(NamedTuple):
    """The search along one stretch of one indicator, with one method, and what it found."""

    method: str
    indicator: str
    stretch: str
    dip: Dip | None

    @property
    def depth(self) -> float:
        return self.dip.depth if self.dip else 0.0


def find_dips(policy: Policy, progress: Progress) -> list[DipSearch]:
    """Return a search for each method that the policy admits, each indicator and each stretch."""
    spans = policy.spans
    searches = []
    for method, engine in _engines(policy).items():
        for axis, criterion in enumerate(policy.criteria):
            progress(f"buscando descensos de {criterion.name} con {method}")
            for stretch, path in _stretches(criterion, spans[axis]).items():
                fits_grid = len(spans) <= _MOST_GRID_INDICATORS and stretch != _DOWNWARD
                if fits_grid and isinstance(engine, Engine):
                    dip = deepest_dip(engine, axis, path, spans)
                else:
                    dip = _sampled_dip(engine, policy.system.inputs, axis, path, spans)
                searches.append(DipSearch(method, criterion.name, stretch, dip))
    return searches


def _engines(policy: Policy) -> Mapping[str, Evaluator]:
    """Return the engine in force and, if the policy admits it, that of the other method."""
    system = policy.system
    engines = {policy.method: policy.evaluator}
    if policy.method == SUGENO:
        if all(term.shape.kind != CONSTANT for term in system.output.terms):
            engines[MAMDANI] = policy.engine_for(replace(system, methods=Methods()))
    elif policy.method == MAMDANI and not any(rule.denies for rule in system.rules):
        usual = Methods(conjunction="prod", is_sugeno=True)
        engines[SUGENO] = policy.engine_for(replace(system, methods=usual))
    return engines


def _stretches(criterion: Criterion, span: Span) -> dict[str, Span]:
    """Return an indicator's span from its worse end, cut at its target if it has one.

    Past the target a fall may be intended.
    """
    bottom, top = span
    if criterion.sense == LESS:
        return {_DOWNWARD: (top, bottom)}
    if criterion.sense != UP_TO_REQUIRED:
        return {_WHOLE_RANGE: span}
    if top <= TARGET:
        return {_UP_TO_TARGET: span}
    return {_UP_TO_TARGET: (bottom, TARGET), _PAST_TARGET: (TARGET, top)}


def _deepest(searches: Sequence[DipSearch], method: str, stretch: str) -> DipSearch | None:
    """Return the search of this method and stretch that found the deepest dip, if any did."""
    found = (s for s in searches if s.dip and s.method == method and s.stretch == stretch)
    return max(found, key=lambda search: round(search.depth, 6), default=None)


def dip_findings(searches: Sequence[DipSearch], policy: Policy) -> Iterator[Finding]:
    """Yield the deepest dip of each stretch, under the method in force."""
    tried_sugeno = any(search.method == SUGENO for search in searches)
    for stretch in (_UP_TO_TARGET, _PAST_TARGET, _WHOLE_RANGE, _DOWNWARD):
        worst = _deepest(searches, policy.method, stretch)
        if worst is None or worst.dip is None:
            continue
        start = spanish_number(round(worst.dip.start, 2))
        end = spanish_number(round(worst.dip.end, 2))
        verb = "Bajar" if stretch == _DOWNWARD else "Subir"
        message = say(
            "{} {} de {} a {} puede bajar la prioridad {} puntos. La hoja {} da el caso.",
            verb,
            with_meaning(worst.indicator, policy),
            start,
            end,
            spanish_number(worst.depth, 2),
            DIPS,
        )
        if stretch == _PAST_TARGET:
            remedy = "Compruebe que la facultad quiere dar menos a quien pasa de lo requerido."
        elif tried_sugeno and not _deepest(searches, SUGENO, stretch):
            remedy = "Con la constante Inferencia en «Sugeno» no ocurre."
        elif policy.points:
            remedy = "Busque en Puntuación un término mejor que dé menos puntos."
        else:
            remedy = "Busque reglas que den menos prioridad a un término mejor."
        yield Finding(DIP, Problem(message, remedy))


def dips_table(searches: Sequence[DipSearch], policy: Policy) -> ResultTable:
    """Return the sheet Descensos, which gives the worst case of each search."""
    names = policy.criteria.names
    lead = "El peor caso hallado para cada indicador: con esos I1 a I4, subirlo da menos prioridad."
    if policy.criteria.are_own:
        lead = (
            "El peor caso hallado para cada indicador: con esos valores, llevarlo al de «Sube a», "
            "como pide su Sentido, da menos prioridad."
        )

    def dip_column(name: str, value: Callable[[Dip], float]) -> ResultColumn[DipSearch]:
        return ResultColumn(name, lambda s: value(s.dip) if s.dip else None, decimals=2)

    def starting_value(axis: int) -> ResultColumn[DipSearch]:
        column = dip_column(names[axis], lambda dip: dip.point[axis])
        return replace(column, caption=policy.criteria[axis].meaning)

    columns: list[ResultColumn[DipSearch]] = [
        ResultColumn("Inferencia", lambda search: search.method),
        ResultColumn("Indicador", lambda search: search.indicator),
        ResultColumn("Tramo", lambda search: search.stretch),
        ResultColumn("Descenso", lambda search: search.depth, decimals=2, strong=True),
        *map(starting_value, range(len(names))),
        dip_column("Sube a", lambda dip: dip.end),
        dip_column("Prioridad antes", lambda dip: dip.before),
        dip_column("Prioridad después", lambda dip: dip.after),
    ]
    return ResultTable.of(
        DIPS,
        "Dónde mejorar un indicador baja la prioridad",
        distinct_columns(columns),
        searches,
        lead=lead,
        notes=["Es una búsqueda sobre una malla: puede haber algún caso un poco peor."],
    )


class MethodComparison(NamedTuple):
    """How each method dips, and how far apart their priorities are."""

    facts: Sequence[Fact]
    points: int  # at how many they were compared; 0 if the policy admits only one method


def compare_methods(policy: Policy, searches: Sequence[DipSearch]) -> MethodComparison:
    """Return the comparison of the two methods over the indicators' spans."""
    engines = _engines(policy)
    facts = []
    for method in engines:
        concept = f"Mayor descenso al acercarse a lo requerido, con {method}"
        stretches = [_UP_TO_TARGET]
        if policy.criteria.are_own:
            concept = f"Mayor descenso al mejorar un indicador, con {method}"
            stretches += [_WHOLE_RANGE, _DOWNWARD]
        depths = (s.depth for s in searches if s.method == method and s.stretch in stretches)
        facts.append(Fact(concept, max(depths, default=0.0)))
    if len(engines) == 1:
        return MethodComparison(facts, points=0)
    points = _compared_cases(policy.spans)
    distances = np.abs(engines[SUGENO].infer(points) - engines[MAMDANI].infer(points))
    distances = distances[~np.isnan(distances)]
    if len(distances):
        percentile_95 = float(np.quantile(distances, 0.95))
        facts += [
            Fact("Diferencia media entre los dos", float(distances.mean())),
            Fact("Diferencia en el 95 % de los casos, como mucho", percentile_95),
            Fact("Mayor diferencia", float(distances.max())),
        ]
    return MethodComparison(facts, len(points))


def _compared_cases(spans: Sequence[Span]) -> Floats:
    """Return an even grid over the spans, or a seeded sample of it if it would be too large."""
    axes = [np.linspace(low, high, _VALUES_COMPARED) for low, high in spans]
    if len(axes) <= _MOST_GRID_INDICATORS:
        return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
    random = np.random.Generator(np.random.PCG64(0)).random
    return np.column_stack([x[(len(x) * random(_CASES_SAMPLED)).astype(int)] for x in axes])


def methods_table(comparison: MethodComparison) -> ResultTable:
    """Return the sheet Mamdani y Sugeno."""
    if comparison.points:
        lead = (
            f"Puntos de prioridad, en {comparison.points} combinaciones de indicadores "
            "a pasos iguales."
        )
    else:
        lead = "Esta política no puede evaluarse con el otro método."
    columns: list[ResultColumn[Fact]] = [
        ResultColumn("Concepto", lambda fact: fact.concept, width=60),
        ResultColumn("Valor", lambda fact: fact.value, decimals=2, strong=True),
    ]
    return ResultTable.of(
        METHODS,
        "Los dos métodos de inferencia",
        columns,
        comparison.facts,
        lead=lead,
        notes=[
            "En Sugeno, cada término de la prioridad vale su centroide. Para ver el efecto en el "
            "reparto, cambie la constante Inferencia en un escenario."
        ],
    )


def _sampled_dip(
    engine: Evaluator,
    inputs: Sequence[LinguisticVariable],
    axis: int,
    path: Span,
    spans: Sequence[Span],
) -> Dip | None:
    """Return the deepest fall found as input `axis` goes along `path`, upward or downward.

    This serves where a grid over all the indicators would be too large. It tries seeded random
    lines through the other inputs' breakpoints and midpoints, and then moves the worst line one
    input at a time. The result is a lower bound. It is exact for a sum of points on straight sets,
    where all the lines are parallel.
    """
    low, high = sorted(path)
    steps = np.unique(
        [*np.linspace(low, high, _STEPS_PER_LINE), *inputs[axis].landmarks(low, high)]
    )
    if path[0] > path[1]:
        steps = steps[::-1]
    grids = []
    for variable, span in zip(inputs, spans, strict=True):
        marks = np.array(variable.landmarks(*span))
        grids.append(np.concatenate([marks, (marks[1:] + marks[:-1]) / 2]))
    random = np.random.Generator(np.random.PCG64(0)).random
    lines = np.column_stack(
        [grid[(len(grid) * random(_LINES_SAMPLED)).astype(int)] for grid in grids]
    )
    worst = _deepest_on_lines(engine, axis, steps, lines)
    for other, grid in enumerate(grids):
        if worst is not None and other != axis:
            lines = np.tile(worst.point, (len(grid), 1))
            lines[:, other] = grid
            worst = _deepest_on_lines(engine, axis, steps, lines)
    return worst


def _deepest_on_lines(engine: Evaluator, axis: int, steps: Floats, lines: Floats) -> Dip | None:
    cases = np.repeat(lines[:, None], len(steps), axis=1)
    cases[:, :, axis] = steps
    priorities = engine.infer(cases).reshape(len(lines), -1).round(9)
    falls = np.nan_to_num(np.fmax.accumulate(priorities, axis=1) - priorities)
    line, end = divmod(int(falls.argmax()), len(steps))
    if falls[line, end] < 1e-5:
        return None
    walked = priorities[line, :end]
    start = int(np.flatnonzero(walked == np.nanmax(walked))[-1])
    return Dip(
        point=cases[line, start].tolist(),
        start=float(steps[start]),
        end=float(steps[end]),
        before=float(walked[start]),
        after=float(priorities[line, end]),
    )
