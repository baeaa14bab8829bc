"""An indicator's definition, and the definitions of the paper's four."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from claustro.faculty import equations, parameters
from claustro.faculty.sheets import indicators as sheets
from claustro.faculty.sheets.criteria import ELIGIBLE, MORE, NAME, UP_TO_REQUIRED, Figure
from claustro.tables.constants import Constants
from claustro.tables.problems import Problem
from claustro.tables.schema.kinds import Number
from claustro.tables.schema.sheet import AnyColumn, Column, Need
from claustro.tables.schema.table import Table

TARGET = 100.0  # the indicator of a department that does just what is required
PAPER_TARGETS = {  # in the order of I1, I2, I3
    sheets.RESEARCH: parameters.RESEARCH_TARGET,
    sheets.OUTREACH: parameters.OUTREACH_TARGET,
    sheets.OTHER_TEACHING: parameters.OTHER_TEACHING_TARGET,
}
PAPER_PARAMETERS = (*PAPER_TARGETS.values(), parameters.CAP)  # Criterios takes their place


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """An indicator: 100·figure/required, or else the figure itself, up to a cap."""

    name: str
    sense: str
    column: Column[float]  # its own, in Indicadores
    activity: Column[float] | None = None  # the column of Actividades that holds its figure
    computed: str | None = None  # or else the figure that Claustro computes for it
    required: float | None = None
    cap: float | None = None
    weight: float | None = None  # Peso, where Criterios gives one
    is_actionable: bool = True  # a department can change it by its own effort
    meaning: str = ""  # where the name alone says nothing, as I1 does

    @property
    def top(self) -> float | None:
        """The largest value that it can take, if there is one."""
        if self.computed == ELIGIBLE:
            return self.value(100.0)
        return self.cap

    @property
    def is_signed(self) -> bool:
        """Whether it can be negative."""
        return isinstance(self.column.kind, Number) and self.column.kind.minimum < 0

    def value(self, figure: float) -> float:
        """Return the indicator of a department with this figure."""
        if self.required is None:
            return self.capped(figure)
        return equations.indicator(figure, self.required, self.cap)

    def capped(self, value: float) -> float:
        return equations.capped(value, self.cap)


@dataclass(frozen=True)
class Criteria:
    """The indicators in force, in their order."""

    items: Sequence[Criterion]
    table: Table | None = None  # Criterios; None for the paper's

    def __iter__(self) -> Iterator[Criterion]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, axis: int) -> Criterion:
        return self.items[axis]

    @property
    def are_own(self) -> bool:
        return self.table is not None

    @property
    def names(self) -> list[str]:
        return [criterion.name for criterion in self]

    @property
    def tables(self) -> list[Table]:
        return [] if self.table is None else [self.table]

    @property
    def activities(self) -> list[Column[float]]:
        """The columns of Actividades that the indicators read, each once."""
        return list(dict.fromkeys(each.activity for each in self if each.activity))

    @property
    def count_retirements(self) -> bool:
        return any(criterion.computed == ELIGIBLE for criterion in self)

    def at(self, axis: int, message: str, remedy: str, column: AnyColumn = NAME) -> Problem:
        """Return a problem placed at the row of Criterios of one of a faculty's own."""
        assert self.table is not None
        return self.table.at(axis, column, message, remedy)


def paper_criteria(constants: Constants) -> Criteria:
    """Return I1 to I4, with the requirements and the cap of these constants."""
    sources = zip(sheets.PERFORMANCE_COLUMNS, PAPER_TARGETS.items(), strict=True)
    performance = [
        Criterion(
            name=column.name,
            sense=UP_TO_REQUIRED,
            column=column,
            activity=activity,
            required=constants[target],
            cap=constants[parameters.CAP],
            meaning=sheets.INDICATOR_MEANINGS[column.name],
        )
        for column, (activity, target) in sources
    ]
    retirement = Criterion(
        name=sheets.RETIREMENT_COLUMN.name,
        sense=MORE,
        column=sheets.RETIREMENT_COLUMN,
        computed=ELIGIBLE,
        is_actionable=False,
        meaning=sheets.INDICATOR_MEANINGS[sheets.RETIREMENT_COLUMN.name],
    )
    return Criteria([*performance, retirement])


def number_column(name: str, help: str, *, is_signed: bool) -> Column[float]:
    """Return a column of a faculty's own. Whoever reads it reports the blanks that matter."""
    kind = Figure(minimum=-Number.maximum if is_signed else 0)
    return Column(name, help, kind=kind, need=Need.NOTHING)
