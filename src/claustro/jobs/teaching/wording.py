"""The words that several of this job's tables share."""

from claustro.faculty.sheets.teaching import BALANCE, CHANGES, COVERAGE, VARIETY, WEIGHT
from claustro.jobs.teaching.staffing import Activity
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.text import counted

LEVEL_NAMES = {
    COVERAGE: "horas cubiertas",
    CHANGES: "cambios",
    WEIGHT: "preferencias",
    BALANCE: "mayor carga",
    VARIETY: "materias distintas",
}
WEIGHTED = "Todas las horas son ponderadas, como en el cálculo del déficit."


def hours_text(hours: float) -> str:
    return f"{up_to_two_decimals(hours)} h"


def sections_text(count: int, activity: Activity | None = None) -> str:
    if activity and activity.is_project:
        return counted(count, "unidad", "unidades")
    return counted(count, "sección", "secciones")


def gap_text(level: str, gap: float) -> str:
    """Return how much better a level that was not proven might be."""
    return {
        COVERAGE: f"se podrían cubrir hasta {hours_text(gap)} más",
        CHANGES: f"podría haber hasta {up_to_two_decimals(gap)} cambios menos",
        WEIGHT: f"el peso podría subir hasta en {up_to_two_decimals(gap)}",
        BALANCE: f"la mayor carga podría bajar hasta {up_to_two_decimals(100 * gap)} puntos",
        VARIETY: f"podría haber hasta {up_to_two_decimals(gap)} materias distintas menos",
    }[level]
