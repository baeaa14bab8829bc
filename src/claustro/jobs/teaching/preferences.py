"""Preferencias, as a list or as a matrix."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from claustro.faculty.sheets import teaching as sheets
from claustro.faculty.sheets.teaching import ACTIVITY, PREFERENCE, VETO, WHICH_SECTION, WHO
from claustro.jobs.teaching.activities import Catalogue
from claustro.jobs.teaching.columns import parsed_as
from claustro.jobs.teaching.people import Directory
from claustro.jobs.teaching.staffing import Activity, Holding, Offering, Pair, Professor
from claustro.tables.causes import summed_up
from claustro.tables.grid import address
from claustro.tables.problems import Doubt, Location, ProblemKind, Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.sheet import AnyColumn, Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import fold, quoted

# What a head may keep around a matrix, and is neither a course nor a person.
_REMARKS = re.compile(
    r"(total(es)?|suma|promedio|departamento|escuela|area|dedicacion|observacion(es)?|notas?"
    r"|comentarios?)\b|n[.°ºro]*$"
)
_DESCRIPTIONS = re.compile(r"(nombre|materia|asignatura|motivo|correo|fecha)\b")  # beside a list
_MOST_SUGGESTIONS = 25


@dataclass
class Wishes:
    """What Preferencias says, by pair of a professor and an activity."""

    listed: dict[Pair, Location] = field(default_factory=dict)
    weights: dict[Pair, float] = field(default_factory=dict)
    hours: dict[Pair, float] = field(default_factory=dict)
    vetoes: dict[Pair, Location] = field(default_factory=dict)
    fixed: list[Holding] = field(default_factory=list)
    stranded: list[Location] = field(default_factory=list)  # fixed to someone out of service


class WishReader:
    """Reads Preferencias, and reports what it gets wrong."""

    def __init__(self, directory: Directory, catalogue: Catalogue, problems: Problems) -> None:
        self._directory = directory
        self._catalogue = catalogue
        self._problems = problems
        self._wishes = Wishes()
        self._given: dict[tuple[Pair, str], tuple[object, Location]] = {}
        self._counted: dict[Pair, Location] = {}
        self._named: dict[Pair, set[str]] = defaultdict(set)
        self._holders: dict[tuple[Activity, str], tuple[Professor, Location]] = {}

    def wishes(self, table: Table | None) -> Wishes:
        """Return what the sheet says. Where it has a matrix, a row may still be one of the list."""
        if not table:
            return self._wishes
        own = table.sheet.columns[len(sheets.PREFERENCES.columns) :]
        people = list(map(any, zip(table[WHO], table[sheets.WHOSE_IDENTITY], strict=True)))
        in_list = [record for record, code in enumerate(table[ACTIVITY]) if code and people[record]]
        others = sorted(set(range(len(table))) - set(in_list))
        has_matrix = any(self._is_known(column.name) for column in own)
        if own and others and (has_matrix or not in_list):
            self._read_matrix(table.subset(others), own, any(people[each] for each in others))
            table = table.subset(in_list)
        self._read_list(table)
        if unused := [column for column in own if any(table[column])]:
            self._warn_unused_in_list(table, unused, has_matrix)
        return self._wishes

    def _warn_unused_in_list(
        self, table: Table, unused: Sequence[AnyColumn], has_matrix: bool
    ) -> None:
        names = [column.name for column in unused]
        message = say("En una lista, el cálculo no usa {}.", quoted(names))
        remedy = (
            f"Los pesos y los vetos van en «{PREFERENCE.name}», las secciones fijas en "
            f"«{sheets.FIXED.name}» y las horas propias en «{sheets.OWN_HOURS.name}»."
        )
        problem = _header(table, unused[0]).problem(message, remedy)
        only_describe = all(
            self._is_remark(name) or _DESCRIPTIONS.match(fold(name)) for name in names
        )
        if has_matrix or not only_describe:
            problem = Doubt.of(problem)
        self._problems.warn(problem)

    def _read_list(self, table: Table) -> None:
        wishes = self._wishes
        for record in range(len(table)):
            errors = len(self._problems.errors)
            professor = self._professor_in(table, record)
            activity = self._activity_in(table, record)
            count = table[sheets.FIXED][record]
            is_fixed = bool(count or table[WHICH_SECTION][record])
            cell = table.location(record, sheets.FIXED if count else WHICH_SECTION)
            if not (professor and activity):
                if is_fixed and activity and errors == len(self._problems.errors):
                    wishes.stranded.append(cell)
                continue
            pair = professor, activity
            wishes.listed.setdefault(pair, table.location(record, ACTIVITY))
            self._weigh(pair, table[PREFERENCE][record], table.location(record, PREFERENCE))
            hours = table[sheets.OWN_HOURS][record]
            if hours is not None and self._is_new(
                pair, hours, table.location(record, sheets.OWN_HOURS)
            ):
                wishes.hours[pair] = hours
            if is_fixed:
                wishes.fixed += self._fixed(table, record, pair, cell)

    def _fixed(self, table: Table, record: int, pair: Pair, cell: Location) -> Iterator[Holding]:
        count = table[sheets.FIXED][record]
        offerings = self._catalogue.offerings[pair[1]]
        labels = section_labels(table[WHICH_SECTION][record], offerings)
        named = [labelled(offerings, label) for label in labels]
        place = table.location(record, WHICH_SECTION)
        if labels and count is not None and count < len(labels):
            message = "Aquí hay más secciones que en «Fijas»."
            self._problems.error(place.problem(message, "Iguálelas, o deje «Fijas» en blanco."))
        elif not all(named):
            message = "Inscritos no tiene esa sección de la materia con alumnos."
            remedy = say("Escriba {}.", quoted([each.label or "" for each in offerings], "o"))
            self._problems.error(place.problem(message, remedy if offerings else "Borre la fila."))
        elif not labels:
            first = self._counted.setdefault(pair, cell)
            if first is not cell:
                message = say(
                    "Ese profesor ya tiene secciones fijas de esa actividad, en {}.", first.cell
                )
                self._problems.error(cell.problem(message, "Súmelas en una sola fila."))
            yield Holding(*pair, offerings, int(count or 0), cell)
        elif not offerings[0].label:  # without timetables, only how many they are matters
            self._claim(pair, labels, place)
            yield Holding(*pair, offerings, max(int(count or 0), len(self._named[pair])), cell)
        else:
            yield from (Holding(*pair, found, 1, place) for found in named)
            if count and count > len(labels):
                yield Holding(*pair, offerings, int(count), cell)

    def _claim(self, pair: Pair, labels: Sequence[str], place: Location) -> None:
        """Note these sections as the professor's, and report any that is already another's."""
        professor, activity = pair
        for key in map(Matching.CODES.key, labels):
            self._named[pair].add(key)
            holder, where = self._holders.setdefault((activity, key), (professor, place))
            if holder is not professor:
                message = say("Esa sección ya está fija para otro profesor, en {}.", where.cell)
                remedy = "Déjesela a uno solo. Si son dos distintas, use solo «Fijas»."
                self._problems.error(place.problem(message, remedy))

    def _read_matrix(self, table: Table, own: Sequence[AnyColumn], has_people: bool) -> None:
        """Read a matrix whose rows are people if `has_people`, or else activities."""
        table = self._without_remarks(table, WHO if has_people else ACTIVITY)
        people: list[Professor | None] = []
        activities: list[Activity | None] = []
        if has_people:
            people = [self._professor_in(table, record) for record in range(len(table))]
        else:
            activities = [self._activity_in(table, record) for record in range(len(table))]
        lent_by_zero: list[Location] = []
        for column in own:
            header = _header(table, column)
            if self._is_remark(column.name):
                self._problems.warn(header.problem("El cálculo no usa esta columna."))
                continue
            if has_people:
                activities = [self._activity(column.name, header)] * len(table)
            else:
                people = [self._professor(column.name, header)] * len(table)
            lent_by_zero += self._read_weights(table, column, people, activities)
        if lent_by_zero:
            message = "En la matriz, un 0 permite dictar una materia de otro departamento."
            remedy = "Si no debe dictarla, deje la celda en blanco."
            problem = summed_up(lent_by_zero, lambda cell: cell, message, remedy)
            self._problems.warn(Doubt.of(problem))
        self._warn_unused_in_matrix(table)

    def _without_remarks(self, table: Table, label: Column[str]) -> Table:
        """Return the matrix without rows such as «Total», and warn of each."""
        kept = []
        for record, text in enumerate(table[label]):
            if text and self._is_remark(text):
                self._problems.warn(table.at(record, label, "El cálculo no usa esta fila."))
            else:
                kept.append(record)
        return table.subset(kept)

    def _read_weights(
        self,
        table: Table,
        column: AnyColumn,
        people: Sequence[Professor | None],
        activities: Sequence[Activity | None],
    ) -> list[Location]:
        """Read a column of a matrix. Return its cells whose 0 opens another department's course."""
        lent_by_zero = []
        weights = parsed_as(table, column, PREFERENCE.kind, self._problems)
        for record, weight in enumerate(weights):
            professor, activity = people[record], activities[record]
            if professor and activity and weight is not None:
                # The column's own name may be a person's, which a warning must not give.
                cell = replace(table.location(record, column), column=PREFERENCE.name)
                self._wishes.listed.setdefault((professor, activity), cell)
                self._weigh((professor, activity), weight, cell)
                if not weight and professor.department != activity.department:
                    lent_by_zero.append(cell)
        return lent_by_zero

    def _warn_unused_in_matrix(self, table: Table) -> None:
        for column in (PREFERENCE, sheets.OWN_HOURS, sheets.FIXED, WHICH_SECTION):
            if any(table[column]):
                message = "En una matriz, el cálculo no usa esta columna."
                remedy = "Escríbalo en una fila aparte, con su Profesor y su Actividad."
                self._problems.warn(Doubt.of(_header(table, column).problem(message, remedy)))

    def _is_remark(self, text: str) -> bool:
        return not self._is_known(text) and bool(_REMARKS.match(fold(text)))

    def _is_known(self, text: str) -> bool:
        return bool(self._catalogue.find(text) or self._directory.find(text))

    def _weigh(self, pair: Pair, weight: str | float | None, cell: Location) -> None:
        if weight is not None and self._is_new(pair, weight, cell):
            if weight == VETO:
                self._wishes.vetoes[pair] = cell
            else:
                self._wishes.weights[pair] = float(weight)

    def _is_new(self, pair: Pair, value: object, cell: Location) -> bool:
        """Return whether nothing else says this of the pair, and report what says otherwise."""
        first, where = self._given.setdefault((pair, cell.column), (value, cell))
        if first != value:
            message = say("Ese profesor ya tiene otro valor para esa actividad, en {}.", where.cell)
            self._problems.error(cell.problem(message, "Deje uno solo."))
        return where is cell

    def _professor_in(self, table: Table, record: int) -> Professor | None:
        column: Column[str] = sheets.WHOSE_IDENTITY if table[sheets.WHOSE_IDENTITY][record] else WHO
        text, name, cell = table[column][record], table[WHO][record], table.location(record, column)
        if not text:
            self._report_blank(table, record, WHO)
            return None
        named, meant = self._directory.find(name or text), self._directory.find(text)
        if named and meant and not set(named) & set(meant):
            message = "En Profesores, esta cédula es de otra persona."
            self._problems.error(cell.problem(message, "Corrija el nombre o la cédula."))
        return self._professor(text, cell)

    def _professor(self, text: str, cell: Location) -> Professor | None:
        directory = self._directory
        found = directory.find(text)
        if len(found) == 1 and found[0] in directory.professors:
            return directory.professors[found[0]]
        if found and found[0] in directory.professors:
            self._problems.error(directory.ambiguous(found, cell))
        elif found or directory.is_left_out(text):
            message = "Está jubilado o queda fuera del cálculo, y sus preferencias no cuentan."
            self._problems.warn(cell.problem(message))
        else:
            self._problems.error(directory.unknown(text, cell).as_kind(ProblemKind.MISMATCH))
        return None

    def _activity_in(self, table: Table, record: int) -> Activity | None:
        if code := table[ACTIVITY][record]:
            return self._activity(code, table.location(record, ACTIVITY))
        self._report_blank(table, record, ACTIVITY)
        return None

    def _activity(self, code: str, cell: Location) -> Activity | None:
        activity = self._catalogue.find(code)
        if activity is None and self._catalogue.is_left_out(code):
            self._problems.warn(cell.problem("La materia queda fuera del cálculo."))
        elif activity is None:
            may_suggest = len(self._problems.errors) < _MOST_SUGGESTIONS
            hint = self._catalogue.suggestion(code) if may_suggest else ""
            message = "No es el código de una materia ni el de un proyecto."
            remedy = say("{}Escríbalo como en Materias o en Proyectos.", hint)
            self._problems.error(cell.problem(message, remedy).as_kind(ProblemKind.MISMATCH))
        return activity

    def _report_blank(self, table: Table, record: int, column: Column[str]) -> None:
        if table.has(column):
            problem = table.at(
                record, column, "La celda está vacía.", say("Llénela. {}", column.help)
            )
        else:
            problem = table.overall(
                say("Falta la columna «{}».", column.name), say("Añádala. {}", column.help)
            )
        self._problems.error(problem)


def _header(table: Table, column: AnyColumn) -> Location:
    cell = address(table.header_row, table.places.get(column.name, 0))
    return Location(table.name, cell, value=column.name, file=table.file)


def section_labels(text: str | None, offerings: Sequence[Offering]) -> list[str]:
    """Return the sections that a cell lists. «A y B» and «1 (Mérida, centro)» may be just one."""
    labels: list[str] = []
    for part in (text or "").split(";"):
        is_one = any(each.label for each in labelled(offerings, part.strip()))
        labels += [part] if is_one else re.split(r"(?:,|\sy\s)(?![^(]*\))", part)
    return list(dict.fromkeys(filter(None, map(str.strip, labels))))


def labelled(offerings: Sequence[Offering], label: str) -> list[Offering]:
    """Return the offerings that a section's number may mean: any, if they have no numbers."""
    key = Matching.CODES.key(label)

    def is_meant(own: str | None) -> bool:
        return not own or key in Matching.CODES.keys([own, own.partition(" (")[0]])

    return [offering for offering in offerings if is_meant(offering.label)]
