"""The list of departments, and the steps that have a row or a column for each."""

from dataclasses import dataclass

from claustro.faculty.records.sheets import DEPARTMENT
from claustro.jobs.live_workbook.draft import BLANK, Check, Ref, Step, shown_value
from claustro.jobs.live_workbook.reading import MORE_ROOM, Rows, with_room
from claustro.reports.live_book import Computed

_LEAST_ROOM = 4


def room_for(departments: int) -> int:
    return with_room(departments, _LEAST_ROOM)


@dataclass(frozen=True)
class ByDepartment:
    """A step with a row for each department."""

    step: Step
    number: Ref
    name: Ref

    def forbid(self, condition: str, sheet: str, message: str, remedy: str) -> None:
        self.step.forbid(condition, Check(sheet=sheet, message=message, remedy=remedy, cases=""))

    def close_checks(self) -> None:
        message = "El cálculo de un departamento da un error."
        remedy = "Siga la celda del error con Rastrear precedentes."
        check = Check(sheet=self.step.name, message=message, remedy=remedy, cases="")
        self.step.close_checks(self.name, check)


class Departments:
    """The list of departments, taken from the rows of a sheet that `numbers` has numbered."""

    def __init__(self, listing: Rows, key: Ref, numbers: Ref, count: int) -> None:
        self._draft = draft = listing.draft
        self.room = room_for(count)
        self.sheet = listing.sheet
        listing.forbid_strange_letters(key, DEPARTMENT)
        message = f"Hay más de {self.room} departamentos, que son los que caben."
        listing.forbid(
            f"IF({numbers}={BLANK},0,{numbers}>{self.room})", DEPARTMENT, message, MORE_ROOM
        )
        lead = f"Son los que nombra la hoja {listing.sheet}. Los demás pasos usan su número."
        step = draft.step("Departamentos", "Los departamentos", lead, self.room)
        number = step.numbered()
        self.place = step.add(f"Lugar en «{listing.step.name}»", numbers.find(number), 0)
        step.unused = f"{self.place}=0"
        written = listing.cell(DEPARTMENT, row=f"{self.place}+1")
        self.name = step.add(DEPARTMENT.name, f"TRIM({written})", strong=True)
        self.key = step.add("Clave", key.at(self.place))
        self._step = step

    def step(self, name: str, title: str, lead: str) -> ByDepartment:
        """Add a step that has each department in the same row as this one."""
        step = self._draft.step(name, title, lead, self.room)
        number = step.numbered()
        department = step.add(DEPARTMENT.name, str(self.name))
        step.unused = f"{department}={BLANK}"
        return ByDepartment(step, number, department)

    def headers(self) -> list[Computed]:
        """Return the header of each department's column, in a step that has one for each."""
        names = self._step.values(self.name)
        return [Computed(self.name.cell(row), shown_value(name)) for row, name in enumerate(names)]

    def number_in(self, rows: Rows, key: Ref, unless: str = "0") -> Ref:
        """Add to a step the number of each row's department, and check that it has one."""
        found = f"IF({key}={BLANK},0,{self.key.find(key)})"
        number = rows.add("N.º del departamento", found, 0)
        message = f"El departamento no figura en {self.sheet}."
        remedy = f"Escríbalo igual que en {self.sheet}, o añádalo allí."
        rows.forbid(f"AND({number}=0,NOT({unless}))", DEPARTMENT, message, remedy)
        return number
