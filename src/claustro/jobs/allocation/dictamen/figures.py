"""An allocation's result tables, read back department by department."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from claustro.faculty.results import RESULTS
from claustro.jobs.allocation.analyses import FIRMNESS_TABLE
from claustro.jobs.allocation.dictamen.discretion import Discretion
from claustro.jobs.allocation.report.explanation import EXPLANATION
from claustro.jobs.allocation.report.posts import POSTS
from claustro.jobs.allocation.report.workings import BY_AREA
from claustro.reports.report import Report
from claustro.reports.result_table import ResultTable
from claustro.reports.shared_tables import SUMMARY
from claustro.tables.text import counted, listed

DEPARTMENT = "Departamento"
SHARES = ("R", "Prioridad", "Sugeridos", "Asignados")
_LETTERS_BESIDE_SHARES, _LETTERS_APART = 30, 60  # the room that a table has for indicators
DEDICATIONS = {
    "DE": "dedicación exclusiva",
    "TC": "tiempo completo",
    "MT": "medio tiempo",
    "TCV": "tiempo convencional",
}

Record: TypeAlias = Mapping[str, Any]  # a row, by header


@dataclass(frozen=True)
class Award:
    """What one department asks for and gets."""

    name: str
    place: int
    deficit: float
    priority: float
    suggested: float
    assigned: float
    posts: Mapping[str, int]  # by dedication
    equivalent: float  # what the posts add up to
    posts_by_area: str
    explanation: str
    standing: Record  # its row of Resultados
    areas: Sequence[Record]  # its rows of Déficit por área
    firmness: Record | None


@dataclass(frozen=True)
class Figures:
    """All that the Dictamen takes from a report's tables, without any professor's name."""

    results: ResultTable
    posts: ResultTable
    explanation: ResultTable
    summary: Record  # each concept's value
    awards: Sequence[Award]  # by falling priority

    @classmethod
    def of(cls, report: Report, discretion: Discretion) -> "Figures":
        used = (RESULTS, POSTS, EXPLANATION, SUMMARY, BY_AREA, FIRMNESS_TABLE)
        originals = {table.name: table for table in report.results if table.name in used}
        tables = {name: discretion.table(table) for name, table in originals.items()}
        # By the names as written, since two departments could look alike once theirs are omitted.
        rows: dict[str, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
        for name in tables.keys() - {SUMMARY}:
            for original, record in zip(originals[name].rows, records(tables[name]), strict=True):
                rows[str(original[0])][name].append(record)
        return cls(
            results=tables[RESULTS],
            posts=tables[POSTS],
            explanation=tables[EXPLANATION],
            summary={str(concept): value for concept, value in tables[SUMMARY].rows},
            awards=[_award(rows[str(row[0])]) for row in originals[RESULTS].rows],
        )

    @property
    def indicator_names(self) -> list[str]:
        """The headers of the indicators that some department has a value for."""
        fields = self.results.fields[1 : self.results.index("R")]
        return [
            field.name
            for field in fields
            if any(award.standing[field.name] is not None for award in self.awards)
        ]

    @property
    def indicators_fit(self) -> bool:
        """Whether they fit in one table with the shares."""
        return _letters(self.indicator_names) <= _LETTERS_BESIDE_SHARES

    @property
    def indicator_groups(self) -> list[list[str]]:
        """The indicators in as few tables of their own as they fit in."""
        groups: list[list[str]] = []
        for name in self.indicator_names:
            if groups and _letters([*groups[-1], name]) <= _LETTERS_APART:
                groups[-1].append(name)
            else:
                groups.append([name])
        return groups

    @property
    def total_posts(self) -> dict[str, int]:
        return {
            kind: sum(award.posts.get(kind, 0) for award in self.awards) for kind in DEDICATIONS
        }


def _letters(headers: Sequence[str]) -> int:
    """Return the width of some columns of numbers, whose headers wrap between words."""
    return sum(max(len("200,00"), *map(len, header.split())) for header in headers)


def _award(rows: Mapping[str, Sequence[Record]]) -> Award:
    (standing,), (posts,), (explained,) = rows[RESULTS], rows[POSTS], rows[EXPLANATION]
    return Award(
        name=standing[DEPARTMENT],
        place=explained["Puesto"],
        deficit=standing["R"],
        priority=standing["Prioridad"],
        suggested=standing["Sugeridos"],
        assigned=standing["Asignados"],
        posts={kind: posts[kind] for kind in DEDICATIONS if posts.get(kind)},
        equivalent=posts["Equivalente"],
        posts_by_area=posts.get("Áreas") or "",
        explanation=explained["Explicación"],
        standing=standing,
        areas=rows.get(BY_AREA, ()),
        firmness=next(iter(rows.get(FIRMNESS_TABLE, ())), None),
    )


def records(table: ResultTable) -> list[Record]:
    names = [field.name for field in table.fields]
    return [dict(zip(names, row, strict=True)) for row in table.rows]


def with_columns(table: ResultTable, names: Sequence[str], rows: Sequence[Record]) -> ResultTable:
    """Return a table of just these columns, and these rows. What a row lacks is blank."""
    return replace(
        table,
        fields=[table.fields[table.index(name)] for name in names],
        rows=[[row.get(name) for name in names] for row in rows],
        lead="",
        alerts=(),
        notes=(),
        fills={},
    )


def abbreviations(kinds: Iterable[str]) -> str:
    """Return what these dedications stand for."""
    return " ".join(f"{kind}: {DEDICATIONS[kind]}." for kind in kinds)


def posts_in_words(posts: Mapping[str, int]) -> str:
    """Return «3 cargos (2 a dedicación exclusiva y 1 a medio tiempo)», or «1 cargo a…»."""
    given = {kind: count for kind, count in posts.items() if count}
    total = counted(sum(given.values()), "cargo", "cargos")
    if len(given) == 1:
        return f"{total} a {DEDICATIONS[next(iter(given))]}"
    return f"{total} ({listed([f'{n} a {DEDICATIONS[kind]}' for kind, n in given.items()])})"
