"""The declaration of a sheet. Reading, templates and the reference docs all come from it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from typing import Generic, TypeAlias, TypeVar, cast

from claustro.tables.grid import (
    Cell,
    ErrorValue,
    Grid,
    Merged,
    Source,
    UnsavedFormula,
    error_in,
    shown,
    unwrapped,
)
from claustro.tables.problems import CellFault
from claustro.tables.schema.kinds import FormatHints, Kind, Number, T_co, Text, Year
from claustro.tables.sentence import say
from claustro.tables.text import label_key, tidy

DASHES = ("-", "–", "—")

Value: TypeAlias = str | float | date | None


class Need(Enum):
    """How much of a column the user must give."""

    VALUE = auto()  # the column must exist and no cell may be blank
    HEADER = auto()  # the column must exist, and some rows may leave it blank
    COLUMN = auto()  # it may be blank; if it is absent, a warning says so
    NOTHING = auto()


class Tab(Enum):
    """When a new workbook shows a sheet. Otherwise it is there, but hidden."""

    ALWAYS = auto()
    WITH_ROWS = auto()  # they bear on the workbook's main result
    ON_DEMAND = auto()  # only another button reads it


@dataclass(frozen=True)
class Clues:
    """How to recognise a column under a header that we do not know. They only lead to advice."""

    names: Sequence[str] = ()  # headers that nearly always mean it
    vague_names: Sequence[str] = ()  # headers that may mean it
    never: Sequence[str] = ()  # words that rule a header out
    pattern: str = ""  # what its values look like, in lower case and without accents
    options: Mapping[str, str] = field(default_factory=dict)  # a pattern for each of a Choice's
    usual_value: str = ""  # to propose for every row where the column is absent


@dataclass(frozen=True)
class ForeignKey:
    """Says that a column's values are names listed in a column of another sheet.

    `schema.keys` matches them, and the template offers them in a drop-down.
    """

    sheet: str
    column: str
    only: tuple[str, str] | None = None  # only the rows where this column has this value
    has_drop_down: bool = True
    # What an unknown name is told. {sheet} is the other sheet's name, as the user spelt it.
    message: str = "No figura en {sheet}."
    remedy: str = "Corrija el nombre o añádalo a {sheet}."


@dataclass(frozen=True)
class OwnOptions:
    """Lets Equivalencias add options to a Choice column, each with a factor between 0 and 1.

    It holds the Spanish words with which that sheet speaks of them.
    """

    row_kind: str  # what such a row has in the column Tipo
    row_help: str  # a sentence for the help of Tipo
    factor_help: str  # the help of the column Factor
    misplaced_factor_remedy: str  # for a factor in any other kind of row
    not_used: str  # the message in a workbook that has no such column
    already_exists: str  # the message for a name that is one of the column's options
    already_exists_remedy: str  # {option} stands for that option


@dataclass(frozen=True, eq=False)
class Named:
    """Something that users name, in any of several spellings."""

    name: str
    help: str
    aliases: Sequence[str] = ()

    def spellings(self) -> list[str]:
        """Return the keys of its name and its aliases."""
        return [label_key(label) for label in (self.name, *self.aliases)]


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(Named, Generic[T_co]):
    """A column of a sheet, or a row of Constantes."""

    kind: Kind[T_co]
    need: Need = Need.VALUE
    default: T_co | None = None  # what a blank means
    width: float = 0  # in characters, where the header is too short a guide
    long_name: str = ""  # an alias that explains the name, and heads a sheet to be filled in
    refers_to: ForeignKey | None = None
    is_code: bool = False  # text that a spreadsheet would take for a number or a date
    is_personal: bool = False  # it tells who someone is, and no result depends on it
    is_informative: bool = False  # it is kept in the record, and no result depends on it
    # A release lacked it, so it is in the fingerprint only once it differs from its default.
    is_addition: bool = False
    own_options: OwnOptions | None = None
    fallbacks: Sequence[str] = ()  # headers taken, in this order, where no other spelling is there
    clues: Clues = field(default_factory=Clues)

    @property
    def is_required(self) -> bool:
        """Whether the sheet cannot be used without this column."""
        return self.need in (Need.VALUE, Need.HEADER)

    @property
    def is_quantity(self) -> bool:
        return isinstance(self.kind, Number) and not isinstance(self.kind, Year)

    @property
    def drop_down(self) -> ForeignKey | None:
        """The key whose names the template offers in this column, if any."""
        return self.refers_to if self.refers_to and self.refers_to.has_drop_down else None

    @property
    def decides(self) -> bool:
        """Whether its values can change a result, and so belong in the fingerprint."""
        is_remark = isinstance(self.kind, Text) and self.kind.is_remark
        return not (self.is_personal or self.is_informative or is_remark)

    @property
    def takes_own_options(self) -> bool:
        return self.own_options is not None

    def parse(self, cell: Cell, hints: FormatHints) -> T_co | None:
        """Return the cell's value, or the default for a blank. Raises CellFault."""
        if isinstance(cell, Merged):
            if self.is_quantity:
                raise CellFault(
                    "La celda está combinada, y no se sabe si el número vale por cada fila.",
                    "Separe las celdas y escriba el número de cada fila.",
                )
            cell = cell.value
        if isinstance(cell, UnsavedFormula) and unwrapped(shown(cell)) != shown(cell):
            cell = shown(cell)  # «="001"» needs no calculating
        if isinstance(cell, bool):
            cell = shown(cell)
        elif isinstance(cell, str):
            cell = self._cleaned(cell)
        if isinstance(cell, ErrorValue):
            raise CellFault(
                "La celda contiene un error de fórmula.", "Corrija la fórmula o escriba el valor."
            )
        if isinstance(cell, UnsavedFormula):
            raise CellFault(
                "La fórmula no tiene un valor guardado.",
                "Abra el libro, deje que calcule y guárdelo; o escriba el valor.",
            )
        if cell is not None:
            return self.kind.parse(cell, hints)
        if self.need is Need.VALUE:
            raise CellFault("La celda está vacía.", say("Llénela. {}", self.explain()))
        return self.default

    def _cleaned(self, text: str) -> str | ErrorValue | None:
        """Return the text tidied, None if it stands for a blank, or the error that it spells."""
        text = unwrapped(tidy(text))
        if self.is_code:
            text = text.lstrip("'")
        if not text:
            return None
        if text in DASHES and self.default == 0:  # how accounting formats show a zero
            return None
        if text[0] in "#E":
            return error_in(text) or text
        return text

    def explain(self) -> str:
        """Return the help, followed by what to write and what a blank means."""
        blank = "" if self.need is Need.VALUE else " Puede quedar en blanco."
        if isinstance(self.default, str | int | float):
            blank = f" En blanco vale «{shown(self.default)}»."
        if isinstance(self.kind, Text):
            return self.help + blank
        return f"{self.help} Escriba {self.kind.describe()}.{blank}"


AnyColumn: TypeAlias = Column[str | float | date]


@dataclass(frozen=True, eq=False, kw_only=True)
class Sheet(Named):
    """A sheet of input: its name and its columns."""

    columns: Sequence[AnyColumn]
    own_columns: AnyColumn | None = None  # how to read any other column, where users add their own
    own_at: int | None = None  # where those columns go, if not last
    has_symbols: bool = False  # its names are a model's: «x+» is not «x-», and «Total» is a record
    # Row order breaks a solver's ties, so it is in the fingerprint unless a sheet rules that out.
    row_order_matters: bool = True
    is_for_analysis: bool = False  # only an analysis reads it, so it has a code of its own
    # Offices export it as a report, where a row that lacks the usual cells may be a subtotal.
    is_listing: bool = False
    listed_once_by: str = ""  # a column: rows that repeat its value, and add nothing, count once
    # Nobody exports it. So none of its rows is taken for a total, and a row of Equivalencias that
    # names no sheet only renames its headers.
    is_in_our_words: bool = False
    is_policy: bool = False  # it holds what the institution decides, as against facts
    tab: Tab = Tab.ALWAYS
    # In a sheet to be filled in, the required columns come first, then these, and then the rest.
    usual_columns: Sequence[AnyColumn] = ()

    def with_own(self, names: Iterable[str]) -> "Sheet":
        """Return this sheet with columns of the user's own, if it takes any."""
        own = [replace(self.own_columns, name=name) for name in names] if self.own_columns else []
        if not own:
            return self
        start = len(self.columns) if self.own_at is None else self.own_at
        return replace(self, columns=(*self.columns[:start], *own, *self.columns[start:]))

    def source(self, rows: Sequence[Sequence[Cell]], notices: Sequence[str] = ()) -> Source:
        """Return this sheet as a source, from rows in its columns' order."""
        grid = Grid([[column.name for column in self.columns], *rows], notices=notices)
        return Source(self.name, lambda: grid)

    def column(self, name: str) -> AnyColumn:
        return self.columns[self.index(name)]

    def text_column(self, name: str) -> Column[str]:
        """Return a column that the caller knows to hold text."""
        return cast("Column[str]", self.column(name))

    def index(self, column_name: str) -> int:
        """Return a column's position, from 0."""
        return [column.name for column in self.columns].index(column_name)


NamedT = TypeVar("NamedT", bound=Named)


def by_key(declared: Sequence[NamedT]) -> dict[str, NamedT]:
    """Return each declaration under every spelling of its name."""
    return {key: item for item in declared for key in item.spellings()}
