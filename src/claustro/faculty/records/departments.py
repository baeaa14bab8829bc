"""Which department each row belongs to, and whether the sheets agree on the departments."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from claustro.faculty.records.parameters import SET_ASIDE
from claustro.faculty.records.sheets import DEPARTMENT, SCHOOL
from claustro.tables.problems import ProblemKind, Problems
from claustro.tables.schema.glossary import EXCLUDE, row_to_add
from claustro.tables.schema.keys import Matching, NameIndex, unshared_names
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed, nearest


@dataclass(frozen=True)
class Membership:
    """The records of a sheet that count, grouped by department."""

    table: Table
    index: NameIndex  # of each record's department; blank where the record does not count
    described: str  # how messages call these records, as in «Actividades de 2025»

    @classmethod
    def of(
        cls,
        table: Table,
        records: Iterable[int],
        shared_names: Collection[str] = (),
        described: str = "",
    ) -> "Membership":
        """Group these records. A name in `shared_names` takes its school: «Básicas (Civil)»."""
        departments, schools = table[DEPARTMENT], table[SCHOOL]
        names: list[str | None] = [None] * len(table)
        for record in records:
            name, school = departments[record], schools[record]
            if shared_names and name and school and Matching.NAMES.key(name) in shared_names:
                name = f"{name} ({school})"
            names[record] = name
        return cls(table, NameIndex(names), described or table.name)

    @property
    def records(self) -> Mapping[str, Sequence[int]]:
        """Each department's records, under its key."""
        return self.index.positions

    @property
    def names(self) -> Mapping[str, str]:
        """Each department's name as it is first written, under its key."""
        return self.index.spelling_by_key

    @property
    def all_records(self) -> list[int]:
        return [record for records in self.records.values() for record in records]

    def without(self, keys: Collection[str]) -> "Membership":
        """Return the same, less the records of these departments."""
        names: list[str | None] = [None] * len(self.table)
        for key in self.records.keys() - keys:
            for record in self.records[key]:
                names[record] = self.names[key]
        return replace(self, index=NameIndex(names))

    def schools(self, key: str) -> list[str]:
        """Return the distinct schools that a department's records name, in alphabetical order."""
        schools = self.table[SCHOOL]
        # Read from the bottom, so that each school is spelt as in its last row.
        return sorted(
            NameIndex(schools[record] for record in reversed(self.records[key])).spellings
        )


def namesakes(table: Table, records: Iterable[int]) -> set[str]:
    """Return the keys of the departments that these records list under more than one school."""
    members = Membership.of(table, records)
    return {key for key in members.records if len(members.schools(key)) > 1}


def check_one_row_each(members: Membership, problems: Problems) -> None:
    """Report every row of a department but its first."""
    remedy = (
        "Deje una sola fila. Si son departamentos de escuelas distintas, "
        "indíquelo en la columna «Escuela»."
    )
    for first, *others in members.records.values():
        for record in others:
            message = say("El departamento ya está en {}.", members.table.cell(first, DEPARTMENT))
            problems.error(members.table.at(record, DEPARTMENT, message, remedy))


class Disagreement(NamedTuple):
    """A department that some sheets have and others lack."""

    key: str
    holders: Sequence[Membership]
    lacking: Sequence[Membership]

    @property
    def name(self) -> str:
        return self.holders[0].names[self.key]

    @property
    def message(self) -> str:
        where = listed([sheet.described for sheet in self.lacking], "ni en")
        return say("El departamento «{}» no figura en {}.", self.name, where)

    @property
    def similar(self) -> str | None:
        """The name that this one may be a misspelling of, in the sheets that lack it."""
        return nearest(self.name, {name for each in self.lacking for name in each.names.values()})


def disagreements(sheets: Sequence[Membership]) -> list[Disagreement]:
    """Return the departments that only some of the sheets have. An empty sheet is not compared."""
    comparable = [sheet for sheet in sheets if sheet.records]
    return [
        Disagreement(
            key,
            holders=[sheet for sheet in comparable if key in sheet.records],
            lacking=[sheet for sheet in comparable if key not in sheet.records],
        )
        for key in unshared_names([sheet.index for sheet in comparable])
    ]


def report_disagreement(found: Disagreement, problems: Problems) -> None:
    """Report a department that some sheet lacks, since a misspelt one splits its numbers."""
    if similar := found.similar:
        remedy = say(
            "Si es el mismo que «{}», escríbalo igual en todas las hojas. Si es otro, "
            "añada sus datos donde faltan.",
            similar,
        )
    else:
        row = row_to_add(EXCLUDE, found.name, column=DEPARTMENT.name)
        remedy = say(
            "Añada allí sus datos o, si no participa en el reparto, {}. Si son muchos, "
            "ponga «sí» en la constante «{}».",
            row,
            SET_ASIDE.name,
        )
    # A name that only one sheet has is likely a typo, so every cell is reported. Otherwise, one.
    first, *others = found.holders
    records = first.records[found.key]
    if others:
        records = records[:1]
    for record in records:
        problems.error(
            first.table.at(record, DEPARTMENT, found.message, remedy).as_kind(ProblemKind.MISMATCH)
        )
