"""The sheet Ejemplos."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.sheets.indicators import INDICATOR_COLUMNS
from claustro.tables.schema.kinds import Number, Text
from claustro.tables.schema.sheet import Column, Need, Sheet, Tab

CASE = Column(
    "Caso",
    "Un nombre para reconocerlo: un departamento, real o imaginario.",
    ("Departamento", "Ejemplo"),
    kind=Text(is_remark=True),
    need=Need.NOTHING,
    width=30,
)
PRIORITY = Column(
    "Prioridad",
    "La que el consejo le daría a este caso.",
    kind=Number(maximum=100, percent=True),
    need=Need.NOTHING,
)
PLACE = Column(
    "Puesto",
    "En lugar de la Prioridad, su orden entre los casos: 1 es el que más merece. Puede haber "
    "empates.",
    ("Orden",),
    kind=Number(positive=True),
    need=Need.NOTHING,
)


def examples_sheet(indicators: Sequence[Column[float]]) -> Sheet:
    """Return Ejemplos with a column for each of these indicators."""
    columns = [replace(column, need=Need.VALUE) for column in indicators]
    return Sheet(
        "Ejemplos",
        "Opcional: casos juzgados por el consejo. Solo la usa el botón Calibrar reglas.",
        columns=(CASE, *columns, PRIORITY, PLACE),
        is_policy=True,
        tab=Tab.ON_DEMAND,
    )


EXAMPLES = examples_sheet(INDICATOR_COLUMNS)
