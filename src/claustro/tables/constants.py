"""The sheet Constantes: one parameter a row, each parsed by its own declaration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar, cast

from claustro.tables.book import Book
from claustro.tables.grid import Cell, shown
from claustro.tables.problems import CellFault, InputError, Location, Problem, Problems
from claustro.tables.schema.kinds import FormatHints, Kind, Number, Text
from claustro.tables.schema.sheet import AnyColumn, Column, Need, Sheet, Value, by_key
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, fold, label_key, quoted

T = TypeVar("T")

FORMAT_VERSION = 3
OVERRIDE_FLAG = "--fijar"
HEADING_HELP = "Cambie las de este grupo solo si lo necesita."
_HEADING_START = "Avanzado:"  # no constant's name starts so, whatever the release


def parameter(
    name: str, help: str, kind: Kind[T], default: T | None = None, aliases: Sequence[str] = ()
) -> Column[T]:
    """Declare a row of Constantes. It may always be left out, and then has its default."""
    return Column(name, help, aliases, kind=kind, need=Need.NOTHING, default=default)


def addition(declared: Column[T]) -> Column[T]:
    """Mark a constant or a column that a released format lacked."""
    return replace(declared, is_addition=True)


VERSION = replace(
    parameter(
        "Versión del formato",
        "Permite que las próximas versiones de Claustro abran este libro. No la cambie.",
        Number(minimum=1, whole=True),
        FORMAT_VERSION,
    ),
    is_informative=True,
)

NAME = Column("Parámetro", "Nombre de la constante.", ("Constante",), kind=Text(), width=34)
VALUE = Column(
    "Valor",
    "Valor de la constante. Si se deja vacío, rige el predeterminado.",
    kind=Text(),
    need=Need.HEADER,
    width=18,
)
DESCRIPTION = Column(
    "Descripción",
    "Para qué sirve. No se usa en el cálculo.",
    kind=Text(is_remark=True),
    need=Need.NOTHING,
    width=74,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class ConstantsSheet(Sheet):
    parameters: Sequence[AnyColumn]
    usual: Sequence[AnyColumn] = ()
    expert: Mapping[str, Sequence[AnyColumn]] = field(default_factory=dict)  # by subject

    def groups(self) -> dict[str, list[AnyColumn]]:
        """Return the parameters by heading. The first group, of the usual ones, has none."""
        listed = {"": self.usual}
        for subject, parameters in {**self.expert, "este libro": [VERSION]}.items():
            listed[f"{_HEADING_START} {subject}"] = parameters
        headings = {each: heading for heading, group in listed.items() for each in group}
        groups: dict[str, list[AnyColumn]] = {heading: [] for heading in listed}
        heading = ""
        for each in self.parameters:
            heading = headings.get(each, heading)
            groups[heading].append(each)
        return groups

    @staticmethod
    def is_heading(name: str) -> bool:
        """Return whether a row's name is that of a heading, which is no constant."""
        return fold(name).startswith(fold(_HEADING_START))


def constants_sheet(
    *parameters: AnyColumn,
    usual: Sequence[AnyColumn] = (),
    expert: Mapping[str, Sequence[AnyColumn]] | None = None,
) -> ConstantsSheet:
    """Declare a job's Constantes, with these rows and the format's version.

    A workbook shows the `usual` ones first, and then the `expert` ones under a heading for each
    subject. A parameter in neither goes with the one declared before it, and the first is usual.
    """
    return ConstantsSheet(
        "Constantes",
        "Los parámetros del cálculo, uno por fila.",
        ("Parámetros",),
        columns=(NAME, VALUE, DESCRIPTION),
        parameters=(*parameters, VERSION),
        usual=usual,
        expert=expert or {},
    )


class Constants:
    """The values of a job's parameters, and where each was given.

    `constants[P]` is for a parameter that has a default, and `get` for one that may be None.
    """

    def __init__(self, sheet: ConstantsSheet) -> None:
        self.sheet = sheet
        self.readable = True
        self._values: dict[AnyColumn, Value] = {p: p.default for p in sheet.parameters}
        self._origins: dict[AnyColumn, Location] = {}
        self._faulty: set[AnyColumn] = set()

    def __getitem__(self, parameter: Column[T]) -> T:
        return cast("T", self.get(parameter))

    def get(self, parameter: Column[T]) -> T | None:
        return cast("T | None", self._values[cast("AnyColumn", parameter)])

    def set(self, parameter: AnyColumn, value: Value) -> None:
        """Record a value that the job worked out, so that the report holds it as used."""
        self._values[parameter] = value

    def is_sound(self, *parameters: AnyColumn) -> bool:
        """Return whether these were read without a fault, so that checks may rely on them."""
        return self.readable and self._faulty.isdisjoint(parameters)

    def is_overridden(self, parameter: AnyColumn) -> bool:
        """Return whether the caller's value replaced that of the sheet."""
        return parameter in self._origins and self._origins[parameter].file == OVERRIDE_FLAG

    def location(self, parameter: AnyColumn) -> Location:
        """Return where the parameter was given, or just the sheet if it was not."""
        return self._origins.get(parameter, Location(self.sheet.name))

    def at(self, parameter: AnyColumn, message: str, remedy: str = "") -> Problem:
        """Return a problem placed where the parameter was given."""
        return self.location(parameter).problem(message, remedy)

    def table(self) -> Table:
        """Return the sheet with every parameter as it was used."""
        return Table.of(self.sheet, [(p.name, value, p.help) for p, value in self._values.items()])

    def assign(
        self,
        parameter: AnyColumn,
        cell: Cell,
        origin: Location,
        hints: FormatHints,
        problems: Problems,
    ) -> None:
        """Parse a cell as the parameter's value, or report its fault."""
        self._origins[parameter] = replace(origin, column=parameter.name, value=shown(cell))
        try:
            self._values[parameter] = parameter.parse(cell, hints)
        except CellFault as fault:
            self._faulty.add(parameter)
            problems.error(self.at(parameter, fault.message, fault.remedy))


def read_constants(sheet: ConstantsSheet, book: Book, overrides: Mapping[str, Cell]) -> Constants:
    """Return the sheet's values, with `overrides` (by name) in place of them.

    Faults are reported to the book. Only a later format version raises InputError at once.
    """
    constants = Constants(sheet)
    problems = book.problems
    known = by_key(sheet.parameters)
    for name, cell in overrides.items():
        origin = Location(file=OVERRIDE_FLAG, value=name)
        if found := known.get(label_key(name)):
            constants.assign(found, cell, origin, FormatHints([cell]), problems)
        else:
            problems.error(_unknown(origin, name, sheet))
    table = book.optional(sheet)
    if table is not None and table.has(NAME) and table.has(VALUE):
        _read_rows(table, constants, book)
    elif sheet in book:
        constants.readable = False
    if constants[VERSION] > FORMAT_VERSION:
        message = "El libro se hizo con una versión más reciente de Claustro."
        raise InputError([constants.at(VERSION, message, "Actualice Claustro para abrirlo.")])
    constants.set(VERSION, FORMAT_VERSION)  # whatever is written from these has today's rows
    return constants


def _read_rows(table: Table, constants: Constants, book: Book) -> None:
    problems = book.problems
    known = by_key(constants.sheet.parameters)
    cells = table.cells.get(VALUE.name, [])
    hints = FormatHints(cells, [partial(book.file_numbers, constants.sheet)], is_1904=table.is_1904)
    first: dict[AnyColumn, int] = {}
    for record, name in enumerate(table[NAME]):
        if name is None:
            continue
        found = known.get(label_key(name))
        if constants.sheet.is_heading(name):
            if table[VALUE][record] is not None:
                message = "Esta fila es un título, y no lleva valor."
                remedy = "Escriba el valor en la fila de la constante, y borre esta celda."
                problems.error(table.at(record, VALUE, message, remedy))
        elif found is None:
            problems.error(_unknown(table.location(record, NAME), name, constants.sheet))
        elif first.setdefault(found, record) != record:
            message = say("La constante ya está en {}.", table.cell(first[found], NAME))
            problems.error(table.at(record, NAME, message, "Deje una sola fila."))
        elif (VALUE.name, record) in table.faulty:
            constants.readable = False
        elif not constants.is_overridden(found):
            constants.assign(found, cells[record], table.location(record, VALUE), hints, problems)


def _unknown(origin: Location, name: str, sheet: ConstantsSheet) -> Problem:
    names = [parameter.name for parameter in sheet.parameters]
    hint = did_you_mean(name, names)
    remedy = (
        say("{}Corrija el nombre.", hint)
        if hint
        else say("Use {}.", quoted(names, "o", most=len(names)))
    )
    return origin.problem("No es una constante conocida.", remedy)
