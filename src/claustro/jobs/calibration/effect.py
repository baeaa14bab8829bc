"""Who gains and who loses under the fitted policy."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.equations import places, share_out
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.priority import priorities
from claustro.faculty.posts.agreements import unmet_minimums
from claustro.faculty.posts.decision import Decision
from claustro.faculty.posts.terms import read_terms
from claustro.faculty.sheets.decision import BY_TURNS, ROUNDING
from claustro.faculty.workbook import FacultyBook
from claustro.reports.result_table import FIT, GAIN, LOSS, Chart, ResultColumn, ResultTable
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
    posts: float | None  # the approved ones, where they go by turns

    @property
    def received(self) -> float | None:
        return self.assigned if self.posts is None else self.posts


class Effect(NamedTuple):
    department: str
    present: _Result
    fitted: _Result

    @property
    def difference(self) -> float | None:
        if self.fitted.received is None or self.present.received is None:
            return None
        return round(self.fitted.received - self.present.received, 12) + 0.0  # never -0.0


def effects(
    faculty: Faculty, present: Policy, fitted: Policy, book: FacultyBook, constants: Constants
) -> list[Effect]:
    """Return each department under both policies, from who gains most. Raises InputError."""
    problems = book.problems
    available = None
    if any(constants.get(each) is not None for each in (parameters.POSITIONS, parameters.HOURS)):
        available = parameters.available_positions(constants, problems)
    terms = None
    if available is not None and constants[ROUNDING] == BY_TURNS:
        terms = read_terms(book, constants, faculty)
    decimals = int(constants[parameters.TIE_DECIMALS])
    guarantee = parameters.guarantee(constants)
    deficits = [department.deficit for department in faculty.departments]

    def results(policy: Policy) -> list[_Result]:
        ranking = priorities(faculty.departments, policy, problems)
        problems.stop_on_errors()
        assigned: Sequence[float | None] = [None] * len(ranking)
        posts = assigned
        if available is not None:
            assigned = share_out(ranking, deficits, available, decimals, guarantee).assigned
        if available is not None and terms is not None:
            decision = Decision(
                terms=terms,
                priorities=ranking,
                deficits=deficits,
                available=available,
                guarantee=guarantee,
                tie_decimals=decimals,
            )
            posts = _whole_posts(decision, problems)
        order = places([rounded(priority, decimals) for priority in ranking])
        return list(map(_Result, ranking, order, assigned, posts))

    names = [department.name for department in faculty.departments]
    found = map(Effect, names, results(present), results(fitted))
    return sorted(found, key=lambda each: (-(each.difference or 0), each.fitted.place))


def _whole_posts(decision: Decision, problems: Problems) -> list[float]:
    """Return each department's approved posts. Raises InputError for a minimum that is not met."""
    agreements = decision.terms.agreements
    if agreements and decision.turn_list:
        problems.errors += unmet_minimums(agreements, decision.rules, decision.turn_list)
        problems.stop_on_errors()
    return decision.equivalents


def effect_table(rows: Sequence[Effect]) -> ResultTable:
    """Return the sheet that compares the two policies on the faculty's departments."""
    are_by_turns = any(row.present.posts is not None for row in rows)
    if are_by_turns:
        compared, decimals = "Cargos", FIT
        unit = "los cargos que se ganan o se pierden, dados por turnos y con los acuerdos que haya"
    else:
        compared, decimals = "Asignados", 2
        unit = "los cargos que se ganan o se pierden"
    before, after = f"{compared} actuales", f"{compared} calibrados"
    columns: list[ResultColumn[Effect]] = [
        ResultColumn("Departamento", lambda row: row.department, width=20),
        ResultColumn("Prioridad actual", lambda row: row.present.priority, decimals=2),
        ResultColumn("Prioridad calibrada", lambda row: row.fitted.priority, decimals=2),
        ResultColumn("Puesto actual", lambda row: row.present.place, decimals=0),
        ResultColumn("Puesto calibrado", lambda row: row.fitted.place, decimals=0),
        ResultColumn(before, lambda row: row.present.received, decimals=decimals),
        ResultColumn(after, lambda row: row.fitted.received, decimals=decimals),
        ResultColumn("Diferencia", lambda row: row.difference, decimals=decimals, strong=True),
    ]
    marks = {
        (row, len(columns) - 1): GAIN if _shown(each) > 0 else LOSS
        for row, each in enumerate(rows)
        if _shown(each)
    }
    if are_by_turns:
        columns += [
            ResultColumn("Asignados actuales", lambda row: row.present.assigned, decimals=2),
            ResultColumn("Asignados calibrados", lambda row: row.fitted.assigned, decimals=2),
        ]
    has_shares = any(row.difference is not None for row in rows)
    lead = "Para comparar también los cargos, escriba los disponibles en Constantes."
    chart = None
    if has_shares:
        lead = f"Diferencia: {unit}. {changes_in_words(rows)}"
        chart = Chart(
            title="Cargos con la política actual y con la calibrada",
            categories=("Departamento",),
            series=(before, after),
            axis="Cargos a dedicación exclusiva",
            beside=True,
            emphasis=after,
        )
    return ResultTable.of(
        EFFECT,
        "Quién gana y quién pierde con la política calibrada",
        columns,
        rows,
        lead=lead if rows else "",
        chart=chart,
        when_empty="El libro no tiene datos de departamentos.",
        fills=marks,
        quiet_zeros=True,
    )


def changes_in_words(rows: Sequence[Effect]) -> str:
    gaining = counted(sum(_shown(row) > 0 for row in rows), "departamento", "departamentos")
    return f"Suben en {gaining}, y bajan en {sum(_shown(row) < 0 for row in rows)}."


def _shown(row: Effect) -> float:
    return float(rounded(row.difference or 0, 2))
