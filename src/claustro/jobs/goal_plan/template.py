"""What a new workbook for Planificar por metas holds, and the thesis's example."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.sheets import RATIO, SHARE
from claustro.jobs.task import Template
from claustro.lp_reports.solving import AT_LEAST, AT_MOST, EXACTLY
from claustro.tables.constants import Constants
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

TITLE = "Planificación de la planta profesoral por metas"
SOURCE = "Ramos, «Modelos matemáticos de planejamento em universidades»."
RECONSTRUCTED = (
    "La tesis no da reglas numéricas para ajustar los pesos: las de «ajustar» son de Claustro. "
    "También lo son los enteros, los intervalos exigidos, las holguras, la planta actual y "
    "la forma de las metas de cantidad, de suma y de toda la universidad."
)
_STEPS = (
    "Llene Departamentos, Perfiles y Fondos. Las últimas columnas de los dos primeros son suyas: "
    "cámbielas o añada otras.",
    "Escriba las Metas, con su prioridad. Pase el ratón por un encabezado para ver qué va allí.",
    "Deje los presupuestos en blanco para saber cuánto cuestan las metas, o escríbalos para saber "
    "hasta dónde alcanzan.",
    "En la pestaña o el menú Claustro, pulse Planificar por metas. Sin los botones, guarde el "
    "libro y ejecute «claustro planificar» seguido del nombre del archivo.",
)


class _Regime(NamedTuple):
    """A row of the thesis's Quadros 2 and 3. A load is of sections, courses and theses."""

    loads_without_degree: tuple[int, int, int]
    loads_with_degree: tuple[int, int, int]
    costs: tuple[int, int, int, int]  # by rank


_DEPARTMENTS = sheets.DEPARTMENTS.with_own(["Alumnos de pregrado", "Alumnos de posgrado"])
_PROFILES = sheets.PROFILES.with_own(["Régimen", "Categoría", "Posgrado", "Dicta pregrado"])
_RANKS = ("Auxiliar", "Asistente", "Adjunto", "Titular")
_REGIMES = {
    "12h": _Regime((4, 0, 0), (0, 2, 2), (12000, 14400, 18000, 21600)),
    "24h": _Regime((6, 0, 0), (2, 2, 2), (24000, 26400, 30000, 33600)),
    "40h": _Regime((6, 0, 0), (2, 3, 3), (48000, 57600, 67200, 72000)),
    "DE": _Regime((6, 0, 0), (2, 3, 4), (52800, 64800, 74400, 79200)),
}
_DEMANDS = (
    ("A", 1200, 30, 14, 10, 600, 20),
    ("B", 600, 20, 15, 20, 300, 30),
    ("C", 200, 20, 12, 18, 200, 30),
)
_GOALS = (
    ("Régimen 40h", None, SHARE, "Régimen=40h", None, AT_LEAST, 30, 8, 1),
    ("Dedicación exclusiva", None, SHARE, "Régimen=DE", None, AT_LEAST, 30, 5, 1),
    ("Régimen 24h", None, SHARE, "Régimen=24h", None, AT_MOST, 20, 5, 1),
    ("Régimen 12h", None, SHARE, "Régimen=12h", None, AT_MOST, 15, 2, 1),
    ("Becarios", None, SHARE, "Régimen=Becario", None, AT_MOST, 5, 1, 1),
    ("Con posgrado", None, SHARE, "Posgrado=sí; Dicta pregrado=sí", None, AT_LEAST, 40, 10, 2),
    (
        "Relación de pregrado",
        None,
        RATIO,
        "Dicta pregrado=sí",
        "Alumnos de pregrado",
        EXACTLY,
        20,
        5,
        3,
    ),
    (
        "Relación de posgrado",
        None,
        RATIO,
        "Posgrado=sí",
        "Alumnos de posgrado",
        EXACTLY,
        10,
        8,
        3,
        2,
    ),
)


def _example_profiles() -> list[Sequence[Value]]:
    rows: list[Sequence[Value]] = []
    for has_degree in (False, True):
        suffix = " con posgrado" if has_degree else ""
        degree = YES if has_degree else NO
        for name, regime in _REGIMES.items():
            loads = regime.loads_with_degree if has_degree else regime.loads_without_degree
            sections, _, _ = loads
            undergraduate = YES if sections else NO
            for rank, cost in zip(_RANKS, regime.costs, strict=True):
                profile = f"{rank} {name}{suffix}"
                own = (name, rank, degree, undergraduate)
                rows.append((profile, *loads, cost, "Nómina", YES, *own))
    return [*rows, ("Becario", 2, 0, 0, 7200, "Becas", YES, "Becario", "Becario", NO, YES)]


def cautions(dedication: str) -> list[str]:
    """Return a new workbook's cautions, given what Perfiles calls the column of dedications."""
    return [
        f"El modelo es de {SOURCE} {RECONSTRUCTED}",
        "Sin metas por categoría, el plan contrata solo en la más barata. Para evitarlo, añada "
        f"metas como Grupo «{dedication}=DE; Categoría=Titular» con Base «{dedication}=DE».",
    ]


def template(with_example: bool) -> Template:
    """Return a new workbook's contents: empty sheets, or the thesis's example."""
    contents: dict[str, Sequence[Sequence[Value]]] = {}
    introduction = (
        "Este libro calcula cuántos profesores de cada tipo debe tener cada departamento para "
        "acercarse a unas metas, por orden de importancia, y cuánto cuesta."
    )
    if with_example:
        introduction += (
            " Trae el ejemplo de la tesis: una universidad ficticia, con sueldos ficticios."
        )
        contents = {
            sheets.DEPARTMENTS.name: _DEMANDS,
            sheets.PROFILES.name: _example_profiles(),
            sheets.GOALS.name: _GOALS,
            sheets.FUNDS.name: [("Nómina",), ("Becas",)],
        }
    declared = (
        _DEPARTMENTS,
        _PROFILES,
        sheets.GOALS,
        sheets.FUNDS,
        sheets.DEPARTMENT_LOADS,
        sheets.CURRENT,
    )
    tables = [Table.of(sheet, contents.get(sheet.name, [])) for sheet in declared]
    return Template(
        title=TITLE,
        introduction=introduction,
        steps=_STEPS,
        cautions=cautions("Régimen"),
        tables=[Constants(sheets.CONSTANTS).table(), *tables],
    )
