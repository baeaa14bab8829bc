"""Each department's indicators and R in formulas: from the records, or from Indicadores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import PAPER_TARGETS, Criteria, Criterion
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.faculty.records.sheets import DEPARTMENT, PROFESSORS
from claustro.faculty.sheets import criteria as criteria_sheet
from claustro.faculty.sheets.decision import GRANTED
from claustro.faculty.sheets.indicators import ACTIVITIES, DEFICIT, GIVEN_PRIORITY, INDICATORS, YEAR
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.courses import course_loads
from claustro.jobs.live_workbook.deficit import Deficits, deficits
from claustro.jobs.live_workbook.departments import Departments, room_for
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, DATE_FORMAT, Ref
from claustro.jobs.live_workbook.granted import contests
from claustro.jobs.live_workbook.reading import Reader, Rows, with_room
from claustro.jobs.live_workbook.staff import own_dedications, staff
from claustro.tables.schema.sheet import AnyColumn, Need
from claustro.tables.schema.table import Table

_TOTALS = ("total", "totales", "subtotal", "suma", "promedio")


@dataclass(frozen=True)
class OwnCriteria:
    """The step that reads Criterios, which has a row for each indicator."""

    rows: Rows
    required: Ref
    cap: Ref


@dataclass(frozen=True)
class Figures:
    """The columns, by department, that the priority and the share-out start from."""

    departments: Departments
    indicators: Sequence[Ref]  # side by side; blank only beside a given priority
    deficit: Ref
    own_criteria: OwnCriteria | None
    given_priority: Ref | None = None


@dataclass(frozen=True)
class _Scale:
    """The cells of an indicator's requirement and cap, which may be blank. Some have no cell."""

    required: str | None = None
    cap: str | None = None

    def capped(self, value: str) -> str:
        return f"IF({self.cap}={BLANK},{value},MIN({self.cap},{value}))" if self.cap else value

    def of(self, figure: str) -> str:
        if not self.required:
            return self.capped(figure)
        return self.capped(f"IF({self.required}={BLANK},{figure},100*{figure}/{self.required})")


def given_figures(
    reader: Reader, tables: Mapping[str, Table], faculty: Faculty, constants: LiveConstants
) -> Figures:
    """Add the steps of a workbook whose indicators come ready-made."""
    criteria, table = faculty.criteria, tables[INDICATORS.name]
    own_criteria = _own_criteria(reader, criteria)
    scales = _scales(own_criteria, constants, with_targets=False)
    lead = "Los indicadores y R vienen dados. Una prioridad dada sustituye a la calculada."
    rows = Rows(reader, table, "Los datos de cada departamento", lead, room_for(len(table)))
    key = rows.key(DEPARTMENT)
    is_total = ",".join(f'LEFT({key}&" ",{len(word) + 1})="{word} "' for word in _TOTALS)
    message = "La fila parece un total, y no un departamento."
    rows.forbid(f"OR({is_total})", DEPARTMENT, message, "Bórrela.")
    priority = rows.number(table.sheet.column(GIVEN_PRIORITY.name))
    values = [rows.number(each.column, needed_if=f"{priority}={BLANK}") for each in criteria]
    deficit = rows.number(DEFICIT)
    departments = _listed_once(rows, key, "1", len(table))
    granted = contests(reader, tables[GRANTED.name], departments, constants)

    lead = "Los de la hoja Indicadores, sin pasar de su tope. De R se restan los cargos que siguen "
    lead += "en concurso, sin bajar de 0."
    by_department = departments.step("Indicadores con tope", "Los indicadores", lead)
    step = by_department.step
    indicators = []
    for criterion, scale, column in zip(criteria, scales, values, strict=True):
        value = column.at(departments.place)
        formula = f"IF({value}={BLANK},{BLANK},{scale.capped(value)})"
        indicators.append(step.add(criterion.name, formula, 2, strong=True))
    return Figures(
        departments,
        indicators,
        deficit=granted.subtract(by_department, deficit.at(departments.place)),
        own_criteria=own_criteria,
        given_priority=step.add("Prioridad dada", priority.at(departments.place), 2),
    )


def computed_figures(
    reader: Reader, tables: Mapping[str, Table], faculty: Faculty, constants: LiveConstants
) -> Figures:
    """Add the steps from the records to the indicators."""
    criteria, count = faculty.criteria, len(faculty.departments)
    own_criteria = _own_criteria(reader, criteria)
    scales = _scales(own_criteria, constants, with_targets=True)
    year, departments = constants[parameters.YEAR], None
    reported: dict[AnyColumn, Ref] = {}
    if table := tables.get(ACTIVITIES.name):
        departments, year, reported = _activities(reader, table, criteria, year, count)
    cut = _cut_date(reader, criteria, constants, year)
    own = tables.get(EQUIVALENCES.name)
    dedications = own_dedications(reader, own) if own else None
    people = staff(reader, tables[PROFESSORS.name], constants, dedications, cut)
    key = people.rows.key(DEPARTMENT)
    if departments is None:
        serving = people.rows.add("Si está en servicio", f"IF({people.is_retired},{BLANK},{key})")
        is_first = f"AND({serving}<>{BLANK},NOT({people.rows.is_repeated(serving)}))"
        numbers = people.rows.step.count_off("Departamento nuevo", is_first)
        departments = Departments(people.rows, key, numbers, count)
    loads = course_loads(reader, tables, constants)
    areas = sum(len(each.workings.deficit.areas) for each in faculty.departments if each.workings)
    granted = contests(reader, tables[GRANTED.name], departments, constants)
    found = deficits(people, key, loads, granted, departments, constants, areas)

    rows = departments.step(
        "Indicadores",
        "Los indicadores",
        "Un indicador es su cifra en porcentaje de lo requerido, o la cifra tal cual si no se "
        "requiere nada, y no pasa de su tope. Los jubilables se ponderan por su dedicación, lo que "
        "es una reconstrucción.",
    )
    if any(each.computed for each in criteria):
        remedy = "Revise sus dedicaciones y los factores de Constantes."
        message = "Todos sus profesores tienen factor 0."
        rows.forbid(f"{found.staff}=0", PROFESSORS.name, message, remedy)
    place = departments.place
    figures = []
    for criterion in criteria:
        if criterion.activity:
            source, formula = criterion.activity.name, reported[criterion.activity].at(place)
        else:
            source, formula = str(criterion.computed), _computed(criterion, found)
        figures.append(rows.step.add(f"Cifra: {source}", formula, 2))
    indicators = []
    for criterion, scale, figure in zip(criteria, scales, figures, strict=True):
        if criteria.are_own:
            message = "Una cifra con «Requerido» en Criterios es negativa."
            fault = f"AND({scale.required}<>{BLANK},{figure}<0)"
            rows.forbid(fault, ACTIVITIES.name, message, "Corríjala, o quite el «Requerido».")
        indicators.append(rows.step.add(criterion.name, scale.of(str(figure)), 2, strong=True))
    rows.close_checks()
    return Figures(departments, indicators, found.total, own_criteria)


def _computed(criterion: Criterion, found: Deficits) -> str:
    if criterion.computed == criteria_sheet.ELIGIBLE:
        return f"100*({found.eligible}/{found.staff})"
    if criterion.computed == criteria_sheet.RELATIVE_DEFICIT:
        return f"100*({found.total}/{found.staff})"
    return f"{found.students}/{found.staff}"


def _scales(own: OwnCriteria | None, constants: LiveConstants, with_targets: bool) -> list[_Scale]:
    """Return each indicator's scale: from Criterios, or else from Constantes."""
    if own:
        return [_Scale(own.required.cell(axis), own.cap.cell(axis)) for axis in range(own.cap.rows)]
    cap = constants[parameters.CAP]
    targets = [constants[each] if with_targets else None for each in PAPER_TARGETS.values()]
    return [*(_Scale(target, cap) for target in targets), _Scale()]


def _own_criteria(reader: Reader, criteria: Criteria) -> OwnCriteria | None:
    """Add the step that reads Criterios. Return None if the indicators are the paper's."""
    table = criteria.table
    if table is None:
        return None
    lead = "Las fórmulas siguen el Requerido y el Tope de cada indicador. Sus nombres, su orden y "
    lead += "sus columnas son los que tenían al crear este libro."
    rows = Rows(reader, table, "Los indicadores de la facultad", lead, len(table))
    rows.step.unused = ""  # no row may be blank
    for column in (criteria_sheet.NAME, criteria_sheet.SOURCE):
        expected = rows.step.given(f"{column.name}, al crear el libro", table[column])
        message = f"«{column.name}» ha cambiado, y las fórmulas son las del que había."
        remedy = f"Déjelo como estaba, o {AGAIN} a partir de este."
        rows.forbid(f"{rows.cell(column)}&{BLANK}<>{expected}&{BLANK}", column, message, remedy)
    required, cap = rows.number(criteria_sheet.REQUIRED), rows.number(criteria_sheet.CAP)
    rows.close_checks()
    return OwnCriteria(rows, required, cap)


def _activities(
    reader: Reader, table: Table, criteria: Criteria, chosen: str, count: int
) -> tuple[Departments, str, dict[AnyColumn, Ref]]:
    """Return the departments, the formula for the year evaluated, and the columns of figures."""
    lead = "Se evalúa el año de la constante Año, o el más reciente. Sus filas dicen qué "
    lead += "departamentos entran en el reparto."
    room = with_room(len(table), room_for(count))  # enough for another year
    rows = Rows(reader, table, "Las actividades del año", lead, room)
    key, year = rows.key(DEPARTMENT), rows.number(YEAR, 0)
    evaluated = f"IF({chosen}={BLANK},MAX({year.all}),{chosen})"
    counts = rows.add("Es del año evaluado", f"IF({year}={evaluated},1,0)", 0)
    figures: dict[AnyColumn, Ref] = {}
    for column in criteria.activities:
        is_needed = "" if column.need is Need.VALUE else f"{counts}=1"
        figures[column] = rows.number(column, needed_if=is_needed)
    return _listed_once(rows, key, f"{counts}=1", count), evaluated, figures


def _listed_once(rows: Rows, key: Ref, counts: str, count: int) -> Departments:
    """Return the departments of the rows that meet a condition, and close that step's checks."""
    listed = rows.add("Departamento que cuenta", f"IF({counts},{key},{BLANK})")
    remedy = "Deje una sola fila. Si son de escuelas distintas, deles nombres distintos."
    rows.forbid(rows.is_repeated(listed), DEPARTMENT, "El departamento está repetido.", remedy)
    numbers = rows.step.count_off("N.º del departamento", f"{listed}<>{BLANK}")
    departments = Departments(rows, key, numbers, count)
    rows.close_checks()
    message = "No hay ningún departamento que evaluar."
    remedy = "Escriba sus filas, y compruebe la constante «Año»."
    rows.draft.forbid(f"COUNT({numbers.all})=0", rows.sheet, message, remedy)
    return departments


def _cut_date(reader: Reader, criteria: Criteria, constants: LiveConstants, year: str) -> str:
    """Add the step of the cut date, and return its cell."""
    lead = "Los años de servicio se cuentan en la fecha de corte: la de Constantes, o el 31 de "
    lead += "diciembre del año evaluado."
    step = reader.draft.step("Fecha de corte", "El año y la fecha de corte", lead, 1)
    evaluated = step.add("Año evaluado", year, 0)
    given = constants[parameters.CUT_DATE]
    year_end = f"IF({evaluated}={BLANK},{BLANK},DATE({evaluated},12,31))"
    formula = f"IF({given}={BLANK},{year_end},{given})"
    cut = step.add("Fecha de corte", formula, code=DATE_FORMAT, strong=True).cell(0)
    if criteria.count_retirements:
        message = "Falta saber en qué fecha se cuentan los jubilables."
        remedy = "Escriba el «Año» o la «Fecha de corte»."
        constants.forbid(f"{cut}={BLANK}", parameters.CUT_DATE, message, remedy)
    return cut
