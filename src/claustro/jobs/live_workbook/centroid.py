"""The exact centroid in formulas, with no grid.

At a height h, the outline of the priority is the union of the intervals of the terms whose level
reaches h. Where the terms are in order, each interval meets the union of the earlier ones just
where it meets the nearest. So the area is that of every clipped term, less the overlap of each two
at the heights that both reach and no term between them does. An overlap is a trapezoid too: it
rises as the later term does and falls as the earlier one does. What sticks out of 0 to 100 is the
overlap with a term, always at level 1, that stands beyond that end.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

from claustro.faculty.sheets import methods
from claustro.faculty.sheets.policy import OUTPUT, POINTS, SETS, SHAPE, TERM
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.departments import Departments
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, NO_ZEROS, Ref, Step
from claustro.jobs.live_workbook.reading import MORE_ROOM
from claustro.jobs.live_workbook.sets import Sets

_MORE_TERMS = 2
_MORE_PIECES = 8
_ELSEWHERE = "o calcule con Asignar cargos"


@dataclass(frozen=True)
class PriorityTerms:
    """The step with the priority's terms, from left to right."""

    step: Step
    number: Ref
    set_place: Ref  # 0 in a row without a term
    corners: Sequence[Ref]


@dataclass(frozen=True)
class Pieces:
    """The step with each term, and the overlap of each two."""

    first: Ref  # a term's number; 0 is what lies left of the scale
    second: Ref  # likewise; one more than the room for terms is what lies right of it
    corners: Sequence[Ref]
    top: Ref
    number: Ref  # of those that have any area
    room: int
    value: Ref  # in the step of the terms: what each stands for in Sugeno's method


def order_terms(sets: Sets, constants: LiveConstants, count: int) -> Ref:
    """Add to the step of the sets each term's place in the priority, and the checks on them."""
    rows, (a, b, c, d) = sets.rows, sets.corners
    is_output = f"{sets.variable}={sets.output}"
    is_sugeno = constants.is_(methods.INFERENCE, methods.SUGENO)
    message = f"Las fórmulas no saben integrar una forma curva en la {OUTPUT}."
    is_curved = f"AND({is_output},NOT(OR({sets.is_straight},{sets.is_number})))"
    rows.forbid(is_curved, SHAPE, message, f"Use un triángulo o un trapecio, {_ELSEWHERE}.")
    message = f"Una constante debe estar entre 0 y 100, y solo vale con «{methods.SUGENO}»."
    is_misused = f"AND({sets.is_number},OR(NOT({is_sugeno}),{a}<0,{a}>100))"
    rows.forbid(is_misused, SHAPE, message, "Cambie el número, la forma o la Inferencia.")
    is_set = f"AND({is_output},{sets.is_straight})"
    rows.forbid(
        f"IF({is_set},OR({c}<0,{b}>100,MIN({d},100)<=MAX({a},0)),0)",
        POINTS[0],
        f"Las fórmulas necesitan que un conjunto de la {OUTPUT} tenga ancho, y llegue a 1, entre "
        "0 y 100.",
        f"Cambie sus puntos, {_ELSEWHERE}.",
    )
    middle = rows.add(
        "Suma de sus puntos",
        f"IF({is_output},SUM({a},IF({sets.is_number},0,{b}+{c}+{d})),{BLANK})",
        2,
    )
    before = f"({middle.all}<{middle})+({middle.all}={middle})*({rows.row.all}<{rows.row})"
    order = rows.add(f"Orden en la {OUTPUT}", f"IF({is_output},1+SUMPRODUCT({before}),{BLANK})", 0)
    room = count + _MORE_TERMS
    message = f"La {OUTPUT} tiene más de {room} términos, que son los que caben."
    rows.forbid(f"IF({is_output},{order}>{room},0)", TERM, message, MORE_ROOM)
    previous = order.position_of(f"{order}-1")
    behind = ",".join(f"{corner}<{corner.at(previous)}" for corner in sets.corners)
    rows.forbid(
        f"IF(AND({is_set},NOT({is_sugeno})),IF({order}>1,OR({behind}),0),0)",
        POINTS[0],
        f"Las fórmulas necesitan los conjuntos de la {OUTPUT} en escalera: este empieza, llega a "
        "1, baja o termina antes que el de su izquierda.",
        f"Cambie sus puntos, {_ELSEWHERE}.",
    )
    return order


def priority_terms(sets: Sets, order: Ref, count: int) -> PriorityTerms:
    step = sets.rows.draft.step(
        "Niveles",
        f"Hasta dónde llega cada término de la {OUTPUT.lower()}",
        "Con Mamdani, el nivel de un término es la mayor fuerza de las reglas que lo concluyen. "
        "Con Sugeno es la suma de esas fuerzas, y el término vale por su centroide.",
        count + _MORE_TERMS,
    )
    number = step.numbered()
    place = step.add("Conjunto", order.find(number), 0)
    step.unused = f"{place}=0"
    step.add(TERM.name, sets.rows.cell(TERM, f"{place}+1"))
    first = sets.corners[0].at(place)
    corners = [  # a constant is a set of no width
        step.add(column.name, f"IF({corner.at(place)}={BLANK},{first},{corner.at(place)})", 2)
        for column, corner in zip(POINTS, sets.corners, strict=True)
    ]
    return PriorityTerms(step, number, place, corners)


def pieces_of(terms: PriorityTerms, is_sugeno: str) -> Pieces:
    """Add the step of pieces, which is the same for all departments."""
    beyond = terms.step.rows + 1
    pairs = [
        pair
        for pair in combinations_with_replacement(range(beyond + 1), 2)
        if not set(pair) <= {0, beyond}
    ]
    draft = terms.step.draft
    step = draft.step(
        "Piezas",
        "Las piezas de la figura de la prioridad",
        "El área es la de todos los términos menos la de sus solapes, que suben como el segundo "
        f"término y bajan como el primero. El término 0 es lo que queda a la izquierda de 0, y el "
        f"{beyond}, lo que pasa de 100.",
        len(pairs),
    )
    first = step.given("Primer término", [pair[0] for pair in pairs])
    second = step.given("Segundo término", [pair[1] for pair in pairs])
    last = f"IF({second}={beyond},{first},{second})"
    exists = step.add("Existe", f"IF({terms.set_place.at(last)}>0,1,0)", 0)
    step.unused = f"{exists}=0"
    rising = [f"IF({second}={beyond},100,{each.at(second)})" for each in terms.corners[:2]]
    falling = [f"IF({first}=0,0,{each.at(first)})" for each in terms.corners[2:]]
    a, b, c, d = corners = [
        step.add(column.name, formula, 2)
        for column, formula in zip(POINTS, [*rising, *falling], strict=True)
    ]
    height = f"IF({d}<={a},0,IF({b}<={c},1,({d}-{a})/({d}-{a}+{b}-{c})))"
    top = step.add("Altura", height, 3)
    number = step.count_off("N.º de pieza", f"{top}>0")
    alone = f"IF(OR({first}={second},{second}={beyond}),{first},IF({first}=0,{second},0))"
    owner = step.add("Es de un solo término", alone, code="0;;")
    sign = f"IF({first}={second},1,-1)"
    area = step.add("Área entera", f"{sign}*{_area(corners, '0', top)}", 2)
    moment = step.add("Momento entero", f"{sign}*{_moment(corners, '0', top)}", 2)

    room = sum(isinstance(each, int | float) for each in step.values(number)) + _MORE_PIECES
    draft.forbid(
        f"AND(NOT({is_sugeno}),COUNT({number.all})>{room})",
        SETS.name,
        f"Los conjuntos de la {OUTPUT} tienen más solapes de los que caben.",
        f"Estréchelos, o {AGAIN} a partir de este.",
    )
    centroid = f"{moment.total(owner, terms.number)}/{area.total(owner, terms.number)}"
    is_number = f"{terms.corners[0]}={terms.corners[3]}"
    value = terms.step.add("Centroide", f"IF({is_number},{terms.corners[0]},{centroid})", 2)
    return Pieces(first, second, corners, top, number, room, value)


def levels(
    terms: PriorityTerms,
    conclusion: Ref,
    strengths: Sequence[Ref],
    departments: Departments,
    is_sugeno: str,
) -> list[Ref]:
    """Add each department's column to the step of the terms."""
    columns = []
    for header, strength in zip(departments.headers(), strengths, strict=True):
        total = strength.total(conclusion, terms.set_place)
        greatest = f"SUMPRODUCT(MAX(({conclusion.all}={terms.set_place})*{strength.all}))"
        formula = f"IF({header.formula}={BLANK},0,IF({is_sugeno},{total},{greatest}))"
        columns.append(terms.step.add(header, formula, code=NO_ZEROS, otherwise="0"))
    return columns


def integrals(
    terms: PriorityTerms,
    pieces: Pieces,
    reached: Sequence[Ref],
    departments: Departments,
    is_sugeno: str,
) -> tuple[Ref, Ref, Ref]:
    """Add the step of each department's pieces. Return its departments, areas and moments."""
    step = terms.step.draft.step(
        "Centroide",
        "El área y el momento de cada pieza",
        "Solo con Mamdani. Un término cuenta desde 0 hasta su nivel. Un solape se resta hasta el "
        "menor nivel de sus dos términos, y desde el mayor de los que hay entre ellos.",
        departments.room * pieces.room,
    )
    owner = step.given("N.º del departamento", [1 + row // pieces.room for row in range(step.rows)])
    number = step.given("N.º de pieza", [1 + row % pieces.room for row in range(step.rows)])
    is_idle = f"OR({is_sugeno},{departments.name.at(owner)}={BLANK})"
    place = step.add(
        "Lugar de la pieza", f"IF({is_idle},0,{pieces.number.find(number)})", code="0;;"
    )
    step.unused = f"{place}=0"
    step.add("Departamento", departments.name.at(owner))
    first = step.add("Primer término", pieces.first.at(place), 0)
    second = step.add("Segundo término", pieces.second.at(place), 0)
    grid = reached[0].through(reached[-1])
    between = f"({terms.number.all}>{first})*({terms.number.all}<{second})"
    highest = f"SUMPRODUCT(MAX({between}*INDEX({grid},0,{owner})))"
    low = step.add("Desde la altura", f"IF({second}-{first}<2,0,{highest})", 3)
    one = f"IF({first}=0,1,INDEX({grid},{first},{owner}))"
    other = f"IF({second}>{terms.step.rows},1,INDEX({grid},{second},{owner}))"
    high = step.add("Hasta la altura", f"MAX({low},MIN({pieces.top.at(place)},{one},{other}))", 3)
    corners = [
        step.add(column.name, corner.at(place), 2)
        for column, corner in zip(POINTS, pieces.corners, strict=True)
    ]
    sign = f"IF({first}={second},1,-1)"
    area = step.add("Área", f"{sign}*{_area(corners, low, high)}", 3, strong=True)
    moment = step.add("Momento", f"{sign}*{_moment(corners, low, high)}", 3, strong=True)
    return owner, area, moment


def _area(corners: Sequence[Ref], low: object, high: object) -> str:
    """Return ∫ (R − L) dh, where a piece runs from L = a + (b − a)h to R = d − (d − c)h."""
    a, b, c, d = corners
    return f"({high}-{low})*({d}-{a}-({d}-{c}+{b}-{a})*({high}+{low})/2)"


def _moment(corners: Sequence[Ref], low: object, high: object) -> str:
    """Return ∫ (R² − L²)/2 dh."""
    a, b, c, d = corners
    return (
        f"(({d}^2-{a}^2)*({high}-{low})-({d}*({d}-{c})+{a}*({b}-{a}))*({high}^2-{low}^2)"
        f"+(({d}-{c})^2-({b}-{a})^2)*({high}^3-{low}^3)/3)/2"
    )
