"""The tables that show where the indicators and the deficit come from."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from claustro.faculty import parameters
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.indicators.department import DepartmentFigures, Workings
from claustro.faculty.records.course_loads import CourseLoad
from claustro.faculty.records.deficit import AreaBalance, Deficit
from claustro.faculty.sheets.criteria import ELIGIBLE, RELATIVE_DEFICIT
from claustro.reports.result_table import ResultColumn, ResultTable, distinct_columns
from claustro.tables.constants import Constants
from claustro.tables.grid import shown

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
        _deficit_by_area(areas, constants),
        _performance(worked, criteria, constants),
        _courses(areas),
    ]


def _balance_columns() -> list[ResultColumn[_BalanceRow[_Balance]]]:
    return [
        ResultColumn("Necesidad", lambda row: row.balance.need, decimals=2),
        ResultColumn("Planta", lambda row: row.balance.staff.equivalent, decimals=2),
        ResultColumn("Preq", lambda row: row.balance.shortfall, decimals=2),
        ResultColumn("Pmej", lambda row: row.balance.staff.improving, decimals=2),
        ResultColumn("Padm", lambda row: row.balance.staff.administrative, decimals=2),
        ResultColumn("Psob", lambda row: row.balance.surplus, decimals=2),
    ]


def deficit_by_department(deficits: Sequence[tuple[str, Deficit]]) -> ResultTable:
    """Return the table of R and its parts, from each department's name and deficit."""
    columns: list[ResultColumn[_BalanceRow[Deficit]]] = [
        ResultColumn("Departamento", lambda row: row.department),
    ]
    columns.extend(_balance_columns())
    columns.append(ResultColumn("R", lambda row: row.balance.total, decimals=2, strong=True))
    return ResultTable.of(
        BY_DEPARTMENT,
        "Déficit de profesores por departamento",
        columns,
        [_BalanceRow(name, deficit) for name, deficit in deficits],
        lead=f"{_UNIT} R = Preq + Pmej + Padm − Psob, o 0 si da negativo.",
        notes=[_BALANCE_LEGEND],
    )


def _deficit_by_area(
    areas: Sequence[_BalanceRow[AreaBalance]], constants: Constants
) -> ResultTable:
    need = f"Necesidad = horas ponderadas / {shown(constants[parameters.LOAD])}"
    if sections_each := constants.get(parameters.SECTIONS_EACH):
        need += f", o secciones / {shown(sections_each)} si es mayor"
    columns: list[ResultColumn[_BalanceRow[AreaBalance]]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Área", lambda row: row.balance.name),
        ResultColumn("Secciones", lambda row: row.balance.sections, decimals=0),
        ResultColumn("Horas ponderadas", lambda row: row.balance.hours, decimals=1),
    ]
    columns.extend(_balance_columns())
    return ResultTable.of(
        BY_AREA,
        "Déficit de profesores por área",
        columns,
        areas,
        lead=f"{_UNIT} {need}.",
        notes=[_BALANCE_LEGEND],
    )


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


def _courses(areas: Sequence[_BalanceRow[AreaBalance]]) -> ResultTable:
    columns: list[ResultColumn[_CourseRow]] = [
        ResultColumn("Departamento", lambda row: row.department),
        ResultColumn("Área", lambda row: row.area),
        ResultColumn("Código", lambda row: row.course.code),
        ResultColumn("Materia", lambda row: row.course.name),
        ResultColumn("Inscritos", lambda row: row.course.students, decimals=0),
        ResultColumn("Límite", lambda row: row.course.limit, decimals=0),
        ResultColumn("Secciones", lambda row: row.course.sections, decimals=0),
        ResultColumn("Horas por sección", lambda row: row.course.hours_each, decimals=1),
        ResultColumn("Horas ponderadas", lambda row: row.course.hours, decimals=1, strong=True),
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
    )
