"""Who gains and who loses under the fitted policy."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.equations import places, share_out
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.priority import priorities
from claustro.reports.result_table import CHANGED, Chart, ResultColumn, ResultTable
from claustro.tables.constants import Constants
from claustro.tables.number_text import rounded
from claustro.tables.problems import Problems
from claustro.tables.text import counted

EFFECT = "Quién gana y quién pierde"


class _Result(NamedTuple):
    """What one policy gives a department."""

    priority: float
    place: int
    assigned: float | None  # None if the workbook does not say how many positions there are


class Effect(NamedTuple):
    department: str
    present: _Result
    fitted: _Result

    @property
    def difference(self) -> float | None:
        if self.fitted.assigned is None or self.present.assigned is None:
            return None
        return round(self.fitted.assigned - self.present.assigned, 12) + 0.0  # never -0.0


def effects(
    faculty: Faculty, present: Policy, fitted: Policy, constants: Constants, problems: Problems
) -> list[Effect]:
    """Return each department under both policies, from who gains most. Raises InputError."""
    available = None
    if any(constants.get(each) is not None for each in (parameters.POSITIONS, parameters.HOURS)):
        available = parameters.available_positions(constants, problems)
    decimals = int(constants[parameters.TIE_DECIMALS])
    deficits = [department.deficit for department in faculty.departments]

    def results(policy: Policy) -> list[_Result]:
        ranking = priorities(faculty.departments, policy, problems)
        problems.stop_on_errors()
        assigned: Sequence[float | None] = [None] * len(ranking)
        if available is not None:
            guarantee = parameters.guarantee(constants)
            assigned = share_out(ranking, deficits, available, decimals, guarantee).assigned
        order = places([rounded(priority, decimals) for priority in ranking])
        return list(map(_Result, ranking, order, assigned))

    names = [department.name for department in faculty.departments]
    found = map(Effect, names, results(present), results(fitted))
    return sorted(found, key=lambda each: (-(each.difference or 0), each.fitted.place))


def effect_table(rows: Sequence[Effect]) -> ResultTable:
    """Return the sheet that compares the two policies on the faculty's departments."""
    columns: list[ResultColumn[Effect]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Prioridad actual", lambda row: row.present.priority, decimals=2),
        ResultColumn("Prioridad calibrada", lambda row: row.fitted.priority, decimals=2),
        ResultColumn("Puesto actual", lambda row: row.present.place, decimals=0),
        ResultColumn("Puesto calibrado", lambda row: row.fitted.place, decimals=0),
        ResultColumn("Asignados actuales", lambda row: row.present.assigned, decimals=2),
        ResultColumn("Asignados calibrados", lambda row: row.fitted.assigned, decimals=2),
        ResultColumn("Diferencia", lambda row: row.difference, decimals=2, strong=True),
    ]
    has_shares = any(row.difference is not None for row in rows)
    lead = "Para comparar también los cargos, escriba los disponibles en Constantes."
    chart = None
    if has_shares:
        lead = f"Diferencia: los cargos que se ganan o se pierden. {changes_in_words(rows)}"
        chart = Chart(
            title="Cargos con la política actual y con la calibrada",
            categories=("Departamento",),
            series=("Asignados actuales", "Asignados calibrados"),
            axis="Cargos a dedicación exclusiva",
        )
    return ResultTable.of(
        EFFECT,
        "Quién gana y quién pierde con la política calibrada",
        columns,
        rows,
        lead=lead if rows else "",
        chart=chart,
        when_empty="El libro no tiene datos de departamentos.",
        fills={(row, len(columns) - 1): CHANGED for row, each in enumerate(rows) if _shown(each)},
    )


def changes_in_words(rows: Sequence[Effect]) -> str:
    gaining = counted(sum(_shown(row) > 0 for row in rows), "departamento", "departamentos")
    return f"Suben en {gaining}, y bajan en {sum(_shown(row) < 0 for row in rows)}."


def _shown(row: Effect) -> float:
    return float(rounded(row.difference or 0, 2))
