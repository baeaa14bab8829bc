"""The button Verificar informe. It works on the cells as they are now, saved or not."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import islice
from typing import TYPE_CHECKING

from claustro import jobs
from claustro.buttons.computing import show_problems
from claustro.buttons.delivery import origin_of, why_not_written
from claustro.buttons.freshness import mark_stale
from claustro.buttons.host import Click, Refusal
from claustro.buttons.open_book import sources_of
from claustro.buttons.problems_page import cell_links
from claustro.buttons.result_sheets import ResultSheets
from claustro.files import fault_log
from claustro.reports.layout import lay_out
from claustro.reports.provenance import checked_line
from claustro.tables.grid import Cell, Grid, Source, is_stamp, shown
from claustro.tables.problems import InputError

if TYPE_CHECKING:
    from claustro.verification.book import Rows
    from claustro.verification.findings import Findings

_MAIN_TABLE = "Resultados"
_NO_RESULTS = (
    "Este libro no tiene la hoja Resultados tal como la escribe Claustro. Abra un informe, o pulse "
    "antes «Asignar cargos»."
)
_MOST_IN_A_MESSAGE = 4


def verify(click: Click) -> str:
    results = ResultSheets(click)
    main = results.find(_MAIN_TABLE)
    if main is None:
        raise Refusal(_NO_RESULTS)
    click.spreadsheet.tell("preparando el cálculo independiente")
    from claustro.files.verifying import FINDINGS, VERIFIED, headline, scope, verdict_of
    from claustro.verification.audit import NotAReport, audit

    sources = sources_of(click)
    stamped = [source.name for source in sources if is_stamp(results.stamp_of(source.name))]
    # A report opens on its results, and was calculated from a file of another name.
    is_report = sources[0].name == main and origin_of(click) not in shown(results.stamp_of(main))
    try:
        sheets = _sheets_to_audit(sources, stamped, click, is_report)
        sheets.pop(results.find(FINDINGS) or "", None)
        findings = audit(sheets, click.spreadsheet.tell)
    except InputError as error:
        return f"No se verificó nada. {show_problems(click, error.problems, error.warnings)}"
    except NotAReport:
        raise Refusal(_NO_RESULTS) from None

    if not is_report:
        mark_stale(click, sources)
    if verdict_of(findings) == VERIFIED:
        with fault_log.tolerated("deleting the sheet of an earlier verification"):
            results.discard(FINDINGS)
        return "\n\n".join([headline(findings), *scope(findings)])
    paragraphs = [headline(findings), _show_findings(findings, click, results, is_report)]
    if findings.differences and not is_report:
        paragraphs.append("Si cambió los datos después del cálculo, pulse «Asignar cargos».")
    return "\n\n".join(paragraphs)


def _sheets_to_audit(
    sources: Sequence[Source], stamped: Sequence[str], click: Click, is_report: bool
) -> "dict[str, Rows]":
    """Return the data, and the result sheets that `stamped` names."""
    if is_report:
        sheets = {each.name: _plain(each.load()) for each in sources if each.name not in stamped}
    else:
        sheets = _data_as_a_report_holds_them(sources, click)
    return sheets | {sheet: _plain(click.book.values(sheet)) for sheet in stamped}


def _data_as_a_report_holds_them(sources: Sequence[Source], click: Click) -> "dict[str, Rows]":
    """Return the inputs translated, without totals, and with every default written out."""
    report = jobs.load("cargos").run(sources, {}, click.spreadsheet.tell)
    return {
        table.sheet.name: [[column.name for column in table.sheet.columns], *table.records()]
        for table in report.inputs
    }


def _plain(grid: Grid) -> "Rows":
    return [[_plain_cell(cell) for cell in row] for row in grid.rows]


def _plain_cell(cell: Cell) -> object:
    return cell if isinstance(cell, str | int | float | date | None) else shown(cell)


def _show_findings(
    findings: "Findings", click: Click, results: ResultSheets, is_report: bool
) -> str:
    """List the findings on a sheet, and return a message. If that fails, it has the first few."""
    from claustro.files.verifying import FINDINGS, finding_lines, findings_table

    if not is_report:  # its cells are those of the translated data, and not the user's
        for omission in findings.omissions:
            if omission.sheet not in findings.compared_sheets:
                omission.cell = ""
    table = findings_table(findings, decimals=6)
    links = cell_links(table, click.book.sheet_names())
    try:
        notices = results.write(
            [replace(lay_out(table, checked_line(datetime.now())), links=links)]
        )
    except Exception as error:
        first = islice(finding_lines(findings), _MOST_IN_A_MESSAGE)
        return "\n".join([*first, "", f"No se pudo escribir la lista. {why_not_written(error)}"])
    sheet = results.find(FINDINGS) or FINDINGS
    with fault_log.tolerated("showing the verification"):
        click.book.show(sheet)
    return " ".join([f"Vea la lista en la hoja {sheet}.", *notices])
