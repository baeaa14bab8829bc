"""A step that reads a sheet of input row by row, and checks each cell as Claustro would."""

from dataclasses import dataclass, field
from functools import partial

from claustro.engines.cells.values import Scalar
from claustro.faculty.indicators.department import LARGEST_LIKELY_FRACTION
from claustro.faculty.sheets.criteria import Figure
from claustro.jobs.live_workbook.draft import (
    AGAIN,
    BLANK,
    DATE_FORMAT,
    Check,
    Draft,
    Ref,
    as_cell,
    literal,
)
from claustro.jobs.live_workbook.words import Words, list_name, without_zeros
from claustro.tables.grid import column_letters
from claustro.tables.problems import Location
from claustro.tables.schema.kinds import Choice, Date, Hours, Kind, Number
from claustro.tables.schema.sheet import AnyColumn, Need
from claustro.tables.schema.table import Table

UNKNOWN = '"?"'  # what a choice reads as when it is none of its options
_FIRST_DAY, _LAST_DAY = 7306, 73415  # of the years 1920 and 2100, which bound every date
_LEAST_ROOM = 20
MORE_ROOM = f"Quite filas o, para tener más sitio, {AGAIN} a partir de este."


def with_room(count: int, least: int = _LEAST_ROOM) -> int:
    """Return how many there may be, given how many there are."""
    return count + max(least, count // 5)


def is_not_a(kind: Kind[object], cell: object) -> str:
    """Return the condition that a cell holds no number or date of this kind. Text is neither."""
    if isinstance(kind, Date):
        is_day = f"AND({cell}>={_FIRST_DAY},{cell}<{_LAST_DAY + 1})"
        return f"NOT(AND(ISNUMBER({cell}),{is_day}))"
    assert isinstance(kind, Number)
    least = 1e-9 if kind.positive else kind.minimum
    faults = [f"{cell}<{least:.10G}", f"{cell}>{kind.maximum:.10G}"]
    if kind.whole:
        faults.append(f"{cell}<>INT({cell})")
    return f"IF(ISNUMBER({cell}),OR({','.join(faults)}),1)"


def what_to_write(kind: Kind[object]) -> str:
    return f"Escriba {kind.describe()}."


@dataclass
class Reader:
    """What all the steps that read share."""

    draft: Draft
    words: Words
    # Formulas see 12 % as 0,12 and 4:30 as 0,1875, and no function that all spreadsheets have
    # tells a cell's format. So these count, by column, the values that may be such a thing.
    small_values: list[tuple[str, str]] = field(default_factory=list)

    def note_small_values(self, sheet: str, column: AnyColumn, cells: str) -> None:
        kind = column.kind
        if isinstance(kind, Figure | Hours):
            is_small = "<1"
        elif isinstance(kind, Number) and kind.percent:
            has_no_maximum = kind.maximum == Number.maximum
            is_small = f"<={LARGEST_LIKELY_FRACTION}" if has_no_maximum else "<=1"
        else:
            return
        count = f"SUMPRODUCT(ISNUMBER({cells})*({cells}<>0)*({cells}>-1)*({cells}{is_small}))"
        self.small_values.append((f"{sheet}: {column.name}", count))


class Rows:
    """The step that has a row for each one that a sheet of input has room for."""

    def __init__(self, reader: Reader, table: Table, title: str, lead: str, room: int) -> None:
        self._reader = reader
        self.words = reader.words
        self.draft = draft = reader.draft
        self.table = table
        self.sheet = table.sheet.name
        for position, column in enumerate(table.sheet.columns):
            draft.cells.column(self.sheet, position).extend(
                [column.name, *map(as_cell, table[column])]
            )
        draft.room[self.sheet] = room
        draft.read[self.sheet] = []
        self.step = draft.step(self.sheet, title, lead, room)
        self.add = self.step.add
        self.row = self.step.numbered(f"Fila de {self.sheet}", first=2)
        whole = f"'{self.sheet}'!$A:${column_letters(len(table.sheet.columns) - 1)}"
        # In Google Sheets, a sheet may end before the room does.
        count = f"IF({self.row}>ROWS({whole}),0,COUNTA(INDEX({whole},{self.row},0)))"
        self.filled = self.add("Celdas con datos", count, 0)
        self.step.unused = f"{self.filled}=0"
        self._is_room_checked = False
        self._past_room = f"COUNTA({whole})>COUNTA(INDEX({whole},1,0))+SUM({self.filled.all})"
        self._headers: list[str] = []

    def cell(self, column: AnyColumn, row: str = "") -> str:
        """Return the formula for a cell of the input: in the step's own row, or in another."""
        position = self.table.sheet.index(column.name)
        whole = "'{0}'!${1}:${1}".format(self.sheet, column_letters(position))
        if position not in self.draft.read[self.sheet]:
            self.draft.read[self.sheet].append(position)
            self._headers.append(f"INDEX({whole},1)<>{literal(column.name)}")
        return f"INDEX({whole},{row or self.row})"

    def number(self, column: AnyColumn, decimals: int = 2, *, needed_if: str = "") -> Ref:
        """Add a column of numbers or dates. A blank is its default, or else stays blank."""
        cell, kind = self.cell(column), column.kind
        blank = BLANK if column.default is None else column.default
        formula = f"IF({cell}={BLANK},{blank},{cell})"
        if isinstance(kind, Date):
            value = self.add(column.name, formula, code=DATE_FORMAT)
        else:
            value = self.add(column.name, formula, decimals)
        fault = is_not_a(kind, value)
        if column.need is not Need.VALUE and column.default is None:
            fault = f"IF({value}={BLANK},{needed_if or 0},{fault})"
        message = f"«{column.name}» falta, está como texto o no es un valor admitido."
        self.forbid(fault, column, message, what_to_write(kind))
        self._reader.note_small_values(self.sheet, column, value.all)
        return value

    def key(self, column: AnyColumn) -> Ref:
        """Add a column with the key of a name or a code."""
        key = self.add(f"Clave de {column.name}", self.words.key(self.cell(column)))
        if column.is_code:
            key = self.add(f"Clave de {column.name}, sin ceros", without_zeros(key))
        if column.need is Need.VALUE:
            self.forbid(f"{key}={BLANK}", column, f"Falta «{column.name}».", "Llene la celda.")
        return key

    def forbid_strange_letters(self, key: Ref, column: AnyColumn, only_if: str = "") -> None:
        """Check that a name has only letters that formulas can compare, or a lookup may miss it."""
        message = f"«{column.name}» tiene una letra o un signo que las fórmulas no saben comparar."
        remedy = f"Quítelo, o {AGAIN} a partir de este."
        fault = self.words.has_strange_letter(key)
        if only_if:
            fault = f"IF({only_if},{fault},0)"
        self.forbid(fault, column, message, remedy)

    def choice(self, column: AnyColumn) -> Ref:
        """Add a column with the option that each cell names."""
        assert isinstance(column.kind, Choice)
        cell = self.cell(column)
        option = self.words.option(list_name(column), self.words.key(cell))
        if isinstance(column.default, str):
            option = f"IF({cell}={BLANK},{literal(column.default)},{option})"
        value = self.add(column.name, option)
        self.forbid_unknown(f"{value}={UNKNOWN}", column)
        return value

    def forbid_unknown(self, condition: str, column: AnyColumn) -> None:
        message = f"«{column.name}» falta o no es un valor conocido."
        self.forbid(condition, column, message, what_to_write(column.kind))

    def is_repeated(self, key: Ref) -> str:
        """Return the condition that an earlier row has the same key."""
        return f"IF({key}={BLANK},0,{key.position_of(key)}<{self.row}-1)"

    def forbid(self, condition: str, column: AnyColumn, message: str, remedy: str) -> None:
        self.step.forbid(condition, self._check(message, remedy, column))

    def close_checks(self) -> None:
        """Write the checks noted so far, after those of the sheet as a whole."""
        if self._headers:
            self.draft.forbid(
                f"OR({','.join(self._headers)})",
                self.sheet,
                "Los encabezados no están en la fila 1, o han cambiado.",
                "Déjelos como estaban. Si pega datos, cada columna va bajo su encabezado.",
            )
            self._headers = []
        if not self._is_room_checked:
            message = f"Hay datos después de la fila {self.step.rows + 1}, la última que se lee."
            self.draft.forbid(self._past_room, self.sheet, message, MORE_ROOM)
            self._is_room_checked = True
        unexpected = self._check(
            "La fila da un error, o depende de una celda que lo tiene.",
            "Corrija la celda que muestra el error.",
            self.table.sheet.columns[0],
        )
        self.step.close_checks(self.row, unexpected)

    def _check(self, message: str, remedy: str, column: AnyColumn) -> Check:
        locate = partial(self._location, column)
        return Check(sheet=self.sheet, message=message, remedy=remedy, cases="", locate=locate)

    def _location(self, column: AnyColumn, row: Scalar) -> Location:
        assert isinstance(row, int | float)
        return self.table.location(int(row) - 2, column)
