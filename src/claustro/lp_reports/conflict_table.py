"""The Conflicto table, in which every job lists the conditions that cannot all hold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from claustro.lp_reports.solving import Sought
from claustro.lp_reports.subject import Wording
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.schema.kinds import NO, YES

CONFLICT = "Conflicto"


@dataclass(frozen=True)
class ConflictMember:
    """One condition of a conflict, as a row of the table."""

    group: str | int | None  # which conflict it belongs to: a number, or whose it is
    name: str
    kind: str
    wording: Wording
    is_rigid: bool = False


@dataclass(frozen=True)
class ConflictLayout:
    """What differs between one job's Conflicto table and another's."""

    sought: Sought
    group_header: str
    sentence_width: float
    group_decimals: int | None = None
    name_width: float = 0
    shows_rigid: bool = False

    def table(
        self, members: Iterable[ConflictMember], lead: str, notes: Sequence[str] = ()
    ) -> ResultTable:
        """Return the table, with a row for each member."""
        columns: list[ResultColumn[ConflictMember]] = [
            ResultColumn(self.group_header, lambda member: member.group, self.group_decimals),
            ResultColumn("Restricción", lambda member: member.name, width=self.name_width),
            ResultColumn("Tipo", lambda member: member.kind),
            ResultColumn(
                "Qué exige", lambda member: member.wording.sentence, width=self.sentence_width
            ),
        ]
        if self.shows_rigid:
            columns.append(ResultColumn("Rígida", lambda member: YES if member.is_rigid else NO))
        columns += [
            ResultColumn("Hoja", lambda member: member.wording.sheet),
            ResultColumn("Celda", lambda member: member.wording.origin.cell),
        ]
        title = f"Por qué no hay {self.sought.noun}"
        return ResultTable.of(CONFLICT, title, columns, members, lead=lead, notes=notes)
