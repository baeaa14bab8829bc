"""What a new workbook for Resolver modelo holds, and the paper's model (P)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from claustro.jobs.linear_model import sheets
from claustro.jobs.task import Template
from claustro.lp_reports.report import ADDED, SOURCE
from claustro.lp_reports.sheets import EXPONENTIAL, LINEAR
from claustro.lp_reports.solving import AT_LEAST, AT_MOST, EXACTLY
from claustro.tables.constants import Constants
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

TITLE = "Resolución de un modelo lineal"
_INTRODUCTION = (
    "Este libro resuelve cualquier modelo de programación lineal o entera. Si no tiene solución, "
    "dice qué restricciones chocan y cuánto habría que cambiarlas."
)
_ABOUT_EXAMPLE = " Trae el modelo (P) del artículo, con sus valores borrosos."
_STEPS = (
    "En Modelo, ponga el nombre de cada variable como encabezado de una columna. Inserte o borre "
    "las que haga falta.",
    "Escriba una fila con el objetivo y una por restricción, con sus coeficientes, "
    "Sentido y Valor.",
    "Anote en Variables las que sean enteras o tengan cotas, y en Borrosos los números inciertos.",
    "Si alguna fila es una meta, que puede incumplirse, anótela en Objetivos con su prioridad. "
    "Por ejemplo, «Horas, exceso, 1» evita ante todo pasarse del Valor de la fila Horas. "
    "Con metas, la fila del objetivo es opcional.",
    "En la pestaña o el menú Claustro, pulse Avanzado > Resolver modelo. Sin los botones, "
    "guarde el libro y ejecute «claustro resolver» seguido del nombre del archivo, que también "
    "puede ser .mps o .lp.",
)


class _PrintedRow(NamedTuple):
    name: str
    terms: Mapping[str, float]
    sense: str
    value: float


# A variable's name is the initial of its rank, what is counted, and its group.
_RANKS = {"O": "Operadores", "S": "Supervisores", "M": "Gerentes"}
_COUNTED = {"C": "contratados", "P": "en preparación", "": "al final"}
_GROUPS = {"h": "hombres", "m": "mujeres"}
_COSTS = {
    "OCh": 1.5,
    "OCm": 1,
    "SCh": 2,
    "SCm": 2,
    "MCh": 3,
    "MCm": 7,
    "SPh": 3,
    "SPm": 3,
    "MPh": 7.5,
    "MPm": 7.5,
}
_NAMES = (*_COSTS, "Oh", "Om", "Sh", "Sm", "Mh", "Mm")
_ROWS = (
    _PrintedRow("1) Operadores", {"OCh": 0.8265, "SPh": -1, "Oh": -1}, EXACTLY, -95.16),
    _PrintedRow("2) Operadoras", {"OCm": 0.8265, "SPm": -1, "Om": -1}, EXACTLY, -1800),
    _PrintedRow(
        "3) Supervisores",
        {"OCh": 0.0035, "SCh": 0.905, "SPh": 1, "MPh": -1, "Sh": -1},
        EXACTLY,
        -15.41,
    ),
    _PrintedRow(
        "4) Supervisoras",
        {"OCm": 0.0035, "SCm": 0.905, "SPm": 1, "MPm": -1, "Sm": -1},
        EXACTLY,
        -126,
    ),
    _PrintedRow("5) Gerentes hombres", {"MCh": 0.97, "MPh": 1, "Mh": -1}, EXACTLY, -25.53),
    _PrintedRow("6) Gerentes mujeres", {"MCm": 0.97, "MPm": 1, "Mm": -1}, EXACTLY, -3.024),
    _PrintedRow("7) Necesidad de operadores", {"Oh": 1, "Om": 1}, AT_LEAST, 3030),
    _PrintedRow("8) Necesidad de supervisores", {"Sh": 1, "Sm": 1}, AT_LEAST, 151),
    _PrintedRow("9) Necesidad de gerentes", {"Mh": 1, "Mm": 1}, AT_LEAST, 30),
    _PrintedRow("10) Cuota de operadores", {"Oh": -0.8, "Om": 0.2}, AT_MOST, 0),
    _PrintedRow("11) Cuota de supervisores", {"Sh": -0.8, "Sm": 0.2}, AT_MOST, 0),
    _PrintedRow("12) Cuota de gerentes", {"Mh": 0.25, "Mm": -0.75}, AT_MOST, 0),
    _PrintedRow(
        "13) Formación interna", {"MCh": -0.25, "MCm": -0.25, "MPh": 1, "MPm": 1}, AT_LEAST, -1.418
    ),
    _PrintedRow("14) Tope de operadores", {"OCh": 1}, AT_MOST, 500),
)
_RIGID_ROWS = 12  # the first ones: balances, needs and laws
_RANGES: Sequence[Sequence[Value]] = (
    ("1) Operadores", "OCh", 0.625, 0.8265, LINEAR),
    ("1) Operadores", "SCh", 0.007, 0.08, LINEAR),
    ("2) Operadoras", "OCm", 0.625, 0.8265, LINEAR),
    ("2) Operadoras", "SCm", 0.007, 0.08, LINEAR),
    ("14) Tope de operadores", None, 500, 550, EXPONENTIAL),
)


def template(with_example: bool) -> Template:
    """Return what a new workbook holds, blank or with the paper's model."""
    constants = Constants(sheets.CONSTANTS)
    introduction = _INTRODUCTION
    if with_example:
        constants.set(sheets.WHOLE, NO)  # as the paper solves it
        introduction += _ABOUT_EXAMPLE
        tables = _example_tables()
    else:
        blank = (
            sheets.MATRIX.with_own(["x", "y", "z"]),
            sheets.VARIABLES,
            sheets.GOALS,
            sheets.FUZZY,
        )
        tables = [Table.of(sheet, []) for sheet in blank]
    return Template(
        title=TITLE,
        introduction=introduction,
        steps=_STEPS,
        cautions=[f"El método es de {SOURCE} {ADDED}"],
        tables=[constants.table(), *tables, Table.of(sheets.ENTRIES, [])],
    )


def _example_tables() -> list[Table]:
    lines: list[Sequence[Value]] = [("Costo", *map(_COSTS.get, _NAMES), sheets.MINIMISE)]
    for position, row in enumerate(_ROWS):
        coefficients = map(row.terms.get, _NAMES)
        rigid = YES if position < _RIGID_ROWS else NO
        lines.append((row.name, *coefficients, row.sense, row.value, None, None, rigid))
    return [
        Table.of(sheets.MATRIX.with_own(_NAMES), lines),
        Table.of(sheets.VARIABLES, [_variable_row(name) for name in _NAMES]),
        Table.of(sheets.GOALS, []),
        Table.of(sheets.FUZZY, _RANGES),
    ]


def _variable_row(name: str) -> Sequence[Value]:
    kind = sheets.INTEGER if name in _COSTS else sheets.CONTINUOUS
    remark = f"{_RANKS[name[0]]} {_COUNTED[name[1:-1]]} ({_GROUPS[name[-1]]})"
    return name, kind, None, None, NO, NO, remark
