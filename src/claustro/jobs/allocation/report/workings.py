"""The tables that show where the indicators and the deficit come from."""

from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.indicators.department import DepartmentFigures, Workings
from claustro.faculty.records.course_loads import CourseLoad
from claustro.faculty.records.deficit import AreaBalance, Deficit
from claustro.faculty.records.parameters import COVERED, LEAST_STUDENTS, LEAVE
from claustro.faculty.sheets.criteria import ELIGIBLE, RELATIVE_DEFICIT
from claustro.reports.result_table import ResultColumn, ResultTable, distinct_columns
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.text import listed

BY_DEPARTMENT = "Déficit por departamento"
BY_AREA = "Déficit por área"
PERFORMANCE = "Origen de los indicadores"
BY_COURSE = "Carga por materia"
NAMES = (BY_DEPARTMENT, BY_AREA, PERFORMANCE, BY_COURSE)

_BALANCE_LEGEND = (
    "Necesidad: profesores que exige la docencia. Planta: profesores que hay, según su dedicación. "
    "Preq: lo que falta en las áreas con déficit. Pmej: profesores en mejoramiento. "
    "Padm: carga administrativa. Psob: lo que sobra en las demás áreas."
)
_LEAVE_NOTE = (
    f"Pmej es 0 porque «{LEAVE.name}» vale «{COVERED}»: quienes están en mejoramiento cuentan en "
    "la Planta, y se listan en la hoja Suplencias."
)
_FEW_STUDENTS_NOTE = (
    f"Las materias que no llegan al «{LEAST_STUDENTS.name}» cuentan solo una fracción de sección, "
    f"como muestra la hoja {BY_COURSE}."
)
_CONTEST_NOTE = "En concurso: los cargos de la hoja Otorgados que aún no se han ocupado."
_UNIT = "En profesores a dedicación exclusiva."


_Balance = TypeVar("_Balance", bound=Deficit | AreaBalance)


class _BalanceRow(NamedTuple, Generic[_Balance]):
    """The staff that a department, or one of its areas, needs and has."""

    department: str
    balance: _Balance


class _PerformanceRow(NamedTuple):
    department: DepartmentFigures
    workings: Workings


class _CourseRow(NamedTuple):
    department: str
    area: str
    course: CourseLoad


def workings_tables(
    ranked: Sequence[DepartmentFigures], criteria: Criteria, constants: Constants
) -> list[ResultTable]:
    """Return the four tables of workings, or none where the indicators were given ready-made."""
    worked = [_PerformanceRow(each, each.workings) for each in ranked if each.workings]
    if not worked:
        return []
    deficits = [(row.department.name, row.workings.deficit) for row in worked]
    areas = [_BalanceRow(name, area) for name, deficit in deficits for area in deficit.areas]
    return [
        deficit_by_department(deficits),
        _deficit_by_area(deficits, areas, constants),
        _performance(worked, criteria, constants),
        _courses(areas, constants),
    ]


def _balance_columns(has_contests: bool) -> list[ResultColumn[_BalanceRow[_Balance]]]:
    columns: list[ResultColumn[_BalanceRow[_Balance]]] = [
        ResultColumn("Necesidad", lambda row: row.balance.need, decimals=2),
        ResultColumn("Planta", lambda row: row.balance.staff.equivalent, decimals=2),
        ResultColumn("Preq", lambda row: row.balance.shortfall, decimals=2),
        ResultColumn("Pmej", lambda row: row.balance.on_leave, decimals=2),
        ResultColumn("Padm", lambda row: row.balance.staff.administrative, decimals=2),
        ResultColumn("Psob", lambda row: row.balance.surplus, decimals=2),
    ]
    if has_contests:
        columns.append(ResultColumn("En concurso", lambda row: row.balance.in_contest, decimals=2))
    return columns


def _balance_notes(areas: Sequence[AreaBalance], has_contests: bool) -> list[str]:
    """Return the legend, and a note on each thing that moves these figures from the paper's."""
    notes = [_BALANCE_LEGEND]
    if any(area.substitutes for area in areas):
        notes.append(_LEAVE_NOTE)
    if _has_fractions(areas):
        notes.append(_FEW_STUDENTS_NOTE)
    if has_contests:
        notes.append(_CONTEST_NOTE)
    return notes


def _has_fractions(areas: Iterable[AreaBalance]) -> bool:
    """Tell whether Mínimo de alumnos makes any course count less than its sections."""
    return any(each.counted_sections != each.sections for area in areas for each in area.courses)


def deficit_by_department(deficits: Sequence[tuple[str, Deficit]]) -> ResultTable:
    """Return the table of R and its parts, from each department's name and deficit."""
    columns: list[ResultColumn[_BalanceRow[Deficit]]] = [
        ResultColumn("Departamento", lambda row: row.department),
    ]
    has_contests = any(deficit.in_contest for _, deficit in deficits)
    parts = "Preq + Pmej + Padm − Psob"
    if has_contests:
        parts += " − En concurso"
    columns.extend(_balance_columns(has_contests))
    columns.append(ResultColumn("R", lambda row: row.balance.total, decimals=2, strong=True))
    return ResultTable.of(
        BY_DEPARTMENT,
        "Déficit de profesores por departamento",
        columns,
        [_BalanceRow(name, deficit) for name, deficit in deficits],
        lead=f"{_UNIT} R = {parts}, o 0 si da negativo.",
        notes=_balance_notes([area for _, each in deficits for area in each.areas], has_contests),
    )


def _deficit_by_area(
    deficits: Sequence[tuple[str, Deficit]],
    areas: Sequence[_BalanceRow[AreaBalance]],
    constants: Constants,
) -> ResultTable:
    balances = [row.balance for row in areas]
    has_contests = any(deficit.in_contest for _, deficit in deficits)
    section_decimals = 2 if _has_fractions(balances) else 0
    need = f"Necesidad = horas ponderadas / {shown(constants[parameters.LOAD])}"
    if sections_each := constants.get(parameters.SECTIONS_EACH):
        need += f", o secciones / {shown(sections_each)} si es mayor"
    columns: list[ResultColumn[_BalanceRow[AreaBalance]]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Área", lambda row: row.balance.name),
        ResultColumn("Secciones", lambda row: row.balance.sections, section_decimals),
        ResultColumn("Horas ponderadas", lambda row: row.balance.hours, decimals=1),
    ]
    columns.extend(_balance_columns(has_contests))
    return ResultTable.of(
        BY_AREA,
        "Déficit de profesores por área",
        columns,
        areas,
        lead=f"{_UNIT} {need}.",
        notes=[*_balance_notes(balances, has_contests), *_contests_without_area(deficits)],
    )


def _contests_without_area(deficits: Sequence[tuple[str, Deficit]]) -> list[str]:
    """Return a note on the posts in contest that no row by area shows, if there are any."""
    amounts = [
        f"{up_to_two_decimals(deficit.in_contest_without_area)} de «{name}»"
        for name, deficit in deficits
        if deficit.in_contest_without_area
    ]
    if not amounts:
        return []
    return [f"R descuenta además los cargos en concurso sin área conocida: {listed(amounts)}."]


def _performance(
    rows: Sequence[_PerformanceRow], criteria: Criteria, constants: Constants
) -> ResultTable:
    def indicator_column(axis: int) -> ResultColumn[_PerformanceRow]:
        name = criteria[axis].name
        return ResultColumn(name, lambda row: row.department.indicators[axis], 2, strong=True)

    columns: list[ResultColumn[_PerformanceRow]] = [
        ResultColumn("Departamento", lambda row: row.department.name)
    ]
    shown_sources = set()
    for axis, criterion in enumerate(criteria):
        for column in _source_columns(criterion, axis):
            if column.name not in shown_sources:
                shown_sources.add(column.name)
                columns.append(column)
        columns.append(indicator_column(axis))
    notes = [_formula(criterion) for criterion in criteria]
    if any(criterion.computed for criterion in criteria):
        notes.append("Los profesores se cuentan según su dedicación.")
    if criteria.count_retirements:
        notes[-1] += (
            f" Es jubilable quien tiene {shown(constants[parameters.SERVICE_YEARS])} años de "
            f"servicio o más el {shown(constants[parameters.CUT_DATE])}."
        )
    shows_deficit = any(criterion.computed == RELATIVE_DEFICIT for criterion in criteria)
    if shows_deficit and any(row.department.in_contest for row in rows):
        notes.append("R ya descuenta los cargos en concurso, que no están en la Planta.")
    year = shown(constants.get(parameters.YEAR))
    return ResultTable.of(
        PERFORMANCE,
        PERFORMANCE,
        distinct_columns(columns),
        rows,
        lead=f"Actividades del año {year}." if criteria.activities else "",
        notes=notes,
    )


def _source_columns(criterion: Criterion, axis: int) -> list[ResultColumn[_PerformanceRow]]:
    """Return the columns of the figures that an indicator is computed from."""
    if criterion.activity:
        name = criterion.activity.name
        if name == criterion.name:
            name += " (dato)"
        return [ResultColumn(name, lambda row: row.workings.figures[axis], decimals=2)]
    columns: list[ResultColumn[_PerformanceRow]] = [
        ResultColumn("Planta", lambda row: row.workings.deficit.staff.equivalent, decimals=2)
    ]
    if criterion.computed == ELIGIBLE:
        columns.append(
            ResultColumn("Jubilables", lambda row: row.workings.deficit.staff.eligible, 2)
        )
    elif criterion.computed == RELATIVE_DEFICIT:
        columns.append(ResultColumn("R", lambda row: row.department.deficit, decimals=2))
    else:
        columns.append(ResultColumn("Inscritos", lambda row: row.workings.deficit.students, 0))
    return columns


def _formula(criterion: Criterion) -> str:
    if criterion.activity:
        figure = criterion.activity.name
        if not criterion.required:
            figure = f"«{figure}» de Actividades, tal cual"
    elif criterion.computed == ELIGIBLE:
        figure = "100 × Jubilables / Planta"
    elif criterion.computed == RELATIVE_DEFICIT:
        figure = "100 × R / Planta"
    else:
        figure = "Inscritos / Planta"
    if criterion.required:
        figure = f"({figure})" if criterion.computed else figure
        figure = f"100 × {figure} / {shown(criterion.required)}"
    cap = f" Su tope es {shown(criterion.cap)}." if criterion.cap else ""
    return f"{criterion.name} = {figure}.{cap}"


def _courses(areas: Sequence[_BalanceRow[AreaBalance]], constants: Constants) -> ResultTable:
    columns: list[ResultColumn[_CourseRow]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Área", lambda row: row.area),
        ResultColumn("Código", lambda row: row.course.code),
        ResultColumn("Materia", lambda row: row.course.name),
        ResultColumn("Inscritos", lambda row: row.course.students, decimals=0),
        ResultColumn("Límite", lambda row: row.course.limit, decimals=0),
        ResultColumn("Secciones", lambda row: row.course.sections, decimals=0),
    ]
    notes = []
    if _has_fractions(row.balance for row in areas):
        columns.append(ResultColumn("Secciones en R", lambda row: row.course.counted_sections, 2))
        least = shown(constants[LEAST_STUDENTS])
        notes.append(
            f"Una materia con menos de {least} inscritos, el «{LEAST_STUDENTS.name}», cuenta en R "
            f"Inscritos / {least} secciones. Las horas ponderadas son las de Secciones en R."
        )
    columns += [
        ResultColumn("Horas por sección", lambda row: row.course.hours_each, decimals=1),
        ResultColumn("Horas ponderadas", lambda row: row.course.counted_hours, 1, strong=True),
    ]
    rows = [
        _CourseRow(department, area.name, course)
        for department, area in areas
        for course in area.courses
    ]
    return ResultTable.of(
        BY_COURSE,
        "Carga docente por materia",
        columns,
        rows,
        lead="Secciones = Inscritos / Límite, redondeado hacia arriba. Las horas van ponderadas.",
        notes=notes,
    )
