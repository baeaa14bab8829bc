"""The slower analyses of an allocation. Each is imported only when it is asked for."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module

from claustro.faculty.allocation import Allocation
from claustro.faculty.workbook import FacultyBook
from claustro.reports.result_table import ResultTable
from claustro.tables.grid import Cell
from claustro.tables.progress import Progress

# The analyses, as the API and the command line name them.
SCENARIOS = "escenarios"
FUTURE = "futuro"
FIRMNESS = "firmeza"
RANK_IMPROVEMENT = "mejoras"
POLICIES = "politicas"
_MODULES = {
    SCENARIOS: "scenarios",
    FUTURE: "future",
    FIRMNESS: "firmness",
    RANK_IMPROVEMENT: "rank_improvement",
    POLICIES: "policies",
}
NAMES = tuple(_MODULES)

# The tables that they add to the report.
COMPARISON = "Comparación"
SCENARIO_DETAIL = "Detalle de escenarios"
CHANGES = "Cambios aplicados"
YEARS = "Años futuros"
YEAR_DETAIL = "Detalle por año"
FIRMNESS_TABLE = "Firmeza"
RANK_IMPROVEMENT_TABLE = "Mejoras"
POLICIES_TABLE = "Políticas"
POSTS_BY_POLICY = "Cargos por política"
REVERSALS = "Mejorar y perder"
TABLE_NAMES = (
    COMPARISON,
    SCENARIO_DETAIL,
    CHANGES,
    YEARS,
    YEAR_DETAIL,
    FIRMNESS_TABLE,
    RANK_IMPROVEMENT_TABLE,
    POLICIES_TABLE,
    POSTS_BY_POLICY,
    REVERSALS,
)


@dataclass(frozen=True)
class Base:
    """The allocation that an analysis starts from, with all that is needed to run it again."""

    allocation: Allocation
    book: FacultyBook
    overrides: Mapping[str, Cell]
    progress: Progress


@dataclass(frozen=True)
class Analysis:
    """What an analysis found. One that the Dictamen quotes has a subclass with its figures."""

    tables: Sequence[ResultTable]  # the main one first


@dataclass(frozen=True)
class Firmness(Analysis):
    """What the simulations found."""

    chances: Mapping[int, float]  # percent of them that give something to vote, by `Standing.at`


def run(wanted: Collection[str], base: Base) -> list[Analysis]:
    """Return the analyses that `wanted` names, in the order of NAMES. Raises InputError."""
    modules = (import_module(f"{__name__}.{_MODULES[name]}") for name in NAMES if name in wanted)
    return [module.analyse(base) for module in modules]
