"""What Repartir docencia adds to the workbook of records, which the other jobs ignore."""

import re
from dataclasses import dataclass, replace
from typing import Any

from claustro.faculty.records import sheets
from claustro.tables.constants import parameter
from claustro.tables.grid import Cell, shown
from claustro.tables.problems import CellFault
from claustro.tables.schema.kinds import (
    NO,
    Anything,
    Choice,
    FormatHints,
    Hours,
    Kind,
    Number,
    Text,
)
from claustro.tables.schema.sheet import DASHES, AnyColumn, Column, ForeignKey, Need, Sheet, Tab
from claustro.tables.text import fold, listed

VETO = NO
_WEIGHTS = Number(minimum=-10_000, maximum=10_000)
_CORNERS = [  # of a matrix
    f"{who} / {what}"
    for who in ("Profesor", "Docente")
    for what in ("Materia", "Asignatura", "Código", "Actividad")
]

COVERAGE = "horas"
CHANGES = "cambios"
WEIGHT = "preferencias"
BALANCE = "carga"
VARIETY = "materias"
_LEVELS = Choice(
    {
        COVERAGE: ("cobertura", "horas cubiertas", "1"),
        CHANGES: (),
        WEIGHT: ("peso", "pesos", "preferencia", "2"),
        BALANCE: ("cargas", "equilibrio", "3"),
        VARIETY: ("materias distintas", "4"),
    }
)


@dataclass(frozen=True)
class WeightOrVeto(Text):
    """A number, or «no» for a course that someone is not to teach."""

    def parse(self, cell: Cell, hints: FormatHints) -> Any:
        if fold(shown(cell)) in (VETO, "veto", "vetada", "nunca"):
            return VETO
        if cell in DASHES:
            return None
        try:
            return _WEIGHTS.parse(cell, hints)
        except CellFault as fault:
            raise self.fault(fault.message) from None

    def describe(self) -> str:
        return f"{_WEIGHTS.describe()}, o «{VETO}» para un veto"


@dataclass(frozen=True)
class LevelOrder(Kind[str]):
    """Some of the levels, in the order written and parted by commas."""

    def parse(self, cell: Cell, hints: FormatHints) -> str:
        parts = filter(str.strip, re.split(r"[,;>/]|\sy\s", shown(cell)))
        levels = [_LEVELS.find(part) or "" for part in parts]
        if not levels or "" in levels:
            raise self.fault("No es un valor conocido.")
        if len(set(levels)) < len(levels):
            raise self.fault("Hay un criterio repetido.")
        if next((each for each in levels if each != CHANGES), None) not in (COVERAGE, WEIGHT):
            remedy = f"Empiece por «{COVERAGE}» o por «{WEIGHT}»."
            raise CellFault("Con este orden, lo mejor sería no repartir nada.", remedy)
        return ", ".join(levels)

    def describe(self) -> str:
        return f"algunos de {listed([f'«{each}»' for each in _LEVELS.options])}, con comas"


def _optional(name: str, help: str, kind: Kind[float], *aliases: str) -> Column[float]:
    return Column(name, help, aliases, kind=kind, need=Need.NOTHING)


WHO = Column(
    "Profesor",
    "Su nombre o su cédula, como en Profesores.",
    ("Docente", "Profesores", "Docentes"),
    fallbacks=("Nombre", *sheets.PROFESSOR_NAME.aliases, *_CORNERS),
    kind=Text(),
    need=Need.NOTHING,
    width=34,
    is_personal=True,
    refers_to=ForeignKey(sheets.PROFESSORS.name, sheets.PROFESSOR_NAME.name),
)
WHOSE_IDENTITY = replace(sheets.IDENTITY, help="Hace falta solo si dos profesores se llaman igual.")
ACTIVITY = Column(
    "Actividad",
    "Código de una materia o de un proyecto.",
    ("Código", *sheets.CODE.aliases),
    fallbacks=("Materia", "Asignatura"),
    kind=Text(),
    need=Need.NOTHING,
    width=12,
    is_code=True,
)
PREFERENCE = Column(
    "Peso",
    "Un número, mayor cuanto más conviene que la dicte, o «no» para un veto. En blanco, 2 si ya "
    "la dicta, 1 si es de su área y 0 si no.",
    ("Preferencia",),
    kind=WeightOrVeto(),
    need=Need.NOTHING,
)
OWN_HOURS = _optional(
    "Horas",
    "Horas ponderadas que le cuesta una sección a este profesor, si no son las de la materia.",
    Hours(maximum=5000),
)
FIXED = _optional(
    "Fijas", "Secciones que ya son suyas. Puede recibir más.", Number(whole=True, maximum=1000)
)
WHICH_SECTION = Column(
    "Sección",
    "Si hay horarios: cuáles son esas secciones, como en Inscritos y separadas por «;».",
    kind=Text(),
    need=Need.NOTHING,
    is_code=True,
)
PREFERENCES = Sheet(
    "Preferencias",
    "Opcional, para Repartir docencia: una fila por profesor y actividad. También sirve una "
    "matriz, con una fila por profesor y una columna por código, o al revés.",
    columns=(WHO, ACTIVITY, PREFERENCE, OWN_HOURS, FIXED, WHICH_SECTION, WHOSE_IDENTITY),
    own_columns=Column(
        "",
        "En una matriz, cada una lleva por encabezado un código, y debajo los pesos.",
        kind=Anything(is_remark=True),
        need=Need.NOTHING,
    ),
    row_order_matters=False,
    tab=Tab.ON_DEMAND,
)

PROJECT_CODE = Column(
    "Código", "Código del proyecto, distinto del de toda materia.", kind=Text(), is_code=True
)
PROJECT_NAME = replace(sheets.COURSE_NAME, help="Nombre del proyecto.", aliases=("Proyecto",))
PROJECT_AREA = replace(sheets.AREA, help="Área del proyecto.", need=Need.NOTHING)
UNIT_HOURS = Column(
    "Horas", "Horas ponderadas de cada unidad.", kind=Hours(positive=True, maximum=5000)
)
UNITS = Column(
    "Unidades",
    "Cuántas unidades enteras se pueden repartir.",
    kind=Number(whole=True, maximum=1000),
    need=Need.NOTHING,
    default=1,
)
PROJECTS = Sheet(
    "Proyectos",
    "Opcional, para Repartir docencia: investigación y extensión, en unidades de unas horas.",
    columns=(
        PROJECT_CODE,
        PROJECT_NAME,
        sheets.DEPARTMENT,
        PROJECT_AREA,
        UNIT_HOURS,
        UNITS,
        sheets.SCHOOL,
    ),
    row_order_matters=False,
    tab=Tab.ON_DEMAND,
)

HELD = Column(
    "Secciones",
    "Cuántas secciones, o unidades de proyecto, tiene.",
    kind=Number(whole=True, maximum=1000),
    need=Need.NOTHING,
    default=1,
)
HOLDER = replace(WHO, need=Need.VALUE)
HELD_ACTIVITY = replace(ACTIVITY, name="Código", aliases=("Actividad",), need=Need.VALUE)
CURRENT = Sheet(
    "Docencia vigente",
    "Opcional, para Repartir docencia: el reparto del que se parte, para cambiarlo lo menos "
    "posible. La escribe Conservar docencia.",
    # Where the button's sheet goes if the user has one: the two must not pass unnoticed.
    ("Docencia vigente (Claustro)",),
    columns=(HOLDER, HELD_ACTIVITY, HELD, WHICH_SECTION),
    row_order_matters=False,
    tab=Tab.ON_DEMAND,
)
SHEETS = (PREFERENCES, PROJECTS, CURRENT)


def _own(declared: Column[Any]) -> Column[Any]:
    """Return a constant that is no part of an allocation's fingerprint."""
    return replace(declared, is_informative=True)


ORDER: Column[str] = _own(
    parameter(
        "Orden de la docencia",
        "Qué se busca, de más a menos importante: cubrir más horas, hacer menos cambios en "
        "Docencia vigente, atender las preferencias, bajar la mayor carga y dar menos materias "
        "distintas. Lo que se omita no se busca.",
        LevelOrder(),
        ", ".join(_LEVELS.options),
    )
)
USUAL_MOST_COURSES: Column[float] = _own(
    parameter(
        sheets.MOST_COURSES.name,
        "Materias distintas que puede dictar un profesor. Si falta, no hay límite.",
        Number(minimum=1, maximum=1000, whole=True),
    )
)
SOLVER: Column[str] = _own(
    parameter(
        "Solver", "Programa que resuelve el modelo.", Choice({"CBC": (), "HiGHS": ()}), "HiGHS"
    )
)
SECONDS: Column[float] = _own(
    parameter(
        "Límite de tiempo",
        "Segundos para cada criterio: en cada departamento al repartir la docencia, y en toda la "
        "facultad al proyectar. Al agotarse, se sigue con el mejor reparto hallado.",
        Number(positive=True, maximum=86400),
        10,
        aliases=("Tiempo límite",),
    )
)
PARAMETERS: tuple[AnyColumn, ...] = (ORDER, USUAL_MOST_COURSES, SOLVER, SECONDS)
