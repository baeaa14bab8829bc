"""From the sheet Metas to each department's goals, and those of the whole university."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.goal_checks import GoalChecks
from claustro.jobs.goal_plan.selectors import ProfileSelector, Selection, column_named
from claustro.jobs.goal_plan.sheets import BASE, GOAL, GOAL_DEPARTMENT, GROUP, TARGET, TOLERANCE
from claustro.jobs.goal_plan.university import Goal, GoalKind
from claustro.tables.problems import CellFault, Problems
from claustro.tables.reading.sheet_reader import numeric_cells
from claustro.tables.schema.keys import Keys, Matching
from claustro.tables.schema.kinds import FormatHints
from claustro.tables.schema.sheet import AnyColumn, Column
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say


class GoalsRead(NamedTuple):
    """What Metas asks for."""

    by_department: Sequence[Sequence[Goal]]
    shared: Sequence[Goal]  # of the whole university
    own_figures: dict[str, list[float | None]]  # the own columns of Perfiles that goals add up


@dataclass(frozen=True)
class _GoalRow:
    """A row of Metas, before it is copied to the departments where it holds."""

    department: int | None  # None for all
    is_shared: bool
    goal: Goal
    students: Sequence[float]  # per department; empty unless it is a ratio

    def goal_in(self, department: int) -> Goal:
        """Return a department's own copy of the goal, since adjusting weighs each copy apart."""
        students = self.students[department] if self.students else 0.0
        return replace(self.goal, students=students)


class GoalReader:
    """Reads Metas. The other two tables are None if they could not be read."""

    def __init__(
        self, goals: Table, departments: Table | None, profiles: Table | None, problems: Problems
    ) -> None:
        self._goals = goals
        self._departments = departments
        self._profiles = profiles
        self._problems = problems
        self._selector = None if profiles is None else ProfileSelector(profiles, problems)
        self._checks = GoalChecks(goals, problems)
        self._own_figures: dict[str, list[float | None]] = {}

    def read(self, keys: Keys) -> GoalsRead | None:
        """Return the goals, or None if the book has any error."""
        self._check_repeats()
        owners = keys.records(self._goals, GOAL_DEPARTMENT)
        rows = [self._row(record, owner) for record, owner in enumerate(owners)]
        if self._problems.errors or self._departments is None:
            return None
        general: dict[str, _GoalRow] = {}
        own: list[dict[str, _GoalRow]] = [{} for _ in range(len(self._departments))]
        shared = []
        for row in filter(None, rows):
            if row.is_shared:
                shared.append(replace(row.goal, students=sum(row.students)))
            else:
                by_name = general if row.department is None else own[row.department]
                by_name[Matching.NAMES.key(row.goal.name)] = row
        by_department = [
            [row.goal_in(department) for row in (general | specific).values()]
            for department, specific in enumerate(own)
        ]
        return GoalsRead(by_department, shared, self._own_figures)

    def _check_repeats(self) -> None:
        table = self._goals
        goals = Matching.NAMES.keys(table[GOAL])
        departments = Matching.NAMES.keys(table[GOAL_DEPARTMENT])
        keys = zip(goals, departments, table[sheets.SCOPE], strict=True)
        for record, first in repeats(key if key[0] else None for key in keys):
            message = say(
                "La meta ya está en {}, para los mismos departamentos.", table.cell(first, GOAL)
            )
            self._fault(record, GOAL, message, "Deje una sola fila, o cambie su nombre.")

    def _row(self, record: int, department: int | None) -> _GoalRow | None:
        table = self._goals
        type_name = table[sheets.GOAL_TYPE][record]
        kind = GoalKind(type_name) if type_name else None
        is_shared = table[sheets.SCOPE][record] == sheets.WHOLE_UNIVERSITY
        if is_shared and department is not None:
            message = "Una meta de toda la universidad no es de un departamento."
            remedy = f"Deje en blanco esta celda, o la de «{sheets.SCOPE.name}»."
            self._fault(record, GOAL_DEPARTMENT, message, remedy)
        group = self._selected(record, GROUP)
        base: frozenset[int] = frozenset()
        students = []
        figure = None
        match kind:
            case GoalKind.SHARE:
                base = self._share_base(record, group)
            case GoalKind.RATIO:
                students = self._students(record, department, is_shared)
                self._checks.ratio(record)
            case GoalKind.COUNT:
                self._checks.count(record, group)
            case GoalKind.SUM:
                figure = self._figure(record, group)
                self._checks.total(record)
        if self._problems.errors or group is None or kind is None:
            return None
        goal = Goal(
            name=table.valid(GOAL)[record],
            kind=kind,
            group=group.matched if kind is GoalKind.SUM else group.meant,
            base=base,
            students=0.0,
            figure=figure,
            sense=table.valid(sheets.SENSE)[record],
            target=table.valid(TARGET)[record],
            tolerance=table[TOLERANCE][record],
            level=int(table.valid(sheets.LEVEL)[record]),
            weight=table.valid(sheets.WEIGHT)[record],
            origin=table.location(record, TOLERANCE),
            target_origin=table.location(record, TARGET),
        )
        return _GoalRow(department, is_shared, goal, students)

    def _selected(self, record: int, column: Column[str]) -> Selection | None:
        """Return the profiles that a cell selects, or None if that cannot be told."""
        if self._selector is None or (column.name, record) in self._goals.faulty:
            return None
        try:
            return self._selector.select(self._goals[column][record])
        except CellFault as fault:
            self._fault(record, column, fault.message, fault.remedy)
            return None

    def _share_base(self, record: int, group: Selection | None) -> frozenset[int]:
        """Return the profiles that a percentage is taken of, and check its row."""
        base = self._selected(record, BASE)
        if base is None:
            return frozenset()
        if group and self._selector:
            self._checks.share(record, group.meant, base.meant, self._selector.professors)
        return base.meant

    def _students(self, record: int, department: int | None, is_shared: bool) -> list[float]:
        """Return each department's students for a ratio, and 0 where the goal does not hold."""
        table = self._departments
        column = self._named_in_base(record, table, "de Departamentos que tiene los alumnos")
        if table is None or column is None:
            return []
        where = range(len(table)) if department is None else [department]
        counts = self._numbers(table, column, sheets.STUDENTS, where)
        if not (is_shared and any(counts.values())):
            message = "Sin alumnos, una meta de alumnos por profesor pide 0 profesores."
            remedy = (
                "Si no debe regir allí, repítala para ese departamento con Peso 0 y sin Tolerancia."
            )
            for row, count in counts.items():
                if not count:
                    self._problems.warn(table.at(row, column, message, remedy))
        return [counts.get(row) or 0.0 for row in range(len(table))]

    def _figure(self, record: int, group: Selection | None) -> int | None:
        """Return the position, among a profile's figures, of the column that a goal adds up."""
        table = self._profiles
        column = self._named_in_base(record, table, "de Perfiles que se suma, como Costo")
        if table is None or column is None:
            return None
        if column in sheets.FIGURES:
            return sheets.FIGURES.index(column)
        errors = len(self._problems.errors)
        amounts = self._numbers(table, column, sheets.AMOUNT, range(len(table)))
        if not any(amounts.values()):
            del self._problems.errors[errors:]  # one message says more than one for each cell
            message = say(
                "La columna «{}» de {} no tiene números que sumar.", column.name, table.name
            )
            remedy = (
                f"Nombre una que los tenga. Para contar personas, use el tipo «{sheets.COUNT}»."
            )
            self._fault(record, BASE, message, remedy)
            return None
        for profile in sorted(group.matched if group else ()):
            if table.is_blank(profile, column):
                message = "La celda está vacía, y en la suma de una meta cuenta como 0."
                self._problems.warn(table.at(profile, column, message, "Escriba su valor, o 0."))
        self._own_figures[column.name] = [amounts.get(profile) for profile in range(len(table))]
        return len(sheets.FIGURES) + list(self._own_figures).index(column.name)

    def _named_in_base(self, record: int, table: Table | None, what: str) -> AnyColumn | None:
        """Return the column of another sheet that Base names, or None if that cannot be told."""
        name = self._goals[BASE][record]
        if self._goals.is_blank(record, BASE):
            remedy = say("Escriba el nombre de la columna {}.", what)
            self._fault(record, BASE, "La celda está vacía.", remedy)
        if table is None or name is None:
            return None
        try:
            return column_named(name, table)
        except CellFault as fault:
            self._fault(record, BASE, fault.message, fault.remedy)
            return None

    def _numbers(
        self, table: Table, column: AnyColumn, read_as: Column[float], records: Iterable[int]
    ) -> dict[int, float | None]:
        """Return these records' numbers in a column of any kind, and report the faulty cells."""
        pairs = zip(table[column], table.cells.get(column.name, table[column]), strict=True)
        cells = [value if isinstance(value, float) else cell for value, cell in pairs]
        hints = FormatHints(cells, wider=[lambda: numeric_cells(table)])
        numbers = {}
        for record in records:
            try:
                numbers[record] = read_as.parse(cells[record], hints)
            except CellFault as fault:
                self._problems.error(table.at(record, column, fault.message, fault.remedy))
        return numbers

    def _fault(self, record: int, column: AnyColumn, message: str, remedy: str) -> None:
        self._problems.error(self._goals.at(record, column, message, remedy))
