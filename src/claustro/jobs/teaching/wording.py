"""The words that several of this job's tables share."""

from claustro.faculty.sheets.teaching import BALANCE, CHANGES, COVERAGE, VARIETY, WEIGHT
from claustro.jobs.teaching.staffing import Activity
from claustro.tables.number_text import spanish_number
from claustro.tables.text import counted

LEVEL_NAMES = {
    COVERAGE: "horas cubiertas",
    CHANGES: "cambios",
    WEIGHT: "preferencias",
    BALANCE: "mayor carga",
    VARIETY: "materias distintas",
}
WEIGHTED = "Todas las horas son ponderadas, como en el cálculo del déficit."


def short(value: float) -> str:
    """Return a number with two decimals at most."""
    return spanish_number(round(value, 2) + 0.0)


def hours_text(hours: float) -> str:
    return f"{short(hours)} h"


def sections_text(count: int, activity: Activity | None = None) -> str:
    if activity and activity.is_project:
        return counted(count, "unidad", "unidades")
    return counted(count, "sección", "secciones")


def gap_text(level: str, gap: float) -> str:
    """Return how much better a level that was not proven might be."""
    return {
        COVERAGE: f"se podrían cubrir hasta {hours_text(gap)} más",
        CHANGES: f"podría haber hasta {short(gap)} cambios menos",
        WEIGHT: f"el peso podría subir hasta en {short(gap)}",
        BALANCE: f"la mayor carga podría bajar hasta {short(100 * gap)} puntos",
        VARIETY: f"podría haber hasta {short(gap)} materias distintas menos",
    }[level]
