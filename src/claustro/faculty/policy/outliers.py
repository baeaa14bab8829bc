"""A doubt where a few extreme departments set the scale of the sets that Claustro proposes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from claustro.faculty.indicators.department import DepartmentFigures
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.proposal import is_scaled_by_data, round_up
from claustro.faculty.sheets.criteria import CAP, RELATIVE_DEFICIT
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.problems import Doubt
from claustro.tables.sentence import say
from claustro.tables.text import listed

_TIMES_THE_REST = 4  # then all the rest lie between the first two of the five sets
_FEW = 3  # so few departments say little of what is usual, and the gap must be wider
_TIMES_A_FEW = 10
_ORDINARY_DEFICIT = 100  # percent of the staff; a scale that ends by then is not stretched
_DEPARTMENTS_PER_OUTLIER = 5
_MOST_OUTLIERS = 3


class _Figure(NamedTuple):
    department: str
    value: float


def outlier_doubts(departments: Sequence[DepartmentFigures], policy: Policy) -> Iterator[Doubt]:
    """Yield a doubt for each indicator whose proposed sets stretch to reach an outlier."""
    if not policy.has_proposed_sets:
        return
    complete = [each for each in departments if None not in each.indicators]
    for axis, criterion in enumerate(policy.criteria):
        if not is_scaled_by_data(criterion):
            continue
        figures = [_Figure(each.name, each.point[axis]) for each in complete]
        figures.sort(key=lambda figure: -abs(figure.value))
        ordinary = _ORDINARY_DEFICIT if criterion.computed == RELATIVE_DEFICIT else 0
        if count := _outlier_count([abs(figure.value) for figure in figures], ordinary):
            yield _doubt(policy, axis, figures[:count], figures[count:])


def _outlier_count(sizes: Sequence[float], ordinary: float) -> int:
    """Return how many of these falling sizes stand above `ordinary`, and far above all the rest."""
    most = min(max(1, len(sizes) // _DEPARTMENTS_PER_OUTLIER), _MOST_OUTLIERS)
    for count in range(most, 0, -1):
        rest = sizes[count:]
        if _tell_a_scale(rest) and sizes[count - 1] > ordinary:
            times = _TIMES_THE_REST if len(rest) > _FEW else _TIMES_A_FEW
            if sizes[count - 1] >= times * rest[0]:
                return count
    return 0


def _tell_a_scale(sizes: Sequence[float]) -> bool:
    """Return whether at least two, and half of all, are not 0, which any scale treats alike."""
    positive = sum(size > 0 for size in sizes)
    return positive >= max(2, len(sizes) / 2)


def _doubt(
    policy: Policy, axis: int, outliers: Sequence[_Figure], rest: Sequence[_Figure]
) -> Doubt:
    named = [say("«{}» ({})", name, up_to_two_decimals(value)) for name, value in outliers]
    values = [figure.value for figure in rest]
    message = say(
        "La escala de «{}» se estira hasta {}, y cambia la prioridad de los demás, que van de {} "
        "a {} y quedan casi iguales en ese indicador.",
        policy.criteria[axis].name,
        listed(named),
        up_to_two_decimals(min(values)),
        up_to_two_decimals(max(values)),
    )
    if any(figure.value < 0 for figure in outliers):  # a Tope bounds only from above
        remedy = "Revise ese dato. Si es correcto, escriba sus propios conjuntos en Conjuntos."
    else:
        usual = up_to_two_decimals(round_up(max(map(abs, values))))
        remedy = say("Revise ese dato, y dé al indicador un Tope en Criterios, como {}.", usual)
        if policy.sets.cells:
            remedy += " Ajuste también a él sus filas de Conjuntos."
    return Doubt.of(policy.criteria.at(axis, message, remedy, CAP))
