"""From Conjuntos to the fuzzy variables."""

from collections import defaultdict
from collections.abc import Sequence

from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import CONSTANT, SIZES, BadParameter, Shape, Trapezoid, shape_of
from claustro.faculty.sheets.policy import (
    KINDS,
    OUTPUT,
    OUTPUT_RANGE,
    POINTS,
    SHAPE,
    TERM,
    VARIABLE,
)
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed


def read_variables(
    sets: Table, names: Sequence[str], problems: Problems, *, takes_constants: bool
) -> list[LinguisticVariable]:
    """Return these variables of Conjuntos. They are whole only if no error is reported.

    `takes_constants` lets a term of the priority be a single number, as Sugeno's method does.
    """
    terms: dict[str | None, list[Term]] = defaultdict(list)
    for record, (variable, name) in enumerate(zip(sets[VARIABLE], sets[TERM], strict=True)):
        if shape := _shape(sets, record, problems):
            _check_use(sets, record, shape, takes_constants, problems)
            terms[variable].append(Term(name or "", shape))
    variables = []
    for name in names:
        marks = [x for term in terms[name] for x in term.shape.landmarks] or [0.0]
        low, high = OUTPUT_RANGE if name == OUTPUT else (min(marks), max(marks))
        variables.append(LinguisticVariable(name, low, high, tuple(terms[name])))
    return variables


def _shape(sets: Table, record: int, problems: Problems) -> Shape | None:
    """Return a record's shape, or None if its form or its parameters are at fault."""
    form = sets[SHAPE][record]
    if form is None:
        return None
    size = SIZES[KINDS[form]]
    _check_cells_used(sets, record, form, size, problems)
    cells = [sets[column][record] for column in POINTS[:size]]
    points = [cell for cell in cells if cell is not None]
    if len(points) < size:
        return None
    try:
        return shape_of(KINDS[form], points)
    except BadParameter as fault:
        if fault.is_zero:
            message = "Es un ancho, y no puede ser cero."
            remedy = "Escriba un número mayor."
        else:
            previous = spanish_number(points[fault.position - 1])
            message = say("Es menor que el punto anterior ({}).", previous)
            remedy = "Ordene los puntos de menor a mayor."
        problems.error(sets.at(record, POINTS[fault.position], message, remedy))
        return None


def _check_cells_used(sets: Table, record: int, form: str, size: int, problems: Problems) -> None:
    """Report a blank among the `size` points that a form uses, and a value in any other."""
    uses = say("La forma «{}» usa {}", form, listed([column.name for column in POINTS[:size]]))
    for column in POINTS[size:]:
        if sets[column][record] is not None:
            remedy = "Deje la celda en blanco, o cambie la forma."
            problems.error(sets.at(record, column, uses + ", y nada más.", remedy))
    for column in POINTS[:size]:
        if sets.is_blank(record, column):
            remedy = say("Escriba {}, o cambie la forma.", column.name)
            problems.error(sets.at(record, column, uses + ", y la celda está vacía.", remedy))


def _check_use(
    sets: Table, record: int, shape: Shape, takes_constants: bool, problems: Problems
) -> None:
    """Report a well-formed shape that its variable cannot use."""
    is_output = sets[VARIABLE][record] == OUTPUT
    low, high = OUTPUT_RANGE
    if shape.kind == CONSTANT and not (is_output and takes_constants):
        message = "Una constante solo vale como Prioridad, y con la Inferencia «Sugeno»."
        problems.error(sets.at(record, SHAPE, message, "Cambie la forma, o esa constante."))
    elif shape.kind == CONSTANT and not low <= shape.parameters[0] <= high:
        problems.error(sets.at(record, POINTS[0], "No es una prioridad.", "Escriba de 0 a 100."))
    elif is_output and isinstance(shape, Trapezoid) and min(shape.d, high) <= max(shape.a, low):
        message = "El conjunto no abarca ningún tramo entre 0 y 100, y no pesaría en la prioridad."
        problems.error(sets.at(record, TERM, message, "Separe sus puntos dentro de ese intervalo."))
