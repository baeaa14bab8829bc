"""Otorgados in formulas: the posts still in contest, which leave each department's R."""

from dataclasses import dataclass

from claustro.faculty.records.parameters import DEDICATION_FACTORS
from claustro.faculty.sheets import decision as sheets
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.departments import ByDepartment, Departments
from claustro.jobs.live_workbook.draft import BLANK, Ref, literal
from claustro.jobs.live_workbook.reading import Reader, Rows, with_room
from claustro.tables.schema.table import Table

_LEAST_ROOM = 20


@dataclass(frozen=True)
class Contests:
    """The columns of the step of Otorgados that a later one adds up."""

    department: Ref
    positions: Ref  # 0 in a row whose contest is over

    def subtract(self, rows: ByDepartment, gross: str) -> Ref:
        """Add the columns that go from the formula of a department's deficit to R, and return R."""
        before = rows.step.add("Déficit, sin restar los concursos", gross, 2)
        pending = self.positions.total(self.department, rows.number)
        in_contest = rows.step.add("En concurso", pending, 2)
        net = f"IF({in_contest}=0,{before},MAX(0,ROUND({before}-{in_contest},12)))"
        return rows.step.add("R", net, 2, strong=True)


def contests(
    reader: Reader, table: Table, departments: Departments, constants: LiveConstants
) -> Contests:
    """Add the step of Otorgados, which has room for another round even if the sheet is empty."""
    rows = Rows(
        reader,
        table,
        "Los cargos de rondas anteriores",
        f"Los que siguen «{sheets.IN_CONTEST}» se restan del déficit de su departamento, cada uno "
        "por el factor de su dedicación. Los demás no cuentan.",
        with_room(len(table), max(_LEAST_ROOM, departments.room)),
    )
    missing = f"Falta «{sheets.GRANTED_ROUND.name}»."
    is_blank = f"TRIM({rows.cell(sheets.GRANTED_ROUND)})={BLANK}"
    rows.forbid(is_blank, sheets.GRANTED_ROUND, missing, "Llene la celda.")
    key = rows.key(sheets.GRANTED_DEPARTMENT)
    dedication = rows.choice(sheets.DEDICATION)
    quantity = rows.number(sheets.QUANTITY, 0)
    is_over = f"{rows.choice(sheets.STATE)}<>{literal(sheets.IN_CONTEST)}"
    department = departments.number_in(rows, key, unless=f"OR({is_over},{quantity}=0)")
    formula = BLANK
    for name in reversed(sheets.POST_DEDICATIONS):
        cell = constants[DEDICATION_FACTORS[name]]
        formula = f"IF({dedication}={literal(name)},{cell},{formula})"
    factor = rows.add("Factor de la dedicación", formula, 3)
    positions = rows.add("En concurso", f"IF({is_over},0,{factor}*{quantity})", 2, strong=True)
    rows.close_checks()
    return Contests(department, positions)
