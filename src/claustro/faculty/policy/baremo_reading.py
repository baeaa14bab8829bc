"""From Criterios and Prioridad mínima to the policy that is a baremo."""

from collections.abc import Sequence

from claustro.engines.fuzzy.rules import System
from claustro.faculty.criteria.criterion import TARGET, Criteria, Criterion
from claustro.faculty.policy.baremo import Baremo, Weighted
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.set_reading import read_variables
from claustro.faculty.sheets.criteria import CAP, UP_TO_REQUIRED, WEIGHT
from claustro.faculty.sheets.default_policy import TRAPEZOID
from claustro.faculty.sheets.methods import BAREMO, INFERENCE, LEAST_PRIORITY
from claustro.faculty.sheets.policy import OUTPUT
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_DEFAULT_WEIGHTS = (30.0, 20.0, 20.0, 30.0)  # of I1 to I4
_DEFAULT_LIMITS = (TARGET, TARGET, TARGET, 50.0)
_ROOM = 4  # how many times its limit, or its largest value, an indicator with no Tope may reach


def baremo_policy(
    book: FacultyBook, constants: Constants, observed: Sequence[Sequence[float]] = ()
) -> Policy | None:
    """Return the workbook's baremo, whatever Inferencia says, or None after an error.

    `observed` are the departments' indicators. They change no priority, only the policy's `spans`.
    """
    criteria = book.criteria(constants)
    indicators = _weighted(criteria, book.problems)
    if indicators is None or not constants.is_sound(LEAST_PRIORITY):
        return None
    baremo = Baremo(indicators, float(constants[LEAST_PRIORITY]))
    rows = []
    for axis, indicator in enumerate(indicators):
        rows += _ramps(indicator, [case[axis] for case in observed])
    sets = Table.of(book.declared.policy.sets, rows)
    names = [*criteria.names, OUTPUT]
    *inputs, output = read_variables(sets, names, Problems(), takes_constants=False)
    return Policy(
        criteria=criteria,
        system=System(tuple(inputs), output, ()),
        sets=sets,
        points=_points_of_ramps(baremo),
        baremo=baremo,
    )


def _weighted(criteria: Criteria, problems: Problems) -> list[Weighted] | None:
    """Return each indicator with its weight and its limit, or None after an error."""
    if not criteria.are_own:
        return list(map(Weighted, criteria, _DEFAULT_WEIGHTS, _DEFAULT_LIMITS))
    indicators = []
    for axis, criterion in enumerate(criteria):
        limit = _limit(criterion)
        if limit is None:
            message = say("Con «{}», el baremo necesita un Tope.", criterion.sense)
            remedy = "Escriba el valor del indicador a partir del cual ya no cambian sus puntos."
            problems.error(criteria.at(axis, message, remedy, CAP))
        elif criterion.weight is not None:
            indicators.append(Weighted(criterion, criterion.weight, limit))
    if not _has_weights(criteria, problems) or len(indicators) < len(criteria):
        return None
    return indicators


def _limit(criterion: Criterion) -> float | None:
    if criterion.sense == UP_TO_REQUIRED:
        return TARGET
    return criterion.cap


def _has_weights(criteria: Criteria, problems: Problems) -> bool:
    """Return whether every indicator has a Peso and some Peso counts, and report it if not."""
    assert criteria.table is not None
    unweighted = [axis for axis, each in enumerate(criteria) if each.weight is None]
    if not criteria.table.has(WEIGHT):
        message = f"Con «{BAREMO}», cada indicador necesita su Peso, y falta esa columna."
        remedy = "Añada la columna «Peso», con lo que cuenta cada indicador: 50, 30 y 20, por "
        problems.error(criteria.at(0, message, remedy + "ejemplo."))
        return False
    for axis in unweighted:
        message = f"Con «{BAREMO}», cada indicador necesita su Peso."
        remedy = "Escriba cuánto cuenta frente a los demás, o 0 si no debe contar."
        problems.error(criteria.at(axis, message, remedy, WEIGHT))
    if unweighted:
        return False
    if not any(each.weight for each in criteria):
        remedy = "Dé un peso mayor a alguno. Para repartir solo por el déficit, ponga además "
        remedy += f"«{LEAST_PRIORITY.name}» en 100."
        problems.error(criteria.at(0, "Todos los pesos son 0.", remedy, WEIGHT))
        return False
    return True


def _ramps(indicator: Weighted, observed: Sequence[float]) -> list[Sequence[Value]]:
    """Return the rows of Conjuntos of two sets that cross between 0 and the indicator's limit."""
    criterion, limit = indicator.criterion, indicator.limit
    start = min([0.0, *observed])
    end = max(limit, criterion.top or _ROOM * max([limit, *observed]))
    return [
        (criterion.name, "Bajo", TRAPEZOID, start, start, 0.0, limit),
        (criterion.name, "Alto", TRAPEZOID, 0.0, limit, end, end),
    ]


def _points_of_ramps(baremo: Baremo) -> list[list[float]]:
    """Return the points of each indicator's two sets, whose sum is the baremo's priority."""
    points = []
    for at, indicator in enumerate(baremo.indicators):
        least = baremo.least_priority * baremo.shares[at]
        most = least + baremo.possible_points[at]
        points.append([most, least] if indicator.falls else [least, most])
    return points


def warn_of_unused_baremo(book: FacultyBook, constants: Constants) -> None:
    """Warn of a Peso or a Prioridad mínima that was written for an inference that ignores it."""
    ignored = say("No tiene efecto, porque «{}» es «{}».", INFERENCE.name, constants[INFERENCE])
    remedy = f"Para que cuente, ponga esa constante en «{BAREMO}»."
    if constants[LEAST_PRIORITY] != LEAST_PRIORITY.default:
        book.problems.warn(constants.at(LEAST_PRIORITY, ignored, remedy))
    criteria = book.criteria(constants)
    weighted = [axis for axis, each in enumerate(criteria) if each.weight is not None]
    if weighted:
        book.problems.warn(criteria.at(weighted[0], ignored, remedy, WEIGHT))
