"""The agreements that a scenario tries, and whether those of a variation can hold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from claustro.faculty.allocation import Allocation
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.posts import agreements as agreed
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.posts.decision import Decision
from claustro.faculty.posts.terms import how_to_use_turns
from claustro.faculty.sheets import decision as sheets
from claustro.faculty.sheets import scenarios as kinds
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.tables.problems import InputError, Location, Problem, Problems
from claustro.tables.schema.table import Table

_BOUNDS = {kinds.LEAST: "al menos", kinds.MOST: "como mucho", kinds.FIXED: "exactamente"}


@dataclass(frozen=True)
class TriedAgreement:
    """A row of Escenarios that sets an agreement, or lifts those of someone or of all."""

    kind: str
    agreement: Agreement | None  # None where it lifts them all

    @property
    def subject(self) -> str:
        """Whom it binds, as Cambios aplicados shows it."""
        if self.agreement is None:
            return "Todos"
        return f"Escuela {self.agreement.name}" if self.agreement.is_school else self.agreement.name

    def applied_to(self, agreements: Sequence[Agreement]) -> tuple[list[Agreement], str]:
        """Return the agreements after this row, and what it did, in Spanish.

        Its minimum or its maximum takes the place of the one that its subject had. It goes first,
        so that a conflict of several is placed at its cell.
        """
        new = self.agreement
        if new is None:
            return [], "No rige ningún acuerdo."
        own = [old for old in agreements if (old.is_school, old.name) == (new.is_school, new.name)]
        others = [old for old in agreements if old not in own]
        if self.kind == kinds.NO_AGREEMENT:
            return others, "No rigen sus acuerdos." if own else "No tenía ningún acuerdo."
        kept = [_other_bound(old, new) for old in own]
        description = (
            f"Recibe {_BOUNDS[self.kind]} {positions_in_words(new.least or new.most or 0)}"
        )
        if kept != own:
            description += ", en lugar de lo acordado"
        kept = [old for old in kept if old.least is not None or old.most is not None]
        return [new, *kept, *others], f"{description}."


def _other_bound(old: Agreement, new: Agreement) -> Agreement:
    """Return an agreement without the bounds that a new one sets."""
    if new.least is not None:
        old = replace(old, least=None)
    if new.most is not None:
        old = replace(old, most=None)
    return old


def read_agreement(
    table: Table, record: int, posts: float, faculty: Faculty, problems: Problems
) -> Agreement | None:
    """Return a row of Escenarios, read as one of Acuerdos, or None after an error."""
    kind = table[kinds.CHANGE][record]
    row = table.subset([record])
    figures = {
        sheets.LEAST.name: [None if kind == kinds.MOST else posts],
        sheets.MOST.name: [None if kind == kinds.LEAST else posts],
        sheets.REASON.name: row[kinds.NAME],
    }
    row = replace(row, values={**row.values, **figures})
    cell = table.location(record, kinds.VALUE)
    for found in agreed.read_agreements(row, faculty, problems):
        return replace(found, least_cell=cell, most_cell=cell)
    return None


def cited_with_their_sheet(agreements: Sequence[Agreement]) -> list[Agreement]:
    """Return the rows of Acuerdos as a message placed in another sheet must name their cells."""

    def cited(cell: Location) -> Location:
        return replace(cell, cell=f"{cell.cell} de {cell.sheet}")

    return [
        replace(each, least_cell=cited(each.least_cell), most_cell=cited(each.most_cell))
        for each in agreements
    ]


def _at_plain_cells(problems: Iterable[Problem]) -> list[Problem]:
    """Return the problems placed at «C2», where their agreement is cited as «C2 de Acuerdos»."""
    return [replace(each, cell=each.cell.partition(" ")[0]) for each in problems]


def with_agreements(allocation: Allocation, agreements: Sequence[Agreement]) -> Allocation:
    """Return the allocation under these agreements. A minimum that cannot be met is left unmet.

    Raises InputError if they contradict each other, or the posts do not go by turns.
    """
    if not agreements:
        return allocation
    decision = allocation.decision
    if not decision.terms.are_by_turns:
        message = "Los acuerdos solo se pueden aplicar si los cargos se dan por turnos."
        remedy = how_to_use_turns(allocation.constants) + " También puede hacerlo el escenario."
        raise InputError(_at_plain_cells([agreements[0].least_cell.problem(message, remedy)]))
    if conflicts := _at_plain_cells(agreed.contradictions(agreements, decision.rules.size)):
        raise InputError(conflicts)
    terms = replace(decision.terms, agreements=agreements)
    return replace(allocation, whole_posts=replace(decision, terms=terms))


def unmet_minimums(decision: Decision) -> list[Problem]:
    """Return why some agreed minimums are not met. The list is empty where all are."""
    if not decision.terms.agreements or decision.turn_list is None:
        return []
    agreements = decision.terms.agreements
    return _at_plain_cells(agreed.unmet_minimums(agreements, decision.rules, decision.turn_list))
