"""The inputs as this job's fingerprint takes them: here names, limits and timetables decide."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.records import sheets
from claustro.faculty.sheets import teaching as teaching_sheets
from claustro.tables.constants import ConstantsSheet
from claustro.tables.schema.kinds import Text
from claustro.tables.schema.sheet import AnyColumn, Sheet
from claustro.tables.schema.table import Table

_ALSO_DECIDE = (
    sheets.CAPACITY,
    sheets.MOST_COURSES,
    sheets.TIMETABLE,
    *teaching_sheets.PARAMETERS,
)


def as_they_decide(tables: Sequence[Table]) -> list[Table]:
    return [replace(table, sheet=_deciding(table)) for table in tables]


def _deciding(table: Table) -> Sheet:
    sheet = table.sheet

    def declared(column: AnyColumn) -> AnyColumn:
        if column.is_personal or column in _ALSO_DECIDE or sheet.own_columns:
            return replace(column, kind=Text(), is_personal=False, is_informative=False)
        return column

    if isinstance(sheet, ConstantsSheet):
        return replace(sheet, parameters=list(map(declared, sheet.parameters)))
    return replace(sheet, columns=list(map(declared, sheet.columns)))
