"""Calibrating a baremo: the fit's points as weights and a Prioridad mínima."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.criteria.criterion import Criteria
from claustro.faculty.policy.baremo import Baremo, Weighted
from claustro.faculty.policy.baremo_reading import policy_of_baremo
from claustro.faculty.policy.baremo_wording import formula_in_words, name_in_words
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets.criteria import CRITERIA, WEIGHT
from claustro.jobs.calibration.assessment import SETTLED_WITHIN, CaseFit, TermFit
from claustro.jobs.calibration.fitting import Fit, PointsProgramme
from claustro.jobs.calibration.report import POINTS, errors_in_words
from claustro.jobs.calibration.terms import TermSpace
from claustro.reports.result_table import CHANGED, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number, up_to_two_decimals
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

_DECIMALS = 2  # of the weights and the least priority, which people will read


def fitted_policy(space: TermSpace, fit: Fit) -> Policy:
    """Return the fit as a baremo, with a Criterios whose weights add up to about 100."""
    present = _baremo(space.policy)
    earned = np.maximum(_rises(space) @ fit.points, 0).tolist()
    least_priority = round(max(0.0, 100 - sum(earned)), _DECIMALS)
    shares = present.shares  # where no indicator earns anything, any weights do
    if least_priority < 100:
        shares = [points / sum(earned) for points in earned]
    indicators = [
        replace(indicator, weight=round(100 * share, _DECIMALS))
        for indicator, share in zip(present.indicators, shares, strict=True)
    ]
    criteria = space.policy.criteria
    criteria = replace(criteria, table=_criteria_table(criteria, indicators))
    return policy_of_baremo(Baremo(indicators, least_priority), criteria, observed=())


def _baremo(policy: Policy) -> Baremo:
    assert policy.baremo is not None
    return policy.baremo


def _rises(space: TermSpace) -> Floats:
    """Return, in a row for each indicator, how the grades change from its worst to its best."""
    rises = np.zeros((len(space.inputs), space.size))
    for axis, entries in enumerate(space.entries):
        rises[axis, entries] = space.best[entries] - space.paths[axis][0][entries]
    return rises


def _criteria_table(criteria: Criteria, indicators: Sequence[Weighted]) -> Table:
    """Return Criterios with these weights. Where there was none, its rows restate I1 to I4."""
    table = criteria.table or Table.of(CRITERIA, list(map(_restated, indicators)))
    weights = [indicator.weight for indicator in indicators]
    return replace(table, values={**table.values, WEIGHT.name: weights})


def _restated(indicator: Weighted) -> Sequence[Value]:
    """Return one of I1 to I4 as a row of Criterios, up to its Sentido."""
    criterion = indicator.criterion
    source = criterion.activity.name if criterion.activity else criterion.computed
    cap = criterion.cap or indicator.limit
    return (criterion.name, source, criterion.required, cap, criterion.sense)


def weight_fits(
    space: TermSpace, fitted: Policy, programme: PointsProgramme, fit: Fit, cases: int
) -> list[TermFit]:
    """Return the points that each indicator can give, with their range over the best fits."""
    before, after = _baremo(space.policy), _baremo(fitted)
    found = []
    for axis, rise in enumerate(_rises(space)):
        least, most = programme.extremes(rise, fit)
        found.append(
            TermFit(
                indicator=name_in_words(after.indicators[axis]),
                term="",
                points=after.possible_points[axis],
                present=before.possible_points[axis],
                least=max(0.0, round(least, 6)),
                most=max(0.0, round(most, 6)),
                cases=cases,
            )
        )
    return found


def weights_table(
    present: Policy, fitted: Policy, fits: Sequence[TermFit], cases: Sequence[CaseFit]
) -> ResultTable:
    """Return the sheet Puntos calibrados of a baremo."""
    before, after = _baremo(present), _baremo(fitted)
    columns: list[ResultColumn[int]] = [
        ResultColumn("Indicador", lambda axis: fits[axis].indicator),
        ResultColumn("Peso", lambda axis: after.indicators[axis].weight, decimals=2, strong=True),
        ResultColumn("Peso actual", lambda axis: 100 * before.shares[axis], decimals=2),
        ResultColumn("Puntos", lambda axis: fits[axis].points, decimals=2),
        ResultColumn("Mínimo", lambda axis: fits[axis].least, decimals=2),
        ResultColumn("Máximo", lambda axis: fits[axis].most, decimals=2),
        ResultColumn("Determinado", lambda axis: YES if fits[axis].is_settled else NO),
    ]
    unsettled = [axis for axis, fit in enumerate(fits) if not fit.is_settled]
    return ResultTable.of(
        POINTS,
        "El baremo que mejor se ajusta a los ejemplos",
        columns,
        range(len(fits)),
        lead=f"{formula_in_words(after)} {errors_in_words(cases)}",
        notes=[
            "Los pesos van en porcentaje. Puntos: los que puede dar el indicador. Hasta ahora, "
            f"todos partían de {up_to_two_decimals(before.least_priority)}.",
            "Mínimo y Máximo: hasta dónde podrían ir los puntos sin empeorar el ajuste. Si distan "
            f"más de {spanish_number(SETTLED_WITHIN)}, los ejemplos no los determinan, y se toman "
            "los más cercanos a los actuales: juzgue más casos.",
            "Este libro ya rige con estos pesos, que están en su hoja Criterios, y está listo para "
            "Asignar cargos. El libro original no ha cambiado.",
        ],
        fills={(axis, len(columns) - 1): CHANGED for axis in unsettled},
    )
