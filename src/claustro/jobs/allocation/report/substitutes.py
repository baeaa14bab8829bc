"""Suplencias: those on leave, where they are covered for a time and so are not in R."""

from claustro.faculty.allocation import Allocation
from claustro.faculty.records.deficit import AreaBalance
from claustro.faculty.records.parameters import COVERED, LEAVE
from claustro.reports.result_table import ResultColumn, ResultTable

SUBSTITUTES = "Suplencias"


def substitutes_tables(allocation: Allocation) -> list[ResultTable]:
    """Return the sheet Suplencias, or nothing where those on leave count in R or are unknown."""
    if allocation.constants[LEAVE] != COVERED or not allocation.faculty.from_records:
        return []
    rows = [
        (department.name, area)
        for department in allocation.ranked
        if department.workings
        for area in department.workings.deficit.areas
        if area.staff.improving
    ]
    columns: list[ResultColumn[tuple[str, AreaBalance]]] = [
        ResultColumn("Departamento", lambda row: row[0]),
        ResultColumn("Área", lambda row: row[1].name),
        ResultColumn("Suplencias", lambda row: row[1].staff.improving, decimals=2, strong=True),
    ]
    table = ResultTable.of(
        SUBSTITUTES,
        "Profesores en mejoramiento que hay que suplir",
        columns,
        rows,
        lead="Son ausencias temporales, en cargos a dedicación exclusiva. No cuentan en el "
        "déficit, ni gastan cargos disponibles.",
        when_empty="No hay profesores en mejoramiento.",
    )
    return [table]
