"""The sheet that lists errors and warnings, each with a link to its cell."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime

from claustro.reports.layout import lay_out
from claustro.reports.page import HEADER_ROW, Links, Page
from claustro.reports.provenance import checked_line
from claustro.reports.result_table import ResultTable
from claustro.reports.shared_tables import problems_table
from claustro.tables.causes import by_cause
from claustro.tables.problems import Problem


def problems_page(
    errors: Sequence[Problem],
    warnings: Sequence[Problem],
    sheet_names: Collection[str],
    moment: datetime,
    how_to_follow: str,
) -> Page:
    table = problems_table(linkable(errors, sheet_names), linkable(warnings, sheet_names))
    table = replace(table, lead=f"{table.lead} {how_to_follow}")
    return replace(lay_out(table, checked_line(moment)), links=cell_links(table, sheet_names))


def linkable(problems: Sequence[Problem], sheet_names: Collection[str]) -> list[Problem]:
    """Return the problems, with those of a whole sheet pointing at its corner."""
    return [
        replace(problem, cell="A1")
        if problem.sheet in sheet_names and not problem.cell
        else problem
        for problem in problems
    ]


def cell_links(table: ResultTable, sheet_names: Collection[str]) -> Links:
    """Return a link for each row of a table whose columns Hoja and Celda point at the input."""
    if not {"Hoja", "Celda"} <= {item.name for item in table.fields}:
        return {}
    sheet, cell = table.index("Hoja"), table.index("Celda")
    return {
        (row_number, cell): (str(row[sheet]), str(row[cell]))
        for row_number, row in enumerate(table.rows, start=HEADER_ROW + 1)
        if row[sheet] in sheet_names and row[cell]
    }


def first_few(problems: Sequence[Problem], most: int = 4) -> str:
    """Return a paragraph for each of the likeliest causes, for a message box."""
    causes = by_cause(problems)
    others = sum(len(cause.problems) for cause in causes[most:])
    rest = [f"Y {others} más."] if others else []
    return "\n".join([*(cause.describe() for cause in causes[:most]), *rest])
