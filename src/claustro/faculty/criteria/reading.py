"""From the rows of Criterios to a faculty's own indicators."""

from dataclasses import replace
from typing import cast

from claustro.faculty.criteria.criterion import Criteria, Criterion, number_column
from claustro.faculty.records.sheets import DEPARTMENT, SCHOOL
from claustro.faculty.sheets import indicators as sheets
from claustro.faculty.sheets.criteria import (
    ACTIONABLE,
    CAP,
    COMPUTED,
    ELIGIBLE,
    MOST_CRITERIA,
    NAME,
    REQUIRED,
    SENSE,
    SOURCE,
    UP_TO_REQUIRED,
    WEIGHT,
)
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Column, Need, by_key
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import label_key

_LONGEST_NAME = 60
# The headers that stand beside the indicators' own in some sheet.
_OTHER_HEADERS = (
    "Prioridad",
    "Sugeridos",
    "Asignados",
    "Puesto",
    "Peso",
    "Conector",
    "Caso",
    "Diferencia",
    "Escenario",
    "Año",
)
_RESERVED = {*by_key([DEPARTMENT, SCHOOL, sheets.DEFICIT]), *map(label_key, _OTHER_HEADERS)}
_NO_FIGURES = by_key([DEPARTMENT, SCHOOL, sheets.YEAR])


def read_criteria(table: Table, problems: Problems) -> Criteria | None:
    """Return the indicators of Criterios, or None if it has an error."""
    errors_before = len(problems.errors)
    _check(table, problems)
    if table.faulty or len(problems.errors) > errors_before:
        return None
    activities = _activity_columns(table)
    criteria = [_criterion(table, record, activities) for record in range(len(table))]
    for record, each in enumerate(criteria):
        if each.sense == UP_TO_REQUIRED and each.required is None and table[SOURCE][record]:
            message = f"Con «{UP_TO_REQUIRED}» y sin Requerido, se toma 100 como lo requerido."
            problems.warn(table.at(record, REQUIRED, message, "Escriba lo que se espera."))
        if each.required and each.cap and each.cap < 100:
            message = "El Tope es del indicador, que vale 100 al cumplir lo requerido."
            remedy = "Si quería limitar la Columna, escriba 100 × ese límite / Requerido."
            problems.warn(table.at(record, CAP, message, remedy))
    return Criteria(criteria, table)


def _check(table: Table, problems: Problems) -> None:
    if len(table) > MOST_CRITERIA:
        message = say("Hay {} indicadores, y se admiten hasta {}.", len(table), MOST_CRITERIA)
        problems.error(table.at(MOST_CRITERIA, NAME, message, "Quite los que menos importen."))
    keys = [label_key(name) if name else None for name in table[NAME]]
    remedy = "Deje una sola fila, o cambie el nombre."
    problems.errors += table.repeated(keys, NAME, "Ese indicador ya está", remedy)
    for record, (name, source) in enumerate(zip(table[NAME], table[SOURCE], strict=True)):
        if keys[record] in _RESERVED:
            message = "Claustro ya usa ese nombre para otra columna."
            problems.error(table.at(record, NAME, message, "Dé otro nombre al indicador."))
        elif name and len(name) > _LONGEST_NAME:
            message = "El nombre es demasiado largo para un encabezado."
            remedy = f"Déjelo en {_LONGEST_NAME} caracteres."
            problems.error(table.at(record, NAME, message, remedy))
        if source and label_key(source) in _NO_FIGURES:
            message = "Esa columna no mide nada."
            problems.error(table.at(record, SOURCE, message, say("Elija otra. {}", SOURCE.help)))


def _activity_columns(table: Table) -> dict[str, Column[float]]:
    """Return the column of Actividades for each key in Columna that is no computed figure.

    A figure may be negative, as a growth is, unless something is required of it.
    """
    standard = by_key(sheets.ACTIVITIES.columns)
    pairs = list(zip(table[SOURCE], table[REQUIRED], strict=True))
    unsigned = {label_key(source) for source, required in pairs if source and required}
    columns: dict[str, Column[float]] = {}
    for source, _ in pairs:
        if not source or COMPUTED.find(source):
            continue
        key = label_key(source)
        if key in columns:
            continue
        help = "Da un indicador de Criterios."
        if key in standard:
            known = cast("Column[float]", standard[key])
            column = replace(known, help=help, need=Need.NOTHING, is_informative=False)
        else:
            column = number_column(source, help, is_signed=key not in unsigned)
        columns.update(dict.fromkeys(column.spellings(), column))
    return columns


def _criterion(table: Table, record: int, activities: dict[str, Column[float]]) -> Criterion:
    name = table.valid(NAME)[record]
    source = table[SOURCE][record]
    required = table[REQUIRED][record]
    sense = table.valid(SENSE)[record]
    computed = COMPUTED.find(source or name)
    is_signed = not (required or computed or sense == UP_TO_REQUIRED)
    unit = ", en porcentaje de lo requerido" if required else ""
    column = number_column(name, f"El valor de ese indicador{unit}.", is_signed=is_signed)
    if computed == ELIGIBLE and required is None:
        column = replace(column, kind=sheets.RETIREMENT_COLUMN.kind)
    return Criterion(
        name=name,
        sense=sense,
        column=column,
        activity=activities.get(label_key(source)) if source else None,
        computed=computed,
        required=required,
        cap=table[CAP][record],
        weight=table[WEIGHT][record],
        is_actionable=_is_actionable(table[ACTIONABLE][record], computed),
    )


def _is_actionable(written: str | None, computed: str | None) -> bool:
    """Return what the cell says. A blank means yes, unless Claustro computes the figure."""
    if written is None:
        return computed is None
    return written == YES
