"""What a row of Metas must look like, given its type."""

from dataclasses import dataclass

from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.goal_value import ratio_sides
from claustro.jobs.goal_plan.selectors import Selection
from claustro.jobs.goal_plan.sheets import BASE, GROUP, TARGET, TOLERANCE
from claustro.tables.grid import Cell
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import CellFault, Doubt, Problems
from claustro.tables.schema import numbers
from claustro.tables.schema.kinds import FormatHints, Number
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import tidy

_LARGEST_VALUE = 1e5  # of any goal but a sum


@dataclass(frozen=True)
class GoalChecks:
    """Reports the faults of a row of Metas, and what is likely a slip. A method for each type."""

    goals: Table
    problems: Problems

    def share(
        self, record: int, group: frozenset[int], base: frozenset[int], professors: frozenset[int]
    ) -> None:
        target = self.goals[TARGET][record]
        if target is None or self._refuses_ratio(record, "un porcentaje, como 25"):
            return
        is_support_per_professor = group.isdisjoint(professors) and base <= professors
        if self.goals[GROUP][record] is None:
            remedy = "Escriba qué perfiles cuentan, como «Régimen=DE»."
            self._fault(record, GROUP, "Un porcentaje necesita un grupo.", remedy)
        elif group <= base and target > 100:
            self._fault(record, TARGET, "Pasa del 100 %.", "Escriba un porcentaje entre 0 y 100.")
        else:
            self._check_size(record)
            if not (group <= base or is_support_per_professor):
                message = "El grupo tiene perfiles que no están en la base, y se cuentan igual."
                remedy = "Si quiere una parte de la base, repita aquí sus condiciones."
                self.problems.warn(self.goals.at(record, GROUP, message, remedy))
        if 0 < target < 1:
            remedy = say("Si quiere decir el {} %, escríbalo así.", spanish_number(100 * target))
            self.problems.warn(self.goals.at(record, TARGET, "Es menos del 1 %.", remedy))

    def ratio(self, record: int) -> None:
        target = self.goals[TARGET][record]
        tolerance = self.goals[TOLERANCE][record]
        self._refuse_percentages(record, "un número de alumnos")
        self._check_size(record)
        if target is None:
            return
        if target < 1e-3:
            self._fault(record, TARGET, "No puede ser cero.", "Escriba los alumnos por profesor.")
        elif tolerance is not None and tolerance >= target:
            message = "Es tan grande como el Valor: el intervalo llegaría a 0 alumnos por profesor."
            remedy = say("Escriba menos de {}.", spanish_number(target))
            self._fault(record, TOLERANCE, message, remedy)
        elif target < 1:
            name = self.goals[sheets.GOAL][record]
            message = say(
                "La meta «{}» pide más profesores que alumnos: parece estar al revés.", name
            )
            students = spanish_number(round(1 / target, 1))
            remedy = say(
                "Si quiere un profesor por cada {} alumnos, escriba {}.", students, students
            )
            self.problems.warn(Doubt.of(self.goals.at(record, TARGET, message, remedy)))

    def count(self, record: int, group: Selection | None) -> None:
        self._check_amount(record, "un número de personas")
        self._check_size(record)
        if self.goals[BASE][record] is not None:
            remedy = f"Déjela en blanco. Para sumar una columna, use el tipo «{sheets.SUM}»."
            self._fault(record, BASE, "Una cantidad de personas no lleva base.", remedy)
        if group and group.meant != group.matched and self.goals[GROUP][record]:
            message = "También lo cumplen perfiles que no son profesores, y no se cuentan."
            flag = sheets.IS_PROFESSOR.name
            remedy = say(
                "Añada «{}=sí|no» para contarlos, o «{}=sí» para confirmar que no.", flag, flag
            )
            self.problems.warn(self.goals.at(record, GROUP, message, remedy))

    def total(self, record: int) -> None:
        self._check_amount(record, "lo que debe dar la suma")

    def _check_amount(self, record: int, what: str) -> None:
        """Refuse a percentage, a ratio, and a «1.200» that was read as 1,2 without evidence."""
        self._refuse_percentages(record, what)
        self._refuses_ratio(record, what)
        for column in (TARGET, TOLERANCE):
            cell, value = self._cell(record, column), self.goals[column][record]
            readings = set(numbers.readings(cell).values()) if isinstance(cell, str) else set()
            if len(readings) > 1 and value == min(readings):
                try:
                    Number(large=True).parse(cell, FormatHints(self.goals.cells[column.name]))
                except CellFault as fault:
                    self._fault(record, column, fault.message, fault.remedy)

    def _check_size(self, record: int) -> None:
        for column in (TARGET, TOLERANCE):
            if (self.goals[column][record] or 0) > _LARGEST_VALUE:
                remedy = (
                    f"Revise el número y el Tipo. Solo una «{sheets.SUM}» puede llegar a tanto."
                )
                self._fault(record, column, "Es demasiado grande.", remedy)

    def _refuse_percentages(self, record: int, what: str) -> None:
        for column in (TARGET, TOLERANCE):
            if self.goals.location(record, column).value.endswith("%"):
                remedy = say("Escriba {}, sin signo ni formato de porcentaje.", what)
                self._fault(record, column, "Aquí no va un porcentaje.", remedy)

    def _refuses_ratio(self, record: int, what: str) -> bool:
        """Report a value typed as «1:4», and return whether it is one."""
        is_read = self.goals[TARGET][record] is not None
        is_ratio = is_read and ratio_sides(self._cell(record, TARGET)) is not None
        if is_ratio:
            message = f"Una relación así solo vale en el tipo «{sheets.RATIO}»."
            self._fault(record, TARGET, message, say("Escriba {}.", what))
        return is_ratio

    def _cell(self, record: int, column: AnyColumn) -> Cell:
        cells = self.goals.cells.get(column.name)
        cell = cells[record] if cells else None
        return tidy(cell) if isinstance(cell, str) else cell

    def _fault(self, record: int, column: AnyColumn, message: str, remedy: str) -> None:
        self.problems.error(self.goals.at(record, column, message, remedy))
