"""Conjuntos in formulas, and how far each department belongs to each set."""

from collections.abc import Sequence
from dataclasses import dataclass

from claustro.engines.fuzzy.shapes import CONSTANT, SIZES
from claustro.faculty.sheets.default_policy import TRAPEZOID, TRIANGLE
from claustro.faculty.sheets.policy import (
    KINDS,
    OUTPUT,
    POINTS,
    SHAPE,
    TERM,
    VARIABLE,
    VARIABLES,
    WILDCARDS,
)
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, NO_ZEROS, Ref, Step, literal
from claustro.jobs.live_workbook.indicators import Figures
from claustro.jobs.live_workbook.reading import Reader, Rows, with_room
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.table import Table
from claustro.tables.text import quoted

_LEAST_ROOM = 8
_NUMBER = next(form for form, kind in KINDS.items() if kind == CONSTANT)


@dataclass(frozen=True)
class Sets:
    """The step that reads Conjuntos. A set is known by its position there."""

    rows: Rows
    names: Sequence[str]  # of the indicators
    variable: Ref  # from 1; the priority follows the indicators, and 0 is a row of no use
    key: Ref  # as «2|muy bajo»
    shape: Ref
    corners: Sequence[Ref]  # a, b, c and d: a triangle's as a trapezoid's, a curve's as written
    forms: Sequence[str]  # those that the formulas have

    @property
    def output(self) -> int:
        return len(self.names) + 1

    @property
    def is_straight(self) -> str:
        return f"OR({self.shape}={literal(TRIANGLE)},{self.shape}={literal(TRAPEZOID)})"

    @property
    def is_number(self) -> str:
        return f"{self.shape}={literal(_NUMBER)}"


def variable_choice(names: Sequence[str]) -> Choice:
    """Return what the column Variable may say. Rows of I1 to I4 may be left without a use."""
    return Choice(dict.fromkeys([*VARIABLES, *names], ()))


def variable_number(rows: Rows, names: Sequence[str]) -> Ref:
    """Add the number of each row's variable to the step of Conjuntos or of Puntuación."""
    name = rows.add(
        VARIABLE.name, rows.words.option(VARIABLE.name, rows.words.key(rows.cell(VARIABLE)))
    )
    remedy = f"Escriba {quoted([*names, OUTPUT], 'o')}."
    rows.forbid(f'{name}="?"', VARIABLE, "La variable no es conocida.", remedy)
    numbered = enumerate([*names, OUTPUT], start=1)
    formula = "+".join(f"{number}*({name}={literal(each)})" for number, each in numbered)
    return rows.add("N.º de la variable", formula, 0)


def read_sets(reader: Reader, table: Table, names: Sequence[str]) -> Sets:
    """Add the step that reads Conjuntos. The caller adds its own checks, and closes them all."""
    lead = "Un trapecio sube de a a b y baja de c a d. Un triángulo se trata como un trapecio con "
    lead += "b = c."
    rows = Rows(reader, table, "Los conjuntos difusos", lead, with_room(len(table), _LEAST_ROOM))
    variable = variable_number(rows, names)
    term = rows.key(TERM)
    rows.forbid_strange_letters(term, TERM)
    key = rows.add("Variable y término", f'IF({variable}=0,{BLANK},{variable}&"|"&{term})')
    rows.forbid(rows.is_repeated(key), TERM, "El término está repetido.", "Deje una sola fila.")
    message = "En Reglas, ese nombre significa «cualquier término»."
    rows.forbid(is_wildcard(rows, term), TERM, message, "Use otro nombre.")
    shape = rows.choice(SHAPE)
    forms = [form for form in KINDS if form in (TRIANGLE, TRAPEZOID, _NUMBER, *table[SHAPE])]
    size = "+".join(f"{SIZES[KINDS[form]]}*({shape}={literal(form)})" for form in forms)
    needed = rows.add("Puntos que lleva", size, 0)
    message = f"Las fórmulas de este libro solo tienen las formas {quoted(forms)}."
    rows.forbid(f"{needed}=0", SHAPE, message, f"Use una de ellas, o {AGAIN} a partir de este.")
    a, b, c, d = points = [rows.number(column) for column in POINTS]
    misplaced = ",".join(
        f"ISNUMBER({each})<>({needed}>{position})" for position, each in enumerate(points)
    )
    remedy = "Un triángulo lleva a, b y c; un trapecio, también d."
    rows.forbid(f"OR({misplaced})", SHAPE, "A la forma le faltan o le sobran puntos.", remedy)
    is_triangle = f"{shape}={literal(TRIANGLE)}"
    c, d = (
        rows.add("c, como trapecio", f"IF({is_triangle},{b},{c})", 2),
        rows.add("d, como trapecio", f"IF({is_triangle},{c},{d})", 2),
    )
    sets = Sets(rows, names, variable, key, shape, (a, b, c, d), forms)
    _forbid_bad_parameters(sets)
    message = f"Una constante solo vale como {OUTPUT}."
    rows.forbid(f"AND({sets.is_number},{variable}<>{sets.output})", SHAPE, message, "Cámbiela.")
    return sets


def is_wildcard(rows: Rows, key: Ref) -> str:
    words = ",".join(f"{key}={literal(rows.words.key_of(word))}" for word in WILDCARDS)
    return f"OR({words})"


def _forbid_bad_parameters(sets: Sets) -> None:
    a, b, c, d = sets.corners
    faults = dict.fromkeys(["trimf", "trapmf"], f"OR({a}>{b},{b}>{c},{c}>{d})")
    faults |= dict.fromkeys(["smf", "zmf", "linsmf", "linzmf"], f"{a}>{b}")
    faults |= dict.fromkeys(["gaussmf", "gbellmf"], f"{a}=0")
    faults |= {"pimf": f"OR({a}>{b},{c}>{d})", "gauss2mf": f"OR({a}=0,{c}=0)"}
    formula = "0"
    for form in sets.forms:
        if KINDS[form] in faults:
            formula = f"IF({sets.shape}={literal(form)},{faults[KINDS[form]]},{formula})"
    message = "Los puntos no van de menor a mayor, o un ancho es cero."
    sets.rows.forbid(formula, POINTS[0], message, "Corrija los puntos.")


def memberships(sets: Sets, figures: Figures) -> list[Ref]:
    """Add the step with a row for each set, and return its column for each department."""
    draft = sets.rows.draft
    step = draft.step(
        "Pertenencias",
        "Cuánto pertenece cada departamento a cada conjunto",
        "De 0 a 1, según el valor de su indicador. Los ceros no se muestran.",
        sets.rows.step.rows,
    )
    variable = _input_variable(step, sets)
    a, b, c, d = sets.corners
    columns = []
    for position, header in enumerate(figures.departments.headers()):
        x = f"INDEX({figures.indicators[0].across(figures.indicators[-1], position)},1,{variable})"
        rising, falling = f"IF({x}<{b},({x}-{a})/({b}-{a}),1)", f"IF({x}>{c},({d}-{x})/({d}-{c}),1)"
        grade = f"IF(OR({x}<{a},{x}>{d}),0,MIN({rising},{falling}))"
        for form in sets.forms:
            if form not in (TRIANGLE, TRAPEZOID, _NUMBER):
                curve = _curve(KINDS[form], x, *map(str, sets.corners))
                grade = f"IF({sets.shape}={literal(form)},{curve},{grade})"
        formula = f"IF({x}={BLANK},0,{grade})"
        columns.append(step.add(header, formula, code=NO_ZEROS, otherwise="0"))
    return columns


def _input_variable(step: Step, sets: Sets) -> Ref:
    """Add the columns that name each set of an indicator, and blank the other rows."""
    is_input = f"IF({sets.variable}={BLANK},0,{sets.variable}<{sets.output})"
    variable = step.add("N.º del indicador", f"IF({is_input},{sets.variable},0)", code="0;;")
    step.unused = f"{variable}=0"
    step.add("Conjunto", f'{sets.rows.cell(VARIABLE)}&": "&{sets.rows.cell(TERM)}')
    return variable


def _curve(kind: str, x: str, a: str, b: str, c: str, d: str) -> str:
    """Return the formula of one of MATLAB's curves, as `engines.fuzzy.shapes` defines it."""

    def ramp(start: str, end: str) -> str:
        slope = f"MAX(0,MIN(1,({x}-{start})/({end}-{start})))"
        return f"IF({start}={end},IF({x}>={start},1,0),{slope})"

    def falling_ramp(start: str, end: str) -> str:
        slope = f"MAX(0,MIN(1,({end}-{x})/({end}-{start})))"
        return f"IF({start}={end},IF({x}<={start},1,0),{slope})"

    def smooth(t: str) -> str:
        return f"IF({t}<=0.5,2*{t}^2,1-2*(1-{t})^2)"

    def gauss(value: str, width: str, centre: str) -> str:
        return f"EXP(-MIN(700,(({value}-{centre})/{width})^2/2))"

    def sigmoid(slope: str, centre: str) -> str:
        return f"1/(1+EXP(MAX(-700,MIN(700,{slope}*({centre}-{x})))))"

    return {
        "gaussmf": gauss(x, a, b),
        "gauss2mf": f"{gauss(f'MIN({x},{b})', a, b)}*{gauss(f'MAX({x},{d})', c, d)}",
        "gbellmf": f"1/(1+ABS(({x}-{c})/{a})^(2*{b}))",
        "sigmf": sigmoid(a, b),
        "dsigmf": f"ABS({sigmoid(a, b)}-{sigmoid(c, d)})",
        "psigmf": f"{sigmoid(a, b)}*{sigmoid(c, d)}",
        "smf": smooth(ramp(a, b)),
        "zmf": smooth(falling_ramp(a, b)),
        "pimf": f"{smooth(ramp(a, b))}*{smooth(falling_ramp(c, d))}",
        "linsmf": ramp(a, b),
        "linzmf": falling_ramp(a, b),
    }[kind]
