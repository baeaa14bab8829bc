"""Names that tell apart the files that the buttons make. None has its suffix yet."""

import re
from datetime import date
from pathlib import PurePath

from claustro.buttons.host import Click
from claustro.reports.report import Report
from claustro.tables.grid import shown

_LONGEST_PART = 50
_FORBIDDEN = re.compile(r'[\\/:*?"<>|\[\]\x00-\x1f]')  # by Windows, or by Excel


def for_example(kind: str, example: str = "") -> str:
    return f"{kind} - ejemplo {example}".strip()


def for_prepared(kind: str) -> str:
    return f"{kind} - preparado el {date.today()}"


def for_started(kind: str, click: Click) -> str:
    return f"{kind} - desde {_book(click)}"


def for_report(report: Report, click: Click) -> str:
    return f"{_book(click)} - {report.file_label}"


def for_document(name: str, report: Report) -> str:
    """Return a name with the round, or else today's date, and the positions that it shares."""
    from claustro.faculty.parameters import CONSTANTS, POSITIONS
    from claustro.faculty.sheets.decision import ROUND

    tables = (table for table in report.inputs if table.name == CONSTANTS.name)
    constants = {record[0]: record[1] for table in tables for record in table.records()}
    parts = [name, _safe(shown(constants.get(ROUND.name))) or str(date.today())]
    if (positions := constants.get(POSITIONS.name)) is not None:
        parts.append(f"{shown(positions)} {'cargo' if positions == 1 else 'cargos'}")
    return " - ".join(parts)


def _book(click: Click) -> str:
    return _safe(PurePath(click.book.name).stem)


def _safe(text: str) -> str:
    return _FORBIDDEN.sub("-", text)[:_LONGEST_PART].strip(" .")
