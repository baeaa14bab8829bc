"""Escalafón as categories. It is free text, so one category may be written in several ways."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from claustro.faculty.records.professors import identity_key
from claustro.faculty.records.sheets import HIRED, IDENTITY, PROFESSOR_NAME, PROFESSORS
from claustro.tables.causes import summed_up
from claustro.tables.grid import address, position
from claustro.tables.problems import Doubt, InputError, Location, Problem
from claustro.tables.schema.glossary import HEADER, VALUE, row_to_add
from claustro.tables.schema.sheet import DASHES, AnyColumn
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, fold, nearest, quoted, words_of

RANK = PROFESSORS.text_column("Escalafón")
NO_RANK = "Sin escalafón"
SAME_CATEGORY = (
    f"Si son la misma, escríbalas igual, o dígalo en Equivalencias con Tipo «{VALUE}» y Columna "
    f"«{RANK.name}»."
)

_TITLES = {"profesor", "profesora", "prof", "profa", "docente"}
_MOST_CATEGORIES = 40
_SHORTEST_WITH_GENDER = 5  # letters
_SHORTEST_IDENTITY = 5  # characters; «1» to «5» may well be ranks


def rank_key(rank: str | None) -> str:
    """Return the text that is equal for «Agregado», «AGREGADA» and «Prof. agregado»."""
    if rank is None or rank in DASHES:
        rank = NO_RANK
    words = words_of(rank) or [fold(rank)]
    words = [word for word in words if word not in _TITLES] or words
    return " ".join(map(_without_gender, words))


def _without_gender(word: str) -> str:
    return word[:-1] if len(word) >= _SHORTEST_WITH_GENDER and word[-1] in "ao" else word


NO_RANK_KEY = rank_key(None)


@dataclass(frozen=True)
class Ranks:
    """The categories of some records of Profesores."""

    names: Mapping[str, str]  # by key, from the most recently hired to the longest serving
    keys: Mapping[int, str]  # by record
    warnings: Sequence[Problem]

    @property
    def entry_key(self) -> str:
        """The key of the category that a new professor is taken to enter: the latest hired."""
        return next(iter(self.names))

    @property
    def entry(self) -> str | None:
        """That category's name, or None where the records give no categories."""
        return self.names[self.entry_key] if self.are_given else None

    @property
    def are_given(self) -> bool:
        return list(self.names) != [NO_RANK_KEY]


def read_ranks(table: Table, records: Sequence[int]) -> Ranks:
    """Return the categories of these records of Profesores, which must have no errors.

    Raises InputError if Escalafón holds people or other text that is no category.
    """
    members: dict[str, list[int]] = defaultdict(list)
    for record in sorted(records):
        members[rank_key(table[RANK][record])].append(record)
    check_are_ranks(table, records)

    def seniority(key: str) -> tuple[bool, float, str]:
        days = [table.valid(HIRED)[record].toordinal() for record in members[key]]
        return key == NO_RANK_KEY, -median(days), key

    names = {key: _usual_spelling(table, members[key]) for key in sorted(members, key=seniority)}
    return Ranks(
        names=names,
        keys={record: key for key, own in members.items() for record in own},
        warnings=[*_blanks(table, members), *_spellings(table, members, names)],
    )


def check_are_ranks(table: Table, records: Sequence[int]) -> None:
    """Raise InputError if Escalafón holds names or cédulas, or too many values to be ranks.

    The ranks are copied into workbooks that must name nobody.
    """
    errors = list(_people_among_ranks(table, records))
    distinct = len({rank_key(table[RANK][record]) for record in records})
    if distinct > _MOST_CATEGORIES and not errors:
        message = say("La columna tiene {} valores distintos, y no parecen categorías.", distinct)
        remedy = "Deje en ella solo la categoría, como Asistente o Titular."
        errors.append(column_location(table, RANK).problem(message, remedy))
    if errors:
        raise InputError(errors)


def _people_among_ranks(table: Table, records: Sequence[int]) -> Iterator[Problem]:
    names = {fold(name) for name in table[PROFESSOR_NAME] if name}
    identities = {key for key in map(identity_key, table[IDENTITY]) if key}
    message = "Es el nombre o la cédula de un profesor, y no una categoría."
    remedy = "Escriba su categoría, como Asistente o Titular. Quizá se corrieron las columnas."
    for record in records:
        rank = table[RANK][record] or ""
        is_identity = len(rank) >= _SHORTEST_IDENTITY and identity_key(rank) in identities
        is_name = fold(rank) in names and rank not in DASHES
        if is_identity or is_name:
            yield table.at(record, RANK, message, remedy)


def lacking_column(table: Table, column: AnyColumn, consequence: str) -> Problem:
    """Return the problem of a column that is absent or wholly blank."""
    if table.has(column):
        message = say("La columna «{}» está vacía: {}.", column.name, consequence)
        return column_location(table, column).problem(message, "Llénela para cada profesor.")
    row = row_to_add(HEADER, meaning=column.name)
    return column_location(table, column).problem(
        say("Falta la columna «{}»: {}.", column.name, consequence),
        say("Añádala con ese encabezado. Si ya está con otro, {}, y el suyo en «Su nombre».", row),
    )


def column_location(table: Table, column: AnyColumn) -> Location:
    """Return a column's first cell, or where its header would go."""
    first = table.location(0, column)
    cell = first.cell
    if not table.has(column):
        unused = (position(each.header.cell)[1] for each in table.unused.values())
        cell = address(table.header_row, max([*table.places.values(), *unused]) + 1)
    return Location(first.sheet, cell, column.name, file=first.file)


def _usual_spelling(table: Table, records: Sequence[int]) -> str:
    ranks = (table[RANK][record] for record in records)
    counts = Counter(rank if rank and rank not in DASHES else NO_RANK for rank in ranks)
    return max(sorted(counts, reverse=True), key=counts.__getitem__)


def _blanks(table: Table, members: Mapping[str, Sequence[int]]) -> Iterator[Problem]:
    blank = members.get(NO_RANK_KEY, [])
    if len(members) == 1 and blank:
        yield Doubt.of(lacking_column(table, RANK, "no se distinguen las categorías"))
    elif blank:
        message = f"Falta el escalafón, y se cuenta en la categoría «{NO_RANK}»."
        remedy = "Escríbalo, y vuelva a crear el libro."
        yield summed_up(blank, lambda record: table.location(record, RANK), message, remedy)


def _spellings(
    table: Table, members: Mapping[str, Sequence[int]], names: Mapping[str, str]
) -> Iterator[Problem]:
    """Tell of the spellings that were joined, and of a small category that may be a slip."""
    for key, name in names.items():
        records = members[key]
        others = [record for record in records if fold(table[RANK][record] or name) != fold(name)]
        if others and key != NO_RANK_KEY:
            spellings = quoted(dict.fromkeys(table.valid(RANK)[record] for record in others))
            yield table.at(others[0], RANK, say("La categoría «{}» incluye {}.", name, spellings))
        larger = [names[other] for other in names if len(members[other]) > len(records)]
        if similar := nearest(name, larger):
            people = counted(len(records), "profesor", "profesores")
            message = say(
                "«{}», con {}, se toma como una categoría distinta de «{}».", name, people, similar
            )
            yield table.at(records[0], RANK, message, SAME_CATEGORY)
