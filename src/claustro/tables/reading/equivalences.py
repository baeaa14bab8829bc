"""Reading Equivalencias into a glossary for each sheet."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias, TypeVar

from claustro.tables.causes import summed_up
from claustro.tables.cleaning.header import columns_by_key
from claustro.tables.grid import Source
from claustro.tables.problems import CellFault, Doubt, Location, Problem, Problems
from claustro.tables.reading.claiming import name_key, sheet_title
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema.equivalence_sheet import (
    FACTOR,
    IN_COLUMN,
    IN_SHEET,
    KIND,
    MEANING,
    OWN,
    PROPOSAL,
    REJECTED,
    TO_COMPLETE,
    TO_CONFIRM,
    EquivalencesSheet,
    equivalences_sheet,
    is_equivalences,
)
from claustro.tables.schema.glossary import (
    EXCLUDE,
    FILL,
    FIXED,
    HEADER,
    IGNORE,
    INCLUDE,
    OWN_NAME,
    SHEET_NAME,
    VALUE,
    ColumnRule,
    Glossary,
)
from claustro.tables.schema.kinds import Choice, FormatHints
from claustro.tables.schema.sheet import AnyColumn, Column, OwnOptions, Sheet, Value, by_key
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, fold, label_key, quoted, words_of

T = TypeVar("T")
# A declared sheet, and the key of the one source of it that is meant. An empty key means all.
_Scope: TypeAlias = tuple[Sheet, str]
_ScopedColumn: TypeAlias = tuple[_Scope, AnyColumn]

_OWN_NAME_WORDS = {"nombre", "hoja", "archivo", "origen", "pestana"}
_NEEDED = {
    SHEET_NAME: (OWN, MEANING),
    HEADER: (OWN, MEANING),
    VALUE: (OWN, MEANING, IN_COLUMN),
    EXCLUDE: (OWN, IN_COLUMN),
    INCLUDE: (OWN, IN_COLUMN),
    FIXED: (IN_COLUMN,),
    FILL: (IN_COLUMN,),
}


@dataclass
class Equivalences:
    """What a workbook's Equivalencias says. Empty where it has none."""

    declaration: EquivalencesSheet
    # By the key of the user's name. A source to be ignored feeds no sheet.
    sheets: dict[str, list[Sheet]] = field(default_factory=dict)
    sheet_cells: dict[str, Location] = field(default_factory=dict)  # where each of those is named
    glossaries: dict[_Scope, Glossary] = field(default_factory=lambda: defaultdict(Glossary))
    rules: list[ColumnRule] = field(default_factory=list)
    factors: dict[str, float] = field(default_factory=dict)  # of the user's own options

    def glossary(self, sheet: Sheet, source_keys: Sequence[str]) -> Glossary:
        """Return what holds in a source that goes by these keys, read as this sheet."""
        found = Glossary()
        for key in ("", *source_keys):
            if (sheet, key) in self.glossaries:
                found = found.overlaid(self.glossaries[sheet, key])
        return found

    def own_options_table(self) -> Table:
        """Return the rows that add own options, which are all that translated data still need.

        The other rows are left out because translating twice could change the data.
        """
        options = self.declaration.own_options
        if options is None:
            return Table.of(self.declaration, [])
        rows = [
            (options.row_kind, name, None, None, None, factor)
            for name, factor in self.factors.items()
        ]
        return Table.of(self.declaration, rows)

    def absent_sheets(self, used: Collection[str], present: Collection[Sheet]) -> Iterator[Problem]:
        """Warn of each sheet that is named here and is not among the data."""
        seen = {self.sheet_cells[key] for key in used}
        for key, location in self.sheet_cells.items():
            if self.sheets[key] and location not in seen:
                seen.add(location)
                sheet = self.sheets[key][0]
                problem = location.problem(
                    say(
                        "No se encuentra «{}», así que {} va sin sus filas.",
                        location.value,
                        sheet.name,
                    ),
                    "Añada ese archivo o esa hoja, corrija el nombre, o borre esta fila.",
                )
                is_stacked = sheet in present and any(sheet in self.sheets[each] for each in used)
                yield Doubt.of(problem) if is_stacked else problem

    def check_rules(self, problems: Problems) -> None:
        """Report the rules that met nothing to act on, once every sheet has been read."""
        for rule in self.rules:
            if not rule.found_column:
                message = say(
                    "Ninguna hoja tiene la columna «{}»: esta fila no hace nada.", rule.column
                )
                remedy = "Escriba el encabezado como aparece en sus datos, o borre la fila."
                problems.warn(Doubt.of(rule.column_cell.problem(message, remedy)))
            elif rule.kind != FILL and not rule.found_value:
                message = say("Ninguna fila tiene ese valor en «{}».", rule.column)
                problem = rule.value_cell.problem(message, "Compruebe cómo se escribe.")
                problems.warn(Doubt.of(problem) if rule.kind == INCLUDE else problem)
            elif len(set(rule.narrowed.values())) > 1 and not rule.meets_names:
                message = say(
                    "«incluir» deja fuera filas de varias hojas: {}.", quoted(rule.narrowed)
                )
                remedy = "Si solo debe regir en una, escríbala en «Hoja»."
                problems.warn(Doubt.of(rule.column_cell.problem(message, remedy)))


def sheet_names(sources: Sequence[Source]) -> list[str]:
    """Return every name that these sheets go by, for telling which job they are for."""
    names = [name for source in sources if not source.is_spare for name in source.names]
    for source in filter(is_equivalences, sources):
        if table := read_table(equivalences_sheet(None), source, Problems()):
            pairs = zip(table[KIND], table[MEANING], strict=True)
            names += [meaning for kind, meaning in pairs if kind == SHEET_NAME and meaning]
    return names


def read_equivalences(
    declaration: EquivalencesSheet, table: Table, sheets: Sequence[Sheet], problems: Problems
) -> Equivalences:
    """Return what the table says about these sheets. A row with a faulty cell is skipped."""
    reader = _Reader(table, sheets, problems, Equivalences(declaration))
    faulty = {record for _, record in table.faulty}
    sound = [r for r in range(len(table)) if r not in faulty and table[PROPOSAL][r] != REJECTED]
    waiting = [record for record in sound if reader.is_waiting(record)]
    if waiting:
        message = "Una propuesta de Preparar datos sigue sin respuesta, y no se aplica."
        remedy = "Complétela, o elija «aceptada» o «rechazada» en la columna Propuesta."
        problem = summed_up(waiting, lambda at: table.location(at, PROPOSAL), message, remedy)
        problems.warn(Doubt.of(problem))
    for record in sorted(set(sound) - set(waiting), key=reader.turn):
        reader.read(record)
    return reader.found


@dataclass(frozen=True)
class _Reader:
    """Reads the rows one by one into `found`."""

    table: Table
    sheets: Sequence[Sheet]
    problems: Problems
    found: Equivalences

    def turn(self, record: int) -> tuple[bool, bool, bool, int]:
        """Put first the rows that others may refer to: sheets, headers and own options."""
        kind = self.table[KIND][record]
        return kind != SHEET_NAME, kind != HEADER, self._factor(record) is None, record

    def is_waiting(self, record: int) -> bool:
        state = self.table[PROPOSAL][record]
        if state == TO_COMPLETE:
            return bool(self._blanks(record)) or self._is_fixed_to_nothing(record)
        return state == TO_CONFIRM

    def read(self, record: int) -> None:
        kind = self.table.valid(KIND)[record]
        own, meaning = self.table.valid(OWN)[record], self.table.valid(MEANING)[record]
        factor = self._factor(record)
        options = self.found.declaration.own_options
        is_option_row = options is not None and kind == options.row_kind
        if options is not None and factor is not None and (meaning or not is_option_row):
            self._fail(record, FACTOR, "Aquí no va un factor.", options.misplaced_factor_remedy)
        elif blanks := self._blanks(record):
            help = self.table.sheet.column(blanks[0].name).help
            self._fail(record, blanks[0], say("Falta «{}».", blanks[0].name), help)
        elif options is not None and factor is not None:
            self._add_option(record, options, own, factor)
        elif is_option_row:
            self._add_value(record, own, meaning, self._columns_with_own_options(record))
        elif kind == SHEET_NAME:
            self._add_sheet(record, own, meaning)
        elif kind == HEADER:
            self._add_header(record, own, meaning)
        elif kind == FIXED:
            self._add_fixed(record)
        elif kind != VALUE:
            self._add_rule(record, kind)
        elif fold(meaning) == IGNORE:
            self._add_rule(record, EXCLUDE)
        else:
            self._add_value(record, own, meaning, self._columns(record, IN_COLUMN))

    def _factor(self, record: int) -> float | None:
        return self.table[FACTOR][record] if self.found.declaration.own_options else None

    def _blanks(self, record: int) -> list[AnyColumn]:
        """Return the columns that this kind of row needs and that it leaves blank."""
        for_option = (OWN,) if self.table[MEANING][record] else (OWN, FACTOR)
        needed: Sequence[AnyColumn] = _NEEDED.get(self.table.valid(KIND)[record], for_option)
        return [column for column in needed if self.table[column][record] is None]

    def _is_fixed_to_nothing(self, record: int) -> bool:
        return self.table[KIND][record] == FIXED and self.table[MEANING][record] is None

    def _add_sheet(self, record: int, own: str, meaning: str) -> None:
        sheet = by_key(self.sheets).get(label_key(meaning))
        if sheet is None and fold(meaning) != IGNORE:
            self._fail_as_unknown_sheet(record, MEANING)
            return
        for key in _keys(own):
            fed = self.found.sheets.setdefault(key, [])
            self.found.sheet_cells.setdefault(key, self.table.location(record, OWN))
            if sheet is not None and sheet not in fed:
                fed.append(sheet)

    def _add_header(self, record: int, own: str, meaning: str) -> None:
        if fold(meaning) == IGNORE:
            for scope in self._scopes(record):
                self._put(record, self.found.glossaries[scope].headers, label_key(own), None)
            return
        for scope, column in self._columns(record, MEANING):
            self._put(record, self.found.glossaries[scope].headers, label_key(own), column.name)

    def _add_option(self, record: int, options: OwnOptions, name: str, factor: float) -> None:
        columns = self._columns_with_own_options(record)
        if not columns:
            self._fail(record, KIND, options.not_used, "Borre la fila.")
        for scope, column in columns:
            if isinstance(column.kind, Choice) and (known := column.kind.find(name)):
                remedy = options.already_exists_remedy.format(option=known)
                self._fail(record, OWN, options.already_exists, remedy)
            elif self._put(record, self._values(scope, column), Glossary.key(column, name), name):
                self._put(record, self.found.factors, name, factor)

    def _add_value(
        self, record: int, own: str, meaning: str, columns: Sequence[_ScopedColumn]
    ) -> None:
        for scope, column in columns:
            if (value := self._parsed(record, column, meaning)) is not None:
                self._put(record, self._values(scope, column), Glossary.key(column, own), value)

    def _add_fixed(self, record: int) -> None:
        meaning = self.table[MEANING][record]
        is_own_name = meaning is None or set(words_of(meaning)) <= _OWN_NAME_WORDS
        # «Su nombre» has no other use here, so it may say which of the user's sheets is meant.
        where = IN_SHEET if self.table[OWN][record] is None else OWN
        columns = self._columns(record, IN_COLUMN, where)
        fillable = self._fillable([scope for scope, _ in columns], record)
        for scope, column in (each for each in columns if each[0] in fillable):
            value = OWN_NAME if is_own_name else self._parsed(record, column, meaning or "")
            if value is not None:
                self._put(record, self.found.glossaries[scope].fixed, column.name, value)

    def _add_rule(self, record: int, kind: str) -> None:
        rule = ColumnRule(
            kind=kind,
            column=self.table.valid(IN_COLUMN)[record],
            value=self.table[OWN][record] or "",
            column_cell=self.table.location(record, IN_COLUMN),
            value_cell=self.table.location(record, OWN),
            our_column=self._our_name(self.table.valid(IN_COLUMN)[record]),
            is_scoped=self.table[IN_SHEET][record] is not None,
        )
        scopes: Sequence[_Scope] = self._scopes(record)
        if scopes:
            self.found.rules.append(rule)
        if kind == FILL:
            scopes = self._fillable(scopes, record)
        for scope in scopes:
            self.found.glossaries[scope].rules.append(rule)

    def _fillable(self, scopes: Sequence[_Scope], record: int) -> Sequence[_Scope]:
        """Keep to the sheets that require the column, if any: in others a blank may mean «all»."""
        key = label_key(self._our_name(self.table.valid(IN_COLUMN)[record]))
        columns = {scope: columns_by_key(scope[0]).get(key) for scope in scopes}
        return [scope for scope, each in columns.items() if each and each.is_required] or scopes

    def _our_name(self, header: str) -> str:
        """Return the column that a header of the user's stands for, or else the header."""
        names = (each.headers.get(label_key(header)) for each in self.found.glossaries.values())
        return next(filter(None, names), header)

    def _parsed(self, record: int, column: AnyColumn, meaning: str) -> Value:
        own_options = {label_key(name): name for name in self.found.factors}
        if column.takes_own_options and label_key(meaning) in own_options:
            return own_options[label_key(meaning)]
        try:
            return column.parse(meaning, FormatHints())
        except CellFault as fault:
            self._fail(record, MEANING, fault.message, fault.remedy)
            return None

    def _values(self, scope: _Scope, column: AnyColumn) -> dict[str, Value]:
        return self.found.glossaries[scope].values.setdefault(column.name, {})

    def _scopes(self, record: int, column: Column[str] = IN_SHEET) -> list[_Scope]:
        """Return where a row applies: everywhere, in one declared sheet, or in one source."""
        name = self.table[column][record]
        if name is None:
            meaning = self.table[MEANING][record] or ""
            renames = self.table[KIND][record] == HEADER and fold(meaning) != IGNORE
            return [(sheet, "") for sheet in self.sheets if renames or not sheet.is_in_our_words]
        if sheet := by_key(self.sheets).get(label_key(name)):
            return [(sheet, "")]
        if name_key(name) not in self.found.sheets:
            self._fail_as_unknown_sheet(record, column)
        return [(sheet, key) for key in _keys(name) for sheet in self.found.sheets.get(key, ())]

    def _columns_with_own_options(self, record: int) -> list[_ScopedColumn]:
        return [
            (scope, column)
            for scope in self._scopes(record)
            for column in scope[0].columns
            if column.takes_own_options
        ]

    def _columns(
        self, record: int, column: Column[str], where: Column[str] = IN_SHEET
    ) -> list[_ScopedColumn]:
        """Return the columns that this cell names, in each sheet where the row applies."""
        name = self.table.valid(column)[record]
        scopes = self._scopes(record, where)
        found = []
        for sheet, key in scopes:
            known = columns_by_key(sheet)
            declared = known.get(label_key(name))
            if declared is None and column is IN_COLUMN:  # by the user's own header
                ours = self.found.glossary(sheet, [key]).headers.get(label_key(name))
                declared = known.get(label_key(ours or ""))
            if declared is not None:
                found.append(((sheet, key), declared))
        if found or not scopes:
            return found
        sheets = {sheet for sheet, _ in scopes}
        if len(sheets) == 1 and (pattern := scopes[0][0].own_columns):
            # A column of the user's own has whatever name they like.
            return [(scope, replace(pattern, name=name)) for scope in scopes]
        hint = did_you_mean(name, (each.name for sheet in sheets for each in sheet.columns))
        self._fail(record, column, "No es una columna de Claustro.", say("{}Corríjalo.", hint))
        return []

    def _put(self, record: int, mapping: dict[str, T], key: str, value: T) -> bool:
        """Add an entry, or report that the key has another value. Return whether it holds."""
        if mapping.setdefault(key, value) != value:
            self._fail(record, OWN, "Ese nombre ya equivale a otra cosa.", "Deje una sola fila.")
        return mapping[key] == value

    def _fail_as_unknown_sheet(self, record: int, column: Column[str]) -> None:
        hint = did_you_mean(self.table.valid(column)[record], (each.name for each in self.sheets))
        self._fail(
            record, column, "No es una hoja de este libro de Claustro.", say("{}Corríjalo.", hint)
        )

    def _fail(self, record: int, column: AnyColumn, message: str, remedy: str) -> None:
        self.problems.error(self.table.at(record, column, message, remedy))


def _keys(source_name: str) -> list[str]:
    """Return the keys of a file's name, and of the tab that it becomes in a workbook."""
    return list(dict.fromkeys([name_key(source_name), name_key(sheet_title(source_name))]))
