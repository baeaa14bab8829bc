"""From Criterios and Prioridad mínima to the policy that is a baremo."""

from collections.abc import Collection, Sequence

from claustro.engines.fuzzy.rules import System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import Trapezoid
from claustro.faculty.criteria.criterion import TARGET, Criteria, Criterion
from claustro.faculty.parameters import YEAR as YEAR_USED
from claustro.faculty.policy.baremo import Baremo, Weighted
from claustro.faculty.policy.policy import Cases, Policy
from claustro.faculty.sheets.criteria import CAP, UP_TO_REQUIRED, WEIGHT
from claustro.faculty.sheets.indicators import YEAR
from claustro.faculty.sheets.methods import BAREMO, INFERENCE, LEAST_PRIORITY
from claustro.faculty.sheets.policy import OUTPUT, OUTPUT_RANGE, SETS
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.number_text import spanish_number, up_to_two_decimals
from claustro.tables.problems import Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_DEFAULT_WEIGHTS = (30.0, 20.0, 20.0, 30.0)  # of I1 to I4
_DEFAULT_LIMITS = (TARGET, TARGET, TARGET, 50.0)
_FAR = 10  # times an indicator's limit, or its largest value


def baremo_policy(book: FacultyBook, constants: Constants, observed: Cases) -> Policy | None:
    """Return the workbook's baremo, whatever Inferencia says, or None after an error.

    `observed` are the departments' indicators. They change no priority.
    """
    criteria = book.criteria(constants)
    indicators = _weighted(criteria, book.problems)
    if indicators is None or not constants.is_sound(LEAST_PRIORITY):
        return None
    baremo = Baremo(indicators, float(constants[LEAST_PRIORITY]))
    _warn_of_a_fraction(constants, book.problems)
    for axis, indicator in enumerate(indicators):
        negatives = {case[axis] for case in observed if case[axis] < 0}
        if negatives and indicator.weight:
            _warn_of_negatives(book, constants, indicator.criterion, negatives)
    return policy_of_baremo(baremo, criteria, observed)


def policy_of_baremo(baremo: Baremo, criteria: Criteria, observed: Cases) -> Policy:
    """Return a baremo as a policy, whose spans have room for the `observed` cases."""
    inputs = [
        _ramps(indicator, [case[axis] for case in observed])
        for axis, indicator in enumerate(baremo.indicators)
    ]
    output = LinguisticVariable(OUTPUT, *OUTPUT_RANGE, terms=())
    return Policy(
        criteria=criteria,
        system=System(tuple(inputs), output, ()),
        sets=Table.of(SETS, []),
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


def _warn_of_a_fraction(constants: Constants, problems: Problems) -> None:
    least = constants[LEAST_PRIORITY]
    if 0 < least < 1:
        message = say("Se toma como {} puntos de 100.", spanish_number(least))
        remedy = say("Si quería decir {}, escríbalo así.", up_to_two_decimals(100 * least))
        problems.warn(constants.at(LEAST_PRIORITY, message, remedy))


def _warn_of_negatives(
    book: FacultyBook, constants: Constants, criterion: Criterion, negatives: Collection[float]
) -> None:
    """Warn at each cell that gave the indicator one of these values."""
    message = "Es negativo, y el baremo solo puntúa desde 0: cuenta como 0."
    remedy = "Corríjalo. Si el indicador puede ser negativo, sume lo mismo a todos sus valores y a "
    remedy += "su Tope."
    places = []
    activities = book.peek(book.declared.activities)
    if activities and criterion.activity:
        places = [
            activities.location(record, criterion.activity)
            for record, value in enumerate(activities[criterion.activity])
            if value in negatives and activities[YEAR][record] in (None, constants.get(YEAR_USED))
        ]
    given = book.peek(book.declared.indicators)
    if given and not places:
        places = [
            given.location(record, criterion.column)
            for record, value in enumerate(given[criterion.column])
            if value in negatives
        ]
    book.problems.warnings += [place.problem(message, remedy) for place in places]


def _ramps(indicator: Weighted, observed: Sequence[float]) -> LinguisticVariable:
    """Return the indicator with two sets, which cross between 0 and its limit.

    On a side where it has no bound they run on, level, far past the variable's range, so that a
    .fis file covers later figures too.
    """
    criterion, limit = indicator.criterion, indicator.limit
    reach = max([limit, *map(abs, observed)])
    start = -_FAR * reach if criterion.is_signed else 0.0
    end = max(limit, criterion.top or _FAR * reach)
    terms = (
        Term("Bajo", Trapezoid(start, start, 0.0, limit)),
        Term("Alto", Trapezoid(0.0, limit, end, end)),
    )
    return LinguisticVariable(criterion.name, 0.0, criterion.top or 2 * reach, terms)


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
