"""A department's figures in one round, as Ronda anterior keeps them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum, isclose
from typing import NamedTuple

from claustro.faculty import equations
from claustro.faculty.allocation import Allocation, Offer
from claustro.faculty.sheets import previous_round as sheets
from claustro.tables.schema.table import Table


class Causes(NamedTuple):
    """What a deficit is made of, in full positions."""

    need: float = 0.0
    staff: float = 0.0
    on_leave: float = 0.0
    administrative: float = 0.0

    @property
    def balance(self) -> float:
        """The deficit that they give, which is negative where there are professors to spare."""
        return fsum([self.need, -self.staff, self.on_leave, self.administrative])


@dataclass(frozen=True, kw_only=True)
class RoundFigures:
    """One department in one round."""

    name: str
    causes: Causes | None  # None where Indicadores gave the deficit
    gross_deficit: float
    in_contest: float
    priority: float
    posts: float  # approved, in full positions

    @property
    def deficit(self) -> float:
        """R, as Resultados had it."""
        return equations.net_deficit(self.gross_deficit, self.in_contest)


def figures_of(allocation: Allocation) -> list[RoundFigures]:
    """Return every department's figures, by falling priority."""
    return list(map(_of_offer, allocation.offers))


def _of_offer(offer: Offer) -> RoundFigures:
    department = offer.standing.department
    causes = None
    if department.workings:
        deficit = department.workings.deficit
        staff = deficit.staff
        causes = Causes(deficit.need, staff.equivalent, deficit.on_leave, staff.administrative)
    gross = department.gross_deficit
    return RoundFigures(
        name=department.name,
        causes=causes,
        gross_deficit=department.deficit if gross is None else gross,
        in_contest=department.in_contest,
        priority=offer.standing.priority,
        posts=offer.equivalent,
    )


def figures_table(round_name: str, figures: Sequence[RoundFigures]) -> Table:
    """Return the sheet Ronda anterior."""
    unknown = [None] * len(Causes._fields)
    records = [
        (
            round_name,
            each.name,
            *(each.causes or unknown),
            each.gross_deficit,
            each.in_contest,
            each.priority,
            each.posts,
        )
        for each in figures
    ]
    return Table.of(sheets.FIGURES, records)


def figures_in(table: Table) -> list[RoundFigures]:
    """Return the figures of a sheet Ronda anterior that has no error."""
    return [
        RoundFigures(
            name=table.valid(sheets.DEPARTMENT)[record],
            causes=_causes_in(table, record),
            gross_deficit=table.valid(sheets.GROSS_DEFICIT)[record],
            in_contest=table.valid(sheets.IN_CONTEST)[record],
            priority=table.valid(sheets.PRIORITY)[record],
            posts=table.valid(sheets.POSTS)[record],
        )
        for record in range(len(table))
    ]


def _causes_in(table: Table, record: int) -> Causes | None:
    """Return None also where someone has edited the row, and they no longer give its deficit."""
    columns = (sheets.NEED, sheets.STAFF, sheets.ON_LEAVE, sheets.ADMINISTRATIVE)
    if any(table.is_blank(record, column) for column in columns):
        return None
    causes = Causes(*(table.valid(column)[record] for column in columns))
    gross = table.valid(sheets.GROSS_DEFICIT)[record]
    return causes if isclose(max(0.0, causes.balance), gross, abs_tol=1e-6) else None
