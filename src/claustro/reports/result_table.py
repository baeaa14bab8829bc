"""A table of results: its columns, its rows, and what is shown around them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from claustro.tables.schema.sheet import Value

Item = TypeVar("Item")

FIT = -1  # as a field's decimals: as many as its values call for
CHANGED = "#FCE4B8"  # the fill of a cell that differs from the base
GAIN, LOSS = "#D5EBD3", "#FBDDC3"  # not red, which is for a result that may be wrong
SHADES = ("#FFFFFF", "#E8EEF7", "#CFDDF0", "#B3C9E8", "#95B4DF", "#749DD4")  # from low to high


@dataclass(frozen=True)
class Field:
    """The header and format of a column, as a finished table keeps them."""

    name: str
    decimals: int | None = None  # None for text, or for a column of mixed values
    strong: bool = False  # the answer that the reader came for
    width: float = 0  # in characters; 0 fits the contents
    is_money: bool = False
    editable: bool = False  # the sheet's formulas follow what the reader types here
    caption: str = ""  # a plain name, which the sheet shows after a header that is a symbol
    hidden: bool = False  # on the sheet; JSON has it all the same
    is_detail: bool = False  # text in small grey letters


@dataclass(frozen=True)
class ResultColumn(Generic[Item]):
    """A column of a result table: its header, its format, and how to get its value from an item."""

    name: str
    value: Callable[[Item], Value]
    decimals: int | None = None  # None for text, or for a column of mixed values
    strong: bool = False  # the answer that the reader came for
    width: float = 0  # in characters; 0 fits the contents
    is_money: bool = False
    editable: bool = False  # the sheet's formulas follow what the reader types here
    caption: str = ""  # a plain name, which the sheet shows after a header that is a symbol
    hidden: bool = False  # on the sheet; JSON has it all the same
    is_detail: bool = False  # text in small grey letters

    @property
    def field(self) -> Field:
        return Field(
            name=self.name,
            decimals=self.decimals,
            strong=self.strong,
            width=self.width,
            is_money=self.is_money,
            editable=self.editable,
            caption=self.caption,
            hidden=self.hidden,
            is_detail=self.is_detail,
        )


class Money(float):
    """An amount in a column of mixed values."""


class Precise(float):
    """A number in a column of mixed values, to be shown with all its decimals."""


class CellFormula(float):
    """A cell's formula, in English, which is also the value that it gives."""

    text: str

    def __new__(cls, text: str, value: float) -> "CellFormula":
        formula = super().__new__(cls, value)
        formula.text = text
        return formula


@dataclass(frozen=True)
class Chart:
    """A chart of some columns of a table, as bars or lines, with a group for each row."""

    title: str
    categories: Sequence[str]  # neighbouring columns that name each row
    series: Sequence[str]
    axis: str
    nested: bool = False  # each series is a part of the one before, and is drawn over it
    as_lines: bool = False
    beside: bool = False  # to the right of the table, unless there is more room under it
    emphasis: str = ""  # the series that the reader came for, drawn dark and thick


@dataclass(frozen=True)
class ResultTable:
    """A table of results, which becomes one sheet of the report. Build it with `of`."""

    name: str
    title: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Value]]
    lead: str = ""  # a line under the title
    alerts: Sequence[str] = ()  # reasons to doubt the figures, shown above them
    notes: Sequence[str] = ()
    chart: Chart | None = None
    when_empty: str = ""
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    setting: tuple[str, float] | None = None  # instead of a lead: a label, and a number to edit
    outcome: tuple[str, float] | None = None  # at the other end of that line
    headings: Sequence[int] = ()  # rows that stand out, and start a printed page each
    is_workings: bool = False  # set by `Report.tables`
    has_filter: bool = False  # on the header, for a long list
    quiet_zeros: bool = False  # each shows as a dash, and is still the number 0
    sheet_only: "ResultTable | None" = None  # more columns of these rows, which JSON does not have

    @classmethod
    def of(
        cls,
        name: str,
        title: str,
        columns: Sequence[ResultColumn[Item]],
        items: Iterable[Item],
        *,
        lead: str = "",
        notes: Sequence[str] = (),
        chart: Chart | None = None,
        when_empty: str = "",
        fills: Mapping[tuple[int, int], str] | None = None,
        setting: tuple[str, float] | None = None,
        outcome: tuple[str, float] | None = None,
        has_filter: bool = False,
        quiet_zeros: bool = False,
    ) -> "ResultTable":
        """Return the table that has a row for each item."""
        getters = [column.value for column in columns]
        return cls(
            name=name,
            title=title,
            fields=[column.field for column in columns],
            rows=[tuple(value(item) for value in getters) for item in items],
            lead=lead,
            notes=notes,
            chart=chart,
            when_empty=when_empty,
            fills=fills or {},
            setting=setting,
            outcome=outcome,
            has_filter=has_filter,
            quiet_zeros=quiet_zeros,
        )

    def __post_init__(self) -> None:
        """Settle the decimals of each column that asks for FIT."""
        fields = list(self.fields)
        for column, item in enumerate(self.fields):
            if item.decimals == FIT:
                decimals = _decimals(row[column] for row in self.rows)
                fields[column] = replace(item, decimals=decimals)
        object.__setattr__(self, "fields", fields)

    def as_on_sheet(self) -> "ResultTable":
        """Return the table with the columns that only its sheet has, after the others."""
        more = self.sheet_only
        if more is None:
            return self
        return replace(
            self,
            fields=[*self.fields, *more.fields],
            rows=[(*own, *added) for own, added in zip(self.rows, more.rows, strict=True)],
            sheet_only=None,
        )

    def index(self, field_name: str) -> int:
        """Return the position of the column that has this header."""
        return [item.name for item in self.fields].index(field_name)


def _decimals(values: Iterable[Value]) -> int:
    """Return the fewest decimals, up to four, that show every value exactly.

    If four will not do, return enough to give a typical value three digits, and to keep the
    smallest from showing as 0 (six at most).
    """
    sizes = sorted(abs(value) for value in values if isinstance(value, int | float) and value)
    for decimals in range(5):
        if all(round(size, decimals) == size for size in sizes):
            return decimals
    least = min(sizes[len(sizes) // 2] / 100, sizes[0])
    if least >= 0.01:
        return 2
    return 4 if least >= 0.0001 else 6


def distinct_columns(columns: Iterable[ResultColumn[Item]]) -> list[ResultColumn[Item]]:
    """Return the columns, with a prime (') added to each header that repeats an earlier one.

    It is needed where users' names become headers: in JSON, a repeated one would hide a column.
    """
    by_name: dict[str, ResultColumn[Item]] = {}
    for column in columns:
        name = column.name
        while name in by_name:
            name += "'"
        by_name[name] = replace(column, name=name)
    return list(by_name.values())
