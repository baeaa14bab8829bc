"""What Equivalencias says about one of the user's sheets."""

from dataclasses import dataclass, field

from claustro.tables.grid import Cell
from claustro.tables.problems import Location
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import AnyColumn, Value
from claustro.tables.sentence import joined, say
from claustro.tables.text import fold, label_key

# The kinds of row of Equivalencias, and the words with a meaning of their own there.
SHEET_NAME = "hoja"
HEADER = "encabezado"
VALUE = "valor"
EXCLUDE = "excluir"
INCLUDE = "incluir"
FIXED = "fijo"
FILL = "rellenar"
IGNORE = "ignorar"
OWN_NAME = "(nombre de la hoja)"
BLANK = "(en blanco)"


@dataclass(eq=False)
class ColumnRule:
    """A row that names a column by the user's header or by ours. It notes whether it was used."""

    kind: str  # EXCLUDE, INCLUDE or FILL
    column: str
    value: str
    column_cell: Location
    value_cell: Location
    is_scoped: bool = False  # it names the sheet in which it holds
    our_column: str = ""  # where `column` is a header that Equivalencias translates
    narrowed: dict[str, str] = field(default_factory=dict)  # by sheet, a source that it thinned
    meets_names: bool = False  # its column holds the same names in every sheet
    found_column: bool = False
    found_value: bool = False


@dataclass
class Glossary:
    """What the user's own words mean in one sheet, and what to fill in or leave out there."""

    headers: dict[str, str | None] = field(default_factory=dict)  # None leaves the column out
    values: dict[str, dict[str, Value]] = field(default_factory=dict)  # by column, then by key
    fixed: dict[str, Cell] = field(default_factory=dict)  # by column
    rules: list[ColumnRule] = field(default_factory=list)

    @staticmethod
    def key(column: AnyColumn, text: str) -> str:
        """Return the key under which a column's value is looked up."""
        return label_key(text) if isinstance(column.kind, Choice) else fold(text)

    def overlaid(self, other: "Glossary") -> "Glossary":
        """Return both glossaries as one, in which the other's entries win."""
        return Glossary(
            headers=self.headers | other.headers,
            values={
                column: self.values.get(column, {}) | other.values.get(column, {})
                for column in self.values | other.values
            },
            fixed=self.fixed | other.fixed,
            rules=[*self.rules, *other.rules],
        )


def row_to_add(
    kind: str, own: str = "", meaning: str = "", column: str = "", sheet: str = ""
) -> str:
    """Return the words, to follow a comma, that dictate a row of Equivalencias."""
    cells = {
        "Tipo": kind,
        "Su nombre": own,
        "Equivale a": meaning,
        "Columna": column,
        "Hoja": sheet,
    }
    filled = [say("{} «{}»", header, cell) for header, cell in cells.items() if cell]
    return "añada a Equivalencias una fila con " + joined(", ", filled)
